"""The moves out of a label with several points: who passes next, on which path, and when."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.cells import seek
from solvers.exact.kernels.forest.block import ForestRules, OpenOptions
from solvers.exact.kernels.forest.labels import LabelLayer
from solvers.exact.kernels.forest.paths import PathArrays, raise_times
from solvers.exact.kernels.forest.ready import (
    CompletionBound,
    Ready,
    advance,
    completion_bound,
    completion_bound_at,
    first_times,
)
from solvers.exact.kernels.running import helper
from solvers.exact.kernels.search.dominance import neighbourhood
from solvers.exact.kernels.search.labels import Records
from solvers.exact.kernels.search.states import is_served, waiting_from
from solvers.exact.kernels.traffic import NEVER

MOVE = np.dtype(
    [
        ("rank", "f8"),  # the beam keeps the lowest
        ("estimate", "f8"),
        ("parent", "i4"),
        ("option", "i4"),
        ("cell", "i4"),
        ("final", "i4"),
    ],
    align=True,
)

MOVES, STEPS, WAITING = range(3)
"""The places in `PassScratch.tally` of the counts of moves, of work and of waiting aircraft."""
WORST_RANK, CUT = range(2)
"""The places in `PassScratch.limits` of the rank from which moves are cut off, and of the least
estimate that was cut off."""

_HOPELESS = -2 * NEVER


class WaitingCosts(NamedTuple):
    """The cost that an aircraft must pay for still waiting at some time.

    The relaxed path would escape that cost by leaving the aircraft out, so the search adds it.
    """

    origin: Ints
    """For each aircraft, the time of the last one served that its first column stands for."""
    shift: int
    """A column stands for 2 ** `shift` seconds."""
    table: Floats
    """By aircraft and column, two values: the least that it pays beyond its price, and a guess at
    how much more it will pay."""


class ForestPassInput(NamedTuple):
    """The input of one pass, which stays the same through it."""

    path_arrays: PathArrays
    rules: ForestRules
    options: OpenOptions
    prices: Floats
    onward: CompletionBound
    waiting_costs: WaitingCosts
    promise: Floats
    """For each cell: its cost and tolls, plus the cheapest priced path after it."""
    outlook: Floats
    """The least promise of this cell and the option's later ones."""
    cheaper: NDArray[np.int32]
    """The option's next cell that costs less, or the end of its cells."""
    cheapest: NDArray[np.int32]
    """The first cheapest among this cell and the option's later ones."""
    yields_to: Ints
    """For each cell, as bits, the neighbours that must be served before it is used."""
    deadline: Ints
    """For each aircraft, its last final time."""
    opens_at: NDArray[np.int32]
    """For each aircraft and point, the first time at which it could be there, or NEVER."""
    soonest_from: NDArray[np.int32]
    """The least of `opens_at` by point and kind, over this aircraft and all later ones."""
    opening: Ints
    """The first final time of this aircraft or any later one."""
    cutoff: float
    stride: int
    """Where the cost falls with time, times are tried this far apart and the rest are cut off."""
    slack_weight: float
    """How much a move's rank gains for each second that it leaves to the next deadline."""


class PassScratch(NamedTuple):
    """The moves into the next layer, with counts and scratch arrays."""

    moves: Records
    tally: Ints
    limits: Floats
    waiting: Ints
    times: Ints
    ready: Ready


@helper
def branch(search: ForestPassInput, layer: LabelLayer, label: int, work: PassScratch) -> None:
    """Add the moves out of a label to `work`. Those that there is no room for are cut off."""
    path_arrays, rules, options = search.path_arrays, search.rules, search.options
    state, ready = layer.labels[label]["state"], layer.ready[label]
    count = 0
    # The earliest deadline of a waiting aircraft, and the second earliest.
    due = next_due = NEVER
    for aircraft in range(layer.states.facts[state]["first"], len(search.deadline)):
        if search.opening[aircraft] > due:
            break
        if not is_served(layer.states, state, aircraft):
            work.waiting[count] = aircraft
            count += 1
            deadline = search.deadline[aircraft]
            due, next_due = min(due, deadline), min(next_due, max(due, deadline))
    work.tally[WAITING] = count
    settled, settled_at = _first_to_settle(search, layer, label, work, count)
    if settled_at == _HOPELESS:
        return
    total = completion_bound(path_arrays, rules, search.onward, ready)
    for aircraft in work.waiting[:count]:
        if not _is_next(rules, layer, state, aircraft):
            continue
        others_deadline = next_due if search.deadline[aircraft] == due else due
        limit = (
            others_deadline
            if aircraft == settled
            else min(others_deadline, settled_at + path_arrays.reach - 1)
        )
        for option in range(options.start[aircraft], options.start[aircraft + 1]):
            final = path_arrays.chain[path_arrays.first_point[options.number[option]], 0]
            for place in range(rules.twin_count[final]):
                twin = rules.twins[final, place]
                if place == 0 or not _same_ready_times(ready, twin, rules.twins[final, place - 1]):
                    elsewhere = total - completion_bound_at(
                        path_arrays, search.onward, ready, final, twin
                    )
                    _add_times(
                        search, layer, label, work, option, twin, elsewhere, limit, others_deadline
                    )
                    work.tally[STEPS] += 4


@helper
def _add_times(
    search: ForestPassInput,
    layer: LabelLayer,
    label: int,
    work: PassScratch,
    option: int,
    final: int,
    elsewhere: float,
    limit: int,
    others_deadline: int,
) -> None:
    """Add a move for each of the option's times that is cheaper than all its earlier ones.

    A later time that is no cheaper is dominated, since passing earlier hinders nobody.
    """
    path_arrays = search.path_arrays
    rules = search.rules
    cells = search.options.cells
    times = work.times
    number, aircraft = search.options.number[option], search.options.aircraft[option]
    first, kind = path_arrays.first_point[number], rules.kind[aircraft]
    parent, ready = layer.labels[label], layer.ready[label]
    cell, end = cells.start[option], cells.start[option + 1]
    cost_so_far = (
        parent["cost"] + layer.states.facts[parent["state"]]["price"] - search.prices[aircraft]
    )
    allowance = search.cutoff - cost_so_far - elsewhere
    cheapest = np.inf
    next_time = -NEVER
    waiting = waiting_from(layer.states, parent["state"], neighbourhood(aircraft, len(rules.kind)))
    first_times(path_arrays, ready, first, final, kind, times)
    cell = seek(cells, cell, end, times[0])
    while cell < end and cells.time[cell] <= limit and search.outlook[cell] < allowance:
        times[0] = cells.time[cell]
        work.tally[STEPS] += 1
        if not raise_times(path_arrays, number, times):
            return
        if times[0] > cells.time[cell]:
            cell = seek(cells, cell, end, times[0])
            continue
        cost = cells.cost[cell]
        wanted = cost < cheapest and search.promise[cell] < allowance
        still_falling = cell + 1 < end and search.cheaper[cell] == cell + 1
        if wanted and times[0] < next_time and still_falling:
            work.limits[CUT] = min(work.limits[CUT], parent["estimate"])
        elif wanted and search.yields_to[cell] & waiting == 0:
            owed, guess = _cost_of_waiting(search.waiting_costs, work, aircraft, times[0])
            guess -= search.slack_weight * min(
                others_deadline - times[0], path_arrays.reach * len(rules.kind)
            )
            estimate = cost_so_far + owed + elsewhere + search.promise[cell]
            if estimate < min(search.cutoff, work.limits[WORST_RANK] - guess):
                advance(path_arrays, rules, ready, ready, first, final, kind, times, work.ready)
                onward = completion_bound(path_arrays, rules, search.onward, work.ready)
                estimate = max(estimate, cost_so_far + owed + cost + onward)
                work.tally[STEPS] += 4 + ready.size // 2
            if estimate < search.cutoff:
                rank = estimate + guess
                next_time = times[0] + search.stride
                _add_move(work, rank, max(estimate, parent["estimate"]), label, option, cell, final)
        cheapest = min(cheapest, cost)
        cell = search.cheaper[cell]


@helper
def _cost_of_waiting(
    waiting_costs: WaitingCosts, work: PassScratch, served: int, time: int
) -> tuple[float, float]:
    owed = guess = 0.0
    last = waiting_costs.table.shape[1] - 1
    for aircraft in work.waiting[: work.tally[WAITING]]:
        if aircraft != served:
            column = min(max(time - waiting_costs.origin[aircraft], 0) >> waiting_costs.shift, last)
            owed += waiting_costs.table[aircraft, column, 0]
            guess += waiting_costs.table[aircraft, column, 1]
    work.tally[STEPS] += work.tally[WAITING] // 4
    return owed, guess


@helper
def _add_move(
    work: PassScratch, rank: float, estimate: float, label: int, option: int, cell: int, final: int
) -> None:
    if work.tally[MOVES] == len(work.moves):
        _drop_worse_half(work)
    if rank >= work.limits[WORST_RANK] or work.tally[MOVES] == len(work.moves):
        work.limits[CUT] = min(work.limits[CUT], estimate)
        return
    move = work.moves[work.tally[MOVES]]
    move["rank"], move["estimate"], move["parent"] = rank, estimate, label
    move["option"], move["cell"], move["final"] = option, cell, final
    work.tally[MOVES] += 1


@helper
def _drop_worse_half(work: PassScratch) -> None:
    """Cut off the moves that rank above the mean, and half of those at the mean."""
    mean = 0.0
    kept = 0
    for move in work.moves:
        mean += move["rank"] / len(work.moves)
    for at, move in enumerate(work.moves):
        better = move["rank"] < mean - 1e-9 * abs(mean)
        if better or (move["rank"] <= mean + 1e-9 * abs(mean) and 2 * at < len(work.moves)):
            work.moves[kept] = move
            kept += 1
        else:
            work.limits[CUT] = min(work.limits[CUT], move["estimate"])
    work.tally[MOVES] = kept
    work.limits[WORST_RANK] = mean
    work.tally[STEPS] += len(work.moves) // 2


@helper
def _first_to_settle(
    search: ForestPassInput, layer: LabelLayer, label: int, work: PassScratch, count: int
) -> tuple[int, int]:
    """Return the waiting aircraft that can soonest have its best remaining cost, and when.

    No other aircraft should pass so late that this one could have had that time before it at no
    cost. The time is `_HOPELESS` if the waiting aircraft cannot stay below the cutoff, even when
    each is served as if it were next.
    """
    path_arrays = search.path_arrays
    rules = search.rules
    options = search.options
    times = work.times
    cells, ready, cost = options.cells, layer.ready[label], layer.labels[label]["cost"]
    settled, settled_at = -1, NEVER
    for aircraft in work.waiting[:count]:
        least, least_at = np.inf, NEVER
        for option in range(options.start[aircraft], options.start[aircraft + 1]):
            number, end = options.number[option], cells.start[option + 1]
            first = path_arrays.first_point[number]
            final = path_arrays.chain[first, 0]
            for twin in rules.twins[final, : rules.twin_count[final]]:
                work.tally[STEPS] += 3
                first_times(path_arrays, ready, first, twin, rules.kind[aircraft], times)
                if not raise_times(path_arrays, number, times):
                    continue
                cell = seek(cells, cells.start[option], end, times[0])
                if cell < end and cells.cost[search.cheapest[cell]] <= least:
                    cell = search.cheapest[cell]
                    times[0] = cells.time[cell]
                    flyable = (
                        raise_times(path_arrays, number, times) and times[0] == cells.time[cell]
                    )
                    time = times[0] if flyable else NEVER
                    least_at = time if cells.cost[cell] < least else min(least_at, time)
                    least = cells.cost[cell]
        cost += least
        if cost >= search.cutoff:
            return -1, _HOPELESS
        if least_at < settled_at and _is_next(rules, layer, layer.labels[label]["state"], aircraft):
            settled, settled_at = aircraft, least_at
    return settled, settled_at


@helper
def _is_next(rules: ForestRules, layer: LabelLayer, state: int, aircraft: int) -> bool:
    ahead = rules.predecessor[aircraft]
    return bool(ahead < 0 or is_served(layer.states, state, ahead))


@helper
def _same_ready_times(ready: Ready, one: int, other: int) -> bool:
    kind = 0
    while kind < ready.shape[1] and ready[one, kind] == ready[other, kind]:
        kind += 1
    return bool(kind == ready.shape[1])
