"""Parameter sweeps: the optimal schedule as one or two parameters of the criterion vary."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from solvers.arrays import Ints, read_only
from solvers.criteria import Criterion
from solvers.exact.memory import BlockMemory
from solvers.model.figures import Figures, SmallCorrection, measure
from solvers.model.points import ONLY_POINT, Passes
from solvers.model.result import Status
from solvers.model.scenario import Scenario
from solvers.parameters import Parameter
from solvers.solving import solve
from solvers.studies.refinement import TIME_LIMITS_S, coarse_first
from solvers.validation import ScenarioError, require_distinct

Place = tuple[int, ...]
"""A cell of the sweep's grid: for each axis, the index of a value."""


class Axis(NamedTuple):
    """One axis of a sweep: a `parameter` of the criterion, and the `values` that it takes."""

    parameter: Parameter
    values: tuple[float, ...]

    @classmethod
    def of(cls, criterion: Criterion, name: str, values: Iterable[float]) -> Self:
        """Return an axis with the given values.

        Parameters
        ----------
        criterion
            The criterion whose parameter is swept.
        name
            The parameter's name.
        values
            The values, in the parameter's own unit.

        Raises
        ------
        ScenarioError
            If the criterion has no such parameter, or a value is out of its range.
        """
        parameter = criterion.parameter(name)
        return cls(parameter, tuple(parameter.checked(value, "a sweep") for value in values))

    @classmethod
    def between(cls, parameter: Parameter, low: float, high: float, count: int) -> Self:
        """Return an axis of `count` evenly spread values of `parameter`, from `low` to `high`.

        Unless the range is narrow, the inner values are rounded to the parameter's step. Repeats
        are dropped, so there may be fewer.
        """
        low, high = sorted((low, high))
        values = np.linspace(low, high, count)
        if high - low >= 2 * parameter.step:
            values[1:-1] = (values[1:-1] / parameter.step).round() * parameter.step
        return cls(parameter, tuple(np.unique(values.clip(low, high).round(9)).tolist()))


@dataclass(frozen=True, eq=False)
class Sample:
    """The result of the solve in one cell of a sweep."""

    place: Place
    """For each axis, the index of the value."""
    criterion: Criterion | None
    """The criterion with those values; None if they are not valid together."""
    status: Status = Status.NOT_FOUND
    """The status of the solve."""
    times: Ints | None = None
    """Each aircraft's final time in seconds; None without a safe schedule."""
    figures: Figures | None = None
    """The schedule's cost, delays and other figures; None without a safe schedule."""
    message: str = ""
    """The reason, if there is no safe schedule."""
    passes: tuple[Passes, ...] | None = None
    """With several points, each aircraft's time at each."""

    @property
    def settled(self) -> bool:
        """Whether the sample is final, so that a longer solve could not change it."""
        return self.criterion is None or self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    def counted_as(self, scenario: Scenario) -> Self:
        """Return a copy that counts small corrections by the limits of the criterion of `scenario`.

        A sweep of η or δ counts each sample by its own limits, which makes the counts incomparable.
        `scenario` must have the traffic that was swept.
        """
        if self.figures is None or self.times is None:
            return self
        small = SmallCorrection.under(scenario.criterion)
        return replace(self, figures=self.figures.recounted(small, self.times - scenario.nominal))


def sweep(
    scenario: Scenario,
    axes: Sequence[Axis],
    *,
    stop: Callable[[], bool] = lambda: False,
    time_limits: Sequence[float] = TIME_LIMITS_S,
) -> Iterator[Sample]:
    """Solve a scenario for every combination of some values of its criterion's parameters.

    The sweep ends at the first infeasible sample, because then no criterion has a safe schedule.

    Parameters
    ----------
    scenario
        The scenario, whose criterion is varied.
    axes
        The parameters and their values.
    stop
        The sweep ends early once this returns true.
    time_limits
        The seconds allowed for each solve, in each pass. A later pass repeats the unproved solves.

    Yields
    ------
    Sample
        A sample for each cell, the coarse grid first. A cell that was not proved is yielded again
        if a later pass proves or improves it.

    Raises
    ------
    ScenarioError
        If two axes have the same parameter.
    """
    require_distinct([axis.parameter.name for axis in axes], "swept parameter")
    memory = BlockMemory()
    known: dict[Place, Sample] = {}
    for limit in time_limits:
        for place in coarse_first(*(len(axis.values) for axis in axes)):
            if place in known and known[place].settled:
                continue
            sample = _solve_cell(scenario, axes, place, limit, stop, memory)
            if stop():
                return
            if place not in known or sample.settled or _cost(sample) < _cost(known[place]):
                known[place] = sample
                yield sample
            if sample.status is Status.INFEASIBLE:
                return


def values_at(axes: Sequence[Axis], place: Place) -> dict[str, float]:
    """Return the value of each swept parameter, by name, in the cell `place` of `axes`."""
    return {axis.parameter.name: axis.values[at] for axis, at in zip(axes, place, strict=True)}


def neighbours(samples: Mapping[Place, Sample], place: Place) -> Iterator[Sample]:
    """Yield those of `samples` that are one step from the cell `place` along an axis."""
    for axis, at in enumerate(place):
        for step in (-1, 1):
            beside = (*place[:axis], at + step, *place[axis + 1 :])
            if beside in samples:
                yield samples[beside]


def order_changes(scenario: Scenario, one: Sample, other: Sample) -> bool:
    """Return whether the proved samples `one` and `other` of `scenario` need different orders.

    A tie does not count: that is where each schedule is also optimal under the other's criterion.
    With several points, the order at each point is compared.
    """
    if one.times is None or other.times is None or not (one.settled and other.settled):
        return False
    if _queues(one.times, one.passes) == _queues(other.times, other.passes):
        return False
    return not (_ties_with(scenario, one, other.times) and _ties_with(scenario, other, one.times))


def _queues(times: Ints, passes: Sequence[Passes] | None) -> dict[str, list[int]]:
    queues: dict[str, list[int]] = {}
    for index in np.argsort(times).tolist():
        for point in (ONLY_POINT,) if passes is None else passes[index]:
            queues.setdefault(point, []).append(index)
    return queues


def _ties_with(scenario: Scenario, sample: Sample, times: Ints) -> bool:
    """Return whether `times` cost the same as the sample's own, under the sample's criterion."""
    assert sample.criterion is not None
    deviations = (times - scenario.nominal).astype(np.float64)
    cost = scenario.weighted(deviations, sample.criterion(deviations)).sum()
    return math.isclose(cost, _cost(sample), rel_tol=1e-12)


def _cost(sample: Sample) -> float:
    return math.inf if sample.figures is None else sample.figures.cost


def _solve_cell(
    scenario: Scenario,
    axes: Sequence[Axis],
    place: Place,
    time_limit: float,
    stop: Callable[[], bool],
    memory: BlockMemory,
) -> Sample:
    try:
        criterion = scenario.criterion.replace(**values_at(axes, place))
        scenario = scenario.replace(criterion=criterion)
    except ScenarioError as error:
        return Sample(place, None, message=str(error))
    result = solve(
        scenario, time_limit=time_limit, stop=stop, memory=memory, explain=False, at_points=True
    )
    if not result.safe or result.times is None:
        return Sample(place, criterion, result.status, message=result.message)
    times = read_only(np.array(result.times, dtype=np.int64))
    return Sample(
        place,
        criterion,
        result.status,
        times,
        measure(scenario, times, passes=result.passes),
        passes=result.passes,
    )
