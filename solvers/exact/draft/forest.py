"""The draft with points: each set of aircraft served keeps a few ways of serving it."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from operator import add
from typing import NamedTuple

import numpy as np

from solvers.exact.draft.orders import NOBODY, NearOrders, Served
from solvers.method import Outcome
from solvers.model.passing import Flight, Queue, calmed, earliest_along
from solvers.model.points import Path
from solvers.model.scenario import Scenario

_LABELS = 8
_STRIDE = 15


class _Label(NamedTuple):
    cost: float
    queue: Queue
    clear: dict[str, float]
    """About the first final time that each point leaves to whoever passes it next."""
    flights: tuple[Flight, ...]


class _Move(NamedTuple):
    cost: float
    clear: dict[str, float]
    flight: Flight
    label: _Label

    def made(self) -> _Label:
        flight, before = self.flight, self.label
        return _Label(self.cost, before.queue.after(flight), self.clear, (*before.flights, flight))


class _Option:
    """One aircraft on one path."""

    def __init__(self, scenario: Scenario, index: int, path: Path) -> None:
        self._index, self._path, self._pieces = index, path, scenario.allowed_along(index, path)
        seconds = [np.arange(first, last + 1) for first, last in self._pieces[-1]]
        self._seconds = np.concatenate([np.empty(0, np.int64), *seconds])
        self._costs = scenario.cost_of(index, self._seconds)
        # The bottom of each dip, and a few seconds on the slope down to it.
        falls = np.diff(self._costs, prepend=np.inf) < 0
        bottoms = falls & ~np.append(falls[1:], False)
        self._tried = np.flatnonzero(bottoms | (falls & (self._seconds % _STRIDE == 0))).tolist()
        self._lags = []
        for name, offset in zip(path.points, path.offsets, strict=True):
            separation, rows, _ = scenario.rules_at[name]
            usual_interval = float(separation.table[rows[index], rows].mean())
            self._lags.append(path.longer - offset + usual_interval)

    def moves(self, label: _Label) -> Iterator[_Move]:
        """At the earliest time, which leaves the most room, and at some cheaper ones."""
        path, ready = self._path, label.queue.ready(self._index, self._path)
        while (times := earliest_along(path, self._pieces, ready)) is not None:
            at = int(self._seconds.searchsorted(times[-1]))
            cost, flight = float(self._costs[at]), Flight(self._index, path, times)
            clear = dict(zip(path.points, map(add, times, self._lags), strict=True))
            yield _Move(label.cost + cost, label.clear | clear, flight, label)
            later = self._tried[bisect_right(self._tried, at) :]
            if (cheaper := next((e for e in later if self._costs[e] < cost), None)) is None:
                return
            ready = [*times[:-1], int(self._seconds[cheaper])]


def best_within(scenario: Scenario, reach: int, stop: Callable[[], bool]) -> Outcome:
    orders = NearOrders(scenario, reach)
    options = [
        [_Option(scenario, index, path) for path in dict.fromkeys(scenario.paths_of(index))]
        for index in range(len(scenario))
    ]
    earliest = np.pad(scenario.earliest[scenario.nominal_order], (0, 1), "edge").tolist()
    layer = {NOBODY: [_Label(0, Queue(scenario), dict.fromkeys(scenario.rules_at, -np.inf), ())]}
    for _ in range(len(scenario)):
        if stop():
            return Outcome()
        moves: dict[Served, list[_Move]] = {}
        for state, labels in layer.items():
            for index, following in orders.after(state):
                found = (m for label in labels for own in options[index] for m in own.moves(label))
                moves.setdefault(following, []).extend(found)
        layer = {
            state: [move.made() for move in _few_of(each, earliest[state[0]])]
            for state, each in moves.items()
            if each
        }
    if not layer:
        return Outcome()
    (labels,) = layer.values()
    flights = calmed(scenario, sorted(labels[0].flights))
    return Outcome([each.times[-1] for each in flights], passes=[each.passes for each in flights])


def _few_of(moves: list[_Move], wanted_from: int) -> list[_Move]:
    """Spread from the cheapest to the soonest clear, among those that no other beats in both."""
    late = [sum(max(time, wanted_from) for time in move.clear.values()) for move in moves]
    front: list[int] = []
    for at in sorted(range(len(moves)), key=lambda at: (moves[at].cost, late[at])):
        if not front or late[at] < late[front[-1]]:
            front.append(at)
    places = (round(step * (len(front) - 1) / (_LABELS - 1)) for step in range(_LABELS))
    return [moves[front[place]] for place in dict.fromkeys(places)]
