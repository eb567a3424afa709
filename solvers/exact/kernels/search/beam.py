"""One pass of the label search at one point.

Each layer serves one more aircraft. It keeps its most promising states, and cuts the rest off.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.search.labels import (
    LABEL,
    MOVE,
    Records,
    drop_dominated_labels,
    extend,
    merge,
)
from solvers.exact.kernels.search.moves import CHILDREN, MOVES, STEPS, NextLayer, PassInput, branch
from solvers.exact.kernels.search.states import (
    States,
    copy_state,
    is_served,
    make_states,
    sort_by_rank,
)
from solvers.exact.kernels.traffic import NEVER


class BeamLimits(NamedTuple):
    """The size limits of one pass of the search. Whatever does not fit is cut off."""

    states: int
    """The most states in one layer."""
    moves: int
    """The most moves into one layer. It is a power of two."""
    labels: int
    """The most labels in one layer."""
    history: int
    """The most labels in all layers together."""
    stretch: int
    """Once a pass has cut something off, it keeps this many times fewer states and labels."""
    credit: int
    """Once all layers together have had this many states, the pass narrows likewise."""


class _Trail(NamedTuple):
    """The cell and the parent of every label of the pass, to trace a schedule back."""

    cell: NDArray[np.int32]
    parent: NDArray[np.int32]


@kernel
def run_pass(
    search: PassInput, limits: BeamLimits, times: Ints, meter: WorkMeter
) -> tuple[float, float]:
    """Look for a schedule below the cutoff, and put it in `times`.

    Returns its cost, and the least that any schedule which the pass cut off could cost. Each is
    infinity where there was none. A pass that cuts off nothing cheaper than it finds is the proof.
    If the meter stops the pass, the second value is minus infinity.
    """
    count = len(times)
    kinds, words = search.rules.kind_bits.shape
    cells = search.cells
    span = search.dominance.deadline[search.dominance.by_deadline[-1]] - search.dominance.opening[0]
    longest_front = min(len(cells.time), span + 1) + 1
    states = make_states(limits.states, words, kinds)
    next_layer = NextLayer(
        make_states(limits.moves, words, kinds),
        np.empty(limits.moves, MOVE),
        np.full(2 * limits.moves, -1, np.int32),
        np.zeros(3, np.int64),
        np.empty(longest_front, LABEL),
        np.empty(count, np.int64),
        np.zeros(2 * span + 2, np.bool_),
    )
    labels = np.empty(limits.labels + longest_front, LABEL)
    next_labels = np.empty_like(labels)
    spare_front = np.empty(longest_front, LABEL)
    ranking, spare_ranking = np.empty(limits.moves, np.int64), np.empty(limits.moves, np.int64)
    trail = _Trail(np.empty(limits.history, np.int32), np.empty(limits.history, np.int32))
    _make_first_state(search, states, labels)

    alive = 1  # states in the present layer
    cursor = 0  # aircraft, by deadline, that all those states have served
    base = 0  # where the present layer's labels begin in the trail
    stored = 1  # labels in the trail
    cut = np.inf  # the least estimate of anything cut off
    credit = limits.credit
    for layer in range(count):
        next_layer.tally[MOVES] = next_layer.tally[CHILDREN] = 0
        while _all_served(states, alive, search.dominance.by_deadline[cursor]):
            cursor += 1
        fitted = True
        for state in range(alive):
            fitted = fitted and branch(search, states, state, labels, cursor, next_layer)
            if not fitted:
                cut = min(cut, states.facts[state]["estimate"])
            if _charge_meter(next_layer, meter):
                return np.inf, -np.inf

        children = next_layer.tally[CHILDREN]
        ranked = sort_by_rank(next_layer.children, children, ranking, spare_ranking)
        credit -= alive
        may_prove = cut == np.inf and children <= min(credit, limits.states)
        narrowing = 1 if may_prove and 2 * stored < limits.history else limits.stretch
        state_room = limits.states // narrowing
        label_room = min(
            limits.labels // narrowing, (limits.history - stored) // min(count - layer, 8)
        )
        alive = used = 0
        for child in ranked[:children]:
            facts = next_layer.children.facts[child]
            next_layer.table[facts["slot"]] = -1
            if alive == state_room or used >= label_room:
                cut = min(cut, facts["estimate"])
                continue
            size = _gather(
                search, labels, next_layer, facts["move"], next_labels[used:], spare_front
            )
            first_peer = next_layer.children.facts[facts["first_peer"]]
            size = _drop_dominated(
                next_layer, child, states, first_peer["peer"], next_labels, used, size
            )
            if stored + used + size > limits.history or _charge_meter(next_layer, meter):
                return np.inf, -np.inf
            if size == 0:
                continue
            facts["first"], facts["end"] = used, used + size
            copy_state(next_layer.children, child, states, alive)
            states.facts[alive]["peer"], first_peer["peer"] = first_peer["peer"], alive
            alive += 1
            used += size
        if alive == 0:
            return np.inf, cut
        for label in range(used):
            trail.cell[stored + label] = next_labels[label]["cell"]
            trail.parent[stored + label] = base + next_labels[label]["parent"]
        base = stored
        stored += used
        labels, next_labels = next_labels, labels

    # With nobody waiting all states are equal, so the last label of the only one is the cheapest.
    _trace_back(search, trail, stored - 1, times)
    return _cost_of(labels, stored - 1 - base), cut


@helper
def _cost_of(labels: Records, label: int) -> float:
    """Read a cost in a call of its own. In the caller, numba would free the array too soon."""
    return float(labels[label]["cost"])


@helper
def _make_first_state(search: PassInput, states: States, labels: Records) -> None:
    """Make the first state, in which nobody is served, and its one label."""
    for word in range(states.served.shape[1]):
        states.served[0, word] = 0
    for kind in range(states.waits.shape[1]):
        states.waits[0, kind] = 0
    facts = states.facts[0]
    facts["first"], facts["end"] = 0, 1
    facts["estimate"] = -np.inf
    facts["price"] = 0.0
    for price in search.dominance.prices:
        facts["price"] += price
    labels[0]["time"], labels[0]["cost"] = search.dominance.opening[0], 0.0


@helper
def _all_served(states: States, alive: int, aircraft: int) -> bool:
    state = 0
    while state < alive and is_served(states, state, aircraft):
        state += 1
    return state == alive


@helper
def _charge_meter(next_layer: NextLayer, meter: WorkMeter) -> bool:
    """Move the steps counted in the layer to the meter, and return whether to stop."""
    steps = next_layer.tally[STEPS]
    next_layer.tally[STEPS] = 0
    return spend(meter, steps)


@helper
def _gather(
    search: PassInput,
    labels: Records,
    next_layer: NextLayer,
    move: int,
    front: Records,
    spare: Records,
) -> int:
    """Put the labels of all the moves into one state in `front`, and return how many there are."""
    size = 0
    while move >= 0:
        target = next_layer.front if size else front
        made, _ = extend(search.cells, search.dominance, labels, next_layer.moves[move], target)
        if size:
            made = merge(front, size, next_layer.front, made, spare)
            for label in range(made):
                front[label] = spare[label]
        size = made
        move = next_layer.moves[move]["sibling"]
        next_layer.tally[STEPS] += 8 + 2 * size
    return size


@helper
def _drop_dominated(
    next_layer: NextLayer,
    child: int,
    kept: States,
    peer: int,
    labels: Records,
    first: int,
    size: int,
) -> int:
    """Drop a child's labels that are dominated in a kept state with the same aircraft served."""
    while peer >= 0 and size:
        handicap = -NEVER
        for kind in range(kept.waits.shape[1]):
            if kept.waits[peer, kind]:
                handicap = max(
                    handicap, kept.waits[peer, kind] - next_layer.children.waits[child, kind]
                )
        facts = kept.facts[peer]
        size = drop_dominated_labels(
            labels[first:], size, labels[facts["first"] : facts["end"]], handicap
        )
        next_layer.tally[STEPS] += 2 + (size + kept.waits.shape[1]) // 4
        peer = facts["peer"]
    return size


@helper
def _trace_back(search: PassInput, trail: _Trail, label: int, times: Ints) -> None:
    start = search.cells.start
    while label > 0:
        cell = trail.cell[label]
        # A binary search for the aircraft that owns the cell.
        low, high = 0, len(times) - 1
        while low < high:
            middle = (low + high) // 2
            if start[middle + 1] <= cell:
                low = middle + 1
            else:
                high = middle
        times[low] = search.cells.time[cell]
        label = trail.parent[label]
