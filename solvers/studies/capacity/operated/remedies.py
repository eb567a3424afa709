"""Finds how much longer each route's delay schemes must be for a design to carry a given demand."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial

from solvers.model.scenario import Scenario
from solvers.model.study.study import Study
from solvers.studies.capacity.operated.levers import (
    Lever,
    lap_levers,
    stretch_levers,
    with_stack_levels,
)
from solvers.studies.capacity.operated.performance import Performance, Stack, Strain
from solvers.studies.capacity.operated.search import last_true
from solvers.studies.capacity.operated.trial import Trial, TrialStopped
from solvers.studies.workers import Stop, never, run_jobs
from solvers.validation import ScenarioError

_LEVERS = {"stretch": stretch_levers, "laps": lap_levers}
# The weight of one remedy in the progress shown, where the run of the present design counts 1.
_RUNS_PER_REMEDY = 4


@dataclass(frozen=True)
class Remedy:
    """A set of changes, all of one kind, that together let a design carry a demand."""

    needs: Mapping[str, str]
    """The changes in words, by the name of each route that needs any."""
    scenario: Scenario | None
    """The scenario with the changes made; None if the most that was tried is not enough."""
    strain: Strain
    """The figure that is then nearest to its limit, or that still breaks it."""


@dataclass(frozen=True)
class Remedies:
    """The findings of `find_remedies`, which may be incomplete."""

    present: Performance
    """The performance of the unchanged design at the demand."""
    carried: bool
    """Whether the unchanged design carries the demand. If so, `by_means` is empty."""
    by_means: Mapping[str, Remedy | None]
    """The remedy by "stretch" and by "laps", where the design allows them; None until it
    is found.
    """

    @property
    def share_done(self) -> float:
        """An estimate of the fraction of the work that is finished, from 0 to 1."""
        done = sum(remedy is not None for remedy in self.by_means.values())
        return (1 + _RUNS_PER_REMEDY * done) / (1 + _RUNS_PER_REMEDY * len(self.by_means))


def find_remedies(
    scenario: Scenario,
    rate: float,
    settings: Study | None = None,
    *,
    workers: int = 1,
    stop: Stop = never,
) -> Iterator[Remedies]:
    """Find what each route needs for a design to carry a demand within the limits.

    All routes are enlarged equally until the demand is carried, and then each in turn is reduced as
    far as possible. This is done once with longer stretches and once with more holding laps. The
    traffic is that of the operated study.

    Parameters
    ----------
    scenario
        The design, and the mix of traffic.
    rate
        The demand, in aircraft an hour.
    settings
        The study's settings; by default `scenario.study`, or else `Study()`.
    workers
        The number of processes.
    stop
        The search ends early once this returns true.

    Yields
    ------
    Remedies
        The findings so far: first for the unchanged design, and again as each remedy is found.

    Raises
    ------
    ScenarioError
        If traffic cannot be generated for the scenario, or the rate is out of range.
    """
    settings = settings or scenario.study or Study()
    trial = Trial.of(scenario, settings)
    trial.check_rate(rate)
    runs = dict(run_jobs(partial(_run_unless_stopped, trial), [rate], workers, stop, exact=False))
    if (present := runs.get(rate)) is None:
        return
    carried = present.meets(settings.limits)
    means = [] if carried else [name for name, levers in _LEVERS.items() if levers(scenario)]
    found: dict[str, Remedy | None] = dict.fromkeys(means)
    yield Remedies(present, carried, dict(found))
    work = partial(_find_remedy, scenario, settings, rate)
    for name, remedy in run_jobs(work, means, workers, stop, exact=False):
        found[name] = remedy
        yield Remedies(present, carried, dict(found))


def _run_unless_stopped(trial: Trial, rate: float, stop: Stop) -> Performance | None:
    try:
        return trial.run(rate, stop)
    except TrialStopped:
        return None


def _find_remedy(
    scenario: Scenario, settings: Study, rate: float, means: str, stop: Stop
) -> Remedy | None:
    """Find the remedy by one of the `_LEVERS`; None if stopped. `steps` has one count a lever."""
    levers = _LEVERS[means](scenario)
    limits = settings.limits
    # The number of levels changes no plan, so the levels needed are counted at the end.
    ignoring_levels = dataclasses.replace(limits, overflow=1)

    @cache
    def run(steps: tuple[int, ...]) -> Performance | None:
        try:
            return Trial.of(_apply_levers(scenario, levers, steps), settings).run(rate, stop)
        except ScenarioError:
            return None

    def falls_short(steps: tuple[int, ...]) -> bool:
        performance = run(steps)
        return performance is None or not performance.meets(ignoring_levels)

    def all_at(step: int) -> tuple[int, ...]:
        return tuple(min(step, lever.most) for lever in levers)

    def minimise_lever(steps: tuple[int, ...], at: int) -> tuple[int, ...]:
        def reduced(by: int) -> tuple[int, ...]:
            return (*steps[:at], steps[at] - by, *steps[at + 1 :])

        return reduced(last_true(lambda by: not falls_short(reduced(by)), 1, steps[at]))

    most = max(lever.most for lever in levers)
    try:
        too_few = -1
        if falls_short(all_at(0)):
            too_few = last_true(
                lambda step: falls_short(all_at(step)),
                guess=most // 16,
                most=most,
                stride=max(most // 8, 1),
            )
        if too_few == most:
            # If the largest design is not valid, report on the present one.
            largest = run(all_at(most)) or run(all_at(0))
            assert largest is not None
            return Remedy({}, None, largest.worst(ignoring_levels))
        steps = all_at(too_few + 1)
        for at in range(len(levers)):
            steps = minimise_lever(steps, at)
    except TrialStopped:
        return None

    performance = run(steps)
    assert performance is not None
    levels = {
        stack: load.needed
        for stack, load in performance.stacks.items()
        if load.needed > stack.levels
    }
    try:
        changed = with_stack_levels(_apply_levers(scenario, levers, steps), levels)
    except ScenarioError:
        return Remedy({}, None, performance.worst(limits))
    needs = _describe_needs(scenario, levers, steps, levels)
    return Remedy(needs, changed, performance.worst(ignoring_levels))


def _describe_needs(
    scenario: Scenario, levers: list[Lever], steps: tuple[int, ...], levels: Mapping[Stack, int]
) -> dict[str, str]:
    changes = [
        (lever.routes, lever.words(count))
        for lever, count in zip(levers, steps, strict=True)
        if count
    ]
    changes += [
        (stack.routes, f"{count} levels in {stack.name}") for stack, count in levels.items()
    ]
    needs = {}
    for route in scenario.routes:
        own = [words for routes, words in changes if route.name in routes]
        if own:
            needs[route.name] = ", ".join(own)
    return needs


def _apply_levers(scenario: Scenario, levers: list[Lever], steps: tuple[int, ...]) -> Scenario:
    for lever, count in zip(levers, steps, strict=True):
        if count:
            scenario = lever.pull(scenario, count)
    return scenario
