"""Local search for a good order at one point: move one aircraft a few places while that helps.

An order is judged by packing it as tightly as it goes, and charging each aircraft the least that it
can pay from that time on. In a queue, where the order matters most, that is nearly its true cost.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.traffic import NEVER, TrafficArrays, latest, next_allowed, tau

# Packing looks back over this many aircraft. Its times need not be safe, so that is enough.
_MAX_LOOK_BACK = 12


class _Packing(NamedTuple):
    """An order with each aircraft at its earliest time. All arrays go by place in the order."""

    order: Ints
    time: Ints
    overrun: Ints
    """Seconds past the end of the window. Less overrun beats any saving of cost."""
    cost: Floats


@kernel
def improve_order(
    traffic: TrafficArrays, order: Ints, reach: int, passes: int, meter: WorkMeter
) -> Ints:
    """Improve `order` in place, and return its packed times by place.

    An aircraft moves up to `reach` places, in up to `passes` passes through the order.
    """
    count = len(order)
    held = _Packing(order, np.empty(count, np.int64), np.empty(count, np.int64), np.empty(count))
    for place in range(count):
        _pack(traffic, held, place)
    trial = _Packing(order.copy(), held.time.copy(), held.overrun.copy(), held.cost.copy())
    for _ in range(passes):
        improved = False
        for source in range(count):
            for target in range(max(source - reach, 0), min(source + reach + 1, count)):
                if target != source and target != source - 1:
                    improved |= _try_move(traffic, held, trial, source, target, meter)
            if spend(meter, 1):
                return held.time
        if not improved:
            break
    return held.time


@helper
def _try_move(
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
    moved = held.order[source]
    step = 1 if target > source else -1
    for place in range(source + step, target + step, step):
        if traffic.group[moved] >= 0 and traffic.group[held.order[place]] == traffic.group[moved]:
            return False
    for place in range(source, target, step):
        trial.order[place] = held.order[place + step]
    trial.order[target] = moved

    low, high = min(source, target), max(source, target)
    end = low
    overrun = 0
    change = scale = 0.0
    while end < len(held.order):
        _pack(traffic, trial, end)
        overrun += trial.overrun[end] - held.overrun[end]
        change += trial.cost[end] - held.cost[end]
        scale += abs(held.cost[end])
        shift = trial.time[end] - held.time[end]
        end += 1
        # Behind the move everyone shifts the same way, so a loss can only grow.
        losing = overrun > 0 or (overrun == 0 and change >= 0)
        if end > high + 1 and (shift == 0 or (shift > 0 and losing)):
            break
    spend(meter, 2 * (end - low))
    better = overrun < 0 or (overrun == 0 and change < -1e-9 * scale)
    for place in range(low, end):
        if better:
            _copy(trial, held, place)
        else:
            _copy(held, trial, place)
    return better


@helper
def _pack(traffic: TrafficArrays, packing: _Packing, place: int) -> None:
    aircraft = packing.order[place]
    free = -NEVER
    for ahead in range(place - 1, max(place - 1 - _MAX_LOOK_BACK, -1), -1):
        if packing.time[ahead] + traffic.longest_tau <= free:
            break
        free = max(free, packing.time[ahead] + tau(traffic, packing.order[ahead], aircraft))
    last = latest(traffic, aircraft)
    time = next_allowed(traffic, aircraft, min(free, last))
    least = traffic.least_from[time - traffic.nominal[aircraft] + traffic.zero]
    early = time < traffic.nominal[aircraft]
    packing.time[place] = max(time, free)
    packing.overrun[place] = max(free - last, 0)
    weight = traffic.early_weight[aircraft] if early else traffic.late_weight[aircraft]
    packing.cost[place] = least * weight


@helper
def _copy(source: _Packing, target: _Packing, place: int) -> None:
    target.order[place], target.time[place] = source.order[place], source.time[place]
    target.overrun[place], target.cost[place] = source.overrun[place], source.cost[place]
