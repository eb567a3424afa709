"""The fewest aircraft to send elsewhere."""

import numpy as np

from solvers.explain.covering import Demand, fewest
from solvers.explain.probing import Prober, Repair
from solvers.explain.wording import listed
from solvers.model.intervals import first_from
from solvers.model.result import Status
from solvers.model.scenario import Scenario

_LONGEST_COUNTED_QUEUE = 300
_MOST_COUNTS_A_TRIAL = 100


def diversions(scenario: Scenario, prober: Prober) -> list[Repair]:
    def trial(diverted: frozenset[int]) -> list[Demand] | None:
        if crowded := _crowded_periods(scenario, diverted):
            return crowded
        answer = prober.probe(_without(scenario, diverted), explain=True)
        if answer.status is not Status.INFEASIBLE:
            return [] if answer.safe else None
        return [Demand.one_of([scenario.index_of[identity] for identity in answer.conflict])]

    known, trimmer = _left_out_in_turn(scenario), prober.share(1 / 3)
    for index in sorted(known):
        if trimmer.should_stop():
            break
        if len(known) > 1 and trimmer.probe(_without(scenario, known - {index})).safe:
            known -= {index}
    best, proved = fewest(len(scenario), trial, prober, known)
    diverted = best or known
    names = [scenario.ids[index] for index in sorted(diverted)]
    title = f"Divert {names[0] if len(names) == 1 else f'{len(names)} aircraft'}"
    detail = f"The others fit without {listed(names)}."
    return [Repair("divert", title, detail, _without(scenario, diverted), proved)]


def _without(scenario: Scenario, diverted: frozenset[int]) -> Scenario:
    return scenario.subset([index for index in range(len(scenario)) if index not in diverted])


def _left_out_in_turn(scenario: Scenario) -> frozenset[int]:
    """Those who find no time when all are served in nominal order, so that the rest are safe."""
    table, rows = scenario.separation.table, scenario.separation_rows
    free_from = np.full(len(table), scenario.earliest.min())
    left_out = set()
    for index in scenario.nominal_order.tolist():
        time = first_from(scenario.allowed_times(index), int(free_from[rows[index]]))
        if time is None:
            left_out.add(index)
        else:
            np.maximum(free_from, time + table[rows[index]], out=free_from)
    return frozenset(left_out)


def _crowded_periods(scenario: Scenario, diverted: frozenset[int]) -> list[Demand]:
    """Periods in which those who remain cannot fit even at their shortest intervals."""
    rows, table = scenario.separation_rows, scenario.separation.table
    present = np.unique(rows)
    among = table[np.ix_(present, present)]
    # A zero is the diagonal of a pair matrix.
    lead = np.where(among > 0, among, table.max()).min(axis=0)[np.searchsorted(present, rows)]
    staying = np.where(np.isin(np.arange(len(scenario)), list(diverted)), 0, lead)
    by_start = np.argsort(scenario.earliest, kind="stable")
    found: list[tuple[int, Demand]] = []
    for place, opener in enumerate(by_start):
        queue = by_start[place : place + _LONGEST_COUNTED_QUEUE]
        queue = queue[np.argsort(scenario.latest[queue], kind="stable")]
        # The first to pass needs no interval in front of it.
        room = scenario.latest[queue] - scenario.earliest[opener]
        room += np.maximum.accumulate(lead[queue])
        excess = np.cumsum(staying[queue]) - room
        worst = int(excess.argmax())
        if excess[worst] > 0:
            due = queue[: worst + 1]
            demand = Demand(due.tolist(), lead[due].tolist(), int(lead[due].sum() - room[worst]))
            found.append((int(excess[worst]), demand))
    found.sort(key=lambda each: -each[0])
    return [demand for _, demand in found[:_MOST_COUNTS_A_TRIAL]]
