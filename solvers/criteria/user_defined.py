"""The base class of criteria that users draw or write, and the check that they are usable."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion

MAX_PENALTY = 1e15
"""The largest size of a penalty. Far beyond it a float cannot tell apart costs that differ by 1."""

_DETAIL_SEARCH_S = 900
_MIN_DETAIL_S = 30
# The curve is in a dip while it is below this share of its highest value nearer to 0.
_DIP_SHARE = 0.99


@dataclass(frozen=True)
class UserCriterion(Criterion):
    """Base class of criteria whose shape the user gives.

    Such a shape may be undefined or huge in places, so a `Scenario` checks it over the windows of
    its aircraft.
    """

    paper = ""

    @abstractmethod
    def raw(self, x: Floats) -> Floats:
        """Return f(x) as the user gave it, which may be NaN, infinite or huge."""

    def value(self, x: Floats) -> Floats:
        """Return `raw(x)` limited to ±`MAX_PENALTY`, and `MAX_PENALTY` where it is undefined.

        That gives a cost even to a time outside an aircraft's window.
        """
        return clip_to_finite(self.raw(x), undefined=MAX_PENALTY)

    def cause_at(self, x: float) -> str:
        """Return a clause for an error message on why f is unusable at `x`; it may be empty."""
        return ""

    def detail(self) -> float | None:
        """Return the |x| at which the curve has climbed out of its last dip, or None."""
        return _end_of_last_dip(self)


@lru_cache(maxsize=64)
def first_fault(criterion: UserCriterion, low: int, high: int) -> tuple[int, str] | None:
    """Find a whole second from `low` to `high` at which `criterion` is not finite or too large.

    Returns the one nearest to 0 with a description of the fault, or None if there is none.
    """
    x = np.arange(low, high + 1, dtype=np.float64)
    heights = criterion.raw(x)
    bad = np.flatnonzero(np.isnan(heights) | (np.abs(heights) > MAX_PENALTY))
    if len(bad) == 0:
        return None
    at = bad[np.abs(x[bad]).argmin()]
    fault = f"is beyond ±{MAX_PENALTY:.0e}" if np.isfinite(heights[at]) else "is not finite"
    return int(x[at]), f"f(x) {fault} at x = {x[at]:.0f} s{criterion.cause_at(x[at])}"


def clip_to_finite(values: Floats, undefined: float = 0) -> Floats:
    """Return `values` limited to ±`MAX_PENALTY`, with `undefined` in place of each NaN."""
    return np.where(np.isnan(values), undefined, values).clip(-MAX_PENALTY, MAX_PENALTY)


@lru_cache(maxsize=16)
def _end_of_last_dip(criterion: UserCriterion) -> float | None:
    dip_ends = []
    outward = np.arange(_DETAIL_SEARCH_S, dtype=np.float64)
    for side in (-1, 1):
        heights = criterion.value(side * outward)
        ridge = np.maximum.accumulate(heights)
        dips = np.flatnonzero((heights < _DIP_SHARE * ridge) & (ridge > heights[0]))
        if len(dips) and dips[-1] < _DETAIL_SEARCH_S - 1:
            dip_ends.append(float(dips[-1] + 1))
    return max(*dip_ends, _MIN_DETAIL_S) if dip_ends else None
