"""OpenFAST's `.out` and `.outb` files.

They are read here rather than by openfast-io, whose readers trust the sizes in a damaged header.
"""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.reading.cells import HEADER_SEARCH_LINES
from monopile_loads.reading.checks import check_file
from monopile_loads.reading.text import read_text

OUTPUT_LIMIT_MB = 2000
MOST_SECONDS = 1e9
_WITH_TIME, _UNCOMPRESSED, _NAME_LENGTH_GIVEN = 1, 3, 4
_LAYOUTS = (1, 2, 3, 4)
_NEGATING = ("-", "_", "m")  # before a channel's name, in OpenFAST's OutList
_HEADER = re.compile(r"[\s#\"]*time\"?(?: *(?P<separator>[\t,;|])|\s)", re.IGNORECASE)
_FOOTER = "This output file was closed"
_FORTRAN_EXPONENT = re.compile(r"[dD]|(?<=\d)(?=[-+]\d{3}$)")  # 1.0D+03, and 1.0-100 where the E has no room


class Output(NamedTuple):
    path: Path
    names: list[str]
    units: list[str]
    values: Array
    """A row per instant; time is the first column."""

    @property
    def time(self) -> Array:
        return self.values[:, 0]

    def channel(self, name: str, unit: str) -> Array | None:
        """A channel in `unit`. A leading minus in either name flips the sign, as it does in OpenFAST."""
        plain = name.lstrip("-").lower()
        signs = {plain: 1.0} | {prefix + plain: -1.0 for prefix in _NEGATING}
        for column, (own_name, own_unit) in enumerate(zip(self.names, self.units, strict=True)):
            if (sign := signs.get(own_name.lower())) and own_unit.upper() != "INVALID":
                have, want = _plain_unit(own_unit), _plain_unit(unit)
                if want not in (have, f"k{have}"):
                    raise InputError(f"{self.path}: {own_name} is in '{own_unit}', where OpenFAST gives {unit}.")
                return (
                    (-sign if name.startswith("-") else sign) * self.values[:, column] * (1 if want == have else 1e-3)
                )
        return None


def _plain_unit(unit: str) -> str:
    return re.sub(r"[^a-z0-9/]", "", unicodedata.normalize("NFKC", unit).lower()).replace("sec", "s")


def read_output(path: Path) -> Output:
    check_file(path, OUTPUT_LIMIT_MB)
    with path.open("rb") as file:
        is_binary = int.from_bytes(file.read(2), "little") in _LAYOUTS or path.suffix.lower() == ".outb"
    output = _read_binary(path) if is_binary else _read_text(path)
    time = output.time
    if len(time) < 2 or not (np.abs(time) < MOST_SECONDS).all():
        raise InputError(f"{path} is cut off or damaged: its time does not advance. Run the case again.")
    if (stalled := np.diff(time) < 1e-7).any():
        raise InputError(
            f"{path} is damaged, or joins two runs: its clock does not advance after {time[stalled.argmax()]:g} s."
        )
    return output


def _read_binary(path: Path) -> Output:
    raw, place = path.read_bytes(), 0

    def take(kind: str, count: int = 1) -> Array:
        nonlocal place
        size = np.dtype(kind).itemsize * count
        if count < 0 or place + size > len(raw):
            raise InputError(f"{path} is cut off or damaged: it holds less than its header says. Copy or run it again.")
        place += size
        return np.frombuffer(raw, kind, count, place - size)

    layout = int(take("<i2")[0])
    name_length = int(take("<i2")[0]) if layout == _NAME_LENGTH_GIVEN else 10
    channels, steps = (int(number) for number in take("<i4", 2))
    if layout not in _LAYOUTS or not 0 < name_length < 256 or channels < 1 or steps < 0:
        raise InputError(f"{path} is not a binary output of OpenFAST. Check that it is the right file.")
    clock = take("<f8", 2)
    scale, offset = (1.0, 0.0) if layout == _UNCOMPRESSED else take("<f4", 2 * channels).reshape(2, -1)
    take("u1", int(take("<i4")[0]))
    labels = [label.decode("latin-1").strip() for label in take(f"S{name_length}", 2 * (channels + 1))]
    ticks = take("<i4", steps) if layout == _WITH_TIME else None
    # OpenFAST writes the whole buffer of an aborted run, so more bytes than announced are no fault in themselves.
    packed = take("<f8" if layout == _UNCOMPRESSED else "<i2", steps * channels).reshape(steps, channels)
    values = np.empty((steps, channels + 1))
    with np.errstate(all="ignore"):
        values[:, 0] = clock[0] + clock[1] * np.arange(steps) if ticks is None else (ticks - clock[1]) / clock[0]
        values[:, 1:] = packed
        values[:, 1:] -= offset
        values[:, 1:] /= scale
    return Output(path, labels[: channels + 1], [unit.strip("()") for unit in labels[channels + 1 :]], values)


def _read_text(path: Path) -> Output:
    """As OpenFAST writes it, or as a spreadsheet saves it again."""
    lines = read_text(path, OUTPUT_LIMIT_MB).split("\n")
    header, separator = _find_header(path, lines)
    names = [name.strip(' "') for name in _words(lines[header].lstrip("# "), separator)]
    below = next((n for n in range(header + 1, len(lines)) if _words(lines[n], separator)), header)
    units = re.findall(r"\(([^()]*)\)", lines[below])
    if len(units) != len(names):
        raise InputError(f"{path}, line {below + 1}: expected a unit in brackets for each of {len(names)} channels.")
    # A comma marks decimals only in a file that has no points.
    decimal_comma = separator != "," and not any("." in line for line in lines[below + 1 :])
    rows, last_words = [], ["", "", ""]
    for number, line in enumerate(lines[below + 1 :], start=below + 2):
        words = _words(line.replace(",", ".") if decimal_comma else line, separator)
        if not words or _FOOTER in line:
            continue
        if len(words) != len(names):
            cause = "cut off" if len(words) < len(names) else "damaged"
            raise InputError(f"{path}, line {number}: {cause}, with {len(words)} of {len(names)} values. Run it again.")
        last_words = [*last_words[1:], words[-1].strip().lstrip("+-")]
        # The end of 1.234E+07 can be lost and still leave a number, which is then shorter than those above it.
        widths = [len(word) for word in last_words]
        if number == len(lines) and widths[0] == widths[1] > widths[2] and re.search(r"[eE].\d\d$", last_words[1]):
            raise InputError(f"{path}, line {number}: cut off in its last value. Copy or run it again.")
        try:
            rows.append(np.array(words, dtype=float))
        except ValueError:
            rows.append(np.array([_number(word, f"{path}, line {number}") for word in words]))
    return Output(path, names, units, np.reshape(rows, (-1, len(names))))


def _find_header(path: Path, lines: list[str]) -> tuple[int, str | None]:
    """The line of channel names, and what parts them if not white space. A run's title may start with Time too."""
    head = lines[:HEADER_SEARCH_LINES]
    found = [(n, match["separator"]) for n, line in enumerate(head) if (match := _HEADER.match(line))]
    if not found:
        raise InputError(f"{path} has no line of channel names starting with Time. Give OpenFAST's .out or .outb file.")
    above_units = (each for each in found if re.match(r'[\s#",;|]*\(s', "".join(lines[each[0] + 1 : each[0] + 3])))
    line, separator = next(above_units, found[0])
    return line, None if separator == "\t" else separator


def _words(line: str, separator: str | None) -> list[str]:
    line = line.replace('"', "").rstrip(f" \t{separator or ''}")
    return line.split(separator) if line else []


def _number(word: str, place: str) -> float:
    if set(word.strip()) == {"*"}:  # Fortran's sign for a value that doesn't fit its field
        return np.nan
    try:
        return float(_FORTRAN_EXPONENT.sub("e", word.strip().replace("−", "-")))
    except ValueError:
        raise InputError(f"{place}: {word[:40]!r} is not a number. Give the output as OpenFAST wrote it.") from None
