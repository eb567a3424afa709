"""Faults that users of other sequencers report, each tried on the real window."""

import json
from datetime import UTC, datetime

import pytest
from PySide6.QtWidgets import QMessageBox

from merge_gui.files.scenario_file import scenario_to_dict
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.widgets.theme import themes
from solvers import Action, Aircraft, Route, Scenario, Status, Stretch, UniformSeparation
from tests.merge_gui.state.scenarios import queue


def test_0005_typed_at_2356_is_not_taken_for_the_past(user):
    user.load(queue(360, start=datetime(2026, 6, 1, 23, 50, tzinfo=UTC)))
    user.fill(user.table, 0, "Nominal", "00:05")
    assert user.scenario.aircraft[0].nominal == 900


def test_odd_text_typed_as_a_time_does_not_crash(user):
    user.load(before := queue(600))
    for text in ("10", "2460", ""):
        user.fill(user.table, 0, "Nominal", text)
        assert user.scenario is before
        assert user.status.startswith("✖ Not changed")
    user.fill(user.table, 0, "Nominal", "+10")
    assert user.scenario.aircraft[0].nominal == 610


def test_flights_with_equal_estimates_do_not_swap_places(user):
    user.load(queue(100, 100, 100, 2000))
    for time in ("00:30", "00:40", "00:20"):
        user.fill(user.table, 3, "Nominal", time)
        assert list(user.solved().schedule) == ["A", "B", "C", "D"]
        assert [user.cell(user.table, row, "Callsign").text for row in range(3)] == ["A", "B", "C"]


def test_a_flight_that_fits_an_earlier_gap_does_not_wait_behind_the_queue(user):
    user.load(queue(100, 110, 120))
    user.fill(user.table, 1, "Pinned", "00:08")
    assert user.solved().schedule == {"A": 100, "C": 190, "B": 480}


def test_a_pinned_time_does_not_move_on_recomputation(user):
    user.load(queue(100, 400))
    user.fill(user.table, 0, "Pinned", "00:05")
    user.fill(user.table, 1, "Nominal", "00:04:30")
    user.keys("F5")
    assert user.solved().schedule == {"A": 300, "B": 390}


def test_two_fixed_flights_at_one_time_do_not_hang_the_scheduler(user):
    user.load(queue(100, 200))
    for row in (0, 1):
        user.fill(user.table, row, "Pinned", "00:05")
    result = user.solved()
    assert (result.status, set(result.conflict)) == (Status.INFEASIBLE, {"A", "B"})


def test_dismissing_an_editor_does_not_change_the_value(user):
    before = user.scenario
    for title in ("Callsign", "Nominal", "Pinned", "Lose, s", "Late weight"):
        user.fill(user.table, 0, title, "12", finish="Esc")
    for title in ("Wake", "Route", "Nominal", "Lose, s"):
        user.click_cell(user.table, 0, title)
        user.keys("F2")
        user.click(user.timeline, user.timeline.handle_point("TST105", TimeHandle.ASSIGNED))
    field = user.plan.criterion.sliders["delta"].field
    user.click(field)
    user.keys("Ctrl+A", "9", "Esc", "Tab")
    user.click(user.tab("Details").title)
    user.keys("X", "Esc", "Tab")

    assert user.scenario is before


def test_a_drag_lands_on_the_right_time_after_scrolling_and_zooming(user):
    user.load(queue(*range(0, 6000, 240), loss=120))
    user.timeline.setFocus()
    user.keys("End", "Up", "Up", "+", "+")
    user.drag_handle("W", TimeHandle.ASSIGNED, 22 * 240 + 60)
    assert user.scenario.aircraft[22].pinned == pytest.approx(22 * 240 + 60, abs=3)


def test_a_flight_crosses_a_closure_and_deleting_it_leaves_no_stale_time(user):
    user.load(queue(100, 350, closures=[(300, 500)]))
    user.drag_handle("A", TimeHandle.ASSIGNED, 640)
    pin = user.scenario.aircraft[0].pinned
    assert user.solved().schedule == {"B": 500, "A": pin}

    user.press_button(user.tab("Rules"), "Remove")
    assert user.solved().schedule == {"B": 350, "A": pin}


@pytest.mark.parametrize(
    ("delay", "text", "action"),
    [(0, "0:00", Action.NONE), (60, "+1:00", Action.SLOW_DOWN), (61, "+1:01", Action.STRETCH)],
)
def test_the_number_and_its_colour_agree_at_a_boundary(user, delay, text, action):
    aircraft = Aircraft("A", 100, route="W", pinned=100 + delay)
    user.load(
        Scenario([aircraft], UniformSeparation(90), routes=[Route("W", 0, 60, [Stretch(60)])])
    )
    assert user.cell(user.table, 0, "Change").text == text
    assert user.cell(user.table, 0, "Advice").swatch == action_colour(themes.current, action)


def test_a_flight_with_an_unknown_route_or_type_does_not_silently_disappear(user, tmp_path):
    user.fill(user.table, 0, "Type", "ZZZZ")
    user.press_button(user.tab("Routes").routes, "Remove")
    assert len(user.solved().schedule) == 12

    content = scenario_to_dict(user.scenario)
    content["aircraft"][1]["route"] = "NOWHERE"
    (path := tmp_path / "unknown.json").write_text(json.dumps(content), encoding="utf-8")
    user.open(path)
    (message,) = user.boxes()
    assert "TST102" in message
    assert "NOWHERE" in message


def test_the_layout_and_the_open_work_are_back_after_a_restart(start, pick, tmp_path):
    first = start()
    first.window.resize(790, 600)
    first.load(queue(100, 400))
    first.fill(first.table, 0, "Callsign", "KEPT")
    first.tab("Rules")
    first.plan.splitters["right"].setSizes([1, 0])
    pick(tmp_path / "work.json")
    first.will_answer(QMessageBox.StandardButton.Save)
    assert first.window.close()

    second = start()
    assert second.solved().schedule == {"KEPT": 100, "B": 400}
    assert second.document.path == tmp_path / "work.json"
    assert second.plan.tabs.title == "Rules"
    assert second.plan.splitters["right"].sizes()[1] == 0
