"""The ladder, the alert and the menus of the radar scope."""

import pytest

from merge_gui.training.exercises.scope import Scope
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids import offers
from merge_gui.training.scope.aids.advice import advised_sequence
from merge_gui.training.scope.aids.alerts import current_alerts
from merge_gui.training.scope.aids.hint import find_hint
from merge_gui.training.scope.aids.rungs import rungs
from merge_gui.training.scope.aids.targets import targets
from merge_gui.training.scope.aids.turning_in import holds_until_advised
from tests.merge_gui.training.scope.flying import (
    POINT_MERGE,
    RUSH,
    SPEED,
    STACK,
    TROMBONE,
    first_of,
    on_duty,
    say,
    target,
    wait,
)

MENUS = "speed", "path", "hold", "route", "heading", "leave", "level", "direct"


def ladder(play):
    return {each.target.callsign: each for each in rungs(play.picture, targets(play.picture))}


def test_the_ladder_gives_the_miles_that_will_be_flown():
    play = on_duty(SPEED, 80)
    rung = ladder(play)["BRV47"]
    leader, follower = (play.picture.sky.flights[name] for name in ("ALF12", "BRV47"))
    passes = follower.passes["MERGE"]
    flown_nm = abs(leader.at(passes).place - follower.at(passes).place)
    miles, needed = map(float, rung.figure.split("/"))
    assert (rung.gap.leader, rung.gap.spacing.point, rung.is_unsafe) == ("ALF12", "MERGE", True)
    assert miles == pytest.approx(flown_nm, abs=0.2)
    assert needed == pytest.approx(4.4, abs=0.1)
    say(play, "BRV47 S210")
    rung = ladder(play)["BRV47"]
    assert (rung.gap.is_short, rung.is_unsafe) == (False, False)


def test_a_landing_inside_a_closure_is_unsafe_on_the_ladder():
    play = on_duty(STACK, 600)
    closed = {each.ids[0] for each in play.picture.sky.losses if len(each.ids) == 1}
    shown = {name for name, rung in ladder(play).items() if rung.figure == "closed"}
    assert "BRV47" in closed
    assert shown == closed
    assert all(ladder(play)[name].is_unsafe for name in closed)


def test_the_alert_counts_down_to_the_moment_that_it_describes():
    play = on_duty(TROMBONE, 373)
    alert = current_alerts(play.picture)[0]
    assert alert.text == (
        "Conflict in 120 s, as cleared: ALF12 and BRV47 have less than 3 NM and 1,000 ft "
        "between them."
    )
    one, other = (play.picture.sky.flights[name] for name in alert.ids)
    miles = [abs(one.at(373 + s).place - other.at(373 + s).place) for s in (119, 120)]
    assert miles[0] >= 3 > miles[1]


def test_the_alert_tells_short_spacing_from_a_loss_and_puts_a_loss_first():
    short = target(on_duty(RUSH, 300), "CHA30").alert
    assert (short.fails, short.tag) == (False, "SPACING")
    assert short.text.endswith("Left alone, it becomes a conflict.")
    play = on_duty(SPEED, 500)
    assert [each.fails for each in current_alerts(play.picture)] == [True, False]
    assert target(play, "BRV47").alert.tag == "CONFLICT"


def test_the_estimate_of_an_extending_aircraft_allows_for_the_queue():
    play = on_duty(TROMBONE, 340)
    say(play, "BRV47 E")
    wait(play, 520)
    with_free_frequency = target(play, "BRV47").estimates["27"]
    say(play, "DLT85 E")
    say(play, "ECO21 E")
    promised = target(play, "BRV47").estimates["27"]
    say(play, "BRV47 B")
    assert promised > with_free_frequency + 20
    assert play.picture.estimates["BRV47"]["27"] == promised


def test_the_alert_warns_of_leaving_the_area_and_of_staying_too_high():
    play = on_duty(first_of(TROMBONE, 1), 100)
    say(play, "ALF12 H360")
    (leaves,) = play.picture.sky.troubles
    assert target(wait(play, leaves.at - 60), "ALF12").alert.text.startswith(
        "ALF12 leaves the area in 60 s"
    )
    say(play, "ALF12 D A7000")
    assert target(play, "ALF12").alert is None
    (too_high,) = play.picture.sky.troubles
    alert = target(wait(play, too_high.at - 30), "ALF12").alert
    assert (alert.tag, alert.fails) == ("TOO HIGH", True)
    say(play, "ALF12 V")
    assert target(play, "ALF12").alert is None


def test_a_block_and_the_hint_count_a_heading_down_into_its_gap():
    play = on_duty(first_of(SPEED, 2), 300)
    say(play, "BRV47 H130")
    sequence = advised_sequence(play.picture, None, TrainingPlanner())
    hint = find_hint(play.picture, TrainingPlanner())
    assert "proceed direct" in hint.text
    assert target(play, "BRV47", sequence).advice.text.startswith("lose")
    while target(play, "BRV47", sequence).advice.text != "turn now":
        wait(play, play.picture.now + 2)
    assert play.picture.now == pytest.approx(hint.until, abs=6)
    say(play, "BRV47 D")
    assert play.picture.violations == ()
    assert play.picture.sky.tightest_spacing("ALF12", "BRV47").spare_s < 15


def test_the_rest_are_still_advised_when_one_is_beyond_help():
    play = on_duty(RUSH, 420)
    sequence = advised_sequence(play.picture, None, TrainingPlanner())
    advice = {each.callsign: each.advice.text for each in targets(play.picture, sequence)}
    assert advice["CHA30"] == "too late"
    assert advice["HTL54"].startswith(("lose", "then"))
    hint = find_hint(play.picture, TrainingPlanner())
    assert hint.text.startswith("It is too late to give CHA30")
    assert set(hint.ids) - sequence.doomed


def test_a_heading_ends_the_advice_to_leave_a_hold():
    play = on_duty(STACK, 420)
    say(play, "BRV47 H")
    assert holds_until_advised(wait(play, 600).picture, "BRV47")
    say(play, "BRV47 H090")
    assert not holds_until_advised(play.picture, "BRV47")


@pytest.mark.parametrize("title", [POINT_MERGE, STACK, RUSH])
def test_an_offer_is_possible_exactly_if_the_pilot_takes_it(title):
    play = on_duty(title, 400)
    menus = [getattr(offers, f"{each}_offers") for each in MENUS]
    answers = set()
    for turn, name in enumerate(play.picture.active * 2):
        for menu in menus:
            if offered := menu(play.picture, name):
                offer = offered[turn % len(offered)]
                taken = play.instruct(offer.instruction).taken
                assert taken == (not offer.refusal)
                answers.add(taken)
    assert answers == {True, False}


def test_the_alert_gives_the_miles_of_the_ladder_while_estimates_drift():
    play = on_duty(first_of(RUSH, 3).replace(scope=Scope(drift=60, seed=0)), 300)
    leader, spacing = ladder(play)["CHA30"].gap
    true = play.picture.sky.spacing(leader, "CHA30", spacing.point)
    assert spacing.miles_text != true.miles_text
    assert f"CHA30 is {spacing.miles_text} behind {leader}" in target(play, "CHA30").alert.text
