"""The route, heights and speeds that BlueSky is given, compared with the plan's flights."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from merge_gui.files.results.bluesky_file import bluesky_text, first_second
from solvers import solve
from solvers.airspace import Clearance, Kind
from tests.solvers.airspace.areas import AREAS, read


@cache
def holding_plan():
    alone = read(AREAS[1]).subset([0])
    return solve(alone.replace_aircraft(0, pinned=alone.aircraft[0].nominal + 800), "greedy").plan


def commands(plan, word):
    """The second and the numbers of each command `word`."""
    for line in bluesky_text(plan).splitlines()[1:]:
        clock, command = line.split(">")
        if command.startswith(f"{word} "):
            time = np.dot([float(each) for each in clock.split(":")], [3600, 60, 1])
            yield time + first_second(plan), *map(float, command.split(",")[1:])


def test_the_route_follows_the_flight_through_its_hold_and_its_turns():
    plan = holding_plan()
    (flight,) = plan.flights.values()
    assert flight.laps > 0
    route = np.array([plan.chart.plane.place(*row[1:]) for row in commands(plan, "ADDWPT")])
    assert abs(route[:, None] - flight.seconds.place).min(axis=1).max() < 0.06
    route_nm = abs(np.diff([flight.motion.place[0], *route])).sum()
    assert route_nm == pytest.approx(abs(np.diff(flight.seconds.place)).sum(), abs=0.2)


def levelled_plan():
    plan = solve(read(AREAS[1]).subset([0]), "greedy").plan
    (flight,) = plan.flights.values()
    flight = flight.given(Clearance(flight.entry + 30, Kind.MAINTAIN, altitude=16_000))
    flight = flight.given(Clearance(flight.entry + 200, Kind.DESCEND_VIA))
    assert flight.seconds.altitude[199] == 16_000
    return replace(plan, flights={flight.callsign: flight})


@pytest.mark.parametrize("make_plan", [holding_plan, levelled_plan])
def test_the_altitude_commands_give_the_flights_heights(make_plan):
    plan = make_plan()
    (flight,) = plan.flights.values()
    orders = {round(time): rest for time, *rest in commands(plan, "ALT")}
    feet = target_ft = flight.seconds.altitude[0]
    feet_per_minute = 0
    for second, planned_ft in enumerate(flight.seconds.altitude, flight.entry):
        assert feet == pytest.approx(planned_ft, abs=50)
        target_ft, feet_per_minute = orders.get(second, (target_ft, feet_per_minute))
        feet += np.clip(target_ft - feet, -feet_per_minute / 60, feet_per_minute / 60)
