import random

import pytest

from solvers import BlockMemory, Ravine, ScenarioError, UniformSeparation, solve
from solvers.exact import memory as memory_module
from tests.solvers.random_scenarios import poisson_flow, random_scenario


def random_edit(rng, scenario):
    index = rng.randrange(len(scenario))
    aircraft, shift = scenario.aircraft[index], rng.randint(-9, 9)
    edits = [
        lambda: scenario.replace_aircraft(index, nominal=aircraft.nominal + shift),
        lambda: scenario.replace_aircraft(index, decelerate=rng.randint(5, 30)),
        lambda: scenario.replace_aircraft(index, pinned=rng.choice([None, aircraft.nominal])),
        lambda: scenario.replace_aircraft(index, late_weight=rng.choice([0, 1, 3])),
        lambda: scenario.replace_aircraft(index, wake=rng.choice("ABC")),
        lambda: scenario.replace_aircraft(index, route=rng.choice(["PLAIN", "HOLD"])),
        lambda: scenario.replace(closures=[(aircraft.nominal, aircraft.nominal + abs(shift))]),
        lambda: scenario.replace(order=rng.choice(["free", "route", "nominal"])),
        lambda: scenario.replace(criterion=Ravine(1, rng.randint(3, 9), 40)),
        lambda: scenario.replace(separation=UniformSeparation(rng.randint(1, 4))),
        lambda: scenario.subset(rng.sample(range(len(scenario)), len(scenario) - 1)),
    ]
    try:
        return rng.choice(edits)()
    except ScenarioError:
        return scenario


@pytest.mark.parametrize("seed", range(12))
def test_re_solving_after_edits_gives_what_solving_from_nothing_gives(seed):
    rng, memory = random.Random(seed), BlockMemory()
    scenario, safe = random_scenario(seed, 30, spacing=6, slack=24), 0
    for _ in range(25):
        edited = random_edit(rng, scenario)
        remembered, fresh = solve(edited, memory=memory), solve(edited)
        assert (remembered.status, remembered.times) == (fresh.status, fresh.times)
        if fresh.safe:
            scenario, safe = edited, safe + 1
        elif not safe:
            scenario = scenario.subset(
                [i for i in range(len(scenario)) if scenario.ids[i] != fresh.conflict[0]]
            )
    assert safe


def test_an_edit_needs_only_a_little_of_the_work():
    scenario, memory = poisson_flow(1, 300, 120), BlockMemory()
    solve(scenario, memory=memory)
    edited = scenario.replace_aircraft(0, nominal=scenario.aircraft[0].nominal - 5)
    assert solve(edited, work_limit=1_000_000).status == "feasible"
    assert solve(edited, work_limit=1_000_000, memory=memory).status == "optimal"


def test_what_was_used_longest_ago_is_forgotten(monkeypatch):
    monkeypatch.setattr(memory_module, "_MAX_AIRCRAFT", 300)
    first, memory = poisson_flow(1, 300, 120), BlockMemory()
    solve(first, memory=memory)
    solve(poisson_flow(2, 400, 120), memory=memory)
    assert solve(first, work_limit=1_000_000, memory=memory).status == "feasible"
