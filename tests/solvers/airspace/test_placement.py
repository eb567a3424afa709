import numpy as np
import pytest

from solvers import UniformSeparation
from solvers.airspace import (
    Chart,
    ChartPoint,
    ChartRoute,
    DogLeg,
    Fix,
    Holding,
    Plane,
    Position,
    Track,
    TrackKey,
    Waypoint,
    charted,
    outlines,
)
from solvers.airspace.placement import Room
from solvers.studies.capacity.operated.levers import stretch_levers

OWN, OTHER = TrackKey("OWN", "END"), TrackKey("OTHER", "END")


def encloses(outline, places):
    """Whether any of `places` is over a mile inside `outline`, closed by a straight line."""
    closed = np.concatenate([outline, np.linspace(outline[-1], outline[0], 200)])
    rays = closed - places[:, None]
    winding = np.angle(rays[:, 1:] * rays[:, :-1].conjugate()).sum(axis=1)
    return bool(((abs(winding) > np.pi) & (abs(rays).min(axis=1) > 1)).any())


def two_routes(other_north_nm, **own):
    """OWN flies east to END. OTHER flies beside it, and joins at the last moment."""
    places = {
        "A": -60,
        "B": -30,
        "END": 0,
        "X": -60 + other_north_nm * 1j,
        "Y": other_north_nm * 1j,
    }
    positions = {
        name: Plane(Position(48, -20)).position(complex(at)) for name, at in places.items()
    }
    tracks = {"OWN": "AB", "OTHER": "XY"}
    routes = [
        ChartRoute(
            name,
            [
                Track(
                    "END",
                    [Waypoint(fix, 8000, 220) for fix in fixes],
                    **(own if name == "OWN" else {}),
                )
            ],
        )
        for name, fixes in tracks.items()
    ]
    return Chart(
        [Fix(name, at.latitude, at.longitude) for name, at in positions.items()],
        [ChartPoint("END", Waypoint("END", 8000, 220))],
        routes,
        holds=[Holding("B")] if "hold" in own else [],
    )


@pytest.mark.parametrize(("north_nm", "turn"), [(-2.5, "left"), (2.5, "right"), (-20, "right")])
def test_a_hold_turns_away_from_another_route(north_nm, turn):
    chart = two_routes(north_nm, hold="B")
    hold = Room(chart).turned_clear(chart.holds[0])
    drawn = outlines(chart.replace(holds=[hold]))
    assert hold.turn == turn
    assert not encloses(drawn[OWN].hold, drawn[OTHER].usual)


def test_a_dog_leg_has_room_until_it_reaches_another_route():
    room = Room(two_routes(8))
    # An apex 8 NM to the side of a 30 NM segment adds exactly 4 NM.
    assert room.clear_miles(OWN, DogLeg("A", "left", 1), 20) == 3
    assert room.clear_miles(OWN, DogLeg("A", "right", 1), 20) == 20


@pytest.mark.parametrize("north_nm", [-4, 4])
def test_the_dog_legs_that_carry_a_demand_keep_clear_of_each_other(north_nm):
    scenario = charted(two_routes(north_nm), UniformSeparation(90))
    for lever in stretch_levers(scenario):
        scenario = lever.pull(scenario, 8)
    drawn = outlines(scenario.chart)
    for key, other in ((OWN, OTHER), (OTHER, OWN)):
        (added,) = drawn[key].schemes
        assert added.scheme.invented
        assert not encloses(added.longest, drawn[other].usual)
        assert not encloses(added.longest, drawn[other].schemes[0].longest)
