"""Solves one sample of traffic for the peak-hour study.

The solver's budget is counted in steps of work and not in seconds, so a sample gets the same
verdict on every machine.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from solvers.model.advice import Action
from solvers.model.path_advice import advise_along
from solvers.model.points import ONLY_POINT, Passes
from solvers.model.result import Result, Status
from solvers.model.scenario import Scenario
from solvers.solving import solve
from solvers.studies.capacity.designs import speed_only, without_holds
from solvers.studies.workers import Stop

DECIDING_STEPS = 1_000_000
"""The work allowed, per aircraft, to find a safe schedule or prove that there is none."""
IMPROVING_STEPS = 30_000
"""The work spent, per aircraft, on the schedule from which the delay figures come."""

SchemePlace = tuple[str, int]
"""Identifies a delay scheme: a route's name or a `leg_name`, and the scheme's index there."""


def leg_name(start: str, end: str) -> str:
    """Return the label of the leg from the point `start` to the point `end`."""
    return f"{start} → {end}"


@dataclass(frozen=True)
class SampleVerdict:
    """The findings on one sample of traffic. The other fields apply only if it is safe."""

    safe: bool | None
    """Whether a safe schedule exists; None if the budget ran out with no schedule and no proof."""
    safe_in_turn: bool = False
    """Whether first come, first served is safe."""
    safe_without_holds: bool = False
    """Whether a safe schedule was found without holding."""
    safe_by_speed: bool = False
    """Whether a safe schedule was found by speed control alone."""
    proved: bool = False
    """Whether the schedule that gives the figures below is proved optimal."""
    delays: tuple[int, ...] = ()
    """Each aircraft's delay in seconds. An early aircraft counts as 0."""
    measures: Mapping[Action, int] = field(default_factory=dict)
    """For each action, the number of aircraft for which it is the strongest that they need."""
    peaks: Mapping[SchemePlace, int] = field(default_factory=dict)
    """The most aircraft in each scheme at once."""


def decide(scenario: Scenario, stop: Stop) -> Result:
    """Search `scenario` for any safe schedule, or a proof that there is none, within the budget."""
    budget = DECIDING_STEPS * len(scenario)
    return solve(
        scenario, stop=stop, at_points=True, first_safe=True, explain=False, work_limit=budget
    )


def judge_sample(scenario: Scenario, by_scheme: bool, stop: Stop) -> SampleVerdict:
    """Return the verdict on the sample `scenario`, ending early once `stop()` is true.

    With `by_scheme`, the sample is also tried without its holds, and with speed control alone.
    """
    in_turn = solve(scenario, "greedy")
    found = in_turn if in_turn.safe else decide(scenario, stop)
    if not found.safe:
        return SampleVerdict(False if found.status is Status.INFEASIBLE else None)
    improved = solve(
        scenario,
        stop=stop,
        at_points=True,
        explain=False,
        work_limit=IMPROVING_STEPS * len(scenario),
    )
    best = improved if improved.safe else found
    times = best.times or ()
    deviations = [time - each.nominal for time, each in zip(times, scenario.aircraft, strict=True)]
    measures, peaks = _use_of_schemes(scenario, best.passes or [{ONLY_POINT: t} for t in times])
    safe_without_holds = by_scheme and _still_safe(scenario, without_holds(scenario), stop)
    return SampleVerdict(
        safe=True,
        safe_in_turn=in_turn.safe,
        safe_without_holds=safe_without_holds,
        safe_by_speed=safe_without_holds and _still_safe(scenario, speed_only(scenario), stop),
        proved=improved.status is Status.OPTIMAL,
        delays=tuple(max(deviation, 0) for deviation in deviations),
        measures=measures,
        peaks=peaks,
    )


def _still_safe(original: Scenario, reduced: Scenario | None, stop: Stop) -> bool:
    """Return whether a safe sample stays safe with some of its delay schemes removed."""
    if reduced is None:
        return False
    nothing_removed = reduced.routes == original.routes and reduced.points == original.points
    return nothing_removed or decide(reduced, stop).safe


def _use_of_schemes(
    scenario: Scenario, passes: Sequence[Passes]
) -> tuple[Counter[Action], dict[SchemePlace, int]]:
    """Count aircraft by their strongest action, and find each scheme's peak occupancy.

    An aircraft is in a scheme for the time that it loses there. It holds first and stretches last.
    """
    measures: Counter[Action] = Counter()
    changes: defaultdict[SchemePlace, list[tuple[int, int]]] = defaultdict(list)
    for index, aircraft in enumerate(scenario.aircraft):
        stages = advise_along(scenario, index, passes[index])
        actions = (stage.steps[-1].action for stage in stages if stage.steps)
        measures[max(actions, key=list(Action).index, default=Action.NONE)] += 1
        for point, after, steps, _ in stages:
            owner = aircraft.route if after is None else leg_name(after, point)
            leaves = passes[index][point]
            for step in steps:
                if step.scheme is not None and owner is not None:
                    changes[owner, step.scheme] += [(leaves - step.seconds, 1), (leaves, -1)]
                    leaves -= step.seconds
    peaks = {
        place: max(accumulate(by for _, by in sorted(events))) for place, events in changes.items()
    }
    return measures, peaks
