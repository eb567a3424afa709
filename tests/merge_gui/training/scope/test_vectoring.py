"""Headings and levels on the scope: typing them, the way back, and what can go wrong."""

import re

import pytest

from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.aids.advice import advised_sequence
from merge_gui.training.scope.aids.hint import find_hint
from merge_gui.training.scope.commands import parse
from merge_gui.training.scope.stack import level_of
from merge_gui.training.scope.typed_words import NotUnderstood, Typed, split_orders
from merge_gui.training.scope.vectoring import TroubleKind, best_fix, flight_troubles, sent_direct
from tests.merge_gui.training.scope.flying import (
    POINT_MERGE,
    RUSH,
    SPEED,
    STACK,
    TROMBONE,
    first_of,
    marked,
    on_duty,
    say,
    target,
    wait,
)


def flight_of(play, callsign="ALF12"):
    return play.picture.sky.flights[callsign]


def advice_to(play, callsign):
    return target(play, callsign, advised_sequence(play.picture, None, TrainingPlanner())).advice


def troubles_of(play):
    return [each.kind for each in flight_troubles(flight_of(play))]


@pytest.mark.parametrize(
    ("text", "orders"),
    [
        ("H090", [("heading", 90, None)]),
        ("h 005", [("heading", 5, None)]),
        ("H000", [("heading", 360, None)]),
        ("fly heading 90 degrees", [("heading", 90, None)]),
        ("turn left heading 270", [("heading", 270, "left")]),
        ("TR180 S210", [("heading", 180, "right"), ("reduce", 210, None)]),
        ("turn left 30 degrees", [("heading", 81, "left")]),
        ("20 degrees right", [("heading", 131, "right")]),
        ("turn left heading 30 degrees", [("heading", 30, "left")]),
        ("continue present heading", [("heading", 111, None)]),
        ("H350 right 20 degrees", [("heading", 350, None), ("heading", 10, "right")]),
        ("turn left 090 degrees", [("heading", 90, "left")]),
        ("H090 cleared ILS approach", [("heading", 90, None), ("direct to", None, "CRANE")]),
        ("A5000, cleared approach", [("descend", 5000, None), ("descend via", None, None)]),
        ("H2", [("hold", 2, None)]),
        ("H", [("hold", None, None)]),
        ("D EGRET", [("direct to", None, "EGRET")]),
        ("proceed direct to merge", [("direct to", None, "MERGE")]),
        ("H090 D", [("heading", 90, None), ("direct to", None, "CRANE")]),
        ("H090, resume own navigation", [("heading", 90, None), ("direct to", None, "CRANE")]),
        ("A5000", [("descend", 5000, None)]),
        ("descend and maintain 5,000 feet", [("descend", 5000, None)]),
        ("descend to flight level 80", [("descend", 8000, None)]),
        ("FL140", [("maintain", 14_000, None)]),
        ("climb to FL140", [("maintain", 14_000, None)]),
        ("stop descent at 9000", [("maintain", 9000, None)]),
        ("maintain 210 knots", [("reduce", 210, None)]),
        ("resume the descent", [("descend via", None, None)]),
        ("descend via the arrival", [("descend via", None, None)]),
        ("V", [("descend via", None, None)]),
    ],
)
def test_headings_and_levels_are_understood(text, orders):
    picture = on_duty(SPEED, 60).picture
    for found in (parse(picture, f"ALF12 {text}"), parse(picture, text, chosen="ALF12")):
        assert [(each.order, each.number, each.name) for each in found] == orders


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("H90", "three digits"),
        ("H361", "from 001 to 360"),
        ("turn left", "Say a heading"),
        ("left 270 degrees", "up to 180 degrees"),
        ("cleared for the approach", "flies its approach unasked"),
        ("descend", "Say the level"),
        ("D FINAL", "For ALF12, say CRANE or EGRET or MERGE"),
    ],
)
def test_a_mistyped_vector_is_not_sent(text, complaint):
    with pytest.raises(NotUnderstood, match=complaint):
        parse(on_duty(SPEED).picture, f"ALF12 {text}")


@pytest.mark.parametrize("fix", ["BASE", "H123", "A1", "LEG", "STOP"])
def test_a_fix_may_look_like_an_order(fix):
    assert split_orders(f"D {fix}", {fix}) == [(Typed.DIRECT, [fix])]


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("H180", "turning right heading 180"),
        ("H111", "flying heading 111"),
        ("A5000", "descending to 5,000 feet"),
        ("FL140", "climbing to 14,000 feet"),
        ("STOP 9000", "stopping descent at 9,000 feet"),
        ("A2000", "unable, minimum altitude 3,200 feet"),
        ("FL300", "unable, maximum altitude 17,000 feet"),
        ("V", "unable, we have no level to leave"),
        ("A9000 V", "resuming the descent"),
    ],
)
def test_the_pilot_reads_back(text, answer):
    assert say(on_duty(SPEED, 60), f"ALF12 {text}") == answer


def test_direct_to_the_merge_point_ends_an_extension_or_else_is_a_short_cut():
    play = on_duty(POINT_MERGE)
    assert parse(play.picture, "ALF12 D MERGE")[0].order == "direct to"
    assert parse(play.picture, "ALF12 E D MERGE")[1].order == "direct"


def test_the_longer_a_heading_is_flown_the_later_the_aircraft_would_land():
    play = on_duty(SPEED, 60)
    usual = flight_of(play)
    assert sent_direct(usual, 100) is usual
    say(play, "ALF12 H020")
    ends = [sent_direct(flight_of(play), time).end for time in range(70, 200, 20)]
    assert ends == sorted(ends)
    assert ends[0] == pytest.approx(usual.end, abs=3)
    assert ends[-1] > usual.end + 90


def test_the_best_fix_is_never_behind_the_aircraft():
    play = on_duty(SPEED, 60)
    say(play, "ALF12 H090")
    fixes = [best_fix(flight_of(play), time) for time in (70, 250, 550)]
    assert fixes == ["CRANE", "EGRET", "MERGE"]


def test_a_forgotten_heading_leaves_the_area():
    play = on_duty(SPEED, 60)
    say(play, "ALF12 H360")
    assert troubles_of(play) == [TroubleKind.LEAVES_THE_AREA]
    say(wait(play, 120), "ALF12 D")
    assert troubles_of(play) == []


@pytest.mark.parametrize(("seconds_late", "is_too_high"), [(-10, False), (10, True)])
def test_too_high_is_dated_by_the_last_moment_to_resume(seconds_late, is_too_high):
    play = on_duty(SPEED, 60)
    say(play, "ALF12 STOP 9000")
    (trouble,) = flight_troubles(flight_of(play))
    say(wait(play, trouble.at + seconds_late - 4), "ALF12 V")
    assert troubles_of(play) == ([TroubleKind.TOO_HIGH_TO_LAND] if is_too_high else [])


def test_a_short_cut_from_high_above_does_not_dive():
    play = on_duty(SPEED, 60)
    say(play, "ALF12 H105")
    say(wait(play, 480), "ALF12 D MERGE")
    flight = flight_of(play)
    merge_ft = flight.tracks[0].course.waypoints[-1].altitude
    assert flight.at(flight.passes["MERGE"]).altitude > merge_ft + 500


def test_an_assigned_level_overrides_the_stack_until_the_descent_is_resumed():
    play = on_duty(STACK)
    say(play, "ALF12 H")
    joins = round(flight_of(play).joins)
    automatic = level_of(flight_of(play), joins)
    say(wait(play, joins - 200), "ALF12 FL130")
    assert level_of(flight_of(play), joins) is None
    assert flight_of(play).at(joins + 200).altitude == 13_000
    say(wait(play, joins + 30), "ALF12 V")
    assert level_of(flight_of(play), joins + 60) == automatic


def test_the_lesson_on_vectors_is_passed_by_following_the_data_blocks():
    play = on_duty("Vectors into a gap")
    for callsign in ("BRV47", "ECO21"):
        while callsign not in play.picture.active:
            play.run(play.picture.now + 60)
        wait(play, flight_of(play, callsign).entry + 20)
        assert re.fullmatch("lose [0-9]+ by heading", advice_to(play, callsign).text)
        say(play, f"{callsign} H080")
        assert re.fullmatch("lose [0-9]+", advice_to(play, callsign).text)
        while (advice := advice_to(play, callsign)).text != "turn now":
            wait(play, play.picture.now + max(advice.to_lose // 3, 1))
        say(play, f"{callsign} D")
    assert marked(play.finish()).score.points == 100


@pytest.mark.parametrize("resumes", [True, False])
def test_the_lesson_on_conflicts_needs_a_level_and_then_the_descent(resumes):
    play = on_duty("Out of a conflict")
    for callsign in ("BRV47", "CHA30"):
        while not play.picture.alerts:
            play.run(play.picture.now + 10)
        conflict_ends = play.picture.alerts[0].last
        say(play, f"{callsign} STOP 11000")
        assert not play.picture.alerts
        if resumes:
            say(wait(play, conflict_ends + 10), f"{callsign} V")
    assert marked(play.finish()).attempt.passed is resumes


def flown(exercise, *commands):
    play = on_duty(exercise)
    for at, text in commands:
        assert "unable" not in say(wait(play, at), text)
    return play


def test_a_circuit_by_headings_can_be_slowed_and_stays_slow():
    play = flown(
        first_of(RUSH, 1),
        *((560, "ALF12 H090"), (700, "ALF12 S180"), (900, "ALF12 TR180"), (1000, "ALF12 D")),
    )
    speeds = [flight_of(play).at(time).airspeed for time in (690, 800, 950, 1050)]
    assert speeds == pytest.approx([220, 180, 180, 180], abs=1)


def test_a_heading_on_a_sequencing_leg_keeps_the_level_of_the_leg():
    play = flown(POINT_MERGE, (50, "ALF12 E"), (380, "ALF12 H150"))
    assert flight_of(play).at(500).altitude == pytest.approx(8000)


def test_an_aircraft_that_is_broken_off_near_the_ground_climbs_away():
    flight = flight_of(flown(SPEED, (790, "ALF12 H090")))
    assert flight.at(794).altitude < 500
    assert flight.at(900).altitude == pytest.approx(1600)


def test_direct_to_the_runway_from_a_little_to_one_side_still_lines_up():
    flight = flight_of(flown(first_of(RUSH, 1), (870, "ALF12 H120"), (930, "ALF12 D 27R")))
    three_miles_out = flight.at(flight.end - 70).place - flight.at(flight.end).place
    assert three_miles_out.imag == pytest.approx(0, abs=0.05)


def test_an_aircraft_that_dives_at_the_runway_is_too_high_from_its_short_cut_on():
    play = flown(first_of(RUSH, 1), (500, "ALF12 STOP 6000"), (580, "ALF12 D 27R V"))
    flight = flight_of(play)
    assert flight.at(flight.end).altitude < 100
    assert [each.at for each in flight_troubles(flight)] == [584]
    assert (
        "you told ALF12 “proceed direct RW27R”" in marked(play.finish()).score.deductions[0].reason
    )


def test_a_vector_along_the_other_final_is_not_exempt_as_a_parallel_approach():
    play = flown(first_of(RUSH, 2), (880, "ALF12 H180"), (960, "ALF12 D NFOUR"))
    one, other = flight_of(play), flight_of(play, "BRV47")
    too_close = [
        time
        for time in range(1000, round(one.end))
        if abs(one.at(time).place.imag - one.at(one.end).place.imag) > 0.35
        and abs(one.at(time).place - other.at(time).place) < 2.9
        and abs(one.at(time).altitude - other.at(time).altitude) < 950
    ]
    assert one.at(too_close[-1]).course == pytest.approx(270, abs=9)
    assert play.picture.sky.losses[-1].last >= too_close[-1]


@pytest.mark.parametrize(("level", "points"), [(3200, 90), (9000, 100)])
def test_a_descent_far_below_the_route_costs_points(level, points):
    play = flown(first_of(SPEED, 1), (20, f"ALF12 A{level}"), (330, "ALF12 V"))
    assert marked(play.finish()).score.points == points


def test_a_hint_says_when_another_aircraft_cannot_wait_for_its_last_call():
    hint = find_hint(on_duty(TROMBONE, 330).picture, TrainingPlanner())
    assert re.search(r"turn base\. Meanwhile, another aircraft needs a call at 08:0", hint.text)


def test_a_vector_to_an_announced_aircraft_moves_with_its_estimate():
    play = flown("On your own", (240, "DLT85 H100 A9000"))
    before, after = flight_of(play, "DLT85"), flight_of(wait(play, 250), "DLT85")
    assert after.entry == before.entry - 60
    assert after.at(after.entry + 100) == pytest.approx(before.at(before.entry + 100))


def test_the_way_back_from_a_heading_is_long_enough_for_the_descent():
    play = flown(SPEED, (567, "CHA30 H063"))
    wait(play, 761)
    assert say(play, "CHA30 D") == "proceeding direct STOAT"
    assert play.picture.sky.troubles == ()
    play = flown(SPEED, (567, "CHA30 H063"), (761, "CHA30 D MERGE"))
    assert [each.kind for each in play.picture.sky.troubles] == [TroubleKind.TOO_HIGH_TO_LAND]


@pytest.mark.parametrize("orders", ["H090 STOP 4000", "STOP 4000 H090"])
def test_on_a_heading_a_descent_goes_on_to_the_level_at_which_it_is_to_stop(orders):
    unlevelled = flight_of(flown(SPEED, (60, "ALF12 H090")))
    flight = flight_of(flown(SPEED, (60, f"ALF12 {orders}")))
    at_the_edge = flight.edge_times[0] - 1
    assert flight.at(80).altitude == pytest.approx(unlevelled.at(80).altitude, abs=1)
    assert unlevelled.at(at_the_edge).altitude > 5000
    assert flight.at(at_the_edge).altitude == pytest.approx(4000)
