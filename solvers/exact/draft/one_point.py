"""The draft with one point: the best times for every order in which nobody moves far."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.draft.orders import NOBODY, NearOrders, Served
from solvers.method import Outcome
from solvers.model.scenario import Scenario


class _Step(NamedTuple):
    """The least cost of some aircraft, for each second at which the last of them may pass."""

    aircraft: int
    first: int
    costs: Floats
    before: list["_Step"]


def best_within(scenario: Scenario, reach: int, stop: Callable[[], bool]) -> Outcome:
    orders = NearOrders(scenario, reach)
    own = [_own_costs(scenario, index) for index in range(len(scenario))]
    layer: dict[Served, list[_Step]] = {NOBODY: []}
    for _ in range(len(scenario)):
        if stop():
            return Outcome()
        earlier, layer = layer, {}
        for state, steps in earlier.items():
            for index, following in orders.after(state):
                first = int(scenario.earliest[index])
                costs = own[index] + _least_ahead(scenario, steps, index, first, len(own[index]))
                if costs.min() < np.inf:
                    layer.setdefault(following, []).append(_Step(index, first, costs, steps))
    return Outcome(_traced(scenario, *layer.values())) if layer else Outcome()


def _own_costs(scenario: Scenario, index: int) -> Floats:
    seconds = np.arange(scenario.earliest[index], scenario.latest[index] + 1)
    costs = np.full(len(seconds), np.inf)
    for first, last in scenario.allowed_times(index):
        piece = slice(first - seconds[0], last - seconds[0] + 1)
        costs[piece] = scenario.cost_of(index, seconds[piece])
    return costs


def _least_ahead(
    scenario: Scenario, steps: list[_Step], index: int, first: int, size: int
) -> Floats:
    least = np.full(size, np.inf if steps else 0.0)
    for step in steps:
        lead = first - scenario.tau(step.aircraft, index) - step.first
        skipped = min(max(-lead, 0), size)
        so_far = np.minimum.accumulate(step.costs)
        ahead = so_far.take(np.arange(lead + skipped, lead + size), mode="clip")
        np.minimum(least[skipped:], ahead, out=least[skipped:])
    return least


def _traced(scenario: Scenario, steps: list[_Step]) -> Ints:
    times, behind = np.zeros(len(scenario), np.int64), None
    while steps:
        choices = []
        for step in steps:
            room = len(step.costs)
            if behind is not None:
                room = times[behind] - scenario.tau(step.aircraft, behind) - step.first + 1
            if room > 0:
                # Of equal costs, the time nearest to nominal.
                costs = step.costs[:room]
                cheapest = step.first + np.flatnonzero(costs == costs.min())
                time = cheapest[np.abs(cheapest - scenario.nominal[step.aircraft]).argmin()]
                choices.append((costs.min(), time, step))
        _, time, step = min(choices, key=lambda choice: choice[0])
        times[step.aircraft], behind, steps = time, step.aircraft, step.before
    return times
