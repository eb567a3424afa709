"""What the checker reports: every violation, wherever it is, with the right aircraft and words."""

import random
from itertools import combinations

import pytest

from solvers import (
    Aircraft,
    Branch,
    Hold,
    Leg,
    PairSeparation,
    Point,
    Route,
    Scenario,
    ScenarioError,
    UniformSeparation,
    Violation,
    check,
    is_safe,
)

TEN_SECONDS = UniformSeparation(10)
RUNWAYS = [Point("R"), Point("L")]
WITH_A_LEG = [*RUNWAYS, Point("ALPHA", leg=Leg("R", 300, 10, 50))]


def loose(names, **fields):
    """Aircraft whose windows are wide enough to be in nobody's way."""
    return [Aircraft(name, 0, accelerate=1000, decelerate=1000, **fields) for name in names]


def check_passes(scenario, *passes):
    return check(scenario, [max(each.values()) for each in passes], passes=passes)


def test_a_close_pair_is_found_behind_aircraft_that_are_well_apart():
    assert check(Scenario(loose("ABC"), TEN_SECONDS), [0, 100, 109]) == (
        Violation("separation", ("B", "C"), "C passes 9 s after B; the separation must be 10 s"),
    )


def test_close_final_times_are_found_behind_aircraft_that_are_well_apart():
    scenario = Scenario(loose("ABC"), TEN_SECONDS, points=RUNWAYS, between_finals=35)
    message = "C passes L 34 s after B passes R; different final points must be 35 s apart"
    assert check_passes(scenario, {"R": 0}, {"R": 100}, {"L": 134}) == (
        Violation("finals", ("B", "C"), message, "L"),
    )


@pytest.mark.parametrize("seed", range(20))
def test_the_pairs_reported_are_those_that_a_comparison_of_all_pairs_finds(seed):
    rng = random.Random(seed)
    names = "ABCDEFG"
    tau = [[rng.randint(1, 30) for _ in names] for _ in names]
    times = rng.sample(range(-80, 80), len(names))
    runway = [rng.choice("RL") for _ in names]
    expected = []
    for a, b in combinations(sorted(range(len(names)), key=times.__getitem__), 2):
        apart = times[b] - times[a]
        if runway[a] == runway[b] and apart < tau[a][b]:
            expected.append(("separation", names[a], names[b]))
        if runway[a] != runway[b] and apart < 12:
            expected.append(("finals", names[a], names[b]))
        if a > b:
            expected.append(("order", names[a], names[b]))
    scenario = Scenario(
        loose(names), PairSeparation(tau), points=RUNWAYS, between_finals=12, order="nominal"
    )
    found = check_passes(scenario, *({at: time} for at, time in zip(runway, times, strict=True)))
    assert sorted((each.rule, *each.ids) for each in found) == sorted(expected)


def test_the_route_rule_binds_each_route_separately():
    scenario = Scenario(
        [*loose("AB", route="N"), *loose("C", route="S")],
        TEN_SECONDS,
        routes=[Route("N", 0, 0), Route("S", 0, 0)],
        order="route",
    )
    assert is_safe(scenario, [50, 100, 0])
    assert check(scenario, [100, 50, 0]) == (
        Violation("order", ("B", "A"), "B overtakes A on route N, which the order rule forbids"),
    )
    assert check(scenario.replace(order="nominal"), [0, 100, 50]) == (
        Violation("order", ("C", "B"), "C overtakes B, which the order rule forbids"),
    )


def test_an_aircraft_that_overtakes_one_is_not_said_to_overtake_another_level_with_it():
    scenario = Scenario(loose("ABC"), TEN_SECONDS, points=RUNWAYS, order="nominal")
    found = check_passes(scenario, {"R": 0}, {"R": 50}, {"L": 0})
    assert [each.ids for each in found] == [("C", "B")]


def test_overtaking_on_a_leg_and_separation_name_their_point():
    scenario = Scenario(
        loose("AB", route="N"),
        TEN_SECONDS,
        points=WITH_A_LEG,
        routes=[Route("N", 0, 0, to=[Branch("ALPHA")])],
    )
    too_close = "B passes ALPHA 9 s after A; the separation must be 10 s"
    assert check_passes(scenario, {"ALPHA": 0, "R": 340}, {"ALPHA": 9, "R": 310}) == (
        Violation("separation", ("A", "B"), too_close, "ALPHA"),
        Violation("leg", ("B", "A"), "B overtakes A between ALPHA and R", "ALPHA"),
    )


@pytest.mark.parametrize(
    ("accelerate", "time", "message"),
    [
        (30, -31, "A is 31 s early, outside its window: it can gain 30 s"),
        (0, -1, "A is 1 s early, outside its window: it can gain 0 s"),
        (-5, 0, "A is on time, outside its window: it must lose at least 5 s"),
        (-5, 4, "A is 4 s late, outside its window: it must lose at least 5 s"),
        (0, 61, "A is 61 s late, outside its window: it can lose 60 s"),
    ],
)
def test_a_time_outside_the_window_is_told_with_the_limit(accelerate, time, message):
    scenario = Scenario([Aircraft("A", 0, accelerate=accelerate, decelerate=60)], TEN_SECONDS)
    assert check(scenario, [time]) == (Violation("window", ("A",), message),)


def test_closures_and_pins_are_told_by_the_clock():
    scenario = Scenario(loose("A", pinned=90), TEN_SECONDS, closures=[(10, 70)])
    assert [each.message for each in check(scenario, [20])] == [
        "A passes at 00:00:20, inside the closure from 00:00:10 to 00:01:10",
        "A is pinned at 00:01:30 but passes at 00:00:20",
    ]


@pytest.mark.parametrize(
    ("passes", "rule", "words", "point"),
    [
        ({}, "branch", "has no point's time, but must fly ALPHA → R or L", None),
        ({"R": 400, "L": 400}, "branch", "has times at R, L, but must fly ALPHA → R or L", None),
        (
            {"ALPHA": 111, "R": 400},
            "leg",
            "takes 289 s from ALPHA to R; that leg takes 290 to 350 s",
            "ALPHA",
        ),
        (
            {"L": 400},
            "closure",
            "passes L at 00:06:40, inside the closure from 00:06:00 to 00:07:00",
            "L",
        ),
    ],
)
def test_a_fault_on_the_way_names_the_aircraft_and_the_point(passes, rule, words, point):
    scenario = Scenario(
        loose("A", route="N"),
        TEN_SECONDS,
        points=[Point("R"), Point("L", closures=[(360, 420)]), WITH_A_LEG[-1]],
        routes=[Route("N", 0, 0, to=[Branch("ALPHA"), Branch("L")])],
    )
    assert check(scenario, [400], passes=[passes]) == (
        Violation(rule, ("A",), f"A {words}", point),
    )


def test_of_two_branches_into_one_point_that_with_fewer_faults_counts():
    route = Route("N", 0, 20, [Hold(200, 2)], [Branch("R"), Branch("R", longer=100)])
    aircraft = Aircraft("A", 0, route="N", decelerate=10)
    scenario = Scenario([aircraft], TEN_SECONDS, points=[Point("R")], routes=[route])
    assert [is_safe(scenario, [time]) for time in (10, 11, 100, 110)] == [True, False, True, True]
    assert [each.message for each in check(scenario, [115])] == [
        "A at R is 15 s late, outside its window: it can lose 10 s"
    ]


@pytest.mark.parametrize(("limit", "count"), [(None, 6), (4, 4), (1, 1), (0, 1)])
def test_a_limit_shortens_the_list_but_never_empties_it(limit, count):
    assert len(check(Scenario(loose("ABCD"), TEN_SECONDS), [0, 1, 2, 3], limit=limit)) == count


def test_a_schedule_of_the_wrong_shape_is_refused_with_the_cause():
    scenario = Scenario(loose("AB"), TEN_SECONDS, points=RUNWAYS)
    with pytest.raises(ScenarioError, match="has 1 times for 2 aircraft"):
        check(scenario, [0, 50], passes=[{"R": 0}])
    with pytest.raises(ScenarioError, match=r"^an assigned time must be a whole number"):
        check(scenario, [0, 50], passes=[{"R": 0}, {"R": 50.5}])
