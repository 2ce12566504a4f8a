"""Choosing a table's rows and loads, and weighting them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.output.wording import listed
from monopile_loads.table.columns import is_load, is_moment, parse_dem
from monopile_loads.table.info import info_of

FAULTS = ("impossible", "frozen", "duplicate")


def dem_columns(table: pd.DataFrame) -> dict[str, tuple[str, float]]:
    """The load and the exponent of each DEM column."""
    exponent = info_of(table).wohler_exponent
    return {name: dem for name in table.columns if (dem := parse_dem(str(name), exponent))}


def row_weights(table: pd.DataFrame) -> Array:
    return table["weight"].to_numpy(float) if "weight" in table else np.ones(len(table))


def faulty_rows(table: pd.DataFrame) -> Array:
    """Rows that cleaning flagged for values that can't be right. Transients and gaps are no faults."""
    if "flags" not in table:
        return np.zeros(len(table), bool)
    codes, texts = pd.factorize(table["flags"], use_na_sentinel=False)
    return np.array([any(fault in str(text) for fault in FAULTS) for text in texts], bool)[codes]


def of_structures(table: pd.DataFrame, names: Sequence[str], source: str) -> pd.DataFrame:
    known = set(table["structure"]) if "structure" in table else set()
    if unknown := [name for name in names if name not in known]:
        raise InputError(
            f"{source} has no structure {listed(unknown)}. It has: {listed(sorted(known)) or 'no such column'}."
        )
    return table[table["structure"].isin(names)].reset_index(drop=True)


def true_loads(table: pd.DataFrame) -> pd.DataFrame:
    """The table without an emulator's predictions, and with any true loads back under their own names."""
    predicted = [name for name in map(str, table) if (is_load(name) or is_moment(name)) and f"{name}_low" in table]
    added = [name + ending for name in predicted for ending in ("", "_low", "_high")]
    return table.drop(columns=added, errors="ignore").rename(columns={f"{name}_true": name for name in predicted})
