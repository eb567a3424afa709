"""The whole problem as blocks, merged wherever their solutions clash.

Ignoring the rules between blocks is a relaxation. So their bounds add up, one infeasible block
proves the whole infeasible, and optimal blocks that do not clash are optimal together. That holds
for any first division, so it may be a guess.
"""

from collections.abc import Callable, Iterable
from operator import attrgetter

import numpy as np

from solvers.arrays import Ints
from solvers.exact.block import Approach, Block
from solvers.exact.kernels.meter import Meter
from solvers.exact.memory import BlockMemory
from solvers.exact.pool import WorkerPool

_FIRST_REACH = 3
_FIRST_PASSES = 4
# With so many aircraft in a block, a schedule is worth showing before the proof.
_LONG_BLOCK = 50


class Partition:
    """Holds the best safe schedule and the best bound at every moment of a solve."""

    def __init__(
        self,
        approach: Approach,
        workers: WorkerPool,
        memory: BlockMemory | None,
        *,
        first_safe: bool,
    ) -> None:
        self.best: Ints | None = None
        self.proved = False
        self.infeasible: Ints | None = None
        """Aircraft that are proved not to fit."""
        self.turns = 0
        self._approach, self._workers, self._memory = approach, workers, memory
        self._problem = problem = approach.problem
        self._first_safe = first_safe
        self._best_cost = np.inf
        self._leader = problem.everyone.copy()
        self._blocks: dict[int, Block] = {}
        self._inherited: dict[int, float] = {}
        self._heuristic = problem.ideal

    @property
    def bound(self) -> float:
        return float(self._problem.alone.sum()) + sum(map(self._bound_of, self._blocks))

    @property
    def share_proved(self) -> float:
        open_aircraft = sum(len(b.members) for b in self._blocks.values() if not b.finished)
        return 1 - open_aircraft / len(self._leader)

    def solve(self, report: Callable[[], None]) -> None:
        """Work until all is proved, the work halts, or no block can do more."""
        self._offer(self._problem.timed(self._problem.everyone, self._workers.meter()))
        if self.best is None and (crowd := self._problem.overcrowded()) is not None:
            self.infeasible = crowd
            return
        self._begin()
        while not (self._workers.halted or (self._first_safe and self.best is not None)):
            blocks = list(self._blocks.values())
            if fresh := [block for block in blocks if not block.drafted]:
                self._work_on(fresh, report)
                # Merging on drafts saves proving a hard block that is about to be merged.
                self._merge((block.members, block.draft) for block in blocks)
            elif unfinished := [block for block in blocks if not block.finished]:
                # One block with no schedule may make all work on the others needless.
                doubtful = [block for block in unfinished if block.incumbent.times is None]
                self._work_on(doubtful or unfinished, report)
            elif not self._merge((block.members, block.incumbent.times) for block in blocks):
                self.proved = all(block.solved for block in blocks)
                break
            if self.infeasible is not None:
                return
        if self.proved:
            self.best = self._joined()
        else:
            self.gather()

    def gather(self) -> None:
        """Make one safe schedule of the blocks' present ones, and keep it if it is the best."""
        problem, times = self._problem, self._joined()
        whole = all(block.incumbent.times is not None for block in self._blocks.values())
        if whole and not problem.join_clashing(self._passing(times), times, self._leader.copy()):
            self._offer(times)
        else:
            self._offer(problem.made_safe(times, self._workers.meter()))

    def _begin(self) -> None:
        """Find a first schedule, and divide the traffic where it has slack."""
        problem = self._problem

        def reorder(meter: Meter) -> bool:
            order = problem.everyone.copy()
            self._heuristic = problem.reordered(order, _FIRST_REACH, _FIRST_PASSES, meter)
            return True

        if self._first_safe and self.best is not None:
            return
        few = len(problem.everyone) < _LONG_BLOCK
        self._workers.run([self._workers.meter()], reorder, lambda meter: meter, brief=few)
        self._offer(timed := problem.made_safe(self._heuristic, self._workers.meter()))
        self._heuristic = self._heuristic if timed is None else timed
        problem.join_likely(self._heuristic, self._leader)
        self._regroup()

    def _work_on(self, blocks: list[Block], report: Callable[[], None]) -> None:
        # The largest go first, so that threads finish together; but remembered ones take no time.
        blocks.sort(key=lambda block: (not block.remembered, -len(block.members)))
        if any(len(block.members) >= _LONG_BLOCK and not block.remembered for block in blocks):
            self._workers.expect_long_work()
        self._workers.run(blocks, _advance, attrgetter("meter"), report)
        self.turns += len(blocks)
        self.infeasible = next((block.members for block in blocks if block.infeasible), None)
        if self._first_safe:
            self.gather()

    def _merge(self, solutions: Iterable[tuple[Ints, Ints | None]]) -> bool:
        if self._workers.halted or self.infeasible is not None:
            return False
        times, known = self._problem.ideal.copy(), np.ones(len(self._leader), dtype=np.bool_)
        for members, solution in solutions:
            if solution is None:
                known[members] = False
            else:
                times[members] = solution
        order = self._passing(times)
        if not self._problem.join_clashing(order[known[order]], times, self._leader):
            return False
        self._heuristic = self._joined()
        self._regroup()
        return True

    def _regroup(self) -> None:
        """Make the blocks agree with `_leader`. An aircraft on its own needs none."""
        inherited: dict[int, float] = {}
        for old in self._blocks:
            new = int(self._leader[old])
            inherited[new] = inherited.get(new, 0.0) + self._bound_of(old)
        sizes = np.bincount(self._leader)
        by_block, ends = np.argsort(self._leader, kind="stable"), np.cumsum(sizes)
        blocks = {}
        for leader in np.flatnonzero(sizes > 1).tolist():
            block = self._blocks.get(leader)
            if block is None or len(block.members) != sizes[leader]:
                members = by_block[ends[leader] - sizes[leader] : ends[leader]]
                block = Block(
                    self._approach, members, self._workers.meter(), self._memory, self._first_safe
                )
            blocks[leader] = block
        self._blocks, self._inherited = blocks, inherited

    def _bound_of(self, leader: int) -> float:
        return max(self._blocks[leader].incumbent.bound, self._inherited.get(leader, 0.0))

    def _joined(self) -> Ints:
        times = self._problem.ideal.copy()
        for block in self._blocks.values():
            known = block.incumbent.times
            times[block.members] = self._heuristic[block.members] if known is None else known
        return times

    def _passing(self, times: Ints) -> Ints:
        return np.argsort(self._problem.final_times(times), kind="stable")

    def _offer(self, times: Ints | None) -> None:
        if times is None:
            return
        cost = self._problem.scenario.cost(self._problem.in_file_order(times))
        if cost < self._best_cost:
            self.best, self._best_cost = times, cost


def _advance(block: Block) -> bool:
    block.advance()
    return not block.infeasible
