"""A piecewise-linear criterion in the paper's form (5), with each aircraft's weights."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.criteria.base import Zones
from solvers.model.scenario import Scenario


@dataclass(frozen=True, eq=False)
class LinearForm:
    """a·|x| + b·|x − δ| + c·x + d for each aircraft's deviation x.

    The paper writes c·t, so its d is this one less c·nominal.
    """

    a: Floats
    b: Floats
    c: Floats
    delta: float

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """The form of the scenario's criterion. A smooth one has no kinks, and gives zeros."""
        zones = scenario.criterion.zones() or Zones(0, 0, 0, 0)
        k_minus = zones.k_minus * scenario.early_weights
        k_plus2 = zones.k_plus2 * scenario.late_weights
        k_plus1 = zones.k_plus1 * scenario.late_weights if zones.delta > 0 else k_plus2
        a, b, c = (k_minus + k_plus1) / 2, (k_plus2 - k_plus1) / 2, (k_plus2 - k_minus) / 2
        return cls(a, b, c, zones.delta)

    @property
    def d(self) -> Floats:
        return -self.b * self.delta

    def select(self, indices: Ints) -> Self:
        return type(self)(self.a[indices], self.b[indices], self.c[indices], self.delta)

    def value(self, x: Floats, rounding: float = 0) -> Floats:
        """Each aircraft's cost, with the kinks rounded off over `rounding` seconds."""
        kinked = self.a * np.hypot(x, rounding) + self.b * np.hypot(x - self.delta, rounding)
        return kinked + self.c * x + self.d

    def kinks(self) -> tuple[tuple[float, Floats], ...]:
        """Each deviation p with the coefficients of |x − p|.

        A fractional δ is shared between the whole seconds around it. That changes no cost at
        a whole second, and keeps every vertex of the linear programme on whole seconds.
        """
        whole, fraction = divmod(self.delta, 1)
        return (0, self.a), (whole, self.b * (1 - fraction)), (whole + 1, self.b * fraction)

    def is_well_scaled(self) -> bool:
        """Whether the slopes are close enough in size for the simplex method to see them all."""
        slopes = np.abs(
            [self.c - self.a - self.b, self.c + self.a - self.b, self.a + self.b + self.c]
        )
        return bool(slopes.max(initial=0) <= 1e5 * slopes[slopes > 0].min(initial=np.inf))
