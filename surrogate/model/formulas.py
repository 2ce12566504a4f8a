"""What features are made of."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

DEGREE = math.pi / 180


class Feature(NamedTuple):
    inputs: tuple[str, ...]
    formula: Callable[..., Any]


def floored_log(value: Any, floor: float = 1e-6) -> Any:
    """In single precision, which is what a regression reads, and which NumPy computes several times as fast."""
    return np.log((np.maximum(value, 0.0) + floor).astype(np.float32)).astype(np.float64)


def nearness(rotor_speed: Any, f1: Any, harmonic: int) -> Any:
    """1 where that harmonic of the rotor's speed meets f1, falling off within 15 % of it."""
    distance = (rotor_speed * (harmonic / 60) / np.maximum(f1, 0.01) - 1) / 0.15
    return 1 / (1 + distance * distance)
