"""The kernels as plain Python: the same answers, and the change to compiled code."""

import numpy as np
import pytest

from merge_gui.files import open_scenario
from solvers import Aircraft, Quadratic, Scenario, Status, UniformSeparation, find_repairs, solve
from solvers.exact import method
from solvers.exact.approaches import KernelFamily
from solvers.exact.compilation.availability import compiled_kernels
from solvers.exact.kernels import running
from tests.data import CASES
from tests.solvers.random_forests import random_forest
from tests.solvers.random_scenarios import poisson_flow, random_scenario, unlike_pairs


class StandInKernels:
    """Stands for the compiling process. The test says when its code arrives."""

    def __init__(self, *, compiling):
        self.compiling = compiling
        self.arrived = False

    def is_compiling(self, family):
        return self.compiling and not self.arrived

    def load(self, family):
        return compiled_kernels.load(family) if self.arrived else None


@pytest.fixture
def while_compiling(monkeypatch):
    monkeypatch.setattr(method, "compiled_kernels", stand_in := StandInKernels(compiling=True))
    return stand_in


def solved_as_plain_python(scenario, **options):
    """An integer that overflows would make the two ways differ, so here it raises."""
    errstate = np.errstate
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(method, "compiled_kernels", StandInKernels(compiling=False))
        patch.setattr(np, "errstate", lambda **kinds: errstate(**kinds, over="raise"))
        return solve(scenario, **options)


def assert_same_both_ways(scenario, **options):
    plain, compiled = solved_as_plain_python(scenario, **options), solve(scenario, **options)
    for field in ("status", "cost", "bound", "times", "passes", "conflict"):
        assert getattr(plain, field) == getattr(compiled, field), field
    return plain.status


def a_month_later(scenario):
    """The same traffic, as far from the first nominal time as the limits allow."""
    first = scenario.aircraft[0]
    early = first.replace(id="EARLY", nominal=first.nominal - 30 * 86_400, pinned=None)
    return scenario.replace(aircraft=[early, *scenario.aircraft])


@pytest.mark.parametrize("make", [random_scenario, random_forest])
def test_seeded_scenarios_get_the_same_answer_both_ways(make):
    statuses = {assert_same_both_ways(make(seed, 4 + seed % 4)) for seed in range(40)}
    assert statuses == {Status.OPTIMAL, Status.INFEASIBLE}


@pytest.mark.parametrize("case", ["same-30-ravine", "points/tree-14-closed"])
def test_times_at_the_end_of_a_month_do_not_overflow(case):
    scenario = a_month_later(open_scenario(CASES / f"{case}.json").scenario)
    assert assert_same_both_ways(scenario) is Status.OPTIMAL


def test_a_block_of_more_aircraft_than_one_word_of_bits_holds_is_the_same_both_ways():
    queue = [Aircraft(str(k), 9 * k, accelerate=5, decelerate=90) for k in range(70)]
    scenario = Scenario(queue, UniformSeparation(10), Quadratic())
    assert assert_same_both_ways(scenario) is Status.OPTIMAL


def test_a_work_limit_ends_both_ways_at_the_same_step():
    assert assert_same_both_ways(unlike_pairs(1, 30), work_limit=150_000) is Status.FEASIBLE


def test_the_time_limit_does_not_run_while_compiling(while_compiling):
    assert solve(poisson_flow(1, 20, 100), time_limit=1e-9).status is Status.OPTIMAL


def test_the_search_for_repairs_loses_no_proof_while_compiling(while_compiling):
    scenario = open_scenario(CASES / "two-fixed-clash.json").scenario
    repairs = list(find_repairs(scenario, time_limit=1e-9))
    assert repairs
    assert all(repair.proved_least for repair in repairs if repair.kind != "divert")


def test_the_time_limit_runs_if_compiled_code_will_never_come():
    result = solved_as_plain_python(unlike_pairs(1, 80), time_limit=0.3)
    assert result.status is Status.FEASIBLE
    assert "time limit" in result.message


def test_a_solve_changes_to_compiled_code_and_never_reports_a_worse_schedule(while_compiling):
    scenario = poisson_flow(0, 60, 85, decelerate=2400)
    costs = []

    def arrive_after_a_schedule(progress):
        assert progress.compiling is not while_compiling.arrived
        if progress.best is not None:
            costs.append(progress.best.cost)
            while_compiling.arrived = True

    result = solve(scenario, on_progress=arrive_after_a_schedule)
    assert while_compiling.arrived
    assert result.status is Status.OPTIMAL
    assert result.times == solve(scenario).times
    assert [*costs, result.cost] == sorted([*costs, result.cost], reverse=True)


def test_the_schedule_from_plain_python_is_kept_if_compiled_code_has_no_time(while_compiling):
    scenario = unlike_pairs(1, 40)
    in_nominal_order = solved_as_plain_python(scenario, work_limit=0).cost
    costs = []

    def arrive_after_an_improvement(progress):
        if progress.best is not None and progress.best.cost < in_nominal_order:
            costs.append(progress.best.cost)
            while_compiling.arrived = True

    result = solve(scenario, time_limit=1e-9, on_progress=arrive_after_an_improvement)
    assert result.status is Status.FEASIBLE
    assert result.cost <= min(costs) < in_nominal_order


def test_stop_interrupts_a_long_kernel(while_compiling, monkeypatch):
    monkeypatch.setattr(running, "_INTERRUPT_CHECK_INTERVAL_S", 0)
    result = solve(poisson_flow(1, 20, 100), stop=lambda: True)
    assert result.status is Status.NOT_FOUND
    assert result.message.startswith("Stopped")


def test_the_warm_up_loads_every_kernel_that_a_solve_calls():
    forests = [open_scenario(path).scenario for path in sorted(CASES.glob("points/*-14-*"))]
    for scenario in (unlike_pairs(1, 40), poisson_flow(3, 60, 70, decelerate=500), *forests):
        solve(scenario, work_limit=10**7)
    for family in KernelFamily:
        dispatchers = compiled_kernels.load(family).dispatchers.values()
        assert len(dispatchers) > 10
        assert {len(each.signatures) for each in dispatchers} == {1}
        assert not any(each.stats.cache_misses for each in dispatchers)
