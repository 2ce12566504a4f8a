"""A table of cans as drawings give it, into segments from the bottom up, in m above LAT."""

import re
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, NoReturn

import numpy as np
from pydantic import BeforeValidator

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.cells import Cells
from monopile_loads.reading.formats import read_wanted
from monopile_loads.reading.headers import Wanted
from monopile_loads.reading.settings import Lowercase, Settings, parse, plain_key
from monopile_loads.reading.values import read_labels, read_numbers
from monopile_loads.structure.can_columns import KEYS, METRES, PART, Column, can_columns, column_key, other_datum
from monopile_loads.structure.site import JOINT_TOLERANCE, MOST_CANS, Level, Segment

TABLE_LIMIT_MB = 5
SLENDERNESS = (12.0, 600.0)  # diameter over wall
LARGEST_STEP = 0.5  # m of diameter between two cans
PARTS = {
    "monopile": r"(mono)?\W*pile|\bmp\b|pfahl",
    "transition_piece": r"transition|\btp\b",
    "tower": r"tower|\btw?r\b|turm",
}
# Of a column's largest value, where it states no unit: up to the first it is in m, and from the second in mm.
_MAGNITUDES = {"diameter": (25, 1500), "bore": (25, 1500), "thickness": (0.5, 10)}
_LEVEL_MAGNITUDES = (400, 400)
_NAMES = r"\b(can|no|nr|id|name|number|section|segment|pos|item|index|row|schuss)|#|^column_"


class CanTable(Settings):
    """A site's reference to a table, with what the table itself may leave open."""

    file: str
    sheet: str | None = None
    unit: Annotated[Literal["m", "cm", "mm", "ft", "in"] | None, Lowercase] = None
    """Of the columns that state none."""
    datum: Level | None = None
    """Where the table's zero lies, in m above LAT."""
    top: Level | None = None
    bottom: Level | None = None
    order: Annotated[Literal["top_down", "bottom_up"] | None, BeforeValidator(lambda v: v and plain_key(v))] = None


class _Rows(NamedTuple):
    cells: Cells
    columns: dict[str, Column]
    places: Array
    """Each can's row among the cells."""
    values: dict[str, Array]
    """By key, in m."""

    def refuse(self, can: int | np.integer, quantity: str, cause: str) -> NoReturn:
        key = next((key for key in self.columns if key.startswith(quantity)), next(iter(self.columns)))
        raise InputError(f"{self.cells.place(int(self.places[can]), self.columns[key].name)}: {cause}.")

    def ends(self, quantity: str) -> Array | None:
        """By can, the value at its bottom and at its top."""
        bottom, top = (
            self.values.get(f"{quantity}_{end}", self.values.get(f"{quantity}_")) for end in ("bottom", "top")
        )
        return None if bottom is None or top is None else np.column_stack([bottom, top])


def read_cans(table: CanTable, folder: Path, parts: list[str], stands_on: float | None = None) -> list[Segment]:
    """`parts` chooses among a workbook's sheets, and a table's rows. Lengths count from `stands_on` by default."""
    rows = _read_rows(table, folder / table.file, parts)
    if "level_" in rows.values and "length_" not in rows.values:
        rows = _between_stations(rows)
    rows = _with_levels(_with_named_ends(rows, table), table, parts[0], stands_on)
    levels, walls, bores = rows.ends("level"), rows.ends("thickness"), rows.ends("bore")
    diameters = rows.ends("diameter")
    if walls is None and diameters is not None and bores is not None:
        walls = (diameters - bores) / 2
    if diameters is None and bores is not None and walls is not None:
        diameters = bores + 2 * walls
    if levels is None or walls is None or diameters is None:
        _refuse_lacking(rows.cells, "wall thickness" if diameters is not None else "outer diameter at both ends")
    upwards = np.argsort(levels.sum(axis=1), kind="stable")
    _check_stack(rows, upwards, levels, diameters)
    segments = []
    for can in upwards:
        for diameter, wall in zip(diameters[can], walls[can], strict=True):
            if not SLENDERNESS[0] * wall <= diameter <= SLENDERNESS[1] * wall:
                cause = f"a wall of {1000 * wall:g} mm is impossible on a diameter of {1000 * diameter:g} mm"
                rows.refuse(can, "thickness", f"{cause}. Check both, and their units")
        (bottom, top), diameter, wall = (each[can].round(9).tolist() for each in (levels, diameters, walls))
        where = rows.cells.row_place(rows.places[can])
        segments.append(parse(Segment, {"bottom": bottom, "top": top, "diameter": diameter, "thickness": wall}, where))
    return segments


def _refuse_lacking(cells: Cells, what: str) -> NoReturn:
    raise InputError(
        f"{cells.path} has no column for the cans' {what}. It has: {listed(cells.columns, 12)}. Name them as "
        "top, bottom (or length), diameter (or diameter_top and diameter_bottom) and thickness."
    )


def _read_rows(table: CanTable, path: Path, parts: list[str]) -> _Rows:
    wanted = Wanted(set(KEYS), mapped=True, key=column_key, sheet=table.sheet, likely_sheet=PARTS[parts[0]])
    cells = read_wanted(path, wanted, TABLE_LIMIT_MB)
    if len(cells) > 3 * MOST_CANS:
        raise InputError(f"{path} has {len(cells):,} rows, past the limit of {MOST_CANS:,} cans.")
    columns = can_columns(cells)
    if not columns.keys() - {PART}:
        _refuse_lacking(cells, "levels and sizes")
    used = [column.name for column in columns.values()]
    if unused := [name for name in cells.columns if name not in used and not re.search(_NAMES, name.lower())]:
        log.warning("%s: %s is not used.", path, listed(unused, 12))
    part = columns.pop(PART, None)
    numbers = read_numbers(cells, [column.name for column in columns.values()])
    filled = np.asarray(np.isfinite(list(numbers.values())).any(axis=0))
    for row in np.flatnonzero(~filled):
        log.warning("%s has no size at all, so its row is skipped.", cells.place(int(row), next(iter(numbers))))
    places = np.flatnonzero(filled & (_rows_of_parts(cells, part.name, parts, filled) if part else True))
    if not len(places):
        raise InputError(f"{path} has no cans of the {parts[0].replace('_', ' ')}.")
    rows = _Rows(cells, columns, places, {})
    for key, column in columns.items():
        values = numbers[column.name][places]
        if np.isnan(values).any():
            rows.refuse(int(np.argmax(np.isnan(values))), key, "this cell is empty. Give every can its value")
        rows.values[key] = values * METRES[column.unit or table.unit or _unit_by_size(rows, key, values)]
    if (heights := rows.values.pop("height_", None)) is not None and "length_" not in columns:
        steps = np.diff(heights)
        climbs = len(steps) > 1 and np.ptp(heights) > 15 and ((steps >= 0).all() or (steps <= 0).all())
        key = "level_" if climbs and all(name.endswith("_") for name in columns) else "length_"
        rows.values.setdefault(key, heights)
        columns.setdefault(key, columns["height_"])
    return rows


def _rows_of_parts(cells: Cells, column: str, parts: list[str], filled: Array) -> Array:
    """An empty cell continues the part above it."""
    kinds, kind = [], ""
    for row, label in enumerate(read_labels(cells, column)):
        found = [name for name, pattern in PARTS.items() if re.search(pattern, re.sub(r"[\d_]", " ", label.lower()))]
        kind = (found[0] if len(found) == 1 else "") if label else kind
        kinds.append(kind if filled[row] else "none")
    if not set(kinds) & set(PARTS):  # the column names something else
        return np.ones(len(kinds), bool)
    if "" in kinds:
        raise InputError(f"{cells.place(kinds.index(''), column)}: write monopile, transition piece or tower.")
    return np.isin(kinds, parts)


def _unit_by_size(rows: _Rows, key: str, values: Array) -> str:
    quantity = key.split("_")[0]
    metres, millimetres = _MAGNITUDES.get(quantity, _LEVEL_MAGNITUDES)
    size = np.median(np.abs(values)) if quantity != "level" else np.abs(values).max()
    if metres < size < millimetres:
        rows.refuse(0, key, f"values such as {size:g} are neither in m nor in mm. Add the unit to the heading")
    # One end of a single can may lie at the datum itself, and then tells nothing.
    levels = [column.name for name, column in rows.columns.items() if name.startswith(quantity) and not column.unit]
    if quantity == "level" and len(levels) > 1 and size <= metres and len(values) == 1:
        size = max(np.abs(each[rows.places]).max() for each in read_numbers(rows.cells, levels).values())
    return "m" if size <= metres else "mm"


def _between_stations(rows: _Rows) -> _Rows:
    """Each row gives the tube at one level. A level that is repeated is a step."""
    levels = rows.values["level_"]
    steps = np.diff(levels)
    if not all(key.endswith("_") for key in rows.values):
        rows.refuse(0, "level_", "say in the heading whether this is each can's top or its bottom")
    if (wrong := steps * np.sign(levels[-1] - levels[0]) < 0).any() or not steps.any():
        rows.refuse(int(np.argmax(wrong)) + 1 if wrong.any() else 0, "level", "the levels must rise or fall throughout")
    cans = np.flatnonzero(np.abs(steps) > JOINT_TOLERANCE)
    ends = {
        f"{key}{end}": values[cans + row]
        for key, values in rows.values.items()
        for row, end in enumerate(("first", "second"))
    }
    return rows._replace(places=rows.places[cans], values=ends)


def _with_named_ends(rows: _Rows, table: CanTable) -> _Rows:
    """'From' and 'to' become bottom and top."""
    values = rows.values
    if not any(key.endswith(("first", "second")) for key in values):
        return rows
    if {"level_first", "level_second"} <= values.keys():
        rising = bool(np.median(values["level_second"] - values["level_first"]) > 0)
    elif table.order:
        rising = table.order == "bottom_up"
    else:
        _ask_for_order(rows)
    first, second = ("bottom", "top") if rising else ("top", "bottom")
    return rows._replace(values={key.replace("first", first).replace("second", second): v for key, v in values.items()})


def _ask_for_order(rows: _Rows) -> NoReturn:
    raise InputError(
        f"{rows.cells.path} doesn't show which can is the lowest. In the site file, write "
        f"{{file: {Path(rows.cells.path).name}, order: top_down}}, or bottom_up."
    )


def _with_levels(rows: _Rows, table: CanTable, part: str, stands_on: float | None) -> _Rows:
    bottom, top, length = map(rows.values.get, ("level_bottom", "level_top", "length_"))
    if length is not None and (length <= 0).any():
        rows.refuse(int(np.argmax(length <= 0)), "length", "a can's length must be above zero")
    offset = _datum(rows, table) if bottom is not None or top is not None else None
    if bottom is None or top is None:
        if length is None:
            _refuse_lacking(rows.cells, "two levels, or their length")
        if "level_" in rows.values:
            rows.refuse(0, "level_", "say in the heading whether this is each can's top or its bottom")
        if bottom is None and top is None:
            upwards = slice(None, None, -1 if _is_top_down(rows, table, part) else 1)
            top = np.cumsum(length[upwards])[upwards]
        bottom, top = (top - length, top) if top is not None else (bottom, bottom + length)
    elif length is not None and (wrong := np.abs(np.abs(top - bottom) - length) > JOINT_TOLERANCE).any():
        can = int(np.argmax(wrong))
        rows.refuse(can, "length", f"{length[can]:g} m is not the {top[can] - bottom[can]:g} m between its levels")
    assert bottom is not None
    stated = [level - own for level, own in ((table.bottom, bottom.min()), (table.top, top.max())) if level is not None]
    if table.datum is not None and offset is not None:
        stated.append(offset)
    if stated and np.ptp(stated) > JOINT_TOLERANCE:
        raise InputError(
            f"{rows.cells.path}: its cans add up to {top.max() - bottom.min():g} m, and the site file's top, bottom "
            f"and datum place them {np.ptp(stated):g} m apart. Look for a missing can."
        )
    offset = next(iter(stated), stands_on if offset is None else offset)
    if offset is None:
        raise InputError(
            f"{rows.cells.path} gives lengths alone. In the site file, say where the cans end, in m above LAT: "
            f"{{file: {table.file}, top: 5.0}}, or their bottom."
        )
    return rows._replace(values=rows.values | {"level_bottom": bottom + offset, "level_top": top + offset})


def _datum(rows: _Rows, table: CanTable) -> float:
    headings = [column for key, column in rows.columns.items() if key.startswith("level")]
    named = [column.datum for column in headings]
    if not any(re.search(r"(?i)(?<![a-z])m?lat(?![a-z])", column.heading) for column in headings):
        named += [
            other_datum(line) for line in rows.cells.preamble if re.search(r"(?i)datum|rel|ref|above|level", line)
        ]
    if table.datum is None and table.top is None and table.bottom is None and (datum := next(filter(None, named), "")):
        raise InputError(
            f"{rows.cells.path} gives its levels from {datum}, and sites are in m above LAT. In the site file, say how "
            f"far {datum} lies above LAT: {{file: {table.file}, datum: 1.5}}."
        )
    return table.datum or 0.0


def _is_top_down(rows: _Rows, table: CanTable, part: str) -> bool:
    """Cones tell, since each can's top meets the next one's bottom. A tower's taper tells too."""
    diameters = rows.ends("diameter") if rows.ends("diameter") is not None else rows.ends("bore")
    if table.order or diameters is None or len(diameters) == 1:
        return table.order == "top_down"
    down, up = (np.abs(diameters[:-1, end] - diameters[1:, 1 - end]).sum() for end in (0, 1))
    if abs(down - up) > 0.05 + min(down, up):
        return bool(down < up)
    if part == "tower" and abs(taper := diameters[-1].mean() - diameters[0].mean()) > 0.3:
        return bool(taper > 0)
    _ask_for_order(rows)


def _check_stack(rows: _Rows, upwards: Array, levels: Array, diameters: Array) -> None:
    for can in np.flatnonzero(levels[:, 1] <= levels[:, 0]):
        cause = f"the top, {levels[can, 1]:g} m, is not above the bottom, {levels[can, 0]:g} m"
        rows.refuse(can, "level", f"{cause}. Levels count upwards, and are negative below the datum")
    for lower, upper in pairwise(upwards):
        other = rows.cells.row_name(rows.places[lower])
        if abs(gap := levels[upper, 0] - levels[lower, 1]) > JOINT_TOLERANCE:
            fault = f"leaves a gap of {gap:.3f} m above" if gap > 0 else f"overlaps by {-gap:.3f} m"
            remedy = ". A sleeve over the pile is the site's `transition_piece`" * int(gap < -1)
            rows.refuse(upper, "level", f"this can {fault} that of {other}{remedy}")
        if abs(step := diameters[upper, 0] - diameters[lower, 1]) > LARGEST_STEP:
            place = rows.cells.row_place(rows.places[upper])
            log.warning("%s: the diameter steps by %+.2f m from that of %s. Check both.", place, step, other)
