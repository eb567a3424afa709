"""Local search with several points: move one aircraft a few places while that helps.

An order is judged by packing it: each aircraft in turn takes the path and the time that suit it
best, behind those ahead of it.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.forest.paths import CHOICE, FINAL, PathArrays, raise_times
from solvers.exact.kernels.forest.sequence import ServedSequence, clear_behind, note_latest
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import (
    allocating_helper,
    allow_interrupt,
    helper,
    kernel,
    large_helper,
)
from solvers.exact.kernels.traffic import NEVER, TrafficArrays, cost_at, latest

# A move's effect is taken to have died out after so many aircraft that keep their times.
_PLACES_WITHOUT_GAIN = 3


class _Packing(NamedTuple):
    """A packed order. All arrays but `scratch` go by place in the order."""

    sequence: ServedSequence
    overrun: Ints
    """Seconds past the end of the window. Less overrun beats any saving of cost."""
    cost: Floats
    scratch: Ints
    tight: bool
    """Whether each takes its earliest time, which leaves the most room, and not its cheapest."""


@kernel
def pack_and_improve(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    order: Ints,
    schedule: Ints,
    tight: bool,
    reach: int,
    passes: int,
    meter: WorkMeter,
) -> bool:
    """Improve `order` in place, fill `schedule` by place, and return whether that is safe.

    An aircraft moves up to `reach` places, in up to `passes` passes through the order. With
    `tight`, each takes its earliest time and not its cheapest.
    """
    count = len(order)
    held = _blank(order, schedule, tight)
    trial = _blank(np.empty(count, np.int64), np.empty(schedule.shape, np.int64), tight)
    improved = True
    while True:
        overrun = 0
        for place in range(count):
            _pack(path_arrays, traffic, held, place)
            _copy(held, trial, place)
            overrun += held.overrun[place]
        if spend(meter, 10 * count) or not improved or passes == 0:
            return overrun == 0
        improved = False
        passes -= 1
        for source in range(count):
            for target in range(max(source - reach, 0), min(source + reach + 1, count)):
                if target != source and target != source - 1 and not spend(meter, 1):
                    improved |= _try_move(path_arrays, traffic, held, trial, source, target, meter)


@allocating_helper
def _blank(order: Ints, schedule: Ints, tight: bool) -> _Packing:
    count = len(order)
    return _Packing(
        ServedSequence(order, schedule, np.empty(count, np.int64)),
        np.empty(count, np.int64),
        np.empty(count),
        np.empty(schedule.shape[1] - FINAL, np.int64),
        tight,
    )


@helper
def _try_move(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    held: _Packing,
    trial: _Packing,
    source: int,
    target: int,
    meter: WorkMeter,
) -> bool:
    """Move the aircraft at `source` to `target` if that helps, and return whether it did.

    `held` is the present order and `trial` is scratch. They are equal before and after.
    """
    order = held.sequence.order
    step = 1 if target > source else -1
    group = traffic.group[path_arrays.option_start[order[source]]]
    for place in range(source + step, target + step, step):
        if group >= 0 and traffic.group[path_arrays.option_start[order[place]]] == group:
            return False
    for place in range(source, target, step):
        trial.sequence.order[place] = order[place + step]
    trial.sequence.order[target] = order[source]

    low, high = min(source, target), max(source, target)
    end = low
    overrun = without_gain = 0
    change = scale = 0.0
    while end < len(order) and without_gain < _PLACES_WITHOUT_GAIN:
        _pack(path_arrays, traffic, trial, end)
        overrun += trial.overrun[end] - held.overrun[end]
        change += trial.cost[end] - held.cost[end]
        scale += abs(held.cost[end])
        shift = trial.sequence.schedule[end, FINAL] - held.sequence.schedule[end, FINAL]
        losing = overrun > 0 or (overrun == 0 and change >= 0)
        cannot_gain_here = end > high and (shift == 0 or (shift > 0 and losing))
        without_gain = without_gain + 1 if cannot_gain_here else 0
        end += 1
    spend(meter, 10 * (end - low))
    better = overrun < 0 or (overrun == 0 and change < -1e-9 * scale)
    for place in range(low, end):
        if better:
            _copy(trial, held, place)
        else:
            _copy(held, trial, place)
    return better


@large_helper
def _pack(path_arrays: PathArrays, traffic: TrafficArrays, packing: _Packing, place: int) -> None:
    allow_interrupt()
    sequence, times = packing.sequence, packing.scratch
    aircraft, row = sequence.order[place], sequence.schedule[place]
    best = NEVER, np.inf, NEVER
    for option in range(path_arrays.option_start[aircraft], path_arrays.option_start[aircraft + 1]):
        clear_behind(path_arrays, traffic, sequence, place, option, times)
        if raise_times(path_arrays, option, times):
            overrun = 0
            cost, time = _cheapest_from(traffic, option, times[0])
            if time > times[0] and not packing.tight:
                times[0] = time
                raise_times(path_arrays, option, times)
                cost = cost_at(traffic, option, times[0])
        else:
            clear_behind(path_arrays, traffic, sequence, place, option, times)
            overrun = _overrun(path_arrays, traffic, option, times)
            cost = cost_at(traffic, option, latest(traffic, option))
        if (overrun, cost, times[0]) < best:
            best = overrun, cost, times[0]
            row[CHOICE] = option - path_arrays.option_start[aircraft]
            for depth, time in enumerate(times):
                row[FINAL + depth] = time
    packing.overrun[place], packing.cost[place] = best[0], best[1]
    note_latest(sequence, place)


@helper
def _cheapest_from(traffic: TrafficArrays, option: int, first: int) -> tuple[float, int]:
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


@helper
def _overrun(path_arrays: PathArrays, traffic: TrafficArrays, option: int, times: Ints) -> int:
    """Make times that no window allows agree with the legs. Return about how late they are."""
    first = path_arrays.first_point[option]
    for depth in range(path_arrays.depth[first] + 1):
        times[0] = max(times[0], times[depth] + path_arrays.least[path_arrays.chain[first, depth]])
    for depth in range(path_arrays.depth[first] + 1):
        times[depth] = max(
            times[depth], times[0] - path_arrays.most[path_arrays.chain[first, depth]]
        )
    slack = path_arrays.most[first] - path_arrays.least[first]
    return int(max(times[0] + slack - latest(traffic, option), 1))


@helper
def _copy(source: _Packing, target: _Packing, place: int) -> None:
    target.sequence.order[place] = source.sequence.order[place]
    target.sequence.latest[place] = source.sequence.latest[place]
    target.overrun[place], target.cost[place] = source.overrun[place], source.cost[place]
    for column in range(source.sequence.schedule.shape[1]):
        target.sequence.schedule[place, column] = source.sequence.schedule[place, column]
