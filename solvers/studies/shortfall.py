"""Explains why one of the paper's methods misses the optimum, when the criterion is not the cause.

The paper assumes that each aircraft has one unbroken window, and that the order is fixed. Its
methods therefore cannot move an aircraft to another holding lap, or reorder the queue.
"""

import numpy as np

from solvers.model.intervals import piece_containing
from solvers.model.result import Result
from solvers.model.routes import Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.studies.comparison import excess, percent_over
from solvers.studies.trials.runner import MISS_PERCENT

_MOST_NAMED = 3


def shortfall_text(result: Result, optimum: Result | None) -> str:
    """Say what `optimum` uses that the method of `result` cannot: other laps, or another order.

    Returns an empty string if `result` is close to the optimum, or if neither is the cause.
    """
    scenario = result.scenario
    above = excess(result, optimum)
    if not above or optimum is None or result.times is None or optimum.times is None:
        return ""
    percent = percent_over(above, optimum.cost)
    if len(scenario.points) > 1 or result.method in ("exact", "greedy", "order-search"):
        return ""
    if percent is not None and percent <= MISS_PERCENT:
        return ""

    in_another_piece = []
    for index, (time, best) in enumerate(zip(result.times, optimum.times, strict=True)):
        pieces = scenario.allowed_times(index)
        if piece_containing(pieces, time) != piece_containing(pieces, best):
            in_another_piece.append(scenario.ids[index])
    causes = []
    if in_another_piece:
        names = ", ".join(in_another_piece[:_MOST_NAMED])
        if len(in_another_piece) > _MOST_NAMED:
            names += " and others"
        has_closures = any(rules.closures for rules in scenario.rules_at.values())
        place = "holding lap, or on the side of a closure," if has_closures else "holding lap"
        causes.append(
            f"Each aircraft stays in the {place} where its start put it; "
            f"the optimum has {names} in another."
        )
    orders_differ = (np.argsort(result.times) != np.argsort(optimum.times)).any()
    if scenario.order != "nominal" and orders_differ:
        causes.append(
            "The optimum also has another order." if causes else "The optimum has another order."
        )
    if not causes:
        return ""
    return " ".join([*causes, "The paper assumes unbroken windows and a fixed order."])


def in_the_papers_setting(scenario: Scenario) -> Scenario:
    """Return `scenario` simplified to the paper's assumptions.

    The order is fixed, each hold becomes a stretch of the same total length, and the closures and
    the chart are dropped.
    """
    return scenario.replace(
        order="nominal",
        closures=(),
        chart=None,
        points=[point.replace(closures=()) for point in scenario.points],
        routes=[_with_holds_as_stretches(route) for route in scenario.routes],
    )


def _with_holds_as_stretches(route: Route) -> Route:
    schemes = (Stretch(s.lap * s.laps, s.name) if isinstance(s, Hold) else s for s in route.schemes)
    return route.replace(schemes=tuple(schemes))
