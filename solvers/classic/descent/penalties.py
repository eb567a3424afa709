"""Each aircraft's weighted cost and its derivatives, with the criterion's kinks rounded off."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.classic.linear_form import LinearForm, count_kinks
from solvers.criteria import Criterion
from solvers.model.scenario import Scenario

# A curve of more kinks than this is as good as smooth, and slow to round off.
_MAX_ROUNDED_KINKS = 64


@dataclass(frozen=True, eq=False)
class Penalties:
    """Each aircraft's cost as a function of its deviation.

    A descent stalls if one aircraft sits on a kink, so in a piecewise-linear criterion each |y|
    may be replaced by √(y² + rounding²).
    """

    criterion: Criterion
    early_weights: Floats
    late_weights: Floats
    form: LinearForm | None
    """The criterion as a sum of kinks; None if it is curved or has too many to round off."""

    @classmethod
    def of(cls, scenario: Scenario, indices: Ints) -> Self:
        """Return the penalties of the scenario's aircraft at `indices`, in that order."""
        kinks = count_kinks(scenario)
        rounded = kinks is not None and kinks <= _MAX_ROUNDED_KINKS
        form = LinearForm.of(scenario).select(indices) if rounded else None
        early = scenario.early_weights[indices]
        late = scenario.late_weights[indices]
        return cls(scenario.criterion, early, late, form)

    def values(self, x: Floats, rounding: float = 0) -> Floats:
        """Return each cost at the deviations `x`, with kinks rounded over `rounding` seconds."""
        if (form := self.form) is None:
            return self.criterion.value(x) * self._weights(x)
        return form.value(x, rounding)

    def derivatives(self, x: Floats, rounding: float) -> tuple[Floats, Floats]:
        """Return the slopes and curvatures of `values`. `rounding` must be above 0."""
        if (form := self.form) is None:
            weights = self._weights(x)
            return self.criterion.slope(x) * weights, self.criterion.curvature(x) * weights
        return form.derivatives(x, rounding)

    def _weights(self, x: Floats) -> Floats:
        return np.where(x < 0, self.early_weights, self.late_weights)
