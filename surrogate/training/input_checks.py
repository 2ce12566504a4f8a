"""What an emulator learns besides loads, so as to check the inputs that it is given later."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.table.columns import INPUTS, TURBINE
from monopile_loads.table.states import State
from surrogate.model.domain import fit_domain
from surrogate.model.encoding import Encoder, Linear
from surrogate.model.expectation import ACCELERATIONS, Expectation, measures
from surrogate.model.features import OPTIONAL_INPUTS, feature, features_of
from surrogate.model.foundation import foundation_of
from surrogate.model.input_check import InputCheck
from surrogate.model.inputs import in_own_terms
from surrogate.model.model import Model
from surrogate.model.regressors import Network
from surrogate.training.linear import fit_linear
from surrogate.training.members import leave_out
from surrogate.training.splits import assign_folds, independent_groups

LEAST_ROWS, MOST_ROWS = 200, 6000
FOLDS, LAYERS, EPOCHS = 2, (32, 32), 60
DAMPING_DOUBT = 0.4  # of the logarithm of a stated damping
_NO_CAUSE = (*ACCELERATIONS, "tower_mass", "water_level", "wind_direction")


def with_input_checks(model: Model, table: pd.DataFrame) -> Model:
    """`table` has the rows that the model was trained on."""
    about = model.about | {"foundation": foundation_of(table)}
    return replace(model, about=about, expectation=fit_expectation(table, model.encoder))


def recentred(model: Model, table: pd.DataFrame) -> Model:
    """Once loads are calibrated on these rows, their accelerations are the ones to expect."""
    if model.expectation is None:
        return model
    check = InputCheck(model)
    check.add(in_own_terms(model, table, "The table"))
    network = model.expectation.network
    shifted = [*network.biases[:-1], (network.biases[-1] + [*check.mean_errors(), 0.0]).astype(np.float32)]
    return replace(model, expectation=model.expectation._replace(network=network._replace(biases=shifted)))


def fit_expectation(table: pd.DataFrame, of_loads: Encoder) -> Expectation | None:
    """From the emulator's other inputs. There is none where rows, wind or accelerations are lacking."""
    inputs = of_loads.inputs
    if "state" in table:
        table = table[~table["state"].isin([State.CURTAILED, State.TRANSIENT])]
    table = table.iloc[:: len(table) // MOST_ROWS + 1]
    found = measures({name: table[name].to_numpy(float) for name in ACCELERATIONS if name in inputs}, len(table))
    learnt = np.isfinite(found).sum(axis=0) >= LEAST_ROWS
    causes = [name for name in inputs if (name in INPUTS or name in TURBINE) and name not in _NO_CAUSE]
    complete = np.isfinite(found[:, learnt]).all(axis=1) & table[causes].notna().all(axis=1).to_numpy()
    table, found = table[complete], np.where(learnt, found[complete], 0.0)
    columns = {name: table[name].to_numpy(float) for name in causes if table[name].nunique() > 1}
    if not learnt.any() or len(table) < LEAST_ROWS or not {"wind_speed_mean", "power_mean"} & columns.keys():
        return None

    generator, domain = np.random.default_rng(0), fit_domain(columns, [])
    if "zeta1" in columns:
        # So that the errors learnt are those to be had when the true damping is not the stated one.
        columns["zeta1"] = columns["zeta1"] * np.exp(DAMPING_DOUBT * generator.standard_normal(len(table)))
    encoder = _encoder(columns, of_loads.optional)
    # Each row once as it is, and once without each optional group in turn: waves come first, and go with their heading.
    patterns: list[Any] = sorted(
        {0, *(2 ** len(encoder.optional) - 2**place for place in range(len(encoder.optional)))}
    )
    if of_loads.sets:  # which may lack any of the signals' statistics too
        patterns = [0, *generator.integers(2 ** len(encoder.optional), size=(len(patterns) - 1, len(table)))]
    encoded = np.vstack([leave_out(encoder, encoder(columns), pattern) for pattern in patterns])
    found, groups = np.tile(found, (len(patterns), 1)), np.tile(independent_groups(table).of_row, len(patterns))

    fold, errors = assign_folds(groups, FOLDS, generator), np.empty_like(found)
    for held in (fold == number for number in range(fold.max() + 1)):
        errors[held] = _fit_network(encoded[~held], found[~held])(encoded[held]) - found[held]
    spread = _fit_spread(encoded, errors, groups)
    return Expectation(encoder, _fit_network(encoded, found), spread, learnt.tolist(), domain)


def _encoder(columns: dict[str, Array], optional: list[str]) -> Encoder:
    values = {
        name: feature(name).formula(*map(columns.get, feature(name).inputs)) for name in features_of(columns, True)
    }
    groups = [group for group in optional if columns.keys() & set(OPTIONAL_INPUTS[group])]
    return Encoder.fitted({name: each for name, each in values.items() if np.std(each) > 1e-9}, groups)


def _fit_network(encoded: Array, values: Array) -> Network:
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.neural_network import MLPRegressor

    settings = {
        "hidden_layer_sizes": LAYERS,
        "alpha": 0.1,
        "batch_size": min(len(values), max(len(values) // 100, 64)),
        "random_state": 0,
    }
    mean, regressor = values.mean(axis=0), MLPRegressor(max_iter=EPOCHS, learning_rate_init=3e-3, **settings)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        regressor.fit(encoded, (values - mean).astype(np.float32))
    # The last steps' noise would stay as a bias, which no number of rows averages out.
    offset = (values - regressor.predict(encoded)).mean(axis=0)
    return Network(regressor.coefs_, [*regressor.intercepts_[:-1], (regressor.intercepts_[-1] + offset).astype("f4")])


def _fit_spread(encoded: Array, errors: Array, groups: Array) -> Linear:
    shape = fit_linear(encoded, np.log(np.abs(errors) + 0.05), groups)
    scale = np.sqrt(np.mean((errors / np.exp(shape(encoded))) ** 2, axis=0))
    return Linear(shape.weights, (shape.bias + np.log(scale + 1e-6)).astype(np.float32))
