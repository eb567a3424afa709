"""The peak-hour capacity study, which solves many samples of traffic at each of several demands."""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import TypeVar

from solvers import validation
from solvers.model.scenario import Scenario
from solvers.model.study.settings import MAX_SAMPLES
from solvers.studies.capacity.estimates import Capacity, DemandFigures, Share
from solvers.studies.capacity.samples import SampleVerdict, judge_sample
from solvers.studies.workers import Stop, never, run_jobs
from solvers.traffic.source import TrafficSource, check_demand
from solvers.validation import ScenarioError

MAX_RATES = 200
DEFAULT_LEVEL = 0.95

_REPORT_SECONDS = 0.25

SampleJob = tuple[float, int]
"""One sample to solve: its demand in aircraft an hour, and its number."""
_Answer = TypeVar("_Answer")


@dataclass(frozen=True)
class CapacityStudy:
    """The settings of a peak-hour study. Call `run` to carry it out.

    Each sample starts with an empty sky and is solved with perfect knowledge. A sample uses the
    same random numbers at every demand and under every design, so that they compare fairly.

    Raises
    ------
    ScenarioError
        If there are no demands, or a demand, the duration or the number of samples is out of range.
    """

    source: TrafficSource
    """Generates the traffic."""
    rates: tuple[float, ...]
    """The demands in aircraft an hour. They are stored sorted, without repeats."""
    _: KW_ONLY
    samples: int = 200
    """The number of samples at each demand."""
    duration: int = 3600
    """The length of each sample's traffic, in seconds."""
    seed: int = 1
    """The same seed gives the same samples."""
    by_scheme: bool = False
    """Whether to also find the safe shares without holds, and with speed control alone."""

    def __post_init__(self) -> None:
        validation.whole(len(self.rates), "the number of demands", 1, MAX_RATES)
        for rate in self.rates:
            check_demand(rate, self.duration)
        samples = validation.whole(self.samples, "the number of samples", 1, MAX_SAMPLES)
        validation.set_fields(self, rates=tuple(sorted(set(self.rates))), samples=samples)

    def sample(self, rate: float, number: int) -> Scenario:
        """Return the scenario of sample `number` (from 0) at `rate` aircraft an hour."""
        return self.source.generate(rate, self.duration, f"{self.seed}.{number}")

    def run(self, *, workers: int = 1, stop: Stop = never) -> Iterator["CapacityCurve"]:
        """Solve every sample at every demand.

        Parameters
        ----------
        workers
            The number of processes.
        stop
            The study ends early once this returns true.

        Yields
        ------
        CapacityCurve
            The findings so far. The complete findings are the same for any number of workers.
        """
        for verdicts in self.gather(self._judge, workers, stop):
            points = tuple(
                DemandFigures.of(rate, found) for rate, found in verdicts.items() if found
            )
            yield CapacityCurve(self, points)

    def gather(
        self, work: Callable[[SampleJob, Stop], _Answer], workers: int, stop: Stop
    ) -> Iterator[Mapping[float, Mapping[int, _Answer]]]:
        """Apply a function to every sample, advancing all demands together.

        Parameters
        ----------
        work
            Called with (demand, sample number) and `stop`. With several workers it must be
            picklable.
        workers
            The number of processes.
        stop
            The work ends early once this returns true.

        Yields
        ------
        Mapping[float, Mapping[int, _Answer]]
            The answers so far, by demand and then by sample number. The same mapping is yielded
            each time, a few times a second and once at the end.
        """
        answers: dict[float, dict[int, _Answer]] = {rate: {} for rate in self.rates}
        jobs = [(rate, number) for number in range(self.samples) for rate in self.rates]
        due = time.monotonic() + _REPORT_SECONDS
        for (rate, number), answer in run_jobs(work, jobs, workers, stop):
            answers[rate][number] = answer
            if (now := time.monotonic()) >= due:
                yield answers
                # Summing up a large study takes time, which must stay a small part of the whole.
                due = time.monotonic() + max(_REPORT_SECONDS, 10 * (time.monotonic() - now))
        yield answers

    def _judge(self, job: SampleJob, stop: Stop) -> SampleVerdict:
        return judge_sample(self.sample(*job), self.by_scheme, stop)


@dataclass(frozen=True)
class CapacityCurve:
    """The findings of a `CapacityStudy`, which may be incomplete."""

    study: CapacityStudy
    points: tuple[DemandFigures, ...]
    """The figures at each demand that has a finished sample, from the lowest demand."""

    @property
    def share_done(self) -> float:
        """The fraction of all samples that is finished, from 0 to 1."""
        done = sum(point.samples for point in self.points)
        return done / (self.study.samples * len(self.study.rates))

    def shares(self, kind: str = "safe") -> dict[float, Share]:
        """Return the share of safe samples, with its 95 % interval, by demand.

        `kind` is "safe", "safe_in_turn" (first come, first served), "safe_without_holds" or
        "safe_by_speed". The last two need a study with `by_scheme`.
        """
        return {point.rate: getattr(point, kind) for point in self.points}

    def capacity(self, level: float = DEFAULT_LEVEL, kind: str = "safe") -> Capacity:
        """Return the highest demand studied at which enough samples are safe.

        Parameters
        ----------
        level
            The share of samples that must be safe, from 0 to 1.
        kind
            Which safe share to use, as for `shares`.

        Returns
        -------
        Capacity
            The demand in aircraft an hour, with its 95 % interval.
        """
        return Capacity.of(self.shares(kind), level)


def rate_range(first: float, last: float, step: float) -> tuple[float, ...]:
    """Return the demands from `first` to `last` inclusive, `step` apart, in aircraft an hour.

    Raises `ScenarioError` if a value is invalid, or if that gives more than `MAX_RATES` demands.
    """
    for value, what in ((first, "the first demand"), (last, "the last demand"), (step, "the step")):
        validation.number(value, what)
    if step == 0 or last < first:
        raise ScenarioError("the demands must rise from first to last, by a step above 0")
    if (last - first) / step >= MAX_RATES:
        raise ScenarioError(f"that is more than the limit of {MAX_RATES} demands")
    # The rounding keeps a step such as 0.1 from missing the last demand, or giving 0.30000000004.
    count = int((last - first) / step + 1e-9) + 1
    rates = (round(first + k * step, 9) for k in range(count))
    return tuple(int(rate) if rate == int(rate) else rate for rate in rates)
