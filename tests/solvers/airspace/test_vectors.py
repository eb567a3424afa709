"""Headings, short cuts and levels in the flight model."""

import random
from contextlib import suppress

import numpy as np
import pytest

from solvers.airspace import (
    Clearance,
    Holding,
    Kind,
    Runway,
    Trombone,
    Unable,
    Wind,
    entering,
    words,
)
from tests.solvers.airspace.areas import AREAS, read
from tests.solvers.airspace.charts import CIRCUIT, PLANE, STRAIGHT, one_track

CORNER = {"FAR": -40 + 30j, "BEND": -40, "END": 0}


def flight_on(places, *schemes, **fields):
    return entering(one_track(places, *schemes, **fields), 0)


def told(flight, after_s, kind, **fields):
    return flight.given(Clearance(flight.entry + after_s, kind, **fields))


def state(flight, after_s):
    return flight.at(flight.entry + after_s)


def last_words(flight):
    return words(flight, flight.clearances[-1])


def test_a_heading_is_reached_at_rate_one_and_kept():
    flight = told(flight_on(STRAIGHT, speeds=(160,)), 100, Kind.HEADING, heading=180)
    assert last_words(flight) == "turn right heading 180"
    courses = [state(flight, time).course for time in (100, 115, 130, 200)]
    assert courses == pytest.approx([90, 135, 180, 180], abs=0.5)
    assert [flight.heading_at(flight.entry + time) for time in (99, 200)] == [None, 180]


def test_the_side_that_is_said_is_flown_even_if_it_is_the_long_way():
    flight = flight_on(STRAIGHT, speeds=(160,))
    flight = told(flight, 100, Kind.HEADING, heading=180, turn="left")
    courses = [state(flight, time).course for time in (145, 190)]
    assert courses == pytest.approx([315, 180], abs=0.5)


def test_the_wind_blows_an_aircraft_off_its_heading():
    flight = told(flight_on(STRAIGHT, wind=Wind(270, 30)), 100, Kind.HEADING, heading=360)
    assert state(flight, 200).course == pytest.approx(np.degrees(np.arctan(30 / 180)), abs=0.1)


def test_an_aircraft_left_on_a_heading_turns_back_at_the_edge_of_the_area():
    scenario = one_track(STRAIGHT)
    flight = told(entering(scenario, 0), 100, Kind.HEADING, heading=360)
    (at_the_edge,) = flight.edge_times
    assert flight.at(at_the_edge).place.imag == pytest.approx(scenario.chart.area.north, abs=0.01)
    assert flight.heading_at(at_the_edge + 1) is None
    assert flight.at(flight.end).place == pytest.approx(0, abs=0.01)
    assert not told(flight, 150, Kind.DIRECT_TO, fix="MID").edge_times
    assert told(flight, 500, Kind.DIRECT_TO, fix="END").edge_times == [at_the_edge]


def test_a_short_cut_saves_what_the_triangle_says():
    usual = flight_on(CORNER)
    direct = told(usual, 0, Kind.DIRECT_TO, fix="END")
    assert last_words(direct) == "proceed direct END"
    assert direct.end - direct.entry == pytest.approx(50 / 180 * 3600, abs=4)


@pytest.mark.parametrize(
    ("after_s", "fix", "reason"),
    [
        (0, "NOWHERE", "we can go direct to MID or END only"),
        (700, "MID", "we can go direct to END only"),
        (0, "MID", "already proceeding to MID"),
    ],
)
def test_direct_is_only_to_a_fix_ahead(after_s, fix, reason):
    with pytest.raises(Unable, match=reason):
        told(flight_on(STRAIGHT), after_s, Kind.DIRECT_TO, fix=fix)


def test_direct_stops_at_the_next_merge_point():
    flight = entering(read(AREAS[0]), 0)
    first, second = (track.course.waypoints[-1].fix for track in flight.tracks[:2])
    assert flight.direct_fixes(flight.entry)[-1] == first
    assert flight.refusal(Clearance(flight.entry, Kind.DIRECT_TO, fix=second))


def test_a_scheme_or_hold_that_is_left_out_cannot_be_used():
    flight = flight_on(CIRCUIT, Trombone("BASE", 10), hold=Holding("BASE"))
    flight = told(told(flight, 0, Kind.EXTEND), 0, Kind.HOLD)
    direct = told(flight, 0, Kind.DIRECT_TO, fix="TURN")
    assert direct.laps == 0
    assert direct.end < flight_on(CIRCUIT).end
    assert direct.refusal(Clearance(direct.entry, Kind.HOLD)) == "unable, already past BASE"
    assert direct.refusal(Clearance(direct.entry, Kind.EXTEND))


def test_an_aircraft_in_its_hold_leaves_the_fix_on_the_heading():
    holding = told(flight_on(STRAIGHT, hold=Holding("MID")), 0, Kind.HOLD)
    flight = holding.given(Clearance(round(holding.joins) + 30, Kind.HEADING, heading=180))
    assert (flight.laps, last_words(flight)) == (1, "leave MID heading 180")
    assert flight.at(flight.leaves).place == pytest.approx(-30, abs=0.05)
    assert flight.at(flight.leaves + 60).course == pytest.approx(180, abs=0.5)
    assert "on a heading" in flight.refusal(Clearance(round(flight.leaves), Kind.HOLD))


def test_an_aircraft_sent_direct_to_a_runway_lines_up_first():
    runway = Runway("09", *PLANE.locate(0j)[:2], 90)
    flight = told(flight_on(STRAIGHT, runways=[runway]), 1000, Kind.HEADING, heading=30)
    flight = told(flight, 1180, Kind.DIRECT_TO, fix="END")
    assert flight.at(flight.end - 30).place.imag == pytest.approx(0, abs=0.3)
    assert flight.at(flight.end).course == pytest.approx(90, abs=0.5)


def test_a_descent_goes_below_the_track_and_waits_there_for_it():
    usual = entering(read(AREAS[0]), 0)
    level = round(state(usual, 0).altitude - 3000, -3)
    low = told(usual, 0, Kind.DESCEND, altitude=level)
    stopping = told(usual, 0, Kind.MAINTAIN, altitude=level)
    assert state(low, 60).altitude < state(usual, 60).altitude - 900
    assert state(stopping, 60).altitude == pytest.approx(state(usual, 60).altitude, abs=1)
    resumed = told(low, 100, Kind.DESCEND_VIA).seconds.altitude
    assert resumed[100] < usual.seconds.altitude[100] - 500
    waiting_for_the_track = np.minimum(usual.seconds.altitude, resumed[100])
    assert resumed[100:] == pytest.approx(waiting_for_the_track[100:], abs=1)
    with pytest.raises(Unable, match="minimum altitude"):
        told(usual, 0, Kind.DESCEND, altitude=100)


def random_clearance(dice, flight, time):
    kind = dice.choice([Kind.HEADING, Kind.DIRECT_TO] * 3 + list(Kind))
    fields = {
        Kind.HEADING: {"heading": dice.randint(1, 360), "turn": dice.choice([None, "left"])},
        Kind.DIRECT_TO: {"fix": dice.choice([None, *flight.direct_fixes(time)])},
        Kind.REDUCE: {"knots": 200},
        Kind.MAINTAIN: {"altitude": 1000 * dice.randint(3, 14)},
        Kind.DESCEND: {"altitude": 1000 * dice.randint(3, 14)},
        Kind.LEVEL: {"altitude": 14_000},
    }
    return Clearance(time, kind, **fields.get(kind, {}))


@pytest.mark.parametrize("area", AREAS, ids=lambda each: each.stem)
def test_any_clearances_leave_the_past_alone_and_can_be_flown(area):
    scenario = read(area)
    dice = random.Random(1)
    checked = 0
    for index in range(12):
        flight = entering(scenario, index % len(scenario))
        time = flight.entry
        for _ in range(8):
            time += dice.choice([0, 5, 60, 200])
            with suppress(Unable):
                before = flight.seconds
                flight = flight.given(random_clearance(dice, flight, time))
                after, past = flight.seconds, slice(time - flight.entry)
                assert np.allclose(after.place[past], before.place[past], atol=0.002)
                assert np.allclose(after.altitude[past], before.altitude[past], atol=3)
                flown_kt = 3600 * np.abs(np.diff(after.place))[:-1]
                assert np.allclose(flown_kt, after.groundspeed[:-2], rtol=0.06)
                assert np.degrees(np.abs(np.diff(after.direction))).max() < 5.5
                assert np.abs(np.diff(after.altitude)).max() * 60 < 5000
                assert abs(after.place[-1] - flight.tracks[-1].course.places[-1]) < 0.1
                checked += 1
    assert checked > 40
