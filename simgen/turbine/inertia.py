"""The mass of rotor and nacelle, as the tower top feels it."""

import numpy as np
from scipy.linalg import eigh

from monopile_loads.arrays import Array
from monopile_loads.structure.rotor_nacelle import RotorNacelle, TopMass
from simgen.turbine.blade_modes import blade_coupling, blade_masses, blade_matrices, turned_couplings
from simgen.turbine.model import Turbine


def rotor_nacelle(turbine: Turbine) -> RotorNacelle:
    power = turbine.controller.settings.get("VS_RtPwr", 0) / 1000 or None
    return RotorNacelle(
        turbine.name, turbine.rotor_radius, turbine.hub_offset, top_mass(turbine), turbine.rotor_speeds, power
    )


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
    frequencies, participation = _flexing(turbine)
    return TopMass(
        mass=float(mass.sum()),
        downwind_moment=float(mass @ x),
        upward_moment=float(mass @ z),
        pitch_inertia=float(mass @ (x**2 + z**2) + ring_inertia),
        roll_inertia=float(mass @ z**2 + ring_inertia * np.sin(tilt) ** 2),
        blade_frequencies=frequencies,
        blade_participation=participation,
    )


def _flexing(turbine: Turbine) -> tuple[Array, Array]:
    blade = blade_matrices(turbine)
    free = np.ix_(blade.free, blade.free)
    squares, vectors = eigh(blade.stiffness[free], blade.mass[free])
    shift_and_nod = hub_motion(turbine)[:, [0, 4]]
    forces = [
        shift_and_nod.T @ each[:, blade.free] @ vectors
        for each in turned_couplings(blade_coupling(turbine, np.array(np.pi / 2)))
    ]
    return np.sqrt(squares) / (2 * np.pi), np.einsum("bim,bjm->mij", forces, forces)


def hub_motion(turbine: Turbine) -> Array:
    """6 × 6: the hub's translation and rotation in the shaft's axes, from the tower top's in the ground's."""
    tilt, apex = np.radians(turbine.mechanics["ShftTilt"]), np.array([turbine.apex[0], 0, turbine.apex[1]])
    to_shaft = np.array([[np.cos(tilt), 0, np.sin(tilt)], [0, 1, 0], [-np.sin(tilt), 0, np.cos(tilt)]])
    return np.block([[to_shaft, to_shaft @ np.cross(apex, np.eye(3))], [np.zeros((3, 3)), to_shaft]])


def point_mass_matrix(mass: float, position: Array) -> Array:
    """6 × 6, for the translation and rotation of the point that `position` is measured from."""
    motion = np.hstack([np.eye(3), np.cross(position, np.eye(3))])
    return mass * motion.T @ motion


def rigid_rotor_mass(turbine: Turbine) -> Array:
    """6 × 6 about the rotor's centre, in the shaft's axes."""
    mechanics, masses = turbine.mechanics, blade_masses(turbine)
    cone = np.radians(mechanics["PreCone(1)"])
    matrix = point_mass_matrix(mechanics["HubMass"], np.array([mechanics["HubCM"], 0, 0]))
    matrix[3, 3] += mechanics["HubIner"]
    for azimuth in 2 * np.pi * np.arange(3) / 3:
        direction = np.array([np.sin(cone), -np.cos(cone) * np.sin(azimuth), np.cos(cone) * np.cos(azimuth)])
        for span, mass in zip(masses.span, masses.mass, strict=True):
            matrix += point_mass_matrix(mass, (mechanics["HubRad"] + span) * direction)
    return matrix
