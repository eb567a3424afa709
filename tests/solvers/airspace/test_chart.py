import pickle

import pytest

from solvers import ScenarioError, UniformSeparation
from solvers.airspace import (
    DogLeg,
    Holding,
    PointMerge,
    TrackKey,
    Trombone,
    Waypoint,
    Wind,
    entering,
    outlines,
)
from tests.solvers.airspace.areas import AREAS, read
from tests.solvers.airspace.charts import CIRCUIT, STRAIGHT, one_track


@pytest.mark.parametrize(
    ("build", "said"),
    [
        (lambda: Waypoint("A", 0, 200, least=210), "waypoint 'A': least must be at most 200"),
        (lambda: Holding("A", turn="up"), "turn must be left or right"),
        (lambda: one_track(STRAIGHT, Trombone("FAR", 5)), "needs a fix before it"),
        (lambda: one_track(STRAIGHT, DogLeg("END", "left", 5)), "route 'IN' to 'END': the dog-leg"),
        (lambda: one_track(STRAIGHT, PointMerge("MID", "FAR")), "must end at a later fix"),
        (
            lambda: one_track(CIRCUIT, Trombone("BASE", 5), DogLeg("TURN", "left", 2)),
            "starts before",
        ),
        (lambda: one_track(CIRCUIT, Trombone("BASE", 5), hold=Holding("TURN")), "lies within"),
        (lambda: one_track(STRAIGHT, hold=Holding("ELSE")), "unknown fix 'ELSE'"),
        (lambda: one_track(STRAIGHT, speeds=(100,), wind=Wind(0, 90)), "too slow for a wind"),
        (lambda: one_track({"FAR": 0, "END": 0}), "at least 0.1 NM"),
        (lambda: one_track({"FAR": 2000, "END": 0}), "2,000 NM from the chart's centre"),
    ],
)
def test_a_bad_chart_is_refused_with_the_place_and_the_cause(build, said):
    with pytest.raises(ScenarioError, match=said):
        build()


def test_the_seconds_follow_an_edit_and_cannot_be_edited_themselves():
    scenario = one_track(CIRCUIT, Trombone("BASE", 3))
    key = TrackKey("IN", "END")
    track = scenario.chart.tracks[key].replace(schemes=[Trombone("BASE", 6)])
    longer = scenario.replace(chart=scenario.chart.with_track(key, track))
    assert longer.decelerate[0] - scenario.decelerate[0] == pytest.approx(120, abs=1)
    with pytest.raises(ScenarioError, match="the routes follow from the chart"):
        scenario.replace(routes=longer.routes)
    assert scenario.replace(chart=None, routes=longer.routes).routes == longer.routes


def test_a_point_keeps_its_closures_and_its_own_seconds():
    scenario = one_track(STRAIGHT)
    point = scenario.points[0].replace(closures=[(0, 9)], separation=UniformSeparation(77))
    edited = scenario.replace(points=[point])
    assert edited.replace(chart=edited.chart.with_fix_at("FAR", -70)).points == (point,)


def test_a_drag_leaves_other_tracks_as_they_were():
    chart = read(AREAS[0]).chart
    before, after = outlines(chart), outlines(chart.with_fix_at("NORTH", 10 + 50j))
    assert [key.route for key in before if before[key] is not after[key]] == ["NORTH"]
    assert after["NORTH", "MERGE"].usual[0] == pytest.approx(10 + 50j, abs=1e-3)


def test_branches_share_an_entry_time_and_the_narrower_window():
    area = read(AREAS[3])
    key, index = TrackKey("WEST", "SOUTH"), [each.route for each in area.aircraft].index("WEST")
    rigid = [each.replace(least=None) for each in area.chart.tracks[key].waypoints]
    chart = area.chart.with_track(key, area.chart.tracks[key].replace(waypoints=rigid, hold=None))
    area = area.replace(chart=chart.with_fix_at("FLINT", -30 - 25j))
    north, south = (entering(area, index, path) for path in area.paths_of(index))
    assert north.entry == south.entry
    assert south.end - north.end == area.route_of(index).to[1].longer > 60
    assert area.route_of(index).decelerate == 0


def test_a_charted_scenario_goes_to_another_process():
    area = read(AREAS[1])
    copy = pickle.loads(pickle.dumps(area))
    assert copy == area
    assert entering(copy, 0).end == area.aircraft[0].nominal


@pytest.mark.parametrize("file", AREAS, ids=lambda file: file.stem)
def test_the_holds_of_the_bundled_areas_lie_before_their_fixes(file):
    chart = read(file).chart
    for outline in outlines(chart).values():
        if outline.hold is not None:
            entry, fix = outline.usual[0], outline.hold[0]
            assert abs(outline.hold.mean() - entry) < abs(fix - entry)
