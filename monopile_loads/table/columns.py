"""The columns of the 10-minute table: their names, units and possible values."""

import re
from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.table.loads import MAIN_PLACES, MOMENT_STATISTICS, STATIONS, WAYS, Load, channel, parse_load

STATISTICS = ("min", "max", "mean", "std")
LOADS = {Load(place, way, "dem").name: channel(place, way) for place in MAIN_PLACES for way in WAYS}
"""The DEM columns along and across the rotor's axis at the interface and the mudline, and each one's channel."""
METADATA_KEY = "monopile_loads"
LABELS = ("case", "structure", "state")


class Quantity(NamedTuple):
    unit: str
    lowest: float
    highest: float
    """Beyond these no turbine goes: such a value has the wrong unit or sign, or is a code for 'missing'."""

    def impossible(self, values: Array) -> Array:
        """Which values lie beyond the range. A missing one doesn't."""
        return (values < self.lowest) | (values > self.highest)


STRUCTURE = {
    "f1": Quantity("Hz", 0.03, 3),
    "zeta1": Quantity("a fraction, not percent", 1e-4, 0.2),
    "alpha_lat": Quantity("a fraction, not percent", 1e-4, 0.6),
    "mudline_level": Quantity("m above LAT, so negative", -120, 0),
    "interface_level": Quantity("m above LAT", 0, 60),
    "hub_height": Quantity("m above LAT", 10, 350),
    "diameter_lat": Quantity("m", 0.5, 25),
    "tower_mass": Quantity("t, not kg", 1, 10_000),
}
TURBINE = {
    "rated_power": Quantity("kW, not MW or W", 30, 40_000),
    "rotor_diameter": Quantity("m", 5, 400),
    "rated_rotor_speed": Quantity("rpm of the rotor", 2, 200),
    "top_mass": Quantity("t, not kg", 1, 4000),
}
BEAM = tuple(
    f"beam_{name}"
    for name in (
        *(f"{place or 'interface'}_fa" for place in STATIONS),
        *("tower100_ss", "interface_ss", "mudline_ss", "interface2", "mudline2", "f1_ss", "modal_mass", "felt_tilt"),
        *(f"{name}_{way}" for name in ("f2", "top2", "tilt2") for way in WAYS),
        *("resonant_wave", "resonant_wave2", "long_wave", "long_wave2"),
    )
)
"""What a site's beam model adds to those: its modes' moments at the stations, and how waves and sensors meet them."""
SEA = {
    "water_level": Quantity("m above LAT", -5, 20),
    "hs": Quantity("m", 0, 25),
    "tp": Quantity("s", 0.5, 35),
    "wave_misalignment": Quantity("deg", -360, 360),
    "wind_direction": Quantity("deg", -360, 720),
}
SIGNALS = {
    "wind_speed": Quantity("m/s", 0, 90),
    "power": Quantity("kW, not W", -2000, 40_000),
    "pitch": Quantity("deg", -20, 185),
    "rotor_speed": Quantity("rpm", -10, 200),
    "acc_fa": Quantity("m/s²", -30, 30),
    "acc_ss": Quantity("m/s²", -30, 30),
}
SCADA = {
    f"{signal}_{statistic}": quantity._replace(lowest=0) if statistic == "std" else quantity
    for signal, quantity in SIGNALS.items()
    for statistic in STATISTICS
}
INPUTS = STRUCTURE | SEA | SCADA
"""All that an operator can know."""
_SIZE = SIGNALS["acc_fa"]._replace(lowest=0)
ACCELERATION_FORMS = {
    **{f"acc_{way}_{form}": _SIZE for way in ("fa", "ss") for form in ("rms", "abs_mean")},
    **{f"acc_resultant_{statistic}": _SIZE for statistic in (*STATISTICS, "rms")},
}
"""The other ways in which turbines log their accelerometer. They are of the signal as it is read, its mean included."""

SCADA_SIGNALS = ("wind_speed", "power", "pitch", "rotor_speed")
EQUIVALENT_EXPONENTS = (3, 4, 5)
WIDE_STATISTICS = (
    *STATISTICS,
    *("median", "mode", "range", "rms", "moment2", "moment3", "moment4", "skewness", "kurtosis"),
    *(f"equivalent_m{m}" for m in EQUIVALENT_EXPONENTS),
)
TOWER_ACCELERATIONS = tuple(f"acc{level}_{way}" for level in ("", "_middle", "_bottom") for way in ("fa", "ss"))
NACELLE_ACCELERATIONS = ("acc_nacelle_fa", "acc_nacelle_ss")
WIDE_SIGNALS = {
    "scada_1s": SCADA_SIGNALS,
    "thrust": ("thrust",),
    "nacelle": NACELLE_ACCELERATIONS,
    "tower": (*TOWER_ACCELERATIONS, *(name.replace("acc", "displacement") for name in TOWER_ACCELERATIONS)),
}
WIDE = {
    name: (sensor, statistic)
    for sensor, signals in WIDE_SIGNALS.items()
    for signal in signals
    for statistic in WIDE_STATISTICS
    if (name := f"{signal}_{statistic}") not in SCADA
}
"""The further columns of a wide table, with each one's sensor and statistic."""

_EXPONENT = re.compile(r"(.*?)(?:_m(\d+(?:\.\d+)?))?", re.DOTALL)


def dem_column(load: str, exponent: float, table_exponent: float) -> str:
    """A moment's mean or extreme has no exponent, and keeps its name."""
    return load if exponent == table_exponent or is_moment(load) else f"{load}_m{exponent:g}"


def parse_dem(column: str, table_exponent: float) -> tuple[str, float] | None:
    """The load and the exponent that a DEM column holds; None for any other column."""
    found = _EXPONENT.fullmatch(column)
    load = found and parse_load(found[1])
    return (found[1], float(found[2] or table_exponent)) if found and load and load.statistic == "dem" else None


def plain_load(column: str) -> str:
    """The column that a true value or an interval's end belongs to."""
    return re.sub(r"_(true|low|high)$", "", column)


def is_load(column: str) -> bool:
    """A DEM, predicted or true, or an end of its interval."""
    return parse_dem(plain_load(column), 1.0) is not None


def is_moment(column: str) -> bool:
    """A moment's mean or extreme, predicted or true. Unlike a DEM, it has a sign."""
    return (load := parse_load(plain_load(column))) is not None and load.statistic in MOMENT_STATISTICS


def is_numeric(column: str) -> bool:
    known = (INPUTS, TURBINE, BEAM, WIDE, ACCELERATION_FORMS, ("weight", "yaw", "waked"))
    return any(column in names for names in known) or is_load(column) or is_moment(column)


def fold_misalignment(degrees: Array) -> Array:
    """Into ±90°: waves from behind load the pile as waves from ahead do."""
    return np.where(np.abs(degrees) <= 90, degrees, (degrees + 90) % 180 - 90)
