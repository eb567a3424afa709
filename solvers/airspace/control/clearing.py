"""Chooses an aircraft's clearances so that it meets its times and keeps clear of other traffic.

Plans and the radar scope's optimal controller both choose in this way.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from solvers.airspace.chart.chart import Chart
from solvers.airspace.control.encounters import encounters_of, stack_encounters
from solvers.airspace.control.levels import lowest_profile, seconds_lost_in, with_level_changes
from solvers.airspace.control.monitor import Loss, losses_of
from solvers.airspace.control.reach import options_for_track
from solvers.airspace.flight.altitudes import LevelChange
from solvers.airspace.flight.flight import Flight
from solvers.model.points import Passes

_MAX_OPTIONS_PER_TRACK = 8
# This many options are tried in the hope of one that needs no level, before a level is accepted.
_OPTIONS_BEFORE_A_LEVEL = 3
# Options are judged with this to spare, so that a plan does not rest on the last few metres.
_MARGIN_NM = 0.03
# The monitor counts an aircraft as established this long before its turn onto the final ends.
_END_OF_TURN_S = 4
_MAX_AIRCRAFT_GIVING_WAY = 2


class JudgedOption(NamedTuple):
    """One way to fly a track, and how it fares among the other traffic."""

    flight: Flight
    seconds_lost: int
    """The seconds of lost separation that the choice for this track can affect."""
    levels: tuple[LevelChange, ...] = ()
    """The changes of level that were assumed, which `flight` has not been given yet."""
    needs_level: bool = False
    """Whether the option would lose separation on this track at the track's own heights."""
    miss_s: float = 0
    """The seconds by which it is too early or too late, if the judge had to move its clearances."""


def clear_around_traffic(
    flight: Flight, times: Passes, now: int, judge: Callable[[Flight, int], JudgedOption]
) -> Flight:
    """Add the simplest clearances that meet the given times and avoid other aircraft.

    Parameters
    ----------
    flight
        The flight to clear.
    times
        The second at which it should pass each point ahead.
    now
        The first second at which a clearance may be given.
    judge
        Is called with an option and the index of the track being cleared.

    Returns
    -------
    Flight
        The cleared flight. Where every option tried loses separation, the one that loses it for the
        fewest seconds is taken.
    """
    levels: tuple[LevelChange, ...] = ()
    for index in range(flight.track_at(now), len(flight.tracks)):
        time = times[flight.tracks[index].course.to]
        if (best := best_option(flight, index, now, time, judge)) is not None:
            flight, levels = best.flight, best.levels
    return with_level_changes(flight, levels)


def best_option(
    flight: Flight, index: int, now: int, time: int, judge: Callable[[Flight, int], JudgedOption]
) -> JudgedOption | None:
    """Return the simplest way to end one track at second `time` that avoids other aircraft.

    `index` is the track's, and the other parameters are those of `clear_around_traffic`. The result
    is None for a track between the first and the last that needs no clearance.
    """
    tried: list[JudgedOption] = []
    for option in islice(options_for_track(flight, index, now, time), _MAX_OPTIONS_PER_TRACK):
        if option is flight and 0 < index < len(flight.tracks) - 1:
            # A track that needs no clearance has no other option.
            break
        tried.append(judge(option, index))
        tried.sort(key=lambda each: (each.seconds_lost, each.miss_s, each.needs_level))
        best = tried[0]
        may_settle = not best.needs_level or len(tried) >= _OPTIONS_BEFORE_A_LEVEL
        if best.seconds_lost == 0 and best.miss_s == 0 and may_settle:
            break
    return tried[0] if tried else None


def track_start(flight: Flight, index: int) -> float:
    """Return the second before which the choice for a track has no effect on the flight."""
    return flight.tracks[index - 1].end + flight.held if index > 0 else -math.inf


class Arrival(NamedTuple):
    """An aircraft to be cleared: its flight with no clearance, and its time at each point."""

    flight: Flight
    times: Passes


class Proposal(NamedTuple):
    """A way to add an aircraft to the cleared traffic."""

    arrival: Arrival
    flights: Mapping[str, Flight]
    """By callsign, its flight, and the new flights of any aircraft that give way to it."""
    losses: Sequence[Loss]
    """The losses of separation that this adds."""


class ClearedTraffic:
    """The flights of a plan, to which aircraft are added in order of arrival.

    With `levels`, any aircraft may be kept above its track. Without, only those that hold are.
    """

    def __init__(self, chart: Chart, *, levels: bool) -> None:
        self.flights: dict[str, Flight] = {}
        self._chart = chart
        self._levels = levels
        self._arrivals: dict[str, Arrival] = {}
        self._order: list[str] = []
        self._all_ended_by: list[float] = []
        """For each place in `_order`, when all the flights up to it have ended."""

    def propose(self, arrival: Arrival) -> Proposal:
        """Return the best way that is found to add `arrival`, without adding it.

        If it cannot keep clear of the others, those in its way may choose their clearances again.
        All aircraft keep their times.
        """
        callsign = arrival.flight.callsign
        others = self._airborne_with(arrival, {})
        flight = self._clear(arrival, others)
        losses = self._losses(flight, others)
        alone = Proposal(arrival, {callsign: flight}, losses)
        in_the_way = sorted({name for loss in losses for name in loss.ids} - {callsign})
        if not 0 < len(in_the_way) <= _MAX_AIRCRAFT_GIVING_WAY:
            return alone
        if (helped := self._giving_way(arrival, flight, in_the_way)) is not None:
            return helped
        rest = [each for each in others if each.callsign not in in_the_way]
        unhindered = self._clear(arrival, rest)
        if unhindered.clearances == flight.clearances or self._losses(unhindered, rest):
            return alone
        return self._giving_way(arrival, unhindered, in_the_way) or alone

    def accept(self, proposal: Proposal) -> None:
        """Add the aircraft of `proposal`, which must be based on the traffic as it is now."""
        callsign = proposal.arrival.flight.callsign
        self.flights.update(proposal.flights)
        self._arrivals[callsign] = proposal.arrival
        self._order.append(callsign)
        self._all_ended_by.append(max([self.flights[callsign].end, *self._all_ended_by[-1:]]))

    def _giving_way(
        self, arrival: Arrival, flight: Flight, callsigns: Iterable[str]
    ) -> Proposal | None:
        """Clear `callsigns` anew around `flight`. Return None if one still loses separation."""
        changed = {flight.callsign: flight}
        for callsign in callsigns:
            others = self._airborne_with(self._arrivals[callsign], changed)
            changed[callsign] = self._clear(self._arrivals[callsign], others)
            if self._losses(changed[callsign], others):
                return None
        return Proposal(arrival, changed, ())

    def _losses(self, flight: Flight, others: Sequence[Flight]) -> list[Loss]:
        # Levels can be timed to the second, so they must last until both aircraft have rolled out.
        margin_s = _END_OF_TURN_S if self._levels else 0
        return list(losses_of(self._chart, flight, others, margin_s=margin_s))

    def _airborne_with(self, arrival: Arrival, changed: Mapping[str, Flight]) -> list[Flight]:
        """Return the other flights that have not ended when `arrival` enters."""
        first = bisect_left(self._all_ended_by, arrival.flight.entry - 1)
        flights = {name: self.flights[name] for name in self._order[first:]} | dict(changed)
        return [each for name, each in flights.items() if name != arrival.flight.callsign]

    def _clear(self, arrival: Arrival, others: Sequence[Flight]) -> Flight:
        chart = self._chart
        now = arrival.flight.entry

        def judge(option: Flight, index: int) -> JudgedOption:
            until = track_start(option, index + 1) + 1
            encounters = list(
                encounters_of(
                    chart, option, others, until, margin_nm=_MARGIN_NM, margin_s=_END_OF_TURN_S
                )
            )
            on_track = [each for each in encounters if each.time[-1] > track_start(option, index)]
            lost_s = seconds_lost_in(on_track, option.seconds.altitude)
            if not (option.laps or self._levels):
                return JudgedOption(option, lost_s)
            encounters += stack_encounters(chart, option, others)
            levels, altitude = lowest_profile(chart, option, encounters, now)
            is_in_stack = index == 0 and option.laps > 0
            needs_level = lost_s > 0 and not is_in_stack
            return JudgedOption(option, seconds_lost_in(on_track, altitude), levels, needs_level)

        return clear_around_traffic(arrival.flight, arrival.times, now, judge)
