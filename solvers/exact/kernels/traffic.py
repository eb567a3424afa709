"""A scenario's traffic as arrays, and what one aircraft can do when it is alone."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.running import allow_interrupt, helper, kernel

NEVER = 2**30
"""Later than any time. Times count from the first nominal time, so they fit 32 bits."""

TOLERANCE = 1e-12
"""Costs that differ by less than this share are equal: the rest is rounding."""

# Larger than any sum of deviations, so that moving fewer aircraft always comes first.
_RANK_OF_MOVING = 2**32


class TrafficArrays(NamedTuple):
    """The traffic as arrays. Aircraft are numbered in nominal order, and times are in seconds.

    A piece is an interval of allowed times. Each aircraft has at least one.
    """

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
    """Each aircraft's row and column in `table`, the separation matrix."""
    table: Ints
    longest_tau: int
    penalty: Floats
    """The criterion's value at the deviation x is `penalty[x + zero]`."""
    least_from: Floats
    """The least penalty at this deviation or any later one."""
    zero: int
    rising_from: int
    """From this deviation onward the penalty never falls. It is not negative."""
    convex_from: int
    """From this deviation onward the penalty's slope never falls either."""
    straight_tail: bool
    """Whether the penalty is a straight line from `convex_from` onward."""


@helper
def tau(traffic: TrafficArrays, leader: int, follower: int) -> int:
    """Return the safe interval between two aircraft, in seconds."""
    return int(traffic.table[traffic.row[leader], traffic.row[follower]])


@helper
def earliest(traffic: TrafficArrays, aircraft: int) -> int:
    """Return the aircraft's first allowed second."""
    return int(traffic.piece_first[traffic.piece_start[aircraft]])


@helper
def latest(traffic: TrafficArrays, aircraft: int) -> int:
    """Return the aircraft's last allowed second."""
    return int(traffic.piece_last[traffic.piece_start[aircraft + 1] - 1])


@helper
def last_piece_start(traffic: TrafficArrays, aircraft: int) -> int:
    """Return the second from which the aircraft's window has no more gaps."""
    return int(traffic.piece_first[traffic.piece_start[aircraft + 1] - 1])


@helper
def next_allowed(traffic: TrafficArrays, aircraft: int, time: int) -> int:
    """The aircraft's first allowed second from `time` onward, or NEVER."""
    low, high = traffic.piece_start[aircraft], traffic.piece_start[aircraft + 1] - 1
    if traffic.piece_last[high] < time:
        return NEVER
    while low < high:
        middle = (low + high) // 2
        if traffic.piece_last[middle] < time:
            low = middle + 1
        else:
            high = middle
    return int(max(time, traffic.piece_first[low]))


@helper
def cost_at(traffic: TrafficArrays, aircraft: int, time: int) -> float:
    """The aircraft's cost at a time within its window."""
    deviation = time - traffic.nominal[aircraft]
    weight = traffic.early_weight[aircraft] if deviation < 0 else traffic.late_weight[aircraft]
    return float(weight * traffic.penalty[deviation + traffic.zero])


@helper
def tie_rank(traffic: TrafficArrays, aircraft: int, time: int) -> int:
    """Return a rank that breaks ties of cost, lowest best.

    Staying at the nominal time comes first, then a smaller deviation, then late before early.
    """
    deviation = time - traffic.nominal[aircraft]
    if deviation == 0:
        return 0
    rank = _RANK_OF_MOVING + 2 * abs(deviation)
    return int(rank + 1 if deviation < 0 else rank)


@kernel
def costs_at(traffic: TrafficArrays, aircraft: Ints, times: Ints) -> Floats:
    """Return the cost of each of `aircraft` at the matching entry of `times`."""
    costs = np.empty(len(aircraft))
    for place in range(len(aircraft)):
        costs[place] = cost_at(traffic, aircraft[place], times[place])
    return costs


@kernel
def ideal_times(traffic: TrafficArrays) -> Ints:
    """Each aircraft's cheapest time if it were alone."""
    ideal = np.empty(len(traffic.nominal), np.int64)
    for aircraft in range(len(ideal)):
        allow_interrupt()
        best = time = earliest(traffic, aircraft)
        least = cost_at(traffic, aircraft, best)
        while time < traffic.nominal[aircraft] + traffic.rising_from:
            time = next_allowed(traffic, aircraft, time + 1)
            if time == NEVER:
                break
            cost = cost_at(traffic, aircraft, time)
            if cost < least or (
                cost == least
                and tie_rank(traffic, aircraft, time) < tie_rank(traffic, aircraft, best)
            ):
                best, least = time, cost
        ideal[aircraft] = best
    return ideal
