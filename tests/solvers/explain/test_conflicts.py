import pytest

from solvers import Aircraft, Hold, Route, Scenario, Status, UniformSeparation, solve
from tests.solvers.oracles import exhaustive
from tests.solvers.random_scenarios import WAKE_MATRIX, poisson_flow, random_scenario


def test_a_conflict_does_not_fit_and_fits_without_any_one_member():
    conflicts = 0
    for seed in range(300):
        scenario = random_scenario(seed, 5, spacing=1, slack=8)
        result = solve(scenario)
        if result.status is not Status.INFEASIBLE:
            continue
        conflicts += 1
        members = sorted(scenario.index_of[name] for name in result.conflict)
        assert exhaustive(scenario.subset(members)) is None, seed
        for spared in members if len(members) > 1 else ():
            assert exhaustive(scenario.subset([m for m in members if m != spared])) is not None
    assert conflicts > 40


def test_the_sentence_gives_the_seconds_needed_and_available():
    aircraft = [Aircraft(f"F{k}", 0, accelerate=0, decelerate=480) for k in range(9)]
    result = solve(Scenario(aircraft, UniformSeparation(90)))
    assert len(result.conflict) == 7
    assert "these seven need 540 s from first to last and have 480 s" in result.message


def test_with_wake_classes_the_need_is_that_of_the_best_order():
    aircraft = [
        Aircraft(w + str(k), 0, accelerate=0, decelerate=200, wake=w) for k, w in enumerate("HHML")
    ]
    # Light, medium, heavy, heavy: 69 + 60 + 96.
    assert "need at least 225 s" in solve(Scenario(aircraft, WAKE_MATRIX)).message


@pytest.mark.parametrize(
    ("pin", "cause"),
    [(900, "outside its window"), (100, "in a gap"), (250, "inside the closure from 00:04:05")],
)
def test_a_pin_out_of_reach_is_infeasible_and_says_why(pin, cause):
    scenario = Scenario(
        [Aircraft("A", 0, route="W", pinned=pin)],
        UniformSeparation(90),
        routes=[Route("W", 0, 30, [Hold(240, 1)])],
        closures=[(245, 260)],
    )
    result = solve(scenario)
    assert (result.status, result.conflict) == (Status.INFEASIBLE, ("A",))
    assert cause in result.message


def test_a_gross_overload_needs_no_search():
    aircraft = [Aircraft(str(k), 0, accelerate=0, decelerate=21_600) for k in range(2000)]
    result = solve(Scenario(aircraft, UniformSeparation(90)), work_limit=0, explain=False)
    assert (result.status, len(result.conflict)) == (Status.INFEASIBLE, 242)


def test_a_conflict_that_was_not_shrunk_says_so():
    scenario = poisson_flow(3, 60, 70, decelerate=500)
    rough, exact = solve(scenario, explain=False), solve(scenario)
    assert set(exact.conflict) < set(rough.conflict)
    assert "Fewer" in rough.message
    assert "Fewer" not in exact.message
