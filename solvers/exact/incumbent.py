"""The incumbent of a block: its best schedule so far, with a lower bound on the optimum."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Ints


@dataclass
class Incumbent:
    """What is known about a block. Costs count from the sum of its aircraft's ideal costs."""

    times: Ints | None = None
    cost: float = np.inf
    cutoff: float = np.inf
    """A schedule must cost less than this to be an improvement."""
    bound: float = 0.0

    @property
    def closed(self) -> bool:
        """Whether the gap is closed: it is proved that no schedule is below the cutoff."""
        return self.bound >= self.cutoff

    def raise_bound(self, bound: float) -> None:
        """Take in a newly proved lower bound, if it is higher than the present one."""
        self.bound = max(self.bound, min(bound, self.cutoff))
