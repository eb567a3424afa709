"""Summary figures of a schedule, such as its cost and its delays, for comparing schedules."""

from bisect import bisect_right, insort
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass

import numpy as np

from solvers.arrays import Times
from solvers.criteria import Ravine
from solvers.model.scenario import Scenario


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
    sizes = np.abs(deviations)
    ravine = scenario.criterion if isinstance(scenario.criterion, Ravine) else Ravine()
    return Figures(
        cost=scenario.cost(assigned),
        total_delay=int(delays.sum()),
        mean_delay=float(delays.mean()) if len(delays) else 0.0,
        largest_delay=int(delays.max(initial=0)),
        overtakes=sum(
            _count_inversions(assigned[queue].tolist()) for queue in _queues(scenario, passes)
        ),
        small_corrections=int(np.count_nonzero((sizes > ravine.eta) & (sizes < ravine.delta))),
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
