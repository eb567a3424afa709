"""Finds the headings with which an aircraft loses time that its chart's schemes cannot absorb."""

import math
from bisect import bisect_left
from collections.abc import Iterator

from merge_gui.training.exercises.scope import CALL_S
from merge_gui.training.scope.vectoring import best_fix, flight_troubles, spoken_heading
from solvers.airspace import Clearance, Flight, Kind

MOST_DELAY_BY_VECTORS_S = 360
"""The most time that a plan may ask an aircraft to lose on one heading."""

_TURNS_DEG = (45, -45, 70, -70, 100, -100)
"""The turns away from the track that are tried, to the right if positive."""
_FEWEST_MILES_TO_GO = 10
_MOST_MISS_S = 3


def can_be_vectored(flight: Flight, now: int) -> bool:
    """Whether an aircraft on its route can take a heading at `now`: far out, and not to hold."""
    if now >= flight.end or (flight.laps and now < flight.leaves):
        return False
    track = flight.tracks[flight.track_at(now)]
    return track.miles_to_go(flight.unheld(now)) >= _FEWEST_MILES_TO_GO


def vector_options(flight: Flight, now: int, time: int) -> Iterator[Flight]:
    """Yield versions of `flight` that pass their next point at second `time`, mildest turn first.

    Each turns away at second `now`, and is later sent direct. An aircraft that is on a heading
    keeps it, and is only sent direct; that one option is yielded even if it misses the time.
    """
    if flight.heading_at(now) is not None:
        yield _sent_direct_in_time(flight, now, time)
        return
    state = flight.at(now)
    if state is None or not can_be_vectored(flight, now):
        return
    index = flight.track_at(now)
    for turn in _TURNS_DEG:
        heading = spoken_heading(state.course + turn)
        turned = flight.given(Clearance(now, Kind.HEADING, heading=heading))
        option = _sent_direct_in_time(turned, now + CALL_S, time)
        miss_s = abs(option.tracks[index].end + option.held - time)
        if miss_s <= _MOST_MISS_S and flight_troubles(option) == flight_troubles(flight):
            yield option


def _sent_direct_in_time(flight: Flight, first: int, time: int) -> Flight:
    """Send a flight on a heading direct, from second `first` on, to pass its point at `time`."""
    index = flight.track_at(first)
    last = min(math.floor(flight.edge_times[-1]) - 1, time)
    moments = range(first, max(first, last) + 1)

    def soonest_that_is_late_enough(fix: str | None) -> Flight:
        def sent_at(moment: int) -> Flight:
            return flight.given(Clearance(moment, Kind.DIRECT_TO, fix=fix))

        def is_late_enough(moment: int) -> bool:
            return sent_at(moment).tracks[index].end + flight.held >= time - 0.5

        found = bisect_left(moments, True, key=is_late_enough)
        return sent_at(moments[min(found, len(moments) - 1)])

    # The time leaps where the best fix changes, so the search is repeated with the fix settled.
    roughly = soonest_that_is_late_enough(None)
    return soonest_that_is_late_enough(best_fix(flight, roughly.clearances[-1].time))
