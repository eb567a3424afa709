"""The ground of a landscape: heat, contours and unsafe areas. Axes are deviations from nominal."""

from collections.abc import Iterable

import contourpy
import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QStyleOptionGraphicsItem, QWidget

from merge_gui.views.landscape.heat import HeatImage, HeatScale
from merge_gui.views.shared.theme import LIGHT
from solvers.arrays import Floats, Ints
from solvers.model.intervals import Interval
from solvers.studies.landscape import Landscape
from solvers.studies.landscape_room import runs

# The heat looks the same in both themes, and so must what is drawn on it.
INK, PAPER = LIGHT.text, LIGHT.canvas

_MOST_SAMPLES = 240
_CONTOUR_SAMPLES = 100
_LEVELS = np.linspace(0, 1, 10)[1:-1]

Spans = tuple[Interval, Interval]


class Surface:
    """The heat map and its contours, sampled afresh for the part in view."""

    def __init__(self) -> None:
        self.image = HeatImage()
        self.contours = pg.PlotCurveItem(pen=pg.mkPen(translucent(INK, 0.4)), antialias=True)
        self.scale: HeatScale | None = None

    def draw(self, landscape: Landscape, spans: Spans) -> None:
        firsts, seconds = (_samples(span) for span in spans)
        heights = landscape.value(firsts, seconds[:, np.newaxis])
        self.scale = HeatScale.over(heights)
        shares = heights if self.scale is None else self.scale.share(heights)
        nominal = landscape.scenario.nominal[list(landscape.pair)]
        x, y = firsts - nominal[0], seconds - nominal[1]
        corners = QPointF(x[0] - 0.5, y[0] - 0.5), QPointF(x[-1] + 0.5, y[-1] + 0.5)
        self.image.show_shares(shares, QRectF(*corners))
        points = _contours(x, y, shares)
        self.contours.setData(points[:, 0], points[:, 1], connect="finite", antialias=True)


class Hatching(pg.GraphicsObject):
    """Areas that are veiled and hatched once, however they overlap."""

    def __init__(self, pattern: Qt.BrushStyle) -> None:
        super().__init__()
        self.area = QPainterPath()
        self._pattern = pattern
        self._veil = self._lines = QColor()

    def show_area(self, area: QPainterPath, veil: QColor, lines: QColor) -> None:
        self.prepareGeometryChange()
        self.area, self._veil, self._lines = area, veil, lines
        self.update()

    def boundingRect(self) -> QRectF:
        return self.area.boundingRect()

    def paint(
        self, painter: QPainter, _option: QStyleOptionGraphicsItem, _widget: QWidget | None = None
    ) -> None:
        # Drawn in pixels, so that the pattern is not stretched with the axes.
        area = painter.transform().map(self.area)
        painter.resetTransform()
        painter.fillPath(area, self._veil)
        painter.fillPath(area, QBrush(self._lines, self._pattern))
        painter.strokePath(area, QPen(translucent(self._lines.name(), 0.8), 0))


class UnsafeAreas:
    """Red where the two clash with each other, grey where something else is in the way."""

    def __init__(self) -> None:
        self.from_others = Hatching(Qt.BrushStyle.FDiagPattern)
        self.from_pair = Hatching(Qt.BrushStyle.BDiagPattern)

    def draw(self, landscape: Landscape, view: QRectF) -> None:
        nominal = landscape.scenario.nominal[list(landscape.pair)].tolist()
        blocked = [
            [
                (room.first - zero + a - 0.5, room.first - zero + b + 0.5)
                for a, b in runs(~room.free)
            ]
            for room, zero in zip(landscape.rooms, nominal, strict=True)
        ]
        band = _band(landscape, nominal[1] - nominal[0], view)
        area = strips(view, *blocked).simplified().subtracted(band)
        self.from_others.show_area(area, translucent(PAPER, 0.3), translucent(INK, 0.4))
        self.from_pair.show_area(band, translucent(PAPER, 0.3), translucent(LIGHT.unsafe, 0.8))


def strips(
    view: QRectF, upright: Iterable[tuple[float, float]], level: Iterable[tuple[float, float]] = ()
) -> QPainterPath:
    """Strips that cross the whole view, between two x values or between two y values."""
    path = QPainterPath()
    path.setFillRule(Qt.FillRule.WindingFill)
    boxes = [QRectF(low, view.top(), high - low, view.height()) for low, high in upright]
    boxes += [QRectF(view.left(), low, view.width(), high - low) for low, high in level]
    for box in boxes:
        if box.intersects(view):
            path.addRect(box.intersected(view))
    return path


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def _band(landscape: Landscape, nominally_apart: int, view: QRectF) -> QPainterPath:
    left, right = view.left(), view.right()
    # An order that is forbidden has an infinite interval; the view's far corner stands in for it.
    limits = view.top() - right - 1, view.bottom() - left + 1
    edges = np.array([0.5 - landscape.behind, landscape.ahead - 0.5]) - nominally_apart
    low, high = edges.clip(*limits).tolist()
    corners = (left, low), (right, low), (right, high), (left, high)
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(x, x + offset) for x, offset in corners]))
    path.closeSubpath()
    return path.intersected(strips(view, [(left, right)]))


def _samples(span: Interval) -> Ints:
    count = min(span[1] - span[0] + 1, _MOST_SAMPLES)
    return np.linspace(*span, count).round().astype(np.int64)


def _contours(x: Ints, y: Ints, shares: Floats) -> Floats:
    """The points of all contour lines, with NaN between one line and the next."""
    lines = [np.empty((0, 2))]
    if min(shares.shape) >= 2:
        across, up = (slice(None, None, max(len(each) // _CONTOUR_SAMPLES, 1)) for each in (x, y))
        tracer = contourpy.contour_generator(
            x[across], y[up], shares[up, across], line_type=contourpy.LineType.ChunkCombinedNan
        )
        for level in _LEVELS:
            if (points := tracer.lines(level)[0][0]) is not None:
                lines += [points, np.full((1, 2), np.nan)]
    return np.concatenate(lines)
