"""Compares methods or criteria with the optimum, over many generated flows of traffic."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple, Self

from solvers.criteria import Criterion
from solvers.model.result import Result, Status
from solvers.model.scenario import Scenario
from solvers.solving import solve
from solvers.studies.comparison import (
    DEFAULT_TIME_LIMIT,
    DOES_NOT_APPLY,
    MISS_PERCENT,
    Entrant,
    percent_over,
    status_word,
)
from solvers.studies.trials.runner import Runner, Solve
from solvers.studies.workers import Stop, never, run_jobs
from solvers.traffic.source import TrafficSource, check_demand
from solvers.validation import ScenarioError

Contender = Entrant | Criterion
"""A method, or another criterion whose optimal schedule is costed by the scenario's criterion."""


class Finish(NamedTuple):
    """The outcome of one contender on one flow."""

    status: str
    """The status of its result, or "does not apply"."""
    cost: float | None = None
    """The cost of its schedule; None unless that is safe."""
    percent: float | None = None
    """Its excess over the optimum in per cent; None without a cost, or above an optimum of 0."""

    @property
    def missed(self) -> bool:
        """Whether it failed to come within 0.1 % of the optimum."""
        return self.percent is None or self.percent > MISS_PERCENT


class RacedFlow(NamedTuple):
    """The outcome of all contenders on one generated flow of traffic."""

    seed: int
    aircraft: int
    """The number of aircraft in the flow."""
    status: Status
    """The status of the exact method's result."""
    optimum: float | None
    """The optimal cost; None if none was proved."""
    finishes: Mapping[str, Finish]
    """Each contender's outcome by name. It is empty without a proved optimum to compare with."""


class ContenderSummary(NamedTuple):
    """A summary of one contender over all the flows to which it applies."""

    runs: int
    """The number of those flows."""
    missed: int
    """The number on which it missed the optimum, including those with no safe schedule."""
    unsafe: int
    """The number on which it ended with an unsafe schedule."""
    not_found: int
    """The number on which it found no schedule."""
    median: float | None
    """The median excess of its safe schedules, in per cent."""
    worst: float | None
    """The largest excess of its safe schedules, in per cent."""

    @classmethod
    def of(cls, flows: Iterable[RacedFlow], name: str) -> Self:
        """Summarise the contender called `name` over `flows`."""
        finishes = [flow.finishes[name] for flow in flows if flow.finishes]
        runs = [each for each in finishes if each.status != DOES_NOT_APPLY]
        percents = [each.percent for each in runs if each.percent is not None]
        unsafe = sum(each.status == Status.UNSAFE for each in runs)
        return cls(
            len(runs),
            sum(each.missed for each in runs),
            unsafe,
            sum(each.cost is None for each in runs) - unsafe,
            median(percents) if percents else None,
            max(percents, default=None),
        )


def race_flows(
    source: TrafficSource,
    contenders: Mapping[str, Contender | str],
    rate: float,
    duration: int,
    seeds: Sequence[int],
    *,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    workers: int = 1,
    stop: Stop = never,
    solver: Solve = solve,
) -> Iterator[RacedFlow]:
    """Run several methods or criteria on many generated flows, and compare each with the optimum.

    Parameters
    ----------
    source
        Generates each flow, as `source.generate(rate, duration, seed)`.
    contenders
        By the name to report: a method's name, a method with options, or a criterion. A criterion's
        own optimal schedule is costed by the source's criterion.
    rate
        The demand, in aircraft an hour.
    duration
        The length of each flow, in seconds.
    seeds
        One seed for each flow.
    time_limit
        The seconds allowed for each solve, or None for no limit.
    workers
        The number of processes.
    stop
        The study ends early once this returns true.
    solver
        Replaces `solve` in the calling process. Worker processes always use `solve`.

    Yields
    ------
    RacedFlow
        The outcome for each seed, in the order in which they finish.

    Raises
    ------
    ScenarioError
        If the rate or the duration is out of range.
    """
    check_demand(rate, duration)
    by_name = {
        name: Entrant(contender, {}) if isinstance(contender, str) else contender
        for name, contender in contenders.items()
    }
    job = _FlowJob(source, by_name, rate, duration, Runner(time_limit, solver))
    for _, flow in run_jobs(job, seeds, workers, stop):
        if isinstance(flow, RacedFlow):
            yield flow


def run_contender(scenario: Scenario, contender: Contender, runner: Runner, stop: Stop) -> Result:
    """Return the result of one `contender` on the flow `scenario`, as `race_flows` finds it.

    `runner` does the solving, which ends early once `stop` returns true. Raises `ScenarioError` if
    the contender is a criterion that does not suit the flow, or a method with a bad option.
    """
    if isinstance(contender, Entrant):
        return runner.run(scenario, contender, stop)
    return runner.best(scenario.replace(criterion=contender), stop)


@dataclass(frozen=True)
class _FlowJob:
    """The job of one seed: generate the flow, prove its optimum, and run every contender."""

    source: TrafficSource
    contenders: Mapping[str, Contender]
    rate: float
    duration: int
    runner: Runner

    def __call__(self, seed: int, stop: Stop) -> RacedFlow | None:
        scenario = self.source.generate(self.rate, self.duration, seed)
        finishes = {}
        best = self.runner.best(scenario, stop)
        if best.status is not Status.OPTIMAL or best.cost is None:
            return RacedFlow(seed, len(scenario), best.status, None, {})
        for name, contender in self.contenders.items():
            if stop():
                return None
            finishes[name] = self._finish(scenario, contender, best.cost, stop)
        return RacedFlow(seed, len(scenario), best.status, best.cost, finishes)

    def _finish(
        self, scenario: Scenario, contender: Contender, optimum: float, stop: Stop
    ) -> Finish:
        try:
            result = run_contender(scenario, contender, self.runner, stop)
        except ScenarioError:
            if isinstance(contender, Entrant):
                raise
            return Finish(DOES_NOT_APPLY)
        if not result.safe or result.times is None:
            return Finish(status_word(result))
        cost = scenario.cost(result.times)
        return Finish(result.status.value, cost, percent_over(max(cost - optimum, 0), optimum))
