"""Gradient descent on (7) or (8), with Barzilai and Borwein's step length."""

from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from solvers.classic.descent import Point, Stop, descend, search_line
from solvers.classic.objective import Objective
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

_MOST_STEPS = 400
# That step length works only if the value may rise for a while (Grippo, Lampariello and Lucidi).
_MEMORY = 10
_PATIENCE = 40


def run(scenario: Scenario, control: Control, **options: Any) -> Outcome:
    return descend(scenario, control, options, _steps, _MOST_STEPS)


def _steps(objective: Objective, start: Point, should_stop: Stop) -> Iterator[Point]:
    x, gradient = start.deviations, objective.derivatives(start.deviations).gradient
    values = deque([start.value], maxlen=_MEMORY)
    path = deque([x], maxlen=_PATIENCE)
    length = None
    while (steepest := np.abs(gradient).max(initial=0)) > 0:
        move = -gradient * (length or objective.resolution / steepest)
        point = search_line(objective, Point(x, max(values)), gradient, move, should_stop)
        if point is None:
            return
        yield point
        next_gradient = objective.derivatives(point.deviations).gradient
        moved = point.deviations - x
        bend = float(moved @ (next_gradient - gradient))
        length = float(moved @ moved) / bend if bend > 0 else None
        x, gradient = point.deviations, next_gradient
        values.append(point.value)
        path.append(x)
        if len(path) == _PATIENCE and np.abs(x - path[0]).max() < objective.resolution * 1e-3:
            return
