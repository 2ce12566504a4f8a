"""What a site file and a turbine's name tell of a table's rows. Only here does `surrogate` ask for a turbine."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.structure.beam_columns import beam_columns
from monopile_loads.structure.level_weights import LevelWeights, level_weights
from monopile_loads.structure.properties import structure_columns
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.site import Site
from monopile_loads.table.columns import STRUCTURE
from monopile_loads.table.loads import STATIONS, level_of
from monopile_loads.table.rows import dem_columns
from simgen.turbine.loading import load_carried_site
from simgen.turbine.model import SHIPPED_TURBINES, shipped_turbine
from surrogate.model.levels import at_levels, check_has_stations
from surrogate.model.model import Model, Target


def rotor_diameter(turbine: str | None) -> float | None:
    """In m, where the turbine is a shipped one."""
    return 2 * shipped_turbine(str(turbine)).rotor_radius if turbine in SHIPPED_TURBINES else None


class Design(NamedTuple):
    """A site file with its turbine."""

    path: Path
    site: Site
    carried: RotorNacelle
    tuned: bool = False
    """Whether the site's soil or damping has been changed to fit a measurement."""

    @classmethod
    def read(cls, path: Path, turbine: str | None) -> "Design":
        """`turbine` is the one that the site must name."""
        site, named = load_carried_site(path)
        if turbine and named.name.lower() != turbine.lower():
            raise InputError(
                f"{path} is of the turbine {named.name}, and the emulator of {turbine}. Use that turbine's emulator."
            )
        return cls(path, site, named)

    def columns(self) -> dict[str, float]:
        """The structure's, the turbine's and the beam's."""
        site, carried = self.site, self.carried
        return structure_columns(site, carried) | carried.columns() | beam_columns(site, carried)

    def weights(self, levels: Sequence[float]) -> LevelWeights:
        try:
            return level_weights(self.site, self.carried.top, levels)
        except InputError as error:
            raise InputError(f"{self.path}: {error}") from None


def with_site(table: pd.DataFrame, site: Path, turbine: str | None) -> pd.DataFrame:
    """The site's structure on every row."""
    columns = Design.read(site, turbine).columns()
    if replaced := [name for name in STRUCTURE if name in table]:
        log.warning("The table's own %s are replaced by those of %s.", listed(replaced, 8), site)
    if "structure" in table and (count := table["structure"].nunique()) > 1:
        log.warning("All %d turbines of the table get the structure of %s.", count, site)
    new = pd.DataFrame({name: values for name, values in columns.items() if name not in table}, table.index)
    joined = pd.concat([table.assign(**{name: columns[name] for name in columns if name in table}), new], axis=1)
    joined.attrs = table.attrs
    return joined


def for_levels(model: Model, site: Path, places: Sequence[str]) -> Model:
    """The emulator with the site's loads at those places as further targets."""
    check_has_stations(model)
    return at_levels(model, places, Design.read(site, model.only_turbine).weights(list(map(level_of, places))))


def for_gauges(model: Model, site: str | Path | None, table: pd.DataFrame) -> Model:
    """The emulator with further targets at the levels where the table has DEMs, if a site places those."""
    known = {*STATIONS, *(target.parts.place for target in model.targets)}
    gauged = dict.fromkeys(Target(*dem).parts.place for dem in dem_columns(table).values())
    places = [place for place in gauged if place not in known]
    if places and model.has_stations and not site:
        log.warning("The table's loads %s need %s, and are not used.", listed(places), argument("site"))
    return for_levels(model, Path(site), places) if places and site and model.has_stations else model
