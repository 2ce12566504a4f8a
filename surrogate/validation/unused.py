"""Which of a table's numbers could be inputs, and which of those an emulator leaves unused."""

from collections.abc import Collection

import pandas as pd

from monopile_loads.output.wording import listed
from monopile_loads.table.columns import ACCELERATION_FORMS, BEAM, INPUTS, TURBINE, WIDE, is_load, is_moment

NEVER_INPUTS = ("wind_seed", "wave_seed", "weight", "turbulence_intensity", "shear_exponent", "waked")
_READ_BY_INGEST = ("yaw", "wave_direction", "mean_period", "zero_crossing_period", "curtailment")


def can_be_input(table: pd.DataFrame, name: str) -> bool:
    """A number that an operator can know, and that is neither a load nor a label."""
    load = is_load(name) or is_moment(name) or "damage" in name.lower()
    return not (load or name in NEVER_INPUTS or name.startswith("ideal_")) and table[name].dtype.kind in "fiu"


def unused_sentence(columns: Collection[str]) -> list[str]:
    """None or one."""
    return [f"Numeric columns that the emulator doesn't use: {listed(columns, 20)}."] if columns else []


def unused_columns(table: pd.DataFrame, accounted_for: Collection[str]) -> list[str]:
    """Those that the user may have expected to be read.

    The standard and wide columns are not among them: training takes from those whatever tells it something.
    """

    def has_values(name: str) -> bool:
        return name in table and bool(table[name].notna().any())

    def is_standard(name: str) -> bool:
        if name in ACCELERATION_FORMS:  # beside the standard deviation, another form adds nothing
            return all(has_values(f"acc_{way}_std") for way in ("fa", "ss") if way in name or "resultant" in name)
        return name in INPUTS or name in TURBINE or name in BEAM or name in WIDE or name in _READ_BY_INGEST

    candidates = [name for name in table if name not in accounted_for and can_be_input(table, name)]
    return [name for name in candidates if not is_standard(name) and has_values(name)]
