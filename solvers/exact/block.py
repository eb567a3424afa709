"""A block: some aircraft that are solved together, as if the others were not there.

The work on a block comes in rounds of growing length, so that many blocks can share the threads.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from solvers.arrays import Ints
from solvers.exact.block_solver import BlockSolver
from solvers.exact.incumbent import Incumbent
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.memory import BlockMemory, SolvedBlock
from solvers.exact.problem import Problem

_FIRST_ROUND_STEPS = 3_000_000


class Approach(NamedTuple):
    """A scenario as arrays, with the class that solves its blocks."""

    problem: Problem
    solver: type[BlockSolver[Any, Any]]


class Block:
    """The state of the work on one block.

    `members` are the aircraft's numbers, sorted, and `meter` counts the work. The solution depends
    on these aircraft alone, so `memory` can keep it for later solves. With `first_safe`, any safe
    schedule finishes the block.
    """

    def __init__(
        self,
        approach: Approach,
        members: Ints,
        meter: WorkMeter,
        memory: BlockMemory | None = None,
        first_safe: bool = False,
    ) -> None:
        self.members = members
        self.meter = meter
        self.incumbent = Incumbent()
        self.draft: Ints | None = None
        """The schedule as it stood after the first round."""
        self.drafted = False
        self.finished = False
        self._problem, self._solver_class = approach
        self._first_safe = first_safe
        self._memory = None if first_safe else memory
        self._content = None if self._memory is None else self._problem.content_of(members)
        self._turns: Iterator[bool] | None = None

    @property
    def solved(self) -> bool:
        """Whether the block's optimum is proved."""
        return self.finished and self.incumbent.times is not None and self.incumbent.closed

    @property
    def remembered(self) -> bool:
        """Whether the memory holds this block's solution already."""
        return self._memory is not None and self._memory.recall(self._content) is not None

    @property
    def infeasible(self) -> bool:
        """Whether it is proved that these aircraft have no safe schedule."""
        return self.incumbent.times is None and self.incumbent.closed

    def advance(self) -> None:
        """Work for one round. Rounds double in length, so a hard block cannot starve others."""
        if self._turns is None:
            if self._memory is not None and (solved := self._memory.recall(self._content)):
                self._restore(solved)
                return
            solver = self._solver_class(self._problem, self.members, self.incumbent, self.meter)
            self._turns = (
                solver.solve_to_first_schedule() if self._first_safe else solver.solve_to_optimum()
            )
        until = max(_FIRST_ROUND_STEPS, 2 * int(self.meter.spent[0]))
        while not self.finished and self.meter.spent[0] < until and not self.meter.exhausted:
            self.finished = not next(self._turns, False)
        if not self.drafted:
            self.draft = self.incumbent.times
            self.drafted = True
        times = self.incumbent.times
        # An exhausted meter may have cut the breaking of ties short.
        complete = self.solved and not self.meter.exhausted
        if self._memory is not None and times is not None and complete:
            solved = SolvedBlock(self.draft, times, self.incumbent.cost, self._problem.origin)
            self._memory.keep(self._content, solved)

    def _restore(self, solved: SolvedBlock) -> None:
        shift_times = self._problem.shift_times
        shift = solved.origin - self._problem.origin
        self.draft = None if solved.draft is None else shift_times(solved.draft, shift)
        self.incumbent = Incumbent(
            shift_times(solved.times, shift),
            cost=solved.cost,
            cutoff=solved.cost,
            bound=solved.cost,
        )
        self.drafted = True
        self.finished = True
