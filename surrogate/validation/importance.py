"""Permutation importance: how much an emulator's answer depends on each input."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from monopile_loads.table.columns import BEAM, WIDE_SIGNALS, WIDE_STATISTICS
from surrogate.model.model import Model
from surrogate.model.prediction import Whole, predict_rows

ROWS = 1000


def input_importance(model: Model, table: pd.DataFrame, targets: Sequence[str]) -> pd.DataFrame:
    """The mean change in percent when an input is shuffled between rows, by input and target.

    A signal's statistics move together: apart, they would make rows that no sensor can give.
    """
    generator = np.random.default_rng(0)
    rows = table.iloc[generator.integers(len(table), size=ROWS)].reset_index(drop=True)
    signal_of = {
        f"{signal}_{statistic}": signal
        for signals in WIDE_SIGNALS.values()
        for signal in signals
        for statistic in WIDE_STATISTICS
    } | dict.fromkeys(BEAM, "beam model")

    def log_loads(frame: pd.DataFrame) -> pd.DataFrame:
        # These rows are repeated and shuffled, so the sensors must not be judged on them.
        return np.log(predict_rows(model, frame, "The table", targets, part_of=Whole(ROWS))[0][list(targets)])

    plain, changes = log_loads(rows), {}
    varying = [name for name in model.encoder.inputs if name in rows and rows[name].nunique() > 1]
    for group in dict.fromkeys(signal_of.get(name, name) for name in varying):
        order = generator.permutation(ROWS)
        shuffled = {name: rows[name].to_numpy()[order] for name in varying if signal_of.get(name, name) == group}
        changes[group] = 100 * (log_loads(rows.assign(**shuffled)) - plain).abs().mean()
    return pd.DataFrame(changes, index=list(targets), dtype=float).T
