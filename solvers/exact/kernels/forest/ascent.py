"""Raising the Lagrangian bound with several points: a bundle method over prices and tolls.

A toll's slope is the number of aircraft that occupy its second, less one. So a cutting plane stores
only the spans of seconds that are occupied, and its dot products use running sums. Tolls must not
be negative. The push that this needs is found after each step and used in the next, as in Kiwiel's
alternating linearisation.
"""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bound.bundle import (
    MAX_PLANES,
    MIN_PROMISED_GAIN,
    Bundle,
    best_step,
    complete_plane,
    dot,
    make_bundle,
)
from solvers.exact.kernels.forest.lagrangian import RelaxedProblem, evaluate
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel, large_helper


@kernel
def raise_bound(
    relaxed: RelaxedProblem,
    prices: Floats,
    tolls: Floats,
    scale: Floats,
    queue: Ints,
    step_size: float,
    target: float,
    cutoff: float,
    sweeps: int,
    sweep_steps: int,
    meter: WorkMeter,
) -> tuple[float, float]:
    """Improve `prices` and `tolls` in place. Return their bound and the next step size.

    It makes up to `sweeps` sweeps, and stops early once the bound reaches `cutoff` or stops nearing
    `target`. `scale` is each toll's step relative to a price's, and `queue` is the likely order of
    the aircraft. A `step_size` of 0 is chosen afresh. `relaxed` is left holding the tolled costs
    and the paths of the bound that is returned.
    """
    count = len(prices)
    size = len(tolls)
    room = min(sweeps + 2, MAX_PLANES)
    bundle = make_bundle(room, count)
    spans = np.ones((room, (4 * count + 32) * (relaxed.path_arrays.chain.shape[1] + 1)), np.int64)
    step, trial, heights = np.empty(count), np.empty(count), np.empty(room)
    trial_tolls = np.empty(size)
    push = np.zeros(size + 1)
    moved = np.zeros(size + 1)
    sums = np.empty(size + 1)
    bound = evaluate(relaxed, prices, tolls, bundle.slopes[0], spans[0], 0.0)
    _complete_plane_with_tolls(bundle, spans, 0, 1, queue, scale, sums)
    bundle.weight[0] = 1.0
    planes = 1
    _step_tolls(bundle, spans, 1, 1.0, scale, tolls, trial_tolls, push, moved)
    if step_size == 0:
        steepness = bundle.products[0, 0] + _dot_with_spans(spans[0], push)
        step_size = (target - bound) / max(2 * steepness, 1.0)
    for _ in range(sweeps):
        for plane in range(planes):
            heights[plane] = bundle.height[plane]
            bundle.height[plane] += step_size * _dot_with_spans(spans[plane], push)
        best_step(bundle, planes, step_size, step)
        _step_tolls(bundle, spans, planes, step_size, scale, tolls, trial_tolls, push, moved)
        promise = 0.0
        for plane in range(planes):
            bundle.height[plane] = heights[plane]
            heights[plane] += dot(bundle.slopes[plane], step) + _dot_with_spans(spans[plane], moved)
            promise += bundle.weight[plane] * heights[plane]
        if bound >= cutoff or promise < MIN_PROMISED_GAIN * (target - bound):
            break
        if spend(meter, sweep_steps + planes * (count + 20)):
            break
        for i in range(count):
            trial[i] = prices[i] + step[i]
        new = planes if planes < room else _drop_lightest(bundle)
        planes = min(planes + 1, room)
        gain = evaluate(relaxed, trial, trial_tolls, bundle.slopes[new], spans[new], 0.0) - bound
        _complete_plane_with_tolls(bundle, spans, new, planes, queue, scale, sums)
        rise = dot(bundle.slopes[new], step) + _dot_with_spans(spans[new], moved)
        bundle.height[new] = max(gain - rise, 0.0)
        heights[new] = gain
        if gain > 0:
            for plane in range(planes):
                bundle.height[plane] = max(heights[plane] - gain, 0.0)
            for i in range(count):
                prices[i] = trial[i]
            for second in range(size):
                tolls[second] = trial_tolls[second]
            bound += gain
            if gain > promise / 2:
                step_size *= 2.0
        elif bundle.height[new] > promise:
            step_size *= 0.9
    return evaluate(relaxed, prices, tolls, step, spans[0], np.inf), step_size


@helper
def _dot_with_spans(spans: Ints, sums: Floats) -> float:
    """Return the dot product of a plane's toll slope and a vector, from its running sums."""
    total = -sums[-1]
    for at in range(1, spans[0], 2):
        total += sums[spans[at + 1]] - sums[spans[at]]
    return float(total)


@helper
def _mark_span_ends(spans: Ints, weight: float, changes: Floats) -> None:
    for at in range(1, spans[0], 2):
        changes[spans[at]] += weight
        changes[spans[at + 1]] -= weight


@large_helper
def _complete_plane_with_tolls(
    bundle: Bundle, spans: Ints, plane: int, planes: int, queue: Ints, scale: Floats, sums: Floats
) -> None:
    complete_plane(bundle, plane, planes, queue)
    for second in range(len(sums)):
        sums[second] = 0.0
    _mark_span_ends(spans[plane], 1.0, sums)
    slope = -1.0
    total = 0.0
    for second in range(len(scale)):
        slope += sums[second]
        sums[second] = total
        total += scale[second] * slope
    sums[-1] = total
    for other in range(planes):
        bundle.products[other, plane] += _dot_with_spans(spans[other], sums)
        bundle.products[plane, other] = bundle.products[other, plane]


@large_helper
def _step_tolls(
    bundle: Bundle,
    spans: Ints,
    planes: int,
    step_size: float,
    scale: Floats,
    tolls: Floats,
    trial: Floats,
    push: Floats,
    moved: Floats,
) -> None:
    """Fill `trial` with the next tolls, and `moved` and `push` with running sums.

    `moved` sums how far each toll moved. `push` sums the push, for each unit of step size, that
    kept it from going below zero.
    """
    for second in range(len(moved)):
        moved[second] = 0.0
    for plane in range(planes):
        _mark_span_ends(spans[plane], bundle.weight[plane], moved)
    slope = -1.0
    all_moved = all_pushed = 0.0
    inverse = 1 / step_size
    for second in range(len(tolls)):
        slope += moved[second]
        moved[second], push[second] = all_moved, all_pushed
        wanted = tolls[second] + step_size * scale[second] * slope
        trial[second] = kept = max(wanted, 0.0)
        all_moved += kept - tolls[second]
        all_pushed += (kept - wanted) * inverse
    moved[-1], push[-1] = all_moved, all_pushed


@helper
def _drop_lightest(bundle: Bundle) -> int:
    """Free the lightest plane's place, and give its weight to the heaviest.

    Planes cannot be merged here as they are at one point, because spans cannot be averaged.
    """
    weight = bundle.weight
    lightest = heaviest = 0
    for plane in range(len(weight)):
        if (weight[plane], -bundle.height[plane]) < (weight[lightest], -bundle.height[lightest]):
            lightest = plane
        if weight[plane] >= weight[heaviest]:
            heaviest = plane
    weight[heaviest] += weight[lightest]
    weight[lightest] = 0.0
    return lightest
