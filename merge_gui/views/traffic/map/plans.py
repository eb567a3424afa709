"""The times that each aircraft on the schematic map flies to, and their revisions in flight."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from merge_gui.views.traffic.schedule import DrawnSchedule, passes_along
from solvers.arrays import Ints
from solvers.model.points import BranchPath

APPROACH_S = 600
"""The time from the edge of the map to the first point, for an undisturbed aircraft."""
_MIN_APPROACH_S = 400


class MapPlan(NamedTuple):
    """One aircraft's times at the points of its path, in force from the time `since`."""

    since: float
    nominal: int
    path: BranchPath
    times: tuple[int, ...]


PlanHistory = dict[str, tuple[MapPlan, ...]]
"""By id, all plans of each aircraft whose times were changed in flight, the oldest first."""


def plan_of(schedule: DrawnSchedule, index: int) -> MapPlan:
    """Return an aircraft's plan. It enters the map early enough to fly any gain of time."""
    path = schedule.path_of(index)
    passes = schedule.passes_of(index)
    if passes.keys() != set(path.points):
        passes = passes_along(path, int(schedule.seconds[index]))
    nominal = schedule.scenario.aircraft[index].nominal
    times = [passes[p] for p in path.points]
    return MapPlan(
        int(_entry_time(nominal + path.offsets[0], times[0])), nominal, path, tuple(times)
    )


@lru_cache(4)
def entry_times(schedule: DrawnSchedule) -> Ints:
    """Return the time at which each aircraft enters the map."""
    if not schedule.scenario.points:
        return _entry_time(schedule.scenario.nominal, schedule.seconds)
    return np.array([plan_of(schedule, i).since for i in range(len(schedule.scenario))], np.int64)


def revise_history(
    history: PlanHistory, old: DrawnSchedule, new: DrawnSchedule, now: float
) -> PlanHistory:
    """Return the history after the schedule `new` has replaced `old` at the time `now`."""
    kept: PlanHistory = {}
    for index in np.flatnonzero(old.seconds > now).tolist():
        aircraft_id = old.scenario.ids[index]
        new_index = new.scenario.index_of.get(aircraft_id)
        if new_index is None or new.seconds[new_index] <= now:
            continue
        plans = history.get(aircraft_id, (plan_of(old, index),))
        plan = plan_of(new, new_index)
        if plans[0].since > now or plans[0].path not in new.scenario.paths_of(new_index):
            continue
        latest = plans[-1]
        if plan._replace(since=latest.since) != latest:
            plans = (*plans, plan._replace(since=now))
        if len(plans) > 1:
            kept[aircraft_id] = plans
    return kept


def _entry_time(undisturbed: Ints | int, time: Ints | int) -> Ints:
    return np.asarray(np.minimum(undisturbed - APPROACH_S, time - _MIN_APPROACH_S))
