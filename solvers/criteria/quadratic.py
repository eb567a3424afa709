"""The quadratic criterion, (6) of the paper."""

from dataclasses import dataclass

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion


@dataclass(frozen=True)
class Quadratic(Criterion):
    """f(x) = x²."""

    kind = "quadratic"
    title = "Quadratic"
    summary = "Large deviations cost much more than small ones, so delay is shared out."
    paper = "(6)"

    def value(self, x: Floats) -> Floats:
        return x * x

    def slope(self, x: Floats) -> Floats:
        return 2 * x

    def curvature(self, x: Floats) -> Floats:
        return np.full_like(x, 2)
