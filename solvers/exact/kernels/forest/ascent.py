"""The proximal bundle method over prices and tolls together.

A toll's slope is the times that its second is occupied, less one. So a plane keeps only the spans
occupied, and multiplies by running sums. Tolls must not be negative: the push that this takes is
found after each step and used in the next, as in Kiwiel's alternating linearisation.
"""

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.bound.bundle import (
    MOST_PLANES,
    WORTHWHILE,
    Bundle,
    best_step,
    dot,
    enter,
    make_bundle,
)
from solvers.exact.kernels.compiling import bulky, inner, kernel
from solvers.exact.kernels.forest.lagrangian import Relaxed, evaluate
from solvers.exact.kernels.meter import Meter, spend


@kernel
def raise_bound(
    relaxed: Relaxed,
    prices: Floats,
    tolls: Floats,
    scale: Floats,
    queue: Ints,
    stride: float,
    target: float,
    cutoff: float,
    sweeps: int,
    sweep_steps: int,
    meter: Meter,
) -> tuple[float, float]:
    """Improve the multipliers in place. Returns their bound, and the stride for the next call.

    `scale` is how readily each toll moves beside a price, and `queue` the likely order. `relaxed`
    is left with the tolled costs and the ways on of the bound returned.
    """
    count, room, size = len(prices), min(sweeps + 2, MOST_PLANES), len(tolls)
    bundle = make_bundle(room, count)
    spans = np.ones((room, (4 * count + 32) * (relaxed.ways.chain.shape[1] + 1)), np.int64)
    step, trial, heights = np.empty(count), np.empty(count), np.empty(room)
    trial_tolls, push, moved, sums = (
        np.empty(size),
        np.zeros(size + 1),
        np.zeros(size + 1),
        np.empty(size + 1),
    )
    bound = evaluate(relaxed, prices, tolls, bundle.slopes[0], spans[0], 0.0)
    _enter(bundle, spans, 0, 1, queue, scale, sums)
    bundle.weight[0], planes = 1.0, 1
    _step_tolls(bundle, spans, 1, 1.0, scale, tolls, trial_tolls, push, moved)
    if stride == 0:
        steepness = bundle.products[0, 0] + _times(spans[0], push)
        stride = (target - bound) / max(2 * steepness, 1.0)
    for _ in range(sweeps):
        for plane in range(planes):
            heights[plane] = bundle.height[plane]
            bundle.height[plane] += stride * _times(spans[plane], push)
        best_step(bundle, planes, stride, step)
        _step_tolls(bundle, spans, planes, stride, scale, tolls, trial_tolls, push, moved)
        promise = 0.0
        for plane in range(planes):
            bundle.height[plane] = heights[plane]
            heights[plane] += dot(bundle.slopes[plane], step) + _times(spans[plane], moved)
            promise += bundle.weight[plane] * heights[plane]
        if bound >= cutoff or promise < WORTHWHILE * (target - bound):
            break
        if spend(meter, sweep_steps + planes * (count + 20)):
            break
        for i in range(count):
            trial[i] = prices[i] + step[i]
        new = planes if planes < room else _drop_lightest(bundle)
        planes = min(planes + 1, room)
        gain = evaluate(relaxed, trial, trial_tolls, bundle.slopes[new], spans[new], 0.0) - bound
        _enter(bundle, spans, new, planes, queue, scale, sums)
        rise = dot(bundle.slopes[new], step) + _times(spans[new], moved)
        bundle.height[new], heights[new] = max(gain - rise, 0.0), gain
        if gain > 0:
            for plane in range(planes):
                bundle.height[plane] = max(heights[plane] - gain, 0.0)
            for i in range(count):
                prices[i] = trial[i]
            for second in range(size):
                tolls[second] = trial_tolls[second]
            bound += gain
            stride *= 2.0 if gain > promise / 2 else 1.0
        elif bundle.height[new] > promise:
            stride *= 0.9
    return evaluate(relaxed, prices, tolls, step, spans[0], np.inf), stride


@inner
def _times(spans: Ints, sums: Floats) -> float:
    """A plane's slope in the tolls, times the vector of which these are the running sums."""
    total = -sums[-1]
    for at in range(1, spans[0], 2):
        total += sums[spans[at + 1]] - sums[spans[at]]
    return float(total)


@inner
def _mark(spans: Ints, weight: float, changes: Floats) -> None:
    for at in range(1, spans[0], 2):
        changes[spans[at]] += weight
        changes[spans[at + 1]] -= weight


@bulky
def _enter(
    bundle: Bundle, spans: Ints, plane: int, planes: int, queue: Ints, scale: Floats, sums: Floats
) -> None:
    enter(bundle, plane, planes, queue)
    for second in range(len(sums)):
        sums[second] = 0.0
    _mark(spans[plane], 1.0, sums)
    slope, total = -1.0, 0.0
    for second in range(len(scale)):
        slope += sums[second]
        sums[second] = total
        total += scale[second] * slope
    sums[-1] = total
    for other in range(planes):
        bundle.products[other, plane] += _times(spans[other], sums)
        bundle.products[plane, other] = bundle.products[other, plane]


@bulky
def _step_tolls(
    bundle: Bundle,
    spans: Ints,
    planes: int,
    stride: float,
    scale: Floats,
    tolls: Floats,
    trial: Floats,
    push: Floats,
    moved: Floats,
) -> None:
    """Fill `trial` with the next tolls, and the others with running sums: of how far each toll
    moved, and of the push for each unit of stride that kept it from going below zero."""
    for second in range(len(moved)):
        moved[second] = 0.0
    for plane in range(planes):
        _mark(spans[plane], bundle.weight[plane], moved)
    slope, all_moved, all_pushed, inverse = -1.0, 0.0, 0.0, 1 / stride
    for second in range(len(tolls)):
        slope += moved[second]
        moved[second], push[second] = all_moved, all_pushed
        wanted = tolls[second] + stride * scale[second] * slope
        trial[second] = kept = max(wanted, 0.0)
        all_moved += kept - tolls[second]
        all_pushed += (kept - wanted) * inverse
    moved[-1], push[-1] = all_moved, all_pushed


@inner
def _drop_lightest(bundle: Bundle) -> int:
    """Free a place, and give its weight to the heaviest plane. Spans cannot be folded together."""
    weight, lightest, heaviest = bundle.weight, 0, 0
    for plane in range(len(weight)):
        if (weight[plane], -bundle.height[plane]) < (weight[lightest], -bundle.height[lightest]):
            lightest = plane
        if weight[plane] >= weight[heaviest]:
            heaviest = plane
    weight[heaviest] += weight[lightest]
    weight[lightest] = 0.0
    return lightest
