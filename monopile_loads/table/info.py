"""What a table states about itself. In a DataFrame, that travels in `attrs`."""

from typing import Annotated, Literal

import pandas as pd

from monopile_loads.constants import REFERENCE_CYCLES, WOHLER_EXPONENT
from monopile_loads.reading.settings import Positive, Settings, Share, within
from monopile_loads.table.assumptions import with_assumptions
from monopile_loads.table.columns import METADATA_KEY

FORMAT_VERSION = 2
RECONSTRUCTED = "reconstruct"
"""The `engine` of loads that come from accelerometers. That of gauges' loads is None."""


class TableInfo(Settings):
    """Parquet keeps these in its metadata, CSV in columns of the same names."""

    format_version: int = FORMAT_VERSION
    wohler_exponent: Annotated[float, within(1, 20, "a Wöhler exponent")] = WOHLER_EXPONENT
    reference_cycles: Positive = REFERENCE_CYCLES
    turbine: str | None = None
    engine: str | None = None
    emulator_error: Share | None = None
    """Where loads are predicted: the standard deviation of a whole structure's error in log DEM, at the interface."""
    emulator_error_mudline: Share | None = None
    assumed: tuple[Literal["wohler_exponent", "reference_cycles"], ...] = ()
    """Those that nobody stated, and that hold their defaults."""


def info_of(table: pd.DataFrame) -> TableInfo:
    return TableInfo.model_validate(with_assumptions(table.attrs.get(METADATA_KEY, {})))


def with_info(table: pd.DataFrame, info: TableInfo) -> pd.DataFrame:
    table.attrs = {METADATA_KEY: info.model_dump()}
    return table
