"""What a farm's table of turbines adds to measured rows: each one's structure, and whether it stood in a wake."""

import numpy as np
import pandas as pd

from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.table.columns import BEAM, STRUCTURE, TURBINE
from surrogate.campaign.sites import rotor_diameter
from surrogate.life.damage import stated_directions
from surrogate.life.farm.layout import waked_directions
from surrogate.life.farm.turbines import read_fleet


def placed_in_farm(rows: pd.DataFrame, source: str, layout: Origin, turbine_type: str | None) -> pd.DataFrame:
    """With `waked`, where the rows don't state it, and with the structure's columns that the turbines have."""
    turbines = read_fleet(layout, turbine_type).turbines
    turbines["rotor_diameter"] = turbines.get("rotor_diameter", rotor_diameter(turbine_type))
    if turbines["rotor_diameter"].isna().any():
        raise InputError(f"{layout}: give every turbine its rotor_diameter, which is needed to find the wakes.")
    if "structure" not in rows:
        raise InputError(f"{source} has no column structure, by which its rows are found in {layout}. Add it.")
    place = turbines.index.get_indexer(rows["structure"])
    if (place < 0).any():
        raise InputError(
            f"{source} has the turbine {listed(map(repr, rows['structure'][place < 0].unique()))}, which {layout} "
            f"lacks. Its turbines are: {listed(turbines.index)}."
        )
    # As in `farm`, the table of turbines goes before the rows' own structure.
    designed = {name: turbines[name].to_numpy()[place] for name in (*STRUCTURE, *TURBINE, *BEAM) if name in turbines}
    rows = rows.assign(**{name: np.where(np.isnan(own), rows.get(name, np.nan), own) for name, own in designed.items()})

    direction = stated_directions(rows)
    found = waked_directions(turbines)[place, (np.nan_to_num(direction) % 360).astype(int) % 360]
    waked = pd.Series(np.where(np.isnan(direction), np.nan, found), rows.index)
    if "waked" in rows and rows["waked"].notna().any():
        log.warning(
            "%s has its own column waked, so the positions in %s decide only where it is empty.", source, layout
        )
        return rows.assign(waked=rows["waked"].where(rows["waked"].notna(), waked))
    if waked.isna().all():
        log.warning("%s has neither wind_direction nor yaw, so free flow can't be told from wakes.", source)
    return rows.assign(waked=waked)
