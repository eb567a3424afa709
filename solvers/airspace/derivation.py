"""Derives from a chart the routes, legs and separations in seconds that the solvers use.

The routes and legs come from each track's allowance. A separation in NM becomes the time that it
takes at the usual speeds, rounded up.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.airspace.allowance import ROUNDING_S, allowance_of
from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.parts import Spacing
from solvers.airspace.flight.course import Course, lay_out
from solvers.airspace.flight.progress import usual_progress
from solvers.airspace.wake import final_after, wake_distances
from solvers.arrays import Floats, Ints
from solvers.model.points import Leg, Point
from solvers.model.routes import Branch, Hold, Route, Stretch
from solvers.model.separation import ClassSeparation, PairSeparation, Separation, UniformSeparation
from solvers.validation import ScenarioError

_MAX_SPACING_NM = 50


class DerivedChart(NamedTuple):
    """The data derived from a chart: each track's geometry, and the solvers' routes and points.

    A point has a separation only if the chart gives it one in NM. `points_of` adds the wake.
    """

    courses: dict[TrackKey, Course]
    routes: tuple[Route, ...]
    points: tuple[Point, ...]


def derive(chart: Chart) -> DerivedChart:
    """Return the data derived from `chart`.

    The result is cached on the chart. Tracks are cached too, so after an edit only the changed
    tracks are flown again.
    """
    # `lru_cache` would hash the whole chart on each call, which is too slow for a large one.
    if "_derived" not in vars(chart):
        vars(chart)["_derived"] = _derive(chart)
    derived: DerivedChart = vars(chart)["_derived"]
    return derived


def points_of(chart: Chart, given: Sequence[Point], default: Separation) -> tuple[Point, ...]:
    """Return the chart's points, merged with the scenario's points `given` of the same names.

    A given point keeps its closures, and its separation unless the chart has one in NM. `default`
    is the scenario's separation. A spacing that covers wake gets the classes of its final point.
    """
    given_by_name = {point.name: point for point in given}
    points = {}
    for point in derive(chart).points:
        own = given_by_name.get(point.name, point)
        separation = point.separation or own.separation
        points[point.name] = own.replace(leg=point.leg, separation=separation)
    for name, point in points.items():
        spacing = chart.point_named[name].separation
        if spacing is None or not spacing.covers_wake or point.separation is None:
            continue
        at_final = points[final_after(chart, name)].separation or default
        if point.leg is not None and isinstance(at_final, ClassSeparation):
            covering = covering_wake(chart, name, point.separation, at_final.classes)
            points[name] = point.replace(separation=covering)
    return tuple(points.values())


def covering_wake(
    chart: Chart, point: str, separation: Separation, classes: Sequence[str]
) -> Separation:
    """Lengthen the intervals of a point until they keep the wake distances in flight.

    Aircraft close up as they slow down. So a pair needs the longest time that its wake distance
    takes at the usual speeds, at the point or on as much of its leg as this interval governs.

    Parameters
    ----------
    chart
        The chart.
    point
        The name of the point.
    separation
        Its intervals. Those for each pair of aircraft are returned as they are.
    classes
        The wake classes of the result, unless `separation` has classes of its own.

    Returns
    -------
    Separation
        A matrix by wake class, or `separation` itself if no interval is too short.
    """
    if isinstance(separation, PairSeparation):
        return separation
    if isinstance(separation, ClassSeparation):
        classes = separation.classes
    distances = wake_distances(chart, final_after(chart, point))
    arriving, leg = _courses_at(chart, point)
    seconds = np.broadcast_to(separation.table, (len(classes), len(classes))).copy()
    for row, leader in enumerate(classes):
        for column, follower in enumerate(classes):
            if (miles := distances.get((leader, follower))) is not None:
                needed_s = _wake_interval_s(miles, arriving, leg)
                seconds[row, column] = max(seconds[row, column], needed_s)
    if (seconds == separation.table).all():
        return separation
    return ClassSeparation(tuple(classes), seconds.tolist())


def miles_for(chart: Chart, point: str, seconds: Ints) -> Floats:
    """Return the least distances, in steps of 0.1 NM, that take `seconds` or more at `point`.

    Raises `ScenarioError` if one would be over 50 NM.
    """
    miles = np.arange(1, 10 * _MAX_SPACING_NM + 1) / 10
    knots = chart.point_named[point].at.speed
    durations_s = _seconds_to_fly(miles, *_courses_at(chart, point), knots)
    if seconds.max() > durations_s[-1]:
        raise ScenarioError(f"{seconds.max()} s is more than {_MAX_SPACING_NM} NM at {point}")
    return miles[durations_s.searchsorted(seconds)]


def _derive(chart: Chart) -> DerivedChart:
    courses = {key: lay_out(chart, key) for key in chart.tracks}
    routes = tuple(_route(chart, route.name, courses) for route in chart.routes)
    points = []
    for point in chart.points:
        leaving = courses.get(TrackKey(None, point.name))
        leg = None
        if leaving is not None:
            seconds, accelerate, slow_down, stretches, _ = allowance_of(leaving)
            leg = Leg(leaving.to, seconds, accelerate, slow_down, stretches)
        arriving = [course for course in courses.values() if course.to == point.name]
        separation = None
        if point.separation is not None:
            separation = _separation(point.separation, arriving, leaving, point.at.speed)
        points.append(Point(point.name, separation=separation, leg=leg))
    return DerivedChart(courses, routes, tuple(points))


def _route(chart: Chart, name: str, courses: dict[TrackKey, Course]) -> Route:
    """Derive a route. It has one window for all branches, so it gets what each of them can fly."""
    keys = [key for key in courses if key.route == name]
    branches = [allowance_of(courses[key]) for key in keys]
    totals = [sum(allowance_of(courses[k]).seconds for k in chart.keys_from(key)) for key in keys]
    tightest = min(branches, key=lambda each: each.continuous_delay)
    schemes: tuple[Stretch | Hold, ...] = tightest.stretches
    holds = [each.hold for each in branches if each.hold is not None]
    if len(holds) == len(branches):
        longest = max(holds, key=lambda each: each.lap)
        schemes += (longest.replace(laps=min(each.laps for each in holds)),)
    to = [Branch(key.point, total - totals[0]) for key, total in zip(keys, totals, strict=True)]
    accelerate = min(each.accelerate for each in branches)
    return Route(name, accelerate, tightest.slow_down, schemes, tuple(to))


def _separation(
    spacing: Spacing, arriving: Sequence[Course], leaving: Course | None, knots: float
) -> Separation:
    miles = np.array(spacing.miles, dtype=np.float64, ndmin=2)
    seconds = _seconds_to_fly(miles, arriving, leaving, knots)
    if spacing.classes:
        return ClassSeparation(spacing.classes, seconds.tolist())
    return UniformSeparation(int(seconds[0, 0]))


def _seconds_to_fly(
    miles: Floats, arriving: Sequence[Course], leaving: Course | None, knots: float
) -> Ints:
    """Convert distances at a point to whole seconds at the usual speeds.

    The slowest of the tracks into and out of the point decides. With no track, the speed is
    `knots`.
    """
    courses = list(arriving) if leaving is None else [*arriving, leaving]
    durations = [] if courses else [miles * 3600 / knots]
    for course in courses:
        usual = usual_progress(course)
        along, time = usual.path.miles, usual.ahead.time
        speed = usual.ahead.groundspeed[-1]
        if course is not leaving:
            # Measure backwards from the point.
            along, time = along[-1] - along[::-1], time[-1] - time[::-1]
            speed = usual.ahead.groundspeed[0]
        # Past the far end of a short track, assume the speed at that end.
        beyond = np.maximum(miles - along[-1], 0) * 3600 / speed
        durations.append(np.interp(miles, along, time) / usual.trim + beyond)
    seconds: Ints = np.ceil(np.max(durations, axis=0) - ROUNDING_S).astype(np.int64)
    return seconds


def _courses_at(chart: Chart, point: str) -> tuple[tuple[Course, ...], Course | None]:
    """Return the courses that end at a point, and that of its leg."""
    courses = derive(chart).courses
    arriving = tuple(course for course in courses.values() if course.to == point)
    return arriving, courses.get(TrackKey(None, point))


@lru_cache(maxsize=4096)
def _wake_interval_s(miles: float, arriving: tuple[Course, ...], leg: Course | None) -> int:
    """Return the interval that keeps a follower `miles` behind, at a point and along its leg."""
    longest_s = max((_seconds_behind(course, miles)[-1] for course in arriving), default=0)
    if leg is not None:
        behind_s = _seconds_behind(leg, miles)
        if leg.detours and not allowance_of(leg).slow_down:
            # After the last scheme the gap cannot change, so it is the next point's interval.
            path = usual_progress(leg).path
            heading_for = np.array([corner.order for corner in path.corners])[path.stage]
            behind_s = behind_s[heading_for <= leg.detours[-1].rejoin]
        longest_s = max(longest_s, behind_s.max())
    return math.ceil(longest_s - ROUNDING_S)


def _seconds_behind(course: Course, miles: float) -> Floats:
    """Return, for each sample of the usual flight, the seconds that the last `miles` took."""
    usual = usual_progress(course)
    along, time = usual.path.miles, usual.ahead.time
    before_start_s = np.maximum(miles - along, 0) * 3600 / usual.ahead.groundspeed[0]
    seconds: Floats = (time - np.interp(along - miles, along, time)) / usual.trim + before_start_s
    return seconds
