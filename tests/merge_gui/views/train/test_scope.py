from itertools import combinations

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.exercise_file import open_exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.exercises.scope import Scope
from merge_gui.views.train.authoring.exercise_dialog import ExerciseDialog
from merge_gui.views.train.scope.blocks import data_block
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import RUSH, SPEED, TROMBONE
from tests.merge_gui.views.train.hands import (
    LEFT,
    PATIENCE,
    await_debrief,
    click,
    resume,
    settle,
    will_press,
)
from tests.solvers.airspace.charts import one_track


class Seat:
    """A trainee at the scope, for whom time passes only in `run_to`."""

    def __init__(self, qtbot, train):
        self.qtbot, self.train = qtbot, train
        self.session, self.page = train.scope_session, train.scope
        self.radar = self.page.position.radar

    def start(self, title):
        self.train.home.lessons.list.setCurrentRow(lessons().index(lesson(title)))
        click(self.train.home.lessons.briefing.start_button)
        return self

    def press(self, key):
        QTest.keyClick(QApplication.focusWidget(), key)

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)
        self.press(Qt.Key.Key_Return)

    def run_to(self, time):
        session = self.session
        while session.open and session.picture.now < time:
            if not session.running:
                self.press(Qt.Key.Key_Space)
            session.elapse((min(time - session.picture.now, 120) + 0.01) / session.speed)
        settle(self.qtbot, session.sequence_runner)

    def place_of(self, callsign):
        place = next(each.state.place for each in self.radar.targets if each.callsign == callsign)
        return self.radar.viewport.projection.pixel(place).toPoint()

    def pick(self, menu, words):
        action = next(each for each in menu.actions() if each.text().startswith(words))
        menu.setActiveAction(action)
        QTest.keyClick(menu, Qt.Key.Key_Return)


@pytest.fixture
def seat(qtbot, train):
    return Seat(qtbot, train)


def test_a_lesson_by_mouse_and_keys_to_the_debrief_and_beyond(qtbot, train, seat, saving_to):
    seat.start(TROMBONE).run_to(340)
    buttons = seat.page.clearances.buttons
    QTest.mouseClick(seat.radar, LEFT, pos=seat.place_of("BRV47"))
    click(buttons["path"])
    assert "BRV47, extend downwind" in seat.page.banner.heading.text()
    for text in ("cha e", "85 extend downwind", "eco21 e", "fox e", "alf12 s150"):
        seat.type(text)
    assert "Unable, minimum speed" in seat.page.banner.heading.text()
    seat.type("alf12 jump")
    assert "is no order" in seat.page.banner.heading.text()
    seat.press(Qt.Key.Key_Escape)

    for callsign in ("BRV47", "CHA30", "DLT85", "ECO21", "FOX63"):
        while (
            advice := next(t.advice for t in seat.radar.targets if t.callsign == callsign)
        ).to_lose > 1:
            seat.run_to(seat.session.picture.now + max(advice.to_lose // 3, 1))
        assert advice.text == "turn now"
        if callsign == "FOX63":
            seat.run_to(seat.session.picture.now + 60)
        seat.radar.repaint()
        QTest.mouseClick(seat.radar, LEFT, pos=seat.radar.boxes[callsign].center().toPoint())
        assert buttons["path"].text() == "Turn base"
        click(buttons["path"])
        settle(qtbot, seat.session.sequence_runner)
    seat.run_to(3000)

    shown = await_debrief(qtbot, train)
    assert shown.passed
    assert "you told FOX63 “turn base”" in shown.score.deductions[0].reason
    assert train.archive.records.read().attempts == [shown.attempt]
    path = saving_to("debrief.pdf")
    click(train.debrief.pdf_button)
    qtbot.waitUntil(path.exists, timeout=PATIENCE)
    click(train.debrief.moment_buttons[0])
    replay = train.debrief.scope_replay
    assert replay.position.chosen == "FOX63"
    click(replay.play_on_button)
    assert seat.session.picture.now == shown.score.deductions[0].moment.at
    assert next(each.doing for each in seat.radar.targets if each.callsign == "FOX63") == "EXT"


def test_the_menu_of_an_aircraft_says_what_each_speed_would_lose(seat):
    seat.start(SPEED).run_to(80)
    menu = open_menu_of(seat, "BRV47")
    seat.pick(menu, "Speed")
    speeds = submenu(menu, "Speed")
    (words,) = [each.text() for each in speeds.actions() if each.text().startswith("220")]
    before = seat.session.picture.sky.times["BRV47"]
    seat.pick(speeds, "220")
    assert words == f"220 kt\tloses {seat.session.picture.sky.times['BRV47'] - before} s"


def test_the_time_to_lose_stands_beside_the_buttons_where_no_menu_covers_it(seat):
    seat.start(SPEED).run_to(80)
    seat.type("BRV47")
    advice = seat.page.clearances.advice
    assert advice.text().startswith("lose ")
    assert advice.text() in block_of(seat, "BRV47")


def test_finish_now_warns_of_an_aircraft_that_would_fail_the_session(seat):
    seat.start(SPEED).run_to(80)
    seat.type("BRV47 H270")
    assert "BRV47 leaves the area, which fails" in " ".join(seat.page.submit_warnings())


def submenu(menu, title):
    """In PySide6 6.8, `QAction.menu` would delete the submenu with the action's wrapper."""
    return next(each for each in menu.findChildren(QMenu) if each.title() == title)


def open_menu_of(seat, callsign):
    at = seat.place_of(callsign)
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, seat.radar.mapToGlobal(at))
    QApplication.sendEvent(seat.radar, event)
    return QApplication.activePopupWidget()


def test_one_button_offers_what_is_possible_now(seat):
    seat.start(TROMBONE).run_to(340)
    button = seat.page.clearances.buttons["path"]
    seat.page.position.choose("BRV47")
    assert (button.text(), button.isEnabled()) == ("Extend", True)
    click(button)
    QApplication.sendEvent(button, double_click_on(button))
    QTest.mouseRelease(button, LEFT)
    assert (button.text(), len(seat.session.picture.radio)) == ("Turn base", 1)

    menu = open_menu_of(seat, "ALF12")
    extend = next(each for each in menu.actions() if each.text() == "Extend")
    assert extend.isEnabled()
    seat.session.run_clock(120)
    seat.session.changed.emit()
    assert (extend.isEnabled(), button.isEnabled()) == (False, False)
    assert "already turned after NBASE" in extend.text()
    assert "already turned after NBASE" in button.toolTip()
    menu.close()


def double_click_on(widget):
    at = QPointF(widget.rect().center())
    plain = Qt.KeyboardModifier.NoModifier
    return QMouseEvent(QEvent.Type.MouseButtonDblClick, at, at, LEFT, LEFT, plain)


def start_drag(seat, callsign, to):
    start = seat.place_of(callsign)
    QTest.mousePress(seat.radar, LEFT, pos=start)
    QTest.mouseMove(seat.radar, (start + to) / 2)
    QTest.mouseMove(seat.radar, to)
    seat.radar.repaint()


def block_of(seat, callsign):
    target = next(each for each in seat.radar.targets if each.callsign == callsign)
    radar = seat.radar
    label = data_block(
        target, seat.session.picture.sky, radar.viewport.projection, radar.look, True
    )
    return [line.text for line in label.lines]


def test_a_drag_gives_a_heading_and_a_drop_on_a_fix_sends_direct(seat):
    seat.start(TROMBONE).run_to(200)
    view = seat.radar.viewport.projection
    south_east = seat.place_of("BRV47") + QPoint(40, 40)
    start_drag(seat, "BRV47", south_east)
    seat.press(Qt.Key.Key_Escape)
    QTest.mouseRelease(seat.radar, LEFT, pos=south_east)
    start_drag(seat, "BRV47", south_east)
    QTest.mouseRelease(seat.radar, LEFT, pos=seat.place_of("BRV47") + QPoint(3, 3))
    assert seat.session.picture.radio == ()

    start_drag(seat, "BRV47", south_east)
    QTest.mouseRelease(seat.radar, LEFT, pos=south_east)
    assert seat.session.picture.radio[-1].said == "turn right heading 135"
    assert "H135" in block_of(seat, "BRV47")
    assert seat.page.clearances.buttons["path"].text() == "Proceed direct"
    assert seat.radar.viewport.projection == view

    seat.run_to(230)
    fix = view.pixel(seat.session.picture.sky.chart.place_of("SBASE")).toPoint()
    start_drag(seat, "BRV47", fix)
    QTest.mouseRelease(seat.radar, LEFT, pos=fix + QPoint(2, 1))
    assert seat.session.picture.radio[-1].said == "proceed direct SBASE"
    assert "H135" not in block_of(seat, "BRV47")


def test_the_view_widens_for_a_vectored_aircraft_unless_the_trainee_has_zoomed(seat):
    seat.start(SPEED).run_to(200)
    seat.type("brv h180")
    seat.run_to(330)
    assert seat.radar.rect().contains(seat.place_of("BRV47"))
    seat.radar.viewport.zoom(4)
    zoomed = seat.radar.viewport.projection
    seat.run_to(340)
    assert seat.radar.viewport.projection == zoomed


def test_long_routes_are_cut_off_and_their_aircraft_are_shown_at_the_border(seat):
    traffic = one_track({"FAR": -200, "MID": -30, "END": 0})
    seat.train.start(Exercise("Far", traffic, scope=Scope(drift=0)))
    seat.radar.repaint()
    view = seat.radar.viewport.projection
    assert view.area.contains(view.pixel(-30 + 0j))
    assert view.width / view.scale < 100
    assert not seat.radar.rect().contains(seat.place_of("A"))
    assert view.area.contains(seat.radar.boxes["A"])
    QTest.mouseClick(seat.radar, LEFT, pos=seat.radar.boxes["A"].center().toPoint())
    assert seat.page.position.chosen == "A"


def test_a_level_by_the_menu_and_back_to_the_descent(seat):
    seat.start(TROMBONE).run_to(200)

    def pick_level(words):
        menu = open_menu_of(seat, "BRV47")
        seat.pick(menu, "Level")
        levels = submenu(menu, "Level")
        could_resume = levels.actions()[0].isEnabled()
        seat.pick(levels, words)
        return could_resume

    assert not pick_level("Descend to 5,000 feet")
    assert "A050" in block_of(seat, "BRV47")
    assert pick_level("Resume the descent")
    assert "A050" not in block_of(seat, "BRV47")
    pick_level("Stop descent at 6,000 feet")
    said = [each.said for each in seat.session.picture.radio if each.taken]
    assert said == ["descend to 5,000 feet", "resume the descent", "stop descent at 6,000 feet"]


def test_the_transcript_follows_a_call_from_the_queue_to_its_read_back(seat):
    seat.start(TROMBONE).run_to(340)
    panel = seat.page.position.frequency_panel
    assert "Approach, ALF12" in panel.transcript.toPlainText()
    assert panel.status.text() == "Frequency free"
    seat.type("brv e")
    seat.type("cha e")
    assert panel.status.text() == "Frequency busy for 16 s · 1 call waiting"
    assert "Waiting: CHA30, extend downwind" in panel.transcript.toPlainText()
    assert "Extending" not in panel.transcript.toPlainText()
    seat.run_to(349)
    heard = panel.transcript.toPlainText()
    assert "08:05:48 CHA30, extend downwind" in heard
    assert "Extending downwind, BRV47" in heard
    assert "Extending downwind, CHA30" not in heard


def test_an_alert_does_not_hide_the_hint(qtbot, seat):
    seat.start(TROMBONE).run_to(373)
    click(seat.page.hint_button)
    settle(qtbot, seat.session.hint_runner)
    assert seat.page.banner.heading.text().startswith("Conflict in 120 s")
    assert seat.page.position.hint.isVisible()
    assert "extend downwind" in seat.page.position.hint.text.text()


def test_blocks_keep_clear_and_the_ruler_follows_its_aircraft(seat):
    seat.start(RUSH)
    for time in range(300, 900, 100):
        seat.run_to(time)
        seat.radar.repaint()
        assert len(seat.radar.boxes) == len(seat.radar.targets)
        assert not any(a.intersects(b) for a, b in combinations(seat.radar.boxes.values(), 2))
    click(seat.page.measure_button)
    QTest.mousePress(seat.radar, LEFT, pos=seat.place_of("KIL92"))
    QTest.mouseMove(seat.radar, seat.place_of("LIM15") + QPoint(2, 0))
    QTest.mouseRelease(seat.radar, LEFT, pos=seat.place_of("LIM15"))
    seat.run_to(860)
    one, other = (seat.session.picture.sky.flights[n].at(860).place for n in ("KIL92", "LIM15"))
    assert seat.radar.ruler.reading.startswith(f"{abs(one - other):.1f} NM")


def test_an_attempt_outlives_a_kill_with_its_hint(qtbot, open_train):
    first = Seat(qtbot, open_train()).start(SPEED)
    first.run_to(80)
    first.type("47 s220")
    first.run_to(300)
    click(first.page.hint_button)
    settle(qtbot, first.session.hint_runner)
    second = Seat(qtbot, open_train())
    resume(qtbot, second.train)
    assert second.session.picture.now == 300
    assert second.session.picture.sky.times == first.session.picture.sky.times
    assert len(second.session.attempt.hints) == 1
    assert "Reducing speed to 220 knots, BRV47" in second.page.position.frequency.toPlainText()


def test_a_lesson_can_be_watched_but_not_an_exam(qtbot, train, seat, answering):
    briefing = train.home.lessons.briefing
    train.home.show_briefing(lesson(SPEED))
    click(briefing.watch_button)
    qtbot.waitUntil(train.watching.isVisible, timeout=PATIENCE)
    train.watching.replay.slider.setValue(200)
    assert "BRV47, reduce speed" in train.watching.replay.position.frequency.toPlainText()
    click(train.watching.back_button)
    train.home.show_briefing(lesson("Two aircraft"))
    click(briefing.watch_button)
    qtbot.waitUntil(train.watching.timeline_replay.isVisible, timeout=PATIENCE)
    click(train.watching.timeline_replay.next_button)
    assert "Safe" in train.watching.timeline_replay.caption.heading.text()
    click(train.watching.back_button)

    train.home.show_briefing(lesson(SPEED).replace(exam=Exam.released_by("blue heron")))
    assert not briefing.watch_button.isVisible()
    answering("Trainee One")
    click(briefing.start_button)
    settle(qtbot, train.archive.reader)
    seat.press(Qt.Key.Key_Space)
    assert (train.in_exam, seat.session.running, train.go_home()) == (True, True, False)
    will_press("Hand in")
    click(seat.page.finish_button)
    qtbot.waitUntil(train.withheld.isVisible, timeout=PATIENCE)
    assert train.withheld.marks.text() == "0 / 100 · Failed"


def test_a_charted_scenario_becomes_an_exercise_with_the_chosen_aids(qtbot, train, seat, saving_to):
    train.document.load(lesson(SPEED).scenario)
    train.make_exercise()
    dialog = train.findChild(ExerciseDialog)
    dialog.scope.aids["ladder"].setChecked(False)
    dialog.scope.drift.setValue(4)
    dialog.events.menu.aboutToShow.emit()
    next(each for each in dialog.events.menu.actions() if "Priority" in each.text()).trigger()
    path = saving_to("scope.json")
    click(dialog.save_button)
    qtbot.waitUntil(path.exists, timeout=PATIENCE)
    exercise = open_exercise(path)
    assert (exercise.scope, len(exercise.events)) == (Scope(ladder=False, drift=4), 1)
    click(train.home.lessons.briefing.start_button)
    assert (seat.radar.isVisible(), seat.page.position.ladder.isVisible()) == (True, False)
