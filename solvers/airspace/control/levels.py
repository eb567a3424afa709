"""Chooses the levels that keep a flight clear of others, in a stack or anywhere on its tracks.

An aircraft is only ever kept above its track, so it stays clear of the ground and within the speed
limits. It cannot pass through another's height while the two are near. So if it loses separation in
an encounter, it must be above the other aircraft for the whole encounter. That raises its floor,
which may cause another loss, and so on until none is left or the aircraft could no longer get down.
"""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.chart import Chart
from solvers.airspace.control.encounters import (
    TOLERANCE_FT,
    Encounter,
    encounters_of,
    stack_encounters,
)
from solvers.airspace.control.stacks import LEVEL_STEP_FT, levels_of
from solvers.airspace.flight.altitudes import (
    FEET_PER_SECOND,
    LevelChange,
    altitudes_flown,
    feet_regained,
)
from solvers.airspace.flight.clearances import LEVELS, Clearance, Kind
from solvers.airspace.flight.flight import Flight
from solvers.arrays import Floats

_ON_TRACK_FROM_NM = 5.0
"""An aircraft is back at its track's heights this far from its final point."""
_MAX_RAISES = 10
# The top of a wake is not sharp, so an aircraft is kept this much higher than the rule asks.
_WAKE_MARGIN_FT = 100
_SECONDS_PER_LEVEL = round(LEVEL_STEP_FT / FEET_PER_SECOND)
# Two steps down become one clearance if that delays the first by no more than this.
_JOIN_DESCENTS_WITHIN_S = 20


class Profile(NamedTuple):
    """A flight's changes of level, and its altitude in feet at each of its `seconds` with them."""

    changes: tuple[LevelChange, ...]
    altitude: Floats


def with_levels(chart: Chart, flight: Flight, others: Iterable[Flight], now: int) -> Flight:
    """Assign a level to a flight's clearance to hold, and add its descents in and from the stack.

    If the stack is full, the flight shares a level, and the monitor then reports the loss.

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
    if not any(each.kind is Kind.HOLD and each.time >= now for each in flight.clearances):
        return flight
    kept = (
        each if each.time < now else dataclasses.replace(each, altitude=None)
        for each in flight.clearances
        if each.time < now or each.kind not in LEVELS
    )
    flight = dataclasses.replace(flight, clearances=tuple(kept))
    traffic = [each for each in others if each.callsign != flight.callsign]
    encounters = [*encounters_of(chart, flight, traffic), *stack_encounters(chart, flight, traffic)]
    return with_level_changes(flight, lowest_profile(chart, flight, encounters, now).changes)


def lowest_profile(
    chart: Chart, flight: Flight, encounters: Sequence[Encounter], now: int
) -> Profile:
    """Return the lowest profile that loses separation in none of `encounters`.

    If there is none, return the one that was found to lose it for the fewest seconds. `flight` has
    no levels from second `now` on, which is the first at which it may be given one. In a hold it is
    at a level of the stack.
    """
    track_ft = flight.seconds.altitude
    floor_ft = np.full(len(track_ft), -np.inf)
    stack = _stack_of(chart, flight)
    if stack:
        floor_ft[_holding_samples(flight)] = stack[0]
    best = profile = _profile_above(flight, floor_ft, now)
    fewest_s = seconds_lost_in(encounters, profile.altitude)
    if fewest_s == 0:
        return best
    ceiling_ft = _ceiling(flight, profile.altitude, stack, now)
    for _ in range(_MAX_RAISES):
        raised_ft = _raised_floor(floor_ft, ceiling_ft, encounters, profile.altitude)
        if np.array_equal(raised_ft, floor_ft):
            break
        floor_ft = raised_ft
        profile = _profile_above(flight, floor_ft, now)
        if (lost_s := seconds_lost_in(encounters, profile.altitude)) < fewest_s:
            best = profile
            fewest_s = lost_s
    return best


def seconds_lost_in(encounters: Iterable[Encounter], altitude: Floats) -> int:
    """Return for how many seconds a flight at `altitude` loses separation in `encounters`."""
    return sum(int(np.count_nonzero(each.lost(altitude))) for each in encounters)


def with_level_changes(flight: Flight, changes: Sequence[LevelChange]) -> Flight:
    """Return `flight` with a clearance for each of `changes`. A clearance to hold names a level."""
    if not changes:
        return flight
    levels = [
        Clearance(int(time), Kind.DESCEND_VIA if level is None else Kind.MAINTAIN, altitude=level)
        for time, level, _ in changes
    ]
    others = list(flight.clearances)
    holds = [at for at, each in enumerate(others) if each.kind is Kind.HOLD]
    if holds and flight.laps:
        hold = others[holds[-1]]
        if hold.time <= levels[0].time:
            level = levels.pop(0).altitude
        else:
            level = [each.altitude for each in levels if each.time <= hold.time][-1]
        others[holds[-1]] = dataclasses.replace(hold, altitude=level)
        # The level of a clearance to hold lapses on leaving, so it is given again if it must last.
        leaves = math.floor(flight.leaves)
        if leaves < flight.end - 1 and not any(hold.time <= each.time <= leaves for each in levels):
            levels.append(Clearance(leaves, Kind.MAINTAIN, altitude=level))
    in_order = sorted([*others, *levels], key=lambda each: each.time)
    return dataclasses.replace(flight, clearances=tuple(in_order))


def _stack_of(chart: Chart, flight: Flight) -> tuple[int, ...]:
    hold = flight.tracks[0].course.hold
    return levels_of(chart, hold.fix) if hold is not None and flight.laps else ()


def _holding_samples(flight: Flight) -> slice:
    first, last = math.ceil(flight.joins), math.floor(flight.leaves)
    return slice(first - flight.entry, last + 1 - flight.entry)


def _ceiling(flight: Flight, lowest_ft: Floats, stack: Sequence[int], now: int) -> Floats:
    """Return the greatest altitude, at each second, that can be reached and lost again in time."""
    time, track_ft = flight.seconds.time, flight.seconds.altitude
    start = max(now - flight.entry, 0)
    climb_ft = track_ft[start] + FEET_PER_SECOND * (time - time[start])
    on_track = int(flight.miles_flown.searchsorted(flight.miles_flown[-1] - _ON_TRACK_FROM_NM))
    regained_ft = feet_regained(time, track_ft)
    # A hold near the final point keeps even the lowest profile above the track there.
    unavoidable_ft = lowest_ft[on_track] - track_ft[on_track]
    descent_ft = track_ft + unavoidable_ft + regained_ft[on_track] - regained_ft
    ceiling_ft = np.minimum(climb_ft, descent_ft)
    if stack:
        holding = _holding_samples(flight)
        ceiling_ft[holding] = np.minimum(ceiling_ft[holding], stack[-1])
    highest_ft: Floats = np.maximum(ceiling_ft, lowest_ft)
    return highest_ft


def _raised_floor(
    floor_ft: Floats, ceiling_ft: Floats, encounters: Iterable[Encounter], altitude: Floats
) -> Floats:
    """Return the floor, raised above each encounter with a loss where the ceiling allows that."""
    raised_ft = floor_ft.copy()
    for each in encounters:
        if each.lost(altitude).any():
            needed_ft = each.other_ft + each.over_ft
            if each.other_makes_wake:
                needed_ft += _WAKE_MARGIN_FT
            if (needed_ft <= ceiling_ft[each.sample] + TOLERANCE_FT).all():
                np.maximum.at(raised_ft, each.sample, needed_ft)
    return raised_ft


def _profile_above(flight: Flight, floor_ft: Floats, now: int) -> Profile:
    """Return the profile that stays at one level, steps down, and then regains the track.

    It keeps above `floor_ft`, and makes each descent as early as that allows.
    """
    time, track_ft = flight.seconds.time, flight.seconds.altitude
    binding = np.flatnonzero(floor_ft > track_ft + TOLERANCE_FT / 2)
    if len(binding) == 0:
        return Profile((), track_ft)
    steps = _steps_down(time, track_ft, time[binding], floor_ft[binding], max(now, flight.entry))
    above_track_ft = altitudes_flown(time, track_ft, steps) - track_ft

    # From each second on, the height above the track that is needed to regain it and stay clear.
    regained_ft = feet_regained(time, track_ft)
    needed_ft = np.maximum.accumulate((floor_ft - track_ft + regained_ft)[::-1])[::-1] - regained_ft
    may_regain = (above_track_ft >= needed_ft - TOLERANCE_FT / 2) & (time > steps[0].time)
    if flight.laps:
        may_regain &= time >= math.floor(flight.leaves)
    regains = time[may_regain & (time < flight.end)]
    if len(regains):
        steps = [steps[0], *(each for each in steps[1:] if each.time < regains[0])]
        steps.append(LevelChange(regains[0], None))
    return Profile(tuple(steps), altitudes_flown(time, track_ft, steps))


def _steps_down(
    time: Floats, track_ft: Floats, floor_time: Floats, floor_ft: Floats, now: int
) -> list[LevelChange]:
    """Return the highest level that the floor needs, and then a descent to each lower one."""

    def track_goes_below(feet: float) -> float:
        return float(time[np.argmax(track_ft < feet)])

    def level_for(feet: float) -> int:
        return math.ceil((feet - TOLERANCE_FT / 2) / LEVEL_STEP_FT) * LEVEL_STEP_FT

    top = level_for(floor_ft.max())
    steps = [LevelChange(max(track_goes_below(top + LEVEL_STEP_FT), now), top)]
    descending_s = 0
    for level in range(top, level_for(floor_ft.min()), -LEVEL_STEP_FT):
        lower = level - LEVEL_STEP_FT
        in_the_way = floor_ft > lower + TOLERANCE_FT / 2
        spare_s = np.maximum(level - floor_ft[in_the_way], 0) / FEET_PER_SECOND
        starts = max(
            math.ceil((floor_time[in_the_way] - spare_s).max()),
            track_goes_below(level),
            steps[-1].time + 1,
        )
        if starts >= floor_time[-1]:
            break
        level_for_s = starts - (steps[-1].time + descending_s)
        if descending_s and level_for_s <= _JOIN_DESCENTS_WITHIN_S:
            steps[-1] = LevelChange(steps[-1].time + max(level_for_s, 0), lower)
            descending_s += _SECONDS_PER_LEVEL
        else:
            steps.append(LevelChange(starts, lower))
            descending_s = _SECONDS_PER_LEVEL
    return steps
