"""Beam elements with a displacement and a rotation at each end."""

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.structure.sections import Sections

# Cubic Hermite element matrices, for rotations multiplied by the element's length.
_MASS = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) / 420
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_SHEAR = np.array([[0, 0, 0, 0], [0, 1, 0, -1], [0, 0, 0, 0], [0, -1, 0, 1]])
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


def element_masses(mass_per_length: Array, length: Array) -> Array:
    return _for_rotations((mass_per_length * length)[:, None, None] * _MASS, length)


def element_stiffnesses(sections: Sections, length: Array, shearing: Array | bool) -> Array:
    """Timoshenko's where `shearing`, and otherwise Euler and Bernoulli's."""
    shear = (shearing * 12 * sections.bending_stiffness / (sections.shear_stiffness * length**2))[:, None, None]
    bending = (sections.bending_stiffness / length**3)[:, None, None]
    return _for_rotations(bending * (_BENDING + shear * _SHEAR) / (1 + shear), length)


def element_softenings(compression: Array, length: Array) -> Array:
    return _for_rotations((compression / length)[:, None, None] * _GEOMETRIC, length)


def _for_rotations(elements: Array, length: Array) -> Array:
    scale = np.ones((len(length), 4))
    scale[:, 1::2] = length[:, None]
    return np.asarray(elements * scale[:, :, None] * scale[:, None, :])


def assemble(elements: Array) -> Array:
    places = 2 * np.arange(len(elements))[:, None] + np.arange(4)
    matrix = np.zeros((2 * len(elements) + 2,) * 2)
    np.add.at(matrix, (places[:, :, None], places[:, None, :]), elements)
    return matrix
