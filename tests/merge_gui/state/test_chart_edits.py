from functools import partial

import pytest

from merge_gui.files.opening import open_scenario
from merge_gui.state.editing import edits, separation_edits
from merge_gui.state.editing.chart import charting, fixes, holds, points, schemes, tracks
from merge_gui.state.editing.chart.rebuilding import fixes_of, route_seconds
from merge_gui.state.examples import example_files, new_scenario
from solvers import Aircraft, Scenario, ScenarioError, UniformSeparation
from solvers.airspace import TrackKey, Trombone, runway_ends
from solvers.airspace.spacing import points_short_of_wake
from tests.solvers.airspace.areas import AREAS, read
from tests.solvers.airspace.charts import CIRCUIT, STRAIGHT, one_track

IN = TrackKey("IN", "END")


def test_a_route_that_ends_on_another_makes_a_merge_point_which_can_be_removed():
    chart = one_track(STRAIGHT).chart
    joined = tracks.draw_track(chart, [-50 + 30j, "MID"])
    assert [route.branches[0].to for route in joined.routes] == ["MID", "MID"]
    assert route_seconds(joined)["IN"] == pytest.approx(route_seconds(chart)["IN"], abs=1)
    parted = points.remove_point(joined, "MID")
    assert parted.tracks[IN] == chart.tracks[IN]
    assert fixes_of(parted, TrackKey("NORTHWEST", "END")) == ["FIX1", "MID", "END"]


def test_no_merge_point_is_made_ahead_of_a_hold():
    with pytest.raises(ScenarioError, match="hold at 'END' comes after 'MID'"):
        points.make_point(holds.add_hold(one_track(STRAIGHT).chart, "END"), "MID")


def test_a_track_from_a_routes_entry_to_another_runway_is_a_branch():
    chart = fixes.add_runway(one_track(STRAIGHT).chart, 2j, 90)
    chart = tracks.draw_track(chart, ["FAR", "FAF09", "RW09"])
    assert list(chart.tracks) == [IN, TrackKey("IN", "09")]


@pytest.mark.parametrize(("side", "north"), [("left", 1), ("right", -1)])
def test_a_point_merge_is_an_arc_of_the_length_asked_for(side, north):
    plain = one_track(STRAIGHT).chart
    chart = schemes.add_scheme(plain, "point-merge", "MID", "END", 20, side)
    (scheme,) = chart.tracks[IN].schemes
    for miles, each in ((20, chart), (33, schemes.resize(chart, scheme, 33))):
        *arc, centre = schemes.arc_places(each, scheme)
        assert [abs(place - centre) for place in arc] == pytest.approx([30] * len(arc), abs=1e-3)
        assert arc[-1].imag * north > 10
        assert schemes.miles_of(each, scheme) == pytest.approx(miles, abs=1e-3)
        assert schemes.side_of(each, scheme) == side
    assert schemes.remove_scheme(chart, scheme) == plain


def test_a_removed_fix_takes_what_stood_on_it():
    chart = holds.add_hold(one_track(CIRCUIT, Trombone("BASE", 5)).chart, "DOWN")
    left = fixes.remove_fix(chart, "DOWN")
    assert (fixes_of(left, IN), left.tracks[IN].schemes, left.holds) == (
        ["BASE", "TURN", "END"],
        (),
        (),
    )


def test_a_runway_goes_with_its_threshold():
    chart = fixes.place_fix(charting.start_chart(new_scenario()).chart, "RW27", 3 + 4j)
    assert runway_ends(chart, chart.runways[0])[0] == pytest.approx(3 + 4j, abs=1e-3)


def test_aircraft_of_a_removed_route_take_the_next_that_is_drawn():
    bare = charting.redraw(one_track(STRAIGHT), partial(tracks.remove_track, key=IN))
    assert bare.aircraft[0].route is None
    again = charting.redraw(bare, partial(tracks.draw_track, corners=["FAR", "END"]))
    assert (again.aircraft[0].route, again.aircraft[0].decelerate) == ("WEST", None)


def test_new_names_change_no_seconds():
    area = edits.add_closure(read(AREAS[1]), (100, 200), "JOIN")
    renamed = charting.rename_route(charting.rename_point(area, "JOIN", "J"), "NORTH", "N")
    renamed = separation_edits.rename_class(renamed, "H", "HEAVY")
    for name in area.chart.fix_named:
        renamed = charting.redraw(renamed, partial(fixes.rename_fix, old=name, new=f"{name}X"))
    assert renamed.latest.tolist() == area.latest.tolist()
    assert edits.closures_of(renamed, "J") == ((100, 200),)
    assert renamed.rules_at["27"].separation.classes == ("HEAVY", "M")


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_any_traffic_can_be_put_on_a_new_chart_or_an_area(path):
    scenario = open_scenario(path).scenario
    for charted in (charting.start_chart(scenario), charting.adopt(scenario, read(AREAS[3]).chart)):
        assert charted.nominal.tolist() == scenario.nominal.tolist()
        assert all(each.route and each.decelerate is None for each in charted.aircraft)


def test_a_new_drawing_covers_the_wake_of_its_traffic():
    aircraft = [Aircraft(wake, 0, wake=wake, accelerate=0, decelerate=600) for wake in ("H", "M")]
    drawn = charting.start_chart(Scenario(aircraft, UniformSeparation(90)))
    (route,) = drawn.chart.routes
    last_fix = route.branches[0].waypoints[-1].fix
    drawn = charting.redraw(drawn, lambda chart: points.make_point(chart, last_fix))
    assert len(drawn.points) == 2
    assert points_short_of_wake(drawn) == []
    assert drawn.tau(1, 0, "27") == 90 < drawn.tau(0, 1, "27")
