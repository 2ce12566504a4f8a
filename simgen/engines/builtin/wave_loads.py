"""What the sea does to the pile whatever the pile does: the inertia force, and the water's velocity for the drag."""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import ADDED_MASS_COEFFICIENT, SAMPLE_RATE, WATER_DENSITY
from monopile_loads.structure.sections import Sections, diffraction_diameter, quadrature, sections_at
from monopile_loads.structure.site import Site
from simgen.engines.builtin.support import COORDINATES, MODES, Support
from simgen.engines.builtin.waves import (
    Sea,
    diffracted_inertia_coefficient,
    velocity_profile,
    wave_heading,
    wave_number,
)
from simgen.study.case import Case

WET = 6  # strips with drag
INERTIA_INTERVALS = 8
# In depths, and closer together near the surface, where short waves act.
_HEIGHTS, _LENGTHS = np.hstack(
    [quadrature(-(np.linspace(1, 0, count + 1) ** 2)) for count in (INERTIA_INTERVALS, WET // 3)]
)


class Waves(NamedTuple):
    """Series over the run, with the first sample repeated at the end."""

    inertia_force: Array  # generalised, on each mode
    section_moments: Array  # N·m, of that force on each cut, at the table's rate
    velocity: Array  # m/s along x at the wet strips, then along y


class WetPile(NamedTuple):
    """The pile under water at one tide, at the inertia force's points and then at the drag strips'."""

    submergence: Array  # m
    lengths: Array  # m
    sections: Sections
    shapes: Array  # by direction, row and point

    def water_mass(self) -> Array:
        """What added mass and the water inside add to the mass matrix."""
        shapes, masses = self.shapes[..., :-WET], (self.sections.water_mass * self.lengths)[:-WET]
        return np.asarray(((shapes * masses) @ shapes[:, :COORDINATES].swapaxes(1, 2)).sum(axis=0))


def wet_pile(support: Support, case: Case) -> WetPile:
    depth = case.water_level - support.site.mudline_level
    submergence, lengths = -depth * _HEIGHTS, depth * _LENGTHS
    levels = case.water_level - submergence
    return WetPile(submergence, lengths, sections_at(support.site, levels), support.shapes(levels))


def wave_loading(site: Site, pile: WetPile, case: Case, sea: Sea, diffraction: bool, rate: int) -> Waves:
    """Morison's inertia force is linear in the waves, so it is summed along the pile before the time loop."""
    omega, heading = sea.omega, np.radians(wave_heading(case) + sea.deviation)
    direction = np.reshape([np.cos(heading), np.sin(heading)], (2, 1, -1))
    depth = case.water_level - site.mudline_level
    k = wave_number(omega, depth)
    coefficient: Array | float = 1 + ADDED_MASS_COEFFICIENT
    if diffraction:
        coefficient = diffracted_inertia_coefficient(k, diffraction_diameter(site, case.water_level))
    displaced = WATER_DENSITY * np.pi / 4 * pile.sections.wetted_diameter**2 * pile.lengths
    profile = velocity_profile(omega, k, pile.submergence, depth)
    wetted = COORDINATES + np.flatnonzero(pile.shapes[:, COORDINATES:].any(axis=(0, 2)))
    rows = np.append(np.arange(2 * MODES), wetted)
    momentum = (direction * ((pile.shapes[:, rows] * displaced)[..., :-WET] @ profile[:-WET])).sum(axis=0)
    force, velocity = 1j * omega * coefficient * momentum, (direction * profile[-WET:]).reshape(2 * WET, -1)
    series = sea.response(np.concatenate([force[: 2 * MODES], velocity]), rate)
    moments = np.zeros((pile.shapes.shape[1] - COORDINATES, sea.duration * SAMPLE_RATE + 1), np.float32)
    moments[wetted - COORDINATES] = sea.response(force[2 * MODES :], SAMPLE_RATE)
    return Waves(series[: 2 * MODES], moments, series[2 * MODES :])
