from datetime import timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from merge_gui.training.exercises.events import ClosureEvent
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Aids, Exercise
from merge_gui.training.exercises.exercise_file import open_exercise
from merge_gui.training.exercises.scope import Scope
from merge_gui.training.play.attempt import this_second
from merge_gui.training.scope.current_state import current_state
from merge_gui.views.train.authoring.exercise_dialog import ExerciseDialog
from solvers import Aircraft
from solvers.airspace import Minima
from tests.merge_gui.training.plays import begin, live, planning, reviewed
from tests.merge_gui.views.train.hands import (
    PATIENCE,
    await_debrief,
    click,
    dismiss_message,
    drag,
    resume,
    settle,
    will_press,
)
from tests.solvers.airspace.charts import STRAIGHT, one_track

LOCK = Exam.released_by("blue heron")
EXAM = planning(0, 40).replace(exam=LOCK, time_limit=300)


@pytest.fixture
def sit(qtbot, answering):
    def session(train, exam, *names):
        asked = answering(*names)
        train.home.show_briefing(exam)
        click(train.home.lessons.briefing.start_button)
        settle(qtbot, train.archive.reader)
        return asked

    return session


def test_an_exam_is_saved_only_with_a_code_which_the_file_does_not_hold(qtbot, train, saving_to):
    path = saving_to("exam.json")
    train.make_exercise()
    dialog = train.findChild(ExerciseDialog)
    dialog.scoring.is_exam.setChecked(True)
    dialog.scoring.pass_mark.setValue(85)
    click(dialog.save_button)
    assert "release code" in dialog.verdict.text.text()
    QTest.keyClicks(dialog.scoring.code, "blue heron")
    click(dialog.save_button)
    qtbot.waitUntil(path.exists, timeout=PATIENCE)
    exam = open_exercise(path)
    assert (exam.pass_mark, exam.exam.accepts("BlueHeron"), exam.exam.accepts("")) == (85, 1, 0)
    assert "heron" not in path.read_text(encoding="utf-8")


def test_a_name_comes_first_and_the_debrief_only_with_the_code(qtbot, open_train, sit):
    train = open_train()
    assert len(sit(train, EXAM, "", " guest", None)) == 3
    assert train.archive.attempts == []
    sit(train, EXAM, "Trainee One")
    drag(train.board.views.timeline, "B", 90)
    will_press("Hand in")
    click(train.board.submit_button)
    qtbot.waitUntil(train.withheld.isVisible, timeout=PATIENCE)
    assert (train.withheld.marks.text(), train.in_exam) == ("100 / 100 · Passed", False)

    train = open_train()
    train.home.tabs.setCurrentIndex(2)
    click(train.home.history.review_button)
    for code in ("grey heron", "blue heron"):
        assert (train.withheld.isVisible(), train.scoring_runner.busy) == (True, False)
        QTest.keyClicks(train.withheld.code, code)
        click(train.withheld.open_button)
    attempt = await_debrief(qtbot, train).attempt
    assert not train.debrief.again_button.isVisible()
    archive = open_train().archive
    assert not archive.withholds(attempt)
    assert archive.withholds(begin(EXAM, "Latecomer").attempt)


def test_one_attempt_holds_in_another_window_and_after_a_change_of_name(open_train, sit):
    first, second = open_train(), open_train()
    first.archive.store(attempt := reviewed(begin(EXAM, "Trainee One")).attempt)
    first.archive.rename([attempt], "Somebody")
    sit(second, EXAM, "trainee  one")
    assert "already sat" in dismiss_message(second)
    assert not second.in_exam


def test_an_exam_neither_pauses_nor_can_be_left(qtbot, train, sit, tmp_path):
    sit(train, live(1000, 1200, events=[ClosureEvent(700, 1500, 1600)]).replace(exam=LOCK), "One")
    session, board = train.session, train.board
    assert (board.leave_button.isVisible(), board.run_button.isVisible()) == (False, False)
    QTest.keyClick(board.views.timeline, Qt.Key.Key_Space)
    train.open_file(tmp_path / "other.json")
    train.make_exercise()
    assert (board.isVisible(), train.findChild(ExerciseDialog)) == (True, None)
    train.hide()
    board.speed.setCurrentIndex(4)
    session.elapse(1)
    assert (session.situation.now, session.running, board.speed.currentText()) == (700, True, "× 1")


@pytest.mark.parametrize(("away", "left"), [(100, range(150, 201)), (400, [0])])
def test_the_time_runs_on_while_the_window_is_closed(qtbot, open_train, away, left):
    started = this_second() - timedelta(seconds=away)
    open_train().archive.store(begin(EXAM, "Guest", B=90).attempt.replace(started=started))
    resume(qtbot, train := open_train())
    assert train.session.time_left in left
    train.session.elapse(200)
    qtbot.waitUntil(train.withheld.isVisible, timeout=PATIENCE)
    assert "Time ran out" in train.withheld.facts.text()
    assert "interrupted once" in train.withheld.facts.text()


def test_adapting_an_exam_needs_its_code(train, answering):
    train.home.show_briefing(EXAM)
    answering("guess", None)
    train.home.instructor.adapt_requested.emit()
    assert train.findChild(ExerciseDialog) is None
    answering("blue heron")
    train.home.instructor.adapt_requested.emit()
    assert train.findChild(ExerciseDialog).exercise() == EXAM


def words_on(page):
    """Everything that can be read on a page, and which of its controls can be used."""
    return [
        (each.property("text"), each.toolTip(), each.isEnabled(), each.palette().text().color())
        for each in page.findChildren(QWidget)
        if each.isVisible()
    ]


def unaided_exam(on_scope, safe):
    """An exam with no aids, whose first two aircraft are far enough apart only if `safe`."""
    if on_scope:
        area = one_track(STRAIGHT, speeds=(250, 210), altitude=5000)
        chart = area.chart.replace(minima=Minima(miles=3 if safe else 9))
        pair = [Aircraft("A", 5000, route="IN"), Aircraft("B", 5100, route="IN")]
        scope = Scope(ladder=False, time_to_lose=False, spacing_marks=False)
        exam = Exercise("Pair", area.replace(aircraft=pair, chart=chart), scope=scope)
    else:
        exam = live(1000, 1400 if safe else 1060, 1500)
    return exam.replace(exam=LOCK, aids=Aids(False, False, False))


@pytest.mark.parametrize("on_scope", [True, False])
def test_nothing_tells_an_unaided_candidate_whether_the_traffic_is_safe(
    qtbot, open_train, sit, on_scope
):
    seen = {}
    for safe in (True, False):
        train = open_train()
        sit(train, unaided_exam(on_scope, safe), f"Candidate {safe}")
        page = train.scope if on_scope else train.board
        session = train.scope_session if on_scope else train.session
        page.speed.setCurrentIndex(2)
        for _ in range(6):
            session.elapse(5)
            settle(qtbot, train.session.relief_runner)
        asked = will_press("Cancel")
        click(page.finish_button)
        is_safe = not current_state(session.attempt).violations
        words = [each for each in words_on(page) if "Candidate" not in str(each[0])]
        seen[is_safe] = (asked, session.speed, words)
    assert seen[True] == seen[False]
