"""Learn the rotor's thrust from 1 s SCADA, score that model, and use it."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from monopile_loads.errors import gathered_warnings
from monopile_loads.output.results import ReportedResult, Result, plain_data
from monopile_loads.output.text_table import TextTable
from monopile_loads.output.wording import figure_text
from monopile_loads.table.storage import check_ending, write_frame, write_table
from surrogate.api.arguments import SeriesFiles, checked_output, name_of, series_paths
from surrogate.api.thrust_model import ThrustModel, network_of, thrust_model_of
from surrogate.thrust.apply import predicted_seconds, table_with_thrust
from surrogate.thrust.errors import error_frame, error_table, summarise_errors
from surrogate.thrust.model import FORMAT_VERSION
from surrogate.thrust.records import Recordings
from surrogate.thrust.train import train_thrust
from surrogate.training.settings import checked_seed

if TYPE_CHECKING:
    from monopile_loads.output.page import Page


@dataclass(frozen=True, repr=False)
class TrainedThrust(Result):
    """A new thrust model, its held-out errors, and what each input tells of the thrust."""

    model: ThrustModel
    warnings: list[str]
    _out: Path | None

    def _blocks(self) -> list[str | TextTable]:
        about = network_of(self.model).about
        worth = about["inputs"]
        rows = [
            [name, *(", ".join(figure_text(value, ".2f") for value in each[name].values()) for each in worth.values())]
            for name in worth["production"]
        ]
        return [
            TextTable(["Pearson, mutual information", *(label.replace("_", " ") for label in worth)], rows),
            "",
            error_table(about["scores"], f"held-out {about['held_out']}"),
            *([f"Wrote {self._out}."] if self._out else []),
        ]

    def to_dict(self) -> dict[str, Any]:
        """Return the `seconds` learnt from, what was `held_out`, its `scores`, the `inputs`' worth and `warnings`."""
        return dict(plain_data(network_of(self.model).about | {"warnings": self.warnings}))

    def to_frame(self) -> pd.DataFrame:
        """Return the held-out errors in percent: of all seconds, by state and by wind speed."""
        return error_frame(network_of(self.model).about["scores"])


def thrust_train(
    series: SeriesFiles,
    *,
    out: str | Path | None = None,
    site: str | Path | None = None,
    column_map: str | Path | None = None,
    seed: int = 0,
) -> TrainedThrust:
    """Train a thrust model on the fore-aft moment, and show how much each input tells. This needs TensorFlow.

    Parameters
    ----------
    series : str or Path, or a list of them
        OpenFAST outputs, a run folder that kept its series, or measured files. A file's name may hold ``*``.
    out : str or Path, optional
        The model file to write.
    site : str or Path, optional
        The structure's site file. A run folder has its own.
    column_map : str or Path, optional
        The column map of measured files.
    seed : int
        The same seed gives the same model.

    Returns
    -------
    TrainedThrust
        Its `model` predicts and can be saved.

    Examples
    --------
    >>> import surrogate
    >>> files = {"site": "examples/data/A1.yaml", "column_map": "examples/data/map_seconds.yaml"}
    >>> trained = surrogate.thrust_train("examples/data/seconds.csv", **files)
    >>> trained.to_dict()["scores"]["median_error"] < 10
    True
    >>> trained.model.save("runs/a1.thrust")
    """
    recordings = _recordings(series, site, column_map)
    written = checked_output(out, site, column_map, *recordings.paths)
    with gathered_warnings() as warnings:
        model = thrust_model_of(train_thrust(recordings, checked_seed(seed)))
    if written:
        model.save(written)
    return TrainedThrust(model, warnings, written)


@dataclass(frozen=True, repr=False)
class ValidatedThrust(ReportedResult):
    """A thrust model's errors against the thrust that the moment shows."""

    warnings: list[str]
    _seconds: pd.DataFrame
    _summary: dict[str, Any]
    _title: str

    def _blocks(self) -> list[TextTable]:
        return [error_table(self._summary)]

    def _page(self) -> "Page":
        from surrogate.report.thrust import thrust_page

        return thrust_page(self._seconds, self._summary, self.warnings, self._title)

    def to_dict(self) -> dict[str, Any]:
        """Return `median_error`, `p95_error` and `outside_domain` in percent, errors by group, and `warnings`."""
        return dict(plain_data(self._summary | {"warnings": self.warnings}))

    def to_frame(self) -> pd.DataFrame:
        """Return the errors in percent: of all seconds, by state and by wind speed."""
        return error_frame(self._summary)


def thrust_validate(
    model: str | Path | ThrustModel,
    series: SeriesFiles,
    *,
    site: str | Path | None = None,
    column_map: str | Path | None = None,
    report: str | Path | None = None,
) -> ValidatedThrust:
    """Score a thrust model against the thrust that follows from the fore-aft moment.

    Parameters
    ----------
    model : str, Path or ThrustModel
        A model from `thrust_train`, or its file.
    series : str or Path, or a list of them
        OpenFAST outputs, a run folder that kept its series, or measured files, with the fore-aft moment.
    site : str or Path, optional
        The structure's site file. A run folder has its own.
    column_map : str or Path, optional
        The column map of measured files.
    report : str or Path, optional
        An HTML page with plots to write.

    Returns
    -------
    ValidatedThrust
        The errors, in percent of the true thrust.

    Examples
    --------
    >>> import surrogate
    >>> files = {"site": "examples/data/A1.yaml", "column_map": "examples/data/map_seconds.yaml"}
    >>> result = surrogate.thrust_validate("examples/data/nrel5mw.thrust", "examples/data/seconds.csv", **files)
    >>> result.to_dict()["median_error"] < 5
    True
    """
    recordings = _recordings(series, site, column_map)
    page = checked_output(report, model, site, column_map, *recordings.paths)
    with gathered_warnings() as warnings:
        seconds = predicted_seconds(network_of(model), recordings, with_truth=True)
    summary = summarise_errors(seconds) | {"outside_domain": 100 * (1 - seconds["in_domain"].mean())}
    result = ValidatedThrust(warnings, seconds, summary, f"The thrust by {name_of(model, 'the model')}")
    if page:
        result.write_report(page)
    return result


@dataclass(frozen=True, repr=False)
class EstimatedThrust(Result):
    """A table that holds the estimated thrust, in kN."""

    table: pd.DataFrame
    warnings: list[str]
    _row_noun: str
    _out: Path | None

    def _blocks(self) -> list[str]:
        rows = f"{len(self.table):,} {self._row_noun}"
        return [f"Wrote {rows} to {self._out}." if self._out else f"Estimated the thrust of {rows}."]

    def to_dict(self) -> dict[str, Any]:
        """Return the number of `rows`, and the `warnings`."""
        return {"rows": len(self.table), "warnings": list(self.warnings)}

    def to_frame(self) -> pd.DataFrame:
        """Return the table."""
        return self.table


def thrust_predict(
    model: str | Path | ThrustModel,
    series: SeriesFiles,
    *,
    out: str | Path | None = None,
    site: str | Path | None = None,
    column_map: str | Path | None = None,
) -> EstimatedThrust:
    """Estimate the thrust of each second in files. For a DataFrame of seconds, there is `ThrustModel.predict`.

    Parameters
    ----------
    model : str, Path or ThrustModel
        A model from `thrust_train`, or its file.
    series : str or Path, or a list of them
        OpenFAST outputs, a run folder that kept its series, or measured files.
    out : str or Path, optional
        The table to write, ending in `.parquet` or `.csv`.
    site : str or Path, optional
        A site file, whose turbine is checked against the model's.
    column_map : str or Path, optional
        The column map of measured files.

    Returns
    -------
    EstimatedThrust
        Its `table` has `case`, `time`, `thrust` in kN and `in_domain`, for each second that has a prediction.

    Examples
    --------
    >>> import surrogate
    >>> model, column_map = "examples/data/nrel5mw.thrust", "examples/data/map_seconds.yaml"
    >>> list(surrogate.thrust_predict(model, "examples/data/seconds.csv", column_map=column_map).table)
    ['case', 'time', 'thrust', 'in_domain']
    """
    recordings = _recordings(series, site, column_map)
    if out is not None:
        check_ending(Path(out))
    written = checked_output(out, model, site, column_map, *recordings.paths)
    with gathered_warnings() as warnings:
        seconds = predicted_seconds(network_of(model), recordings, with_truth=False)
    if written:
        write_frame(seconds, written, {"format_version": FORMAT_VERSION})
    return EstimatedThrust(seconds, warnings, "seconds", written)


def thrust_table(
    model: str | Path | ThrustModel, folder: str | Path, *, out: str | Path | None = None
) -> EstimatedThrust:
    """Add the estimated thrust's 10-minute statistics to a run's table. For measured files, `ingest` does that.

    Parameters
    ----------
    model : str, Path or ThrustModel
        A model from `thrust_train`, or its file.
    folder : str or Path
        A finished run folder that kept its series.
    out : str or Path, optional
        The table to write, ending in `.parquet` or `.csv`.

    Returns
    -------
    EstimatedThrust
        Its `table` is the run's, with `thrust_mean`, `thrust_std` and the other wide statistics, in kN.

    Examples
    --------
    >>> import simgen, surrogate
    >>> built = simgen.build(out="runs/kept", structures=1, cases=1)
    >>> finished = simgen.run("runs/kept", jobs=1, keep_series=True)
    >>> "thrust_mean" in surrogate.thrust_table("examples/data/nrel5mw.thrust", "runs/kept").table
    True
    """
    if out is not None:
        check_ending(Path(out))
    written = checked_output(out, model, Path(folder) / "table.parquet")
    with gathered_warnings() as warnings:
        table = table_with_thrust(network_of(model), Path(folder))
    if written:
        write_table(table, written)
    return EstimatedThrust(table, warnings, "rows", written)


def _recordings(series: SeriesFiles, site: str | Path | None, column_map: str | Path | None) -> Recordings:
    paths = series_paths(series, "For a DataFrame of seconds, use ThrustModel.predict.")
    return Recordings(paths, Path(site) if site else None, Path(column_map) if column_map else None)
