"""Text in whichever encoding it was saved."""

import codecs
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import TextIO

from monopile_loads.errors import ONLY_THE_FIRST, InputError, log
from monopile_loads.reading.checks import check_file

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CODE_PAGES = ("cp1250", "cp1251", "cp1254", "gb18030", "cp932", "cp949", "cp950", "mac_roman", "cp850")
BLOCK_CHARACTERS = 8_000_000
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


def read_text(path: Path, limit_mb: float) -> str:
    """The file's text, with `\\n` for every kind of line end."""
    return "".join(text_blocks(path, limit_mb))


def read_names(path: Path) -> list[str]:
    """One to a line; empty lines and comments are skipped."""
    names = [name for line in read_text(path, 1).splitlines() if (name := line.strip()) and not name.startswith("#")]
    if not names:
        raise InputError(f"{path} holds no name. Write one to a line.")
    return names


def text_blocks(path: Path, limit_mb: float, expected: Collection[str] = ()) -> Iterator[str]:
    """The text in blocks of whole lines. None is short, unless it is the only one.

    The `expected` names, in lower case, tell the code page of a file that is not Unicode.
    """
    check_file(path, limit_mb)
    with path.open("rb") as raw:
        head = raw.read(100_000)
    encoding = _marked_encoding(head) or _code_page(head, expected)
    lines_before, warned = 0, False
    with path.open(encoding=encoding or "utf-8", errors="strict" if encoding else "surrogateescape") as file:
        try:
            waiting = _next_block(file).lstrip("\ufeff")
            while waiting:
                text, waiting = waiting, _next_block(file)
                if len(waiting) < BLOCK_CHARACTERS:
                    text, waiting = (text + waiting).rstrip("\x1a\x00"), ""
                if not text.isascii() and (stray := _STRAY_BYTES.search(text)):
                    if not warned:
                        line, warned = lines_before + text.count("\n", 0, stray.start()) + 1, True
                        log.warning(
                            "%s, line %d is not UTF-8, so this file and any like it are read as Windows-1252. Save "
                            "them as UTF-8 if names look wrong.",
                            path,
                            line,
                            extra=ONLY_THE_FIRST,
                        )
                    # Byte by byte, so that one stray byte doesn't garble a file that is otherwise UTF-8.
                    text = _STRAY_BYTES.sub(
                        lambda found: found[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
                    )
                if "\x00" in text:
                    raise InputError(
                        f"{path} holds binary data where text is expected. Check that it is the right file."
                    )
                lines_before += text.count("\n")
                yield text
        except UnicodeError:
            raise InputError(
                f"{path} is not valid {encoding}, as its start suggests. Save it again as UTF-8."
            ) from None


def _next_block(file: TextIO) -> str:
    text = file.read(BLOCK_CHARACTERS) + file.readline(BLOCK_CHARACTERS)
    # A quoted cell may hold line ends.
    if text.count('"') % 2:
        for _ in range(100):
            text += (line := file.readline(BLOCK_CHARACTERS))
            if line.count('"') % 2:
                break
    return text


def _code_page(head: bytes, expected: Collection[str]) -> str | None:
    """The code page that spells more of the expected names than both UTF-8 and Windows-1252 do, if there is one."""
    words = {word for name in expected for word in name.split("_") if not word.isascii()}
    if not words or not _STRAY_BYTES.search(head.decode(errors="surrogateescape")[:20_000]):
        return None

    def found(encoding: str) -> int:
        text = head.decode(encoding, "replace").lower()
        return sum(word in text for word in words)

    best = max(("utf-8", "cp1252", *_CODE_PAGES), key=found)
    return best if best in _CODE_PAGES else None


def _marked_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.35 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
