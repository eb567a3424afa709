"""The pens, type and symbols with which traffic is drawn."""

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

_CLOSED = "closed"

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
"""Alignments, as the share of a box's spare width that lies before the text."""

_REMEMBERED_TEXTS = 2048

Colour = str | QColor


class Symbol(Enum):
    NOMINAL = auto()
    ASSIGNED = auto()
    PINNED = auto()
    FROZEN = auto()
    CONFLICT = auto()
    PRIORITY = auto()
    UP = auto()
    DOWN = auto()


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
    Symbol.UP: ((0, -0.1), (0.85, 1.3), (-0.85, 1.3)),
    Symbol.DOWN: ((0, 0.1), (0.85, -1.3), (-0.85, -1.3)),
}


class Look:
    """A theme and a type size. Lengths are multiples of `line`, the height of a line of text."""

    def __init__(self, theme: Theme, font: QFont) -> None:
        self.theme = theme
        self.font = QFont(font)
        # A size in points would depend on the device, and the same layout must serve a PDF.
        self.font.setPixelSize(QFontInfo(font).pixelSize())
        self.bold = QFont(self.font)
        self.bold.setBold(True)
        self._metrics = {False: QFontMetricsF(self.font), True: QFontMetricsF(self.bold)}
        # Laying text out is the dearest part of a repaint, and a drag changes little of it.
        self._typeset = lru_cache(_REMEMBERED_TEXTS)(self._typeset_anew)
        self._blend = lru_cache(256)(blend)
        self.line = round(self._metrics[False].height())
        self.gap = round(self.line * 0.4)

    def width(self, text: str, *, bold: bool = False) -> float:
        return self._typeset(text, bold)[1]

    def tint(self, colour: str, share: float) -> QColor:
        """A colour thinned with that of the canvas."""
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
        """One line of plain text, cut short where it would leave the box."""
        x, y, room, height = box.x(), box.y(), box.width(), box.height()
        typeset, width = self._typeset(text, bold)
        if width > room + 1:
            cut = self._metrics[bold].elidedText(text, Qt.TextElideMode.ElideRight, room + 1)
            typeset, width = self._typeset(cut, bold)
        painter.setFont(self.bold if bold else self.font)
        painter.setPen(QColor(colour))
        corner = round(x + (room - width) * align), round(y + (height - self.line) / 2)
        painter.drawStaticText(*corner, typeset)

    def guide(self, painter: QPainter, area: QRectF, text: str) -> None:
        """A sentence in the middle of an empty area."""
        painter.setFont(self.font)
        painter.setPen(QColor(self.theme.muted))
        box = area.adjusted(self.line, 0, -self.line, 0)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)

    def mark(
        self, painter: QPainter, symbol: Symbol, centre: QPointF, radius: float, colour: Colour
    ) -> None:
        """A symbol, edged with the canvas's colour so that it stands out from any bar."""
        if symbol is Symbol.NOMINAL:
            painter.setPen(pen(colour, max(radius / 4, 1)))
            painter.setBrush(QColor(self.theme.canvas))
            painter.drawEllipse(centre, radius * 0.75, radius * 0.75)
            return
        painter.setPen(pen(self.theme.canvas, min(radius / 6, 1)))
        painter.setBrush(QColor(colour))
        painter.drawPolygon(_outline(symbol, radius).translated(centre))

    def closure(self, painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, faded(self.theme.closure, 0.11))
        hatch = QBrush(faded(self.theme.closure, 0.25), Qt.BrushStyle.DiagCrossPattern)
        painter.fillRect(box, hatch)

    def closed_box(self, closure: QRectF) -> QRectF:
        """Where `name_closure` writes."""
        box = QRectF(0, 0, self.width(_CLOSED) + self.gap, self.line)
        box.moveCenter(closure.center())
        return box

    def name_closure(self, painter: QPainter, closure: QRectF) -> None:
        """Say what a hatched area is, if the word fits in it."""
        if closure.contains(box := self.closed_box(closure)):
            painter.fillRect(box, self.tint(self.theme.closure, 0.11))
            self.write(painter, box, _CLOSED, self.theme.muted, CENTRE)

    def _typeset_anew(self, text: str, bold: bool) -> tuple[QStaticText, float]:
        typeset = QStaticText(" ".join(text.splitlines()))
        typeset.setTextFormat(Qt.TextFormat.PlainText)
        return typeset, self._metrics[bold].horizontalAdvance(typeset.text())


def pen(colour: Colour, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return _pen(colour if isinstance(colour, str) else colour.rgba(), width, style)


def faded(colour: Colour, opacity: float) -> QColor:
    thin = QColor(colour)
    thin.setAlphaF(opacity)
    return thin


def upright(x: float, top: float, bottom: float, width: float = 1) -> QRectF:
    """A vertical line as a box on whole pixels, which stays crisp under antialiasing."""
    return QRectF(round(x - width / 2), top, width, bottom - top)


def level(y: float, left: float, right: float, width: float = 1) -> QRectF:
    """As `upright`, but horizontal."""
    return QRectF(left, round(y - width / 2), right - left, width)


@lru_cache(256)
def _pen(name: str | int, width: float, style: Qt.PenStyle) -> QPen:
    colour = QColor(name) if isinstance(name, str) else QColor.fromRgba(name)
    return QPen(colour, width, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.RoundJoin)


@lru_cache(256)
def _outline(symbol: Symbol, radius: float) -> QPolygonF:
    return QPolygonF([QPointF(x * radius, y * radius) for x, y in _OUTLINES[symbol]])
