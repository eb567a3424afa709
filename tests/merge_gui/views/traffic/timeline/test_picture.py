import numpy as np
import pytest
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QImage, QPainter

from merge_gui.state.editing import edits
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.timeline import Display, Timeline, paint_timeline
from merge_gui.views.traffic.timeline.bars import bands
from merge_gui.views.widgets.theme import DARK, LIGHT, themes
from solvers import Action, Result, Route, Status
from solvers.model.advice import heaviest_action
from tests.merge_gui.views.traffic.hands import (
    WEST,
    Hands,
    colour_at,
    overlapping,
    result_of,
    stream,
    traffic,
    written,
)


@pytest.fixture
def hands(qtbot):
    return Hands(qtbot, Timeline())


@pytest.mark.parametrize("route", [WEST, WEST.replace(slow_down=0), Route("WEST", 0, 40)])
@pytest.mark.parametrize("decelerate", [None, 0, 150, 250, 300, 900])
def test_each_second_of_a_bar_has_the_action_that_the_advice_gives(route, decelerate):
    scenario = traffic(0, closures=[(50, 70)]).replace(routes=[route])
    scenario = scenario.replace_aircraft(0, decelerate=decelerate)
    drawn = {}
    for action, first, last in bands(scenario, 0):
        drawn = dict.fromkeys(range(first, last + 1), action) | drawn
    reachable = [t for first, last in scenario.reachable_times(0) for t in range(first, last + 1)]

    assert sorted(drawn) == reachable
    assert all(drawn[time] is heaviest_action(route, time) for time in reachable if time)


def test_bars_are_coloured_by_action_and_gaps_are_empty_in_both_themes(hands):
    hands.open(traffic(100))
    for theme in (DARK, LIGHT):
        themes.use(theme)
        assert colour_at(hands.view, hands.at("A", 160)) == action_colour(theme, Action.SLOW_DOWN)
        assert colour_at(hands.view, hands.at("A", 85)) == action_colour(theme, Action.SPEED_UP)
        assert colour_at(hands.view, hands.at("A", 333)) == theme.canvas


def test_a_result_is_dimmed_once_its_scenario_has_changed(hands):
    document = hands.open(scenario := traffic(100, 300, 500, closures=[(2000, 2100)]))
    document.set_result(result_of(scenario, [100, 350, 500]))
    assert colour_at(hands.view, hands.at("B", 350)) == LIGHT.text

    document.edit("", lambda s: edits.set_closure(s, 0, None))
    assert QColor(colour_at(hands.view, hands.at("B", 350))).lightness() > 70


def test_a_stale_result_is_matched_by_id(hands):
    old = traffic(100, 300, 500)
    new = edits.add(edits.remove(old, ["A"]), old.aircraft[0].replace(id="Z"))
    hands.view.show_result(new, result_of(old, [100, 310, 520]))

    np.testing.assert_equal(hands.view.display.assigned.times, [310, 520, np.nan])
    assert "Assigned (out of date) 07:05:10" in hands.view.tip_at(hands.at("B", 350))


def test_the_aircraft_at_fault_are_marked(hands):
    scenario = traffic(100, 300, 500)
    hands.view.show_result(scenario, Result(scenario, "exact", Status.INFEASIBLE, conflict=("B",)))

    plain, marked = (QColor(colour_at(hands.view, hands.at(each, 1222))) for each in "AB")
    assert marked.red() > marked.green() < plain.green()
    assert "cannot all fit" in hands.view.tip_at(hands.at("B", 350))


def test_a_conflict_late_in_the_day_is_brought_into_sight_unless_the_user_is_at_work(hands):
    day = stream(500, 170)
    late = Result(day, "exact", Status.INFEASIBLE, conflict=day.ids[400:403])
    hands.open(day)
    assert 400 not in hands.view.current_layout.visible_rows
    hands.view.show_result(day, late)
    assert 400 in hands.view.current_layout.visible_rows

    hands.keys("+")
    hands.view.show_result(day, Result(day, "exact", Status.INFEASIBLE, conflict=day.ids[:2]))
    assert 0 not in hands.view.current_layout.visible_rows


def test_overlays_are_labelled_and_may_be_fractional_or_wild(hands, monkeypatch):
    hands.view.show_schedule(traffic(100, 300, 500), [100, 300, 500], label="Optimum")
    hands.view.set_overlays({"Newton": [120.4, 150.6, np.inf], "<b>x": {"C": 510}})

    texts = [text for text, _ in written(hands.view, monkeypatch)]
    assert [texts.count(label) for label in ("Optimum", "Newton", "<b>x")] == [2, 2, 2]
    assert hands.view.display.overlays[0].unsafe.tolist() == [True, True, True]


@pytest.mark.parametrize(("count", "apart"), [(0, 1), (1, 1), (60, 10), (500, 170), (20_000, 130)])
def test_labels_never_overlap(hands, monkeypatch, count, apart):
    hands.open(stream(count, apart).replace(closures=[(900, 1300), (1000, 1400)]))
    for keys in ((), ("A",), ("+",) * 4, ("F", "End"), ("+",) * 12):
        hands.keys(*keys)
        assert overlapping(written(hands.view, monkeypatch)) == []


def test_a_day_opens_on_readable_rows_and_scrolling_keeps_the_traffic_in_sight(hands):
    scenario = hands.open(stream(500, 170)).scenario
    tops = []
    for notches in (0, -40, -200, 70):
        hands.wheel(notches)
        layout = hands.view.current_layout
        tops.append(layout.top_row)
        assert layout.labelled
        assert all(scenario.nominal[row] in layout.times for row in layout.visible_rows)
    assert tops[0] < tops[1] < tops[3] < tops[2] == layout.last_top_row


def test_an_aircraft_selected_elsewhere_is_brought_into_sight(hands):
    document = hands.open(stream(500))
    document.select(["TST400"])
    assert hands.view.current_layout.rows.contains(
        hands.at("TST400", document.scenario.nominal[400])
    )


def test_the_view_follows_a_clock_and_shades_the_past(hands):
    hands.view.show_schedule(stream(200))
    for now in range(0, 9000, 20):
        hands.view.set_now(now)
        assert now in hands.view.current_layout.times
    layout = hands.view.current_layout
    assert layout.top_row > 50
    past = QPointF(layout.rows.left() + 7, layout.rows.bottom() - 4)
    assert colour_at(hands.view, past) != LIGHT.canvas


def test_a_report_can_run_the_rows_over_several_pages(qapp):
    display = Display.of_result(result_of(stream(50)))
    image, area, rows = QImage(800, 400, QImage.Format.Format_RGB32), QRectF(0, 0, 800, 400), []
    with QPainter(image) as painter:
        assert paint_timeline(painter, area, display, QFont()) == range(50)
        while len(rows) < 50:
            rows += paint_timeline(painter, area, display, QFont(), first_row=len(rows))
    assert rows == list(range(50))


def test_nominal_conflicts_are_red_only_until_a_plan_resolves_them(hands):
    def red_at_nominal(times):
        hands.view.show_schedule(traffic(100, 160), times)
        strip = hands.view.current_layout.strips[0].box
        tick = QPointF(hands.at("A", 100).x() - 0.5, strip.center().y())
        return colour_at(hands.view, tick) == LIGHT.unsafe

    assert [red_at_nominal(each) for each in (None, [100, 160], [100, 190])] == [True, True, False]
