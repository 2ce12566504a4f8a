"""The support structure, nacelle and drivetrain as a few generalised coordinates.

The coordinates are the modes of each direction, the pile's twist, the rotor's azimuth and the shaft's twist.
More rows follow them in every matrix: the cuts at the sections whose moments are wanted, fore-aft and then side-side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from monopile_loads.arrays import Array
from monopile_loads.constants import GRAVITY
from monopile_loads.structure.beam import Direction, build_beam
from monopile_loads.structure.cuts import Cuts, cuts_of, inertia_moments, weight_moments
from monopile_loads.structure.properties import stiffness_damping
from monopile_loads.structure.sections import tower_polar_inertia
from monopile_loads.structure.site import Site
from monopile_loads.table.loads import MAIN_PLACES
from simgen.engines.interface import ACCELEROMETER_HEIGHTS
from simgen.turbine import inertia
from simgen.turbine.blade_modes import blade_masses
from simgen.turbine.inertia import point_mass_matrix, top_mass
from simgen.turbine.model import Turbine

MODES = 3
TWIST, AZIMUTH, SHAFT = 2 * MODES, 2 * MODES + 1, 2 * MODES + 2
COORDINATES = SHAFT + 1
LANES = 16  # of the vectors that hold the coordinates
DIRECTIONS: tuple[Direction, ...] = ("fa", "ss")


@dataclass(frozen=True)
class Support:
    site: Site
    mass: Array  # rows × COORDINATES, without the water
    stiffness: Array
    damping: Array
    weight: Array  # by row: the generalised force of the rotor's and nacelle's weight
    hub_motion: Array  # 6 × rows: the hub's translation and rotation, in the shaft's axes
    top_motion: Array  # 6 × rows: the tower top's, in the ground's axes
    modes: CubicHermiteSpline
    cuts: Cuts

    def shapes(self, levels: Array) -> Array:
        """Displacement by direction, row and level."""
        shapes, modal, cut = np.zeros((2, len(self.weight), len(levels))), self.modes(levels), self.cuts.shapes(levels)
        for direction in range(2):
            own, sections = _rows(direction, self.cuts)
            shapes[direction, own], shapes[direction, sections] = modal[:, own].T, cut
        return shapes

    @cached_property
    def accelerometers(self) -> Array:
        """By mode, the displacement at each of the ACCELEROMETER_HEIGHTS: fore-aft, and then side-side."""
        bottom, fractions = self.site.interface_level, np.array(list(ACCELEROMETER_HEIGHTS.values()))
        return np.hstack(list(self.shapes(bottom + fractions * (self.site.top_level - bottom))[:, : 2 * MODES]))


def _rows(direction: int, cuts: Cuts) -> tuple[slice, slice]:
    """Of a direction's modes, and of its cuts."""
    first = COORDINATES + direction * len(cuts.levels)
    return slice(direction * MODES, (direction + 1) * MODES), slice(first, first + len(cuts.levels))


def build_support(site: Site, turbine: Turbine, rotor_mass: Array, places: Sequence[str] = MAIN_PLACES) -> Support:
    """`rotor_mass` is the rigid rotor's 6 × 6 matrix."""
    mechanics, beam, cuts = turbine.mechanics, build_beam(site, top_mass(turbine)), cuts_of(site, places)
    rows = COORDINATES + 2 * len(places)
    mass, elastic, softening = np.zeros((3, rows, rows))
    top_motion = np.zeros((6, rows))
    all_modes = [beam.modes(direction, MODES) for direction in DIRECTIONS]
    for direction, modes in enumerate(all_modes):
        (own, sections), shapes = _rows(direction, cuts), beam.shapes(modes)
        vectors = np.stack([modes.displacement, modes.rotation], axis=1).reshape(-1, MODES)
        elastic[own, own] = modes.elastic_stiffness
        mass[own, own], softening[own, own] = (
            vectors.T @ each @ vectors for each in (beam.steel_mass(), beam.softening())
        )
        mass[sections, own], softening[sections, own] = (
            inertia_moments(beam, cuts, shapes),
            weight_moments(beam, cuts, shapes),
        )
        # Leaning downwind is a turn about +y; leaning to the left, one about -x.
        rows_here = np.r_[own, sections]
        top_motion[direction, rows_here] = np.append(vectors[-2], cuts.shapes(beam.levels[-1:]))
        top_motion[4 - direction, rows_here] = np.append(vectors[-1], cuts.turn) * (1, -1)[direction]

    pile = slice(beam.interface_node)
    torsional_rigidity = (
        beam.sections.bending_stiffness[pile] * 2 * site.steel.shear_modulus / site.steel.youngs_modulus
    )
    elastic[TWIST, TWIST] = 1 / np.sum(np.diff(beam.levels)[pile] / torsional_rigidity)
    top_motion[5, TWIST] = 1
    damping = stiffness_damping(site, beam) * elastic
    elastic[SHAFT, SHAFT], damping[SHAFT, SHAFT] = mechanics["DTTorSpr"], mechanics["DTTorDmp"]

    centre = np.array([mechanics["NacCMxn"], mechanics["NacCMyn"], mechanics["NacCMzn"]])
    nacelle = point_mass_matrix(mechanics["NacMass"], centre) + point_mass_matrix(mechanics["YawBrMass"], np.zeros(3))
    nacelle[5, 5] = mechanics["NacYIner"] + tower_polar_inertia(site)
    tilt, apex = np.radians(mechanics["ShftTilt"]), np.array([turbine.apex[0], 0, turbine.apex[1]])
    hub_motion = inertia.hub_motion(turbine) @ top_motion
    generator_turn = hub_motion[3].copy()
    generator_turn[[AZIMUTH, SHAFT]] = mechanics["GBRatio"], -mechanics["GBRatio"]
    hub_motion[3, AZIMUTH] = 1
    mass += top_motion.T @ nacelle @ top_motion + hub_motion.T @ rotor_mass @ hub_motion
    mass += mechanics["GenIner"] * np.outer(generator_turn, generator_turn)

    hub = point_mass_matrix(mechanics["HubMass"], apex + mechanics["HubCM"] * np.array([np.cos(tilt), 0, np.sin(tilt)]))
    blades = point_mass_matrix(3 * blade_masses(turbine).mass.sum(), apex)
    weight = -GRAVITY * top_motion.T @ (nacelle + hub + blades)[:, 2]
    spline = CubicHermiteSpline(beam.levels, *(np.hstack([modes[field] for modes in all_modes]) for field in (1, 2)))
    own = slice(COORDINATES)
    return Support(
        site, mass[:, own], (elastic - softening)[:, own], damping[:, own], weight, hub_motion, top_motion, spline, cuts
    )
