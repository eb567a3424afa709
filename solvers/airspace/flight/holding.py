"""Flight in a holding pattern: the path of one lap."""

import math
from functools import lru_cache

import numpy as np

from solvers.airspace.chart.parts import Wind
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.chart.schemes import Holding
from solvers.airspace.flight.air import ground_speed, true_airspeed, turn_radius
from solvers.airspace.flight.course import Course
from solvers.airspace.flight.motion import Motion, motion_along
from solvers.airspace.flight.path import GroundPath, sample_pieces
from solvers.airspace.flight.progress import usual_progress
from solvers.airspace.flight.turns import Pose, racetrack, wrap_angle


@lru_cache(maxsize=1024)
def usual_lap(course: Course) -> Motion | None:
    """Return one lap of the hold of `course` at the usual speed; None if it has no hold."""
    if course.hold is None or course.hold_order is None:
        return None
    usual = usual_progress(course)
    fix = usual.ahead.at(np.array([usual.time_of(course.hold_order)]))
    return lap_from(fix, course.hold, course.wind)


def lap_from(fix: Motion, hold: Holding, wind: Wind, seconds: int | None = None) -> Motion:
    """Return one lap of a holding pattern, starting at time 0 and ending where it began.

    Parameters
    ----------
    fix
        Its first sample gives the place, direction, altitude and speed at the holding fix.
    hold
        The holding pattern.
    wind
        The wind.
    seconds
        The duration of the lap, to which the straight legs are fitted. By default it is the time of
        the turns and two legs of `hold.leg_seconds`, rounded up.
    """
    start = Pose(complex(fix.place[0]), float(fix.direction[0]))
    axis = _inbound_direction(hold, start.direction)
    true = float(true_airspeed(fix.airspeed[0], fix.altitude[0]))
    radius = turn_radius(true + wind.speed)
    turn_sign = 1 if hold.turn == "left" else -1

    def lap_with_legs(leg_nm: float) -> Motion:
        miles, place, direction, stage = sample_pieces(
            start, racetrack(start.direction, axis, turn_sign, radius, leg_nm)
        )
        path = GroundPath((), miles, place, direction, np.full(len(miles), fix.altitude[0]), stage)
        return motion_along(path, np.full(len(miles), fix.airspeed[0]), wind)

    turning_s = float(lap_with_legs(0).time[-1])
    if seconds is None:
        seconds = math.ceil(turning_s + 2 * hold.leg_seconds - 1e-6)
    seconds_per_nm = sum(
        3600 / float(ground_speed(true, way, wind)) for way in (axis, axis + math.pi)
    )
    lap = lap_with_legs(max(seconds - turning_s, 0) / seconds_per_nm)
    return lap._replace(time=lap.time * (seconds / lap.time[-1]))


def _inbound_direction(hold: Holding, arriving: float) -> float:
    """Return the direction of the inbound leg, for a track whose direction is `arriving`.

    A pattern touches the track at the fix. If the track comes from the holding side, it touches at
    the pattern's far end, and the pattern lies beyond the fix. Where a rotation of up to
    `hold.max_rotation` avoids that, the pattern is laid along the track.
    """
    if hold.inbound is None:
        return arriving
    inbound = angle_of(hold.inbound)
    turn_sign = 1 if hold.turn == "left" else -1
    turn_onto_inbound = turn_sign * wrap_angle(inbound - arriving)
    return arriving if 0 < turn_onto_inbound <= math.radians(hold.max_rotation) else inbound
