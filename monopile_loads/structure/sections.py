"""Cross-section properties along a site's tubes."""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import ADDED_MASS_COEFFICIENT, WATER_DENSITY
from monopile_loads.structure.site import Segment, Site

_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


class Sections(NamedTuple):
    diameter: Array  # m, outer, of the steel that carries the load
    thickness: Array  # m; both walls of a grouted connection
    wetted_diameter: Array  # m, with any skirt and marine growth
    bore: Array  # m, the diameter of the water inside
    mass: Array  # kg/m of steel, grout, growth and distributed masses
    water_mass: Array  # kg/m where submerged: added mass and the water inside
    bending_stiffness: Array  # N·m²
    shear_stiffness: Array  # N


def tube_area(diameter: Array, thickness: Array) -> Array:
    return np.pi * thickness * (diameter - thickness)


def tube_inertia(diameter: Array, thickness: Array) -> Array:
    """Second moment of area in bending, m⁴."""
    return np.pi / 64 * (diameter**4 - (diameter - 2 * thickness) ** 4)


def quadrature(edges: Array) -> tuple[Array, Array]:
    """Gauss points and their weights (m) over the intervals between `edges`."""
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + _GAUSS_POINTS)).ravel(), (half * _GAUSS_WEIGHTS).ravel()


class _Tube(NamedTuple):
    diameter: Array
    thickness: Array
    area: Array
    inertia: Array
    """This and the next include the can's `stiffness_factor`."""
    shear_area: Array


def _tube_at(cans: list[Segment], levels: Array) -> _Tube:
    table = np.array([(s.bottom, s.top, *s.diameter, *s.thickness, s.stiffness_factor) for s in cans])
    index = np.minimum(np.searchsorted(table[:, 1], levels), len(table) - 1)
    bottom, top, lower_diameter, upper_diameter, lower_wall, upper_wall, factor = table[index].T
    along = np.clip((levels - bottom) / (top - bottom), 0, 1)
    diameter = lower_diameter + along * (upper_diameter - lower_diameter)
    thickness = lower_wall + along * (upper_wall - lower_wall)
    area = tube_area(diameter, thickness)
    return _Tube(diameter, thickness, area, factor * tube_inertia(diameter, thickness), factor * area)


def sections_at(site: Site, levels: Array) -> Sections:
    steel, piece = site.steel, site.transition_piece
    tube = _tube_at(site.monopile if piece else site.monopile + site.tower, levels)
    mass, outline, bore = steel.density * tube.area, tube.diameter, tube.diameter - 2 * tube.thickness
    if piece:
        sleeve, above = _tube_at(piece.cans + site.tower, levels), levels > site.monopile[-1].top
        covered, grouted = levels > piece.cans[0].bottom, piece.connection == "grouted"
        sleeve_bore = sleeve.diameter - 2 * sleeve.thickness
        # Between a skirt and the pile there is water, which moves with them.
        filling = (piece.grout_density if grouted else WATER_DENSITY * (levels < 0)) * np.pi / 4
        both = mass + filling * np.maximum(sleeve_bore**2 - tube.diameter**2, 0)
        mass = np.where(covered, steel.density * sleeve.area + np.where(above, 0, both), mass)
        outline, bore = np.where(covered, sleeve.diameter, outline), np.where(above, sleeve_bore, bore)
        composite = _Tube(sleeve.diameter, *np.add(tube[1:], sleeve[1:]))
        tube = _Tube(*np.where(above, sleeve, np.where(covered & grouted, composite, tube)))
    wetted = outline
    for growth in site.marine_growth:
        layer = growth.thickness * ((growth.bottom < levels) & (levels <= growth.top))
        mass, wetted = mass + growth.density * tube_area(outline + 2 * layer, layer), wetted + 2 * layer
    for each in site.distributed_masses:
        mass = mass + each.mass_per_length * ((each.bottom < levels) & (levels <= each.top))
    poisson = steel.youngs_modulus / (2 * steel.shear_modulus) - 1
    shear_coefficient = 2 * (1 + poisson) / (4 + 3 * poisson)  # Cowper's, for a thin tube
    return Sections(
        diameter=tube.diameter,
        thickness=tube.thickness,
        wetted_diameter=wetted,
        bore=bore,
        mass=mass,
        water_mass=WATER_DENSITY * np.pi / 4 * (ADDED_MASS_COEFFICIENT * wetted**2 + bore**2),
        bending_stiffness=steel.youngs_modulus * tube.inertia,
        shear_stiffness=steel.shear_modulus * shear_coefficient * tube.shear_area,
    )


def mean_sections(site: Site, edges: Array) -> Sections:
    """The uniform tubes between `edges` that weigh and flex as the real ones do, however many steps those have."""
    levels, weights = quadrature(np.union1d(edges, np.clip(site.joints, edges[0], edges[-1])))
    element = np.clip(np.searchsorted(edges, levels) - 1, 0, len(edges) - 2)
    exact = sections_at(site, levels)

    def mean(values: Array) -> Array:
        return np.bincount(element, weights * values) / np.diff(edges)

    return Sections(*map(mean, exact[:-2]), *(1 / mean(1 / stiffness) for stiffness in exact[-2:]))


def tower_mass(site: Site) -> float:
    """All that stands above the interface, without rotor and nacelle, in t."""
    edges = np.array([site.interface_level, site.top_level])
    steel = mean_sections(site, edges).mass[0] * (edges[1] - edges[0])
    return float(steel + sum(point.mass for point in site.point_masses if point.level > site.interface_level)) / 1000


def tower_polar_inertia(site: Site) -> float:
    """About the tower's own axis, in kg·m²."""
    levels, lengths = quadrature(np.array([site.interface_level, *(segment.top for segment in site.tower)]))
    sections = sections_at(site, levels)
    return float(lengths @ (sections.mass * sections.diameter**2 / 4))


def diffraction_diameter(site: Site, water_level: float) -> float:
    """The one diameter that the MacCamy-Fuchs correction gets: midway between the wetted extremes."""
    diameter = sections_at(site, np.linspace(site.mudline_level, water_level, 50)).wetted_diameter
    return float(diameter.min() + diameter.max()) / 2
