"""One interface for every engine: (turbine, site, case) -> time series."""

from pathlib import Path
from typing import Protocol

from monopile_loads.arrays import Series
from monopile_loads.structure.site import Site
from simgen.study.case import Case

ACCELEROMETER_HEIGHTS = {"acc": 1.0, "acc_middle": 0.475, "acc_bottom": 0.025}
"""Fractions of the tower: its top, and the middles of ElastoDyn's tenth and first of twenty elements."""


class Engine(Protocol):
    cases_per_task: int
    """How many cases a worker takes at a time."""

    def check(self) -> str:
        """Make sure that cases can run here, and return the engine's version."""

    def simulate(self, site: Site, case: Case, evidence: Path | None = None, scratch: Path | None = None) -> Series:
        """The window's channels at 10 Hz, in the table's units.

        Raises SimulationError unless they are whole and finite, leaving in `evidence` what explains why. Passing
        files go into `scratch`.
        """
