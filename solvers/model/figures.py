"""Summary figures of a schedule, such as its cost and its delays, for comparing schedules."""

from bisect import bisect_right, insort
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass, replace
from typing import Self

import numpy as np

from solvers.arrays import Ints, Times
from solvers.criteria import Criterion, Ravine
from solvers.model.scenario import Scenario


@dataclass(frozen=True)
class SmallCorrection:
    """The definition of a small correction: too large to ignore, too small to be worth giving.

    As text it reads `4–35 s`.

    Attributes
    ----------
    above_s, below_s
        A deviation x is a small correction if `above_s` < |x| < `below_s`, in seconds.
    """

    above_s: float
    below_s: float

    @classmethod
    def under(cls, criterion: Criterion) -> Self:
        """Return the limits η and δ of a ravine, or the ravine's defaults for another criterion."""
        ravine = criterion if isinstance(criterion, Ravine) else Ravine()
        return cls(ravine.eta, ravine.delta)

    def count(self, deviations: Ints) -> int:
        """Return how many of the `deviations`, in seconds, are small corrections."""
        sizes = np.abs(deviations)
        return int(np.count_nonzero((sizes > self.above_s) & (sizes < self.below_s)))

    def __str__(self) -> str:
        return f"{self.above_s:g}–{self.below_s:g} s"


@dataclass(frozen=True)
class Figures:
    """Summary figures of one schedule, as `measure` returns them.

    Attributes
    ----------
    cost
        The total cost under the scenario's criterion.
    total_delay, mean_delay, largest_delay
        Seconds of delay over all aircraft. An early aircraft counts as having no delay.
    overtakes
        The number of pairs that pass in the opposite of their nominal order.
    small_corrections
        The number of aircraft whose deviation x has η < |x| < δ: too large to ignore, and too small
        to be worth an instruction. η and δ are parameters of the `Ravine` criterion.
    """

    cost: float
    total_delay: int
    mean_delay: float
    largest_delay: int
    overtakes: int
    small_corrections: int
    _: KW_ONLY
    _moved: InitVar[int] = 0

    def __post_init__(self, _moved: int) -> None:
        # This is not a dataclass field, because existing programs unpack exactly six fields.
        vars(self)["_moved"] = _moved

    @property
    def moved(self) -> int:
        """The number of aircraft that do not pass at their nominal time."""
        return int(vars(self)["_moved"])

    def recounted(self, small: SmallCorrection, deviations: Ints) -> Self:
        """Return a copy that counts the schedule's `deviations`, in seconds, by the limits `small`.

        Schedules that were found under different criteria can then be compared.
        """
        return replace(self, small_corrections=small.count(deviations), _moved=self.moved)


def measure(
    scenario: Scenario, times: Times, *, passes: Sequence[Mapping[str, int]] | None = None
) -> Figures:
    """Compute the summary figures of a schedule. Its safety is not checked.

    Parameters
    ----------
    scenario
        The scenario. If its criterion is not a `Ravine`, small corrections are counted with the
        ravine's default η and δ.
    times
        Each aircraft's final time in seconds, in the scenario's order.
    passes
        Each aircraft's time at each point, as in `Result.passes`. If it is given, aircraft on
        different independent runways do not count as overtaking each other.

    Returns
    -------
    Figures
        The cost, the delays and the counts.
    """
    assigned = np.asarray(times, dtype=np.int64)
    deviations = assigned - scenario.nominal
    delays = np.maximum(deviations, 0)
    return Figures(
        cost=scenario.cost(assigned),
        total_delay=int(delays.sum()),
        mean_delay=float(delays.mean()) if len(delays) else 0.0,
        largest_delay=int(delays.max(initial=0)),
        overtakes=sum(
            _count_inversions(assigned[queue].tolist()) for queue in _queues(scenario, passes)
        ),
        small_corrections=SmallCorrection.under(scenario.criterion).count(deviations),
        _moved=int(np.count_nonzero(deviations)),
    )


def _queues(scenario: Scenario, passes: Sequence[Mapping[str, int]] | None) -> list[list[int]]:
    """Return the groups of aircraft within which overtaking counts, each in nominal order."""
    order: list[int] = np.asarray(scenario.nominal_order).tolist()
    if passes is None or scenario.between_finals or len(scenario.finals) < 2:
        return [order]
    return [[index for index in order if final in passes[index]] for final in scenario.finals]


def _count_inversions(times: list[int]) -> int:
    """Count the pairs in which the later entry of the list has the smaller time."""
    seen: list[int] = []
    count = 0
    for time in times:
        if seen and time < seen[-1]:
            count += len(seen) - bisect_right(seen, time)
            insort(seen, time)
        else:
            seen.append(time)
    return count
