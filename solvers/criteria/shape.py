"""Finds the corners of a criterion: the deviations at which its slope changes.

Only whole seconds are examined, because only whole seconds are assigned.
"""

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion
from solvers.criteria.drawn import Drawn
from solvers.criteria.user_defined import UserCriterion

ROUNDING = 1e-13
"""A change of slope below this share of the nearby values counts as a rounding error."""

# A formula with more corners than this counts as curved, not as piecewise linear.
_MAX_FORMULA_CORNERS = 16


def slope_changes(criterion: Criterion, low: int, high: int) -> tuple[Floats, Floats]:
    """Return the whole seconds strictly between `low` and `high` at which the slope changes.

    The second array has the change of slope at each, which is negative where f is not convex.
    """
    x = np.arange(low, high + 1, dtype=np.float64)
    heights = criterion(x)
    change = np.diff(heights, 2)
    sizes = np.abs(heights)
    # Near a zero of f the error is that of the terms that cancel there, which grow with x.
    terms = sizes[:-2] + sizes[2:] + np.abs(np.diff(heights)[1:] * x[1:-1])
    significant = np.abs(change) > ROUNDING * terms
    return x[1:-1][significant], change[significant]


def user_criterion_corners(criterion: Criterion, low: int, high: int) -> Floats | None:
    """Return the corners of a drawn or written criterion, from `low` to `high` seconds.

    Returns None for a built-in criterion, and for a formula that is not made of a few straight
    lines.
    """
    if not isinstance(criterion, UserCriterion):
        return None
    corners = slope_changes(criterion, low, high)[0]
    return corners if isinstance(criterion, Drawn) or len(corners) <= _MAX_FORMULA_CORNERS else None
