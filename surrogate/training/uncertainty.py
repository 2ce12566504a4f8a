"""From errors on held-out rows to an emulator's bias, its intervals and its error on a whole site."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse, stats

from monopile_loads.arrays import Array
from monopile_loads.threads import in_threads
from surrogate.model.model import COVERAGE, Linear, Uncertainty
from surrogate.model.regressors import Network

ROWS_FOR_DAMAGE_WEIGHTS = 100
GROUPS_FOR_WHOLE_OFFSET = 50
HEAVIEST_SHARE = 0.02  # of the damage, that one row may count for in the bias
PATTERNS_PER_ROUND, MOST_ROUNDS = 4, 6
SpreadFit = Callable[[Array, Array, Array], Linear | Network]
"""From features, the logarithms of the errors' sizes, and the rows' groups."""


class HeldOut(NamedTuple):
    """Rows that no member learnt from. Loads are as they are learnt, NaN where unknown."""

    true: Array
    weight: Array
    groups: Array
    structures: Array
    by_pattern: Callable[[int, Array], tuple[Array, Array]]
    """The features and the predictions of some of the rows, under a pattern of optional inputs."""


def fit_uncertainty(
    held: HeldOut,
    rows: Array,
    patterns: Sequence[int],
    exponents: Array,
    fit_spread: SpreadFit,
    remove_bias: bool = True,
) -> Uncertainty:
    true, weight, groups = held.true[rows], held.weight[rows], held.groups[rows]
    # The patterns take turns at lending a row. With many of them, each row serves a few.
    rounds = min(-(-len(patterns) // PATTERNS_PER_ROUND), MOST_ROUNDS)
    turns = np.arange(rounds * len(rows)) % len(patterns)
    if rounds > 1:
        turns = np.where(np.arange(len(turns)) < len(rows), 0, np.random.default_rng(0).permutation(turns))
    lent = [np.flatnonzero(turns == turn) % len(rows) for turn in range(min(len(patterns), len(turns)))]
    found = [held.by_pattern(pattern, rows[own]) for pattern, own in zip(patterns, lent, strict=False)]
    features, predicted = (np.vstack(part) for part in zip(*found, strict=True))
    sizes = np.abs(true[np.concatenate(lent)] - predicted)
    floor = 0.3 * _by_target(np.median, sizes[: len(lent[0])], 0.0) + 1e-6
    spread = fit_spread(features, np.log(sizes + floor), groups[np.concatenate(lent)])

    def of_pattern(pattern: int) -> list[Array]:
        features, predicted = held.by_pattern(pattern, rows)
        levels = _load_levels(predicted, exponents, weight, held.structures[rows])
        relative = (predicted - levels, true - levels, exponents, weight)
        whole = long_term_offsets(*relative)
        offset = supported_offsets(whole, *relative, groups) * remove_bias
        error = true - predicted - offset
        ratio = error / typical_error(spread, features)
        # A bias that was too uncertain to remove still widens a life's interval.
        site_error = np.hypot(group_scatter(error, groups), whole - offset)
        return [offset, *(_by_target(interval_reach, sign * ratio, np.inf) for sign in (-1, 1)), site_error]

    return Uncertainty(spread, *np.array(list(in_threads(of_pattern, patterns)), np.float32).swapaxes(0, 1))


def typical_error(spread: Linear | Network, encoded: Array) -> Array:
    return np.exp(np.minimum(spread(encoded), 0.0))


def _by_target(function: Callable[[Array], Any], values: Array, unknown: float) -> Array:
    return np.array(
        [
            function(column[np.isfinite(column)]) if np.isfinite(column).any() else unknown
            for column in np.ascontiguousarray(values.T)
        ]
    )


def _load_levels(predicted: Array, exponents: Array, weight: Array, structures: Array) -> Array:
    """By row and target, the log long-term DEM of the row's structure.

    Over it, each structure counts the same in the bias. The most loaded would otherwise decide, and those are the
    resonant ones, whose loads an accelerometer shows best.
    """
    codes = np.unique(structures, return_inverse=True)[1]
    members = sparse.csr_array((weight + 1e-12, (codes, np.arange(len(codes)))))
    m, largest = np.where(exponents > 0, exponents, 1.0), predicted.max(axis=0)
    means = members @ np.exp(m * (predicted - largest)) / members.sum(axis=1)[:, None]
    return np.asarray(np.log(means + 1e-300) / m + largest)[codes]


def long_term_offsets(predicted: Array, true: Array, exponents: Array, weight: Array) -> Array:
    """What to add to log DEM so that the damage comes out right.

    A logarithmic loss finds the typical load, while damage is the mean of its m-th power, which is more.
    """
    offsets, predicted, true = np.zeros(len(exponents)), *(np.ascontiguousarray(each.T) for each in (predicted, true))
    for target in np.flatnonzero(exponents):
        m, known = exponents[target], np.isfinite(true[target]) & (weight > 0)
        if known.sum() >= ROWS_FOR_DAMAGE_WEIGHTS:
            guess = predicted[target, known].astype(float)
            damage, error = weight[known] * np.exp(m * (guess - guess.max())), true[target, known] - guess
            error = np.clip(error, *np.quantile(error, [0.002, 0.998]))
            for _ in range(20):  # or one storm would decide it
                if damage.max() <= 1.001 * (most := HEAVIEST_SHARE * damage.sum()):
                    break
                damage = np.minimum(damage, most)
            offsets[target] = np.log(np.average(np.exp(m * error), weights=damage)) / m
    return offsets


def supported_offsets(
    offsets: Array, predicted: Array, true: Array, exponents: Array, weight: Array, groups: Array
) -> Array:
    """The long-term offsets, shrunk to nothing within two jackknife errors, as when one day or structure caused
    them.
    """
    names = np.unique(groups)
    if not 2 < len(names) < GROUPS_FOR_WHOLE_OFFSET:
        return offsets
    without_one = [long_term_offsets(predicted, true, exponents, weight * (groups != name)) for name in names]
    variance = (len(names) - 1) * np.var(without_one, axis=0)
    return np.asarray(offsets * np.maximum(1 - 4 * variance / (offsets**2 + 1e-12), 0.0))


def interval_reach(ratios: Array) -> float:
    """The bound that a new value stays below with the interval's one-sided probability.

    It is the conformal quantile; where the values are too few to have one, Student's prediction bound.
    """
    count, probability = len(ratios), (1 + COVERAGE) / 2
    rank = int(np.ceil((count + 1) * probability))
    if rank <= count:
        return max(float(np.partition(ratios, rank - 1)[rank - 1]), 0.0)
    return max(
        float(stats.t.ppf(probability, count) * np.sqrt(np.mean(ratios**2) * (1 + 1 / count))), float(ratios.max())
    )


def group_scatter(errors: Array, groups: Array) -> Array:
    """By target: the standard deviation of a whole group's mean error, without what single rows' scatter explains."""
    codes = np.unique(groups, return_inverse=True)[1]
    return np.array([_scatter(column, codes) for column in np.ascontiguousarray(errors.T)])


def _scatter(errors: Array, codes: Array) -> float:
    known = np.isfinite(errors)
    if known.sum() < 2:
        return 0.0
    errors, codes = errors[known], codes[known]
    counts = np.bincount(codes)
    means, met = np.bincount(codes, errors) / np.maximum(counts, 1), counts > 0
    spare = len(errors) - met.sum()
    within = np.sum((errors - means[codes]) ** 2) / spare if spare else np.var(errors)
    return float(np.sqrt(max(np.mean(means[met] ** 2 - within / counts[met]), np.var(errors) / len(errors))))
