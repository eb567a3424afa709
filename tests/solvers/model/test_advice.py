import pytest

from solvers import Action, Hold, Route, Stretch, advise
from solvers.model.advice import advice_text

WEST = Route("WEST", 30, 100, [Stretch(60, "trombone"), Hold(300, 2), Stretch(20)])


@pytest.mark.parametrize(
    ("route", "deviation", "text"),
    [
        (WEST, 0, "on time"),
        (WEST, -20, "speed up 0:20"),
        (WEST, 155, "slow down 1:40, trombone 0:55"),
        (WEST, 175, "slow down 1:40, trombone 1:00, stretch 0:15"),
        (WEST, 300, "hold 5:00 (1 lap)"),
        (WEST, 610, "slow down 0:10, hold 10:00 (2 laps)"),
        (WEST, 790, "slow down 1:40, trombone 1:00, stretch 0:20, hold 10:00 (2 laps), delay 0:10"),
        (None, 75, "delay 1:15"),
    ],
)
def test_speed_first_then_stretches_then_whole_laps(route, deviation, text):
    assert advice_text(route, deviation) == text


@pytest.mark.parametrize("lap", [50, 181, 300])
def test_instructions_add_up_and_explain_every_delay_that_the_route_can_fly(lap):
    route = WEST.replace(schemes=[Stretch(80), Hold(lap, 3)])
    for deviation in range(-30, route.decelerate + 50):
        steps = advise(route, deviation)
        assert sum(step.seconds for step in steps) == deviation
        flyable = deviation <= route.decelerate and not any(
            a < deviation < b for a, b in route.gaps
        )
        assert flyable == all(step.action is not Action.DELAY for step in steps)
