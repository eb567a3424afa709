"""Finds the cheapest deviations for aircraft in a fixed order, by a linear programme.

A *place* is the position of a variable in that order. All values are seconds.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.classic.linear import glpk
from solvers.classic.neighbours import pairs_in_reach
from solvers.classic.one_point import separation_table
from solvers.model.scenario import Scenario

Kinks = Sequence[tuple[float, Floats]]
"""Pairs of a deviation p and every aircraft's coefficient of |x − p| in the cost."""

# The simplex method takes quadratic time, so independent groups are solved a few at a time.
_MIN_BATCH_SIZE = 100


@dataclass(frozen=True, eq=False)
class DifferenceConstraints:
    """Constraints x[follower] − x[leader] ≥ least between places, sorted by leader.

    A follower has a later place than its leader, except in the constraint that limits the longest
    time of a leg.
    """

    leaders: Ints
    followers: Ints
    least: Floats

    @classmethod
    def at_one_point(cls, scenario: Scenario, order: Ints, lower: Floats, upper: Floats) -> Self:
        """Return `in_queue` for the only point of `scenario` and the aircraft in `order`."""
        table, rows = separation_table(scenario)
        return cls.in_queue(table, rows[order], scenario.nominal[order], lower, upper)

    @classmethod
    def in_queue(cls, table: Ints, rows: Ints, nominal: Ints, lower: Floats, upper: Floats) -> Self:
        """Return the separations of a queue, except those that the bounds or other pairs imply.

        Parameters
        ----------
        table, rows
            The separation table, and each place's row and column of it.
        nominal
            The time from which each place's deviation is counted.
        lower, upper
            The bounds of the deviations.
        """
        leaders, followers = pairs_in_reach(nominal + lower, nominal + upper, table.max(initial=0))
        needed = table[rows[leaders], rows[followers]]
        chained = np.cumsum(np.append(0, table[rows[:-1], rows[1:]]))
        kept = (followers == leaders + 1) | (needed > chained[followers] - chained[leaders])
        least = (needed - (nominal[followers] - nominal[leaders])).astype(np.float64)
        return cls(leaders[kept], followers[kept], least[kept])

    @classmethod
    def joined(cls, parts: Sequence["DifferenceConstraints"]) -> Self:
        """Return the constraints of all `parts` together. The parts need not be sorted."""
        leaders = np.concatenate([part.leaders for part in parts])
        followers = np.concatenate([part.followers for part in parts])
        least = np.concatenate([part.least for part in parts])
        order = np.argsort(leaders, kind="stable")
        return cls(leaders[order], followers[order], least[order])

    def breakable(self, lower: Floats, upper: Floats) -> Self:
        """Return the constraints that deviations from `lower` to `upper` could break."""
        kept = lower[self.followers] - upper[self.leaders] < self.least
        return type(self)(self.leaders[kept], self.followers[kept], self.least[kept])

    def group_starts(self, size: int) -> Ints:
        """Return the first place of each independent group among `size` places.

        No constraint joins a place before the start of a group to a place at or after it.
        """
        opened = np.bincount(np.minimum(self.leaders, self.followers) + 1, minlength=size + 1)
        closed = np.bincount(np.maximum(self.leaders, self.followers) + 1, minlength=size + 1)
        return np.flatnonzero(np.cumsum(opened - closed)[:size] == 0)

    def between(self, start: int, end: int) -> Self:
        """Return the constraints of the places from `start` up to `end`, renumbered from 0.

        Both must be boundaries of independent groups.
        """
        kept = slice(*np.searchsorted(self.leaders, [start, end]))
        return type(self)(
            self.leaders[kept] - start, self.followers[kept] - start, self.least[kept]
        )

    def pushed_later(self, deviations: Floats) -> Floats:
        """Return the smallest deviations, none below `deviations`, that keep every constraint."""
        pushed = deviations.tolist()
        leaders = self.leaders.tolist()
        rows = list(zip(leaders, self.followers.tolist(), self.least.tolist(), strict=True))
        at = 0
        while at < len(rows):
            leader, follower, least = rows[at]
            at += 1
            if pushed[follower] < pushed[leader] + least:
                pushed[follower] = pushed[leader] + least
                if follower < leader:
                    # An earlier place has moved, so its constraints must be checked again.
                    at = bisect_left(leaders, follower)
        return np.array(pushed, dtype=np.float64)

    def pushed_earlier(self, deviations: Floats) -> Floats:
        """Return the largest deviations, none above `deviations`, that keep every constraint."""
        last = len(deviations) - 1
        mirrored = DifferenceConstraints.joined(
            [DifferenceConstraints(last - self.followers, last - self.leaders, self.least)]
        )
        return -mirrored.pushed_later(-deviations[::-1])[::-1]


class TimingSolution(NamedTuple):
    """The deviations that the linear programmes gave, and the simplex pivots that they took."""

    deviations: Floats
    pivots: int
    complete: bool
    """False if a group was cut short; that group keeps the deviations that it started with."""


def best_timing(
    constraints: DifferenceConstraints,
    start: Floats,
    bounds: tuple[Floats, Floats],
    slopes: Floats,
    kinks: Kinks,
    should_stop: Callable[[], bool],
) -> TimingSolution:
    """Minimise Σ slope·x + Σ coefficient·|x − p| over the deviations x.

    Parameters
    ----------
    constraints
        The constraints between the deviations.
    start
        Deviations that keep the constraints and the bounds. A group that is not solved keeps them.
    bounds
        The lower and the upper bound of each deviation.
    slopes, kinks
        The cost. A kink strictly inside an aircraft's bounds must not have a negative coefficient.
    should_stop
        Called often. The work ends once it returns true.
    """
    lower, upper = bounds
    constraints = constraints.breakable(lower, upper)
    deviations = start.copy()
    pivots = 0
    complete = True
    for batch in _batches(constraints, len(start)):
        if should_stop():
            return TimingSolution(deviations, pivots, False)
        programme = _build_programme(
            constraints.between(batch.start, batch.stop),
            lower[batch],
            upper[batch],
            slopes[batch],
            [(point, coefficients[batch]) for point, coefficients in kinks],
        )
        vertex, used = glpk.minimise(programme, should_stop)
        pivots += used
        if vertex is None:
            complete = False
        else:
            deviations[batch] = vertex[: batch.stop - batch.start]
    return TimingSolution(deviations, pivots, complete)


def _batches(constraints: DifferenceConstraints, size: int) -> Iterator[slice]:
    """Divide the places into runs of whole independent groups."""
    start = 0
    if size > _MIN_BATCH_SIZE:
        for end in constraints.group_starts(size).tolist():
            if end - start >= _MIN_BATCH_SIZE:
                yield slice(start, end)
                start = end
    if start < size:
        yield slice(start, size)


def _build_programme(
    constraints: DifferenceConstraints, lower: Floats, upper: Floats, slopes: Floats, kinks: Kinks
) -> glpk.Programme:
    """Build the programme, writing |x − p| as 2·z − x − p.

    z = max(x, p) is an added variable, which has the lower bound p and a row z ≥ x.
    """
    slopes = slopes.copy()
    parts = [(slopes, lower, upper, constraints.followers, constraints.leaders, constraints.least)]
    columns = len(slopes)
    for point, coefficients in kinks:
        past: Bools = lower >= point
        slopes += np.where(past, coefficients, -coefficients)
        inside = np.flatnonzero(~past & (point < upper) & (coefficients > 0))
        added = columns + np.arange(len(inside))
        zeros = np.zeros(len(inside))
        parts.append((2 * coefficients[inside], zeros + point, upper[inside], added, inside, zeros))
        columns += len(inside)
    return glpk.Programme(*(np.concatenate(arrays) for arrays in zip(*parts, strict=True)))
