"""Among schedules of equal cost, one that looks sensible."""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.compiling import inner, kernel
from solvers.exact.kernels.heuristics.timing import best_times
from solvers.exact.kernels.meter import Meter, spend
from solvers.exact.kernels.traffic import (
    Traffic,
    cost_at,
    earliest,
    next_allowed,
    nuisance,
    tau,
)

_RETIMED_REACH = 3
# Timing a swapped order covers the whole block, so a very long one gets only so many tries.
_RETIMING_STEPS = 30_000_000


@kernel
def tidy(traffic: Traffic, order: Ints, times: Ints, most: float, meter: Meter) -> None:
    """Undo overtakes and moves that gain nothing, in place, keeping the cost within `most`."""
    trial = np.empty_like(times)
    changed, budget = True, meter.spent[0] + _RETIMING_STEPS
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


@inner
def _may_swap(traffic: Traffic, order: Ints, ahead: int, behind: int) -> bool:
    """Whether the order rule lets these two change places."""
    one, other = traffic.group[order[ahead]], traffic.group[order[behind]]
    if one >= 0 or other >= 0:
        for between in range(ahead + 1, behind):
            group = traffic.group[order[between]]
            if group >= 0 and group in (one, other):
                return False
    return True


@inner
def _trade_is_free(traffic: Traffic, order: Ints, times: Ints, ahead: int, behind: int) -> bool:
    """Whether two aircraft, just swapped in `order`, may keep each other's times at no cost."""
    one, other, soon, late = order[ahead], order[behind], times[ahead], times[behind]
    if next_allowed(traffic, one, soon) != soon or next_allowed(traffic, other, late) != late:
        return False
    before = cost_at(traffic, one, late) + cost_at(traffic, other, soon)
    if cost_at(traffic, one, soon) + cost_at(traffic, other, late) > before + 1e-15 * abs(before):
        return False
    first, last = _room(traffic, order, times, ahead)
    later_first, later_last = _room(traffic, order, times, behind)
    return bool(first <= soon <= last and later_first <= late <= later_last)


@inner
def _draw_to_nominal(traffic: Traffic, order: Ints, times: Ints) -> bool:
    moved = False
    for place in range(len(order)):
        aircraft, now = order[place], times[place]
        first, last = _room(traffic, order, times, place)
        distance = abs(now - traffic.nominal[aircraft])
        time = next_allowed(traffic, aircraft, max(first, traffic.nominal[aircraft] - distance))
        while time <= min(last, traffic.nominal[aircraft] + distance):
            if nuisance(traffic, aircraft, time) < nuisance(traffic, aircraft, times[place]) and (
                cost_at(traffic, aircraft, time) <= cost_at(traffic, aircraft, times[place])
            ):
                times[place], moved = time, True
            time = next_allowed(traffic, aircraft, time + 1)
    return moved


@inner
def _room(traffic: Traffic, order: Ints, times: Ints, place: int) -> tuple[int, int]:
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
