"""The meter through which a kernel counts its work, and learns that it must stop."""

from typing import NamedTuple

from solvers.arrays import Ints
from solvers.exact.kernels.running import allow_interrupt, helper


class WorkMeter(NamedTuple):
    """Two counts, each an array of one number, so that Python and compiled code share them."""

    spent: Ints
    """Steps of work done under this meter. A step takes roughly 10 ns."""
    allowed: Ints
    """The steps that may be spent. Another thread stops the work by lowering it."""

    @property
    def exhausted(self) -> bool:
        """Whether the work must stop."""
        return bool(self.spent[0] > self.allowed[0])


@helper
def spend(meter: WorkMeter, steps: int) -> bool:
    """Count `steps` of work, and return whether the work must now stop."""
    allow_interrupt()
    meter.spent[0] += steps
    return bool(meter.spent[0] > meter.allowed[0])
