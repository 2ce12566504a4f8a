"""Whether a row is like those that an emulator learnt from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.table.columns import TURBINE
from surrogate.model.features import feature
from surrogate.model.lookup import look_up
from surrogate.model.relative_features import RELATIVE

MARGIN = 0.03  # of an input's range, or of its value where it never varied
# Pairs whose relation tells how the turbine is run, or how steep the sea is.
PAIRS = (
    ("wind_speed_mean", "power_mean"),
    ("power_mean", "pitch_mean"),
    ("power_mean", "rotor_speed_mean"),
    ("hs", "tp"),
)
# The same where the turbines differ, and their proportions, since a size alone says little of what is usual.
RELATIVE_PAIRS = (
    ("relative_wind_speed_mean", "relative_power_mean"),
    ("relative_power_mean", "pitch_mean"),
    ("relative_power_mean", "relative_rotor_speed_mean"),
    ("hs", "tp"),
)
PROPORTIONS = ("log_rated_wind", "log_tip_speed", "log_thrust_over_weight", "log_f1_over_1p", "log_hub_over_rotor")


class Occupancy(NamedTuple):
    """The cells of a grid over two inputs that training rows fell in or next to."""

    inputs: tuple[str, str]
    start: tuple[float, float]
    cells_per_unit: tuple[float, float]
    occupied: Array

    def cell(self, columns: Mapping[str, Any]) -> Any:
        size = len(self.occupied)
        row, column = (
            np.floor(np.minimum(np.maximum((_axis(name, _values(name, columns)) - start) * scale, 0.0), size - 1.0))
            for name, start, scale in zip(self.inputs, self.start, self.cells_per_unit, strict=True)
        )
        return (row * size + column).astype(np.int64)


def _values(name: str, columns: Mapping[str, Any]) -> Any:
    """Of a column, or of a feature that is none."""
    return columns[name] if name in columns else feature(name).formula(*map(columns.__getitem__, feature(name).inputs))


def _is_given(name: str, columns: Mapping[str, Any]) -> bool:
    return name in columns or (name in RELATIVE and columns.keys() >= set(RELATIVE[name].inputs))


def _axis(name: str, values: Any) -> Any:
    """Fine where the pitch or the waves are small, since that is where most rows lie."""
    return np.sqrt(np.maximum(values, 0.0)) if name in ("pitch_mean", "hs") else values


class Domain(NamedTuple):
    ranges: dict[str, tuple[float, float]]
    """The least and the most that training saw of each input."""
    grids: list[Occupancy]
    states: list[str]
    proportions: dict[str, tuple[float, float]] = {}  # noqa: RUF012
    """The same as `ranges`, of features."""

    def stored(self) -> dict[str, Any]:
        return self._asdict() | {"grids": [grid._asdict() for grid in self.grids]}

    @classmethod
    def from_stored(cls, content: dict[str, Any]) -> "Domain":
        return cls(
            content["ranges"],
            [Occupancy(**grid) for grid in content["grids"]],
            content["states"],
            content.get("proportions", {}),
        )

    def checks(self, columns: Mapping[str, Any]) -> dict[str, Any]:
        """Which rows are outside, by each check that the given columns allow."""
        outside = {}
        for name, (low, high) in (self.ranges | self.proportions).items():
            if _is_given(name, columns):
                values, margin = _values(name, columns), MARGIN * (high - low if high > low else abs(high))
                outside[name] = (values < low - margin) | (values > high + margin)
        for grid in self.grids:
            if all(_is_given(name, columns) for name in grid.inputs):
                outside[" against ".join(grid.inputs[::-1])] = look_up(~grid.occupied, grid.cell(columns))
        return outside


def fit_domain(columns: Mapping[str, Array], states: list[str]) -> Domain:
    relative = TURBINE.keys() <= columns.keys() and all(np.ptp(columns[name]) for name in TURBINE)
    pairs, inputs = RELATIVE_PAIRS if relative else PAIRS, list(columns)
    wanted = {*PROPORTIONS, *(name for pair in pairs for name in pair)} if relative else set()
    columns = {**columns, **{name: _values(name, columns) for name in wanted if _is_given(name, columns)}}
    ranges = {name: (float(np.nanmin(values)), float(np.nanmax(values))) for name, values in columns.items()}
    grids = []
    for first, second in pairs:
        if all(name in ranges and ranges[name][1] > ranges[name][0] for name in (first, second)):
            known = np.isfinite(columns[first] + columns[second])
            size = int(np.clip(1.3 * known.sum() ** (1 / 3), 3, 40))
            (low, high), (lower, higher) = (_axis(name, np.array(ranges[name])).tolist() for name in (first, second))
            scales = (size / max(high - low, 1e-9), size / max(higher - lower, 1e-9))
            grid = Occupancy((first, second), (low, lower), scales, np.zeros((size, size), bool))
            grid.occupied.ravel()[grid.cell({name: columns[name][known] for name in grid.inputs})] = True
            padded = np.pad(grid.occupied, 1)
            near = np.any([padded[i : i + size, j : j + size] for i in range(3) for j in range(3)], axis=0)
            grids.append(grid._replace(occupied=near))
    proportions = {name: ranges[name] for name in PROPORTIONS if name in ranges}
    return Domain({name: ranges[name] for name in inputs}, grids, states, proportions)
