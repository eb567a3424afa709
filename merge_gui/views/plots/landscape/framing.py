"""Choosing the visible part of a landscape.

A view is a rectangle of the two aircraft's deviations from their nominal times, in seconds.
"""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from solvers.arrays import Floats
from solvers.model.intervals import Interval
from solvers.studies.landscape.highlights import first_view
from solvers.studies.landscape.surface import Landscape

_MIN_VIEW_SIZE_S = 12
_PATH_MARGIN_S = 10


def origin(landscape: Landscape) -> tuple[int, int]:
    """Return the pair's nominal times, which lie at (0, 0) of the plot."""
    first, second = (landscape.scenario.aircraft[index].nominal for index in landscape.pair)
    return first, second


def whole_windows(landscape: Landscape) -> QRectF:
    """Return the view that covers both aircraft's whole time windows."""
    (one, other), (x, y) = landscape.rooms, origin(landscape)
    return QRectF(one.first - x - 0.5, other.first - y - 0.5, len(one.seconds), len(other.seconds))


def neighbourhood(landscape: Landscape, path: Floats) -> QRectF:
    """Return the view to show first, widened to hold `path`, which is rows of deviations."""
    corners = np.transpose(first_view(landscape)) - origin(landscape)
    low = np.vstack([corners[0] - 0.5, path - _PATH_MARGIN_S]).min(axis=0)
    high = np.vstack([corners[1] + 0.5, path + _PATH_MARGIN_S]).max(axis=0)
    return QRectF(QPointF(*low), QPointF(*high)).intersected(whole_windows(landscape))


def zoom_view(view: QRectF, centre: QPointF, factor: float) -> QRectF:
    """Return the view scaled about `centre`. A factor below 1 zooms in."""
    factor = max(factor, min(_MIN_VIEW_SIZE_S / max(view.width(), view.height()), 1))
    return QRectF(centre + (view.topLeft() - centre) * factor, view.size() * factor)


def clamp_view(view: QRectF, limits: QRectF) -> QRectF:
    """Return the view moved, and shrunk if necessary, to lie inside `limits`."""
    width, height = min(view.width(), limits.width()), min(view.height(), limits.height())
    left = min(max(view.left(), limits.left()), limits.right() - width)
    top = min(max(view.top(), limits.top()), limits.bottom() - height)
    return QRectF(left, top, width, height)


def spans(landscape: Landscape, view: QRectF) -> tuple[Interval, Interval]:
    """Return, for each of the two aircraft, the first and last scenario second in view."""
    low, high = (nearest_seconds(landscape, each) for each in (view.topLeft(), view.bottomRight()))
    return (low[0], high[0]), (low[1], high[1])


def nearest_seconds(landscape: Landscape, place: QPointF) -> tuple[int, int]:
    """Convert a position on the plot to the pair's scenario times, kept within their windows."""
    (one, other), (x, y) = landscape.rooms, origin(landscape)
    return (
        min(max(round(place.x()) + x, one.first), one.last),
        min(max(round(place.y()) + y, other.first), other.last),
    )
