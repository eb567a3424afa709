"""The limits of the blame in a scope debrief: notice, shares of a queue, and unended delays."""

from types import SimpleNamespace

import pytest

from merge_gui.training.scoring.scope.assessment import _blame_extra_costs, _deciding_call
from merge_gui.training.scoring.scope.decisions import calls_of, conduct_of
from tests.merge_gui.training.scope.flying import (
    SPEED,
    STACK,
    TROMBONE,
    first_of,
    marked,
    on_duty,
    say,
)


@pytest.mark.parametrize(("told_at", "notice_s"), [(363, 60), (364, 59)])
def test_the_notice_for_a_hold_leaves_out_the_pilots_delay(told_at, notice_s):
    # The aircraft reaches the hold at 427 s, and a pilot takes 4 s to act.
    play = on_duty(first_of(STACK, 1), told_at)
    say(play, "ALF12 H")
    (clearance,) = conduct_of(marked(play.attempt).review.own, references=[]).clearances
    assert clearance.notice == notice_s


def landings(**times):
    """One runway with 90 s between landings, on which each second costs 1."""
    return SimpleNamespace(
        times=times,
        costs=times,
        passes=None,
        final_of=lambda name: "27",
        room=lambda leader, follower, passes: times[follower] - times[leader] - 90,
    )


def test_an_aircraft_answers_for_no_more_than_its_own_extra_cost():
    # B leaves a gap of 190 s behind the late A, but is only 20 s late itself.
    best = landings(A=0, B=300)
    blame, held_back = _blame_extra_costs(landings(A=30, B=320), best, best, free_room_s=10)
    assert (blame, held_back) == ({"A": 30, "B": 20}, {})


@pytest.mark.parametrize(
    ("lesson", "order", "late_s", "is_said"),
    [(TROMBONE, "E", 1, True), (TROMBONE, "E", 0, False), (SPEED, "S210", 30, False)],
    ids=["extended and late", "extended and on time", "late by speed"],
)
def test_only_an_extension_that_made_it_late_was_never_turned_in(lesson, order, late_s, is_said):
    play = on_duty(first_of(lesson, 1), 200)
    say(play, f"ALF12 {order}")
    replay = marked(play.attempt).review.own
    (call,) = calls_of(replay)
    _, words = _deciding_call(replay, [call], "ALF12", late_s)
    assert words == (f"{call.text}, and never turned it in" if is_said else call.text)
