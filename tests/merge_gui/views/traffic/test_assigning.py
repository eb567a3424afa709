"""`Mode.ASSIGN`, which works alike on the timeline and the ladder."""

import pytest

from merge_gui.state.editing import edits
from merge_gui.views.traffic.ladder import Ladder
from merge_gui.views.traffic.timeline import Mode, Timeline
from tests.merge_gui.views.traffic.hands import Hands, traffic


@pytest.fixture(params=[Timeline, Ladder])
def hands(qtbot, request):
    hands = Hands(qtbot, request.param(Mode.ASSIGN))
    hands.moves = []
    hands.view.assigned.connect(lambda *move: hands.moves.append(move))
    hands.view.editor.previewed.connect(hands.moves.append)
    hands.view.editor.requested.connect(hands.moves.append)
    hands.view.show_schedule(traffic(100, 130, 700), [100, 130, 700])
    return hands


def test_a_drag_shows_its_conflicts_as_it_goes_and_is_reported_once(hands):
    assert hands.view.editor.shown().flag_troubled().tolist() == [True, True, False]
    hands.drag(hands.at("B", 130), hands.at("B", 250), let_go=False)
    assert not hands.view.editor.shown().flag_troubled().any()
    assert "behind A, needs 90 s" in hands.view.read_out()
    assert hands.moves == []

    hands.release(hands.at("B", 250))
    assert hands.moves == [("B", pytest.approx(250, abs=hands.pixel + 1))]


def test_a_drag_snaps_to_the_exact_separation(hands):
    hands.drag(hands.at("B", 130), hands.at("B", 190 + 2.5 * hands.pixel))
    assert hands.moves == [("B", 190)]


def test_with_marking_off_nothing_betrays_a_conflict(hands):
    hands.view.set_mark_conflicts(False)
    assert not hands.view.display.flag_troubled().any()
    assert "separation" not in hands.view.tip_at(hands.at("B", 130))
    hands.drag(hands.at("B", 130), hands.at("B", 190 + 2.5 * hands.pixel), let_go=False)
    assert "needs" not in hands.view.read_out()
    assert hands.view.editor.gesture.time > 190


def test_the_keyboard_assigns_and_cannot_edit(hands):
    hands.view.set_selection(["B"])
    hands.keys("Shift+Right", "Ctrl+Right", "Del", "P", "Insert", "Return")
    hands.type("07:04:00")
    hands.keys("Return")
    assert hands.moves == [("B", 140), ("B", 190), ("B", 240)]


def test_frozen_and_pinned_aircraft_never_move(hands):
    hands.view.show_schedule(edits.pin(hands.view.display.scenario, {"A": 100}), [100, 130, 700])
    hands.view.set_frozen(["B"])
    for aircraft_id, time in (("A", 100), ("B", 130)):
        hands.drag(hands.at(aircraft_id, time), hands.at(aircraft_id, time + 60))
        assert hands.view.display.selection == (aircraft_id,)
        hands.keys("Right")
    assert hands.moves == []


def test_an_aircraft_that_freezes_in_the_hand_is_let_go(hands):
    hands.drag(hands.at("B", 130), hands.at("B", 250), let_go=False)
    hands.view.set_frozen(["B"])
    hands.release(hands.at("B", 250))
    assert hands.moves == []


def test_nothing_can_be_put_in_the_past(hands):
    hands.view.set_now(115.2)
    hands.drag(hands.at("B", 130), hands.at("B", 90))
    assert hands.moves == [("B", 116)]


def test_a_drag_keeps_its_aircraft_when_another_leaves_the_scenario(hands):
    hands.drag(hands.at("B", 130), hands.at("B", 200), let_go=False)
    hands.view.show_schedule(edits.remove(hands.view.display.scenario, ["A"]), [130, 700])
    hands.move(hands.at("B", 260))
    hands.release(hands.at("B", 260))
    assert hands.moves == [("B", pytest.approx(260, abs=hands.pixel + 1))]
