"""The optimal controller and its sequence: from any picture, and on a shared frequency."""

import random

import pytest

from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.controller import Controller
from merge_gui.training.scope.optimal.reference import fly_reference
from merge_gui.training.scope.optimal.sequencing import best_sequence
from merge_gui.training.scope.optimal.timetable import Timetable
from solvers import Aircraft
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import (
    RUSH,
    SPEED,
    STACK,
    first_of,
    on_duty,
    say,
    wait,
)

RANDOM_ORDERS = [
    ("reduce", 190),
    ("extend", None),
    ("turn base", None),
    ("hold", 2),
    ("heading", 180),
    ("maintain", 9000),
]


def follow_the_plan(play):
    """Give all that the controller plans from here, and return the calls."""
    already = len(play.picture.calls)
    for each in Controller(8, TrainingPlanner()).plan_instructions(play.picture):
        wait(play, each.at).instruct(each)
    return play.picture.calls[already:]


def on_the_first_chart(*nominals):
    aircraft = [
        Aircraft(f"TST{number}", nominal, route=("NORTH", "SOUTH")[number % 2], wake="M")
        for number, nominal in enumerate(nominals)
    ]
    exercise = lesson(SPEED)
    return exercise.replace(scenario=exercise.scenario.replace(aircraft=aircraft))


def test_a_call_is_put_in_the_first_gap_that_is_long_enough():
    timetable = Timetable(free_at=100).with_call(105).with_call(122)
    assert timetable.next_free(90) == 113
    assert timetable.next_free(90, orders=2) == 130


def test_the_controller_waits_for_the_trainees_calls_and_still_spaces_the_traffic():
    play = on_duty(first_of(SPEED, 2), 100)
    say(play, "ALF12 N N N N N")
    free_at = play.picture.free_at
    calls = follow_the_plan(play)
    assert calls[0].at >= free_at > 120
    assert all(each.sent == each.at for each in calls)
    assert not play.picture.sky.breaches


def test_nobody_is_called_for_a_few_seconds_unless_an_interval_needs_them():
    def calls_for(gap_s):
        exercise = on_the_first_chart(900, 900 + gap_s)
        return fly_reference(exercise, TrainingPlanner(), 8).outcome.calls

    assert (len(calls_for(82 + 5)), len(calls_for(82 - 1))) == (0, 1)


def test_the_head_of_a_queue_is_not_hurried_by_a_few_seconds():
    play = on_duty(on_the_first_chart(900, 985, 1075, 1165), 300)
    sequence = best_sequence(play.picture, 8, TrainingPlanner())
    assert 0 < 900 - sequence.targets["TST0"]["09"] <= 10
    assert "TST0" not in [each.callsign for each in follow_the_plan(play)]
    assert not play.picture.sky.breaches


def test_traffic_with_no_sequence_as_a_whole_is_still_planned_around_those_beyond_help():
    play = on_duty(RUSH, 383)
    in_trouble = {each.ids[-1] for each in play.picture.sky.missed_intervals}
    sequence = best_sequence(play.picture, 8, TrainingPlanner())
    assert sequence.targets.keys() == set(play.picture.active)
    assert sequence.doomed < in_trouble
    follow_the_plan(play)
    known = [b for b in play.picture.sky.missed_intervals if set(b.ids) <= sequence.targets.keys()]
    assert {each.ids[-1] for each in known} <= sequence.doomed


@pytest.mark.parametrize("title", [STACK, RUSH])
def test_there_is_a_sequence_and_a_plan_after_any_play(title):
    dice, play, planner = random.Random(title), on_duty(title, 300), TrainingPlanner()
    for _ in range(4):
        for name in play.picture.active[::2]:
            play.instruct(RadioInstruction(play.picture.now, name, *dice.choice(RANDOM_ORDERS)))
        controller = Controller(8, planner)
        agenda = controller.plan_instructions(wait(play, play.picture.now + 150).picture)
        assert controller.sequence.targets.keys() >= set(play.picture.active)
        assert all(play.picture.free_at <= each.at for each in agenda)
        assert agenda


def test_an_aircraft_on_a_heading_and_at_a_level_is_brought_back():
    play = on_duty(first_of(SPEED, 2), 150)
    say(play, "BRV47 H130 A12000")
    assert wait(play, 190).picture.sky.troubles
    orders = [each.instruction.order for call in follow_the_plan(play) for each in call.exchanges]
    assert {"direct to", "descend via"} <= set(orders)
    assert not play.picture.sky.troubles
    assert not play.picture.sky.breaches


def test_a_heading_is_used_only_when_speed_can_no_longer_make_the_room():
    def orders_from(now):
        play = on_duty(on_the_first_chart(900, 905), now)
        calls = follow_the_plan(play)
        assert not play.picture.sky.breaches
        return {each.instruction.order for call in calls for each in call.exchanges}

    assert "heading" not in orders_from(100)
    assert {"heading", "direct to"} <= orders_from(480)
