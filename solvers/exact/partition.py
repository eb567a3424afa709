"""Dividing the traffic into blocks, solving each, and merging those whose solutions clash.

Ignoring the rules between blocks is a relaxation. So their bounds add up, one infeasible block
proves the whole infeasible, and optimal blocks that do not clash are optimal together. That holds
for any first division, so the first one may be a guess.
"""

from collections.abc import Callable, Iterable
from operator import attrgetter

import numpy as np

from solvers.arrays import Ints
from solvers.exact.block import Approach, Block
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.memory import BlockMemory
from solvers.exact.thread_pool import BlockThreads

# The local search for the very first schedule is kept short.
_FIRST_REACH = 3
_FIRST_PASSES = 4
# With so many aircraft in a block, a schedule is worth showing before the proof.
_LARGE_BLOCK_AIRCRAFT = 50


class Partition:
    """A whole solve. At every moment `best` is the best safe schedule so far, or None.

    Each block is known by its leader, which is its lowest-numbered aircraft.
    """

    def __init__(
        self,
        approach: Approach,
        workers: BlockThreads,
        memory: BlockMemory | None,
        *,
        first_safe: bool,
    ) -> None:
        self.best: Ints | None = None
        self.proved = False
        self.infeasible: Ints | None = None
        """Aircraft that are proved not to fit."""
        self.turns = 0
        self._approach = approach
        self._workers = workers
        self._memory = memory
        self._problem = problem = approach.problem
        self._first_safe = first_safe
        self._best_cost = np.inf
        self._leader = problem.everyone.copy()
        self._blocks: dict[int, Block] = {}
        # For each block, the sum of the bounds of the blocks that were merged into it.
        self._inherited: dict[int, float] = {}
        self._heuristic = problem.ideal

    @property
    def bound(self) -> float:
        """A proved lower bound on the scenario's cost."""
        return float(self._problem.alone.sum()) + sum(map(self._bound_of, self._blocks))

    @property
    def share_proved(self) -> float:
        """The share of the aircraft, from 0 to 1, whose blocks need no more work."""
        open_aircraft = sum(len(b.members) for b in self._blocks.values() if not b.finished)
        return 1 - open_aircraft / len(self._leader)

    def solve(self, report: Callable[[], None]) -> None:
        """Work until all is proved, the workers halt, or no block can do more.

        `report` is called whenever progress is due.
        """
        self._offer(self._problem.time_in_order(self._problem.everyone, self._workers.new_meter()))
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
            self.best = self._joined_schedule()
        else:
            self.gather()

    def gather(self) -> None:
        """Join the blocks' present schedules into a safe one, and keep it if it is the best."""
        problem = self._problem
        times = self._joined_schedule()
        all_known = all(block.incumbent.times is not None for block in self._blocks.values())
        if all_known and not problem.join_clashing(
            self._order_of_passing(times), times, self._leader.copy()
        ):
            self._offer(times)
        else:
            self._offer(problem.find_safe_schedule_near(times, self._workers.new_meter()))

    def _begin(self) -> None:
        """Find a first schedule, and divide the traffic where it has slack."""
        problem = self._problem

        def reorder(meter: WorkMeter) -> bool:
            order = problem.everyone.copy()
            self._heuristic = problem.improve_by_local_search(
                order, _FIRST_REACH, _FIRST_PASSES, meter
            )
            return True

        if self._first_safe and self.best is not None:
            return
        few = len(problem.everyone) < _LARGE_BLOCK_AIRCRAFT
        self._workers.run(
            [self._workers.new_meter()], reorder, lambda meter: meter, in_this_thread=few
        )
        safe = problem.find_safe_schedule_near(self._heuristic, self._workers.new_meter())
        if safe is not None:
            self._offer(safe)
            self._heuristic = safe
        problem.join_likely(self._heuristic, self._leader)
        self._regroup()

    def _work_on(self, blocks: list[Block], report: Callable[[], None]) -> None:
        # The largest go first, so that threads finish together; but remembered ones take no time.
        blocks.sort(key=lambda block: (not block.remembered, -len(block.members)))
        if any(
            len(block.members) >= _LARGE_BLOCK_AIRCRAFT and not block.remembered for block in blocks
        ):
            self._workers.expect_long_work()
        self._workers.run(blocks, _advance, attrgetter("meter"), report)
        self.turns += len(blocks)
        self.infeasible = next((block.members for block in blocks if block.infeasible), None)
        if self._first_safe:
            self.gather()

    def _merge(self, solutions: Iterable[tuple[Ints, Ints | None]]) -> bool:
        """Merge the blocks whose given schedules clash, and return whether any did."""
        if self._workers.halted or self.infeasible is not None:
            return False
        times = self._problem.ideal.copy()
        known = np.ones(len(self._leader), dtype=np.bool_)
        for members, solution in solutions:
            if solution is None:
                known[members] = False
            else:
                times[members] = solution
        order = self._order_of_passing(times)
        if not self._problem.join_clashing(order[known[order]], times, self._leader):
            return False
        self._heuristic = self._joined_schedule()
        self._regroup()
        return True

    def _regroup(self) -> None:
        """Make the blocks agree with `_leader`. An aircraft on its own needs no block."""
        inherited: dict[int, float] = {}
        for old in self._blocks:
            new = int(self._leader[old])
            inherited[new] = inherited.get(new, 0.0) + self._bound_of(old)
        sizes = np.bincount(self._leader)
        by_block = np.argsort(self._leader, kind="stable")
        ends = np.cumsum(sizes)
        blocks = {}
        for leader in np.flatnonzero(sizes > 1).tolist():
            block = self._blocks.get(leader)
            if block is None or len(block.members) != sizes[leader]:
                members = by_block[ends[leader] - sizes[leader] : ends[leader]]
                block = Block(
                    self._approach,
                    members,
                    self._workers.new_meter(),
                    self._memory,
                    self._first_safe,
                )
            blocks[leader] = block
        self._blocks = blocks
        self._inherited = inherited

    def _bound_of(self, leader: int) -> float:
        return max(self._blocks[leader].incumbent.bound, self._inherited.get(leader, 0.0))

    def _joined_schedule(self) -> Ints:
        times = self._problem.ideal.copy()
        for block in self._blocks.values():
            known = block.incumbent.times
            times[block.members] = self._heuristic[block.members] if known is None else known
        return times

    def _order_of_passing(self, times: Ints) -> Ints:
        return np.argsort(self._problem.final_times(times), kind="stable")

    def _offer(self, times: Ints | None) -> None:
        if times is None:
            return
        cost = self._problem.scenario.cost(self._problem.in_file_order(times))
        if cost < self._best_cost:
            self.best = times
            self._best_cost = cost


def _advance(block: Block) -> bool:
    block.advance()
    return not block.infeasible
