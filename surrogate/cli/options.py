"""Arguments that several of `surrogate`'s commands take."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

ModelName = Annotated[
    str,
    Argument(
        metavar="MODEL",
        help="An emulator's file, or a shipped one: any-field, nrel5mw-field or iea15mw-field for real SCADA, and "
        "any, nrel5mw or iea15mw for ideal sensors.",
    ),
]
Table = Annotated[Path, Argument(metavar="TABLE", help="A 10-minute table: Parquet, CSV or xlsx.")]
TableOut = Annotated[Path, Option(metavar="TABLE", help="The table to write, ending in .parquet or .csv.")]
Report = Annotated[Path | None, Option(metavar="FILE.html", help="Write an HTML report with plots to this file.")]
Seed = Annotated[int, Option(min=0, max=2**31 - 2, help="The same seed gives the same result.")]
Kind = StrEnum("Kind", ["network", "lightgbm"])
