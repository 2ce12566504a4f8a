"""Ridge regression whose strength is chosen on held-out groups."""

from collections import defaultdict

import numpy as np

from monopile_loads.arrays import Array
from surrogate.model.model import Linear
from surrogate.training.splits import assign_folds

STRENGTHS = (1e9, 1e4, 1e3, 300.0, 100.0, 30.0, 10.0, 3.0, 1.0)
"""From the mean alone to almost free. Even the weakest keeps collinear features from cancelling each other."""


def _ridge(features: Array, values: Array, weight: Array, strengths: tuple[float, ...]) -> tuple[Array, Array]:
    """Weights by strength, feature and target, and the bias by strength and target."""
    centre, mean = np.average(features, axis=0, weights=weight), np.average(values, axis=0, weights=weight)
    weighted = (features - centre) * weight[:, None]
    variances, axes = np.linalg.eigh(weighted.T @ (features - centre))
    weights = axes @ (axes.T @ (weighted.T @ values) / (variances + np.array(strengths)[:, None])[:, :, None])
    return weights, mean - centre @ weights


def fit_linear(features: Array, values: Array, groups: Array, weight: Array | None = None) -> Linear:
    """`values` has a column per target, with NaN where unknown; so has `weight`, if given."""
    weights, bias = np.zeros((features.shape[1], values.shape[1])), np.zeros(values.shape[1])
    # Targets that are known in the same rows share the work.
    alike = defaultdict(list)
    for target, known in enumerate(np.isfinite(values).T):
        alike[np.packbits(known).tobytes(), weight is None or target].append(target)
    for targets in alike.values():
        if not len(known := np.flatnonzero(np.isfinite(values[:, targets[0]]))):
            continue
        x, y = features[known].astype(float), values[known][:, targets].astype(float)
        w = np.ones(len(y)) if weight is None else weight[known, targets[0]] / weight[known, targets[0]].mean()
        # A few thousand rows settle the strength.
        some = slice(None, None, len(y) // 4000 + 1)
        best, each = _best_strengths(x[some], y[some], w[some], groups[known][some]), np.arange(len(targets))
        slopes, levels = _ridge(x, y, w, STRENGTHS)
        weights[:, targets], bias[targets] = slopes[best, :, each].T, levels[best, each]
    return Linear(weights.astype(np.float32), bias.astype(np.float32))


def _best_strengths(x: Array, y: Array, w: Array, groups: Array) -> Array:
    """For each target, the place among the STRENGTHS."""
    fold = assign_folds(groups if np.ptp(groups) else np.arange(len(y)), 5, np.random.default_rng(0))
    errors = np.zeros((len(STRENGTHS), y.shape[1]))
    for held in range(fold.max() + 1 if fold.max() else 0):
        out = fold == held
        weights, bias = _ridge(x[~out], y[~out], w[~out], STRENGTHS)
        errors += w[out] @ (x[out] @ weights + bias[:, None] - y[out]) ** 2
    return np.asarray(np.argmax(errors <= 1.01 * errors.min(axis=0), axis=0))
