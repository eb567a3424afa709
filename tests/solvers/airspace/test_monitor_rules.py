"""The monitor on straight flights at 180 kt, which cover a mile in 20 s."""

import cmath
import math

import pytest

from solvers import Aircraft, UniformSeparation
from solvers.airspace import (
    Chart,
    ChartPoint,
    ChartRoute,
    Loss,
    Track,
    Waypoint,
    charted,
    entering,
    monitor,
)
from solvers.airspace.control.monitor import losses_of
from tests.solvers.airspace.charts import PLANE, STRAIGHT, fixes_at, one_track, two_tracks


def flights_of(scenario):
    return [entering(scenario, index) for index in range(len(scenario))]


def losses_in(scenario):
    return monitor(scenario.chart, flights_of(scenario))


def periods(scenario):
    return [(loss.first, loss.last) for loss in losses_in(scenario)]


def two_paths(one, other):
    """The aircraft A and B, due at 5,000 s, through these places to separate final points."""
    fixes, points, routes = [], [], []
    for name, places in zip("AB", (one, other), strict=True):
        named = {f"{name}{number}": place for number, place in enumerate(places)}
        *waypoints, end = (Waypoint(fix, 0, 180) for fix in named)
        fixes += fixes_at(**named)
        points.append(ChartPoint(end.fix, end))
        routes.append(ChartRoute(name, [Track(end.fix, waypoints)]))
    aircraft = [Aircraft(name, 5000, route=name) for name in "AB"]
    chart = Chart(fixes, points, routes, centre=PLANE.centre)
    return charted(chart, UniformSeparation(60), aircraft)


def test_a_loss_has_the_distances_place_and_fix_of_its_closest_moment():
    # They fly in opposite directions, 2.46 NM apart, and are abeam 12 NM east at 4,840 s.
    east, west = (2 + 5j, 20 + 5j), (24 + 7.46j, 3 + 7.46j)
    scenario = two_tracks(east, west, nominal=(5000, 5020))
    (loss,) = losses_in(scenario)
    assert (loss.ids, loss.first, loss.time, loss.last) == (("A", "B"), 4823, 4840, 4857)
    assert loss.miles == pytest.approx(2.46, abs=1e-3)
    assert loss.place == pytest.approx(12 + 6.23j, abs=1e-2)
    assert loss.near == "A2"


def test_a_loss_is_put_in_words_with_its_distances_rounded_down():
    loss = Loss(("A", "B"), 50, 70, 60, miles=2.99, feet=998, place=0j, near="MID")
    assert loss.text() == "A and B are 2.9 NM and 990 ft apart at 00:01:00, near MID"


@pytest.mark.parametrize(("miles", "expected"), [(2.99, [4800]), (2.998, []), (3, [])])
def test_only_rounding_is_forgiven_at_the_minimum(miles, expected):
    east, west = (-10, 10), (10 + miles * 1j, -10 + miles * 1j)
    found = [loss.time for loss in losses_in(two_tracks(east, west))]
    assert found == expected


def test_a_loss_of_one_second_at_entry_is_found():
    # B enters in the very second, and at the very place, at which A ends.
    scenario = two_tracks((-10, 0), (0, 10j), nominal=(5000, 5200))
    assert periods(scenario) == [(5000, 5000)]


def test_aircraft_that_are_far_away_or_gone_do_not_hide_a_later_conflict():
    nominal = {"GONE": 1000, "FAR": 4500, "NEAR": 4980, "A": 5000}
    aircraft = [Aircraft(name, time, route="IN") for name, time in nominal.items()]
    scenario = one_track(STRAIGHT).replace(aircraft=aircraft)
    *others, flight = flights_of(scenario)
    (loss,) = losses_of(scenario.chart, flight, others)
    assert (loss.ids, loss.first, loss.last) == (("NEAR", "A"), 3800, 4980)
    (early,) = losses_of(scenario.chart, flight, others, until=4000)
    assert early.last == 4000


@pytest.mark.parametrize(("degrees", "losses"), [(14.5, 0), (15.5, 1)])
def test_finals_are_parallel_within_15_degrees(degrees, losses):
    north = (-20j, 0)
    converging = (1 + cmath.rect(20, math.radians(degrees - 90)), 1)
    assert len(losses_in(two_tracks(north, converging))) == losses


def test_parallel_finals_are_exempt_only_within_30_miles():
    long_final, short_final = (50.02, 10), (45.02 + 1j, 10 + 1j)
    # Each is just over 30 NM from its final point 600 s before it ends.
    assert periods(two_tracks(long_final, short_final)) == [(4300, 4400)]
    assert periods(two_tracks(long_final, short_final, nominal=(5000, 5020))) == [(4320, 4420)]


@pytest.mark.parametrize(("degrees", "losses"), [(9.5, 0), (10.5, 1), (60, 1)])
def test_an_aircraft_still_intercepting_its_final_is_not_exempt(degrees, losses):
    intercepting = (10 + 1j + cmath.rect(12, math.radians(degrees)), 10 + 1j, 1j)
    scenario = two_paths((25, 0), intercepting)
    flights = flights_of(scenario)
    for one, other in (flights, reversed(flights)):
        found = list(losses_of(scenario.chart, one, [other]))
        assert len(found) == losses
        # The turn onto the final is 10 NM, or 200 s, before the end.
        assert all(4790 <= loss.last <= 4810 for loss in found)


def test_aircraft_in_trail_to_one_final_point_are_never_exempt():
    far, gate, end = (Waypoint(name, 0, 180) for name in STRAIGHT)
    points = [ChartPoint("END", end), ChartPoint("MID", gate, leg=Track("END"))]
    chart = Chart(fixes_at(**STRAIGHT), points, [ChartRoute("IN", [Track("MID", [far])])])
    aircraft = [Aircraft("A", 5000, route="IN"), Aircraft("B", 5020, route="IN")]
    assert periods(charted(chart, UniformSeparation(60), aircraft)) == [(3820, 5000)]


@pytest.mark.parametrize(("upper", "losses"), [(1990, 1), (2000, 0)])
def test_the_vertical_distance_is_the_difference_of_the_altitudes(upper, losses):
    found = losses_in(two_tracks((-20, 20), (-20j, 20j), heights=(1000, upper)))
    assert [loss.feet for loss in found] == pytest.approx([990] * losses)


def test_a_pair_that_parts_and_meets_again_has_two_losses():
    # They start together, fly 8 NM apart, and converge on one place at 5,000 s.
    scenario = two_paths((-12, 4j, 12), (-12, -4j, 12))
    entry = entering(scenario, 0).entry
    # At 18.4° to each side, they are 3 NM apart after 4.74 NM, which takes 94.7 s.
    assert periods(scenario) == [(entry, entry + 94), (5000 - 94, 5000)]
