"""Among schedules of equal cost, the answer looks sensible."""

import itertools

import pytest

from solvers import (
    Absolute,
    Aircraft,
    Asymmetric,
    Earliest,
    Ravine,
    Scenario,
    UniformSeparation,
    is_safe,
    measure,
    solve,
)
from tests.solvers.random_scenarios import random_scenario


def flow(nominals, criterion):
    aircraft = [Aircraft(f"F{k}", t, accelerate=60, decelerate=900) for k, t in enumerate(nominals)]
    return Scenario(aircraft, UniformSeparation(90), criterion)


@pytest.mark.parametrize("criterion", [Absolute(), Earliest(), Ravine(), Asymmetric(0, 0)], ids=str)
def test_flights_with_equal_estimates_stay_in_file_order(criterion):
    times = solve(flow([600] * 6, criterion)).times
    assert list(times) == sorted(times)


def test_the_free_zone_of_the_ravine_is_used_only_as_far_as_needed():
    assert solve(flow([0, 500, 588], Ravine())).times in [(0, 500, 590), (0, 498, 588)]


def test_one_aircraft_moves_where_two_need_not():
    assert solve(flow([0, 10], Absolute())).times == (0, 90)


def test_a_flight_takes_an_earlier_gap_rather_than_wait_behind_the_queue():
    scenario = flow([0, 10, 20], Absolute()).replace_aircraft(1, pinned=400)
    assert solve(scenario).times == (0, 400, 90)


def test_nobody_overtakes_or_moves_for_nothing():
    checked = 0
    for seed in range(300):
        scenario = random_scenario(seed, 7, spacing=4)
        result = solve(scenario)
        if not result.safe:
            continue
        checked += 1
        for rival in _tidier_schedules(scenario, list(result.times)):
            assert not is_safe(scenario, rival) or scenario.cost(rival) > result.cost + 1e-9, seed
        in_order = solve(scenario.replace(order="nominal"))
        if in_order.safe and in_order.cost <= result.cost + 1e-9:
            assert measure(scenario, result.times).overtakes == 0, seed
    assert checked > 150


def _tidier_schedules(scenario, times):
    for index, nominal in enumerate(scenario.nominal):
        moved = [*times[:index], nominal, *times[index + 1 :]]
        if (
            moved != times
            and measure(scenario, moved).overtakes <= measure(scenario, times).overtakes
        ):
            yield moved
    for first, second in itertools.combinations(scenario.nominal_order, 2):
        if times[first] > times[second]:
            swapped = list(times)
            swapped[first], swapped[second] = times[second], times[first]
            yield swapped
