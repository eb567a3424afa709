"""The altitudes that an aircraft flies when it is cleared to levels, or takes a short cut.

It keeps the true airspeed that it would have at the track's altitude, so a level changes neither
its place nor its times. It goes below its track only on `Kind.DESCEND`, or to reach a level that
is assigned while it flies a heading.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.airspace.flight.air import indicated_airspeed, true_airspeed
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, VECTORS, Clearance, Kind
from solvers.airspace.flight.motion import Motion
from solvers.arrays import Floats

FEET_PER_SECOND = 1000 / 60
"""The rate of climb or descent to a level, and the rate at which the track is regained."""

# An aircraft that regains a steep track does not descend faster than this, unless the track does.
_STEEPEST_REGAINING_FEET_PER_SECOND = 3500 / 60
_LEVEL_WITHIN_FEET_PER_SECOND = 0.01


class LevelChange(NamedTuple):
    """From second `time` an aircraft makes for `level`, in feet; with None, for its track."""

    time: float
    level: int | None
    below_track: bool = False
    """Whether it descends at once, even if that takes it below its track."""


def with_cleared_levels(
    motion: Motion, clearances: Sequence[Clearance], leaves: float, steepest: float
) -> Motion:
    """Return `motion`, which has the track's altitudes, with those that are really flown.

    The aircraft leaves its hold at second `leaves`. Once it has been vectored, its path may be too
    short for the descent. It then loses no more than `steepest` feet per NM, and stays high.
    """
    descents = _descents_on_headings(motion, clearances, leaves)
    changes = _level_changes(sorted([*clearances, *descents], key=lambda each: each.time), leaves)
    vector_times = [each.time for each in clearances if each.kind in VECTORS]
    moments = [*(each.time for each in changes), *vector_times[:1]]
    if not moments:
        return motion
    # Sample every second, so that interpolation does not smooth over the start of a descent.
    seconds = np.arange(min(moments), motion.time[-1])
    motion = motion.at(np.union1d(motion.time, np.concatenate((moments, seconds))))
    altitude = altitudes_flown(motion.time, motion.altitude, changes)
    if vector_times:
        at = int(motion.time.searchsorted(vector_times[0]))
        steps_nm = np.abs(np.diff(motion.place[at:], prepend=motion.place[at]))
        most_lost_ft = steepest * np.cumsum(steps_nm)
        altitude[at:] = np.maximum.accumulate(altitude[at:] + most_lost_ft) - most_lost_ft
    true = true_airspeed(motion.airspeed, motion.altitude)
    return motion._replace(altitude=altitude, airspeed=indicated_airspeed(true, altitude))


def altitudes_flown(time: Floats, track_ft: Floats, changes: Sequence[LevelChange]) -> Floats:
    """Return the altitude at each second of `time`, given the track's and the changes in order."""
    altitude = track_ft.copy()
    for moment, level, below_track in changes:
        at = int(time.searchsorted(moment))
        ahead_ft = track_ft[at:]
        above_track_ft = altitude[at] - ahead_ft[0]
        max_change_ft = FEET_PER_SECOND * (time[at:] - moment)
        if level is None and above_track_ft < 0:
            # It stays level until the track comes down to it.
            altitude[at:] = np.minimum(ahead_ft, altitude[at])
        elif level is None:
            regained_ft = feet_regained(time[at:], ahead_ft)
            altitude[at:] = ahead_ft + np.maximum(above_track_ft - regained_ft, 0)
        elif below_track and level < altitude[at]:
            descending_ft = ahead_ft + above_track_ft - feet_regained(time[at:], ahead_ft)
            altitude[at:] = np.maximum(np.minimum.accumulate(descending_ft), level)
        elif below_track or above_track_ft < 0:
            altitude[at:] = altitude[at] + np.clip(
                level - altitude[at], -max_change_ft, max_change_ft
            )
        else:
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


def _descents_on_headings(
    track: Motion, clearances: Sequence[Clearance], leaves: float
) -> Iterator[Clearance]:
    """Yield a descent to the assigned level wherever a heading would level off above it."""
    vectors = [each for each in clearances if each.kind in VECTORS]
    levels = [each for each in clearances if each.kind in ASSIGNED_LEVELS]
    for heading, heading_ends in _with_ends(vectors, track.time[-1]):
        if heading.kind is not Kind.HEADING:
            continue
        # An aircraft in its hold completes the lap before it turns.
        turns = leaves if heading.time < leaves < heading_ends else heading.time
        for level, level_ends in _with_ends(levels, track.time[-1]):
            if level.kind is not Kind.MAINTAIN or level.altitude is None:
                continue
            time = np.arange(math.ceil(max(turns, level.time)), min(heading_ends, level_ends))
            track_ft = np.interp(time, track.time, track.altitude)
            has_levelled_off = np.diff(track_ft) > -_LEVEL_WITHIN_FEET_PER_SECOND
            stuck = time[:-1][has_levelled_off & (track_ft[:-1] > level.altitude)]
            if len(stuck):
                yield Clearance(int(stuck[0]), Kind.DESCEND, altitude=level.altitude)


def _with_ends(clearances: Sequence[Clearance], end: float) -> Iterator[tuple[Clearance, float]]:
    """Pair each clearance with the time of the next one, and the last with `end`."""
    return zip(clearances, [*(each.time for each in clearances[1:]), end], strict=False)


def _level_changes(clearances: Sequence[Clearance], leaves: float) -> list[LevelChange]:
    changes = []
    # A level of the stack lasts until the aircraft leaves the hold, unless another replaces it.
    has_stack_level = False
    for each in clearances:
        if has_stack_level and each.time > leaves:
            changes.append(LevelChange(leaves, None))
            has_stack_level = False
        if each.kind in ASSIGNED_LEVELS:
            changes.append(LevelChange(each.time, each.altitude, each.kind is Kind.DESCEND))
            has_stack_level = False
        elif each.kind in (Kind.HOLD, Kind.LEVEL) and each.altitude is not None:
            changes.append(LevelChange(each.time, each.altitude))
            has_stack_level = True
        elif has_stack_level and each.kind is Kind.LEAVE and each.laps == 0:
            changes.append(LevelChange(each.time, None))
            has_stack_level = False
    if has_stack_level and leaves < math.inf:
        changes.append(LevelChange(leaves, None))
    return changes
