"""Converts any criterion to a `Drawn` curve or a `Formula`, which the user can then edit."""

import numpy as np

from solvers.arrays import Floats
from solvers.criteria.base import Criterion
from solvers.criteria.drawn import Drawn
from solvers.criteria.formula.criterion import Formula

_CLIMB = "min(max(2*(u - eta)/(delta - eta), 0), 1)"
_DESCENT = "min(max(2*(u - eta)/(delta - eta) - 1, 0), 1)"
_FORMULA_BY_KIND = {
    "earliest": "x",
    "absolute": "u",
    "asymmetric": "where(x < 0, k_minus*u, k_plus*u)",
    "three-zone": "where(x < 0, k_minus*u, k_plus1*min(u, delta) + k_plus2*max(u - delta, 0))",
    "quadratic": "x^2",
    "ravine": f"xi*({_CLIMB}^2*(3 - 2*{_CLIMB}) - (1 - alpha)*{_DESCENT}^2*(3 - 2*{_DESCENT}))"
    " + max(u - delta, 0)^2",
}
_END_SEGMENT_S = 60
_MAX_POINTS_PER_SIDE = 16
_RELATIVE_TOLERANCE = 0.03


def written_copy(criterion: Criterion) -> Formula | None:
    """Return `criterion` as a formula with the same parameters, or None if none is known."""
    if isinstance(criterion, Formula):
        return criterion
    text = _FORMULA_BY_KIND.get(criterion.kind)
    return None if text is None else Formula(text, criterion.values())


def drawn_copy(criterion: Criterion, low: int, high: int) -> Drawn:
    """Return `criterion` as a drawn curve.

    The copy of a criterion with `zones` is exact. Any other is approximated with few points over
    the deviations from `low` to `high` seconds.
    """
    if isinstance(criterion, Drawn):
        return criterion
    if (zones := criterion.zones()) is not None:
        last_segment = 2 * _END_SEGMENT_S if zones.delta else _END_SEGMENT_S
        x = np.unique([-_END_SEGMENT_S, 0, zones.delta, zones.delta + last_segment])
    else:
        late = np.arange(max(high, -low, _END_SEGMENT_S) + 1, dtype=np.float64)
        early = late
        # A symmetric curve is traced over the same range on both sides, so that it stays symmetric.
        if not np.array_equal(criterion(late), criterion(-late)):
            early = early[: max(-low, 1) + 1]
            late = late[: max(high, 1) + 1]
        early_points = -_key_deviations(early, criterion(-early))
        x = np.unique([*early_points, *_key_deviations(late, criterion(late))])
    # Adding 0.0 makes floats, and turns −0.0 into 0.0.
    return Drawn(np.column_stack([x + 0.0, criterion(x)]).tolist())


def _key_deviations(x: Floats, heights: Floats) -> Floats:
    """Choose a few of `x` through which straight lines approximate `heights`.

    Starting from the two ends, it keeps adding the point at which the error is largest.
    """
    # Relative errors, or a steep tail would take all the points from the detail near 0.
    scale = np.abs(heights) + (0.3 * np.abs(heights[: _END_SEGMENT_S + 1]).max() or 1)
    chosen = [0, len(x) - 1]
    while len(chosen) < _MAX_POINTS_PER_SIDE:
        errors = np.abs(np.interp(x, x[chosen], heights[chosen]) - heights) / scale
        if errors.max() <= _RELATIVE_TOLERANCE:
            break
        chosen = sorted([*chosen, int(errors.argmax())])
    return x[chosen]
