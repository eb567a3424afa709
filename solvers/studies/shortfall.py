"""Explains why one of the paper's methods misses the optimum, when the criterion is not the cause.

The paper's problem (1) gives each aircraft one unbroken window, so its methods cannot move an
aircraft to another holding lap. The problem allows any order, but the linear programmes keep the
order of their start, and the descents seldom leave it.
"""

import numpy as np

from solvers.model.intervals import piece_containing
from solvers.model.result import Result
from solvers.model.routes import Hold, Route, Stretch
from solvers.model.scenario import Scenario
from solvers.studies.comparison import excess, reached

_MOST_NAMED = 3
_METHODS_THAT_KEEP_ORDER = ("lp", "slp")


def shortfall_text(result: Result, optimum: Result | None) -> str:
    """Say what `optimum` uses that the method of `result` cannot: other laps, or another order.

    Returns an empty string if `result` is close to the optimum, or if neither is the cause.
    """
    scenario = result.scenario
    above = excess(result, optimum)
    if not above or optimum is None or result.times is None or optimum.times is None:
        return ""
    if len(scenario.points) > 1 or result.method in ("exact", "greedy", "order-search"):
        return ""
    if reached(result, optimum):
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
            f"the optimum has {names} in another. The paper's windows have no gaps."
        )
    orders_differ = (np.argsort(result.times) != np.argsort(optimum.times)).any()
    if scenario.order != "nominal" and orders_differ:
        keeps = "keeps the" if result.method in _METHODS_THAT_KEEP_ORDER else "seldom leaves the"
        causes.append(
            f"The optimum has another order of aircraft. The paper's problem allows any order, "
            f"but this method {keeps} one that it starts from."
        )
    return " ".join(causes)


def in_the_papers_setting(scenario: Scenario) -> Scenario:
    """Return `scenario` with one unbroken window for each aircraft, as in the paper's problem.

    Each hold becomes a stretch of the same total length, and the closures and the chart are
    dropped. The rule for the order of the aircraft stays as it is.
    """
    return scenario.replace(
        closures=(),
        chart=None,
        points=[point.replace(closures=()) for point in scenario.points],
        routes=[_with_holds_as_stretches(route) for route in scenario.routes],
    )


def _with_holds_as_stretches(route: Route) -> Route:
    schemes = (Stretch(s.lap * s.laps, s.name) if isinstance(s, Hold) else s for s in route.schemes)
    return route.replace(schemes=tuple(schemes))
