"""The commands that read raw accelerometers."""

from pathlib import Path
from typing import Annotated

from typer import Option, Typer

from monopile_loads.output.command_line import Json, print_result
from surrogate.cli.options import Report, TableOut
from surrogate.cli.thrust import Map, SeriesFiles

app = Typer()


@app.command(epilog="Example: surrogate identify raw/*.csv --map map.yaml --report modes.html")
def identify(
    series: SeriesFiles,
    column_map: Map = None,
    site: Annotated[Path | None, Option(help="The site file to enter in the table of --out.")] = None,
    out: Annotated[
        Path | None,
        Option(
            metavar="FILE.csv",
            help="Write f1 and zeta1 to this table, which `simgen tune` and `surrogate assess` read.",
        ),
    ] = None,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Find a structure's frequencies and damping from its accelerations, and watch f1 over time."""
    import surrogate

    print_result(surrogate.identify(series, column_map=column_map, site=site, out=out, report=report), as_json)


@app.command(
    epilog="Example: surrogate reconstruct raw/*.csv --map map.yaml --site site.yaml --at -32 --out loads.parquet"
)
def reconstruct(
    series: SeriesFiles,
    site: Annotated[Path, Option(help="The structure's site file.")],
    out: TableOut,
    column_map: Map = None,
    thrust: Annotated[
        str,
        Option(
            metavar="MODEL",
            help="Where the slow loads come from: any (the shipped thrust model), a thrust model's file, or tilt (the "
            "accelerometer's own).",
        ),
    ] = "any",
    at: Annotated[
        list[str] | None,
        Option(metavar="LEVEL", help="Also give the moments at this level, in m above LAT. Repeat it for more levels."),
    ] = None,
    keep_series: Annotated[
        Path | None, Option(metavar="FILE.parquet", help="Write the moments at 10 Hz to this file.")
    ] = None,
    keep_cycles: Annotated[
        Path | None, Option(metavar="FILE.parquet", help="Write the moments' rainflow cycles to this file.")
    ] = None,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Give the moments at any level from accelerometers and 1 s SCADA, as a 10-minute table."""
    import surrogate
    from surrogate.api.arguments import checked_output

    checked_output(report, *series, site, column_map)
    found = surrogate.reconstruct(
        series,
        site,
        column_map=column_map,
        thrust=thrust,
        at=at,
        out=out,
        keep_series=keep_series,
        keep_cycles=keep_cycles,
    )
    if report:
        found.write_report(report)
    print_result(found, as_json)
