"""The points that a timeline attempt loses for a cost above its target."""

import numpy as np

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.scoring.marking import MIN_POINTS_WHEN_SAFE
from solvers import Scenario

_SMALLEST_SCALE_DELAY_S = 60


def points_lost(extra_cost: float, scale: float) -> int:
    """Return the points lost for a cost that is `extra_cost` above the target.

    Any extra cost loses at least one point, and an extra cost equal to `scale` loses half of them.
    """
    share = extra_cost / (extra_cost + scale)
    lost = max(round(FULL_MARKS * share), 1) if extra_cost else 0
    return min(lost, FULL_MARKS - MIN_POINTS_WHEN_SAFE)


def scale_of(traffic: Scenario, best_cost: float) -> float:
    """Return the extra cost that loses half the points.

    It is the cost that the traffic forces: `best_cost`, less what each aircraft would pay if it
    were alone. The optimum itself cannot serve, because it can be 0 or negative. The scale is at
    least the cost of one minute's delay.
    """
    cost_if_alone = sum(_least_cost(traffic, index) for index in range(len(traffic)))
    cost_of_a_minute = float(np.diff(traffic.criterion([0, _SMALLEST_SCALE_DELAY_S]))[0])
    return (
        max(best_cost - cost_if_alone, cost_of_a_minute * float(traffic.late_weights.mean())) or 1.0
    )


def _least_cost(traffic: Scenario, index: int) -> float:
    window = np.arange(traffic.earliest[index], traffic.latest[index] + 1)
    return float(traffic.cost_of(index, window).min())
