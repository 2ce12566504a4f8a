"""The bending moment at any level, by virtual work.

A cut turns all that stands above a level, as a rigid body. The work of all forces on that motion is the section's
moment. Below the mudline, the soil makes the moment a sum of the mudline's moment and force, so there a cut turns and
shifts all that stands above the mudline.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from monopile_loads.arrays import Array
from monopile_loads.constants import GRAVITY
from monopile_loads.errors import InputError
from monopile_loads.structure.beam import Beam
from monopile_loads.structure.embedded import embedded_pile
from monopile_loads.structure.sections import quadrature
from monopile_loads.structure.site import JOINT_TOLERANCE, Site
from monopile_loads.structure.soil import Layers
from monopile_loads.table.loads import BELOW, LEVER_SHARE, SHEAR, STATIONS, level_of


class Cuts(NamedTuple):
    levels: Array  # m, at or above the mudline
    turn: Array  # rad
    shift: Array  # m

    def shapes(self, heights: Array) -> Array:
        """The displacement by cut and height."""
        above = heights - self.levels[:, None]
        return np.asarray((above >= 0) * (self.turn[:, None] * above + self.shift[:, None]))


def shear_lever(site: Site) -> float:
    """In m: what the mudline's force is multiplied by in the two stations that stand for the embedded pile."""
    return LEVER_SHARE * (site.top_level - site.mudline_level)


def cuts_at(site: Site, levels: Sequence[float] | Array) -> Cuts:
    wanted = np.asarray(levels, float)
    lowest = site.toe_level if isinstance(site.soil, Layers) else site.mudline_level
    for level in wanted[~((lowest - JOINT_TOLERANCE <= wanted) & (wanted <= site.top_level + JOINT_TOLERANCE))]:
        remedy = "Levels are in m above LAT"
        if level < lowest and not isinstance(site.soil, Layers):
            remedy = "Below the mudline, loads need the soil as layers and the pile's cans down to its toe"
        raise InputError(
            f"The level {level:g} m is not on {site.name}, which reaches from {lowest:g} to {site.top_level:g} m. "
            f"{remedy}."
        )
    turn, shift = np.ones(len(wanted)), np.zeros(len(wanted))
    if isinstance(site.soil, Layers) and (buried := wanted < site.mudline_level).any():
        pile = embedded_pile(site, site.soil)
        shift[buried], turn[buried] = (np.interp(wanted[buried], pile.levels, moment) for moment in pile.moment.T)
    return Cuts(np.clip(wanted, site.mudline_level, site.top_level), turn, shift)


def cuts_of(site: Site, places: Sequence[str]) -> Cuts:
    """For places as the table's columns name them: stations, and levels as they were typed."""
    ends = np.array([site.mudline_level, 0.0, site.interface_level, site.top_level])
    cuts = cuts_at(site, [ends @ STATIONS[place] if place in STATIONS else level_of(place) for place in places])
    cuts.shift[[place in (BELOW, SHEAR) for place in places]] = shear_lever(site)
    cuts.turn[[place == SHEAR for place in places]] = 0.0
    return cuts


def inertia_moments(beam: Beam, cuts: Cuts, modes: CubicHermiteSpline, mass_per_length: Array | None = None) -> Array:
    """By cut and mode: the moment that a unit modal acceleration takes, without the rotor and nacelle.

    It is that of the steel and the point masses, or else of the given mass on each element.
    """
    heights, lengths = quadrature(np.union1d(beam.levels, cuts.levels))
    element = np.clip(np.searchsorted(beam.levels, heights) - 1, 0, len(beam.levels) - 2)
    masses = (beam.sections.mass if mass_per_length is None else mass_per_length)[element] * lengths
    if mass_per_length is None:
        heights, masses = np.append(heights, beam.levels[1:]), np.append(masses, beam.node_masses[1:])
    return np.asarray((cuts.shapes(heights) * masses) @ modes(heights))


def weight_moments(beam: Beam, cuts: Cuts, modes: CubicHermiteSpline) -> Array:
    """By cut and mode: the moment of the weight that a unit modal displacement moves aside, the top's included."""
    drift = np.diff([modes(np.maximum(beam.levels, level)) for level in cuts.levels], axis=1)
    top = GRAVITY * beam.top.upward_moment * modes(beam.levels[-1], 1)
    return np.asarray(cuts.turn[:, None] * (np.einsum("cem,e->cm", drift, beam.axial_load) + top))
