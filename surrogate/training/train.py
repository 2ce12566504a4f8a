"""From a table to an emulator whose scores and intervals come from rows that its members never saw."""

import importlib.metadata
from dataclasses import asdict, replace

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.table.columns import dem_column
from monopile_loads.table.info import info_of
from monopile_loads.table.loads import MAIN_PLACES, STATIONS
from surrogate.model.domain import fit_domain
from surrogate.model.features import INPUT_GROUPS, feature, features_of
from surrogate.model.model import Encoder, Linear, Model, Uncertainty
from surrogate.model.regressors import Network
from surrogate.model.sensor_sets import SENSOR_GROUPS, sensor_sets
from surrogate.training.data import Examples, chosen_inputs, examples
from surrogate.training.libraries import available_kind
from surrogate.training.linear import fit_linear
from surrogate.training.members import Member, fit_member, leave_out, progress_steps
from surrogate.training.settings import OPTIONAL_GROUPS, DetailedRecipe, Recipe
from surrogate.training.shapes import ROBUST_TREES, SPREAD_NETWORK, NetworkShape, TreeShape
from surrogate.training.splits import assign_folds, independent_groups
from surrogate.training.uncertainty import HeldOut, fit_uncertainty, typical_error
from surrogate.validation.scores import long_term_scatter, scores

FOLDS = 5
ROWS_FOR_ONE_MEMBER = 10_000  # from here on, an eighth held out says enough, and one member does as well as five
ROWS_OF_A_SHORT_CAMPAIGN = 1000
RATED_WIND = 14.0  # m/s, by which any turbine gives its most


def train(table: pd.DataFrame, recipe: Recipe, source: str) -> Model:
    recipe = recipe if isinstance(recipe, DetailedRecipe) else DetailedRecipe(**asdict(recipe))
    data = examples(table, chosen_inputs(table, recipe), recipe.targets, source)
    kind, (unit, groups) = available_kind(recipe), independent_groups(data.table)
    generator, rows = np.random.default_rng(recipe.seed), len(groups)
    one_member = rows >= ROWS_FOR_ONE_MEMBER and groups.max() >= 40
    fold = assign_folds(groups, 8 if one_member else FOLDS, generator)
    folds = [0] if one_member else list(range(fold.max() + 1))
    # Selection and search look only at the first member's rows, so at least its held-out ones stay unseen.
    first_rows = np.flatnonzero(fold != 0)

    encoder = _encoder(data, _features(data, recipe), recipe, source)
    shape = recipe.shape or (TreeShape if kind == "lightgbm" else NetworkShape).for_rows(rows)
    if recipe.select:
        from surrogate.training.selection import eliminate_features

        encoded = encoder(data.columns)[first_rows, : len(encoder.features)]
        kept = eliminate_features(encoded, data.log_loads[first_rows], groups[first_rows], recipe.seed)
        log.info("Kept %d of %d features.", len(kept), len(encoder.features))
        encoder = _encoder(data, [encoder.features[column] for column in kept], recipe, source)
    if recipe.search:
        from surrogate.training.search import search_shape

        shape = search_shape(
            lambda tried: fit_member(data, encoder, first_rows, groups, recipe, tried, 0).stopping_error, shape, recipe
        )

    log.info("Training on %s rows and %d inputs, holding out whole %s.", f"{rows:,}", len(encoder.inputs), unit)
    with progress("Training", recipe.repeats * len(folds) * progress_steps(shape, len(data.targets))) as advance:
        members = [
            fit_member(
                data, encoder, np.flatnonzero(fold != held), groups, recipe, shape, held + FOLDS * repeat, advance
            )
            for repeat in range(recipe.repeats)
            for held in folds
        ]

    held_out = np.flatnonzero(np.isin(fold, folds))
    whole = encoder({name: column[held_out] for name, column in data.columns.items()})
    teams: dict[str, list[Member]] = {kind: members}
    if recipe.kind is None and recipe.loss == "msle" and "time" in data.table and rows < ROWS_OF_A_SHORT_CAMPAIGN:
        flat = replace(recipe, linear_trend=False)
        trees = [fit_member(data, encoder, np.flatnonzero(fold != n), groups, flat, ROBUST_TREES, n) for n in folds]
        teams |= {"robust trees": trees, f"{kind} and robust trees": members + trees}
    errors = {
        name: _unseen_predictions(team, fold[held_out], leave_out(encoder, whole, encoder.patterns[0]), len(folds))
        - data.log_loads[held_out]
        for name, team in teams.items()
    }
    members = teams[kind := min(errors, key=lambda name: np.nanmean(np.abs(errors[name])))]
    exponents, info = np.array([target.exponent for target in data.targets]), info_of(table)

    def by_pattern(pattern: int, some: Array) -> tuple[Array, Array]:
        encoded = leave_out(encoder, whole[some], pattern)
        return encoded, _unseen_predictions(members, fold[held_out[some]], encoded, len(folds))

    structures = groups[held_out] * (unit == "structures")
    held = HeldOut(data.log_loads[held_out], data.weight[held_out], groups[held_out], structures, by_pattern)
    fit_spread = _spread_network if one_member and kind == "network" else fit_linear

    def uncertainty_from(part: Array, patterns: list[int]) -> Uncertainty:
        return fit_uncertainty(held, np.flatnonzero(part), patterns, exponents, fit_spread, recipe.remove_bias)

    # Each half of the held-out rows is scored with the bias and the intervals that the other half gave.
    half, ends = assign_folds(held.groups, 2, generator), np.empty((3, *held.true.shape))
    for side in (0, 1):
        own, other = np.flatnonzero(half == side), uncertainty_from(half != side, encoder.patterns[:1])
        encoded, predicted = by_pattern(encoder.patterns[0], own)
        middle, typical = predicted + other.offset[0], typical_error(other.spread, encoded)
        ends[:, own] = np.exp([middle, middle - typical * other.below[0], middle + typical * other.above[0]])
    held_scores, scatter = {}, {}
    for n, target in enumerate(data.targets):
        if target.exponent and (
            target.parts.place in MAIN_PLACES or target.parts.place not in STATIONS or recipe.targets
        ):
            name, true = dem_column(*target, info.wohler_exponent), np.exp(held.true[:, n])
            held_scores[name] = scores(true, ends[:, :, n], target.exponent, held.weight)
            scatter[name] = long_term_scatter(true, ends[0, :, n], target.exponent, held.weight)
    provenance = {
        "version": importlib.metadata.version("monopile-loads"),
        "model": kind,
        "engine": info.engine,
        "rows": rows,
        "held_out": unit,
        "groups": int(groups.max() + 1),
        "recipe": asdict(replace(recipe, shape=shape)),
    }
    constant = [name for name, column in data.columns.items() if np.ptp(column) == 0]
    states = sorted(set(data.table["state"].dropna())) if "state" in data.table else []
    return Model(
        targets=data.targets,
        wohler_exponent=info.wohler_exponent,
        reference_cycles=info.reference_cycles,
        turbine=info.turbine,
        encoder=encoder,
        trend=Linear(*(np.mean(part, axis=0) for part in zip(*(member.trend for member in members), strict=True))),
        members=[member.regressor for member in members],
        uncertainty=uncertainty_from(np.ones(len(held_out), bool), encoder.patterns),
        scaling=data.scaling,
        domain=fit_domain({name: data.columns[name] for name in (*encoder.inputs, *constant)}, states),
        about={
            "provenance": provenance,
            "scores": held_scores,
            "long_term_scatter": scatter,
            "saw_rated_power": _saw_rated_power(data),
        },
    )


def _features(data: Examples, recipe: DetailedRecipe) -> list[str]:
    """Those of the standard columns, and one for each further column that was asked for by name."""
    names = features_of(list(data.columns), recipe.physical_features)
    used = {column for name in names for column in feature(name).inputs}
    return names + [name for name in data.columns if name in recipe.inputs and name not in used]


def _encoder(data: Examples, names: list[str], recipe: DetailedRecipe, source: str) -> Encoder:
    """Of those features that vary. One that also uses an input that never varied would need it for nothing."""
    varying = {name for name, column in data.columns.items() if np.ptp(column) > 0}
    values = {name: feature(name).formula(*(data.columns[column] for column in feature(name).inputs)) for name in names}
    kept = [name for name in names if varying.issuperset(feature(name).inputs) and np.std(values[name]) > 1e-9]
    if not kept:
        raise InputError(
            f"{source} has no input that varies, such as wind_speed_mean. It has: {listed(data.table.columns, 12)}."
        )
    used = {column for name in kept for column in feature(name).inputs}
    wanted = {*recipe.optional, *(["wave_misalignment"] if "waves" in recipe.optional else []), "beam"}
    optional = [
        group for group in (*OPTIONAL_GROUPS, "beam") if group in wanted and used.intersection(INPUT_GROUPS[group])
    ]
    if not recipe.any_sensors:
        return Encoder.fitted({name: values[name] for name in kept}, optional)
    optional += SENSOR_GROUPS
    return replace(Encoder.fitted({name: values[name] for name in kept}, optional), sets=sensor_sets(optional))


def _spread_network(features: Array, sizes: Array, groups: Array) -> Network:
    """A large table shows how the errors differ between production, idling and events, which no plane follows."""
    from surrogate.training.network import fit_network

    stops, middle = assign_folds(groups, 5, np.random.default_rng(0)) == 0, np.nanmean(sizes, axis=0)
    learn, stop = ((features[own], sizes[own] - middle) for own in (~stops, stops))
    network = fit_network(learn, stop, np.full(len(middle), 2.0), SPREAD_NETWORK, 0, lambda _: None)
    return network._replace(biases=[*network.biases[:-1], (network.biases[-1] + middle).astype(np.float32)])


def _unseen_predictions(members: list[Member], fold: Array, encoded: Array, folds: int) -> Array:
    """Each row by the members that didn't learn from it. They follow the folds in turn."""
    predicted = np.zeros((len(encoded), len(members[0].trend.bias)), np.float32)
    for number, member in enumerate(members):
        for rows in np.array_split(np.flatnonzero(fold == number % folds), len(encoded) // 500 + 1):
            predicted[rows] += member.log_loads(encoded[rows]) * (folds / len(members))
    return predicted


def _saw_rated_power(data: Examples) -> bool:
    """Only then do the largest power and speed of the training tell one turbine from another."""
    columns = data.columns
    return {"wind_speed_mean", "power_mean"} <= columns.keys() and bool(
        np.any(columns["power_mean"][columns["wind_speed_mean"] > RATED_WIND] > 0)
    )
