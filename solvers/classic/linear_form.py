"""Rewrites a piecewise-linear criterion as a sum of absolute values, for linear programmes.

A *kink* is a deviation at which the slope of the cost changes.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.criteria.base import Zones
from solvers.criteria.shape import user_criterion_corners
from solvers.model.scenario import Scenario

# A change of slope below this share of the slopes is an error of rounding.
_RELATIVE_ROUNDING_ERROR = 1e-11
# A slope below this share of an aircraft's steepest slope counts as 0.
_NEGLIGIBLE_SLOPE = 1e-14
# The simplex method may overlook a slope that is this many times smaller than another.
_MAX_SLOPE_RATIO = 1e5


def count_kinks(scenario: Scenario) -> int | None:
    """Return about how many kinks the criterion has within the windows, or None if it is curved."""
    if scenario.criterion.zones() is not None:
        return 2
    corners = user_criterion_corners(scenario.criterion, *scenario.deviation_span)
    return None if corners is None else len(corners)


@dataclass(frozen=True, eq=False)
class LinearForm:
    """Each aircraft's weighted cost as Σ size·|x − point| + c·x + d, for a deviation of x seconds.

    In the paper's form (5) the points are 0 and δ, and the sizes are a and b. The paper writes c·t
    for the time t, so its d is this d less c·nominal.
    """

    points: Floats
    """The deviation of each kink in seconds, in rising order."""
    sizes: Floats
    """Half the change of slope, with a row for each kink and a column for each aircraft."""
    c: Floats
    d: Floats

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        """Return the form of the scenario's criterion, for which `count_kinks` must not be None."""
        if (zones := scenario.criterion.zones()) is not None:
            return cls._from_zones(scenario, zones)
        low, high = scenario.deviation_span
        corners = user_criterion_corners(scenario.criterion, low, high)
        assert corners is not None
        # The weights change between −1 and 0, which makes a step unless f(0) is 0.
        step = [max(low, -1)] if scenario.criterion(0) != 0 else []
        x = np.unique([low, *step, 0, *corners, high])[:, np.newaxis].astype(np.float64)
        heights = scenario.weighted(x, scenario.criterion(x))
        if low < high:
            slopes = np.diff(heights, axis=0) / np.diff(x, axis=0)
        else:
            slopes = np.zeros_like(heights)
        sizes = np.diff(slopes, axis=0) / 2
        sizes[np.abs(sizes) <= _RELATIVE_ROUNDING_ERROR * np.abs(slopes[1:])] = 0
        kept = sizes.any(axis=1)
        points, sizes = x[1:-1, 0][kept], sizes[kept]
        at_nominal = scenario.late_weights * scenario.criterion(0)
        return cls(points, sizes, (slopes[0] + slopes[-1]) / 2, at_nominal - np.abs(points) @ sizes)

    @classmethod
    def _from_zones(cls, scenario: Scenario, zones: Zones) -> Self:
        k_minus = zones.k_minus * scenario.early_weights
        k_plus2 = zones.k_plus2 * scenario.late_weights
        k_plus1 = zones.k_plus1 * scenario.late_weights if zones.delta > 0 else k_plus2
        a = (k_minus + k_plus1) / 2
        b = (k_plus2 - k_plus1) / 2
        c = (k_plus2 - k_minus) / 2
        return cls(np.array([0.0, zones.delta]), np.array([a, b]), c, -b * zones.delta)

    def select(self, indices: Ints) -> Self:
        """Return the form for only the aircraft at `indices`, in that order."""
        return type(self)(self.points, self.sizes[:, indices], self.c[indices], self.d[indices])

    def spread(self, places: Ints, count: int) -> Self:
        """Return a form over `count` variables, with these costs at `places` and 0 elsewhere."""
        rows = np.zeros((len(self.points) + 2, count))
        rows[:, places] = np.vstack([self.sizes, self.c, self.d])
        return replace(self, sizes=rows[:-2], c=rows[-2], d=rows[-1])

    def value(self, x: Floats, rounding: float = 0) -> Floats:
        """Return each aircraft's cost at deviations `x`, with kinks rounded over `rounding` s."""
        kinked: Floats = (self.sizes * np.hypot(self._offsets_from_kinks(x), rounding)).sum(axis=-2)
        return kinked + self.c * x + self.d

    def derivatives(self, x: Floats, rounding: float) -> tuple[Floats, Floats]:
        """Return the slopes and curvatures of `value`. `rounding` must be above 0."""
        offsets = self._offsets_from_kinks(x)
        distances = np.hypot(offsets, rounding)
        slopes = (self.sizes * offsets / distances).sum(axis=0) + self.c
        return slopes, rounding**2 * (self.sizes / distances**3).sum(axis=0)

    @cached_property
    def kinks(self) -> tuple[tuple[float, Floats], ...]:
        """Each kink as a whole-second deviation p, with every aircraft's coefficient of |x − p|.

        A fractional point is shared between the whole seconds around it. That changes no cost at
        a whole second, and keeps every vertex of the linear programme on whole seconds.
        """
        kinks = []
        for point, sizes in zip(self.points.tolist(), self.sizes, strict=True):
            whole, fraction = divmod(point, 1)
            kinks.append((whole, sizes * (1 - fraction)))
            if fraction:
                kinks.append((whole + 1, sizes * fraction))
        return tuple(kinks)

    def cheapest(self, lower: Floats, upper: Floats) -> Floats:
        """Return each aircraft's cheapest deviation from `lower` to `upper`, ignoring the others.

        Of equally cheap deviations it is the nearest to 0. The cost must be convex within the
        bounds.
        """
        edges = np.array([-np.inf, *(point for point, _ in self.kinks), np.inf])
        lengths = np.diff(np.clip(edges[:, np.newaxis], lower, upper), axis=0)
        slopes = self._slopes()
        falling = np.where(slopes < 0, lengths, 0).sum(axis=0)
        rising = np.where(slopes > 0, lengths, 0).sum(axis=0)
        best: Floats = np.clip(0, lower + falling, upper - rising)
        return best

    def is_well_scaled(self) -> bool:
        """Return whether the slopes are close enough in size to trust the simplex method."""
        slopes = np.abs(self._slopes())
        return bool(
            slopes.max(initial=0) <= _MAX_SLOPE_RATIO * slopes[slopes > 0].min(initial=np.inf)
        )

    def _slopes(self) -> Floats:
        """Return each aircraft's slope before the first kink and after every kink."""
        passed = np.cumsum([np.zeros_like(self.c), *(sizes for _, sizes in self.kinks)], axis=0)
        slopes = self.c - passed[-1] + 2 * passed
        return np.where(np.abs(slopes) > _NEGLIGIBLE_SLOPE * np.abs(slopes).max(axis=0), slopes, 0)

    def _offsets_from_kinks(self, x: Floats) -> Floats:
        return x[..., np.newaxis, :] - self.points[:, np.newaxis]
