"""How much of a penalty curve to show."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np

from solvers import Criterion
from solvers.arrays import Bools, Floats
from solvers.criteria import Drawn
from solvers.criteria.own import MAX_PENALTY

MARGIN = 0.1
"""The share of a frame's height that is shown above it and below it."""

_LEAST_REACH = 30
_LEAST_STEPS = 150
_MOST_FLATTENING = 4
# A drawing of more points than this is a traced curve, whose far points would hide its shape.
_FEW_POINTS = 9
_ROUND_NUMBERS = (1, 1.5, 2, 3, 4, 6, 8, 10)
# Handles need room to be dragged into.
_HEADROOM = 1.15
# From a handle to the middle of its label, in shares of the frame's width and height.
_LABEL_REACH = (0.05, 0.1)
_SIDES = np.array([(right, up) for up in (1, 0, -1) for right in (-1, 1)])


class Frame(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    def holds(self, x: Floats | float, y: Floats | float) -> Bools:
        inside: Bools = np.logical_and(
            (x >= self.left) & (x <= self.right), (y >= self.bottom) & (y <= self.top)
        )
        return inside

    def joined(self, other: Self) -> "Frame":
        return Frame(
            min(self.left, other.left),
            max(self.right, other.right),
            min(self.bottom, other.bottom),
            max(self.top, other.top),
        )


def frame_for(criteria: Sequence[Criterion], deviations: Floats, *, show_all: bool) -> Frame:
    """A frame around the curves and their handles, and the aircraft unless they hide the shape.

    Its limits are round numbers, so that a small change moves the curve and not the axes.
    """
    details = [reach for each in criteria if (reach := each.detail()) is not None]
    marks = [
        _HEADROOM * handle.x
        for each in criteria
        for handle in each.handles()
        if show_all or not is_traced(each)
    ]
    marks += [*details, *(-reach for reach in details)]
    if show_all or not details:
        marks += [deviations.min(initial=-_LEAST_REACH), deviations.max(initial=2 * _LEAST_REACH)]
    return frame_between(criteria, marks, by_detail=bool(details) and not show_all)


def frame_beside(
    criterion: Criterion, reference: Criterion | None, deviations: Floats, *, show_all: bool
) -> Frame:
    """A frame around both curves, unless the reference would flatten the criterion."""
    own = frame_for([criterion], deviations, show_all=show_all)
    if reference is None:
        return own
    both = frame_for([criterion, reference], deviations, show_all=show_all)
    fits = both.top - both.bottom <= _MOST_FLATTENING * (own.top - own.bottom)
    return both if fits and both.top >= own.top else own


def is_traced(criterion: Criterion) -> bool:
    return isinstance(criterion, Drawn) and len(criterion.points) > _FEW_POINTS


def frame_between(
    criteria: Sequence[Criterion], marks: Sequence[float], *, by_detail: bool = False
) -> Frame:
    """A frame around the curves, from the least of these deviations to the greatest."""
    corners = [h.x for each in criteria for h in each.handles() if min(marks) < h.x < max(marks)]
    x = np.concatenate([np.linspace(min(marks), max(marks), 200), marks, corners])
    # Where a curve has detail, it alone sets the height: any other may leave by the top.
    setting_height = [each for each in criteria if not by_detail or each.detail()]
    heights = np.concatenate([heights_of(each, x) for each in setting_height])
    heights = heights[np.isfinite(heights)]
    return Frame(
        _rounded_out(min(marks)),
        _rounded_out(max(marks)),
        _rounded_out(heights.min(initial=0)),
        _rounded_out(_HEADROOM * heights.max(initial=0)) or 1,
    )


def heights_of(criterion: Criterion, x: Floats) -> Floats:
    """f(x), with NaN where a formula has no usable value, as it may outside the windows."""
    heights = criterion(x)
    return np.where(np.abs(heights) < MAX_PENALTY, heights, np.nan)


def height_in_steps(height: float, frame: Frame) -> float:
    """The nearest round number, in steps of about a pixel."""
    return round(height, -math.floor(math.log10((frame.top - frame.bottom) / _LEAST_STEPS))) + 0.0


def clear_side(curve: Floats, point: Floats, frame: Frame) -> tuple[int, int]:
    """The side of a point of the curve on which a label is farthest from the curve."""
    reach = np.multiply(_LABEL_REACH, (frame.right - frame.left, frame.top - frame.bottom))
    across, up = ((curve - point) / reach).T
    clearance = ((across - _SIDES[:, :1]) ** 2 + (up - _SIDES[:, 1:]) ** 2).min(axis=1)
    fits = frame.holds(point[0], point[1] + _SIDES[:, 1] * reach[1])
    right, above = _SIDES[np.argmax(clearance * fits)].tolist()
    return right, above


def _rounded_out(value: float) -> float:
    if abs(value) < 1e-9:
        return 0
    decade = 10.0 ** math.floor(math.log10(abs(value)))
    size = next((each for each in _ROUND_NUMBERS if each * decade >= abs(value)), 10)
    return math.copysign(size * decade, value)
