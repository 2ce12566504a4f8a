"""Reading and writing the 10-minute table."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.output.writing import replacing
from monopile_loads.reading.cells import Cells
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.formats import iter_cells, read_cells
from monopile_loads.reading.frames import PANDAS_ATTRS, Origin, as_origin
from monopile_loads.reading.settings import parse, plain_key
from monopile_loads.reading.stamps import read_stamps
from monopile_loads.reading.values import FORMULA_STARTS, distinct_labels, is_text, read_labels, read_numbers
from monopile_loads.table.assumptions import FATIGUE_KEYS, has_loads, warn_of_assumptions, with_assumptions
from monopile_loads.table.columns import INPUTS, LABELS, LOADS, METADATA_KEY, is_numeric, parse_dem
from monopile_loads.table.info import FORMAT_VERSION, TableInfo, info_of, with_info
from monopile_loads.table.stored_warnings import WARNINGS_COLUMN

_EXPECTED = (*INPUTS, *LOADS, *LABELS, "time", "weight")
_ENDINGS = (".parquet", ".csv")


# In a farm's files, `turbine` is commonly each row's own turbine, so the type goes by another name there.
_CSV_NAMES = {name: name for name in TableInfo.model_fields} | {"turbine": "turbine_type", "assumed": "assumed_values"}


def read_table(
    path: str | Path, *, wohler_exponent: float | None = None, reference_cycles: float | None = None
) -> pd.DataFrame:
    """Read a 10-minute table from Parquet, CSV or xlsx.

    Parameters
    ----------
    path : str or Path
        The file. Its columns and their units are those of docs/table.md; any others are kept as they are.
    wohler_exponent : float, optional
        The m of the DEMs, for a file that doesn't state it. The default is 3.5.
    reference_cycles : float, optional
        Their N_eq, in cycles per 10 minutes, for a file that doesn't state it. The default is 600.

    Returns
    -------
    pandas.DataFrame
        The rows, with the table's m, N_eq and turbine in `attrs`. pandas keeps `attrs` when rows are chosen, sorted or
        grouped, and drops them when tables with different ones are merged or concatenated. A function that is then
        given DEMs without their m and N_eq warns; `joined.attrs = table.attrs` puts them back.

    Raises
    ------
    InputError
        If the file can't be read in one way alone, or states another m or N_eq than the one given.

    Examples
    --------
    >>> import simgen
    >>> table = simgen.read_table("examples/data/table.csv")
    >>> len(table), table.attrs["monopile_loads"]["wohler_exponent"]
    (24, 3.5)
    """
    return _table_of(read_cells(as_origin(path), _EXPECTED), wohler_exponent, reference_cycles)


def as_table(
    table: str | Path | pd.DataFrame,
    name: str = "The table",
    *,
    wohler_exponent: float | None = None,
    reference_cycles: float | None = None,
) -> tuple[pd.DataFrame, str]:
    """A checked table on a fresh index, and what messages call it: its path, or `name` for a DataFrame.

    The caller's DataFrame is never changed. DEMs whose m or N_eq nobody stated draw a warning.
    """
    origin = as_origin(table, name)
    checked = _table_of(read_cells(origin, _EXPECTED), wohler_exponent, reference_cycles)
    if has_loads(checked):
        warn_of_assumptions(checked.attrs[METADATA_KEY], str(origin), in_memory=not isinstance(origin, Path))
    return checked, str(origin)


def iter_tables(origin: Origin) -> Iterator[pd.DataFrame]:
    """A table in blocks of bounded size."""
    return (_table_of(cells, None, None) for cells in iter_cells(origin, _EXPECTED))


def _table_of(cells: Cells, wohler_exponent: float | None, reference_cycles: float | None) -> pd.DataFrame:
    stated = {key: cells.find(name) for key, name in _CSV_NAMES.items()}
    own = {name: plain_key(name) for name in cells.columns if name not in stated.values()}
    numbers = read_numbers(cells, [name for name, key in own.items() if is_numeric(key)])
    columns: dict[str, Any] = {}
    for name, key in own.items():
        if name in numbers:
            columns[key] = np.require(numbers[name], requirements="W")  # Arrow's memory is read-only
        elif key == "time":
            columns[key] = pd.DatetimeIndex(read_stamps(cells, name).values, tz="UTC")
        elif key in (*LABELS, "flags"):
            words, places = distinct_labels(cells, name)
            labels = pd.Series(words, dtype=str)
            columns[key] = (labels.str.lower() if key == "state" else labels).array.take(places)
        elif key == WARNINGS_COLUMN:
            columns[key] = pd.Categorical(read_labels(cells, name))
        else:
            columns[name] = _other_column(cells, name)
    for name, values in numbers.items():
        if (own[name] == "weight" or parse_dem(own[name], 1)) and (values < 0).any():
            row = int(np.argmax(values < 0))
            raise InputError(f"{cells.place(row, name)}: {values[row]:g} is negative. Leave a missing value empty.")
        if own[name] == "weight" and np.isnan(values).any():
            raise InputError(
                f"{cells.place(int(np.argmax(np.isnan(values))), name)} is empty. Give every row a weight, or none."
            )

    info = _stated_info(cells, {key: name for key, name in stated.items() if name})
    info = with_assumptions(info)
    for key, value in {"wohler_exponent": wohler_exponent, "reference_cycles": reference_cycles}.items():
        if value is None:
            continue
        # Predicted loads are in the m and N_eq that were assumed, whatever the true ones were.
        if value != info[key] and (key not in info["assumed"] or info.get("emulator_error") is not None):
            raise InputError(f"{cells.path} states {key} {info[key]}, not {value:g}. Leave {argument(key)} out.")
        info |= {key: value, "assumed": tuple(other for other in info["assumed"] if other != key)}
    return with_info(pd.DataFrame(columns, copy=False), parse(TableInfo, info, cells.path))


def _other_column(cells: Cells, name: str) -> Any:
    """A user's own column: numbers if it is plainly that, and otherwise untouched."""
    column = cells.columns[name]
    if not is_text(column):
        return column.to_pandas()
    if cells.lines is not None and not pc.any(pc.match_substring_regex(column, r"^\s*(0\d|\d{16}|\+)")).as_py():
        try:
            values = read_numbers(cells, [name])[name]
        except InputError:
            pass
        else:
            whole = pc.all(pc.match_substring_regex(column, r"^\s*-?\d+\s*$")).as_py()
            return values.astype(np.int64) if whole else values
    return pd.Series(read_labels(cells, name), dtype=str)


def _stated_info(cells: Cells, columns: dict[str, str]) -> dict[str, Any]:
    try:
        attrs = json.loads(cells.metadata.get(PANDAS_ATTRS, "{}"))
        info = dict(json.loads(cells.metadata.get(METADATA_KEY.encode(), "{}")) or attrs.get(METADATA_KEY, {}))
    except (ValueError, TypeError, AttributeError):
        raise InputError(f"{cells.path}: its metadata is damaged. Copy or write the file again.") from None
    assumed = info.pop("assumed", [])
    if not isinstance(assumed, list) or not all(isinstance(key, str) for key in assumed):
        raise InputError(f"{cells.path}: its metadata is damaged. Copy or write the file again.")
    for key, name in columns.items():
        if key in ("turbine", "engine", "assumed"):
            values = sorted(set(read_labels(cells, name)) - {""})
        else:
            filled = pd.Series(read_numbers(cells, [name])[name]).dropna()
            values = filled.unique().tolist()
            if key in FATIGUE_KEYS and len(values) == 1 < len(filled) < len(cells):
                log.warning(
                    "%s, column '%s' is empty in some rows, which are taken to have %g too.", cells.path, name, *values
                )
        if key == "assumed":
            assumed += [plain_key(word) for text in values for word in text.split(";")]
        elif key == "engine" and values:
            info[key] = ", ".join(values)
        elif key == "format_version" and values:
            info[key] = int(max(values))
        elif len(values) > 1:
            raise InputError(
                f"{cells.path}, column '{name}' holds {listed(values)}. A table can have only one such value, so "
                "split it."
            )
        elif values:
            info[key], assumed = values[0], [other for other in assumed if other != key]
    check_version(cells.path, info.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    # A value that differs from the default was stated since, as by editing the file.
    defaults = TableInfo().model_dump(include=set(FATIGUE_KEYS))
    assumed = [key for key in assumed if key not in defaults or info.get(key, defaults[key]) == defaults[key]]
    return info | {"format_version": FORMAT_VERSION, "assumed": assumed}


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in _ENDINGS:
        raise InputError(f"{path}: a table's name must end in {' or '.join(_ENDINGS)}, which chooses its format.")


def write_table(table: pd.DataFrame, path: Path) -> None:
    info = info_of(table).model_dump(exclude_none=True) | {"format_version": FORMAT_VERSION}
    write_frame(table, path, {key: value for key, value in info.items() if value != ()})


def write_frame(frame: pd.DataFrame, path: Path, info: dict[str, Any]) -> None:
    check_ending(path)
    if path.suffix.lower() == ".csv":
        cells = {_CSV_NAMES[key]: ";".join(value) if key == "assumed" else value for key, value in info.items()}
        write_csv(frame.assign(**cells), path)
        return
    import pyarrow.parquet as pq

    arrow = pa.Table.from_pandas(frame, preserve_index=False)
    stated = {METADATA_KEY.encode(): json.dumps(info), PANDAS_ATTRS: json.dumps({METADATA_KEY: info})}
    with replacing(path) as temporary:
        pq.write_table(arrow.replace_schema_metadata(stated), temporary, write_page_checksum=True)


def write_csv(frame: pd.DataFrame, path: Path, encoding: str = "utf-8") -> None:
    """CSV in which text stays text: a cell that a spreadsheet would run as a formula gets an apostrophe."""

    def inert(value: Any) -> Any:
        return f"'{value}" if isinstance(value, str) and value[:1] and value[0] in FORMULA_STARTS else value

    safe = frame.rename(columns=inert)
    for name in safe.columns:
        if safe[name].dtype.kind not in "fiubMm":
            safe[name] = safe[name].map(inert)
    with replacing(path) as temporary:
        safe.to_csv(temporary, index=False, lineterminator="\n", encoding=encoding, compression=None)
