import itertools
import re

from solvers import Aircraft, Scenario, UniformSeparation, make_criterion, solve
from solvers.explain.repairs import find_repairs
from tests.solvers.oracles import exhaustive
from tests.solvers.random_scenarios import poisson_flow, random_scenario


def fits(scenario):
    return len(scenario) == 0 or exhaustive(scenario) is not None


def restrictions(scenario):
    return len(scenario.closures) + sum(each.pinned is not None for each in scenario.aircraft)


def with_allowance(scenario, extra):
    for index in range(len(scenario)):
        delay = int(scenario.latest[index] - scenario.nominal[index])
        scenario = scenario.replace_aircraft(index, decelerate=delay + extra)
    return scenario


def test_every_repair_works_and_is_as_small_as_it_claims(monkeypatch):
    # The proof must not depend on how busy the machine is.
    monkeypatch.setattr("solvers.explain.covering._PROGRAMME_TIME_LIMIT_S", 60)
    kinds = set()
    for seed in range(120):
        scenario = random_scenario(seed, 5, spacing=1, slack=6)
        for repair in find_repairs(scenario, time_limit=None):
            kinds.add(repair.kind)
            assert not fits(scenario)
            assert solve(repair.scenario).safe, seed
            assert repair.proved_least, seed
            if repair.kind == "allowance":
                extra = int(re.search(r"\d+", repair.title)[0])
                assert not fits(with_allowance(scenario, extra - 1)), seed
            elif repair.kind == "divert":
                for kept in itertools.combinations(range(5), len(repair.scenario) + 1):
                    assert not fits(scenario.subset(kept)), seed
            else:
                assert restrictions(repair.scenario) < restrictions(scenario)
    assert kinds == {"allowance", "divert", "release"}


def test_either_of_two_clashing_pins_may_be_released():
    aircraft = [Aircraft(name, 0, accelerate=0, decelerate=300, pinned=10) for name in "AB"]
    titles = [repair.title for repair in find_repairs(Scenario(aircraft, UniformSeparation(90)))]
    assert titles[:2] == ["Release the pin of A", "Release the pin of B"]
    assert not any("Allow" in title for title in titles)


def test_two_separate_faults_need_two_releases():
    aircraft = [
        Aircraft("A", 0, accelerate=0, decelerate=60, pinned=500),
        Aircraft("B", 2000, accelerate=0, decelerate=60),
    ]
    scenario = Scenario(aircraft, UniformSeparation(90), closures=[(1900, 2100), (5000, 5100)])
    repair = next(find_repairs(scenario))
    assert (repair.kind, repair.proved_least) == ("release", True)
    assert repair.scenario.closures == ((5000, 5100),)
    assert repair.scenario.aircraft[0].pinned is None


def test_a_stopped_search_offers_nothing_more():
    found = []
    scenario = poisson_flow(3, 60, 70, decelerate=500)
    for repair in find_repairs(scenario, stop=lambda: bool(found)):
        found.append(repair)
    assert len(found) == 1


def test_more_delay_is_not_offered_where_a_formula_has_no_value():
    pair = [Aircraft(name, 0, accelerate=0, decelerate=50) for name in "AB"]
    for end, offered in ((50, False), (90, True)):
        criterion = make_criterion("formula", text=f"-sqrt({end} - x)")
        repairs = find_repairs(Scenario(pair, UniformSeparation(90), criterion))
        assert ("allowance" in [each.kind for each in repairs]) == offered
