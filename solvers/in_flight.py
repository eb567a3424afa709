"""Turns the exact method's result on a chart into one whose plan is safe in flight.

The search itself is in `solvers.airspace.control.search`, which is imported only when it is needed.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from solvers.catalogue import METHODS
from solvers.judging import judge
from solvers.method import Control, Outcome
from solvers.model.points import Passes
from solvers.model.result import Result, Status
from solvers.model.scenario import Scenario

if TYPE_CHECKING:
    from solvers.airspace.control.search import FlownSchedule

_SOLVE_AGAIN_STEPS_PER_AIRCRAFT = 1_000_000


def is_searched_in_flight(scenario: Scenario, method: str) -> bool:
    """Return whether a schedule of `method` is followed by the search for a plan to fly."""
    return method == "exact" and scenario.chart is not None and len(scenario) > 0


def search_in_flight(result: Result, stop: Callable[[], bool]) -> "FlownSchedule | None":
    """Search for a plan that keeps separation in flight, from a safe `result` on a chart.

    If there is none, return the result's own schedule with as few losses as levels can leave it.
    Return None if `stop`, which is polled often, ends the search before it has either.
    """
    from solvers.airspace.control.plan import fly
    from solvers.airspace.control.search import FlownSchedule, find_flyable_plan

    def solve_again(roomier: Scenario) -> tuple[Passes, ...] | None:
        work_limit = _SOLVE_AGAIN_STEPS_PER_AIRCRAFT * len(roomier)
        run = METHODS[result.method].imported()
        outcome = run(roomier, Control(stop=stop), work_limit=work_limit, explain=False)
        again = judge(roomier, result.method, outcome)
        return again.passes if again.safe else None

    passes = result.passes or ()
    if (found := find_flyable_plan(result.scenario, passes, solve_again, stop)) is not None:
        return found
    plan = fly(result.scenario, passes, stop, levels=True)
    return None if stop() else FlownSchedule(passes, result.cost or 0, plan)


def as_flown(result: Result, flown: "FlownSchedule") -> Result:
    """Return `result` with the schedule and plan that `search_in_flight` found from it."""
    if flown.passes != result.passes:
        is_proved = result.status is Status.OPTIMAL
        is_optimum = is_proved and flown.cost <= (result.cost or 0)
        claim = Outcome(
            [max(each.values()) for each in flown.passes],
            passes=flown.passes,
            proved=is_optimum,
            bound=result.bound,
            message=result.message,
            iterations=result.iterations,
        )
        result = judge(result.scenario, result.method, claim, result.seconds)
        if result.status is Status.FEASIBLE:
            verdict = flight_verdict(result, bound_is_optimum=is_proved)
            result = replace(result, message=f"{verdict}. {result.message}".strip())
    return result.with_plan(flown.plan)


def flight_verdict(result: Result, *, bound_is_optimum: bool) -> str:
    """Say how near to its bound a `feasible` result is, given that its plan is clear."""
    if result.cost is None or result.bound is None:
        return "Safe in flight"
    bound = "the optimum" if bound_is_optimum else "the lower bound"
    excess = result.cost - result.bound
    if result.bound > 0:
        percent = math.ceil(100 * excess / result.bound)
        return f"Safe in flight, at most {percent:,} % above {bound}"
    return f"Safe in flight, at a cost of at most {math.ceil(excess):,} above {bound}"
