"""The shared frequency on the scope: the queue of calls, and the pilots' check-ins."""

from dataclasses import replace

import pytest

from merge_gui.training.exercises.scope import entry_of
from merge_gui.training.play.situation import MoveRefused
from merge_gui.training.scope.picture import TrafficPicture
from tests.merge_gui.training.scope.flying import SPEED, TROMBONE, on_duty, say, wait


def acted(play, callsign):
    return [each.time for each in play.picture.sky.flights[callsign].clearances]


def test_a_call_waits_for_the_one_before_it_and_the_pilot_acts_later():
    play = on_duty(SPEED, 100)
    assert (play.picture.free_at, play.picture.acts_at("BRV47")) == (100, 104)
    say(play, "ALF12 S220")
    assert (play.picture.free_at, play.picture.acts_at("BRV47")) == (108, 112)
    say(play, "BRV47 S210")
    assert (acted(play, "ALF12"), acted(play, "BRV47")) == ([104], [112])

    (waiting,) = wait(play, 107).picture.waiting
    assert waiting.call == "BRV47, reduce speed to 210 knots"
    assert waiting not in play.picture.transcript
    assert not wait(play, 108).picture.waiting
    assert play.picture.transcript[-1] == waiting
    assert wait(play, 120).picture.free_at == 120


def test_a_refused_call_takes_its_time_too():
    play = on_duty(SPEED, 100)
    assert say(play, "ALF12 S100").startswith("unable")
    assert play.picture.free_at == 108


def test_three_orders_make_one_longer_call_and_a_fourth_makes_another():
    play = on_duty(SPEED, 100)
    say(play, "ALF12 S240 S230 S220 S210")
    assert [(each.sent, each.ends) for each in play.picture.calls] == [(100, 114), (114, 122)]
    assert acted(play, "ALF12") == [104, 104, 104, 118]
    assert play.picture.calls[0].reply.count("ALF12") == 1


def test_replay_reads_when_a_call_went_out_and_without_that_it_went_out_at_once():
    play = on_duty(SPEED, 100)
    say(play, "ALF12 S220")
    say(play, "BRV47 S210")
    assert TrafficPicture.of(play.attempt).sky.passes == play.picture.sky.passes

    unqueued = play.attempt.replace(log=tuple(replace(e, sent=None) for e in play.attempt.log))
    assert TrafficPicture.of(unqueued).sky.flights["BRV47"].clearances[0].time == 104
    with pytest.raises(MoveRefused, match="before its turn"):
        TrafficPicture.of(play.attempt.replace(log=play.attempt.log[::-1]))


def test_pilots_check_in_on_entering_without_holding_up_a_call():
    play = on_duty(TROMBONE)
    entry = entry_of(play.picture.sky.world, 3)
    assert "DLT85" not in [each.callsign for each in wait(play, entry - 1).picture.transcript]
    picture = wait(play, entry).picture
    assert [each.text for each in picture.transcript if each.callsign in ("ALF12", "DLT85")] == [
        "Approach, ALF12, over RAVEN, descending through 8,000 feet, NORTH arrival",
        "Approach, DLT85 heavy, over BISON, descending through 8,000 feet, SOUTH arrival",
    ]
    assert picture.free_at == entry
