"""The modes of a whole farm's sites, and tuning each to its turbine's measurements."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from monopile_loads.errors import InputError, argument, gathered_warnings, log
from monopile_loads.output.progress import progress
from monopile_loads.output.results import ReportedResult, plain_data
from monopile_loads.output.text_table import TextTable
from monopile_loads.output.wording import figure_text, listed
from monopile_loads.output.writing import refuse_overwriting
from monopile_loads.reading.frames import Origin
from monopile_loads.reading.values import read_labels
from monopile_loads.structure.properties import site_figures
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.site import Site
from monopile_loads.structure.site_file import write_site
from monopile_loads.structure.soil_tuning import tuned_site
from monopile_loads.structure.turbine_table import TurbineTable, lacking_columns, read_turbine_table
from monopile_loads.table.columns import STRUCTURE
from monopile_loads.table.storage import write_csv
from simgen.turbine.loading import load_carried_site

if TYPE_CHECKING:
    from monopile_loads.output.page import Page

TABLE = "turbines.csv"
_MEASURED = {name: STRUCTURE[name] for name in ("f1", "zeta1")}
_SHOWN = {
    **{"f1": ("f1 Hz", ".4f"), "measured_f1": ("measured Hz", ".4f"), "f1_error": ("error %", "+.1f")},
    **{"factor": ("soil factor", ".3g"), "f2": ("f2 Hz", ".3f"), "zeta1": ("zeta1", ".4f")},
    **{"alpha_lat": ("alpha_lat", ".4f"), "mudline_level": ("mudline m", ".1f")},
}


@dataclass(frozen=True, repr=False)
class FarmModes(ReportedResult):
    """The figures of each turbine's site.

    Attributes
    ----------
    failures : dict
        Why a turbine could not be tuned, by its name.
    warnings : list of str
        Every warning.
    path : Path or None
        The table of turbines that `tune` wrote, which names the tuned sites.
    """

    failures: dict[str, str]
    warnings: list[str]
    path: Path | None
    _rows: pd.DataFrame
    _sites: dict[str, tuple[Site, RotorNacelle]]

    def _table(self) -> TextTable:
        shown = {key: style for key, style in _SHOWN.items() if key in self._rows and self._rows[key].notna().any()}
        rows = [[name, *(figure_text(row[key], shown[key][1]) for key in shown)] for name, row in self._rows.iterrows()]
        return TextTable(["structure", *(heading for heading, _ in shown.values())], rows)

    def _blocks(self) -> list[str | TextTable]:
        return [self._table(), *(["", f"Wrote {self.path} and the tuned sites beside it."] if self.path else [])]

    def _page(self) -> "Page":
        from simgen.api.structure_report import Standing, structure_page

        frequencies = self._rows[["f1", "measured_f1"]]
        turbines = {name: Standing(*own, *frequencies.loc[name]) for name, own in self._sites.items()}
        return structure_page("The structures and their modes", turbines, self._table(), self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """Return the `turbines`, each with the keys of one site's modes, and the attributes."""
        about = {"failures": self.failures, "warnings": self.warnings, "path": self.path and str(self.path)}
        return dict(plain_data({"turbines": self.to_frame().to_dict("records")} | about))

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each turbine. `f1_error` is the model's over the measured one, in percent."""
        return self._rows.reset_index()


def _read(turbines: Origin, needed: str) -> tuple[TurbineTable, dict[str, tuple[Site, RotorNacelle]]]:
    table, load = read_turbine_table(turbines, _MEASURED, needed), cache(load_carried_site)
    if "site" not in table.found:
        raise lacking_columns(table.cells, needed)
    table.refuse("site", ~table.numbers.index.isin(list(table.sites)), "is empty. Name every turbine's site file")
    return table, {name: load(path) for name, path in table.sites.items()}


def _figures(table: TurbineTable, sites: dict[str, tuple[Site, RotorNacelle]]) -> pd.DataFrame:
    rows = pd.DataFrame([site_figures(*own) for own in sites.values()], pd.Index(list(sites), name="structure"))
    rows["measured_f1"] = table.numbers.get("f1", np.nan)
    return rows.assign(f1_error=100 * (rows["f1"] / rows["measured_f1"] - 1))


def farm_modes(turbines: Origin) -> FarmModes:
    with gathered_warnings() as warnings:
        table, sites = _read(turbines, "structure and site")
    return FarmModes({}, warnings, None, _figures(table, sites), sites)


def tune_farm(turbines: Origin, out: Path | None) -> FarmModes:
    needed, tuned, factors, comments, failures = "structure, site and f1", {}, {}, {}, {}
    with gathered_warnings() as warnings:
        table, sites = _read(turbines, needed)
        if table.numbers.isna().all(axis=None):
            raise lacking_columns(table.cells, f"{needed}, with values")
        files = _file_names(table, out, turbines)
        measured = table.numbers.reindex(columns=list(_MEASURED))
        with progress("Tuning", len(sites)) as advance:
            for name, (site, carried) in sites.items():
                f1, zeta1 = (None if np.isnan(value) else float(value) for value in measured.loc[name])
                try:
                    own, factors[name], comments[name] = tuned_site(site, carried.top, f1, zeta1, name)
                    tuned[name] = own.model_copy(update={"name": name}), carried
                except InputError as error:
                    failures[name] = str(error)
                    log.warning("%s It gets no site.", error)
                advance(1)
        if not tuned:
            raise InputError(f"{turbines}: no turbine could be tuned. {next(iter(failures.values()))}")
        if "f1" in table.found and measured["f1"].isna().any():
            log.warning(
                "The soil of %s stays as it was, for lack of an f1.", listed(measured.index[measured["f1"].isna()])
            )
    if out:
        for name, (site, _) in tuned.items():
            write_site(site, comments[name], out / files[name])
        # The other columns stay as they were written, but for a decimal comma, which this file's commas would break.
        columns = {name: _with_points(read_labels(table.cells, name)) for name in table.cells.columns}
        columns[table.found["structure"]] = list(sites)
        columns[table.found["site"]] = [files[name] if name in tuned else "" for name in sites]
        write_csv(pd.DataFrame(columns), out / TABLE)
    rows = _figures(table, tuned).assign(factor=pd.Series(factors, dtype=float))
    return FarmModes(failures, warnings, out and out / TABLE, rows, tuned)


def _with_points(cells: Any) -> Any:
    """A column of numbers as numbers, and any other as it is."""
    if all(re.fullmatch(r"([-+]?(0|[1-9]\d{0,14})([.,]\d+)?(e[-+]?\d+)?)?", cell) for cell in cells):
        grouped = all(re.fullmatch(r"([-+]?[1-9]\d{0,2},\d{3})?", cell) for cell in cells)  # or thousands
        return cells if grouped else pd.to_numeric(pd.Series(cells, dtype=str).str.replace(",", "."), errors="coerce")
    return cells


def _file_names(table: TurbineTable, out: Path | None, turbines: Origin) -> dict[str, str]:
    """A name that any file system takes, for each turbine. None of them may be an input."""
    files: dict[str, str] = {}
    for number, name in enumerate(table.sites, start=1):
        stem = re.sub(r"[^\w-]+", "_", name).strip("_-")[:60] or "turbine"
        taken = f"{stem}.yaml".lower() in map(str.lower, files.values())
        files[name] = f"{stem}-{number}.yaml" if taken else f"{stem}.yaml"
    if out and (out.is_file() or out.suffix.lower() in (".yaml", ".yml", ".csv")):
        raise InputError(f"A farm's tuned sites need a folder. Give one to {argument('out')}, not {out}.")
    for path in (out / name for name in (TABLE, *files.values()) if out and (out / name).exists()):
        refuse_overwriting(path, turbines if isinstance(turbines, Path) else None, *set(table.sites.values()))
    return files
