"""Dominance rules: tables, made before a pass, that let the search skip most cells.

The rules agree with each other, because all of them keep one optimal schedule: that with the least
sum of times and, among those, with its aircraft most nearly in order of deadline.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bits import WORD_BITS, bit_of
from solvers.exact.kernels.cells import Cells, seek
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.rules import OnePointRules
from solvers.exact.kernels.running import allow_interrupt, helper, kernel
from solvers.exact.kernels.traffic import (
    NEVER,
    TrafficArrays,
    cost_at,
    last_piece_start,
    latest,
    next_allowed,
)

ROUNDING = 1e-15
"""Where a tie favours a swap, a loss below this share of the costs counts as a tie."""
CLEAR_GAIN = 1e-9
"""Where a tie does not favour it, a swap must gain this share of the costs."""

_NEIGHBOURS_AHEAD = 40


class Dominance(NamedTuple):
    """The dominance tables. Each has an entry for each cell, unless it says otherwise."""

    prices: Floats
    """For each aircraft, its Lagrange multiplier."""
    onward: Floats
    """Plus the prices of the aircraft still waiting, a lower bound on all after this cell."""
    outlook: Floats
    """The least of cost plus `onward` over this cell and the aircraft's later ones."""
    cheaper: NDArray[np.int32]
    """The aircraft's next cell that costs less, or the end of its cells."""
    cheapest_time: NDArray[np.int32]
    """The time of the first cheapest among this cell and the aircraft's later ones."""
    rival_time: NDArray[np.int32]
    """The aircraft's last earlier time that costs no more. If it can have that, it should."""
    yields_to: Ints
    """The neighbours, as bits, that must be served already when this cell is used."""
    always_yields_to: Ints
    """For each aircraft, the bits that all its cells from the time `yields_from` have."""
    yields_from: Ints
    deadline: Ints
    """For each aircraft, its last time."""
    by_deadline: Ints
    """The aircraft in order of deadline."""
    opening: Ints
    """The first time of any aircraft from this place of `by_deadline` onward."""


@kernel
def make_dominance(
    traffic: TrafficArrays,
    members: Ints,
    rules: OnePointRules,
    cells: Cells,
    prices: Floats,
    onward: Floats,
    by_deadline: Ints,
    meter: WorkMeter,
) -> Dominance:
    """Return the tables for `cells`. They are incomplete, but valid, if the meter stops."""
    count, size = len(members), len(cells.time)
    dominance = Dominance(
        prices,
        onward,
        np.empty(size),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.empty(size, np.int32),
        np.zeros(size, np.int64),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
        np.empty(count, np.int64),
        by_deadline,
        np.empty(count, np.int64),
    )
    opening = NEVER
    for place in range(count - 1, -1, -1):
        allow_interrupt()
        i = by_deadline[place]
        opening = min(opening, cells.time[cells.start[i]])
        dominance.opening[place] = opening
        dominance.deadline[i] = cells.time[cells.start[i + 1] - 1]
        _link_cells(cells, dominance, cells.start[i], cells.start[i + 1])
    spend(meter, size)
    lasting = np.zeros(size, np.int64)
    for j in range(count):
        base = neighbourhood(j, count)
        for i in range(base, min(base + WORD_BITS, count)):
            # Otherwise a swap could break the order rule, or the separation from a third aircraft.
            alike = rules.kind[i] == rules.kind[j] and rules.unordered[i] and rules.unordered[j]
            if alike and i != j:
                steps = _mark_exchanges(traffic, members, rules, cells, dominance, lasting, i, j)
                if spend(meter, steps):
                    return dominance
        bits = np.int64(0)
        for cell in range(cells.start[j], cells.start[j + 1]):
            if lasting[cell]:
                bits |= lasting[cell]
                dominance.yields_from[j] = cells.time[cell]
            dominance.yields_to[cell] |= bits
        dominance.always_yields_to[j] = bits
    return dominance


@helper
def neighbourhood(aircraft: int, count: int) -> int:
    """Return the first of the 64 aircraft that this one's `yields_to` bits stand for."""
    return max(min(aircraft - _NEIGHBOURS_AHEAD, count - WORD_BITS), 0)


@helper
def _link_cells(cells: Cells, dominance: Dominance, first: int, end: int) -> None:
    outlook = np.inf
    for cell in range(end - 1, first - 1, -1):
        outlook = min(outlook, cells.cost[cell] + dominance.onward[cell])
        dominance.outlook[cell] = outlook
        dominance.rival_time[cell] = -NEVER
        later = cell + 1
        while later < end and cells.cost[later] >= cells.cost[cell]:
            dominance.rival_time[later] = cells.time[cell]
            later = dominance.cheaper[later]
        dominance.cheaper[cell] = later
        dominance.cheapest_time[cell] = (
            dominance.cheapest_time[later] if later < end else cells.time[cell]
        )


@helper
def _mark_exchanges(
    traffic: TrafficArrays,
    members: Ints,
    rules: OnePointRules,
    cells: Cells,
    dominance: Dominance,
    lasting: Ints,
    i: int,
    j: int,
) -> int:
    """Mark each cell of j at which i and j should swap, whichever later cell i takes.

    A swap that gains nothing counts in one direction only, or both orders would be struck out. A
    mark in `lasting` holds for all later cells too. Returns the work done.
    """
    one, other = members[i], members[j]
    interval = rules.tau[rules.kind[i], rules.kind[i]]
    ties_count = (latest(traffic, one), i) < (latest(traffic, other), j)
    bit = bit_of(i - neighbourhood(j, len(members)))
    later = cells.start[i + 1] - 1
    end = cells.start[j + 1]

    # Far enough into both windows, convexity settles it without a look at any cell.
    tail = max(traffic.nominal[one], traffic.nominal[other]) + traffic.convex_from
    tail = max(tail, last_piece_start(traffic, one), last_piece_start(traffic, other))
    if ties_count and _gains_as_fast(traffic, one, other):
        end = seek(cells, cells.start[j], end, tail)
        if end < cells.start[j + 1]:
            lasting[end] |= bit
        later = seek(cells, cells.start[i], later, tail + interval)
    elif (
        not ties_count
        and _gains_as_fast(traffic, other, one)
        and cells.time[later] > tail + interval
    ):
        return 1

    steps = 1
    worst = -np.inf
    for cell in range(end - 1, cells.start[j] - 1, -1):
        time = cells.time[cell]
        if time < cells.time[cells.start[i]]:
            break
        while later >= cells.start[i] and cells.time[later] >= time + interval:
            then = cells.time[later]
            if next_allowed(traffic, other, then) != then:
                return steps
            mine, theirs = cost_at(traffic, other, then), cost_at(traffic, one, then)
            margin = -ROUNDING if ties_count else CLEAR_GAIN
            worst = max(worst, mine - theirs + margin * (abs(mine) + abs(theirs)))
            later -= 1
            steps += 1
        if worst > -np.inf and next_allowed(traffic, one, time) == time:
            now = cost_at(traffic, other, time) - cost_at(traffic, one, time)
            if worst < now or (ties_count and worst == now):
                dominance.yields_to[cell] |= bit
    return steps


@helper
def _gains_as_fast(traffic: TrafficArrays, one: int, other: int) -> bool:
    """Whether, where the penalty is convex, one's cost grows at least as fast as the other's."""
    return bool(
        traffic.late_weight[one] >= traffic.late_weight[other]
        and (traffic.nominal[one] <= traffic.nominal[other] or traffic.straight_tail)
    )
