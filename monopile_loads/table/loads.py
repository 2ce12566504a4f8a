"""The names of the table's loads: at which place on the structure, along which heading, and which statistic.

A place is "" for the interface, another of the STATIONS, or a level as it was typed, after "at_".
"""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from monopile_loads.errors import InputError

INTERFACE, MUDLINE, BELOW, SHEAR = "", "mudline", "below", "shear"
STATIONS = {
    **{f"tower{share}": (0.0, 0.0, 1 - share / 100, share / 100) for share in (100, 90, 70, 40)},
    INTERFACE: (0.0, 0.0, 1.0, 0.0),
    "lat": (0.0, 1.0, 0.0, 0.0),
    **{f"depth{share}": (share / 100, 1 - share / 100, 0.0, 0.0) for share in (30, 65)},
    **dict.fromkeys((MUDLINE, BELOW, SHEAR), (1.0, 0.0, 0.0, 0.0)),
}
"""The places that every structure has, from the top down, as weights on its mudline, LAT, interface and tower top.

The last two tell the mudline's force, from which the moments in the soil follow: SHEAR is that force times a lever,
and BELOW is the mudline's moment plus SHEAR.
"""
LEVER_SHARE = 0.15  # of the height from the mudline to the tower top
MAIN_PLACES = (INTERFACE, MUDLINE)
WAYS, DIAGONAL_SIGNS = ("fa", "ss"), {"d45": 1.0, "d135": -1.0}
HEADINGS = (*WAYS, *DIAGONAL_SIGNS)
MOMENT_STATISTICS = ("mean", "min", "max")
MOST_LEVELS = 200
_LEVEL = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)"
_NAME = re.compile(
    rf"(dem|moment)(?:_({'|'.join(filter(None, STATIONS))}))?_({'|'.join(HEADINGS)})"
    rf"(?:_({'|'.join(MOMENT_STATISTICS)}))?(?:_(at_{_LEVEL}))?"
)


class Load(NamedTuple):
    """A DEM, a moment's statistic, or with neither the moment's own series."""

    place: str
    heading: str
    statistic: str = ""
    """"dem", one of the MOMENT_STATISTICS, or nothing."""

    @property
    def name(self) -> str:
        kind, statistic = ("dem", "") if self.statistic == "dem" else ("moment", self.statistic)
        station, level = (self.place, "") if self.place in STATIONS else ("", self.place)
        return "_".join(filter(None, (kind, station, self.heading, statistic, level)))


@cache
def parse_load(name: str) -> Load | None:
    """None for any other name."""
    if not (found := _NAME.fullmatch(name)):
        return None
    kind, station, heading, statistic, level = found.groups("")
    if (station and level) or (statistic if kind == "dem" else heading not in WAYS):
        return None
    return Load(station or level, heading, "dem" if kind == "dem" else statistic)


def channel(place: str, way: str) -> str:
    """The name of a moment's series."""
    return Load(place, way).name


def place_at(level: str | float) -> str:
    """The place of a level in m above LAT, spelt as it was given."""
    text = str(level).strip().replace("−", "-")
    if isinstance(level, bool) or not re.fullmatch(_LEVEL, text, re.ASCII):
        hint = " Decimals take a point, not a comma." * ("," in text)
        raise InputError(f"'{text[:40]}' is not a level. Give it in m above LAT, such as -35.5.{hint}")
    return f"at_{text}"


def places_at(levels: Iterable[str | float] | str | float | None) -> list[str]:
    """Of one level, several or none."""
    several = (
        [] if levels is None else [levels] if isinstance(levels, str) or not isinstance(levels, Iterable) else levels
    )
    places = list(dict.fromkeys(map(place_at, several)))
    if len(places) > MOST_LEVELS:
        raise InputError(f"{len(places)} levels are past the limit of {MOST_LEVELS}.")
    return places


def level_of(place: str) -> float:
    return float(place.removeprefix("at_"))
