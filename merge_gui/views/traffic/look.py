"""The fonts, pens and symbols with which traffic is drawn."""

from enum import Enum, auto
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontInfo,
    QFontMetricsF,
    QPainter,
    QPen,
    QPolygonF,
    QStaticText,
)

from merge_gui.views.widgets.theme import Theme, blend

_CLOSED_TEXT = "closed"

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
"""Alignments, as the share of a box's spare width that lies before the text."""

_TEXT_CACHE_SIZE = 2048

Colour = str | QColor


class Symbol(Enum):
    """The small marks that `Look.mark` can draw."""

    NOMINAL = auto()
    ASSIGNED = auto()
    PINNED = auto()
    FROZEN = auto()
    CONFLICT = auto()
    PRIORITY = auto()
    RECORDED = auto()
    UP = auto()
    DOWN = auto()


# The corners of each symbol, for a radius of 1, with y downward.
_OUTLINES = {
    Symbol.ASSIGNED: ((0, -1), (0.85, 0), (0, 1), (-0.85, 0)),
    Symbol.PINNED: (
        *((0, 1.25), (0.16, 0.3), (0.85, 0.3), (0.42, -0.2), (0.42, -0.75), (0.7, -1.15)),
        *((-0.7, -1.15), (-0.42, -0.75), (-0.42, -0.2), (-0.85, 0.3), (-0.16, 0.3)),
    ),
    Symbol.FROZEN: ((-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7)),
    Symbol.CONFLICT: (
        *((0, -0.35), (0.55, -0.9), (0.9, -0.55), (0.35, 0), (0.9, 0.55), (0.55, 0.9)),
        *((0, 0.35), (-0.55, 0.9), (-0.9, 0.55), (-0.35, 0), (-0.9, -0.55), (-0.55, -0.9)),
    ),
    Symbol.PRIORITY: (
        *((0, -1.2), (0.3, -0.4), (1.15, -0.37), (0.48, 0.16), (0.7, 0.97), (0, 0.5)),
        *((-0.7, 0.97), (-0.48, 0.16), (-1.15, -0.37), (-0.3, -0.4)),
    ),
    Symbol.RECORDED: (
        (-0.75, -1.05),
        (0.75, -1.05),
        (0.12, 0),
        (0.75, 1.05),
        (-0.75, 1.05),
        (-0.12, 0),
    ),
    Symbol.UP: ((0, -0.1), (0.85, 1.3), (-0.85, 1.3)),
    Symbol.DOWN: ((0, 0.1), (0.85, -1.3), (-0.85, -1.3)),
}


class Look:
    """A theme and a font, with methods that draw text and symbols in them.

    `line` is the height of a line of text, and `gap` the usual space between items, both in pixels.
    Views give lengths as multiples of `line` (constants that end in `_LINES`), so that pictures
    scale with the font.
    """

    def __init__(self, theme: Theme, font: QFont) -> None:
        self.theme = theme
        self.font = QFont(font)
        # A size in points would depend on the device, and the same layout must serve a PDF.
        self.font.setPixelSize(QFontInfo(font).pixelSize())
        self.bold = QFont(self.font)
        self.bold.setBold(True)
        self._metrics = {False: QFontMetricsF(self.font), True: QFontMetricsF(self.bold)}
        # Text layout is the slowest part of a repaint, and a drag changes little of the text.
        self._typeset = lru_cache(_TEXT_CACHE_SIZE)(self._typeset_uncached)
        self._blend = lru_cache(256)(blend)
        self.line = round(self._metrics[False].height())
        self.gap = round(self.line * 0.4)

    def width(self, text: str, *, bold: bool = False) -> float:
        """Return the width of a text in pixels."""
        return self._typeset(text, bold)[1]

    def tint(self, colour: str, share: float) -> QColor:
        """Return an opaque blend of `share` (0 to 1) of a colour with the background colour."""
        return self._blend(self.theme.canvas, colour, share)

    def write(
        self,
        painter: QPainter,
        box: QRectF,
        text: str,
        colour: Colour,
        align: float = LEFT,
        *,
        bold: bool = False,
    ) -> None:
        """Draw one line of plain text in a box, elided if it is too long."""
        x = box.x()
        y = box.y()
        room = box.width()
        height = box.height()
        typeset, width = self._typeset(text, bold)
        if width > room + 1:
            elided = self._metrics[bold].elidedText(text, Qt.TextElideMode.ElideRight, room + 1)
            typeset, width = self._typeset(elided, bold)
        painter.setFont(self.bold if bold else self.font)
        painter.setPen(QColor(colour))
        corner = round(x + (room - width) * align), round(y + (height - self.line) / 2)
        painter.drawStaticText(*corner, typeset)

    def guide(self, painter: QPainter, area: QRectF, text: str) -> None:
        """Draw a placeholder sentence in the middle of an empty area."""
        painter.setFont(self.font)
        painter.setPen(QColor(self.theme.muted))
        box = area.adjusted(self.line, 0, -self.line, 0)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)

    def mark(
        self, painter: QPainter, symbol: Symbol, centre: QPointF, radius: float, colour: Colour
    ) -> None:
        """Draw a symbol, outlined in the background colour so that it stands out from a bar."""
        if symbol is Symbol.NOMINAL:
            painter.setPen(pen(colour, max(radius / 4, 1)))
            painter.setBrush(QColor(self.theme.canvas))
            painter.drawEllipse(centre, radius * 0.75, radius * 0.75)
            return
        painter.setPen(pen(self.theme.canvas, min(radius / 6, 1)))
        painter.setBrush(QColor(colour))
        painter.drawPolygon(_outline(symbol, radius).translated(centre))

    def closure(self, painter: QPainter, box: QRectF) -> None:
        """Hatch a box to show that a point is closed."""
        painter.fillRect(box, faded(self.theme.closure, 0.11))
        hatch = QBrush(faded(self.theme.closure, 0.25), Qt.BrushStyle.DiagCrossPattern)
        painter.fillRect(box, hatch)

    def closure_label_box(self, closure: QRectF) -> QRectF:
        """Return the box in which `label_closure` writes."""
        box = QRectF(0, 0, self.width(_CLOSED_TEXT) + self.gap, self.line)
        box.moveCenter(closure.center())
        return box

    def label_closure(self, painter: QPainter, closure: QRectF) -> None:
        """Write "closed" in a hatched area, if the word fits."""
        if closure.contains(box := self.closure_label_box(closure)):
            painter.fillRect(box, self.tint(self.theme.closure, 0.11))
            self.write(painter, box, _CLOSED_TEXT, self.theme.muted, CENTRE)

    def _typeset_uncached(self, text: str, bold: bool) -> tuple[QStaticText, float]:
        typeset = QStaticText(" ".join(text.splitlines()))
        typeset.setTextFormat(Qt.TextFormat.PlainText)
        return typeset, self._metrics[bold].horizontalAdvance(typeset.text())


def pen(colour: Colour, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    """Return a cached pen, which the caller must not change."""
    return _pen(colour if isinstance(colour, str) else colour.rgba(), width, style)


def faded(colour: Colour, opacity: float) -> QColor:
    """Return a colour with an opacity from 0 to 1."""
    translucent = QColor(colour)
    translucent.setAlphaF(opacity)
    return translucent


def vertical_line(x: float, top: float, bottom: float, width: float = 1) -> QRectF:
    """Return a vertical line as a box on whole pixels, which stays sharp under antialiasing."""
    return QRectF(round(x - width / 2), top, width, bottom - top)


def horizontal_line(y: float, left: float, right: float, width: float = 1) -> QRectF:
    """Return a horizontal line as a box on whole pixels, which stays sharp under antialiasing."""
    return QRectF(left, round(y - width / 2), right - left, width)


@lru_cache(256)
def _pen(name: str | int, width: float, style: Qt.PenStyle) -> QPen:
    colour = QColor(name) if isinstance(name, str) else QColor.fromRgba(name)
    return QPen(colour, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


@lru_cache(256)
def _outline(symbol: Symbol, radius: float) -> QPolygonF:
    return QPolygonF([QPointF(x * radius, y * radius) for x, y in _OUTLINES[symbol]])
