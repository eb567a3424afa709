"""The paper's earliest-possible assignment in nominal order (section 2.1)."""

import numpy as np

from solvers.arrays import Ints
from solvers.method import Control, Outcome
from solvers.model.intervals import first_from
from solvers.model.scenario import Scenario


class GreedyFailure(Exception):
    """An aircraft has no allowed time behind those ahead of it. That proves nothing."""


def greedy_times(scenario: Scenario) -> Ints:
    """Each aircraft at its first allowed time that is safely behind all ranked before it."""
    table, rows = scenario.separation.table, scenario.separation_rows
    times = np.zeros(len(scenario), dtype=np.int64)
    free_from = np.full(len(table), scenario.earliest.min(initial=0))
    for index in scenario.nominal_order.tolist():
        time = first_from(scenario.allowed_times(index), int(free_from[rows[index]]))
        if time is None:
            raise GreedyFailure(
                f"Greedy finds no time for {scenario.ids[index]} in nominal order. A safe "
                "schedule may still exist: the exact method will find it or prove there is none."
            )
        times[index] = time
        np.maximum(free_from, time + table[rows[index]], out=free_from)
    return times


def run(scenario: Scenario, control: Control) -> Outcome:
    try:
        return Outcome(greedy_times(scenario), iterations=1)
    except GreedyFailure as failure:
        return Outcome(message=str(failure))
