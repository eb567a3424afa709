from itertools import combinations

import numpy as np
import pytest

from solvers import Aircraft, solve
from solvers.airspace import Holding, Trombone, entering, fly, monitor
from tests.solvers.airspace.areas import AREAS, busy, read
from tests.solvers.airspace.charts import CIRCUIT, STRAIGHT, one_track, two_tracks

CROSSING = (-20, 20), (-20j, 20j)


def test_a_crossing_between_the_points_is_caught_with_who_when_and_where():
    result = solve(two_tracks(*CROSSING), "greedy")
    (loss,) = result.plan.losses
    assert result.safe
    assert not result.plan.clear
    # Each is 3 / √2 NM from the crossing 42.4 s before it.
    assert (set(loss.ids), loss.first, loss.time, loss.last) == ({"A", "B"}, 4558, 4600, 4642)
    assert loss.place == pytest.approx(0, abs=1e-3)
    assert "are 0.0 NM and 0 ft apart at 01:16:40" in result.plan.warning


@pytest.mark.parametrize(
    ("scenario", "losses"),
    [
        (two_tracks(*CROSSING, heights=(0, 990)), 1),
        (two_tracks(*CROSSING, heights=(0, 1000)), 0),
        (two_tracks(*CROSSING, nominal=(5000, 5084)), 1),
        (two_tracks(*CROSSING, nominal=(5000, 5085)), 0),
        (two_tracks((20, 0), (20 + 1j, 1j)), 0),
        (two_tracks((20, 0), (-20 + 1j, 1j)), 1),
    ],
    ids=["990 ft", "1000 ft", "2.97 NM", "3 NM", "parallel finals", "opposed finals"],
)
def test_either_minimum_is_enough_and_parallel_finals_are_exempt(scenario, losses):
    assert len(solve(scenario, "greedy").plan.losses) == losses


def test_a_follower_slows_too_rather_than_catch_up_its_leader():
    places = CIRCUIT | {"DOWN": -60 + 5j}
    scenario = one_track(places, Trombone("BASE", 15), speeds=(200, 160, 200))
    scenario = scenario.replace(aircraft=[*scenario.aircraft, Aircraft("B", 5090, route="IN")])
    passes = [{"END": 5300}, {"END": 5510}]
    alone = [fly(scenario.subset([i]), [passes[i]]).flights[name] for i, name in enumerate("AB")]
    assert monitor(scenario.chart, alone)
    plan = fly(scenario, passes)
    assert plan.clear
    assert plan.spoken_to("B")[0].text.startswith("reduce speed")


def stack_of(levels):
    scenario = one_track(STRAIGHT, altitude=5000, hold=Holding("MID", laps=3, levels=levels))
    lap = scenario.routes[0].hold.lap
    aircraft = [Aircraft(f"A{k}", 5000 + 110 * k, route="IN") for k in range(5)]
    return fly(
        scenario.replace(aircraft=aircraft), [{"END": a.nominal + 3 * lap} for a in aircraft]
    )


def test_each_has_a_level_of_its_own_and_steps_down():
    plan = stack_of(levels=6)
    assert plan.clear
    last = plan.flights["A4"]
    assert [state.altitude for state in plan.at(last.joins).values()] == pytest.approx(
        [6000, 7000, 8000, 9000, 10_000]
    )
    assert [text for _, text in plan.spoken_to("A4")] == [
        "climb to 10,000 feet",
        "hold at MID, expect approach 01:34, maintain 10,000 feet",
        *(f"descend to {thousands},000 feet" for thousands in (9, 8, 7, 6)),
        "descend via the arrival",
    ]


def test_a_full_stack_is_reported():
    assert stack_of(levels=2).losses


def test_a_time_that_the_chart_cannot_give_is_not_passed_as_flown():
    scenario = one_track(STRAIGHT).replace_aircraft(0, decelerate=100, pinned=5100)
    scenario = scenario.replace(
        aircraft=[*scenario.aircraft, Aircraft("B", 0, accelerate=0, decelerate=0)]
    )
    plan = solve(scenario, "greedy").plan
    assert not plan.clear
    assert plan.unflown == {
        "A": "A passes END 100 s early at best",
        "B": "B is on no track of the chart",
    }


def test_a_stopped_plan_is_not_clear():
    assert not fly(one_track(STRAIGHT), [{"END": 5000}], stop=lambda: True).clear


@pytest.mark.parametrize("file", AREAS, ids=lambda file: file.stem)
def test_busy_traffic_on_a_bundled_area_loses_no_separation(file):
    area = read(file)
    for scenario in (area, busy(area, 0), busy(area, 1)):
        result = solve(scenario, "greedy")
        assert result.safe
        assert result.plan.findings == []


def test_traffic_is_spaced_at_entry():
    scenario = busy(read(AREAS[3]), 2)
    flights = [entering(scenario, index) for index in range(len(scenario))]
    assert min(flight.entry for flight in flights) >= 0
    gaps = [
        abs(one.at(time).place - other.at(time).place)
        for one, other in combinations(flights, 2)
        if one.motion.place[0] == other.motion.place[0]
        and (time := max(one.entry, other.entry)) < min(one.end, other.end)
    ]
    assert np.min(gaps) == pytest.approx(10, abs=0.3)
