"""A ReLU network and boosted trees, evaluated with NumPy. Both take and give single precision, a row per row."""

from typing import Any, NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from surrogate.model.lookup import look_up


class Network(NamedTuple):
    weights: list[Array]
    biases: list[Array]

    def __call__(self, values: Any) -> Any:
        for layer, (weights, bias) in enumerate(zip(self.weights, self.biases, strict=True)):
            values = (np.maximum(values, 0.0, out=values) if layer else values) @ weights
            values += bias
        return values

    def for_targets(self, places: list[int]) -> "Network":
        return Network([*self.weights[:-1], self.weights[-1][:, places]], [*self.biases[:-1], self.biases[-1][places]])

    def mixed(self, mix: Array) -> "Network":
        return Network([*self.weights[:-1], self.weights[-1] @ mix], [*self.biases[:-1], self.biases[-1] @ mix])


class Trees(NamedTuple):
    """Complete binary trees of one depth, node k having the children 2k + 1 and 2k + 2. A row per tree."""

    feature: Array
    threshold: Array
    leaf: Array
    target: Array
    """By tree and target: 1 for the target that the tree adds to."""

    def __call__(self, values: Any) -> Any:
        count, nodes = self.feature.shape
        first = np.arange(count)[None] * nodes
        # The comparison only gives `node` its shape: everything starts at the root.
        node = (np.take(values, self.feature[:, 0], axis=1) > np.inf).astype(np.int64)
        for _ in range(nodes.bit_length()):
            tested = np.take_along_axis(values, look_up(self.feature, node + first), axis=1)
            node = 2 * node + 1 + (tested > look_up(self.threshold, node + first)).astype(np.int64)
        return look_up(self.leaf, node + (np.arange(count)[None] * (nodes + 1) - nodes)) @ self.target

    def for_targets(self, places: list[int]) -> "Trees":
        own = np.asarray(self.target[:, places].any(axis=1))
        own[0] = True  # an empty forest could not be evaluated
        return Trees(self.feature[own], self.threshold[own], self.leaf[own], self.target[own][:, places])

    def mixed(self, mix: Array) -> "Trees":
        return self._replace(target=self.target @ mix)


Regressor = Network | Trees
