import pytest

from solvers import CRITERIA, Status, solve
from solvers.exact import block_solver
from solvers.exact.one_point import prover, relaxation
from tests.solvers.oracles import exhaustive, time_indexed
from tests.solvers.random_scenarios import random_scenario


def assert_agrees(scenario, least, seed):
    result = solve(scenario)
    if least is None:
        assert result.status is Status.INFEASIBLE, seed
    else:
        assert result.status is Status.OPTIMAL, (seed, result.message)
        assert result.cost == pytest.approx(least, abs=1e-6), seed


@pytest.mark.parametrize("order", ["free", "route", "nominal"])
@pytest.mark.parametrize("kind", CRITERIA)
def test_small_scenarios_match_exhaustive_search(kind, order):
    verdicts = set()
    for number in range(60):
        seed = f"{kind} {order} {number}"
        scenario = random_scenario(seed, 2 + number % 4, kind=kind, order=order, spacing=2)
        least = exhaustive(scenario)
        assert_agrees(scenario, least, seed)
        verdicts.add(least is None)
    assert verdicts == {True, False}


@pytest.mark.parametrize("kind", CRITERIA)
def test_the_bound_and_a_beam_of_one_still_end_in_the_proof(kind, monkeypatch):
    """Small scenarios are usually settled before the bound is needed, so bar the short cuts."""
    monkeypatch.setattr(prover.OnePointProver, "_has_few_orders", lambda _: False)
    monkeypatch.setattr(prover, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(prover, "_WEAK_BOUND_SHARE", 0)
    monkeypatch.setattr(relaxation, "_FIRST_KINDS", 2)
    monkeypatch.setattr(block_solver, "PASSES", 0)
    for number in range(100):
        monkeypatch.setattr(prover, "_BEAM_WIDTH_FACTORS", ((), (2,), (32,))[number % 3])
        seed = f"bound {kind} {number}"
        scenario = random_scenario(seed, 5, kind=kind, spacing=2)
        assert_agrees(scenario, exhaustive(scenario), seed)


@pytest.mark.parametrize("kind", CRITERIA)
def test_longer_queues_match_an_integer_programme(kind):
    for number in range(6):
        seed = f"queue {kind} {number}"
        scenario = random_scenario(seed, 9 + number % 3, kind=kind, slack=18)
        assert_agrees(scenario, time_indexed(scenario), seed)
