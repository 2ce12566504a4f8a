"""Text in whichever encoding it was saved."""

import codecs
from pathlib import Path

from simgen.errors import InputError, log
from simgen.files import check_file

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)

# Byte by byte, so that one stray byte doesn't garble a file that is otherwise UTF-8.
codecs.register_error("monopile_loads_windows", lambda e: (e.object[e.start : e.end].decode("cp1252", "replace"), e.end))  # type: ignore[attr-defined]


def read_text(path: Path, limit_mb: float) -> str:
    """The file's text, with `\\n` for every kind of line end."""
    check_file(path, limit_mb)
    raw = path.read_bytes()
    encoding = _marked_encoding(raw)
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"{path}: byte {error.start} is not valid {encoding}. Save it again as UTF-8.") from None
        text = raw.decode("utf-8", errors="monopile_loads_windows")
        line = raw.count(b"\n", 0, error.start) + 1
        log.warning("%s, line %d: not UTF-8, so read as Windows-1252. Save as UTF-8 if names look wrong.", path, line)
    text = text.rstrip("\x1a\x00").lstrip("\ufeff")
    if "\x00" in text:
        raise InputError(f"{path} holds binary data where text is expected. Check that it is the right file.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    head = raw[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > 0.35 * len(head) and min(even, odd) < 0.05 * len(head):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
