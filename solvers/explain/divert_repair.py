"""The "divert" repair: the fewest aircraft to remove so that the others have a safe schedule."""

from typing import NamedTuple

import numpy as np

from solvers.arrays import Ints
from solvers.explain.bottlenecks import bottlenecks
from solvers.explain.covering import CoverConstraint, smallest_cover
from solvers.explain.probing import Prober, Repair
from solvers.explain.wording import join_names
from solvers.model.passing import first_come_first_served
from solvers.model.result import Status
from solvers.model.scenario import Scenario

_MAX_AIRCRAFT_IN_PERIOD = 300
_MAX_CONSTRAINTS_PER_TRIAL = 100


class _SharedPoints(NamedTuple):
    """Aircraft that must each pass one of `point_count` points, with their first and last times."""

    members: Ints
    first: Ints
    last: Ints
    interval_ahead: Ints
    """The shortest interval, in seconds, that each aircraft can have behind any leader."""
    point_count: int = 1


def divert_repairs(scenario: Scenario, prober: Prober) -> list[Repair]:
    """Return a list of one repair, which removes as few aircraft as `prober` has time to find.

    The scenario must be infeasible.
    """
    shared = _shared_points(scenario)

    def trial(diverted: frozenset[int]) -> list[CoverConstraint] | None:
        if crowded := _crowded_periods(shared, diverted):
            return crowded
        answer = prober.probe(_without(scenario, diverted), explain=True)
        if answer.status is not Status.INFEASIBLE:
            return [] if answer.safe else None
        return [
            CoverConstraint.one_of([scenario.index_of[identity] for identity in answer.conflict])
        ]

    # Removing those whom first come, first served cannot place always works. Start from that set,
    # and spend a third of the time on putting aircraft back one by one.
    known = frozenset(
        index for index, flight in first_come_first_served(scenario) if flight is None
    )
    trimming_prober = prober.share(1 / 3)
    for index in sorted(known):
        if trimming_prober.should_stop():
            break
        if len(known) > 1 and trimming_prober.probe(_without(scenario, known - {index})).safe:
            known -= {index}
    best, proved = smallest_cover(len(scenario), trial, prober, known)
    diverted = best or known
    names = [scenario.ids[index] for index in sorted(diverted)]
    title = f"Divert {names[0]}" if len(names) == 1 else f"Divert {len(names)} aircraft"
    detail = f"The others fit without {join_names(names)}."
    return [Repair("divert", title, detail, _without(scenario, diverted), proved)]


def _without(scenario: Scenario, diverted: frozenset[int]) -> Scenario:
    return scenario.subset([index for index in range(len(scenario)) if index not in diverted])


def _shared_points(scenario: Scenario) -> list[_SharedPoints]:
    """Return each point that some aircraft cannot avoid, and all final points together."""
    shared = []
    for bottleneck in bottlenecks(scenario, range(len(scenario))):
        first, last = np.array([(each[0][0], each[-1][1]) for each in bottleneck.pieces]).T
        shared.append(
            _SharedPoints(
                np.array(bottleneck.members),
                first,
                last,
                _shortest_intervals_ahead(bottleneck.table, bottleneck.rows),
            )
        )
    if len(scenario.finals) > 1:
        rules = (scenario.rules_at[name] for name in scenario.finals)
        interval_ahead = np.min(
            [_shortest_intervals_ahead(each.separation.table, each.rows) for each in rules], axis=0
        )
        everyone = _SharedPoints(
            np.arange(len(scenario)), scenario.earliest, scenario.latest, interval_ahead
        )
        shared.append(everyone._replace(point_count=len(scenario.finals)))
        if scenario.between_finals:
            shared.append(
                everyone._replace(interval_ahead=interval_ahead.clip(max=scenario.between_finals))
            )
    return shared


def _shortest_intervals_ahead(table: Ints, rows: Ints) -> Ints:
    present = np.unique(rows)
    intervals = table[np.ix_(present, present)]
    # A zero is the diagonal of a pair matrix.
    least: Ints = np.where(intervals > 0, intervals, table.max()).min(axis=0)
    return least[np.searchsorted(present, rows)]


def _crowded_periods(
    shared: list[_SharedPoints], diverted: frozenset[int]
) -> list[CoverConstraint]:
    """Return a constraint for each period that cannot hold the aircraft that are not diverted.

    Each aircraft is counted with its shortest interval, so the constraints need no solve.
    """
    found: list[tuple[int, CoverConstraint]] = []
    for members, first, last, interval_ahead, point_count in shared:
        staying = np.where(np.isin(members, list(diverted)), 0, interval_ahead)
        by_start = np.argsort(first, kind="stable")
        for place, first_in_period in enumerate(by_start):
            # Each prefix of this queue must pass between the start of `first_in_period`'s window
            # and the end of the window of the prefix's last aircraft.
            queue = by_start[place : place + _MAX_AIRCRAFT_IN_PERIOD]
            queue = queue[np.argsort(last[queue], kind="stable")]
            # The first to pass at each point needs no interval in front of it.
            room = point_count * (
                last[queue] - first[first_in_period] + np.maximum.accumulate(interval_ahead[queue])
            )
            excess = np.cumsum(staying[queue]) - room
            worst = int(excess.argmax())
            if excess[worst] > 0:
                in_period = queue[: worst + 1]
                least = int(interval_ahead[in_period].sum() - room[worst])
                constraint = CoverConstraint(
                    members[in_period].tolist(), interval_ahead[in_period].tolist(), least
                )
                found.append((int(excess[worst]), constraint))
    found.sort(key=lambda each: -each[0])
    return [constraint for _, constraint in found[:_MAX_CONSTRAINTS_PER_TRIAL]]
