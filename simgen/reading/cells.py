"""A table file's cells as they were saved: finding the header, the separator and each row's line."""

import csv
import io
import re
import zipfile
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from simgen.arrays import Array
from simgen.errors import InputError, log
from simgen.files import check_file
from simgen.reading.text import read_text
from simgen.settings import plain_key

TEXT_LIMIT_MB = 4000
PARQUET_LIMIT_MB = 20_000
WORKBOOK_LIMIT_MB = 200
MOST_ROWS = 100_000_000
MOST_COLUMNS = 5000
_HEADER_SEARCH_LINES = 200
_SEPARATORS = (",", ";", "\t", "|", " ")
_COMMENT = re.compile(r"\s*(#(?!N/A|DIV|VALUE|REF|NUM)|//)")
_SUMMARY = re.compile(r"\s*(grand )?(total|sum|average|mean)s?:?\s*", re.IGNORECASE)
_NUMBER = re.compile(r"\s*[-+−]?[\d.,]*\d[\d.,]*(e[-+]?\d+)?\s*", re.IGNORECASE)

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Cells:
    path: Path
    columns: dict[str, pa.ChunkedArray]
    """By the names as written. Text, except where the file has types of its own."""
    lines: Array | None
    """Each row's line in the file; None where it has no lines."""
    metadata: dict[bytes, bytes]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def find(self, name: str) -> str | None:
        """The column of that name, whatever its capitals and spaces."""
        if name in self.columns:
            return name
        return next((own for own in self.columns if plain_key(own) == plain_key(name)), None)

    def place(self, row: int, column: str) -> str:
        where = f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"
        return f"{self.path}, {where}, column '{column}'"


def read_cells(path: Path, expected: Collection[str] = ()) -> Cells:
    """Read CSV and its kin, xlsx or Parquet. The header is the line that has most of the `expected` names."""
    wanted = {plain_key(name) for name in expected}
    check_file(path, PARQUET_LIMIT_MB)
    with path.open("rb") as file:
        magic = file.read(4)
    if magic == b"PAR1" or path.suffix.lower() == ".parquet":
        cells = _parquet(path)
    elif magic == b"PK\x03\x04":
        cells = _workbook(path, wanted)
    elif magic == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or password-protected Excel file. Save it as .xlsx or CSV.")
    else:
        cells = _delimited(path, wanted)
    if not cells.columns or len(cells) == 0:
        raise InputError(f"{path} has no rows under its header. Export it again.")
    return cells


def _parquet(path: Path) -> Cells:
    import pyarrow.parquet as pq

    try:
        with pq.ParquetFile(path, page_checksum_verification=True) as file:
            _check_size(path, file.metadata.num_rows, file.metadata.num_columns)
            table, announced = file.read(), file.metadata.num_rows
        table.validate(full=True)
        names = table.column_names
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError) as error:
        cause = str(error).splitlines()[0][:100]
        raise InputError(f"{path} is damaged or not a Parquet file ({cause}). Copy or write it again.") from None
    if len(table) != announced:
        raise InputError(f"{path} is damaged: it holds {len(table)} of its {announced} rows. Copy or write it again.")
    columns = dict(zip(_unique_names(names, path), table.columns, strict=True))
    columns.pop("__index_level_0__", None)
    return Cells(path, columns, None, table.schema.metadata or {})


def _workbook(path: Path, wanted: set[str]) -> Cells:
    import openpyxl

    def text(value: object) -> str:
        # Numbers get an exponent, so that 1.234 can't be mistaken for a thousand.
        return (
            f"{value!r}e0"
            if isinstance(value, float) and "e" not in repr(value)
            else ""
            if value is None
            else str(value)
        )

    check_file(path, WORKBOOK_LIMIT_MB)
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(member.file_size for member in archive.infolist()) > TEXT_LIMIT_MB * 1e6:
                raise InputError(f"{path} unpacks to more than the limit of {TEXT_LIMIT_MB} MB. Split it.")
        book = openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        sheets = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()
            sheets[sheet.title] = [(n, [text(value) for value in row]) for n, row in enumerate(sheet.values, start=1)]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever zipfile, zlib and the XML parser raise
        raise InputError(f"{path} is damaged or not an Excel workbook ({str(error)[:100]}). Save it again.") from None
    scores = {title: _best_header(rows[:_HEADER_SEARCH_LINES], wanted) for title, rows in sheets.items()}
    best = max((score[0][0] for score in scores.values()), default=0)
    equal = [title for title, score in scores.items() if score[0][0] == best and sheets[title]]
    if not equal or (wanted and best and len(equal) > 1):
        found = f"the sheets {', '.join(equal)} all hold the table" if equal else "no sheet holds a table"
        raise InputError(f"{path}: {found}. Save one sheet with a table per file.")
    rows, header = sheets[equal[0]], scores[equal[0]][1]
    width = max(len(cells) for _, cells in rows[header:])
    padded = [(line, cells + [""] * (width - len(cells))) for line, cells in rows[header:]]
    return _from_rows(path, padded[0][1], padded[1:])


def _delimited(path: Path, wanted: set[str]) -> Cells:
    text = read_text(path, TEXT_LIMIT_MB)
    head = list(islice(_lines(text), _HEADER_SEARCH_LINES))
    candidates = []
    for separator in _SEPARATORS:
        rows = [
            (n, _split_line(re.sub(r"^\s*(#+|//)\s*", "", line), separator)) for n, line in enumerate(head, start=1)
        ]
        candidates.append((*_best_header(rows, wanted, separator != " "), separator, rows))
    _, header, separator, rows = max(candidates, key=lambda candidate: candidate[0])
    names = rows[header][1] if rows else []
    start = sum(len(line) for line in head[: header + 1])
    if (
        separator != " "
        and len(text) > 1_000_000
        and (cells := _regular(path, text, start, header + 2, names, separator))
    ):
        return cells
    return _from_rows(path, names, _split_rows(path, text[start:], header + 2, separator))


def _lines(text: str) -> Iterator[str]:
    return (found[0] for found in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _split_line(line: str, separator: str) -> list[str]:
    try:
        return (
            line.split()
            if separator == " "
            else next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        )
    except csv.Error:
        return []


def _best_header(rows: list[Row], wanted: set[str], explicit: bool = True) -> tuple[tuple[int, bool, bool, int], int]:
    """A score and the index of the likeliest header: most wanted names, else the first words as wide as the data."""
    widths = Counter(len(cells) for _, cells in rows if any(cells))
    usual = widths.most_common(1)[0][0] if widths else 0

    def score(index: int) -> tuple[int, bool, bool, int]:
        cells = rows[index][1]
        words = [cell for cell in cells if cell.strip() and not _NUMBER.fullmatch(cell)]
        fits = len(cells) == usual > 1 and 2 * len(words) > usual
        return len(wanted & {plain_key(cell) for cell in cells}), fits, explicit, usual

    best = max(range(len(rows)), key=score, default=0)
    return (score(best) if rows else (0, False, False, 0)), best


def _split_rows(path: Path, body: str, first_line: int, separator: str) -> Iterator[Row]:
    lines = ("\n" if _COMMENT.match(line) else line for line in _lines(body))
    if separator == " ":
        yield from enumerate((line.split() for line in lines), start=first_line)
        return
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = first_line
    try:
        for cells in reader:
            yield line, cells
            line = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"{path}, line {line}: {error}. Look for a quotation mark that is never closed.") from None


def _regular(path: Path, text: str, start: int, first_line: int, names: list[str], separator: str) -> Cells | None:
    """The fast way, for a large file whose every line is a row. None where that doesn't hold."""
    from pyarrow import csv as arrow_csv

    if not all(name.strip() for name in names) or _is_units_row(
        _split_line(text[start : text.find("\n", start)], separator)
    ):
        return None
    unique = _unique_names(names, path)
    body = pa.py_buffer(text.encode())[len(text[:start].encode()) :]
    try:
        table = arrow_csv.read_csv(
            body,
            arrow_csv.ReadOptions(column_names=unique),
            arrow_csv.ParseOptions(delimiter=separator),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(unique, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    _check_size(path, len(table), len(unique))
    irregular = pc.match_substring_regex(table.column(0), rf"^\s*(#|//|$|(?i:total|sum|average|mean))|^{re.escape(names[0])}$")
    if len(table) != text.count("\n", start) + (not text.endswith("\n")) or pc.any(irregular).as_py():
        return None
    return Cells(path, dict(zip(unique, table.columns, strict=True)), first_line + np.arange(len(table)), {})


def _is_units_row(cells: list[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    unit = re.compile(r"[(\[].*[)\]]|-|%|°|deg|rpm|[kM]?W|k?N[ ·*.-]?m|Hz|m(/s(\^?2|²)?)?|s|t")
    return 2 * sum(bool(unit.fullmatch(cell)) for cell in filled) > len(filled) > 1


def _from_rows(path: Path, header: list[str], rows: Iterable[Row]) -> Cells:
    names = list(header)
    while names and not names[-1].strip():
        names.pop()
    _check_size(path, 0, len(names))
    kept: list[list[str]] = []
    lines = []
    for line, cells in rows:
        if not any(cell.strip() for cell in cells) or cells == header:
            continue
        if not kept and _is_units_row(cells):
            log.warning("%s, line %d: skipped as a row of units, which are not read from it.", path, line)
            continue
        if len(cells) < len(names) or any(cell.strip() for cell in cells[len(names) :]):
            mend = (
                "The file may be cut off, or end in a note"
                if len(cells) < len(names)
                else "Quote cells that hold the separator"
            )
            raise InputError(f"{path}, line {line} has {len(cells)} cells under a header of {len(names)}. {mend}.")
        if _SUMMARY.fullmatch(cells[0]):
            raise InputError(f"{path}, line {line} looks like a summary ('{cells[0]}'), not like a row of data. Remove it.")
        kept.append(cells)
        lines.append(line)
    columns = {
        name: pa.chunked_array([[cells[index] for cells in kept]], pa.string())
        for index, name in enumerate(_unique_names(names, path))
        if names[index].strip() or any(cells[index].strip() for cells in kept)
    }
    return Cells(path, columns, np.array(lines), {})


def _unique_names(names: list[str], path: Path) -> list[str]:
    tidy = [name.strip() or f"column_{number}" for number, name in enumerate(names, start=1)]
    for key, count in Counter(plain_key(name) for name in tidy).items():
        if count > 1:
            raise InputError(f"{path} has {count} columns named '{key}'. Rename or remove all but one.")
    return tidy


def _check_size(path: Path, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(f"{path} is past the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns. Split it.")
