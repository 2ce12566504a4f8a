"""The commands that exchange cases and outputs with OpenFAST."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option, Typer

import simgen
from monopile_loads.output.command_line import SOME_WORK_FAILED, Json, Wide, print_result
from simgen.cli.options import Folder, Jobs, OpenFast, TurbSim

app = Typer()


@app.command(epilog="Example: simgen deck runs/small c000000 --out decks")
def deck(
    folder: Folder,
    out: Annotated[Path, Option(metavar="FOLDER", help="The folder to write, with a subfolder for each case.")],
    cases: Annotated[list[str] | None, Argument(metavar="[CASE]...", help="The cases to write [default: all].")] = None,
) -> None:
    """Write cases as OpenFAST decks that can be moved."""
    print_result(simgen.deck(folder, cases or (), out=out))


@app.command(epilog="Example: simgen post outputs/*.outb --site site.yaml --conditions cases.csv --out table.parquet")
def post(
    outputs: Annotated[list[Path], Argument(metavar="OUTPUT...", help="OpenFAST's .out or .outb files.")],
    out: Annotated[Path, Option(metavar="TABLE", help="The table to write, ending in .parquet or .csv.")],
    site: Annotated[Path | None, Option(help="The site that was simulated, for the structure's columns.")] = None,
    conditions: Annotated[
        Path | None, Option(help="A table with a row per output, whose `case` is the file's stem.")
    ] = None,
    wohler_exponent: Annotated[
        float, Option(help="The Wöhler exponent m of the DEM columns whose names state none.")
    ] = 3.5,
    reference_cycles: Annotated[
        float, Option(help="The DEMs' reference number of cycles, N_eq, in 10 minutes.")
    ] = 600.0,
    wide: Wide = False,
    split: Annotated[bool, Option("--split", help="Give a row for every 600 s, and not only for the last.")] = False,
) -> None:
    """Reduce OpenFAST outputs made elsewhere to a 10-minute table."""
    reduced = simgen.post(
        outputs,
        site=site,
        conditions=conditions,
        out=out,
        wohler_exponent=wohler_exponent,
        reference_cycles=reference_cycles,
        wide=wide,
        split=split,
    )
    print_result(reduced)


@app.command(epilog="Example: simgen verify runs/small --cases 8")
def verify(
    folder: Folder,
    names: Annotated[list[str] | None, Argument(metavar="[CASE]...", help="The cases to run.")] = None,
    cases: Annotated[
        int | None,
        Option(min=1, max=1000, help="Run this many cases from the start, instead of named ones [default: 4]."),
    ] = None,
    jobs: Jobs = None,
    openfast: OpenFast = None,
    turbsim: TurbSim = None,
    as_json: Json = False,
) -> None:
    """Run cases in both engines on the same wind and waves, and write DIR/verify/report.html."""
    programs = simgen.OpenFast(executable=openfast, turbsim=turbsim)
    comparison = simgen.verify(folder, names or (), cases=cases, jobs=jobs, openfast=programs)
    print_result(comparison, as_json)
    raise typer.Exit(SOME_WORK_FAILED if comparison.failures else 0)
