import itertools
import random

import numpy as np
import pytest

from solvers import ScenarioError, solve
from solvers.classic.descent.stages import stages
from solvers.explain.held_schedule import HeldSchedule
from solvers.studies import Landscape, local_minima, tightest_pair
from solvers.studies.landscape.pair import spare_time
from tests.solvers.checked_flights import flights_alone, safe_together
from tests.solvers.random_forests import random_forest


def schedules(count, seeds):
    for seed in seeds:
        scenario = random_forest(seed, count, spacing=4, slack=10)
        free = scenario.replace(aircraft=[each.replace(pinned=None) for each in scenario.aircraft])
        if (result := solve(free, "greedy")).safe:
            yield seed, result


def places_the_checker_passes(result, pair):
    scenario, held = result.scenario, list(zip(result.times, result.passes, strict=True))
    choices = []
    for index, absent in (pair, pair[::-1]):
        present = [each for each in range(len(held)) if each != absent]
        rest = scenario.subset(present)
        choices.append(
            [
                flight
                for flight in flights_alone(scenario, index)
                if flight[1].keys() == held[index][1].keys()
                and safe_together(rest, [flight if i == index else held[i] for i in present])
            ]
        )
    both, safe = scenario.subset(pair), set()
    for one, other in itertools.product(*choices):
        if (one[0], other[0]) not in safe and safe_together(both, [one, other]):
            safe.add((one[0], other[0]))
    return safe


def test_a_place_is_safe_exactly_when_the_checker_passes_some_upstream_times():
    bent, phrases = 0, set()
    for seed, result in schedules(4, range(70)):
        pair = tuple(sorted(random.Random(seed).sample(range(4), 2)))
        if any(
            len({p.points for p in paths}) < len(paths)
            for paths in map(result.scenario.paths_of, pair)
        ):
            continue
        landscape = Landscape(result.scenario, result.times, pair, passes=result.passes)
        safe = places_the_checker_passes(result, pair)
        bent += not landscape.band.straight
        for place in itertools.product(*(room.seconds.tolist() for room in landscape.rooms)):
            assert landscape.safe(*place) == (place in safe), (seed, place)
            assert (landscape.obstacle(place) is None) == (place in safe), (seed, place)
            phrases.add(landscape.obstacle(place))
        assert landscape.nearest_flyable(min(safe)) == min(safe)

        found = {each.point for each in local_minima(landscape)}
        assert found <= safe
        for a, b in safe:
            around = safe & set(itertools.product((a - 1, a, a + 1), (b - 1, b, b + 1))) - {(a, b)}
            rises = [landscape.value(*each) - landscape.value(a, b) for each in around]
            if min(rises, default=1) > 1e-9:
                assert (a, b) in found, seed
            elif min(rises) < -1e-9:
                assert (a, b) not in found, seed
    assert bent >= 5
    assert any(phrase.endswith(" at U0") for phrase in phrases - {None})


def test_the_tightest_pair_may_be_tight_at_any_point():
    for seed, result in schedules(6, range(30)):
        held = HeldSchedule(result.scenario, result.times, result.passes)
        pair = tightest_pair(result.scenario, result.times, passes=result.passes)
        least = spare_time(held, *np.triu_indices(6, 1)).min()
        assert spare_time(held, *np.reshape(pair, (2, 1))) == least >= 0, seed


def test_the_objectives_of_the_descents_take_one_point():
    scenario = random_forest(1, 2)
    with pytest.raises(ScenarioError, match="one merge point"):
        Landscape(scenario, scenario.nominal, (0, 1), stages(scenario, {})[0])
