"""The figures by which a timeline debrief compares schedules, and its first-come baseline."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from merge_gui.training.play.improvements import Plan
from merge_gui.wording import format_cost
from solvers import Action, Scenario, advise, is_safe, measure
from solvers.model.clock import format_duration
from solvers.model.figures import SmallCorrection
from solvers.model.intervals import first_at_or_after

MEANINGS = {
    "Safety": "Whether the checker accepts the schedule.",
    "Cost": "The sum of every aircraft's penalty under the exercise's criterion.",
    "Total delay": "All delays added up, in minutes and seconds. Time gained is not set off.",
    "Largest delay": "The delay of the aircraft that waits longest.",
    "Wasted spacing": "Room that a delayed aircraft left unused ahead of it, closures aside.",
    "Manoeuvres": "Each speed change, stretch and hold in the final plan counts as one.",
    "Small corrections": "Changes that need an instruction, yet gain or lose very little.",
    "Holds": "Aircraft that fly at least one holding lap.",
    "Overtakes": "Pairs that pass against the order of their estimates.",
}
"""The name of each figure, with its explanation for the trainee."""


@dataclass(frozen=True)
class ComparedSchedule:
    """One of the schedules that a debrief compares."""

    name: str
    scenario: Scenario
    times: Plan
    safe: bool
    figures: dict[str, str]
    """The values as text, under the keys of `MEANINGS`."""
    label: str = ""
    """The short name on the debrief's time axis; empty if the schedule is not drawn there."""


def measure_schedule(
    name: str, scenario: Scenario, times: Plan, label: str = ""
) -> ComparedSchedule:
    """Check a schedule and work out its figures."""
    basics = measure(scenario, times)
    safe = is_safe(scenario, times)
    steps = [
        step
        for index, deviation in enumerate((times - scenario.nominal).tolist())
        for step in advise(scenario.route_of(index), deviation)
    ]
    values = (
        "safe" if safe else "unsafe",
        format_cost(basics.cost),
        format_duration(basics.total_delay),
        format_duration(basics.largest_delay),
        format_duration(wasted_spacing(scenario, times)),
        len(steps),
        f"{basics.small_corrections} ({SmallCorrection.under(scenario.criterion)})",
        sum(step.action is Action.HOLD for step in steps),
        basics.overtakes,
    )
    figures = dict(zip(MEANINGS, map(str, values), strict=True))
    return ComparedSchedule(name, scenario, times, safe, figures, label)


def wasted_spacing(scenario: Scenario, times: Plan) -> int:
    """Return the seconds in which the merge point was open and free while an aircraft was late."""
    total = 0
    for leader, follower in pairwise(np.argsort(times, kind="stable").tolist()):
        free = max(times[leader] + scenario.tau(leader, follower), int(scenario.nominal[follower]))
        for start, end in sorted(scenario.closures):
            if end > free and start < times[follower]:
                total += max(start - free, 0)
                free = end
        total += max(times[follower] - free, 0)
    return total


def first_come_first_served(scenario: Scenario) -> Plan:
    """Give each aircraft, in nominal order, its first safe time. None is sped up.

    An aircraft that cannot wait long enough takes its last time, which makes the schedule unsafe.
    """
    table, rows = scenario.separation.table, scenario.separation_rows
    free_from = np.full(len(table), scenario.nominal.min())
    times = [0] * len(scenario)
    for index in scenario.nominal_order.tolist():
        pieces = scenario.allowed_times(index)
        time = first_at_or_after(pieces, int(max(free_from[rows[index]], scenario.nominal[index])))
        if time is None:
            time = pieces[-1][1] if pieces else int(scenario.latest[index])
        times[index] = time
        np.maximum(free_from, time + table[rows[index]], out=free_from)
    return tuple(times)
