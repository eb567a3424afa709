"""A memory of solved blocks, with which a solve after an edit redoes only what changed."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from dataclasses import dataclass

from solvers.arrays import Ints

_MAX_AIRCRAFT = 60_000


@dataclass(frozen=True, eq=False)
class SolvedBlock:
    """A block's proved optimum. Its times count from the second `origin`."""

    draft: Ints | None
    """The block's schedule after its first round. Blocks are merged on these, so a solve with
    memory takes the same steps, and gives the same schedule, as one without."""
    times: Ints
    cost: float
    origin: int


class BlockMemory:
    """Solved parts of scenarios, to pass as `solve(scenario, memory=...)`.

    Give the same memory to successive solves, and each solves again only the aircraft that an edit
    touched. The schedule is the same as without it. The memory forgets the blocks that were used
    longest ago, so its size is bounded. Threads may share one.
    """

    def __init__(self) -> None:
        self._solved: OrderedDict[Hashable, SolvedBlock] = OrderedDict()
        self._aircraft = 0
        self._lock = threading.Lock()

    def recall(self, content: Hashable) -> SolvedBlock | None:
        """Return the solution kept under `content`, a key from `Problem.content_of`, or None."""
        with self._lock:
            solved = self._solved.get(content)
            if solved is not None:
                self._solved.move_to_end(content)
            return solved

    def keep(self, content: Hashable, solved: SolvedBlock) -> None:
        """Store the solution `solved` under `content`, a key from `Problem.content_of`."""
        with self._lock:
            if self._solved.setdefault(content, solved) is solved:
                self._aircraft += len(solved.times)
            while self._aircraft > _MAX_AIRCRAFT:
                self._aircraft -= len(self._solved.popitem(last=False)[1].times)
