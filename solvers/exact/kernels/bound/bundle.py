"""The proximal bundle method, which chooses the next prices for the Lagrangian bound.

Each shortest-path sweep gives a cutting plane that lies above the bound, as a function of the
prices. The next prices are the best under all those planes, with a penalty for the length of the
step. Length is measured so that neighbours in a queue move together cheaply, which needs about a
third of the sweeps of plain subgradient steps.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.running import allocating_helper, helper

MAX_PLANES = 48
MIN_PROMISED_GAIN = 0.01
"""The method stops when a step promises less than this share of the gap to the target."""
_NEIGHBOUR_WEIGHT = 2.0
# A neighbour's influence falls by this factor with each place in the queue.
_NEIGHBOUR_DECAY = 0.8


class Bundle(NamedTuple):
    """The cutting planes. Each array has a row or an entry for each plane."""

    slopes: Floats
    """The plane's subgradient, with an entry for each aircraft."""
    smoothed: Floats
    """The subgradient, spread over each aircraft's neighbours in the queue."""
    products: Floats
    """The dot product of each slope with each smoothed slope."""
    height: Floats
    """How far each plane lies above the bound at the present prices."""
    weight: Floats
    """The plane's share in the next step. The weights add up to 1."""
    gradient: Floats


@allocating_helper
def make_bundle(room: int, count: int) -> Bundle:
    """Return an empty bundle with room for `room` planes over `count` aircraft."""
    return Bundle(
        np.zeros((room, count)),
        np.zeros((room, count)),
        np.zeros((room, room)),
        np.zeros(room),
        np.zeros(room),
        np.zeros(room),
    )


@helper
def complete_plane(bundle: Bundle, plane: int, planes: int, queue: Ints) -> None:
    """Fill in the smoothed slope and the products of `plane`, whose slope has just been set."""
    slope, smoothed = bundle.slopes[plane], bundle.smoothed[plane]
    carried = 0.0
    for aircraft in queue:
        carried = _NEIGHBOUR_DECAY * carried + slope[aircraft]
        smoothed[aircraft] = slope[aircraft] + _NEIGHBOUR_WEIGHT * carried
    carried = 0.0
    for place in range(len(queue) - 1, -1, -1):
        smoothed[queue[place]] += _NEIGHBOUR_WEIGHT * carried
        carried = _NEIGHBOUR_DECAY * (carried + slope[queue[place]])
    for other in range(planes):
        product = dot(bundle.slopes[other], smoothed)
        bundle.products[plane, other] = bundle.products[other, plane] = product


@helper
def make_room(bundle: Bundle, queue: Ints) -> int:
    """Merge the plane of least weight into the next lightest, and return the freed place."""
    weight = bundle.weight
    lightest, keeper = 0, 1
    for plane in range(1, len(weight)):
        if (weight[plane], -bundle.height[plane]) < (weight[lightest], -bundle.height[lightest]):
            lightest, keeper = plane, lightest
        elif weight[plane] < weight[keeper]:
            keeper = plane
    if weight[lightest] > 0:
        weight[keeper] += weight[lightest]
        share = weight[lightest] / weight[keeper]
        bundle.height[keeper] += share * (bundle.height[lightest] - bundle.height[keeper])
        for i in range(len(queue)):
            bundle.slopes[keeper, i] += share * (
                bundle.slopes[lightest, i] - bundle.slopes[keeper, i]
            )
        complete_plane(bundle, keeper, len(weight), queue)
    weight[lightest] = 0.0
    return lightest


@helper
def best_step(bundle: Bundle, planes: int, step_size: float, step: Floats) -> float:
    """Put the best change of prices in `step`, and return the gain that the planes promise.

    The planes' weights solve a small quadratic programme, by moving weight between two planes at a
    time. A larger `step_size` allows a longer step.
    """
    weight, gradient, products = bundle.weight, bundle.gradient, bundle.products
    for plane in range(planes):
        gradient[plane] = bundle.height[plane] + step_size * dot(products[plane], weight)
    for _ in range(10 * planes):
        low, high = 0, -1
        for plane in range(planes):
            if gradient[plane] < gradient[low]:
                low = plane
            if weight[plane] > 0 and (high < 0 or gradient[plane] > gradient[high]):
                high = plane
        if gradient[high] - gradient[low] <= 0.01 * abs(gradient[high]):
            break
        curve = step_size * (products[low, low] + products[high, high] - 2 * products[low, high])
        shift = min(weight[high], (gradient[high] - gradient[low]) / max(curve, 1e-300))
        weight[low] += shift
        weight[high] -= shift
        for plane in range(planes):
            gradient[plane] += step_size * shift * (products[low, plane] - products[high, plane])
    for i in range(len(step)):
        step[i] = 0.0
        for plane in range(planes):
            step[i] += step_size * weight[plane] * bundle.smoothed[plane, i]
    return dot(gradient, weight)


@helper
def dot(one: Floats, other: Floats) -> float:
    """Return the dot product of two vectors."""
    total = 0.0
    for i in range(len(one)):
        total += one[i] * other[i]
    return total
