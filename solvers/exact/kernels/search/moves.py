"""The moves out of a state of the search at one point: who passes next, and into which state."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Bools, Ints
from solvers.exact.kernels.bits import bit_of, word_of
from solvers.exact.kernels.cells import Cells, seek
from solvers.exact.kernels.rules import OnePointRules
from solvers.exact.kernels.running import helper
from solvers.exact.kernels.search.dominance import Dominance, neighbourhood
from solvers.exact.kernels.search.labels import Records, extend
from solvers.exact.kernels.search.states import States, find_or_enter, is_served, waiting_from
from solvers.exact.kernels.traffic import NEVER

MOVES, CHILDREN, STEPS = range(3)
"""The places in `NextLayer.tally` of the counts of moves, of new states and of work."""


class PassInput(NamedTuple):
    """The input of one pass, which stays the same through it."""

    rules: OnePointRules
    cells: Cells
    dominance: Dominance
    cutoff: float
    """Only schedules that cost less than this are wanted."""
    slack_weight: float
    """How much a state's rank gains for each second that it has to spare."""


class NextLayer(NamedTuple):
    """The next layer while it is being built."""

    children: States
    moves: Records
    table: NDArray[np.int32]
    """The hash table that finds equal states among `children`."""
    tally: Ints
    front: Records
    """Scratch for a front of labels. `waiting` and `gap_seen` are scratch too."""
    waiting: Ints
    gap_seen: Bools


@helper
def branch(
    search: PassInput,
    states: States,
    state: int,
    labels: Records,
    cursor: int,
    next_layer: NextLayer,
) -> bool:
    """Add the moves out of a state to the next layer, and return whether they all fitted.

    Every state of the layer has served the first `cursor` aircraft by deadline.
    """
    rules, cells, dominance = search.rules, search.cells, search.dominance
    facts = states.facts[state]
    soonest = labels[facts["first"]]["time"]
    cheapest = labels[facts["end"] - 1]["cost"]
    count = 0
    due = NEVER
    for place in range(cursor, len(dominance.by_deadline)):
        if dominance.opening[place] > due:
            break
        aircraft = dominance.by_deadline[place]
        if not is_served(states, state, aircraft):
            next_layer.waiting[count] = aircraft
            count += 1
            due = min(due, dominance.deadline[aircraft])
    next_layer.tally[STEPS] += 3 + count

    settled, settled_at = _first_to_settle(
        search, states, state, labels, next_layer.waiting[:count]
    )
    leaves_room_until = due - count * rules.longest_tau
    for aircraft in next_layer.waiting[:count]:
        kind = rules.kind[aircraft]
        wait = states.waits[state, kind]
        end = cells.start[aircraft + 1]
        if soonest + wait > dominance.deadline[aircraft]:
            return True
        neighbours = waiting_from(states, state, neighbourhood(aircraft, len(rules.kind)))
        yields = dominance.always_yields_to[aircraft] & neighbours
        if yields and soonest + wait >= dominance.yields_from[aircraft]:
            continue
        cell = seek(cells, cells.start[aircraft], end, soonest + wait)
        allowance = search.cutoff - facts["price"] + dominance.prices[aircraft]
        if cheapest + dominance.outlook[cell] >= allowance:
            continue
        if not _is_next(rules, states, state, aircraft):
            continue
        limit = NEVER
        if settled >= 0 and settled != aircraft:
            limit = settled_at + rules.shadow[rules.kind[settled], kind] - 1
        if cells.time[cell] > min(limit, due):
            continue
        last_time = leaves_room_until
        if limit > leaves_room_until or search.slack_weight > 0:
            last_time = _last_time_leaving_room(
                rules, dominance, next_layer.waiting[:count], aircraft
            )
            next_layer.tally[STEPS] += 1 + count // 4
        if next_layer.tally[MOVES] + 1 >= len(next_layer.moves):
            return False
        # The last record is scratch: only a move that leads somewhere is copied into the list.
        move = next_layer.moves[-1]
        move["first"], move["end"], move["aircraft"] = facts["first"], facts["end"], aircraft
        move["wait"], move["limit"], move["allowance"] = wait, min(limit, last_time), allowance
        move["waiting"] = neighbours
        if not _add_moves(search, states, state, labels, last_time, next_layer):
            return False
    return True


@helper
def _is_next(rules: OnePointRules, states: States, state: int, aircraft: int) -> bool:
    ahead = rules.predecessor[aircraft]
    return bool(ahead < 0 or is_served(states, state, ahead))


@helper
def _first_to_settle(
    search: PassInput, states: States, state: int, labels: Records, waiting: Ints
) -> tuple[int, int]:
    """Return the waiting aircraft whose best remaining time comes first, and that time.

    No other aircraft should pass so late that this one could have had that time before it at no
    cost.
    """
    rules, cells = search.rules, search.cells
    last = labels[states.facts[state]["end"] - 1]["time"]
    settled, settled_at = -1, NEVER
    for aircraft in waiting:
        ready = last + states.waits[state, rules.kind[aircraft]]
        if ready < settled_at and _is_next(rules, states, state, aircraft):
            end = cells.start[aircraft + 1]
            cell = seek(cells, cells.start[aircraft], end, ready)
            if cell < end and search.dominance.cheapest_time[cell] < settled_at:
                settled, settled_at = aircraft, search.dominance.cheapest_time[cell]
    return settled, settled_at


@helper
def _last_time_leaving_room(
    rules: OnePointRules, dominance: Dominance, waiting: Ints, aircraft: int
) -> int:
    last = NEVER
    queue = 0
    for other in waiting:
        if other != aircraft:
            queue += rules.least_lead[rules.kind[other]]
            behind = rules.tau[rules.kind[aircraft], rules.kind[other]]
            last = min(last, dominance.deadline[other] - max(queue, behind))
    return last


@helper
def _add_moves(
    search: PassInput,
    states: States,
    state: int,
    labels: Records,
    last_time: int,
    next_layer: NextLayer,
) -> bool:
    """Add the move in the scratch record, once for each state that it can lead to.

    Without the triangle inequality, the intervals behind earlier aircraft may still be running
    after one that follows closely. So each such close gap leads to a state of its own.
    """
    rules, cells, dominance = search.rules, search.cells, search.dominance
    move = next_layer.moves[-1]
    clear = move["wait"]
    for kind in range(len(rules.tau)):
        lasting = states.waits[state, kind] - rules.tau[rules.kind[move["aircraft"]], kind]
        if lasting > clear and _kind_waits(rules, states, state, kind, move["aircraft"]):
            clear = lasting
    move["gap"], move["exact"] = clear, False
    fitted = _add_move(search, states, state, labels, last_time, next_layer)
    if clear == move["wait"]:
        return fitted

    cell, end = cells.start[move["aircraft"]], cells.start[move["aircraft"] + 1]
    least = max(move["wait"], cells.time[cell] - labels[move["end"] - 1]["time"])
    most = least - 1
    for parent in range(move["first"], move["end"]):
        time = labels[parent]["time"]
        at = cell = seek(cells, cell, end, time + move["wait"])
        while at < end and cells.time[at] < min(time + clear, move["limit"] + 1):
            if labels[parent]["cost"] + cells.cost[at] + dominance.onward[at] < move["allowance"]:
                next_layer.gap_seen[cells.time[at] - time - least] = True
                most = max(most, cells.time[at] - time)
            at = dominance.cheaper[at]
            next_layer.tally[STEPS] += 1
    for gap in range(least, most + 1):
        if next_layer.gap_seen[gap - least]:
            next_layer.gap_seen[gap - least] = False
            move["gap"], move["exact"] = gap, True
            fitted = fitted and _add_move(search, states, state, labels, last_time, next_layer)
    return fitted


@helper
def _add_move(
    search: PassInput,
    states: States,
    state: int,
    labels: Records,
    last_time: int,
    next_layer: NextLayer,
) -> bool:
    move: Any = next_layer.moves[-1]
    size, estimate = extend(search.cells, search.dominance, labels, move, next_layer.front)
    next_layer.tally[STEPS] += 2 + size + (move["end"] - move["first"])
    if size == 0:
        return True
    if next_layer.tally[MOVES] + 1 >= len(next_layer.moves):
        return False

    rules, children = search.rules, next_layer.children
    new = next_layer.tally[CHILDREN]
    for word in range(states.served.shape[1]):
        children.served[new, word] = states.served[state, word]
    children.served[new, word_of(move["aircraft"])] |= bit_of(move["aircraft"])
    for kind in range(len(rules.tau)):
        wait = max(
            rules.tau[rules.kind[move["aircraft"]], kind], states.waits[state, kind] - move["gap"]
        )
        matters = _kind_waits(rules, states, state, kind, move["aircraft"])
        children.waits[new, kind] = wait if matters else 0
    child = find_or_enter(children, new, next_layer.table)
    facts = children.facts[child]
    if child == new:
        next_layer.tally[CHILDREN] += 1
        facts["price"] = states.facts[state]["price"] - search.dominance.prices[move["aircraft"]]
        facts["estimate"] = facts["rank"] = np.inf
        facts["move"] = -1
    facts["estimate"] = min(facts["estimate"], estimate + facts["price"])
    facts["rank"] = min(
        facts["rank"],
        estimate + facts["price"] + search.slack_weight * (next_layer.front[0]["time"] - last_time),
    )
    move["sibling"], facts["move"] = facts["move"], next_layer.tally[MOVES]
    next_layer.moves[facts["move"]] = move
    next_layer.tally[MOVES] += 1
    next_layer.tally[STEPS] += 6 + len(rules.tau) // 2 + states.served.shape[1]
    return True


@helper
def _kind_waits(
    rules: OnePointRules, states: States, state: int, kind: int, next_served: int
) -> bool:
    """Whether any aircraft of this kind will still wait once `next_served` has passed."""
    for word in range(states.served.shape[1] - 1, -1, -1):
        bits = rules.kind_bits[kind, word] & ~states.served[state, word]
        if word == word_of(next_served):
            bits &= ~bit_of(next_served)
        if bits:
            return True
    return False
