import random
from contextlib import suppress

import pytest

from merge_gui.training.authoring.vetting import vet
from merge_gui.training.exercises.events import (
    ClosureEvent,
    GoAround,
    NewEstimate,
    NewSeparation,
    Priority,
)
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.training.play.in_progress import Play, before_latest_news
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.reference import Unsolvable
from merge_gui.training.play.situation import MoveRefused, Relief, Situation
from merge_gui.training.scoring.timeline.replay_frames import TimelineAttemptReplay
from solvers import ScenarioError
from tests.merge_gui.training.plays import (
    begin,
    lesson,
    live,
    optimally,
    planning,
    played,
    reviewed,
    traffic,
)


def test_aircraft_appear_at_the_horizon():
    opening = Situation.opening(live(1000, 1500))
    assert opening.advanced(899).traffic.ids == ("A",)
    assert opening.advanced(900).traffic.ids == ("A", "B")


def test_options_close_on_the_assigned_time_until_it_freezes():
    situation = Situation.opening(live(1000, gain=60)).moved("A", 1120)
    assert situation.limits("A") == (940, 1600)
    assert situation.advanced(820).limits("A") == (1030, 1360)
    assert situation.advanced(820).scenario.reachable_times(0) == ((1030, 1360),)
    assert not situation.advanced(999).frozen
    with pytest.raises(MoveRefused, match="frozen"):
        situation.advanced(1000).moved("A", 1121)


def test_moving_to_a_limit_wins_no_options_back():
    situation = Situation.opening(live(1000)).advanced(760)
    last = situation.limits("A")[1]
    assert situation.moved("A", last).limits("A") == situation.limits("A")
    with pytest.raises(MoveRefused, match="only from"):
        situation.moved("A", last + 1)


def test_nothing_goes_into_the_past_and_the_clock_never_goes_back():
    situation = Situation.opening(live(1000, gain=900)).advanced(700)
    with pytest.raises(MoveRefused, match="past"):
        situation.moved("A", 650)
    with pytest.raises(MoveRefused, match="clock"):
        situation.advanced(699)


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_tried_a_frozen_aircraft_never_moves_and_the_log_replays(seed):
    dice, planner, frozen = random.Random(seed), TrainingPlanner(), {}
    play = begin(lesson("A rush" if seed % 2 else "A changing picture"))
    while not play.situation.over:
        name = dice.choice(list(play.situation.flights))
        first, last = play.situation.limits(name)
        with suppress(MoveRefused):
            play.move(name, dice.randint(first - 30, last + 30))
        play.run(play.situation.now + dice.randint(0, 30))
        if dice.random() < 0.05:
            play.grant(Relief(play.situation.now, 30))
        for each in play.situation.frozen:
            time = play.situation.flights[each].time
            assert frozen.setdefault(each, time) == time
    assert frozen.keys() == play.situation.flights.keys()
    attempt = play.finish(planner)
    assert attempt.situation().flights == play.situation.flights
    assert TimelineAttemptReplay(attempt).frames[-1].situation.flights == play.situation.flights


def test_each_event_changes_the_traffic_as_it_says():
    events = [
        Priority(700, "B", 5),
        NewEstimate(710, "B", 60),
        ClosureEvent(720, 2000, 2100),
        NewSeparation(1200, 30),
        GoAround("A", 900),
    ]
    situation = Situation.opening(live(1000, 1200, 1600, events=events))
    situation = situation.moved("A", 1010).moved("B", 1220).advanced(1200)
    world = situation.traffic
    assert world.aircraft[1].late_weight == 5
    assert (world.aircraft[1].nominal, situation.flights["B"].time) == (1260, 1280)
    assert world.closures == ((2000, 2100),)
    assert (world.ids[3], world.aircraft[3].nominal) == ("A/2", 1910)
    assert (world.tau(0, 1), world.tau(1, 2), world.tau(2, 3)) == (90, 120, 120)
    assert len(situation.news) == 5


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        (ClosureEvent(950, 1000, 1100), "frozen inside"),
        (ClosureEvent(700, 1100, 1000), "end after"),
        (NewEstimate(900, "A", 60), "not frozen only from"),
        (NewEstimate(700, "A", -300), "not frozen only from"),
        (Priority(500, "B", 3), "in sight"),
        (Priority(700, "Z", 3), "no aircraft 'Z'"),
        (GoAround("A", 60), "rejoin frozen"),
        (NewSeparation(1400, 20), "too late"),
        (ClosureEvent(9000, 9500, 9600), "must come between"),
    ],
)
def test_an_event_that_could_be_unfair_is_refused(event, cause):
    with pytest.raises(ScenarioError, match=f"event 1 .*{cause}"):
        live(1000, 1200, events=[event])


def test_options_come_back_when_news_leaves_no_safe_plan():
    exercise = live(1000, loss=300, events=[ClosureEvent(860, 990, 1200)])
    play = played(exercise, optimally)
    assert Relief(860) in play.attempt.log
    assert reviewed(play).score.points == 100


def test_a_safe_but_wasteful_plan_is_not_made_unsolvable_by_a_newcomer():
    scenario = traffic(1000, 1600).replace_aircraft(1, decelerate=20)
    scenario = scenario.replace_aircraft(0, decelerate=1500)
    exercise = Exercise("Tight", scenario, timing=LiveTiming(200, 120))
    play = begin(exercise, A=1519)
    play.run_to_news(TrainingPlanner())
    assert not any(isinstance(each, Relief) for each in play.attempt.log)
    play = begin(exercise.replace(scenario=scenario.replace_aircraft(1, decelerate=5)), A=1519)
    play.run_to_news(TrainingPlanner())
    assert play.attempt.log[-1] == Relief(1400, 300)
    optimally(play, TrainingPlanner())
    assert reviewed(play).score.safe


def test_no_relief_for_a_conflict_that_was_left_to_freeze():
    play = begin(live(1000, 1010, 1600))
    assert play.finish(TrainingPlanner()).log == ()
    assert play.situation.violations


def test_an_attempt_cut_off_at_news_knows_that_its_check_is_still_due():
    play = begin(live(1000, 1500))
    play.run(899)
    assert before_latest_news(play.attempt) is None
    before = play.run(2000)
    assert play.situation.now == 900
    assert (
        before_latest_news(play.attempt).traffic
        == before.traffic
        != Play(play.attempt).situation.traffic
    )


def test_keyboard_nudges_are_one_move_in_the_log():
    play = begin(planning(0, 40))
    for time in (41, 42, 52, 90):
        play.move("B", time)
    assert [each.time for each in play.attempt.log] == [52, 90]


def test_vetting_refuses_the_unsolvable_and_warns_of_the_solved():
    with pytest.raises(Unsolvable, match="A"):
        vet(planning(0, 10, loss=20), TrainingPlanner())
    with pytest.raises(Unsolvable, match="even an optimal planner"):
        vet(live(1000, loss=60, events=[ClosureEvent(700, 900, 1200)]), TrainingPlanner())
    assert "nothing to solve" in vet(planning(0, 500), TrainingPlanner()).warnings[0]
    assert vet(planning(0, 40), TrainingPlanner()).warnings == ()
