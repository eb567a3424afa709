"""A sentence on why some aircraft cannot all fit."""

import math
from collections.abc import Sequence

import numpy as np

from solvers.explain.wording import closure_named, in_words, listed
from solvers.model.scenario import Scenario

_MOST_MIXES = 2000


def describe_conflict(scenario: Scenario, members: Sequence[int]) -> str:
    """Put a proved conflict in a controller's terms. Seconds are quoted where they suffice."""
    if len(members) == 1:
        return _describe_stranded(scenario, members[0])
    pieces = [scenario.allowed_times(index) for index in members]
    first, last = min(each[0][0] for each in pieces), max(each[-1][1] for each in pieces)
    names = listed([scenario.ids[index] for index in members])
    opening = f"{names} cannot {'both' if len(members) == 2 else 'all'} fit"
    period = f"from {scenario.clock(first)} to {scenario.clock(last)}"
    pinned = [scenario.ids[i] for i in members if scenario.aircraft[i].pinned is not None]
    pins = f" {listed(pinned)} {'is' if len(pinned) == 1 else 'are'} pinned." if pinned else ""

    needed, constant = _least_span(scenario, members)
    if needed > last - first:
        period = period if last > first else f"at {scenario.clock(first)}"
        return (
            f"{opening}: these {in_words(len(members))} need {'' if constant else 'at least '}"
            f"{needed} s from first to last and have {last - first} s, {period}.{pins}"
        )
    return (
        f"{opening}: they have {last - first} s, {period}, but no order keeps them apart, "
        f"given {listed(_obstacles(scenario, members, first, last))}.{pins}"
    )


def _least_span(scenario: Scenario, members: Sequence[int]) -> tuple[int, bool]:
    """Seconds from first to last that no order can beat, and whether all orders take just that."""
    rows, counts = np.unique(scenario.separation_rows[list(members)], return_counts=True)
    table = scenario.separation.table[np.ix_(rows, rows)]
    possible = ~np.diag(counts == 1)
    constant = bool(table[possible].min() == table[possible].max())
    if not constant and math.prod((counts + 1).tolist()) <= _MOST_MIXES:
        return _shortest_sequence(table.tolist(), tuple(counts.tolist())), constant
    # All but one follow somebody, and all but one lead somebody.
    table = np.where(possible, table, table.max())
    leasts = (table.min(axis=0), table.min(axis=1))
    return max(int(least @ counts - least.max()) for least in leasts), constant


def _shortest_sequence(table: list[list[int]], counts: tuple[int, ...]) -> int:
    """The least sum of intervals between neighbours, with so many aircraft of each class."""
    spans: dict[tuple[tuple[int, ...], int | None], int] = {(counts, None): 0}
    for _ in range(sum(counts)):
        earlier, spans = spans, {}
        for (left, last), span in earlier.items():
            for row, count in enumerate(left):
                if count:
                    state = ((*left[:row], count - 1, *left[row + 1 :]), row)
                    total = span if last is None else span + table[last][row]
                    spans[state] = min(total, spans.get(state, total))
    return min(spans.values())


def _obstacles(scenario: Scenario, members: Sequence[int], first: int, last: int) -> list[str]:
    obstacles = ["their windows"]
    if any((route := scenario.route_of(index)) and route.gaps for index in members):
        obstacles.append("the gaps between holding laps")
    obstacles += [
        closure_named(scenario, closure)
        for closure in scenario.closures
        if closure[0] < last and closure[1] > first
    ]
    groups = [group for group in scenario.order_groups[list(members)].tolist() if group >= 0]
    if len(set(groups)) < len(groups):
        obstacles.append("the ban on overtaking")
    return obstacles


def _describe_stranded(scenario: Scenario, index: int) -> str:
    aircraft, clock = scenario.aircraft[index], scenario.clock
    first, last = int(scenario.earliest[index]), int(scenario.latest[index])
    window = f"its window, {clock(first)} to {clock(last)}"
    pin = aircraft.pinned
    if pin is None or not scenario.reachable_times(index):
        return f"{aircraft.id} cannot pass: closures cover all that it can reach in {window}."
    closure = next((each for each in scenario.closures if each[0] < pin < each[1]), None)
    if not first <= pin <= last:
        cause = f"outside {window}"
    elif closure is not None:
        cause = f"inside {closure_named(scenario, closure)}"
    else:
        cause = f"in a gap between the holding laps of route {aircraft.route}"
    return f"{aircraft.id} is pinned at {clock(pin)}, which is {cause}."
