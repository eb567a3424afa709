"""What makes a session on the scope unsafe, and which changes of plan the scope allows."""

import dataclasses

import pytest

from merge_gui.training.exercises.events import ClosureEvent
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.scope.optimal.sequencing import best_sequence
from merge_gui.training.scope.sky import Breach, BreachKind
from tests.merge_gui.training.plays import lesson
from tests.merge_gui.training.scope.flying import RUSH, SPEED, first_of, marked, on_duty, say


def test_aircraft_that_are_left_alone_land_at_their_nominal_times():
    assert on_duty(first_of(SPEED, 2)).picture.sky.times == {"ALF12": 819, "BRV47": 864}


def test_a_breach_happens_as_it_starts_in_flight_and_with_the_second_aircraft_at_a_point():
    assert Breach(BreachKind.RADAR, ("A", "B"), 100, 130, "").happens == 100
    assert Breach(BreachKind.INTERVAL, ("A", "B"), 100, 130, "", point="27").happens == 130


def test_a_landing_on_a_closed_runway_is_unsafe():
    play = on_duty(first_of(SPEED, 1).replace(events=(ClosureEvent(30, 800, 840),)), 30)
    (breach,) = play.picture.violations
    assert (breach.ids, breach.point, breach.happens) == (("ALF12",), "09", 819)
    assert marked(play.attempt).score.points == 0
    say(play, "ALF12 S220")
    assert play.picture.sky.times["ALF12"] >= 840
    assert marked(play.attempt).score.safe


@pytest.mark.parametrize(("between_finals", "breaches"), [(20, []), (21, [(1354, 1374)])])
def test_landings_on_dependent_runways_must_keep_their_interval(between_finals, breaches):
    exercise = first_of(RUSH, 2)
    exercise = exercise.replace(scenario=exercise.scenario.replace(between_finals=between_finals))
    picture = on_duty(exercise, 60).picture
    assert [picture.sky.final_of(name) for name in ("ALF12", "BRV47")] == ["27R", "27L"]
    assert [(each.first, each.last) for each in picture.violations] == breaches


def with_a_lower_second_branch(exercise):
    """The branches of WEST share their ground track to BERYL, but one descends 2,000 ft more."""
    chart = exercise.scenario.chart
    *others, west = chart.routes
    first, second = west.branches
    entry, beryl = second.waypoints
    lower = dataclasses.replace(beryl, altitude=beryl.altitude - 2000)
    branches = (first, dataclasses.replace(second, waypoints=(entry, lower)))
    chart = chart.replace(routes=[*others, dataclasses.replace(west, branches=branches)])
    return exercise.replace(scenario=exercise.scenario.replace(chart=chart))


def test_a_branch_at_another_height_cannot_be_joined():
    assert say(on_duty(RUSH, 40), "CHA30 R 27L") == "expect 27L via PEARL"
    uneven = with_a_lower_second_branch(lesson(RUSH))
    assert say(on_duty(uneven), "CHA30 R 27L") == "expect 27L via PEARL"
    # By now the two branches are about 360 ft apart, but still in the same place.
    assert say(on_duty(uneven, 40), "CHA30 R 27L") == "unable, past the turn for PEARL"


@pytest.mark.parametrize(
    ("setback", "given_up"),
    [(45, 0), (46, 4), (49, 4), (50, 0)],
    ids=["not far back", "just too far", "just saved", "cannot be saved"],
)
def test_a_little_margin_is_given_up_to_keep_an_aircraft_near_its_place(setback, given_up):
    picture, planner = on_duty(first_of(SPEED, 2)).picture, TrainingPlanner()
    fresh = best_sequence(picture, 10, planner)
    earlier = {point: time - setback for point, time in fresh.targets["BRV47"].items()}
    before = fresh._replace(targets={**fresh.targets, "BRV47": earlier})
    kept = best_sequence(picture, 10, planner, before)
    assert kept.targets["BRV47"]["09"] == fresh.targets["BRV47"]["09"] - given_up
