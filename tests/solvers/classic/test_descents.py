import csv
import itertools

import numpy as np
import pytest

from merge_gui.files.opening import open_scenario
from merge_gui.locations import RESOURCES
from solvers import CRITERIA, METHODS, Status, solve
from solvers.classic.descent.newton import hessian_band
from solvers.classic.descent.objective import Objective, Pairs
from solvers.classic.descent.options import CONSTRAINTS
from solvers.classic.descent.penalties import Penalties
from solvers.classic.descent.starts import interior_start, nominal_start
from solvers.classic.descent.terms import ConstraintTerms
from solvers.classic.lineup import Lineup
from solvers.method import Control
from solvers.studies.comparison import entrants
from tests.data import CASES
from tests.solvers.random_scenarios import poisson_flow, random_scenario

PAPER = [name for name in METHODS if name != "exact"]
DESCENTS = ["gradient", "newton", "hooke-jeeves"]
with (CASES / "expected.csv").open(encoding="utf-8") as table:
    OPTIMA = {row["case"]: row["cost"] for row in csv.DictReader(table)}


def case(name):
    return open_scenario(CASES / f"{name}.json").scenario


def stop_after(polls):
    asked = itertools.count()
    return lambda: next(asked) >= polls


@pytest.mark.parametrize("order", ["free", "nominal"])
@pytest.mark.parametrize("constraints", CONSTRAINTS.values)
@pytest.mark.parametrize("kind", CRITERIA)
def test_derivatives_match_finite_differences(kind, constraints, order):
    scenario = poisson_flow(2, 6, 70).replace(criterion=CRITERIA[kind](), order=order)
    lineup = Lineup.of(scenario, Control())
    pairs = Pairs.of(lineup)
    start = interior_start(lineup, pairs) if constraints == "strict" else nominal_start(lineup)
    x, h = start + np.linspace(0.3, 1.7, 6), 1e-4
    penalties = Penalties.of(scenario, lineup.order)
    objective = Objective(lineup, pairs, penalties, ConstraintTerms(constraints, 30, 500, 120), 5)
    derivatives, band = objective.derivatives(x), hessian_band(objective, objective.derivatives(x))
    for i, step in enumerate(h * np.eye(6)):
        slope = (objective(x + step) - objective(x - step)) / (2 * h)
        assert derivatives.gradient[i] == pytest.approx(slope, rel=1e-5, abs=1e-4)
        ahead, behind = (objective.derivatives(x + sign * step).gradient for sign in (1, -1))
        column = ((ahead - behind) / (2 * h))[i : i + len(band)]
        assert band[: len(column), i] == pytest.approx(column, rel=1e-4, abs=1e-5)


@pytest.mark.parametrize(
    ("method", "constraints", "within"),
    [
        *((method, "strict", 0.005) for method in (*DESCENTS, "slp")),
        ("newton", "soft", 0.05),
        ("newton", "soft-unbounded", 0.05),
    ],
)
def test_the_quadratic_is_minimised(method, constraints, within):
    result = solve(case("same-30-quadratic"), method, constraints=constraints)
    assert result.status is Status.FEASIBLE
    assert result.cost <= (1 + within) * float(OPTIMA["same-30-quadratic"])
    assert result.iterates[-1].iteration == result.iterations > 1


@pytest.mark.parametrize("name", OPTIMA)
def test_no_method_beats_the_optimum_or_claims_too_much(name):
    scenario = case(name)
    for entrant in entrants({}, every_form=True)[1:]:
        # These two need seconds to settle on a large case, so there they are judged on the way.
        slow = entrant.method in ("gradient", "hooke-jeeves") and len(scenario) > 10
        stop = stop_after(100) if slow else None
        result = solve(scenario, entrant.method, time_limit=1, stop=stop, **entrant.options)
        if result.safe:
            assert result.cost >= float(OPTIMA[name]) - 1e-3, entrant.title
        if result.status is Status.OPTIMAL:
            assert result.cost == pytest.approx(float(OPTIMA[name]), abs=1e-3), entrant.title
        assert result.status is not Status.INFEASIBLE or not OPTIMA[name], entrant.title


@pytest.mark.parametrize("count", [0, 1, 2, 5])
def test_odd_scenarios_get_an_honest_answer(count):
    for seed in range(8):
        scenario = random_scenario(f"odd {seed}", count)
        optimum = solve(scenario)
        for entrant in entrants({}, every_form=True):
            result = solve(scenario, entrant.method, time_limit=0.05, **entrant.options)
            assert not result.safe or result.cost >= optimum.cost - 1e-9
            assert result.status is not Status.UNSAFE or entrant.constraints in (
                "soft",
                "soft-unbounded",
            )


@pytest.mark.parametrize("method", DESCENTS)
def test_without_an_interior_point_a_strict_descent_stops_with_that_reason(method):
    result = solve(case("no-interior"), method)
    assert result.status is Status.NOT_FOUND
    assert "needs a start with time to spare" in result.message


@pytest.mark.parametrize("method", [name for name in PAPER if name != "order-search"])
def test_where_greedy_fails_its_followers_point_to_exact(method):
    result = solve(case("holds-40-three-zone"), method)
    assert result.status is Status.NOT_FOUND
    assert "exact" in result.message


def test_an_unsafe_ending_is_reported_with_its_pairs():
    result = solve(case("same-30-quadratic"), "newton", constraints="soft", height=0.001)
    assert result.status is Status.UNSAFE
    assert set(result.violations[0].ids) <= set(result.conflict)
    assert result.violations[0].message in result.message


@pytest.mark.parametrize("method", [*DESCENTS, "slp"])
def test_stop_is_obeyed(method):
    scenario, asked = case("same-30-quadratic"), []
    result = solve(scenario, method, stop=lambda: asked.append(1) or len(asked) > 6)
    assert result.message.startswith("Stopped")
    assert result.iterations < solve(scenario, method, time_limit=1).iterations


def test_the_example_shows_newton_stuck():
    scenario = open_scenario(RESOURCES / "examples" / "11-newton-stuck.json").scenario
    stuck = solve(scenario, "newton")
    assert stuck.cost > 2 * solve(scenario).cost
    assert "no small move lowers the cost" in stuck.message
