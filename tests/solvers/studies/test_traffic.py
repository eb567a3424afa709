from collections import Counter

import numpy as np
import pytest

from solvers import Aircraft, Route, Scenario, ScenarioError
from solvers.model.study.pattern import Pattern
from solvers.traffic.source import TrafficSource
from tests.solvers.random_scenarios import WAKE_MATRIX, unlike_pairs

TEMPLATE = Scenario(
    [Aircraft(f"F{k}", k, route="WWWE"[k % 4], wake="HHMMMMMMML"[k % 10]) for k in range(20)],
    WAKE_MATRIX,
    routes=[Route("W", 30, 100), Route("E", 30, 200)],
    order="route",
)
WEEK = 7 * 86_400


def test_the_same_seed_gives_the_same_traffic():
    source = TrafficSource.of(TEMPLATE)
    assert source.generate(30, 3600, 5) == source.generate(30, 3600, 5)
    assert source.generate(30, 3600, 5).aircraft != source.generate(30, 3600, 6).aircraft


@pytest.mark.parametrize(
    "pattern", [Pattern(), Pattern(least_spacing=80), Pattern("regular"), Pattern("banks")]
)
def test_every_pattern_keeps_the_rate_the_design_and_the_mix(pattern):
    traffic = TrafficSource.of(TEMPLATE, pattern).generate(30, WEEK, 1)
    assert len(traffic) == pytest.approx(30 * 168, rel=0.04)
    assert (traffic.routes, traffic.separation, traffic.order) == (
        TEMPLATE.routes,
        WAKE_MATRIX,
        "route",
    )
    counts = Counter(name for each in traffic.aircraft for name in (each.route, each.wake))
    assert [counts[name] / len(traffic) for name in "WHL"] == pytest.approx(
        [0.75, 0.2, 0.1], abs=0.02
    )


def test_each_pattern_has_its_shape():
    def times(pattern, **shares):
        return TrafficSource.of(TEMPLATE, pattern, **shares).generate(30, WEEK, 1).nominal

    gaps = np.diff(times(Pattern()))
    assert gaps.std() == pytest.approx(gaps.mean(), rel=0.06)
    assert np.diff(times(Pattern(least_spacing=80), route_shares={"E": 1})).min() == 80
    assert set(np.diff(times(Pattern("regular", jitter=10)))) <= set(range(100, 141))
    assert (times(Pattern("banks", bank_period=1200, bank_length=300)) % 1200).max() < 300


def test_the_ceiling_of_the_usual_mix():
    assert TrafficSource.of(TEMPLATE).ceiling == pytest.approx(40.9, abs=0.05)


def test_one_aircrafts_own_limit_is_not_handed_on():
    traffic = TrafficSource.of(TEMPLATE.replace_aircraft(0, decelerate=5)).generate(60, 3600, 1)
    assert {each.decelerate for each in traffic.aircraft} == {None}


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: TrafficSource.of(unlike_pairs(1, 3)), "each pair"),
        (lambda: TrafficSource.of(TEMPLATE, route_shares={"N": 1}), "no route 'N'"),
        (lambda: TrafficSource.of(TEMPLATE, wake_shares={"H": 0}), "above 0"),
        (lambda: TrafficSource.of(TEMPLATE).generate(0, 60, 1), "above 0"),
        (lambda: TrafficSource.of(TEMPLATE).generate(1e6, 3600, 1), "20,000"),
        (lambda: Pattern("banks", bank_length=9999), "longer than its period"),
    ],
)
def test_impossible_traffic_is_refused(attempt, words):
    with pytest.raises(ScenarioError, match=words):
        attempt()
