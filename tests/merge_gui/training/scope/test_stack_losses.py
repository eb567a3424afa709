"""The alert and the debrief say why the levels of a stack do not keep two aircraft apart."""

import dataclasses
from pathlib import Path

import pytest

from merge_gui.files import open_scenario
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import Scope
from merge_gui.training.scope.aids.alerts import current_alerts
from solvers import Aircraft
from tests.merge_gui.training.scope.flying import marked, on_duty, say, wait

AREA = Path(__file__).parents[4] / "resources/areas/4-two-runways.json"


def holding(gap_s, orders, levels=6):
    """Aircraft bound for CORAL, `gap_s` apart. An order is given that long before the fix."""
    area = open_scenario(AREA).scenario
    chart = area.chart
    holds = tuple(dataclasses.replace(each, levels=levels) for each in chart.holds)
    aircraft = [
        Aircraft(f"ALF{number}", 1700 + number * gap_s, route="NORTH", wake="M")
        for number in range(len(orders))
    ]
    scenario = area.replace(aircraft=aircraft, chart=dataclasses.replace(chart, holds=holds))
    play = on_duty(Exercise("Stack", scenario, scope=Scope(drift=0)))
    first_joins = round(play.picture.sky.flights["ALF0"].joins)
    for number, (order, before_s) in enumerate(orders):
        wait(play, first_joins + number * gap_s - before_s)
        if order:
            say(play, f"ALF{number} {order}")
    return play


@pytest.mark.parametrize(
    ("second", "levels", "sentence"),
    [
        (("H2", 400), 1, "The stack at CORAL is full, so ALF1 has no level of its own."),
        (("H2", 30), 6, "ALF1 was told to hold at CORAL too late to stay above ALF0."),
        (("", 400), 6, "ALF1 does not hold, and descends through the stack at CORAL."),
        (("H1", 400), 6, "ALF1 leaves the stack at CORAL before ALF0, which is below it."),
    ],
)
def test_the_alert_explains_a_loss_at_a_stack(second, levels, sentence):
    play = holding(318, [("H4", 400), second], levels)
    wait(play, play.picture.sky.losses[0].first - 1)
    assert current_alerts(play.picture)[0].text.endswith(sentence)


def test_timely_holds_are_kept_apart():
    assert not holding(318, [("H2", 400), ("H2", 400)]).picture.sky.losses


def test_the_debrief_says_that_the_stack_was_full():
    play = holding(318, [("H2", 400), ("H2", 400)], levels=1)
    assert "The stack at CORAL is full" in marked(play.finish()).score.deductions[0].reason


def test_the_remedies_of_the_manual_keep_an_aircraft_clear_of_the_stack():
    assert not holding(318, [("H4", 400), ("A10000", 400)]).picture.sky.losses
    play = holding(318, [("H2", 400), ("H2 A12000", 400)], levels=1)
    leaves = play.picture.sky.flights["ALF1"].leaves
    assert not [each for each in play.picture.sky.losses if each.first < leaves]
