from itertools import pairwise

import numpy as np
import pytest

from merge_gui.views.traffic.ladder import Ladder
from merge_gui.views.traffic.ladder.picture import note
from merge_gui.views.traffic.spreading import spread
from solvers import Action
from tests.merge_gui.views.traffic.hands import (
    CTRL,
    Hands,
    overlapping,
    stream,
    traffic,
    written,
)


@pytest.fixture
def hands(qtbot):
    return Hands(qtbot, Ladder(), (480, 420))


def label_of(hands, aircraft_id):
    index = hands.view.display.scenario.index_of[aircraft_id]
    return next(each for each in hands.view.current_layout.labels if each.aircraft == index)


def test_labels_move_only_when_crowded_and_then_evenly():
    assert spread([10, 50, 50, 50, 100], 10, 0, 200) == [10, 40, 50, 60, 100]
    assert spread([0, 1, 99, 100], 10, 0, 100) == [0, 10, 90, 100]


@pytest.mark.parametrize("seed", range(10))
def test_spread_labels_keep_apart_and_inside(seed):
    places = spread(sorted(np.random.default_rng(seed).uniform(-20, 120, 11)), 10, 0, 100)
    assert places[0] >= 0
    assert places[-1] <= 100
    assert all(b - a >= 10 - 1e-9 for a, b in pairwise(places))


@pytest.mark.parametrize(
    ("time", "number", "action"),
    [
        (299.49, "−0:01", Action.SPEED_UP),
        (299.5, "0:00", Action.NONE),
        (400.49, "+1:40", Action.SLOW_DOWN),
        (400.5, "+1:41", Action.STRETCH),
    ],
)
def test_the_number_and_the_colour_agree_at_a_rounding_boundary(hands, time, number, action):
    hands.view.show_schedule(traffic(300), [time])
    assert (label_of(hands, "A").deviation, label_of(hands, "A").action) == (number, action)


def test_a_label_gives_time_callsign_wake_class_and_advice(hands, monkeypatch):
    hands.view.show_schedule(traffic(300).replace_aircraft(0, wake="H"), [455])
    texts = [text for text, _ in written(hands.view, monkeypatch)]
    assert texts[-5:] == ["07:07:35", "A", "H", "+2:35", "trombone 0:55, slow down 1:40"]


@pytest.mark.parametrize(("count", "apart"), [(0, 1), (1, 1), (15, 0), (60, 5), (500, 170)])
def test_labels_never_overlap_and_every_aircraft_is_accounted_for(hands, monkeypatch, count, apart):
    hands.open(stream(count, apart))
    for keys in ((), ("A",), ("+",) * 5, ("Home",)):
        hands.keys(*keys)
        layout = hands.view.current_layout
        left_out = sum(int(word) for word in note(layout).split() if word.isdigit())
        assert overlapping(written(hands.view, monkeypatch)) == []
        assert len(layout.labels) + left_out == count


def test_an_aircraft_without_a_time_stays_at_its_nominal_time(hands):
    hands.view.show_schedule(traffic(100, 300), {"A": 100})
    assert label_of(hands, "B")[2:] == ("07:05:00", "–", Action.NONE, "no assigned time")


def test_now_stays_at_the_bottom_and_the_labels_come_down(hands):
    hands.view.show_schedule(traffic(400, 700), [400, 700])
    hands.view.set_now(0)
    now, label = hands.at("A", 0).y(), label_of(hands, "A").box.y()
    hands.view.set_now(200)

    assert hands.at("A", 200).y() == pytest.approx(now)
    assert label < label_of(hands, "A").box.y() < now
    assert now > hands.view.height() * 0.9


def test_a_spread_label_is_dragged_from_its_true_time_after_zooming(hands):
    document = hands.open(traffic(300, 301, 302, 600))
    hands.wheel(2, hands.at("C", 302), CTRL)
    start = label_of(hands, "C").box.center()
    hands.drag(start, start + hands.at("C", 400) - hands.at("C", 302))

    assert document.scenario.aircraft[2].pinned == pytest.approx(400, abs=hands.pixel + 1)
    assert (document.selection, document.undo_stack.count()) == (("C",), 1)


def test_up_selects_the_next_to_pass(hands):
    document = hands.open(traffic(500, 100, 300))
    hands.keys("End", "Up", "Shift+Up")
    assert document.selection == ("C", "A")
