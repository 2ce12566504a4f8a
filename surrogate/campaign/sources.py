"""Which files belong to a source of a column map, and their columns in our units."""

import difflib
import fnmatch
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.cells import Cells
from monopile_loads.reading.formats import iter_cells
from monopile_loads.reading.frames import NamedFrame, Origin
from monopile_loads.reading.values import read_labels, read_numbers
from surrogate.campaign.codes import as_number
from surrogate.campaign.column_map import Source
from surrogate.campaign.map_entries import Events, Naming
from surrogate.campaign.units import SERIES_UNITS, known_factor, table_unit, units_in_header

# Columns that cleaning turns into flags and states. A map's own names have no spaces.
NO_TIME, OFF_GRID, STATUS = "no time", "off grid", "given state"
File = TypeVar("File", bound=Origin)


def first_cells(path: Origin, expected: Sequence[str] = ()) -> Cells:
    return next(iter_cells(path, expected, mapped=True))


def assign_files(files: Sequence[File], sources: Sequence[Source | Events]) -> list[list[File]]:
    """Each source's files. A file may serve several sources, and must serve one."""
    if len({path.resolve() if isinstance(path, Path) else id(path) for path in files}) < len(files):
        raise InputError("A file is given twice. Give each once.")
    if len(sources) == 1 and not sources[0].files:
        return [list(files)]
    assigned: list[list[File]] = [[] for _ in sources]
    for path in files:
        for own, fits in zip(assigned, _fitting(path, sources), strict=True):
            own += [path] * fits
    for source, own in zip(sources, assigned, strict=True):
        if not own:
            raise InputError(
                f"No file was given for the map's source of {listed(source.needed_columns(), 4)}, "
                "or none has all its columns. Add it, or remove that source."
            )
    return assigned


def _fitting(path: Origin, sources: Sequence[Source | Events]) -> list[bool]:
    named = [bool(each.files and fnmatch.fnmatch(path.name.lower(), each.files.lower())) for each in sources]
    # A DataFrame may have no name to go by.
    by_columns = [not each.files or (isinstance(path, NamedFrame) and not any(named)) for each in sources]
    if any(by_columns):
        needed = [each.needed_columns() for each in sources]
        cells = first_cells(path, [name for names in needed for name in names])
        found = [[bool(cells.find(name)) for name in names] for names in needed]
        named = [fits or (open_ and all(has)) for fits, open_, has in zip(named, by_columns, found, strict=True)]
        nearest = max(np.flatnonzero(by_columns), key=lambda number: np.mean(found[number]))
        if not any(named) and np.mean(found[nearest]) > 0.5:
            check_columns(cells, needed[nearest])
    if not any(named):
        raise InputError(
            f"{path} belongs to no source of the map: it fits no `files` pattern and lacks the others' columns."
        )
    return named


def check_columns(cells: Cells, needed: Sequence[str]) -> None:
    def squeezed(name: str) -> str:
        return re.sub(r"[\W_]", "", name.lower())

    for name in needed:
        if cells.find(name) is None:
            own = {squeezed(each): each for each in cells.columns if each not in needed}
            near = difflib.get_close_matches(squeezed(name), own, n=1)
            hint = f"Did you mean '{own[near[0]]}'?" if near else f"It has: {listed(cells.columns, 20)}."
            raise InputError(f"{cells.path} has no column '{name}', which the map names. {hint}")


def read_channels(cells: Cells, source: Source) -> dict[str, Array]:
    """In our units, NaN where missing."""
    check_columns(cells, source.needed_columns())
    channels = source.channels()
    codes = {name: [*source.missing, *column.missing] for name, (column, _) in channels.items()}
    names = list(dict.fromkeys(str(cells.find(column.column)) for column, _ in channels.values()))
    words = {code for own in codes.values() for code in own if not np.isfinite(_number_or_nan(code))}
    numbers = read_numbers(cells, names, source.decimal, words)
    values = {}
    for name, (column, factor) in channels.items():
        raw = numbers[str(cells.find(column.column))]
        if codes[name]:
            # A logger that keeps single precision writes -999.9 as -999.900024.
            absent = np.array([_number_or_nan(code) for code in codes[name]])
            raw = np.where(np.isin(raw, absent) | np.isin(raw, absent.astype(np.float32)), np.nan, raw)
        values[name] = column.scaled(raw) * factor
    return values


def _number_or_nan(code: str) -> float:
    return np.nan if (number := as_number(code)) is None else number


def check_stated_units(cells: Cells, source: Source) -> None:
    """Warn where a header states another unit than the map, or neither states one."""
    for name, column in source.columns.items():
        wanted, own = SERIES_UNITS.get(name) if source.is_series else table_unit(name), cells.find(column.column)
        if not wanted or own is None or column.scale != 1:
            continue
        mapped = 1.0 if source.lacks_unit(name) else column.factor(wanted)
        stated = units_in_header(own, [row.get(own, "") for row in cells.subheadings])
        factors = {unit: factor for unit in stated if (factor := known_factor(unit, wanted))}
        if factors and not np.isclose(list(factors.values()), mapped).any():
            log.warning(
                "%s, column '%s': the file says %s, and the map %s, which is used. Check which is right.",
                *(cells.path, own, next(iter(factors)), column.unit or wanted),
            )
        elif source.lacks_unit(name):
            log.warning("The map gives no unit for %s, so it is taken to be in %s.", name, wanted)


def file_structure(path: Origin, naming: Naming | None) -> str | None:
    """The turbine that a whole file is of, where the map names it that way."""
    name = naming.name_in(path.name) if naming else None
    if naming and naming.file and name is None:
        raise InputError(f"{path}: its name doesn't fit '{naming.file}', which is to tell its turbine.")
    return name


def structure_of(cells: Cells, path: Origin, naming: Naming) -> pd.Categorical:
    if not naming.column:
        return pd.Categorical.from_codes(np.zeros(len(cells), np.int8), [file_structure(path, naming)])
    check_columns(cells, [naming.column])
    names = pd.Categorical(read_labels(cells, column := str(cells.find(naming.column))))
    if "" in names.categories:
        raise InputError(f"{cells.place(int(np.argmax(names == '')), column)} is empty. Give every row its turbine.")
    return names
