"""The page layout of a PDF: A4 pages that fill from the top, each with a footer.

All lengths are in pixels of 1/96 inch.
"""

import functools
from collections.abc import Callable

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextLayout,
    QTextOption,
)

from merge_gui import __version__
from merge_gui.views.widgets.theme import LIGHT

_FOOTER_HEIGHT_PX = 26
_HEADING_HEIGHT_PX = 26
_FOOTER = f"Mergepoint {__version__} · for training and study, not for operational control"

OnPage = Callable[[int], None]
"""A callback that gets the number of each page after the first. Raising aborts the PDF."""


@functools.cache
def font(*, small: bool = False, bold: bool = False, pixels: int = 12) -> QFont:
    """Return a font sized in pixels, so that the PDF does not follow the window's font size."""
    made = QFont()
    made.setPixelSize(10 if small else pixels)
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return made


@functools.cache
def wrapped_text_option(*, right: bool = False) -> QTextOption:
    """Return the text option for wrapped text, aligned to the left or to the right."""
    option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    return option


class Pages:
    """Tracks the position on the current page, and starts a new page when that one is full."""

    def __init__(
        self, writer: QPdfWriter, painter: QPainter, title: str, on_page: OnPage | None
    ) -> None:
        self.painter, self._on_page = painter, on_page
        self.width, self.height = writer.width(), writer.height() - _FOOTER_HEIGHT_PX
        self.number = 1
        self.heading = ""
        """A heading that is drawn only with the next content, so that it never ends a page."""
        self._writer = writer
        self._top = 0.0
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw_footer()
        self.write(title, font(bold=True, pixels=22), LIGHT.text)
        self.skip(8)

    @staticmethod
    def set_up(writer: QPdfWriter, title: str) -> None:
        """Set the title, paper size and margins. Call this before painting begins."""
        writer.setTitle(title)
        writer.setCreator(f"Mergepoint {__version__}")
        writer.setResolution(96)
        writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        writer.setPageMargins(QMarginsF(16, 14, 16, 10), QPageLayout.Unit.Millimeter)

    def skip(self, height: float) -> None:
        """Leave a vertical gap."""
        self._top += height

    def make_room(self, height: float) -> None:
        """Start a new page unless `height` fits on this one, then draw any pending heading."""
        heading = self.heading
        self.heading = ""
        needed = height + _HEADING_HEIGHT_PX if heading else height
        if self._top > 0 and self._top + needed > self.height:
            self._writer.newPage()
            self.number += 1
            self._top = 0.0
            self._draw_footer()
            if self._on_page is not None:
                self._on_page(self.number)
        if heading:
            self.painter.setFont(font(bold=True, pixels=15))
            self.painter.setPen(QColor(LIGHT.selection))
            self.painter.drawText(self.take(_HEADING_HEIGHT_PX), heading, wrapped_text_option())

    def take(self, height: float) -> QRectF:
        """Reserve and return the next full-width strip, on a new page if necessary."""
        self.make_room(height)
        self._top += height
        return QRectF(0, self._top - height, self.width, height)

    def write(self, text: str, type_face: QFont, colour: str) -> None:
        """Draw wrapped text, continuing on further pages if necessary."""
        layout = QTextLayout(text.replace("\n", "\N{LINE SEPARATOR}"), type_face, self._writer)
        layout.setTextOption(wrapped_text_option())
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(self.width)
            line.setPosition(QPointF(0, 0))
        layout.endLayout()
        for line in map(layout.lineAt, range(layout.lineCount())):
            area = self.take(line.height() * 1.15)
            self.painter.setPen(QColor(colour))
            line.draw(self.painter, area.topLeft())

    def _draw_footer(self) -> None:
        area = QRectF(0, self.height + 10, self.width, _FOOTER_HEIGHT_PX - 10)
        self.painter.setFont(font(small=True))
        self.painter.setPen(QColor(LIGHT.muted))
        self.painter.drawText(area, _FOOTER, wrapped_text_option())
        self.painter.drawText(area, f"Page {self.number}", wrapped_text_option(right=True))
