"""A soil's stiffness along a pile, at the small displacements that cause fatigue.

`api` is the first slope of the p-y curves of API RP 2GEO. `small_strain` is the first slope of PISA's reaction curves
for large diameters: the general Dunkirk sand model (Burd et al. 2020) and the Cowden clay model (Byrne et al. 2020).
"""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.structure.soil import Layer, Layers

API_SUBGRADE = ((25.0, 30.0, 35.0, 40.0), (5.4e6, 11e6, 22e6, 45e6))  # N/m³ by friction angle
API_CLAY_SLOPE, API_CLAY_J = 2.3, 0.5  # the curve's first point is 0.23 of the resistance at 0.1 y₅₀
STRAIN_50 = ((18.0, 35.0, 70.0, 140.0, 280.0), (0.02, 0.01, 0.007, 0.005, 0.004))  # by kPa (Reese and Van Impe)
RELATIVE_DENSITY = ((28.0, 30.0, 36.0, 41.0, 45.0), (0.2, 0.4, 0.6, 0.8, 1.0))  # by friction angle (Meyerhof)
CLAY_RIGIDITY = 1000.0  # G₀ over the undrained strength
DEEPEST_FIT = 6.0  # diameters: PISA's fits end there
OVERBURDEN_SCOURS = 6.0  # scour depths, down to which a scour hole relieves the soil
REFERENCE_PRESSURE = 101.3e3  # Pa


class Reactions(NamedTuple):
    """At each depth. The toe's springs are those that it would have there."""

    lateral: Array  # N/m per m
    rotational: Array  # N·m/rad per m
    toe_lateral: Array  # N/m
    toe_rotational: Array  # N·m/rad


class _Place(NamedTuple):
    along: Array  # of the layer, from its top
    depth: Array  # m, as the soil feels it under a scour hole
    pressure: Array  # Pa, vertical and effective
    diameter: Array  # m

    def between(self, pair: tuple[float, float]) -> Array:
        return pair[0] + self.along * (pair[1] - pair[0])


def soil_reactions(soil: Layers, depth: Array, diameter: Array) -> Reactions:
    """`depth` is in m below the mudline."""
    felt = depth
    if soil.scour:
        felt = np.minimum(np.maximum(depth - soil.scour, 0) * OVERBURDEN_SCOURS / (OVERBURDEN_SCOURS - 1), depth)
    bottoms = np.array([layer.bottom for layer in soil.layers])
    weights = 1000 * np.diff(bottoms, prepend=0) * [layer.unit_weight or 0.0 for layer in soil.layers]
    pressure = np.interp(felt, np.append(0, bottoms), np.append(0, np.cumsum(weights)))
    found, number = np.zeros((4, len(depth))), np.minimum(np.searchsorted(bottoms, depth), len(bottoms) - 1)
    for index in np.unique(number):
        layer, own = soil.layers[index], (number == index) & (depth > soil.scour)
        place = _Place((depth[own] - layer.top) / (layer.bottom - layer.top), felt[own], pressure[own], diameter[own])
        if layer.stiffness:
            found[0, own] = place.between(layer.stiffness)
        elif soil.method == "api":
            found[0, own] = _api(layer, place)
        else:
            found[:, own] = _small_strain(layer, place)
    return Reactions(*(soil.factor * found))


def _api(layer: Layer, place: _Place) -> Array:
    if layer.undrained_strength is None:
        return np.exp(np.interp(layer.friction_angle or 0.0, API_SUBGRADE[0], np.log(API_SUBGRADE[1]))) * place.depth
    strength = 1000 * place.between(layer.undrained_strength)
    shallow = 3 * strength + place.pressure + API_CLAY_J * strength * place.depth / place.diameter
    resistance = np.minimum(shallow, 9 * strength) * place.diameter
    strain = layer.strain_50 or np.interp(strength / 1000, *STRAIN_50)
    return np.asarray(API_CLAY_SLOPE * resistance / (2.5 * strain * place.diameter))


def _small_strain(layer: Layer, place: _Place) -> Array:
    slenderness, diameter = np.minimum(place.depth / place.diameter, DEEPEST_FIT), place.diameter
    if layer.undrained_strength:
        modulus = 1000 * CLAY_RIGIDITY * place.between(layer.undrained_strength)
        fits = [(10.60, -1.650), (1.420, -0.09643), (2.717, -0.3575), (0.2146, -0.002132)]
    else:
        density = layer.relative_density or float(np.interp(layer.friction_angle or 0.0, *RELATIVE_DENSITY))
        modulus = _sand_modulus(density, place.pressure)
        # Sand's distributed moment grows with the square of the displacement, so it has no first slope.
        toe = (6.505 - 2.985 * density, -0.007969 - 0.4299 * density)
        fits = [(8.731 - 0.6982 * density, -0.9178), (0.0, 0.0), toe, (0.3515, 0.0)]
    if layer.shear_modulus:
        modulus = 1e6 * place.between(layer.shear_modulus)
    factors = np.array([first + slope * slenderness for first, slope in fits])
    return np.asarray(factors * modulus * diameter ** np.array([[0], [2], [1], [3]]))


def _sand_modulus(relative_density: float, pressure: Array) -> Array:
    """G₀ in Pa by Hardin and Black, with the constants of Dunkirk sand and an earth pressure coefficient of 0.4."""
    voids, mean_pressure = 0.91 - 0.37 * relative_density, pressure * (1 + 2 * 0.4) / 3
    return np.asarray(875 * np.sqrt(REFERENCE_PRESSURE * mean_pressure) / (0.3 + 0.7 * voids**2))
