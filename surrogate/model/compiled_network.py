"""A network evaluated by compiled code, for tables large enough to repay loading Numba.

Most of a row's hidden units are off, and their weights are skipped. A block of rows passes one tile of the weights at
a time, which stays in the processor's first cache. A row's result does not depend on the rows beside it.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numba.cpython.unsafe.numbers import trailing_zeros

from monopile_loads.arrays import Array
from monopile_loads.lanes.arithmetic import bits
from monopile_loads.lanes.records import aligned_zeros
from monopile_loads.lanes.tables import load, store
from surrogate.model.regressors import Network

TILE = 64  # inputs and outputs: a bit for each input fits one number, and the outputs' sums fit the registers
ROWS = 128


class CompiledNetwork(NamedTuple):
    weights: Array
    """By layer, tile of outputs and tile of inputs; within a tile, by input and output."""
    biases: Array
    tiles: Array
    """How many the inputs fill, and then each layer."""
    targets: int

    @classmethod
    def of(cls, network: Network) -> "CompiledNetwork":
        weights, biases = ([np.pad(a, [(0, -size % TILE) for size in a.shape]) for a in part] for part in network)
        columns = [column for layer in weights for column in np.hsplit(layer, layer.shape[1] // TILE)]
        tiled = aligned_zeros(sum(column.size for column in columns), np.float32)
        tiled[:] = np.vstack(columns).ravel()
        tiles = np.array([len(weights[0]), *map(len, biases)]) // TILE
        return cls(tiled, np.concatenate(biases).astype(np.float32), tiles, len(network.biases[-1]))

    def __call__(self, values: Array) -> Array:
        found, room = np.empty((self.targets, len(values)), np.float32), (self.tiles.max(), ROWS, TILE)
        given, sums = (aligned_zeros(int(np.prod(room)), np.float32).reshape(room) for _ in range(2))
        _evaluate(*self[:3], np.ascontiguousarray(values.T, np.float32), given, sums, found)
        return found.T


@njit(cache=True, nogil=True, fastmath={"contract"})
def _add_tile(weights: Array, given: Array, on: Array, start: Array, step: int, sums: Array) -> None:
    """For each row: `start` plus the products of the inputs that are `on`. `step` is 0 where all rows start alike."""
    for row in range(len(on)):
        own, left = load(start, row * step, TILE), on[row]
        while left:
            unit: int = trailing_zeros(left)  # type: ignore[call-arg]
            own += given[row, unit] * load(weights, unit * TILE, TILE)
            left &= left - np.uint64(1)
        store(sums, row * TILE, own)


@njit(cache=True, nogil=True)
def _copy(source: Array, target: Array) -> None:
    """Quicker than assigning to a slice, which allows for overlaps."""
    for place in range(len(source)):
        target[place] = source[place]


@njit(cache=True, nogil=True)
def _evaluate(
    weights: Array, biases: Array, tiles: Array, by_feature: Array, given: Array, sums: Array, found: Array
) -> None:
    on = np.empty(given.shape[:2], np.uint64)
    for first in range(0, by_feature.shape[1], ROWS):
        rows, weight, bias = min(ROWS, by_feature.shape[1] - first), 0, 0
        for feature in range(len(by_feature)):
            _copy(by_feature[feature, first : first + rows], given[feature // TILE, :, feature % TILE])
        for tile in range(tiles[0]):
            on[tile] = ~np.uint64(0) >> np.uint64(max(TILE * (tile + 1) - len(by_feature), 0))
        for layer in range(1, len(tiles)):
            for output in range(tiles[layer]):
                own = sums[output]
                for tile in range(tiles[layer - 1]):
                    start, step = (own.ravel(), TILE) if tile else (biases[bias:], 0)
                    _add_tile(weights[weight:], given[tile], on[tile, :rows], start, step, own)
                    weight += TILE * TILE
                bias += TILE
            given, sums = sums, given
            for tile in range(tiles[layer]):
                for row in range(rows):
                    on[tile, row] = bits(load(given, (tile * ROWS + row) * TILE, TILE) > 0)
        for target in range(len(found)):
            _copy(given[target // TILE, :rows, target % TILE], found[target, first:])
