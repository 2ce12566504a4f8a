"""A finite-element beam of pile and tower in one vertical plane.

Each node has a displacement and a rotation. As in OpenFAST, the pile is a Timoshenko beam and the tower an
Euler-Bernoulli one. It begins at the mudline, where springs stand for the embedded pile.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from scipy.interpolate import CubicHermiteSpline
from scipy.linalg import eigh

from monopile_loads.arrays import Array
from monopile_loads.constants import GRAVITY
from monopile_loads.errors import InputError
from monopile_loads.structure.elements import assemble, element_masses, element_softenings, element_stiffnesses
from monopile_loads.structure.embedded import mudline_springs
from monopile_loads.structure.rotor_nacelle import TopMass
from monopile_loads.structure.sections import Sections, mean_sections
from monopile_loads.structure.site import Site
from monopile_loads.structure.soil import Soil

Direction = Literal["fa", "ss"]
TOWER_ELEMENTS = 20
PILE_ELEMENT_LENGTH = 3.0  # m, at most


class Modes(NamedTuple):
    frequency: Array  # Hz
    displacement: Array  # a row per node, a column per mode; unit modal mass
    rotation: Array
    elastic_stiffness: Array  # between the modes, without gravity


@dataclass(frozen=True)
class Beam:
    levels: Array
    sections: Sections
    node_masses: Array  # kg: the site's point masses, shared between the nearest nodes
    axial_load: Array  # N, compression at each element's middle
    elastic: Array
    top: TopMass
    springs: Soil | None
    """At the mudline; None where the pile is clamped."""

    @property
    def interface_node(self) -> int:
        return len(self.levels) - 1 - TOWER_ELEMENTS

    @property
    def lat_node(self) -> int:
        return int(np.searchsorted(self.levels, 0.0))

    @property
    def water_mass(self) -> Array:
        """In kg/m on each element, in still water at LAT."""
        return np.asarray(self.sections.water_mass * (self.levels[1:] <= 0))

    def shapes(self, modes: Modes) -> CubicHermiteSpline:
        """The modes' displacements at any level."""
        return CubicHermiteSpline(self.levels, modes.displacement, modes.rotation)

    def steel_mass(self) -> Array:
        """The mass matrix of the tubes and the point masses."""
        matrix = self._distributed(self.sections.mass)
        matrix[::2, ::2] += np.diag(self.node_masses)
        return matrix

    def softening(self) -> Array:
        """The stiffness that gravity takes away."""
        matrix = assemble(element_softenings(self.axial_load, np.diff(self.levels)))
        matrix[-1, -1] += GRAVITY * self.top.upward_moment
        return matrix

    def _distributed(self, mass_per_length: Array) -> Array:
        return assemble(element_masses(mass_per_length, np.diff(self.levels)))

    def modes(self, direction: Direction, count: int) -> Modes:
        """The lowest modes in still water at LAT, under gravity, with a rigid rotor and nacelle."""
        mass = self.steel_mass() + self._distributed(self.water_mass)
        mass[-2:, -2:] += self.top.matrix(direction)

        free = slice(0 if self.springs else 2, None)
        size = len(mass[free])
        try:
            # Solved for 1/ω², which keeps the lowest modes exact beside very stiff soil.
            stiffness = (self.elastic - self.softening())[free, free]
            inverse, vectors = eigh(mass[free, free], stiffness, subset_by_index=(size - count, size - 1))
        except np.linalg.LinAlgError:
            raise InputError("the structure buckles under its own weight. Check the soil and the walls") from None
        shapes = np.zeros((len(mass), count))
        shapes[free] = (vectors / np.sqrt(inverse))[:, ::-1]
        shapes *= np.where(shapes[-2] < 0, -1, 1)
        frequency = 1 / (2 * np.pi * np.sqrt(inverse[::-1]))
        return Modes(frequency, shapes[::2], shapes[1::2], shapes.T @ self.elastic @ shapes)


def build_beam(site: Site, top: TopMass) -> Beam:
    def divide(bottom: float, top: float) -> Array:
        return np.linspace(bottom, top, int(np.ceil((top - bottom) / PILE_ELEMENT_LENGTH)) + 1)[:-1]

    tower = np.linspace(site.interface_level, site.top_level, TOWER_ELEMENTS + 1)
    levels = np.concatenate([divide(site.mudline_level, 0.0), divide(0.0, site.interface_level), tower])
    length, sections = np.diff(levels), mean_sections(site, levels)

    node_masses = np.zeros(len(levels))
    for point in site.point_masses:
        place = np.interp(point.level, levels, np.arange(len(levels)))
        node_masses += point.mass * np.maximum(0, 1 - np.abs(np.arange(len(levels)) - place))
    steel = sections.mass * length
    mass_above = top.mass + np.cumsum((steel + node_masses[1:])[::-1])[::-1] - steel / 2

    elastic = assemble(element_stiffnesses(sections, length, shearing=levels[:-1] < site.interface_level))
    if springs := mudline_springs(site):
        elastic[:2, :2] += [[springs.lateral, springs.coupling], [springs.coupling, springs.rocking]]
    return Beam(levels, sections, node_masses, GRAVITY * mass_above, elastic, top, springs)
