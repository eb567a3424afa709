"""The sentence under the penalty curve that says whether the cost is convex.

Descent methods are sure to reach the optimum only if it is.
"""

import numpy as np

from solvers import Scenario
from solvers.criteria.shape import slope_changes


def describe_convexity(scenario: Scenario) -> str:
    """Describe the convexity of the cost, over the deviations that the aircraft can reach."""
    low, high = scenario.deviation_span if len(scenario) else (-60, 600)
    places, changes = slope_changes(scenario.criterion, low, high)
    concave_at = places[changes < 0]
    if len(concave_at):
        # Reversed, so that the late side wins a tie with the early side.
        nearest = f"{min(concave_at[::-1], key=abs):.0f}".replace("-", "−")
        return f"Not convex at {nearest} s: the paper's methods may miss the optimum."
    if _weights_break_convexity(scenario, low, high):
        return "Convex, but unequal weights can stall the paper's methods."
    if _has_split_windows(scenario):
        return "Convex, but a gap or a closure can stall the paper's methods."
    return "Convex: in a given order, no false minimum can trap a method."


def _weights_break_convexity(scenario: Scenario, low: int, high: int) -> bool:
    """Tell whether unequal weights for early and late make any cost concave around zero."""
    x = np.arange(max(low, -2), min(high, 1) + 1, dtype=np.float64)[:, np.newaxis]
    costs = scenario.weighted(x, scenario.criterion(x))
    return bool((np.diff(costs, 2, axis=0) < -1e-12 * np.abs(costs).max(axis=0)).any())


def _has_split_windows(scenario: Scenario) -> bool:
    closed = any(rules.closures for rules in scenario.rules_at.values())
    if not closed and not any(route.gaps for route in scenario.routes):
        return False
    return any(len(scenario.allowed_times(index)) > 1 for index in range(len(scenario)))
