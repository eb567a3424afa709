"""Computes an aircraft's times at its upstream points, given the order and its final time.

No aircraft overtakes on a leg and paths only ever join, so the order of the final times is the
order at every point. Among the upstream times that keep all rules there is then one earliest choice
and one latest choice. All times are whole seconds.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.model.intervals import Interval, first_at_or_after, last_at_or_before, piece_containing
from solvers.model.points import BranchPath
from solvers.model.scenario import Scenario

_INFINITY_S = 2**50

Pieces = Sequence[Sequence[Interval]]
"""For each point of a path, the intervals of time in which one aircraft may be there."""


class TimedPath(NamedTuple):
    """One aircraft, given by its index, on a path, with a time for each point of the path."""

    aircraft: int
    path: BranchPath
    times: Sequence[int]

    @property
    def passes(self) -> dict[str, int]:
        """The times by the name of their point, in the order flown."""
        return dict(zip(self.path.points, self.times, strict=True))


def earliest_along(path: BranchPath, pieces: Pieces, ready: Sequence[int]) -> list[int] | None:
    """Return the earliest time at each point of `path`, or None if the path cannot be flown.

    Each time lies in that point's `pieces` and is not before that point's entry of `ready`, and
    successive times differ by a duration that the leg between them allows.
    """
    times = list(ready)
    at = 0
    while at < len(times):
        if at:
            times[at] = max(times[at], times[at - 1] + path.legs[at - 1].least)
        if (time := first_at_or_after(pieces[at], times[at])) is None:
            return None
        times[at] = time
        if at > 0 and time - times[at - 1] > path.legs[at - 1].most:
            # The leg cannot take that long, so the point before it must be passed later.
            at -= 1
            times[at] = time - path.legs[at].most
        else:
            at += 1
    return times


def latest_along(path: BranchPath, pieces: Pieces, due: Sequence[int]) -> list[int] | None:
    """Return the latest time at each point of `path`, or None if the path cannot be flown.

    Each time lies in that point's `pieces` and is not after that point's entry of `due`, and
    successive times differ by a duration that the leg between them allows.
    """
    times = list(due)
    at = 0
    while at < len(times):
        if at:
            times[at] = min(times[at], times[at - 1] + path.legs[at - 1].most)
        if (time := last_at_or_before(pieces[at], times[at])) is None:
            return None
        times[at] = time
        if at > 0 and time - times[at - 1] < path.legs[at - 1].least:
            # The leg cannot be flown that fast, so the point before it must be passed sooner.
            at -= 1
            times[at] = time - path.legs[at].least
        else:
            at += 1
    return times


class PassingQueue:
    """Tracks when each point is next free, as aircraft are added in order of final time."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._rules = scenario.rules_at
        self._free_from = _uniform_bounds(scenario, -_INFINITY_S)
        self._last_final: dict[str, int] = {}
        self._last_of_group: dict[int, int] = {}

    def ready(self, index: int, path: BranchPath) -> list[int]:
        """Return the first safe time at each point of `path` for the aircraft at `index`.

        The times keep the separations, the interval between final points and the order rule with
        respect to every aircraft served so far.
        """
        ready = [int(self._free_from[name][self._rules[name].rows[index]]) for name in path.points]
        if between := self._scenario.between_finals:
            others = (time for name, time in self._last_final.items() if name != path.final)
            ready[-1] = max(ready[-1], max(others, default=-_INFINITY_S) + between)
        if self._last_of_group:
            group = int(self._scenario.order_groups[index])
            ready[-1] = max(ready[-1], self._last_of_group.get(group, -_INFINITY_S))
        return ready

    def serve(self, flight: TimedPath) -> None:
        """Add `flight` to the end of the queue."""
        for name, time in zip(flight.path.points, flight.times, strict=True):
            separation, rows, _ = self._rules[name]
            clear = time + separation.table[rows[flight.aircraft]]
            self._free_from[name] = np.maximum(self._free_from[name], clear)
        self._last_final[flight.path.final] = flight.times[-1]
        if (group := int(self._scenario.order_groups[flight.aircraft])) >= 0:
            self._last_of_group[group] = flight.times[-1]

    def after(self, flight: TimedPath) -> "PassingQueue":
        """Return a copy of the queue with `flight` added to its end."""
        queue = copy(self)
        queue._free_from = dict(self._free_from)
        queue._last_final = dict(self._last_final)
        queue._last_of_group = dict(self._last_of_group)
        queue.serve(flight)
        return queue


def first_come_first_served(scenario: Scenario) -> Iterator[tuple[int, TimedPath | None]]:
    """Schedule first come, first served: yield each index in nominal order with its flight.

    The flight is the one with the earliest safe final time. An aircraft for which no time is left
    has None, and does not delay those behind it.
    """
    queue = PassingQueue(scenario)
    for index in scenario.nominal_order.tolist():
        flights = []
        for path in scenario.paths_of(index):
            pieces = scenario.allowed_along(index, path)
            if times := earliest_along(path, pieces, queue.ready(index, path)):
                flights.append(TimedPath(index, path, times))
        flight = min(flights, key=lambda each: each.times[-1], default=None)
        if flight is not None:
            queue.serve(flight)
        yield index, flight


def smooth_upstream_times(scenario: Scenario, flights: Iterable[TimedPath]) -> list[TimedPath]:
    """Return safe `flights` with their upstream times changed as little as possible.

    The paths, the final times and the order of the list stay the same. First, no aircraft is sped
    up and then slowed down, or the reverse, if others could make room by taking their own change
    sooner. Then each aircraft takes its change as late on its path as it can.
    """
    flights = list(flights)
    passing = sorted(range(len(flights)), key=lambda place: flights[place].times[-1])
    upstream = [place for place in passing if flights[place].path.legs]
    pieces = {}
    # From the front of the queue: move every upstream time as early as it can be.
    queue = PassingQueue(scenario)
    for place in upstream:
        index, path, times = flights[place]
        pieces[place] = (*scenario.allowed_along(index, path)[:-1], ((times[-1], times[-1]),))
        least = earliest_along(path, pieces[place], [*queue.ready(index, path)[:-1], times[-1]])
        flights[place] = TimedPath(index, path, least or times)
        queue.serve(flights[place])
    # From the back: move them later again, which leaves the most room to those ahead.
    due = _uniform_bounds(scenario, _INFINITY_S)
    for place in reversed(upstream):
        flights[place] = _latest_useful_flight(scenario, flights[place], pieces[place], due)
    # From the front again: choose the smallest changes within that room.
    queue = PassingQueue(scenario)
    for place in upstream:
        flights[place] = _with_change_postponed(scenario, flights[place], pieces[place], queue)
        queue.serve(flights[place])
    return flights


def latest_upstream_times(scenario: Scenario, flights: Sequence[TimedPath]) -> list[TimedPath]:
    """Return safe `flights`, given in order of final time, with each delay taken soonest.

    The paths and final times stay the same, and no upstream time is delayed by more than the final.
    """
    due = _uniform_bounds(scenario, _INFINITY_S)
    latest = []
    for flight in reversed(flights):
        final = flight.times[-1]
        pieces = (*scenario.allowed_along(flight.aircraft, flight.path)[:-1], ((final, final),))
        latest.append(_latest_useful_flight(scenario, flight, pieces, due))
    return latest[::-1]


def _latest_useful_flight(
    scenario: Scenario, least: TimedPath, pieces: Pieces, due: dict[str, Ints]
) -> TimedPath:
    """Return the latest times, not after `due`, that lose no more than the final delay.

    `due` is lowered in place, so that the aircraft ahead stay clear of this one.
    """
    index, path, times = least
    nominal = scenario.aircraft[index].nominal
    limits = []
    delay = max(times[-1] - nominal - path.longer, 0)
    for name, offset, time in zip(path.points, path.offsets, times, strict=True):
        clear = int(due[name][scenario.rules_at[name].rows[index]])
        limits.append(max(time, min(nominal + offset + delay, clear)))
    times = latest_along(path, pieces, limits) or times
    for name, time in zip(path.points, times, strict=True):
        separation, rows, _ = scenario.rules_at[name]
        np.minimum(due[name], time - separation.table[:, rows[index]], out=due[name])
    return TimedPath(index, path, times)


def _with_change_postponed(
    scenario: Scenario, latest: TimedPath, pieces: Pieces, queue: PassingQueue
) -> TimedPath:
    """Return times, none after those of `latest`, that put the change off as long as possible."""
    index, path, limits = latest
    undisturbed = [scenario.aircraft[index].nominal + offset for offset in path.offsets]
    times = [*queue.ready(index, path)[:-1], limits[-1]]
    final_change = limits[-1] - undisturbed[-1]
    so_far = 0
    for at in range(len(path.legs)):
        # Keep the change made so far, as far as it lies between 0 and the final change.
        wanted = min(max(so_far, min(final_change, 0)), max(final_change, 0))
        times[at] = max(times[at], min(undisturbed[at] + wanted, limits[at]))
        times = earliest_along(path, pieces, times) or list(limits)
        so_far = times[at] - undisturbed[at]
    return TimedPath(index, path, times)


def flight_of(scenario: Scenario, index: int, passes: Mapping[str, int]) -> TimedPath | None:
    """Return the flight that `passes` describes for the aircraft at `index`.

    Its path is the aircraft's first one that has exactly the points of `passes`; None if there is
    no such path. If several have, one that allows the time at the first point is preferred.
    """
    flights = [
        TimedPath(index, path, [passes[name] for name in path.points])
        for path in scenario.paths_of(index)
        if set(path.points) == set(passes)
    ]
    if len(flights) > 1:
        for flight in flights:
            allowed_at_first_point = scenario.allowed_along(index, flight.path)[0]
            if piece_containing(allowed_at_first_point, flight.times[0]) is not None:
                return flight
    return next(iter(flights), None)


def _uniform_bounds(scenario: Scenario, value: int) -> dict[str, Ints]:
    """Return, for each point, an array with `value` for each row of its separation table."""
    return {
        name: np.full(len(rules.separation.table), value, np.int64)
        for name, rules in scenario.rules_at.items()
    }
