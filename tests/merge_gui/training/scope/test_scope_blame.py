"""Which decision, or which omission, the debrief of a scope attempt blames."""

from types import SimpleNamespace

import pytest

from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scoring.scope.flow import share_extra_delay
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import (
    POINT_MERGE,
    SPEED,
    STACK,
    TROMBONE,
    first_of,
    marked,
)
from tests.merge_gui.training.scope.styles import best_but, played, typed


def with_last_turn_moved(seconds):
    def seconds_later(call):
        return seconds if (call.id, call.order) == ("FOX63", "turn base") else 0

    return best_but(lesson(TROMBONE), seconds_later)


def test_a_late_turn_is_named_and_can_be_mended_from_its_moment():
    shown = marked(with_last_turn_moved(60))
    (lost,) = shown.score.deductions
    assert "you told FOX63 “turn base”" in lost.reason
    assert shown.review.advice[0].startswith("FOX63")
    play = ScopePlay(shown.attempt.rehearsed_from(lost.moment))
    for each in with_last_turn_moved(0).log[lost.moment.step :]:
        play.instruct(each)
    assert marked(play.attempt).score.deductions == ()


def test_an_early_turn_is_unsafe_and_gets_the_blame():
    attempt = with_last_turn_moved(-20)
    (lost,) = marked(attempt).score.deductions
    assert (lost.points, lost.moment.at, lost.ids[0]) == (100, attempt.log[-1].at, "FOX63")
    assert "you told FOX63 “turn base”" in lost.reason


@pytest.mark.parametrize(
    ("title", "order", "missing"),
    [
        (TROMBONE, "E", "turn base"),
        (POINT_MERGE, "E", "proceed direct"),
        (STACK, "H", "leave the hold"),
    ],
)
def test_a_delay_that_is_never_ended_is_blamed_on_the_missing_call(title, order, missing):
    (lost,) = marked(typed(first_of(title, 1), (100, f"ALF12 {order}"))).score.deductions
    assert lost.reason.startswith(f"Delay. ALF12 was never told to {missing}")
    assert lost.moment.step == 1


def test_a_loss_after_extensions_that_are_never_ended_is_blamed_on_the_missing_turns():
    extensions = [each for each in with_last_turn_moved(0).log if each.order == "extend"]
    score = marked(played(lesson(TROMBONE), extensions).attempt).score
    assert not score.safe
    for lost in score.deductions:
        assert f"{lost.ids[0]} was never told to turn base" in lost.reason
        assert "extend downwind" not in lost.reason


def test_a_late_turn_is_rehearsed_from_after_its_extension():
    attempt = typed(first_of(TROMBONE, 1), (360, "ALF12 E"), (420, "ALF12 B"))
    (lost,) = marked(attempt).score.deductions
    assert lost.moment == AttemptMoment(361, 1)


def test_a_loss_is_blamed_on_the_last_call_that_failed_to_mend_it():
    commands = [(500, "BRV47 S210"), (510, "BRV47 S200"), (520, "CHA30 S240")]
    shown = marked(typed(first_of(SPEED, 3), *commands))
    (lost,) = shown.score.deductions
    assert lost.reason.endswith("BRV47 “reduce speed to 200 knots”, which did not mend it.")
    assert lost.moment == AttemptMoment(510, 1)
    assert [line.split(":")[0] for line in shown.review.advice] == ["BRV47", "ALF12"]


def test_a_note_carries_its_aircraft_even_if_one_callsign_begins_another():
    exercise = first_of(SPEED, 3)
    scenario = exercise.scenario.replace_aircraft(0, id="DLH4").replace_aircraft(2, id="DLH456")
    exercise = exercise.replace(scenario=scenario.subset([0, 2]))
    (_, (note,)), *_ = marked(typed(exercise, (300, "DLH456 S200"))).notes
    assert note.ids == ("DLH456",)


def landings(**times):
    """One runway with 90 s between landings, on which each second costs 1."""
    return SimpleNamespace(
        times=times,
        costs=times,
        passes=None,
        final_of=lambda name: "27",
        room=lambda leader, follower, passes: times[follower] - times[leader] - 90,
    )


def test_an_aircraft_answers_for_no_more_than_its_own_extra_delay():
    # B leaves a gap of 190 s behind the late A, but is only 20 s late itself.
    best = landings(A=0, B=300)
    blame, held_back = share_extra_delay(landings(A=30, B=320), best, best, free_room_s=10)
    assert (blame, held_back) == ({"A": 30, "B": 20}, {})


def test_a_level_is_not_blamed_for_a_missed_interval():
    attempt = typed(first_of(SPEED, 2), (153, "BRV47 S220"), (500, "ALF12 STOP 7000"))
    too_high, too_close, *_ = marked(attempt).score.deductions
    assert (too_high.ids, too_close.ids) == (("ALF12",), ("BRV47", "ALF12"))
    assert "“reduce speed to 220 knots”, which did not mend it" in too_close.reason
