"""Runs one descent method from many starting points, and groups the local minima that it finds."""

import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.catalogue import METHODS
from solvers.classic.descent.driver import LOCAL_ONLY
from solvers.classic.descent.stages import typical_interval
from solvers.classic.greedy import NoStartError
from solvers.classic.lineup import Lineup
from solvers.method import Control
from solvers.model.result import Status
from solvers.model.scenario import Scenario
from solvers.solving import solve
from solvers.studies.comparison import DEFAULT_TIME_LIMIT, MISS_PERCENT, Entrant
from solvers.studies.trials.runner import Runner, Solve
from solvers.studies.workers import Stop, never, run_jobs
from solvers.validation import ScenarioError, quote

_SAME_TIME_TOLERANCE_S = 2
_MAX_DRAWS = 12
_RANGE_SHRINK_FACTOR = 0.75


class DescentOutcome(NamedTuple):
    """The outcome of a descent from one starting point."""

    seed: int
    """The seed of the starting point."""
    start: tuple[int, ...]
    """Each aircraft's starting time, in seconds."""
    status: Status
    times: tuple[int, ...] | None
    """Each aircraft's time at the end; None unless the schedule is safe."""
    cost: float | None
    """The cost at the end; None unless the schedule is safe."""
    at_rest: bool
    """Whether the descent converged. One that ran out of time or steps may not be at a minimum."""


def descend_from_many(
    scenario: Scenario,
    method: str,
    seeds: Iterable[int],
    *,
    reorder: bool = False,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int = 1,
    stop: Stop = never,
    solver: Solve = solve,
    **options: Any,
) -> Iterator[DescentOutcome]:
    """Run a descent method from a random starting point for each seed.

    Parameters
    ----------
    scenario
        The scenario to solve.
    method
        The name in `METHODS` of a descent method.
    seeds
        One seed for each starting point.
    reorder
        Whether a starting point may differ from the nominal order.
    time_limit
        The seconds allowed for each descent, or None for no limit.
    workers
        The number of processes.
    stop
        The study ends early once this returns true.
    solver
        Replaces `solve` in the calling process. Worker processes always use `solve`.
    **options
        The method's settings.

    Yields
    ------
    DescentOutcome
        The outcome for each seed, in the order in which they finish.

    Raises
    ------
    ScenarioError
        If `method` is not a descent method, or cannot take this scenario.
    """
    if method not in METHODS or "start" not in METHODS[method].program_options:
        raise ScenarioError(f"{quote(method)} is not a descent")
    if objection := METHODS[method].objection(scenario):
        raise ScenarioError(objection)
    descent = _Descent(scenario, Entrant(method, options), reorder, Runner(time_limit, solver))
    for _, end in run_jobs(descent, list(seeds), workers, stop):
        yield end


def distinct_minima(ends: Iterable[DescentOutcome]) -> list[list[DescentOutcome]]:
    """Group the outcomes of descents by the local minimum that they reached.

    Two outcomes are the same minimum if the aircraft are in the same order, and either their times
    agree to within 2 s or their costs to within 0.1 %, as on a flat minimum.

    Parameters
    ----------
    ends
        The outcomes of `descend_from_many`. Those that are unsafe or did not converge are left out.

    Returns
    -------
    list[list[DescentOutcome]]
        One list for each minimum. The lists, and the outcomes in each, are sorted by cost.
    """
    groups: list[list[DescentOutcome]] = []
    by_order: dict[bytes, list[list[DescentOutcome]]] = {}
    converged = (each for each in ends if each.at_rest and each.times is not None)
    for end in sorted(converged, key=lambda each: (each.cost, each.seed)):
        groups_in_this_order = by_order.setdefault(np.argsort(end.times or ()).tobytes(), [])
        group = next((each for each in groups_in_this_order if _same_minimum(each[0], end)), None)
        if group is None:
            group = []
            groups_in_this_order.append(group)
            groups.append(group)
        group.append(end)
    return groups


def random_start(scenario: Scenario, seed: int, *, reorder: bool) -> Ints:
    """Return random starting times, each within two typical separations of its nominal time.

    If a descent cannot start from them, they are drawn again from a narrower range, a limited
    number of times. They keep the nominal order unless `reorder` is true. The times are in seconds,
    and the same `seed` always gives the same ones.
    """
    draw = random.Random(f"start {seed}").random
    range_s = 2 * typical_interval(scenario)
    for _ in range(_MAX_DRAWS):
        soonest = np.maximum(scenario.earliest, scenario.nominal - range_s)
        shares = np.array([draw() for _ in range(len(scenario))])
        widths = scenario.nominal + range_s - soonest
        times: Ints = np.rint(soonest + shares * widths).astype(np.int64)
        if not reorder:
            times[scenario.nominal_order] = np.sort(times) + np.arange(len(times))
        try:
            lineup = Lineup.of(scenario, Control(), times)
        except NoStartError:
            pass
        else:
            if reorder or np.array_equal(lineup.order, scenario.nominal_order):
                break
        range_s *= _RANGE_SHRINK_FACTOR
    return times


def _same_minimum(one: DescentOutcome, other: DescentOutcome) -> bool:
    apart = np.abs(np.subtract(one.times or (), other.times or ())).max(initial=0)
    costs = one.cost or 0, other.cost or 0
    return apart <= _SAME_TIME_TOLERANCE_S or math.isclose(*costs, rel_tol=MISS_PERCENT / 100)


@dataclass(frozen=True)
class _Descent:
    scenario: Scenario
    entrant: Entrant
    reorder: bool
    runner: Runner

    def __call__(self, seed: int, stop: Stop) -> DescentOutcome:
        start = tuple(random_start(self.scenario, seed, reorder=self.reorder).tolist())
        result = self.runner.run(self.scenario, self.entrant, stop, start=start)
        times, cost = (result.times, result.cost) if result.safe else (None, None)
        return DescentOutcome(seed, start, result.status, times, cost, LOCAL_ONLY in result.message)
