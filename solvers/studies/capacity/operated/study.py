"""The operated capacity study: the capacity, what reduces it, and a comparison of designs."""

import dataclasses
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

from solvers import validation
from solvers.model.scenario import Scenario
from solvers.model.study.operations import OPERATIONS, is_operation_open, with_operation
from solvers.model.study.settings import Operation
from solvers.model.study.study import Study
from solvers.studies.capacity.operated.changes import changes
from solvers.studies.capacity.operated.comparison import DesignComparison, DesignOutcome
from solvers.studies.capacity.operated.performance import Performance
from solvers.studies.capacity.operated.search import (
    RATE_STEP,
    OperatedCapacity,
    guessed_capacity,
    rough_capacity,
    settled_capacity,
)
from solvers.studies.capacity.operated.throughput import throughput
from solvers.studies.capacity.operated.trial import Trial, TrialStopped
from solvers.studies.capacity.study import MAX_RATES
from solvers.studies.workers import Stop, never, run_jobs
from solvers.validation import ScenarioError

PRESENT = "Present design"
"""The name of the scenario's own design, unless it equals a saved one."""

# In the progress shown, a search counts as this many single runs.
_RUNS_PER_SEARCH = 5
_PERFECT_OPERATION = Operation(horizon=1e9, freeze=0, drift=0, delivery=0, buffer=0)
_CURVE_FRACTIONS = (0.4, 0.7, 0.85, 1.1)
"""The demands that fill in the curves of delay, as fractions of the guessed capacity."""


class Job(NamedTuple):
    """One piece of a study's work: a search for the capacity of a trial, or one run of it."""

    trial: Trial
    rate: float | None = None
    """The one demand to run, in aircraft an hour; None for a search."""
    interval: bool = True
    """Whether a search also finds the confidence limits."""


Answers = Mapping[Job, OperatedCapacity]


class Cost(NamedTuple):
    """The aircraft an hour that one `cause` takes away. A gain has a negative `amount`."""

    cause: str
    amount: float


@dataclass(frozen=True)
class OperatedStudy:
    """A study of the demand that a design carries hour after hour. Make one with `of`.

    It simulates long runs of traffic with a planner that has a limited horizon, and with errors.
    """

    trial: Trial
    """The present design, with its traffic, operation and limits."""
    _: KW_ONLY
    rates: tuple[float, ...] = ()
    """Demands in aircraft an hour. If there are any, only these are run, and there is no search."""
    breakdown: bool = False
    """Whether to also find the `costs`, and the capacity of first come, first served."""
    designs: tuple[tuple[str, Trial | str], ...] = ()
    """Each saved design's name with its trial, or with the reason why it cannot take the
    traffic.
    """
    growth: float = 0
    """For a study of the scenario's own day, the growth in per cent at which it is also judged."""
    baseline: str = PRESENT
    """The name in `compared` of the design with which the others are compared."""
    demand: float | None = None
    """The aircraft an hour at which the designs are compared; None for the present capacity."""
    other_operations: tuple[Trial, ...] = ()
    """The present design under each other named operation, if the user has yet to choose one."""

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        settings: Study | None = None,
        *,
        rates: tuple[float, ...] = (),
        breakdown: bool = False,
        offer_operations: bool = False,
    ) -> Self:
        """Prepare a study of a scenario.

        Parameters
        ----------
        scenario
            The present design, and the mix of traffic.
        settings
            The study's settings; by default `scenario.study`, or else `Study()`.
        rates
            Demands in aircraft an hour to run instead of a search. The breakdown and the saved
            designs are then left out.
        breakdown
            Whether to also find what each cause costs, and the capacity of first come, first
            served.
        offer_operations
            Whether to also study the other named operations, if none was chosen or measured.

        Raises
        ------
        ScenarioError
            If traffic cannot be generated for the scenario, a rate is out of range, or a run would
            have too many aircraft.
        """
        settings = settings or scenario.study or Study()
        trial = Trial.of(scenario, settings)
        validation.whole(len(rates), "the number of demands", 0, MAX_RATES)
        if rates:
            for rate in rates:
                trial.check_rate(rate)
            return cls(trial, rates=tuple(sorted(set(rates))))
        trial.check_rate(trial.source.ceiling)
        if trial.day is not None:
            trial.check_rate(trial.day.rate_grown(settings.growth))
        designs: list[tuple[str, Trial | str]] = []
        for design in settings.designs:
            try:
                designs.append((design.name, trial.under(design.layout)))
            except ScenarioError as error:
                designs.append((design.name, str(error)))
        growth = settings.growth if settings.day else 0
        others = []
        if offer_operations and is_operation_open(settings):
            for name in list(OPERATIONS)[1:]:
                other = with_operation(settings, name)
                others.append(trial.replace(operation=other.operation, limits=other.limits))
        study = cls(
            trial,
            breakdown=breakdown,
            designs=tuple(designs),
            growth=growth,
            other_operations=tuple(others),
        )
        return study._with_comparison(settings) if designs else study

    def _with_comparison(self, settings: Study) -> Self:
        """Set the baseline and the demand. A baseline that cannot be run gives way to the first."""
        saved = [name for name, trial in self.designs if isinstance(trial, Trial)]
        baseline = saved[0] if saved else self.present_name
        if settings.baseline in saved:
            baseline = str(settings.baseline)
        elif settings.baseline == PRESENT:
            baseline = self.present_name
        demand = settings.demand
        if demand is not None:
            self.trial.check_rate(demand)
        elif self.grown is not None:
            demand = self.grown.rate
        return dataclasses.replace(self, baseline=baseline, demand=demand)

    @cached_property
    def present_name(self) -> str:
        """The name of the first saved design that equals the present one, or else `PRESENT`."""
        for name, trial in self.designs:
            if trial == self.trial:
                return name
        is_taken = PRESENT in dict(self.designs)
        return f"{PRESENT} (not saved)" if is_taken else PRESENT

    @cached_property
    def compared(self) -> dict[str, Trial | str]:
        """`designs` by name, after the present design if that equals none of them."""
        saved = dict(self.designs)
        return saved if self.present_name in saved else {self.present_name: self.trial} | saved

    @cached_property
    def runnable(self) -> dict[str, Trial]:
        """The designs in `compared` that can take the traffic."""
        return {name: each for name, each in self.compared.items() if isinstance(each, Trial)}

    @property
    def ceiling(self) -> float:
        """The theoretical ceiling in aircraft an hour; see `TrafficSource.ceiling`."""
        return self.trial.source.ceiling

    def run(
        self, *, workers: int = 1, stop: Stop = never, known: Answers | None = None
    ) -> Iterator["OperatedFindings"]:
        """Carry out the study.

        Parameters
        ----------
        workers
            The number of processes.
        stop
            The study ends early once this returns true.
        known
            The `answers` of earlier findings. Jobs that they answer are not run again.

        Yields
        ------
        OperatedFindings
            The findings so far: first with a rough capacity only, and again after each job. The
            complete findings are the same for any number of workers.
        """
        known = known or {}
        try:
            guess = None if self.rates else guessed_capacity(self.trial, stop)
            rough = guess
            if guess is not None and Job(self.trial) not in known:
                rough = rough_capacity(self.trial, guess, stop)
        except TrialStopped:
            return
        throughputs = {}
        for trial in self._trials:
            throughputs[trial] = throughput(trial)
            if stop():
                return
        answers: dict[Job, OperatedCapacity] = {}

        def so_far() -> OperatedFindings:
            answers.update({job: known[job] for job in self._searches if job in known})
            jobs = self._jobs(guess, answers)
            answers.update({job: known[job] for job in jobs if job in known})
            return OperatedFindings(self, rough, jobs, dict(answers), throughputs)

        yield (findings := so_far())
        # The demand at which designs are compared may depend on the searches, so they come first.
        for searches_only in (True, False) if self._compares else (False,):
            jobs = self._searches if searches_only else findings.jobs
            todo = [job for job in jobs if job not in answers]
            if stop():
                return
            for job, answer in run_jobs(_run_job, todo, workers, stop, exact=False):
                if answer is not None:
                    answers[job] = answer
                    yield (findings := so_far())

    def comparison_demand(self, answers: Answers) -> float | None:
        """Return the aircraft an hour at which designs are compared, given the `answers` so far.

        It is None if there is nothing to compare, or until every capacity is found.
        """
        if not self._compares or any(Job(each) not in answers for each in self.runnable.values()):
            return None
        highest = max(answers[Job(trial)].rate or RATE_STEP for trial in self.runnable.values())
        return self.demand or answers[Job(self.trial)].rate or highest

    @property
    def _compares(self) -> bool:
        return len(self.runnable) > 1

    @cached_property
    def _trials(self) -> tuple[Trial, ...]:
        """The trial of each operation and of each design, without repeats."""
        return tuple(dict.fromkeys((self.trial, *self.other_operations, *self.runnable.values())))

    @cached_property
    def _searches(self) -> tuple[Job, ...]:
        """The jobs that find the capacity of each operation and of each design."""
        return () if self.rates else tuple(map(Job, self._trials))

    @cached_property
    def in_turn(self) -> Trial:
        """The trial with no reordering: first come, first served."""
        return self.trial.replace(reorders=False)

    @cached_property
    def stages(self) -> tuple[Job, ...]:
        """The four searches behind `OperatedFindings.costs`, each with one more handicap.

        The first has only the randomness of the traffic. The others add the limits of the delay
        schemes, the horizon, and the errors. None has a buffer, or a limit on infringed intervals.
        """
        trial = self.trial
        real = trial.operation
        any_infringed = dataclasses.replace(trial.limits, infringed=1)
        any_overflow = dataclasses.replace(any_infringed, overflow=1)
        with_horizon = dataclasses.replace(
            _PERFECT_OPERATION, horizon=real.horizon, freeze=real.freeze
        )
        with_errors = dataclasses.replace(real, buffer=0)
        trials = (
            trial.replace(operation=_PERFECT_OPERATION, limits=any_overflow, boundless=True),
            trial.replace(operation=_PERFECT_OPERATION, limits=any_infringed),
            trial.replace(operation=with_horizon, limits=any_infringed),
            trial.replace(operation=with_errors, limits=any_infringed),
        )
        return tuple(Job(each, interval=False) for each in trials)

    @property
    def grown(self) -> Job | None:
        """The job that runs the grown day; None with generated traffic or with `rates`."""
        day = self.trial.day
        return None if day is None or self.rates else Job(self.trial, day.rate_grown(self.growth))

    def _jobs(self, guess: OperatedCapacity | None, answers: Answers) -> tuple[Job, ...]:
        if guess is None:
            return tuple(Job(self.trial, rate) for rate in self.rates)
        jobs = list(self._searches)
        if self.grown is not None:
            jobs.append(self.grown)
        if (demand := self.comparison_demand(answers)) is not None:
            for trial in self.runnable.values():
                if all(point.rate != demand for point in answers[Job(trial)].points):
                    jobs.append(Job(trial, demand))
        if self.breakdown:
            jobs += [*self.stages, Job(self.in_turn, interval=False)]
            rates = [
                RATE_STEP * max(round(part * (guess.rate or 0) / RATE_STEP), 1)
                for part in _CURVE_FRACTIONS
            ]
            jobs += [Job(trial, rate) for trial in (self.trial, self.in_turn) for rate in rates]
        return tuple(dict.fromkeys(jobs))


@dataclass(frozen=True)
class OperatedFindings:
    """The findings of an `OperatedStudy`, which may be incomplete.

    All demands and capacities are in aircraft an hour.
    """

    study: OperatedStudy
    rough: OperatedCapacity | None
    """A first capacity from short runs, whose interval is meaningless; None if the study has
    `rates`.
    """
    jobs: tuple[Job, ...]
    """All the work of the study."""
    answers: Answers
    """The result of each finished job."""
    throughputs: Mapping[Trial, float] = field(default_factory=dict)
    """The landing rate of each operation and design, with a queue that never empties."""

    @property
    def throughput(self) -> float | None:
        """The present design's landing rate with a queue that never empties, if it is known."""
        return self.throughputs.get(self.study.trial)

    def capacity_of(self, trial: Trial) -> OperatedCapacity | None:
        """Return the capacity of one of the study's designs or operations; None until found."""
        return self.capacity if trial == self.study.trial else self.answers.get(Job(trial))

    @cached_property
    def compared_at(self) -> float | None:
        """The demand at which the designs are compared; None until it is known, or if none are."""
        return self.study.comparison_demand(self.answers)

    @cached_property
    def outcomes(self) -> dict[str, DesignOutcome]:
        """Each design that has been run at the demand `compared_at`, by name."""
        outcomes: dict[str, DesignOutcome] = {}
        if self.compared_at is None:
            return outcomes
        for name, trial in self.study.runnable.items():
            capacity = self.answers[Job(trial)]
            for point in self.answers.get(Job(trial, self.compared_at), capacity).points:
                if point.rate == self.compared_at:
                    outcomes[name] = DesignOutcome(name, capacity, point)
        return outcomes

    @cached_property
    def comparisons(self) -> tuple[DesignComparison, ...]:
        """What each design buys against the baseline, for those that have been run."""
        if (baseline := self.outcomes.get(self.study.baseline)) is None:
            return ()
        layouts = {name: trial.design for name, trial in self.study.runnable.items()}
        return tuple(
            DesignComparison(baseline, outcome, changes(layouts[baseline.name], layouts[name]))
            for name, outcome in self.outcomes.items()
            if outcome is not baseline
        )

    @property
    def share_done(self) -> float:
        """An estimate of the fraction of the work that is finished, from 0 to 1."""
        weights = {job: 1 if job.rate else _RUNS_PER_SEARCH for job in self.jobs}
        return sum(weights[job] for job in self.answers) / (sum(weights.values()) or 1)

    @cached_property
    def capacity(self) -> OperatedCapacity | None:
        """The present design's capacity; None until it is found.

        With `rates`, it is the highest of those run so far that keeps the limits.
        """
        trial = self.study.trial
        if not self.study.rates:
            return self.answers.get(Job(trial))
        return OperatedCapacity.among(points, trial.limits) if (points := self.points()) else None

    @property
    def in_turn(self) -> OperatedCapacity | None:
        """The capacity of first come, first served; None until it is found.

        It needs `breakdown`, and its confidence interval is not reliable.
        """
        return self.answers.get(Job(self.study.in_turn, interval=False))

    @property
    def grown(self) -> Performance | None:
        """The performance of the day after the study's growth; None if it has not been run."""
        job = self.study.grown
        return self.answers[job].points[0] if job and job in self.answers else None

    @cached_property
    def designs(self) -> dict[str, OperatedCapacity | str | None]:
        """Each saved design's capacity by name, or the reason why it has none.

        The value is None until the capacity is found.
        """
        return {
            name: trial if isinstance(trial, str) else self.answers.get(Job(trial))
            for name, trial in self.study.designs
        }

    @cached_property
    def costs(self) -> tuple[Cost, ...]:
        """The capacity that each cause takes away; empty until all are known.

        It needs `breakdown`. The amounts add up to the ceiling minus the capacity.
        """
        if self.capacity is None or any(job not in self.answers for job in self.study.stages):
            return ()
        with_randomness, with_schemes, with_horizon, with_errors = (
            self.answers[job].rate or 0 for job in self.study.stages
        )
        with_buffer = self.capacity.rate_if_infringing or 0
        lost_to_infringements = with_buffer - (self.capacity.rate or 0)
        return (
            Cost(
                "Peaks" if self.study.trial.day else "Randomness",
                self.study.ceiling - with_randomness,
            ),
            Cost("Scheme limits", with_randomness - with_schemes),
            Cost("Horizon", with_schemes - with_horizon),
            Cost("Errors", with_horizon - with_errors + lost_to_infringements),
            Cost("Buffer", with_errors - with_buffer),
        )

    def points(self, *, in_turn: bool = False) -> tuple[Performance, ...]:
        """Return the performance at every demand that was run in full, from the lowest.

        With `in_turn`, they are the runs of first come, first served.
        """
        return self.points_of(self.study.in_turn if in_turn else self.study.trial)

    def points_of(self, trial: Trial) -> tuple[Performance, ...]:
        """Return the performance at every demand at which `trial` was run, from the lowest."""
        found = (answer for job, answer in self.answers.items() if job.trial == trial)
        by_rate = {point.rate: point for answer in found for point in answer.points}
        return tuple(by_rate[rate] for rate in sorted(by_rate))


def _run_job(job: Job, stop: Stop) -> OperatedCapacity | None:
    try:
        if job.rate is None:
            return settled_capacity(job.trial, stop, interval=job.interval)
        return OperatedCapacity.among([job.trial.run(job.rate, stop)], job.trial.limits)
    except TrialStopped:
        return None
