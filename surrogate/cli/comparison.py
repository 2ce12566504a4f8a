"""The commands that compare sets of inputs."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option, Typer

from monopile_loads.output.command_line import Json, print_result
from surrogate.cli.options import Kind, Report, Seed, Table

app = Typer()


@app.command(epilog="Example: surrogate features wide.parquet --out chosen --report features.html")
def features(
    table: Table,
    target: Annotated[str, Option(help="The DEM column to explain.")] = "dem_fa",
    methods: Annotated[
        list[str] | None,
        Option(
            "--method",
            help="pearson, spearman, kendall, dominance, k-best, forest, rfe-forest, rfe-tree or boruta "
            "[default: all].",
        ),
    ] = None,
    without: Annotated[list[str] | None, Option(help="A column or group to leave out of the candidates.")] = None,
    best: Annotated[int, Option(min=1, help="How many inputs the method k-best keeps.")] = 20,
    seed: Seed = 0,
    out: Annotated[
        Path | None,
        Option(
            metavar="FOLDER", help="The folder for each method's list of inputs, which `train --inputs-from` reads."
        ),
    ] = None,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Compare methods of selecting inputs, by what each keeps and the held-out error that follows."""
    from surrogate.api import comparison

    print_result(
        comparison.features(
            table, target=target, methods=methods, without=without, best=best, seed=seed, out=out, report=report
        ),
        as_json,
    )


@app.command(
    epilog="Example: surrogate sensors wide.parquet --scenario A --scenario buoy=scada+waves --report sensors.html"
)
def sensors(
    table: Table,
    scenarios: Annotated[
        list[str] | None,
        Option(
            "--scenario",
            help="A set of sensors to score: A to H, top, middle, bottom, or your own as NAME=GROUP+COLUMN.",
        ),
    ] = None,
    targets: Annotated[list[str] | None, Option("--target", help="A DEM column [default: dem_fa and dem_ss].")] = None,
    kind: Annotated[Kind | None, Option("--model", help="The kind of model, as in `surrogate train`.")] = None,
    seed: Seed = 0,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Tell what each sensor gains, by training an emulator for each set of them."""
    from surrogate.api import comparison

    chosen: Any = kind
    print_result(
        comparison.sensors(table, scenarios=scenarios, targets=targets, kind=chosen, seed=seed, report=report), as_json
    )
