from itertools import islice

import numpy as np
import pytest

from solvers import Aircraft, Scenario, UniformSeparation, solve, solving
from solvers.studies import slot_price
from solvers.studies.slot_price import price_slots
from tests.solvers.airspace.areas import AREAS, read
from tests.solvers.oracles import exhaustive
from tests.solvers.random_scenarios import random_scenario


def by_exhaustion(scenario):
    """The best cost for each second of the first aircraft."""
    window = range(scenario.earliest[0], scenario.latest[0] + 1)
    costs = [exhaustive(scenario.replace_aircraft(0, pinned=time)) for time in window]
    return np.array([np.inf if cost is None else cost for cost in costs])


@pytest.mark.parametrize("seed", range(30))
def test_every_stage_is_truthful_and_the_last_is_complete(seed):
    scenario = random_scenario(seed, 4)
    truth = by_exhaustion(scenario)
    stages = list(price_slots(scenario, 0))
    for prices in stages:
        np.testing.assert_allclose(prices.cost[prices.proved], truth[prices.proved], atol=1e-9)
        assert np.all(prices.cost >= truth - 1e-9)
    assert stages[-1].proved.all()


def test_the_aircrafts_own_pin_is_disregarded_and_the_others_are_kept():
    scenario = random_scenario(1, 3).replace(order="free", closures=())
    scenario = scenario.replace_aircraft(1, pinned=scenario.aircraft[1].nominal)
    *_, prices = price_slots(scenario.replace_aircraft(0, pinned=10_000), 0)
    assert np.isfinite(prices.cost).any()
    np.testing.assert_allclose(prices.cost, by_exhaustion(scenario))


def test_seconds_that_disturb_nobody_need_no_solve_of_their_own(monkeypatch):
    calls = []
    monkeypatch.setattr(slot_price, "solve", lambda *a, **k: calls.append(a) or solve(*a, **k))
    aircraft = [Aircraft(f"A{n}", 5000 * n, accelerate=60, decelerate=600) for n in range(3)]
    *_, prices = price_slots(Scenario(aircraft, UniformSeparation(90)), 1)
    assert prices.proved.all()
    assert prices.cost.tolist() == [abs(x) for x in range(-60, 601)]
    assert len(calls) == 2


def test_stopping_leaves_the_rest_unproved():
    aircraft = [Aircraft(f"A{n}", 50 * n, accelerate=60, decelerate=600) for n in range(6)]
    seen = []
    for prices in price_slots(
        Scenario(aircraft, UniformSeparation(90)), 0, stop=lambda: len(seen) >= 4
    ):
        seen.append(prices)
    assert len(seen) == 4
    assert 0 < seen[-1].proved_share < 1


def test_on_a_chart_every_second_is_priced_at_the_points(monkeypatch):
    def search_in_flight(result, stop):
        pytest.fail("a dearer plan that can be flown would be mixed into the curve")

    monkeypatch.setattr(solving, "search_in_flight", search_in_flight)
    area = read(AREAS[0])
    scenario = area.subset(range(3))
    *_, prices = islice(price_slots(scenario, 0), 4)
    assert np.nanmin(prices.cost) == pytest.approx(solve(scenario, at_points=True).cost)
