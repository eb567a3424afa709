"""The wake rule, on level flights at 180 kt, which cover a mile in 20 s."""

import pytest

from solvers import Aircraft
from solvers.airspace import Spacing, entering, fly, monitor
from tests.solvers.airspace.charts import STRAIGHT, one_track, two_tracks
from tests.solvers.airspace.independent_monitor import faults_in


def in_trail(wakes, seconds, spacing=None):
    aircraft = [
        Aircraft(name, time, route="IN", wake=wake)
        for name, time, wake in zip("AB", (5000, 5000 + seconds), wakes, strict=True)
    ]
    scenario = one_track(STRAIGHT).replace(aircraft=aircraft)
    (end,) = scenario.chart.points
    return scenario.replace(chart=scenario.chart.replace(points=[end.replace(separation=spacing)]))


def behind_a_heavy(track, feet):
    """B is a medium that ends 80 s after A, which flies east along the axis at 2,000 ft."""
    scenario = two_tracks((-20, 20), track, heights=(2000, 2000 + feet), nominal=(5000, 5080))
    return scenario.replace_aircraft(0, wake="H").replace_aircraft(1, wake="M")


def losses_in(scenario):
    return monitor(scenario.chart, [entering(scenario, 0), entering(scenario, 1)])


def test_a_medium_too_close_behind_a_heavy_is_a_loss_that_is_put_in_words():
    scenario = in_trail("HM", 93)
    (loss,) = losses_in(scenario)
    assert (loss.ids, loss.wake_miles, loss.last) == (("A", "B"), 5, 5000)
    assert loss.text().startswith("B is 4.6 NM behind A, whose wake needs 5 NM, at ")
    assert faults_in(fly(scenario, [{"END": 5000}, {"END": 5093}])) == [("wake", "A", "B")]


@pytest.mark.parametrize(
    ("wakes", "seconds", "losses"),
    [("HM", 95, 1), ("HM", 97, 0), ("MH", 65, 0), ("MM", 65, 0), ("HH", 75, 1), ("JL", 150, 1)],
)
def test_icaos_distances_are_kept_to_within_a_fifth_of_a_mile(wakes, seconds, losses):
    assert len(losses_in(in_trail(wakes, seconds))) == losses


@pytest.mark.parametrize(("wakes", "losses"), [("XY", 1), ("YX", 0)])
def test_a_matrix_gives_the_distances_that_exceed_its_least(wakes, losses):
    spacing = Spacing([[4, 7], [4, 4]], ("X", "Y"))
    assert len(losses_in(in_trail(wakes, 70, spacing))) == losses


@pytest.mark.parametrize(("feet", "losses"), [(110, 0), (100, 1), (-990, 1), (-1000, 0)])
def test_the_wake_reaches_from_100_ft_above_the_trail_to_1000_ft_below(feet, losses):
    assert len(losses_in(behind_a_heavy((-20, 20), feet))) == losses


@pytest.mark.parametrize(("aside", "losses"), [(0.24j, 1), (0.26j, 0)])
def test_the_wake_is_half_a_mile_wide_even_between_parallel_finals(aside, losses):
    assert len(losses_in(behind_a_heavy((-20 + aside, 20 + aside), 0))) == losses


def test_crossing_a_trail_is_a_loss_for_those_seconds():
    scenario = behind_a_heavy((-20j, 20j), -500).replace_aircraft(1, nominal=5090)
    (loss,) = losses_in(scenario)
    assert (loss.time - loss.first, loss.last - loss.first) == pytest.approx((0, 10), abs=2)
    assert loss.feet == pytest.approx(500)
