"""Runs the exact method for training, so that the same attempt always gets the same score."""

import copy
from collections.abc import Callable

from solvers import BlockMemory, Result, Scenario, solve

# A budget in steps and not in seconds, so that a slow machine gives the same score as a fast one.
WORK_LIMIT = 300_000_000
_RELATIVE_TOLERANCE = 1e-9


class TrainingStopped(Exception):
    """The caller cancelled the work. No partial result is given, as it would not be repeatable."""


class TrainingPlanner:
    """Solves with the exact method, on one thread and with a fixed budget of steps.

    A solve raises `TrainingStopped` once `stop` returns true.
    Long jobs call `progress` with the share of their work that is done, from 0 to 1.
    """

    def __init__(
        self,
        stop: Callable[[], bool] = lambda: False,
        progress: Callable[[float], None] = lambda share: None,
        work_limit: int = WORK_LIMIT,
    ) -> None:
        self.progress = progress
        self._stop, self._work_limit = stop, work_limit
        self._memory = BlockMemory()

    def with_work_limit(self, work_limit: int) -> "TrainingPlanner":
        """Return a planner that stops and reports as this one does, with another budget."""
        return TrainingPlanner(self._stop, self.progress, work_limit)

    def for_part(self, first: float, last: float) -> "TrainingPlanner":
        """Return this planner for a part of a job, which fills the shares `first` to `last`."""
        part = copy.copy(self)
        part.progress = lambda share: self.progress(first + share * (last - first))
        return part

    def raise_if_stopped(self) -> None:
        """Raise `TrainingStopped` if the caller has cancelled. For long work between solves."""
        if self._stop():
            raise TrainingStopped

    def best(self, scenario: Scenario, *, explain: bool = False) -> Result:
        """Search for the cheapest safe schedule. If none exists, `explain` finds the conflict."""
        return self._solve(scenario, explain=explain)

    def any_safe(self, scenario: Scenario) -> Result:
        """Search only until the first safe schedule is found."""
        return self._solve(scenario, explain=False, first_safe=True)

    def _solve(self, scenario: Scenario, *, explain: bool, first_safe: bool = False) -> Result:
        result = solve(
            scenario,
            "exact",
            stop=self._stop,
            work_limit=self._work_limit,
            at_points=True,
            threads=1,
            memory=None if first_safe else self._memory,
            first_safe=first_safe,
            explain=explain,
        )
        self.raise_if_stopped()
        return result


def excess(cost: float, reference: float) -> float:
    """Return how far `cost` exceeds `reference`; 0 if it is lower or differs only by rounding."""
    slack = _RELATIVE_TOLERANCE * max(abs(cost), abs(reference), 1)
    return cost - reference if cost - reference > slack else 0.0
