"""The drawn criterion: a piecewise-linear curve through points that the user places."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from solvers import validation
from solvers.arrays import Floats, Ints
from solvers.criteria.base import Handle
from solvers.criteria.user_defined import MAX_PENALTY, UserCriterion
from solvers.validation import MAX_SPAN, ScenarioError, quote

MAX_DRAWN_POINTS = 50_000
_MIN_SPACING_S = 1e-6
_MAX_POINTS_IN_SUMMARY = 8
# Where `mirrored` samples a half of the curve that has no point of its own.
_DEFAULT_POINT_S = 60


@dataclass(frozen=True)
class Drawn(UserCriterion):
    """A penalty that runs straight between given points, and continues its end slopes beyond them.

    Parameters
    ----------
    points
        From 2 to 50,000 pairs (x, f) of a deviation in seconds and its penalty. They may come in
        any order, and are stored sorted by x.

    Raises
    ------
    ScenarioError
        If there are too few or too many points, a number is out of range, or two points share an x.
    """

    kind = "drawn"
    title = "Drawn"

    points: Sequence[Sequence[float]]

    def __post_init__(self) -> None:
        validation.set_fields(self, points=_checked_points(self.points))

    def __hash__(self) -> int:
        return self._hash

    @property
    def summary(self) -> str:  # type: ignore[override]
        """A sentence that describes the curve to the user."""
        if len(self.points) > _MAX_POINTS_IN_SUMMARY:
            return f"The cost follows a curve drawn through {len(self.points):,} points."
        listed = ", ".join(f"{f:g} at {x:g} s" for x, f in self.points)
        return f"The cost is {listed}, and runs straight between and beyond these."

    @cached_property
    def corners(self) -> Floats:
        """The deviation x of each point, in seconds, in rising order."""
        return np.array([x for x, _ in self.points])

    @property
    def symmetric(self) -> bool:
        """Whether the points are their own mirror image about x = 0."""
        same_deviations = np.array_equal(self.corners, -self.corners[::-1])
        return same_deviations and np.array_equal(self._heights, self._heights[::-1])

    def raw(self, x: Floats) -> Floats:
        """Return f(x) for an array of deviations `x`, without the bound that `value` applies."""
        # Measure from the nearer end of the segment, so that f is exact at every point.
        segment = self._segment_of(x)
        past_middle = 2 * x > self.corners[segment] + self.corners[segment + 1]
        anchor = np.where(past_middle, segment + 1, segment)
        heights: Floats = self._heights[anchor] + self._slopes[segment] * (x - self.corners[anchor])
        return heights

    def slope(self, x: Floats) -> Floats:
        """Return f′(x). At a corner it is the value nearest to 0 between the two slopes."""
        before = self._slopes[self._segment_of(np.nextafter(x, -np.inf))]
        after = self._slopes[self._segment_of(x)]
        gentlest: Floats = np.clip(0, np.minimum(before, after), np.maximum(before, after))
        return gentlest

    def handles(self) -> tuple[Handle, ...]:
        """Return one handle for each point."""
        return self._handles

    def replace(self, /, **changes: float) -> Self:
        """Return this curve. It has no parameters, so any change raises `ScenarioError`."""
        for name in changes:
            self.parameter(name)
        return self

    def dragged(self, handle: Handle, x: float, height: float) -> Self:
        """Return a copy in which the point at `handle` is moved to `x` seconds and `height`.

        The point stays on a whole second strictly between its neighbours.
        """
        at = int(np.abs(self.corners - handle.x).argmin())
        padded = [-MAX_SPAN, *self.corners.tolist(), MAX_SPAN]
        previous, current, following = padded[at : at + 3]
        # The whole seconds that are more than half a second from both neighbours.
        low = math.floor(previous + 1.5)
        high = math.ceil(following - 1.5)
        x = min(max(round(x), low), high) if low <= high else current
        moved = (x, min(max(height, -MAX_PENALTY), MAX_PENALTY))
        return type(self)([*self.points[:at], moved, *self.points[at + 1 :]])

    def with_point(self, x: float, height: float) -> Self:
        """Return a copy with a point at `x` seconds and `height`, replacing any at that `x`."""
        return type(self)([*(each for each in self.points if each[0] != x), (x, height)])

    def without_points(self, *xs: float) -> Self:
        """Return a copy without the points at `xs`. Raises `ScenarioError` unless two remain."""
        return type(self)([each for each in self.points if each[0] not in xs])

    def mirrored(self, side: float = 1) -> Self:
        """Return a symmetric copy, in which being early costs the same as being late.

        The late half is kept and mirrored, or the early half if `side` is negative.
        """
        sign = -1 if side < 0 else 1
        half = [(abs(x), f) for x, f in self.points if sign * x > 0]
        if not half:
            half = [(_DEFAULT_POINT_S, float(self(sign * _DEFAULT_POINT_S)))]
        return type(self)([*((-x, f) for x, f in half), (0, float(self(0))), *half])

    @cached_property
    def _hash(self) -> int:
        return hash(self.points)

    @cached_property
    def _handles(self) -> tuple[Handle, ...]:
        return tuple(Handle(x) for x, _ in self.points)

    @cached_property
    def _heights(self) -> Floats:
        return np.array([f for _, f in self.points])

    @cached_property
    def _slopes(self) -> Floats:
        return np.diff(self._heights) / np.diff(self.corners)

    def _segment_of(self, x: Floats) -> Ints:
        return np.searchsorted(self.corners[1:-1], x, side="right")


def _checked_points(given: object) -> tuple[tuple[float, float], ...]:
    owner = "criterion drawn"
    if (entries := _as_list(given)) is None:
        raise ScenarioError(f"{owner}: points must be a list of [x, f], not {quote(given)}")
    if not 2 <= len(entries) <= MAX_DRAWN_POINTS:
        raise ScenarioError(
            f"{owner}: a curve needs from 2 to {MAX_DRAWN_POINTS:,} points, not {len(entries):,}"
        )
    points = []
    for number, entry in enumerate(entries, start=1):
        place = f"{owner}: point {number}"
        if (pair := _as_list(entry)) is None or len(pair) != 2:
            raise ScenarioError(f"{place} must be a pair [x, f], not {quote(entry)}")
        x = validation.number(pair[0], f"{place}: x", -MAX_SPAN, MAX_SPAN)
        points.append((x, validation.number(pair[1], f"{place}: f", -MAX_PENALTY, MAX_PENALTY)))
    points.sort()
    for (x, _), (following, _) in pairwise(points):
        if following - x < _MIN_SPACING_S:
            raise ScenarioError(
                f"{owner}: two points are at x = {x:g}; for a step, put them a second apart"
            )
    return tuple(points)


def _as_list(value: object) -> list[object] | None:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | dict):
        return list(value)
    return None
