import random

import numpy as np
import pytest

from merge_gui.training.exercises.events import ClosureEvent, GoAround, NewEstimate, NewSeparation
from merge_gui.training.exercises.exercise import Aids, Exercise
from merge_gui.training.exercises.scope import PILOT_DELAY_S, Scope
from merge_gui.training.play.attempt import ORDERS, RadioInstruction
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids.advice import advised_sequence
from merge_gui.training.scope.aids.hint import find_hint
from merge_gui.training.scope.aids.targets import targets
from merge_gui.training.scope.commands import parse
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.typed_words import NotUnderstood
from solvers import Point, ScenarioError, UniformSeparation
from tests.merge_gui.training.plays import begin, lesson, reviewed, traffic
from tests.merge_gui.training.scope.flying import (
    POINT_MERGE,
    RUSH,
    SPEED,
    STACK,
    TROMBONE,
    WIND,
    on_duty,
    say,
    target,
    wait,
)


@pytest.mark.parametrize(
    ("title", "text", "orders"),
    [
        (SPEED, "alf12 s210", [("reduce", 210, None)]),
        (SPEED, "12 S 270", [("increase", 270, None)]),
        (SPEED, "ALF, reduce speed to 210 knots", [("reduce", 210, None)]),
        (SPEED, "ALF12 S250", [("resume", None, None)]),
        (SPEED, "ALF12 resume normal speed", [("resume", None, None)]),
        (TROMBONE, "ALF12 e b", [("extend", None, None), ("turn base", None, None)]),
        (TROMBONE, "ALF12 turn base", [("turn base", None, None)]),
        (POINT_MERGE, "ALF12 proceed direct merge", [("direct to", None, "MERGE")]),
        (STACK, "ALF12 h2", [("hold", 2, None)]),
        (STACK, "ALF12 hold at BIRCH", [("hold", None, None)]),
        (STACK, "ALF12 leave the hold", [("leave", None, None)]),
        (RUSH, "ALF12 r27r", [("route", None, "CORAL")]),
    ],
)
def test_short_commands_and_standard_words(title, text, orders):
    found = parse(on_duty(title).picture, text)
    assert [(e.id, e.order, e.number, e.name) for e in found] == [("ALF12", *e) for e in orders]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("S210", "Begin with a callsign"),
        ("XYZ S210", "no aircraft on the frequency"),
        ("ALF12 S", "Say the speed"),
        ("ALF12 S21000", "Say the speed"),
        ("ALF12 S210 220", "not understood"),
        ("ALF12 jump", "is no order"),
        ("ALF12 hold at OLIVE", "say BIRCH"),
        ("ALF12 R", "say 27"),
    ],
)
def test_what_is_not_understood_is_named(text, complaint):
    with pytest.raises(NotUnderstood, match=complaint):
        parse(on_duty(STACK).picture, text)


def test_a_part_that_two_callsigns_share_is_not_guessed():
    with pytest.raises(NotUnderstood, match="could be ALF12 and KIL92"):
        parse(on_duty(RUSH, 500).picture, "2 E")


def test_the_pilot_reads_back_and_acts_a_few_seconds_later():
    play = on_duty(SPEED, 100)
    assert say(play, "ALF12 S220") == "reducing speed to 220 knots"
    flight = play.picture.sky.flights["ALF12"]
    speeds = [flight.at(100 + PILOT_DELAY_S + later).airspeed for later in (0, 10, 60)]
    assert speeds == pytest.approx([250, 240, 220], abs=1)


def test_an_option_that_has_been_passed_is_gone():
    play = on_duty(TROMBONE, 480)
    before = play.picture.sky.times
    assert say(play, "ALF12 E") == "unable, already turned after NBASE"
    assert say(play, "ALF12 H") == "unable, there is no hold on this route"
    assert play.picture.sky.times == before
    assert say(play, "ECO21 E B") == "at NBASE turning base"


def test_a_runway_can_be_changed_until_the_tracks_part():
    play = on_duty(RUSH, 60)
    assert say(play, "CHA30 S230 R 27L") == "expect 27L via PEARL"
    assert (target(play, "CHA30").final, target(play, "CHA30").assigned) == ("27L", 230)
    assert say(wait(play, 300), "CHA30 R 27R") == "unable, past the turn for CORAL"


def test_a_stack_fills_from_the_bottom_and_steps_down():
    play = on_duty(STACK, 420)
    say(play, "DLT85 H")
    say(play, "BRV47 H")
    wait(play, 850)
    assert [round(target(play, name).state.altitude) for name in ("BRV47", "DLT85")] == [8000, 9000]
    say(play, "BRV47 L")
    wait(play, 1250)
    assert (target(play, "DLT85").level, target(play, "BRV47").level) == (8000, None)
    assert not [each for each in play.picture.violations if set(each.ids) == {"BRV47", "DLT85"}]


def test_estimates_drift_by_the_seed_and_settle_before_the_first_point():
    def errors(exercise, until):
        picture = on_duty(exercise, until).picture
        return [picture.estimates[n]["27"] - picture.sky.times[n] for n in ("ALF12", "BRV47")]

    wind = lesson(WIND)
    assert errors(wind, 20) == errors(wind, 20) != errors(wind.replace(scope=Scope(drift=20)), 20)
    assert all(errors(wind, 20))
    assert errors(wind, 450) == errors(wind.replace(scope=Scope(drift=0)), 20) == [0, 0]


def test_the_instructor_chooses_the_aids():
    bare = Scope(ladder=False, time_to_lose=False, spacing_marks=False)
    unaided = lesson(TROMBONE).replace(scope=bare, aids=Aids(conflicts=False))
    shown = []
    for exercise in (lesson(TROMBONE), unaided):
        play = on_duty(exercise, 380)
        each = target(play, "BRV47", advised_sequence(play.picture, None, TrainingPlanner()))
        aids = each.advice, each.mark, each.alert
        shown.append((*(aid is not None for aid in aids), each.too_close))
    assert shown == [(True,) * 4, (False,) * 4]


def test_the_marks_queue_in_order_those_that_have_yet_to_reach_the_downwind():
    play = on_duty(WIND, 1000)
    say(play, "FOX63 E")
    assert target(play, "FOX63").estimate < target(play, "GLF09").estimate


def test_a_hint_says_what_mends_the_first_conflict():
    play = on_duty(SPEED, 70)
    hint = find_hint(play.picture, TrainingPlanner())
    assert hint.ids == ("BRV47",)
    assert "reduce speed" in hint.text


def test_neither_the_block_nor_a_hint_passes_a_lost_cause_off_as_safe():
    play = on_duty(SPEED, 540)
    assert (
        target(play, "BRV47", advised_sequence(play.picture, None, TrainingPlanner())).advice.text
        == "too late"
    )
    hint = find_hint(play.picture, TrainingPlanner())
    assert hint.text.startswith("It is too late to give BRV47 enough room.")
    assert "DLT85" in hint.ids


def test_events_move_nobody_who_is_flying():
    events = (NewEstimate(200, "DLT85", 45), NewSeparation(210, 15), GoAround("ALF12", 60))
    play = on_duty(lesson(SPEED).replace(events=events), 195)
    say(play, "DLT85 S220")
    before = play.picture.sky
    after = wait(play, 210).picture.sky
    assert after.times == {**before.times, "DLT85": before.times["DLT85"] + 45}
    wider = [after.interval("ALF12", each, "MERGE") for each in ("BRV47", "DLT85")]
    assert wider == [before.interval("ALF12", "BRV47", "MERGE") + more for more in (0, 15)]
    again = wait(play, before.times["ALF12"]).picture.sky.flights["ALF12/2"]
    assert again.entry == before.times["ALF12"] + 60


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"events": (NewEstimate(100, "ALF12", 30),)}, "before ALF12 enters"),
        ({"events": (ClosureEvent(500, 400, 600),)}, "announced before it starts"),
        ({"scenario": traffic(0, 40)}, "needs a scenario with a chart"),
    ],
)
def test_an_exercise_that_cannot_be_flown_is_refused(changes, complaint):
    with pytest.raises(ScenarioError, match=complaint):
        lesson(SPEED).replace(**changes)


def test_a_scenario_with_one_named_point_plays_on_the_timeline():
    named = traffic(0, 40, points=[Point("27", separation=UniformSeparation(120))])
    scores = [reviewed(begin(Exercise("One", named), B=time)).score.points for time in (119, 120)]
    assert scores == [0, 100]


@pytest.mark.parametrize("title", [STACK, WIND, RUSH, "On your own"])
def test_whatever_is_said_nobody_jumps_and_the_log_replays(title):
    dice, play = random.Random(title), on_duty(title)
    while not play.picture.over and play.picture.now < 1500:
        if play.picture.active:
            name, order = dice.choice(play.picture.active), dice.choice(ORDERS)
            number = dice.choice((None, 1, 2) if order == "hold" else (190, 210, 230, 270))
            first = dice.choice(("CORAL", "PEARL")) if order == "route" else None
            before, now = play.picture.sky.flights, play.picture.now
            play.instruct(RadioInstruction(now, name, order, number, first))
            for old, new in zip(before.values(), play.picture.sky.flights.values(), strict=True):
                if old is not new and (was := old.at(now)):
                    assert abs(new.at(now).place - was.place) < 0.06
                    assert np.abs(np.diff(new.seconds.place)).max() < 0.15
                    assert np.abs(np.diff(new.seconds.altitude)).max() < 100
            assert len(targets(play.picture)) == len(play.picture.active)
        wait(play, play.picture.now + dice.randint(1, 40))
    assert TrafficPicture.of(play.attempt).sky.passes == play.picture.sky.passes
