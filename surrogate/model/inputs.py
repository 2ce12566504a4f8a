"""Checking that a table suits an emulator, and taking the inputs out of it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.constants import REFERENCE_CYCLES, WOHLER_EXPONENT
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.table.assumptions import FATIGUE_KEYS, has_loads, warn_of_assumptions
from monopile_loads.table.columns import (
    ACCELERATION_FORMS,
    INPUTS,
    METADATA_KEY,
    STRUCTURE,
    TURBINE,
    dem_column,
    parse_dem,
)
from surrogate.model.features import OPTIONAL_INPUTS
from surrogate.model.model import Model
from surrogate.model.stand_ins import in_rotor_terms, with_stand_ins

# A turbine can't stay this far beyond the most that its type ever gave.
_RATINGS = {"power_mean": 1.25, "rotor_speed_mean": 1.15}
_SHARE_BEYOND_RATING = 0.3


class Naming(NamedTuple):
    """How predictions are to be stated beside a table's own DEMs."""

    wohler_exponent: float
    reference_cycles: float
    columns: list[str]
    factors: Array
    """By target: from the emulator's N_eq to the table's."""


def naming_for(model: Model, table: Any, source: str) -> Naming:
    stated = getattr(table, "attrs", {}).get(METADATA_KEY, {}) | _stated_in_columns(table, source)
    if (
        model.turbine
        and model.only_turbine
        and stated.get("turbine")
        and stated["turbine"].lower() != model.turbine.lower()
    ):
        raise InputError(
            f"{source} is of the turbine {stated['turbine']}, and the emulator of {model.turbine}. "
            "Use that turbine's emulator."
        )
    exponent, cycles = stated.get("wohler_exponent", WOHLER_EXPONENT), stated.get("reference_cycles", REFERENCE_CYCLES)
    # Defaults on a table without DEMs say nothing of what is wanted.
    if not stated or not any(parse_dem(str(name), exponent) for name in table):
        exponent = model.wohler_exponent if exponent == WOHLER_EXPONENT else exponent
        cycles = model.reference_cycles if cycles == REFERENCE_CYCLES else cycles
    if not stated and isinstance(table, pd.DataFrame) and has_loads(table):
        info = {"wohler_exponent": exponent, "reference_cycles": cycles, "assumed": tuple(FATIGUE_KEYS)}
        warn_of_assumptions(info, source, in_memory=True)
    known = sorted({target.exponent for target in model.targets} - {0.0})
    if exponent not in known and exponent != model.wohler_exponent:
        raise InputError(
            f"{source} has m = {exponent:g}, and the emulator m = {listed(f'{m:g}' for m in known)}. "
            "DEMs of different m can't be converted: train an emulator for that m."
        )
    factors = np.array(
        [(model.reference_cycles / cycles) ** (1 / (target.exponent or np.inf)) for target in model.targets], np.float32
    )
    return Naming(exponent, cycles, [dem_column(*target, exponent) for target in model.targets], factors)


def _stated_in_columns(table: Any, source: str) -> dict[str, Any]:
    """As in one of our CSV files that pandas has read."""
    stated = {}
    for key, name in {"turbine": "turbine_type", **{key: key for key in FATIGUE_KEYS}}.items():
        if name in table:
            given = table[name] if key == "turbine" else np.atleast_1d(numbers_of(table[name], name, source))
            if len(values := pd.Series(given).dropna().unique().tolist()) > 1:
                raise InputError(
                    f"{source}, column '{name}' holds {listed(values)}. A table can have only one such value, so "
                    "split it."
                )
            if values and key != "turbine" and not 0 < values[0] < np.inf:
                raise InputError(f"{source}, column '{name}' holds {values[0]:g}. It must be above zero.")
            if values:
                stated[key] = str(values[0]) if key == "turbine" else values[0]
    return stated


def in_own_terms(model: Model, table: Any, source: str) -> Any:
    """For an emulator of any turbine: the table with the rotor's speed, and with the pitch from fine pitch."""
    if not model.is_for_any_turbine or not (changed := in_rotor_terms(table, source)):
        return table
    return table.assign(**changed) if isinstance(table, pd.DataFrame) else {**table, **changed}


def take_inputs(model: Model, table: pd.DataFrame | Mapping[str, Any], source: str) -> tuple[dict[str, Array], int]:
    """The columns that the emulator reads or checks, of one length, and the pattern of optional groups left out."""
    encoder = model.encoder
    columns = {name: numbers_of(table[name], name, source) for name in model.domain.ranges if name in table}
    if encoder.sets:
        forms = (*ACCELERATION_FORMS, "acc_fa_mean", "acc_ss_mean")
        logged = with_stand_ins(
            columns | {name: numbers_of(table[name], name, source) for name in forms if name in table}
        )
        columns = {name: values for name, values in logged.items() if name in model.domain.ranges}
    if "water_level" in encoder.inputs:
        columns.setdefault("water_level", np.zeros(()))
    pattern = encoder.pattern(columns)
    left_out = encoder.left_out(pattern)
    if lacking := [name for name in encoder.inputs if name not in columns and name not in left_out]:
        remedy = "Add them, or train an emulator without them. `surrogate ingest` renames an operator's columns"
        if set(lacking) <= {*STRUCTURE, *TURBINE}:
            remedy = f"Give the structure with {argument('site')}, or as columns: for a farm, in its table of turbines"
        raise InputError(f"{source} lacks the emulator's inputs {listed(lacking, 40)}. {remedy}.")
    for group in (set(OPTIONAL_INPUTS[group]).intersection(encoder.inputs) for group in encoder.optional):
        if (absent := sorted(group - columns.keys())) and (unused := sorted(group & columns.keys())):
            log.warning("%s: %s is not used without %s.", source, listed(unused), listed(absent))
            columns = {name: values for name, values in columns.items() if name not in unused}
    lengths = {len(values) for values in columns.values() if values.ndim}
    if len(lengths) > 1:
        raise InputError(
            f"{source}: the inputs have different lengths ({listed(sorted(lengths))}). Give each a value per row."
        )
    rows = lengths.pop() if lengths else 1
    columns = {name: np.broadcast_to(values, rows) for name, values in columns.items()}
    check_units(columns, source)
    _check_rating(model, columns, source)
    return columns, pattern


def numbers_of(column: Any, name: str, source: str) -> Array:
    try:
        plain = getattr(column, "dtype", None) in (np.float32, np.float64)
        if isinstance(column, pd.Series) and not plain:
            column = column.to_numpy(float, na_value=np.nan)
        values = np.asarray(column) if plain else np.asarray(column, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{source}, column '{name}' holds something that is not a number ({error}).") from None
    if values.ndim > 1:
        raise InputError(f"{source}, column '{name}' is given twice or has several dimensions. Give one value per row.")
    return values


def _sample(values: Array) -> Array:
    spread = values[:: len(values) // 20_000 + 1]
    return spread[np.isfinite(spread)]


def check_units(columns: Mapping[str, Array], source: str) -> None:
    """Refuse a column that is impossible in most rows. Single bad rows only fall outside the domain."""
    for name, quantity in (INPUTS | TURBINE | ACCELERATION_FORMS).items():
        values = _sample(columns.get(name, np.zeros(0)))
        impossible = values[quantity.impossible(values)]
        if len(impossible) > len(values) / 2:
            raise InputError(
                f"{source}, column '{name}': values such as {impossible[0]:g} are impossible. "
                f"It must lie from {quantity.lowest:g} to {quantity.highest:g} ({quantity.unit})."
                + (" Is it in mm/s², cm/s² or milli-g?" if name.startswith("acc_") else "")
            )


def _check_rating(model: Model, columns: Mapping[str, Array], source: str) -> None:
    """A table that doesn't name its turbine can still show that it is another one, or in another unit."""
    if model.is_for_any_turbine:
        check_own_rating(columns, source)
    if model.is_for_any_turbine or not model.turbine or not model.about.get("saw_rated_power"):
        return
    most = {name: model.domain.ranges[name][1] for name in _RATINGS if name in columns}
    for name, highest in most.items():
        values = _sample(columns[name])
        if highest > 0 and len(values) and np.mean(values > _RATINGS[name] * highest) > _SHARE_BEYOND_RATING:
            raise InputError(
                f"{source} seems to be of another turbine: its {name} reaches {values.max():.5g}, and that of "
                f"{model.turbine} {highest:.5g} ({INPUTS[name].unit}). Check the unit, or use that turbine's emulator."
            )
    if len(most) == len(_RATINGS):
        power = _sample(columns["power_mean"][columns["rotor_speed_mean"] > 0.9 * most["rotor_speed_mean"]])
        if len(power) >= 10 and 0 < np.median(power) <= power.max() < most["power_mean"] / 500:
            raise InputError(
                f"{source}: at full rotor speed, power_mean is at most {power.max():.3g}, where {model.turbine} gives "
                f"{most['power_mean']:.0f} kW. It seems to be in MW: convert it, or correct the map's unit."
            )


def check_own_rating(columns: Mapping[str, Array], source: str) -> None:
    """The rows must be of the turbine that their datasheet describes, and in its units."""
    power, speed = (columns[f"{name}_mean"] / columns[f"rated_{name}"] for name in ("power", "rotor_speed"))
    for name, shares in (("power_mean", _sample(power)), ("rotor_speed_mean", _sample(speed))):
        if len(shares) and np.mean(shares > _RATINGS[name]) > _SHARE_BEYOND_RATING / 3:
            raise InputError(
                f"{source}: its {name} reaches {shares.max():.3g} times the rated one. Check its unit, and that the "
                "datasheet is this turbine's."
            )
    at_speed = _sample(power[speed > 0.9])
    if len(at_speed) >= 3 and 0 < np.median(at_speed) <= at_speed.max() < 1 / 500:
        raise InputError(
            f"{source}: at full rotor speed, power_mean is at most {at_speed.max():.2g} of rated_power. "
            "It seems to be in MW."
        )
