"""One interface for every engine: (turbine, structure, case) -> time series."""

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from simgen.arrays import Series
    from simgen.structure.site import Site
    from simgen.study import Study
    from simgen.turbine.model import Turbine

ACCELEROMETER_HEIGHTS = {"acc": 1.0, "acc_middle": 0.475, "acc_bottom": 0.025}
"""Fractions of the tower: its top, and the middles of ElastoDyn's tenth and first of twenty elements."""


class Case(NamedTuple):
    """Ten minutes of wind and sea. Units are those of `cases.csv`."""

    case: str
    structure: str
    state: str
    wind_speed: float
    turbulence_intensity: float
    shear_exponent: float
    hs: float
    tp: float
    wave_misalignment: float
    water_level: float
    wind_seed: int
    wave_seed: int

    @property
    def idling(self) -> bool:
        return self.state == "idling"


class Engine(Protocol):
    cases_per_task: int
    """How many cases a worker takes at a time."""

    def check(self) -> str:
        """Make sure that cases can run here, and return the engine's version."""

    def simulate(self, site: "Site", case: Case, evidence: Path | None = None, scratch: Path | None = None) -> "Series":
        """The window's channels at 10 Hz, in the table's units.

        Raises SimulationError unless they are whole and finite, leaving in `evidence` what explains why. Passing
        files go into `scratch`.
        """


def make_engine(study: "Study", turbine: "Turbine") -> Engine:
    if study.engine == "builtin":
        from simgen.engines.builtin.engine import BuiltinEngine

        return BuiltinEngine(study, turbine)
    from simgen.engines.openfast.engine import OpenFastEngine

    return OpenFastEngine(study, turbine)
