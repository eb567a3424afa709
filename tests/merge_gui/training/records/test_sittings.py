"""What an export carries of an exam, and what the class table then flags."""

from datetime import UTC, datetime, timedelta
from itertools import count, permutations

import pytest

from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.play.precedent import WATCHED, Precedent
from merge_gui.training.play.stored_score import UNNUMBERED_RULES, Deduction, Score
from merge_gui.training.records.amending import (
    superseding_attempt,
    with_corrected_name,
    with_endings_apart,
)
from merge_gui.training.records.class_table import class_table
from merge_gui.training.records.progress import best_attempt, sitting_of
from merge_gui.training.records.sittings import (
    Viewing,
    attempts_to_hand_in,
    traffic_key,
    with_precedents,
)
from tests.merge_gui.training.plays import planning

LESSON = planning(0, 40)
EXAM = LESSON.replace(title="Final", exam=Exam("salt", "digest"))
PASS = Score(True, 50, 50, True)
FAIL = Score(False, 0, 50, True, (Deduction(100, "Unsafe."),))
_minutes = count()


def next_minute():
    return datetime(2026, 1, 1, tzinfo=UTC) + timedelta(minutes=next(_minutes))


class Computer:
    def __init__(self):
        self.by_id = {}
        self.viewings = []

    @property
    def attempts(self):
        return sorted(self.by_id.values(), key=lambda each: each.started)

    def play(self, name, score, exercise=EXAM, **state):
        attempt = Attempt.begin(exercise, name).replace(started=next_minute(), **state)
        if score:
            attempt = with_precedents(attempt, self.attempts, self.viewings).replace(score=score)
        self.by_id[attempt.id] = attempt
        return attempt

    def watch(self, name, exercise=LESSON):
        precedent = Precedent(WATCHED, name, exercise.title, next_minute())
        self.viewings.append(Viewing(traffic_key(exercise), precedent))

    def rename(self, attempt, *names):
        for name in names:
            self.by_id[attempt.id] = with_corrected_name(self.by_id[attempt.id], name)

    def export(self, name):
        return attempts_to_hand_in(name, self.attempts, self.viewings)


@pytest.fixture
def computer():
    return Computer()


def merged(*files):
    instructor = Computer()
    for file in files:
        for each in with_endings_apart(file, instructor.attempts):
            if kept := superseding_attempt(each, instructor.by_id.get(each.id)):
                instructor.by_id[each.id] = kept
    return instructor.attempts


def results(*files):
    """Each trainee's result in the first column."""
    table = class_table(merged(*files))
    rows = zip(table.trainees, table.results, strict=True)
    return {name: row[0] and row[0].result for name, row in rows}


def test_a_failure_that_is_renamed_away_is_exported_and_flagged(computer):
    computer.rename(computer.play("Ann Lee", FAIL), "Zed")
    computer.rename(computer.play("A. Lee", PASS), "Ann Lee")
    table = class_table(merged(computer.export("Ann Lee")))
    assert table.trainees == ["Ann Lee", "Zed"]
    assert table.results[0][0].result == "pass (renamed, possible repeat)"
    notes = table.for_export()[1][0][-1]
    assert "made under the name “A. Lee”" in notes
    assert "now under “Zed”" in notes
    assert "unsafe with 0" in notes


@pytest.mark.parametrize("state", [{}, {"abandoned": True}, {"submitted": True}])
def test_a_sitting_without_a_score_is_carried_too(computer, state):
    look = computer.play("Nobody", None, **state)
    computer.play("Ann", PASS)
    assert look in computer.export("Ann")
    assert results(computer.export("Ann"))["Ann"] == "pass (shared computer)"


def test_no_chain_of_corrections_loses_a_name(computer):
    sitting = computer.play("Ann", FAIL)
    computer.rename(sitting, "Bob", "Cy", "Ann")
    assert computer.attempts[0].names == ("Ann", "Bob", "Cy", "Ann")
    assert results(computer.export("Ann")) == {"Ann": "fail (renamed)"}
    assert sitting_of("bob", EXAM, computer.attempts).id == sitting.id


def test_a_sitting_that_is_renamed_away_is_not_an_absence(computer):
    computer.play("Ann", PASS, planning(0, 500))
    computer.rename(computer.play("Ann", FAIL), "Zed")
    assert results(computer.export("Ann"))["Ann"] == "not sat (renamed away)"


def test_files_give_the_same_table_in_any_order_and_twice(computer):
    failed = computer.play("Ann", FAIL)
    files = [computer.export("Ann")]
    computer.rename(failed, "Zed")
    second = computer.play("Anne", PASS)
    files.append(computer.export("Anne"))
    computer.rename(second, "Ann")
    files.append(computer.export("Ann"))
    for order in permutations(files):
        assert merged(*order, *order) == computer.attempts


def test_the_instructors_correction_stands_and_the_students_is_remembered(computer):
    sitting = computer.play("An", PASS)
    computer.rename(sitting, "Bob")
    file = computer.export("Bob")
    (kept,) = merged([with_corrected_name(sitting, "Ann")], file, file)
    assert kept.names == ("An", "Bob", "Ann")


def test_a_sitting_that_was_finished_on_two_computers_counts_by_its_worse_ending(computer):
    begun = computer.play("Ann", None)
    for order in permutations([[begun], [begun.replace(score=PASS)], [begun.replace(score=FAIL)]]):
        assert len(merged(*order, *order)) == 2
        assert results(*order) == {"Ann": "fail (repeat)"}


def test_a_sitting_that_was_cut_out_of_the_file_is_still_flagged(computer):
    computer.rename(computer.play("Ann", FAIL), "Zed")
    computer.rename(computer.play("Bea", PASS), "Ann")
    assert results(computer.export("Ann")[1:]) == {"Ann": "pass (renamed, repeat)"}


def test_students_who_share_a_computer_are_not_blamed_for_each_other(computer):
    computer.play("Bob", PASS, planning(0, 500))
    computer.play("Seat 1", FAIL)
    computer.play("Seat 2", PASS)
    computer.play("Bob", PASS)
    file = computer.export("Seat 2")
    assert [each.exercise for each in file] == [EXAM] * 3
    shared = "pass (shared computer)"
    assert results(file) == {"Seat 1": "fail", "Seat 2": shared, "Bob": shared}


@pytest.mark.parametrize("spelling", ["Anne Lee", "Lee, Ann", "Ánn Lee."])
def test_another_spelling_on_the_same_computer_is_pointed_out(computer, spelling):
    computer.play(spelling, FAIL)
    computer.play("Ann Lee", PASS)
    assert results(computer.export("Ann Lee"))["Ann Lee"] == "pass (shared computer, similar name)"


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("ann", "watched first, practised first"),
        ("Guest", "watched on that computer, practised on that computer"),
    ],
)
def test_an_exam_that_copies_a_lesson_is_flagged_if_that_came_first(computer, name, labels):
    original = planning(3600, 3640)
    computer.watch(name, original)
    computer.watch(name, planning(0, 41))
    computer.play(name, PASS, original)
    computer.play("Ann", PASS)
    assert results(computer.export("Ann"))["Ann"] == f"pass ({labels})"


def test_a_lesson_after_the_exam_is_not_flagged_but_one_before_it_at_home_is(computer):
    at_home = Computer()
    at_home.watch("Ann")
    at_home.play("Ann", PASS, LESSON)
    computer.play("Ann", PASS)
    computer.watch("Ann")
    computer.play("Ann", PASS, LESSON)
    assert results(computer.export("Ann")) == {"Ann": "pass"}
    both = results(computer.export("Ann"), at_home.export("Ann"))
    assert both == {"Ann": "pass (practised first, watched first)"}


def test_a_lesson_is_flagged_only_for_the_student_who_watched_it(computer):
    computer.play("Cy", FAIL, LESSON)
    computer.watch("Cy")
    computer.watch("Ann")
    for name in ("Ann", "Bob", "Cy"):
        computer.play(name, PASS, LESSON)
    assert results(computer.attempts) == {
        "Ann": "pass (watched first)",
        "Bob": "pass",
        "Cy": "pass (watched before attempt 2)",
    }


def test_an_unscored_sitting_takes_its_precedents_along(computer):
    computer.watch("Ann")
    begun = computer.play("Ann", None)
    assert results([begun], computer.export("Ann")) == {"Ann": "unfinished (watched first)"}


def test_the_table_marks_scores_under_earlier_rules(computer):
    earlier = Score(True, 60, 50, True, (Deduction(27, "Late."),), UNNUMBERED_RULES)
    computer.play("Ann", earlier, LESSON)
    computer.play("Ann", earlier, LESSON.replace(title="Practice: easy, seed 1"))
    computer.play("Bob", earlier, LESSON)
    computer.play("Bob", PASS, LESSON)
    ann, bob = class_table(computer.attempts).for_export()[1]
    assert ann[6:-1] == [
        "1 attempt, mean 73 (1 under earlier rules)",
        1,
        73,
        73,
        "pass (earlier rules)",
    ]
    assert bob[-2] == "pass (partly earlier rules)"
    assert bob[-1].endswith(": 73.")


def test_marks_at_a_lesson_that_has_changed_are_kept_apart_and_still_shown(computer):
    lesson = lessons()[0]
    old = computer.play("Ann", PASS, lesson.replace(time_limit=99), rules=UNNUMBERED_RULES)
    assert best_attempt(lesson, computer.attempts) == old
    computer.play("Ann", FAIL, lesson)
    titles = class_table(computer.attempts).titles
    assert titles == [lesson.title, f"{lesson.title} (earlier edition)"]


def test_an_exam_that_spans_an_upgrade_is_flagged(computer):
    computer.play("Ann", PASS, rules=UNNUMBERED_RULES)
    assert results(computer.attempts) == {"Ann": "pass (begun under earlier rules)"}


def test_a_trial_run_at_an_edited_copy_of_the_exam_is_a_repeat(computer):
    trial = computer.play("Ann", FAIL, EXAM.replace(title="Trial", time_limit=9000))
    computer.play("Ann", PASS)
    assert trial in computer.export("Ann")
    assert results(computer.export("Ann")) == {"Ann": "pass (repeat)"}
