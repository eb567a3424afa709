"""Choosing the axis ranges of the penalty curve's plot, and the side for a handle's label."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from solvers import Criterion
from solvers.arrays import Bools, Floats
from solvers.criteria import Drawn
from solvers.criteria.user_defined import MAX_PENALTY

MARGIN = 0.1
"""The extra room shown above and below a frame, as a fraction of its height."""

_MIN_REACH_S = 30
_MIN_HEIGHT_STEPS = 150
_MAX_REFERENCE_HEIGHT_RATIO = 4
# With more points than this, showing the farthest would hide a drawn curve's shape near zero.
_MAX_POINTS_ALWAYS_SHOWN = 9
_ROUND_NUMBERS = (1, 1.5, 2, 3, 4, 6, 8, 10)
# Handles need room to be dragged into.
_HEADROOM = 1.15
# From a handle to the middle of its label, as fractions of the frame's width and height.
_LABEL_OFFSET = (0.05, 0.1)
_LABEL_SIDES = np.array([(right, up) for up in (1, 0, -1) for right in (-1, 1)])


class CurveFrame(NamedTuple):
    """The visible range of the plot: deviations in seconds across, and costs upward."""

    left: float
    right: float
    bottom: float
    top: float

    def contains(self, x: Floats | float, y: Floats | float) -> Bools:
        """Tell, for each point, whether it lies within the frame."""
        inside: Bools = np.logical_and(
            (x >= self.left) & (x <= self.right), (y >= self.bottom) & (y <= self.top)
        )
        return inside

    def joined(self, other: Self) -> "CurveFrame":
        """Return the smallest frame that contains both this one and `other`."""
        return CurveFrame(
            min(self.left, other.left),
            max(self.right, other.right),
            min(self.bottom, other.bottom),
            max(self.top, other.top),
        )


def frame_for(criteria: Sequence[Criterion], deviations: Floats, *, show_all: bool) -> CurveFrame:
    """Return a frame around the curves, their handles and the aircraft's deviations.

    If a criterion has fine detail near zero, distant aircraft are left out unless `show_all` is
    set. The limits are round numbers, so that a small change moves the curve and not the axes.
    """
    details = [reach for each in criteria if (reach := each.detail()) is not None]
    marks = [
        _HEADROOM * handle.x
        for each in criteria
        for handle in each.handles()
        if show_all or not has_many_points(each)
    ]
    marks += [*details, *(-reach for reach in details)]
    if show_all or not details:
        marks += [deviations.min(initial=-_MIN_REACH_S), deviations.max(initial=2 * _MIN_REACH_S)]
    return frame_between(criteria, marks, by_detail=bool(details) and not show_all)


def frame_with_reference(own: CurveFrame, reference: Criterion) -> tuple[CurveFrame, int]:
    """Return the frame `own`, grown to hold a reference curve, and a divisor for that curve.

    The divisor is 1, unless the reference would make the other curve look flat. It is then the
    least power of ten that makes it fit.
    """
    other = frame_between([reference], (own.left, own.right))
    divisor = 1
    while True:
        both = own.joined(own._replace(bottom=other.bottom / divisor, top=other.top / divisor))
        if both.top - both.bottom <= _MAX_REFERENCE_HEIGHT_RATIO * (own.top - own.bottom):
            return both, divisor
        divisor *= 10


def has_many_points(criterion: Criterion) -> bool:
    """Tell whether this is a drawn curve with many points, such as a copy of a smooth curve."""
    return isinstance(criterion, Drawn) and len(criterion.points) > _MAX_POINTS_ALWAYS_SHOWN


def frame_between(
    criteria: Sequence[Criterion], marks: Sequence[float], *, by_detail: bool = False
) -> CurveFrame:
    """Return a frame around the curves, from the least to the greatest deviation in `marks`.

    With `by_detail`, only curves with fine detail set the height, and others may run off the top.
    """
    corners = [h.x for each in criteria for h in each.handles() if min(marks) < h.x < max(marks)]
    x = np.concatenate([np.linspace(min(marks), max(marks), 200), marks, corners])
    setting_height = [each for each in criteria if not by_detail or each.detail()]
    heights = np.concatenate([heights_of(each, x) for each in setting_height])
    heights = heights[np.isfinite(heights)]
    return CurveFrame(
        _round_away_from_zero(min(marks)),
        _round_away_from_zero(max(marks)),
        _round_away_from_zero(heights.min(initial=0)),
        _round_away_from_zero(_HEADROOM * heights.max(initial=0)) or 1,
    )


def heights_of(criterion: Criterion, x: Floats) -> Floats:
    """Return f(x), with NaN where a formula has no usable value, as may happen outside the
    windows.
    """
    heights = criterion(x)
    return np.where(np.abs(heights) < MAX_PENALTY, heights, np.nan)


def round_height(height: float, frame: CurveFrame) -> float:
    """Round a height to a power of ten that is about one pixel of the frame."""
    step = (frame.top - frame.bottom) / _MIN_HEIGHT_STEPS
    decimals = -math.floor(math.log10(step))
    # Adding 0.0 turns a negative zero into a plain one.
    return round(height, decimals) + 0.0


def best_label_side(curve: Floats, point: Floats, frame: CurveFrame) -> tuple[int, int]:
    """Return the `SketchLabel.side` of `point` on which a label is farthest from the curve."""
    reach = np.multiply(_LABEL_OFFSET, (frame.right - frame.left, frame.top - frame.bottom))
    across, up = ((curve - point) / reach).T
    clearance = ((across - _LABEL_SIDES[:, :1]) ** 2 + (up - _LABEL_SIDES[:, 1:]) ** 2).min(axis=1)
    fits = frame.contains(point[0], point[1] + _LABEL_SIDES[:, 1] * reach[1])
    right, above = _LABEL_SIDES[np.argmax(np.where(fits, clearance, 0))].tolist()
    return right, above


def _round_away_from_zero(value: float) -> float:
    if abs(value) < 1e-9:
        return 0
    decade = 10.0 ** math.floor(math.log10(abs(value)))
    size = next((each for each in _ROUND_NUMBERS if each * decade >= abs(value)), 10)
    return math.copysign(size * decade, value)
