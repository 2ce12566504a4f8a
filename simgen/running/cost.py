"""What a study will take of processors and of the disk."""

from typing import NamedTuple

import numpy as np

from monopile_loads.constants import OPENFAST_STEP
from monopile_loads.table.columns import ACCELERATION_FORMS, BEAM, SCADA, WIDE
from monopile_loads.table.loads import HEADINGS, MOMENT_STATISTICS, WAYS
from simgen.running.folder import Plan
from simgen.running.journal import DONE, Ledger
from simgen.study.sensors import Sensors

# Of the NREL 5 MW, with its 17 blade nodes and 720 s, on the machine of docs/figures.md at its slower pace.
_SECONDS = {"builtin": 0.035, "openfast": 216.0}
_DURATION, _BLADE_NODES = 720, 17
_BYTES_PER_CASE, _BYTES_PER_VALUE, _BYTES_PER_STRUCTURE = 330, 21, 3600  # a value is in the journal and in the table
SERIES_BYTES = 520_000


class Cost(NamedTuple):
    core_seconds: float
    """Of the cases that are not done."""
    disk_bytes: float
    series_bytes: float


def seconds_per_case(plan: Plan, ledger: Ledger, time_step: float | None = None) -> float:
    """As this folder's finished cases took, or else by the size of the model."""
    study = plan.study
    smaller_step = study.openfast.time_step / (time_step or study.openfast.time_step)
    if done := [entry.seconds for entry in ledger.having(DONE) if not entry.header["note"]]:
        return float(np.median(done)) * smaller_step
    seconds = _SECONDS[study.engine] * study.simulation.duration / _DURATION
    if study.engine == "openfast":
        seconds *= (plan.turbine.mechanics["BldNodes"] / _BLADE_NODES) ** 0.5 * OPENFAST_STEP / study.openfast.time_step
    return float(seconds * smaller_step)


def expected_cost(plan: Plan, ledger: Ledger) -> Cost:
    study, cases = plan.study, len(plan.cases)
    exponents = len({study.fatigue.wohler_exponent, *study.fatigue.further_exponents})
    values = len(study.places) * (len(HEADINGS) * exponents + len(WAYS) * len(MOMENT_STATISTICS))
    values += len(SCADA) + len(ACCELERATION_FORMS) + len(BEAM) * study.profile
    values += len(WIDE) * study.wide + (len(SCADA) * 3 // 4 + len(ACCELERATION_FORMS)) * (study.sensors != Sensors())
    left = cases - len(ledger.having(DONE))
    disk = cases * (_BYTES_PER_CASE + _BYTES_PER_VALUE * values) + len(plan.sites) * _BYTES_PER_STRUCTURE
    return Cost(left * seconds_per_case(plan, ledger), disk, cases * SERIES_BYTES)
