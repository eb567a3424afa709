"""Assigns the levels in holding stacks automatically: the first aircraft to join is the lowest."""

import dataclasses
import math
from collections.abc import Iterable, Mapping

from solvers.airspace import Chart, Clearance, Flight, Kind, levels_of
from solvers.airspace.control.stacks import free_levels
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS

_LEVEL_FIXED_BEFORE_JOINING_S = 60
"""From this long before it joins a stack, an aircraft keeps the level that it was given."""
_LEVELS_ROUNDED_TO_FT = 100
"""These levels are never spoken, so they need not be whole thousands."""


def stack_levels(chart: Chart, fix: str) -> tuple[int, ...]:
    """Return the altitudes in feet of the stack at `fix`, from the lowest."""
    return levels_of(chart, fix, _LEVELS_ROUNDED_TO_FT)


def reassign_levels(chart: Chart, flights: Mapping[str, Flight], now: int) -> dict[str, Flight]:
    """Return all the flights, with new levels from `now` on for those that hold."""
    changed = dict(flights)
    for flight in sorted(flights.values(), key=lambda each: each.joins):
        if flight.laps and now < flight.leaves:
            changed[flight.callsign] = assign_levels(chart, flight, changed.values(), now)
    return changed


def assign_levels(chart: Chart, flight: Flight, others: Iterable[Flight], now: int) -> Flight:
    """Return the flight with levels above all `others` that join its stack before it.

    It steps down as they leave. A flight that does not hold is returned unchanged, and so is one
    to which the trainee has assigned a level.
    """
    hold = flight.tracks[0].course.hold
    if hold is None or not flight.laps or now >= flight.leaves:
        return flight
    flight = without_planned_levels(flight, now)
    if flight.assigned_level(math.inf) is not None:
        return flight
    levels = stack_levels(chart, hold.fix)
    below = [
        other
        for other in others
        if other.laps
        and (other_hold := other.tracks[0].course.hold) is not None
        and other_hold.fix == hold.fix
        and (other.joins, other.callsign) < (flight.joins, flight.callsign)
        and other.callsign != flight.callsign
    ]
    told_to_hold = next(each.time for each in flight.clearances if each.kind is Kind.HOLD)
    levels_resumed = (each.time for each in flight.clearances if each.kind is Kind.DESCEND_VIA)
    start = max(now, told_to_hold, *levels_resumed)
    free_from, joining_index = free_levels(levels, below, flight.joins, now)
    cleared_level = level_of(flight, start)
    if cleared_level is not None and now >= flight.joins - _LEVEL_FIXED_BEFORE_JOINING_S:
        joining_index = levels.index(cleared_level)
    steps = []
    if levels[joining_index] != cleared_level:
        steps.append((start, levels[joining_index]))
    for lower in reversed(range(joining_index)):
        descends_at = max(free_from[lower], start)
        if descends_at < flight.leaves:
            steps.append((math.ceil(descends_at), levels[lower]))
    level_clearances = [
        Clearance(time, Kind.LEVEL, fix=hold.fix, altitude=level) for time, level in steps
    ]
    in_order = sorted([*flight.clearances, *level_clearances], key=lambda each: each.time)
    return dataclasses.replace(flight, clearances=tuple(in_order))


def without_planned_levels(flight: Flight, now: int) -> Flight:
    """Return the flight without the level clearances that were planned from `now` on."""
    kept = tuple(c for c in flight.clearances if c.kind is not Kind.LEVEL or c.time < now)
    return flight if kept == flight.clearances else dataclasses.replace(flight, clearances=kept)


def level_of(flight: Flight, now: int) -> int | None:
    """Return the stack level in feet to which the flight is cleared at `now`, or None."""
    level = None
    for each in flight.clearances:
        if each.time > now:
            break
        cancels_hold = each.laps == 0
        if each.kind is Kind.LEVEL:
            level = each.altitude
        elif cancels_hold or each.kind in ASSIGNED_LEVELS:
            level = None
    return level if now < flight.leaves else None
