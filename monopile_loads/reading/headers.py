"""Telling a table's header from the titles above it, and the units below it from its data."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from monopile_loads.errors import InputError, log
from monopile_loads.reading.cells import MOST_COLUMNS, Cells, check_size, unique_names
from monopile_loads.reading.settings import plain_key
from monopile_loads.reading.values import MISSING

MOST_SUBHEADINGS = 6
CAMPBELL = "TOA5"  # Its loggers write a row about themselves, then names, units and statistics.
SUMMARY = r"(grand )?(total|sum|summe|gesamt|average|mean)s?:?"
_NUMBER = re.compile(r"[-+−]?[.,]*+\d[\d.,]*+(e[-+]?\d+)?", re.IGNORECASE)
_STAMP = re.compile(r"\d{1,4}[-/. ]\w{1,9}[-/. ]\d{2}|\d\d?:\d\d|\d{8}")
_UNIT = re.compile(
    r"[(\[].*[)\]]|-|%|[°º]C?|[mstg]|(?i:deg(rees?|t|c)?|rad|rpm|[1u]/min|[km]?w|[km]?n[ ·*.-]?m|hz|sec|min|mpa|utc"
    r"|m?m/s(\^?2|²|s)?|met(er|re)s(/second)?|km/h|mph|knots|ft|kg|kpa|kn/m(\^?3|³))"
    r"|[cm]m"  # in capitals, MM is a buoy's missing value
)

Row = tuple[int, list[str]]


class Wanted(NamedTuple):
    """What the caller looks for in a file."""

    keys: set[str]
    mapped: bool = False
    """Whether it reads those columns alone, and checks their units itself."""
    key: Callable[[str], str] = plain_key
    """Which of the keys a heading stands for."""
    sheet: str | None = None
    likely_sheet: str = ""
    """A pattern for the name of the sheet to take, where several hold such a table."""

    def unique(self, names: list[str], path: Path | str) -> list[str]:
        return unique_names(names, path, self.keys if self.mapped else None)


class Header(NamedTuple):
    path: Path
    names: list[str]
    rows: list[Row]
    """As they were written: the names, and the rows between them and the data."""
    preamble: tuple[str, ...]

    def cells(self, columns: dict[str, pa.ChunkedArray], lines: Iterable[int]) -> Cells:
        below = tuple(dict(zip(self.names, map(str.strip, cells), strict=False)) for _, cells in self.rows[1:])
        return Cells(self.path, columns, np.asarray(lines), {}, preamble=self.preamble, subheadings=below)


def _is_value(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip()) or _STAMP.match(cell.strip()))


def best_header(
    rows: list[Row], wanted: Wanted, explicit: bool = True, comments: Container[int] = ()
) -> tuple[tuple[int, ...], int]:
    """A score and the index of the likeliest header: most wanted names, else most different words as wide as the data.

    `explicit` is false for cells split at spaces. `comments` are the lines that may be the header, but are no data.
    """
    widths = Counter(len(cells) for line, cells in rows if any(cells) and line not in comments)
    usual = widths.most_common(1)[0][0] if widths else 0

    def score(index: int) -> tuple[int, ...]:
        cells = rows[index][1][:MOST_COLUMNS]
        if cells[:1] == [CAMPBELL]:
            return 0, False, False, 0, 0
        # Split at its decimal commas, a row of numbers keeps its true separators, and is no row of words.
        words = [cell for cell in cells if cell.strip() and not _is_value(cell) and not re.search(r"[;\t|]", cell)]
        fits = len(cells) == usual > 1 and 2 * len(words) > usual
        # Split at spaces, any sentence could hold a wanted name.
        known = len(wanted.keys.intersection(map(wanted.key, words or cells))) if explicit or fits else 0
        return known, fits, explicit, usual, len(set(words)) * fits

    scores = [score(index) for index in range(len(rows))] or [(0, False, False, 0, 0)]
    return max(scores), scores.index(max(scores))


def read_header(path: Path, rows: list[Row], index: int, wanted: Wanted, comments: Container[int] = ()) -> Header:
    """The header at `index` of a file's first rows, with the rows under it that describe its columns."""
    own = rows[index : index + 1] or [(1, [])]
    names = list(own[0][1])
    under = rows[index + 1][1] if wanted.key is not plain_key and len(rows) > index + 1 else []
    # A heading that is merged over two columns leaves the second empty, with a word below it.
    while names and not names[-1].strip() and not "".join(under[len(names) - 1 : len(names)]).strip().isalpha():
        names.pop()
    check_size(path, 0, len(names))
    below = [row for row in rows[index + 1 :] if any(map(str.strip, row[1]))]
    data = next((cells for line, cells in below if line not in comments and any(map(_is_value, cells))), [])
    campbell = index > 0 and rows[index - 1][1][:1] == [CAMPBELL]
    for number, (line, cells) in enumerate(below[:MOST_SUBHEADINGS]):
        if not ((campbell and number < 2 and not _is_value(cells[0])) or _describes(cells, data)):
            break
        own.append((line, cells))
        if not wanted.mapped and line not in comments:
            log.warning(
                "%s, line %d: this line was skipped as a row of units or names. No unit is taken from it.", path, line
            )
    preamble = tuple(",".join(cells) for _, cells in rows[:index])
    return Header(path, wanted.unique(names, path), own, preamble)


def _describes(cells: list[str], data: list[str]) -> bool:
    """Whether a row is mostly units, or has no value and differing words where the data has numbers."""
    filled = [cell.strip() for cell in cells if cell.strip()]
    if any(_is_value(cell) for cell in filled if cell != "1"):  # 1 is the unit of a plain number
        return False
    units = [cell for cell in filled if _UNIT.fullmatch(cell)]
    if 2 * len(units) > len(filled) and set(units) != {"-"} and (len(filled) > 1 or data):
        return True
    words = {cell.strip().lower() for cell, value in zip(cells, data, strict=False) if _NUMBER.fullmatch(value.strip())}
    return "1" not in filled and len({word for word in words if word not in MISSING and word[0] != "#"}) > 1


def from_rows(header: Header, rows: Iterable[Row]) -> Cells:
    path, names, width = header.path, header.names, len(header.names)
    repeated = [cells for _, cells in header.rows]  # as where files were joined end to end
    kept: list[list[str]] = []
    lines = []
    for line, cells in rows:
        if not any(cell.strip() for cell in cells) or cells in repeated or cells[0] == CAMPBELL:
            continue
        if re.fullmatch(SUMMARY, cells[0].strip(), re.IGNORECASE):
            raise InputError(
                f"{path}, line {line} looks like a summary ('{cells[0]}'), not like a row of data. Remove it."
            )
        if len(cells) < width or any(cell.strip() for cell in cells[width:]):
            remedy = (
                "The file may be cut off, or end in a note"
                if len(cells) < width
                else "Quote cells that hold the separator"
            )
            raise InputError(f"{path}, line {line} has {len(cells)} cells under a header of {width}. {remedy}.")
        kept.append(cells)
        lines.append(line)
    columns = {
        name: pa.chunked_array([[cells[index] for cells in kept]], pa.string())
        for index, name in enumerate(names)
        if repeated[0][index].strip() or any(cells[index].strip() for cells in kept)
    }
    return header.cells(columns, lines)
