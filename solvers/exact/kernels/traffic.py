"""A scenario as arrays, and what one aircraft can do on its own."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.compiling import inner, kernel

NEVER = 2**30
"""Later than any time. Times count from the first nominal time, so they fit 32 bits."""

TOLERANCE = 1e-12
"""Costs that differ by less than this share are equal: the rest is rounding."""


class Traffic(NamedTuple):
    """Aircraft are numbered in nominal order, and each has at least one allowed piece."""

    nominal: Ints
    early_weight: Floats
    late_weight: Floats
    piece_start: Ints
    """Aircraft i owns the pieces from `piece_start[i]` up to `piece_start[i + 1]`."""
    piece_first: Ints
    piece_last: Ints
    group: Ints
    """Aircraft of one group keep their order; −1 is no group."""
    row: Ints
    table: Ints
    longest_tau: int
    penalty: Floats
    """f(x) is `penalty[x + zero]`."""
    least_from: Floats
    """The least penalty at this deviation or any later one."""
    zero: int
    rising_from: int
    """From this deviation onward the penalty never falls. It is not negative."""
    convex_from: int
    """From this deviation onward its slope never falls either."""
    straight_tail: bool
    """Whether that slope then stays the same."""


@inner
def tau(traffic: Traffic, leader: int, follower: int) -> int:
    return int(traffic.table[traffic.row[leader], traffic.row[follower]])


@inner
def earliest(traffic: Traffic, aircraft: int) -> int:
    return int(traffic.piece_first[traffic.piece_start[aircraft]])


@inner
def latest(traffic: Traffic, aircraft: int) -> int:
    return int(traffic.piece_last[traffic.piece_start[aircraft + 1] - 1])


@inner
def last_piece_start(traffic: Traffic, aircraft: int) -> int:
    return int(traffic.piece_first[traffic.piece_start[aircraft + 1] - 1])


@inner
def next_allowed(traffic: Traffic, aircraft: int, time: int) -> int:
    """The aircraft's first allowed second from `time` onward, or NEVER."""
    low, high = traffic.piece_start[aircraft], traffic.piece_start[aircraft + 1] - 1
    if traffic.piece_last[high] < time:
        return NEVER
    while low < high:
        middle = (low + high) >> 1
        if traffic.piece_last[middle] < time:
            low = middle + 1
        else:
            high = middle
    return int(max(time, traffic.piece_first[low]))


@inner
def cost_at(traffic: Traffic, aircraft: int, time: int) -> float:
    """The aircraft's cost at a time within its window."""
    deviation = time - traffic.nominal[aircraft]
    weight = traffic.early_weight[aircraft] if deviation < 0 else traffic.late_weight[aircraft]
    return float(weight * traffic.penalty[deviation + traffic.zero])


@inner
def nuisance(traffic: Traffic, aircraft: int, time: int) -> int:
    """What breaks ties of cost: first whether the aircraft moves at all, then how far."""
    deviation = time - traffic.nominal[aircraft]
    return 0 if deviation == 0 else int(2**32 + 2 * abs(deviation) + (deviation < 0))


@kernel
def costs_at(traffic: Traffic, aircraft: Ints, times: Ints) -> Floats:
    costs = np.empty(len(aircraft))
    for place in range(len(aircraft)):
        costs[place] = cost_at(traffic, aircraft[place], times[place])
    return costs


@kernel
def ideal_times(traffic: Traffic) -> Ints:
    """Each aircraft's cheapest time if it were alone."""
    ideal = np.empty(len(traffic.nominal), np.int64)
    for aircraft in range(len(ideal)):
        best = time = earliest(traffic, aircraft)
        least = cost_at(traffic, aircraft, best)
        while time < traffic.nominal[aircraft] + traffic.rising_from:
            time = next_allowed(traffic, aircraft, time + 1)
            if time == NEVER:
                break
            cost = cost_at(traffic, aircraft, time)
            if cost < least or (
                cost == least
                and nuisance(traffic, aircraft, time) < nuisance(traffic, aircraft, best)
            ):
                best, least = time, cost
        ideal[aircraft] = best
    return ideal
