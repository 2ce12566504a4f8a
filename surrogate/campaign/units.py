"""The quantities that a column map can name, and their units."""

import math
import re
import unicodedata
from functools import cache
from typing import Any

from monopile_loads.table.columns import (
    ACCELERATION_FORMS,
    LOADS,
    NACELLE_ACCELERATIONS,
    SIGNALS,
    STATISTICS,
    TOWER_ACCELERATIONS,
    TURBINE,
    is_load,
    is_moment,
    plain_load,
)
from monopile_loads.table.loads import parse_load

_SIGNAL_UNITS = {
    "wind_speed": "m/s",
    "power": "kW",
    "pitch": "deg",
    "rotor_speed": "rpm",
    "acc_fa": "m/s^2",
    "acc_ss": "m/s^2",
}
MOMENT = "kN*m"
TABLE_UNITS = {
    **{f"{signal}_{statistic}": _SIGNAL_UNITS[signal] for signal in SIGNALS for statistic in STATISTICS},
    **dict.fromkeys(("hs", "water_level", "mudline_level", "interface_level", "hub_height", "diameter_lat"), "m"),
    **dict.fromkeys(("tp", "mean_period", "zero_crossing_period"), "s"),
    **dict.fromkeys(("wind_direction", "wave_direction", "wave_misalignment", "yaw"), "deg"),
    **{"f1": "Hz", "tower_mass": "tonne", "zeta1": "", "alpha_lat": "", "weight": ""},
}
LATER_UNITS = dict.fromkeys(ACCELERATION_FORMS, "m/s^2") | dict(zip(TURBINE, ("kW", "m", "rpm", "tonne"), strict=True))
AIR_UNITS = {"air_density": "kg/m^3", "air_pressure": "Pa", "air_temperature": "degC"}
SERIES_UNITS = (
    _SIGNAL_UNITS
    | {"yaw": "deg"}
    | AIR_UNITS
    | dict.fromkeys((*TOWER_ACCELERATIONS, *NACELLE_ACCELERATIONS), "m/s^2")
    | dict.fromkeys(("moment_fa", "moment_ss", "moment_mudline_fa", "moment_mudline_ss"), MOMENT)
)

_GRAVITY, _FOOT = 9.80665, 0.3048
_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": _FOOT}
# By our unit, the factor of each spelling as `_plain` leaves it. The quantity settles what a general library can't:
# pint takes "Nm" for a yarn count, "g" for a gram, "Hz" for a radian per second, and "Grad" for a gigaradian.
_SPELLINGS = {
    "m/s": {f"{name}/s": factor for name, factor in _LENGTHS.items()}
    | {"ms mps м/с 米/秒": 1.0, "km/h kmh kph kmph км/ч": 1 / 3.6, "mph mi/h": 0.44704}
    | {"kn kt kts knot knots knoten noeuds nudos knop": 1852 / 3600},
    "m/s^2": {f"{name}/s2": factor for name, factor in _LENGTHS.items()}
    | {"ms2 mps2 mss м/с2 米/秒2": 1.0, "mms2": 0.001, "gal": 0.01}
    | {"g gs gn gforce": _GRAVITY, "mg millig": _GRAVITY / 1000},
    "kW": {"w вт": 0.001, "kw квт 千瓦": 1.0, "mw мвт 兆瓦": 1000.0},
    "deg": {"deg degt degtrue degn degnorth degfromnorth degfromtruenorth degree_true": 1.0, "gon": 0.9}
    | {"rad": 180 / math.pi, "mrad": 0.18 / math.pi},
    "rpm": {"rpm 1/min /min u/min upm r/min rev/min tr/min t/min o/min omw/min omdr/min obr/min giri/min об/мин": 1.0}
    | {"hz 1/s /s rps rev/s r/s u/s": 60.0, "rad/s": 30 / math.pi, "deg/s": 1 / 6},
    MOMENT: {"nm": 0.001, "knm кнм": 1.0, "mnm": 1000.0, "nmm": 1e-6},
    "m": _LENGTHS | {"м 米 mlat": 1.0},
    "s": {"s с 秒": 1.0},
    "Hz": {"hz 1/s /s": 1.0},
    "tonne": {"t te tonne tonnes": 1.0, "kg": 0.001},
    "kg/m^3": {"kg/m3 kgm3": 1.0},
    "Pa": {"pa": 1.0, "hpa mbar mb": 100.0, "kpa": 1000.0, "bar": 1e5},
    "degC": {"degc c celsius degcelsius": 1.0},
    "": {"1 strain m/m": 1.0, "% percent pct": 0.01, "mm/m": 0.001}
    | {"microstrain microstrains μstrain ustrain μstr ustr με uε μe ue μm/m um/m ppm": 1e-6},
}
_FACTORS = {
    wanted: {spelling: factor for names, factor in spellings.items() for spelling in names.split()}
    for wanted, spellings in _SPELLINGS.items()
}
_WORDS = {
    "/": "per|pro|par|por",
    "m": "met(?:er|re|ro)s?|mètres?",
    "s": "sec(?:ond[eo]?)?s?|sek(?:unden?)?|seg(?:undos?)?",
    "min": "minut[eo][ns]?|mn(?=$)",
    "h": "hours?|hr",
    # In German, Dutch, the Scandinavian and the Romance languages, 'grad' and its like are degrees.
    "deg": "degs|degrees?|degrés?|grad(?:e[rn]|os?|i)?|graus?|градусы?|град|度",
    "rad": "radians?",
    "rev": "revs|revolutions?|rotations?|umdrehungen",
    "w": "watts?",
    "n": "newtons?",
    "2": "squared",
}
_PREFIXES = {"kilo": "k", "mega": "m", "centi": "c", "milli": "m"}


def table_unit(name: str) -> str | None:
    """None for a column of the user's own."""
    return MOMENT if is_load(name) or is_moment(name) else TABLE_UNITS.get(name, LATER_UNITS.get(name))


def series_unit(name: str) -> str | None:
    return MOMENT if (load := parse_load(name)) and not load.statistic else SERIES_UNITS.get(name)


def is_later(name: str) -> bool:
    """Whether a stored map may hold the column as the user's own, without a unit."""
    plain = re.sub(r"_m[\d.]+$", "", plain_load(name))
    return plain in LATER_UNITS or (plain not in LOADS and (is_load(plain) or is_moment(plain)))


@cache
def _plain(unit: str) -> str:
    """One spelling for the many of a unit: 'Metres per second squared', 'm s-2' and 'm/ss' all give 'm/s2'."""
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", unit)).lower().strip()
    text = re.sub(r"^[(\[](.*)[)\]]$", r"\1", text).replace("°", " deg ").replace("_", " ")
    text = text.translate(str.maketrans("∕⁄−–", "//--"))
    text = re.sub(rf"({'|'.join(_PREFIXES)})-? ?(?=met|watt|newton)", lambda found: f"{_PREFIXES[found[1]]} ", text)
    for short, words in _WORDS.items():
        text = re.sub(rf"(?<![^\W\d])(?:{words})(?![^\W\d])", short, text)
    text = re.sub(r"[\s^*·⋅.'()]|-(?!\d)", "", text)
    text = re.sub(r"(s|min|h)-1$", r"/\1", text)
    return re.sub(r"/ss$|/s/s$|s-2$", "/s2", text).replace("m-3", "/m3") or "1"


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def known_factor(given: str, wanted: str) -> float | None:
    """What to multiply by, where the spelling is a usual one for that quantity."""
    return _FACTORS[wanted].get(_plain(given)) if len(given) < 60 else None


def is_known_unit(text: str) -> bool:
    return len(text) < 60 and any(_plain(text) in factors for factors in _FACTORS.values())


@cache
def unit_factor(given: str, wanted: str) -> float:
    """What to multiply by. Raises ValueError, with the cause, where the two don't measure the same thing."""
    if (factor := known_factor(given, wanted) or _rare_factor(given.strip(), wanted)) is not None:
        return factor
    if given.strip() == "?":
        raise ValueError(f"replace the '?' with the column's unit, such as {wanted or '1'}")
    hint = ""
    if wanted == "kW" and re.fullmatch(r"[km]?wh", _plain(given)):
        hint = f". For the energy of 10 minutes, write `unit: {given.strip()[:-1]}, scale: 6`"
    elif re.search(r"[/*] ?\d\d|^\d*[.,]\d|^10", given.strip()):
        hint = ". Give a factor apart from the unit, as in `scale: 1/97` or `scale: 0.1`"
    raise ValueError(f"'{given}' is not a unit that converts to {wanted or 'a plain number'}{hint}")


def _rare_factor(unit: str, wanted: str) -> float | None:
    # Only names, products and small powers: pint would work out 9**9**9 too. No factor converts a temperature.
    if wanted == "degC" or not re.fullmatch(r"([^\W\d]{1,30}|%)(\^-?\d)?([*/ ·][^\W\d]{1,30}(\^-?\d)?){0,3}", unit):
        return None
    try:
        ours, theirs = _registry().Quantity(1.0, unit), _registry().Quantity(1.0, wanted)
        # To pint an angle is a plain number, so percent would pass for degrees.
        if ("radian" in str(ours.to_root_units().units)) != ("radian" in str(theirs.to_root_units().units)):
            return None
        factor = float(ours.to(wanted).magnitude)
    except (AttributeError, TypeError, ValueError, ArithmeticError, AssertionError):  # pint's errors derive from these
        return None
    # Beyond these, a word's first letter has been taken for a prefix.
    return factor if 1e-7 < factor < 1e7 or not wanted else None


def units_in_header(name: str, below: list[str]) -> list[str]:
    """What a header may state of a column's unit: the rows under its name, and what the name has in brackets."""
    return [text.strip() for text in (*below, *reversed(re.findall(r"[(\[]([^()\[\]]+)[)\]]", name))) if text.strip()]
