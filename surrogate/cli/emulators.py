"""The commands that make and use emulators."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option, Typer

from monopile_loads.output.command_line import Json, ReferenceCycles, WohlerExponent, print_result
from surrogate.cli.options import Kind, ModelName, Report, Seed, Table, TableOut

app = Typer()
ModelOut = Annotated[Path, Option(metavar="MODEL", help="The emulator file to write.")]
SiteOption = Annotated[Path | None, Option(help="A site file, which fills in the structure's columns.")]
Structures = Annotated[
    list[str] | None, Option("--structure", help="Use only the rows of this turbine; repeat for more.")
]
Loss = StrEnum("Loss", ["msle", "minkowski"])
Search = StrEnum("Search", ["bayesian", "random", "hyperband"])


@app.command(epilog="Example: surrogate train runs/small/table.parquet --out my.emulator")
def train(
    tables: Annotated[list[Path], Argument(metavar="TABLE...", help="10-minute tables with DEM columns.")],
    out: ModelOut,
    kind: Annotated[
        Kind | None,
        Option(
            "--model", help="The kind of model [default: the network; on a short campaign, whichever scores better]."
        ),
    ] = None,
    targets: Annotated[list[str] | None, Option("--target", help="A DEM column to learn [default: all].")] = None,
    inputs: Annotated[list[str] | None, Option("--input", help="A column or group to use [default: all].")] = None,
    inputs_from: Annotated[
        Path | None, Option(metavar="FILE", help="A file that lists the inputs, one to a line, in place of --input.")
    ] = None,
    without: Annotated[list[str] | None, Option(help="A column or group, such as waves, to leave out.")] = None,
    optional: Annotated[
        list[str] | None,
        Option(help="Also learn to predict without this input: waves, wave_misalignment or tower_mass."),
    ] = None,
    loss: Annotated[
        Loss,
        Option(help="The loss on the logarithm of the load. The Minkowski loss has the Wöhler exponent as its power."),
    ] = Loss.msle,
    select: Annotated[bool, Option("--select", help="Eliminate features recursively first.")] = False,
    search: Annotated[Search | None, Option(help="Search for the model's size and learning rate first.")] = None,
    trials: Annotated[int, Option(min=1, max=1000, help="The number of trials in a Bayesian or random search.")] = 20,
    seed: Seed = 0,
    structures: Structures = None,
    wohler_exponent: WohlerExponent = None,
    reference_cycles: ReferenceCycles = None,
    as_json: Json = False,
) -> None:
    """Train an emulator, and score it on held-out structures or days."""
    from surrogate.api import training
    from surrogate.training.settings import Recipe

    choices: dict[str, Any] = {"kind": kind, "loss": loss, "search": search, "select": select, "trials": trials}
    names: dict[str, Any] = {"targets": targets, "inputs": inputs, "without": without, "optional": optional}
    recipe = Recipe(**choices, **names, seed=seed)
    print_result(
        training.train(
            tables,
            recipe=recipe,
            out=out,
            inputs_from=inputs_from,
            structures=structures,
            wohler_exponent=wohler_exponent,
            reference_cycles=reference_cycles,
        ),
        as_json,
    )


@app.command(epilog="Example: surrogate validate nrel5mw table.parquet --report report.html")
def validate(
    model: ModelName,
    table: Table,
    site: SiteOption = None,
    turbines: Annotated[
        Path | None, Option(metavar="TABLE", help="The farm's turbines, whose positions tell free flow from wakes.")
    ] = None,
    report: Report = None,
    structures: Structures = None,
    wohler_exponent: WohlerExponent = None,
    reference_cycles: ReferenceCycles = None,
    as_json: Json = False,
) -> None:
    """Score an emulator against measured or simulated loads."""
    from surrogate.api import prediction

    print_result(
        prediction.validate(
            model,
            table,
            site=site,
            turbines=turbines,
            report=report,
            structures=structures,
            wohler_exponent=wohler_exponent,
            reference_cycles=reference_cycles,
        ),
        as_json,
    )


@app.command(epilog="Example: surrogate predict iea15mw-field scada.parquet --site site.yaml --out loads.parquet")
def predict(
    model: ModelName,
    table: Table,
    out: TableOut,
    site: SiteOption = None,
    at: Annotated[
        list[str] | None,
        Option(
            metavar="LEVEL", help="Also give the site's loads at this level, in m above LAT. Repeat it for more levels."
        ),
    ] = None,
    structures: Structures = None,
    wohler_exponent: WohlerExponent = None,
    reference_cycles: ReferenceCycles = None,
    as_json: Json = False,
) -> None:
    """Add damage-equivalent moments (DEMs), with their 90 % intervals, to a table of SCADA."""
    from surrogate.api import prediction

    print_result(
        prediction.predict(
            model,
            table,
            out=out,
            site=site,
            at=at,
            structures=structures,
            wohler_exponent=wohler_exponent,
            reference_cycles=reference_cycles,
        ),
        as_json,
    )


@app.command(epilog="Example: surrogate calibrate nrel5mw openfast.parquet --out calibrated.emulator")
def calibrate(
    model: ModelName,
    table: Table,
    out: ModelOut,
    site: SiteOption = None,
    structures: Structures = None,
    wohler_exponent: WohlerExponent = None,
    reference_cycles: ReferenceCycles = None,
    as_json: Json = False,
) -> None:
    """Correct an emulator with measured or OpenFAST loads, and score it before and after."""
    from surrogate.api import training

    print_result(
        training.calibrate(
            model,
            table,
            out=out,
            site=site,
            structures=structures,
            wohler_exponent=wohler_exponent,
            reference_cycles=reference_cycles,
        ),
        as_json,
    )


@app.command(epilog="Example: surrogate export nrel5mw --out nrel5mw.onnx")
def export(
    model: ModelName,
    out: Annotated[Path, Option(metavar="FILE.onnx", help="The file to write.")],
    without: Annotated[list[str] | None, Option(help="An optional group of inputs to leave out.")] = None,
) -> None:
    """Write an emulator as ONNX, with its preprocessing inside."""
    from surrogate.api import training

    print_result(training.export(model, out=out, without=without))
