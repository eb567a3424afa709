import numpy as np
import pytest
from PySide6.QtCore import QPointF

from merge_gui.state.editing import edits
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.traffic.ladder import Ladder
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.views.traffic.timeline import Timeline
from solvers import check
from tests.merge_gui.views.traffic.hands import Hands, forked, overlapping, written


@pytest.fixture(params=[Timeline, Ladder])
def hands(qtbot, request):
    return Hands(qtbot, request.param())


@pytest.fixture
def timeline(qtbot):
    return Hands(qtbot, Timeline())


def on_lane(hands, final, time):
    layout = hands.view.current_layout
    if isinstance(hands.view, Ladder):
        (column,) = [each for each in layout.columns if each.lane.point == final]
        return QPointF(column.scale_x, layout.y_of(time))
    (strip,) = [each for each in layout.strips if each.label == f"Assigned {final}"]
    return QPointF(layout.x_of(time), strip.box.center().y())


@pytest.mark.parametrize("between", [0, 50])
@pytest.mark.parametrize("seed", range(15))
def test_each_point_marks_those_that_the_checker_names_there(seed, between):
    random = np.random.default_rng(seed)
    scenario = forked(*range(1000, 2200, 200), between_finals=between)
    times = (scenario.nominal + random.integers(40, 180, 6) * random.choice([1, 3], 6)).tolist()
    passes = [
        {str(random.choice(["R1", "R2"])): time} if at % 2 else {"ALPHA": time - 200, "R1": time}
        for at, time in enumerate(times)
    ]
    schedule, broken = (
        DrawnSchedule.of(scenario, times, passes=passes),
        check(scenario, times, passes=passes),
    )

    def ids(flags):
        return {scenario.ids[each] for each in np.flatnonzero(flags)}

    for point in ("R1", "R2", "ALPHA"):
        there = [each for each in broken if (each.rule, each.point) == ("separation", point)]
        assert ids(schedule.at(point).too_close) == {i for each in there for i in each.ids}
    assert ids(schedule.too_close) == {
        i for each in broken if each.rule in ("separation", "finals") for i in each.ids
    }
    assert ids(schedule.unsafe) == {i for each in broken for i in each.ids}


def test_without_passes_nobody_is_put_on_a_runway_or_in_conflict(hands):
    hands.view.show_schedule(forked(1000, 1000), [1000, 1040])
    assert len(hands.view.display.lanes) == 1
    assert not hands.view.display.flag_troubled().any()


def test_dragging_across_fixes_the_runway_and_dragging_along_pins_too(hands):
    document = hands.open(forked(1000, 1400, 1700))
    time = document.result.times[1]
    hands.drag(on_lane(hands, "R1", time), on_lane(hands, "R2", time) + QPointF(3, 3))
    assert (document.scenario.aircraft[1].final, document.scenario.aircraft[1].pinned) == (
        "R2",
        None,
    )
    assert (document.undo_stack.count(), document.undo_stack.undoText()) == (1, "Fix B to R2")

    hands.drag(on_lane(hands, "R2", document.result.times[1]), on_lane(hands, "R1", 1530))
    assert document.scenario.aircraft[1].final == "R1"
    assert document.scenario.aircraft[1].pinned == pytest.approx(1530, abs=2 * hands.pixel + 1)


def test_a_runway_out_of_reach_is_refused_and_esc_cancels(hands):
    before = (document := hands.open(forked(1000, 1400))).scenario
    first, second = document.result.times
    hands.drag(on_lane(hands, "R1", first), end := on_lane(hands, "R2", first), let_go=False)
    assert hands.view.read_out() == "A has no branch to R2"
    hands.release(end)
    hands.drag(on_lane(hands, "R1", second), end := on_lane(hands, "R2", second), let_go=False)
    assert document.scenario.aircraft[1].final == "R2"
    hands.keys("Esc")
    hands.release(end)
    assert (document.scenario, document.undo_stack.count()) == (before, 0)


def test_the_keyboard_and_the_menu_fix_release_and_close(hands):
    document = hands.open(forked(1000, 1400))
    document.select(["B"])
    finals = []
    for key in ("R", "R", "Shift+R"):
        hands.keys(key)
        finals.append(document.scenario.aircraft[1].final)
    assert finals == ["R2", "R1", None]

    hands.choose(on_lane(hands, "R2", 1200), "Close R2 here")
    assert [len(each.closures) for each in document.scenario.points] == [0, 1, 0]
    closed_from = document.scenario.clock(document.scenario.points[1].closures[0][0])
    hands.choose(on_lane(hands, "R2", 1250), f"Remove the closure from {closed_from}")
    hands.choose(on_lane(hands, "R1", document.result.times[1]), "Fix B to R2")
    assert document.scenario == edits.change(forked(1000, 1400), ["B"], final="R2")


def test_an_upstream_point_shows_its_own_traffic_and_times(hands, monkeypatch):
    document = hands.open(forked(1000, 1020, 1050))
    document.select(["B"])
    hands.keys("V", "Right", "Down")
    texts = written(hands.view, monkeypatch)
    assert hands.view.point_chooser.currentText() == "At ALPHA"
    assert {"A", "C"} == dict(texts).keys() & set("ABC")
    assert overlapping(texts) == []
    assert document.undo_stack.count() == 0
    shown = hands.view.time_at(hands.view.handle_point("C", TimeHandle.ASSIGNED))
    assert shown == pytest.approx(document.result.passes[2]["ALPHA"])

    document.edit("", lambda s: s.replace(points=(), routes=[r.replace(to=()) for r in s.routes]))
    assert (hands.view.display.point, hands.view.point_chooser.isVisible()) == (None, False)


def test_a_row_names_its_runway_and_where_the_delay_is_taken(timeline, monkeypatch):
    passes = [{"ALPHA": 920, "R1": 1130}, {"R2": 1130}]
    timeline.view.show_schedule(forked(1000, 1100), [1130, 1130], passes=passes)
    timeline.view.zoom(0.5)
    texts = written(timeline.view, monkeypatch)
    ledgers = {"+2:00 to ALPHA · +0:10 to R1", "+0:40 branch · −0:10 to R2"}
    assert {"R1", "R2", *ledgers} <= dict(texts).keys()
    assert overlapping(texts) == []
    assert not timeline.view.display.flag_troubled().any()


@pytest.mark.parametrize("point", [None, "ALPHA"])
def test_the_left_end_can_be_dragged_past_the_nominal_time_and_back(timeline, point):
    document, view = timeline.open(before := forked(1000, 1400)), timeline.view
    view.set_point(point)
    start = view.handle_point("A", TimeHandle.EARLIEST) - QPointF(5, 0)
    timeline.drag(start, start + QPointF(120 / timeline.pixel, 0))
    assert document.scenario.accelerate[0] == pytest.approx(-90, abs=2)
    assert view.grip_at(view.handle_point("A", TimeHandle.NOMINAL)).handle is TimeHandle.NOMINAL

    start = view.handle_point("A", TimeHandle.LATEST)
    timeline.drag(start, view.handle_point("A", TimeHandle.NOMINAL))
    assert document.scenario.decelerate[0] == -document.scenario.accelerate[0]
    document.undo()
    document.undo()
    assert document.scenario == before


def test_an_earliest_time_after_the_nominal_can_be_typed(timeline):
    document = timeline.open(forked(1000, 1400))
    document.select(["B"])
    timeline.keys("Space", "Space", "Return")
    timeline.type("07:24:05")
    timeline.keys("Return")
    assert (document.scenario.accelerate[1], document.result.times[1]) == (-45, 1445)


def test_routes_and_priority_flights_are_shown_on_request(hands, monkeypatch):
    hands.open(forked(1000, 1400))
    assert "NORTH" not in dict(written(hands.view, monkeypatch))
    hands.view.set_show_routes(True)
    plain = hands.view.grab().toImage()
    hands.view.set_priority(["A"])
    texts = written(hands.view, monkeypatch)
    assert {"NORTH", "WEST"} <= dict(texts).keys()
    assert overlapping(texts) == []
    assert hands.view.grab().toImage() != plain
