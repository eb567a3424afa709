"""Choosing among schedules of equal cost with several points.

The preferences are, in order: each route's first branch, no needless overtake, and few aircraft
moved.
"""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.forest.paths import CHOICE, FINAL, PathArrays, interval, raise_times
from solvers.exact.kernels.forest.sequence import (
    ServedSequence,
    clear_behind,
    note_latest,
    option_at,
    push_back,
)
from solvers.exact.kernels.meter import WorkMeter, spend
from solvers.exact.kernels.running import helper, kernel, large_helper
from solvers.exact.kernels.traffic import TrafficArrays, cost_at, next_allowed, tie_rank

# Each try times the whole block, so a very long one gets only so many.
_MAX_STEPS = 10_000_000
_SWAP_REACH = 6


@kernel
def break_ties(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    ideal: Ints,
    order: Ints,
    schedule: Ints,
    most: float,
    meter: WorkMeter,
) -> None:
    """Improve a safe schedule in place by single moves and swaps, at a cost of at most `most`.

    `order` and `schedule` go by place. `ideal` is each option's cheapest final time.
    """
    count = len(order)
    budget = meter.spent[0] + _MAX_STEPS
    held = ServedSequence(order, schedule, np.empty(count, np.int64))
    trial = ServedSequence(
        np.empty(count, np.int64), np.empty(schedule.shape, np.int64), np.empty(count, np.int64)
    )
    for place in range(count):
        note_latest(held, place)
    changed = True
    while changed:
        changed = False
        for place in range(count):
            if meter.spent[0] > budget or spend(meter, 1):
                return
            changed |= _move_one(path_arrays, traffic, ideal, held, trial, place, most, meter)
            for behind in range(place + 1, min(place + 1 + _SWAP_REACH, count)):
                if order[behind] < order[place]:
                    changed |= _swap(path_arrays, traffic, held, trial, place, behind, most, meter)


@helper
def _move_one(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    ideal: Ints,
    held: ServedSequence,
    trial: ServedSequence,
    place: int,
    most: float,
    meter: WorkMeter,
) -> bool:
    """Try an aircraft on its own branch and each earlier one, at a few times. Say if it moved."""
    own, now = option_at(path_arrays, held, place), held.schedule[place, FINAL]
    first = path_arrays.option_start[held.order[place]]
    for option in range(first, own + 1):
        best = ideal[option]
        nearer = _nearest_for_free(path_arrays, traffic, held, trial, place, option)
        for time, keeps_place in ((best, True), (best, False), (now, True), (nearer, True)):
            if (option == own and time == now) or (not keeps_place and best == now):
                continue
            _copy(held, trial)
            trial.schedule[place, CHOICE], trial.schedule[place, FINAL] = option - first, time
            at = place
            while not keeps_place and at > 0 and trial.schedule[at - 1, FINAL] > time:
                _exchange(trial, at - 1, at)
                at -= 1
            while not keeps_place and at + 1 < len(trial.order):
                if trial.schedule[at + 1, FINAL] >= time:
                    break
                _exchange(trial, at, at + 1)
                at += 1
            if (keeps_place or at != place) and _adopt(
                path_arrays, traffic, held, trial, most, meter
            ):
                return True
    return False


@helper
def _nearest_for_free(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    held: ServedSequence,
    trial: ServedSequence,
    place: int,
    option: int,
) -> int:
    """The time nearest to nominal that costs no more and fits between the final times."""
    now, nominal = held.schedule[place, FINAL], traffic.nominal[option]
    times, aircraft = trial.schedule[place, FINAL:], held.order[place]
    clear_behind(path_arrays, traffic, held, place, option, times)
    if not raise_times(path_arrays, option, times):
        return int(now)
    last = nominal + abs(now - nominal)
    final = path_arrays.chain[path_arrays.first_point[option], 0]
    for behind in range(place + 1, len(held.order)):
        time = held.schedule[behind, FINAL]
        if (
            path_arrays.chain[path_arrays.first_point[option_at(path_arrays, held, behind)], 0]
            == final
        ):
            last = min(last, time - interval(path_arrays, final, aircraft, held.order[behind]))
        elif path_arrays.between_finals:
            last = min(last, time - path_arrays.between_finals)
    best, cost = now, cost_at(traffic, option_at(path_arrays, held, place), now)
    time = next_allowed(traffic, option, max(times[0], nominal - abs(now - nominal)))
    while time <= last:
        nearer = tie_rank(traffic, option, time) < tie_rank(traffic, option, best)
        if nearer and cost_at(traffic, option, time) <= cost:
            best = time
        time = next_allowed(traffic, option, time + 1)
    return int(best)


@helper
def _swap(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    held: ServedSequence,
    trial: ServedSequence,
    ahead: int,
    behind: int,
    most: float,
    meter: WorkMeter,
) -> bool:
    """Try two aircraft at each other's times: on their own branches, then on each other's."""
    soon, late = held.schedule[ahead, FINAL], held.schedule[behind, FINAL]
    for with_branches in (False, True):
        _copy(held, trial)
        _exchange(trial, ahead, behind)
        trial.schedule[ahead, FINAL], trial.schedule[behind, FINAL] = soon, late
        if with_branches:
            for place in (ahead, behind):
                first = path_arrays.option_start[trial.order[place]]
                for option in range(first, path_arrays.option_start[trial.order[place] + 1]):
                    if (
                        path_arrays.first_point[option]
                        == path_arrays.first_point[option_at(path_arrays, held, place)]
                    ):
                        trial.schedule[place, CHOICE] = option - first
        option = option_at(path_arrays, trial, ahead)
        reachable = next_allowed(traffic, option, soon) <= late
        if reachable and _adopt(path_arrays, traffic, held, trial, most, meter):
            return True
    return False


@large_helper
def _adopt(
    path_arrays: PathArrays,
    traffic: TrafficArrays,
    held: ServedSequence,
    trial: ServedSequence,
    most: float,
    meter: WorkMeter,
) -> bool:
    """Make `trial` the held schedule if it can be made safe, is cheap enough and ranks better."""
    spend(meter, 8 * len(held.order))
    if not push_back(path_arrays, traffic, trial):
        return False
    cost = 0.0
    for place in range(len(trial.order)):
        cost += cost_at(traffic, option_at(path_arrays, trial, place), trial.schedule[place, FINAL])
    if cost > most or spend(meter, len(held.order) ** 2 // 4):
        return False
    if _tie_rank(path_arrays, traffic, trial) >= _tie_rank(path_arrays, traffic, held):
        return False
    _copy(trial, held)
    return True


@helper
def _tie_rank(
    path_arrays: PathArrays, traffic: TrafficArrays, sequence: ServedSequence
) -> tuple[bool, int, int, int]:
    """Return a rank, lowest best: order rule broken, branches chosen, overtakes, then moves."""
    forbidden = False
    choices = overtakes = moves_rank = 0
    for place, aircraft in enumerate(sequence.order):
        option, time = option_at(path_arrays, sequence, place), sequence.schedule[place, FINAL]
        choices += sequence.schedule[place, CHOICE]
        moves_rank += tie_rank(traffic, option, time)
        for other, rival in enumerate(sequence.order):
            if rival < aircraft and sequence.schedule[other, FINAL] > time:
                overtakes += 1
                group = traffic.group[option]
                if group >= 0 and traffic.group[path_arrays.option_start[rival]] == group:
                    forbidden = True
    return forbidden, choices, overtakes, moves_rank


@helper
def _exchange(sequence: ServedSequence, one: int, other: int) -> None:
    order, rows = sequence.order, sequence.schedule
    order[one], order[other] = order[other], order[one]
    for column in range(rows.shape[1]):
        rows[one, column], rows[other, column] = rows[other, column], rows[one, column]


@helper
def _copy(source: ServedSequence, target: ServedSequence) -> None:
    for place, aircraft in enumerate(source.order):
        target.order[place], target.latest[place] = aircraft, source.latest[place]
        for column in range(source.schedule.shape[1]):
            target.schedule[place, column] = source.schedule[place, column]
