import pytest

from merge_gui.training.exercises.events import ClosureEvent, GoAround, NewSeparation
from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.records.attempts_file import open_attempts, save_attempts
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scope.worked_part import worked_part
from tests.merge_gui.training.plays import begin, live
from tests.merge_gui.training.scope.flying import SPEED, TROMBONE, first_of, marked, on_duty

LATE_CONFLICT = live(1000, 1200, 3000, 3010)


def timed_out(exercise, clock, **times):
    return begin(exercise, **times).attempt.replace(clock=clock, timed_out=True)


def test_unseen_aircraft_cost_their_share_and_get_no_blame(tmp_path):
    shown = marked(timed_out(LATE_CONFLICT, 800))
    (lost,) = shown.score.deductions
    assert (shown.headline, shown.score.points) == ("Safe until time ran out", 50)
    assert "2 of the 4 aircraft had not appeared" in lost.reason
    assert (shown.attempt.exercise, shown.attempt.clock) == (LATE_CONFLICT, 800)
    save_attempts([shown.attempt], tmp_path / "attempts.json")
    (stored,) = open_attempts(tmp_path / "attempts.json")
    assert marked(stored).notes == shown.notes


def test_finishing_by_choice_answers_for_all_the_traffic():
    assert marked(timed_out(LATE_CONFLICT, 800).replace(timed_out=False)).score.points == 0


def test_a_conflict_that_was_in_sight_still_fails():
    shown = marked(timed_out(live(1000, 1010, 3000), 800))
    assert (shown.score.points, shown.score.safe) == (0, False)
    assert "1 of the 3 aircraft had not appeared" in shown.summary


@pytest.mark.parametrize(("clock", "unworked"), [(2489, 2), (2490, 1), (2500, None)])
def test_an_aircraft_counts_once_there_was_time_to_react_to_it(clock, unworked):
    part = worked_part(timed_out(LATE_CONFLICT, clock))
    assert (part and part.unworked) == unworked


def test_only_the_events_that_were_heard_count():
    heard = NewSeparation(700, 20)
    events = [heard, ClosureEvent(900, 1150, 1250), GoAround("B", 600)]
    part = worked_part(timed_out(LATE_CONFLICT.replace(events=events), 800))
    assert part.attempt.exercise.events == (heard,)


def test_on_the_scope_nobody_is_blamed_for_silence_to_aircraft_that_were_still_to_come(tmp_path):
    exercise = first_of(TROMBONE, 4)
    shown = marked(on_duty(exercise, exercise.opening + 120).attempt.replace(timed_out=True))
    (lost,) = shown.score.deductions
    assert "4 of the 4 aircraft had not landed" in lost.reason
    assert (shown.score.safe, shown.passed) == (True, False)
    save_attempts([shown.attempt], tmp_path / "attempts.json")
    assert list(open_attempts(tmp_path / "attempts.json")) == [shown.attempt]


def test_a_good_play_that_is_cut_short_earns_the_share_that_has_landed():
    best = references(first_of(TROMBONE, 4), TrainingPlanner()).best
    clock = sorted(best.outcome.sky.times.values())[2]
    log = tuple(each for each in best.attempt.log if each.at <= clock)
    cut = best.attempt.replace(log=log, clock=clock, timed_out=True)
    shown = marked(cut)
    assert shown.score.points == 75
    rehearsal = shown.rehearsal_from(shown.score.deductions[0].moment)
    assert (rehearsal.exercise, rehearsal.log) == (cut.exercise, log)


def test_a_loss_before_time_ran_out_still_fails():
    exercise = first_of(TROMBONE, 6)
    loss = on_duty(exercise, 10**6).picture.sky.losses[0]
    shown = marked(on_duty(exercise, loss.happens).attempt.replace(timed_out=True))
    assert (shown.score.safe, shown.score.points) == (False, 0)


@pytest.mark.parametrize(("warning_s", "points"), [(30, 0), (31, 19), (100, 19)])
def test_running_out_of_time_does_not_turn_a_coming_loss_into_a_pass(tmp_path, warning_s, points):
    """Two aircraft have landed, which would be enough to pass, and the other two will meet."""
    exercise = first_of(SPEED, 4).replace(scoring=ScoringRules(pass_mark=20))
    traffic = exercise.scenario
    for index, nominal in enumerate((1000, 1300, 2400, 2410)):
        traffic = traffic.replace_aircraft(index, nominal=nominal)
    exercise = exercise.replace(scenario=traffic)
    loss = on_duty(exercise, 10**6).picture.sky.losses[0]
    shown = marked(on_duty(exercise, loss.happens - warning_s).attempt.replace(timed_out=True))
    assert shown.score.points == points
    assert set(shown.score.deductions[0].ids) == set(loss.ids)
    save_attempts([shown.attempt], tmp_path / "attempts.json")
    assert list(open_attempts(tmp_path / "attempts.json")) == [shown.attempt]
