"""Correct an emulator with a few better rows."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.table.columns import BEAM, STRUCTURE
from monopile_loads.table.info import info_of
from monopile_loads.table.loads import STATIONS, WAYS
from monopile_loads.table.rows import dem_columns, row_weights, true_loads
from surrogate.model.features import feature
from surrogate.model.inputs import in_own_terms, naming_for, take_inputs
from surrogate.model.model import Linear, Model, Target
from surrogate.model.usefulness import is_useless
from surrogate.training.data import usable_rows
from surrogate.training.linear import fit_linear
from surrogate.training.splits import assign_folds, independent_groups
from surrogate.training.uncertainty import interval_reach, long_term_offsets, typical_error
from surrogate.validation.scores import scores

FOLDS = 10
ROWS_FOR_SLOPES = 30  # fewer give one factor per load


def calibrate(
    model: Model, table: pd.DataFrame, source: str, gauged: Model | None = None
) -> tuple[Model, dict[str, Any]]:
    """The corrected emulator, and each target's scores before and after, the latter cross-validated.

    The correction is linear in the features and in log DEM. It is kept only where it helps on held-out rows.
    `gauged` is the emulator with further targets at the levels of the table's gauges.
    """
    table, general, model = in_own_terms(model, true_loads(table), source), model, gauged or model
    naming = naming_for(model, table, source)
    shared = [n for n, name in enumerate(naming.columns) if name in dem_columns(table) and (table[name] > 0).sum() > 1]
    if not shared:
        given = [naming.columns[n] for n in model.shown]
        raise InputError(f"{source} has none of the emulator's targets ({listed(given)}) to correct it with.")
    names = [naming.columns[n] for n in shared]
    present, lacking = take_inputs(model, table, source)
    unread = model.encoder.left_out(lacking)
    table = usable_rows(
        table,
        [name for name in model.encoder.inputs if name in present and name in table and name not in unread],
        names,
        source,
    )
    columns, lacking = take_inputs(model, table, source)
    pattern = model.encoder.patterns.index(lacking)
    columns = {name: values.astype(float) for name, values in columns.items()}
    encoded, weight, (unit, groups) = model.encoder(columns, lacking), row_weights(table), independent_groups(table)
    bounded, uncertainty = model.encoder.bounded(encoded), model.uncertainty
    loads = table[names].to_numpy(float) / naming.factors[shared] / np.exp(model.scaling(columns)[..., shared])
    true = np.log(np.where(loads > 0, loads, np.nan))
    chunks = np.array_split(encoded, len(encoded) // 500 + 1)
    before = (np.vstack([model.log_loads(chunk) for chunk in chunks]) + uncertainty.offset[pattern])[:, shared]
    exponents = np.array([model.targets[n].exponent for n in shared])

    carried = _carrying_to_other_structures(model, columns)

    def correction(rows: Array) -> Linear:
        features = encoded[rows] * carried * (rows.sum() >= ROWS_FOR_SLOPES)
        # Rows count by their load, since that is where the damage is.
        fitted = fit_linear(
            features, true[rows] - before[rows], groups[rows], np.exp(before[rows] - before.max(axis=0))
        )
        offsets = long_term_offsets(before[rows] + fitted(features), true[rows], exponents, weight[rows])
        return fitted._replace(bias=(fitted.bias + offsets).astype(np.float32))

    fold, after = assign_folds(groups, FOLDS, np.random.default_rng(0)), before.copy()
    for held in range(fold.max() + 1):
        after[fold == held] += correction(fold != held)(encoded[fold == held])
    helps = np.nanmean((after - true) ** 2, axis=0) < np.nanmean((before - true) ** 2, axis=0)
    after, final = np.where(helps, after, before), correction(np.ones(len(true), bool))

    typical = typical_error(uncertainty.spread, bounded)[:, shared]
    trend = Linear(model.trend.weights.copy(), model.trend.bias.copy())
    below, above, site_error = uncertainty.below.copy(), uncertainty.above.copy(), uncertainty.site_error.copy()
    gauges, untouched = [model.targets[n] for n in shared], set[str]()
    for n, target in enumerate(model.targets):
        if not (followed := _followed(target, gauges, model.has_stations)):
            untouched |= {target.load} if target.exponent and n in model.shown else set()
            continue
        widening, doubts = [], []
        for k in followed:
            trend.weights[:, n] += helps[k] * final.weights[:, k] / len(followed)
            trend.bias[n] += helps[k] * final.bias[k] / len(followed)
            known = np.isfinite(true[:, k])
            errors = (true - after)[known, k]
            widening.append([interval_reach(sign * errors / typical[known, k]) for sign in (-1, 1)])
            doubts.append(np.sqrt(np.mean(errors**2) / len(np.unique(groups[known]))))
        # Never narrower: these few rows can't speak for all that the emulator is used on.
        for reach, needed in zip((below, above), np.max(widening, axis=0), strict=True):
            reach[:, n] += max(needed - reach[pattern, n], 0.0)
        site_error[:, n] = np.hypot(site_error[:, n], max(doubts))
    if untouched:
        log.warning("%s has no %s, which stays as it was.", source, listed(sorted(untouched)))

    def scored(middle: Array, k: int, low: Array, high: Array) -> dict[str, float]:
        ends = np.exp(
            [
                middle[:, k],
                middle[:, k] - typical[:, k] * low[pattern, shared[k]],
                middle[:, k] + typical[:, k] * high[pattern, shared[k]],
            ]
        )
        return scores(np.exp(true[:, k]), ends, exponents[k], weight)

    gain: dict[str, dict[str, Any]] = {
        name: {
            "before": scored(before, k, uncertainty.below, uncertainty.above),
            "after": scored(after, k, below, above),
            "corrected": bool(helps[k]),
        }
        for k, name in enumerate(names)
    }
    if useless := [name for name, each in gain.items() if is_useless(each["after"])]:
        log.warning(
            "Even when corrected, the emulator is not fit for use on %s: the MAPE of %s is %.0f %%. Check the table's "
            "units, or train an emulator on it.",
            source,
            useless[0],
            gain[useless[0]]["after"]["mape"],
        )
    record = {"rows": len(true), "engine": info_of(table).engine, "held_out": unit, "targets": gain}
    provenance = model.about["provenance"] | {
        "calibrations": [*model.about["provenance"].get("calibrations", []), record]
    }
    widened = uncertainty._replace(below=below, above=above, site_error=site_error)
    corrected = replace(model, trend=trend, uncertainty=widened, about=model.about | {"provenance": provenance})
    return corrected.for_targets(list(range(len(general.targets)))), record


def _carrying_to_other_structures(model: Model, columns: dict[str, Array]) -> Array:
    """The features that may get a slope. Under one f1, the nearness of 3P to it is only the rotor's speed in another
    form, and a slope on it would shift the loads of every other structure.
    """
    fixed = {name for name in (*STRUCTURE, *BEAM) if name in columns and np.ptp(columns[name]) == 0}
    free = [fixed.isdisjoint(feature(name).inputs) for name in model.encoder.features]
    return np.array(free + [True] * len(model.encoder.optional))


def _followed(target: Target, gauges: list[Target], along_the_structure: bool) -> list[int]:
    """The gauged DEMs whose correction a target takes: those of its own load, at the nearest exponent.

    An emulator of every level has no step between them, so there a load without a gauge follows the nearest
    station's, or else all gauged levels'. A diagonal follows both axes.
    """
    place, heading, _ = target.parts
    found = [k for k, gauge in enumerate(gauges) if gauge.load == target.load]
    if along_the_structure and target.exponent and not found:
        found = [k for k, gauge in enumerate(gauges) if gauge.parts.heading == heading]
        found = found or [k for k, gauge in enumerate(gauges) if heading not in WAYS and gauge.parts.heading in WAYS]
        order = {station: number for number, station in enumerate(STATIONS)}
        if place in order and (stations := [k for k in found if gauges[k].parts.place in order]):
            found = _nearest(stations, lambda k: abs(order[gauges[k].parts.place] - order[place]))
    return _nearest(found, lambda k: abs(gauges[k].exponent - target.exponent))


def _nearest(candidates: list[int], distance: Callable[[int], float]) -> list[int]:
    least = min(map(distance, candidates), default=0.0)
    return [candidate for candidate in candidates if distance(candidate) == least]
