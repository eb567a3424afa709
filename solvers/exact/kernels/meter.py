"""The budget of work, and the order to stop, as kernels see them."""

from typing import NamedTuple

from solvers.arrays import Ints
from solvers.exact.kernels.compiling import inner


class Meter(NamedTuple):
    """Both are arrays of one number, so that Python and kernels share them."""

    spent: Ints
    """Steps of work done under this meter. A step takes roughly 10 ns."""
    allowed: Ints
    """The steps that may be spent. Another thread stops the work by lowering it."""

    @property
    def exhausted(self) -> bool:
        return bool(self.spent[0] > self.allowed[0])


@inner
def spend(meter: Meter, steps: int) -> bool:
    """Count some work; true if it must now stop."""
    meter.spent[0] += steps
    return bool(meter.spent[0] > meter.allowed[0])
