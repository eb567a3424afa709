"""The diagonal band of a cost landscape in which its two aircraft are too close to each other."""

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.explain.held_schedule import HeldSchedule
from solvers.studies.landscape.room import SafeTimes


class Band:
    """For each final time of one aircraft, the final times that are forbidden to a second aircraft.

    The band's edges are straight, unless the two also share an upstream merge point. There, the
    leader is assumed to pass as early as it can and the follower as late as it can. Those times
    never fall as a final time rises, so the forbidden times still form one unbroken range.

    Parameters
    ----------
    held
        The schedule, with every other aircraft fixed.
    one, other
        The possible times of the first and of the second aircraft.

    Attributes
    ----------
    ahead, behind
        The seconds required between the two final times, with the first aircraft ahead and with it
        behind. An order that the order rule forbids needs infinity.
    """

    def __init__(self, held: HeldSchedule, one: SafeTimes, other: SafeTimes) -> None:
        self._one = one
        scenario = held.scenario
        intervals = held.final_intervals(one.index, one.path.final, np.array([other.index]))
        self.ahead, self.behind = (float(each[0]) for each in intervals)
        self._before: Floats = np.subtract(one.seconds, self.behind)
        self._after: Floats = np.add(one.seconds, self.ahead)
        self._upstream_edges: dict[str, tuple[Floats, Floats]] = {}
        free = np.concatenate([[-np.inf], other.seconds[other.free], [np.inf]])
        for at, name in enumerate(one.path.points[:-1]):
            if name in other.path.points:
                there = other.path.points.index(name)
                # At this point the second aircraft must pass at `ready` or later, or by `due`.
                ready = one.soonest[at] + scenario.tau(one.index, other.index, name)
                due = one.latest[at] - scenario.tau(other.index, one.index, name)
                too_soon = np.searchsorted(other.latest[there, other.free], ready)
                in_time = np.searchsorted(other.soonest[there, other.free], due, side="right")
                before = np.where(one.free, free[in_time + 1] - 1, np.inf)
                after = np.where(one.free, free[too_soon] + 1, -np.inf)
                self._upstream_edges[name] = before, after
                self._before = np.minimum(self._before, before)
                self._after = np.maximum(self._after, after)

    @property
    def straight(self) -> bool:
        """Whether the edges are straight lines, because the two share no upstream point."""
        return not self._upstream_edges

    def edges(self, first: Ints | int) -> tuple[Floats, Floats]:
        """Return the band's two edges at the first aircraft's times `first`.

        They are the second aircraft's last safe time ahead of it, and first safe time behind it.
        """
        places = first - self._one.first
        return self._before[places], self._after[places]

    def clear(self, first: Ints | int, second: Ints | int) -> Bools:
        """Return whether the final times `first` and `second` are safe from each other."""
        before, after = self.edges(first)
        kept: Bools = (second <= before) | (second >= after)
        return kept

    def tightest_point(self, first: int, second: int) -> str:
        """Return the upstream point at which the final times `first` and `second` fit worst."""
        place = first - self._one.first
        shortfalls = {
            name: after[place] - second if second > first else second - before[place]
            for name, (before, after) in self._upstream_edges.items()
        }
        return max(shortfalls, key=shortfalls.__getitem__)
