"""Block solver for several merge points."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact import block_solver
from solvers.exact.forest.problem import ForestProblem
from solvers.exact.forest.prover import ForestProver
from solvers.exact.forest.relaxation import ForestRelaxation
from solvers.exact.forest.rules import block_rules, open_options
from solvers.exact.forest.search import LabelSearch
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.forest.block import ForestRules, OpenOptions
from solvers.exact.kernels.forest.paths import FINAL
from solvers.exact.kernels.forest.tie_breaking import break_ties
from solvers.exact.kernels.traffic import TrafficArrays

# The first prices are this share of what each aircraft pays in the best schedule so far.
_FIRST_PRICE_SHARE = 0.5
_PASSES = 8


class ForestSolver(block_solver.BlockSolver[ForestProblem, OpenOptions]):
    """The `BlockSolver` whose cost table has a cell for each aircraft, path and final second."""

    @cached_property
    def _rules(self) -> ForestRules:
        return block_rules(self._problem, self._members)

    def _make_table(
        self,
        traffic: TrafficArrays,
        alone: Floats,
        cutoff: float,
        first: Ints,
        last: Ints,
        most: int,
    ) -> OpenOptions | None:
        options = open_options(
            self._problem, traffic, self._members, self._rules, alone, cutoff, (first, last), most
        )
        self._meter.spent[0] += most // 2 if options is None else len(options.cells.time) // 2
        return options

    def _turns(
        self, traffic: TrafficArrays, cells: OpenOptions, incumbent: Incumbent
    ) -> Iterator[Ints | None]:
        problem, members = self._problem, self._members
        if not np.diff(cells.start).all():
            # Some aircraft has no time that is cheap enough.
            incumbent.raise_bound(np.inf)
            yield None
            return
        prices = np.zeros(len(members))
        if incumbent.times is not None:
            prices = _FIRST_PRICE_SHARE * (problem.costs(members, incumbent.times) - self._alone)
        queue = np.argsort(members if incumbent.times is None else incumbent.times[:, FINAL])
        relaxation = ForestRelaxation(problem.path_arrays, self._rules, cells, prices, queue)
        search = LabelSearch(problem, traffic, members, self._rules, self._meter)
        yield from ForestProver(
            relaxation, search, problem.path_arrays.reach, incumbent, self._meter
        ).turns()

    def _reorder(self, order: Ints) -> None:
        passes = min(_PASSES, block_solver.PASSES)
        for tight in (False, True):
            schedule, safe = self._problem.pack_order(
                order, tight, block_solver.LOCAL_SEARCH_REACH, passes, self._meter
            )
            if safe:
                self._offer(schedule, only_if_better=True)
            if self._incumbent.times is not None:
                return

    def _break_ties(self, schedule: Ints) -> Ints:
        problem = self._problem
        order = self._order_of_passing(schedule)
        rows = schedule[np.searchsorted(self._members, order)]
        most = self._highest_tied_cost()
        ideal = problem.ideal_by_option
        break_ties(problem.path_arrays, problem.traffic, ideal, order, rows, most, self._meter)
        return rows[np.argsort(order)]
