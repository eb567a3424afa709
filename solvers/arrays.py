"""Type aliases and small helpers for the NumPy arrays that the package passes around."""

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
    """Make `array` read-only, so that threads can share it, and return it."""
    array.flags.writeable = False
    return array


def with_native_dtype(values: Floats) -> Floats:
    """Return a view of `values` that has NumPy's own float64 dtype object.

    An array from a compiled kernel has a copy of that object, which makes `ufunc.at` 30 times
    slower.
    """
    return values.view(np.float64)
