"""Solving a scenario: run a method, and put what it claims through the checker."""

import math
from collections.abc import Callable
from typing import Any

from solvers import validation
from solvers.catalogue import METHODS
from solvers.method import Control, Outcome
from solvers.model.checker import check
from solvers.model.result import Progress, Result, Status
from solvers.model.scenario import Scenario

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
    **options: Any,
) -> Result:
    """Find a safe schedule for a scenario.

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
    control = Control(time_limit, stop, judge_and_report if on_progress else None)
    outcome = run(scenario, control, **options)
    return judge(scenario, method, outcome, control.seconds)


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
