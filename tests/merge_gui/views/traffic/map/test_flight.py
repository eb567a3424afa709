from itertools import pairwise

import numpy as np
import pytest

from merge_gui.views.traffic.map.airspace import MapAirspace
from merge_gui.views.traffic.map.figures import SchemeForm, form_of
from merge_gui.views.traffic.map.flight import MapFlight
from merge_gui.views.traffic.map.plans import plan_of
from merge_gui.views.traffic.schedule import DrawnSchedule
from solvers import Action, Aircraft, Hold, Route, Scenario, Stretch, UniformSeparation
from solvers.model.points import ONLY_POINT
from tests.merge_gui.views.traffic.hands import forked

ROUTES = [
    Route("N", 900, 100, (Stretch(80, "trombone"), Hold(300, 2), Stretch(50, "Point Merge"))),
    Route("E", 0, 0, (Stretch(0), Stretch(200))),
    Route("S", 30, 60),
]


def flight(route, deviation):
    aircraft = Aircraft("A", 5000, route=route, accelerate=900, decelerate=2000)
    scenario = Scenario([aircraft], UniformSeparation(90), routes=ROUTES)
    airspace, time = MapAirspace(scenario, 900, 300, 14), 5000 + deviation
    return airspace, MapFlight(airspace, 0, plan_of(DrawnSchedule.of(scenario, [time]), 0))


@pytest.mark.parametrize("route", ["N", "E", "S", None])
@pytest.mark.parametrize("deviation", [-900, -30, 0, 1, 101, 230, 260, 300, 777, 2000])
def test_an_aircraft_flies_without_jumps_and_crosses_exactly_on_time(route, deviation):
    airspace, flown = flight(route, deviation)
    time = 5000 + deviation
    places = [flown.at(t).place for t in range(int(flown.times[0]), time + 2)]

    assert places[0] == airspace.lane_of(0).entry
    assert places[-3].real < airspace.places[ONLY_POINT].real < places[-1].real
    assert flown.at(time).place == airspace.places[ONLY_POINT]
    assert max(abs(b - a) for a, b in pairwise(places)) < 5
    assert all(0 <= each.real <= 900 and 0 <= each.imag <= 300 for each in places)
    assert flown.at(flown.times[0] - 1) is flown.at(time + 600) is None


def test_a_hold_takes_whole_laps_and_returns_to_its_fix():
    airspace, flown = flight("N", 640)
    holding = [t for t in np.arange(4400.5, 5640) if flown.at(t).action is Action.HOLD]
    assert len(holding) == 600
    assert flown.at(holding[0]).place == pytest.approx(flown.at(holding[300]).place)
    assert flown.at(holding[0]).place == pytest.approx(airspace.lanes[0].figures[1].fix, abs=2)


def test_more_of_a_stretch_is_a_longer_path_and_speed_alone_is_the_same_path():
    lengths = [
        sum(abs(b - a) for a, b in pairwise(flight("N", deviation)[1].points))
        for deviation in (0, 100, 120, 180, 200, 230)
    ]
    assert lengths[0] == lengths[1]
    assert all(a < b for a, b in pairwise(lengths[1:]))


def test_the_name_of_a_stretch_gives_its_form():
    names = ("North Trombone", "point-merge leg", "dog-leg", "")
    forms = [SchemeForm.TROMBONE, SchemeForm.POINT_MERGE, SchemeForm.DOG_LEG, SchemeForm.DOG_LEG]
    assert [form_of(Stretch(60, name)) for name in names] == forms


def test_the_hold_comes_before_the_stretches():
    _, flown = flight("N", 500)
    actions = [flown.at(t).action for t in range(int(flown.times[0]), 5500)]
    assert actions.index(Action.HOLD) < actions.index(Action.STRETCH)


@pytest.mark.parametrize(("at_alpha", "on_leg"), [(-30, 190), (0, 200), (150, 235), (700, 250)])
def test_each_point_of_a_branch_is_crossed_on_time(at_alpha, on_leg):
    scenario = forked(1000)
    passes = {"ALPHA": 800 + at_alpha, "R1": 800 + at_alpha + on_leg}
    airspace = MapAirspace(scenario, 900, 300, 14)
    flown = MapFlight(
        airspace, 0, plan_of(DrawnSchedule.of(scenario, [passes["R1"]], passes=[passes]), 0)
    )
    fixes = [flown.at(t) for t in range(int(flown.times[0]), passes["R1"])]

    assert all(flown.at(time).place == airspace.places[name] for name, time in passes.items())
    assert max(abs(b.place - a.place) for a, b in pairwise(fixes)) < 5
    assert (Action.STRETCH in [each.action for each in fixes[-on_leg:]]) == (on_leg > 220)


@pytest.mark.parametrize("seed", range(40))
def test_a_time_changed_in_flight_is_met_from_where_the_aircraft_is(seed):
    random = np.random.default_rng(seed)
    airspace, _ = flight("N", 0)
    plans = [plan_of(DrawnSchedule.of(airspace.scenario, [5000 + random.integers(-30, 800)]), 0)]
    for _ in range(3):
        now = int(random.integers(plans[-1].since, plans[-1].times[0]))
        time = max(plans[-1].times[0] + int(random.integers(-100, 400)), now + 30)
        before = MapFlight(airspace, 0, *plans)
        plans.append(plans[-1]._replace(since=now, times=(time,)))
        after = MapFlight(airspace, 0, *plans)
        here = before.at(now).place
        behind = [f for f in airspace.lanes[0].figures if f.end.real < here.real]

        assert after.at(now).place == pytest.approx(here)
        assert after.at(time).place == airspace.places[ONLY_POINT]
        assert after.times == sorted(after.times)
        assert all(after.at(t).place.real >= f.end.real for f in behind for t in range(now, time))
