"""Exchange dominance with several points: when two aircraft of one kind should swap flights."""

import numpy as np

from solvers.arrays import Bools, Ints
from solvers.exact.kernels.bits import WORD_BITS, bit_of
from solvers.exact.kernels.cells import seek
from solvers.exact.kernels.forest.block import ForestRules, OpenOptions
from solvers.exact.kernels.forest.paths import PathArrays, pieces_of
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.search.dominance import CLEAR_GAIN, ROUNDING, neighbourhood
from solvers.exact.kernels.traffic import TrafficArrays, cost_at, next_allowed


@kernel
def mark_exchanges(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    members: Ints,
    rules: ForestRules,
    options: OpenOptions,
    rank: Ints,
    meter: WorkMeter,
) -> Ints:
    """Return for each cell, as bits, the neighbours that must be served before it is used.

    Whichever later cell such a neighbour took, swapping the two flights would be no worse. A swap
    that gains nothing counts only in favour of the lower `rank`.
    """
    count, cells = len(members), options.cells
    yields_to = np.zeros(len(cells.time), np.int64)
    holds = np.empty(len(cells.time), np.bool_)
    for own, j in enumerate(options.aircraft):
        base = neighbourhood(j, count)
        for i in range(base, min(base + WORD_BITS, count)):
            alike = rules.kind[i] == rules.kind[j] and rules.unordered[i] and rules.unordered[j]
            if i == j or not alike:
                continue
            begin = cells.start[own]
            pair = (members[i], members[j])
            end = _mark_swaps(
                path_arrays, traffic, rules, options, own, i, pair, rank[i] < rank[j], holds
            )
            for cell in range(begin, end):
                if holds[cell]:
                    yields_to[cell] |= bit_of(i - base)
            if spend(meter, 2 * (end - begin) + 10):
                return yields_to
    return yields_to


@helper
def _mark_swaps(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    rules: ForestRules,
    options: OpenOptions,
    own: int,
    i: int,
    pair: tuple[int, int],
    ties_count: bool,
    holds: Bools,
) -> int:
    """Mark in `holds` the cells of option `own` at which its aircraft should swap with aircraft i.

    `pair` has the scenario-wide numbers of i and of that aircraft. Returns the end of the cells
    that were filled in.
    """
    cells, mine = options.cells, options.number[own]
    begin, end = cells.start[own], cells.start[own + 1]
    theirs_here = _same_branch(path_arrays, pair[0], mine)
    last = cells.time[begin] - 1
    for other in range(options.start[i], options.start[i + 1]):
        last = max(last, cells.time[cells.start[other + 1] - 1])
    # Past the other's last time a cell is never used while it waits.
    end = seek(cells, begin, end, last + 1) if theirs_here >= 0 else begin
    for cell in range(begin, end):
        holds[cell] = True
    margin = -ROUNDING if ties_count else CLEAR_GAIN
    final = path_arrays.chain[path_arrays.first_point[mine], 0]
    for other in range(options.start[i], options.start[i + 1]):
        theirs = options.number[other]
        mine_there = _same_branch(path_arrays, pair[1], theirs)
        later = cells.start[other + 1] - 1
        worst = -np.inf
        gap = 0
        if (
            path_arrays.chain[path_arrays.first_point[theirs], 0] == final
            and rules.twin_count[final] == 1
        ):
            gap = rules.tau[rules.table[final], rules.kind[i], rules.kind[i]]
        for cell in range(end - 1, begin - 1, -1):
            time = int(cells.time[cell])
            while (
                worst < np.inf and later >= cells.start[other] and cells.time[later] >= time + gap
            ):
                then = int(cells.time[later])
                if mine_there >= 0 and _can_fly(path_arrays, traffic, mine_there, theirs, then):
                    a, b = cost_at(traffic, mine_there, then), cost_at(traffic, theirs, then)
                    worst = max(worst, a - b + margin * (abs(a) + abs(b)))
                else:
                    worst = np.inf
                later -= 1
            if holds[cell] and worst > -np.inf:
                holds[cell] = worst < np.inf and _can_fly(
                    path_arrays, traffic, theirs_here, mine, time
                )
                if holds[cell]:
                    now = cost_at(traffic, mine, time) - cost_at(traffic, theirs_here, time)
                    holds[cell] = worst < now or (ties_count and worst == now)
    return end


@helper
def _same_branch(path_arrays: PathArrays, aircraft: int, option: int) -> int:
    """The aircraft's option through the same points as this one, or −1."""
    for own in range(path_arrays.option_start[aircraft], path_arrays.option_start[aircraft + 1]):
        if path_arrays.first_point[own] == path_arrays.first_point[option]:
            return own
    return -1


@helper
def _can_fly(
    path_arrays: PathArrays, traffic: TrafficArrays, taker: int, giver: int, time: int
) -> bool:
    """Whether one option allows every flight of another that ends at this final time."""
    if next_allowed(traffic, taker, time) != time:
        return False
    first = path_arrays.first_point[giver]
    if path_arrays.depth[first] == 0:
        return True
    begin, end = pieces_of(path_arrays, giver, path_arrays.depth[first])
    cover, covers_end = pieces_of(path_arrays, taker, path_arrays.depth[first])
    for piece in range(begin, end):
        low = max(path_arrays.piece_first[piece], time - path_arrays.most[first])
        high = min(path_arrays.piece_last[piece], time - path_arrays.least[first])
        if low <= high:
            while cover < covers_end and path_arrays.piece_last[cover] < high:
                cover += 1
            if cover == covers_end or path_arrays.piece_first[cover] > low:
                return False
    return True
