"""The settings of a study, and their defaults for a turbine."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, model_validator

from monopile_loads.constants import OPENFAST_STEP, WINDOW_SECONDS
from monopile_loads.errors import InputError, argument_source
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.settings import Lowercase, Positive, Settings, Share, parse, plain_keys, read_yaml, within
from monopile_loads.shipped import shipped
from monopile_loads.structure.site import resolve_turbine
from monopile_loads.table.fatigue import Fatigue
from monopile_loads.table.loads import MAIN_PLACES, STATIONS, place_at, places_at
from simgen.study.climate import Climate, Emphasis, Operation
from simgen.study.family import Family, suited_ranges
from simgen.study.features import Equipment, Events, Seas, Wakes
from simgen.study.sensors import Sensors
from simgen.study.simplified import Ranges
from simgen.turbine.catalogue import DEFAULT_TURBINE, FAMILY, SCALING_TURBINES, SHIPPED_TURBINES
from simgen.turbine.loading import load_turbine
from simgen.turbine.model import Turbine, shipped_turbine

FORMAT_VERSION = 2
MOST_STRUCTURES = 100_000
MOST_CASES = 5_000_000
TIP_MARGIN = 1.03  # of the rotor radius: the tower carries the deflected rotor sideways
_DEFAULTS_FOLDERS = {"ranges": "templates", "simulation": "turbsim_inputs"}


class Simulation(Settings):
    """What both engines honour."""

    grid_points: Annotated[int, within(5, 61, "points along each side")]
    grid_size: Annotated[float, within(20, 600, "m")]
    lead_in: Annotated[int, within(20, 1200, "s")]
    diffraction: bool = False

    @model_validator(mode="after")
    def _has_a_hub_point(self) -> Self:
        if self.grid_points % 2 == 0:
            raise ValueError("grid_points must be odd, so that a point lies at the hub")
        return self

    @property
    def duration(self) -> int:
        return self.lead_in + WINDOW_SECONDS

    def fitted_grid_size(self, turbine: Turbine, hub_height: float) -> float:
        """The grid's side in m, shrunk where a low hub would put its bottom row under the sea."""
        size = min(self.grid_size, 2 * (hub_height - 1.0))
        if size < 2 * TIP_MARGIN * turbine.rotor_radius:
            raise InputError(
                f"A wind grid of {size:g} m at a hub height of {hub_height:g} m can't hold the deflected rotor of "
                f"{turbine.name}, whose radius is {turbine.rotor_radius:g} m. Raise grid_size or the hub_height."
            )
        return size


class OpenFastSettings(Settings):
    time_step: float = OPENFAST_STEP
    timeout: Positive = 3600.0
    """Seconds that one case may take."""
    executable: str = "openfast"
    turbsim: str = "turbsim"
    controller_library: str | None = None

    @model_validator(mode="after")
    def _divides_the_output_step(self) -> Self:
        if not 0.0005 <= self.time_step <= 0.05 or abs(0.1 / self.time_step - round(0.1 / self.time_step)) > 1e-6:
            raise ValueError("time_step must divide 0.1 s and lie between 0.0005 and 0.05 s, as 0.025 and 0.0125 do")
        return self


def _matching(pattern: str, remedy: str) -> AfterValidator:
    """These go into a job script, where nothing else must pass for a command."""

    def check(text: str) -> str:
        if not re.fullmatch(pattern, text, re.IGNORECASE):
            raise ValueError(f"{text[:40]!r} can't be read. Write {remedy}")
        return text

    return AfterValidator(check)


SlurmName = Annotated[str, _matching(r"\w[\w.,@:+-]*", "a name without spaces")]


class Slurm(Settings):
    partition: SlurmName | None = None
    account: SlurmName | None = None
    time: Annotated[
        str,
        _matching(r"(?=.*[1-9])(\d{1,6}|(\d{1,3}-)?\d{1,4}:[0-5]\d:[0-5]\d)", "minutes, or HH:MM:SS, or D-HH:MM:SS"),
    ] = "240"
    cores: Annotated[int, within(1, 1024, "per task")] = 1
    memory: Annotated[str, _matching(r"[1-9]\d*[KMGT]B?", "a whole number with its unit, such as 4G")] | None = None
    max_jobs: Annotated[int, within(1, 100_000, "tasks at a time")] = 100
    cases_per_task: Annotated[int, within(1, MOST_CASES, "cases")] | None = None
    setup: Annotated[tuple[str, ...], BeforeValidator(lambda lines: [lines] if isinstance(lines, str) else lines)] = ()
    scratch: str | None = None

    @property
    def minutes(self) -> int:
        if self.time.isdigit():
            return int(self.time)
        seconds, minutes, hours, *days = map(int, reversed(re.split("[-:]", self.time)))
        return 1440 * sum(days) + 60 * hours + minutes + bool(seconds)


def _as_levels(given: Any) -> tuple[str, ...]:
    return tuple(place.removeprefix("at_") for place in places_at(given))


class Study(Settings):
    format_version: int = FORMAT_VERSION
    turbine: str = DEFAULT_TURBINE
    engine: Annotated[Literal["builtin", "openfast"], Lowercase] = "builtin"
    structures: Annotated[int, within(1, MOST_STRUCTURES, "the limit on structures")] = 82
    cases: Annotated[int, within(1, MOST_CASES, "the limit on cases")] = 30_000
    seed: Annotated[int, within(0, 2**32 - 1, "a whole number")] = 1
    wide: bool = False
    plain: bool = False
    """The paper's design: whatever else is written, no events, equipment, wakes, further seas or diffraction."""
    detailed_share: Share = 0.0
    """Of the sampled structures. The others are simplified monopiles."""
    levels: Annotated[tuple[str, ...], BeforeValidator(_as_levels)] = ()
    """In m above LAT, as they were typed: the table also gets the loads there."""
    profile: bool = False
    """The table also gets the stations' loads and the beam's columns, from which an emulator learns every level."""
    ranges: Ranges
    family: Family = Family()
    climate: Climate = Climate()
    operation: Operation = Operation()
    events: Events = Events()
    equipment: Equipment = Equipment()
    wakes: Wakes = Wakes()
    seas: Seas = Seas()
    emphasis: Emphasis = Emphasis()
    simulation: Simulation
    fatigue: Fatigue = Fatigue()
    sensors: Sensors = Sensors()
    openfast: OpenFastSettings = OpenFastSettings()
    slurm: Slurm = Slurm()

    @property
    def is_family(self) -> bool:
        return self.turbine == FAMILY

    def for_turbine(self, turbine: Turbine) -> Self:
        """In a family, the wind grid grows and shrinks with each rotor."""
        if not self.is_family:
            return self
        size = self.simulation.grid_size * turbine.rotor_radius / shipped_turbine(DEFAULT_TURBINE).rotor_radius
        return self.model_copy(update={"simulation": self.simulation.model_copy(update={"grid_size": size})})

    @property
    def further_places(self) -> list[str]:
        stations = [place for place in STATIONS if self.profile and place not in MAIN_PLACES]
        return stations + [place_at(level) for level in self.levels]

    @property
    def places(self) -> list[str]:
        """Where the engines give moments."""
        return [*MAIN_PLACES, *self.further_places]

    def with_flags(self, section: Literal["openfast", "slurm"], **flags: Any) -> Self:
        """With the flags that are not None in place of that section's settings of those names."""
        settings, given = getattr(self, section), {key: value for key, value in flags.items() if value is not None}
        return self.model_copy(
            update={section: parse(type(settings), settings.model_dump() | given, argument_source())}
        )


def written_turbine(path: Path) -> str:
    return _turbine_in(plain_keys(read_yaml(path)[0]), path.parent)


def _turbine_in(settings: dict[str, Any], folder: Path) -> str:
    return resolve_turbine(str(settings.get("turbine", DEFAULT_TURBINE)), folder)


def load_study(path: Path | None, **flags: Any) -> tuple[Study, Turbine]:
    """The turbine's defaults, overridden by the study file and then by the flags that are not None."""
    written, lines = read_yaml(path) if path else ({}, None)
    written = plain_keys(written)
    check_version(path, written.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    folder = path.parent if path else Path()
    given = {key: value for key, value in flags.items() if value is not None}
    given["turbine"] = _turbine_in(given, Path()) if "turbine" in given else _turbine_in(written, folder)
    try:
        # A family takes its defaults from this one, and no case runs it.
        turbine = load_turbine(DEFAULT_TURBINE if given["turbine"] == FAMILY else given["turbine"])
    except InputError as error:
        raise (error if flags.get("turbine") or not path else InputError(f"{path}, turbine: {error}")) from None

    defaults = turbine_defaults(turbine)
    turbine = turbine.model_copy(update={"name": FAMILY}) if given["turbine"] == FAMILY else turbine
    parse(Study, defaults | given, argument_source())
    for section in defaults:
        if isinstance(written.get(section) or {}, dict):
            written[section] = defaults[section] | plain_keys(written.get(section) or {})
    study = parse(Study, written | given, path, lines)
    programs = {
        key: str((folder / value).resolve())
        for key, value in study.openfast.model_dump().items()
        if isinstance(value, str) and (key == "controller_library" or Path(value).name != value)
    }
    study = study.model_copy(update={"openfast": study.openfast.model_copy(update=programs)})
    return _made_plain(study) if study.plain else study, turbine


def new_study(**flags: Any) -> tuple[Study, Turbine]:
    """A study that no file describes. It states real operation and seas, which a file that is silent leaves out."""
    return load_study(shipped("templates", "new_study.yaml"), **flags)


def _made_plain(study: Study) -> Study:
    sections = {"events": Events(), "equipment": Equipment(), "wakes": Wakes(), "seas": Seas()}
    return study.model_copy(
        update=sections | {"simulation": study.simulation.model_copy(update={"diffraction": False})}
    )


def turbine_defaults(turbine: Turbine) -> dict[str, Any]:
    """Ranges and wind grid: those in a shipped turbine's own files, and for the rest scaled by the rotor's size."""
    defaults = _scaled_defaults(turbine.rotor_radius)
    if sheet := turbine.datasheet:
        defaults["ranges"] = suited_ranges(sheet, Ranges.model_construct(**defaults["ranges"])).model_dump(
            warnings=False
        )
        defaults["operation"] = {"cut_in": sheet.cut_in, "cut_out": sheet.cut_out}
    if turbine.name in SHIPPED_TURBINES and turbine == shipped_turbine(turbine.name):  # a deck may have any name
        for section, folder in _DEFAULTS_FOLDERS.items():
            if (path := shipped(folder, f"{turbine.name}.yaml")).exists():
                defaults[section] |= read_yaml(path)[0]
    return defaults


def _scaled_defaults(rotor_radius: float) -> dict[str, Any]:
    """Each setting as a power of the rotor's radius, through its values for the scaling turbines."""
    radii = np.log([shipped_turbine(name).rotor_radius for name in SCALING_TURBINES])
    along = float((np.log(rotor_radius) - radii[0]) / (radii[1] - radii[0]))

    def blend(small: Any, large: Any) -> Any:
        if isinstance(small, list):
            return [blend(*pair) for pair in zip(small, large, strict=True)]
        return float(f"{small * (large / small) ** along:.4g}") if small else small

    defaults = {}
    for section, folder in _DEFAULTS_FOLDERS.items():
        small, large = (read_yaml(shipped(folder, f"{name}.yaml"))[0] for name in SCALING_TURBINES)
        defaults[section] = {key: blend(small[key], large[key]) for key in small}
    simulation = defaults["simulation"]
    simulation["grid_points"] = 2 * round((simulation["grid_points"] - 1) / 2) + 1
    simulation["lead_in"] = 20 * round(simulation["lead_in"] / 20)
    return defaults
