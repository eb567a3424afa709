"""Writing a PDF from a list of blocks: headings, paragraphs, tables, drawings and pictures.

Each block's `put` method draws it at the current position. Text stays selectable. No widget is
used, so a PDF can be written in a background thread.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPdfWriter

from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.stopping import until_stopped
from merge_gui.views.report.pages import OnPage, Pages, font, wrapped_text_option
from merge_gui.views.widgets.theme import LIGHT

_CELL_PADDING_PX = 4


@dataclass(frozen=True)
class PdfHeading:
    """A section heading. It is kept on the same page as the block that follows it."""

    text: str

    def put(self, pages: Pages) -> None:
        pages.skip(14)
        pages.heading = self.text


@dataclass(frozen=True)
class Paragraph:
    """A paragraph of wrapped text."""

    text: str
    colour: str = LIGHT.text
    bold: bool = False

    def put(self, pages: Pages) -> None:
        pages.write(self.text, font(bold=self.bold), self.colour)
        pages.skip(5)


@dataclass(frozen=True)
class PdfTable:
    """A table that may run over several pages, repeating its headers on each.

    `align` has one character for each column: `<` for left, which is the default, or `>` for right.
    """

    headers: Sequence[str]
    rows: Sequence[Sequence[object]]
    align: str = ""

    def put(self, pages: Pages) -> None:
        rows = [["" if cell is None else str(cell) for cell in row] for row in self.rows]
        widths = self._column_widths(rows, pages)
        page = None
        for number, row in enumerate(until_stopped(rows)):
            height = _row_height(pages, row, widths)
            if page is None:
                # Begin the table only where there is room for its headers too.
                height += 2 * _row_height(pages, self.headers, widths)
            pages.make_room(height)
            if page != pages.number:
                page = pages.number
                self._put_row(pages, self.headers, widths, LIGHT.grid, bold=True)
            self._put_row(pages, row, widths, LIGHT.window if number % 2 else LIGHT.canvas)
        pages.skip(8)

    def _column_widths(self, rows: list[list[str]], pages: Pages) -> list[float]:
        metrics = QFontMetricsF(font(small=True, bold=True), pages.painter.device())
        wanted = [
            max(map(metrics.horizontalAdvance, sorted(column, key=len)[-20:]))
            + 3 * _CELL_PADDING_PX
            for column in zip(self.headers, *rows, strict=True)
        ]
        # If the table is too wide, the widest columns are narrowed first, and their text wraps.
        cap = max(wanted)
        while sum(min(width, cap) for width in wanted) > pages.width:
            cap = min(cap, pages.width) * 0.97
        return [min(width, cap) for width in wanted]

    def _put_row(
        self, pages: Pages, row: Sequence[str], widths: list[float], fill: str, bold: bool = False
    ) -> None:
        area, painter = pages.take(_row_height(pages, row, widths, bold)), pages.painter
        painter.fillRect(QRectF(area.topLeft(), QSizeF(sum(widths), area.height())), QColor(fill))
        painter.setFont(font(small=True, bold=bold))
        painter.setPen(QColor(LIGHT.text))
        left = area.left()
        for text, width, side in zip(row, widths, self.align.ljust(len(row), "<"), strict=True):
            cell = QRectF(
                left + _CELL_PADDING_PX,
                area.top() + 2,
                width - 2 * _CELL_PADDING_PX,
                area.height() - 2,
            )
            painter.drawText(cell, text, wrapped_text_option(right=side == ">"))
            left += width


@dataclass(frozen=True)
class Drawing:
    """A full-width area drawn by `paint`. `height` is in pixels, of which a page has about 1000."""

    height: float
    paint: Callable[[QPainter, QRectF], object]

    def put(self, pages: Pages) -> None:
        area = pages.take(self.height)
        pages.painter.save()
        self.paint(pages.painter, area)
        pages.painter.restore()
        pages.skip(8)


@dataclass(frozen=True)
class PdfPicture:
    """An image, scaled to fit the page's width and half of its height."""

    image: QImage

    def put(self, pages: Pages) -> None:
        size = QSizeF(self.image.size())
        size.scale(pages.width, pages.height / 2, Qt.AspectRatioMode.KeepAspectRatio)
        pages.painter.drawImage(QRectF(pages.take(size.height()).topLeft(), size), self.image)
        pages.skip(8)


Block = PdfHeading | Paragraph | PdfTable | Drawing | PdfPicture


def write_pdf(
    path: Path, title: str, blocks: Iterable[Block], on_page: OnPage | None = None
) -> None:
    """Write the blocks under a title as an A4 PDF. Raises `FileError` if that fails.

    An existing file is replaced only when the new one is complete.
    """
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    Pages.set_up(writer, title)
    with QPainter(writer) as painter:
        pages = Pages(writer, painter, title, on_page)
        for block in until_stopped(blocks):
            block.put(pages)
    write_atomically(path, bytes(buffer.data().data()))


def _row_height(pages: Pages, row: Sequence[str], widths: list[float], bold: bool = False) -> float:
    pages.painter.setFont(font(small=True, bold=bold))
    tallest = max(
        pages.painter.boundingRect(
            QRectF(0, 0, width - 2 * _CELL_PADDING_PX, 1), text or " ", wrapped_text_option()
        ).height()
        for text, width in zip(row, widths, strict=True)
    )
    return min(tallest + 4, pages.height / 2)
