"""Tables into the rows that training or calibration can use."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed, suggestion
from monopile_loads.table.columns import ACCELERATION_FORMS, BEAM, INPUTS, TURBINE, WIDE, dem_column
from monopile_loads.table.info import info_of, with_info
from monopile_loads.table.rows import dem_columns, faulty_rows, row_weights, true_loads
from surrogate.model.features import INPUT_GROUPS
from surrogate.model.inputs import check_units
from surrogate.model.scaling import Scaling, Target, as_learnt
from surrogate.model.sensor_sets import SENSOR_GROUPS
from surrogate.training.settings import DetailedRecipe, Recipe
from surrogate.training.targets import chosen_targets, fit_scaling
from surrogate.validation.unused import can_be_input

LEAST_ROWS = 8
_WIDE_ALONE = tuple(name for name in WIDE if name not in ACCELERATION_FORMS)  # a plain table has those forms too


class Examples(NamedTuple):
    table: pd.DataFrame
    columns: dict[str, Array]
    targets: list[Target]
    log_loads: Array
    """As they are learnt, with a column per target; NaN where it is unknown."""
    weight: Array
    scaling: Scaling


def join_tables(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One table in the first's m and N_eq."""
    first = info_of(next(iter(tables.values())))
    turbines = {source: turbine for source, table in tables.items() if (turbine := info_of(table).turbine)}
    if len({turbine.lower() for turbine in turbines.values()}) > 1:
        raise InputError(
            f"{listed(f'{source} ({name})' for source, name in turbines.items())} are of different "
            "turbines. Train on one."
        )
    parts: list[pd.DataFrame] = []
    for source, table in tables.items():
        table, cycles = true_loads(table), info_of(table).reference_cycles
        check_units({name: table[name].to_numpy() for name in INPUTS if name in table}, source)
        dems = dem_columns(table)
        converted = {
            dem_column(*dem, first.wohler_exponent): table[name] * (cycles / first.reference_cycles) ** (1 / dem[1])
            for name, dem in dems.items()
        }
        loads = pd.DataFrame(converted | {"weight": row_weights(table)}, table.index)
        part = pd.concat([table.drop(columns=[*dems, "weight"], errors="ignore"), loads], axis=1)
        if parts and not set(converted) & set(parts[0]):
            raise InputError(
                f"{source} has m = {info_of(table).wohler_exponent:g} and shares no DEM with the first "
                "table. Train on one m."
            )
        parts.append(part)
    if any("water_level" in part for part in parts):
        parts = [part.assign(water_level=part.get("water_level", 0.0)) for part in parts]
    if partial := [
        name for name in (*INPUTS, *BEAM, *_WIDE_ALONE) if 0 < sum(name in part for part in parts) < len(parts)
    ]:
        log.warning("Not every table has %s, so the emulator doesn't use it.", listed(partial, 12))
    engines = ", ".join(sorted({engine for table in tables.values() if (engine := info_of(table).engine)})) or None
    joined = pd.concat([part.drop(columns=partial, errors="ignore") for part in parts], ignore_index=True)
    return with_info(
        joined, first.model_copy(update={"turbine": next(iter(turbines.values()), None), "engine": engines})
    )


def expand_groups(names: Sequence[str], table: pd.DataFrame, parameter: str) -> list[str]:
    """The table's columns among those names and groups, which were given as `parameter`."""
    groups = INPUT_GROUPS | {"waves": ("hs", "tp", "wave_misalignment")}
    if "standard" not in table:
        groups["standard"] = tuple(standard_inputs(table))
    for name in names:
        if name not in groups and name not in table:
            raise InputError(
                f"{argument(parameter, name)}: no such column or group. "
                f"{suggestion(name, [*groups, *map(str, table.columns)])}"
            )
    grouped = {*INPUTS, *TURBINE, *BEAM, *_wide_columns(table)}
    members = {name: [column for column in columns if column in grouped] for name, columns in groups.items()}
    return [column for name in names for column in members.get(name, (name,)) if column in table]


def _wide_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in WIDE if name in table] if any(name in table for name in _WIDE_ALONE) else []


def standard_inputs(table: pd.DataFrame) -> list[str]:
    # In a simulation the wind's direction changes nothing; in the field it stands for the wakes.
    known = [name for name in INPUTS if name in table and (name != "wind_direction" or "time" in table)]
    if all(name in table and table[name].nunique() > 1 for name in TURBINE):
        known += list(TURBINE)
    return known + _wide_columns(table) + [name for name in BEAM if name in table]


def chosen_inputs(table: pd.DataFrame, recipe: Recipe) -> list[str]:
    inputs = expand_groups(recipe.inputs, table, "inputs") if recipe.inputs else standard_inputs(table)
    for name in inputs:
        if not can_be_input(table, name):
            raise InputError(
                f"{argument('inputs', name)}: an input must be a number that an operator can know, not a load, a label "
                "or a setting."
            )
    without = expand_groups(recipe.without, table, "without")
    if empty := [name for name in inputs if table[name].isna().all()]:
        log.warning("%s is empty, so the emulator doesn't use it.", listed(empty, 12))
    if isinstance(recipe, DetailedRecipe) and recipe.any_sensors:
        inputs += [name for group in SENSOR_GROUPS.values() for name in group if name in table]
    return [name for name in dict.fromkeys(inputs) if name not in without and name not in empty]


def usable_rows(table: pd.DataFrame, inputs: Sequence[str], targets: Sequence[str], source: str) -> pd.DataFrame:
    """Rows with all inputs, possible values, no flag from cleaning and some load. The others are counted aloud."""
    faults = {"without a load above zero": ~(table[list(targets)] > 0).any(axis=1)}
    faults["flagged by cleaning"] = faulty_rows(table)
    for name in inputs:
        faults[f"without {name}"] = table[name].isna()
        if name in INPUTS:
            faults[f"with an impossible {name}"] = INPUTS[name].impossible(table[name].to_numpy())
    unusable = np.any(list(faults.values()), axis=0)
    account = listed((f"{int(rows.sum()):,} {cause}" for cause, rows in faults.items() if rows.any()), 8)
    if (~unusable).sum() < LEAST_ROWS:
        raise InputError(
            (
                f"{source} has {(~unusable).sum()} usable rows of {len(table)}, and {LEAST_ROWS} are needed at least. "
                f"{account and f'There are {account}.'}"
            ).rstrip()
        )
    if unusable.any():
        log.warning("%s: %d of %d rows are not used: %s.", source, unusable.sum(), len(table), account)
    return table[~unusable].reset_index(drop=True)


def examples(
    table: pd.DataFrame, inputs: Sequence[str], targets: Sequence[str], source: str, parameter: str = "targets"
) -> Examples:
    chosen = chosen_targets(table, targets, source, parameter)
    names = [name for name, target in chosen.items() if target.exponent]
    rows = usable_rows(table, inputs, names, source)
    if scarce := [name for name in names if (rows[name] > 0).sum() < LEAST_ROWS]:
        raise InputError(
            f"{source} has fewer than {LEAST_ROWS} usable values of {listed(scarce)}. Remove it, or use "
            f"{argument(parameter)}."
        )
    columns = {name: rows[name].to_numpy(float) for name in inputs}
    loads, learnt = rows[list(chosen)].to_numpy(float), list(chosen.values())
    scaling = fit_scaling(loads, learnt, columns)
    return Examples(rows, columns, learnt, as_learnt(loads, learnt, scaling(columns)), row_weights(rows), scaling)
