"""The function that the descents minimise: the cost plus barriers and soft constraints.

These are objectives (7) and (8) of the paper by Spiridonov and Kumkov. Their variables `x` are the
deviations in seconds, by place in the lineup.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.classic.descent.penalties import Penalties
from solvers.classic.descent.terms import SOFT, STRICT, ConstraintTerms, pair_intervals
from solvers.classic.lineup import Lineup
from solvers.classic.neighbours import pairs_in_reach
from solvers.classic.one_point import separation_table

_SIDE_BY_SIDE_S = 0.05


@dataclass(frozen=True, eq=False)
class Pairs:
    """The pairs of aircraft that can break a separation, as arrays with one entry for each pair.

    Attributes
    ----------
    first, second
        The places of the two aircraft in the lineup; `first` is the earlier place.
    nominal_gap
        The second aircraft's nominal time less the first's, in seconds.
    ahead, behind
        The seconds needed if the first aircraft passes ahead of the second, and if it passes
        behind. An order that the order rule forbids needs an infinite interval.
    """

    first: Ints
    second: Ints
    nominal_gap: Floats
    ahead: Floats
    behind: Floats

    @classmethod
    def of(cls, lineup: Lineup) -> Self:
        """Return the pairs of `lineup` that can come too close, unless neither can move."""
        scenario = lineup.scenario
        lower = lineup.lower
        upper = lineup.upper
        nominal = scenario.nominal[lineup.order]
        table, _ = separation_table(scenario)
        longest = table.max(initial=0)
        first, second = pairs_in_reach(nominal + lower, nominal + upper, longest)
        gap = (nominal[second] - nominal[first]).astype(np.float64)
        ahead, behind = pair_intervals(scenario, lineup.order[first], lineup.order[second])
        movable = lower < upper
        kept = (gap + lower[second] - upper[first] < ahead) & (movable[first] | movable[second])
        return cls(first[kept], second[kept], gap[kept], ahead[kept], behind[kept])

    def apart(self, deviations: Floats) -> Floats:
        """Return, for each pair, the second aircraft's time less the first's at `deviations`."""
        return self.nominal_gap + deviations[self.second] - deviations[self.first]


class Derivatives(NamedTuple):
    """The gradient of the objective, and its Hessian in two parts.

    The Hessian is diag(`of_aircraft`) plus, for each pair, its entry of `of_pairs` times [[1, −1],
    [−1, 1]].
    """

    gradient: Floats
    of_aircraft: Floats
    of_pairs: Floats

    def convex(self) -> "Derivatives":
        """Return the same gradient, with the curvatures changed so that none is negative."""
        return Derivatives(self.gradient, np.abs(self.of_aircraft), np.maximum(self.of_pairs, 0))


@dataclass(frozen=True, eq=False)
class Objective:
    """The objective of one stage. An aircraft with a single allowed time is a constant in it."""

    lineup: Lineup
    pairs: Pairs
    penalties: Penalties
    terms: ConstraintTerms
    resolution: float
    """The size in seconds of the finest detail that matters at this stage."""

    @property
    def movable(self) -> Bools:
        """Whether each aircraft has more than one allowed time."""
        return self.lineup.lower < self.lineup.upper

    def __call__(self, x: Floats) -> float:
        """Return the value at the deviations `x`, which is +inf outside the barriers."""
        pairs = self.pairs
        windows = self.terms.window(x, self.lineup.lower, self.lineup.upper).sum()
        if math.isinf(windows):
            return math.inf
        separations = self.terms.pair(pairs.apart(x), pairs.ahead, pairs.behind).sum()
        return float(self.penalties.values(x, self.resolution).sum() + windows + separations)

    def derivatives(self, x: Floats) -> Derivatives:
        """Return the derivatives at the deviations `x`, which must be inside the barriers."""
        pairs = self.pairs
        free = self.movable
        lineup = self.lineup
        gradient, of_aircraft = self.penalties.derivatives(x, self.resolution)
        window_slope, window_curvature = self.terms.window_derivatives(
            x[free], lineup.lower[free], lineup.upper[free]
        )
        gradient[free] += window_slope
        of_aircraft[free] += window_curvature
        pair_slope, of_pairs = self.terms.pair_derivatives(
            pairs.apart(x), pairs.ahead, pairs.behind
        )
        gradient += np.bincount(pairs.second, pair_slope, len(x)) - np.bincount(
            pairs.first, pair_slope, len(x)
        )
        return Derivatives(np.where(free, gradient, 0), of_aircraft, of_pairs)

    def hessian_diagonal(self, derivatives: Derivatives) -> Floats:
        """Return the Hessian's diagonal, with 1 for a fixed aircraft to keep it invertible."""
        _, of_aircraft, of_pairs = derivatives
        pairs = self.pairs
        pair_sums = (
            np.bincount(ends, of_pairs, len(of_aircraft)) for ends in (pairs.first, pairs.second)
        )
        return np.where(self.movable, sum(pair_sums, of_aircraft), 1)

    def max_step(self, x: Floats, direction: Floats) -> float:
        """Return the multiple of `direction` from `x` that meets a barrier or swaps two aircraft.

        The finite soft constraint would let a long step jump over it, which shuffles the queue
        until the descent gets stuck. So only aircraft that are already side by side may pass each
        other.
        """
        lineup = self.lineup
        pairs = self.pairs
        to_end = np.where(direction > 0, lineup.upper - x, x - lineup.lower)
        outward = np.divide(np.abs(direction), to_end, out=np.zeros_like(x), where=to_end > 0)
        to_limit = pairs.apart(x)
        if self.terms.constraints == STRICT:
            to_limit -= np.where(to_limit > 0, pairs.ahead, -pairs.behind)
        elif self.terms.constraints == SOFT:
            to_limit += np.copysign(_SIDE_BY_SIDE_S, to_limit)
        closing = (direction[pairs.first] - direction[pairs.second]) / to_limit
        rate = float(max(outward.max(initial=0), closing.max(initial=0)))
        return 1 / rate if rate > 0 else math.inf
