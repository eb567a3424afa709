"""What the search knows of each cell beforehand, so that it can pass most of them by.

Every rule here spares some optimal schedule: the one with the least sum of times and, among
those, with its aircraft most nearly in the order of their deadlines.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.cells import Cells, seek
from solvers.exact.kernels.compiling import inner, kernel
from solvers.exact.kernels.meter import Meter, spend
from solvers.exact.kernels.rules import Rules
from solvers.exact.kernels.traffic import (
    NEVER,
    Traffic,
    cost_at,
    last_piece_start,
    latest,
    next_allowed,
)

ROUNDING = 1e-15
CLEAR_GAIN = 1e-9


class Dominance(NamedTuple):
    prices: Floats
    onward: Floats
    """With the prices of those still waiting, a bound on all that follows this cell."""
    outlook: Floats
    """The least of cost plus `onward` over this cell and the aircraft's later ones."""
    cheaper: NDArray[np.int32]
    """The aircraft's next cell that costs less, or the end of its cells."""
    cheapest_time: NDArray[np.int32]
    """The time of the first cheapest among this cell and the aircraft's later ones."""
    rival_time: NDArray[np.int32]
    """The aircraft's last earlier time that costs no more. If it can have that, it should."""
    yields_to: Ints
    """Neighbours, as bits, that must not be left waiting when this cell is used."""
    always_yields_to: Ints
    """For each aircraft, the bits that all its cells from the time `yields_from` have."""
    yields_from: Ints
    deadline: Ints
    by_deadline: Ints
    opening: Ints
    """The first time of any aircraft from this place of `by_deadline` onward."""


@kernel
def make_dominance(
    traffic: Traffic,
    members: Ints,
    rules: Rules,
    cells: Cells,
    prices: Floats,
    onward: Floats,
    by_deadline: Ints,
    meter: Meter,
) -> Dominance:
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
        i = by_deadline[place]
        opening = min(opening, cells.time[cells.start[i]])
        dominance.opening[place], dominance.deadline[i] = (
            opening,
            cells.time[cells.start[i + 1] - 1],
        )
        _link_cells(cells, dominance, cells.start[i], cells.start[i + 1])
    spend(meter, size)
    lasting = np.zeros(size, np.int64)
    for j in range(count):
        base = neighbourhood(j, count)
        for i in range(base, min(base + 64, count)):
            # Otherwise a swap could break the order rule, or the separation from a third aircraft.
            alike = rules.kind[i] == rules.kind[j] and rules.unordered[i] and rules.unordered[j]
            if alike and i != j:
                steps = _mark_exchanges(traffic, members, rules, cells, dominance, lasting, i, j)
                if spend(meter, steps):
                    return dominance
        bits = 0
        for cell in range(cells.start[j], cells.start[j + 1]):
            if lasting[cell]:
                bits, dominance.yields_from[j] = bits | lasting[cell], cells.time[cell]
            dominance.yields_to[cell] |= bits
        dominance.always_yields_to[j] = bits
    return dominance


@inner
def neighbourhood(aircraft: int, count: int) -> int:
    """The first of the 64 aircraft that this one's `yields_to` bits stand for."""
    return max(min(aircraft - 40, count - 64), 0)


@inner
def _link_cells(cells: Cells, dominance: Dominance, first: int, end: int) -> None:
    outlook = np.inf
    for cell in range(end - 1, first - 1, -1):
        outlook = min(outlook, cells.cost[cell] + dominance.onward[cell])
        dominance.outlook[cell], dominance.rival_time[cell] = outlook, -NEVER
        later = cell + 1
        while later < end and cells.cost[later] >= cells.cost[cell]:
            dominance.rival_time[later] = cells.time[cell]
            later = dominance.cheaper[later]
        dominance.cheaper[cell] = later
        dominance.cheapest_time[cell] = (
            dominance.cheapest_time[later] if later < end else cells.time[cell]
        )


@inner
def _mark_exchanges(
    traffic: Traffic,
    members: Ints,
    rules: Rules,
    cells: Cells,
    dominance: Dominance,
    lasting: Ints,
    i: int,
    j: int,
) -> int:
    """Mark each cell of j where, whichever later cell i took, the two had better change places.

    A swap that gains nothing counts in one direction only, or both orders would be struck out.
    A mark in `lasting` holds for all later cells too. Returns the work done.
    """
    one, other, interval = members[i], members[j], rules.tau[rules.kind[i], rules.kind[i]]
    ties_count = (latest(traffic, one), i) < (latest(traffic, other), j)
    bit = 1 << (i - neighbourhood(j, len(members)))
    later, end = cells.start[i + 1] - 1, cells.start[j + 1]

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

    steps, worst = 1, -np.inf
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


@inner
def _gains_as_fast(traffic: Traffic, one: int, other: int) -> bool:
    """Whether, where the penalty is convex, one's cost grows at least as fast as the other's."""
    return bool(
        traffic.late_weight[one] >= traffic.late_weight[other]
        and (traffic.nominal[one] <= traffic.nominal[other] or traffic.straight_tail)
    )
