"""Narrowing an infeasible block down to a conflict: aircraft that cannot all fit.

The conflict is minimal when leaving out any one of its aircraft lets the rest fit.
"""

import math
from collections.abc import Callable

from solvers.arrays import Ints
from solvers.exact.block import Approach, Block
from solvers.exact.kernels.meter import WorkMeter
from solvers.exact.thread_pool import BlockThreads


class ConflictSearch:
    """Leaves aircraft out of `infeasible` for as long as the rest are proved not to fit.

    `members` is always such a proved set, and `minimal` says whether it is proved minimal.
    """

    def __init__(self, approach: Approach, workers: BlockThreads, infeasible: Ints) -> None:
        self.members = infeasible
        self.minimal = False
        self._approach = approach
        self._workers = workers
        self._undecided = False
        self._steps = math.inf

    def shrink(self, steps: int | None, report: Callable[[], None]) -> None:
        """Make `members` smaller, calling `report` whenever progress is due.

        After `steps` of work, aircraft that have not been decided stay in. None is no limit.
        """
        self._steps = math.inf if steps is None else steps
        self._workers.run([self._workers.new_meter()], self._shrink, lambda meter: meter, report)

    def _shrink(self, meter: WorkMeter) -> bool:
        # Trimming the ends first leaves the tightest stretch of traffic, and is cheap.
        for from_the_end in (True, False):
            run = len(self.members) // 2
            while run:
                rest = self.members[:-run] if from_the_end else self.members[run:]
                if not self._adopt(rest, meter):
                    run //= 2
        self._undecided = False
        for aircraft in self.members:
            self._adopt(self.members[self.members != aircraft], meter)
        self.minimal = not self._undecided
        return True

    def _adopt(self, rest: Ints, meter: WorkMeter) -> bool:
        """Make these aircraft the conflict if they are proved not to fit, and say if so."""
        if len(rest) < 2:
            return False
        block = Block(self._approach, rest, meter, first_safe=True)
        while not block.finished and not meter.exhausted and meter.spent[0] < self._steps:
            block.advance()
        if block.infeasible:
            self.members = rest
        elif block.incumbent.times is None:
            self._undecided = True
        return block.infeasible
