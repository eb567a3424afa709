"""Finds the final times that are safe for one aircraft while the other aircraft keep theirs."""

from collections.abc import Collection

import numpy as np

from solvers.arrays import Bools, Floats, Ints
from solvers.explain.held_schedule import HeldSchedule
from solvers.explain.obstacles import Obstacles
from solvers.model.points import BranchPath
from solvers.studies.landscape.upstream import passing_limits


class SafeTimes:
    """The safe and unsafe seconds of one aircraft's window. Its own pinned time is ignored.

    Parameters
    ----------
    held
        The schedule that the other aircraft keep.
    index
        The aircraft's index in the scenario.
    moving
        The indices of other aircraft to ignore, because they can move too.
    path
        The branch that the aircraft flies; by default the one that it has in `held`.

    Attributes
    ----------
    first, last, seconds
        The ends of its window of final times, and every second in it.
    reachable
        For each second, whether the aircraft could be there if it were alone.
    free
        For each second, whether the aircraft can be there safely among the others.
    others, held
        The indices of the fixed aircraft, and their final times.
    ahead, behind
        The seconds that the aircraft needs when it is ahead of, or behind, each fixed aircraft.
    soonest, latest
        Its earliest and latest time at each upstream point (rows) for each second (columns).
    """

    def __init__(
        self,
        held: HeldSchedule,
        index: int,
        moving: Collection[int] = (),
        path: BranchPath | None = None,
    ) -> None:
        scenario = held.scenario
        self.scenario = scenario
        self.index = index
        self.path = path or held.paths[index]
        self.first, self.last = int(scenario.earliest[index]), int(scenario.latest[index])
        self.seconds: Ints = np.arange(self.first, self.last + 1)
        self.reachable: Bools = np.zeros(len(self.seconds), dtype=np.bool_)
        for first, last in scenario.reachable_along(index, self.path)[-1]:
            self.reachable[first - self.first : last - self.first + 1] = True
        self.others: Ints = np.delete(np.arange(len(scenario)), [index, *moving])
        self.held: Floats = held.times[self.others]
        self.ahead, self.behind = held.final_intervals(index, self.path.final, self.others)
        self.soonest, self.latest = passing_limits(
            held, index, self.path, self.others, self.seconds
        )
        passable = (self.soonest <= self.latest).all(axis=0)
        self.free: Bools = self.reachable & passable & ~self._blocked()
        self._schedule = held

    def obstacle(self, time: int) -> str | None:
        """Return a phrase that says why the final time `time` is unsafe; None if it is safe."""
        name = self.scenario.ids[self.index]
        if not self.first <= time <= self.last:
            return f"{name} is outside its window"
        if any(a < time < b for a, b in self.scenario.rules_at[self.path.final].closures):
            return f"{name} is in a closure"
        if not self.reachable[time - self.first]:
            if self.scenario.points:
                return f"{name} cannot reach that time by way of {self.path.first}"
            return f"{name} is in a gap of its route"
        apart = self.held - time
        in_the_way = np.flatnonzero((apart < self.ahead) & (apart > -self.behind))
        if len(in_the_way) == 0:
            return None if self.free[time - self.first] else self._upstream_obstacle(time)
        at = in_the_way[np.abs(apart[in_the_way]).argmin()]
        other = self.scenario.ids[self.others[at]]
        return clash_text(name, other, apart[at], self.ahead[at], self.behind[at])

    def _upstream_obstacle(self, time: int) -> str:
        name = self.scenario.ids[self.index]
        cause = Obstacles(self._schedule, self.index, self.path, time, self.others).rule_forbidding(
            time
        )
        if cause is None or not cause.ids:
            return f"{name} finds no room before {self.path.final}"
        return f"{name} is too close to {cause.ids[0]} at {cause.point}"

    def _blocked(self) -> Bools:
        """Mark the seconds that are too close to the final time of a fixed aircraft."""
        size = len(self.seconds)
        starts = np.clip(np.floor(self.held - self.ahead) + 1 - self.first, 0, size)
        # An aircraft on an independent runway blocks an empty range, whose end must not come
        # before its start.
        ends = np.clip(np.ceil(self.held + self.behind) - self.first, starts, size)
        opened = np.bincount(starts.astype(np.int64), minlength=size + 1)
        closed = np.bincount(ends.astype(np.int64), minlength=size + 1)
        return np.cumsum(opened - closed)[:size] > 0


def clash_text(one: str, other: str, apart: float, ahead: float, behind: float) -> str:
    """Say why the aircraft `other` cannot pass `apart` seconds after the aircraft `one`.

    `ahead` and `behind` are the seconds required with `one` ahead and behind. Infinity stands for
    an order that is forbidden.
    """
    if apart > 0 and np.isinf(ahead):
        return f"{one} may not overtake {other}"
    if apart < 0 and np.isinf(behind):
        return f"{other} may not overtake {one}"
    return f"{one} is too close to {other}"


def true_runs(marked: Bools) -> list[tuple[int, int]]:
    """Return the first and last index of each unbroken run of true entries in `marked`."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False)).tolist()
    return [(start, end - 1) for start, end in zip(edges[::2], edges[1::2], strict=True)]
