"""Proofs that some aircraft cannot all pass one point, with that point considered on its own.

Ignoring the separations at all other points only relaxes the problem. So aircraft that do not fit
at one point alone do not fit in the whole scenario either.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

import numpy as np

from solvers.arrays import Ints
from solvers.model.intervals import Interval, first_at_or_after, union_of
from solvers.model.points import BranchPath
from solvers.model.scenario import Scenario

_MAX_CLASS_COUNT_STATES = 2000
_MAX_AIRCRAFT_TO_ORDER = 14
_MAX_SEARCH_STATES = 3000

_Waiting = tuple[tuple[int, int], ...]
"""A state of the search: each member that has not yet passed, with its earliest time."""


@dataclass(frozen=True, eq=False)
class Bottleneck:
    """A point, and the aircraft that cannot avoid it."""

    point: str
    members: list[int]
    """The indices of the aircraft that pass the point on every branch that they can fly."""
    pieces: list[tuple[Interval, ...]]
    """For each member, the intervals of time in which it can pass the point."""
    table: Ints
    """The point's separation table, in seconds."""
    rows: Ints
    """Each member's row and column of `table`."""

    @property
    def period(self) -> Interval:
        """The first and the last second at which any member can pass."""
        return min(each[0][0] for each in self.pieces), max(each[-1][1] for each in self.pieces)

    @property
    def shortfall(self) -> int:
        """The seconds needed less those available. Above 0, the members are proved not to fit."""
        first, last = self.period
        return self.least_span[0] - (last - first)

    @cached_property
    def least_span(self) -> tuple[int, bool]:
        """A lower bound on the seconds from the first member to the last, in any order.

        The flag says whether all their intervals are equal, so that every order needs exactly that.
        """
        rows, counts = np.unique(self.rows, return_counts=True)
        table = self.table[np.ix_(rows, rows)]
        # A class with one aircraft cannot follow itself.
        possible = ~np.diag(counts == 1)
        constant = bool(table[possible].min() == table[possible].max())
        if not constant and math.prod((counts + 1).tolist()) <= _MAX_CLASS_COUNT_STATES:
            return _shortest_sequence(table.tolist(), tuple(counts.tolist())), constant
        # Every aircraft but one has a leader, and every aircraft but one has a follower. Either
        # fact gives a bound, from the shortest interval that each can have on that side.
        table = np.where(possible, table, table.max())
        shortest_intervals = (table.min(axis=0), table.min(axis=1))
        return max(int(least @ counts - least.max()) for least in shortest_intervals), constant

    def no_order_fits(self) -> bool:
        """Return True if a search over all orders proves that the members do not fit.

        False means that some order fits, or that the search would be too large.
        """
        if len(self.members) > _MAX_AIRCRAFT_TO_ORDER:
            return False
        tau = self.table[np.ix_(self.rows, self.rows)].tolist()
        # The most urgent comes last, and so is the first to leave the stack.
        by_urgency = sorted(range(len(tau)), key=lambda each: -self.pieces[each][-1][1])
        start = tuple((each, self.pieces[each][0][0]) for each in by_urgency)
        stack = [start]
        seen = {start}
        while stack:
            waiting = stack.pop()
            if not waiting or len(seen) > _MAX_SEARCH_STATES:
                return False
            for served, time in waiting:
                rest = self._waiting_behind(served, time, waiting, tau[served])
                if rest is not None and rest not in seen:
                    seen.add(rest)
                    stack.append(rest)
        return True

    def _waiting_behind(
        self, served: int, time: int, waiting: _Waiting, intervals: list[int]
    ) -> _Waiting | None:
        """Return who still waits once `served` passes at `time`; None if one has no time left."""
        rest = []
        for member, ready in waiting:
            if member != served:
                earliest = first_at_or_after(
                    self.pieces[member], max(ready, time + intervals[member])
                )
                if earliest is None:
                    return None
                rest.append((member, earliest))
        return tuple(rest)


def bottlenecks(scenario: Scenario, members: Sequence[int]) -> list[Bottleneck]:
    """Return each point that two or more of the aircraft with indices `members` cannot avoid."""
    times_at: dict[str, dict[int, tuple[Interval, ...]]] = {name: {} for name in scenario.rules_at}
    for index in members:
        ways = usable_times_by_path(scenario, index)
        if not ways:
            continue
        for name in ways[0]:
            if all(name in way for way in ways):
                times_at[name][index] = union_of(piece for way in ways for piece in way[name])
    found = []
    for name, (separation, rows, _) in scenario.rules_at.items():
        indices = list(times_at[name])
        if len(indices) > 1:
            pieces = list(times_at[name].values())
            found.append(Bottleneck(name, indices, pieces, separation.table, rows[indices]))
    return found


def least_span_of_finals(scenario: Scenario, members: Sequence[int], finals: Sequence[str]) -> int:
    """Return a lower bound on the seconds from the first final time of `members` to the last.

    The bound holds however these aircraft are shared among the points named in `finals`.
    """
    intervals = []
    for final in finals:
        separation, rows, _ = scenario.rules_at[final]
        classes, counts = np.unique(rows[list(members)], return_counts=True)
        intervals.append(separation.table[np.ix_(classes, classes)][~np.diag(counts == 1)].min())
    shortest = int(min(intervals))
    busiest = math.ceil(len(members) / len(finals))
    return max(
        (busiest - 1) * shortest, (len(members) - 1) * min(shortest, scenario.between_finals)
    )


def usable_times_by_path(scenario: Scenario, index: int) -> list[dict[str, tuple[Interval, ...]]]:
    """For each path that the aircraft at `index` can fly alone, return its times by point."""
    ways = (_usable_times(scenario, index, path) for path in scenario.paths_of(index))
    return [way for way in ways if all(way.values())]


def _usable_times(
    scenario: Scenario, index: int, path: BranchPath
) -> dict[str, tuple[Interval, ...]]:
    """Return, by point, the reachable times from which the rest of the path can be flown."""
    along = list(scenario.allowed_along(index, path))
    for at, leg in reversed(list(enumerate(path.legs))):
        leading_on = union_of((first - leg.most, last - leg.least) for first, last in along[at + 1])
        along[at] = tuple(part for piece in leading_on for part in _clipped_to(along[at], piece))
    return dict(zip(path.points, along, strict=True))


def _clipped_to(pieces: Sequence[Interval], period: Interval) -> list[Interval]:
    start = bisect_left(pieces, period[0], key=itemgetter(1))
    end = bisect_right(pieces, period[1], key=itemgetter(0))
    return [(max(first, period[0]), min(last, period[1])) for first, last in pieces[start:end]]


def _shortest_sequence(table: list[list[int]], counts: tuple[int, ...]) -> int:
    """Return the least sum of intervals between neighbours, with `counts` aircraft by class."""
    # Dynamic programming over (the aircraft left in each class, the class that passed last).
    spans: dict[tuple[tuple[int, ...], int | None], int] = {(counts, None): 0}
    for _ in range(sum(counts)):
        earlier, spans = spans, {}
        for (left, last), span in earlier.items():
            for row, count in enumerate(left):
                if count:
                    state = ((*left[:row], count - 1, *left[row + 1 :]), row)
                    total = span if last is None else span + table[last][row]
                    spans[state] = min(total, spans.get(state, total))
    return min(spans.values())
