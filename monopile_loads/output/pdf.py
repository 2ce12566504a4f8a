"""A page as a PDF on A4, with ReportLab and the fonts that Matplotlib brings."""

import html
import io
from itertools import zip_longest
from pathlib import Path
from typing import Any

import matplotlib
from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import registerFont, stringWidth
from reportlab.pdfbase.ttfonts import TTFont

from monopile_loads.output.page import WARNING_COLOUR, Page, Plot, Table, Text
from monopile_loads.output.writing import replacing

FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MARGIN, CELL_SIZE, PADDING = 40, 7, 3  # points
WIDTH = A4[0] - 2 * MARGIN - 12
_BODY = ParagraphStyle("plain", fontName=FONT, fontSize=8.5, leading=12, spaceAfter=5)
_STYLES = {
    "plain": _BODY,
    "title": ParagraphStyle("title", fontName=BOLD, fontSize=16, leading=20, spaceAfter=10),
    "heading": ParagraphStyle("heading", _BODY, fontName=BOLD, fontSize=12, leading=15, spaceBefore=14),
    "warning": ParagraphStyle(
        "warning",
        _BODY,
        backColor=HexColor("#fff4e5"),
        borderColor=HexColor(WARNING_COLOUR),
        borderWidth=0.5,
        borderPadding=4,
        spaceBefore=9,
        spaceAfter=9,
    ),
}
HEADING_HEIGHT, ROOM_AFTER_HEADING = 45, 200  # points


def write_pdf(page: Page, path: Path) -> None:
    for name in (FONT, BOLD):
        registerFont(TTFont(name, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf"))))

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont(FONT, CELL_SIZE)
        canvas.drawString(MARGIN + 6, MARGIN / 2, page.title[:100])
        canvas.drawRightString(A4[0] - MARGIN - 6, MARGIN / 2, str(document.page))

    margins: dict[str, Any] = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    with replacing(path) as temporary:
        document = platypus.SimpleDocTemplate(str(temporary), pagesize=A4, title=page.title, invariant=True, **margins)
        document.build(
            [each for pair in zip_longest(page.parts, page.parts[1:]) for each in _flowing(*pair)], footer, footer
        )


def _size(plot: Plot) -> tuple[float, float]:
    width = min(WIDTH, 60 * plot.get_figwidth())
    return width, width * plot.get_figheight() / plot.get_figwidth()


def _flowing(part: Text | Table | Plot, following: Text | Table | Plot | None) -> list[platypus.Flowable]:
    if isinstance(part, Text):
        paragraph = platypus.Paragraph(html.escape(part.text), _STYLES[part.kind])
        room = HEADING_HEIGHT + (_size(following)[1] if isinstance(following, Plot) else ROOM_AFTER_HEADING)
        return [platypus.CondPageBreak(room), paragraph] if part.kind == "heading" else [paragraph]
    if isinstance(part, Table):
        return [_table(part), platypus.Spacer(1, 8)]
    return [platypus.Image(io.BytesIO(part.picture), *_size(part)), platypus.Spacer(1, 8)]


def _table(part: Table) -> platypus.Table:
    """Cells wrap, and the headings repeat on every page."""
    rows = [[str(cell) for cell in row] for row in (part.cells.headings, *part.cells.rows)]
    wanted = [
        2 * PADDING + 1 + max(stringWidth(text, BOLD, CELL_SIZE) for text in ("", *heading.split(), *cells))
        for heading, *cells in zip(*rows, strict=True)
    ]
    widest = WIDTH
    while sum(min(width, widest) for width in wanted) > WIDTH:
        widest *= 0.98

    def cell(text: str, row: int, column: int) -> platypus.Paragraph:
        side: Any = 0 if part.of_words or not column else 2
        style = ParagraphStyle("cell", fontName=FONT if row else BOLD, fontSize=CELL_SIZE, leading=9, alignment=side)
        return platypus.Paragraph(html.escape(text), style)

    style: list[Any] = [
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, "#cccccc"),
        ("VALIGN", (0, 1), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", (0, 0), (-1, -1), 1.5) for side in ("TOP", "BOTTOM")),
    ]
    cells = [[cell(text, row, column) for column, text in enumerate(texts)] for row, texts in enumerate(rows)]
    widths = [min(width, widest) for width in wanted]
    return platypus.Table(cells, widths, style=style, repeatRows=1, hAlign="LEFT", splitInRow=1)
