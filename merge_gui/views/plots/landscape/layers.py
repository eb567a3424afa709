"""The background of the landscape plot: its heat map, contour lines and hatched unsafe areas.

Coordinates are the two aircraft's deviations from their nominal times, in seconds.
"""

import contourpy
import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainterPath, QPolygonF

from merge_gui.views.plots.heat import INK, PAPER, HeatImage, HeatScale
from merge_gui.views.plots.landscape import framing
from merge_gui.views.plots.sketch import NO_POINTS, Hatch, SketchLine, Stroke, strips, translucent
from merge_gui.views.widgets.theme import LIGHT
from solvers.arrays import Floats, Ints
from solvers.model.intervals import Interval
from solvers.studies.landscape.room import true_runs
from solvers.studies.landscape.surface import Landscape

_MAX_SAMPLES_PER_AXIS = 200
_CONTOUR_SAMPLES = 70
_CONTOUR_LEVELS = np.linspace(0, 1, 9)[1:-1]


class CostSurface:
    """The heat map, contours and unsafe areas of the visible part of a landscape.

    `clash` is the area where the two aircraft conflict with each other. `blocked` is where another
    aircraft, a gap or a closure is in the way.
    """

    def __init__(self) -> None:
        self.image = HeatImage()
        self.scale: HeatScale | None = None
        self.contours = NO_POINTS
        self.clash, self.blocked = QPainterPath(), QPainterPath()

    def sample_view(self, landscape: Landscape, view: QRectF) -> None:
        """Sample the landscape within `view`. A small enough view is sampled at every second."""
        origin = framing.origin(landscape)
        firsts, seconds = (samples(span) for span in framing.spans(landscape, view))
        heights = landscape.value(firsts, seconds[:, np.newaxis])
        self.scale = HeatScale.over(heights)
        shares = heights if self.scale is None else self.scale.share(heights)
        x, y = firsts - origin[0], seconds - origin[1]
        area = QRectF(QPointF(x[0] - 0.5, y[0] - 0.5), QPointF(x[-1] + 0.5, y[-1] + 0.5))
        self.image.show_shares(shares, area)
        self.contours = _contours(x, y, shares)
        blocked = []
        for room, nominal in zip(landscape.rooms, origin, strict=True):
            deviations = np.reshape(true_runs(~room.free), (-1, 2)) + room.first - nominal
            blocked.append([(first - 0.5, last + 0.5) for first, last in deviations])
        self.clash = _clash_area(landscape, area)
        self.blocked = strips(area, *blocked).simplified().subtracted(self.clash)

    def strokes(self) -> list[Stroke]:
        """Return the contours, with red hatching for `clash` and grey hatching for `blocked`."""
        veil = translucent(PAPER, 0.3)
        return [
            SketchLine(self.contours, INK, opacity=0.4),
            Hatch(self.blocked, Qt.BrushStyle.FDiagPattern, INK, veil, 0.45),
            Hatch(self.clash, Qt.BrushStyle.BDiagPattern, LIGHT.unsafe, veil, 0.8),
        ]


def _clash_area(landscape: Landscape, view: QRectF) -> QPainterPath:
    """Return the diagonal band in which the two aircraft are too close or in a forbidden order."""
    (x, y), (low, high) = framing.origin(landscape), framing.spans(landscape, view)[0]
    firsts = np.arange(low, high + 1)
    across = np.concatenate([[view.left()], firsts - x, [view.right()]])
    # An order that is forbidden has an infinite interval; the view's far corner stands in for it.
    limits = view.top() - view.right() - 1, view.bottom() - view.left() + 1
    before, after = landscape.band.edges(firsts)
    outline = []
    # On independent runways the two edges meet, and there is no band.
    for edge, inward in ((np.minimum(before, after - 1), 1), (after, -1)):
        # How far the edge lies above the diagonal. Only its corners are needed for the outline.
        above = np.pad((edge + inward / 2 - firsts + x - y).clip(*limits), 1, mode="edge")
        corners = np.pad(np.diff(above, 2) != 0, 1, constant_values=True)
        outline += np.column_stack([across, across + above])[corners][::inward].tolist()
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(*corner) for corner in outline]))
    path.closeSubpath()
    return path.intersected(strips(view, [(view.left(), view.right())]))


def samples(span: Interval) -> Ints:
    """Return the seconds at which to sample a span: all of them, unless it is long."""
    count = min(span[1] - span[0] + 1, _MAX_SAMPLES_PER_AXIS)
    return np.linspace(*span, count).round().astype(np.int64)


def _contours(x: Ints, y: Ints, shares: Floats) -> Floats:
    """Return the points of all contour lines, with NaN between one line and the next."""
    lines = [np.empty((0, 2))]
    if min(shares.shape) >= 2:
        across, up = (slice(None, None, max(len(each) // _CONTOUR_SAMPLES, 1)) for each in (x, y))
        tracer = contourpy.contour_generator(
            x[across], y[up], shares[up, across], line_type=contourpy.LineType.ChunkCombinedNan
        )
        for level in _CONTOUR_LEVELS:
            if (points := tracer.lines(level)[0][0]) is not None:
                lines += [points, np.full((1, 2), np.nan)]
    return np.concatenate(lines)
