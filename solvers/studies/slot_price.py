"""Slot prices: the best total cost with one aircraft fixed at each second of its window in turn."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from solvers.arrays import Bools, Floats, Ints, Times, read_only
from solvers.exact.memory import BlockMemory
from solvers.explain.held_schedule import HeldSchedule
from solvers.model.points import Passes
from solvers.model.result import Result, Status
from solvers.model.scenario import Scenario
from solvers.solving import solve
from solvers.studies.landscape.room import SafeTimes
from solvers.studies.refinement import TIME_LIMITS_S, coarse_first


@dataclass(frozen=True, eq=False)
class SlotPrices:
    """The findings of `price_slots` so far. Each array has an entry for each second.

    Nothing is interpolated: every finite cost is that of a real safe schedule.
    """

    seconds: Ints
    """Every second of the aircraft's window."""
    reachable: Bools
    """Whether the second lies outside the gaps of the aircraft's route and the closures."""
    cost: Floats
    """The cost of the best safe schedule found with the aircraft there; infinity if none was."""
    proved: Bools
    """Whether no safe schedule costs less. With an infinite cost, it means that none exists."""

    @property
    def proved_share(self) -> float:
        """The fraction of the reachable seconds whose cost is proved, from 0 to 1."""
        return float(self.proved[self.reachable].mean()) if self.reachable.any() else 1.0


def price_slots(
    scenario: Scenario,
    index: int,
    *,
    stop: Callable[[], bool] = lambda: False,
    time_limits: Sequence[float] = TIME_LIMITS_S,
) -> Iterator[SlotPrices]:
    """Find the best total cost for each final time of one aircraft, re-optimising all the others.

    With several points, every aircraft may also change its branch.

    Parameters
    ----------
    scenario
        The scenario. The chosen aircraft's own pinned time is ignored.
    index
        The aircraft's index in the scenario.
    stop
        The study ends early once this returns true.
    time_limits
        The seconds allowed for each solve, in each pass. A later pass repeats the unproved solves.

    Yields
    ------
    SlotPrices
        The findings so far, first before any solve and then as they grow.
    """
    optimise = partial(solve, stop=stop, memory=BlockMemory(), explain=False, at_points=True)
    table = _PriceTable(scenario, index)
    yield table.prices()
    for limit in time_limits:
        if table.proved.all() or stop():
            return
        table.record_without(optimise(scenario.subset(table.others), time_limit=limit))
        table.record(optimise(scenario.replace_aircraft(index, pinned=None), time_limit=limit))
        yield table.prices()
        for (place,) in coarse_first(len(table.cost)):
            if stop():
                return
            if not table.proved[place]:
                pinned = scenario.replace_aircraft(index, pinned=int(table.seconds[place]))
                table.record(optimise(pinned, time_limit=limit))
                yield table.prices()


class _PriceTable:
    """Collects the prices, and gets as many as it can from each solve.

    One schedule of the other aircraft prices every second at which the chosen aircraft fits between
    them. If that schedule is also optimal without the chosen aircraft, those prices are proved.
    """

    def __init__(self, scenario: Scenario, index: int) -> None:
        self._scenario = scenario
        self._index = index
        rooms = self._rooms(scenario.nominal, None)
        self.seconds = rooms[0].seconds
        self.others = rooms[0].others
        self._reachable = np.logical_or.reduce([room.reachable for room in rooms])
        self._own_cost = scenario.cost_of(index, self.seconds)
        self._optimum_of_others = -math.inf
        self.cost = np.full(len(self._own_cost), np.inf)
        self.proved = ~self._reachable

    def prices(self) -> SlotPrices:
        cost, proved = read_only(self.cost.copy()), read_only(self.proved.copy())
        return SlotPrices(self.seconds, self._reachable, cost, proved)

    def record_without(self, result: Result) -> None:
        """Record a result for the scenario without the chosen aircraft."""
        if result.status is Status.INFEASIBLE:
            self.proved[:] = True
        elif result.safe and result.times is not None:
            times = np.insert(np.array(result.times, dtype=np.int64), self._index, 0)
            if result.status is Status.OPTIMAL:
                self._optimum_of_others = self._others_cost(times)
            passes = None if result.passes is None else list(result.passes)
            if passes is not None:
                passes.insert(self._index, {})
            self._fit_between(times, passes)

    def record(self, result: Result) -> None:
        """Record a result with the chosen aircraft, either pinned to some second or free."""
        pin = result.scenario.aircraft[self._index].pinned
        if result.status is Status.INFEASIBLE:
            if pin is None:
                self.proved[:] = True
            else:
                self.proved[pin - self.seconds[0]] = True
        elif result.safe and result.times is not None:
            self._fit_between(result.times, result.passes)
            if result.status is Status.OPTIMAL:
                self.proved[result.times[self._index] - self.seconds[0]] = True

    def _rooms(self, times: Times, passes: Sequence[Passes] | None) -> list[SafeTimes]:
        held = HeldSchedule(self._scenario, times, passes)
        index = self._index
        return [SafeTimes(held, index, path=path) for path in self._scenario.paths_of(index)]

    def _fit_between(self, times: Times, passes: Sequence[Passes] | None) -> None:
        fits = np.logical_or.reduce([room.free for room in self._rooms(times, passes)])
        others = self._others_cost(times)
        self.cost[fits] = np.minimum(self.cost[fits], self._own_cost[fits] + others)
        if others <= self._optimum_of_others:
            self.proved |= fits

    def _others_cost(self, times: Times) -> float:
        return math.fsum(self._scenario.costs(times)[self.others])
