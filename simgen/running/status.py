"""How far a run has come."""

import re
import time
from collections import defaultdict
from pathlib import Path
from typing import TypedDict

from simgen.running import folder as files
from simgen.running.journal import DONE, FAILED, Ledger

RECENT_SECONDS = 1800.0


class Failure(TypedDict):
    message: str
    """What the solver said of the first of them."""
    cases: list[str]


class Status(TypedDict):
    total: int
    done: int
    failed: int
    pending: int
    failures: list[Failure]
    """Grouped by cause."""
    retried: dict[str, str]
    """Cases that are done with another setting than the study's."""
    core_seconds_left: float | None
    seconds_left: float | None
    """At the recent pace; None while nothing has ended lately."""
    table: str | None


def summarise(folder: Path, ledger: Ledger) -> Status:
    done, failed = ledger.having(DONE), ledger.having(FAILED)
    pending = len(ledger.entries) - len(done) - len(failed)
    causes = defaultdict(list)
    for entry in failed:
        causes[re.sub(r"[-+]?\d[\d.]*(E[-+]?\d+)?", "#", entry.message)].append(entry)
    groups = sorted(causes.values(), key=len, reverse=True)

    now = time.time()
    recent = [entry for entry in done + failed if now - entry.header["ended"] < RECENT_SECONDS]
    elapsed = now - min((entry.header["ended"] - entry.seconds for entry in recent), default=now)
    table = folder / files.TABLE
    return Status(
        total=len(ledger.entries),
        done=len(done),
        failed=len(failed),
        pending=pending,
        failures=[Failure(message=group[0].message, cases=[entry.case for entry in group]) for group in groups],
        retried={entry.case: entry.header["note"] for entry in done if entry.header["note"]},
        core_seconds_left=pending * sum(entry.seconds for entry in done) / len(done) if done else None,
        seconds_left=pending * elapsed / len(recent) if recent else None,
        table=str(table) if table.exists() and not pending else None,
    )


def folder_status(folder: Path) -> Status:
    return summarise(folder, Ledger(folder, files.load_plan(folder)))
