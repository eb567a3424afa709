"""The line of text under the landscape plot, and the caption of its saved picture."""

import math
from collections.abc import Sequence

from merge_gui.wording import describe_problem, format_cost
from solvers import METHODS, Result, Scenario, Status
from solvers.studies.landscape.highlights import has_room
from solvers.studies.landscape.minima import Minimum
from solvers.studies.landscape.surface import Landscape, PairTimes


def height_name(landscape: Landscape) -> str:
    """Name what the colours show."""
    return "Total cost" if landscape.terms is None else "Objective"


def read_out(landscape: Landscape, point: PairTimes, minima: Sequence[Minimum]) -> str:
    """Describe a point: its cost, why it is unsafe if it is, and the pair's times."""
    scenario = landscape.scenario
    value = float(landscape.value(*point))
    name = "Cost" if landscape.terms is None else "Objective"
    parts = [f"{name} {format_cost(value) if math.isfinite(value) else 'undefined'}"]
    if (obstacle := landscape.obstacle(point)) is not None:
        parts.append(f"unsafe: {obstacle}")
    times = zip(landscape.pair, point, strict=True)
    parts.append(", ".join(f"{scenario.ids[i]} {scenario.clock(time)}" for i, time in times))
    if any(each.point == point for each in minima):
        parts.append("local minimum")
    return " · ".join(parts)


def picture_caption(landscape: Landscape, result: Result | None, objective: str) -> str:
    """Say what a saved picture shows. `objective` names the descent's objective, if it is shown."""
    scenario = landscape.scenario
    first, second = (scenario.ids[index] for index in landscape.pair)
    shown = height_name(landscape) if landscape.terms is None else objective
    others = situation(scenario, result) or "All other aircraft keep their assigned times."
    if result is not None and result.method != "exact":
        others += f" Method: {METHODS[result.method].title}."
    return f"{shown} as {first} and {second} move. {others}\n{describe_problem(scenario)}"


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
    """Summarise the local minima in view, for a safe schedule.

    `minima` is None if the view is too large to search.
    """
    if minima is None:
        return "Zoom in to see the local minima."
    if not minima:
        return "No local minimum is in view."
    kind = "safe local" if landscape.terms is None else "local"
    count = f"1 {kind} minimum" if len(minima) == 1 else f"{len(minima)} {kind} minima"
    if landscape.terms is None:
        cost_now = _pair_cost(landscape, landscape.here)
        lowest_cost = _pair_cost(landscape, minima[0].point)
        if lowest_cost < cost_now and not math.isclose(lowest_cost, cost_now):
            return f"{count}; the lowest costs {format_cost(cost_now - lowest_cost)} less."
        if not has_room(landscape):
            return "Neither of these two can move unless others do."
    return f"{count} in view."


def _pair_cost(landscape: Landscape, point: tuple[float, float]) -> float:
    sides = zip(landscape.own, landscape.rooms, point, strict=True)
    return sum(float(costs[round(time) - room.first]) for costs, room, time in sides)
