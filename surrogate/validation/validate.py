"""An emulator against a table that holds the true loads."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.table.rows import dem_columns, faulty_rows, row_weights, true_loads
from surrogate.model.model import Model
from surrogate.model.predicted_table import predict_with_progress
from surrogate.model.prediction import Trust
from surrogate.validation.over_time import accumulated_errors, score_intervals
from surrogate.validation.scores import long_term_scatter, scores
from surrogate.validation.unused import unused_columns
from surrogate.validation.verdict import Verdict, judge

WIND_BIN = 2.0  # m/s
SECTOR = 30.0  # deg
OPERATING_GROUPINGS = ("state", "wake")
_REMEDY = (
    "Check the sensors, the structure's columns, and the DEMs' unit, m and N_eq. If they are right, "
    "`surrogate calibrate` corrects the emulator."
)


@dataclass(frozen=True)
class Validation:
    table: pd.DataFrame
    loads: pd.DataFrame
    trust: Trust
    exponents: dict[str, float]
    """By the targets that both have."""
    unused: list[str]

    def scores(self, target: str, rows: Array | slice = slice(None)) -> dict[str, float]:
        prediction = np.array([self.loads[target + ending].to_numpy()[rows] for ending in ("", "_low", "_high")])
        return scores(self.table[target].to_numpy()[rows], prediction, self.exponents[target], self._weight[rows])

    @cached_property
    def target_scores(self) -> dict[str, dict[str, float]]:
        return {target: self.scores(target) for target in self.exponents}

    @cached_property
    def verdict(self) -> Verdict:
        scatter = {
            target: long_term_scatter(self.table[target].to_numpy(), self.loads[target].to_numpy(), m, self._weight)
            for target, m in self.exponents.items()
        }
        return judge(self.target_scores, scatter)

    @cached_property
    def main_targets(self) -> list[str]:
        """One for each load that was scored, at the table's own m where that is there. Diagonals only if alone."""
        loads, first = dem_columns(self.table), dict[str, str]()
        for target in sorted(self.exponents, key=lambda name: name != loads[name][0]):
            if self.target_scores[target]["n"]:
                first.setdefault(loads[target][0], target)
        along_axes = [target for load, target in first.items() if not re.search(r"_d(45|135)", load)]
        return along_axes or list(first.values())

    def group_scores(self, target: str, rows: Array) -> dict[str, float]:
        """With `damage_share`: the percentage of all scored rows' true damage that these carry."""
        damage = self._true_damage[target]
        share = 100 * damage[rows].sum() / total if (total := damage.sum()) > 0 else np.nan
        return self.scores(target, rows) | {"damage_share": float(share)}

    @cached_property
    def _true_damage(self) -> dict[str, Array]:
        return {
            target: self._weight * self.table[target].where(self.loads[target].notna()).fillna(0).to_numpy(float) ** m
            for target, m in self.exponents.items()
        }

    @cached_property
    def _weight(self) -> Array:
        return row_weights(self.table)

    @property
    def is_timed(self) -> bool:
        return "time" in self.table and bool(self.table["time"].notna().any())

    @cached_property
    def groupings(self) -> dict[str, dict[str, Array]]:
        """The rows of each wind speed, state, inflow and structure, and for measurements of each direction."""
        table, groups = self.table, {}
        if "wind_speed_mean" in table:
            groups["wind_speed"] = rows_by_bin(table["wind_speed_mean"], WIND_BIN)
        if "wind_direction" in table and self.is_timed:
            groups["wind_direction"] = rows_by_bin(table["wind_direction"] % 360, SECTOR)
        labels = {"state": table.get("state"), "wake": _inflow(table), "structure": table.get("structure")}
        for name, label in labels.items():
            if label is not None:
                groups[name] = dict(sorted(label.groupby(label, observed=True).indices.items()))
        return groups

    def paired(self, target: str) -> pd.DataFrame:
        """The rows with both a true and a predicted load."""
        ends = {"predicted": target, "low": f"{target}_low", "high": f"{target}_high"}
        columns = {"true": self.table[target], "weight": self._weight} | {
            key: self.loads[name].astype(float) for key, name in ends.items()
        }
        return self.table.filter(["time", "structure"]).assign(**columns).dropna(subset=["true", "predicted"])

    @cached_property
    def over_time(self) -> dict[str, dict[str, Any]]:
        """For measurements, by target: intervals on the scores, and the errors of accumulated loads."""
        timed = (
            {target: self.paired(target).dropna(subset="time") for target in self.exponents} if self.is_timed else {}
        )
        return {
            target: {
                "intervals": score_intervals(rows, self.exponents[target]),
                "accumulated": accumulated_errors(rows, self.exponents[target]),
            }
            for target, rows in timed.items()
            if len(rows)
        }

    def summary(self) -> dict[str, Any]:
        by = {
            f"by_{name}": {
                label: {target: self.group_scores(target, rows) for target in self.exponents}
                for label, rows in groups.items()
            }
            for name, groups in self.groupings.items()
        }
        targets = {target: own | self.over_time.get(target, {}) for target, own in self.target_scores.items()}
        judged = {"verdict": self.verdict.sentence, "unused_columns": self.unused}
        return {"targets": targets, "domain": self.trust._asdict()} | by | judged


def _inflow(table: pd.DataFrame) -> pd.Series | None:
    """`free`, `waked` or `unknown`, if any row tells."""
    if "waked" not in table or table["waked"].isna().all():
        return None
    return pd.Series(np.select([table["waked"] == 0, table["waked"] == 1], ["free", "waked"], "unknown"))


def rows_by_bin(values: pd.Series, width: float) -> dict[str, Array]:
    starts = np.floor(values / width) * width
    return {f"{start:g}-{start + width:g}": rows for start, rows in sorted(values.groupby(starts).indices.items())}


def validate(model: Model, table: pd.DataFrame, source: str) -> Validation:
    table = true_loads(table)
    if (faulty := faulty_rows(table)).any():
        log.warning(
            "%d of %d rows are flagged as impossible, frozen or duplicate, and are not scored.",
            faulty.sum(),
            len(table),
        )
        table = table[~faulty].reset_index(drop=True)
    loads, trust = predict_with_progress(model, table, source)
    exponents = {name: exponent for name, (_, exponent) in dem_columns(table).items() if name in loads}
    if not exponents:
        raise InputError(f"{source} has none of the emulator's targets ({listed(dem_columns(loads))}) to score it on.")
    if not any((table[name].notna() & loads[name].notna()).any() for name in exponents):
        raise InputError(f"{source} has no row with both all inputs and a true load. {' '.join(trust.notes())}")
    validation = Validation(table, loads, trust, exponents, unused_columns(table, model.encoder.inputs))
    if "waked" in table and len(other := table["waked"][~table["waked"].isin([0, 1])].dropna()):
        log.warning(
            "%s: the column waked holds values such as %s, where 1 is a wake and 0 is free flow. Those %d rows count "
            "as unknown.",
            source,
            other.iloc[0],
            len(other),
        )
    for fault in validation.verdict.faults:
        log.warning("%s", fault.warning(_REMEDY))
    return validation
