"""A turbine as its support structure feels it."""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.table.columns import TURBINE


class TopMass(NamedTuple):
    """A rigid body on the tower top, with moments taken about the top."""

    mass: float  # kg
    downwind_moment: float  # kg·m
    upward_moment: float  # kg·m
    pitch_inertia: float  # kg·m², nodding fore-aft
    roll_inertia: float  # kg·m², side-side, with the rotor free to turn
    blade_frequencies: Array = np.zeros(0)  # Hz
    blade_participation: Array = np.zeros((0, 2, 2))
    """By mode of the feathered blades: the part of the mass, for the top's shift and nod, that moves with that mode."""

    def matrix(self, direction: str) -> Array:
        """For the top's shift and turn, fore-aft ("fa") or side-side."""
        inertia = self.pitch_inertia if direction == "fa" else self.roll_inertia
        return np.array([[self.mass, self.upward_moment], [self.upward_moment, inertia]])


class RotorNacelle(NamedTuple):
    """All that the beam model needs of a turbine."""

    name: str
    rotor_radius: float  # m
    hub_offset: float  # m from the tower top up to the hub
    top: TopMass
    rotor_speeds: tuple[float, float] | None = None
    """The lowest and the rated one in rpm, where they are known."""
    rated_power: float | None = None  # kW

    def columns(self) -> dict[str, float]:
        """The table's columns of the turbine, as far as they are known."""
        rated_speed = self.rotor_speeds[1] if self.rotor_speeds else None
        values = (self.rated_power, 2 * self.rotor_radius, rated_speed, self.top.mass / 1000)
        return {name: round(value, 6) for name, value in zip(TURBINE, values, strict=True) if value}
