"""A label's ready times, and the lower bound on what it will still cost.

A ready time is the first second at which the next aircraft of some kind may pass some point.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.arrays import Floats, Ints
from solvers.exact.kernels.forest.block import ForestRules
from solvers.exact.kernels.forest.paths import PathArrays
from solvers.exact.kernels.forest.tolls import Tolls, toll_from
from solvers.exact.kernels.running import helper
from solvers.exact.kernels.traffic import NEVER

Ready = NDArray[np.int32]
"""A label's ready times, by point and kind."""


class CompletionBound(NamedTuple):
    """Tables from the Lagrangian relaxation that bound the cost of finishing a schedule.

    A stream is the aircraft of one kind that start from one point.
    """

    stream_start: Ints
    """The streams of final point f run from `stream_start[f]` up to `stream_start[f + 1]`."""
    stream_kind: Ints
    stream_point: Ints
    stream_row: Ints
    origin: int
    table: Floats
    """By stream row and second from `origin`: the cheapest priced path that begins then or later.
    """
    tolls: Tolls


@helper
def first_times(
    path_arrays: PathArrays, ready: Ready, first: int, final: int, kind: int, times: Ints
) -> None:
    """Fill `times`, by depth, with a kind's ready times on the path from the point `first`.

    `final` is the path's final point or one of its twins.
    """
    times[0] = ready[final, kind]
    for depth in range(1, path_arrays.depth[first] + 1):
        times[depth] = ready[path_arrays.chain[first, depth], kind]


@helper
def advance(
    path_arrays: PathArrays,
    rules: ForestRules,
    ready: Ready,
    least: Ready,
    first: int,
    final: int,
    kind: int,
    times: Ints,
    after: Ready,
) -> None:
    """Fill `after` with the ready times once one more aircraft has passed at `times`.

    No time is left below `least`. A time that no aircraft could use is raised to the first that one
    could, so that more labels dominate each other.
    """
    for point in range(len(ready)):
        depth, kinds = path_arrays.depth[point], ready.shape[1]
        upstream_on_path = (
            0 < depth <= path_arrays.depth[first] and path_arrays.chain[first, depth] == point
        )
        if point == final or upstream_on_path:
            intervals = rules.tau[rules.table[point], kind]
            for other in range(kinds):
                after[point, other] = max(ready[point, other], times[depth] + intervals[other])
        else:
            lowest = times[0] + path_arrays.between_finals if depth == 0 else -NEVER
            for other in range(kinds):
                after[point, other] = max(ready[point, other], lowest)
        following = path_arrays.chain[point, max(depth - 1, 0)]
        longest = path_arrays.most[point] - path_arrays.most[following]
        for other in range(kinds):
            usable = max(least[point, other], after[following, other] - longest)
            after[point, other] = max(after[point, other], usable)


@helper
def completion_bound_at(
    path_arrays: PathArrays, onward: CompletionBound, ready: Ready, final: int, twin: int
) -> float:
    """Return the cheapest priced path at `twin`, which is `final` or one of its twins."""
    cheapest = 0.0
    last = onward.table.shape[1] - 1
    for stream in range(onward.stream_start[final], onward.stream_start[final + 1]):
        kind, first = onward.stream_kind[stream], onward.stream_point[stream]
        time = int(ready[twin, kind])
        for depth in range(1, path_arrays.depth[first] + 1):
            point = path_arrays.chain[first, depth]
            time = max(time, ready[point, kind] + path_arrays.least[point])
        second = min(max(time - onward.origin, 0), last)
        cheapest = min(cheapest, onward.table[onward.stream_row[stream], second])
    return cheapest


@helper
def completion_bound(
    path_arrays: PathArrays, rules: ForestRules, onward: CompletionBound, ready: Ready
) -> float:
    """Return a bound on the cost of all that follows, less the waiting aircraft's prices."""
    tolls = onward.tolls
    total = 0.0
    for final in range(rules.finals):
        for place in range(rules.twin_count[final]):
            total += completion_bound_at(
                path_arrays, onward, ready, final, rules.twins[final, place]
            )
    if len(tolls.origin) == 0:
        return total
    soonest_final = NEVER
    for point in range(len(ready)):
        soonest = NEVER
        for kind in range(ready.shape[1]):
            soonest = min(soonest, ready[point, kind])
        if point < rules.finals:
            soonest_final = min(soonest_final, soonest)
        elif tolls.row[point] >= 0:
            total -= toll_from(tolls, tolls.row[point], soonest)
    if tolls.row[-1] >= 0:
        total -= toll_from(tolls, tolls.row[-1], soonest_final)
    return total
