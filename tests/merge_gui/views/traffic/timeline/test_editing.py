import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit

from merge_gui.views.traffic.timeline import Mode, Timeline
from tests.merge_gui.views.traffic.hands import CTRL, PLAIN, SHIFT, Hands, stream, traffic


@pytest.fixture
def hands(qtbot):
    return Hands(qtbot, Timeline())


def test_dragging_the_bar_moves_the_nominal_time_as_one_undo_step(hands):
    document = hands.open(before := traffic(100, 300, 500))
    hands.drag(hands.at("B", 380), hands.at("B", 450))

    assert document.scenario.nominal.tolist() == pytest.approx([100, 370, 500], abs=hands.pixel + 1)
    assert (document.undo_stack.count(), document.undo_stack.undoText()) == (1, "Move B")
    document.undo_stack.undo()
    assert hands.view.display.scenario is before


def test_dragging_the_ends_changes_the_limits_but_not_past_the_nominal_time(hands):
    document = hands.open(traffic(100, 300))
    hands.drag(hands.at("B", 270), hands.at("B", 200))
    hands.drag(hands.at("B", 1080), hands.at("B", 150))

    moved = document.scenario.aircraft[1]
    assert moved.accelerate == pytest.approx(100, abs=hands.pixel + 1)
    assert (moved.nominal, moved.decelerate) == (300, 0)


@pytest.mark.parametrize(
    ("dropped", "pinned"),
    [(660, 660), (500, 480), (580, 600), (920, 950), (1150, 1080), (120, 270)],
    ids=["beyond a gap", "early in it", "late in it", "in a closure", "too late", "too early"],
)
def test_the_assigned_mark_is_pinned_at_the_nearest_reachable_time(hands, dropped, pinned):
    document = hands.open(traffic(100, 300, 500, closures=[(800, 950)]))
    hands.drag(hands.at("B", 300), hands.at("B", dropped))

    tolerance = hands.pixel + 1 if dropped == pinned else 0
    assert document.scenario.aircraft[1].pinned == pytest.approx(pinned, abs=tolerance)


def test_a_flight_can_be_dragged_across_a_closure(hands):
    document = hands.open(traffic(100, 300, closures=[(350, 620)]))
    hands.drag(hands.at("B", 300), hands.at("B", 700))
    assert document.scenario.aircraft[1].pinned == pytest.approx(700, abs=hands.pixel + 1)


def test_the_read_out_follows_a_drag_and_escape_cancels_it(hands):
    document = hands.open(before := traffic(100, 300))
    hands.drag(hands.at("B", 300), hands.at("B", 510), let_go=False)
    assert (
        hands.view.read_out() == "B assigned time 07:08:00 (+3:00)\nslow down 1:40, trombone 1:20"
    )

    hands.keys("Esc")
    hands.move(hands.at("B", 700))
    hands.release(hands.at("B", 700))
    assert document.scenario is before
    assert (document.undo_stack.count(), hands.view.read_out()) == (0, "")


def test_a_click_selects_and_changes_nothing(hands):
    document = hands.open(before := traffic(100, 300))
    hands.drag(hands.at("B", 300), hands.at("B", 300) + QPointF(1, 1))
    assert (document.scenario, document.selection) == (before, ("B",))


def test_a_drag_lands_on_the_right_time_after_scrolling_and_zooming(hands):
    document = hands.open(stream(200))
    hands.wheel(-20)
    hands.view.grab()
    index = int(hands.view.current_layout.order[hands.view.current_layout.top_row + 5])
    aircraft_id, nominal = document.scenario.ids[index], int(document.scenario.nominal[index])
    hands.wheel(6, hands.at(aircraft_id, nominal), CTRL)
    hands.drag(hands.at(aircraft_id, nominal), hands.at(aircraft_id, nominal + 150))

    assert index > 50
    assert hands.pixel < 1.5
    assert document.scenario.aircraft[index].pinned == pytest.approx(nominal + 150, abs=2)


def test_zooming_in_the_middle_of_a_drag_keeps_the_mark_under_the_pointer(hands):
    document = hands.open(traffic(100, 300))
    hands.drag(hands.at("B", 300), hands.at("B", 400), let_go=False)
    hands.wheel(3, hands.at("B", 400), CTRL)
    hands.move(end := hands.at("B", 450))
    hands.release(end)
    assert document.scenario.aircraft[1].pinned == pytest.approx(450, abs=2)


def test_rows_keep_their_places_until_the_drag_ends(hands):
    hands.open(traffic(100, 300))
    row = hands.at("A", 0).y()
    hands.drag(hands.at("A", 180), hands.at("A", 600), let_go=False)
    assert hands.at("A", 0).y() == row
    hands.release(hands.at("A", 600))
    assert hands.at("B", 0).y() == row


def test_several_selected_aircraft_move_together(hands):
    document = hands.open(traffic(100, 300, 500, 700))
    hands.click(hands.at("A", 180))
    hands.click(hands.at("C", 580), SHIFT)
    hands.click(hands.at("B", 380), CTRL)
    assert document.selection == ("A", "C")

    hands.drag(hands.at("C", 580), hands.at("C", 640))
    a, b, c, d = (document.scenario.nominal - [100, 300, 500, 700]).tolist()
    assert a == c == pytest.approx(60, abs=hands.pixel + 1)
    assert b == d == 0


def test_a_band_selects_and_a_plain_drag_of_the_background_pans(hands):
    document = hands.open(traffic(100, 300, 500, 700))
    hands.drag(hands.at("B", 100), hands.at("D", 520), SHIFT)
    assert document.selection == ("B", "C")

    start = hands.at("D", 400)
    hands.drag(start, start - QPointF(60, 0))
    assert hands.at("D", 400).x() == pytest.approx(start.x() - 60, abs=1)


def test_a_double_click_adds_an_aircraft_even_to_an_empty_scenario(hands):
    document = hands.open(traffic())
    point = QPointF(hands.view.rect().center())
    hands.double_click(point)

    assert document.scenario.nominal.tolist() == [round(hands.view.time_at(point))]
    assert document.selection == document.scenario.ids


def test_the_context_menu_pins_removes_and_handles_closures(hands):
    document = hands.open(traffic(100, 300))
    hands.choose(hands.at("B", 380), "Pin B")
    assert document.scenario.aircraft[1].pinned == 300
    hands.choose(hands.at("A", 950), "Add a closure here")
    assert document.scenario.closures[0] == pytest.approx((950, 1250), abs=hands.pixel + 1)
    closed_from = document.scenario.clock(document.scenario.closures[0][0])
    hands.choose(hands.at("A", 1000), f"Remove the closure from {closed_from}")
    hands.choose(hands.at("A", 180), "Remove A")
    assert (document.scenario.closures, document.scenario.ids) == ((), ("B",))


def test_the_keyboard_does_all_that_the_mouse_does(hands):
    document = hands.open(traffic(100, 300))
    hands.keys("Down", "Down", "Shift+Right", "Left")
    hands.keys("Space", "Ctrl+Right", "Ctrl+Right", "Right")
    hands.keys("Space", "Shift+Left", "Space", "Ctrl+Left")

    moved = document.scenario.aircraft[1]
    assert (moved.nominal, moved.accelerate, moved.decelerate) == (309, 40, 720)
    assert moved.pinned == 309 + 300, "one second more leaps the gap"
    hands.keys("P", "Insert", "Home", "Del")
    assert [(each.nominal, each.pinned) for each in document.scenario.aircraft] == [
        (309, None),
        (429, None),
    ]


def test_a_held_key_is_one_undo_step(hands):
    document = hands.open(traffic(100))
    hands.keys("Down")
    press, release = QEvent.Type.KeyPress, QEvent.Type.KeyRelease
    for kind, repeat in [(press, False), *[(release, True), (press, True)] * 4, (release, False)]:
        QApplication.sendEvent(hands.view, QKeyEvent(kind, Qt.Key.Key_Right, PLAIN, "", repeat))
    assert (document.scenario.aircraft[0].nominal, document.undo_stack.count()) == (105, 1)


def test_0005_typed_at_2356_is_not_taken_for_the_past(hands):
    document = hands.open(traffic(86_160, start=None))
    hands.keys("Down", "Return")
    hands.type("00:05")
    hands.keys("Return")
    assert document.scenario.aircraft[0].nominal == 86_700


@pytest.mark.parametrize("text", ["2460", "", "noon-ish", "07:09:00"])
def test_a_time_that_will_not_do_is_explained_and_changes_nothing(hands, text):
    document = hands.open(before := traffic(300))
    hands.keys("Down", "Space", "Return", "Backspace")
    hands.type(text)
    hands.keys("Return")

    field = hands.view.findChild(QLineEdit)
    assert field.isVisible()
    assert field.toolTip()
    assert document.scenario is before


def test_dismissing_the_editor_does_not_change_the_value(hands):
    document = hands.open(before := traffic(300))
    for dismiss in (lambda: hands.keys("Esc"), lambda: hands.click(QPointF(800, 250))):
        hands.keys("Down", "Return")
        hands.type("07:06")
        dismiss()
        assert not hands.view.findChild(QLineEdit).isVisible()
        assert document.scenario is before


def test_read_only_selects_but_never_edits(hands):
    hands.view.set_mode(Mode.READ_ONLY)
    document = hands.open(before := traffic(100, 300))
    hands.double_click(hands.at("A", 1000))
    hands.drag(hands.at("B", 300), hands.at("B", 400))
    hands.keys("Right", "P", "Del", "Insert", "Return")
    assert (document.scenario, document.selection) == (before, ("B",))


def test_loading_another_scenario_ends_a_drag(hands):
    document = hands.open(traffic(100, 300))
    hands.drag(hands.at("B", 380), hands.at("B", 450), let_go=False)
    document.load(other := traffic(5000, 5300))
    hands.move(QPointF(700, 60))
    hands.release(QPointF(700, 60))

    assert document.scenario is other
    assert 5000 in hands.view.current_layout.times


def test_a_panel_that_opens_during_a_drag_does_not_move_the_scale(hands):
    document = hands.open(stream(40))
    hands.drag(hands.at("TST1", 720), end := hands.at("TST1", 800), let_go=False)
    hands.view.resize(900, 250)
    hands.move(end + QPointF(1, 0))
    hands.release(end)
    assert document.scenario.aircraft[1].pinned == pytest.approx(800, abs=2 * hands.pixel)


def test_the_wheel_cannot_lose_the_traffic(hands):
    hands.open(traffic(100, 300))
    hands.wheel(-100)
    assert 1080 in hands.view.current_layout.times
