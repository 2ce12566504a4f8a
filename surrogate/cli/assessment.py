"""The two commands that an owner needs."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from monopile_loads.output.command_line import Json, print_result

app = Typer()


@app.command(epilog="Example: surrogate init north-bank")
def init(folder: Annotated[Path, Argument(metavar="FOLDER", help="A new or empty folder.")]) -> None:
    """Write an example assessment of a small farm, with all its inputs, to run and then to edit."""
    import surrogate

    path = surrogate.init(folder)
    print(f"Wrote {path} and its inputs. Next, run: surrogate assess {path} --out {folder / 'report'}")


@app.command(epilog="Example: surrogate assess north-bank/assessment.yaml --out north-bank/report")
def assess(
    assessment: Annotated[
        Path, Argument(metavar="ASSESSMENT.yaml", help="The assessment file, which names all inputs.")
    ],
    out: Annotated[
        Path, Option(metavar="FOLDER", help="The folder for report.html, report.pdf, welds.csv and result.json.")
    ],
    as_json: Json = False,
) -> None:
    """Give the remaining life of every weld on every turbine, from SCADA exports and the structures' drawings."""
    import surrogate

    print_result(surrogate.assess(assessment, out=out), as_json)
