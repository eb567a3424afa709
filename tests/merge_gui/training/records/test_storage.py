import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from merge_gui.files.errors import FileError
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise_file import open_exercise, save_exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.play.attempt import HintTaken
from merge_gui.training.play.in_progress import Play
from merge_gui.training.play.planner import TrainingPlanner, TrainingStopped
from merge_gui.training.play.reference import reference_play
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.training.records.class_table import class_table
from merge_gui.training.records.database import Records
from merge_gui.training.scoring.debrief import debrief
from tests.compatibility.records import restore_records
from tests.data import RELEASE_1_1_FILES, RELEASE_1_FILES, ROOT
from tests.merge_gui.training.plays import begin, live, planning, reviewed

VERSION_2_FILES = RELEASE_1_1_FILES / "training-2"


@pytest.fixture
def records(tmp_path):
    return Records(tmp_path / "records.sqlite")


def finished(trainee="Trainee", time=90):
    return reviewed(begin(planning(0, 40), trainee, B=time)).attempt


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def altered(source, path, value, target):
    content = inner = json.loads(source.read_text(encoding="utf-8"))
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    target.write_text(json.dumps(content), encoding="utf-8")
    return target


def test_every_lesson_survives_saving(tmp_path):
    for exercise in lessons():
        save_exercise(exercise, tmp_path / "lesson.json")
        assert open_exercise(tmp_path / "lesson.json") == exercise


def test_the_manuals_example_can_be_played(tmp_path):
    manual = (ROOT / "docs/reference/training-files.md").read_text(encoding="utf-8")
    (path := tmp_path / "example.json").write_text(manual.split("```")[1][4:], encoding="utf-8")
    assert reference_play(open_exercise(path), TrainingPlanner()).proved


def stored(records):
    contents = records.read()
    assert contents.complaints == []
    return contents.attempts


def test_files_and_records_of_version_1_still_open_and_score_the_same(records):
    exercise = open_exercise(RELEASE_1_FILES / "exercise.json")
    (attempt,) = open_attempts(RELEASE_1_FILES / "attempts.json")
    before = restore_records(records, RELEASE_1_FILES).path.read_bytes()
    assert stored(records) == [attempt]
    assert records.path.read_bytes() == before
    assert (attempt.exercise, exercise.scoring) == (exercise, None)
    assert len({event.kind for event in exercise.events}) == 5
    again = debrief(attempt.replace(score=None), TrainingPlanner()).score
    assert (again.points, again.cost) == (attempt.score.points, attempt.score.cost)
    assert again.target == attempt.score.target
    assert debrief(attempt, TrainingPlanner()).attempt == attempt


def test_old_and_new_attempts_live_side_by_side_in_migrated_records(records, tmp_path):
    (old,), new = open_attempts(RELEASE_1_FILES / "attempts.json"), finished()
    assert restore_records(records, RELEASE_1_FILES).store([old, new]) == [new]
    save_attempts(stored(records), tmp_path / "both.json")
    assert set(open_attempts(tmp_path / "both.json")) == {old, new}
    save_exercise(old.exercise, tmp_path / "old.json")
    assert json.loads((tmp_path / "old.json").read_text(encoding="utf-8"))["version"] == 1


def test_files_and_records_of_version_2_open_and_score_the_same(records):
    exam = open_exercise(VERSION_2_FILES / "exercise.json")
    sat, given_up = open_attempts(VERSION_2_FILES / "attempts.json")
    contents = restore_records(records, VERSION_2_FILES).read()
    assert (contents.attempts, contents.opened) == ([sat, given_up], [exam])
    assert contents.released == {sat.id}
    assert exam.exam.accepts("Blue Heron")
    assert (sat.signed_as, sat.interruptions, sat.timed_out) == ("Trainee 1", 1, True)
    assert (given_up.abandoned, len(given_up.hints)) == (True, 1)
    again = debrief(sat.replace(score=None), TrainingPlanner()).score
    assert [(d.points, d.moment) for d in again.deductions] == [
        (d.points, d.moment) for d in sat.score.deductions
    ]


def test_a_scope_attempt_of_version_2_keeps_its_score():
    (attempt,) = open_attempts(VERSION_2_FILES / "scope-attempts.json")
    assert attempt.exercise.scenario.chart is not None
    assert (attempt.score.points, attempt.score.under_earlier_rules) == (100, True)


@pytest.mark.parametrize("folder", [RELEASE_1_FILES, VERSION_2_FILES], ids=["1", "2"])
@pytest.mark.parametrize(
    ("name", "opener"), [("exercise.json", open_exercise), ("attempts.json", open_attempts)]
)
def test_a_wrong_value_anywhere_is_refused_by_name(folder, name, opener, tmp_path):
    source = folder / name
    for path in list(places(json.loads(source.read_text(encoding="utf-8"))))[1:]:
        if "scenario" in path[:-1]:
            continue
        with pytest.raises(FileError, match=r"damaged\.json"):
            opener(altered(source, path, [[]], tmp_path / "damaged.json"))


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("version",), 4, "newer Mergepoint"),
        (("format",), "other", "its format is 'other'"),
        (("attempts", 0, "submitted"), False, "not played to the end"),
        (("attempts", 0, "score", "rules"), 4, "edition 4, from a newer Mergepoint"),
        (("attempts", 0, "score", "deductions", 0, "points"), 100, "do not add up"),
        (("exercises", 0, "scoring"), {}, "unknown key 'scoring'"),
        (("attempts", 0, "exercise"), 3, "exercise must be at most 0"),
        (("attempts", 0, "started"), "2026-01-01", "with its zone"),
        (("exercises", 0, "timelimit"), 5, "exercise 1: unknown key 'timelimit'"),
    ],
)
def test_a_damaged_attempts_file_says_why(path, value, cause, tmp_path):
    with pytest.raises(FileError, match=cause):
        open_attempts(altered(RELEASE_1_FILES / "attempts.json", path, value, tmp_path / "a.json"))


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        (("log", 0, "time"), -5000, "attempt 1: its log breaks the rules"),
        (("score", "cost"), 1, "does not belong to its moves"),
        (("score", "rules"), 2, "claims earlier rules"),
        (("precedents",), [{"kind": "x", "name": "A", "title": "B", "when": 0}], "kind must be"),
        (("interim_names",), [1], "interim_names"),
    ],
)
def test_an_edited_attempt_of_this_release_is_refused(path, value, cause, tmp_path):
    save_attempts([finished()], source := tmp_path / "a.json")
    with pytest.raises(FileError, match=cause):
        open_attempts(altered(source, ("attempts", 0, *path), value, source))


def test_an_unfinished_attempt_resumes_where_it_stood(records):
    play = begin(live(1000, 1040, 1500), B=1090)
    play.run(850)
    records.store([play.attempt])
    resumed = Play(*stored(records)).situation
    assert (resumed.now, resumed.flights) == (850, play.situation.flights)


def test_a_finished_attempt_is_neither_written_over_nor_abandoned(records):
    attempt = finished()
    unscored = attempt.replace(score=None)
    records.store([unscored, attempt, unscored.replace(log=()), unscored.replace(abandoned=True)])
    assert stored(records) == [attempt]


def test_an_attempt_finished_twice_is_stored_twice_and_the_first_stays_first(records):
    first = finished(time=150)
    second = finished().replace(id=first.id, started=first.started)
    assert records.conclude(first) == records.conclude(first) == first
    kept = records.conclude(second)
    assert kept.score == second.score != first.score
    assert stored(records) == [first, kept]


def test_a_second_window_cannot_erase_a_hint(records):
    clean = finished()
    hinted = clean.replace(score=None, submitted=False, log=(HintTaken(0, 3, "Put B later."),))
    records.store([hinted])
    kept = records.conclude(clean)
    assert stored(records) == [hinted, kept]


def test_a_corrected_name_outlives_merging_the_file_again(records):
    attempt = finished("Trainee 1")
    records.store([attempt.replace(score=None)])
    records.rename(stored(records), "Trainee One")
    records.store([attempt, attempt])
    assert stored(records) == [attempt.replace(trainee="Trainee One", signed_as="Trainee 1")]


def test_reading_can_be_stopped(records):
    records.store([finished()])
    with pytest.raises(TrainingStopped):
        records.read(lambda: True)


def test_a_kill_in_the_middle_of_a_write_loses_no_finished_attempt(records):
    script = """if True:
        import os, sys, pathlib
        from merge_gui.training.records.attempts_file import open_attempts
        from merge_gui.training.records.database import Records
        records = Records(pathlib.Path(sys.argv[1]))
        (attempt,) = open_attempts(pathlib.Path(sys.argv[2]))
        records.store([attempt])
        def many():
            yield from (attempt.replace(id=str(n), trainee="x" * 100_000) for n in range(40))
            os._exit(9)
        records.store(many())
    """
    command = [sys.executable, "-c", script, records.path, RELEASE_1_FILES / "attempts.json"]
    assert subprocess.run(command, timeout=120).returncode == 9
    assert stored(records) == open_attempts(RELEASE_1_FILES / "attempts.json")


def test_files_from_several_machines_merge_without_duplicates(records, tmp_path):
    first, shared, last = finished("One"), finished("Two"), finished("Three")
    save_attempts([first, shared], tmp_path / "a.json")
    save_attempts([shared, last], tmp_path / "b.json")
    counts = [
        len(records.store(open_attempts(tmp_path / name))) for name in ("a.json", "b.json") * 2
    ]
    assert counts == [2, 1, 0, 0]
    assert set(stored(records)) == {first, shared, last}


@pytest.mark.parametrize("cause", ["not a database", "newer Mergepoint"])
def test_records_that_cannot_be_used_are_left_untouched(records, cause):
    if cause == "not a database":
        shutil.copy(__file__, records.path)
    else:
        with closing(sqlite3.connect(records.path)) as database:
            database.execute("PRAGMA user_version = 99")
    before = records.path.read_bytes()
    with pytest.raises(FileError, match=cause):
        records.store([finished()])
    assert records.path.read_bytes() == before


def test_one_damaged_row_does_not_hide_the_others(records):
    good, bad = finished(), finished()
    records.store([good, bad])
    with closing(sqlite3.connect(records.path)) as database, database:
        database.execute("UPDATE attempts SET body = '{' WHERE id = ?", (bad.id,))
    (complaint,) = records.read().complaints
    assert records.read().attempts == [good]
    assert bad.id in complaint


def test_the_class_table_has_attempts_first_best_and_result_and_practice_in_one_column():
    hinted = begin(planning(0, 40), "Two")
    hinted.take_hint(2, "Move B.")
    drills = [planning(0, 40).replace(title=f"Practice: easy, seed {n}") for n in (1, 2)]
    table = class_table(
        [
            *(finished("one", 40), hinted.attempt.replace(abandoned=True)),
            *(finished("Two", 160), finished("ONE")),
            *(reviewed(begin(each, "Two", B=90)).attempt for each in drills),
        ]
    )
    headers, rows = table.for_export()
    assert str(table.for_screen()[1][0][-1]) == "pass: first 0, best 100, 2 attempts"
    assert headers[6:] == [
        "Practice",
        *(f"Planning: {each}" for each in ("attempts", "first", "best", "result")),
    ]
    assert [[*row[:4], *row[6:]] for row in rows] == [
        ["ONE", 2, 0, 0, None, 2, 0, 100, "pass"],
        ["Two", 4, 1, 1, "2 attempts, mean 100", 2, "abandoned", 50, "fail"],
    ]


def test_in_an_exam_only_the_first_attempt_counts():
    exam = planning(0, 40).replace(exam=Exam.released_by("blue heron"))
    attempts = [reviewed(begin(exam, B=time)).attempt for time in (40, 90)]
    assert class_table(attempts).for_export()[1][0][-5:-1] == [2, 0, 100, "fail (repeat)"]
