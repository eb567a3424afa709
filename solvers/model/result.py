"""The result of a solve, its status, and the progress reports that come before it."""

from dataclasses import KW_ONLY, dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from solvers.arrays import Floats
from solvers.model.checker import Violation
from solvers.model.points import Passes
from solvers.model.scenario import Scenario

if TYPE_CHECKING:
    from solvers.airspace.control.plan import Plan


class Status(StrEnum):
    """How a solve ended."""

    OPTIMAL = "optimal"
    """The schedule is safe, and it is proved that no safe schedule costs less."""
    FEASIBLE = "feasible"
    """The schedule is safe, but it is not proved to be the cheapest."""
    UNSAFE = "unsafe"
    """The method ended on a schedule that the checker rejects."""
    NOT_FOUND = "not-found"
    """The method found no schedule, or does not apply. A safe schedule may still exist."""
    INFEASIBLE = "infeasible"
    """It is proved that no safe schedule exists."""


@dataclass(frozen=True, eq=False)
class Iterate:
    """An intermediate schedule of an iterative method. It may be fractional and unsafe.

    Attributes
    ----------
    iteration
        The number of iterations that led to it; 0 for the start.
    seconds
        The time that the method had run by then.
    times
        Each aircraft's time in seconds, in the scenario's order.
    cost
        The cost of those times under the scenario's criterion.
    objective
        The value that the method was minimising: the cost plus any barriers and soft constraints.
    """

    iteration: int
    seconds: float
    times: Floats
    cost: float
    objective: float


@dataclass(frozen=True)
class Result:
    """The answer of `solve`, after the checker has judged the method's schedule.

    Attributes
    ----------
    scenario
        The scenario that was solved.
    method
        The name of the method, a key of `METHODS`.
    status
        How the solve ended.
    times
        Each aircraft's final time in seconds, in the scenario's order; None if there is no
        schedule.
    passes
        In a scenario with `points`, each aircraft's time at every point of its branch, by the
        point's name; otherwise None.
    cost
        The cost of `times`; None if there is no schedule.
    bound
        A proved lower bound on the cost of every safe schedule, if the method has one. If the
        optimum at the points could not be flown and a dearer plan was, it is that optimum's cost.
    seconds
        How long the solve took.
    conflict
        The ids of aircraft that cannot all fit (`infeasible`), or that break a rule (`unsafe`).
    message
        An explanation for the user; it may be empty.
    violations
        The rules that an `unsafe` schedule breaks. A very long list is cut short.
    iterations
        The number of steps that the method took. Each method counts its own kind of step.
    iterates
        A sample of the intermediate schedules, from the methods that record them.
    """

    scenario: Scenario = field(repr=False)
    method: str
    status: Status
    _: KW_ONLY
    times: tuple[int, ...] | None = None
    passes: tuple[Passes, ...] | None = None
    cost: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    conflict: tuple[str, ...] = ()
    message: str = ""
    violations: tuple[Violation, ...] = ()
    iterations: int = 0
    iterates: tuple[Iterate, ...] = field(default=(), repr=False, compare=False)

    @property
    def safe(self) -> bool:
        """Whether there is a schedule that keeps every rule at the points.

        On a chart, `plan.clear` tells whether the aircraft also stay apart between the points.
        """
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    @cached_property
    def plan(self) -> "Plan | None":
        """The clearances and flights that carry out the schedule; None without chart or schedule.

        Unless `has_plan`, the first read takes some milliseconds for each aircraft, so a window
        should do it in a background thread.
        """
        if self.scenario.chart is None or self.passes is None:
            return None
        from solvers.airspace.control.plan import fly

        return fly(self.scenario, self.passes)

    @property
    def has_plan(self) -> bool:
        """Whether `plan` has been worked out already, so that reading it takes no time."""
        return "plan" in vars(self)

    def with_plan(self, plan: "Plan") -> "Result":
        """Return a copy whose `plan` is the given one, which must carry out this schedule."""
        copy = replace(self)
        # This fills the cached property. A field would outlive a change of the times by `replace`.
        vars(copy)["plan"] = plan
        return copy

    @property
    def schedule(self) -> dict[str, int]:
        """The final times by aircraft id, in order of passing; empty if there is no schedule."""
        if self.times is None:
            return {}
        ids_and_times = zip(self.scenario.ids, self.times, strict=True)
        return dict(sorted(ids_and_times, key=lambda entry: entry[1]))


@dataclass(frozen=True)
class Progress:
    """A report from a solve that is still running, as `on_progress` receives it.

    Attributes
    ----------
    seconds
        How long the solve has run.
    fraction
        The share of the work that is done, from 0 to 1; None if the method cannot tell.
    best
        The best safe schedule so far, judged by the checker like any other; or None.
    verdict
        An `infeasible` result, while the method is still narrowing down its conflict; or None.
    compiling
        Whether the method runs slowly for now, because it is being compiled for its first use.
    """

    seconds: float
    fraction: float | None = None
    best: Result | None = None
    verdict: Result | None = None
    compiling: bool = False
