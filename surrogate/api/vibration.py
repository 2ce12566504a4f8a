"""From raw accelerometers: a structure's modes, and its moments at any level."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from monopile_loads.constants import FAMILY
from monopile_loads.errors import InputError, argument, gathered_warnings
from monopile_loads.output.results import ReportedResult, plain_data
from monopile_loads.output.text_table import TextTable
from monopile_loads.table.loads import MAIN_PLACES, places_at
from monopile_loads.table.storage import check_ending, write_csv, write_table
from surrogate.api.arguments import SeriesFiles, checked_output, series_paths
from surrogate.api.thrust_model import ThrustModel, network_of
from surrogate.campaign.sites import Design
from surrogate.thrust.similarity import Rating
from surrogate.vibration.identification import Identified, identify_campaign
from surrogate.vibration.reconstructed_table import Kept, reconstructed_table
from surrogate.vibration.reconstruction import Reconstruction
from surrogate.vibration.sentences import mode_table, remarks

if TYPE_CHECKING:
    from monopile_loads.output.page import Page

TILT = "tilt"


@dataclass(frozen=True, repr=False, eq=False)
class IdentifiedModes(ReportedResult):
    """The frequencies and the damping of one turbine, or of several.

    Attributes
    ----------
    warnings : list of str
        Every doubt about the inputs and the results, and any lasting drop of f1.
    """

    warnings: list[str]
    _turbines: list[Identified]

    def to_dict(self) -> dict[str, Any]:
        """Return `turbines` and `warnings`; and for a single turbine, its `f1`, `zeta1` and the rest beside them."""
        turbines = [{"structure": each.name} | each.figures for each in self._turbines]
        alone = self._turbines[0].figures if len(turbines) == 1 else {}
        return dict(plain_data(alone | {"turbines": turbines, "warnings": self.warnings}))

    def to_frame(self) -> pd.DataFrame:
        """Return each turbine's `structure`, `f1` in Hz and `zeta1`, as `simgen tune` and `assess` read them."""
        rows = [(each.name, each.figures["f1"], each.figures["zeta1"]) for each in self._turbines]
        return pd.DataFrame(rows, columns=["structure", "f1", "zeta1"]).round(5)

    def _blocks(self) -> list[str | TextTable]:
        return [mode_table(self._turbines), "", *remarks(self._turbines)]

    def _page(self) -> "Page":
        from surrogate.report.vibration import modes_page

        return modes_page(self._turbines, self.warnings)


@dataclass(frozen=True, repr=False, eq=False)
class Reconstructed(ReportedResult):
    """The 10-minute table of the moments that accelerometers and SCADA show.

    Attributes
    ----------
    table : pandas.DataFrame
        With `case` or `time`, `flags`, the SCADA's statistics, and the DEMs, means and extremes in kN·m.
    warnings : list of str
        Every doubt about the inputs.
    """

    table: pd.DataFrame
    warnings: list[str]
    _reconstruction: Reconstruction
    _out: Path | None

    def to_frame(self) -> pd.DataFrame:
        """Return the 10-minute table."""
        return self.table

    def to_dict(self) -> dict[str, Any]:
        """Return the number of `rows`, how many of them are `with_loads`, and the `warnings`."""
        with_loads = int(self.table.filter(["dem_fa", "dem_ss"]).notna().any(axis=1).sum())
        return {"rows": len(self.table), "with_loads": with_loads, "warnings": self.warnings}

    def _blocks(self) -> list[str]:
        found, written = self.to_dict(), f", and wrote them to {self._out}" * bool(self._out)
        return [f"Reconstructed the moments in {found['with_loads']:,} of {found['rows']:,} windows{written}."]

    def _page(self) -> "Page":
        from surrogate.report.vibration import reconstruction_page

        return reconstruction_page(self.table, self._reconstruction, self.warnings)


def identify(
    series: SeriesFiles,
    *,
    column_map: str | Path | None = None,
    site: str | Path | None = None,
    out: str | Path | None = None,
    report: str | Path | None = None,
) -> IdentifiedModes:
    """Find f1, zeta1 and the second mode from accelerations, with 95 % intervals, and watch f1 over time.

    Parameters
    ----------
    series : str or Path, or a sequence of them
        Measured files, OpenFAST outputs, or a folder that was run with kept series. Names may have wildcards.
    column_map : str or Path, optional
        The map of measured files. With the rotor's speed or the power, it tells parked windows and harmonics apart.
    site : str or Path, optional
        A site file, which `out` then names for each turbine.
    out : str or Path, optional
        A CSV file for `structure`, `f1` and `zeta1`.
    report : str or Path, optional
        An HTML page to write, with the spectra and f1 over time.

    Returns
    -------
    IdentifiedModes
        It prints as the command does, and has `warnings`, `to_dict`, `to_frame` and `plot`.

    Examples
    --------
    >>> import surrogate
    >>> found = surrogate.identify("examples/data/vibration.csv", column_map="examples/data/map_vibration.yaml")
    >>> round(found.to_dict()["f1"], 2)
    0.29
    """
    paths, map_file = series_paths(series), Path(column_map) if column_map else None
    written, page = (checked_output(each, *paths, column_map, site) for each in (out, report))
    design = Design.read(Path(site), None) if site else None
    with gathered_warnings() as warnings:
        result = IdentifiedModes(warnings, identify_campaign(paths, map_file))
    if written:
        rows = result.to_frame().replace({"structure": {"": design.site.name if design else "turbine"}})
        write_csv(rows.assign(site=os.path.relpath(design.path, written.parent)) if design else rows, written)
    if page:
        result.write_report(page)
    return result


def reconstruct(
    series: SeriesFiles,
    site: str | Path,
    *,
    column_map: str | Path | None = None,
    thrust: str | Path | ThrustModel = FAMILY,
    at: Sequence[str | float] | str | float | None = None,
    out: str | Path | None = None,
    keep_series: str | Path | None = None,
    keep_cycles: str | Path | None = None,
) -> Reconstructed:
    """Give the moments at any level from accelerometers and 1 s SCADA, through the site's beam model.

    Parameters
    ----------
    series : str or Path, or a sequence of them
        Measured files, OpenFAST outputs, or a folder that was run with kept series. Names may have wildcards.
    site : str or Path
        The structure's site file, best tuned to its measured f1.
    column_map : str or Path, optional
        The map of measured files.
    thrust : str, Path or ThrustModel
        What gives the slow loads: `any`, the shipped thrust model; your own; or `tilt`, which needs no SCADA but an
        accelerometer that reads down to 0 Hz.
    at : float or str, or a sequence of them, optional
        Levels in m above LAT, beside the interface and the mudline.
    out : str or Path, optional
        A file for the table, ending in `.parquet` or `.csv`.
    keep_series, keep_cycles : str or Path, optional
        Parquet files for the moments at 10 Hz, and for their rainflow cycles, in kN·m.

    Returns
    -------
    Reconstructed
        Its `table` serves `validate`, `calibrate` and `assess` as that of gauges does. It also has `warnings`, `plot`
        and `write_report`.

    Examples
    --------
    >>> import surrogate
    >>> files = {"column_map": "examples/data/map_vibration.yaml", "site": "examples/data/built/site.yaml"}
    >>> table = surrogate.reconstruct("examples/data/vibration.csv", at=[-30], **files).table
    >>> len(table), bool(table["dem_fa_at_-30"].gt(table["dem_fa"]).all())
    (1, True)
    """
    paths, map_file = series_paths(series), Path(column_map) if column_map else None
    outputs = [checked_output(each, *paths, column_map, site, thrust) for each in (out, keep_series, keep_cycles)]
    if len({each.resolve() for each in outputs if each}) < sum(map(bool, outputs)):
        raise InputError(
            f"{argument('out')}, {argument('keep_series')} and {argument('keep_cycles')} need a file each."
        )
    if written := outputs[0]:
        check_ending(written)
    with gathered_warnings() as warnings:
        design = Design.read(Path(site), None)
        network = (
            None
            if str(thrust).lower() == TILT
            else network_of(thrust)._replace(rating=Rating.of(design.carried.columns()))
        )
        if network:
            network.check_turbine(design.carried.name)
        reconstruction = Reconstruction(design, [*MAIN_PLACES, *places_at(at)], network)
        table = reconstructed_table(paths, map_file, reconstruction, Kept(*outputs[1:]))
    if written:
        write_table(table, written)
    return Reconstructed(table, warnings, reconstruction, written)
