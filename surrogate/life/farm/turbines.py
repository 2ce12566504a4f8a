"""The table of a farm's turbines: where each stands, and on what."""

import numpy as np
import pandas as pd

from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.structure.turbine_table import lacking_columns, read_turbine_table
from monopile_loads.table.columns import STRUCTURE, TURBINE, Quantity
from surrogate.campaign.sites import rotor_diameter, site_columns
from surrogate.life.weld import PER_TURBINE

EARTH_RADIUS = 6_371_000.0  # m
_NUMBERS = {
    **dict.fromkeys(("x", "y"), Quantity("m", -2e7, 2e7)),
    "latitude": Quantity("deg", -90, 90),
    "longitude": Quantity("deg", -180, 360),
    **TURBINE,
    **PER_TURBINE,
    **STRUCTURE,
}
_NEEDED = "structure, x and y (or latitude and longitude)"


def read_layout(origin: Origin, turbine_type: str | None) -> pd.DataFrame:
    """As `read_turbines`, with the `rotor_diameter` that wakes need."""
    turbines = read_turbines(origin, turbine_type)
    if "rotor_diameter" not in turbines and (diameter := rotor_diameter(turbine_type)):
        turbines["rotor_diameter"] = diameter
    if "rotor_diameter" not in turbines or turbines["rotor_diameter"].isna().any():
        raise InputError(f"{origin}: give every turbine its rotor_diameter, by which wakes are placed.")
    return turbines


def read_turbines(path: Origin, turbine_type: str | None) -> pd.DataFrame:
    """By name: `x` and `y` in m east and north, and whichever other known columns the file or its site files give."""
    table = read_turbine_table(path, _NUMBERS, _NEEDED)
    turbines = table.numbers
    place = next((pair for pair in (["x", "y"], ["longitude", "latitude"]) if set(pair) <= set(turbines)), None)
    if place is None:
        raise lacking_columns(table.cells, _NEEDED)
    if unused := [name for name in table.cells.columns if name not in table.found.values()]:
        log.warning("%s: %s is not used.", path, listed(unused, 12))
    for key in place:
        table.refuse(key, turbines[key].isna(), "is empty. Give every turbine its position")
    if table.sites:
        sites = {file: site_columns(file, turbine_type) for file in dict.fromkeys(table.sites.values())}
        designed = pd.DataFrame.from_dict({name: sites[file] for name, file in table.sites.items()}, orient="index")
        turbines = turbines.combine_first(designed).loc[turbines.index]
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
    return turbines
