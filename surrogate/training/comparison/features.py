"""Selection methods side by side: what each keeps, and the error on groups that none of them saw."""

import time
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from lightgbm import LGBMRegressor

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed, suggestion
from monopile_loads.table.columns import ACCELERATION_FORMS
from surrogate.training.comparison.methods import METHODS, Problem
from surrogate.training.data import examples, expand_groups
from surrogate.training.splits import assign_folds, independent_groups
from surrogate.training.trees import threads_for
from surrogate.validation.scores import scores
from surrogate.validation.unused import can_be_input

LEAST_ROWS, MOST_EMPTY = 50, 0.2


def compare_methods(
    table: pd.DataFrame, target: str, methods: Sequence[str], without: Sequence[str], best: int, seed: int, source: str
) -> dict[str, Any]:
    """Every column of numbers that could be an input is a candidate, the user's own too."""
    methods = [method.lower() for method in methods] or list(METHODS)
    if unknown := [method for method in methods if method not in METHODS]:
        raise InputError(f"{argument('methods', unknown[0])}: no such method. {suggestion(unknown[0], METHODS)}")
    left_out = expand_groups(without, table, "without")
    if {"accelerations", "tower"} & set(without):  # or the same accelerometer would come back in another form
        left_out += ACCELERATION_FORMS
    names = [name for name in table if can_be_input(table, name) and name not in left_out]
    if sparse := [name for name in names if table[name].isna().mean() > MOST_EMPTY]:
        log.warning("%s is empty in over a fifth of the rows, so it is not considered as an input.", listed(sparse, 12))
    data = examples(table, [name for name in names if name not in sparse], [target], source, "target")
    unit, groups = independent_groups(data.table)
    held, values = assign_folds(groups, 4, np.random.default_rng(seed)) == 0, data.log_loads[:, 0]
    names = [name for name, column in data.columns.items() if column[~held].std() > 1e-9 * np.abs(column).max()]
    if len(values) < LEAST_ROWS or len(names) < 2:
        raise InputError(
            f"{source} has {len(values)} usable rows and {len(names)} candidates. {LEAST_ROWS} and 2 are needed at "
            "least."
        )
    raw = np.column_stack([data.columns[name] for name in names])
    features = ((raw - raw[~held].mean(axis=0)) / raw[~held].std(axis=0)).astype(np.float32)
    problem = Problem(features[~held], values[~held], groups[~held], best, seed)

    def outcome(kept: Array, seconds: float) -> dict[str, Any]:
        predicted = np.full(held.sum(), problem.values.mean())
        if len(kept):
            learner = LGBMRegressor(
                n_estimators=300,
                learning_rate=0.06,
                colsample_bytree=0.7,
                max_bin=63,
                min_child_samples=int(np.clip(len(values) // 100, 3, 20)),
                verbose=-1,
                n_jobs=threads_for(len(values)),
            )
            learner.fit(problem.features[:, kept], problem.values)
            predicted = np.asarray(learner.booster_.predict(features[np.ix_(held, kept)]))
        found = scores(np.exp(values[held]), np.exp([predicted] * 3), data.targets[0].exponent, data.weight[held])
        del found["coverage"]
        return {"inputs": [names[column] for column in kept], "seconds": seconds} | found

    results = {"all": outcome(np.arange(len(names)), 0.0)}
    with progress("Comparing methods", len(methods)) as advance:
        for method in methods:
            started = time.perf_counter()
            kept = METHODS[method](problem)
            results[method] = outcome(kept, time.perf_counter() - started)
            advance(1)
    return {"target": target, "held_out": unit, "methods": results}
