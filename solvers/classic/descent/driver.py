"""The outer loop and the line search that gradient descent, Newton and Hooke–Jeeves share.

A descent runs in stages. Each stage minimises the objective with weaker barriers than the one
before, starting from where that one ended.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Floats
from solvers.classic.descent.objective import Objective, Pairs
from solvers.classic.descent.penalties import Penalties
from solvers.classic.descent.stages import stages
from solvers.classic.descent.starts import interior_start, nominal_start
from solvers.classic.descent.terms import STRICT
from solvers.classic.greedy import NoStartError
from solvers.classic.lineup import Lineup
from solvers.classic.trail import Trail
from solvers.method import Control, Outcome
from solvers.model.scenario import Scenario

LOCAL_ONLY = "It stopped in a local minimum, where no small move lowers the cost."

_FIRST_AND_LAST_RESOLUTION_S = (30, 0.02)
_SHARE_OF_MAX_STEP = 0.8
_SUFFICIENT_DECREASE = 1e-4
_SHORTEST_MOVE_S = 1e-9


class DescentPoint(NamedTuple):
    """The deviations of all aircraft in seconds, with the objective's value there."""

    deviations: Floats
    value: float


Stop = Callable[[], bool]
Steps = Callable[[Objective, DescentPoint, Stop], Iterator[DescentPoint]]
"""One method's work on one stage. It yields each iterate, and ends when it has converged."""


def descend(
    scenario: Scenario, control: Control, options: Mapping[str, Any], steps: Steps, max_steps: int
) -> Outcome:
    """Run a descent method through all its stages.

    Parameters
    ----------
    scenario
        A scenario with one merge point.
    control
        Says when to stop, and receives progress.
    options
        The values of `DESCENT_OPTIONS`, and optionally a schedule `start`.
    steps
        The method's iterations within one stage.
    max_steps
        The most iterations in each stage.

    Returns
    -------
    Outcome
        The last iterate, rounded and not yet checked; or only a message if there was no start.
    """
    try:
        lineup = Lineup.of(scenario, control, options.get("start"))
        pairs = Pairs.of(lineup)
        strict = options["constraints"] == STRICT
        x = interior_start(lineup, pairs) if strict else nominal_start(lineup)
    except NoStartError as failure:
        return Outcome(message=str(failure))
    penalties = Penalties.of(scenario, lineup.order)
    trail = Trail(lineup, control)
    all_terms = stages(scenario, options)
    resolutions = np.geomspace(*_FIRST_AND_LAST_RESOLUTION_S, len(all_terms)).tolist()
    for stage, (terms, resolution) in enumerate(zip(all_terms, resolutions, strict=True)):
        objective = Objective(lineup, pairs, penalties, terms, resolution)
        point = DescentPoint(x, objective(x))
        taken = 0
        if stage == 0:
            trail.add(*point)
        if not control.should_stop():
            for x, value in islice(steps(objective, point, control.should_stop), max_steps):
                taken += 1
                trail.add(x, value, (stage + taken / max_steps) / len(all_terms))
                if control.should_stop():
                    break
        if control.should_stop():
            return trail.outcome(
                f"{control.stop_reason()} at stage {stage + 1} of {len(all_terms)}."
            )
    if taken == max_steps:
        return trail.outcome(f"It had not settled after {max_steps:,} steps of its last stage.")
    return trail.outcome(LOCAL_ONLY)


def line_search(
    objective: Objective, start: DescentPoint, gradient: Floats, move: Floats, should_stop: Stop
) -> DescentPoint | None:
    """Find a better point along `move` from `start`, by Armijo's backtracking.

    `gradient` is the objective's gradient at `start`. The step stays short of the barriers. Returns
    None if no step lowers the objective enough, or if `should_stop` returns true.
    """
    length = min(1, _SHARE_OF_MAX_STEP * objective.max_step(start.deviations, move))
    predicted = float(gradient @ move)
    longest = np.abs(move).max(initial=0)
    while length * longest > _SHORTEST_MOVE_S and not should_stop():
        x = start.deviations + length * move
        value = objective(x)
        if value < start.value + _SUFFICIENT_DECREASE * length * predicted:
            return DescentPoint(x, value)
        if math.isinf(value):
            length *= 0.5
        else:
            length *= _parabolic_shrink_factor(start.value, value, length * predicted)
    return None


def _parabolic_shrink_factor(before: float, after: float, predicted: float) -> float:
    """Return the share of a failed step, from 0.1 to 0.5, at which a fitted parabola is lowest."""
    curvature = after - before - predicted
    return min(max(-predicted / (2 * curvature), 0.1), 0.5) if curvature > 0 else 0.5
