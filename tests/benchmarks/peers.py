"""The usual pairwise-order model (Beasley et al., 2000) for HiGHS and for OR-Tools CP-SAT.

Both take the `absolute` criterion with weights, which is what the OR-Library files hold. Both get
the standard strengthening: pairs whose windows decide their order need no binary, and the big M
of the others is as small as their windows allow.
"""

import itertools

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array


def highs(scenario, time_limit):
    """Returns the times found, or None, and whether they are proved optimal."""
    count, nominal = len(scenario), scenario.nominal
    settled, open_pairs = _pairs(scenario)
    entries, lowest = [], []

    def at_least(least, terms):
        entries.extend((len(lowest), column, value) for column, value in terms)
        lowest.append(least)

    def apart(leader, follower):
        """The time of an aircraft is its nominal time, less its earliness, plus its lateness."""
        terms = [(count + follower, 1), (follower, -1), (count + leader, -1), (leader, 1)]
        return scenario.tau(leader, follower) + nominal[leader] - nominal[follower], terms

    for pair in settled:
        at_least(*apart(*pair))
    for column, (i, j) in enumerate(open_pairs, start=2 * count):
        least, terms = apart(i, j)
        big = scenario.latest[i] + scenario.tau(i, j) - scenario.earliest[j]
        at_least(least - big, [*terms, (column, -big)])
        least, terms = apart(j, i)
        big = scenario.latest[j] + scenario.tau(j, i) - scenario.earliest[i]
        at_least(least, [*terms, (column, big)])

    rows, columns, values = zip(*entries, strict=True)
    binaries = np.ones(len(open_pairs))
    costs = np.r_[scenario.early_weights, scenario.late_weights, 0 * binaries]
    matrix = coo_array((values, (rows, columns)), shape=(len(lowest), len(costs)))
    answer = milp(
        costs,
        constraints=LinearConstraint(matrix, lb=lowest),
        integrality=np.r_[np.zeros(2 * count), binaries],
        bounds=Bounds(0, np.r_[nominal - scenario.earliest, scenario.latest - nominal, binaries]),
        options={"time_limit": time_limit},
    )
    if answer.x is None:
        return None, False
    times = nominal - answer.x[:count] + answer.x[count : 2 * count]
    return np.floor(times + 0.5).astype(int).tolist(), answer.status == 0


def cp_sat(scenario, time_limit):
    """As `highs`, on every core."""
    from ortools.sat.python import cp_model

    model, times, cost = cp_model.CpModel(), [], 0
    for index, aircraft in enumerate(scenario.aircraft):
        early = model.new_int_var(0, aircraft.accelerate, "")
        late = model.new_int_var(0, aircraft.decelerate, "")
        times.append(model.new_int_var(scenario.earliest[index], scenario.latest[index], ""))
        model.add(times[-1] == aircraft.nominal - early + late)
        cost += (
            round(100 * aircraft.early_weight) * early + round(100 * aircraft.late_weight) * late
        )
    settled, open_pairs = _pairs(scenario)
    for i, j in settled:
        model.add(times[j] >= times[i] + scenario.tau(i, j))
    for i, j in open_pairs:
        leads = model.new_bool_var("")
        model.add(times[j] >= times[i] + scenario.tau(i, j)).only_enforce_if(leads)
        model.add(times[i] >= times[j] + scenario.tau(j, i)).only_enforce_if(~leads)
    model.minimize(cost)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = time_limit
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, False
    return [solver.value(time) for time in times], status == cp_model.OPTIMAL


def _pairs(scenario):
    """Pairs in a forced order that still need a constraint, and pairs in either order."""
    settled, open_pairs = [], []
    for pair in itertools.combinations(range(len(scenario)), 2):
        possible = [
            (leader, follower)
            for leader, follower in (pair, pair[::-1])
            if scenario.earliest[leader] + scenario.tau(leader, follower)
            <= scenario.latest[follower]
        ]
        if len(possible) != 1:
            open_pairs.append(pair)
            continue
        ((leader, follower),) = possible
        if scenario.latest[leader] + scenario.tau(leader, follower) > scenario.earliest[follower]:
            settled.append((leader, follower))
    return settled, open_pairs
