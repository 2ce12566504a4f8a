"""How far a run has come."""

import re
import time
from collections import defaultdict
from pathlib import Path
from typing import TypedDict

from simgen.running import folder as files
from simgen.running.cost import seconds_per_case
from simgen.running.journal import DONE, FAILED, Ledger
from simgen.running.queue import Task, cases_of, known_tasks, last_task_error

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
    queued: int
    """Cases without a row that are in Slurm's queue, or running there.

    They count as pending, even if they failed before.
    """
    running_tasks: int
    failures: list[Failure]
    """Grouped by cause."""
    retried: dict[str, str]
    """Cases that are done with another setting than the study's."""
    core_seconds_left: float
    seconds_left: float | None
    """At the recent pace; None while nothing has ended lately."""
    table: str | None
    task_error: str | None
    """Why the latest Slurm task to fail as a whole did so, while cases are neither done nor queued."""


def summarise(folder: Path, plan: files.Plan, ledger: Ledger, tasks: list[Task]) -> Status:
    done, queued = ledger.having(DONE), cases_of(tasks)
    queued -= {entry.case for entry in done} if queued else set()
    failed = [entry for entry in ledger.having(FAILED) if entry.case not in queued]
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
        queued=len(queued),
        running_tasks=sum(task.running for task in tasks),
        failures=[Failure(message=group[0].message, cases=[entry.case for entry in group]) for group in groups],
        retried={entry.case: entry.header["note"] for entry in done if entry.header["note"]},
        core_seconds_left=pending * seconds_per_case(plan, ledger),
        seconds_left=pending * elapsed / len(recent) if recent else None,
        table=str(table) if table.exists() and not pending else None,
        task_error=last_task_error(folder) if pending > len(queued) else None,
    )


def folder_status(folder: Path) -> Status:
    plan, tasks = files.load_plan(folder), known_tasks(folder)
    return summarise(folder, plan, Ledger(folder, plan), tasks)
