"""Builds scenarios on a chart, and spaces their traffic as an upstream sector would."""

from collections.abc import Sequence
from typing import Any

from solvers.airspace.chart.chart import Chart
from solvers.airspace.entries import EntryGates
from solvers.model.aircraft import Aircraft
from solvers.model.scenario import Scenario
from solvers.model.separation import Separation
from solvers.model.study.pattern import Pattern
from solvers.model.study.study import Study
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
        Gives the design, and the mix of routes and wake classes. Its aircraft are replaced. If its
        study has shares for the routes, those are used.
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
    route_shares = scenario.study.route_shares if scenario.study else ()
    study = Study(pattern=pattern or Pattern(), route_shares=route_shares)
    generated = TrafficSource.of_study(scenario, study).generate(rate, duration, seed)
    return spaced_at_entry(scenario.replace(aircraft=generated.aircraft), miles)


def spaced_at_entry(scenario: Scenario, miles: float = ENTRY_MILES) -> Scenario:
    """Delay nominal times until no aircraft is in conflict as it enters the area.

    Aircraft that enter at the same fix are spaced in trail, and none enters where another is
    passing. If an aircraft would enter before second 0, all aircraft with a route are also delayed
    together.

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
    gates = EntryGates(chart, miles)
    arrivals = sorted(
        (each.nominal - gates.flight_seconds(each.route), index, each.route)
        for index, each in enumerate(scenario.aircraft)
        if each.route is not None
    )
    earliest_entry = min((time for time, _, _ in arrivals), default=0)
    shift_s = max(-earliest_entry, 0)
    aircraft = list(scenario.aircraft)
    for wanted, index, route in arrivals:
        nominal = gates.admit(route, wanted) + gates.flight_seconds(route) + shift_s
        aircraft[index] = aircraft[index].replace(nominal=nominal)
    return scenario.replace(aircraft=aircraft)
