import pytest

from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Aids
from merge_gui.training.exercises.running_time import (
    running_time_s,
    running_time_text,
    time_limit_warning,
)
from merge_gui.training.play.planner import TrainingPlanner
from tests.merge_gui.training.plays import lesson, live, planning
from tests.merge_gui.training.scope.flying import SPEED, on_duty

AN_HOUR = live(*range(1000, 4241, 360))


def test_the_running_time_leaves_out_what_the_clock_skips():
    assert running_time_s(AN_HOUR) == 3600
    assert running_time_s(live(1000, 9000)) == 360 + 600


def test_the_running_time_on_the_scope_is_that_of_a_play():
    exercise = lesson(SPEED)
    played_s = on_duty(exercise, until=10**6).picture.now - exercise.opening
    assert running_time_s(exercise) == pytest.approx(played_s, abs=2)


@pytest.mark.parametrize(
    ("limit_s", "exam", "words"),
    [
        (None, True, ""),
        (3600, True, ""),
        (720, False, ""),
        (720, True, "must average × 5, but an exam starts at × 1"),
        (120, False, "Allow at least 6 min"),
        (120, True, "Allow at least 60 min"),
        (59, False, "Nobody can reach its end"),
    ],
)
def test_a_limit_is_judged_by_the_speed_at_which_a_trainee_can_work(limit_s, exam, words):
    warning = time_limit_warning(AN_HOUR.replace(time_limit=limit_s), exam=exam)
    assert words in warning
    assert bool(warning) == bool(words)


def test_the_trainee_is_told_the_speed_that_the_limit_needs():
    text = running_time_text(AN_HOUR.replace(time_limit=720))
    assert "about 60 min" in text
    assert "average × 5 or more" in text


def test_the_check_counts_the_delay_of_the_best_play_and_the_aids_of_an_exam():
    exam = live(1000, 1010, 1020).replace(exam=Exam("salt", "digest"), time_limit=400)
    assert running_time_s(exam) < exam.time_limit
    hints, limit = vet(exam, TrainingPlanner()).warnings
    assert "allows hints" in hints
    assert "Allow at least 9 min" in limit
    assert not vet(exam.replace(time_limit=540, aids=Aids(hints=False)), TrainingPlanner()).warnings
    assert not vet(planning(0, 40).replace(time_limit=1), TrainingPlanner()).warnings
