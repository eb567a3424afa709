"""The tree that the order search explores. A node fixes the first aircraft of an arrival order."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from scipy.optimize import linear_sum_assignment

from solvers.arrays import Floats, Ints
from solvers.classic.linear.lp import best_timing_in_order
from solvers.classic.linear.timing import DifferenceConstraints
from solvers.classic.linear_form import LinearForm
from solvers.classic.one_point import separation_table
from solvers.model.intervals import Interval
from solvers.model.scenario import Scenario


@dataclass(frozen=True, slots=True)
class PartialOrder:
    """The first aircraft of an order, each assigned to one piece of its window.

    Attributes
    ----------
    order
        The indices of these aircraft, in order of passing.
    earliest
        The first safe second of each in this order, within its piece.
    latest
        The last second of each one's piece.
    times
        The cheapest times for these aircraft alone.
    cost
        The cost of `times`.
    bound
        A lower bound on the cost of every schedule that begins in this way.
    """

    order: tuple[int, ...] = ()
    earliest: tuple[int, ...] = ()
    latest: tuple[int, ...] = ()
    times: tuple[int, ...] = ()
    cost: float = 0.0
    bound: float = -np.inf


class OrderTree:
    """Generates the partial orders of a one-point scenario, each with a lower bound on its cost.

    The criterion must be piecewise linear, but need not be convex.
    """

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._form = LinearForm.of(scenario)
        size = len(scenario)
        table, self._rows = separation_table(scenario)
        self._tau = table[np.ix_(self._rows, self._rows)]
        self._shortest_interval = int(
            self._tau[~np.eye(size, dtype=bool)].min(initial=self._tau.max(initial=1))
        )
        self._pieces = [self._convex_pieces(index) for index in range(size)]
        self._predecessors: list[set[int]] = [set() for _ in range(size)]
        for first, second in combinations(scenario.nominal_order.tolist(), 2):
            if self._must_keep_order(first, second):
                self._predecessors[second].add(first)
        self._least_cost_from = self._least_cost_table()
        self.programmes = 0
        """The number of partial orders that have been given times."""
        self.reliable = self._form.is_well_scaled()
        """Whether every linear programme so far can be trusted for a proof."""

    def children(self, parent: PartialOrder, to_beat: float) -> list[PartialOrder]:
        """Return each way to add one aircraft to `parent` that may cost less than `to_beat`."""
        placed = set(parent.order)
        waiting = [i for i in self._scenario.nominal_order.tolist() if i not in placed]
        behind = np.array(parent.earliest, np.int64)[:, None] + self._tau[list(parent.order)]
        free_from = np.vstack([behind, self._scenario.earliest]).max(axis=0)
        found = []
        for index in (i for i in waiting if self._predecessors[i] <= placed):
            rest = np.array([i for i in waiting if i != index], np.int64)
            for first, last in self._pieces[index]:
                if (time := max(first, int(free_from[index]))) > last:
                    continue
                waiting_bound = self._bound_for_waiting(
                    rest, np.maximum(free_from, time + self._tau[index])[rest]
                )
                if parent.cost + self._least_cost(index, time) + waiting_bound >= to_beat:
                    continue
                order = (*parent.order, index)
                earliest = (*parent.earliest, time)
                child = self._timed_node(order, earliest, (*parent.latest, last), waiting_bound)
                if child.bound < to_beat:
                    found.append(child)
        return found

    def _timed_node(
        self,
        order: tuple[int, ...],
        earliest: tuple[int, ...],
        latest: tuple[int, ...],
        waiting_bound: float,
    ) -> PartialOrder:
        indices = np.array(order)
        nominal = self._scenario.nominal[indices]
        form = self._form.select(indices)
        lower, upper = np.array([earliest, latest], np.float64) - nominal
        best = lower
        # If no aircraft is cheaper later, the earliest times are the best without a programme.
        if (lower < form.cheapest(lower, upper)).any():
            constraints = DifferenceConstraints.at_one_point(self._scenario, indices, lower, upper)
            best, _, complete = best_timing_in_order(
                constraints, lower, upper, form, should_stop=lambda: False
            )
            self.reliable &= complete
        self.programmes += 1
        times = (nominal + best.astype(np.int64)).tolist()
        cost = float(form.value(best).sum())
        return PartialOrder(order, earliest, latest, tuple(times), cost, cost + waiting_bound)

    def _bound_for_waiting(self, waiting: Ints, free_from: Ints) -> float:
        """Return a lower bound on the cost of the `waiting` aircraft, by an assignment problem.

        The k-th of them to pass is at least k shortest intervals after the first.
        """
        if len(waiting) == 0:
            return 0.0
        slots = free_from.min() + self._shortest_interval * np.arange(len(waiting))
        costs = self._least_cost(waiting[:, None], np.maximum(free_from[:, None], slots))
        try:
            return float(costs[linear_sum_assignment(costs)].sum())
        except ValueError:
            # SciPy's way of saying that every assignment has an infinite cost.
            return np.inf

    def _least_cost(self, indices: int | Ints, times: int | Ints) -> Floats:
        """Return each aircraft's least cost if it passes no sooner than its entry of `times`."""
        offsets = np.minimum(
            times - self._scenario.earliest[indices], self._least_cost_from.shape[1] - 1
        )
        least: Floats = self._least_cost_from[indices, offsets]
        return least

    def _least_cost_table(self) -> Floats:
        """Tabulate `_least_cost` by aircraft and by the seconds from the start of its window."""
        scenario = self._scenario
        widest = int((scenario.latest - scenario.earliest).max(initial=0))
        costs = np.full((len(scenario), widest + 2), np.inf)
        for index, pieces in enumerate(self._pieces):
            for first, last in pieces:
                times = np.arange(first, last + 1)
                costs[index, times - scenario.earliest[index]] = scenario.cost_of(index, times)
        return np.minimum.accumulate(costs[:, ::-1], axis=1)[:, ::-1]

    def _convex_pieces(self, index: int) -> list[Interval]:
        """Return an aircraft's allowed pieces, cut again at each kink that is not convex."""
        nominal = int(self._scenario.nominal[index])
        cuts = {nominal + int(at) for at, sizes in self._form.kinks if sizes[index] < 0}
        return [
            piece
            for first, last in self._scenario.allowed_times(index)
            for piece in pairwise([first, *sorted(cut for cut in cuts if first < cut < last), last])
        ]

    def _must_keep_order(self, first: int, second: int) -> bool:
        """Return whether the order rule binds a pair, or the two are so alike that no swap pays."""
        scenario = self._scenario
        groups = self._scenario.order_groups
        if groups[first] >= 0 or groups[second] >= 0:
            return bool(groups[first] == groups[second])
        one = self._pieces[first]
        other = self._pieces[second]
        traits = self._rows, scenario.early_weights, scenario.late_weights
        return (
            all(trait[first] == trait[second] for trait in traits)
            and len(one) == len(other) == 1
            and one[0][0] <= other[0][0]
            and one[0][1] <= other[0][1]
            and bool((self._form.sizes[:, first] >= 0).all())
        )
