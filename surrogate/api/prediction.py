"""An emulator on a table: its loads, or its scores against the table's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from monopile_loads.errors import InputError, argument, gathered_warnings
from monopile_loads.output.results import ReportedResult, Result, plain_data
from monopile_loads.output.text_table import TextTable
from monopile_loads.table.columns import BEAM
from monopile_loads.table.loads import places_at
from monopile_loads.table.storage import check_ending, write_table
from surrogate.api.arguments import TableOptions, checked_output, gauged_model, name_of
from surrogate.api.emulator import Emulator, model_of
from surrogate.model.model import Model
from surrogate.model.predicted_table import predicted_table
from surrogate.validation.over_time import ACCUMULATED_HEADINGS, accumulated_rows, interval_sentence
from surrogate.validation.scores import group_table, score_frame, score_table
from surrogate.validation.unused import unused_sentence
from surrogate.validation.validate import OPERATING_GROUPINGS, Validation
from surrogate.validation.validate import validate as validate_model

if TYPE_CHECKING:
    from monopile_loads.output.page import Page

MOST_PRINTED_GROUPS = 25


@dataclass(frozen=True, repr=False)
class Predicted(Result):
    """A table with an emulator's loads added to it.

    Attributes
    ----------
    table : DataFrame
        The rows with their DEMs in kN·m, the 90 % intervals and `in_domain`.
    warnings : list of str
        Every warning of the prediction.
    """

    table: pd.DataFrame
    warnings: list[str]
    _out: Path | None

    def _blocks(self) -> list[str]:
        counts = self.to_dict()
        done = f"Wrote {counts['rows']:,} rows to {self._out}" if self._out else f"Predicted {counts['rows']:,} rows"
        return [f"{done}; {counts['in_domain']:,} are within the training's domain."]

    def to_dict(self) -> dict[str, Any]:
        """Return the number of `rows` and of those `in_domain`, and the `warnings`."""
        return {
            "rows": len(self.table),
            "in_domain": int(self.table["in_domain"].sum()),
            "warnings": list(self.warnings),
        }

    def to_frame(self) -> pd.DataFrame:
        """Return the table."""
        return self.table


def predict(
    model: str | Path | Emulator,
    table: str | Path | pd.DataFrame,
    *,
    out: str | Path | None = None,
    site: str | Path | None = None,
    at: float | str | Sequence[float | str] | None = None,
    structures: str | Sequence[str] | None = None,
    wohler_exponent: float | None = None,
    reference_cycles: float | None = None,
) -> Predicted:
    """Add DEMs and moments, their 90 % intervals and `in_domain` to a table.

    Parameters
    ----------
    model : str, Path or Emulator
        A shipped emulator's name, a file or an `Emulator`.
    table : str, Path or DataFrame
        A 10-minute table. A DataFrame is left as it is.
    out : str or Path, optional
        The table to write, ending in `.parquet` or `.csv`.
    site : str or Path, optional
        A site file, which fills in the structure's columns, and whose beam model makes the loads more accurate.
    at : float or str, or a sequence of them, optional
        Further levels of that site in m above LAT, from the tower top to the pile's toe. Their columns end in the
        level as it is given, as `dem_fa_at_-35` does.
    structures : str or sequence of str, optional
        Use only the rows of these turbines.
    wohler_exponent, reference_cycles : float, optional
        The m and N_eq of a table that doesn't state them. The defaults are 3.5 and 600.

    Returns
    -------
    Predicted
        Its `table` has the rows in their order, on a new index, with each DEM in kN·m and its interval as `..._low`
        and `..._high`. A DEM that the table had becomes `..._true`.

    Examples
    --------
    >>> import surrogate
    >>> loads = surrogate.predict("nrel5mw-field", "examples/data/table.csv").table
    >>> len(loads), bool(loads["dem_fa"].between(loads["dem_fa_low"], loads["dem_fa_high"]).all())
    (24, True)
    >>> loads = surrogate.predict("nrel5mw", "examples/data/table.csv", site="examples/data/built/site.yaml", at=-29)
    >>> bool((loads.table["dem_fa_at_-29"] > loads.table["dem_fa"]).all())
    True
    """
    if out is not None:
        check_ending(Path(out))
    written, fitted = checked_output(out, table, model, site), model_of(model)
    options = TableOptions(structures, wohler_exponent, reference_cycles, site)
    if (places := places_at(at)) and not site:
        raise InputError(f"{argument('at')} needs {argument('site')}, whose beam model carries the loads to a level.")
    with gathered_warnings() as warnings:
        if places and site:
            from surrogate.campaign.sites import for_levels

            fitted = for_levels(fitted, Path(site), places)
        predicted = predicted_table(fitted, *options.read(table, fitted.only_turbine))
        # They are the site's, not the rows', and would outlast it if the table were predicted for another.
        predicted = predicted.drop(columns=list(BEAM), errors="ignore") if site else predicted
    if written:
        write_table(predicted, written)
    return Predicted(predicted, warnings, written)


@dataclass(frozen=True, repr=False)
class Validated(ReportedResult):
    """An emulator's scores against a table's own loads.

    Attributes
    ----------
    verdict : str
        What the scores mean, in one sentence.
    unused_columns : list of str
        The table's columns of numbers that could be inputs, and that the emulator doesn't read.
    warnings : list of str
        Every warning of the validation.
    """

    verdict: str
    unused_columns: list[str]
    warnings: list[str]
    _model: Model
    _validation: Validation
    _title: str

    def _blocks(self) -> list[str | TextTable]:
        validation, first = self._validation, next(iter(self._validation.exponents))
        blocks: list[str | TextTable] = [score_table("target", validation.target_scores)]
        for name, groups in validation.groupings.items():
            if 1 < len(groups) <= MOST_PRINTED_GROUPS or (name == "wake" and validation.is_timed):
                for target in validation.main_targets[: 2 if name in OPERATING_GROUPINGS else 1]:
                    by_label = {label: validation.group_scores(target, rows) for label, rows in groups.items()}
                    blocks += ["", group_table(f"{target} by {name}", by_label)]
        if timed := validation.over_time.get(first):
            blocks += ["", f"{first}: {interval_sentence(timed['intervals'])}", ""]
            blocks.append(TextTable(ACCUMULATED_HEADINGS, accumulated_rows(timed["accumulated"])))
        trust = validation.trust
        blocks += ["", f"{trust.outside:,} of {trust.rows:,} rows are outside the training's domain."]
        return [*blocks, *unused_sentence(self.unused_columns), self.verdict]

    def _page(self) -> "Page":
        from surrogate.report.validation import validation_page

        return validation_page(self._model, self._validation, self.warnings, self._title)

    def to_dict(self) -> dict[str, Any]:
        """Return the scores of the `targets`, the same `by_state`, `by_wake` and so on, and the attributes."""
        return dict(plain_data(self._validation.summary() | {"warnings": self.warnings}))

    def to_frame(self) -> pd.DataFrame:
        """Return the scores, a row for each target. Errors and coverage are in percent."""
        return score_frame(self._validation.target_scores)


def validate(
    model: str | Path | Emulator,
    table: str | Path | pd.DataFrame,
    *,
    site: str | Path | None = None,
    turbines: str | Path | pd.DataFrame | None = None,
    report: str | Path | None = None,
    structures: str | Sequence[str] | None = None,
    wohler_exponent: float | None = None,
    reference_cycles: float | None = None,
) -> Validated:
    """Score an emulator against a table's own loads.

    Parameters
    ----------
    model : str, Path or Emulator
        A shipped emulator's name, a file or an `Emulator`.
    table : str, Path or DataFrame
        A 10-minute table with true DEMs in kN·m.
    site : str or Path, optional
        A site file, which fills in the structure's columns.
    turbines : str, Path or DataFrame, optional
        The farm's turbines, as `farm` takes them. Their positions and the rows' direction tell free flow from wakes,
        where the table has no column `waked`. They also give the structure's columns, unless a site does.
    report : str or Path, optional
        An HTML page with plots to write.
    structures : str or sequence of str, optional
        Use only the rows of these turbines.
    wohler_exponent, reference_cycles : float, optional
        The m and N_eq of a table that doesn't state them. The defaults are 3.5 and 600.

    Returns
    -------
    Validated
        The scores and their `verdict`. An error is predicted over true, less one, so a positive one is conservative.

    Examples
    --------
    >>> import surrogate
    >>> files = [f"examples/data/{name}.csv" for name in ("scada", "waves", "gauges")]
    >>> table = surrogate.ingest(files, "examples/data/map_with_gauges.yaml").table
    >>> result = surrogate.validate("nrel5mw-field", table, turbines="examples/data/turbines.csv", structures="A1")
    >>> print(result.verdict)  # the example's accelerometers read 8 % high
    On 360 rows, the emulator is too conservative: ...
    >>> list(result.to_dict()["by_wake"])
    ['free', 'waked']
    """
    page, fitted = checked_output(report, table, model, site, turbines), model_of(model)
    options = TableOptions(structures, wohler_exponent, reference_cycles, site, turbines)
    with gathered_warnings() as warnings:
        rows, source = options.read(table, fitted.only_turbine)
        validation = validate_model(fitted := gauged_model(fitted, site, rows), rows, source)
    title = f"{name_of(model, 'The emulator')} against {name_of(table, 'the table')}"
    result = Validated(validation.verdict.sentence, validation.unused, warnings, fitted, validation, title)
    if page:
        result.write_report(page)
    return result
