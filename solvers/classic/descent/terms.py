"""The terms that a descent adds to the cost to keep the rules: log barriers and soft constraints.

They belong to objectives (7) and (8) of the paper by Spiridonov and Kumkov. A pair of aircraft
(i, j) is given by three numbers of seconds: `apart` = t_j − t_i, and the separations `ahead` =
τ(i, j) and `behind` = τ(j, i). An order that the order rule forbids has an infinite separation.
All arguments broadcast, and a term is +inf where it is undefined.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Floats
from solvers.classic.one_point import separation_table
from solvers.model.scenario import Scenario

STRICT = "strict"
SOFT = "soft"
SOFT_UNBOUNDED = "soft-unbounded"


@dataclass(frozen=True)
class ConstraintTerms:
    """The added terms at one stage of a descent. Weight and height are in units of cost.

    The paper only sketches the soft constraints (Fig. 3); these are reconstructions. With u the
    share of the interval that is missing and s a smooth step over `width` seconds, they are
    height·(s + u²) and height·(s + u²/(1 − u)).
    """

    constraints: str
    """How separations are kept: `STRICT`, `SOFT` or `SOFT_UNBOUNDED`."""
    barrier_weight: float
    height: float
    width: float

    def window(self, times: ArrayLike, first: ArrayLike, last: ArrayLike) -> Floats:
        """Return the barrier at `times` of the window from `first` to `last`.

        It is 0 for an aircraft that is at its only allowed time.
        """
        after = np.subtract(times, first)
        before = np.subtract(last, times)
        barrier = self.barrier_weight * _minus_log(np.where(after > 0, after * before, 0))
        return np.where((after == 0) & (before == 0), 0.0, barrier)

    def window_derivatives(
        self, times: Floats, first: Floats, last: Floats
    ) -> tuple[Floats, Floats]:
        """Return the slope and curvature of `window`, at times strictly inside the window."""
        after = 1 / (times - first)
        before = 1 / (last - times)
        return self.barrier_weight * (before - after), self.barrier_weight * (after**2 + before**2)

    def pair(self, apart: ArrayLike, ahead: ArrayLike, behind: ArrayLike) -> Floats:
        """Return the barrier of each pair if constraints are strict, else its soft constraint."""
        _, distance, needed, other = _seen_from_leader(apart, ahead, behind)
        if self.constraints == STRICT:
            far_side = np.where(np.isinf(other), 1, np.abs(distance + other))
            return self.barrier_weight * _minus_log((distance - needed) * far_side)
        missing = np.maximum(1 - distance / needed, 0)
        step_share = np.minimum(missing * self._steepness(needed, other), 1)
        repulsion = missing**2
        if self.constraints == SOFT_UNBOUNDED:
            repulsion = np.divide(
                repulsion * needed, distance, out=np.full_like(missing, np.inf), where=distance > 0
            )
        value: Floats = self.height * (step_share**2 * (3 - 2 * step_share) + repulsion)
        return value

    def pair_derivatives(
        self, apart: ArrayLike, ahead: ArrayLike, behind: ArrayLike
    ) -> tuple[Floats, Floats]:
        """Return the slope and curvature of `pair` with respect to `apart`, where it is finite."""
        sign, distance, needed, other = _seen_from_leader(apart, ahead, behind)
        if self.constraints == STRICT:
            near = 1 / (distance - needed)
            far = 1 / (distance + other)
            weight = self.barrier_weight
            return -sign * weight * (near + far), weight * (near**2 + far**2)
        missing = np.maximum(1 - distance / needed, 0)
        steepness = self._steepness(needed, other)
        step_share = np.minimum(missing * steepness, 1)
        slope = 6 * step_share * (1 - step_share) * steepness
        curvature = np.where(step_share < 1, (6 - 12 * step_share) * steepness**2, 0)
        if self.constraints == SOFT_UNBOUNDED:
            crowding = np.maximum(needed / distance, 1)
            slope = slope + crowding**2 - 1
            curvature = curvature + 2 * crowding**3
        else:
            slope = slope + 2 * missing
            curvature = curvature + 2
        scale = self.height / needed
        return -sign * scale * slope, np.where(missing > 0, scale / needed * curvature, 0)

    def _steepness(self, needed: Floats, other: Floats) -> Floats:
        # Both sides use the mean interval, so that they meet where the two times coincide.
        return np.where(np.isinf(other), needed, (needed + other) / 2) / self.width


def pair_intervals(scenario: Scenario, i: ArrayLike, j: ArrayLike) -> tuple[Floats, Floats]:
    """Return `ahead` and `behind` for the aircraft at indices `i` and `j`."""
    i, j = np.asarray(i, dtype=np.int64), np.asarray(j, dtype=np.int64)
    table, rows = separation_table(scenario)
    groups = scenario.order_groups
    nominal = scenario.nominal
    same_group = (groups[i] >= 0) & (groups[i] == groups[j])
    i_leads = (nominal[i] < nominal[j]) | ((nominal[i] == nominal[j]) & (i < j))
    return (
        np.where(same_group & ~i_leads, np.inf, table[rows[i], rows[j]]),
        np.where(same_group & i_leads, np.inf, table[rows[j], rows[i]]),
    )


def _seen_from_leader(
    apart: ArrayLike, ahead: ArrayLike, behind: ArrayLike
) -> tuple[Floats, Floats, Floats, Floats]:
    """Describe a pair from the side of the aircraft that leads.

    Returns 1 if that is i and −1 if it is j, the seconds by which it leads, the separation of this
    order, and the separation of the opposite order.
    """
    forward = (np.greater_equal(apart, 0) & np.isfinite(ahead)) | np.isinf(behind)
    sign = np.where(forward, 1.0, -1.0)
    needed = np.where(forward, ahead, behind)
    other = np.where(forward, behind, ahead)
    return sign, np.multiply(sign, apart), needed, other


def _minus_log(values: Floats) -> Floats:
    logs: Floats = np.log(values, out=np.full(np.shape(values), -np.inf), where=values > 0)
    return -logs
