"""The `order-search` method: breadth-first search over arrival orders, with branch and bound.

Each order is given its cheapest times by a linear programme.
"""

import math
from dataclasses import replace

import numpy as np

from solvers.arrays import read_only
from solvers.classic.linear.order_tree import OrderTree, PartialOrder
from solvers.classic.one_point import one_point_outcome
from solvers.classic.trail import MAX_ITERATES
from solvers.method import Control, Outcome
from solvers.model.result import Iterate
from solvers.model.scenario import Scenario

# Breadth-first search meets no whole schedule before its last level, and so has nothing to prune
# by. Narrow passes, which keep only the most promising orders of each level, find one first.
_BEAM_WIDTHS = (1, 30, 100_000)
_RELATIVE_COST_TOLERANCE = 1e-12


def run(scenario: Scenario, control: Control) -> Outcome:
    """Run the order search. The outcome is a proof only if every order was tried or ruled out."""
    search = _BeamSearch(scenario, control)
    exhausted = any(search.explore(width) for width in _BEAM_WIDTHS)
    proved = exhausted and search.tree.reliable
    if proved:
        message = "Every order was tried or ruled out."
        if search.best is None:
            message += " None of them is safe."
    elif exhausted:
        message = "Every order was tried, but the weights differ too widely for a proof."
    elif control.should_stop():
        message = f"{control.stop_reason()} before every order was tried."
    else:
        message = (
            f"There were over {_BEAM_WIDTHS[-1]:,} orders to follow at once, so some were not "
            "tried. Use the exact method."
        )
    return replace(
        search.best or Outcome(),
        proved=proved,
        conflict=scenario.ids if proved and search.best is None else (),
        message=message,
        iterations=search.tree.programmes,
        iterates=tuple(search.improvements),
    )


class _BeamSearch:
    """Passes over the tree of orders, which share the best schedule found so far."""

    def __init__(self, scenario: Scenario, control: Control) -> None:
        self._scenario = scenario
        self._control = control
        self.tree = OrderTree(scenario)
        self.best: Outcome | None = None
        self.improvements: list[Iterate] = []
        self._to_beat = math.inf

    def explore(self, width: int) -> bool:
        """Make one pass with at most `width` nodes a level. Return whether none was left out."""
        level = [PartialOrder()]
        exhaustive = True
        size = len(self._scenario)
        if size == 0:
            self._record_best(level[0])
        for depth in range(size):
            children: list[PartialOrder] = []
            for done, parent in enumerate(level):
                if self._control.should_stop():
                    return False
                self._control.report((depth + done / len(level)) / size, self.best)
                for child in self.tree.children(parent, self._to_beat):
                    if depth + 1 < size:
                        children.append(child)
                    elif child.cost < self._to_beat:
                        self._record_best(child)
                if len(children) > 2 * width:
                    children = _most_promising(children, width)
                    exhaustive = False
            if len(children) > width:
                exhaustive = False
            level = _most_promising(children, width)
        return exhaustive

    def _record_best(self, node: PartialOrder) -> None:
        times = np.zeros(len(node.order), dtype=np.int64)
        times[list(node.order)] = node.times
        self.best = one_point_outcome(self._scenario, times)
        cost = node.cost
        self._to_beat = cost - _RELATIVE_COST_TOLERANCE * abs(cost)
        point = read_only(times.astype(np.float64))
        del self.improvements[MAX_ITERATES - 1 :]
        self.improvements.append(
            Iterate(self.tree.programmes, self._control.seconds, point, cost, cost)
        )


def _most_promising(nodes: list[PartialOrder], count: int) -> list[PartialOrder]:
    return sorted(nodes, key=lambda node: node.bound)[:count]
