"""The steps that lead to a block's proved optimum, for one merge point or several.

Local search gives a first schedule. Then a Lagrangian bound and a label search take turns on the
block's cost table, until the bound meets the best schedule. The steps are generators, which yield
wherever the work may pause.
"""

import statistics
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, zip_longest
from typing import Generic, TypeVar

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.kernels.traffic import NEVER, TOLERANCE, TrafficArrays
from solvers.exact.problem import Problem

LOCAL_SEARCH_REACH = 6
"""How many places the local search may move an aircraft."""
PASSES = 200
"""The most times that the local search goes through the order."""
# When all schedules cost nothing, any bound above zero proves that no schedule exists.
_ABOVE_ZERO = 1e-6

# A block's table gets its share of the memory, as all blocks may hold theirs at once.
_MAX_CELLS_IN_ALL = 40_000_000
_BLOCK_CELLS_RANGE = (300_000, 7_000_000)

_SMALLEST_SEARCHED_NEARBY = 120
# Nearby times are those within this many typical intervals of an aircraft's present time.
_NEARBY_PLACES = 3
_NEARBY_TURNS = 4
# The nearby search is repeated while it saves this share of the cost.
_NEARBY_GAIN = 0.002
_PART_AIRCRAFT = 100
_PART_TURNS = 8


_Problem = TypeVar("_Problem", bound=Problem)
_Table = TypeVar("_Table")


class BlockSolver(ABC, Generic[_Problem, _Table]):
    """Solves the aircraft `members` of `problem`, counting its work on `meter`.

    At every pause, `incumbent` holds the best schedule so far and a valid lower bound. A subclass
    supplies the cost table and the search for its kind of problem.
    """

    def __init__(
        self, problem: _Problem, members: Ints, incumbent: Incumbent, meter: WorkMeter
    ) -> None:
        self._problem = problem
        self._traffic = problem.traffic
        self._members = members
        self._incumbent = incumbent
        self._meter = meter
        self._alone = problem.alone[members]
        self._alone_total = float(self._alone.sum())

    @abstractmethod
    def _make_table(
        self,
        traffic: TrafficArrays,
        alone: Floats,
        cutoff: float,
        first: Ints,
        last: Ints,
        most: int,
    ) -> _Table | None:
        """Return the cost table, or None if it would have more than `most` cells.

        It has a cell for each aircraft and each final time from `first` to `last` that costs less
        than `cutoff`. Costs count from `alone`, each aircraft's cost at its ideal time.
        """

    @abstractmethod
    def _turns(
        self, traffic: TrafficArrays, cells: _Table, incumbent: Incumbent
    ) -> Iterator[Ints | None]:
        """Run the bound and the search in turns, yielding each turn's better schedule or None.

        The caller lowers the incumbent's cutoff. The turns end with a proof, or when memory allows
        no wider search. If the incumbent has no schedule, the question is only whether one exists,
        and `traffic` must have no costs.
        """

    @abstractmethod
    def _reorder(self, order: Ints) -> None:
        """Improve this order by local search, and offer the schedule to the incumbent."""

    @abstractmethod
    def _break_ties(self, schedule: Ints) -> Ints:
        """Return a schedule of the same cost that has no needless overtake or move."""

    def solve_to_first_schedule(self) -> Iterator[bool]:
        """Work until there is a safe schedule or a proof of none, or memory runs out."""
        self._offer_order(self._members)
        if self._incumbent.times is None:
            self._reorder(self._members.copy())
        if self._incumbent.times is None:
            yield from self.settle_feasibility()

    def solve_to_optimum(self) -> Iterator[bool]:
        """Work until the optimum or infeasibility is proved, or memory runs out."""
        incumbent = self._incumbent
        # The nominal order goes first, and only a cheaper order displaces it.
        self._offer_order(self._members)
        self._reorder(self._members.copy())
        if incumbent.times is None:
            yield from self.settle_feasibility()
        if incumbent.times is None:
            return
        if not incumbent.closed:
            cells = self._cells(self._traffic, self._alone, incumbent.cutoff)
            if cells is None:
                for _ in zip_longest(self._search_nearby(), self._bound_by_parts()):
                    yield True
            else:
                if len(self._members) >= _SMALLEST_SEARCHED_NEARBY:
                    yield from self._search_nearby()
                if not incumbent.closed:
                    yield from self._search(cells, incumbent)
        incumbent.times = self._break_ties(incumbent.times)

    def settle_feasibility(self) -> Iterator[bool]:
        """Find a safe schedule or prove that none exists, by a search with all costs zero."""
        traffic = self._problem.costless
        zero_costs = np.zeros(len(self._members))
        question = Incumbent(cutoff=_ABOVE_ZERO)
        if (cells := self._cells(traffic, zero_costs, question.cutoff)) is None:
            yield from self._bound_by_parts()
            return
        for found in self._turns(traffic, cells, question):
            if found is not None:
                self._offer(found)
                self._offer_order(self._order_of_passing(found))
                return
            if question.closed:
                self._incumbent.bound = np.inf
                return
            yield True

    def _search(self, cells: _Table, incumbent: Incumbent) -> Iterator[bool]:
        """Search these cells. `incumbent` receives the bounds, which hold only for them."""
        for found in self._turns(self._traffic, cells, incumbent):
            if found is not None:
                self._offer(found)
                if not self._incumbent.closed:
                    self._reorder(self._order_of_passing(found))
                incumbent.cost, incumbent.cutoff = self._incumbent.cost, self._incumbent.cutoff
            if incumbent.closed:
                return
            yield True

    def _search_nearby(self) -> Iterator[bool]:
        """Improve a long queue's schedule, searching only the times near the present ones."""
        incumbent = self._incumbent
        while incumbent.times is not None and not incumbent.closed:
            times = self._problem.final_times(incumbent.times)
            cost_before = incumbent.cost
            reach = _NEARBY_PLACES * int(statistics.median(np.diff(np.sort(times)).tolist()))
            cells = self._cells(self._traffic, self._alone, np.inf, (times - reach, times + reach))
            if cells is None:
                return
            yield from islice(self._search(cells, replace(incumbent)), _NEARBY_TURNS)
            if incumbent.cost > (1 - _NEARBY_GAIN) * cost_before:
                return

    def _bound_by_parts(self) -> Iterator[bool]:
        """Bound a block whose table is too large, by the sum of the bounds of its parts."""
        parts = np.array_split(self._members, max(len(self._members) // _PART_AIRCRAFT, 2))
        total = 0.0
        for members in parts:
            part = Incumbent()
            solver = type(self)(self._problem, members, part, self._meter)
            for _ in islice(solver.solve_to_optimum(), _PART_TURNS):
                self._incumbent.raise_bound(total + part.bound)
                yield True
            total += part.bound
            self._incumbent.raise_bound(total)
            if self._incumbent.closed:
                return

    def _cells(
        self,
        traffic: TrafficArrays,
        alone: Floats,
        cutoff: float,
        within: tuple[Ints, Ints] | None = None,
    ) -> _Table | None:
        count = len(self._members)
        first, last = within or (np.full(count, -NEVER), np.full(count, NEVER))
        fewest, most = _BLOCK_CELLS_RANGE
        share = min(max(_MAX_CELLS_IN_ALL * count // len(self._problem.everyone), fewest), most)
        return self._make_table(traffic, alone, cutoff, first, last, share)

    def _order_of_passing(self, schedule: Ints) -> Ints:
        return self._members[np.argsort(self._problem.final_times(schedule), kind="stable")]

    def _offer_order(self, order: Ints) -> None:
        if (schedule := self._problem.time_in_order(order, self._meter)) is not None:
            self._offer(schedule, only_if_better=True)

    def _offer(self, schedule: Ints, *, only_if_better: bool = False) -> None:
        """Keep the schedule if it is cheaper. With `only_if_better`, by more than rounding."""
        incumbent = self._incumbent
        costs = self._problem.costs(self._members, schedule)
        cost = float((costs - self._alone).sum())
        if cost < (incumbent.cutoff if only_if_better else incumbent.cost):
            incumbent.times = schedule
            incumbent.cost = cost
            incumbent.cutoff = cost - TOLERANCE * (cost + float(np.abs(costs).sum()))

    def _highest_tied_cost(self) -> float:
        incumbent = self._incumbent
        return self._alone_total + incumbent.cost + (incumbent.cost - incumbent.cutoff)
