"""What safety and delay count for in the score of a scope attempt."""

import json

import pytest

from merge_gui.files.errors import FileError
from merge_gui.training.exercises.events import NewSeparation, Priority
from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.training.scoring.scope.flow import points_for_delay
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import SPEED, TROMBONE, first_of, marked
from tests.merge_gui.training.scope.styles import best_but, typed


def pair(apart_s, **leader):
    """Two aircraft of the first lesson on one route, which are due so many seconds apart."""
    exercise = lesson(SPEED)
    first = exercise.scenario.aircraft[0]
    aircraft = [first.replace(**leader), first.replace(id="NEXT", nominal=first.nominal + apart_s)]
    return exercise.replace(scenario=exercise.scenario.replace(aircraft=aircraft))


def test_a_loss_between_the_points_fails_and_says_how_close_it_was():
    commands = [(20, "ALF12 S190"), (110, "NEXT S280"), (250, "ALF12 S250 increase 250")]
    shown = marked(typed(pair(90), *commands, (250, "NEXT S180")))
    assert {each.point for each in shown.review.own.outcome.sky.losses} == {None}
    (lost,) = shown.score.deductions
    assert (lost.points, shown.headline) == (100, "Unsafe")
    assert " ft apart at 08:0" in lost.reason
    assert "they need 3 NM or 1,000 ft" in lost.reason


def test_too_little_room_behind_a_heavy_fails():
    (lost,) = marked(typed(pair(95, wake="H"))).score.deductions
    assert lost.points == 100
    assert "NM behind ALF12, whose wake needs 5 NM" in lost.reason


@pytest.mark.parametrize("short_s", [1, 5, 11])
def test_a_missed_interval_costs_more_for_each_second_and_once_for_a_pair(short_s):
    shown = marked(typed(pair(82 - short_s).replace(scoring=ScoringRules(standing=0))))
    (lost,) = shown.score.deductions
    assert (shown.score.safe, lost.points, lost.ids) == (True, 3 + short_s, ("NEXT", "ALF12"))
    assert shown.headline == "Safe, with room to improve"
    assert shown.review.advice[0].startswith("NEXT: ")


def test_an_event_that_raises_the_separation_counts():
    assert marked(typed(pair(85))).score.points == 100
    raised = pair(85).replace(events=(NewSeparation(10, 15),))
    assert marked(typed(raised)).score.deductions[0].points == 3 + 12


@pytest.mark.parametrize("pass_mark", [70, 20])
@pytest.mark.parametrize(
    ("order", "what", "missing"),
    [
        ("H360", "leaves the area", "proceed direct"),
        ("STOP 8000", "is too high to land", "resume the descent"),
    ],
)
def test_an_aircraft_in_trouble_fails_the_session(order, what, missing, pass_mark):
    exercise = first_of(SPEED, 1).replace(scoring=ScoringRules(pass_mark=pass_mark))
    shown = marked(typed(exercise, (100, f"ALF12 {order}")))
    lost = shown.score.deductions[0]
    assert (shown.score.safe, shown.passed) == (True, False)
    assert shown.headline == f"Separation kept, but ALF12 {what}"
    assert lost.reason.endswith(f"ALF12 was never told to {missing} in time.")
    assert 100 < lost.moment.at < shown.review.own.outcome.sky.troubles[0].at


def test_delay_costs_little_at_first_even_if_none_is_needed():
    delays = (0, 100, 101, 190, 275, 5000)
    assert [points_for_delay(each, 100, 5) for each in delays] == [0, 0, 1, 7, 25, 100]
    assert points_for_delay(30, 0, 5) <= 2


def test_the_tolerance_sets_the_delay_that_is_free():
    def points(tolerance):
        exercise = first_of(SPEED, 2).replace(scoring=ScoringRules(tolerance=tolerance))
        return marked(typed(exercise, (80, "BRV47 S210"))).score.points

    assert points(0) < points(10) < points(40) == 100


def test_the_delay_of_an_aircraft_with_priority_counts_for_more():
    exercise = first_of(SPEED, 1)
    plain, urgent = (
        marked(typed(each, (100, "ALF12 S240")))
        for each in (exercise, exercise.replace(events=(Priority(30, "ALF12", 5),)))
    )
    assert urgent.score.cost == 5 * plain.score.cost > 0
    assert urgent.summary.endswith("Delay is weighted by priority for ALF12.")


def test_an_attempt_travels_in_a_file_and_a_changed_clearance_is_found(tmp_path):
    attempt = marked(best_but(lesson(TROMBONE), lambda each: 0)).attempt
    save_attempts([attempt], path := tmp_path / "attempts.json")
    assert open_attempts(path) == [attempt]
    for key, value, complaint in (
        ("order", "climb", "order must be one of"),
        ("id", "NOBODY", "no aircraft"),
        ("order", "resume", "score does not belong|not played to the end"),
    ):
        save_attempts([attempt], path)
        content = json.loads(path.read_text(encoding="utf-8"))
        content["attempts"][0]["log"][0][key] = value
        path.write_text(json.dumps(content), encoding="utf-8")
        with pytest.raises(FileError, match=complaint):
            open_attempts(path)
