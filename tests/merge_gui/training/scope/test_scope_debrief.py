"""How the debrief of a scope attempt shares the delay in a queue, and what else it says."""

import dataclasses
from functools import cache

import pytest

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.optimal.reference import references
from merge_gui.training.scoring.debrief import debrief
from merge_gui.training.scoring.scope.assessment import assess
from merge_gui.training.scoring.scope.technique import Technique
from tests.merge_gui.training.scope.flying import (
    SPEED,
    TROMBONE,
    first_of,
    marked,
    on_duty,
    say,
    wait,
)
from tests.merge_gui.training.scope.styles import best_but, typed

INTERVAL_S = 88
FREE_ROOM_S = 13  # The tolerance, and the optimal controller's own buffer.
QUEUE = ("BRV47", "CHA30", "DLT85")


@cache
def queue_references():
    """Four aircraft of one wake class, of which the last three must extend their downwind."""
    exercise = first_of(TROMBONE, 4)
    scenario = exercise.scenario.replace_aircraft(3, wake="M")
    return references(exercise.replace(scenario=scenario), TrainingPlanner())


@cache
def turned_late(*delays):
    """The debrief of the best play, with the turns of `QUEUE` given so many seconds later."""
    delay_of = dict(zip(QUEUE, delays, strict=True))
    exercise = queue_references().best.attempt.exercise
    return marked(best_but(exercise, lambda e: delay_of[e.id] if e.order == "turn base" else 0))


def seconds_later(shown, reference):
    """Each second of delay costs 1, so these are extra costs too."""
    times = shown.review.own.outcome.sky.times
    return [times[name] - reference.outcome.sky.times[name] for name in QUEUE]


def test_delay_passed_down_a_queue_is_blamed_on_its_head():
    shown = turned_late(30, 30, 30)
    (fault,) = shown.review.assessment.waste
    assert fault.reason == (
        "Delay. At 08:07:46 you told BRV47 “turn base”. "
        "The optimal controller lands it 1:06 earlier. This also held back CHA30 and DLT85."
    )
    assert fault.weight == sum(seconds_later(shown, queue_references().with_margin))
    # Early enough to turn 66 s sooner, with 20 s to think.
    assert fault.moment.at == 466 - 66 - 20
    assert shown.review.assessment.luck == 0


@pytest.mark.parametrize("delays", [(30, 60, 60), (20, 60, 60)], ids=["small", "big"])
def test_an_aircraft_in_a_queue_answers_for_the_gap_that_it_leaves_and_passes_on(delays):
    shown = turned_late(*delays)
    times = shown.review.own.outcome.sky.times
    gap = times["CHA30"] - times["BRV47"] - INTERVAL_S - FREE_ROOM_S
    first, second, third = seconds_later(shown, queue_references().with_margin)
    from_the_gap = gap / second * (second + third)
    expected = {"BRV47": first + second + third - from_the_gap, "CHA30": from_the_gap}
    blamed = [(each.ids[0], each.weight) for each in shown.review.assessment.waste]
    assert dict(blamed) == pytest.approx(expected)
    assert [name for name, _ in blamed] == sorted(expected, key=expected.get, reverse=True)


def test_the_tables_give_each_landing_and_each_play():
    review = turned_late(30, 30, 30).review
    assert review.landings[:2] == [
        ("ALF12", "08:12:58", "on time", "", "on time"),
        ("BRV47", "08:15:35", "2:07 late", "7.1 NM (4.2)", "1:01 late"),
    ]
    assert list(review.figures) == ["You", "Optimal controller", "With 10 s margins"]


def test_there_is_no_advice_for_a_play_within_the_tolerance():
    shown = turned_late(2, 2, 2)
    assert (shown.score.points, shown.review.advice) == (100, [])
    assert shown.summary.startswith("You delayed the traffic by")


def test_the_replay_shows_each_call_from_its_moment_on():
    play = on_duty(first_of(SPEED, 1), 100)
    say(play, "ALF12 S240")
    say(wait(play, 150), "ALF12 H")
    replay = marked(play.attempt).review.own
    moments = [
        AttemptMoment(-1, 0),
        AttemptMoment(100, 0),
        AttemptMoment(120, 1),
        AttemptMoment(150, 2),
    ]
    assert [(replay.at(each).step, replay.at(each).caption) for each in moments] == [
        (0, "The traffic is handed over."),
        (0, "The traffic is handed over."),
        (1, "ALF12, reduce speed to 240 knots."),
        (2, "ALF12, hold. Unable, there is no hold on this route, ALF12."),
    ]


def test_advice_names_the_three_costliest_aircraft_and_what_to_say_to_them():
    advice = turned_late(10, 20, 40).review.advice
    assert [line.split(":")[0] for line in advice] == ["DLT85", "CHA30", "BRV47"]
    assert advice[2] == "BRV47: 08:04:14 extend downwind; 08:07:16 turn base."
    assert [line.split(":")[0] for line in turned_late(0, 0, 40).review.advice] == ["DLT85"]


def test_an_aircraft_that_is_overtaken_lands_second_and_is_told_so():
    exercise = first_of(TROMBONE, 2)
    play = on_duty(exercise, 200)
    say(play, "ALF12 E")
    shown = marked(play.attempt)
    assert [row[0] for row in shown.review.landings] == ["BRV47", "ALF12"]
    assert shown.score.deductions[0].reason.endswith(", ahead of BRV47.")


@pytest.mark.parametrize("unproved", ["best", "with_margin"])
def test_the_target_is_proved_only_if_both_references_are(unproved):
    found, review = queue_references(), turned_late(30, 30, 30).review
    doubtful = dataclasses.replace(getattr(found, unproved), proved=False)
    assert assess(Technique(review.own), found, []).proved
    assert not assess(
        Technique(review.own), dataclasses.replace(found, **{unproved: doubtful}), []
    ).proved


def test_a_trainee_who_beats_the_optimal_controller_is_told_how():
    exercise = first_of(SPEED, 2)
    by_speed = marked(typed(exercise, (0, "ALF12 S280"), (60, "BRV47 S240")))
    assert by_speed.summary.endswith(
        "you brought aircraft in early, which it does only for a large gain."
    )
    by_short_cut = marked(
        typed(exercise, (0, "ALF12 S280"), (30, "ALF12 D MERGE"), (60, "BRV47 S240"))
    )
    assert "You beat the optimal controller by 0:" in by_short_cut.summary
    assert ": you vectored ALF12. It takes no short cuts" in by_short_cut.summary
    assert "You beat" not in marked(typed(exercise, (80, "BRV47 S210"))).summary


def test_the_progress_of_a_debrief_rises_once_from_start_to_end():
    exercise = first_of(SPEED, 3).replace(title="Not yet played by the optimal controller")
    shares = []
    debrief(on_duty(exercise).finish(), TrainingPlanner(progress=shares.append))
    assert shares == sorted(shares)
    assert shares[0] < 0.3
    assert shares[-1] > 0.9
