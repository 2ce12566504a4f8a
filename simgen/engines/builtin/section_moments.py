"""The sections' moments, from what the time loop recorded of the motion and the loads."""

from collections.abc import Sequence

import numpy as np

from monopile_loads.arrays import Array, Series
from monopile_loads.constants import WINDOW_SAMPLES
from monopile_loads.table.loads import WAYS, channel
from simgen.engines.builtin.support import COORDINATES, LANES, Support

POSITION, ACCELERATION, HUB_LOAD, DRAG = (LANES * number for number in range(4))  # where in a sample of the record
RECORDED = DRAG + 2 * LANES


def new_history() -> Array:
    return np.zeros((WINDOW_SAMPLES, RECORDED), np.float32)


def section_moments(
    support: Support, places: Sequence[str], history: Array, water_mass: Array, strip_shapes: Array, waves: Array
) -> Series:
    """In kN·m. `waves` are the moments of the waves' inertia force, by section and sample."""
    rows = slice(COORDINATES, None)
    influence = np.zeros((2 * len(places), RECORDED), np.float32)
    influence[:, POSITION : POSITION + COORDINATES] = -support.stiffness[rows]
    influence[:, ACCELERATION : ACCELERATION + COORDINATES] = -(support.mass + water_mass)[rows]
    influence[:, HUB_LOAD : HUB_LOAD + 6] = support.hub_motion[:, rows].T
    influence[:, DRAG:] = np.hstack(list(strip_shapes[:, rows]))
    moments = (influence @ history.T + waves[:, -WINDOW_SAMPLES:] + support.weight[rows, None]).reshape(
        2, len(places), -1
    )
    # Side-side moments are about the downwind axis, so a positive one leans the tower to the right.
    return {
        channel(place, way): factor * moments[direction, number]
        for number, place in enumerate(places)
        for direction, (way, factor) in enumerate(zip(WAYS, (1e-3, -1e-3), strict=True))
    }
