import re
from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from merge_gui.state.editing import edits
from merge_gui.views.traffic.map import MapPlayer, RouteMap
from solvers import Aircraft
from solvers.model.points import ONLY_POINT
from tests.merge_gui.views.traffic.hands import (
    LEFT,
    Hands,
    forked,
    overlapping,
    stream,
    traffic,
    written,
)


def merge_point(view, name=ONLY_POINT):
    place = view._scene().airspace.places[name]
    return QPointF(place.real, place.imag) + view._map_area().topLeft()


@pytest.fixture
def player(qtbot):
    player = Hands(qtbot, MapPlayer()).view
    player.map.show_schedule(traffic(600, 620), [600, 690])
    return player


def test_it_plays_pauses_and_reports_the_time(qtbot, player):
    times = []
    player.time_changed.connect(times.append)
    QTest.mouseClick(player.play_button, LEFT)
    qtbot.waitUntil(lambda: len(times) > 1, timeout=20_000)
    QTest.mouseClick(player.play_button, LEFT)
    paused = player.map.time
    qtbot.wait(100)

    assert times[0] < times[-1] == paused == player.map.time
    player.hide()
    assert times[-1] is None


def test_the_speed_sets_the_pace_and_play_stops_at_the_end(player):
    player.seek(100)
    QTest.keyClick(player.speed, Qt.Key.Key_Down)
    player.advance(2)
    assert player.map.time == 100 + 2 * 60

    QTest.mouseClick(player.play_button, LEFT)
    player.advance(60)
    assert (player.play_button.text(), player.map.places()) == ("Play", {})
    QTest.mouseClick(player.play_button, LEFT)
    assert player.map.time == player.map.period().first


def test_scrubbing_moves_the_map(player):
    QTest.keyClick(player.scrubber, Qt.Key.Key_Home)
    QTest.keyClick(player.scrubber, Qt.Key.Key_PageUp)
    assert player.map.time == player.map.period().first + 60


def test_the_switch_shows_the_conflict_that_the_schedule_resolves(player, monkeypatch):
    player.seek(690)
    assert player.map.places()["B"] == merge_point(player.map)
    assert player.map.caption() == "Assigned times"

    QTest.mouseClick(
        player.nominal_switch, LEFT, pos=QPoint(6, player.nominal_switch.height() // 2)
    )
    player.seek(620)
    assert player.map.places()["B"] == merge_point(player.map)
    assert player.map.caption() == "Nominal times · 2 in conflict"
    assert "20 s apart, needs 90 s" in dict(written(player.map, monkeypatch))


def test_a_flight_with_no_route_does_not_disappear_and_a_click_selects_it(qtbot):
    hands = Hands(qtbot, RouteMap())
    stray = Aircraft("X", 700, accelerate=0, decelerate=60)
    document = hands.open(edits.add(traffic(600), stray))
    hands.view.set_now(400)
    hands.click(hands.view.places()["X"])
    assert document.selection == ("X",)


@pytest.mark.parametrize("count", [0, 1, 60, 500])
def test_labels_never_overlap_in_a_crowd(player, monkeypatch, count):
    player.map.show_schedule(stream(count, apart=3))
    player.seek(590)
    assert overlapping(written(player.map, monkeypatch)) == []
    assert player.play_button.isEnabled() == bool(count)
    left_out = sum(int(word) for word in re.findall(r"([0-9]+) not drawn", player.map.caption()))
    assert len(player.map.places()) + left_out == sum(600 + 3 * at <= 1190 for at in range(count))
    assert bool(left_out) == (count == 500)


def test_no_two_are_drawn_on_one_spot_and_the_map_says_what_it_assumes(player, monkeypatch):
    player.map.show_schedule(traffic(600, 600, 600, 601), [600, 900, 1200, 990])
    for time in range(10, 1200, 17):
        player.seek(time)
        places = list(player.map.places().values())
        assert all((a - b).manhattanLength() > 12 for a, b in combinations(places, 2))
        assert "not drawn" not in player.map.caption()
    assert any("at different levels" in text for text, _ in written(player.map, monkeypatch))


def test_under_a_running_clock_a_new_time_does_not_move_the_aircraft(player):
    view, scenario = player.map, traffic(600)
    view.show_schedule(scenario, [600])
    view.set_now(420)
    here = view.places()["A"]
    view.show_schedule(scenario, [770])
    view.resize(view.width() + 1, view.height())
    assert (view.places()["A"] - here).manhattanLength() < 2
    view.set_now(770)
    assert view.places()["A"] == merge_point(view)

    # A replay that is wound back knows nothing of the change.
    view.set_now(420)
    assert view.places()["A"].x() < here.x() - 50


def test_the_tree_is_named_and_a_lost_separation_is_shown_at_its_point(player, monkeypatch):
    player.map.show_schedule(scenario := forked(1000, 1000, 1100))
    player.seek(scenario.nominal[2] - 200)
    texts = written(player.map, monkeypatch)
    assert player.map.places()["C"] == merge_point(player.map, "ALPHA")
    assert {"R1", "R2", "ALPHA: 100 s apart, needs 150 s"} <= dict(texts).keys()
    assert overlapping(texts) == []
