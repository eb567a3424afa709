"""The background of the landscape plot: its heat map, contour lines and muted unsafe areas.

Coordinates are the two aircraft's deviations from their nominal times, in seconds.
"""

import contourpy
import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainterPath, QPolygonF

from merge_gui.views.plots.heat import HeatImage, HeatScale
from merge_gui.views.plots.landscape import framing
from merge_gui.views.plots.sketch import NO_POINTS, SketchLine, Tint, strips
from merge_gui.views.widgets.theme import LIGHT, blend, themes
from solvers.arrays import Floats, Ints
from solvers.model.intervals import Interval
from solvers.studies.landscape.room import true_runs
from solvers.studies.landscape.surface import Landscape

_MAX_SAMPLES_PER_AXIS = 200
_CONTOUR_SAMPLES = 60
# The shares of the colour scale at which contours are drawn.
_CONTOUR_SHARES = np.linspace(0, 1, 8)[1:-1]
# Further contours lie in the unsafe area, at these shares of its depth below the scale.
_LOWER_CONTOUR_SHARES = (0.3, 0.7)
# In a wider view, a criterion's steep tail would leave one colour for all of its detail.
_MAX_LINEAR_VIEW_S = 400
# A descent passes through the unsafe area, so its objective must show through there.
_VEIL_OVER_OBJECTIVE = 0.75


class CostSurface:
    """The heat map, contours and unsafe areas of the visible part of a landscape.

    The colours span the safe area's costs, and the unsafe areas are covered. `clash` is where the
    two aircraft conflict with each other. `blocked` is where another aircraft, a gap or a closure
    is in the way.
    """

    def __init__(self) -> None:
        self.image = HeatImage()
        self.scale: HeatScale | None = None
        self.contours = NO_POINTS
        self.clash, self.blocked = QPainterPath(), QPainterPath()
        self._shows_objective = False
        self._clash_meaning = self._blocked_meaning = ""

    def sample_view(self, landscape: Landscape, view: QRectF) -> None:
        """Sample the landscape within `view`. A small enough view is sampled at every second."""
        origin = framing.origin(landscape)
        firsts, seconds = (samples(span) for span in framing.spans(landscape, view))
        heights = landscape.value(firsts, seconds[:, np.newaxis])
        safe = landscape.safe(firsts, seconds[:, np.newaxis])
        self._shows_objective = landscape.terms is not None
        is_wide = max(view.width(), view.height()) > _MAX_LINEAR_VIEW_S
        self.scale = HeatScale.over(heights[safe], logarithmic=is_wide or self._shows_objective)
        if self.scale is None and self._shows_objective:
            self.scale = HeatScale.over(heights)
        shares = np.full_like(heights, np.nan) if self.scale is None else self.scale.share(heights)
        x, y = firsts - origin[0], seconds - origin[1]
        area = QRectF(QPointF(x[0] - 0.5, y[0] - 0.5), QPointF(x[-1] + 0.5, y[-1] + 0.5))
        self.image.show_shares(shares, area)
        self.contours = _contours(x, y, heights, _contour_levels(heights, self.scale))
        blocked = []
        for room, nominal in zip(landscape.rooms, origin, strict=True):
            deviations = np.reshape(true_runs(~room.free), (-1, 2)) + room.first - nominal
            blocked.append([(first - 0.5, last + 0.5) for first, last in deviations])
        self.clash = _clash_area(landscape, area)
        self.blocked = strips(area, *blocked).simplified().subtracted(self.clash)
        self._clash_meaning, self._blocked_meaning = _meanings(landscape)

    def key(self) -> dict[str, Tint]:
        """Return the covers of the two unsafe areas, each by its text in the legend."""
        theme = themes.current
        opacity = _VEIL_OVER_OBJECTIVE if self._shows_objective else 1
        pale_red, red = (blend(theme.canvas, theme.unsafe, share) for share in (0.09, 0.6))
        pale_grey, grey = (blend(theme.canvas, theme.muted, share) for share in (0.25, 0.5))
        return {
            self._clash_meaning: Tint(self.clash, pale_red, red, opacity),
            self._blocked_meaning: Tint(self.blocked, pale_grey, grey, opacity),
        }

    def contour_lines(self) -> SketchLine:
        """Return the contours, which run on faintly across the unsafe areas."""
        return SketchLine(self.contours, LIGHT.muted, opacity=0.35)


def _meanings(landscape: Landscape) -> tuple[str, str]:
    """Say what makes the band of the pair unsafe, and what makes the other unsafe areas so."""
    order_is_fixed = np.isinf(landscape.ahead) or np.isinf(landscape.behind)
    has_gaps = not all(room.reachable.all() for room in landscape.rooms)
    return (
        "unsafe: too close or out of order" if order_is_fixed else "unsafe: pair too close",
        "unsafe: traffic, gap or closure" if has_gaps else "unsafe: other traffic",
    )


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
        above = (edge + inward / 2 - firsts + x - y).clip(*limits)
        above = np.concatenate([above[:1], above, above[-1:]])
        corners = np.concatenate([[True], np.diff(above, 2) != 0, [True]])
        outline += np.column_stack([across, across + above])[corners][::inward].tolist()
    path = QPainterPath()
    path.addPolygon(QPolygonF([QPointF(*corner) for corner in outline]))
    path.closeSubpath()
    return path.intersected(strips(view, [(view.left(), view.right())]))


def samples(span: Interval) -> Ints:
    """Return the seconds at which to sample a span: all of them, unless it is long."""
    count = min(span[1] - span[0] + 1, _MAX_SAMPLES_PER_AXIS)
    return np.linspace(*span, count).round().astype(np.int64)


def _contour_levels(heights: Floats, scale: HeatScale | None) -> list[float]:
    if scale is None:
        return []
    depth = scale.low - float(heights.min())
    lower = [scale.low - share * depth for share in _LOWER_CONTOUR_SHARES] if depth > 0 else []
    return [*lower, *map(scale.height, _CONTOUR_SHARES)]


def _contours(x: Ints, y: Ints, heights: Floats, levels: list[float]) -> Floats:
    """Return the points of all contour lines, with NaN between one line and the next."""
    lines = [np.empty((0, 2))]
    if min(heights.shape) >= 2:
        across, up = (_thinned(len(each)) for each in (x, y))
        tracer = contourpy.contour_generator(
            x[across],
            y[up],
            heights[np.ix_(up, across)],
            line_type=contourpy.LineType.ChunkCombinedNan,
        )
        for level in levels:
            if (points := tracer.lines(level)[0][0]) is not None:
                lines += [points, np.full((1, 2), np.nan)]
    return np.concatenate(lines)


def _thinned(count: int) -> Ints:
    """Return evenly spread indices below `count`, with the first and the last among them."""
    return np.linspace(0, count - 1, min(count, _CONTOUR_SAMPLES)).round().astype(np.int64)
