"""From one window of series to its row of the 10-minute table, for simulations and measurements alike."""

from collections.abc import Sequence

from simgen.arrays import Series
from simgen.columns import LOADS, SIGNALS, dem_column
from simgen.signals.rainflow import count_cycles, equivalent_ranges


def reduce_window(series: Series, exponents: Sequence[float], reference_cycles: float) -> dict[str, float]:
    """The statistics and DEMs of the channels that are there. The first exponent is the table's own."""
    row: dict[str, float] = {}
    for signal in SIGNALS:
        if signal in series:
            values = series[signal].astype(float)
            statistics = {"min": values.min(), "max": values.max(), "mean": values.mean(), "std": values.std()}
            row |= {f"{signal}_{name}": float(value) for name, value in statistics.items()}
    dems = {
        load: equivalent_ranges(count_cycles(series[channel]), exponents, reference_cycles)
        for load, channel in LOADS.items()
        if channel in series
    }
    for index, exponent in enumerate(exponents):
        row |= {dem_column(load, exponent, exponents[0]): values[index] for load, values in dems.items()}
    return row
