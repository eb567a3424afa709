"""From a chart to the seconds that the solvers know. Windows round inward."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.parts import Spacing
from solvers.airspace.chart.schemes import PointMerge
from solvers.airspace.flight.course import Course, Detour, lay_out
from solvers.airspace.flight.holding import usual_lap
from solvers.airspace.flight.leaps import before_a_leap
from solvers.airspace.flight.motion import Limit
from solvers.airspace.flight.progress import Progress, left_alone, opened, speeds_of
from solvers.model.points import Leg, Point
from solvers.model.routes import Branch, Hold, Route, Stretch
from solvers.model.separation import ClassSeparation, Separation, UniformSeparation

# A leg starts between two whole seconds, so its first clearance may be this late.
_FIRST_WORD = 1
_AT_THE_START = 10
_ROUNDING = 1e-6


class Allowance(NamedTuple):
    """What one track takes, and what can be gained and lost on it."""

    seconds: int
    accelerate: int
    slow_down: int
    stretches: tuple[Stretch, ...]
    hold: Hold | None

    @property
    def continuous_delay(self) -> int:
        return self.slow_down + sum(each.up_to for each in self.stretches)


class Derived(NamedTuple):
    """All that follows from a chart. A point has a separation only if the chart gives one."""

    courses: dict[TrackKey, Course]
    routes: tuple[Route, ...]
    points: tuple[Point, ...]


def derive(chart: Chart) -> Derived:
    """It is worked out once for a chart, and afresh only for the tracks that an edit changed."""
    # Hashing a large chart costs more than this lookup is meant to.
    if "_derived" not in vars(chart):
        vars(chart)["_derived"] = _derive(chart)
    derived: Derived = vars(chart)["_derived"]
    return derived


def points_of(chart: Chart, given: Sequence[Point]) -> tuple[Point, ...]:
    """The chart's points, with the closures and the intervals in seconds of those given."""
    own = {point.name: point for point in given}
    return tuple(
        own[point.name].replace(
            leg=point.leg, separation=point.separation or own[point.name].separation
        )
        if point.name in own
        else point
        for point in derive(chart).points
    )


@lru_cache(maxsize=1024)
def allowance_of(course: Course) -> Allowance:
    usual, now = left_alone(course), _FIRST_WORD
    slowest = _at_the_limit(usual, now, faster=False)
    slow_down = _inward(slowest.end - usual.end)
    gains = _gains(usual)
    if slow_down and any(gains):
        slow_down = max(slow_down + min(sum(_gains(slowest)) - sum(gains), 0), 0)
    return Allowance(
        round(usual.end),
        _inward(usual.end - _at_the_limit(usual, now, faster=True).end),
        slow_down,
        tuple(_stretch(course, *each) for each in zip(course.detours, gains, strict=True)),
        _hold(course),
    )


def _derive(chart: Chart) -> Derived:
    courses = {key: lay_out(chart, key) for key in chart.tracks}
    routes = tuple(_route(chart, route.name, courses) for route in chart.routes)
    points = []
    for point in chart.points:
        leg, leaving = None, courses.get(TrackKey(None, point.name))
        if leaving is not None:
            leg = Leg(leaving.to, *allowance_of(leaving)[:4])
        arriving = [course for course in courses.values() if course.to == point.name]
        separation = None
        if point.separation is not None:
            separation = _separation(point.separation, arriving, leaving, point.at.speed)
        points.append(Point(point.name, separation=separation, leg=leg))
    return Derived(courses, routes, tuple(points))


def _route(chart: Chart, name: str, courses: dict[TrackKey, Course]) -> Route:
    """A route has one window, so it gets what can be flown on every branch."""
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


def _gains(progress: Progress) -> list[int]:
    """What each scheme adds after those before it, whenever the first clearance comes."""
    detours = progress.course.detours
    gains = _gains_from(progress, _FIRST_WORD)
    if detours and progress.time_of(detours[0].start) < _AT_THE_START:
        return min(gains, _gains_from(progress, 0), key=sum)
    return gains


def _gains_from(progress: Progress, now: int) -> list[int]:
    detours = progress.course.detours
    gains, cut_short = [0] * len(detours), None
    for at, detour in enumerate(detours):
        if not progress.can_extend(detour, now):
            continue
        moment = progress.extends_at(detour, now)
        longer = opened(progress, moment, detour)
        if not (gain := _inward(longer.end - progress.end)):
            continue
        if (last := before_a_leap(longer, detour, moment, progress)) is None:
            gains[at], progress, now, cut_short = gain, longer, moment, None
        elif last >= moment:
            cut_short = at, min(_inward(longer.turned_in(last, detour).end - progress.end), gain)
    # A scheme that leaps is of use only up to there, so no other can come after it.
    if cut_short is not None:
        gains[cut_short[0]] = cut_short[1]
    return gains


def _at_the_limit(progress: Progress, now: float, *, faster: bool) -> Progress:
    speeds = speeds_of(progress.corners_after(now), faster)
    if not speeds or now >= progress.settles:
        return progress
    return progress.with_limit(now, Limit(speeds[-1], faster))


def _stretch(course: Course, detour: Detour, seconds: int) -> Stretch:
    scheme = detour.scheme
    if isinstance(scheme, PointMerge):
        miles = float(np.abs(np.diff(course.places[detour.start : detour.rejoin])).sum())
    else:
        miles = scheme.miles
    knots = course.waypoints[detour.start].speed
    name = scheme.name or ("point-merge leg" if isinstance(scheme, PointMerge) else scheme.shape)
    return Stretch(seconds, name, shape=scheme.shape, miles=round(miles, 1), knots=knots)


def _hold(course: Course) -> Hold | None:
    hold, order, lap = course.hold, course.hold_order, usual_lap(course)
    if hold is None or order is None or lap is None:
        return None
    return Hold(
        round(lap.time[-1]),
        hold.laps,
        f"hold at {hold.fix}",
        leg_seconds=hold.leg_seconds,
        knots=course.waypoints[order].speed,
        levels=hold.levels,
    )


def _separation(
    spacing: Spacing, arriving: Sequence[Course], leaving: Course | None, knots: float
) -> Separation:
    """The longest that these miles take at the usual speeds, just before the point or after it."""
    miles = np.array(spacing.miles, dtype=np.float64, ndmin=2)
    takes = [] if arriving or leaving else [miles * 3600 / knots]
    for course in (*arriving, *filter(None, [leaving])):
        usual = left_alone(course)
        along, time, speed = usual.path.miles, usual.ahead.time, usual.ahead.groundspeed[-1]
        if course is not leaving:
            along, time = along[-1] - along[::-1], time[-1] - time[::-1]
            speed = usual.ahead.groundspeed[0]
        beyond = np.maximum(miles - along[-1], 0) * 3600 / speed
        takes.append(np.interp(miles, along, time) / usual.trim + beyond)
    seconds = np.ceil(np.max(takes, axis=0) - _ROUNDING).astype(np.int64)
    if spacing.classes:
        return ClassSeparation(spacing.classes, seconds.tolist())
    return UniformSeparation(int(seconds[0, 0]))


def _inward(seconds: float) -> int:
    return max(math.floor(seconds + _ROUNDING), 0)
