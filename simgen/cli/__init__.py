"""The `simgen` command. Each function imports what it needs, so that `--help` answers at once."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from simgen.cli.common import (
    SOME_WORK_FAILED,
    Json,
    Wide,
    expand,
    make_app,
    print_json,
    print_rows,
    refuse_overwriting,
    run_app,
)
from simgen.errors import InputError
from simgen.wording import listed

if TYPE_CHECKING:
    from simgen.running.status import Status

app = make_app(
    "Sample monopiles and sea states, simulate them, and reduce the series to a 10-minute table.",
    "simgen build --out runs/small --structures 100 --cases 1500",
)

Folder = Annotated[Path, Argument(metavar="DIR", help="A run folder made by `simgen build`.")]
Jobs = Annotated[int | None, Option(min=1, help="Cases at a time [default: one per core].")]
OpenFast = Annotated[str | None, Option(help="The OpenFAST program, if not on PATH.")]
TurbSim = Annotated[str | None, Option(help="The TurbSim program, if not on PATH.")]
TurbineOption = Annotated[str | None, Option(help="nrel5mw, iea15mw, or the .fst file of an OpenFAST 5 deck.")]


@app.command(epilog="Example: simgen init study.yaml --turbine iea15mw")
def init(study: Annotated[Path, Argument(help="The study file to write.")], turbine: TurbineOption = None) -> None:
    """Write a study file with every setting at its default."""
    from simgen.study_file import write_study_file

    write_study_file(study, turbine)
    print(f"Wrote {study}. Edit it, then: simgen build {study} --out DIR")


@app.command(epilog="Example: simgen build --out runs/small --turbine nrel5mw --structures 100 --cases 1500")
def build(
    out: Annotated[Path, Option(metavar="DIR", help="The run folder to write.")],
    study: Annotated[Path | None, Argument(help="A study file; flags override it.")] = None,
    turbine: TurbineOption = None,
    engine: Annotated[str | None, Option(help="builtin or openfast.")] = None,
    structures: Annotated[int | None, Option(help="How many simplified monopiles.")] = None,
    cases: Annotated[int | None, Option(help="How many 10-minute cases, over all structures.")] = None,
    seed: Annotated[int | None, Option(help="The same seed gives the same study.")] = None,
    site: Annotated[Path | None, Option(help="One detailed design instead of sampled structures.")] = None,
    conditions: Annotated[Path | None, Option(help="A table of given cases instead of sampled ones.")] = None,
    wide: Wide = False,
    overwrite: Annotated[bool, Option("--overwrite", help="Discard the results that DIR holds.")] = False,
) -> None:
    """Plan a study: tune its structures and sample its cases."""
    from simgen.running.build import build_folder

    flags = {
        "turbine": turbine,
        "engine": engine,
        "structures": structures,
        "cases": cases,
        "seed": seed,
        "wide": wide or None,
    }
    plan, replaced, kept = build_folder(study, out, site, conditions, overwrite, **flags)
    print(f"Planned {len(plan.cases):,} cases on {len(plan.sites):,} structures of {plan.turbine.name} in {out}.")
    if not site:
        print(f"{replaced:,} draws could not be tuned within physical bounds, and were replaced.")
    if kept:
        print(f"{kept:,} cases are done already, and were kept.")


@app.command(epilog="Example: simgen run runs/small --jobs 4")
def run(
    folder: Folder,
    jobs: Jobs = None,
    shard: Annotated[str, Option(metavar="I/N", help="Run only the I-th of N shares, counting from 1.")] = "1/1",
    keep_series: Annotated[bool, Option("--keep-series", help="Keep the time series in DIR/series.")] = False,
    openfast: OpenFast = None,
    turbsim: TurbSim = None,
    timeout: Annotated[float | None, Option(help="Seconds that an OpenFAST case may take.")] = None,
    time_step: Annotated[float | None, Option(help="Retry with this OpenFAST step, in s. It is recorded.")] = None,
) -> None:
    """Simulate the cases that are not done, failed ones included, and write DIR/table.parquet."""
    from simgen.running.local import run_folder

    found = re.fullmatch(r"\s*(\d+)\s*/\s*(\d+)\s*", shard)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise InputError(f"--shard {shard}: write I/N with I from 1 to N, such as 1/4.")
    settings = {"executable": openfast, "turbsim": turbsim, "timeout": timeout, "time_step": time_step}
    state = run_folder(folder, jobs, (int(found[1]), int(found[2])), keep_series, **settings)
    _print_status(folder, state)
    raise typer.Exit(SOME_WORK_FAILED if state["failed"] else 0)


@app.command(epilog="Example: simgen status runs/small --json")
def status(folder: Folder, as_json: Json = False) -> None:
    """Tell how far a run has come, and why cases failed."""
    from simgen.running.status import folder_status

    state = folder_status(folder)
    print_json(state) if as_json else _print_status(folder, state)


def _print_status(folder: Path, state: "Status") -> None:
    from simgen.wording import duration

    print(
        f"{state['done']:,} of {state['total']:,} cases done, {state['failed']:,} failed, {state['pending']:,} pending."
    )
    for failure in state["failures"]:
        print(f"  {len(failure['cases'])} failed ({listed(failure['cases'], 3)}): {failure['message']}")
    if state["failed"] and (folder / "failed").exists():
        print(f"Their decks and logs are in {folder / 'failed'}. Running again retries them.")
    if state["retried"]:
        print("Done with other settings:", listed(f"{case} ({note})" for case, note in state["retried"].items()))
    if state["pending"] and state["seconds_left"]:
        print(f"About {duration(state['seconds_left'])} left at the recent pace.")
    if state["table"]:
        print(f"Table: {state['table']}" + (", without the failed cases." if state["failed"] else ""))


@app.command(epilog="Example: simgen deck runs/small c000000 --out decks")
def deck(
    folder: Folder,
    out: Annotated[Path, Option(metavar="FOLDER", help="Gets a folder per case.")],
    cases: Annotated[list[str] | None, Argument(metavar="[CASE]...", help="All by default.")] = None,
) -> None:
    """Write cases as OpenFAST decks that can be moved."""
    from simgen.running.decks import write_decks

    written = write_decks(folder, cases or [], out)
    print(f"Wrote {len(written)} decks to {out}. In each, run `turbsim wind.inp`, then `openfast case.fst`.")


@app.command(epilog="Example: simgen modes site.yaml --json")
def modes(site: Annotated[Path, Argument(help="A site file.")], as_json: Json = False) -> None:
    """Give a detailed site's frequencies, damping and mode shape."""
    from simgen.structure.properties import modes as site_modes

    values = site_modes(site)
    if as_json:
        print_json(values)
        return
    print(f"{'turbine':<16}{values.pop('turbine'):>10}")
    for name, value in values.items():
        unit = {"zeta1": "", "alpha_lat": "", "tower_mass": "t"}.get(name, "Hz" if name.startswith("f") else "m")
        print(f"{name:<16}{value:>10.5g} {unit}".rstrip())


@app.command(epilog="Example: simgen post outputs/*.outb --site site.yaml --conditions cases.csv --out table.parquet")
def post(
    outputs: Annotated[list[Path], Argument(metavar="OUTPUT...", help="OpenFAST's .out or .outb files.")],
    site: Annotated[Path, Option(help="The site that was simulated.")],
    conditions: Annotated[Path, Option(help="A table with a row per output, whose `case` is the file's stem.")],
    out: Annotated[Path, Option(metavar="TABLE", help="Ends in .parquet or .csv.")],
    wohler_exponent: Annotated[float, Option(help="m of the plain DEM columns.")] = 3.5,
    reference_cycles: Annotated[float, Option(help="N_eq per 10 minutes.")] = 600.0,
    wide: Wide = False,
) -> None:
    """Reduce OpenFAST outputs made elsewhere to a 10-minute table."""
    from simgen.post import post as reduce_outputs
    from simgen.settings import parse
    from simgen.study import Fatigue
    from simgen.table import check_ending, write_table

    check_ending(out)
    refuse_overwriting(out, conditions)
    fatigue = parse(
        Fatigue, {"wohler_exponent": wohler_exponent, "reference_cycles": reference_cycles}, "The command line"
    )
    table = reduce_outputs(expand(outputs), site, conditions, fatigue, wide)
    write_table(table, out)
    print(f"Wrote {len(table)} rows to {out}.")


@app.command(epilog="Example: simgen climate hindcast.csv --height 90 --out study.yaml --plot fit.html")
def climate(
    file: Annotated[Path, Argument(help="A hindcast or a buoy's file.")],
    height: Annotated[float, Option(min=2, max=300, help="Of the anemometer or the hindcast's wind, in m.")],
    out: Annotated[Path, Option(metavar="STUDY.yaml", help="The study file to write, with the fitted climate.")],
    turbine: TurbineOption = None,
    wind: Annotated[str | None, Option(help="The column of wind speeds, in m/s [default: by its name].")] = None,
    hs: Annotated[str | None, Option(help="The column of Hs, in m.")] = None,
    tp: Annotated[str | None, Option(help="The column of peak periods, in s.")] = None,
    tz: Annotated[str | None, Option(help="Or that of zero-crossing periods.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE.html", help="[default: beside the study file]")] = None,
) -> None:
    """Fit a study's wind and waves to a site's own records."""
    from simgen.metocean.fit import fit_climate, read_records
    from simgen.metocean.fit_report import write_fit_report
    from simgen.study_file import write_study_file

    plot = plot or out.with_suffix(".html")
    refuse_overwriting(plot, file)
    records = read_records(file, {"wind": wind, "hs": hs, "tp": tp, "tz": tz})
    fitted = fit_climate(records, height, str(file))
    write_study_file(out, turbine, climate=fitted)
    write_fit_report(records, fitted, file.name, plot)
    print(
        f"Weibull at {height:g} m: scale {fitted.weibull_scale:g} m/s, shape {fitted.weibull_shape:g}. "
        "Each case's shear carries it to the hub."
    )
    print(
        "Median Hs = {:g} {:+g} U {:+g} U², and Tp = {:g} {:+g} √Hs.".format(
            *fitted.hs_coefficients, *fitted.tp_coefficients
        )
    )
    print(f"Wrote {out}, and the plots to {plot}.")


@app.command(epilog="Example: simgen verify runs/small --cases 8")
def verify(
    folder: Folder,
    names: Annotated[list[str] | None, Argument(metavar="[CASE]...", help="The cases to run.")] = None,
    cases: Annotated[int | None, Option(min=1, max=1000, help="Or the first so many [default: 4].")] = None,
    jobs: Jobs = None,
    openfast: OpenFast = None,
    turbsim: TurbSim = None,
    as_json: Json = False,
) -> None:
    """Run cases in both engines on the same wind and waves, and write DIR/verify/report.html."""
    from simgen.running.folder import VERIFY
    from simgen.verification.pairs import verify as run_pairs
    from simgen.verification.report import HEADINGS, channel_rows, write_report

    verification = run_pairs(folder, names or [], cases, jobs, executable=openfast, turbsim=turbsim)
    summary, report = verification.summary(), folder / VERIFY / "report.html"
    write_report(verification, summary, report)
    if as_json:
        print_json(summary)
    else:
        print_rows(HEADINGS, channel_rows(summary))
        for case, message in verification.failures.items():
            print(f"{case} failed: {message}")
        print(f"Series and spectra: {report}")
    raise typer.Exit(SOME_WORK_FAILED if verification.failures else 0)


def main() -> None:
    run_app(app)
