"""Among schedules of equal cost: the first branch, no needless overtake, and few aircraft moved."""

import numpy as np

from solvers.arrays import Ints
from solvers.exact.kernels.compiling import bulky, inner, kernel
from solvers.exact.kernels.forest.sequence import (
    Sequence,
    clear_behind,
    note_latest,
    option_at,
    push_back,
)
from solvers.exact.kernels.forest.ways import CHOICE, FINAL, Ways, interval, raise_times
from solvers.exact.kernels.meter import Meter, spend
from solvers.exact.kernels.traffic import Traffic, cost_at, next_allowed, nuisance

# Each try times the whole block, so a very long one gets only so many.
_MOST_STEPS = 10_000_000
_SWAP_REACH = 6


@kernel
def break_ties(
    ways: Ways,
    traffic: Traffic,
    ideal: Ints,
    order: Ints,
    schedule: Ints,
    most: float,
    meter: Meter,
) -> None:
    """Change a safe schedule in place, keeping its cost within `most`. `ideal` goes by option."""
    count, budget = len(order), meter.spent[0] + _MOST_STEPS
    held = Sequence(order, schedule, np.empty(count, np.int64))
    trial = Sequence(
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
            changed |= _move_one(ways, traffic, ideal, held, trial, place, most, meter)
            for behind in range(place + 1, min(place + 1 + _SWAP_REACH, count)):
                if order[behind] < order[place]:
                    changed |= _swap(ways, traffic, held, trial, place, behind, most, meter)


@inner
def _move_one(
    ways: Ways,
    traffic: Traffic,
    ideal: Ints,
    held: Sequence,
    trial: Sequence,
    place: int,
    most: float,
    meter: Meter,
) -> bool:
    """Try an aircraft on each branch up to its own, at its time and at its ideal one."""
    own, now = option_at(ways, held, place), held.schedule[place, FINAL]
    first = ways.option_start[held.order[place]]
    for option in range(first, own + 1):
        best, nearer = ideal[option], _nearest_for_free(ways, traffic, held, trial, place, option)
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
            if (keeps_place or at != place) and _adopt(ways, traffic, held, trial, most, meter):
                return True
    return False


@inner
def _nearest_for_free(
    ways: Ways, traffic: Traffic, held: Sequence, trial: Sequence, place: int, option: int
) -> int:
    """The time nearest to nominal that costs no more and fits between the final times."""
    now, nominal = held.schedule[place, FINAL], traffic.nominal[option]
    times, aircraft = trial.schedule[place, FINAL:], held.order[place]
    clear_behind(ways, traffic, held, place, option, times)
    if not raise_times(ways, option, times):
        return int(now)
    last, final = nominal + abs(now - nominal), ways.chain[ways.first_point[option], 0]
    for behind in range(place + 1, len(held.order)):
        time = held.schedule[behind, FINAL]
        if ways.chain[ways.first_point[option_at(ways, held, behind)], 0] == final:
            last = min(last, time - interval(ways, final, aircraft, held.order[behind]))
        elif ways.between_finals:
            last = min(last, time - ways.between_finals)
    best, cost = now, cost_at(traffic, option_at(ways, held, place), now)
    time = next_allowed(traffic, option, max(times[0], nominal - abs(now - nominal)))
    while time <= last:
        nearer = nuisance(traffic, option, time) < nuisance(traffic, option, best)
        if nearer and cost_at(traffic, option, time) <= cost:
            best = time
        time = next_allowed(traffic, option, time + 1)
    return int(best)


@inner
def _swap(
    ways: Ways,
    traffic: Traffic,
    held: Sequence,
    trial: Sequence,
    ahead: int,
    behind: int,
    most: float,
    meter: Meter,
) -> bool:
    """Try two aircraft at each other's times: on their own branches, then on each other's."""
    soon, late = held.schedule[ahead, FINAL], held.schedule[behind, FINAL]
    for with_branches in (False, True):
        _copy(held, trial)
        _exchange(trial, ahead, behind)
        trial.schedule[ahead, FINAL], trial.schedule[behind, FINAL] = soon, late
        for place in (ahead, behind):
            first = ways.option_start[trial.order[place]]
            for option in range(first, ways.option_start[trial.order[place] + 1] * with_branches):
                if ways.first_point[option] == ways.first_point[option_at(ways, held, place)]:
                    trial.schedule[place, CHOICE] = option - first
        option = option_at(ways, trial, ahead)
        reachable = next_allowed(traffic, option, soon) <= late
        if reachable and _adopt(ways, traffic, held, trial, most, meter):
            return True
    return False


@bulky
def _adopt(
    ways: Ways, traffic: Traffic, held: Sequence, trial: Sequence, most: float, meter: Meter
) -> bool:
    spend(meter, 8 * len(held.order))
    if not push_back(ways, traffic, trial):
        return False
    cost = 0.0
    for place in range(len(trial.order)):
        cost += cost_at(traffic, option_at(ways, trial, place), trial.schedule[place, FINAL])
    if cost > most or spend(meter, len(held.order) ** 2 // 4):
        return False
    if _faults(ways, traffic, trial) >= _faults(ways, traffic, held):
        return False
    _copy(trial, held)
    return True


@inner
def _faults(ways: Ways, traffic: Traffic, sequence: Sequence) -> tuple[bool, int, int, int]:
    """Whether the order rule is broken; then what breaks ties, gravest first."""
    forbidden, choices, overtakes, bother = False, 0, 0, 0
    for place, aircraft in enumerate(sequence.order):
        option, time = option_at(ways, sequence, place), sequence.schedule[place, FINAL]
        choices += sequence.schedule[place, CHOICE]
        bother += nuisance(traffic, option, time)
        for other, rival in enumerate(sequence.order):
            if rival < aircraft and sequence.schedule[other, FINAL] > time:
                overtakes += 1
                group = traffic.group[option]
                if group >= 0 and traffic.group[ways.option_start[rival]] == group:
                    forbidden = True
    return forbidden, choices, overtakes, bother


@inner
def _exchange(sequence: Sequence, one: int, other: int) -> None:
    order, rows = sequence.order, sequence.schedule
    order[one], order[other] = order[other], order[one]
    for column in range(rows.shape[1]):
        rows[one, column], rows[other, column] = rows[other, column], rows[one, column]


@inner
def _copy(source: Sequence, target: Sequence) -> None:
    for place, aircraft in enumerate(source.order):
        target.order[place], target.latest[place] = aircraft, source.latest[place]
        for column in range(source.schedule.shape[1]):
            target.schedule[place, column] = source.schedule[place, column]
