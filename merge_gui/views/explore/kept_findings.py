"""Solving the same traffic under each of several criteria, for the Kept criteria tab."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Self

import numpy as np

from solvers import (
    Absolute,
    BlockMemory,
    Criterion,
    Figures,
    Result,
    Scenario,
    ScenarioError,
    Status,
    measure,
    solve,
)
from solvers.model.figures import SmallCorrection
from solvers.studies.refinement import TIME_LIMITS_S


class KeptQuestion(NamedTuple):
    """The input of the Kept criteria study: the traffic, and the criteria to solve it under."""

    traffic: Scenario
    """The scenario without its criteria, so that changing them leaves earlier results valid."""
    criteria: frozenset[Criterion]

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        criteria = [scenario.criterion, *(each.criterion for each in scenario.kept_criteria)]
        return cls(scenario.replace(criterion=Absolute(), kept_criteria=()), frozenset(criteria))


class CriterionFinding(NamedTuple):
    """The result of solving the traffic under one criterion."""

    criterion: Criterion
    result: Result | None
    objection: str = ""
    """Why `result` is None: for example, the criterion is not finite within the windows."""

    @property
    def settled(self) -> bool:
        """Whether solving again with more time would change nothing."""
        return self.result is None or self.result.status in (Status.OPTIMAL, Status.INFEASIBLE)


def solve_each(
    traffic: Scenario, criteria: Sequence[Criterion], memory: BlockMemory, stop: Callable[[], bool]
) -> Iterator[CriterionFinding]:
    """Yield a finding for each criterion, then solve the unproved ones again with more time."""
    for limit in TIME_LIMITS_S:
        for criterion in criteria:
            try:
                scenario = traffic.replace(criterion=criterion)
            except ScenarioError as error:
                finding = CriterionFinding(criterion, None, str(error))
            else:
                result = solve(
                    scenario,
                    time_limit=limit,
                    stop=stop,
                    memory=memory,
                    explain=False,
                    at_points=True,
                )
                finding = CriterionFinding(criterion, result)
            if stop():
                return
            if finding.settled:
                criteria = [each for each in criteria if each is not criterion]
            yield finding


def figures_of(results: Sequence[Result | None], current: Criterion) -> list[Figures | None]:
    """Measure each safe schedule, and give None for the other results.

    All count small corrections by the limits of the `current` criterion, as the verdict does.
    """
    small = SmallCorrection.under(current)
    return [_figures(each, small) if each and each.safe else None for each in results]


def _figures(result: Result, small: SmallCorrection) -> Figures:
    times = np.array(result.times or (), dtype=np.int64)
    figures = measure(result.scenario, times, passes=result.passes)
    return figures.recounted(small, times - result.scenario.nominal)
