"""A site's modes, and tuning it to measurements."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from monopile_loads.errors import InputError, argument, gathered_warnings
from monopile_loads.output.results import Result, plain_data
from monopile_loads.output.text_table import TextTable
from monopile_loads.output.writing import refuse_overwriting
from monopile_loads.reading.frames import as_origin
from monopile_loads.structure.embedded import mudline_springs
from monopile_loads.structure.properties import site_figures
from monopile_loads.structure.site_file import write_site
from monopile_loads.structure.soil_tuning import tuned_site
from simgen.api.farm_sites import FarmModes, farm_modes, tune_farm
from simgen.turbine.loading import load_carried_site

TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".parquet")
_UNITS = {
    **dict.fromkeys(("f1", "f2", "f1_ss", "f2_ss"), "Hz"),
    **dict.fromkeys(("mudline_level", "interface_level", "hub_height", "diameter_lat"), "m"),
    "tower_mass": "t",
}


class Modes(Result, dict[str, Any]):
    """A dict of a site's figures, which can also be read as attributes."""

    f1: float
    f2: float
    f1_ss: float
    f2_ss: float
    zeta1: float
    alpha_lat: float
    mudline_level: float
    interface_level: float
    hub_height: float
    diameter_lat: float
    tower_mass: float
    turbine: str

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"The modes have no '{name}'")
        return self[name]

    def _rows(self) -> list[tuple[str, str, str]]:
        names = sorted(self, key=lambda name: name != "turbine")
        texts = [format(self[name], ".5g") if isinstance(self[name], float) else str(self[name]) for name in names]
        return [(str(name), text, _UNITS.get(name, "")) for name, text in zip(names, texts, strict=True)]

    def _blocks(self) -> list[str]:
        return [f"{name:<16}{value:>10} {unit}".rstrip() for name, value, unit in self._rows()]

    def _repr_html_(self) -> str:
        return TextTable(["", "value", "unit"], self._rows()).to_html()

    def to_dict(self) -> dict[str, Any]:
        """Return the figures as a plain dict."""
        return dict(plain_data(self))

    def to_frame(self) -> pd.DataFrame:
        """Return the figures as one row."""
        return pd.DataFrame([dict(self)])


# PyYAML takes no subclass of dict for a dict.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    _dumper.add_representer(Modes, yaml.SafeDumper.represent_dict)


@dataclass(frozen=True, repr=False)
class TunedSite(Result):
    """A site whose soil gives a measured frequency."""

    soil: dict[str, float]
    """The springs: `lateral` in N/m, `coupling` in N/rad and `rocking` in N·m/rad."""
    factor: float | None
    """The new springs over the stated ones. None where the pile was clamped, or no frequency was given."""
    modes: Modes
    path: Path | None

    def _blocks(self) -> list[str]:
        springs = ", ".join(f"{name} {value:.4g}" for name, value in self.soil.items())
        return [f"Wrote {self.path}." if self.path else f"The soil's springs: {springs}.", *self.modes._blocks()]

    def to_dict(self) -> dict[str, Any]:
        """Return `soil`, `factor`, `modes` and `path`."""
        path = self.path and str(self.path)
        return dict(plain_data({"soil": self.soil, "factor": self.factor, "modes": self.modes, "path": path}))


def _is_farm(given: str | Path) -> bool:
    return Path(given).suffix.lower() in TABLE_ENDINGS


def modes(site: str | Path | pd.DataFrame, *, report: str | Path | None = None) -> Modes | FarmModes:
    """Give the frequencies, damping and mode shape of a detailed site, or of each site of a farm.

    Parameters
    ----------
    site : str, Path or DataFrame
        A site file, or a table of turbines with the columns `structure` and `site`, and any measured `f1` in Hz.
    report : str or Path, optional
        An HTML page to write, with the structure, its mode shapes, and f1 against the rotor's 1P and 3P bands.

    Returns
    -------
    Modes or FarmModes
        For a site, a dict of `f1`, `f2`, `f1_ss` and `f2_ss` in Hz, `zeta1` as a fraction of critical, `alpha_lat`,
        `mudline_level`, `interface_level` and `hub_height` in m above LAT, `diameter_lat` in m, `tower_mass` in t,
        and the `turbine`'s name. For a farm, `to_frame()` has those for each turbine.

    Examples
    --------
    >>> import simgen
    >>> found = simgen.modes("examples/data/A1.yaml")
    >>> found["turbine"], round(found.hub_height, 1)
    ('nrel5mw', 95.0)
    >>> simgen.modes("examples/data/built/turbines.csv", report="runs/modes.html").to_frame()["structure"].tolist()
    ['B1', 'B2', 'B3']
    """
    if report:
        refuse_overwriting(Path(report), None if isinstance(site, pd.DataFrame) else site)
    if isinstance(site, pd.DataFrame) or _is_farm(site):
        farm = farm_modes(as_origin(site, "The table of turbines"))
        if report:
            farm.write_report(report)
        return farm
    with gathered_warnings() as warnings:
        design, carried = load_carried_site(Path(site))
    found = Modes(site_figures(design, carried))
    if report:
        from simgen.api.structure_report import Standing, structure_page

        turbines = {design.name: Standing(design, carried, found.f1)}
        table = TextTable(["", "value", "unit"], found._rows())
        structure_page(f"The modes of {design.name}", turbines, table, warnings).write(Path(report))
    return found


def tune(
    site: str | Path | pd.DataFrame,
    *,
    f1: float | None = None,
    zeta1: float | None = None,
    out: str | Path | None = None,
) -> TunedSite | FarmModes:
    """Scale a site's soil until it has a measured frequency, and set its damping; or do so for each turbine of a farm.

    Parameters
    ----------
    site : str, Path or DataFrame
        A site file, or a table of turbines with the columns `structure`, `site`, `f1` and optionally `zeta1`.
    f1 : float, optional
        For one site: the parked turbine's measured first frequency, in Hz.
    zeta1 : float, optional
        For one site: that mode's measured damping, as a fraction of critical.
    out : str or Path, optional
        The site file to write. For a farm, the folder that gets a site for each turbine and a new `turbines.csv`.

    Returns
    -------
    TunedSite or FarmModes
        For a site: the `soil`'s springs at the mudline, their `factor` on the stated ones, the tuned site's `modes`,
        and the `path` written. For a farm, `to_frame()` has each turbine's modes and `factor`.

    Examples
    --------
    >>> import simgen
    >>> tuned = simgen.tune("examples/data/A1.yaml", f1=0.27, out="runs/tuned.yaml")
    >>> print(f"{tuned.modes.f1:.3f} Hz")
    0.270 Hz
    >>> farm = simgen.tune("examples/data/built/turbines.csv", out="runs/tuned")
    >>> bool(farm.to_frame()["f1_error"].abs().max() < 0.01)
    True
    """
    path = Path(out) if out else None
    if isinstance(site, pd.DataFrame) or _is_farm(site):
        if f1 is not None or zeta1 is not None:
            raise InputError(
                f"A table of turbines has its own f1 and zeta1. Leave {argument('f1')} and {argument('zeta1')} out."
            )
        return tune_farm(as_origin(site, "The table of turbines"), path)
    if f1 is None and zeta1 is None:
        raise InputError(f"Give the measured {argument('f1')}, {argument('zeta1')} or both, to tune {site} to.")
    if path:
        refuse_overwriting(path, site)
    design, carried = load_carried_site(Path(site))
    tuned, factor, comment = tuned_site(design, carried.top, f1, zeta1, str(site))
    if path:
        write_site(tuned, comment, path)
    springs = mudline_springs(tuned)
    return TunedSite(springs.model_dump() if springs else {}, factor, Modes(site_figures(tuned, carried)), path)
