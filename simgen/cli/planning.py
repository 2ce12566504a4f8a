"""The commands that describe a study or a site, and plan it."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

import simgen
from monopile_loads.output.command_line import Json, Wide, print_result
from simgen.cli.options import TurbineOption

app = Typer()


@app.command(epilog="Example: simgen init study.yaml --turbine iea15mw")
def init(
    file: Annotated[Path, Argument(metavar="STUDY.yaml", help="The file to write.")],
    turbine: TurbineOption = None,
    site: Annotated[bool, Option("--site", help="Write a commented site file instead.")] = False,
    datasheet: Annotated[bool, Option("--datasheet", help="Write a commented datasheet of a turbine instead.")] = False,
) -> None:
    """Write a study file with every setting at its default, or a site file or a datasheet to edit."""
    print_result(simgen.init(file, turbine=turbine, site=site, datasheet=datasheet))


@app.command(epilog="Example: simgen climate hindcast.csv --height 90 --out study.yaml --plot fit.html")
def climate(
    file: Annotated[Path, Argument(help="A hindcast or a buoy's file.")],
    height: Annotated[
        float, Option(min=2, max=300, help="The height of the anemometer or of the hindcast's wind, in m.")
    ],
    out: Annotated[Path, Option(metavar="STUDY.yaml", help="The study file to write, with the fitted climate.")],
    turbine: TurbineOption = None,
    wind: Annotated[str | None, Option(help="The column of wind speeds, in m/s [default: by its name].")] = None,
    hs: Annotated[str | None, Option(help="The column of Hs, in m.")] = None,
    tp: Annotated[str | None, Option(help="The column of peak periods, in s.")] = None,
    tz: Annotated[str | None, Option(help="The column of zero-crossing periods in s, in place of --tp.")] = None,
    plot: Annotated[
        Path | None, Option(metavar="FILE.html", help="The page of plots to write [default: beside the study file].")
    ] = None,
) -> None:
    """Fit a study's wind and waves to a site's own records."""
    print_result(
        simgen.climate(file, height=height, out=out, turbine=turbine, plot=plot, wind=wind, hs=hs, tp=tp, tz=tz)
    )


SiteOrFarm = Annotated[Path, Argument(help="A site file, or a table of turbines with structure, site and f1.")]


@app.command(epilog="Example: simgen modes site.yaml --report modes.html")
def modes(
    site: SiteOrFarm,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Draw the structure, its modes, and f1 against 1P and 3P.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Give the frequencies, damping and mode shape of a site, or of a farm's sites."""
    print_result(simgen.modes(site, report=report), as_json)


@app.command(epilog="Example: simgen tune site.yaml --f1 0.275 --out tuned.yaml")
def tune(
    site: SiteOrFarm,
    out: Annotated[Path, Option(metavar="SITE.yaml|DIR", help="The site file to write, or a folder for a farm's.")],
    f1: Annotated[float | None, Option(metavar="HZ", help="The parked turbine's measured first frequency.")] = None,
    zeta1: Annotated[float | None, Option(help="That mode's measured damping, as a fraction of critical.")] = None,
    as_json: Json = False,
) -> None:
    """Tune the soil and the damping of a site, or of a farm's sites, to measurements."""
    print_result(result := simgen.tune(site, f1=f1, zeta1=zeta1, out=out), as_json)
    if getattr(result, "failures", None):
        raise Exit(1)


@app.command(epilog="Example: simgen build --out runs/small --turbine nrel5mw --structures 100 --cases 1500")
def build(
    out: Annotated[Path, Option(metavar="DIR", help="The run folder to write.")],
    study: Annotated[Path | None, Argument(help="A study file; flags override it.")] = None,
    turbine: TurbineOption = None,
    engine: Annotated[str | None, Option(help="The engine that simulates the cases: builtin or openfast.")] = None,
    structures: Annotated[int | None, Option(help="How many monopiles.")] = None,
    cases: Annotated[int | None, Option(help="How many 10-minute cases, over all structures.")] = None,
    seed: Annotated[int | None, Option(help="The same seed gives the same study.")] = None,
    site: Annotated[Path | None, Option(help="Simulate this site file instead of sampled structures.")] = None,
    conditions: Annotated[Path | None, Option(help="A table of given cases instead of sampled ones.")] = None,
    wide: Wide = False,
    plain: Annotated[
        bool,
        Option(
            "--plain",
            help="Simulate only production and idling, in free wind and long-crested waves without diffraction.",
        ),
    ] = False,
    detailed_share: Annotated[
        float | None, Option(help="The fraction of the structures that get cans, a transition piece and layered soil.")
    ] = None,
    levels: Annotated[
        list[str] | None,
        Option(
            "--at",
            metavar="LEVEL",
            help="Also give the loads at this level, in m above LAT. Repeat it for more levels.",
        ),
    ] = None,
    profile: Annotated[
        bool, Option("--profile", help="Add what an emulator needs to give the loads at any level.")
    ] = False,
    overwrite: Annotated[bool, Option("--overwrite", help="Discard the results that DIR holds.")] = False,
) -> None:
    """Plan a study: sample its structures and cases, and estimate their cost."""
    from simgen.api.studies import StudySettings

    settings = StudySettings(
        turbine=turbine,
        engine=engine,
        structures=structures,
        cases=cases,
        seed=seed,
        wide=wide or None,
        plain=plain or None,
        detailed_share=detailed_share,
        levels=levels or None,
        profile=profile or None,
    )
    print_result(simgen.build(study, out=out, site=site, conditions=conditions, overwrite=overwrite, **settings))
