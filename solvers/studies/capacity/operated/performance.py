"""The statistics of one simulated run at one demand, and their comparison with the limits."""

import math
import statistics
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, NamedTuple

from solvers.model.study.settings import Limits

BATCHES = 10
# Student's t for a two-sided 95 % interval, with BATCHES - 1 degrees of freedom.
_STUDENT_95 = 2.262

IntervalEnd = Literal["value", "low", "high"]
"""The field of an `Estimate` by which a limit is judged."""


class Estimate(NamedTuple):
    """A mean `value`, with its 95 % confidence interval from `low` to `high`."""

    value: float
    low: float
    high: float


class Tally:
    """Estimates a mean and its confidence interval by the method of batch means.

    Successive aircraft have similar delays, so they are not independent samples. Long batches of a
    run nearly are, and their scatter gives the interval.
    """

    def __init__(self) -> None:
        self._sums = [0.0] * BATCHES
        self._counts = [0] * BATCHES

    def add(self, batch: int, value: float) -> None:
        """Add one `value` to the batch with the index `batch`."""
        self._sums[batch] += value
        self._counts[batch] += 1

    @property
    def count(self) -> int:
        """The number of values added."""
        return sum(self._counts)

    def mean(self) -> Estimate:
        """Return the mean of all values with its interval; zeros if there are none."""
        if not self.count:
            return Estimate(0, 0, 0)
        mean = sum(self._sums) / self.count
        scatter = sum((s - mean * n) ** 2 for s, n in zip(self._sums, self._counts, strict=True))
        half_width = _STUDENT_95 * math.sqrt(scatter * BATCHES / (BATCHES - 1)) / self.count
        return Estimate(mean, max(mean - half_width, 0), mean + half_width)

    def batch_means(self) -> tuple[float, ...]:
        """Return the mean of each batch; empty if any batch has no values."""
        if not all(self._counts):
            return ()
        return tuple(total / count for total, count in zip(self._sums, self._counts, strict=True))


def paired_half_width(differences: Sequence[float]) -> float:
    """Return half the 95 % interval of the mean difference between two runs of the same traffic.

    `differences` has one value for each batch. With fewer, the interval is endless.
    """
    if len(differences) < BATCHES:
        return math.inf
    return _STUDENT_95 * statistics.stdev(differences) / math.sqrt(BATCHES)


class LimitKind(StrEnum):
    """The four figures that must stay within their limits for a demand to be carried."""

    DELAY = "mean delay"
    UNPLACED = "unplaced aircraft"
    INFRINGED = "infringed intervals"
    STACK = "stack levels"

    @property
    def label(self) -> str:
        """The name that users read. Programs compare the value, so that must not change."""
        return "diverted aircraft" if self is LimitKind.UNPLACED else self.value


class Stack(NamedTuple):
    """A holding stack: one route's hold or, on a chart, the hold at a `fix` that `routes` share."""

    name: str
    routes: tuple[str, ...]
    levels: int
    fix: str | None = None


class StackLoad(NamedTuple):
    """How full one holding stack became during a run."""

    overflow: Estimate
    """The share of its routes' aircraft that found every level taken."""
    most: int
    """The most aircraft in it at once."""
    needed: int
    """The fewest levels with which the overflow would stay within its limit."""


class Strain(NamedTuple):
    """One figure of a run compared with its limit, and the place that is most responsible."""

    limit: LimitKind
    figure: Estimate
    allowed: float
    """The limit, in the figure's own unit: seconds for the delay, and otherwise a share."""
    point: str | None = None
    route: str | None = None
    stack: Stack | None = None

    @property
    def load(self) -> float:
        """The figure divided by its limit. Above 1, the limit is broken."""
        if self.allowed:
            return self.figure.value / self.allowed
        return math.inf if self.figure.value else 0


@dataclass(frozen=True)
class Performance:
    """The statistics of one simulated run. Shares run from 0 to 1."""

    rate: float
    """The demand, in aircraft an hour."""
    aircraft: int
    """The number of aircraft counted, which leaves out the warm-up."""
    delay: Estimate
    """The mean delay of the placed aircraft, in seconds. An early aircraft counts as 0."""
    p95_delay: float
    """The 95th percentile of that delay, in seconds."""
    unplaced: Estimate
    """The share of aircraft that were diverted, because the planner found no time for them."""
    infringed: Estimate
    """The expected share of intervals below the minimum, at the point where it is highest."""
    tight_pairs: int
    """The number of intervals, at any point, that were planned at the minimum plus the buffer."""
    tight_infringed: float | None
    """The share of those intervals that fell below the minimum; None if there were none."""
    stacks: Mapping[Stack, StackLoad]
    """The load of each holding stack."""
    busiest_point: str | None
    """The point that caused the most delay. Points are None in a design that names none."""
    infringed_point: str | None
    """The point to which `infringed` refers."""
    unplaced_point: str | None
    """The point that most often left an aircraft without a time."""
    unplaced_route: str | None
    """The route that had more than half of the unplaced aircraft, if any did."""
    by_batch: Mapping[LimitKind, tuple[float, ...]] = field(default_factory=dict)
    """Each figure in each batch of the run, with all stacks together. A figure is empty if a batch
    lacks it.
    """

    def strains(self, limits: Limits) -> Iterator[Strain]:
        """Yield each figure with its limit: delay, unplaced, infringed, and each stack."""
        yield Strain(LimitKind.DELAY, self.delay, limits.delay, self.busiest_point)
        point, route = self.unplaced_point, self.unplaced_route
        yield Strain(LimitKind.UNPLACED, self.unplaced, limits.unplaced, point, route)
        yield Strain(LimitKind.INFRINGED, self.infringed, limits.infringed, self.infringed_point)
        for stack, load in self.stacks.items():
            yield Strain(LimitKind.STACK, load.overflow, limits.overflow, stack=stack)

    def meets(self, limits: Limits, end: IntervalEnd = "value") -> bool:
        """Return whether every figure is within `limits`.

        `end` chooses what is compared: the estimate ("value"), or the "low" or "high" end of its
        interval.
        """
        return all(getattr(each.figure, end) <= each.allowed for each in self.strains(limits))

    def worst(self, limits: Limits) -> Strain:
        """Return the figure that is highest in proportion to its limit in `limits`."""
        return max(self.strains(limits), key=lambda strain: strain.load)
