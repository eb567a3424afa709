"""A lap of a hold, and the heights of an aircraft in a stack."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from solvers.airspace.chart.parts import Wind
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.chart.schemes import Holding
from solvers.airspace.flight.air import ground_speed, indicated_airspeed, true_airspeed, turn_radius
from solvers.airspace.flight.clearances import Clearance, Kind
from solvers.airspace.flight.course import Course
from solvers.airspace.flight.motion import Motion, timed
from solvers.airspace.flight.path import Path, sampled
from solvers.airspace.flight.progress import left_alone
from solvers.airspace.flight.turns import Pose, racetrack

FEET_PER_SECOND = 1000 / 60
"""The rate of a step in a stack, and at which an aircraft regains its track's height."""


@lru_cache(maxsize=1024)
def usual_lap(course: Course) -> Motion | None:
    """The lap of a track's hold, for an aircraft that was left alone until its fix."""
    if course.hold is None or course.hold_order is None:
        return None
    usual = left_alone(course)
    fix = usual.ahead.at(np.array([usual.time_of(course.hold_order)]))
    return lap_from(fix, course.hold, course.wind)


def lap_from(fix: Motion, hold: Holding, wind: Wind, seconds: int | None = None) -> Motion:
    """A lap from time 0, at the height and speed of the first sample of `fix`, and back to it.

    The legs are made as long as gives `seconds`; by default, the hold's own lap rounded up.
    """
    start = Pose(complex(fix.place[0]), float(fix.direction[0]))
    axis = start.direction if hold.inbound is None else angle_of(hold.inbound)
    true = float(true_airspeed(fix.airspeed[0], fix.altitude[0]))
    radius, hand = turn_radius(true + wind.speed), 1 if hold.turn == "left" else -1

    def flown(leg: float) -> Motion:
        miles, place, direction, stage = sampled(
            start, racetrack(start.direction, axis, hand, radius, leg)
        )
        path = Path((), miles, place, direction, np.full(len(miles), fix.altitude[0]), stage)
        return timed(path, np.full(len(miles), fix.airspeed[0]), wind)

    turning = float(flown(0).time[-1])
    if seconds is None:
        seconds = math.ceil(turning + 2 * hold.leg_seconds - 1e-6)
    per_mile = sum(3600 / float(ground_speed(true, way, wind)) for way in (axis, axis + math.pi))
    lap = flown(max(seconds - turning, 0) / per_mile)
    return lap._replace(time=lap.time * (seconds / lap.time[-1]))


def stacked(motion: Motion, clearances: Sequence[Clearance], leaves: float) -> Motion:
    """The motion kept up at the levels that it is given, until it `leaves` the hold.

    It keeps the true airspeed of the track's own height, so a level changes no time.
    """
    changes: list[tuple[float, int | None]] = []
    for each in clearances:
        if each.kind in (Kind.HOLD, Kind.LEVEL) and each.altitude is not None:
            changes.append((each.time, each.altitude))
        elif each.kind is Kind.LEAVE and each.laps == 0:
            changes.append((each.time, None))
    if not changes:
        return motion
    changes.append((leaves, None))
    # Whole seconds keep the corners of the steps from being cut.
    seconds = np.arange(changes[0][0], motion.time[-1])
    motion = motion.at(np.union1d(motion.time, [leaves, *seconds]))
    altitude = motion.altitude.copy()
    for time, level in changes:
        at = int(motion.time.searchsorted(time))
        track, moved = motion.altitude[at:], FEET_PER_SECOND * (motion.time[at:] - time)
        above = altitude[at] - track[0]
        if level is None:
            altitude[at:] = track + np.maximum(above - moved, 0)
        else:
            floor = altitude[at] if above > 0 else min(altitude[at], level)
            altitude[at:] = np.maximum(track, floor + np.clip(level - floor, -moved, moved))
    true = true_airspeed(motion.airspeed, motion.altitude)
    return motion._replace(altitude=altitude, airspeed=indicated_airspeed(true, altitude))
