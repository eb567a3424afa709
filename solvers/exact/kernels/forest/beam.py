"""One pass of the label search with several points.

Each layer serves one more aircraft, in order of final time. It keeps its most promising labels, and
cuts the rest off.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bits import bit_of, word_of, words_for
from solvers.exact.kernels.cells import Cells
from solvers.exact.kernels.forest.labels import (
    DOMINATED,
    ENTERED,
    LABELS,
    PUT_OFF,
    STATES,
    LabelLayer,
    enter_unless_dominated,
    make_layer,
)
from solvers.exact.kernels.forest.moves import (
    CUT,
    MOVE,
    MOVES,
    STEPS,
    WORST_RANK,
    ForestPassInput,
    PassScratch,
    branch,
)
from solvers.exact.kernels.forest.paths import raise_times
from solvers.exact.kernels.forest.ready import advance, completion_bound, first_times
from solvers.exact.kernels.forest.twins import IDENTITY, real_final, sort_twins
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import allow_interrupt, helper, kernel
from solvers.exact.kernels.search.states import find_or_enter, is_served


class ForestBeamLimits(NamedTuple):
    """The size limits of one pass of the search. Whatever does not fit is cut off."""

    labels: int
    """The most labels in one layer. It is a power of two."""
    moves: int
    """The most moves into one layer."""
    history: int
    """The most labels in all layers together."""
    grain: int
    """A label within this many seconds of a better one is kept only if there is room left."""


@kernel
def link_cells(
    cells: Cells, promise: Floats
) -> tuple[Floats, NDArray[np.int32], NDArray[np.int32]]:
    """Return the tables `outlook`, `cheaper` and `cheapest` of a `ForestPassInput`."""
    outlook = np.empty(len(promise))
    cheaper, cheapest = np.empty(len(promise), np.int32), np.empty(len(promise), np.int32)
    for option in range(len(cells.start) - 1):
        allow_interrupt()
        best = np.inf
        end = cells.start[option + 1]
        for cell in range(end - 1, cells.start[option] - 1, -1):
            outlook[cell] = best = min(best, promise[cell])
            later = cell + 1
            while later < end and cells.cost[later] >= cells.cost[cell]:
                later = cheaper[later]
            cheaper[cell] = later
            cheapest[cell] = cheapest[later] if later < end else cell
    return outlook, cheaper, cheapest


@kernel
def run_pass(
    search: ForestPassInput, limits: ForestBeamLimits, chosen: Ints, meter: WorkMeter
) -> tuple[float, float]:
    """Look for a schedule below the cutoff. `chosen` gets each place's cell and final point.

    Returns its cost, and the least that any schedule which the pass cut off could cost. Each is
    infinity where there was none. A pass that cuts off nothing cheaper than it finds is the proof.
    If the meter stops the pass, the second value is minus infinity.
    """
    count = len(chosen)
    _, points, kinds = search.soonest_from.shape
    layer = make_layer(limits.labels + 1, words_for(count), points, kinds)
    following = make_layer(limits.labels + 1, words_for(count), points, kinds)
    work = PassScratch(
        np.empty(limits.moves, MOVE),
        np.zeros(3, np.int64),
        np.full(2, np.inf),
        np.empty(count, np.int64),
        np.empty(search.path_arrays.chain.shape[1], np.int64),
        np.empty((points, kinds), np.int32),
    )
    table = np.full(4 * limits.labels, -1, np.int32)
    ranking, buckets = np.empty(2 * limits.moves, np.int32), np.empty(limits.moves + 1, np.int32)
    # For every label of the pass: its cell, its final point and its parent's row.
    trail = np.empty((limits.history, 3), np.int32)
    _make_first_state(search, layer)

    base = 0  # where the present layer's labels begin in the trail
    stored = 1  # labels in the trail
    for served in range(count):
        work.tally[MOVES] = 0
        work.limits[WORST_RANK] = np.inf
        for label in range(layer.sizes[LABELS]):
            if layer.labels[label]["state"] >= 0:
                branch(search, layer, label, work)
            if _charge_meter(work, meter):
                return np.inf, -np.inf
        following.sizes[STATES] = following.sizes[LABELS] = 0
        room = min(limits.labels, (limits.history - stored) // min(count - served, 8))
        _sort_by_rank(work, ranking, buckets)
        # Moves that were put off join the end of the queue, and get whatever room is left.
        moves = work.tally[MOVES]
        at = 0
        end = moves
        while at < end:
            move = work.moves[ranking[at]]
            new = following.sizes[LABELS]
            fate = DOMINATED
            if max(new, following.sizes[STATES]) >= room:
                work.limits[CUT] = min(work.limits[CUT], move["estimate"])
            else:
                may_put_off = moves > room and at < moves
                grain = limits.grain if may_put_off else 0
                fate = _make_move(search, layer, move, following, table, work, grain)
            if fate == PUT_OFF:
                ranking[end] = ranking[at]
                end += 1
            elif fate == ENTERED:
                step = trail[stored + new]
                step[0] = move["cell"]
                parent = layer.labels[move["parent"]]
                step[1] = real_final(parent["permutation"], move["final"])
                step[2] = base + move["parent"]
            at += 1
            if _charge_meter(work, meter):
                return np.inf, -np.inf
        for state in range(following.sizes[STATES]):
            table[following.states.facts[state]["slot"]] = -1
        if following.sizes[LABELS] == 0:
            return np.inf, work.limits[CUT]
        base = stored
        stored += following.sizes[LABELS]
        layer, following = following, layer
    return _trace_back(layer, trail, base, chosen), work.limits[CUT]


@helper
def _make_first_state(search: ForestPassInput, layer: LabelLayer) -> None:
    """Make the first state, in which nobody is served, and its one label."""
    for word in range(layer.states.served.shape[1]):
        layer.states.served[0, word] = 0
    facts, label = layer.states.facts[0], layer.labels[0]
    facts["first"], facts["end"], facts["price"] = 0, 0, 0.0
    for price in search.prices:
        facts["price"] += price
    label["cost"] = 0.0
    label["estimate"] = -np.inf
    label["permutation"] = IDENTITY
    label["state"] = 0
    _find_soonest(search, layer, 0, layer.ready[0])
    layer.sizes[STATES] = layer.sizes[LABELS] = 1


@helper
def _make_move(
    search: ForestPassInput,
    layer: LabelLayer,
    move: Any,
    following: LabelLayer,
    table: NDArray[np.int32],
    work: PassScratch,
    grain: int,
) -> int:
    """Add the label that a move leads to, unless it is dominated. Return what became of it."""
    path_arrays = search.path_arrays
    rules = search.rules
    options = search.options
    times = work.times
    parent, ready = layer.labels[move["parent"]], layer.ready[move["parent"]]
    number, aircraft = options.number[move["option"]], options.aircraft[move["option"]]
    first, kind = path_arrays.first_point[number], rules.kind[aircraft]
    state = _state_after(search, layer, parent["state"], aircraft, following, table)
    first_times(path_arrays, ready, first, move["final"], kind, times)
    times[0] = options.cells.time[move["cell"]]
    raise_times(path_arrays, number, times)
    new = following.sizes[LABELS]
    after = following.ready[new]
    advance(
        path_arrays,
        rules,
        ready,
        following.soonest[state],
        first,
        move["final"],
        kind,
        times,
        after,
    )
    cost = parent["cost"] + options.cells.cost[move["cell"]]
    price = following.states.facts[state]["price"]
    estimate = max(
        cost + price + completion_bound(path_arrays, rules, search.onward, after), move["estimate"]
    )
    work.tally[STEPS] += 10 + ready.size // 2
    if estimate >= search.cutoff:
        return DOMINATED
    following.labels[new]["permutation"] = sort_twins(rules, after, parent["permutation"])
    following.labels[new]["estimate"] = estimate
    fate, seen = enter_unless_dominated(following, state, cost, grain)
    work.tally[STEPS] += seen // 2
    return fate


@helper
def _state_after(
    search: ForestPassInput,
    layer: LabelLayer,
    parent: int,
    aircraft: int,
    following: LabelLayer,
    table: NDArray[np.int32],
) -> int:
    states, new = following.states, following.sizes[STATES]
    for word in range(states.served.shape[1]):
        states.served[new, word] = layer.states.served[parent, word]
    states.served[new, word_of(aircraft)] |= bit_of(aircraft)
    state = find_or_enter(states, new, table)
    if state == new:
        following.sizes[STATES] += 1
        facts, before = states.facts[new], layer.states.facts[parent]
        facts["price"] = before["price"] - search.prices[aircraft]
        facts["first"], facts["end"] = before["first"], max(before["end"], aircraft + 1)
        while facts["first"] < facts["end"] and is_served(states, new, facts["first"]):
            facts["first"] += 1
        _find_soonest(search, following, new, following.soonest[new])
    return state


@helper
def _find_soonest(
    search: ForestPassInput, layer: LabelLayer, state: int, soonest: NDArray[np.int32]
) -> None:
    facts = layer.states.facts[state]
    for point in range(len(soonest)):
        for kind in range(soonest.shape[1]):
            soonest[point, kind] = search.soonest_from[facts["end"], point, kind]
    for aircraft in range(facts["first"], facts["end"]):
        if is_served(layer.states, state, aircraft):
            continue
        kind = search.rules.kind[aircraft]
        for point in range(len(soonest)):
            soonest[point, kind] = min(soonest[point, kind], search.opens_at[aircraft, point])


@helper
def _sort_by_rank(
    work: PassScratch, ranking: NDArray[np.int32], buckets: NDArray[np.int32]
) -> None:
    """Put the moves roughly in order of rank, by a bucket sort. A beam needs no more."""
    count = work.tally[MOVES]
    low, high = np.inf, -np.inf
    for at in range(count):
        low, high = min(low, work.moves[at]["rank"]), max(high, work.moves[at]["rank"])
    scale = (count - 1) / (high - low) if high - low > 1e-200 else 0.0
    for bucket in range(count + 1):
        buckets[bucket] = 0
    for at in range(count):
        buckets[int((work.moves[at]["rank"] - low) * scale) + 1] += 1
    for bucket in range(count):
        buckets[bucket + 1] += buckets[bucket]
    for at in range(count):
        bucket = int((work.moves[at]["rank"] - low) * scale)
        ranking[buckets[bucket]] = at
        buckets[bucket] += 1
    work.tally[STEPS] += count


@helper
def _charge_meter(work: PassScratch, meter: WorkMeter) -> bool:
    """Move the steps counted in `work` to the meter, and return whether to stop."""
    steps = work.tally[STEPS]
    work.tally[STEPS] = 0
    return spend(meter, steps)


@helper
def _trace_back(last: LabelLayer, trail: NDArray[np.int32], base: int, chosen: Ints) -> float:
    best = 0
    for label in range(last.sizes[LABELS]):
        if last.labels[label]["cost"] < last.labels[best]["cost"]:
            best = label
    step = base + best
    for place in range(len(chosen) - 1, -1, -1):
        chosen[place, 0], chosen[place, 1] = trail[step, 0], trail[step, 1]
        step = trail[step, 2]
    return float(last.labels[best]["cost"])
