"""Whenever the exact method ends, what it says is true."""

import pytest

from merge_gui.files import open_scenario
from solvers import Status, solve
from solvers.exact import attempt, block_solver
from solvers.exact.one_point import prover
from tests.data import CASES
from tests.solvers.random_scenarios import crowded_minute, poisson_flow, unlike_pairs


@pytest.mark.parametrize("seed", range(4))
def test_the_bound_and_the_cost_enclose_the_optimum_at_every_budget(seed):
    scenario = poisson_flow(seed, 60, 85, decelerate=2400)
    optimum = solve(scenario).cost
    statuses = set()
    for steps in (0, 10**4, 10**5, 10**6, 3 * 10**6, 10**7, 10**10):
        result = solve(scenario, work_limit=steps)
        assert result.safe
        assert result.bound - 1e-3 <= optimum <= result.cost + 1e-3
        statuses.add(result.status)
    assert statuses == {Status.FEASIBLE, Status.OPTIMAL}


def test_a_work_limit_gives_the_same_answer_every_time():
    scenario = unlike_pairs(1, 80)
    one, other = (solve(scenario, work_limit=20_000_000) for _ in range(2))
    assert (one.status, one.times, one.bound) == (Status.FEASIBLE, other.times, other.bound)
    assert "work limit" in one.message


@pytest.mark.parametrize("scenario", [crowded_minute(1, 200), unlike_pairs(1, 300)], ids=len)
def test_stop_ends_a_hopeless_proof_with_a_safe_schedule(scenario):
    reports = []
    result = solve(scenario, on_progress=reports.append, stop=lambda: len(reports) >= 3)
    assert result.status is Status.FEASIBLE
    assert result.message.startswith("Stopped")
    costs = [report.best.cost for report in reports if report.best is not None]
    assert costs == sorted(costs, reverse=True)
    assert 0 <= result.bound < result.cost <= costs[-1]


def test_a_time_limit_is_named():
    result = solve(crowded_minute(2, 200), time_limit=0.05)
    assert result.status is Status.FEASIBLE
    assert "time limit" in result.message


def test_running_out_of_work_is_not_a_proof_of_infeasibility():
    scenario = poisson_flow(3, 60, 70, decelerate=500)
    assert solve(scenario, work_limit=0).status is Status.NOT_FOUND
    assert solve(scenario).status is Status.INFEASIBLE


def test_first_safe_does_not_claim_the_optimum():
    scenario = poisson_flow(1, 40, 100)
    result = solve(scenario, first_safe=True)
    assert result.status is Status.FEASIBLE
    assert result.cost > solve(scenario).cost


@pytest.mark.parametrize(
    ("module", "limit", "value"),
    [(block_solver, "_BLOCK_CELLS_RANGE", (20_000, 20_000)), (prover, "_MAX_PASS_BYTES", 0)],
)
def test_a_block_too_large_for_memory_gets_an_honest_bound(module, limit, value, monkeypatch):
    scenario = poisson_flow(0, 60, 60, decelerate=3600)
    optimum = solve(scenario).cost
    monkeypatch.setattr(module, limit, value)
    result = solve(scenario)
    assert result.status is Status.FEASIBLE
    assert "memory" in result.message
    assert result.bound <= optimum <= result.cost + 1e-3


def test_a_long_queue_is_proved_with_or_without_the_nearby_search(monkeypatch):
    scenario = poisson_flow(1, 140, 88, decelerate=2400)
    monkeypatch.setattr(block_solver, "_SMALLEST_SEARCHED_NEARBY", 10)
    nearby = solve(scenario)
    monkeypatch.setattr(block_solver, "_SMALLEST_SEARCHED_NEARBY", 1000)
    assert nearby.status is Status.OPTIMAL
    assert nearby.cost == pytest.approx(solve(scenario).cost, abs=1e-3)


def test_the_number_of_threads_does_not_change_the_schedule():
    scenario = poisson_flow(5, 300, 110)
    assert solve(scenario, threads=1).times == solve(scenario, threads=3).times


def test_an_infeasible_verdict_is_reported_before_its_conflict_is_narrowed_down(monkeypatch):
    monkeypatch.setattr(attempt, "_EXPLAINING_STEPS", 30_000_000)
    scenario, news = open_scenario(CASES / "hub" / "hub-650-overload.json").scenario, []
    result = solve(scenario, time_limit=300, on_progress=news.append)
    (verdict,) = [each.verdict for each in news if each.verdict is not None]
    assert verdict.status is result.status is Status.INFEASIBLE
    assert set(result.conflict) <= set(verdict.conflict)
    assert "Fewer of them may be enough" in result.message
