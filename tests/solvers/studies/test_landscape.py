from itertools import combinations, product

import numpy as np
import pytest

from solvers import Absolute, Aircraft, Quadratic, Ravine, Scenario, UniformSeparation, check
from solvers.classic.descent.terms import SOFT, SOFT_UNBOUNDED, STRICT, ConstraintTerms
from solvers.studies.landscape.minima import local_minima
from solvers.studies.landscape.pair import tightest_pair
from solvers.studies.landscape.surface import Landscape
from tests.solvers.random_scenarios import random_scenario

SEEDS = range(24)


def flow(nominals, criterion, seconds=90, decelerate=300):
    aircraft = [
        Aircraft(f"A{at}", nominal, accelerate=60, decelerate=decelerate)
        for at, nominal in enumerate(nominals)
    ]
    return Scenario(aircraft, UniformSeparation(seconds), criterion)


def unpinned(seed, count):
    scenario = random_scenario(seed, count, spacing=5)
    return scenario.replace(aircraft=[each.replace(pinned=None) for each in scenario.aircraft])


def of_the_first_two(scenario, terms=None):
    return Landscape(scenario, scenario.nominal, (0, 1), terms)


def points(landscape):
    return list(product(*(room.seconds.tolist() for room in landscape.rooms)))


def minima(landscape):
    return local_minima(landscape, tuple((room.first, room.last) for room in landscape.rooms))


@pytest.mark.parametrize("seed", SEEDS)
def test_cost_and_safety_agree_with_the_model_and_the_checker(seed):
    scenario = unpinned(seed, 4)
    landscape = of_the_first_two(scenario)
    for point in points(landscape):
        times = [*point, *scenario.nominal[2:].tolist()]
        faults = [each for each in check(scenario, times) if {"F0", "F1"} & set(each.ids)]
        assert landscape.value(*point) == pytest.approx(scenario.cost(times))
        assert landscape.safe(*point) == (not faults)
        assert (landscape.obstacle(point) is None) == (not faults)


def test_objective_7_is_the_papers_formula():
    scenario = flow([0, 100, 350], Quadratic())
    landscape = of_the_first_two(scenario, ConstraintTerms(STRICT, 7.0, 0, 1))
    times = a, b, _ = -10, 120, 350
    windows = np.log([a + 60, 300 - a, b - 40, 400 - b]).sum()
    pairs = sum(np.log((t - u) ** 2 - 90**2) for t, u in combinations(times, 2))
    assert landscape.value(a, b) == pytest.approx(scenario.cost(times) - 7 * (windows + pairs))
    assert landscape.value(30, 120) == landscape.value(-60, 120) == np.inf


def test_only_the_unbounded_soft_constraint_is_infinite_for_equal_times():
    scenario = flow([0, 100], Quadratic())
    soft, unbounded = (
        of_the_first_two(scenario, ConstraintTerms(each, 1.0, 1e5, 5))
        for each in (SOFT, SOFT_UNBOUNDED)
    )
    assert 1e5 < soft.value(50, 50) < unbounded.value(50, 50) == np.inf
    assert soft.value(0, 100) == unbounded.value(0, 100) < 0


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("constraints", [None, STRICT, SOFT, SOFT_UNBOUNDED])
def test_minima_agree_with_a_search_of_every_point(seed, constraints):
    terms = constraints and ConstraintTerms(constraints, 0.37, 50, 2)
    landscape = of_the_first_two(random_scenario(seed, 3), terms)
    heights = {
        point: round(float(landscape.value(*point)), 9)
        for point in points(landscape)
        if np.isfinite(landscape.value(*point)) and (terms or landscape.safe(*point))
    }

    def lowest_around(a, b):
        steps = set(product((-1, 0, 1), repeat=2)) - {(0, 0)}
        return min(heights.get((a + da, b + db), np.inf) for da, db in steps)

    found = minima(landscape)
    strict = {point for point, height in heights.items() if height < lowest_around(*point)}
    weak = {point for point, height in heights.items() if height <= lowest_around(*point)}
    assert strict <= {each.point for each in found} <= weak
    if heights:
        assert found[0].value == pytest.approx(min(heights.values()))


def test_the_ravine_has_three_minima_for_each_of_two_free_aircraft():
    found = minima(of_the_first_two(flow([0, 1000], Ravine())))
    assert found[0] == ((0, 1000), 0)
    assert sorted(each.point for each in found) == list(product((-35, 0, 35), (965, 1000, 1035)))


def test_a_flat_floor_counts_once_for_each_order():
    found = minima(of_the_first_two(flow([0, 10], Absolute())))
    assert found == [((-40, 50), 80), ((50, -40), 100)]


def test_too_wide_a_search_is_declined():
    assert minima(of_the_first_two(flow([0, 10], Absolute(), decelerate=20_000))) is None


@pytest.mark.parametrize("seed", SEEDS)
def test_the_nearest_flyable_point_is_the_nearest_that_the_checker_allows(seed):
    scenario = unpinned(seed, 2)
    landscape = of_the_first_two(scenario)
    flyable = [point for point in points(landscape) if not check(scenario, point)]
    for point in points(landscape)[::7]:
        found = landscape.nearest_flyable(point)
        assert found in (flyable or [None])
        for other in flyable:
            assert np.hypot(*np.subtract(found, point)) <= np.hypot(*np.subtract(other, point))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_tightest_pair_is_found_beyond_neighbours_too(seed):
    scenario = random_scenario(seed, 7)
    times = np.random.default_rng(seed).permutation(16)[:7]

    def spare(pair):
        leader, follower = sorted(pair, key=times.__getitem__)
        return times[follower] - times[leader] - scenario.tau(leader, follower)

    assert spare(tightest_pair(scenario, times)) == min(map(spare, combinations(range(7), 2)))
    with_first = tightest_pair(scenario, times, including=0)
    assert 0 in with_first
    assert spare(with_first) == min(spare((0, other)) for other in range(1, 7))


def test_of_equally_tight_pairs_the_freest_is_taken_and_then_the_nominally_closest():
    assert tightest_pair(flow([0, 1, 2, 900, 980], Absolute()), [0, 90, 180, 900, 990]) == (3, 4)
    assert tightest_pair(flow([0, 60, 70], Absolute()), [-30, 60, 150]) == (1, 2)
    assert tightest_pair(flow([0], Absolute()), [0]) is None
