"""Names for the array types that the package passes around."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]

Times = Sequence[int] | Ints
"""One time in whole seconds for each aircraft, in the scenario's order."""

_Scalar = TypeVar("_Scalar", bound=np.generic)


def read_only(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Lock an array, so that threads can share it."""
    array.flags.writeable = False
    return array


def plain(values: Floats) -> Floats:
    """With NumPy's own dtype object. With a kernel's copy of it, `ufunc.at` is 30 times slower."""
    return values.view(np.float64)
