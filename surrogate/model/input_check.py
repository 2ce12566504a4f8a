"""Checking each turbine's sensors and foundation, from rows that may come in blocks."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.table.columns import ACCELERATION_FORMS, INPUTS, STRUCTURE, TURBINE
from monopile_loads.table.states import State
from monopile_loads.threads import in_threads
from surrogate.model.expectation import ACCELERATIONS, AXES, Expectation
from surrogate.model.findings import NO_DAY, Finding, RowKeys
from surrogate.model.foundation import only_foundation, other_foundations
from surrogate.model.inputs import numbers_of
from surrogate.model.model import Model
from surrogate.model.sensors.evidence import level_evidence, operation, range_evidence, repeats, signal_evidence
from surrogate.model.sensors.periods import sensor_findings
from surrogate.model.sensors.verdict import LEAST_ROWS, Level
from surrogate.model.stand_ins import with_stand_ins
from surrogate.model.storage import SHIPPED, load_model, shipped_path
from surrogate.model.sums import Sums, sums_by

CHUNK_ROWS = 16_384


class InputCheck:
    """Keeps a few sums per turbine and day. Without a model, it makes the checks that need none."""

    def __init__(self, model: Model | None = None) -> None:
        self._model, self._sums = model, Sums()
        self._numbers: dict[str, int] = {}
        self._expectation = (model.expectation or _borrowed_expectation(model)) if model else None
        self._foundation = only_foundation(model) if model else None
        # A sensor that the emulator doesn't read can't harm it.
        read = ACCELERATIONS if model is None else model.encoder.inputs
        self._axes = [axis for axis in AXES if any(name.startswith(f"acc_{axis}_") for name in read)]

    def add(self, table: pd.DataFrame | Mapping[str, Any], source: str = "The table") -> None:
        if not self._axes and not self._foundation:
            return
        unread = [name for name in ACCELERATIONS if name.split("_")[1] not in self._axes]
        given = {
            name: numbers_of(table[name], name, source)
            for name in (*INPUTS, *TURBINE)
            if name in table and name not in unread
        }
        if self._model and self._model.encoder.sets:
            logged = {name: numbers_of(table[name], name, source) for name in ACCELERATION_FORMS if name in table}
            given = with_stand_ins(given | logged)
        rows = max((len(values) for values in given.values() if values.ndim), default=1)
        rows = len(table) if isinstance(table, pd.DataFrame) else rows
        keys = RowKeys.of(table, rows)
        turbine = np.array([self._numbers.setdefault(name, len(self._numbers)) for name in keys.names], int)[keys.codes]
        steady = np.ones(rows, bool)
        if "state" in table:
            steady &= ~pd.Series(table["state"]).isin([State.CURTAILED, State.TRANSIENT]).to_numpy()

        def sum_evidence(start: int) -> pd.DataFrame:
            part = slice(start, start + CHUNK_ROWS)
            columns = {
                name: np.broadcast_to(each, rows)[part].astype(float, copy=False) for name, each in given.items()
            }
            with np.errstate(invalid="ignore", over="ignore"):
                evidence = self._evidence(columns, steady[part], turbine[part], keys.day[part])
            return sums_by(evidence, turbine=turbine[part], day=keys.day[part])

        for sums in in_threads(sum_evidence, range(0, rows, CHUNK_ROWS)):
            self._sums.add(sums)

    def _evidence(self, columns: dict[str, Array], steady: Array, turbine: Array, day: Array) -> dict[str, Array]:
        rows = len(steady)
        evidence = {"rows": np.ones(rows)}
        if self._foundation:
            for name in self._foundation.ranges.keys() & columns.keys():
                evidence[name], evidence[f"{name}_rows"] = columns[name], np.isfinite(columns[name])
        if not self._axes:
            return evidence
        steady = steady & ~operation(columns, rows)[1]
        evidence |= signal_evidence(columns, steady, repeats(columns, turbine, day != NO_DAY))
        if self._foundation:
            columns = {name: np.full(rows, low) for name, (low, _) in self._foundation.ranges.items()} | columns
        if (expectation := self._expectation) and _has_inputs(expectation, columns):
            return evidence | level_evidence(expectation, columns, steady)
        return evidence | (range_evidence(self._model.encoder, columns, steady) if self._model else {})

    def findings(self) -> list[Finding]:
        if not self._sums:
            return []
        days, names, found = self._sums.total(), list(self._numbers), []
        if self._axes and days["rows"].sum() >= LEAST_ROWS:
            found += sensor_findings(days, names)
        if self._foundation:
            totals = days.groupby(level="turbine").sum()
            means = {name: totals[name] / totals[f"{name}_rows"] for name in STRUCTURE if name in totals}
            turbines = totals[["rows"]].assign(**means).rename(index=names.__getitem__)
            found += other_foundations(self._foundation, turbines)
        return found

    def mean_errors(self) -> list[float]:
        """By axis: the logarithm of all rows' level over the expected one, or 0 where too few rows tell."""
        total = self._sums.total().sum().to_frame().T
        return [float(np.nan_to_num(Level.of(total, f"fine_{axis}", LEAST_ROWS).error[0])) for axis in AXES]


def signal_findings(table: pd.DataFrame) -> list[Finding]:
    """The faults that show without a model: dead and rectified sensors, and extremes that don't fit."""
    check = InputCheck()
    check.add(table)
    return check.findings()


def _has_inputs(expectation: Expectation, columns: Mapping[str, Array]) -> bool:
    encoder = expectation.encoder
    return set(encoder.inputs) <= columns.keys() | encoder.left_out(-1)


def _borrowed_expectation(model: Model) -> Expectation | None:
    """An emulator of the first release has none, but one that learnt simulations of a shipped turbine can use its."""
    name = f"{model.turbine}-field".lower()
    simulated = model.about["provenance"].get("engine") and not model.about["provenance"].get("calibrations")
    return _shipped_expectation(name) if simulated and name in SHIPPED else None


@cache
def _shipped_expectation(name: str) -> Expectation | None:
    return load_model(shipped_path(name)).expectation
