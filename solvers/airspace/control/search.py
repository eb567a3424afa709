"""Searches for a plan that keeps separation in flight, near a schedule that is safe at the points.

Aircraft are cleared in order of arrival: first by speeds and paths alone and, if that fails, with
levels where they need them. One that still loses separation takes its delay elsewhere on its way,
which costs nothing. Failing that it arrives later or takes another branch, and those behind it
follow as they must. If that is dear or fails, the scenario is solved again with more room for the
pairs concerned, and the search is repeated from the new schedule.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.chart import Chart
from solvers.airspace.control.clearing import ClearedTraffic, Proposal
from solvers.airspace.control.plan import (
    Plan,
    arrival_of,
    in_order_of_arrival,
    is_conflict_at_entry,
    monitored_plan,
)
from solvers.airspace.control.room import ExtraIntervals, plans_with_more_room
from solvers.model.checker import check
from solvers.model.passing import PassingQueue, TimedPath, earliest_along, latest_upstream_times
from solvers.model.points import Passes
from solvers.model.scenario import Scenario
from solvers.model.separation import PairSeparation

_DELAYS_S = (0, 4, 10, 18, 28, 40, 55, 70, 90, 115, 145, 180, 230, 300, 400, 500)
"""The extra delays that are tried in turn for an aircraft that cannot keep clear."""
_CHANGE_OF_BRANCH_S = 60
"""Another branch disturbs those that are planned on it, so it ranks as this much more delay."""
_GOOD_ENOUGH_EXCESS = 0.05
"""The search ends with a plan that costs at most this share more than the given schedule."""
_ROOM_AFTER_FAILURE_S = 45
_MAX_AIRCRAFT_SOLVED_AGAIN = 300


class FlownSchedule(NamedTuple):
    """Each aircraft's time at each point, the cost of those times, and the plan that flies them."""

    passes: tuple[Passes, ...]
    cost: float
    plan: Plan


def find_flyable_plan(
    scenario: Scenario,
    passes: Sequence[Passes],
    solve_again: Callable[[Scenario], Sequence[Passes] | None],
    stop: Callable[[], bool],
) -> FlownSchedule | None:
    """Return the cheapest plan with no loss of separation that is found; None if there is none.

    Parameters
    ----------
    scenario
        A scenario with a chart.
    passes
        Each aircraft's time at each point in a safe schedule, usually the optimum.
    solve_again
        Returns the same for a scenario with wider intervals, or None if it finds no schedule.
    stop
        Polled often. Once it returns true, the search ends with the best plan so far.
    """
    chart = scenario.chart
    if chart is None or len(in_order_of_arrival(scenario, passes)) < len(scenario):
        return None
    first_cost = _cost_of(scenario, passes)
    if (plan := _clear_plan_without_levels(scenario, chart, passes, stop)) is not None:
        return FlownSchedule(tuple(passes), first_cost, plan)

    def plan_with(extra: ExtraIntervals) -> tuple[FlownSchedule | None, ExtraIntervals] | None:
        if extra and (stop() or len(scenario) > _MAX_AIRCRAFT_SOLVED_AGAIN):
            return None
        schedule = solve_again(_with_extra_intervals(scenario, extra)) if extra else passes
        if schedule is None:
            return None
        attempt = _Attempt(scenario, chart, stop)
        return attempt.fly(schedule), attempt.room_needed

    best = None
    for found, _ in plans_with_more_room(plan_with, {}):
        if found is not None and (best is None or found.cost < best.cost):
            best = found
        if best is not None and best.cost - first_cost <= _GOOD_ENOUGH_EXCESS * abs(first_cost):
            break
    return best


def _clear_plan_without_levels(
    scenario: Scenario, chart: Chart, passes: Sequence[Passes], stop: Callable[[], bool]
) -> Plan | None:
    """Return what `fly` returns if that is clear, and otherwise None as soon as that is known."""
    traffic = ClearedTraffic(chart, levels=False)
    for scheduled in in_order_of_arrival(scenario, passes):
        if stop() or (proposal := traffic.propose(arrival_of(scenario, scheduled))).losses:
            return None
        traffic.accept(proposal)
    plan = monitored_plan(scenario, passes, traffic.flights)
    return plan if plan.clear else None


class _Attempt:
    """One pass through a schedule, which changes the times of aircraft that cannot keep clear."""

    def __init__(self, scenario: Scenario, chart: Chart, stop: Callable[[], bool]) -> None:
        self.room_needed: dict[tuple[str, str], int] = {}
        """The further seconds of interval at the final point that pairs turned out to need."""
        self._scenario = scenario
        self._chart = chart
        self._stop = stop
        self._traffic = ClearedTraffic(chart, levels=True)
        self._queue = PassingQueue(scenario)
        self._cleared: dict[str, TimedPath] = {}

    def fly(self, passes: Sequence[Passes]) -> FlownSchedule | None:
        """Return a clear plan with no time before that in `passes`; None if none is found."""
        scenario = self._scenario
        in_order = in_order_of_arrival(scenario, passes)
        for planned, latest in zip(
            in_order, latest_upstream_times(scenario, in_order), strict=True
        ):
            if not self._add(planned, latest):
                return None
        flown = tuple(self._cleared[callsign].passes for callsign in scenario.ids)
        plan = monitored_plan(scenario, flown, self._traffic.flights)
        if not plan.clear or check(scenario, _final_times(flown), passes=flown, limit=1):
            return None
        return FlownSchedule(flown, _cost_of(scenario, flown), plan)

    def _add(self, planned: TimedPath, latest: TimedPath) -> bool:
        """Add an aircraft at the first of its timings that keeps it clear, if there is one."""
        first: tuple[TimedPath, Proposal] | None = None
        for timing in self._timings(planned, latest):
            if self._stop():
                return False
            proposal = self._traffic.propose(arrival_of(self._scenario, timing))
            first = first or (timing, proposal)
            if not proposal.losses:
                self._note_room(*first, delay_s=timing.times[-1] - first[0].times[-1])
                self._traffic.accept(proposal)
                self._queue.serve(timing)
                self._cleared[self._scenario.ids[timing.aircraft]] = timing
                return True
            flights = self._traffic.flights | dict(proposal.flights)
            if any(is_conflict_at_entry(self._chart, each, flights) for each in proposal.losses):
                self.room_needed.clear()
                return False
        if first is not None:
            self._note_room(*first, delay_s=_ROOM_AFTER_FAILURE_S)
        return False

    def _timings(self, planned: TimedPath, latest: TimedPath) -> list[TimedPath]:
        """Return paths and times that keep the rules at the points, the least disturbing first."""
        index = planned.aircraft
        timings = [(each.times[-1], each) for each in self._on_path(planned, latest.times)]
        for path in self._scenario.paths_of(index):
            if path != planned.path:
                # On another branch, it aims for the same final time at that branch's usual pace.
                times = [planned.times[-1] + offset - path.longer for offset in path.offsets]
                others = self._on_path(TimedPath(index, path, times), times)
                timings += [(each.times[-1] + _CHANGE_OF_BRANCH_S, each) for each in others]
        return [timing for _, timing in sorted(timings, key=lambda each: each[0])]

    def _on_path(self, planned: TimedPath, latest: Sequence[int]) -> Iterator[TimedPath]:
        """Yield times on the planned path, from the planned final time onwards."""
        index, path, _ = planned
        pieces = self._scenario.allowed_along(index, path)
        ready = self._queue.ready(index, path)
        soonest = earliest_along(path, pieces, np.maximum(ready, planned.times).tolist())
        if soonest is None:
            return
        seen = []
        for delay_s in _DELAYS_S:
            final = soonest[-1] + delay_s
            shift_s = final - planned.times[-1]
            # The delay is taken as planned, or as far upstream as it can be, or as late.
            for upstream in (planned.times[:-1], np.add(latest[:-1], shift_s), ready[:-1]):
                wanted = np.maximum(ready, [*upstream, final]).astype(np.int64).tolist()
                times = earliest_along(path, pieces, wanted)
                if times is not None and times not in seen:
                    seen.append(times)
                    yield TimedPath(index, path, times)

    def _note_room(self, timing: TimedPath, proposal: Proposal, delay_s: int) -> None:
        """Note that an aircraft needed `delay_s` more behind those in its way at `timing`."""
        if delay_s <= 0:
            return
        scenario = self._scenario
        follower = scenario.ids[timing.aircraft]
        for leader in {name for loss in proposal.losses for name in loss.ids} - {follower}:
            ahead = self._cleared[leader]
            least_s = scenario.tau(ahead.aircraft, timing.aircraft, timing.path.final)
            gap_s = timing.times[-1] + delay_s - ahead.times[-1]
            self.room_needed[leader, follower] = max(gap_s - least_s, delay_s)


def _with_extra_intervals(scenario: Scenario, extra: ExtraIntervals) -> Scenario:
    """Return the scenario without its chart, and with `extra` added at the final points."""
    points = []
    for point in scenario.points:
        if point.leg is None:
            separation, rows, _ = scenario.rules_at[point.name]
            table = separation.table[np.ix_(rows, rows)]
            for (leader, follower), seconds in extra.items():
                table[scenario.index_of[leader], scenario.index_of[follower]] += seconds
            points.append(point.replace(separation=PairSeparation(table.tolist())))
        else:
            points.append(point)
    return scenario.replace(chart=None, points=points, study=None)


def _final_times(passes: Sequence[Passes]) -> list[int]:
    return [max(each.values()) for each in passes]


def _cost_of(scenario: Scenario, passes: Sequence[Passes]) -> float:
    return scenario.cost(_final_times(passes))
