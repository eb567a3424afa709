"""Timing aircraft that pass several points in a given order, and finding those that clash."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.clashes import flatten, join
from solvers.exact.kernels.forest.paths import CHOICE, FINAL, PathArrays, interval, raise_times
from solvers.exact.kernels.running import helper, kernel
from solvers.exact.kernels.traffic import NEVER, TrafficArrays, earliest


class ServedSequence(NamedTuple):
    """Aircraft in the order in which they pass. All three arrays go by place in that order."""

    order: Ints
    schedule: Ints
    latest: Ints
    """The latest final time up to this place, which tells a look back when to stop."""


@helper
def option_at(path_arrays: PathArrays, sequence: ServedSequence, place: int) -> int:
    """Return the number of the option that the aircraft at `place` takes."""
    return int(path_arrays.option_start[sequence.order[place]] + sequence.schedule[place, CHOICE])


@helper
def clear_behind(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    sequence: ServedSequence,
    place: int,
    option: int,
    times: Ints,
) -> None:
    """Fill `times`, by depth, with the first that are safely behind all aircraft before `place`."""
    aircraft = sequence.order[place]
    first = path_arrays.first_point[option]
    group = traffic.group[option]
    for depth in range(len(times)):
        times[depth] = -NEVER
    times[0] = earliest(traffic, option)
    for ahead in range(place - 1, -1, -1):
        if sequence.latest[ahead] + path_arrays.reach <= times[0]:
            break
        other = option_at(path_arrays, sequence, ahead)
        theirs, final_time = path_arrays.first_point[other], sequence.schedule[ahead, FINAL]
        if (
            path_arrays.between_finals
            and path_arrays.chain[theirs, 0] != path_arrays.chain[first, 0]
        ):
            times[0] = max(times[0], final_time + path_arrays.between_finals)
        if group >= 0 and traffic.group[other] == group:
            times[0] = max(times[0], final_time)
        for depth in range(min(path_arrays.depth[first], path_arrays.depth[theirs]) + 1):
            point = path_arrays.chain[first, depth]
            if point != path_arrays.chain[theirs, depth]:
                break
            needed = interval(path_arrays, point, sequence.order[ahead], aircraft)
            times[depth] = max(times[depth], sequence.schedule[ahead, FINAL + depth] + needed)


@helper
def note_latest(sequence: ServedSequence, place: int) -> None:
    """Bring `latest` up to date at `place`, whose final time has just been set."""
    before = sequence.latest[place - 1] if place else -NEVER
    sequence.latest[place] = max(before, sequence.schedule[place, FINAL])


@helper
def push_back(path_arrays: PathArrays, traffic: TrafficArrays, sequence: ServedSequence) -> bool:
    """Give each aircraft the first safe times on its path that end no sooner than now.

    Returns whether every aircraft has such times.
    """
    for place in range(len(sequence.order)):
        option, times = option_at(path_arrays, sequence, place), sequence.schedule[place, FINAL:]
        wanted = times[0]
        clear_behind(path_arrays, traffic, sequence, place, option, times)
        times[0] = max(times[0], wanted)
        if not raise_times(path_arrays, option, times):
            return False
        note_latest(sequence, place)
    return True


@kernel
def make_safe(path_arrays: PathArrays, traffic: TrafficArrays, order: Ints, schedule: Ints) -> bool:
    """Apply `push_back` to `schedule`, which goes by place. `order` must keep the order rule."""
    return push_back(
        path_arrays, traffic, ServedSequence(order, schedule, np.empty(len(order), np.int64))
    )


@kernel
def join_too_close(
    path_arrays: PathArrays, order: Ints, schedule: Ints, margin: int, leader: Ints
) -> bool:
    """Merge the blocks of aircraft that have less than `margin` seconds to spare somewhere.

    `order` lists the aircraft to look at by final time, and `schedule` goes by aircraft. Returns
    whether any blocks were merged in `leader`.
    """
    joined = False
    for place, ahead in enumerate(order):
        first = path_arrays.first_point[path_arrays.option_start[ahead] + schedule[ahead, CHOICE]]
        for later in range(place + 1, len(order)):
            behind = order[later]
            apart = schedule[behind, FINAL] - schedule[ahead, FINAL]
            if apart >= path_arrays.reach + margin:
                break
            theirs = path_arrays.first_point[
                path_arrays.option_start[behind] + schedule[behind, CHOICE]
            ]
            close = (
                path_arrays.chain[first, 0] != path_arrays.chain[theirs, 0]
                and path_arrays.between_finals > 0
            )
            close = close and apart < path_arrays.between_finals + margin
            for depth in range(min(path_arrays.depth[first], path_arrays.depth[theirs]) + 1):
                point = path_arrays.chain[first, depth]
                if point != path_arrays.chain[theirs, depth]:
                    break
                # An overtake on a leg makes this negative.
                apart = schedule[behind, FINAL + depth] - schedule[ahead, FINAL + depth]
                close = close or apart < interval(path_arrays, point, ahead, behind) + margin
            if close:
                joined |= join(leader, ahead, behind)
    flatten(leader)
    return joined
