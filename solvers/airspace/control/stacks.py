"""Assigns the levels of a holding stack.

Each aircraft holds above all that leave the stack before it, and descends as they free their
levels.
"""

import dataclasses
import math
from collections.abc import Iterable, Sequence

import numpy as np

from solvers.airspace.chart.chart import Chart
from solvers.airspace.derivation import derive
from solvers.airspace.flight.clearances import Clearance, Kind
from solvers.airspace.flight.flight import Flight

# An aircraft bound for the fix is over the pattern for about this long before it joins.
_OVER_THE_PATTERN_S = 240
# The time allowed for a pilot to react to a clearance.
_REACTION_S = 10


def levels_of(chart: Chart, fix: str) -> tuple[int, ...]:
    """Return the altitudes in feet of the stack at `fix`, from the lowest.

    The lowest is one vertical minimum above the highest track that uses the hold, so aircraft that
    do not hold pass beneath the stack. Raises `KeyError` if `chart` has no hold at `fix`.
    """
    courses = derive(chart).courses.values()
    crossing_ft = [each.hold_altitude for each in courses if each.hold and each.hold.fix == fix]
    base_ft = _round_up_to_hundreds(max(crossing_ft, default=0))
    step_ft = _round_up_to_hundreds(chart.minima.feet)
    return tuple(base_ft + step_ft * level for level in range(1, chart.hold_at[fix].levels + 1))


def _round_up_to_hundreds(feet: float) -> int:
    return math.ceil(feet / 100) * 100


def with_levels(chart: Chart, flight: Flight, others: Iterable[Flight], now: int) -> Flight:
    """Assign a level to a flight's clearance to hold, and add its descents in the stack.

    If the stack is full, the flight gets the top level, and the monitor then reports the loss.

    Parameters
    ----------
    chart
        The chart with the hold.
    flight
        The flight that is to hold.
    others
        The other flights, with their levels already assigned.
    now
        The first second at which a clearance may be given or changed.

    Returns
    -------
    Flight
        The flight with its levels; unchanged if it has no clearance to hold at `now` or later.
    """
    holds = (each for each in flight.clearances if each.kind is Kind.HOLD and each.time >= now)
    hold = next(holds, None)
    if hold is None or hold.fix is None:
        return flight
    levels = levels_of(chart, hold.fix)
    below = [
        other
        for other in others
        if other.laps
        and other.tracks[0].course.hold == flight.tracks[0].course.hold
        and other.leaves < flight.leaves
    ]
    free_at, joining_level = free_levels(levels, below, flight.joins)
    # The aircraft must be given its level before its track descends through that altitude.
    flown = flight.seconds
    reaches_level = flown.time[np.argmax(flown.altitude <= levels[joining_level])]
    time = max(now, flight.entry, min(hold.time, int(reaches_level - _REACTION_S)))
    descents = [
        Clearance(max(math.ceil(free_at[at]), time), Kind.LEVEL, fix=hold.fix, altitude=levels[at])
        for at in reversed(range(joining_level))
        if free_at[at] < flight.leaves - _REACTION_S
    ]
    kept = [each for each in flight.clearances if each is not hold]
    joining = dataclasses.replace(hold, time=time, altitude=levels[joining_level])
    in_order = sorted([joining, *kept, *descents], key=lambda each: each.time)
    return dataclasses.replace(flight, clearances=tuple(in_order))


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
