"""The times that an aircraft in flight can still reach, and the clearances that reach them.

This module chooses the number of holding laps. `timing` chooses the speeds and the path.
"""

import dataclasses
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from solvers.airspace.allowance import allowance_of
from solvers.airspace.control.timing import (
    NEGLIGIBLE_MISS_S,
    TOLERANCE_S,
    Manoeuvre,
    end_time_range,
    manoeuvres,
)
from solvers.airspace.flight.clearances import Clearance, Kind, Unable
from solvers.airspace.flight.flight import Flight
from solvers.airspace.flight.progress import TrackProgress
from solvers.model.intervals import Interval, union_of

MAX_MISS_S = 2
"""An aircraft meets a time if it passes within this many seconds of it."""

# A clearance to hold is given this long before the holding fix.
_HOLD_NOTICE_S = 180


class _LapChoice(NamedTuple):
    laps: int
    held_s: int


def reachable(flight: Flight, now: int) -> dict[str, tuple[Interval, ...]]:
    """Return the times at which an aircraft can still pass each point ahead of it.

    Parameters
    ----------
    flight
        The flight. Any clearances after `now` are ignored.
    now
        The first second at which a new clearance may be given.

    Returns
    -------
    dict[str, tuple[Interval, ...]]
        By point name, sorted intervals (first second, last second), both ends included. There can
        be several, because a hold is flown in whole laps. It is empty once the flight has ended.
    """
    flight = flight.until(now)
    if now >= flight.end:
        return {}
    index = flight.track_at(now)
    first, last = end_time_range(flight.tracks[index], _first_clearance_time(flight, index, now))
    pieces = union_of(
        (round(first) + held_s, round(last) + held_s)
        for _, held_s in _lap_choices(flight, index, now)
    )
    times = {flight.tracks[index].course.to: pieces}
    for leg in flight.tracks[index + 1 :]:
        shortest_s, longest_s = _duration_range(leg)
        pieces = union_of((start + shortest_s, end + longest_s) for start, end in pieces)
        times[leg.course.to] = pieces
    return times


def cleared_for(flight: Flight, now: int, time: int | Mapping[str, int]) -> Flight:
    """Return the flight with the simplest clearances that meet a time. Other traffic is ignored.

    Parameters
    ----------
    flight
        The flight. Any clearances after `now` are dropped.
    now
        The first second at which a new clearance may be given.
    time
        The second at which to pass the final point, or a mapping from point names to seconds.

    Returns
    -------
    Flight
        A flight that meets each time to within 2 s.

    Raises
    ------
    Unable
        If a time is out of reach.
    """
    flight = flight.until(now)
    passes = time if isinstance(time, Mapping) else _passes_for(flight, now, time)
    for index in range(flight.track_at(now), len(flight.tracks)):
        point = flight.tracks[index].course.to
        if point in passes:
            flight = next(options_for_track(flight, index, now, passes[point]))
            if abs(flight.passes[point] - passes[point]) > MAX_MISS_S:
                raise Unable(f"cannot make {point} at that time")
    return flight


def options_for_track(flight: Flight, index: int, now: int, time: int) -> Iterator[Flight]:
    """Yield versions of `flight` that end its track `index` at second `time`, simplest first.

    The new clearances come at second `now` or later. If no version meets the time, the one that
    comes nearest is yielded.
    """
    missed: list[tuple[float, int, Manoeuvre]] = []
    any_met = False
    moment = _first_clearance_time(flight, index, now)
    for laps, held_s in _laps_to_try(flight, index, now, time):
        for manoeuvre in manoeuvres(flight.tracks[index], moment, time - held_s):
            miss_s = abs(manoeuvre.end + held_s - time)
            allowed_s = TOLERANCE_S if manoeuvre.clearances else NEGLIGIBLE_MISS_S
            if miss_s <= allowed_s:
                any_met = True
                yield _with_manoeuvre(flight, manoeuvre, laps, now)
            else:
                missed.append((miss_s, laps, manoeuvre))
    if not any_met:
        _, laps, manoeuvre = min(missed, key=lambda each: each[0])
        yield _with_manoeuvre(flight, manoeuvre, laps, now)


def _laps_to_try(flight: Flight, index: int, now: int, time: int) -> list[_LapChoice]:
    """Return the lap counts with which a track can end at `time`, or else the nearest count."""
    progress = flight.tracks[index]
    choices = _lap_choices(flight, index, now)
    if len(choices) == 1 or abs(progress.end + choices[0].held_s - time) <= NEGLIGIBLE_MISS_S:
        return choices[:1]
    first, last = end_time_range(progress, _first_clearance_time(flight, index, now))

    def miss_s(choice: _LapChoice) -> float:
        return max(first + choice.held_s - time, time - last - choice.held_s, 0)

    within_reach = [each for each in choices if miss_s(each) <= NEGLIGIBLE_MISS_S]
    return within_reach or [min(choices, key=miss_s)]


def _with_manoeuvre(flight: Flight, manoeuvre: Manoeuvre, laps: int, now: int) -> Flight:
    """Return the flight with a manoeuvre's clearances, and with `laps` laps of holding in all."""
    now = max(now, flight.entry)
    hold_order = manoeuvre.progress.course.hold_order
    joins = flight.joins
    if hold_order is not None and flight.hold:
        joins = manoeuvre.progress.time_of(hold_order)
    # A manoeuvre's times leave out holding, so its clearances after the fix must be postponed.
    held_s = laps * flight.hold.lap if flight.hold else 0
    clearances = [
        dataclasses.replace(each, time=each.time + held_s) if each.time >= joins else each
        for each in manoeuvre.clearances
    ]
    if laps != flight.laps:
        if laps == flight.laps_begun(now):
            change = Clearance(now, Kind.LEAVE)
        else:
            moment = now if flight.laps else max(now, math.floor(joins) - _HOLD_NOTICE_S)
            change = Clearance(moment, Kind.HOLD, laps=laps)
        clearances.insert(0, change)
    return flight.following(clearances)


def _first_clearance_time(flight: Flight, index: int, now: int) -> int:
    """Return the first second, not counting holding, at which a track can take a clearance."""
    track_start = flight.tracks[index - 1].end if index > 0 else flight.entry
    return math.ceil(max(flight.unheld(now), track_start))


def _lap_choices(flight: Flight, index: int, now: int) -> list[_LapChoice]:
    """Return the total numbers of laps that the aircraft can still end up with, fewest first."""
    if index > 0 or flight.hold is None or now > flight.leaves:
        return [_LapChoice(flight.laps, flight.held)]
    counts = range(flight.laps_begun(now), flight.hold.laps + 1)
    return [_LapChoice(laps, laps * flight.hold.lap) for laps in counts]


def _duration_range(leg: TrackProgress) -> Interval:
    allowance = allowance_of(leg.course)
    return allowance.seconds - allowance.accelerate, allowance.seconds + allowance.continuous_delay


def _passes_for(flight: Flight, now: int, final: int) -> dict[str, int]:
    """Choose a time at each point ahead that leads to the final time `final`.

    It works back from the final point, and changes each time of the flight as little as possible.
    """
    pieces = reachable(flight, now)
    expected = flight.passes
    passes = {}
    first = last = final
    for track in reversed(flight.tracks[flight.track_at(now) :]):
        point = track.course.to
        usable = [(max(start, first), min(end, last)) for start, end in pieces.get(point, ())]
        wanted = round(expected[point])
        candidates = [min(max(wanted, start), end) for start, end in usable if start <= end]
        if not candidates:
            raise Unable(f"cannot make {point} at that time")
        time = min(candidates, key=lambda each: abs(each - expected[point]))
        passes[point] = time
        shortest_s, longest_s = _duration_range(track)
        first, last = time - longest_s, time - shortest_s
    return passes
