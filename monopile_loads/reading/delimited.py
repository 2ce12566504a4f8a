"""CSV and other delimited text, in blocks."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from monopile_loads.errors import InputError
from monopile_loads.reading.cells import FILE_LIMIT_MB, HEADER_SEARCH_LINES, Cells, check_size
from monopile_loads.reading.headers import (
    SUMMARY,
    Header,
    Row,
    Wanted,
    best_header,
    from_rows,
    read_header,
)
from monopile_loads.reading.text import text_blocks

_SEPARATORS = (",", ";", "\t", "|", " ")
_COMMENT = re.compile(r"\s*(#(?!N/A|DIV|VALUE|REF|NUM)|//|```)")


def delimited_cells(path: Path, wanted: Wanted) -> Iterator[Cells]:
    blocks = text_blocks(path, FILE_LIMIT_MB, wanted.keys)
    text = next(blocks, "")
    head = list(islice(_lines(text), HEADER_SEARCH_LINES))
    candidates, comments = [], {n for n, line in enumerate(head, start=1) if _COMMENT.match(line)}
    uncommented = [re.sub(r"^\s*(#+(?![,;\t|])|//)[ ]*", "", line) for line in head]
    for separator in _SEPARATORS:
        rows = [(n, _split_line(line, separator)) for n, line in enumerate(uncommented, start=1)]
        candidates.append((*best_header(rows, wanted, separator != " ", comments), separator, rows))
    _, index, separator, rows = max(candidates, key=lambda candidate: candidate[0])
    header = read_header(path, rows, index, wanted, comments)
    line = header.rows[-1][0] + 1
    for block in chain([text[sum(map(len, head[: line - 1])) :]], blocks):
        fast = _regular(header, block, line, separator) if separator != " " and len(block) > 200_000 else None
        yield fast or from_rows(header, _split_rows(path, block, line, separator))
        line += block.count("\n")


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


def _regular(header: Header, text: str, first_line: int, separator: str) -> Cells | None:
    """The fast way, for a large block whose every line is a row. None where that doesn't hold."""
    from pyarrow import csv as arrow_csv

    written, unique = header.rows[0][1], header.names
    if not written or not all(name.strip() for name in written):
        return None
    try:
        table = arrow_csv.read_csv(
            pa.py_buffer(text.encode()),
            arrow_csv.ReadOptions(column_names=unique),
            arrow_csv.ParseOptions(delimiter=separator),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(unique, pa.string())),
        )
    except pa.ArrowInvalid:
        return None
    check_size(header.path, len(table), len(unique))
    irregular = pc.or_(
        pc.match_substring_regex(table.column(0), rf"^\s*(#|//|```|$|(?i:{SUMMARY})\s*$)"),
        pc.equal(table.column(0), written[0]),
    )
    if len(table) != text.count("\n") + (not text.endswith("\n")) or pc.any(irregular).as_py():
        return None
    return header.cells(dict(zip(unique, table.columns, strict=True)), first_line + np.arange(len(table)))
