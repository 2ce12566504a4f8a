"""The series that `--keep-series` keeps: a Parquet file per case, with `time` in s and a column per channel."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from simgen.arrays import Series
from simgen.constants import SAMPLE_RATE
from simgen.files import check_version, replacing
from simgen.reading.formats import read_cells
from simgen.running.folder import SERIES

FORMAT_VERSION = 1


def series_path(folder: Path, case: str) -> Path:
    return folder / SERIES / f"{case}.parquet"


def save_series(series: Series, folder: Path, case: str) -> None:
    time = np.arange(len(series["moment_fa"])) / SAMPLE_RATE
    columns = {"time": time} | {name: values.astype(np.float32) for name, values in series.items()}
    with replacing(series_path(folder, case)) as temporary:
        table = pa.table(columns, metadata={"format_version": str(FORMAT_VERSION)})
        pq.write_table(table, temporary, use_dictionary=False, write_page_checksum=True)


def load_series(folder: Path, case: str) -> Series:
    cells = read_cells(series_path(folder, case))
    version = cells.metadata.get(b"format_version", b"")
    check_version(cells.path, int(version) if version.isdigit() else None, FORMAT_VERSION)
    return {name: column.to_numpy().astype(float) for name, column in cells.columns.items() if name != "time"}
