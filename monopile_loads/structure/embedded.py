"""The pile below the mudline, as a beam on the soil's springs.

It is static: it hardly moves, so its own inertia is left out. It is then exactly three springs at the mudline, and its
moments follow from the mudline's moment and force.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solveh_banded

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.structure.elements import element_stiffnesses
from monopile_loads.structure.sections import mean_sections, quadrature, sections_at
from monopile_loads.structure.site import Site
from monopile_loads.structure.soil import Layers, Soil
from monopile_loads.structure.soil_springs import soil_reactions

ELEMENT_LENGTH = 0.25  # m, at most


class EmbeddedPile(NamedTuple):
    """From the toe up to the mudline. The columns are for a unit force and a unit moment at the mudline."""

    levels: Array
    displacement: Array  # m
    rotation: Array  # rad
    moment: Array  # N·m

    @property
    def springs(self) -> Soil:
        (lateral, coupling), (_, rocking) = np.linalg.inv([self.displacement[-1], self.rotation[-1]]).tolist()
        return Soil.model_construct(lateral=lateral, coupling=coupling, rocking=rocking)


def mudline_springs(site: Site) -> Soil | None:
    return embedded_pile(site, site.soil).springs if isinstance(site.soil, Layers) else site.soil


def embedded_pile(site: Site, soil: Layers, shear_deformation: bool = True) -> EmbeddedPile:
    toe, mudline = site.toe_level, site.mudline_level
    levels = np.linspace(toe, mudline, int(np.ceil((mudline - toe) / ELEMENT_LENGTH)) + 1)
    lateral, rotational = _springs_at_nodes(site, soil, levels)
    if np.count_nonzero(lateral) < 4:
        raise InputError("the soil's layers have no stiffness along the pile")
    elements = element_stiffnesses(mean_sections(site, levels), np.diff(levels), shear_deformation)
    bands = np.zeros((4, 2 * len(levels)))  # the diagonal, and the three below it
    for row, column in zip(*np.tril_indices(4), strict=True):
        bands[row - column, column : column + 2 * len(elements) : 2] += elements[:, row, column]
    bands[0] += np.column_stack([lateral, rotational]).ravel()
    loads = np.zeros((2 * len(levels), 2))
    loads[-2:] = np.eye(2)
    motion = solveh_banded(bands, loads, lower=True)
    displacement, rotation = motion[::2], motion[1::2]
    # A section holds what the soil does to all that lies below it.
    shear, couples = np.cumsum(lateral[:, None] * displacement, axis=0), rotational[:, None] * rotation
    moment = np.cumsum(couples - (shear - lateral[:, None] * displacement) * (levels[1] - levels[0]), axis=0)
    moment[1:-1] -= couples[1:-1] / 2
    return EmbeddedPile(levels, displacement, rotation, moment)


def _springs_at_nodes(site: Site, soil: Layers, levels: Array) -> tuple[Array, Array]:
    """Lateral in N/m and rotational in N·m/rad. Each bit of soil is shared by the two nodes beside it."""
    boundaries = site.mudline_level - np.array([soil.scour, *(layer.bottom for layer in soil.layers)])
    points, lengths = quadrature(np.union1d(levels, np.clip(boundaries, levels[0], levels[-1])))
    reactions = soil_reactions(soil, site.mudline_level - points, sections_at(site, points).diameter)
    place = (points - levels[0]) / (levels[1] - levels[0])
    below = np.minimum(place.astype(int), len(levels) - 2)
    nodes, shares = np.append(below, below + 1), np.append(below + 1 - place, place - below)
    lateral, rotational = (np.bincount(nodes, shares * np.tile(each * lengths, 2)) for each in reactions[:2])
    lateral[0] += reactions.toe_lateral[0]
    rotational[0] += reactions.toe_rotational[0]
    return lateral, rotational
