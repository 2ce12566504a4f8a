"""An emulator against a table that holds the true loads."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from simgen.arrays import Array
from simgen.errors import InputError
from simgen.table import dem_columns, row_weights, true_loads
from simgen.wording import listed
from surrogate.model.model import Model
from surrogate.model.prediction import Trust
from surrogate.predicted_table import predict_with_progress
from surrogate.validation.scores import scores

WIND_BIN = 2.0  # m/s


@dataclass(frozen=True)
class Validation:
    table: pd.DataFrame
    loads: pd.DataFrame
    trust: Trust
    exponents: dict[str, float]
    """By the targets that both have."""

    def scores(self, target: str, rows: Array | slice = slice(None)) -> dict[str, float]:
        prediction = np.array([self.loads[target + ending].to_numpy()[rows] for ending in ("", "_low", "_high")])
        return scores(self.table[target].to_numpy()[rows], prediction, self.exponents[target], self._weight[rows])

    @cached_property
    def _weight(self) -> Array:
        return row_weights(self.table)

    def groupings(self) -> dict[str, dict[str, Array]]:
        """The rows of each wind speed, state and structure."""
        keys = {name: self.table[name] for name in ("state", "structure") if name in self.table}
        groups = {name: dict(sorted(key.groupby(key).indices.items())) for name, key in keys.items()}
        if "wind_speed_mean" in self.table:
            bins = np.floor(self.table["wind_speed_mean"] / WIND_BIN) * WIND_BIN
            groups = {
                "wind_speed": {
                    f"{low:g}-{low + WIND_BIN:g}": rows for low, rows in sorted(bins.groupby(bins).indices.items())
                }
            } | groups
        return groups

    def summary(self) -> dict[str, Any]:
        by = {
            f"by_{name}": {
                label: {target: self.scores(target, rows) for target in self.exponents}
                for label, rows in groups.items()
            }
            for name, groups in self.groupings().items()
        }
        return {
            "targets": {target: self.scores(target) for target in self.exponents},
            "domain": self.trust._asdict(),
        } | by


def validate(model: Model, table: pd.DataFrame, source: str) -> Validation:
    table = true_loads(table)
    loads, trust = predict_with_progress(model, table, source)
    exponents = {name: exponent for name, (_, exponent) in dem_columns(table).items() if name in loads}
    if not exponents:
        raise InputError(f"{source} has none of the emulator's targets ({listed(dem_columns(loads))}) to score it on.")
    if not any((table[name].notna() & loads[name].notna()).any() for name in exponents):
        raise InputError(f"{source} has no row with both all inputs and a true load. {' '.join(trust.notes())}")
    return Validation(table, loads, trust, exponents)
