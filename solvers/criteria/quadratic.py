"""The quadratic criterion, formula (6) in the paper by Spiridonov and Kumkov."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion


@dataclass(frozen=True)
class Quadratic(Criterion):
    """The penalty f(x) = x², which shares delay out among aircraft. It has no parameters."""

    kind = "quadratic"
    title = "Quadratic"
    summary = "Large deviations cost much more than small ones, so delay is shared out."
    paper = "(6)"

    def value(self, x: Floats) -> Floats:
        """Return x² for each deviation in `x`, in seconds."""
        return x * x

    def slope(self, x: Floats) -> Floats:
        """Return f′(x) = 2x."""
        return 2 * x

    def curvature(self, x: Floats) -> Floats:
        """Return f″(x) = 2."""
        return np.full_like(x, 2)
