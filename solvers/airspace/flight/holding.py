"""Flight in a holding pattern: the path of one lap, and the altitudes flown in a stack."""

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
from solvers.airspace.flight.motion import Motion, motion_along
from solvers.airspace.flight.path import GroundPath, sample_pieces
from solvers.airspace.flight.progress import usual_progress
from solvers.airspace.flight.turns import Pose, racetrack

FEET_PER_SECOND = 1000 / 60
"""The rate of climb or descent between levels, and back to the track's altitude."""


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
    axis = start.direction if hold.inbound is None else angle_of(hold.inbound)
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


def apply_stack_levels(motion: Motion, clearances: Sequence[Clearance], leaves: float) -> Motion:
    """Return `motion` with the altitudes of the stack levels in `clearances`.

    The aircraft descends back to its track from second `leaves`, when it leaves the hold. It keeps
    the true airspeed that it would have at the track's altitude, so a level changes no time.
    """
    # Each change is a time and a level. A level of None means a return to the track's altitude.
    changes: list[tuple[float, int | None]] = []
    for each in clearances:
        if each.kind in (Kind.HOLD, Kind.LEVEL) and each.altitude is not None:
            changes.append((each.time, each.altitude))
        elif each.kind is Kind.LEAVE and each.laps == 0:
            changes.append((each.time, None))
    if not changes:
        return motion
    changes.append((leaves, None))
    # Sample every second, so that interpolation does not smooth over the start of a descent.
    seconds = np.arange(changes[0][0], motion.time[-1])
    motion = motion.at(np.union1d(motion.time, [leaves, *seconds]))
    altitude = motion.altitude.copy()
    for time, level in changes:
        at = int(motion.time.searchsorted(time))
        track_ft = motion.altitude[at:]
        max_change_ft = FEET_PER_SECOND * (motion.time[at:] - time)
        above_track_ft = altitude[at] - track_ft[0]
        if level is None:
            altitude[at:] = track_ft + np.maximum(above_track_ft - max_change_ft, 0)
        else:
            from_ft = altitude[at] if above_track_ft > 0 else min(altitude[at], level)
            altitude[at:] = np.maximum(
                track_ft, from_ft + np.clip(level - from_ft, -max_change_ft, max_change_ft)
            )
    true = true_airspeed(motion.airspeed, motion.altitude)
    return motion._replace(altitude=altitude, airspeed=indicated_airspeed(true, altitude))
