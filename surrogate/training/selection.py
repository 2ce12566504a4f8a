"""Recursive feature elimination with random forests and permutation importance (Restrepo et al.)."""

import numpy as np
from sklearn.ensemble import RandomForestRegressor
from sklearn.inspection import permutation_importance

from simgen.arrays import Array
from simgen.progress import progress
from surrogate.training.splits import deal

MOST_ROWS = 4000
TOLERANCE = 1.02  # the fewest features are kept whose held-out error is within this of the best


def eliminate_features(features: Array, values: Array, groups: Array, seed: int) -> list[int]:
    """The columns to keep. Each round drops the one whose shuffling harms held-out groups least."""
    generator = np.random.default_rng(seed)
    values = np.where(np.isfinite(values), values, np.nanmean(values, axis=0))
    rows = generator.permutation(len(features))[:MOST_ROWS]
    held = deal(groups[rows] if np.ptp(groups[rows]) else rows, 4, generator) == 0
    learn, test = rows[~held], rows[held]
    kept, rounds = list(range(features.shape[1])), []
    with progress("Selecting features", len(kept)) as advance:
        while kept:
            forest = RandomForestRegressor(30, min_samples_leaf=3, max_features=0.5, random_state=seed)
            forest.fit(features[np.ix_(learn, kept)], np.squeeze(values[learn]))
            unseen, truth = features[np.ix_(test, kept)], np.squeeze(values[test])
            rounds.append((np.sqrt(np.mean((forest.predict(unseen) - truth) ** 2)), list(kept)))
            harm = permutation_importance(
                forest, unseen, np.atleast_1d(truth), scoring="neg_mean_squared_error", n_repeats=2, random_state=seed
            )
            kept.pop(int(np.argmin(harm.importances_mean)))
            advance(1)
    best = min(error for error, _ in rounds)
    return [columns for error, columns in rounds if error <= TOLERANCE * best][-1]
