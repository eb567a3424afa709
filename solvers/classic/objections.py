"""Checks whether a classic method can take a scenario.

Each function returns None if it can, and otherwise a message for the user that says why not and
names a method that can.
"""

import numpy as np

from solvers.classic.linear_form import LinearForm, count_kinks
from solvers.classic.neighbours import followers_in_reach
from solvers.model.scenario import Scenario

MAX_AIRCRAFT_TO_ORDER = 12
# Bounds the memory of the pair lists and of Newton's band matrix, and the time between stops.
MAX_PAIRS = 600_000

# Each kink of each aircraft is a variable and a row of the linear programme.
MAX_KINKS = 200_000

_NEEDS_ONE_POINT = (
    "This method takes one merge point, and the scenario has {}. "
    "Use the exact method, Greedy or the linear programme."
)


def to_lp(scenario: Scenario) -> str | None:
    """Object unless every cost is piecewise linear and convex, and the problem is small enough."""
    if objection := _to_criterion_shape(scenario, "A linear programme"):
        return objection
    form = LinearForm.of(scenario)
    if scenario.criterion.zones() is not None and (form.sizes[1] < 0).any():
        return (
            "A linear programme needs a convex criterion, in which a long delay costs no less for "
            "each second than a short one. Here K₊² is below K₊¹. Use the exact method."
        )
    times = scenario.nominal + form.points[:, np.newaxis]
    inside = (scenario.earliest < times) & (times < scenario.latest)
    concave_kinks = np.argwhere((form.sizes < 0) & inside)
    if len(concave_kinks):
        kink, index = concave_kinks[0]
        name = scenario.ids[index]
        cause = f"its slope falls at a deviation of {form.points[kink]:g} s"
        if scenario.criterion.zones() is not None:
            cause = "a second gained earns it more than a second lost costs it"
        needs = "A linear programme needs a convex (bowl-shaped) cost"
        return f"{needs}, and that of {name} is not: {cause}. Use the exact method."
    return _to_too_many_pairs(scenario)


def to_order_search(scenario: Scenario) -> str | None:
    """Object unless there is one point, a piecewise-linear criterion and few aircraft."""
    if objection := _to_several_points(scenario) or _to_criterion_shape(scenario, "Order search"):
        return objection
    if len(scenario) > MAX_AIRCRAFT_TO_ORDER:
        return (
            f"Order search takes at most {MAX_AIRCRAFT_TO_ORDER} aircraft, and there are "
            f"{len(scenario):,}. Use the exact method."
        )
    return None


def to_descent(scenario: Scenario) -> str | None:
    """Object unless there is one point, and few enough pairs of aircraft can conflict."""
    return _to_several_points(scenario) or _to_too_many_pairs(scenario)


def _to_several_points(scenario: Scenario) -> str | None:
    return _NEEDS_ONE_POINT.format(len(scenario.points)) if len(scenario.points) > 1 else None


def _to_too_many_pairs(scenario: Scenario) -> str | None:
    order = scenario.nominal_order
    longest = max(int(each.separation.table.max(initial=0)) for each in scenario.rules_at.values())
    reach = followers_in_reach(scenario.earliest[order], scenario.latest[order], longest)
    if (pairs := len(scenario) * int(reach.max(initial=0))) > MAX_PAIRS:
        return (
            f"The windows overlap so widely that this method would follow {pairs:,} pairs of "
            f"aircraft; its limit is {MAX_PAIRS:,}. Use the exact method or Greedy."
        )
    return None


def _to_criterion_shape(scenario: Scenario, subject: str) -> str | None:
    if (kinks := count_kinks(scenario)) is None:
        return (
            f"{subject} needs a criterion made of straight lines, and the "
            f"{scenario.criterion.title.lower()} criterion is curved. "
            "Use the exact method, Successive LP or Newton."
        )
    if kinks * len(scenario) > MAX_KINKS:
        return (
            f"{subject} would follow {kinks:,} corners for each of {len(scenario):,} aircraft; "
            f"its limit is {MAX_KINKS:,} in all. Use the exact method."
        )
    return None
