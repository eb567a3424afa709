"""The levels of a holding stack, and when each of them is free."""

import math
from collections.abc import Sequence

from solvers.airspace.chart.chart import Chart
from solvers.airspace.derivation import derive
from solvers.airspace.flight.flight import Flight

LEVEL_STEP_FT = 1000
"""Levels that are spoken are multiples of this."""

# An aircraft bound for the fix is over the pattern for about this long before it joins.
_OVER_THE_PATTERN_S = 240
# The time allowed for a pilot to react to a clearance.
_REACTION_S = 10


def levels_of(chart: Chart, fix: str, rounded_to_ft: int = LEVEL_STEP_FT) -> tuple[int, ...]:
    """Return the altitudes in feet of the stack at `fix`, from the lowest.

    The lowest is at least one vertical minimum above the highest track that uses the hold, so
    aircraft that do not hold pass beneath the stack. Each is a multiple of `rounded_to_ft`. Raises
    `KeyError` if `chart` has no hold at `fix`.
    """
    courses = derive(chart).courses.values()
    crossing_ft = [each.hold_altitude for each in courses if each.hold and each.hold.fix == fix]
    base_ft = math.ceil(max(crossing_ft, default=0) / rounded_to_ft) * rounded_to_ft
    step_ft = math.ceil(chart.minima.feet / rounded_to_ft) * rounded_to_ft
    return tuple(base_ft + step_ft * level for level in range(1, chart.hold_at[fix].levels + 1))


def free_levels(
    levels: Sequence[int], below: Sequence[Flight], joins: float, now: float = -math.inf
) -> tuple[list[float], int]:
    """Find when each level of a stack is free, and the level at which a new aircraft joins.

    Parameters
    ----------
    levels
        The stack's altitudes in feet, from the lowest.
    below
        The flights that leave the stack before the new aircraft.
    joins
        The second at which the new aircraft reaches the holding fix.
    now
        The present second. A level that is free by now counts as free in time.

    Returns
    -------
    tuple[list[float], int]
        The second from which each level is free, and the index of the lowest level that is free in
        time. If there is none, the index is that of the top level.
    """
    free_at = [
        max((_time_vacated(other, level) for other in below), default=-math.inf) for level in levels
    ]
    needed_at = max(joins - _OVER_THE_PATTERN_S, now)
    free_in_time = (index for index, time in enumerate(free_at) if time <= needed_at)
    return free_at, next(free_in_time, len(levels) - 1)


def _time_vacated(flight: Flight, level: int) -> float:
    """Return the second from which a flight stays below the altitude `level`."""
    flown = flight.seconds
    cleared_levels = [each.altitude for each in flight.clearances if each.altitude is not None]
    if max(cleared_levels, default=level) < level:
        return -math.inf
    at_or_above = flown.time[flown.altitude >= level - 1]
    last_there = float(at_or_above[-1]) if len(at_or_above) else flight.leaves
    return last_there + _REACTION_S
