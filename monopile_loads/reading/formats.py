"""Reading CSV and other delimited text, xlsx and Parquet, whichever a file turns out to be."""

import base64
import io
import re
import zipfile
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa

from monopile_loads.errors import InputError
from monopile_loads.reading.cells import FILE_LIMIT_MB, HEADER_SEARCH_LINES, Cells, Export, cell_text, check_size
from monopile_loads.reading.checks import check_file
from monopile_loads.reading.delimited import delimited_cells
from monopile_loads.reading.frames import NamedFrame, Origin, frame_cells
from monopile_loads.reading.headers import Wanted, best_header, from_rows, read_header
from monopile_loads.reading.settings import plain_key

WORKBOOK_LIMIT_MB, UNPACKED_LIMIT_MB = 200, 2000
PARQUET_BLOCK_ROWS = 250_000
LEAST_NAMES = 3  # of the wanted ones, in a sheet that holds a table
_ZIP = b"PK\x03\x04"
_PACKED = (b"\x1f\x8b", b"7z\xbc\xaf", b"\xfd7zX", b"\x28\xb5\x2f\xfd")  # gzip, 7-Zip, xz and Zstandard


def iter_cells(
    path: Origin, expected: Collection[str] = (), parquet_rows: int | None = None, *, mapped: bool = False
) -> Iterator[Cells]:
    """A file's rows in blocks of bounded size. The header is the line that has most of the `expected` names.

    With `mapped`, the caller reads only those columns and checks their units, so other names may repeat.
    """
    return _filled_blocks(path, Wanted({plain_key(name) for name in expected}, mapped), parquet_rows)


def _filled_blocks(path: Origin, wanted: Wanted, parquet_rows: int | None = None) -> Iterator[Cells]:
    export, rows = Export(lambda: _filled_blocks(path, wanted, parquet_rows)), 0
    for cells in _blocks(path, wanted, parquet_rows or PARQUET_BLOCK_ROWS):
        if cells.columns and len(cells):
            rows += len(cells)
            yield replace(cells, export=export)
    if not rows:
        raise InputError(f"{path} has no rows under its header. Export it again.")


def _blocks(path: Origin, wanted: Wanted, parquet_rows: int) -> Iterable[Cells]:
    if isinstance(path, NamedFrame):
        return [frame_cells(path, wanted)]
    check_file(path, FILE_LIMIT_MB)
    with path.open("rb") as file:
        magic = file.read(4)
    if magic == b"PAR1" or path.suffix.lower() == ".parquet":
        return _parquet(path, wanted, parquet_rows)
    if magic.startswith(_PACKED) or (magic == _ZIP and path.suffix.lower() == ".zip"):
        raise InputError(f"{path} is a compressed archive. Unpack it, and give the files that it holds.")
    if magic == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as .xlsx or CSV.")
    return [_workbook(path, wanted)] if magic == _ZIP else delimited_cells(path, wanted)


def read_cells(path: Origin, expected: Collection[str] = ()) -> Cells:
    return _joined(iter_cells(path, expected))


def read_wanted(path: Path, wanted: Wanted, limit_mb: float) -> Cells:
    """A small table whose headings have no fixed names."""
    check_file(path, limit_mb)
    return _joined(_filled_blocks(path, wanted))


def _joined(parts: Iterable[Cells]) -> Cells:
    blocks, rows = [], 0
    for cells in parts:
        blocks.append(cells)
        check_size(cells.path, rows := rows + len(cells), len(cells.columns))
    shared = [name for name in blocks[0].columns if all(name in block.columns for block in blocks)]
    columns = {
        name: pa.chunked_array([chunk for block in blocks for chunk in block.columns[name].chunks]) for name in shared
    }
    lines = [block.lines for block in blocks if block.lines is not None]
    return replace(blocks[0], columns=columns, lines=np.concatenate(lines) if lines else None, export=None)


def rows_in(path: Origin) -> int:
    """About how many rows a file has, for a progress bar."""
    import pyarrow.parquet as pq

    if isinstance(path, NamedFrame):
        return len(path.frame)
    check_file(path, FILE_LIMIT_MB)
    try:
        return int(pq.read_metadata(path).num_rows)
    except (pa.ArrowException, OSError, ValueError):
        with path.open("rb") as file:
            head = file.read(1_000_000)
        return head.count(b"\n") * path.stat().st_size // len(head)


def _parquet(path: Path, wanted: Wanted, block_rows: int) -> Iterator[Cells]:
    import pyarrow.parquet as pq

    try:
        with pq.ParquetFile(path, page_checksum_verification=True, pre_buffer=False) as file:
            check_size(path, 0, file.metadata.num_columns)
            # The footer has no checksum, but Arrow's writers keep a second copy of the names.
            copy = (file.metadata.metadata or {}).get(b"ARROW:schema")
            if copy and pa.ipc.read_schema(pa.py_buffer(base64.b64decode(copy))).names != file.schema_arrow.names:
                raise ValueError("its two lists of columns differ")
            names, rows = wanted.unique(file.schema_arrow.names, path), 0
            for batch in file.iter_batches(block_rows):
                batch.validate(full=True)
                columns = {name: pa.chunked_array([column]) for name, column in zip(names, batch.columns, strict=True)}
                columns.pop("__index_level_0__", None)
                yield Cells(path, columns, None, file.schema_arrow.metadata or {}, rows)
                rows += len(batch)
            if rows != file.metadata.num_rows:
                raise ValueError(f"it holds {rows} of its {file.metadata.num_rows} rows")
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = str(error).partition("\n")[0][:100]
        raise InputError(f"{path} is damaged or not a Parquet file ({cause}). Copy or write it again.") from None


def _workbook(path: Path, wanted: Wanted) -> Cells:
    import openpyxl

    check_file(path, WORKBOOK_LIMIT_MB)
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT_MB * 1e6:
                raise InputError(f"{path} unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB. Split it.")
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            sheets[sheet.title] = [
                (n, [cell_text(value) for value in row]) for n, row in enumerate(sheet.values, start=1)
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise
        raise InputError(f"{path} is damaged or not an Excel workbook ({str(error)[:100]}). Save it again.") from None
    if wanted.sheet is not None:
        if not (
            named := {title: rows for title, rows in sheets.items() if plain_key(title) == plain_key(wanted.sheet)}
        ):
            raise InputError(f"{path} has no sheet '{wanted.sheet}'. It has: {', '.join(sheets)}.")
        sheets = named
    scores = {title: best_header(rows[:HEADER_SEARCH_LINES], wanted) for title, rows in sheets.items()}
    best = max((score[0][0] for score in scores.values()), default=0)
    equal = [title for title, score in scores.items() if score[0][0] == best and sheets[title]]
    if wanted.likely_sheet:
        tables = [title for title, score in scores.items() if score[0][0] >= min(best, LEAST_NAMES) and sheets[title]]
        equal = [title for title in tables if re.search(wanted.likely_sheet, title.lower())] or tables
    if not equal or (wanted.keys and best and len(equal) > 1):
        found = f"the sheets {', '.join(equal)} all hold the table" if equal else "no sheet holds a table"
        named_sheet = ", or name the `sheet`" * bool(wanted.likely_sheet)
        raise InputError(f"{path}: {found}. Save one sheet with a table per file{named_sheet}.")
    rows, header = sheets[equal[0]], scores[equal[0]][1]
    width = max(len(cells) for _, cells in rows[header:])
    padded = [(line, cells + [""] * (width - len(cells))) for line, cells in rows]
    heading = read_header(path, padded[: header + HEADER_SEARCH_LINES], header, wanted)
    return from_rows(heading, padded[heading.rows[-1][0] :])
