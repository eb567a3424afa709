"""The times at an aircraft's upstream points, given the order and its final time.

Nobody overtakes on a leg and branches never part, so the order of the final times is the order at
every point. The upstream times that keep all rules then have a least and a greatest choice.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.model.intervals import Interval, first_from, last_until
from solvers.model.points import Path
from solvers.model.scenario import Scenario

_FAR = 2**50

Pieces = Sequence[Sequence[Interval]]
"""The times that one aircraft may have at each point of a path."""


class Flight(NamedTuple):
    """An aircraft on a path, with a time for each of its points."""

    aircraft: int
    path: Path
    times: Sequence[int]

    @property
    def passes(self) -> dict[str, int]:
        return dict(zip(self.path.points, self.times, strict=True))


def earliest_along(path: Path, pieces: Pieces, ready: Sequence[int]) -> list[int] | None:
    """The least times that are allowed, not before `ready`, and joined by the legs; or None."""
    times, at = list(ready), 0
    while at < len(times):
        if at:
            times[at] = max(times[at], times[at - 1] + path.legs[at - 1].least)
        if (time := first_from(pieces[at], times[at])) is None:
            return None
        times[at] = time
        if at and times[at - 1] < (needed := time - path.legs[at - 1].most):
            at -= 1
            times[at] = needed
        else:
            at += 1
    return times


def latest_along(path: Path, pieces: Pieces, due: Sequence[int]) -> list[int] | None:
    """The greatest times that are allowed, not after `due`, and joined by the legs; or None."""
    times, at = list(due), 0
    while at < len(times):
        if at:
            times[at] = min(times[at], times[at - 1] + path.legs[at - 1].most)
        if (time := last_until(pieces[at], times[at])) is None:
            return None
        times[at] = time
        if at and times[at - 1] > (needed := time - path.legs[at - 1].least):
            at -= 1
            times[at] = needed
        else:
            at += 1
    return times


class Queue:
    """When each point is next free, as aircraft are served in the order of their final times."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._rules = scenario, scenario.rules_at
        self._free = _bounds(scenario, -_FAR)
        self._last_final: dict[str, int] = {}
        self._last_of_group: dict[int, int] = {}

    def ready(self, index: int, path: Path) -> list[int]:
        """For each point, the first time that is safely behind all who were served."""
        ready = [int(self._free[name][self._rules[name].rows[index]]) for name in path.points]
        if between := self._scenario.between_finals:
            others = (time for name, time in self._last_final.items() if name != path.final)
            ready[-1] = max(ready[-1], max(others, default=-_FAR) + between)
        if self._last_of_group:
            group = int(self._scenario.order_groups[index])
            ready[-1] = max(ready[-1], self._last_of_group.get(group, -_FAR))
        return ready

    def serve(self, flight: Flight) -> None:
        for name, time in zip(flight.path.points, flight.times, strict=True):
            separation, rows, _ = self._rules[name]
            clear = time + separation.table[rows[flight.aircraft]]
            self._free[name] = np.maximum(self._free[name], clear)
        self._last_final[flight.path.final] = flight.times[-1]
        if (group := int(self._scenario.order_groups[flight.aircraft])) >= 0:
            self._last_of_group[group] = flight.times[-1]

    def after(self, flight: Flight) -> "Queue":
        """A copy that has served this flight too."""
        queue = copy(self)
        queue._free, queue._last_final = dict(self._free), dict(self._last_final)
        queue._last_of_group = dict(self._last_of_group)
        queue.serve(flight)
        return queue


def served_in_turn(scenario: Scenario) -> Iterator[tuple[int, Flight | None]]:
    """Each aircraft in nominal order with its earliest flight.

    One that has none is in nobody's way.
    """
    queue = Queue(scenario)
    for index in scenario.nominal_order.tolist():
        flights = []
        for path in scenario.paths_of(index):
            pieces = scenario.allowed_along(index, path)
            if times := earliest_along(path, pieces, queue.ready(index, path)):
                flights.append(Flight(index, path, times))
        if (flight := min(flights, key=lambda each: each.times[-1], default=None)) is not None:
            queue.serve(flight)
        yield index, flight


def calmed(scenario: Scenario, flights: Iterable[Flight]) -> list[Flight]:
    """Safe flights with the same paths and final times, changed as little as can be upstream.

    First, nobody is sped up and then slowed down, or the reverse, where others could make room by
    taking their own change sooner. Then each takes its change as late on its path as it can.
    """
    flights = list(flights)
    passing = sorted(range(len(flights)), key=lambda place: flights[place].times[-1])
    upstream = [place for place in passing if flights[place].path.legs]
    pieces, queue = {}, Queue(scenario)
    for place in upstream:
        index, path, times = flights[place]
        pieces[place] = (*scenario.allowed_along(index, path)[:-1], ((times[-1], times[-1]),))
        least = earliest_along(path, pieces[place], [*queue.ready(index, path)[:-1], times[-1]])
        flights[place] = Flight(index, path, least or times)
        queue.serve(flights[place])
    due = _bounds(scenario, _FAR)
    for place in reversed(upstream):
        flights[place] = _as_late_as_needed(scenario, flights[place], pieces[place], due)
    queue = Queue(scenario)
    for place in upstream:
        flights[place] = _changed_last(scenario, flights[place], pieces[place], queue)
        queue.serve(flights[place])
    return flights


def _as_late_as_needed(
    scenario: Scenario, least: Flight, pieces: Pieces, due: dict[str, Ints]
) -> Flight:
    """The latest times ahead of `due` that lose no more than is lost in the end. Lowers `due`."""
    index, path, times = least
    nominal, caps = scenario.aircraft[index].nominal, []
    delay = max(times[-1] - nominal - path.longer, 0)
    for name, offset, time in zip(path.points, path.offsets, times, strict=True):
        clear = int(due[name][scenario.rules_at[name].rows[index]])
        caps.append(max(time, min(nominal + offset + delay, clear)))
    times = latest_along(path, pieces, caps) or times
    for name, time in zip(path.points, times, strict=True):
        separation, rows, _ = scenario.rules_at[name]
        np.minimum(due[name], time - separation.table[:, rows[index]], out=due[name])
    return Flight(index, path, times)


def _changed_last(scenario: Scenario, latest: Flight, pieces: Pieces, queue: Queue) -> Flight:
    """No later than `latest`, with each point's change as small as a steady trend allows."""
    index, path, caps = latest
    undisturbed = [scenario.aircraft[index].nominal + offset for offset in path.offsets]
    times, so_far = [*queue.ready(index, path)[:-1], caps[-1]], 0
    for at in range(len(path.legs)):
        wanted = sorted((so_far, 0, caps[-1] - undisturbed[-1]))[1]
        times[at] = max(times[at], min(undisturbed[at] + wanted, caps[at]))
        times = earliest_along(path, pieces, times) or list(caps)
        so_far = times[at] - undisturbed[at]
    return Flight(index, path, times)


def flight_of(scenario: Scenario, index: int, passes: Mapping[str, int]) -> Flight | None:
    """The aircraft on its first path that has exactly these points, preferring one that fits."""
    flights = [
        Flight(index, path, [passes[name] for name in path.points])
        for path in scenario.paths_of(index)
        if set(path.points) == set(passes)
    ]
    for flight in flights if len(flights) > 1 else ():
        if (
            first_from(scenario.allowed_along(index, flight.path)[0], flight.times[0])
            == (flight.times[0])
        ):
            return flight
    return next(iter(flights), None)


def _bounds(scenario: Scenario, value: int) -> dict[str, Ints]:
    return {
        name: np.full(len(rules.separation.table), value, np.int64)
        for name, rules in scenario.rules_at.items()
    }
