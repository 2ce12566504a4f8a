"""A table's cells as they were saved, and each row's line."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.reading.settings import plain_key

FILE_LIMIT_MB = 100_000
MOST_ROWS = 100_000_000
MOST_COLUMNS = 5000
HEADER_SEARCH_LINES = 200


@dataclass(frozen=True, eq=False)
class Export:
    """All the blocks of a file, or of several, for what one block leaves open."""

    blocks: Callable[[], Iterable["Cells"]]
    day_first: dict[tuple[str, str | None], bool | None] = field(default_factory=dict)
    """What is known so far of the dates in a column: by its name and a file's, or None for all files."""


@dataclass(frozen=True)
class Cells:
    path: Path | str
    """Or what messages call a DataFrame."""
    columns: dict[str, pa.ChunkedArray]
    """By the names as written. Text, except where the file has types of its own."""
    lines: Array | None
    """Each row's line in the file; None where it has no lines."""
    metadata: dict[bytes, bytes]
    rows_before: int = 0
    preamble: tuple[str, ...] = ()
    """The lines above the header."""
    subheadings: tuple[dict[str, str], ...] = ()
    """The rows between the header and the data, such as units, by column."""
    export: Export | None = None

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def find(self, name: str) -> str | None:
        """The column of that name, whatever its capitals and spaces, or else one that differs only by `_loose_key`."""
        if name in self.columns:
            return name
        key = plain_key(name)
        alike = [own for own in self.columns if plain_key(own) == key]
        alike = alike or [own for own in self.columns if _loose_key(own) == _loose_key(name)]
        _refuse_repeats([key] * len(alike), self.path)
        return alike[0] if alike else None

    def row_name(self, row: int) -> str:
        return f"row {self.rows_before + row + 1}" if self.lines is None else f"line {self.lines[row]}"

    def row_place(self, row: int) -> str:
        return f"{self.path}, {self.row_name(row)}"

    def place(self, row: int, column: str) -> str:
        return f"{self.row_place(row)}, column '{column}'"


def _loose_key(name: str) -> str:
    """Without the comment mark that a spreadsheet keeps in a commented header, and with full-width signs as plain."""
    return plain_key(unicodedata.normalize("NFKC", name).strip().removeprefix("# "))


def cell_text(value: object) -> str:
    """A typed cell among text. A number gets an exponent, so that 1.234 can't be mistaken for a thousand."""
    if isinstance(value, float) and "." in (text := repr(float(value))) and "e" not in text:
        return f"{text}e0"
    return "" if value is None else str(value)


def unique_names(names: list[str], path: Path | str, only: set[str] | None = None) -> list[str]:
    """Where `only` holds the keys that will be read, any other name may repeat, and is then numbered."""
    tidy = [name.strip() or f"column_{number}" for number, name in enumerate(names, start=1)]
    # Buoy files tell the month from the minute by capitals alone.
    keys = [name if name in ("MM", "mm") else plain_key(name) for name in tidy]
    if only is None:
        _refuse_repeats(keys, path)
        return tidy
    _refuse_repeats([key for key in keys if key.lower() in only], path)
    counts = Counter(keys)
    numbered = [f"{name} ({n + 1})" if counts[keys[n]] > 1 else name for n, name in enumerate(tidy)]
    return unique_names(numbered, path)


def _refuse_repeats(keys: list[str], path: Path | str) -> None:
    for key, count in Counter(keys).items():
        if count > 1:
            raise InputError(f"{path} has {count} columns named '{key}'. Rename or remove all but one.")


def check_size(path: Path | str, rows: int, columns: int) -> None:
    if rows > MOST_ROWS or columns > MOST_COLUMNS:
        raise InputError(f"{path} is past the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns. Split it.")
