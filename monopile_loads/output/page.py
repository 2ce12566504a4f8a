"""A report of text, tables and plots, as one self-contained HTML page. Whatever text goes in stays text."""

import base64
import html
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

import matplotlib
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from monopile_loads.errors import InputError
from monopile_loads.output.text_table import TextTable
from monopile_loads.output.writing import write_text

TRUE_COLOUR, OUR_COLOUR, WARNING_COLOUR, GOOD_COLOUR = "#333333", "#0072b2", "#d55e00", "#009e73"
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 1100px;
       margin: 2em auto; padding: 0 1em }
h1 { font-size: 1.6em; overflow-wrap: anywhere } h2 { margin-top: 1.8em; border-bottom: 1px solid #ccc }
img { max-width: 100% } .scroll { overflow-x: auto; margin: 1em 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2em .5em; text-align: right; border-bottom: 1px solid #e3e3e3; font-size: .93em }
th { vertical-align: bottom } th:first-child, td:first-child, .words th, .words td { text-align: left }
.words td { vertical-align: top; overflow-wrap: anywhere } .words td:first-child { min-width: 11em }
.whole { white-space: nowrap }
.warning { background: #fff4e5; border-left: 4px solid #d55e00; padding: .5em 1em }
"""
_PLOT_STYLE: Any = {
    **{"text.parse_math": False, "font.size": 9, "axes.grid": True, "grid.alpha": 0.25, "axes.axisbelow": True},
    **{"axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False},
    **{"axes.titlesize": 9.5, "figure.titlesize": 11, "figure.titleweight": "bold"},
}


class Plot(Figure):
    """A figure that keeps the pages' style whenever it is drawn, and that a notebook shows without pyplot."""

    def draw(self, renderer: Any) -> None:
        with matplotlib.rc_context(_PLOT_STYLE):
            super().draw(renderer)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with matplotlib.rc_context(_PLOT_STYLE):
            self.savefig(image, format="png", dpi=130)
        return image.getvalue()

    @cached_property
    def picture(self) -> bytes:
        """As it stood when a page was first written."""
        return self._repr_png_()

    def to_html(self) -> str:
        source, width = base64.b64encode(self.picture).decode(), round(100 * self.get_figwidth())
        description = html.escape(str(self.get_label()))
        return f'<p><img alt="{description}" width="{width}" src="data:image/png;base64,{source}"></p>'


def date_axis(axis: Any) -> None:
    """With labels few and short enough not to overlap."""
    axis.xaxis.set_major_locator(locator := AutoDateLocator(minticks=2, maxticks=5))
    axis.xaxis.set_major_formatter(ConciseDateFormatter(locator))


class Text(NamedTuple):
    text: str
    kind: Literal["title", "heading", "plain", "warning"]

    def to_html(self) -> str:
        tag = {"title": "h1", "heading": "h2"}.get(self.kind, "p")
        return f"""<{tag}{' class="warning"' * (self.kind == "warning")}>{html.escape(self.text)}</{tag}>"""


class Table(NamedTuple):
    cells: TextTable
    of_words: bool
    """Whether its cells are words, which stand to the left, and not figures."""

    def to_html(self) -> str:
        return f'<div class="scroll{" words" * self.of_words}">{self.cells.to_html()}</div>'


class Page:
    def __init__(self, title: str) -> None:
        self.title = title
        self.parts: list[Text | Table | Plot] = [Text(title, "title")]

    def heading(self, text: str) -> None:
        self.parts.append(Text(text, "heading"))

    def text(self, text: str, warning: bool = False) -> None:
        self.parts.append(Text(text, "warning" if warning else "plain"))

    def table(self, headings: Sequence[str], rows: Iterable[Sequence[object]], of_words: bool = False) -> None:
        self.parts.append(Table(TextTable(headings, list(rows)), of_words))

    @contextmanager
    def plots(
        self, description: str, rows: int, columns: int, row_height: float = 3.0, width: float = 0.0, **options: Any
    ) -> Iterator[Any]:
        """Yield a grid of axes, which is added to the page under that title when the block ends."""
        with matplotlib.rc_context(_PLOT_STYLE):
            figure = Plot(figsize=(width or min(11.0, 5.5 * columns), row_height * rows + 0.3), layout="constrained")
            figure.suptitle(description)
            yield figure.subplots(rows, columns, squeeze=False, **options)
            for axes in figure.axes:
                for axis in (axes.xaxis, axes.yaxis):
                    if axis.get_scale() == "log":  # its own labels are mathtext, which is off so that names stay text
                        axis.set(major_formatter="{x:g}", minor_formatter="")
        figure.set_label(description)
        self.parts.append(figure)

    def figure(self, index: int) -> Figure:
        figures = [part for part in self.parts if isinstance(part, Plot)]
        if not -len(figures) <= index < len(figures):
            raise InputError(f"The report has {len(figures)} figures, counted from 0, and none with the index {index}.")
        return figures[index]

    def write(self, path: Path) -> None:
        lines = [
            '<!doctype html><html lang="en"><head><meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width">',
            f"<title>{html.escape(self.title)}</title><style>{_STYLE}</style></head><body>",
            *(part.to_html() for part in self.parts),
            "</body></html>\n",
        ]
        write_text(path, "\n".join(lines))
