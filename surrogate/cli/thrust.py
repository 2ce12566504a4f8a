"""The commands of the thrust model."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from monopile_loads.output.command_line import Json, make_app, print_result
from surrogate.cli.options import Report, Seed, TableOut

app = make_app("Estimate the rotor's thrust from 1 s SCADA.", "surrogate thrust train runs/kept --out my.thrust")
Model = Annotated[Path, Argument(metavar="MODEL", help="A file from `surrogate thrust train`, or any.")]
SeriesFiles = Annotated[
    list[Path],
    Argument(metavar="SERIES...", help="OpenFAST outputs, a folder run with --keep-series, or measured files."),
]
Site = Annotated[Path | None, Option(help="The structure's site file. A run folder needs none.")]
Map = Annotated[Path | None, Option("--map", help="The column map of measured files.")]


@app.command(epilog="Example: surrogate thrust train outputs/*.outb --site site.yaml --out my.thrust")
def train(
    series: SeriesFiles,
    out: Annotated[Path, Option(metavar="MODEL", help="The file to write.")],
    site: Site = None,
    column_map: Map = None,
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Train a thrust model on the fore-aft moment, and show how much each input tells."""
    from surrogate.api.thrust import thrust_train

    print_result(thrust_train(series, out=out, site=site, column_map=column_map, seed=seed), as_json)


@app.command(epilog="Example: surrogate thrust validate my.thrust outputs/*.outb --site site.yaml --report thrust.html")
def validate(
    model: Model,
    series: SeriesFiles,
    site: Site = None,
    column_map: Map = None,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Score a thrust model against the thrust that follows from the fore-aft moment."""
    from surrogate.api.thrust import thrust_validate

    print_result(thrust_validate(model, series, site=site, column_map=column_map, report=report), as_json)


@app.command(epilog="Example: surrogate thrust predict my.thrust scada_1s.csv --map map.yaml --out thrust.parquet")
def predict(model: Model, series: SeriesFiles, out: TableOut, site: Site = None, column_map: Map = None) -> None:
    """Write the thrust of each second, in kN."""
    from surrogate.api.thrust import thrust_predict

    print_result(thrust_predict(model, series, out=out, site=site, column_map=column_map))


@app.command(epilog="Example: surrogate thrust table my.thrust runs/wide --out wide.parquet")
def table(
    model: Model,
    folder: Annotated[Path, Argument(metavar="DIR", help="A run folder that was run with --keep-series.")],
    out: TableOut,
) -> None:
    """Add the estimated thrust's 10-minute statistics to a run's table. For measured files, `ingest --thrust` does."""
    from surrogate.api.thrust import thrust_table

    print_result(thrust_table(model, folder, out=out))
