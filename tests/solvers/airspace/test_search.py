"""The search for a plan that is safe in flight."""

import re

import numpy as np
import pytest

from solvers import Aircraft, Status, check, solve
from solvers.airspace import Holding, entering, fly, levels_of, monitor, spaced_at_entry
from solvers.airspace.control.search import find_flyable_plan
from tests.solvers.airspace.areas import AREAS, busy, read
from tests.solvers.airspace.charts import STRAIGHT, one_track, two_tracks
from tests.solvers.airspace.crossings import late_crossing
from tests.solvers.airspace.independent_monitor import faults_in

CROSSING = two_tracks((-20, 20), (-20j, 20j), heights=(6000, 6000))


def said(plan):
    return [text for name in plan.flights for _, text in plan.spoken_to(name)]


def test_a_level_lets_the_optimum_be_flown_and_every_change_is_spoken():
    result = solve(CROSSING)
    assert (result.status, result.cost, result.plan.clear) == (Status.OPTIMAL, 0, True)
    assert said(result.plan) == ["climb to 7,000 feet", "descend via the arrival"]
    assert faults_in(result.plan) == []
    feet = result.plan.flights["B"].seconds.altitude
    assert (feet[0], feet.max(), feet[-1]) == (6000, 7000, 6000)
    assert np.abs(np.diff(feet)).max() == pytest.approx(1000 / 60)


def test_levels_above_the_transition_altitude_are_flight_levels():
    scenario = CROSSING.replace(chart=CROSSING.chart.replace(transition_altitude=6000))
    assert said(solve(scenario).plan)[0] == "climb to flight level 70"


def test_a_stack_has_whole_thousands_whatever_the_height_of_its_track():
    chart = one_track(STRAIGHT, altitude=9900, hold=Holding("MID", levels=2)).chart
    assert levels_of(chart, "MID") == (11_000, 12_000)


@pytest.mark.parametrize("options", [{"at_points": True}, {"method": "greedy"}])
def test_other_methods_and_at_points_are_only_monitored(options):
    assert len(solve(CROSSING, **options).plan.losses) == 1


def test_a_dearer_plan_is_feasible_with_the_optimum_as_its_bound():
    scenario = late_crossing()
    optimum = solve(scenario, at_points=True)
    result = solve(scenario)
    assert optimum.plan.losses
    assert (result.status, result.bound) == (Status.FEASIBLE, optimum.cost)
    assert result.cost == scenario.cost(result.times) > optimum.cost
    assert not check(scenario, result.times, passes=result.passes)
    assert result.plan.clear
    assert faults_in(result.plan) == []
    for name, time in result.schedule.items():
        assert result.plan.flights[name].end == pytest.approx(time, abs=2)
    percent = re.fullmatch(
        r"Safe in flight, at most ([\d,]+) % above the optimum\.", result.message
    )
    assert 0 <= int(percent[1].replace(",", "")) - 100 * (result.cost / optimum.cost - 1) < 1


def test_solving_again_moves_a_leader_whose_follower_cannot_wait():
    # The interval of 60 s is 3 NM, but the medium needs 5 NM behind the heavy.
    aircraft = [
        Aircraft("A", 5000, route="IN", wake="H"),
        Aircraft("B", 5200, route="IN", wake="M", pinned=5070),
    ]
    scenario = one_track(STRAIGHT, speeds=(180, 160, 220)).replace(aircraft=aircraft)
    optimum = solve(scenario, at_points=True)
    assert find_flyable_plan(scenario, optimum.passes, lambda _: None, lambda: False) is None
    result = solve(scenario)
    assert (result.status, result.plan.clear) == (Status.FEASIBLE, True)
    assert result.schedule["A"] < 5000
    assert result.schedule["B"] == 5070


def test_with_no_safe_plan_the_optimum_keeps_its_status_and_its_losses():
    result = solve(two_tracks((-20, 4), (-20j, 4j)))
    (loss,) = result.plan.losses
    assert (result.status, result.cost, loss.at_entry) == (Status.OPTIMAL, 0, False)


def test_a_stopped_search_leaves_the_schedule_at_the_points():
    scenario = late_crossing()
    passes = solve(scenario, at_points=True).passes
    assert find_flyable_plan(scenario, passes, lambda _: None, lambda: True) is None


def test_a_conflict_on_entry_is_named_and_spacing_removes_it():
    # B enters at the very place and time at which A passes.
    scenario = two_tracks((-20, 20), (0, 20j), nominal=(5000, 5000))
    plan = fly(scenario, [{"A2": 5000}, {"B2": 5000}])
    assert plan.headline == "1 loss of separation in flight (1 already on entry)"
    assert "before any clearance can be given" in plan.warning
    spaced = spaced_at_entry(scenario)
    assert spaced.nominal[0] == 5000 < spaced.nominal[1] < 5200
    assert not monitor(spaced.chart, [entering(spaced, 0), entering(spaced, 1)])


@pytest.mark.parametrize("file", AREAS[:3], ids=lambda file: file.stem)
def test_a_second_monitor_agrees_on_busy_traffic(file):
    plan = solve(busy(read(file), 3)).plan
    assert plan.clear
    assert faults_in(plan) == []
