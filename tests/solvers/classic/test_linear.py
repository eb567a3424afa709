import itertools

import numpy as np
import pytest
from scipy.optimize import linprog

from solvers import Ravine, Status, ThreeZone, solve
from solvers.classic.linear import glpk
from solvers.classic.linear_form import LinearForm
from solvers.classic.lineup import whole_seconds
from solvers.model.intervals import piece_containing
from tests.solvers.oracles import exhaustive
from tests.solvers.random_scenarios import poisson_flow, random_scenario

LINEAR = ["earliest", "absolute", "asymmetric", "three-zone"]


def by_highs(scenario, greedy):
    """The least cost in nominal order within greedy's pieces, each cost the top of its chords."""
    count, rows, limits = len(scenario), [], []
    pieces = [piece_containing(scenario.allowed_times(i), greedy[i]) for i in range(count)]
    unit = np.eye(2 * count)
    for i, (first, last) in enumerate(pieces):
        for time in range(first, max(last, first + 1)):
            here, there = scenario.cost_of(i, [time, min(time + 1, last)])
            rows.append((there - here) * unit[i] - unit[count + i])
            limits.append((there - here) * time - here)
    for i, j in itertools.combinations(scenario.nominal_order, 2):
        rows.append(unit[i] - unit[j])
        limits.append(-scenario.tau(i, j))
    bounds = [*pieces, *[(None, None)] * count]
    return linprog([0] * count + [1] * count, rows, limits, bounds=bounds, method="highs").fun


@pytest.mark.parametrize("kind", LINEAR)
def test_lp_matches_highs(kind):
    compared = 0
    for seed in range(60):
        scenario = random_scenario(f"lp {kind} {seed}", 8, kind=kind, spacing=5, slack=20)
        greedy, result = solve(scenario, "greedy"), solve(scenario, "lp")
        if result.status is Status.NOT_FOUND:
            assert "exact" in result.message
            continue
        compared += 1
        assert result.safe, seed
        assert result.cost == pytest.approx(by_highs(scenario, greedy.times), abs=1e-6), seed
    assert compared >= 12


@pytest.mark.parametrize("kind", LINEAR)
def test_order_search_matches_exhaustive_search(kind):
    for seed in range(30):
        scenario = random_scenario(f"orders {kind} {seed}", 4, kind=kind, spacing=2)
        result, least = solve(scenario, "order-search"), exhaustive(scenario)
        assert result.status == ("infeasible" if least is None else "optimal"), seed
        assert result.cost == (None if least is None else pytest.approx(least, abs=1e-6)), seed


def test_form_5_has_the_coefficients_of_the_contract():
    scenario = poisson_flow(1, 1, 100).replace(criterion=ThreeZone(2, 1, 3, 120))
    form = LinearForm.of(scenario)
    assert (*form.sizes[:, 0], form.c[0], form.d[0]) == (1.5, 1, 0.5, -120)


@pytest.mark.parametrize(
    ("method", "criterion", "count", "words"),
    [
        ("lp", Ravine(), 5, "made of straight lines"),
        ("lp", ThreeZone(k_plus1=3, k_plus2=1), 5, "convex"),
        ("order-search", ThreeZone(), 13, "at most 12"),
    ],
)
def test_a_method_that_does_not_apply_says_why_and_names_one_that_does(
    method, criterion, count, words
):
    result = solve(poisson_flow(1, count, 100).replace(criterion=criterion), method)
    assert result.status is Status.NOT_FOUND
    assert words in result.message
    assert "Use the exact method" in result.message


@pytest.mark.parametrize(
    "fault",
    [{"costs": [np.nan, 1]}, {"upper": [np.inf, 1]}, {"plus": [2]}, {"plus": [0]}, {"least": []}],
)
def test_what_would_abort_glpk_never_reaches_it(fault):
    sound = {
        "costs": [1, 1],
        "lower": [0, 0],
        "upper": [9, 9],
        "plus": [1],
        "minus": [0],
        "least": [1],
    }
    with pytest.raises(ValueError, match="linear programme"):
        glpk.Programme(**{name: np.array(values) for name, values in (sound | fault).items()})


def test_rounding_does_not_part_times_that_a_tolerance_left_around_a_half():
    assert whole_seconds(np.array([0.5000001, 90.4999999, 7.4, -2.5])).tolist() == [1, 91, 7, -2]
