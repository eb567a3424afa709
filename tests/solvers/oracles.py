"""Slow ways to the least cost, which share nothing with the exact method. None is infeasible."""

import itertools

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import lil_array

from solvers import is_safe


def exhaustive(scenario):
    """Cost every combination of times."""
    choices = _choices(scenario)
    grids = np.ix_(*choices)
    total = sum(scenario.cost_of(i, grid) for i, grid in enumerate(grids))
    safe = True
    # In this order, the array gains its last and largest dimensions as late as possible.
    for j in range(len(scenario)):
        for i in range(j):
            safe = safe & _compatible(scenario, i, grids[i], j, grids[j])
    least = float(np.min(total, where=safe, initial=np.inf))
    return least if least < np.inf else None


def time_indexed(scenario):
    """An integer programme with a variable for each aircraft and second."""
    choices = _choices(scenario)
    if not all(len(each) for each in choices):
        return None
    start = np.cumsum([0, *map(len, choices)])
    rows = [list(range(start[i], start[i + 1])) for i in range(len(scenario))]
    for i, j in itertools.combinations(range(len(scenario)), 2):
        for k, time in enumerate(choices[i]):
            barred = np.flatnonzero(~_compatible(scenario, i, time, j, choices[j]))
            if len(barred):
                rows.append([start[i] + k, *(start[j] + barred)])
    matrix = lil_array((len(rows), start[-1]))
    for number, row in enumerate(rows):
        matrix[number, row] = 1
    costs = np.concatenate([scenario.cost_of(i, each) for i, each in enumerate(choices)])
    answer = milp(
        costs,
        constraints=LinearConstraint(matrix.tocsr(), np.arange(len(rows)) < len(scenario), 1),
        integrality=np.ones(len(costs)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert answer.status in (0, 2), answer.message
    return answer.fun


def _choices(scenario):
    """The times that the checker allows each aircraft on its own."""
    choices = []
    for i, aircraft in enumerate(scenario.aircraft):
        alone = scenario.subset([i])
        window = range(scenario.earliest[i] - 2, scenario.latest[i] + 3)
        window = window if aircraft.pinned is None else [aircraft.pinned]
        choices.append(np.array([time for time in window if is_safe(alone, [time])], dtype=int))
    return choices


def _compatible(scenario, i, time_i, j, time_j):
    """For i < j."""
    one, other = scenario.aircraft[i], scenario.aircraft[j]
    i_leads, j_leads = time_j - time_i >= scenario.tau(i, j), time_i - time_j >= scenario.tau(j, i)
    same_route = one.route is not None and one.route == other.route
    if scenario.order == "nominal" or (scenario.order == "route" and same_route):
        return i_leads if one.nominal <= other.nominal else j_leads
    return i_leads | j_leads
