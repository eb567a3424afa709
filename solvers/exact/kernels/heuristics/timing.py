"""The best times for aircraft that pass in a given order, by dynamic programming.

A label is one time for the aircraft at a place, with the least cost of getting there.
"""

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import allocating_helper, helper, kernel
from solvers.exact.kernels.traffic import (
    NEVER,
    TOLERANCE,
    TrafficArrays,
    cost_at,
    next_allowed,
    tau,
    tie_rank,
)

Int32s = NDArray[np.int32]

_MAX_LABELS = 2_000_000


@kernel
def time_order(traffic: TrafficArrays, order: Ints, times: Ints, meter: WorkMeter) -> float:
    """Call `best_times` from Python, which cannot call a helper directly."""
    return best_times(traffic, order, times, meter)


@allocating_helper
def best_times(traffic: TrafficArrays, order: Ints, times: Ints, meter: WorkMeter) -> float:
    """Fill `times`, place by place, and return their cost; infinity if none were found.

    The times are always safe if the order keeps the order rule. They are the best for this order
    where τ obeys the triangle inequality, and among equals they move the fewest aircraft.
    """
    count = len(order)
    max_labels = min(_MAX_LABELS // max(count, 1), 2 * traffic.zero + 2 * traffic.rising_from + 64)
    label_time = np.empty(count * max_labels + 1, np.int32)
    label_parent = np.empty(count * max_labels + 1, np.int32)
    cost, next_cost = np.zeros(max_labels), np.zeros(max_labels)
    rank, next_rank = np.zeros(max_labels, np.int64), np.zeros(max_labels, np.int64)
    ready = np.empty(max_labels + 1, np.int64)
    first, end = 0, 1
    for place in range(count):
        aircraft = order[place]
        size = end - first
        made = 0
        ready[size] = NEVER
        for k in range(size - 1, -1, -1):
            free = _free_from(traffic, order, place, label_time, label_parent, first + k)
            ready[k] = min(free, ready[k + 1])
        for k in range(size):
            # From `ready[k + 1]` on, a cheaper label can lead instead.
            time = next_allowed(traffic, aircraft, ready[k])
            while time < ready[k + 1]:
                total = cost[k] + cost_at(traffic, aircraft, time)
                total_rank = rank[k] + tie_rank(traffic, aircraft, time)
                if made == 0 or _better(
                    total, total_rank, next_cost[made - 1], next_rank[made - 1]
                ):
                    made = min(made, max_labels - 1)
                    label_time[end + made], label_parent[end + made] = time, first + k
                    next_cost[made], next_rank[made] = total, total_rank
                    made += 1
                if time >= traffic.nominal[aircraft] + traffic.rising_from:
                    break
                time = next_allowed(traffic, aircraft, time + 1)
        spend(meter, size + made)
        if made == 0:
            return np.inf
        first, end = end, end + made
        cost, next_cost = next_cost, cost
        rank, next_rank = next_rank, rank
    label = end - 1
    for place in range(count - 1, -1, -1):
        times[place] = label_time[label]
        label = label_parent[label]
    return float(cost[end - 1 - first])


@helper
def _free_from(
    traffic: TrafficArrays,
    order: Ints,
    place: int,
    label_time: Int32s,
    label_parent: Int32s,
    label: int,
) -> int:
    """The first time at which the aircraft at `place` is clear of all that led to `label`."""
    free = -NEVER
    for ahead in range(place - 1, -1, -1):
        if label_time[label] + traffic.longest_tau <= free:
            break
        free = max(free, label_time[label] + tau(traffic, order[ahead], order[place]))
        label = label_parent[label]
    return free


@helper
def _better(cost: float, rank: int, other_cost: float, other_rank: int) -> bool:
    rounding = TOLERANCE / 100 * abs(other_cost)
    return cost < other_cost - rounding or (cost <= other_cost + rounding and rank < other_rank)
