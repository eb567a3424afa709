"""The altitudes that an aircraft flies when it is cleared to levels above its track.

No clearance takes an aircraft below its track. It keeps the true airspeed that it would have at the
track's altitude, so a level changes neither its place nor its times.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.airspace.flight.air import indicated_airspeed, true_airspeed
from solvers.airspace.flight.clearances import Clearance, Kind
from solvers.airspace.flight.motion import Motion
from solvers.arrays import Floats

FEET_PER_SECOND = 1000 / 60
"""The rate of climb or descent to a level, and the rate at which the track is regained."""

# An aircraft that regains a steep track does not descend faster than this, unless the track does.
_STEEPEST_REGAINING_FEET_PER_SECOND = 3500 / 60


class LevelChange(NamedTuple):
    """From second `time` an aircraft makes for `level`, in feet; with None, for its track."""

    time: float
    level: int | None


def with_cleared_levels(motion: Motion, clearances: Sequence[Clearance], leaves: float) -> Motion:
    """Return `motion` with the levels in `clearances`. The aircraft leaves its hold at `leaves`."""
    changes = _level_changes(clearances, leaves)
    if not changes:
        return motion
    # Sample every second, so that interpolation does not smooth over the start of a descent.
    seconds = np.arange(changes[0].time, motion.time[-1])
    moments = [each.time for each in changes]
    motion = motion.at(np.union1d(motion.time, np.concatenate((moments, seconds))))
    altitude = altitudes_flown(motion.time, motion.altitude, changes)
    true = true_airspeed(motion.airspeed, motion.altitude)
    return motion._replace(altitude=altitude, airspeed=indicated_airspeed(true, altitude))


def altitudes_flown(time: Floats, track_ft: Floats, changes: Sequence[LevelChange]) -> Floats:
    """Return the altitude at each second of `time`, given the track's and the changes in order."""
    altitude = track_ft.copy()
    for moment, level in changes:
        at = int(time.searchsorted(moment))
        ahead_ft = track_ft[at:]
        above_track_ft = altitude[at] - ahead_ft[0]
        if level is None:
            regained_ft = feet_regained(time[at:], ahead_ft)
            altitude[at:] = ahead_ft + np.maximum(above_track_ft - regained_ft, 0)
        else:
            max_change_ft = FEET_PER_SECOND * (time[at:] - moment)
            from_ft = altitude[at] if above_track_ft > 0 else min(altitude[at], level)
            altitude[at:] = np.maximum(
                ahead_ft, from_ft + np.clip(level - from_ft, -max_change_ft, max_change_ft)
            )
    return altitude


def feet_regained(time: Floats, track_ft: Floats) -> Floats:
    """Return how much height above its track an aircraft can have lost by each second of `time`."""
    steps_s = np.diff(time)
    spare_ft = _STEEPEST_REGAINING_FEET_PER_SECOND * steps_s + np.diff(track_ft)
    return np.concatenate(([0], np.cumsum(np.clip(spare_ft, 0, FEET_PER_SECOND * steps_s))))


def _level_changes(clearances: Sequence[Clearance], leaves: float) -> list[LevelChange]:
    changes = []
    # A level of the stack lasts until the aircraft leaves the hold, unless another replaces it.
    stack_level_ends = math.inf
    for each in clearances:
        if each.time > stack_level_ends:
            changes.append(LevelChange(stack_level_ends, None))
            stack_level_ends = math.inf
        if each.kind in (Kind.MAINTAIN, Kind.DESCEND_VIA):
            changes.append(LevelChange(each.time, each.altitude))
            stack_level_ends = math.inf
        elif each.kind in (Kind.HOLD, Kind.LEVEL) and each.altitude is not None:
            changes.append(LevelChange(each.time, each.altitude))
            stack_level_ends = leaves
        elif each.kind is Kind.LEAVE and each.laps == 0:
            changes.append(LevelChange(each.time, None))
    if stack_level_ends < math.inf:
        changes.append(LevelChange(stack_level_ends, None))
    return changes
