"""Edits of holding patterns, and the marks on what is invented."""

import pytest

from merge_gui.state.editing.chart import fixes, holds, points, schemes, tracks
from merge_gui.state.editing.chart.invention import has_invented_parts
from solvers.airspace import ChartRoute, Holding, TrackKey, Wind
from tests.solvers.airspace.charts import STRAIGHT, one_track

IN, OTHER = TrackKey("IN", "END"), TrackKey("OTHER", "END")
FIRST, SECOND = Holding("MID"), Holding("MID", turn="left", name="B")


def two_patterns():
    chart = one_track(STRAIGHT, hold=FIRST).chart
    other = ChartRoute("OTHER", [chart.tracks[IN].replace(pattern="B")])
    return chart.replace(routes=[*chart.routes, other], holds=[FIRST, SECOND])


def imported():
    chart = one_track(STRAIGHT, hold=FIRST).chart
    return chart.replace(fixes=[f.replace(invented=f.name == "FAR") for f in chart.fixes])


def test_patterns_at_one_fix_change_apart_but_share_their_levels():
    chart = holds.change_hold(two_patterns(), SECOND, leg_seconds=90, levels=3)
    assert [(each.leg_seconds, each.levels) for each in chart.holds] == [(60, 3), (90, 3)]
    first_s, second_s = (holds.lap_of(chart, each) for each in chart.holds)
    assert second_s - first_s == 60


@pytest.mark.parametrize(("removed", "flown"), [(FIRST, [None, SECOND]), (SECOND, [FIRST, None])])
def test_a_removed_pattern_leaves_the_other(removed, flown):
    chart = holds.remove_hold(two_patterns(), removed)
    assert [chart.hold_of(chart.tracks[key]) for key in (IN, OTHER)] == flown


def test_other_edits_keep_each_routes_pattern():
    chart = tracks.draw_track(two_patterns(), [-40 + 30j, -20 + 20j, "END"])
    chart = points.make_point(holds.add_hold(chart, "FIX2"), "MID")
    assert [chart.hold_of(route.branches[0]) for route in chart.routes[:2]] == [FIRST, SECOND]


@pytest.mark.parametrize("inbound", [None, 20, 200])
@pytest.mark.parametrize("turn", ["left", "right"])
def test_the_outer_end_follows_a_drag(inbound, turn):
    hold = Holding("MID", inbound, turn)
    chart = one_track(STRAIGHT, hold=hold, wind=Wind(250, 30)).chart
    end = holds.outer_end(chart, IN)
    offset = 3 * end.nm_per_leg_second / abs(end.nm_per_leg_second)
    dragged = holds.drag_outer_end(chart, hold, end.place, offset)
    assert holds.outer_end(dragged, IN).place == pytest.approx(end.place + offset, abs=0.3)
    assert holds.drag_outer_end(chart, hold, end.place, -9 * offset).holds[0].leg_seconds == 30


def test_on_an_import_whatever_is_not_as_published_is_marked():
    chart = imported()
    assert holds.change_hold(chart, FIRST, turn="left").holds[0].invented
    assert not holds.change_hold(chart, FIRST, laps=5).holds[0].invented
    assert fixes.place_fix(chart, "MID", -30 + 1j).fix_named["MID"].invented
    assert not fixes.rename_fix(chart, "MID", "NEW").fix_named["NEW"].invented
    assert fixes.place_fix(chart, "FAR", -61).fix_named["FAR"].invented
    assert schemes.add_scheme(chart, "dog-leg", "FAR", "MID", 5).tracks[IN].schemes[0].invented
    assert tracks.reroute(chart, IN, ["FAR"], "END").tracks[IN].waypoints[0].invented


def test_a_chart_of_ones_own_is_never_marked():
    chart = holds.change_hold(one_track(STRAIGHT, hold=FIRST).chart, FIRST, turn="left")
    chart = schemes.add_scheme(chart, "point-merge", "MID", "END", 20)
    assert not has_invented_parts(tracks.draw_track(chart, [-40 + 30j, "END"]))
