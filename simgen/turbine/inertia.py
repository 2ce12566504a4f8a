"""The mass of rotor and nacelle, as the tower top feels it."""

from typing import NamedTuple

import numpy as np

from simgen.arrays import Array
from simgen.turbine.model import Turbine


class BladeMasses(NamedTuple):
    span: Array  # m from the root, at the middle of equal elements
    mass: Array  # kg
    width: float  # m


class TopMass(NamedTuple):
    """A rigid body on the tower top, with moments taken about the top."""

    mass: float  # kg
    downwind_moment: float  # kg·m
    upward_moment: float  # kg·m
    pitch_inertia: float  # kg·m², nodding fore-aft
    roll_inertia: float  # kg·m², side-side, with the rotor free to turn


def blade_masses(turbine: Turbine) -> BladeMasses:
    blade, mechanics = turbine.blade_structure, turbine.mechanics
    count = mechanics["BldNodes"]
    length = mechanics["TipRad"] - mechanics["HubRad"]
    fraction = (np.arange(count) + 0.5) / count
    mass = np.interp(fraction, blade["BlFract"], blade["BMassDen"]) * blade["AdjBlMs"] * length / count
    mass[-1] += mechanics["TipMass(1)"]
    return BladeMasses(fraction * length, mass, length / count)


def top_mass(turbine: Turbine) -> TopMass:
    mechanics, blade = turbine.mechanics, blade_masses(turbine)
    tilt, cone = np.radians([mechanics["ShftTilt"], mechanics["PreCone(1)"]])
    distance = mechanics["HubRad"] + blade.span
    along_shaft = np.append(distance * np.sin(cone), mechanics["HubCM"])
    # Three blades act as rings: each has half its polar inertia about any diameter.
    ring_inertia = 1.5 * np.sum(blade.mass * (distance * np.cos(cone)) ** 2)
    mass = np.append(3 * blade.mass, [mechanics["HubMass"], mechanics["NacMass"], mechanics["YawBrMass"]])
    x = np.append(turbine.apex[0] + along_shaft * np.cos(tilt), [mechanics["NacCMxn"], 0.0])
    z = np.append(turbine.apex[1] + along_shaft * np.sin(tilt), [mechanics["NacCMzn"], 0.0])
    return TopMass(
        mass=float(mass.sum()),
        downwind_moment=float(mass @ x),
        upward_moment=float(mass @ z),
        pitch_inertia=float(mass @ (x**2 + z**2) + ring_inertia),
        roll_inertia=float(mass @ z**2 + ring_inertia * np.sin(tilt) ** 2),
    )
