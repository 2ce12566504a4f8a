"""Run a folder's cases on this machine, and gather its table."""

import os
import signal
import tempfile
import threading
import warnings
from collections.abc import Collection, Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import joblib
import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.errors import argument, log
from monopile_loads.output.progress import progress
from monopile_loads.table.storage import write_table
from simgen.engines.selection import make_engine
from simgen.running.folder import TABLE, Plan, load_plan
from simgen.running.journal import DONE, PENDING, Journal, Ledger, Result
from simgen.running.queue import cases_of, known_tasks
from simgen.running.rows import simulated_table
from simgen.running.series import has_series
from simgen.running.status import Status, summarise
from simgen.running.worker import Job, Structure, run_cases
from simgen.study.case import Case

MOST_FRUITLESS_RESTARTS = 3


def run_folder(
    folder: Path,
    jobs: int | None = None,
    shard: tuple[int, int] = (1, 1),
    keep_series: bool = False,
    only: Collection[str] | None = None,
    **openfast: Any,
) -> Status:
    """Run this shard's cases, or `only` those, that aren't done. `openfast` overrides the study's settings."""
    plan = load_plan(folder)
    tasks = known_tasks(folder) if only is None else []
    ledger = Ledger(folder, plan)
    ledger.refuse_mixing()
    names = plan.cases["case"]
    mine = np.arange(len(names)) % shard[1] == shard[0] - 1 if only is None else names.isin(only).to_numpy()
    if tasks:
        log.warning(
            "The cases that are in Slurm's queue are not run here. `simgen cancel` takes them out of the queue."
        )
        mine = mine & ~names.isin(cases_of(tasks)).to_numpy()
    if len(rows := np.flatnonzero(cases_left(folder, plan, ledger, keep_series, mine))):
        with _scratch() as scratch:
            job = Job(
                folder.absolute(),
                plan.study.with_flags("openfast", **openfast),
                plan.fingerprint,
                keep_series,
                scratch,
                os.getpid(),
            )
            _run_rows(job, plan, ledger, rows, jobs)
        ledger = Ledger(folder, plan)
    gather(folder, plan, ledger)
    return summarise(folder, plan, ledger, tasks)


def cases_left(folder: Path, plan: Plan, ledger: Ledger, keep_series: bool, among: Array | bool = True) -> Array:
    """Those without a row, and if series are to be kept, those without a whole one."""
    left = (ledger.outcomes != DONE) & among
    for row in np.flatnonzero(~left & among & keep_series):
        left[row] = not has_series(folder, plan.cases["case"].iloc[row])
    return np.asarray(left)


@contextmanager
def _scratch() -> Iterator[Path]:
    """A folder for the solver's files, which is removed on a scheduler's SIGTERM as on Ctrl-C."""
    in_main = threading.current_thread() is threading.main_thread()
    before = signal.signal(signal.SIGTERM, signal.default_int_handler) if in_main else None
    try:
        with tempfile.TemporaryDirectory(prefix="simgen-", ignore_cleanup_errors=True) as name:
            yield Path(name)
    except KeyboardInterrupt:
        log.info("Stopped. Finished cases are kept: run the same command to go on.")
        raise
    finally:
        if before is not None:
            signal.signal(signal.SIGTERM, before)


def _run_rows(job: Job, plan: Plan, ledger: Ledger, rows: Array, jobs: int | None) -> None:
    engine, step = make_engine(job.study, plan.turbine), job.study.openfast.time_step
    version = engine.check()
    ledger.refuse_mixing(version)
    retried = job.study.engine == "openfast" and step != plan.study.openfast.time_step
    journal = Journal(job.folder, plan, version, f"time step {step:g} s" if retried else "")

    # By structure, so that a worker prepares each only once.
    waiting = {case.case: case for case in sorted(plan.case_list(rows), key=lambda case: case.structure)}
    workers = min(jobs or joblib.cpu_count(), len(waiting))
    size = min(engine.cases_per_task, -(-len(waiting) // workers))
    log.info("Running %d cases with %s, %d at a time.", len(waiting), version, workers)
    fruitless = 0
    with progress("Simulating", len(waiting)) as advance:
        while waiting:
            try:
                with closing(_results(job, plan, list(waiting.values()), workers, size)) as batches:
                    for results in batches:
                        journal.append(results)
                        for result in results:
                            del waiting[result.case]
                        advance(len(results))
                        fruitless = 0
            except BrokenExecutor:
                fruitless += 1
                if fruitless > MOST_FRUITLESS_RESTARTS:
                    raise OSError(
                        f"worker processes keep dying, perhaps for lack of memory. Try fewer {argument('jobs')}"
                    ) from None
                log.warning("A worker died. Its cases are started again.")


def _results(job: Job, plan: Plan, cases: list[Case], workers: int, size: int) -> Generator[list[Result], None, None]:
    def structures(batch: list[Case]) -> dict[str, Structure]:
        return {
            case.structure: Structure(plan.sites[case.structure], plan.members.get(case.structure)) for case in batch
        }

    if job.study.engine == "builtin" and workers > 1:
        # One case is run here first, so that the engine is compiled once and not by every worker.
        first, *cases = cases
        yield run_cases(job, [first], structures([first]))
    batches = (cases[start : start + size] for start in range(0, len(cases), size))
    tasks = (joblib.delayed(run_cases)(job, batch, structures(batch)) for batch in batches)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*input task iterator")  # joblib's remark on a run that is stopped
        yield from joblib.Parallel(workers, "loky", return_as="generator_unordered", batch_size=1)(tasks)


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
        # Another run may have mended a failed case meanwhile, and its table must not be the one that is replaced.
        if not done.all() and not ledger.is_current():
            gather(folder, plan, Ledger(folder, plan))
