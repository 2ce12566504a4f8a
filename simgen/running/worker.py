"""What a worker process does with its cases."""

import os
import shutil
import signal
import threading
import time
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from monopile_loads.errors import SimulationError
from monopile_loads.structure.beam_columns import beam_columns
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.site import Site
from simgen.engines.divergence import divergence
from simgen.engines.interface import Engine
from simgen.engines.openfast.programs import stop_programs
from simgen.engines.selection import make_engine
from simgen.running.folder import FAILED, TURBINE
from simgen.running.journal import Result
from simgen.running.rows import sensed_row
from simgen.running.series import save_series
from simgen.study.case import Case
from simgen.study.family import member_turbine
from simgen.study.settings import Study
from simgen.turbine.from_datasheet import datasheet_rotor_nacelle
from simgen.turbine.inertia import rotor_nacelle
from simgen.turbine.model import read_turbine


class Job(NamedTuple):
    """What all of a run's tasks share."""

    folder: Path
    study: Study
    fingerprint: str
    keep_series: bool
    scratch: Path
    parent: int
    """The process that writes the journal."""


class Structure(NamedTuple):
    """As JSON."""

    site: str
    member: str | None
    """Its own turbine, in a family."""


_engines: dict[tuple[str, str, str | None], tuple[Engine, RotorNacelle]] = {}


def _engine(job: Job, member: str | None) -> tuple[Engine, RotorNacelle]:
    """With the turbine as an emulator's user would know it. One is kept between tasks, for the tables that it made."""
    key = (job.fingerprint, job.study.openfast.model_dump_json(), member)
    if key not in _engines:
        _engines.clear()
        turbine = member_turbine(member) if member else read_turbine(job.folder / TURBINE)
        known = datasheet_rotor_nacelle(turbine.datasheet) if turbine.datasheet else rotor_nacelle(turbine)
        _engines[key] = make_engine(job.study.for_turbine(turbine), turbine), known
    return _engines[key]


@cache
def _end_with(parent: int, scratch: Path) -> None:
    """A worker whose run was killed would go on with cases that nobody records."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        stop_programs()
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)

    if os.getpid() != parent:
        # Ctrl-C reaches every process, and is the run's to handle: an idle worker would print a traceback.
        signal.signal(signal.SIGINT, lambda *_: None)
        if os.name == "posix":
            threading.Thread(target=watch, daemon=True).start()


def run_cases(job: Job, cases: Sequence[Case], structures: dict[str, Structure]) -> list[Result]:
    _end_with(job.parent, job.scratch)
    results = []
    # One thread: sums split over several would round differently with the number of workers.
    with threadpool_limits(1):
        for name, own in groupby(cases, lambda case: case.structure):
            (engine, known), site = (
                _engine(job, structures[name].member),
                Site.model_validate_json(structures[name].site),
            )
            columns = known.columns() | (beam_columns(site, known) if job.study.profile else {})
            results += [_run_case(job, engine, site, case, columns) for case in own]
    return results


def _run_case(job: Job, engine: Engine, site: Site, case: Case, columns: dict[str, float]) -> Result:
    started, evidence = time.perf_counter(), job.folder / FAILED / case.case
    try:
        series = engine.simulate(site, case, evidence, job.scratch)
        if sign := divergence(series):
            raise SimulationError(f"the run diverged: {sign}")
        row = sensed_row(series, case, job.study) | columns
        if not np.isfinite(list(row.values())).all():
            raise SimulationError("the run diverged: its statistics are not finite")
    except SimulationError as error:
        return Result(case.case, time.perf_counter() - started, None, str(error))
    if job.keep_series:
        save_series(series, job.folder, case.case)
    if evidence.exists():
        shutil.rmtree(evidence, ignore_errors=True)
    return Result(case.case, time.perf_counter() - started, row)
