import csv
import json
from threading import current_thread, main_thread

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from merge_gui.files.scenario_file import scenario_to_dict
from merge_gui.locations import data_folder
from merge_gui.state.tasks import Task
from merge_gui.training.exercises.events import EVENTS
from merge_gui.training.exercises.exercise_file import (
    exercise_to_dict,
    open_exercise,
    save_exercise,
)
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.views.train.authoring.exercise_dialog import ExerciseDialog
from solvers import Leg, Point
from tests.data import RELEASE_1_FILES
from tests.merge_gui.training.plays import begin, planning, reviewed, traffic
from tests.merge_gui.views.train.hands import (
    await_debrief,
    click,
    dismiss_message,
    drag,
    settle,
    start_lesson,
    will_press,
)


def test_a_scenario_becomes_an_exercise_file_with_every_kind_of_event(qtbot, train, saving_to):
    path = saving_to("exercise.json")
    train.make_exercise()
    dialog = train.findChild(ExerciseDialog)
    QTest.keyClicks(dialog.briefing, "<b>Mind & watch")
    dialog.limit.setValue(5)
    dialog.hints.setChecked(False)
    dialog.live.setChecked(True)
    for action in dialog.events.menu.actions():
        action.trigger()
    announced = []
    train.announce.connect(announced.append)
    click(dialog.save_button)
    qtbot.waitUntil(path.exists, timeout=300_000)
    assert announced == [f"Saved the exercise as {path}"]
    exercise = open_exercise(path)
    assert [each.kind for each in exercise.events] == list(EVENTS)
    assert (exercise.time_limit, exercise.aids.hints) == (300, False)
    assert exercise.scenario == train.document.scenario
    assert train.home.lessons.briefing.text.text() == "<b>Mind & watch"


def test_the_form_keeps_every_lesson_as_it_is(train):
    for lesson in lessons():
        assert ExerciseDialog(lesson, train).exercise() == lesson


def test_an_unsolvable_or_mistyped_exercise_is_not_saved(qtbot, train, saving_to):
    path = saving_to("exercise.json")
    train.document.load(traffic(1000, 1010, loss=20))
    train.make_exercise()
    dialog = train.findChild(ExerciseDialog)
    click(dialog.save_button)
    settle(qtbot, dialog.runner)
    assert dialog.verdict.heading.text() == "No safe way to play it was found"
    dialog.live.setChecked(True)
    dialog.events.menu.actions()[0].trigger()
    dialog.events.rows[0].fields["at"].setText("2460")
    click(dialog.save_button)
    assert dialog.verdict.text.text().startswith("Event 1")
    assert not path.exists()


def test_an_unsolvable_file_is_not_given_to_a_trainee(qtbot, train, tmp_path):
    save_exercise(planning(0, 10, loss=20), tmp_path / "tight.json")
    train.open_file(tmp_path / "tight.json")
    settle(qtbot, train.importer.runner)
    assert "tight.json: no safe way" in dismiss_message(train)
    assert train.home.lessons.list.count() == len(lessons())


def test_merging_fills_the_class_table_and_skips_a_damaged_file(qtbot, train, tmp_path, saving_to):
    attempts = [reviewed(begin(planning(0, 40), name, B=90)).attempt for name in ("One", "Two")]
    paths = [tmp_path / name for name in ("a.json", "b.json", "cut.json")]
    save_attempts(attempts, paths[0])
    save_attempts(attempts[1:], paths[1])
    paths[2].write_bytes(paths[0].read_bytes()[:200])
    train.importer.open(paths)
    settle(qtbot, train.importer.runner)
    page = train.home.instructor
    assert "cut.json" in dismiss_message(train)
    assert page.note.text() == "Merged 2 new attempts; 1 already here."
    table = saving_to("class.csv")
    click(page.export_button)
    settle(qtbot, train.exports.exporter.runner)
    rows = list(csv.reader(table.read_text(encoding="utf-8-sig").splitlines()))
    assert [(row[0], row[-1]) for row in rows[1:]] == [("One", "pass"), ("Two", "pass")]
    click(page.history.review_button)
    assert await_debrief(qtbot, train).attempt == attempts[0]


def test_escape_asks_before_it_discards_a_briefing(train):
    train.make_exercise()
    dialog = train.findChild(ExerciseDialog)
    QTest.keyClicks(dialog.briefing, "Long thoughts")
    asked = will_press("Cancel")
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert (len(asked), dialog.isVisible()) == (1, True)
    dialog.briefing.clear()
    QTest.keyClick(dialog, Qt.Key.Key_Escape)
    assert not dialog.isVisible()


def test_a_scenario_with_several_points_is_refused_as_an_exercise(qtbot, train, tmp_path):
    scenario = traffic(0, 40, points=[Point("A", leg=Leg("B", 100)), Point("B")])
    train.document.load(scenario)
    train.make_exercise()
    assert "one merge point, and this scenario has 2" in dismiss_message(train)
    content = {**exercise_to_dict(planning(0)), "scenario": scenario_to_dict(scenario)}
    (tmp_path / "two.json").write_text(json.dumps(content), encoding="utf-8")
    train.open_file(tmp_path / "two.json")
    settle(qtbot, train.importer.runner)
    assert "one merge point, and this scenario has 2" in dismiss_message(train)


def test_an_exercise_among_attempts_is_pointed_out_and_listed_until_removed(qtbot, open_train):
    train = open_train()
    train.importer.open([RELEASE_1_FILES / "exercise.json", RELEASE_1_FILES / "attempts.json"])
    settle(qtbot, train.importer.runner)
    assert "exercise.json holds an exercise" in train.home.instructor.note.text()
    page = open_train().home.lessons
    assert page.exercises[len(lessons()) :] == [open_exercise(RELEASE_1_FILES / "exercise.json")]
    page.list.setCurrentRow(len(lessons()))
    click(page.remove_button)
    assert page.list.count() == open_train().home.lessons.list.count() == len(lessons())


def test_a_name_is_corrected_for_good(open_train, answering):
    train = open_train()
    for name in ("Trainee One", "Trainee Onee"):
        train.archive.store(reviewed(begin(planning(0, 40), name, B=90)).attempt)
    train.home.tabs.setCurrentWidget(page := train.home.instructor)
    page.table.selectRow(1)
    answering("Trainee One")
    asked = will_press("Join")
    click(page.rename_button)
    assert (len(asked), page.table.rowCount()) == (1, 1)
    assert {each.trainee for each in open_train().archive.attempts} == {"Trainee One"}


def test_exports_and_reads_leave_the_main_thread_and_can_be_stopped(
    qtbot, train, saving_to, monkeypatch
):
    done = reviewed(begin(planning(0, 40), B=90))
    train.archive.store(done.attempt)
    threads, exports = [], train.exports
    monkeypatch.setattr(Task, "stopped", lambda task: not threads.append(current_thread()))
    for name, export in {
        "a.json": lambda: exports.attempts_of(done.attempt.trainee),
        "a.xlsx": exports.class_table,
        "a.pdf": lambda: exports.debrief(done),
    }.items():
        path = saving_to(name)
        with qtbot.waitSignal(exports.exporter.announce) as said:
            export()
        assert (said.args, path.exists()) == (["Stopped; nothing was written."], False)
    train.archive.load()
    settle(qtbot, train.archive.reader)
    assert train.home.unread.isVisible()
    assert (len(threads), main_thread() in threads) == (4, False)


def test_training_goes_on_over_damaged_records(qtbot, open_train, saving_to):
    (records := data_folder() / "training.sqlite").write_bytes(b"damaged" * 100)
    train = open_train()
    assert "training.sqlite" in train.trouble.text.text()
    start_lesson(train, 1)
    drag(train.board.views.timeline, "BRV47", 390)
    click(train.board.submit_button)
    attempt = await_debrief(qtbot, train).attempt
    click(train.debrief.back_button)
    train.home.tabs.setCurrentIndex(2)
    path = saving_to("mine.json")
    click(train.home.export_button)
    settle(qtbot, train.exports.exporter.runner)
    assert open_attempts(path) == [attempt]
    assert records.read_bytes() == b"damaged" * 100
