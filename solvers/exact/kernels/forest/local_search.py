"""A good schedule, quickly: move one aircraft a few places while that helps.

Each aircraft in turn takes the branch and the time that suit it best behind those ahead.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.compiling import allocating, bulky, inner, kernel
from solvers.exact.kernels.forest.sequence import Sequence, clear_behind, note_latest
from solvers.exact.kernels.forest.ways import CHOICE, FINAL, Ways, raise_times
from solvers.exact.kernels.meter import Meter, spend
from solvers.exact.kernels.traffic import NEVER, Traffic, cost_at, latest

# A move's effect is taken to have died out after so many aircraft that keep their times.
_UNCHANGED = 3


class _Packing(NamedTuple):
    sequence: Sequence
    overrun: Ints
    """Seconds past the end of the window. Less overrun beats any saving of cost."""
    cost: Floats
    scratch: Ints
    tight: bool
    """Whether each takes its earliest time, which leaves the most room, and not its cheapest."""


@kernel
def pack_and_improve(
    ways: Ways,
    traffic: Traffic,
    order: Ints,
    schedule: Ints,
    tight: bool,
    reach: int,
    passes: int,
    meter: Meter,
) -> bool:
    """Improve `order` in place and fill `schedule` by place. True if that schedule is safe."""
    count = len(order)
    held = _blank(order, schedule, tight)
    trial = _blank(np.empty(count, np.int64), np.empty(schedule.shape, np.int64), tight)
    improved = True
    while True:
        overrun = 0
        for place in range(count):
            _pack(ways, traffic, held, place)
            _copy(held, trial, place)
            overrun += held.overrun[place]
        if spend(meter, 10 * count) or not improved or passes == 0:
            return overrun == 0
        improved, passes = False, passes - 1
        for source in range(count):
            for target in range(max(source - reach, 0), min(source + reach + 1, count)):
                if target != source and target != source - 1 and not spend(meter, 1):
                    improved |= _try_move(ways, traffic, held, trial, source, target, meter)


@allocating
def _blank(order: Ints, schedule: Ints, tight: bool) -> _Packing:
    count = len(order)
    return _Packing(
        Sequence(order, schedule, np.empty(count, np.int64)),
        np.empty(count, np.int64),
        np.empty(count),
        np.empty(schedule.shape[1] - FINAL, np.int64),
        tight,
    )


@inner
def _try_move(
    ways: Ways,
    traffic: Traffic,
    held: _Packing,
    trial: _Packing,
    source: int,
    target: int,
    meter: Meter,
) -> bool:
    """Keep the move if it helps. The two packings are equal before and after."""
    order, step = held.sequence.order, 1 if target > source else -1
    group = traffic.group[ways.option_start[order[source]]]
    for place in range(source + step, target + step, step):
        if group >= 0 and traffic.group[ways.option_start[order[place]]] == group:
            return False
    for place in range(source, target, step):
        trial.sequence.order[place] = order[place + step]
    trial.sequence.order[target] = order[source]

    low, high = min(source, target), max(source, target)
    end, overrun, change, scale, calm = low, 0, 0.0, 0.0, 0
    while end < len(order) and calm < _UNCHANGED:
        _pack(ways, traffic, trial, end)
        overrun += trial.overrun[end] - held.overrun[end]
        change += trial.cost[end] - held.cost[end]
        scale += abs(held.cost[end])
        shift = trial.sequence.schedule[end, FINAL] - held.sequence.schedule[end, FINAL]
        losing = overrun > 0 or (overrun == 0 and change >= 0)
        calm = calm + 1 if end > high and (shift == 0 or (shift > 0 and losing)) else 0
        end += 1
    spend(meter, 10 * (end - low))
    better = overrun < 0 or (overrun == 0 and change < -1e-9 * scale)
    for place in range(low, end):
        _copy(trial if better else held, held if better else trial, place)
    return better


@bulky
def _pack(ways: Ways, traffic: Traffic, packing: _Packing, place: int) -> None:
    sequence, times = packing.sequence, packing.scratch
    aircraft, row = sequence.order[place], sequence.schedule[place]
    best = NEVER, np.inf, NEVER
    for option in range(ways.option_start[aircraft], ways.option_start[aircraft + 1]):
        clear_behind(ways, traffic, sequence, place, option, times)
        if raise_times(ways, option, times):
            overrun, (cost, time) = 0, _cheapest_from(traffic, option, times[0])
            if time > times[0] and not packing.tight:
                times[0] = time
                raise_times(ways, option, times)
                cost = cost_at(traffic, option, times[0])
        else:
            clear_behind(ways, traffic, sequence, place, option, times)
            overrun = _overrun(ways, traffic, option, times)
            cost = cost_at(traffic, option, latest(traffic, option))
        if (overrun, cost, times[0]) < best:
            best = overrun, cost, times[0]
            row[CHOICE] = option - ways.option_start[aircraft]
            for depth, time in enumerate(times):
                row[FINAL + depth] = time
    packing.overrun[place], packing.cost[place] = best[0], best[1]
    note_latest(sequence, place)


@inner
def _cheapest_from(traffic: Traffic, option: int, first: int) -> tuple[float, int]:
    """The least cost at an allowed time from `first` on, and the first time that has it."""
    least, best = cost_at(traffic, option, first), first
    settled = traffic.nominal[option] + traffic.rising_from
    for piece in range(traffic.piece_start[option], traffic.piece_start[option + 1]):
        start = max(traffic.piece_first[piece], first)
        for time in range(start, min(traffic.piece_last[piece], max(start, settled)) + 1):
            cost = cost_at(traffic, option, time)
            if cost < least:
                least, best = cost, time
        if start >= settled:
            break
    return least, best


@inner
def _overrun(ways: Ways, traffic: Traffic, option: int, times: Ints) -> int:
    """Join by the legs times that no window allows, and say about how much too late they are."""
    first = ways.first_point[option]
    for depth in range(ways.depth[first] + 1):
        times[0] = max(times[0], times[depth] + ways.least[ways.chain[first, depth]])
    for depth in range(ways.depth[first] + 1):
        times[depth] = max(times[depth], times[0] - ways.most[ways.chain[first, depth]])
    slack = ways.most[first] - ways.least[first]
    return int(max(times[0] + slack - latest(traffic, option), 1))


@inner
def _copy(source: _Packing, target: _Packing, place: int) -> None:
    target.sequence.order[place] = source.sequence.order[place]
    target.sequence.latest[place] = source.sequence.latest[place]
    target.overrun[place], target.cost[place] = source.overrun[place], source.cost[place]
    for column in range(source.sequence.schedule.shape[1]):
        target.sequence.schedule[place, column] = source.sequence.schedule[place, column]
