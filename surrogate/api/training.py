"""Make an emulator, correct one with better rows, or hand one to another program."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from monopile_loads.errors import InputError, argument, gathered_warnings
from monopile_loads.output.results import Result, plain_data
from monopile_loads.output.text_table import TextTable
from monopile_loads.output.writing import expand
from monopile_loads.reading.text import read_names
from surrogate.api.arguments import TableOptions, checked_output, gauged_model
from surrogate.api.emulator import Emulator, emulator_of, model_of
from surrogate.training.data import join_tables
from surrogate.training.settings import Recipe, as_names
from surrogate.validation.scores import score_frame, score_table
from surrogate.validation.unused import unused_sentence


@dataclass(frozen=True, repr=False)
class Trained(Result):
    """A new emulator, and its scores on rows that it did not learn from.

    Attributes
    ----------
    emulator : Emulator
        It predicts, and can be saved.
    verdict : str
        What the scores mean, in one sentence.
    unused_columns : list of str
        The table's columns of numbers that could be inputs, and are not.
    warnings : list of str
        Every warning of the training.
    """

    emulator: Emulator
    verdict: str
    unused_columns: list[str]
    warnings: list[str]
    _out: Path | None

    def _blocks(self) -> list[str | TextTable]:
        info = self.emulator.info
        return [
            score_table(f"held-out {info['provenance']['held_out']}", info["scores"]),
            "",
            self.verdict,
            *unused_sentence(self.unused_columns),
            *_wrote(self._out),
        ]

    def to_dict(self) -> dict[str, Any]:
        """Return the held-out scores as `targets`, the `provenance`, `verdict`, `unused_columns` and `warnings`."""
        info = self.emulator.info
        judged = {"verdict": self.verdict, "unused_columns": self.unused_columns, "warnings": self.warnings}
        return dict(plain_data({"targets": info["scores"], "provenance": info["provenance"]} | judged))

    def to_frame(self) -> pd.DataFrame:
        """Return the held-out scores, a row for each target. Errors and coverage are in percent."""
        return score_frame(self.emulator.info["scores"])


def train(
    tables: str | Path | pd.DataFrame | Iterable[str | Path | pd.DataFrame],
    *,
    recipe: Recipe | None = None,
    out: str | Path | None = None,
    inputs_from: str | Path | None = None,
    structures: str | Sequence[str] | None = None,
    wohler_exponent: float | None = None,
    reference_cycles: float | None = None,
) -> Trained:
    """Train an emulator, and score it on held-out structures or days.

    Parameters
    ----------
    tables : str, Path or DataFrame, or a list of them
        10-minute tables with DEM columns in kN·m, all of one turbine type. A file's name may hold ``*``.
    recipe : Recipe, optional
        The kind of model, its inputs and its targets.
    out : str or Path, optional
        The emulator file to write.
    inputs_from : str or Path, optional
        A file of inputs, one to a line, as `features` writes it. They are added to the recipe's.
    structures : str or sequence of str, optional
        Use only the rows of these turbines.
    wohler_exponent, reference_cycles : float, optional
        The m and N_eq of a table that doesn't state them. The defaults are 3.5 and 600.

    Returns
    -------
    Trained
        Its `emulator` predicts and can be saved, and its `verdict` says whether it should be.

    Examples
    --------
    >>> import surrogate
    >>> files = [f"examples/data/{name}.csv" for name in ("scada", "waves", "gauges")]
    >>> table = surrogate.ingest(files, "examples/data/map_with_gauges.yaml").table
    >>> recipe = surrogate.Recipe(kind="lightgbm", targets="dem_fa")
    >>> trained = surrogate.train(table, recipe=recipe, structures="A1")
    >>> trained.emulator.targets, trained.to_dict()["provenance"]["held_out"]
    (['dem_fa'], 'days')
    >>> trained.emulator.save("runs/a1.emulator")
    """
    from surrogate.training.input_checks import with_input_checks
    from surrogate.training.review import review_training
    from surrogate.training.train import train as train_model

    recipe = Recipe() if recipe is None else recipe
    if not isinstance(recipe, Recipe):
        raise InputError(f"{argument('recipe')} must be a Recipe, such as Recipe(kind='lightgbm'), not {recipe!r}.")
    given = _named_tables(tables)
    written = checked_output(out, inputs_from, *given.values())
    options = TableOptions(structures, wohler_exponent, reference_cycles)
    with gathered_warnings() as warnings:
        joined = join_tables({name: options.read(table, name=name)[0] for name, table in given.items()})
        if inputs_from:
            recipe = replace(recipe, inputs=(*recipe.inputs, *read_names(Path(inputs_from))))
        model = with_input_checks(train_model(joined, recipe, ", ".join(given)), joined)
        verdict, unused = review_training(model, joined, recipe)
    emulator = emulator_of(model)
    if written:
        emulator.save(written)
    return Trained(emulator, verdict, unused, warnings, written)


def _named_tables(tables: Any) -> dict[str, Any]:
    """By what messages call each. A file that is given twice counts once."""
    is_one = isinstance(tables, str | pd.DataFrame) or not isinstance(tables, Iterable)
    given = [tables] if is_one else list(tables.values() if isinstance(tables, dict) else tables)
    if not given:
        raise InputError(f"{argument('tables')} is empty. Give at least one table.")
    named: dict[str, Any] = {}
    for number, table in enumerate(given, 1):
        if isinstance(table, str | os.PathLike):
            named |= {str(path): path for path in expand([Path(table)])}
        else:
            named[f"Table {number}" if len(given) > 1 else "The table"] = table
    return named


@dataclass(frozen=True, repr=False)
class Calibrated(Result):
    """A corrected emulator, and its scores before and after. The latter are cross-validated.

    Attributes
    ----------
    emulator : Emulator
        It predicts, and can be saved.
    warnings : list of str
        Every warning of the calibration.
    """

    emulator: Emulator
    warnings: list[str]
    _record: dict[str, Any]
    _out: Path | None

    def _blocks(self) -> list[str | TextTable]:
        gains = self._record["targets"]
        after = {
            name + ("" if gain["corrected"] else " (no gain, left)"): gain["after"] for name, gain in gains.items()
        }
        return [
            score_table("before", {name: gain["before"] for name, gain in gains.items()}),
            "",
            score_table(f"after, on held-out {self._record['held_out']}", after),
            *_wrote(self._out),
        ]

    def to_dict(self) -> dict[str, Any]:
        """Return the `targets`, each with its scores `before` and `after` and `corrected`, and the `warnings`."""
        return dict(plain_data(self._record | {"warnings": self.warnings}))

    def to_frame(self) -> pd.DataFrame:
        """Return the scores, indexed by `stage` (before or after) and `target`. Errors and coverage are in percent."""
        gains = self._record["targets"]
        stages = {stage: score_frame({name: gains[name][stage] for name in gains}) for stage in ("before", "after")}
        return pd.concat(stages, names=["stage"])


def calibrate(
    model: str | Path | Emulator,
    table: str | Path | pd.DataFrame,
    *,
    out: str | Path | None = None,
    site: str | Path | None = None,
    structures: str | Sequence[str] | None = None,
    wohler_exponent: float | None = None,
    reference_cycles: float | None = None,
) -> Calibrated:
    """Correct an emulator with measured or OpenFAST loads, and score it before and after.

    Parameters
    ----------
    model : str, Path or Emulator
        The emulator to correct, which itself stays as it is: a shipped one's name, a file or an `Emulator`.
    table : str, Path or DataFrame
        A 10-minute table with true DEMs in kN·m, from gauges or from OpenFAST.
    out : str or Path, optional
        The emulator file to write.
    site : str or Path, optional
        A site file, which fills in the structure's columns.
    structures : str or sequence of str, optional
        Use only the rows of these turbines.
    wohler_exponent, reference_cycles : float, optional
        The m and N_eq of a table that doesn't state them. The defaults are 3.5 and 600.

    Returns
    -------
    Calibrated
        Its `emulator` predicts and can be saved.

    Examples
    --------
    >>> import surrogate
    >>> files = [f"examples/data/{name}.csv" for name in ("scada", "waves", "gauges")]
    >>> table = surrogate.ingest(files, "examples/data/map_with_gauges.yaml").table
    >>> result = surrogate.calibrate("nrel5mw-field", table, site="examples/data/A1.yaml", structures="A1")
    >>> list(result.to_frame().loc["after"].index)
    ['dem_fa', 'dem_ss']
    >>> result.emulator.save("runs/calibrated.emulator")
    """
    from surrogate.training.calibrate import calibrate as calibrate_model
    from surrogate.training.input_checks import recentred

    written, fitted = checked_output(out, table, model, site), model_of(model)
    options = TableOptions(structures, wohler_exponent, reference_cycles, site)
    with gathered_warnings() as warnings:
        rows, source = options.read(table, fitted.only_turbine)
        corrected, record = calibrate_model(fitted, rows, source, gauged_model(fitted, site, rows))
        corrected = recentred(corrected, rows)
    emulator = emulator_of(corrected)
    if written:
        emulator.save(written)
    return Calibrated(emulator, warnings, record, written)


@dataclass(frozen=True, repr=False)
class Exported(Result):
    """The ONNX file that was written."""

    path: Path

    def _blocks(self) -> list[str]:
        return _wrote(self.path)

    def to_dict(self) -> dict[str, Any]:
        """Return the file's `path`."""
        return {"path": str(self.path)}


def export(model: str | Path | Emulator, *, out: str | Path, without: str | Sequence[str] | None = None) -> Exported:
    """Write an emulator as ONNX, with its preprocessing inside.

    The graph takes a float64 vector for each input column, in the table's units, and gives the columns of `predict`.

    Parameters
    ----------
    model : str, Path or Emulator
        A shipped emulator's name, a file or an `Emulator`.
    out : str or Path
        The file to write, by custom ending in `.onnx`.
    without : str or sequence of str, optional
        Optional groups of inputs to leave out, such as `waves`.

    Returns
    -------
    Exported
        Its `path` is the file.

    Examples
    --------
    >>> import surrogate
    >>> surrogate.export("nrel5mw-field", out="runs/nrel5mw.onnx", without="waves").path.name
    'nrel5mw.onnx'
    """
    from surrogate.model.onnx_export import export_onnx

    checked_output(out, model)
    fitted, groups = model_of(model), list(as_names(without, "without"))
    if "waves" in groups and "wave_misalignment" in fitted.encoder.optional:
        groups.append("wave_misalignment")
    export_onnx(fitted, Path(out), groups)
    return Exported(Path(out))


def _wrote(path: Path | None) -> list[str]:
    return [f"Wrote {path}."] if path else []
