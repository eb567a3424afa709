"""Solving a scenario: run a method, and put what it claims through the checker."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solvers import validation
from solvers.catalogue import METHODS
from solvers.method import Control, Outcome
from solvers.model.checker import check
from solvers.model.points import Passes
from solvers.model.result import Progress, Result, Status
from solvers.model.scenario import Scenario

if TYPE_CHECKING:
    from solvers.airspace.control.search import FlownSchedule

# This much of a time limit, but no more than half, is kept for the search for a plan to fly.
_SEARCH_S_PER_AIRCRAFT = 0.1
_SOLVE_AGAIN_STEPS_PER_AIRCRAFT = 1_000_000
# A badly unsafe schedule can break a rule for every pair of aircraft.
_VIOLATIONS_KEPT = 1000
_VIOLATIONS_NAMED = 5


def solve(
    scenario: Scenario,
    method: str = "exact",
    *,
    time_limit: float | None = None,
    stop: Callable[[], bool] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    at_points: bool = False,
    **options: Any,
) -> Result:
    """Find a safe schedule for a scenario.

    On a chart, the exact method also searches for a plan that keeps separation in flight. If the
    optimum can be flown, it is `optimal`. If only a dearer plan is found, that is `feasible`, with
    the optimum's cost as its `bound`. If none is found, the optimum's `plan` has losses.

    Parameters
    ----------
    scenario
        The aircraft, the rules and the criterion.
    method
        A name from `METHODS`. The default, "exact", proves its schedule optimal.
    time_limit
        The seconds after which the solve ends with the best that it has. None is no limit. Time
        before the exact method's compiled code is ready does not count.
    stop
        Polled often in the caller's thread. Once it returns true, the solve ends likewise.
    on_progress
        Called with a `Progress` about ten times a second, in the caller's thread.
    at_points
        Whether to skip that search, and keep the rules at the merge points only.
    **options
        The method's own settings. Those of "exact" are `memory` (a `BlockMemory`), `work_limit`
        (steps of about 10 ns), `threads`, `first_safe` and `explain`.

    Returns
    -------
    Result
        The status and, if there is one, the schedule. The checker has judged it.

    Raises
    ------
    ScenarioError
        For an unknown method, or an option or a time limit that is not valid.
    """
    if method not in METHODS:
        raise validation.ScenarioError(
            f"unknown method {validation.quote(method)}: choose from {', '.join(METHODS)}"
        )
    if time_limit is not None and time_limit != math.inf:
        validation.number(time_limit, "the time limit")
    entry = METHODS[method]
    options = entry.checked_options(options)
    if objection := entry.objection(scenario):
        return Result(scenario, method, Status.NOT_FOUND, message=objection)

    def judge_and_report(seconds: float, fraction: float | None, best: Outcome | None) -> None:
        if on_progress is None:
            return
        judged = None if best is None else judge(scenario, method, best, seconds)
        safe = judged if judged and judged.safe else None
        verdict = judged if judged and judged.status is Status.INFEASIBLE else None
        on_progress(Progress(seconds, fraction, safe, verdict, entry.is_compiling(scenario)))

    run = entry.imported()
    searches = not at_points and is_searched_in_flight(scenario, method)
    method_limit = time_limit
    if searches and time_limit is not None:
        method_limit = max(time_limit - _SEARCH_S_PER_AIRCRAFT * len(scenario), time_limit / 2)
    control = Control(method_limit, stop, judge_and_report if on_progress else None)
    outcome = run(scenario, control, **options)
    result = judge(scenario, method, outcome, control.seconds)
    if not (searches and result.safe):
        return result

    def search_must_end() -> bool:
        control.report(None, outcome)
        out_of_time = time_limit is not None and control.seconds >= time_limit
        return out_of_time or control.stop_requested()

    flown = search_in_flight(result, search_must_end)
    result = replace(result, seconds=control.seconds)
    return result if flown is None else as_flown(result, flown)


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
        again = solve(roomier, stop=stop, work_limit=work_limit, explain=False, at_points=True)
        return again.passes if again.safe else None

    passes = result.passes or ()
    if (found := find_flyable_plan(result.scenario, passes, solve_again, stop)) is not None:
        return found
    plan = fly(result.scenario, passes, stop, levels=True)
    return None if stop() else FlownSchedule(passes, result.cost or 0, plan)


def as_flown(result: Result, flown: "FlownSchedule") -> Result:
    """Return `result` with the schedule and plan that `search_in_flight` found from it."""
    if flown.passes != result.passes:
        is_optimum = result.status is Status.OPTIMAL and flown.cost <= (result.cost or 0)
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
            result = replace(result, message=f"{flight_verdict(result)}. {result.message}".strip())
    return result.with_plan(flown.plan)


def flight_verdict(result: Result) -> str:
    """Say how near to the optimum a `feasible` result is, given that its plan is clear."""
    if result.cost is None or result.bound is None:
        return "Safe in flight"
    excess = result.cost - result.bound
    if result.bound > 0:
        percent = math.ceil(100 * excess / result.bound)
        return f"Safe in flight, at most {percent:,} % above the optimum"
    return f"Safe in flight, at a cost of at most {math.ceil(excess):,} above the optimum"


def judge(scenario: Scenario, method: str, outcome: Outcome, seconds: float = 0.0) -> Result:
    """Return the result of `method`'s claim `outcome`, which took `seconds` to find.

    The checker judges the schedule, and its cost is computed afresh.
    """
    times = passes = cost = violations = None
    bound, conflict, message = outcome.bound, outcome.conflict, outcome.message
    if outcome.times is None:
        status = Status.INFEASIBLE if outcome.proved else Status.NOT_FOUND
    else:
        times = tuple(map(int, outcome.times))
        cost = scenario.cost(times)
        if scenario.points and outcome.passes is not None:
            passes = tuple({at: int(t) for at, t in each.items()} for each in outcome.passes)
        violations = check(scenario, times, passes=passes, limit=_VIOLATIONS_KEPT)
        if violations:
            status = Status.UNSAFE
            conflict = tuple(dict.fromkeys(name for each in violations for name in each.ids))
            named = "; ".join(each.message for each in violations[:_VIOLATIONS_NAMED])
            more = "; and more" if len(violations) > _VIOLATIONS_NAMED else ""
            message = f"Unsafe: {named}{more}. {message}".strip()
        elif outcome.proved:
            status = Status.OPTIMAL
            bound = cost
        else:
            status = Status.FEASIBLE
            bound = None if bound is None else min(bound, cost)
    return Result(
        scenario,
        method,
        status,
        times=times,
        passes=passes,
        cost=cost,
        bound=bound,
        seconds=seconds,
        conflict=conflict,
        message=message,
        violations=violations or (),
        iterations=outcome.iterations,
        iterates=outcome.iterates,
    )
