"""The charges for needless calls, late calls and standing alerts, and the settings behind them."""

import pytest

from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.training.scoring.scope.technique import Technique, technique_charges
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import SPEED, STACK, TROMBONE, first_of, on_duty, say
from tests.merge_gui.training.scope.styles import typed


def technique(attempt):
    return Technique(ScopeAttemptReplay(ScopePlay(attempt).finish()))


def charged(attempt, kind, **prices):
    found = technique_charges(technique(attempt), [], ScoringRules(**prices))
    return [each for each in found if each.reason.startswith(kind)]


@pytest.mark.parametrize(
    ("title", "commands", "why"),
    [
        (SPEED, [(100, "H")], "which the pilot could not do"),
        (SPEED, [(100, "S240"), (115, "S230")], "and replaced it at once"),
        (SPEED, [(100, "H090"), (110, "H100"), (140, "D")], "and replaced it at once"),
        (SPEED, [(100, "STOP 1000")], "The answer was “unable, minimum altitude 3,200 feet”"),
        (TROMBONE, [(100, "E"), (200, "B")], "and took it back before it had any effect"),
        (SPEED, [(100, "S240"), (140, "N"), (180, "S240")], "back and forth"),
    ],
)
def test_a_needless_call_costs_the_exercises_price(title, commands, why):
    attempt = typed(first_of(title, 1), *((at, f"ALF12 {text}") for at, text in commands))
    (lost,) = charged(attempt, "Needless", revised=7)
    assert (lost.points, lost.ids) == (7, ("ALF12",))
    assert why in lost.reason
    assert charged(attempt, "", revised=0) == []


@pytest.mark.parametrize(
    "commands",
    [
        [(100, "S240"), (116, "S230")],
        [(100, "S220"), (200, "N")],
        [(100, "S230 H090"), (140, "D")],
        [(100, "S240"), (140, "N"), (200, "S240")],
    ],
    ids=["a correction", "a speed ended", "two orders in one call", "news between"],
)
def test_ordinary_work_is_free(commands):
    exercise = first_of(SPEED, 2)
    # The second aircraft is announced at 190 s.
    exercise = exercise.replace(scenario=exercise.scenario.replace_aircraft(1, nominal=1109))
    assert charged(typed(exercise, *((at, f"ALF12 {text}") for at, text in commands)), "") == []


def test_calls_beyond_the_job_and_one_for_each_aircraft_are_charged():
    commands = [(100 + 30 * step, f"ALF12 S{240 - 10 * step}") for step in range(4)]
    attempt = typed(first_of(SPEED, 1), *commands)
    reference = technique(typed(first_of(SPEED, 1), commands[0]))
    (lost,) = technique_charges(technique(attempt), [reference], ScoringRules())
    assert (lost.points, lost.moment.at) == (4, 160)
    assert "You gave 4 instructions where 1 would do" in lost.reason


def test_a_hint_excuses_one_call():
    play = on_duty(first_of(SPEED, 1), 100)
    play.take_hint(3, "Call ALF12.", ("ALF12",))
    say(play, "ALF12 H")
    assert charged(play.attempt, "Needless") == []
    say(play, "ALF12 H")
    assert [each.points for each in charged(play.attempt, "Needless")] == [2]


@pytest.mark.parametrize(("notice_s", "points"), [(61, []), (59, [5]), (31, [5]), (29, [10])])
def test_a_hold_in_the_last_minute_is_late_and_in_the_last_half_minute_doubly(notice_s, points):
    exercise = first_of(STACK, 2).replace(events=lesson(STACK).events)
    joins = on_duty(exercise, 200).picture.sky.flights["BRV47"].joins
    attempt = typed(exercise, (round(joins) - 4 - notice_s, "BRV47 H2"))
    assert [each.points for each in charged(attempt, "Late", late=5)] == points


@pytest.mark.parametrize(("at", "is_late"), [(300, False), (380, True)])
def test_a_speed_is_late_if_no_speed_would_have_done_a_minute_later(at, is_late):
    assert bool(charged(typed(first_of(SPEED, 2), (at, "BRV47 S180")), "Late")) == is_late


@pytest.mark.parametrize(("at", "points"), [(200, []), (570, [4])])
def test_an_alert_that_is_left_standing_has_a_price(at, points):
    exercise = first_of(SPEED, 2)
    exercise = exercise.replace(scenario=exercise.scenario.replace_aircraft(1, nominal=900))
    lost = charged(typed(exercise, (at, "BRV47 S180")), "The conflict", standing=4, late=0)
    assert [each.points for each in lost] == points


def test_what_the_optimal_controller_also_does_is_excused():
    own = technique(typed(first_of(SPEED, 2), (100, "ALF12 H")))
    assert len(technique_charges(own, [], ScoringRules())) == 2
    assert technique_charges(own, [own], ScoringRules()) == ()


@pytest.mark.parametrize(("notice_s", "points"), [(150, []), (80, [3]), (50, [6])])
def test_a_heading_is_late_if_its_conflict_is_nearly_there(notice_s, points):
    exercise = first_of(SPEED, 2)
    begins = min(each.first for each in on_duty(exercise).picture.sky.breaches)
    attempt = typed(exercise, (begins - notice_s, "BRV47 H180"), (begins + 60, "BRV47 D"))
    assert [each.points for each in charged(attempt, "Late")] == points


@pytest.mark.parametrize(("calls", "points"), [(2, 4), (3, 8), (6, 20), (30, 36)])
def test_needless_calls_cost_double_once_they_are_a_habit_up_to_a_limit(calls, points):
    attempt = typed(first_of(SPEED, 1), *((100 + 10 * step, "ALF12 H") for step in range(calls)))
    assert sum(each.points for each in charged(attempt, "Needless")) == points


def test_an_alert_that_stood_until_a_late_call_is_charged_once():
    exercise = first_of(SPEED, 2)
    begins = min(each.first for each in on_duty(exercise).picture.sky.breaches)
    attempt = typed(exercise, (begins - 50, "BRV47 H180"), (begins + 60, "BRV47 D"))
    assert technique(attempt).standing
    assert charged(attempt, "Late")
    assert charged(attempt, "The conflict") == []
