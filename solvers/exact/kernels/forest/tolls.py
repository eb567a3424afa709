"""Lagrange multipliers for the capacity of the upstream points, and for `between_finals`.

An aircraft occupies a point for the shortest interval that anyone keeps behind it, and no second
is occupied twice. That rule is dropped, and each second gets a toll instead: aircraft pay for what
they occupy, and the bound is credited with every toll once.
"""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.compiling import bulky, inner
from solvers.exact.kernels.forest.ways import Ways, pieces_of


class Tolls(NamedTuple):
    row: Ints
    """For each upstream point, and last for all final points together. −1 has no tolls."""
    origin: Ints
    """The first second of each row."""
    occupancy: Ints
    """By row and kind, in seconds."""
    paid: Floats
    """The sum of a row's tolls before each of its seconds, and after the last."""


@inner
def toll_from(tolls: Tolls, row: int, time: int) -> float:
    """The sum of the tolls from this second onward."""
    last = tolls.paid.shape[1] - 1
    return float(
        tolls.paid[row, last] - tolls.paid[row, min(max(time - tolls.origin[row], 0), last)]
    )


@inner
def toll_at(tolls: Tolls, row: int, kind: int, time: int) -> float:
    """What an aircraft pays for passing at this time."""
    at, last = time - tolls.origin[row], tolls.paid.shape[1] - 1
    end = min(at + tolls.occupancy[row, kind], last)
    return float(tolls.paid[row, np.uint64(end)] - tolls.paid[row, np.uint64(at)])


@bulky
def cheapest_approaches(
    ways: Ways, tolls: Tolls, option: int, kind: int, first: int, last: int, least: Floats
) -> None:
    """The least upstream tolls with which an option reaches each final time from first to last.

    `least[depth, k]` is for passing that depth's point k seconds after the earliest time that
    leads to `first`. The last row is scratch.
    """
    start = ways.first_point[option]
    for depth in range(ways.depth[start], -1, -1):
        point = ways.chain[start, depth]
        low, high = first - ways.most[point], last - ways.least[point]
        here, size = least[depth], high - low + 1
        if depth == ways.depth[start]:
            for k in range(size):
                here[k] = 0.0
        else:
            _sliding_least(
                least[depth + 1], _slack(ways, start, depth + 1) + 1, size, here, least[-1]
            )
        if depth == 0:
            return
        row, done = tolls.row[point], 0
        begin, end = pieces_of(ways, option, depth)
        for piece in range(begin, end):
            opens = min(max(ways.piece_first[piece] - low, done), size)
            for k in range(done, opens):
                here[np.uint64(k)] = np.inf
            done = min(max(ways.piece_last[piece] - low + 1, opens), size)
            for k in range(opens, done if row >= 0 else opens):
                here[np.uint64(k)] += toll_at(tolls, row, kind, low + k)
        for k in range(done, size):
            here[np.uint64(k)] = np.inf


@inner
def occupy(
    ways: Ways, tolls: Tolls, option: int, kind: int, time: int, least: Floats, spans: Ints
) -> None:
    """Add to `spans` what the cheapest approach to this final time occupies."""
    start, at = ways.first_point[option], 0
    if ways.depth[start]:
        cheapest_approaches(ways, tolls, option, kind, time, time, least)
    for depth in range(1, ways.depth[start] + 1):
        point, earliest = ways.chain[start, depth], at
        for k in range(earliest, earliest + _slack(ways, start, depth) + 1):
            if least[depth, k] < least[depth, at]:
                at = k
        add_span(tolls, tolls.row[point], kind, time - ways.most[point] + at, spans)


@inner
def add_span(tolls: Tolls, row: int, kind: int, time: int, spans: Ints) -> None:
    """`spans` begins with its own length; then come starts and ends, as flat places in `paid`.

    What there is no room for is left out, which can only slow the ascent.
    """
    if row >= 0 and spans[0] + 2 <= len(spans):
        at, width = time - tolls.origin[row], tolls.paid.shape[1]
        spans[spans[0]] = row * width + at
        spans[spans[0] + 1] = row * width + min(at + tolls.occupancy[row, kind], width - 1)
        spans[0] += 2


@inner
def _slack(ways: Ways, start: int, depth: int) -> int:
    """By how much the time on the leg that leaves this depth can vary."""
    point, following = ways.chain[start, depth], ways.chain[start, depth - 1]
    return int(ways.most[point] - ways.least[point] - ways.most[following] + ways.least[following])


@inner
def _sliding_least(values: Floats, width: int, size: int, least: Floats, scratch: Floats) -> None:
    """`least[k]` is the least of `width` values from k on, by van Herk's two passes."""
    for block in range(0, size, width):
        lowest = np.inf
        for k in range(block + width - 1, block - 1, -1):
            lowest = min(lowest, values[np.uint64(k)])
            scratch[np.uint64(k)] = lowest
        lowest = np.inf
        for k in range(block, min(block + width, size)):
            lowest = min(lowest, values[np.uint64(k + width - 1)])
            least[np.uint64(k)] = min(lowest, scratch[np.uint64(k)])
