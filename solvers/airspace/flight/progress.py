"""An aircraft's way along one track, as it is changed by speeds and schemes.

Times here leave out holding: a lap ends as it began, so it only puts off what follows.
"""

import cmath
import dataclasses
import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from solvers.airspace.chart.schemes import Trombone
from solvers.airspace.flight.course import Course, Detour, Vertex, slid_out, unit
from solvers.airspace.flight.motion import SETTLED_MILES, Limit, Motion, joined, move
from solvers.airspace.flight.path import Path, path_through, ways_through
from solvers.airspace.flight.turns import Pose, lead

# Clearances come at whole seconds, and a scheme may start where the track does.
_GRACE = 1.5
_NOTICE = 5


@dataclass(frozen=True, eq=False)
class Progress:
    """What has been flown, and what will be if nothing more is said."""

    course: Course
    path: Path
    ahead: Motion
    """Along `path`, from the last change on."""
    trim: float
    """A factor on all times, very near 1, that makes the usual flight last whole seconds."""
    behind: tuple[Motion, ...] = ()
    passed: tuple[tuple[float, float], ...] = ()
    """The order and time of each corner that was left behind before the last change."""
    limit: Limit | None = None
    extended: frozenset[int] = frozenset()
    """The starts of the detours that are being taken."""

    @property
    def end(self) -> float:
        return float(self.ahead.time[-1])

    @cached_property
    def motion(self) -> Motion:
        return joined([*self.behind, self.ahead])

    @cached_property
    def turns(self) -> tuple[tuple[float, float], ...]:
        """Each corner's order, and the time when the aircraft leaves it for the next."""
        stages = np.arange(1, len(self.path.corners) + 1)
        samples = np.minimum(self.path.stage.searchsorted(stages), len(self.path.stage) - 1)
        orders = (corner.order for corner in self.path.corners)
        return (*self.passed, *zip(orders, self.ahead.time[samples].tolist(), strict=True))

    def time_of(self, order: float) -> float:
        """When the aircraft leaves this corner, or the last one before it that it flies by."""
        return max(time for each, time in self.turns if each <= order)

    @property
    def settles(self) -> float:
        """From then on no speed can be given."""
        return float(
            np.interp(self.path.miles[-1] - SETTLED_MILES, self.path.miles, self.ahead.time)
        )

    def corners_after(self, time: float) -> tuple[Vertex, ...]:
        return self._outlook(time)[1]

    def can_extend(self, detour: Detour, time: float) -> bool:
        return time <= self.time_of(detour.start) + _GRACE and time < self.end

    def extends_at(self, detour: Detour, now: int) -> int:
        """The moment to open a scheme: just before the two ways part."""
        pose, ahead = self._outlook(now)
        corners = _swapped(ahead, detour, detour.outer)
        shared = sum(each.order <= detour.start for each in corners)
        ways = islice(ways_through(pose, corners, self.course.exit), shared)
        turns_out = self._miles_at(now) + sum(piece.miles for way in ways for piece in way)
        parting = float(np.interp(turns_out, self.path.miles, self.ahead.time))
        return max(now, math.floor(min(parting, self.time_of(detour.start))) - _NOTICE)

    def last_turn(self, detour: Detour) -> float:
        """When an aircraft on an extended scheme has used it up, and turns by itself."""
        far = detour.outer[0] if isinstance(detour.scheme, Trombone) else detour.outer[-1]
        return self.time_of(far.order)

    def with_limit(self, time: float, limit: Limit | None) -> "Progress":
        return self._changed(time, self.path.after(self._miles_at(time)), limit, self.extended)

    def with_detour(self, time: float, detour: Detour) -> "Progress":
        corners = _swapped(self.corners_after(time), detour, detour.outer)
        return self._rerouted(time, corners, self.extended | {detour.start})

    def turned_in(self, time: float, detour: Detour) -> "Progress":
        """Leave an extended scheme now; or, before it is reached, do not take it."""
        corners = self._corners_in(*self._outlook(time), detour)
        return self._rerouted(time, corners, self.extended - {detour.start})

    def miles_to_go(self, time: float) -> float:
        return float(self.path.miles[-1]) - self._miles_at(time)

    def miles_saved(self, time: float, detour: Detour) -> float:
        """By `turned_in`. It is much quicker, as nothing is flown."""
        pose, ahead = self._outlook(time)
        ways = ways_through(pose, self._corners_in(pose, ahead, detour), self.course.exit)
        return self.miles_to_go(time) - sum(piece.miles for way in ways for piece in way)

    def later(self, seconds: float) -> "Progress":
        return dataclasses.replace(
            self,
            ahead=self.ahead.later(seconds),
            behind=tuple(each.later(seconds) for each in self.behind),
            passed=tuple((order, time + seconds) for order, time in self.passed),
        )

    def _corners_in(self, pose: Pose, corners: tuple[Vertex, ...], detour: Detour) -> list[Vertex]:
        course = self.course
        inner = tuple(each for each in course.usual if detour.start < each.order < detour.rejoin)
        if isinstance(detour.scheme, Trombone) and inner and corners[0].order >= detour.start:
            before, end = course.places[detour.start - 1 : detour.start + 1]
            downwind, base = unit(end - before), inner[0]
            early = lead(base.radius, cmath.phase((base.place - end) / downwind))
            beyond = ((pose.place - end) / downwind).real
            if course.waypoints[detour.start].fly_over:
                early = min(early, beyond)
            miles = min(beyond + early, detour.scheme.miles)
            if miles > 0:
                inner = slid_out(course.places, base, base.altitude, miles)[1:]
                corners = tuple(each for each in corners if each.order > detour.start)
        return _swapped(corners, detour, inner)

    def _miles_at(self, time: float) -> float:
        return float(np.interp(time, self.ahead.time, self.path.miles))

    def _outlook(self, time: float) -> tuple[Pose, tuple[Vertex, ...]]:
        return self.path.outlook(self._miles_at(time))

    def _rerouted(self, time: float, corners: list[Vertex], extended: frozenset[int]) -> "Progress":
        altitude = float(np.interp(self._miles_at(time), self.path.miles, self.path.altitude))
        path = path_through(self._outlook(time)[0], altitude, corners, self.course.exit)
        return self._changed(time, path, self.limit, extended)

    def _changed(
        self, time: float, path: Path, limit: Limit | None, extended: frozenset[int]
    ) -> "Progress":
        flown = self.ahead.between(float(self.ahead.time[0]), time)
        ahead = move(self.course, path, float(flown.airspeed[-1]), limit)
        next_order = path.corners[0].order
        return Progress(
            self.course,
            path,
            ahead._replace(time=time + ahead.time * self.trim),
            self.trim,
            (*self.behind, flown),
            tuple(each for each in self.turns if each[1] <= time and each[0] < next_order),
            limit,
            extended,
        )


@lru_cache(maxsize=1024)
def left_alone(course: Course) -> Progress:
    """The usual flight along a track, from time 0. It ends on a whole second."""
    first = course.waypoints[0]
    path = path_through(course.start, first.altitude, course.usual, course.exit)
    motion = move(course, path, first.speed, None)
    seconds = max(math.floor(motion.time[-1] + 0.5), 1)
    trim = seconds / float(motion.time[-1])
    ahead = motion._replace(time=motion.time / motion.time[-1] * seconds)
    return Progress(course, path, ahead, trim, passed=((0, 0.0),))


@lru_cache(maxsize=64)
def opened(progress: Progress, moment: int, detour: Detour) -> Progress:
    """`with_detour`, kept because a scheme that has just been measured is then drawn."""
    return progress.with_detour(moment, detour)


def speeds_of(corners: tuple[Vertex, ...], faster: bool) -> list[int]:
    """The speeds, in tens of knots, that would change a flight by these corners; mildest first."""
    if faster:
        spans = [(math.floor(c.speed / 10) + 1, math.floor(c.greatest / 10)) for c in corners]
    else:
        spans = [(math.ceil(c.least / 10), math.ceil(c.speed / 10) - 1) for c in corners]
    tens = {each for low, high in spans for each in range(low, high + 1)}
    return sorted((10 * each for each in tens), reverse=not faster)


def _swapped(ahead: tuple[Vertex, ...], detour: Detour, inner: tuple[Vertex, ...]) -> list[Vertex]:
    kept = [each for each in ahead if not detour.start < each.order < detour.rejoin]
    return sorted([*kept, *inner], key=lambda each: each.order)
