"""From one window of series to its row of the 10-minute table, for simulations and measurements alike."""

import math
from collections.abc import Sequence

import numpy as np

from monopile_loads.arrays import Array, Series
from monopile_loads.constants import LEAST_COVERAGE, WINDOW_SECONDS
from monopile_loads.signals.rainflow import count_cycles, equivalent_ranges
from monopile_loads.signals.statistics import displacement, mean_and_deviation, wide_statistics
from monopile_loads.table.columns import LOADS, SIGNALS, TOWER_ACCELERATIONS, WIDE, dem_column
from monopile_loads.table.fatigue import Fatigue
from monopile_loads.table.loads import DIAGONAL_SIGNS, Load, channel, parse_load


def reduce_window(series: Series, exponents: Sequence[float], reference_cycles: float) -> dict[str, float]:
    """The statistics and DEMs of the channels that are there. The first exponent is the table's own."""
    row: dict[str, float] = {}
    for signal in SIGNALS:
        if signal in series:
            row |= _statistics(signal, series[signal])
    dems = {
        load: equivalent_ranges(count_cycles(moment), exponents, reference_cycles)
        for load, moment in _counted_moments(series).items()
    }
    for index, exponent in enumerate(exponents):
        row |= {dem_column(load, exponent, exponents[0]): values[index] for load, values in dems.items()}
    for load in moment_series(series):
        values = np.asarray(series[load.name], float)
        statistics = {"min": values.min(), "max": values.max(), "mean": mean_and_deviation(values)[0]}
        row |= {load._replace(statistic=name).name: float(value) for name, value in statistics.items()}
    return row | _acceleration_forms(series)


def _statistics(signal: str, values: Array) -> dict[str, float]:
    values = np.asarray(values, float)
    mean, deviation = mean_and_deviation(values)
    statistics = {"min": values.min(), "max": values.max(), "mean": mean, "std": deviation}
    return {f"{signal}_{name}": float(value) for name, value in statistics.items()}


def _sampled_together(series: Series, first: str, second: str) -> bool:
    return first in series and second in series and len(series[first]) == len(series[second])


def moment_series(series: Series) -> list[Load]:
    """The interface's and the mudline's first."""
    found = [
        load for name in dict.fromkeys([*LOADS.values(), *series]) if name in series and (load := parse_load(name))
    ]
    return [load for load in found if not load.statistic]


def _counted_moments(series: Series) -> Series:
    """By DEM column, the moment that it is counted on. The diagonals are (M_fa ± M_ss)/√2."""
    loads = moment_series(series)
    moments: Series = {load._replace(statistic="dem").name: series[load.name] for load in loads}
    for place in dict.fromkeys(load.place for load in loads):
        if _sampled_together(series, fore_aft := channel(place, "fa"), side_side := channel(place, "ss")):
            for heading, sign in DIAGONAL_SIGNS.items():
                moments[Load(place, heading, "dem").name] = (series[fore_aft] + sign * series[side_side]) * np.sqrt(0.5)
    return moments


def _acceleration_forms(series: Series) -> dict[str, float]:
    sizes: Series = {name: np.abs(series[name], dtype=float) for name in ("acc_fa", "acc_ss") if name in series}
    row = {f"{name}_abs_mean": float(size.mean()) for name, size in sizes.items()}
    if _sampled_together(series, "acc_fa", "acc_ss"):
        sizes["acc_resultant"] = np.sqrt(sizes["acc_fa"] ** 2 + sizes["acc_ss"] ** 2)
        row |= _statistics("acc_resultant", sizes["acc_resultant"])
    return row | {f"{name}_rms": math.hypot(*mean_and_deviation(size)) for name, size in sizes.items()}


def reduce_wide(series: Series) -> dict[str, float]:
    """The wide table's further columns, of signals that each span the window evenly at their own rate.

    One with too many missing samples (NaN) gives none; the tower's accelerations must have none missing.
    """
    series = series | {
        name.replace("acc", "displacement"): displacement(series[name], len(series[name]) / WINDOW_SECONDS)
        for name in TOWER_ACCELERATIONS
        if name in series
    }
    return {
        column: value
        for signal, values in series.items()
        if np.count_nonzero(known := np.isfinite(values)) >= LEAST_COVERAGE * len(values)
        for statistic, value in wide_statistics(values[known]).items()
        if (column := f"{signal}_{statistic}") in WIDE
    }


def reduce_case(series: Series, fatigue: Fatigue) -> dict[str, float]:
    exponents = list(dict.fromkeys([fatigue.wohler_exponent, *fatigue.further_exponents]))
    return reduce_window(series, exponents, fatigue.reference_cycles)
