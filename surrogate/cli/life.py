"""The commands that turn loads into remaining life."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option, Typer

from monopile_loads.errors import InputError
from monopile_loads.output.command_line import Json, ReferenceCycles, WohlerExponent, print_result
from surrogate.cli.options import ModelName, Report, Seed

app = Typer()
Level = StrEnum("Level", ["interface", "mudline"])
Method = StrEnum("Method", ["nobin", "bootbin", "bootwhole", "blocks"])
Wall = StrEnum("Wall", ["outer", "inner"])
Fill = StrEnum("Fill", ["nearest", "highest"])

Diameter = Annotated[float | None, Option(metavar="M", help="The section's outer diameter.")]
Thickness = Annotated[float | None, Option(metavar="M", help="The section's wall thickness.")]
LevelOption = Annotated[Level, Option(help="The level whose moments are used.")]
At = Annotated[
    str | None, Option(metavar="LEVEL", help="Use the moments at this level, in m above LAT, in place of --level.")
]
LogA = Annotated[
    float | None,
    Option(metavar="A", help="The intercept log10 a of an S-N curve with one slope, for stress ranges in MPa."),
]
CurveName = Annotated[
    str | None,
    Option(help="An S-N curve of DNV-RP-C203, such as D-air, C1-cathodic or F-corroding, in place of --log-a."),
]
Slope = Annotated[
    float | None, Option(help="Use only this slope m of the S-N curve [default: both slopes of a named curve].")
]
Scf = Annotated[float, Option(help="Stress concentration factor.")]
ThicknessEffect = Annotated[bool, Option("--thickness-effect", help="Apply the named curve's thickness exponent.")]
ThicknessExponent = Annotated[
    float | None, Option(help="Apply this thickness exponent k instead: the stress is multiplied by (wall / 25 mm)^k.")
]
DesignFactor = Annotated[float, Option(help="Design fatigue factor, which divides the life.")]
Age = Annotated[float, Option(metavar="YEARS", help="Time in service, up to the end of the rows.")]
WallOption = Annotated[Wall, Option(help="The side of the wall at which the stress is taken.")]
ProtectionYears = Annotated[float | None, Option(metavar="YEARS", help="The age at which free corrosion begins.")]
CorrosionRate = Annotated[
    float, Option(metavar="MM", help="The loss of wall thickness in a year, once the protection has ended.")
]
InitialDamage = Annotated[float, Option(help="Miner's sum before service, as from pile driving.")]
MethodOption = Annotated[
    Method | None,
    Option(
        case_sensitive=False,
        help="How the interval is resampled [default: blocks where there are time stamps, or else bootwhole].",
    ),
]
Iterations = Annotated[int, Option(min=100, max=1_000_000, help="The number of bootstrap resamples.")]
EmulatorError = Annotated[
    float | None,
    Option(min=0, max=50, metavar="PERCENT", help="The long-term DEM's standard error [default: the emulator's own]."),
]
Bins = Annotated[
    list[str] | None,
    Option(
        "--bin",
        metavar="COLUMN[=WIDTH]",
        help="Bin the rows by this column as well as by wind speed. `none` switches the bins off.",
    ),
]
Record = Annotated[
    Path | None,
    Option(
        "--probabilities", metavar="TABLE", help="A longer SCADA record, which gives the bins' long-term probabilities."
    ),
]
Weibull = Annotated[
    tuple[float, float] | None,
    Option(metavar="SCALE SHAPE", help="The scale in m/s and the shape of the long-term wind's Weibull distribution."),
]
FillOption = Annotated[
    Fill | None, Option(help="Give an empty bin the damage of the nearest or of the highest bin [default: no damage].")
]


def from_flags(kind: Any, context: Context) -> Any:
    """One of the frozen objects, from the command's parameters that have its fields' names."""
    return kind(**{name: context.params[name] for name in kind.model_fields if name in context.params})


def weld_from_flags(kind: Any, context: Context) -> Any:
    if (at := context.params["at"]) is not None:
        if context.params["level"] != Level.interface:
            raise InputError("Give --level or --at, not both.")
        context.params["level"] = at
    return from_flags(kind, context)


@app.command(epilog="Example: surrogate lifetime loads.parquet --diameter 6 --thickness 0.036 --curve D-air")
def lifetime(
    context: Context,
    table: Annotated[
        Path,
        Argument(
            metavar="TABLE", help="A 10-minute table of DEMs or damage, a table of counted cycles, or a run folder."
        ),
    ],
    column: Annotated[
        str | None,
        Option(help="Use this one DEM or damage column [default: both directions, combined at every heading]."),
    ] = None,
    diameter: Diameter = None,
    thickness: Thickness = None,
    level: LevelOption = Level.interface,
    at: At = None,
    log_a: LogA = None,
    curve: CurveName = None,
    slope: Slope = None,
    scf: Scf = 1.0,
    thickness_effect: ThicknessEffect = False,
    thickness_exponent: ThicknessExponent = None,
    design_factor: DesignFactor = 1.0,
    age: Age = 0.0,
    wall: WallOption = Wall.outer,
    protection_years: ProtectionYears = None,
    corrosion_rate: CorrosionRate = 0.0,
    initial_damage: InitialDamage = 0.0,
    structure: Annotated[str | None, Option(help="The turbine, where TABLE has several.")] = None,
    cycles: Annotated[Path | None, Option(help="Counted cycles of TABLE's windows, in place of its DEMs.")] = None,
    residues: Annotated[Path | None, Option(help="The residues that go with a table of cycles.")] = None,
    hours: Annotated[float | None, Option(min=1e-3, help="The period that all the cycles cover.")] = None,
    slow_cycles: Annotated[bool, Option("--slow-cycles", help="Add the damage of cycles that span windows.")] = False,
    bins: Bins = None,
    record: Record = None,
    weibull: Weibull = None,
    fill: FillOption = None,
    method: MethodOption = None,
    iterations: Iterations = 10_000,
    seed: Seed = 0,
    emulator_error: EmulatorError = None,
    wohler_exponent: WohlerExponent = None,
    reference_cycles: ReferenceCycles = None,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Give one turbine's damage per year and remaining life, with 95 % intervals."""
    import surrogate

    life = surrogate.lifetime(
        table,
        weld_from_flags(surrogate.Weld, context),
        structure=structure,
        loads=from_flags(surrogate.Loads, context),
        wind=from_flags(surrogate.LongTermWind, context),
        resampling=from_flags(surrogate.Resampling, context),
        report=report,
    )
    print_result(life, as_json)


@app.command(
    epilog="Example: surrogate farm nrel5mw-field scada.parquet --turbines turbines.csv --diameter 6 --thickness 0.036 "
    "--curve D-air --report farm.html"
)
def farm(
    context: Context,
    model: ModelName,
    scada: Annotated[list[Path], Argument(metavar="TABLE...", help="The farm's 10-minute rows.")],
    turbines: Annotated[Path, Option(help="A table with each turbine's position and structure.")],
    diameter: Diameter = None,
    thickness: Thickness = None,
    level: LevelOption = Level.interface,
    at: At = None,
    log_a: LogA = None,
    curve: CurveName = None,
    slope: Slope = None,
    scf: Scf = 1.0,
    thickness_effect: ThicknessEffect = False,
    thickness_exponent: ThicknessExponent = None,
    design_factor: DesignFactor = 1.0,
    age: Age = 0.0,
    wall: WallOption = Wall.outer,
    protection_years: ProtectionYears = None,
    corrosion_rate: CorrosionRate = 0.0,
    initial_damage: InitialDamage = 0.0,
    bins: Bins = None,
    record: Record = None,
    weibull: Weibull = None,
    fill: FillOption = None,
    method: MethodOption = None,
    iterations: Iterations = 2000,
    seed: Seed = 0,
    emulator_error: EmulatorError = None,
    out: Annotated[Path | None, Option(metavar="FILE.csv", help="Write the ranking, with all its figures.")] = None,
    report: Report = None,
    as_json: Json = False,
) -> None:
    """Rank a farm's turbines by remaining life, and flag those that stand out."""
    import surrogate

    lives = surrogate.farm(
        model,
        scada,
        turbines,
        weld_from_flags(surrogate.Weld, context),
        wind=from_flags(surrogate.LongTermWind, context),
        resampling=from_flags(surrogate.Resampling, context),
        out=out,
        report=report,
    )
    print_result(lives, as_json)
