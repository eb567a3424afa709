import pytest

from solvers import CRITERIA, Status, solve
from solvers.exact import block_solver
from solvers.exact.forest import prover, relaxation, search
from tests.solvers.forest_oracle import least_cost
from tests.solvers.random_forests import random_forest


def verdict(scenario):
    result = solve(scenario)
    assert result.status in (Status.OPTIMAL, Status.INFEASIBLE), result.message
    return result.cost


@pytest.mark.parametrize("order", ["free", "route", "nominal"])
@pytest.mark.parametrize("kind", CRITERIA)
def test_random_forests_match_a_search_through_all_flights(kind, order, monkeypatch):
    seeds = [f"{kind} {order} {number}" for number in range(6)]
    scenarios = [
        random_forest(seed, 3 + n % 3, kind=kind, order=order) for n, seed in enumerate(seeds)
    ]
    least = pytest.approx([least_cost(each) for each in scenarios], abs=1e-6)
    assert [verdict(each) for each in scenarios] == least

    # Without the short cuts, the bound and the search must do all the work.
    monkeypatch.setattr(prover, "_FIRST_WIDTH", 1)
    monkeypatch.setattr(prover, "_LARGEST_WITHOUT_BOUND", 0)
    monkeypatch.setattr(prover, "_STRIDES_IN_REACH", 2)
    monkeypatch.setattr(relaxation, "_FIRST_POOLS", 1)
    monkeypatch.setattr(block_solver, "PASSES", 0)
    assert [verdict(each) for each in scenarios] == least


def test_the_swap_rule_and_the_tolls_cut_off_no_optimum_of_longer_queues(monkeypatch):
    scenarios = [random_forest(seed, 9, spacing=2, slack=16) for seed in range(60)]
    with_them = [verdict(each) for each in scenarios]
    marks = search.mark_exchanges
    monkeypatch.setattr(search, "mark_exchanges", lambda *given: 0 * marks(*given))
    monkeypatch.setattr(prover, "_MIN_SWEEPS", 0)
    monkeypatch.setattr(prover, "_MAX_SWEEPS", 0)
    assert [verdict(each) for each in scenarios] == pytest.approx(with_them, abs=1e-6)
    assert 5 < with_them.count(None) < 40
