"""A good schedule with no compiled code, to show while the kernels are being compiled."""

from collections.abc import Callable

from solvers.exact.draft import forest, one_point
from solvers.method import Outcome
from solvers.model.scenario import Scenario

# No aircraft passes one that is this many places ahead: fewer, the more aircraft there are.
_REACH_UP_TO = ((40, 5), (700, 4), (3000, 1))


def draft(scenario: Scenario, stop: Callable[[], bool]) -> Outcome:
    """Only neighbours are kept apart with one point, so the checker may reject it."""
    reach = next((reach for most, reach in _REACH_UP_TO if len(scenario) <= most), 0)
    if len(scenario) == 0 or reach == 0:
        return Outcome()
    search = forest.best_within if scenario.points else one_point.best_within
    return search(scenario, reach, stop)
