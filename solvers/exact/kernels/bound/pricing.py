"""Choosing the prices that make the Lagrangian bound at one point as high as possible."""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bound.bundle import (
    MAX_PLANES,
    MIN_PROMISED_GAIN,
    best_step,
    complete_plane,
    dot,
    make_bundle,
    make_room,
)
from solvers.exact.kernels.bound.network import PathNetwork, count_shortfall, sweep, sweep_steps
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.traffic import TrafficArrays, cost_at, tau


@kernel
def guess_prices(traffic: TrafficArrays, order: Ints, times: Ints) -> Floats:
    """Return a first price for each place of a good schedule.

    It is the aircraft's own cost, plus what its neighbours would save if it were not there.
    """
    prices = np.empty(len(order))
    for place in range(len(order)):
        prices[place] = cost_at(traffic, order[place], times[place])
        for step in range(-1, 2, 2):
            prices[place] += _neighbours_saving(traffic, order, times, place, step)
    return prices


@kernel
def raise_bound(
    network: PathNetwork,
    prices: Floats,
    queue: Ints,
    step_size: float,
    target: float,
    cutoff: float,
    sweeps: int,
    meter: WorkMeter,
) -> tuple[float, float]:
    """Improve `prices` in place by the bundle method. Return their bound and the next step size.

    It makes up to `sweeps` sweeps, and stops early once the bound reaches `cutoff` or stops nearing
    `target`. `queue` is the likely order of the aircraft. `step_size` scales the steps, and 0 means
    that it is chosen afresh.
    """
    count = len(prices)
    room = min(sweeps + 1, MAX_PLANES)
    bundle = make_bundle(room, count)
    step, trial = np.empty(count), np.empty(count)
    bound = sweep(network, prices)
    count_shortfall(network, bundle.slopes[0])
    complete_plane(bundle, 0, 1, queue)
    bundle.weight[0] = 1.0
    planes = 1
    if step_size == 0:
        step_size = (target - bound) / max(2 * bundle.products[0, 0], 1.0)
    for _ in range(sweeps):
        promise = best_step(bundle, planes, step_size, step)
        if bound >= cutoff or promise < MIN_PROMISED_GAIN * (target - bound):
            break
        if spend(meter, sweep_steps(network) + planes * (count // 4 + 20)):
            break
        for i in range(count):
            trial[i] = prices[i] + step[i]
        gain = sweep(network, trial) - bound
        new = planes if planes < room else make_room(bundle, queue)
        planes = min(planes + 1, room)
        count_shortfall(network, bundle.slopes[new])
        complete_plane(bundle, new, planes, queue)
        bundle.height[new] = max(gain - dot(bundle.slopes[new], step), 0.0)
        if gain > 0:
            for plane in range(planes):
                rise = dot(bundle.slopes[plane], step) - gain
                bundle.height[plane] = max(bundle.height[plane] + rise, 0.0)
            for i in range(count):
                prices[i] = trial[i]
            bound += gain
            if gain > promise / 2:
                step_size *= 2.0
        elif bundle.height[new] > promise:
            step_size *= 0.9
    return bound, step_size


@helper
def _neighbours_saving(
    traffic: TrafficArrays, order: Ints, times: Ints, place: int, step: int
) -> float:
    """Return what the tight queue on one side of `place` would save by closing up towards it."""
    saved = most = 0.0
    other = place + step
    while 0 <= other < len(order):
        ahead, behind = min(other, other - step), max(other, other - step)
        interval = tau(traffic, order[ahead], order[behind])
        if times[behind] - times[ahead] > interval:
            break
        aircraft, time = order[other], times[other]
        if step > 0:
            moved = min(time, max(time - interval, traffic.nominal[aircraft]))
        else:
            moved = max(time, min(time + interval, traffic.nominal[aircraft]))
        saved += cost_at(traffic, aircraft, time) - cost_at(traffic, aircraft, moved)
        most = max(most, saved)
        other += step
    return most
