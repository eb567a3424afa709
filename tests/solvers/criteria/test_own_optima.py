"""Drawn and written criteria under every method, against the built-in ones and oracles."""

import csv

import numpy as np
import pytest

from merge_gui.files import open_scenario
from solvers import METHODS, Ravine, ScenarioError, Status, solve
from solvers.criteria import Drawn, Formula
from solvers.criteria.copies import drawn_copy, written_copy
from tests.data import CASES
from tests.solvers.criteria.curves import random_curve
from tests.solvers.forest_oracle import least_cost
from tests.solvers.oracles import exhaustive
from tests.solvers.random_forests import random_forest
from tests.solvers.random_scenarios import random_scenario

with (CASES / "expected.csv").open(encoding="utf-8") as file:
    NAMES = [row[0].removesuffix(".json") for row in list(csv.reader(file))[1:]]
QUICK = [name for name in NAMES if "-60-" not in name and "500" not in name]


def case(name):
    return open_scenario(CASES / f"{name}.json").scenario


def copies(scenario):
    criterion, (low, high) = scenario.criterion, scenario.deviation_span
    x = np.arange(low, high + 2)
    sampled = Drawn(np.column_stack([x, criterion(x)]))
    return written_copy(criterion), drawn_copy(
        criterion, low, high
    ) if criterion.zones() else sampled


def test_a_drawing_is_straight_between_its_points_and_beyond_them():
    curve = Drawn([[10, 5], [0, 0], [-2, 8]])
    assert curve([-3, -1, 0, 4, 10, 30]).tolist() == [12, 4, 0, 2, 5, 15]
    assert curve.slope(np.array([-3.0, 0, 30])).tolist() == [-4, 0, 0.5]
    assert curve.mirrored(-1) == Drawn([(-2, 8), (0, 0), (2, 8)])


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ("ab", "must be a list"),
        ([[0, 0]], "from 2 to"),
        ([[0, 0], [1]], "point 2 must be a pair"),
        ([[0, 0], [1, None]], "point 2: f must be a number"),
        ([[0, 0], [np.inf, 0]], "point 2: x must be a finite"),
        ([[0, 0], [0, 1]], "two points are at x = 0"),
        ([[0, 0], [1, 1e15]], "beyond ±1e"),
    ],
)
def test_a_bad_drawing_is_refused(points, words):
    with pytest.raises(ScenarioError, match=words):
        case("order-free-8").replace(criterion=Drawn(points))


@pytest.mark.parametrize("name", QUICK)
def test_a_copy_of_a_built_in_criterion_has_the_same_optimum(name):
    scenario = case(name)
    for method in ("exact", "lp"):
        options = {"explain": False} if method == "exact" else {}
        original = solve(scenario, method, **options)
        for copy in copies(scenario) if method == "exact" or original.safe else ():
            result = solve(scenario.replace(criterion=copy), method, **options)
            assert (result.status, result.cost) == (original.status, pytest.approx(original.cost))


def test_random_curves_agree_with_exhaustive_search():
    proofs = dict.fromkeys(("exact", "order-search", "lp"), 0)
    for seed in range(90):
        convex = seed % 2 == 0
        scenario = random_scenario(seed, 4, slack=10, order="nominal" if seed % 4 == 0 else None)
        scenario = scenario.replace(criterion=random_curve(seed, convex=convex))
        if seed % 4 == 0:
            aircraft = [
                a.replace(route=None, accelerate=4, decelerate=12, early_weight=a.late_weight)
                for a in scenario.aircraft
            ]
            scenario = scenario.replace(aircraft=aircraft, closures=())
        least = exhaustive(scenario)
        for method in proofs:
            result = solve(scenario, method)
            assert result.status is not Status.UNSAFE
            if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
                assert result.cost == pytest.approx(least, abs=1e-6), (seed, method)
                proofs[method] += 1
    assert (proofs["exact"], proofs["order-search"] > 75, proofs["lp"] > 12) == (90, True, True)


def test_random_curves_with_points_agree_with_a_search_through_all_flights():
    for seed in range(10):
        scenario = random_forest(seed, 4).replace(criterion=random_curve(seed, convex=seed < 4))
        least, timed = least_cost(scenario), solve(scenario, "lp")
        assert solve(scenario).cost == pytest.approx(least, abs=1e-4), seed
        assert timed.status is not Status.UNSAFE


def test_the_linear_programme_says_where_a_drawing_is_not_convex():
    capped = Drawn([(-1, 1), (0, 0), (30, 30), (31, 30)])
    result = solve(case("same-30-absolute").replace(criterion=capped), "lp")
    assert "its slope falls at a deviation of 30 s" in result.message


@pytest.mark.parametrize("method", [name for name, each in METHODS.items() if each.options])
def test_the_descents_find_the_bottom_of_a_convex_shape_that_rewards_delay(method):
    traffic = case("same-30-quadratic").subset(range(6)).replace(order="nominal")
    for shape in (Formula("(x - 40)^2 + 99"), Drawn([(0, 200), (40, 99), (100, 160), (200, 500)])):
        scenario = traffic.replace(criterion=shape)
        assert solve(scenario, method).cost == pytest.approx(solve(scenario).cost, rel=0.01)


def test_newton_takes_the_same_path_on_a_written_ravine():
    scenario = case("same-30-ravine").subset(range(6))
    written = scenario.replace(criterion=written_copy(Ravine()))
    assert solve(written, "newton").times == solve(scenario, "newton").times
