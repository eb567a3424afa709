"""Finding the aircraft that must be solved in one block, with a union-find structure.

`leader[i]` leads to the lowest-numbered aircraft of the block that aircraft i is in.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.traffic import TrafficArrays, tau


@kernel
def join_clashing(
    traffic: TrafficArrays, order: Ints, first: Ints, last: Ints, leader: Ints
) -> bool:
    """Merge the blocks of aircraft that come too close or break the order rule.

    Aircraft i occupies the times from `first[i]` to `last[i]`. `order` lists the aircraft to look
    at, sorted by `first`. Returns whether any blocks were merged.
    """
    joined = False
    covered = 0
    for place in range(len(order)):
        ahead = order[place]
        # Those before `covered` already share a block with this aircraft.
        covered = max(covered, place + 1)
        unbroken = True
        for later in range(covered, len(order)):
            behind = order[later]
            if first[behind] >= last[ahead] + traffic.longest_tau:
                break
            if first[behind] < last[ahead] + tau(traffic, ahead, behind):
                joined |= join(leader, ahead, behind)
                if unbroken:
                    covered += 1
            else:
                unbroken = False

    present = np.zeros(len(leader), np.bool_)
    for aircraft in order:
        present[aircraft] = True
    previous = np.full(_largest(traffic.group) + 1, -1)
    for aircraft in range(len(leader)):
        group = traffic.group[aircraft]
        if group >= 0 and present[aircraft]:
            if previous[group] >= 0 and first[aircraft] < first[previous[group]]:
                joined |= join(leader, previous[group], aircraft)
            previous[group] = aircraft
    flatten(leader)
    return joined


@helper
def flatten(leader: Ints) -> None:
    """After joins, let every aircraft name the leader of its block directly."""
    for aircraft in range(len(leader)):
        leader[aircraft] = leader[leader[aircraft]]


@helper
def _largest(values: Ints) -> int:
    largest = 0
    for value in values:
        largest = max(largest, value)
    return largest


@helper
def join(leader: Ints, one: int, other: int) -> bool:
    """Merge the blocks of two aircraft, and return whether they were different."""
    one, other = _root(leader, one), _root(leader, other)
    leader[max(one, other)] = min(one, other)
    return one != other


@helper
def _root(leader: Ints, aircraft: int) -> int:
    while leader[aircraft] != aircraft:
        leader[aircraft] = leader[leader[aircraft]]
        aircraft = leader[aircraft]
    return aircraft
