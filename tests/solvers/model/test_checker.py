import random

import pytest

from solvers import (
    Aircraft,
    Hold,
    PairSeparation,
    Route,
    Scenario,
    ScenarioError,
    Status,
    Stretch,
    UniformSeparation,
    check,
    is_safe,
)
from solvers.judging import judge
from solvers.method import Outcome
from tests.solvers.random_scenarios import random_scenario

WEST = Route("WEST", 30, 100, [Stretch(80), Hold(300, 2)])


def alone(**fields):
    return Scenario(
        [Aircraft("A", 0, route="WEST", **fields)], UniformSeparation(90), routes=[WEST]
    )


def rules_broken(scenario, times):
    return [(violation.rule, *violation.ids) for violation in check(scenario, times)]


@pytest.mark.parametrize(
    ("delay", "rule"),
    [
        (-31, "window"),
        (-30, None),
        (180, None),
        (181, "gap"),
        (299, "gap"),
        (300, None),
        (481, "gap"),
        (780, None),
        (781, "window"),
    ],
)
def test_windows_and_gaps(delay, rule):
    assert rules_broken(alone(), [delay]) == ([(rule, "A")] if rule else [])


def test_an_own_limit_replaces_the_end_and_the_gaps_remain():
    scenario = alone(decelerate=1000)
    assert [is_safe(scenario, [t]) for t in (200, 850, 1000, 1001)] == [False, True, True, False]


def test_the_ends_of_a_closure_are_open():
    scenario = alone().replace(closures=[(10, 20)])
    assert [is_safe(scenario, [t]) for t in (10, 11, 19, 20)] == [True, False, False, True]


def test_a_pin_must_be_kept():
    assert rules_broken(alone(pinned=5), [6]) == [("pin", "A")]


def test_separation_holds_beyond_neighbours():
    aircraft = [Aircraft(name, 0, accelerate=0, decelerate=400) for name in "ABC"]
    scenario = Scenario(aircraft, PairSeparation([[0, 60, 200], [300, 0, 60], [300, 300, 0]]))
    assert rules_broken(scenario, [0, 60, 120]) == [("separation", "A", "C")]
    assert is_safe(scenario, [0, 60, 200])


@pytest.mark.parametrize(
    ("order", "overtakes"),
    [("free", []), ("route", [("C", "A")]), ("nominal", [("B", "A"), ("C", "A"), ("C", "B")])],
)
def test_order_rules_rank_equal_times_in_file_order(order, overtakes):
    aircraft = [
        Aircraft(name, 0, route=route, accelerate=0, decelerate=100)
        for name, route in zip("ABC", ["WEST", None, "WEST"], strict=True)
    ]
    scenario = Scenario(aircraft, UniformSeparation(10), routes=[WEST], order=order)
    assert rules_broken(scenario, [40, 20, 0]) == [("order", *pair) for pair in overtakes]


@pytest.mark.parametrize("times", [[], [0, 0], [0.5], [float("nan")], ["0"]])
def test_what_is_no_schedule_is_refused(times):
    with pytest.raises(ScenarioError):
        check(alone(), times)


def test_the_solvers_windows_are_what_the_checker_allows():
    for seed in range(100):
        scenario = random_scenario(seed, 4).subset([random.Random(seed).randrange(4)])
        allowed = {t for first, last in scenario.allowed_times(0) for t in range(first, last + 1)}
        assert allowed == {t for t in range(-10, 50) if is_safe(scenario, [t])}


def test_a_claim_of_proof_does_not_get_past_the_checker():
    result = judge(alone(), "exact", Outcome([200], proved=True))
    assert (result.status, result.safe, result.conflict) == (Status.UNSAFE, False, ("A",))
