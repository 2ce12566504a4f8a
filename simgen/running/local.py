"""Run a folder's cases on this machine, and gather its table."""

from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from pathlib import Path
from typing import Any

import joblib
import numpy as np

from simgen.arrays import Array
from simgen.engines import Case, make_engine
from simgen.errors import log
from simgen.progress import progress
from simgen.rows import simulated_table
from simgen.running.folder import TABLE, Plan, load_plan
from simgen.running.journal import DONE, PENDING, Journal, Ledger, Result
from simgen.running.series import series_path
from simgen.running.status import Status, summarise
from simgen.running.worker import Job, run_cases
from simgen.table import write_table

MOST_FRUITLESS_RESTARTS = 3


def run_folder(
    folder: Path,
    jobs: int | None = None,
    shard: tuple[int, int] = (1, 1),
    keep_series: bool = False,
    **openfast: Any,
) -> Status:
    """Run this shard's cases that aren't done. `openfast` overrides the study's settings of that name."""
    plan = load_plan(folder)
    ledger = Ledger(folder, plan)
    ledger.refuse_mixing()
    left = ledger.outcomes != DONE
    if keep_series:
        left |= np.array([not series_path(folder, case).exists() for case in plan.cases["case"]])
    rows = np.flatnonzero(left & (np.arange(len(left)) % shard[1] == shard[0] - 1))
    if len(rows):
        run_rows(folder, plan, ledger, rows, jobs, keep_series, **openfast)
        ledger = Ledger(folder, plan)
    gather(folder, plan, ledger)
    return summarise(folder, ledger)


def run_rows(
    folder: Path, plan: Plan, ledger: Ledger, rows: Array, jobs: int | None, keep_series: bool, **openfast: Any
) -> None:
    study = plan.study.with_openfast(**openfast)
    settings = study.openfast
    engine = make_engine(study, plan.turbine)
    version = engine.check()
    ledger.refuse_mixing(version)
    note = f"time step {settings.time_step:g} s" if settings.time_step != plan.study.openfast.time_step else ""
    journal = Journal(folder, plan, version, note)
    job = Job(folder.absolute(), study, plan.fingerprint, keep_series)

    # By structure, so that a worker prepares each only once.
    waiting = {case.case: case for case in sorted(plan.case_list(rows), key=lambda case: case.structure)}
    workers = min(jobs or joblib.cpu_count(), len(waiting))
    size = min(engine.cases_per_task, -(-len(waiting) // workers))
    log.info("Running %d cases with %s, %d at a time.", len(waiting), version, workers)
    fruitless = 0
    with progress("Simulating", len(waiting)) as advance:
        while waiting:
            try:
                for results in _results(job, plan, list(waiting.values()), workers, size):
                    journal.append(results)
                    for result in results:
                        del waiting[result.case]
                    advance(len(results))
                    fruitless = 0
            except BrokenExecutor:
                fruitless += 1
                if fruitless > MOST_FRUITLESS_RESTARTS:
                    raise OSError("worker processes keep dying, perhaps for lack of memory. Try fewer --jobs") from None
                log.warning("A worker died. Its cases are started again.")


def _results(job: Job, plan: Plan, cases: list[Case], workers: int, size: int) -> Iterator[list[Result]]:
    batches = (cases[start : start + size] for start in range(0, len(cases), size))
    tasks = (
        joblib.delayed(run_cases)(job, batch, {case.structure: plan.sites[case.structure] for case in batch})
        for batch in batches
    )
    return joblib.Parallel(workers, return_as="generator_unordered", batch_size=1)(tasks)


def gather(folder: Path, plan: Plan, ledger: Ledger) -> None:
    """Write the table if every case has ended. Failed cases have no row."""
    ledger.refuse_mixing()
    done = ledger.outcomes == DONE
    if done.any() and PENDING not in ledger.outcomes:
        study = plan.study
        table = simulated_table(
            plan.cases[done], plan.structures, ledger.rows(), study.fatigue, plan.turbine.name, study.engine
        )
        write_table(table, folder / TABLE)
