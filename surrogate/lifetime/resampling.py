"""Drawing rows with replacement, billions of times."""

import numpy as np
from numba import njit

from simgen.arrays import Array


@njit(cache=True, fastmath={"reassoc", "contract"})
def resampled_sums(rows: Array, starts: Array, draws: Array, seed: int) -> Array:
    """Σw, Σwd and Σwd² by iteration and bin, of `draws[iteration, bin]` rows of that bin.

    `rows` holds a weight and a damage each, sorted by bin. The generator is SplitMix64 (Steele et al. 2014), written
    out because a call per draw would take most of the time.
    """
    sums, state = np.zeros((draws.shape[0], draws.shape[1], 3)), np.uint64(seed)
    for each in range(draws.shape[1]):
        first, size = np.uint64(starts[each]), np.uint64(starts[each + 1] - starts[each])
        for iteration in range(draws.shape[0]):
            total = linear = square = 0.0
            for _ in range(draws[iteration, each]):
                state += np.uint64(0x9E3779B97F4A7C15)
                mixed = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
                mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
                row = first + (((mixed >> np.uint64(32)) * size) >> np.uint64(32))
                weighted = rows[row, 0] * rows[row, 1]
                total += rows[row, 0]
                linear += weighted
                square += weighted * rows[row, 1]
            sums[iteration, each] = total, linear, square
    return sums
