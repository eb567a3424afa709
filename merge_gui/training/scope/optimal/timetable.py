"""Times the optimal controller's calls, so that they take turns on the frequency like anybody's."""

import dataclasses
import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

from merge_gui.training.exercises.scope import MOST_ORDERS_IN_A_CALL, PILOT_DELAY_S
from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.scope.frequency import call_duration_s
from merge_gui.training.scope.radio import instruction_for
from solvers.airspace import Clearance, Flight, Kind, Unable
from solvers.model.intervals import Interval

_HOLD_NOTICE_S = 420
_EXTENSION_NOTICE_S = 150


@dataclass(frozen=True)
class Timetable:
    """The calls that are planned on a frequency that is free from the second `free_at` on."""

    free_at: int
    busy: tuple[Interval, ...] = ()
    """The start and the end of each planned call, in order of time."""

    def next_free(self, wanted: int, orders: int = 1) -> int:
        """Return the first second, from `wanted` on, with room for a call of this many orders."""
        start = max(wanted, self.free_at)
        for first, ends in self.busy:
            if first < start + call_duration_s(orders) and start < ends:
                start = ends
        return start

    def with_call(self, start: int, orders: int = 1) -> "Timetable":
        call = (start, start + call_duration_s(orders))
        return Timetable(self.free_at, tuple(sorted([*self.busy, call])))

    def with_instructions(self, instructions: Iterable[RadioInstruction]) -> "Timetable":
        """Add the calls for some instructions. Neighbours that are due together share a call."""
        timetable = self
        for start, together in groupby(instructions, key=lambda each: each.at):
            timetable = timetable.with_call(start, len(list(together)))
        return timetable

    def fitted(self, cleared: Flight, intended: Flight) -> Flight:
        """Return `intended` with each clearance that `cleared` lacks put off to a free moment.

        A clearance that can no longer be followed by then is left out.
        """
        wanted = _still_to_give(cleared, intended)
        queued: list[Clearance] = []
        previous_ends = self.free_at
        for orders in _in_calls(wanted):
            start = self.next_free(max(orders[0].time - PILOT_DELAY_S, previous_ends), len(orders))
            previous_ends = start + call_duration_s(len(orders))
            queued += (dataclasses.replace(each, time=start + PILOT_DELAY_S) for each in orders)
        if queued == wanted:
            return intended
        flight = cleared
        for clearance in queued:
            with suppress(Unable):
                flight = flight.given(clearance)
        return flight


def instructions_between(cleared: Flight, intended: Flight) -> list[RadioInstruction]:
    """Return the instructions that turn the flight `cleared` into `intended`."""
    return [instruction_for(cleared.callsign, each) for each in _still_to_give(cleared, intended)]


def _in_calls(clearances: list[Clearance]) -> Iterator[list[Clearance]]:
    """Yield the clearances that can be said in one call, which are due in the same second."""
    for _, group in groupby(clearances, key=lambda each: each.time):
        together = list(group)
        for first in range(0, len(together), MOST_ORDERS_IN_A_CALL):
            yield together[first : first + MOST_ORDERS_IN_A_CALL]


def _still_to_give(cleared: Flight, intended: Flight) -> list[Clearance]:
    given_count = sum(each.kind is not Kind.LEVEL for each in cleared.clearances)
    return [each for each in intended.clearances if each.kind is not Kind.LEVEL][given_count:]


def with_early_notice(flight: Flight, track_index: int, now: int) -> Flight:
    """Move the holds and extensions on one track earlier, which changes no time at a point.

    An aircraft that hears of its hold early stops its descent, and need not climb to its level.
    An early extension can also wait for its turn on the frequency.
    """
    if track_index == 0:
        track_starts = flight.entry
    else:
        track_starts = math.ceil(flight.tracks[track_index - 1].end + flight.held)
    clearances = []
    not_before = max(now, track_starts)
    for clearance in flight.clearances:
        time = clearance.time
        if time > not_before and clearance.kind is Kind.HOLD:
            time = min(time, max(now, track_starts, math.floor(flight.joins) - _HOLD_NOTICE_S))
        elif time > not_before and clearance.kind is Kind.EXTEND:
            follows_hold = flight.laps and time > flight.leaves
            time = max(not_before, time - _EXTENSION_NOTICE_S)
            if follows_hold:
                time = max(time, math.ceil(flight.leaves))
        clearances.append(dataclasses.replace(clearance, time=time))
        if clearance.kind is not Kind.LEVEL:
            not_before = max(not_before, time)
    clearances.sort(key=lambda each: each.time)
    return dataclasses.replace(flight, clearances=tuple(clearances))
