"""An aircraft's flight along one track, and how changes of speed and path alter it.

A track is a chart's path from one entry or merge point to the next. A scheme, or detour, is a
stretch of it that can be flown longer to lose time, such as a trombone.

Times in this module are seconds that leave out holding. A lap ends where it began, so it only
postpones the rest of the flight, and `Flight` adds that time.
"""

import cmath
import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from solvers.airspace.chart.schemes import Trombone
from solvers.airspace.flight.course import Course, Detour, Vertex, trombone_corners, unit
from solvers.airspace.flight.motion import SETTLED_MILES, Motion, SpeedLimit, fly_path, join_motions
from solvers.airspace.flight.path import (
    STEEPEST_FEET_PER_MILE,
    GroundPath,
    path_through,
    pieces_through,
)
from solvers.airspace.flight.turns import Pose, lead_distance

SPEED_STEP_KT = 10
"""Cleared speeds are multiples of this."""

# A scheme can be extended this long after its start, because clearances come at whole seconds
# and a scheme may start where its track does.
_GRACE_S = 1.5
# A clearance to extend is given this long before the aircraft must act on it.
_NOTICE_S = 5


@dataclass(frozen=True, eq=False)
class TrackProgress:
    """The flight along one track: the part flown before the last clearance, and the rest.

    It is immutable. The rest is what the aircraft flies if it gets no further clearance.
    """

    course: Course
    path: GroundPath
    """The path over the ground from the last clearance on."""
    ahead: Motion
    """The motion along `path`."""
    trim: float
    """A factor on all times, very near 1, that makes the usual flight last whole seconds."""
    behind: tuple[Motion, ...] = ()
    """The motion before the last clearance, in consecutive parts."""
    passed: tuple[tuple[float, float], ...] = ()
    """The `Vertex.order` and the time of each corner that was passed before the last clearance."""
    limit: SpeedLimit | None = None
    """The cleared speed, or None for the usual speeds."""
    extended: frozenset[int] = frozenset()
    """The `Detour.start` of each scheme that the aircraft is cleared along."""
    skipped: frozenset[int] = frozenset()
    """The `Vertex.order` of each fix that the aircraft leaves out by going direct."""
    edge_order: float | None = None
    """The `Vertex.order` of the corner at which the present heading meets the edge of the area."""
    edges_passed: tuple[float, ...] = ()
    """The times at which earlier headings reached the edge of the area."""

    @property
    def end(self) -> float:
        """The time at which the track ends."""
        return float(self.ahead.time[-1])

    @cached_property
    def motion(self) -> Motion:
        """The motion along the whole track."""
        return join_motions([*self.behind, self.ahead])

    @cached_property
    def turns(self) -> tuple[tuple[float, float], ...]:
        """Each corner's `Vertex.order`, with the time at which the aircraft turns there."""
        stages = np.arange(1, len(self.path.corners) + 1)
        samples = np.minimum(self.path.stage.searchsorted(stages), len(self.path.stage) - 1)
        orders = (corner.order for corner in self.path.corners)
        return (*self.passed, *zip(orders, self.ahead.time[samples].tolist(), strict=True))

    def time_of(self, order: float) -> float:
        """Return the time at the corner `order`; if it is skipped, at the corner before it."""
        return max(time for each, time in self.turns if each <= order)

    @property
    def settles(self) -> float:
        """The time from which the aircraft is too near the merge point to accept a speed."""
        return float(
            np.interp(self.path.miles[-1] - SETTLED_MILES, self.path.miles, self.ahead.time)
        )

    @property
    def edge_times(self) -> tuple[float, ...]:
        """The times at which the aircraft has reached, or will reach, the edge of the area."""
        if self.edge_order is None:
            return self.edges_passed
        return (*self.edges_passed, self.time_of(self.edge_order))

    def is_on_heading(self, time: float) -> bool:
        """Return whether the aircraft flies a heading at a `time` after its last clearance."""
        return self.edge_order is not None and time < self.time_of(self.edge_order)

    def outlook(self, time: float) -> tuple[Pose, tuple[Vertex, ...]]:
        """Return the pose at second `time`, and the corners that are still ahead."""
        return self.path.outlook(self._miles_at(time))

    def altitude_at(self, time: float) -> float:
        """Return the altitude of the path, in feet, at second `time`."""
        return float(np.interp(self._miles_at(time), self.path.miles, self.path.altitude))

    def corners_after(self, time: float) -> tuple[Vertex, ...]:
        """Return the corners that are still ahead at second `time`."""
        return self.outlook(time)[1]

    def can_extend(self, detour: Detour, time: float) -> bool:
        """Return whether second `time` is early enough to clear the aircraft along `detour`."""
        in_time = time <= self.time_of(detour.start) + _GRACE_S and time < self.end
        return in_time and detour.start not in self.skipped

    def extends_at(self, detour: Detour, now: int) -> int:
        """Return the second, from `now` on, to clear `detour`: just before the paths part."""
        pose, ahead = self.outlook(now)
        corners = replace_corners(ahead, detour, detour.outer)
        shared = sum(each.order <= detour.start for each in corners)
        ways = islice(pieces_through(pose, corners, self.course.exit), shared)
        parting_nm = self._miles_at(now) + sum(piece.miles for way in ways for piece in way)
        parting = float(np.interp(parting_nm, self.path.miles, self.ahead.time))
        return max(now, math.floor(min(parting, self.time_of(detour.start))) - _NOTICE_S)

    def last_turn(self, detour: Detour) -> float:
        """Return the time at which the aircraft has flown all of `detour`, and turns in."""
        far = detour.outer[0] if isinstance(detour.scheme, Trombone) else detour.outer[-1]
        return self.time_of(far.order)

    def with_limit(self, time: float, limit: SpeedLimit | None) -> "TrackProgress":
        """Return the flight with the cleared speed `limit` from second `time` on."""
        return self.continued(time, self.path.after(self._miles_at(time)), limit, self.extended)

    def with_detour(self, time: float, detour: Detour) -> "TrackProgress":
        """Return the flight cleared at second `time` to fly `detour` in full."""
        corners = replace_corners(self.corners_after(time), detour, detour.outer)
        return self._with_corners(time, corners, self.extended | {detour.start})

    def turned_in(self, time: float, detour: Detour) -> "TrackProgress":
        """Return the flight turned in from `detour` at `time`, or not taking it if still ahead."""
        corners = self._corners_after_turn_in(*self.outlook(time), detour)
        return self._with_corners(time, corners, self.extended - {detour.start})

    def miles_to_go(self, time: float) -> float:
        """Return the distance in NM from the place at second `time` to the end of the track."""
        return float(self.path.miles[-1]) - self._miles_at(time)

    def miles_saved(self, time: float, detour: Detour) -> float:
        """Return the NM that `turned_in` would save, without the cost of computing a motion."""
        pose, ahead = self.outlook(time)
        ways = pieces_through(
            pose, self._corners_after_turn_in(pose, ahead, detour), self.course.exit
        )
        return self.miles_to_go(time) - sum(piece.miles for way in ways for piece in way)

    def later(self, seconds: float) -> "TrackProgress":
        """Return the same flight, `seconds` later."""
        return dataclasses.replace(
            self,
            ahead=self.ahead.later(seconds),
            behind=tuple(each.later(seconds) for each in self.behind),
            passed=tuple((order, time + seconds) for order, time in self.passed),
            edges_passed=tuple(time + seconds for time in self.edges_passed),
        )

    def continued(
        self, time: float, path: GroundPath, limit: SpeedLimit | None, extended: frozenset[int]
    ) -> "TrackProgress":
        """Return the flight that is unchanged until `time`, and then follows `path` at `limit`."""
        flown = self.ahead.between(float(self.ahead.time[0]), time)
        ahead = fly_path(self.course, path, float(flown.airspeed[-1]), limit)
        next_order = path.corners[0].order
        passed = tuple(
            (order, turned) for order, turned in self.turns if turned <= time and order < next_order
        )
        return dataclasses.replace(
            self,
            path=path,
            ahead=ahead._replace(time=time + ahead.time * self.trim),
            behind=(*self.behind, flown),
            passed=passed,
            limit=limit,
            extended=extended,
            edge_order=self.edge_order if self.is_on_heading(time) else None,
            edges_passed=tuple(each for each in self.edge_times if each <= time),
        )

    def _corners_after_turn_in(
        self, pose: Pose, corners: tuple[Vertex, ...], detour: Detour
    ) -> list[Vertex]:
        """Return the corners that remain if the aircraft turns in from `detour` at `pose`."""
        course = self.course
        inner = tuple(each for each in course.usual if detour.start < each.order < detour.rejoin)
        if isinstance(detour.scheme, Trombone) and inner and corners[0].order >= detour.start:
            # The aircraft is on the downwind. Move the base leg out to where it turns now.
            before, end = course.places[detour.start - 1 : detour.start + 1]
            downwind = unit(end - before)
            base = inner[0]
            lead_nm = lead_distance(base.radius, cmath.phase((base.place - end) / downwind))
            past_fix_nm = ((pose.place - end) / downwind).real
            if course.waypoints[detour.start].fly_over:
                lead_nm = min(lead_nm, past_fix_nm)
            miles = min(past_fix_nm + lead_nm, detour.scheme.miles)
            if miles > 0:
                inner = trombone_corners(course.places, base, base.altitude, miles)[1:]
                corners = tuple(each for each in corners if each.order > detour.start)
        return replace_corners(corners, detour, inner)

    def _miles_at(self, time: float) -> float:
        return float(np.interp(time, self.ahead.time, self.path.miles))

    def _with_corners(
        self, time: float, corners: list[Vertex], extended: frozenset[int]
    ) -> "TrackProgress":
        pose = self.outlook(time)[0]
        path = path_through(pose, self.altitude_at(time), corners, self.course.exit)
        return self.continued(time, path, self.limit, extended)


@lru_cache(maxsize=1024)
def usual_progress(course: Course) -> TrackProgress:
    """Return the flight along `course` with no clearance, from time 0 to a whole second."""
    first = course.waypoints[0]
    path = path_through(course.start, first.altitude, course.usual, course.exit)
    motion = fly_path(course, path, first.speed, None)
    seconds = max(math.floor(motion.time[-1] + 0.5), 1)
    trim = seconds / float(motion.time[-1])
    ahead = motion._replace(time=motion.time / motion.time[-1] * seconds)
    return TrackProgress(course, path, ahead, trim, passed=((0, 0.0),))


@lru_cache(maxsize=1024)
def steepest_descent(course: Course) -> float:
    """Return the most feet per NM that an aircraft can lose on `course`."""
    path = usual_progress(course).path
    return float(
        np.max(-np.diff(path.altitude) / np.diff(path.miles), initial=STEEPEST_FEET_PER_MILE)
    )


@lru_cache(maxsize=64)
def cached_with_detour(progress: TrackProgress, moment: int, detour: Detour) -> TrackProgress:
    """Return `progress.with_detour`, cached: a scheme is first measured, and then drawn."""
    return progress.with_detour(moment, detour)


def clearable_speeds(corners: tuple[Vertex, ...], faster: bool) -> list[int]:
    """Return the speeds in knots that can be cleared on the way to `corners`, the mildest first.

    Each is above the usual speed of some segment if `faster`, and otherwise below it.
    """
    steps: set[int] = set()
    for corner in corners:
        if faster:
            low = math.floor(corner.speed / SPEED_STEP_KT) + 1
            high = math.floor(corner.greatest / SPEED_STEP_KT)
        else:
            low = math.ceil(corner.least / SPEED_STEP_KT)
            high = math.ceil(corner.speed / SPEED_STEP_KT) - 1
        steps.update(range(low, high + 1))
    return sorted((SPEED_STEP_KT * step for step in steps), reverse=not faster)


def replace_corners(
    ahead: Sequence[Vertex], detour: Detour, inner: tuple[Vertex, ...]
) -> list[Vertex]:
    """Return the corners `ahead`, with `inner` in place of those within the detour's span."""
    kept = [each for each in ahead if not detour.start < each.order < detour.rejoin]
    return sorted([*kept, *inner], key=lambda each: each.order)
