"""The conditions of one simulation."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from monopile_loads.table.states import State

NORMAL_STOP_RATE = 2.0  # deg/s


class Case(NamedTuple):
    """Ten minutes of wind, sea and operation. Units are those of `cases.csv`, where an empty cell means the default."""

    case: str
    structure: str
    state: State
    wind_speed: float
    turbulence_intensity: float
    shear_exponent: float
    hs: float
    tp: float
    wave_misalignment: float
    water_level: float
    wind_seed: int
    wave_seed: int
    yaw_error: float = 0.0  # deg: the wind's heading from the rotor axis, anticlockwise from above
    power_limit: float = 1.0  # of rated power
    stop_time: float | None = None  # s into the window
    stop_rate: float = NORMAL_STOP_RATE  # deg/s
    start_time: float | None = None  # s into the window
    tower_damper: float = 0.0  # rad of pitch per m/s of the tower top
    exclusion_speed: float | None = None  # rpm, the middle of the rotor speeds that the controller avoids
    exclusion_band: float = 0.0  # rpm, their whole width
    mass_imbalance: float = 0.0  # by which share the first blade is heavier than the others
    pitch_imbalance: float = 0.0  # deg, by which the first blade is pitched further than the others
    wave_spreading: float | None = None  # the s of cos^2s; None for long crests
    swell_hs: float = 0.0  # m
    swell_tp: float | None = None  # s
    swell_misalignment: float = 0.0  # deg from the wind
    wake_distance: float | None = None  # rotor diameters to the turbine upwind
    wake_offset: float = 0.0  # rotor diameters by which that turbine stands to the left, looking downwind
    speed_limit: float = 1.0  # of rated speed, beside a power limit


FEATURES = Case._field_defaults
"""The conditions that a case may leave out, with the value that then holds."""
BASIC_CONDITIONS = tuple(name for name in Case._fields if name not in FEATURES)


def case_of(row: Mapping[str, Any]) -> Case:
    """From a row of conditions, in which NaN stands for an empty cell."""
    given = {name: value for name in Case._fields if name in row and not _is_empty(value := row[name])}
    return Case(**given)._replace(state=State(row["state"]))


def _is_empty(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)
