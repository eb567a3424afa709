import pytest
from PySide6.QtCore import QPoint, Qt

from merge_gui.views.traffic.gestures.gesture import TimeHandle
from solvers import CRITERIA, Status, solve
from tests.merge_gui.state.scenarios import queue
from tests.merge_gui.views.user import knob


def test_dragging_the_end_of_a_window_is_one_undo_step(user):
    user.load(before := queue(100, 100, 400))
    user.drag_handle("C", TimeHandle.LATEST, 700)

    assert user.scenario.aircraft[2].decelerate == pytest.approx(300, abs=3)
    assert user.solved().status is Status.OPTIMAL
    after = user.scenario
    user.keys("Ctrl+Z")
    assert user.scenario is before
    assert not user.window.commands["undo"].isEnabled()
    user.keys("Ctrl+Shift+Z")
    assert user.scenario is after


def test_dragging_the_assigned_mark_pins_it_and_the_others_make_way(user):
    user.load(queue(100, 300))
    user.drag_handle("A", TimeHandle.ASSIGNED, 270)

    pin = user.scenario.aircraft[0].pinned
    assert pin == pytest.approx(270, abs=3)
    assert user.solved().schedule == {"A": pin, "B": pin + 90}


def test_escape_takes_back_a_drag(user):
    user.load(before := queue(100, 300))
    user.drag_handle("B", TimeHandle.LATEST, 600, let_go=False)
    assert user.scenario != before
    user.keys("Esc")
    user.release(user.timeline, QPoint(300, 50))

    assert user.scenario is before
    assert user.solved().schedule == {"A": 100, "B": 300}
    assert not user.document.modified


def test_the_menu_adds_pins_and_removes(user):
    user.keys("Ctrl+N", "Ctrl+I", "Ctrl+I")
    assert user.solved().schedule == {"TST101": 120, "TST102": 240}
    user.keys("Ctrl+K")
    assert user.scenario.aircraft[1].pinned == 240
    user.click_cell(user.table, 0, "Callsign")
    user.keys("Del")
    assert user.scenario.ids == ("TST102",)


@pytest.mark.parametrize("kind", [kind for kind, each in CRITERIA.items() if each.parameters])
def test_each_slider_changes_its_parameter_and_the_schedule_follows(user, kind):
    user.load(user.scenario.replace(criterion=CRITERIA[kind]()))
    assert len(user.plan.criterion.sliders) == len(CRITERIA[kind].parameters)
    for steps, (name, row) in enumerate(user.plan.criterion.sliders.items(), start=1):
        before = user.scenario.criterion.values()[name]
        user.drag(row.slider, knob(row.slider), knob(row.slider) + QPoint(40, 0))

        assert user.scenario.criterion.values()[name] == row.value > before
        assert user.document.undo_stack.count() == steps
        assert user.solved().cost == pytest.approx(solve(user.scenario).cost)


def test_the_selection_is_shared_in_the_order_of_choosing(user):
    user.click_cell(user.table, 3, "Callsign")
    user.click_cell(user.table, 1, "Callsign", Qt.KeyboardModifier.ControlModifier)
    assert user.timeline.display.selection == ("TST104", "TST102")

    user.click(user.timeline, user.timeline.handle_point("TST106", TimeHandle.ASSIGNED))
    assert user.table.selected_rows() == [5]
