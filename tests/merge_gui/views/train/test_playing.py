from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from merge_gui.state.settings import Settings
from merge_gui.training.exercises.events import ClosureEvent, Priority
from merge_gui.training.exercises.exercise import Aids
from merge_gui.training.play.situation import Relief
from merge_gui.views.train.board import play_page
from merge_gui.views.train.home.lessons_page import score_badge
from merge_gui.views.train.under_way import attempt_was_cut_off
from merge_gui.views.widgets import text
from tests.merge_gui.training.plays import lesson, live, planning
from tests.merge_gui.views.train.hands import (
    await_debrief,
    click,
    dismiss_message,
    drag,
    resume,
    settle,
    start_lesson,
    will_press,
)

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier


def run_until(qtbot, train, reached):
    for _ in range(1000):
        settle(qtbot, train.session.relief_runner)
        if reached():
            return
        train.session.elapse(4)
    raise AssertionError("the clock never got there")


def test_a_planning_lesson_by_mouse_and_keys_to_the_debrief(qtbot, train, tmp_path, monkeypatch):
    before = train.document.scenario
    QTest.keyClicks(train.home.name, "<b>Ann")
    start_lesson(train, 2)
    views, status = train.board.views, train.board.coach.status.heading
    assert "conflicts" in status.text()
    drag(views.timeline, "BRV47", 390)
    drag(views.ladder, "CHA30", 480)
    drag(views.timeline, "DLT85", 570)
    QTest.keyClick(views.timeline, Key.Key_End)
    QTest.keyClick(views.timeline, Key.Key_Right, CTRL)
    QTest.keyClick(views.timeline, Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert status.text() == "✔ Safe · cost 175"
    QTest.keyClick(views.timeline, Key.Key_Z, CTRL)
    assert status.text() == "✔ Safe · cost 165"
    QTest.keyClick(views.timeline, Key.Key_Y, CTRL)
    click(train.board.submit_button)

    debrief = await_debrief(qtbot, train)
    assert train.debrief.marks.text() == "100 / 100"
    assert train.debrief.summary.text() == (
        "Your plan costs 175; the target is 235: the best play, with 10 s margins."
    )
    assert [each.label for each in train.debrief.comparison.timeline.display.overlays] == [
        "First come",
        "Optimum",
    ]
    assert train.archive.records.read().attempts == [debrief.attempt]
    assert debrief.attempt.trainee == "<b>Ann"
    assert train.document.scenario is before

    train.debrief.tabs.setCurrentIndex(1)
    replay = train.debrief.replay
    click(replay.next_button)
    assert replay.caption.text.text().startswith("BRV47 0:40 later")
    assert replay.views.timeline.display.assigned.seconds.tolist()[:3] == [300, 390, 445]

    monkeypatch.setattr(text, "pick_file_to_save", lambda *_: tmp_path / "debrief.pdf")
    click(train.debrief.pdf_button)
    settle(qtbot, train.exports.exporter.runner)
    assert (tmp_path / "debrief.pdf").read_bytes().startswith(b"%PDF")
    click(train.debrief.next_button)
    assert train.home.lessons.briefing.title.text() == "Gaining time"


def test_a_live_lesson_by_mouse_and_keys_on_a_simulated_clock(qtbot, train):
    start_lesson(train, 9)
    session, views = train.session, train.board.views
    opening = session.situation.now
    session.elapse(5)
    assert session.situation.now == opening
    drag(views.ladder, "BRV47", 690)
    QTest.keyClick(views.ladder, Key.Key_Space)
    run_until(qtbot, train, lambda: not session.running)
    assert "closes from" in train.board.banner.heading.text()
    assert views.map.time == views.ladder.display.now == 420

    for name, time in {"CHA30": 840, "DLT85": 1080, "ECO21": 1170, "FOX63": 1260}.items():
        views.select([name])
        QTest.keyClick(views.timeline, Key.Key_Return)
        entry = views.timeline.focusWidget()
        QTest.keyClicks(entry, session.situation.traffic.clock(time))
        QTest.keyClick(entry, Key.Key_Return)
    click(train.board.run_button)
    run_until(qtbot, train, lambda: "GLF09" in session.situation.flights)
    drag(views.timeline, "BRV47", 720)
    assert session.situation.flights["BRV47"].time == 690
    drag(views.timeline, "GLF09", 1350)
    run_until(qtbot, train, lambda: not train.board.isVisible())
    debrief = await_debrief(qtbot, train)
    assert (debrief.score.cost, debrief.score.points) == (540, 96)
    assert [each.reason for each in debrief.score.deductions] == [
        "The conflict of CHA30 and DLT85 arose at 08:03:30 and stood for 3:30."
    ]
    assert debrief.review.schedules[-1].name == "Optimum with hindsight"


def test_hints_come_in_three_priced_steps(qtbot, train):
    train.start(lesson("Two aircraft").replace(aids=Aids(conflicts=False)))
    coach = train.board.coach
    for price, words in (("−2", "unsafe around"), ("−3", "Move BRV47"), ("−5", "08:06:30")):
        assert price in coach.hint_button.text()
        assert words not in coach.hint.text.text()
        click(coach.hint_button)
        settle(qtbot, train.session.hint_runner)
        assert words in coach.hint.text.text()
    click(coach.follow_button)
    click(train.board.submit_button)
    assert await_debrief(qtbot, train).score.points == 90


def test_a_marked_conflict_is_not_sold_and_a_hint_gives_the_whole_change(qtbot, train):
    train.start(planning(0, 10, 20))
    coach = train.board.coach
    for price in ("−3", "−5"):
        assert price in coach.hint_button.text()
        click(coach.hint_button)
        settle(qtbot, train.session.hint_runner)
    click(coach.follow_button)
    click(train.board.submit_button)
    assert await_debrief(qtbot, train).score.points == 92


def test_the_debrief_goes_to_the_decision_and_plays_on_unscored(qtbot, train):
    train.start(live(1000, 1040, 1500))
    click(train.board.run_button)
    train.session.elapse(4)
    drag(train.board.views.timeline, "B", 1300)
    will_press("Finish anyway")
    click(train.board.finish_button)
    first, page = await_debrief(qtbot, train), train.debrief
    assert first.score.deductions[0].reason.startswith("At 00:11:00 you gave B")
    assert score_badge(first.attempt) == f"✖ {first.score.points}"
    click(page.moment_buttons[0])
    click(page.replay.play_on_button)
    assert (train.session.situation.now, train.session.situation.times) == (660, (1000, 1040))
    drag(train.board.views.timeline, "B", 1090)
    will_press("Finish anyway")
    click(train.board.finish_button)
    assert (await_debrief(qtbot, train).score.cost, page.marks.text()) == (50, "Not scored")
    assert train.archive.records.read().attempts == train.archive.attempts == [first.attempt]
    click(page.back_button)
    assert (page.isVisible(), page.debrief) == (True, first)


def test_only_the_ravine_lesson_shows_its_curve(train):
    for number in (5, 4):
        train.go_home()
        start_lesson(train, number)
        assert train.board.coach.curve.isVisible() == (number == 5)


def test_planning_shows_routes_and_a_priority_flight_is_marked_from_its_news(qtbot, train):
    start_lesson(train, 4)
    ladder = train.board.views.ladder
    assert ladder.display.show_routes
    train.start(live(1000, 1200, events=[Priority(700, "B", 3)]))
    assert not ladder.display.priority
    click(train.board.run_button)
    run_until(qtbot, train, lambda: not train.session.running)
    assert ladder.display.priority == {"B"}


def test_giving_up_keeps_the_attempt_and_its_hints_on_record(qtbot, train):
    start_lesson(train, 1)
    click(train.board.coach.hint_button)
    settle(qtbot, train.session.hint_runner)
    assert len(train.archive.records.read().attempts[0].hints) == 1
    assert attempt_was_cut_off(Settings())
    click(train.board.leave_button)
    assert not attempt_was_cut_off(Settings())
    will_press("Give up")
    click(train.home.abandon_button)
    (attempt,) = train.archive.records.read().attempts
    assert (attempt.abandoned, len(attempt.hints)) == (True, 1)
    assert not train.home.resume.isVisible()
    assert train.home.history.table.item(0, 2).text() == "abandoned"


def test_the_second_window_to_finish_an_attempt_shows_a_score_that_is_stored(qtbot, open_train):
    first = open_train()
    first.start(planning(0, 40))
    first.session.move("B", 160)
    first.go_home()
    second, shown = open_train(), []
    for window in (first, second):
        resume(qtbot, window)
    second.session.move("B", 90)
    for window in (first, second):
        click(window.board.submit_button)
        shown.append(await_debrief(qtbot, window).attempt)
    assert "Another window" in dismiss_message(second)
    assert [each.score.points for each in shown] == [50, 100]
    assert second.archive.records.read().attempts == shown


def test_without_aids_nothing_betrays_a_conflict_and_the_time_limit_submits(qtbot, train):
    train.start(planning(0, 40).replace(aids=Aids(False, False, False), time_limit=30))
    assert train.board.coach.status.heading.text() == "Conflicts are not marked"
    assert not train.board.views.timeline.display.flag_troubled().any()
    QTest.keyClick(train.board.views.timeline, Key.Key_H)
    assert not train.session.hint_runner.busy
    train.session.elapse(29)
    assert train.board.time_left.text() == "0:01 left"
    train.session.elapse(1)
    assert await_debrief(qtbot, train).headline == "Unsafe"
    assert "Time ran out" in train.debrief.summary.text()


def test_handing_in_a_marked_conflict_asks_first(train, monkeypatch):
    asked = []
    monkeypatch.setattr(play_page, "confirm", lambda *words: asked.append(words[2]))
    start_lesson(train, 1)
    click(train.board.submit_button)
    assert asked == ["The plan has 1 conflict and would score 0."]
    assert train.board.isVisible()


def test_an_attempt_is_resumed_after_a_restart(qtbot, open_train):
    first = open_train()
    first.start(live(1000, 1040))
    drag(first.board.views.timeline, "B", 1090)
    click(first.board.run_button)
    first.session.elapse(10)
    first.before_close()
    first.hide()
    second = open_train()
    resume(qtbot, second)
    assert (second.session.situation.now, second.session.situation.times) == (690, (1000, 1090))
    assert (second.session.attempt.spent, second.session.running) == (10, False)


def test_an_attempt_cut_off_while_being_scored_is_not_lost(qtbot, open_train):
    first = open_train()
    start_lesson(first, 1)
    drag(first.board.views.timeline, "BRV47", 390)
    click(first.board.submit_button)
    first.scoring_runner.cancel()
    second = open_train()
    resume(qtbot, second)
    assert await_debrief(qtbot, second).score.points == 100


def test_the_window_grants_relief_and_says_so(qtbot, train):
    train.start(live(1000, loss=300, events=[ClosureEvent(860, 990, 1200)]))
    click(train.board.run_button)
    run_until(qtbot, train, lambda: not train.session.running)
    assert train.session.attempt.log == (Relief(860),)
    assert "options back" in train.board.banner.heading.text()


def test_the_clock_stops_while_another_workspace_is_shown(train):
    train.start(live(1000, 1040))
    click(train.board.run_button)
    train.hide()
    assert not train.session.running


def test_practice_follows_the_seed(qtbot, train):
    train.home.tabs.setCurrentWidget(page := train.home.practice)
    click(page.new_button)
    settle(qtbot, page.runner)
    click(page.briefing.start_button)
    assert page.seed.value() != 1
    assert train.session.attempt.exercise.title.endswith(f"seed {page.seed.value()}")


def test_practice_offers_two_runways_only_on_the_scope(train):
    page = train.home.practice
    for kind, last in ((2, "Two runways"), (0, "Expert")):
        page.kind.setCurrentIndex(kind)
        page.kind.activated.emit(kind)
        page.runner.cancel()
        page.difficulty.setCurrentIndex(page.difficulty.count() - 1)
        assert page.difficulty.currentText().startswith(last)
