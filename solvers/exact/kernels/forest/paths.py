"""The merge points as arrays, with the paths that each aircraft can take through them.

An option is one aircraft on one of its paths. `TrafficArrays` has a row for each option, with its
final times. Times along a path are indexed by depth: 0 is the final point, 1 the one before it. A
piece is an interval of allowed times.
"""

from typing import NamedTuple

from solvers.arrays import Ints
from solvers.exact.kernels.running import helper
from solvers.exact.kernels.traffic import NEVER

CHOICE, FINAL = 0, 1
"""The columns of a schedule: which of its options an aircraft takes, then its times by depth."""


class PathArrays(NamedTuple):
    """The merge points and the paths through them, as arrays. All times are in seconds."""

    option_start: Ints
    """Aircraft i owns the options from `option_start[i]` up to `option_start[i + 1]`."""
    first_point: Ints
    """For each option, the point at which its path begins."""
    piece_start: Ints
    """Where the pieces of an option at a depth begin, at `option * depths + depth`."""
    piece_first: Ints
    piece_last: Ints
    depth: Ints
    """For each point, the number of legs from there to its final point."""
    chain: Ints
    """For each point, the points from there to the end by depth, itself included."""
    least: Ints
    """For each point, the shortest time from there to its final point."""
    most: Ints
    """For each point, the longest time from there to its final point."""
    tables: Ints
    """All separation matrices, flat and end to end."""
    row_start: Ints
    """For each point and aircraft, where its row begins in `tables`."""
    column: Ints
    """For each point and aircraft, its column in that point's matrix."""
    between_finals: int
    reach: int
    """Aircraft whose final times are this far apart cannot hinder each other anywhere."""


@helper
def interval(path_arrays: PathArrays, point: int, leader: int, follower: int) -> int:
    """Return the safe interval between two aircraft at a point."""
    return int(
        path_arrays.tables[
            path_arrays.row_start[point, leader] + path_arrays.column[point, follower]
        ]
    )


@helper
def pieces_of(path_arrays: PathArrays, option: int, depth: int) -> tuple[int, int]:
    """Return the range of the option's pieces at this depth, as a start and an end."""
    at = option * path_arrays.chain.shape[1] + depth
    return path_arrays.piece_start[at], path_arrays.piece_start[at + 1]


@helper
def next_allowed_at(path_arrays: PathArrays, option: int, depth: int, time: int) -> int:
    """The option's first allowed second at this depth from `time` onward, or NEVER."""
    low, high = pieces_of(path_arrays, option, depth)
    if path_arrays.piece_last[high - 1] < time:
        return NEVER
    while path_arrays.piece_last[low] < time:
        middle = (low + high) // 2
        if path_arrays.piece_last[middle - 1] < time:
            low = middle
        else:
            high = middle
    return int(max(time, path_arrays.piece_first[low]))


@helper
def raise_times(path_arrays: PathArrays, option: int, times: Ints) -> bool:
    """Raise `times` to the first that are allowed and fit the legs, and say if there are any.

    Those times are best for all aircraft behind, so no other upstream times need to be tried.
    """
    first = path_arrays.first_point[option]
    depth = top = path_arrays.depth[first]
    while depth >= 0:
        time = times[depth]
        longest = NEVER
        if depth < top:
            here, before = path_arrays.chain[first, depth], path_arrays.chain[first, depth + 1]
            time = max(time, times[depth + 1] + path_arrays.least[before] - path_arrays.least[here])
            longest = path_arrays.most[before] - path_arrays.most[here]
        times[depth] = time = next_allowed_at(path_arrays, option, depth, time)
        if time == NEVER:
            return False
        if depth < top and times[depth + 1] < time - longest:
            depth += 1
            times[depth] = time - longest
        else:
            depth -= 1
    return True
