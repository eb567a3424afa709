"""One pass of the label search: serve one more aircraft in each layer, keeping the best states."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Ints
from solvers.exact.kernels.compiling import inner, kernel
from solvers.exact.kernels.meter import Meter, spend
from solvers.exact.kernels.search.labels import LABEL, MOVE, Records, drop_beaten, extend, merge
from solvers.exact.kernels.search.moves import CHILDREN, MOVES, STEPS, NextLayer, Search, branch
from solvers.exact.kernels.search.states import (
    States,
    copy_state,
    is_served,
    make_states,
    sort_by_rank,
)
from solvers.exact.kernels.traffic import NEVER


class BeamLimits(NamedTuple):
    """How much one pass may keep. Whatever does not fit is cut."""

    states: int
    moves: int
    """A power of two."""
    labels: int
    history: int
    stretch: int
    """Once a pass cannot be the proof, it keeps this many times fewer states and labels."""
    credit: int
    """The states, over all layers, after which it gives up being the proof by stretching."""


class _Trail(NamedTuple):
    """Every label of the pass, as far as is needed to trace a schedule back."""

    cell: NDArray[np.int32]
    parent: NDArray[np.int32]


@kernel
def run_pass(search: Search, room: BeamLimits, times: Ints, meter: Meter) -> tuple[float, float]:
    """Look for a schedule below the cutoff, and put it in `times`.

    Returns its cost, and the least that any schedule which the pass cut off could cost; each is
    infinity where there was none. A pass that cuts nothing cheaper than it finds is the proof.
    """
    count, (kinds, words) = len(times), search.rules.kind_bits.shape
    cells = search.cells
    span = search.dominance.deadline[search.dominance.by_deadline[-1]] - search.dominance.opening[0]
    longest_front = min(len(cells.time), span + 1) + 1
    states = make_states(room.states, words, kinds)
    next_layer = NextLayer(
        make_states(room.moves, words, kinds),
        np.empty(room.moves, MOVE),
        np.full(2 * room.moves, -1, np.int32),
        np.zeros(3, np.int64),
        np.empty(longest_front, LABEL),
        np.empty(count, np.int64),
        np.zeros(2 * span + 2, np.bool_),
    )
    labels = np.empty(room.labels + longest_front, LABEL)
    next_labels, spare_front = np.empty_like(labels), np.empty(longest_front, LABEL)
    ranking, spare_ranking = np.empty(room.moves, np.int64), np.empty(room.moves, np.int64)
    trail = _Trail(np.empty(room.history, np.int32), np.empty(room.history, np.int32))
    _set_out(search, states, labels)

    alive, cursor, base, stored, cut = 1, 0, 0, 1, np.inf
    credit = room.credit
    for layer in range(count):
        next_layer.tally[MOVES] = next_layer.tally[CHILDREN] = 0
        while _all_served(states, alive, search.dominance.by_deadline[cursor]):
            cursor += 1
        fitted = True
        for state in range(alive):
            fitted = fitted and branch(search, states, state, labels, cursor, next_layer)
            if not fitted:
                cut = min(cut, states.facts[state].estimate)
            if _charge(next_layer, meter):
                return np.inf, -np.inf

        children = next_layer.tally[CHILDREN]
        ranked = sort_by_rank(next_layer.children, children, ranking, spare_ranking)
        credit -= alive
        whole = cut == np.inf and children <= min(credit, room.states)
        narrowing = 1 if whole and 2 * stored < room.history else room.stretch
        state_room = room.states // narrowing
        label_room = min(room.labels // narrowing, (room.history - stored) // min(count - layer, 8))
        alive = used = 0
        for child in ranked[:children]:
            facts = next_layer.children.facts[child]
            next_layer.table[facts.slot] = -1
            if alive == state_room or used >= label_room:
                cut = min(cut, facts.estimate)
                continue
            size = _gather(search, labels, next_layer, facts.move, next_labels[used:], spare_front)
            first_peer = next_layer.children.facts[facts.first_peer]
            size = _drop_dominated(
                next_layer, child, states, first_peer.peer, next_labels, used, size
            )
            if stored + used + size > room.history or _charge(next_layer, meter):
                return np.inf, -np.inf
            if size == 0:
                continue
            facts.first, facts.end = used, used + size
            copy_state(next_layer.children, child, states, alive)
            states.facts[alive].peer, first_peer.peer = first_peer.peer, alive
            alive, used = alive + 1, used + size
        if alive == 0:
            return np.inf, cut
        for label in range(used):
            trail.cell[stored + label] = next_labels[label].cell
            trail.parent[stored + label] = base + next_labels[label].parent
        base, stored = stored, stored + used
        labels, next_labels = next_labels, labels

    # With nobody waiting all states are equal, so the last label of the only one is the cheapest.
    _trace_back(search, trail, stored - 1, times)
    return _cost_of(labels, stored - 1 - base), cut


@inner
def _cost_of(labels: Records, label: int) -> float:
    """A record does not keep its array alive: numba would free it before a last, direct read."""
    return float(labels[label].cost)


@inner
def _set_out(search: Search, states: States, labels: Records) -> None:
    for word in range(states.served.shape[1]):
        states.served[0, word] = 0
    for kind in range(states.waits.shape[1]):
        states.waits[0, kind] = 0
    facts = states.facts[0]
    facts.first, facts.end, facts.estimate, facts.price = 0, 1, -np.inf, 0.0
    for price in search.dominance.prices:
        facts.price += price
    labels[0].time, labels[0].cost = search.dominance.opening[0], 0.0


@inner
def _all_served(states: States, alive: int, aircraft: int) -> bool:
    state = 0
    while state < alive and is_served(states, state, aircraft):
        state += 1
    return state == alive


@inner
def _charge(next_layer: NextLayer, meter: Meter) -> bool:
    steps, next_layer.tally[STEPS] = next_layer.tally[STEPS], 0
    return spend(meter, steps)


@inner
def _gather(
    search: Search,
    labels: Records,
    next_layer: NextLayer,
    move: int,
    front: Records,
    spare: Records,
) -> int:
    """Put the labels of all the moves into one state in `front`, and count them."""
    size = 0
    while move >= 0:
        target = next_layer.front if size else front
        made, _ = extend(search.cells, search.dominance, labels, next_layer.moves[move], target)
        if size:
            made = merge(front, size, next_layer.front, made, spare)
            for label in range(made):
                front[label] = spare[label]
        size, move = made, next_layer.moves[move].sibling
        next_layer.tally[STEPS] += 8 + 2 * size
    return size


@inner
def _drop_dominated(
    next_layer: NextLayer,
    child: int,
    kept: States,
    peer: int,
    labels: Records,
    first: int,
    size: int,
) -> int:
    """Thin a child's labels by those of kept states that served the same aircraft."""
    while peer >= 0 and size:
        handicap = -NEVER
        for kind in range(kept.waits.shape[1]):
            if kept.waits[peer, kind]:
                handicap = max(
                    handicap, kept.waits[peer, kind] - next_layer.children.waits[child, kind]
                )
        facts = kept.facts[peer]
        size = drop_beaten(labels[first:], size, labels[facts.first : facts.end], handicap)
        next_layer.tally[STEPS] += 2 + (size + kept.waits.shape[1]) // 4
        peer = facts.peer
    return size


@inner
def _trace_back(search: Search, trail: _Trail, label: int, times: Ints) -> None:
    start = search.cells.start
    while label > 0:
        cell, low, high = trail.cell[label], 0, len(times) - 1
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if start[middle + 1] <= cell else (low, middle)
        times[low], label = search.cells.time[cell], trail.parent[label]
