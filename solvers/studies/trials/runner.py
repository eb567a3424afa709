"""Runs the single solves of a trial, either in the calling process or in a worker process."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from solvers.model.result import Result
from solvers.model.scenario import Scenario
from solvers.solving import solve
from solvers.studies.comparison import Entrant
from solvers.studies.workers import Stop

Solve = Callable[..., Result]
"""A function with the signature of `solve`."""


@dataclass(frozen=True)
class Runner:
    """Solves at the merge points only, with a fixed time limit in seconds.

    It calls `here` in the process that made it. Pickling drops `here`, so a worker process calls
    plain `solve`. The window uses this to keep the descents, which hold the GIL, out of its own
    process.
    """

    time_limit: float | None
    here: Solve = solve

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.time_limit,)

    def run(self, scenario: Scenario, entrant: Entrant, stop: Stop, **more: Any) -> Result:
        """Solve `scenario` with the method of `entrant`, adding `more` to its options."""
        options = {**entrant.options, **more, "at_points": True}
        return self.here(scenario, entrant.method, time_limit=self.time_limit, stop=stop, **options)

    def best(self, scenario: Scenario, stop: Stop) -> Result:
        """Solve `scenario` with the exact method, on one thread."""
        return self.run(scenario, Entrant("exact", {}), stop, explain=False, threads=1)
