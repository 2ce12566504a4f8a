"""A table of figures that are already spelt out, for a terminal or a page."""

import html
import re
from collections.abc import Sequence
from typing import NamedTuple

_HYPHENATED = re.compile(r"\w{1,8}-\S{1,12}")  # a browser would break a name such as D-air at its hyphen


class TextTable(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]

    def __str__(self) -> str:
        """The first column stands to the left, and the others to the right."""
        cells = [[str(cell) for cell in row] for row in (self.headings, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join(
            "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in cells
        )

    def to_html(self) -> str:
        def cell(tag: str, text: str) -> str:
            whole = ' class="whole"' * bool(_HYPHENATED.fullmatch(text))
            return f"<{tag}{whole}>{html.escape(text)}</{tag}>"

        def line(tag: str, cells: Sequence[object]) -> str:
            return "<tr>" + "".join(cell(tag, str(each)) for each in cells) + "</tr>"

        body = "\n".join(line("td", row) for row in self.rows)
        return f"<table>{line('th', self.headings)}\n{body}</table>"
