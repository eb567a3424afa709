import csv
import random

import pytest

from merge_gui.files import open_scenario
from solvers import (
    Aircraft,
    BlockMemory,
    Branch,
    Leg,
    Point,
    Ravine,
    Route,
    Scenario,
    Status,
    Stretch,
    UniformSeparation,
    solve,
)
from solvers.exact import block_solver
from solvers.model.points import runways
from tests.data import CASES
from tests.solvers.random_forests import random_forest
from tests.solvers.random_scenarios import poisson_flow

with (CASES / "points" / "expected.csv").open(encoding="utf-8") as table:
    EXPECTED = list(csv.DictReader(table))


def case(name):
    return open_scenario(CASES / "points" / f"{name}.json").scenario


def flights(*nominals, **fields):
    limits = {} if "route" in fields else {"accelerate": 60, "decelerate": 600}
    return [Aircraft(f"F{n}", time, **limits, **fields) for n, time in enumerate(nominals)]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["case"])
def test_the_shared_cases(row):
    result = solve(case(row["case"]))
    if row["status"] == "best-known":
        assert result.status is Status.OPTIMAL
        assert result.cost <= float(row["cost"]) + 1e-3
    else:
        assert result.status == row["status"]
        assert result.cost == (pytest.approx(float(row["cost"]), abs=1e-3) if row["cost"] else None)


@pytest.mark.parametrize("work", [0, 10**5, 3 * 10**6])
def test_a_solve_cut_short_has_a_true_bound_and_no_claim(work):
    result = solve(case("parallel-60-asymmetric"), work_limit=work)
    assert result.status in (Status.FEASIBLE, Status.NOT_FOUND)
    assert result.bound <= 2486
    assert result.safe or work < 10**6


def test_a_block_too_large_for_its_table_keeps_a_safe_schedule(monkeypatch):
    monkeypatch.setattr(block_solver, "_BLOCK_CELLS_RANGE", (3000, 3000))
    result = solve(case("tree-30-three-zone"))
    assert result.status is Status.FEASIBLE
    assert result.bound <= 3574 <= result.cost


def test_an_edit_reuses_blocks_and_gives_the_schedule_of_a_fresh_solve():
    scenario, memory = case("hub-60-asymmetric"), BlockMemory()
    solve(scenario, memory=memory)
    edited = scenario.replace_aircraft(0, nominal=scenario.aircraft[0].nominal - 40)
    fresh, again = solve(edited, threads=1), solve(edited, memory=memory)
    assert (again.times, again.passes) == (fresh.times, fresh.passes)
    assert solve(edited, memory=memory, work_limit=10**6).status is Status.OPTIMAL
    assert solve(edited, work_limit=10**6).status is not Status.OPTIMAL


def test_memory_never_answers_for_other_rules():
    memory = BlockMemory()
    for seed in range(25):
        scenario = random_forest(seed, 5)
        slower = [p.replace(leg=p.leg and p.leg.replace(slow_down=0)) for p in scenario.points]
        apart = [p.replace(separation=UniformSeparation(3)) for p in scenario.points]
        for changes in ({}, {"between_finals": 3}, {"points": slower}, {"points": apart}):
            changed = scenario.replace(**changes)
            assert solve(changed, memory=memory).passes == solve(changed).passes


def test_one_named_point_is_the_papers_problem():
    plain = poisson_flow(2, 25, 90)
    named = solve(plain.replace(points=runways(1)))
    assert named.times == solve(plain).times
    assert named.passes == tuple({"R1": time} for time in named.times)


def test_a_point_that_hinders_nobody_leaves_the_optimum_of_one_point():
    plain = poisson_flow(4, 25, 90)
    points = [Point("FINAL"), Point("UP", separation=UniformSeparation(1), leg=Leg("FINAL", 300))]
    routes = [Route("R", 0, 0, to=[Branch("UP")])]
    aircraft = [each.replace(route="R") for each in plain.aircraft]
    result = solve(plain.replace(points=points, routes=routes, aircraft=aircraft))
    assert result.cost == pytest.approx(solve(plain).cost)


def test_the_first_branch_is_preferred_and_nobody_moves_for_nothing():
    scenario = Scenario(
        flights(0, 30, 400, 500), UniformSeparation(90), Ravine(), points=runways(3)
    )
    passes = solve(scenario).passes
    assert (passes[2], passes[3]) == ({"R1": 400}, {"R1": 500})
    assert (passes[0], passes[1]) == ({"R1": 0}, {"R2": 30})


def test_delay_is_taken_on_the_leg_before_anything_changes_upstream():
    leg = Leg("FINAL", 300, accelerate=20, slow_down=10, schemes=[Stretch(30)])
    scenario = Scenario(
        flights(1000, 1060, 1100, route="R", early_weight=9),
        UniformSeparation(90),
        routes=[Route("R", 60, 300, to=[Branch("UP")])],
        points=[Point("FINAL"), Point("UP", separation=UniformSeparation(30), leg=leg)],
    )
    assert [tuple(each.values()) for each in solve(scenario).passes] == [
        (700, 1000),
        (760, 1090),
        (840, 1180),
    ]


def test_a_gross_overload_of_several_runways_is_proved_by_counting():
    rng = random.Random(1)
    aircraft = flights(*(rng.randint(0, 3600) for _ in range(400)))
    scenario = Scenario(aircraft, UniformSeparation(90), points=runways(3))
    assert solve(scenario, work_limit=0).status is Status.INFEASIBLE
    fitting = scenario.replace(aircraft=flights(*[0] * 24))
    assert solve(fitting, first_safe=True).safe


def test_a_follower_that_is_late_anyway_makes_room_so_that_its_leader_is_left_alone():
    leg = Leg("FINAL", 300, accelerate=60, slow_down=60)
    scenario = Scenario(
        flights(1000, 1050, route="R", early_weight=9),
        UniformSeparation(100),
        routes=[Route("R", 60, 300, to=[Branch("UP")])],
        points=[Point("FINAL"), Point("UP", separation=UniformSeparation(90), leg=leg)],
    )
    assert [tuple(each.values()) for each in solve(scenario).passes] == [(700, 1000), (790, 1100)]
