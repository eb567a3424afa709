"""The best times for aircraft that pass in a given order."""

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.exact.kernels.compiling import allocating, inner, kernel
from solvers.exact.kernels.meter import Meter, spend
from solvers.exact.kernels.traffic import (
    NEVER,
    TOLERANCE,
    Traffic,
    cost_at,
    next_allowed,
    nuisance,
    tau,
)

Small = NDArray[np.int32]

_MOST_LABELS = 2_000_000


@kernel
def time_order(traffic: Traffic, order: Ints, times: Ints, meter: Meter) -> float:
    return best_times(traffic, order, times, meter)


@allocating
def best_times(traffic: Traffic, order: Ints, times: Ints, meter: Meter) -> float:
    """Fill `times`, place by place, and return their cost; infinity if none were found.

    The times are always safe if the order keeps the order rule. They are the best for this order
    where τ obeys the triangle inequality, and among equals they move the fewest aircraft.
    """
    count = len(order)
    widest = min(_MOST_LABELS // max(count, 1), 2 * traffic.zero + 2 * traffic.rising_from + 64)
    label_time = np.empty(count * widest + 1, np.int32)
    label_parent = np.empty(count * widest + 1, np.int32)
    cost, next_cost = np.zeros(widest), np.zeros(widest)
    bother, next_bother = np.zeros(widest, np.int64), np.zeros(widest, np.int64)
    ready = np.empty(widest + 1, np.int64)
    first, end = 0, 1
    for place in range(count):
        aircraft, size, made = order[place], end - first, 0
        ready[size] = NEVER
        for k in range(size - 1, -1, -1):
            free = _free_from(traffic, order, place, label_time, label_parent, first + k)
            ready[k] = min(free, ready[k + 1])
        for k in range(size):
            # From `ready[k + 1]` on, a cheaper label can lead instead.
            time = next_allowed(traffic, aircraft, ready[k])
            while time < ready[k + 1]:
                total = cost[k] + cost_at(traffic, aircraft, time)
                annoyance = bother[k] + nuisance(traffic, aircraft, time)
                if made == 0 or _better(
                    total, annoyance, next_cost[made - 1], next_bother[made - 1]
                ):
                    made = min(made, widest - 1)
                    label_time[end + made], label_parent[end + made] = time, first + k
                    next_cost[made], next_bother[made] = total, annoyance
                    made += 1
                if time >= traffic.nominal[aircraft] + traffic.rising_from:
                    break
                time = next_allowed(traffic, aircraft, time + 1)
        spend(meter, size + made)
        if made == 0:
            return np.inf
        first, end = end, end + made
        cost, next_cost, bother, next_bother = next_cost, cost, next_bother, bother
    label = end - 1
    for place in range(count - 1, -1, -1):
        times[place], label = label_time[label], label_parent[label]
    return float(cost[end - 1 - first])


@inner
def _free_from(
    traffic: Traffic, order: Ints, place: int, label_time: Small, label_parent: Small, label: int
) -> int:
    """The first time at which the aircraft at `place` is clear of all that led to `label`."""
    free = -NEVER
    for ahead in range(place - 1, -1, -1):
        if label_time[label] + traffic.longest_tau <= free:
            break
        free = max(free, label_time[label] + tau(traffic, order[ahead], order[place]))
        label = label_parent[label]
    return free


@inner
def _better(cost: float, bother: int, other_cost: float, other_bother: int) -> bool:
    rounding = TOLERANCE / 100 * abs(other_cost)
    return cost < other_cost - rounding or (cost <= other_cost + rounding and bother < other_bother)
