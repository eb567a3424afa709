"""Fast drawing of dots, lines, labels and hatching, for plots that follow a slider.

Each pyqtgraph item costs about a millisecond to update and paint, and these plots would need a
dozen. A `Sketch` is a single item that paints a list of plain values, called strokes. Points are
array rows of x and y, in the units of the axes.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QApplication, QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from solvers.arrays import Floats

NO_POINTS: Floats = np.empty((0, 2))
"""An empty array of points."""


class Dots(NamedTuple):
    """The same symbol drawn at each of several points."""

    points: Floats
    symbol: str
    """A pyqtgraph symbol name, such as `o` for a circle or `d` for a diamond."""
    size: float
    """The symbol's size, in heights of a text line."""
    fill: str | None
    outline: str
    width: float = 1
    opacity: float = 1

    def paint(self, painter: QPainter, to_pixels: QTransform) -> None:
        if len(self.points) == 0:
            return
        size = self.size * painter.fontMetrics().height()
        shape = QTransform.fromScale(size, size).map(Symbols[self.symbol])
        painter.setOpacity(self.opacity)
        painter.setPen(QPen(QColor(self.outline), self.width))
        painter.setBrush(QBrush() if self.fill is None else QColor(self.fill))
        # Draw only one of the marks that fall on the same pixel.
        for x, y in dict.fromkeys(map(tuple, in_pixels(self.points, to_pixels).round().tolist())):
            painter.drawPath(shape.translated(x, y))


class SketchLine(NamedTuple):
    """A line through several points."""

    points: Floats
    """A row of NaN breaks the line."""
    colour: str
    width: float = 1
    style: Qt.PenStyle = Qt.PenStyle.SolidLine
    opacity: float = 1

    def paint(self, painter: QPainter, to_pixels: QTransform) -> None:
        if len(self.points) < 2:
            return
        # Qt strokes a wide line many times faster as separate segments, but cannot dash those.
        segments = self.width > 1 and self.style == Qt.PenStyle.SolidLine
        painter.setOpacity(self.opacity)
        painter.setPen(QPen(QColor(self.colour), self.width, self.style))
        painter.setBrush(QBrush())
        pixels = in_pixels(self.points, to_pixels)
        # A long line has many points to a pixel, and the first of each is enough.
        pixels = pixels[(np.diff(pixels.round(), axis=0, prepend=np.nan) != 0).any(axis=1)]
        if segments:
            ends = np.hstack([pixels[:-1], pixels[1:]])
            painter.drawLines([QLineF(*each) for each in ends[np.isfinite(ends).all(1)].tolist()])
        else:
            known = np.isfinite(pixels[:, 1])
            joined = np.append(known[1:], False)[known]
            painter.drawPath(pg.arrayToQPath(*pixels[known].T, connect=joined, finiteCheck=False))


class SketchLabel(NamedTuple):
    """A short text beside a point."""

    point: Floats
    text: str
    colour: str
    side: tuple[int, int]
    """Where the text lies: −1, 0 or 1 for left to right, and likewise for below to above."""

    def paint(self, painter: QPainter, to_pixels: QTransform) -> None:
        metrics, (right, up) = painter.fontMetrics(), self.side
        box = QRectF(0, 0, metrics.horizontalAdvance(self.text), metrics.height())
        shift = QPointF(right * (box.width() + box.height()) / 2, -0.5 * up * box.height())
        box.moveCenter(to_pixels.map(QPointF(*self.point)) + shift)
        painter.setOpacity(1)
        painter.setPen(QColor(self.colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, self.text)


class Hatch(NamedTuple):
    """An outlined area, covered with the translucent colour `veil` and then hatched."""

    area: QPainterPath
    pattern: Qt.BrushStyle
    colour: str
    veil: QColor
    opacity: float = 1

    def paint(self, painter: QPainter, to_pixels: QTransform) -> None:
        area = to_pixels.map(self.area)
        painter.setOpacity(1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillPath(area, self.veil)
        painter.setOpacity(self.opacity)
        painter.fillPath(area, QBrush(QColor(self.colour), self.pattern))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(area, QPen(QColor(self.colour), 1))


class Tint(NamedTuple):
    """An outlined area, covered with one colour."""

    area: QPainterPath
    fill: QColor
    outline: QColor
    opacity: float = 1
    """The opacity of the fill."""

    def paint(self, painter: QPainter, to_pixels: QTransform) -> None:
        area = to_pixels.map(self.area)
        painter.setOpacity(self.opacity)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillPath(area, self.fill)
        painter.setOpacity(1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(area, QPen(self.outline, 1))


Stroke = Dots | SketchLine | SketchLabel | Hatch | Tint


class Sketch(QGraphicsItem):
    """A graphics item that paints strokes over a plot's other items."""

    def __init__(self, plot: pg.PlotWidget) -> None:
        super().__init__(plot.plotItem.vb)
        self.strokes: tuple[Stroke, ...] = ()
        self._box, self._area = plot.plotItem.vb, QRectF()
        self._box.sigResized.connect(self._resize)
        self._resize()

    def draw(self, strokes: Iterable[Stroke]) -> None:
        """Replace the strokes. Later ones are painted over earlier ones."""
        self.strokes = tuple(strokes)
        self.update()

    def boundingRect(self) -> QRectF:
        return self._area

    def paint(
        self, painter: QPainter, _option: QStyleOptionGraphicsItem, _widget: QWidget | None = None
    ) -> None:
        to_pixels = self._box.childTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        # Otherwise hatching shrinks to a flat tint in a sharp picture.
        painter.setRenderHint(QPainter.RenderHint.NonCosmeticBrushPatterns)
        painter.setFont(QApplication.font())
        for stroke in self.strokes:
            stroke.paint(painter, to_pixels)

    def _resize(self) -> None:
        self.prepareGeometryChange()
        self._area = self._box.rect()


def in_pixels(points: Floats, to_pixels: QTransform) -> Floats:
    """Map points to pixels, by a transform that only scales and translates."""
    pixels: Floats = points * (to_pixels.m11(), to_pixels.m22()) + (to_pixels.dx(), to_pixels.dy())
    return pixels


def translucent(colour: str, opacity: float) -> QColor:
    """Return the colour with an opacity from 0 to 1."""
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def strips(
    view: QRectF,
    x_ranges: Iterable[tuple[float, float]],
    y_ranges: Iterable[tuple[float, float]] = (),
) -> QPainterPath:
    """Return the area of vertical strips over `x_ranges` and horizontal ones over `y_ranges`.

    Each strip crosses the whole of `view`, and is clipped to it.
    """
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    boxes = [QRectF(low, view.top(), high - low, view.height()) for low, high in x_ranges]
    boxes += [QRectF(view.left(), low, view.width(), high - low) for low, high in y_ranges]
    for box in boxes:
        if box.intersects(view):
            path.addRect(box.intersected(view))
    return path
