"""Builds scenarios on a chart, and spaces their traffic as an upstream sector would."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.tracks import ChartRoute
from solvers.airspace.derivation import allowance_of, derive
from solvers.airspace.flight.progress import usual_progress
from solvers.model.aircraft import Aircraft
from solvers.model.scenario import Scenario
from solvers.model.separation import Separation
from solvers.model.study.pattern import Pattern
from solvers.traffic.source import TrafficSource

ENTRY_MILES = 10.0
"""The default distance in trail between aircraft that enter at the same fix."""


def charted(
    chart: Chart, separation: Separation, aircraft: Sequence[Aircraft] = (), **fields: Any
) -> Scenario:
    """Return a new scenario on a chart.

    Parameters
    ----------
    chart
        The chart, from which the scenario's routes and points are derived.
    separation
        The separation in seconds at each point that has none in NM on the chart.
    aircraft
        The aircraft, which name routes of the chart.
    **fields
        Other fields of `Scenario`. Here `order` defaults to "route", which forbids overtaking on a
        route.

    Raises
    ------
    ScenarioError
        If the scenario is invalid.
    """
    return Scenario(tuple(aircraft), separation, chart=chart, **{"order": "route", **fields})


def spaced_traffic(
    scenario: Scenario,
    rate: float,
    duration: int,
    seed: int | str,
    *,
    pattern: Pattern | None = None,
    miles: float = ENTRY_MILES,
) -> Scenario:
    """Return a copy of a scenario with generated traffic, spaced at the entry fixes.

    Parameters
    ----------
    scenario
        Gives the design, and the mix of routes and wake classes. Its aircraft are replaced.
    rate
        The demand, in aircraft an hour.
    duration
        The length of the traffic, in seconds.
    seed
        The same seed gives the same traffic.
    pattern
        How arrivals are spread over time; by default a Poisson process.
    miles
        The least distance in trail at an entry fix, in NM.

    Raises
    ------
    ScenarioError
        If the rate or duration is out of range, or the scenario's separation is given for each
        pair.
    """
    generated = TrafficSource.of(scenario, pattern).generate(rate, duration, seed)
    return spaced_at_entry(scenario.replace(aircraft=generated.aircraft), miles)


class _Entry(NamedTuple):
    """Where a route starts, its flight time to the final point, and the spacing at its start."""

    fix: str
    flight_s: int
    spacing_s: int


def spaced_at_entry(scenario: Scenario, miles: float = ENTRY_MILES) -> Scenario:
    """Delay nominal times until aircraft that enter at the same fix are spaced in trail.

    If an aircraft would enter before second 0, all aircraft with a route are also delayed together.

    Parameters
    ----------
    scenario
        The scenario. Without a chart it is returned unchanged.
    miles
        The least distance in trail at an entry fix, in NM.

    Returns
    -------
    Scenario
        A copy with the new nominal times.
    """
    chart = scenario.chart
    if chart is None:
        return scenario
    entry_of = {route.name: _route_entry(chart, route, miles) for route in chart.routes}
    arrivals = sorted(
        (each.nominal - entry_of[each.route].flight_s, index, each.route)
        for index, each in enumerate(scenario.aircraft)
        if each.route is not None
    )
    earliest_entry = min((time for time, _, _ in arrivals), default=0)
    shift_s = max(-earliest_entry, 0)
    aircraft = list(scenario.aircraft)
    fix_free_at: dict[str, int] = {}
    for wanted, index, route_name in arrivals:
        fix, flight_s, spacing_s = entry_of[route_name]
        enters = max(wanted, fix_free_at.get(fix, wanted))
        fix_free_at[fix] = enters + spacing_s
        aircraft[index] = aircraft[index].replace(nominal=enters + flight_s + shift_s)
    return scenario.replace(aircraft=aircraft)


def _route_entry(chart: Chart, route: ChartRoute, miles: float) -> _Entry:
    keys = chart.keys_from(TrackKey(route.name, route.branches[0].to))
    courses = [derive(chart).courses[key] for key in keys]
    entry_speed_kt = usual_progress(courses[0]).ahead.groundspeed[0]
    return _Entry(
        fix=courses[0].waypoints[0].fix,
        flight_s=sum(allowance_of(course).seconds for course in courses),
        spacing_s=math.ceil(3600 * miles / entry_speed_kt),
    )
