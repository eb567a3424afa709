"""Chooses the pair of aircraft, and the part of its cost landscape, that have the most to show.

In a dense queue most pairs cannot move at all while the others keep their times, and most of a
pair's landscape is unsafe. A view is a range of seconds for each of the two aircraft.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats, Ints
from solvers.explain.held_schedule import HeldSchedule
from solvers.model.intervals import Interval
from solvers.model.points import Passes
from solvers.model.scenario import Scenario
from solvers.studies.landscape.minima import local_minima
from solvers.studies.landscape.pair import (
    Pair,
    in_nominal_order,
    queues,
    spare_ahead_and_behind,
    spare_time,
)
from solvers.studies.landscape.room import true_runs
from solvers.studies.landscape.surface import Landscape, PairTimes

Spans = tuple[Interval, Interval]
"""A view: the first and the last second of each of the two aircraft."""

# How far a view follows the safe area around the schedule, and how far it looks for other minima.
_NEAR_S = 90
_FAR_S = 240
# A view takes in the nominal times, or a further minimum, only if this share of it stays safe.
_SAFE_SHARE_WITH_NOMINAL = 0.3
_SAFE_SHARE_WITH_MINIMUM = 0.4
# A safe area narrower than this both ways is too small to fill a view.
_MIN_ROOM_S = 8
_DIRECTIONS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, -1)])
_MIN_MARGIN_S = 4
_MARGIN_SHARE = 0.05
_SHARE_SAMPLES = 32
_MAX_MINIMA_TRIED = 8
_MAX_PAIRS_TRIED = 6
# A landscape with upstream points takes several times as long to build.
_MAX_PAIRS_TRIED_WITH_POINTS = 2
_PLENTY_OF_MINIMA = 5
# Two aircraft with this much time to spare between them are half as interesting as a tight pair.
_HALF_INTEREST_SPARE_S = 10


def clearest_pair(
    scenario: Scenario,
    times: ArrayLike,
    *,
    including: int | None = None,
    passes: Sequence[Passes] | None = None,
) -> Pair | None:
    """Find two neighbours that hinder each other, and whose safe area is large and has many minima.

    Parameters
    ----------
    scenario
        The scenario.
    times
        Each aircraft's final time, in seconds.
    including
        The index of an aircraft that must be one of the two.
    passes
        With several points, each aircraft's time at each.

    Returns
    -------
    Pair or None
        The two indices in nominal order; None if no such neighbours have room to move.
    """
    held = HeldSchedule(scenario, times, passes)
    leaders, followers = np.hstack([[order[:-1], order[1:]] for order, _ in queues(held)])
    if including is not None:
        wanted = (leaders == including) | (followers == including)
        leaders, followers = leaders[wanted], followers[wanted]
    closeness = _closeness(held, leaders, followers)
    ahead, behind = spare_ahead_and_behind(held, most_s=_NEAR_S)
    can_gain = np.minimum(ahead, held.times - scenario.earliest)
    can_lose = np.minimum(behind, scenario.latest - held.times)
    estimates = closeness * (can_gain[leaders] + can_lose[followers])
    count = _MAX_PAIRS_TRIED_WITH_POINTS if len(scenario.points) > 1 else _MAX_PAIRS_TRIED
    scores: dict[Pair, float] = {}
    for at in np.argsort(-estimates, kind="stable")[:count]:
        pair = in_nominal_order(scenario, (int(leaders[at]), int(followers[at])))
        landscape = Landscape(scenario, times, pair, passes=passes)
        if has_room(landscape):
            scores[pair] = closeness[at] * _interest(landscape)
    return max(scores, key=scores.__getitem__, default=None)


def first_view(landscape: Landscape) -> Spans:
    """Return the view of `landscape` to show first, in scenario seconds.

    It holds the schedule, the safe area around it, and the lowest minimum nearby. It also takes in
    the nominal times and further minima, as long as a fair share of it stays safe.
    """
    here = _schedule_point(landscape)
    first_nominal, second_nominal = landscape.scenario.nominal[list(landscape.pair)].tolist()
    nominal = first_nominal, second_nominal
    nearby = _widened(landscape, _at(here), _FAR_S)
    minima = [each.point for each in local_minima(landscape, nearby) or ()]
    view = _at(here)
    for point in (here, *minima[:1]):
        view = _joined(view, _safe_area_around(landscape, point))
    if _longer_side_s(view) < _MIN_ROOM_S:
        return _widened(landscape, view, _NEAR_S)
    wanted = [(nominal, _SAFE_SHARE_WITH_NOMINAL)]
    wanted += [(point, _SAFE_SHARE_WITH_MINIMUM) for point in minima[1:_MAX_MINIMA_TRIED]]
    for point, least_share in wanted:
        larger = _widened(landscape, _joined(view, _at(point)), 0)
        if safe_share(landscape, larger) >= least_share:
            view = larger
    margin_s = max(round(_MARGIN_SHARE * _longer_side_s(view)), _MIN_MARGIN_S)
    return _widened(landscape, view, margin_s)


def safe_share(landscape: Landscape, view: Spans) -> float:
    """Estimate the share of `view`, from 0 to 1, in which both aircraft of `landscape` are safe."""
    first, second = (np.linspace(*span, _SHARE_SAMPLES).round().astype(np.int64) for span in view)
    return float(landscape.safe(first, second[:, np.newaxis]).mean())


def has_room(landscape: Landscape) -> bool:
    """Return whether the pair of `landscape` can move some seconds from the schedule, safely."""
    one, other = landscape.rooms
    first, second = (_schedule_point(landscape) + _MIN_ROOM_S * _DIRECTIONS).T
    in_windows = (
        (one.first <= first)
        & (first <= one.last)
        & (other.first <= second)
        & (second <= other.last)
    )
    return bool(landscape.safe(first[in_windows], second[in_windows]).any())


def _closeness(held: HeldSchedule, leaders: Ints, followers: Ints) -> Floats:
    """Return 1 for a pair that is tight, now or at its nominal times, and less for a loose one."""
    at_nominal = HeldSchedule(held.scenario, held.scenario.nominal)
    spare = np.minimum(*(spare_time(each, leaders, followers) for each in (held, at_nominal)))
    closeness: Floats = 1 / (1 + spare.clip(min=0) / _HALF_INTEREST_SPARE_S)
    return closeness


def _interest(landscape: Landscape) -> float:
    """Rate the first view by the width of its safe area in seconds, and by its minima."""
    view = first_view(landscape)
    safe_area = safe_share(landscape, view) * math.prod(last - first + 1 for first, last in view)
    minima = len(local_minima(landscape, view) or ())
    return min(math.sqrt(safe_area), _NEAR_S) * (1 + min(minima, _PLENTY_OF_MINIMA))


def _safe_area_around(landscape: Landscape, point: PairTimes) -> Spans:
    """Return the view around the safe times that the pair can slide to from `point`."""
    if not landscape.safe(*point):
        return _at(point)
    reachable = []
    for room, time in zip(landscape.rooms, point, strict=True):
        start, end = next(run for run in true_runs(room.free) if run[1] >= time - room.first)
        seconds = room.seconds[start : end + 1]
        reachable.append(seconds[np.abs(seconds - time) <= _NEAR_S])
    first, second = reachable
    before, after = landscape.band.edges(first)
    second_is_behind = point[1] >= landscape.band.edges(point[0])[1]
    column = second[:, np.newaxis]
    safe = column >= after if second_is_behind else column <= before
    first, second = first[safe.any(axis=0)], second[safe.any(axis=1)]
    return (int(first[0]), int(first[-1])), (int(second[0]), int(second[-1]))


def _schedule_point(landscape: Landscape) -> PairTimes:
    """Return the pair's times in the schedule, as whole seconds within their windows."""
    first, second = (
        min(max(round(time), room.first), room.last)
        for time, room in zip(landscape.here, landscape.rooms, strict=True)
    )
    return first, second


def _at(point: PairTimes) -> Spans:
    return (point[0], point[0]), (point[1], point[1])


def _joined(one: Spans, other: Spans) -> Spans:
    first, second = ((min(a[0], b[0]), max(a[1], b[1])) for a, b in zip(one, other, strict=True))
    return first, second


def _widened(landscape: Landscape, view: Spans, margin_s: int) -> Spans:
    """Return the view with a margin on all sides, cut to the two windows."""
    first, second = (
        (max(low - margin_s, room.first), min(high + margin_s, room.last))
        for (low, high), room in zip(view, landscape.rooms, strict=True)
    )
    return first, second


def _longer_side_s(view: Spans) -> int:
    return max(last - first for first, last in view)
