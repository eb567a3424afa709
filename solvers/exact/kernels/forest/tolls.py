"""Tolls: Lagrange multipliers for the capacity of upstream points, and for `between_finals`.

An aircraft occupies a point for the shortest interval that any other keeps behind it, and no second
may be occupied twice. The relaxation drops that rule and gives each second a toll instead. Aircraft
pay for the seconds that they occupy, and every toll is subtracted from the bound once.

Indices are cast to unsigned in the hot loops, which spares compiled code a test for negative ones.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.forest.paths import PathArrays, pieces_of
from solvers.exact.kernels.running import helper, large_helper


class Tolls(NamedTuple):
    """The tolls, in rows of consecutive seconds."""

    row: Ints
    """The row of each upstream point, and last that of all final points together. −1 is none."""
    origin: Ints
    """The first second of each row."""
    occupancy: Ints
    """How many seconds an aircraft occupies, by row and kind."""
    paid: Floats
    """The sum of a row's tolls before each of its seconds, and after the last."""


@helper
def toll_from(tolls: Tolls, row: int, time: int) -> float:
    """Return the sum of the tolls in `row` from the second `time` onward."""
    last = tolls.paid.shape[1] - 1
    return float(
        tolls.paid[row, last] - tolls.paid[row, min(max(time - tolls.origin[row], 0), last)]
    )


@helper
def toll_at(tolls: Tolls, row: int, kind: int, time: int) -> float:
    """Return the toll that an aircraft of `kind` pays in `row` for passing at second `time`."""
    at, last = time - tolls.origin[row], tolls.paid.shape[1] - 1
    end = min(at + tolls.occupancy[row, kind], last)
    return float(tolls.paid[row, np.uint64(end)] - tolls.paid[row, np.uint64(at)])


@large_helper
def cheapest_approaches(
    path_arrays: PathArrays,
    tolls: Tolls,
    option: int,
    kind: int,
    first: int,
    last: int,
    least: Floats,
) -> None:
    """Find the least upstream tolls with which an option reaches each of some final times.

    The final times run from `first` to `last`. `least[depth, k]` is for passing that depth's point
    k seconds after the earliest time that can lead to `first`. The last row is scratch.
    """
    start = path_arrays.first_point[option]
    for depth in range(path_arrays.depth[start], -1, -1):
        point = path_arrays.chain[start, depth]
        low, high = first - path_arrays.most[point], last - path_arrays.least[point]
        here, size = least[depth], high - low + 1
        if depth == path_arrays.depth[start]:
            for k in range(size):
                here[k] = 0.0
        else:
            _sliding_least(
                least[depth + 1], _slack(path_arrays, start, depth + 1) + 1, size, here, least[-1]
            )
        if depth == 0:
            return
        row = tolls.row[point]
        done = 0
        begin, end = pieces_of(path_arrays, option, depth)
        for piece in range(begin, end):
            opens = min(max(path_arrays.piece_first[piece] - low, done), size)
            for k in range(done, opens):
                here[np.uint64(k)] = np.inf
            done = min(max(path_arrays.piece_last[piece] - low + 1, opens), size)
            if row >= 0:
                for k in range(opens, done):
                    here[np.uint64(k)] += toll_at(tolls, row, kind, low + k)
        for k in range(done, size):
            here[np.uint64(k)] = np.inf


@helper
def occupy(
    path_arrays: PathArrays,
    tolls: Tolls,
    option: int,
    kind: int,
    time: int,
    least: Floats,
    spans: Ints,
) -> None:
    """Add to `spans` the seconds that the cheapest approach to this final time occupies."""
    start = path_arrays.first_point[option]
    at = 0
    if path_arrays.depth[start]:
        cheapest_approaches(path_arrays, tolls, option, kind, time, time, least)
    for depth in range(1, path_arrays.depth[start] + 1):
        point = path_arrays.chain[start, depth]
        earliest = at
        for k in range(earliest, earliest + _slack(path_arrays, start, depth) + 1):
            if least[depth, k] < least[depth, at]:
                at = k
        add_span(tolls, tolls.row[point], kind, time - path_arrays.most[point] + at, spans)


@helper
def add_span(tolls: Tolls, row: int, kind: int, time: int, spans: Ints) -> None:
    """Add to `spans` the seconds that an aircraft occupies when it passes at `time`.

    `spans[0]` is the length in use. Then come pairs of a start and an end, as flat indices into
    `paid`. A span that there is no room for is left out, which can only slow the ascent.
    """
    if row >= 0 and spans[0] + 2 <= len(spans):
        at, width = time - tolls.origin[row], tolls.paid.shape[1]
        spans[spans[0]] = row * width + at
        spans[spans[0] + 1] = row * width + min(at + tolls.occupancy[row, kind], width - 1)
        spans[0] += 2


@helper
def _slack(path_arrays: PathArrays, start: int, depth: int) -> int:
    """Return the seconds by which the time on the leg that leaves this depth can vary."""
    point, following = path_arrays.chain[start, depth], path_arrays.chain[start, depth - 1]
    return int(
        path_arrays.most[point]
        - path_arrays.least[point]
        - path_arrays.most[following]
        + path_arrays.least[following]
    )


@helper
def _sliding_least(values: Floats, width: int, size: int, least: Floats, scratch: Floats) -> None:
    """Set `least[k]` to the least of the `width` values from k on, by van Herk's method."""
    for block in range(0, size, width):
        lowest = np.inf
        for k in range(block + width - 1, block - 1, -1):
            lowest = min(lowest, values[np.uint64(k)])
            scratch[np.uint64(k)] = lowest
        lowest = np.inf
        for k in range(block, min(block + width, size)):
            lowest = min(lowest, values[np.uint64(k + width - 1)])
            least[np.uint64(k)] = min(lowest, scratch[np.uint64(k)])
