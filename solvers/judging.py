"""Makes a result of what a method claims, by putting its schedule through the checker."""

from solvers.method import Outcome
from solvers.model.checker import check
from solvers.model.result import Result, Status
from solvers.model.scenario import Scenario

# A badly unsafe schedule can break a rule for every pair of aircraft.
_VIOLATIONS_KEPT = 1000
_VIOLATIONS_NAMED = 5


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
