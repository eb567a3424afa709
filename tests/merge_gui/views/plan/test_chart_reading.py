"""What makes a large chart readable, and its holds and settings, in the main window."""

import pytest
from PySide6.QtCore import QPointF

from merge_gui.state.editing.chart import holds, tracks
from merge_gui.views.traffic.chart import extent
from merge_gui.views.traffic.look import Look
from merge_gui.views.widgets.picture_export import svg_of
from solvers.airspace import Holding
from tests.merge_gui.state.test_hold_edits import OTHER, SECOND, two_patterns
from tests.merge_gui.views.designer import Designer
from tests.merge_gui.views.traffic.hands import colour_at, written
from tests.solvers.airspace.charts import one_track

STRAIGHT = {"FAR": -50, "MID": -30, "END": 0}
LONG = {"FAR": -160, "MID": -25, "END": 0}


def designer_of(user, scenario):
    user.load(scenario)
    user.flown()
    return Designer(user)


def words(designer, monkeypatch):
    return {word for text, _ in written(designer.view, monkeypatch) for word in text.split()}


def test_the_terminal_area_is_shown_first_and_all_on_request(user, monkeypatch):
    designer = designer_of(user, one_track(LONG, hold=Holding("MID")))
    viewport = designer.view.viewport
    terminal = viewport.projection
    assert terminal.width / terminal.scale < 60
    assert {"IN", "MID", "END"} <= words(designer, monkeypatch)
    assert "1 out of view" in " ".join(text for text, _ in written(designer.view, monkeypatch))
    user.press_button(designer.panel, "All")
    whole = viewport.projection
    assert all(whole.area.contains(whole.pixel(place)) for place in extent(designer.chart))
    user.press_button(designer.panel, "Fit")
    assert viewport.projection == terminal


def test_a_route_without_traffic_is_faint_and_unnamed_until_pointed_at(user, monkeypatch):
    scenario = one_track(STRAIGHT)
    chart = holds.add_hold(tracks.draw_track(scenario.chart, [30j, 15j, "END"]), "FIX2")
    designer = designer_of(user, scenario.replace(chart=chart))
    names, on_the_route = {"NORTH", "FIX1", "FIX2"}, designer.pixel(7j)

    def darkest():
        return min(colour_at(designer.view, on_the_route + QPointF(x, 20)) for x in (-1, 0, 1))

    faint = darkest()
    assert names.isdisjoint(words(designer, monkeypatch))
    assert not designer.view.tool.handles()
    user.move(designer.view, on_the_route)
    assert names <= words(designer, monkeypatch)
    assert darkest() < faint
    user.move(designer.view, designer.pixel(-20))
    assert names.isdisjoint(words(designer, monkeypatch))


def test_only_callsigns_are_bold(user, monkeypatch):
    designer, bold_texts = designer_of(user, one_track(STRAIGHT)), []
    monkeypatch.setattr(
        Look, "write", lambda *given, bold=False: bold_texts.append(given[3] if bold else None)
    )
    svg_of(designer.view)
    assert set(bold_texts) == {None, "A"}


def test_what_is_invented_is_dashed_and_has_a_legend(user, monkeypatch):
    def dashes_and_legend(hold):
        designer = designer_of(user, one_track(STRAIGHT, hold=hold))
        return b"stroke-dasharray" in svg_of(designer.view), "invented" in words(
            designer, monkeypatch
        )

    assert dashes_and_legend(Holding("MID")) == (False, False)
    assert dashes_and_legend(Holding("MID", invented=True)) == (True, True)


def test_a_hold_is_resized_by_one_drag_with_a_read_out(user, monkeypatch):
    designer = designer_of(user, one_track(STRAIGHT, hold=Holding("MID", speed=180)))
    before, start = user.scenario, designer.handle("MID")
    designer.drag(start, start - 3, let_go=False)
    assert designer.chart.holds[0].leg_seconds == pytest.approx(120, abs=5)
    assert f"{designer.chart.holds[0].leg_seconds:g}" in words(designer, monkeypatch)
    user.release(designer.view, designer.pixel(start - 3))
    assert user.document.undo_stack.undoText() == "resize hold"
    user.keys("Ctrl+Z")
    assert user.scenario is before


def test_two_patterns_at_a_fix_and_the_transition_altitude_are_typed(user):
    designer = designer_of(user, one_track(STRAIGHT).replace(chart=two_patterns()))
    table = designer.sheet("Holds").table
    user.fill(table, 1, "Leg, s", "90")
    assert designer.chart.holds == (Holding("MID"), SECOND.replace(leg_seconds=90))
    table = designer.sheet("Tracks").table
    assert user.cell(table, 1, "Hold").choices == ("MID", "MID (B)", "(none)")
    table.grid.setData(user.index(table, 1, "Hold"), "MID")
    assert designer.chart.hold_of(designer.chart.tracks[OTHER]) == Holding("MID")
    user.fill(designer.sheet("Wind, minima").table, 4, "Value", "6000")
    assert designer.chart.transition_altitude == 6000


def test_a_speed_above_the_low_level_limit_gets_a_note(user):
    designer = designer_of(user, one_track(STRAIGHT))
    table, note = designer.sheet("Heights").table, user.tab("Chart").speed_note
    assert not note.isVisible()
    user.fill(table, 0, "Knots", "280")
    user.solved()
    assert note.isVisible()
    assert "250 kt below 10,000 ft, from FAR to MID" in note.text()
