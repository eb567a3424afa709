"""Block solver for a single merge point."""

from collections.abc import Iterator

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact import block_solver
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.bound.pricing import guess_prices
from solvers.exact.kernels.cells import Cells, make_cells
from solvers.exact.kernels.heuristics.tie_breaking import break_ties_at_one_point
from solvers.exact.kernels.traffic import TrafficArrays
from solvers.exact.one_point.problem import OnePointProblem
from solvers.exact.one_point.prover import OnePointProver

_SMALLEST_REORDERED = 4
# The first prices are this share of a guess, because prices that are too high spoil the bound far
# more than prices that are too low.
_FIRST_PRICE_SHARE = 0.7


class OnePointSolver(block_solver.BlockSolver[OnePointProblem, Cells]):
    """The `BlockSolver` whose cost table has a cell for each aircraft and second."""

    def _make_table(
        self,
        traffic: TrafficArrays,
        alone: Floats,
        cutoff: float,
        first: Ints,
        last: Ints,
        most: int,
    ) -> Cells | None:
        cells, fitted = make_cells(traffic, self._members, alone, cutoff, first, last, most)
        self._meter.spent[0] += len(cells.time) // 2
        return cells if fitted else None

    def _turns(
        self, traffic: TrafficArrays, cells: Cells, incumbent: Incumbent
    ) -> Iterator[Ints | None]:
        times = incumbent.times
        prices = np.zeros(len(self._members)) if times is None else self._first_prices(times)
        return OnePointProver(traffic, self._members, incumbent, self._meter).turns(cells, prices)

    def _reorder(self, order: Ints) -> None:
        if len(order) >= _SMALLEST_REORDERED:
            self._problem.improve_by_local_search(
                order, block_solver.LOCAL_SEARCH_REACH, block_solver.PASSES, self._meter
            )
            self._offer_order(order)

    def _break_ties(self, schedule: Ints) -> Ints:
        passing = np.argsort(schedule)
        order, times = self._members[passing], schedule[passing]
        break_ties_at_one_point(self._traffic, order, times, self._highest_tied_cost(), self._meter)
        return times[np.argsort(order)]

    def _first_prices(self, times: Ints) -> Floats:
        passing = np.argsort(times)
        prices = np.empty(len(times))
        prices[passing] = guess_prices(self._traffic, self._members[passing], times[passing])
        return _FIRST_PRICE_SHARE * (prices - self._alone)
