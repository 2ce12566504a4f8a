"""The command that reads measured files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option, Typer

from monopile_loads.errors import InputError
from monopile_loads.output.command_line import Json, Wide, print_result

app = Typer()


@app.command(epilog="Example: surrogate ingest scada.csv waves.csv --map map.yaml --out table.parquet")
def ingest(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="The measured files, as CSV, xlsx or Parquet.")],
    column_map: Annotated[Path | None, Option("--map", help="A column map. Without one, a draft is printed.")] = None,
    out: Annotated[Path | None, Option(metavar="TABLE", help="The table to write, ending in .parquet or .csv.")] = None,
    keep_cycles: Annotated[
        Path | None,
        Option(metavar="FILE.parquet", help="Write the rainflow cycles and residues of raw series to this file."),
    ] = None,
    wide: Wide = False,
    thrust: Annotated[
        Path | None,
        Option(metavar="MODEL", help="With this thrust model, also add the statistics of the estimated thrust."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Read measured files into a 10-minute table, and flag what is doubtful."""
    from surrogate.api import campaign

    if column_map and out is None:
        raise InputError("Give the table to write with --out.")
    result = campaign.ingest(files, column_map, out=out, keep_cycles=keep_cycles, wide=wide, thrust=thrust)
    print_result(result, as_json and column_map is not None)
