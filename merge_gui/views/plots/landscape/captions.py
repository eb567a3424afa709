"""The two lines of text under the landscape plot."""

import math
from collections.abc import Sequence

from merge_gui.wording import format_cost
from solvers import Result, Scenario, Status
from solvers.studies.landscape.minima import Minimum
from solvers.studies.landscape.surface import Landscape, PairTimes


def read_out(landscape: Landscape, point: PairTimes, minima: Sequence[Minimum]) -> tuple[str, str]:
    """Describe a point in two lines: the pair's times, then its cost and why it is unsafe, if
    so.
    """
    scenario = landscape.scenario
    times = ", ".join(
        f"{scenario.ids[index]} {scenario.clock(time)}"
        for index, time in zip(landscape.pair, point, strict=True)
    )
    value = float(landscape.value(*point))
    name = "Cost" if landscape.terms is None else "Objective"
    height = f"{name} {format_cost(value) if math.isfinite(value) else 'undefined'}"
    if (obstacle := landscape.obstacle(point)) is not None:
        return times, f"{height} · unsafe: {obstacle}"
    is_minimum = any(each.point == point for each in minima)
    return times, f"{height} · {'local minimum · ' if is_minimum else ''}click to pin both"


def situation(scenario: Scenario, result: Result | None) -> str | None:
    """Say which times the other aircraft are held at. Return None for a safe, current schedule."""
    if result is None:
        return "Not solved yet: the others are held at their nominal times."
    if result.scenario is not scenario:
        return "Out of date: the others are held as before the last change."
    if result.times is None:
        lack = "No safe schedule" if result.status is Status.INFEASIBLE else "No schedule found"
        return f"{lack}: the others are held at their nominal times."
    return None if result.safe else "The others are held at an unsafe schedule."


def finding(landscape: Landscape, minima: Sequence[Minimum] | None) -> str:
    """Summarise the local minima in view. `minima` is None if the view is too large to search."""
    if minima is None:
        return "Hatched is unsafe. Zoom in to see the local minima."
    if not minima:
        return "Hatched is unsafe. No local minimum is in view."
    count = "1 local minimum" if len(minima) == 1 else f"{len(minima)} local minima"
    if landscape.terms is None:
        cost_now = _pair_cost(landscape, landscape.here)
        lowest_cost = _pair_cost(landscape, minima[0].point)
        if lowest_cost < cost_now and not math.isclose(lowest_cost, cost_now):
            return f"{count}; the lowest costs {format_cost(cost_now - lowest_cost)} less."
    return f"{count} in view. Hatched is unsafe."


def _pair_cost(landscape: Landscape, point: tuple[float, float]) -> float:
    times = zip(landscape.pair, point, strict=True)
    return sum(float(landscape.scenario.cost_of(index, time)) for index, time in times)
