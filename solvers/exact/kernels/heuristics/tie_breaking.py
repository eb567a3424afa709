"""Choosing, among schedules of equal cost at one point, one with no needless overtake or move."""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.heuristics.timing import best_times
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.traffic import (
    TrafficArrays,
    cost_at,
    earliest,
    next_allowed,
    tau,
    tie_rank,
)

_RETIMED_REACH = 3
# Timing a swapped order covers the whole block, so a very long one gets only so many tries.
_RETIMING_STEPS = 30_000_000


@kernel
def break_ties_at_one_point(
    traffic: TrafficArrays, order: Ints, times: Ints, most: float, meter: WorkMeter
) -> None:
    """Undo overtakes and moves that gain nothing, keeping the total cost within `most`.

    `order` and `times` go by place, and are changed in place.
    """
    trial = np.empty_like(times)
    budget = meter.spent[0] + _RETIMING_STEPS
    changed = True
    while changed and not spend(meter, 1):
        changed = False
        for ahead in range(len(order)):
            for behind in range(ahead + 1, len(order)):
                if earliest(traffic, order[ahead]) > times[behind] or spend(meter, 1):
                    break
                if order[ahead] < order[behind] or not _may_swap(traffic, order, ahead, behind):
                    continue
                order[ahead], order[behind] = order[behind], order[ahead]
                if _trade_is_free(traffic, order, times, ahead, behind):
                    changed = True
                elif (
                    behind - ahead <= _RETIMED_REACH
                    and meter.spent[0] < budget
                    and (best_times(traffic, order, trial, meter) <= most)
                ):
                    changed = True
                    for place in range(len(times)):
                        times[place] = trial[place]
                else:
                    order[ahead], order[behind] = order[behind], order[ahead]
    if best_times(traffic, order, trial, meter) <= most:
        for place in range(len(times)):
            times[place] = trial[place]
    while _draw_to_nominal(traffic, order, times) and not spend(meter, len(order)):
        pass


@helper
def _may_swap(traffic: TrafficArrays, order: Ints, ahead: int, behind: int) -> bool:
    """Whether the order rule lets these two change places."""
    one, other = traffic.group[order[ahead]], traffic.group[order[behind]]
    if one >= 0 or other >= 0:
        for between in range(ahead + 1, behind):
            group = traffic.group[order[between]]
            if group >= 0 and group in (one, other):
                return False
    return True


@helper
def _trade_is_free(
    traffic: TrafficArrays, order: Ints, times: Ints, ahead: int, behind: int
) -> bool:
    """Whether two aircraft, just swapped in `order`, may keep each other's times at no cost."""
    one, other = order[ahead], order[behind]
    soon, late = times[ahead], times[behind]
    if next_allowed(traffic, one, soon) != soon or next_allowed(traffic, other, late) != late:
        return False
    before = cost_at(traffic, one, late) + cost_at(traffic, other, soon)
    if cost_at(traffic, one, soon) + cost_at(traffic, other, late) > before + 1e-15 * abs(before):
        return False
    first, last = _free_interval(traffic, order, times, ahead)
    later_first, later_last = _free_interval(traffic, order, times, behind)
    return bool(first <= soon <= last and later_first <= late <= later_last)


@helper
def _draw_to_nominal(traffic: TrafficArrays, order: Ints, times: Ints) -> bool:
    """Move each aircraft nearer to its nominal time where that is free. Say if any moved."""
    moved = False
    for place in range(len(order)):
        aircraft, now = order[place], times[place]
        first, last = _free_interval(traffic, order, times, place)
        distance = abs(now - traffic.nominal[aircraft])
        time = next_allowed(traffic, aircraft, max(first, traffic.nominal[aircraft] - distance))
        while time <= min(last, traffic.nominal[aircraft] + distance):
            if tie_rank(traffic, aircraft, time) < tie_rank(traffic, aircraft, times[place]) and (
                cost_at(traffic, aircraft, time) <= cost_at(traffic, aircraft, times[place])
            ):
                times[place] = time
                moved = True
            time = next_allowed(traffic, aircraft, time + 1)
    return moved


@helper
def _free_interval(traffic: TrafficArrays, order: Ints, times: Ints, place: int) -> tuple[int, int]:
    """The first and last time at which the aircraft at `place` is clear of all the others."""
    first, last = -(2**40), 2**40
    for ahead in range(place - 1, -1, -1):
        if times[ahead] + traffic.longest_tau <= first:
            break
        first = max(first, times[ahead] + tau(traffic, order[ahead], order[place]))
    for behind in range(place + 1, len(order)):
        if times[behind] - traffic.longest_tau >= last:
            break
        last = min(last, times[behind] - tau(traffic, order[place], order[behind]))
    return first, last
