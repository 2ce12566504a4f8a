"""The equations of motion, made ready for Newmark's method.

The blades' own equations are eliminated first. With three equal blades, what that leaves for the other coordinates
doesn't depend on the azimuth, so its inverse is a table over the pitch.
"""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.lanes.records import Record, new_record
from simgen.engines.builtin.elements import BLADE_MODES
from simgen.engines.builtin.support import AZIMUTH, COORDINATES, LANES, MODES, SHAFT, Support
from simgen.turbine.blade_modes import BladeMatrices, blade_coupling, blade_matrices, turned_couplings
from simgen.turbine.inertia import rigid_rotor_mass
from simgen.turbine.model import Turbine

STEP_RATE = 20  # Hz
STEP = 1 / STEP_RATE
STABILITY_MARGIN = 1.3  # on the square of a frequency, which rotation and the tower's yielding raise
LEAST_PITCH, PITCH_STEP = -6.0, 2.0  # deg, of the table of inverses
_PITCHES = np.radians(np.arange(LEAST_PITCH, 91, PITCH_STEP))

# Matrices are kept by their columns, with the rows in lanes.
SYSTEM = np.dtype(
    [
        *((name, "f4", (COORDINATES, LANES)) for name in ("stiffness", "damping")),
        *((name, "f4", (LANES,)) for name in ("weight", "beta_step_squared", "braking", "revolution")),
        ("from_hub_load", "f4", (6, LANES)),
        ("inverse", "f4", (len(_PITCHES), COORDINATES, LANES)),
        ("hub_motion", "f4", (COORDINATES, 8)),
        ("top_motion", "f4", (2 * MODES, 8)),  # displacement in m and tilt in deg, each fore-aft and side-side
        ("accelerometers", "f4", (2 * MODES, 8)),
        *((name, "f4", (BLADE_MODES, 8)) for name in ("coupling_flat", "coupling_feathered")),
        *((name, "f4", (BLADE_MODES, BLADE_MODES)) for name in ("blade_stiffness", "blade_damping", "blade_inverse")),
        ("blade_beta_step_squared", "f4", (BLADE_MODES,)),
        *((name, "f8") for name in ("gear", "generator_efficiency")),
    ]
)


class RotorDynamics(NamedTuple):
    rigid_mass: Array
    blade: BladeMatrices
    beta: Array
    inverse: Array
    coupling: Array
    """At 0° and at 90° of pitch."""
    relief: Array
    """By pitch: the part of the rigid mass that the blades' flexing spares the hub within a step."""


def newmark_beta(stiffness: Array, mass: Array) -> Array:
    """1/12 (Fox and Goodwin) keeps periods exact to fourth order; stiff coordinates get the ever stable 1/4."""
    return np.where(np.abs(np.diag(stiffness) / np.diag(mass)) * STEP**2 < 1.0, 1 / 12, 1 / 4)


def _inverse(matrices: Array, free: Array) -> Array:
    """Of the free coordinates' part; the others never accelerate."""
    if free.all():
        return np.linalg.inv(matrices)
    inverse, (rows, columns) = np.zeros_like(matrices), np.ix_(free, free)
    inverse[..., rows, columns] = np.linalg.inv(matrices[..., rows, columns])
    return inverse


def _blade_beta(turbine: Turbine, blade: BladeMatrices, shaft_couplings: Array) -> Array:
    """Against a light hub, the blades swing together far faster than one does alone, which may need 1/4 too."""
    beta, mechanics = newmark_beta(blade.stiffness, blade.mass), turbine.mechanics
    inertia = (
        rigid_rotor_mass(turbine)[3, 3] + (not mechanics["DrTrDOF"]) * mechanics["GenIner"] * mechanics["GBRatio"] ** 2
    )
    together = blade.mass - 3 * shaft_couplings[:, :, None] * shaft_couplings[:, None] / inertia
    for mode in np.argsort(-np.diag(blade.stiffness) / np.diag(blade.mass)):
        reach = np.sqrt(1 / 4 - beta) * STEP * blade.free
        if (np.linalg.eigvalsh(together - STABILITY_MARGIN * blade.stiffness * np.outer(reach, reach)) > 0).all():
            break
        beta[mode] = 1 / 4
    return beta


def rotor_dynamics(turbine: Turbine) -> RotorDynamics:
    blade, ends = blade_matrices(turbine), blade_coupling(turbine, np.array([0, np.pi / 2]))
    beta = _blade_beta(turbine, blade, ends[:, 3])
    inverse = _inverse(blade.mass + STEP / 2 * blade.damping + STEP**2 * blade.stiffness * beta, blade.free)
    relief = np.sum(
        [each @ inverse @ each.swapaxes(1, 2) for each in turned_couplings(blade_coupling(turbine, _PITCHES))], axis=0
    )
    return RotorDynamics(rigid_rotor_mass(turbine), blade, beta, inverse, ends, relief)


def assemble_system(turbine: Turbine, rotor: RotorDynamics, support: Support, water_mass: Array) -> Record:
    own = slice(COORDINATES)
    mass, stiffness, damping = (each[own] for each in (support.mass + water_mass, support.stiffness, support.damping))
    beta = newmark_beta(stiffness, mass)
    effective = mass + STEP / 2 * damping + STEP**2 * stiffness * beta
    hub = support.hub_motion[:, own]
    free = (np.arange(COORDINATES) != SHAFT) | turbine.mechanics["DrTrDOF"]
    azimuth, shaft = np.eye(COORDINATES)[[AZIMUTH, SHAFT]]
    gear = turbine.mechanics["GBRatio"]
    values = {
        "stiffness": stiffness.T,
        "damping": damping.T,
        "weight": support.weight[own],
        "beta_step_squared": beta * STEP**2,
        "braking": (shaft - azimuth) * gear / (turbine.mechanics["GBoxEff"] / 100),
        "revolution": 2 * np.pi * azimuth,
        "from_hub_load": hub,
        "inverse": _inverse(effective - hub.T @ rotor.relief @ hub, free).swapaxes(1, 2),
        "hub_motion": hub.T,
        "top_motion": support.top_motion[[0, 1, 4, 3], : 2 * MODES].T * [1, 1, 180 / np.pi, -180 / np.pi],
        "accelerometers": support.accelerometers,
        "coupling_flat": rotor.coupling[0].T,
        "coupling_feathered": rotor.coupling[1].T,
        "blade_stiffness": rotor.blade.stiffness,
        "blade_damping": rotor.blade.damping,
        "blade_inverse": rotor.inverse,
        "blade_beta_step_squared": rotor.beta * STEP**2,
    }
    system = new_record(SYSTEM)
    for name, value in values.items():
        system[name][..., : value.shape[-1]] = value
    system["gear"], system["generator_efficiency"] = gear, turbine.servo["GenEff"] / 100
    return system
