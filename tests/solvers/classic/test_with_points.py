import itertools
import random

import numpy as np
import pytest
from scipy.optimize import linprog

from merge_gui.files import open_scenario
from solvers import METHODS, Absolute, Aircraft, Point, Scenario, Status, UniformSeparation, solve
from solvers.classic.greedy import greedy_flights
from solvers.model.intervals import piece_containing
from solvers.model.passing import first_come_first_served
from tests.data import CASES
from tests.solvers.checked_flights import flights_alone, safe_together
from tests.solvers.classic.test_linear import LINEAR, by_highs
from tests.solvers.oracles import exhaustive
from tests.solvers.random_forests import random_forest
from tests.solvers.random_scenarios import random_scenario

DESCENTS = ["gradient", "newton", "hooke-jeeves", "slp"]


def test_greedy_gives_each_the_earliest_final_time_behind_those_before_it():
    for seed in range(40):
        scenario, served = random_forest(seed, 5, spacing=3, slack=10), {}
        for index, flight in first_come_first_served(scenario):
            so_far = sorted([*served, index])
            present = scenario.subset(so_far)
            rivals = [
                (time, passes.keys() if not scenario.between_finals else scenario.rules_at.keys())
                for time, passes in served.values()
            ]
            times = [
                time
                for time, passes in flights_alone(scenario, index)
                if all(time > then for then, points in rivals if points & passes.keys())
                and safe_together(present, [served.get(i, (time, passes)) for i in so_far])
            ]
            assert (flight and flight.times[-1]) == min(times, default=None), seed
            if flight is not None:
                served[index] = flight.times[-1], flight.passes


def least_on_greedys_branches(scenario):
    """By HiGHS, with a row for every pair at every point."""
    flights, count = greedy_flights(scenario), len(scenario)
    places = [(i, name) for i, path, _ in flights for name in path.points]
    unit = dict(zip([*places, *range(count)], np.eye(len(places) + count), strict=True))
    final = [unit[i, path.final] for i, path, _ in flights]
    bounds, rows = [], []
    for i, path, times in flights:
        bounds += map(piece_containing, scenario.allowed_along(i, path), times)
        for start, leg in zip(path.points, path.legs, strict=False):
            flown = unit[i, leg.to] - unit[i, start]
            rows += [(flown, leg.most), (-flown, -leg.least)]
        first, last = bounds[-1]
        for time in range(first, max(last, first + 1)):
            here, there = scenario.cost_of(i, [time, min(time + 1, last)])
            rows.append(((there - here) * final[i] - unit[i], (there - here) * time - here))
    for i, j in itertools.combinations(scenario.nominal_order.tolist(), 2):
        shared = set(flights[i].path.points) & set(flights[j].path.points)
        rows += [(unit[i, name] - unit[j, name], -scenario.tau(i, j, name)) for name in shared]
        bound = scenario.order_groups[i] == scenario.order_groups[j] >= 0
        if not shared and (bound or scenario.between_finals):
            rows.append((final[i] - final[j], -scenario.between_finals))
    costs = [0] * len(places) + [1] * count
    return linprog(costs, *zip(*rows, strict=True), bounds=bounds + [(None, None)] * count).fun


@pytest.mark.parametrize("kind", LINEAR)
def test_lp_times_greedys_branches_as_highs_does(kind):
    compared = 0
    for seed in range(50):
        scenario = random_forest(f"lp {kind} {seed}", 6, kind=kind, spacing=5, slack=24)
        greedy, result = solve(scenario, "greedy"), solve(scenario, "lp")
        assert Status.UNSAFE not in (greedy.status, result.status), seed
        if result.safe:
            compared += 1
            assert list(map(list, result.passes)) == list(map(list, greedy.passes)), seed
            assert result.cost == pytest.approx(least_on_greedys_branches(scenario), abs=1e-6), seed
    assert compared >= 10


def test_lp_solves_long_traffic_in_groups():
    tree = open_scenario(CASES / "points" / "tree-30-three-zone.json").scenario
    waves = [
        each.replace(id=f"{each.id}/{wave}", nominal=each.nominal + 20_000 * wave)
        for wave in range(4)
        for each in tree.aircraft
    ]
    assert solve(tree.replace(aircraft=waves), "lp").cost == 4 * solve(tree, "lp").cost


def test_lp_claims_no_proof_while_a_branch_is_open():
    aircraft = [Aircraft(name, 0, accelerate=50, decelerate=200) for name in "AB"]
    two = Scenario(aircraft, UniformSeparation(90), points=map(Point, "LR"), order="nominal")
    assert solve(two, "lp").status is Status.FEASIBLE
    fixed = solve(two.replace(aircraft=[each.replace(final="L") for each in aircraft]), "lp")
    assert (fixed.status, fixed.cost) == (Status.OPTIMAL, 90)


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"exact", "greedy", "lp"}))
def test_the_other_methods_say_that_they_take_one_point(method):
    result = solve(random_forest(1, 3).replace(criterion=Absolute()), method)
    assert result.status is Status.NOT_FOUND
    assert "takes one merge point" in result.message


def with_late_slots(scenario, rng, share):
    for index in range(len(scenario)):
        if rng.random() < share:
            opens = rng.randint(0, int(scenario.decelerate[index]))
            scenario = scenario.replace_aircraft(index, accelerate=-opens)
    return scenario


@pytest.mark.parametrize("kind", LINEAR)
def test_the_linear_methods_are_right_for_slots_that_open_late(kind):
    compared = 0
    for seed in range(15):
        scenario = random_scenario(f"late {kind} {seed}", 4, kind=kind, spacing=5)
        scenario = with_late_slots(scenario, random.Random(seed), share=0.6)
        least = exhaustive(scenario)
        assert solve(scenario, "order-search").cost == pytest.approx(least, abs=1e-6), seed
        if (result := solve(scenario, "lp")).times:
            compared += 1
            best = by_highs(scenario, solve(scenario, "greedy").times)
            assert result.safe, seed
            assert result.cost == pytest.approx(best, abs=1e-6), seed
    assert compared >= 3


@pytest.mark.parametrize("constraints", ["strict", "soft"])
@pytest.mark.parametrize("method", DESCENTS)
def test_a_descent_waits_for_a_slot_to_open(method, constraints):
    aircraft = [
        Aircraft("A", 0, accelerate=-40, decelerate=300),
        Aircraft("B", 60, accelerate=30, decelerate=300),
        Aircraft("C", 400, accelerate=-25, decelerate=25),
    ]
    result = solve(Scenario(aircraft, UniformSeparation(90)), method, constraints=constraints)
    assert result.times == (40, 130, 425)
