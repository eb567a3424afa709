"""Attempts of earlier releases, and the records of exams, in the window."""

import json

import pytest

from merge_gui.files.errors import FileError
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.play.attempt import Attempt, RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.views.train.debrief import earlier
from tests.data import RELEASE_1_1_FILES
from tests.merge_gui.training.plays import begin, lesson, planning, reviewed
from tests.merge_gui.views.train.hands import (
    PATIENCE,
    await_debrief,
    click,
    dismiss_message,
    settle,
)

ON_TIMELINE, ON_SCOPE, UNFINISHED_ON_SCOPE = 0, 2, 5


@pytest.fixture
def unflyable(tmp_path):
    """A file of release 1.1.0 in which two scope logs first call an aircraft that is not there."""
    content = json.loads((RELEASE_1_1_FILES / "attempts.json").read_text(encoding="utf-8"))
    for number in (ON_SCOPE, UNFINISHED_ON_SCOPE):
        call = {"kind": "clearance", "at": -5000, "id": "GONE1", "order": "reduce", "number": 200}
        content["attempts"][number]["log"].insert(0, call)
    content["attempts"][ON_SCOPE]["score"]["cost"] += 500
    (path := tmp_path / "old.json").write_text(json.dumps(content), encoding="utf-8")
    return path


def test_an_old_score_opens_marked_although_its_log_cannot_be_followed(qtbot, train, unflyable):
    train.open_file(unflyable)
    settle(qtbot, train.importer.runner)
    attempt = open_attempts(unflyable)[ON_SCOPE]
    train.home.history.show_attempts([attempt])
    assert train.home.history.table.item(0, 3).text() == "88 (earlier rules)"
    train.open_attempt(attempt)
    shown = await_debrief(qtbot, train)
    page = train.debrief
    assert (shown.attempt, page.marks.text()) == (attempt, "88 / 100")
    assert page.byline.text().startswith(attempt.trainee)
    assert page.byline.text().endswith("Scored under earlier rules")
    assert [each.text for each in shown.notes[0][1]] == [d.reason for d in attempt.score.deductions]
    assert page.log.rowCount() == len(attempt.log)
    assert page.log.item(0, 1).text() == "GONE1, reduce to 200 knots."
    assert "leaves out 1 instruction" in page.replay_caveat.text()
    assert shown.replay.outcome.over
    assert attempt in train.archive.records.read().attempts


def test_an_old_unfinished_attempt_resumes_without_what_cannot_be_followed(train, unflyable):
    attempt = open_attempts(unflyable)[UNFINISHED_ON_SCOPE]
    train.open_attempt(attempt)
    assert "without 1 instruction" in dismiss_message(train)
    assert train.scope_session.attempt.log == attempt.log[1:]


def test_an_old_timeline_score_is_compared_only_while_todays_rules_agree(monkeypatch):
    attempt = open_attempts(RELEASE_1_1_FILES / "attempts.json")[ON_TIMELINE]

    def is_compared(attempt):
        shown = earlier.debrief_under_its_rules(attempt, TrainingPlanner())
        assert shown.score == attempt.score
        return not isinstance(shown, earlier.EarlierDebrief)

    def unsolvable(*_):
        raise Unsolvable("No safe play.")

    assert is_compared(attempt)
    assert not is_compared(attempt.replace(log=()))
    monkeypatch.setattr(earlier, "debrief", unsolvable)
    assert not is_compared(attempt)


def test_calls_keep_their_turn_in_a_file_and_cannot_jump_the_queue(tmp_path):
    exercise = open_attempts(RELEASE_1_1_FILES / "attempts.json")[ON_SCOPE].exercise
    play = ScopePlay(Attempt.begin(exercise, "Trainee"))
    for callsign in ("ALF12", "BRV47"):
        play.instruct(RadioInstruction(20, callsign, "maintain", 12_000))
    save_attempts([play.attempt], path := tmp_path / "a.json")
    assert open_attempts(path) == [play.attempt]
    for sent in (20, None):
        jumping = RadioInstruction(20, "BRV47", "maintain", 12_000, sent=sent)
        save_attempts([play.attempt.replace(log=(play.attempt.log[0], jumping))], path)
        with pytest.raises(FileError, match="out of its turn"):
            open_attempts(path)


def test_what_another_window_did_reaches_the_export_and_the_table(qtbot, open_train, saving_to):
    original = planning(0, 40)
    exam = original.replace(title="Final", exam=Exam("salt", "digest"))
    train, other = open_train(), open_train()
    other.home.name.setEditText("Ann")
    other.watch(original)
    qtbot.waitUntil(other.watching.isVisible, timeout=PATIENCE)
    train.archive.store(handed_in := begin(exam, "Ann", B=90).attempt.replace(submitted=True))
    train.open_attempt(handed_in)
    qtbot.waitUntil(train.withheld.isVisible, timeout=PATIENCE)
    other.archive.store(reviewed(begin(exam, "Bob")).attempt)
    path = saving_to("ann.json")
    click(train.withheld.export_button)
    settle(qtbot, train.exports.exporter.runner)
    assert {each.trainee for each in open_attempts(path)} == {"Ann", "Bob"}
    train.go_home()
    train.home.tabs.setCurrentWidget(page := train.home.instructor)
    assert page.table.item(0, 6).text() == "pass (watched first): 100"
    assert "was watched before, in “Planning”" in page.flags.toPlainText()
    assert page.limits.isVisible()


def test_a_missed_interval_reopens_as_safe_with_its_aircraft(tmp_path):
    play = ScopePlay(Attempt.begin(lesson("First on the scope"), "Trainee"))
    for at, callsign, knots in ((124, "BRV47", 220), (472, "DLT85", 210), (543, "ECO21", 230)):
        play.instruct(RadioInstruction(at, callsign, "reduce", knots))
    done = reviewed(play)
    assert done.review.own.outcome.sky.missed_intervals
    assert done.score.safe
    assert done.score.deductions[0].ids
    save_attempts([done.attempt], tmp_path / "a.json")
    assert open_attempts(tmp_path / "a.json") == [done.attempt]


def test_an_old_timeline_log_that_disagrees_is_replayed_without_a_verdict(qtbot, train, saving_to):
    attempt = open_attempts(RELEASE_1_1_FILES / "attempts.json")[ON_TIMELINE].replace(log=())
    train.open_attempt(attempt)
    await_debrief(qtbot, train)
    page = train.debrief
    click(page.moment_buttons[0])
    assert page.replay.isVisible()
    page.replay.slider.setValue(page.replay.slider.maximum())
    assert (page.marks.text(), page.replay.caption.heading.text()[-6:]) == ("73 / 100", "Replay")
    path = saving_to("old.pdf")
    click(page.pdf_button)
    settle(qtbot, train.exports.exporter.runner)
    assert path.read_bytes().startswith(b"%PDF")
