"""Solving a scenario: run a method, and put what it claims through the checker."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from solvers import validation
from solvers.catalogue import METHODS
from solvers.in_flight import as_flown, is_searched_in_flight, search_in_flight
from solvers.judging import judge
from solvers.method import Control, Outcome
from solvers.model.result import Progress, Result, Status
from solvers.model.scenario import Scenario

# This much of a time limit, but no more than half, is kept for the search for a plan to fly.
_SEARCH_S_PER_AIRCRAFT = 0.1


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

    is_compiling = partial(entry.is_compiling, scenario)

    def judge_and_report(seconds: float, fraction: float | None, best: Outcome | None) -> None:
        if on_progress is None:
            return
        judged = None if best is None else judge(scenario, method, best, seconds)
        safe = judged if judged and judged.safe else None
        verdict = judged if judged and judged.status is Status.INFEASIBLE else None
        on_progress(Progress(seconds, fraction, safe, verdict, is_compiling()))

    run = entry.imported()
    searches = not at_points and is_searched_in_flight(scenario, method)
    method_limit = time_limit
    if searches and time_limit is not None:
        method_limit = max(time_limit - _SEARCH_S_PER_AIRCRAFT * len(scenario), time_limit / 2)
    listener = judge_and_report if on_progress else None
    control = Control(method_limit, stop, listener, is_compiling)
    outcome = run(scenario, control, **options)
    result = judge(scenario, method, outcome, control.seconds)
    if not (searches and result.safe):
        return result

    def search_must_end() -> bool:
        control.report(None, outcome)
        return control.should_stop()

    control.time_limit = time_limit
    flown = search_in_flight(result, search_must_end)
    result = replace(result, seconds=control.seconds)
    return result if flown is None else as_flown(result, flown)
