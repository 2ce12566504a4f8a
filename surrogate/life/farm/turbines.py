"""The table of a farm's turbines: where each stands, and on what."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.reading.stamps import read_dates
from monopile_loads.structure.soil_tuning import tuned_site
from monopile_loads.structure.turbine_table import TurbineTable, lacking_columns, read_turbine_table
from monopile_loads.table.columns import STRUCTURE, TURBINE, Quantity
from surrogate.campaign.sites import Design, rotor_diameter
from surrogate.life.screening import seconds_of
from surrogate.life.weld import PER_TURBINE

EARTH_RADIUS = 6_371_000.0  # m
SAME_MODE = 1e-3  # within which a stated f1 or zeta1 is the site's own
_NUMBERS = {
    **dict.fromkeys(("x", "y"), Quantity("m", -2e7, 2e7)),
    "latitude": Quantity("deg", -90, 90),
    "longitude": Quantity("deg", -180, 360),
    **TURBINE,
    **PER_TURBINE,
    **STRUCTURE,
}
_NEEDED = "structure, x and y (or latitude and longitude)"


class Fleet(NamedTuple):
    source: str
    turbines: pd.DataFrame
    """By name: `x` and `y` in m east and north, and whichever other known columns the file or its site files give.

    `commissioned` is in s since 1970.
    """
    designs: dict[str, Design]
    """Of the turbines that name a site, tuned to their measured f1 and zeta1."""


def read_layout(origin: Origin, turbine_type: str | None) -> Fleet:
    """As `read_fleet`, with the `rotor_diameter` that wakes need."""
    fleet = read_fleet(origin, turbine_type)
    turbines = fleet.turbines
    if "rotor_diameter" not in turbines and (diameter := rotor_diameter(turbine_type)):
        turbines["rotor_diameter"] = diameter
    if "rotor_diameter" not in turbines or turbines["rotor_diameter"].isna().any():
        raise InputError(f"{origin}: give every turbine its rotor_diameter, which is needed to find the wakes.")
    return fleet


def read_fleet(path: Origin, turbine_type: str | None, for_assessment: bool = False) -> Fleet:
    """An assessment needs each turbine's site and date, and may go without its position."""
    needed = "structure, site and commissioned" if for_assessment else _NEEDED
    table = read_turbine_table(path, _NUMBERS, needed)
    turbines = table.numbers
    place = next((pair for pair in (["x", "y"], ["longitude", "latitude"]) if set(pair) <= set(turbines)), None)
    if not ({"site", "commissioned"} <= table.found.keys() if for_assessment else place):
        raise lacking_columns(table.cells, needed)
    if unused := [name for name in table.cells.columns if name not in table.found.values()]:
        log.warning("%s: %s is not used.", path, listed(unused, 12))
    if "commissioned" in table.found:
        turbines["commissioned"] = seconds_of(pd.Series(read_dates(table.cells, table.found["commissioned"])))
    if for_assessment:
        table.refuse("site", ~turbines.index.isin(table.sites), "is empty. Give every turbine its site file")
        table.refuse("commissioned", turbines["commissioned"].isna(), "is empty. Give the date, as 2015-06-30")
    for key in place or ():
        table.refuse(key, turbines[key].isna(), "is empty. Give every turbine its position")
    designs, designed = _designs(table, turbine_type)
    if designs:
        turbines = turbines.combine_first(pd.DataFrame.from_dict(designed, orient="index")).loc[turbines.index]
    if place:
        _place(turbines, place, path)
    return Fleet(str(path), turbines, designs)


def _designs(table: TurbineTable, turbine_type: str | None) -> tuple[dict[str, Design], dict[str, dict[str, float]]]:
    """By turbine: its design, and that design's columns."""
    read = {file: Design.read(file, turbine_type) for file in dict.fromkeys(table.sites.values())}
    drawn, designs, columns = {file: design.columns() for file, design in read.items()}, {}, {}
    for name, file in table.sites.items():
        design, stated = read[file], table.numbers.loc[name]
        f1, zeta1 = (
            float(stated[key]) if abs(stated.get(key, np.nan) / drawn[file][key] - 1) > SAME_MODE else None
            for key in ("f1", "zeta1")
        )
        if f1 or zeta1:
            try:
                design = design._replace(
                    site=tuned_site(design.site, design.carried.top, f1, zeta1, name)[0], tuned=True
                )
            except InputError as error:
                log.warning("%s The site's beam model stays as drawn, beside the measured figures.", error)
        designs[name], columns[name] = design, design.columns() if design.tuned else drawn[file]
    return designs, columns


def _place(turbines: pd.DataFrame, place: list[str], path: Origin) -> None:
    if place[0] == "longitude":
        east, north = (
            np.radians((turbines["longitude"] - turbines["longitude"].iloc[0] + 180) % 360 - 180),
            np.radians(turbines["latitude"]),
        )
        turbines["x"], turbines["y"] = EARTH_RADIUS * east * np.cos(north.mean()), EARTH_RADIUS * north
    turbines[["x", "y"]] -= turbines[["x", "y"]].min()
    if len(turbines) > 1 and turbines[["x", "y"]].max(axis=None) < 50:
        raise InputError(
            f"{path}: all turbines stand within 50 m. Give x and y in m, or name them latitude and longitude."
        )
