"""Gradient descent on the cost with its barriers, using Barzilai and Borwein's step length."""

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from solvers.classic.descent.driver import DescentPoint, Stop, descend, line_search
from solvers.classic.descent.objective import Objective
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

_MAX_STEPS_PER_STAGE = 250
# This step length works only if the objective may rise for a while, so a step need only beat the
# worst of this many recent values (Grippo, Lampariello and Lucidi).
_LINE_SEARCH_MEMORY = 10
# A stage ends when this many steps together move no aircraft by this share of the resolution.
_STALL_STEPS = 20
_STALL_SHARE = 1e-2
_MIN_SCALE = 1e-8


def run(scenario: Scenario, control: Control, **options: Any) -> Outcome:
    """Run gradient descent. `descend` documents the parameters and the outcome."""
    return descend(scenario, control, options, _steps, _MAX_STEPS_PER_STAGE)


def _steps(objective: Objective, start: DescentPoint, should_stop: Stop) -> Iterator[DescentPoint]:
    x = start.deviations
    derivatives = objective.derivatives(x)
    values = deque([start.value], maxlen=_LINE_SEARCH_MEMORY)
    recent = deque([x], maxlen=_STALL_STEPS)
    length = 1.0
    while (gradient := derivatives.gradient).any():
        # Unscaled, the one aircraft nearest to a barrier would set the pace for all.
        scale = objective.hessian_diagonal(derivatives.convex())
        scale = np.maximum(scale, objective.terms.barrier_weight * _MIN_SCALE)
        move = -length * gradient / scale
        point = line_search(objective, DescentPoint(x, max(values)), gradient, move, should_stop)
        if point is None:
            return
        yield point
        moved = point.deviations - x
        x = point.deviations
        derivatives = objective.derivatives(x)
        curvature = float(moved @ (derivatives.gradient - gradient))
        length = float(moved**2 @ scale) / curvature if curvature > 0 else 1.0
        values.append(point.value)
        recent.append(x)
        if (
            len(recent) == _STALL_STEPS
            and np.abs(x - recent[0]).max() < objective.resolution * _STALL_SHARE
        ):
            return
