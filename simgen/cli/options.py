"""Arguments that several of `simgen`'s commands take."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from simgen.turbine.catalogue import SHIPPED_TURBINES

Folder = Annotated[Path, Argument(metavar="DIR", help="A run folder made by `simgen build`.")]
Jobs = Annotated[int | None, Option(min=1, help="How many cases run at a time [default: one per core].")]
OpenFast = Annotated[str | None, Option(help="The OpenFAST program, if not on PATH.")]
TurbSim = Annotated[str | None, Option(help="The TurbSim program, if not on PATH.")]
TurbineOption = Annotated[
    str | None,
    Option(
        help=f"{', '.join(SHIPPED_TURBINES)}, any (a family of turbines), a datasheet, a windIO file or a deck's .fst "
        "file."
    ),
]
