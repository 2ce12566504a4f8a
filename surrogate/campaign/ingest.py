"""From a campaign's files and their column map to the 10-minute table."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.table.columns import INPUTS, SCADA_SIGNALS, is_load
from monopile_loads.table.info import TableInfo, with_info
from surrogate.campaign.cleaning import clean
from surrogate.campaign.column_map import ColumnMap, map_name, read_map, read_series_map
from surrogate.campaign.estimators import ThrustEstimator
from surrogate.campaign.events import logged_states, read_events
from surrogate.campaign.joining import derive, join_by_row, join_by_time
from surrogate.campaign.sources import assign_files
from surrogate.campaign.statistics import Layer, is_generator_speed, read_statistics
from surrogate.model.findings import warn_of
from surrogate.model.input_check import signal_findings
from surrogate.model.inputs import check_units

if TYPE_CHECKING:
    from surrogate.campaign.series_rows import Amender


def ingest(
    files: Sequence[Origin],
    given_map: Path | Mapping[str, Any],
    cycles: Path | None = None,
    wide: bool = False,
    thrust: ThrustEstimator | None = None,
    amend: "Amender | None" = None,
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """The table, in each turbine's order of time, and what cleaning found. `cycles` is a file to keep them in."""
    column_map, map_file = read_series_map(given_map) if amend else read_map(given_map), map_name(given_map)
    listed_sources = column_map.all_sources()
    assigned = assign_files(files, [*listed_sources, *filter(None, [column_map.events])])
    events = read_events(assigned[-1], column_map) if column_map.events else None
    sources = list(zip(listed_sources, assigned, strict=False))
    series = [each for each in sources if each[0].is_series]
    if (cycles or wide or thrust) and not series:
        needing = f"{argument('keep_cycles')}, {argument('wide')} and {argument('thrust')}"
        raise InputError(f"{map_file} has no source of series, which {needing} need.")
    if thrust and (lacking := set(SCADA_SIGNALS).difference(*(source.columns for source, _ in series))):
        raise InputError(f"{map_file} has no series of {listed(sorted(lacking))}, which {argument('thrust')} needs.")
    if thrust:
        thrust.check_turbine(column_map.turbine)
    with progress("Reading", len(sources)) as advance:
        # A slower source only adds values to rows that exist, so it comes last.
        layers = read_statistics([each for each in sources if not each[0].is_series], column_map, advance)
        layers.sort(key=lambda layer: layer.period > WINDOW_SECONDS)
        rows = None
        while layers and (layers[0].period == WINDOW_SECONDS or (rows is None and not series)):
            rows = _joined(rows, layers.pop(0))
        if series:
            from surrogate.campaign.series_rows import cycle_keeper, series_rows, wide_columns

            with cycle_keeper(cycles) as keep:
                widen = wide_columns(thrust) if wide or thrust else None
                reduced = series_rows(series, rows, column_map.fatigue, keep, widen, amend)
                rows = _joined(rows, Layer(reduced, WINDOW_SECONDS, str(series[0][1][0])))
            advance(len(series))
        while layers:
            rows = _joined(rows, layers.pop(0))
    assert rows is not None

    _sort(rows)
    _add_constants(rows, column_map, map_file)
    derive(rows)
    _check_values(rows, f"{files[0]} by {map_file}")
    logged = None
    if column_map.events and events is not None:
        logged = logged_states(rows, events, assigned[-1][0], "structure" in column_map.events.model_fields_set)
    findings = clean(rows, column_map.cleaning, logged)
    if "time" in rows:
        rows["time"] = rows["time"].dt.tz_localize("UTC")
    first = [name for name in ("time", "structure", "state", "flags") if name in rows]
    table = pd.DataFrame({name: rows[name] for name in (*first, *rows)}, copy=False)
    warn_of(signal_findings(table))
    return with_info(table, _info(column_map)), findings


def _info(column_map: ColumnMap) -> TableInfo:
    """DEMs that a file gives may have been counted with any m and N_eq, so those that the map omits are assumed."""
    fatigue = column_map.fatigue.model_dump(include={"wohler_exponent", "reference_cycles"})
    given = any(is_load(name) for source in column_map.all_sources() for name in source.columns)
    assumed = tuple(key for key in fatigue if given and key not in column_map.fatigue.model_fields_set)
    return TableInfo.model_validate(fatigue | {"turbine": column_map.turbine, "assumed": assumed})


def _joined(rows: pd.DataFrame | None, layer: Layer) -> pd.DataFrame:
    other, period, name = layer
    if "structure" in other and rows is not None and "structure" not in rows:
        raise InputError(
            f"{name} names its turbines, and the first 10-minute source doesn't. Give that source a `structure` in "
            "the map."
        )
    other = other.astype({"structure": "category"}) if "structure" in other else other
    if rows is None:
        return other
    return join_by_time(rows, other, period, name) if "time" in other else join_by_row(rows, other, name)


def _check_values(rows: pd.DataFrame, source: str) -> None:
    columns = {name: rows[name].to_numpy() for name in rows if rows[name].dtype.kind == "f"}
    for name in ("rotor_speed_mean", "rotor_speed_max"):
        if name in columns and is_generator_speed(columns[name], columns.get("power_mean")):
            message = (
                f"{source}, column '{name}': it reaches {np.nanquantile(columns[name], 0.9):.0f} rpm, which looks like "
                "the generator's speed. State the gearbox's ratio in each rotor_speed entry of the map: for a ratio "
                "of 97, add `scale: 1/97`."
            )
            if INPUTS[name].impossible(columns[name]).sum() > np.isfinite(columns[name]).sum() / 2:
                raise InputError(message)
            log.warning("%s", message)
            break
    check_units(columns, source)


def _sort(rows: pd.DataFrame) -> None:
    """In place and column by column, which takes no second copy of the table."""
    keys = [rows["time"].to_numpy()] if "time" in rows else []
    keys += [rows["structure"].cat.codes.to_numpy()] if "structure" in rows else []
    if keys:
        order = np.lexsort(keys)
        for name in list(rows):
            rows[name] = rows[name].array.take(order)


def _add_constants(rows: pd.DataFrame, column_map: ColumnMap, map_file: str) -> None:
    own = column_map.structures
    names = list(rows["structure"].cat.categories) if "structure" in rows else []
    if own and not set(own) & set(names):
        raise InputError(
            f"{map_file}, structures: the files have no turbine {listed(own, 3)}. "
            f"They have: {listed(names) or 'no names'}."
        )
    for constant in dict.fromkeys([*column_map.constants, *(key for values in own.values() for key in values)]):
        if constant in rows:
            raise InputError(f"{map_file}: {constant} is both a column and a constant. Keep one.")
        default = column_map.constants.get(constant, np.nan)
        values = np.array([own.get(name, {}).get(constant, default) for name in names])
        if np.isnan(values).any():
            log.warning("%s gives no %s for %s.", map_file, constant, listed(np.array(names)[np.isnan(values)]))
        rows[constant] = values[rows["structure"].cat.codes] if names else default
