"""Newton's method on the cost with its barriers, with gradient steps where it is not convex."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import linalg

from solvers.arrays import Floats
from solvers.classic.descent.driver import DescentPoint, Stop, descend, line_search
from solvers.classic.descent.objective import Derivatives, Objective
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

_MAX_STEPS_PER_STAGE = 200
# A stage ends when a full step is predicted to gain less than this share of the barrier weight.
_CONVERGENCE_SHARE = 1e-3


def run(scenario: Scenario, control: Control, **options: Any) -> Outcome:
    """Run Newton's method. `descend` documents the parameters and the outcome."""
    return descend(scenario, control, options, _steps, _MAX_STEPS_PER_STAGE)


def _steps(objective: Objective, point: DescentPoint, should_stop: Stop) -> Iterator[DescentPoint]:
    while True:
        derivatives = objective.derivatives(point.deviations)
        gradient = derivatives.gradient
        if not gradient.any() or should_stop():
            return
        move = newton_move(objective, derivatives)
        if (
            move is not None
            and -gradient @ move < _CONVERGENCE_SHARE * objective.terms.barrier_weight
        ):
            return
        moves = _gradient_moves(objective, derivatives) if move is None else [move]
        ends = [line_search(objective, point, gradient, each, should_stop) for each in moves]
        if not any(ends):
            return
        point = min(filter(None, ends), key=lambda end: end.value)
        yield point


def newton_move(objective: Objective, derivatives: Derivatives) -> Floats | None:
    """Return the Newton step −H⁻¹g, or None if the Hessian H is not positive definite."""
    try:
        factor = linalg.cholesky_banded(
            hessian_band(objective, derivatives), lower=True, overwrite_ab=True, check_finite=False
        )
    except linalg.LinAlgError:
        return None
    return -linalg.cho_solve_banded((factor, True), derivatives.gradient, check_finite=False)


def hessian_band(objective: Objective, derivatives: Derivatives) -> Floats:
    """Return the Hessian's lower band, as LAPACK stores it.

    An aircraft that cannot move gets a row of the identity matrix.
    """
    first = objective.pairs.first
    second = objective.pairs.second
    free = objective.movable
    band = np.zeros((int((second - first).max(initial=0)) + 1, len(free)), order="F")
    band[0] = objective.hessian_diagonal(derivatives)
    band[second - first, first] = np.where(free[first] & free[second], -derivatives.of_pairs, 0)
    return band


def _gradient_moves(objective: Objective, derivatives: Derivatives) -> list[Floats]:
    """Return the plain gradient step, and one scaled by the size of each term's curvature.

    Next to a barrier the plain step is tiny for everyone, though only one aircraft is on a ridge.
    """
    gradient = derivatives.gradient
    plain = -gradient * (objective.resolution / np.abs(gradient).max())
    scaled = newton_move(objective, derivatives.convex())
    return [plain] if scaled is None else [plain, scaled]
