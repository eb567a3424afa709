"""Turns a schedule into clearances for all aircraft, flies them, and reports the outcome."""

import dataclasses
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from solvers.airspace.allowance import allowance_of
from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.control.clearing import Arrival, ClearedTraffic
from solvers.airspace.control.monitor import Loss, losses_of, monitor
from solvers.airspace.control.reach import MAX_MISS_S
from solvers.airspace.derivation import derive
from solvers.airspace.flight.flight import Flight, State
from solvers.airspace.flight.words import Spoken, spoken
from solvers.model.passing import TimedPath, flight_of
from solvers.model.points import BranchPath, Passes
from solvers.model.scenario import Scenario
from solvers.validation import ScenarioError, quote

_MAX_FINDINGS_IN_WARNING = 3
# A clearance that is given at entry takes this long to move an aircraft noticeably.
_FIRST_EFFECT_S = 15


@dataclass(frozen=True, eq=False)
class Plan:
    """A schedule as it is flown on a chart: each aircraft's flight, and the problems found."""

    scenario: Scenario
    """The scenario whose schedule was flown."""
    flights: Mapping[str, Flight]
    """The flights by callsign, in order of arrival."""
    losses: tuple[Loss, ...]
    """The losses of separation, in order of time."""
    unflown: Mapping[str, str]
    """By callsign, why an aircraft does not meet its scheduled times. If it has a flight, that
    comes as near to them as it can.
    """

    @property
    def chart(self) -> Chart:
        """The scenario's chart."""
        return _require_chart(self.scenario)

    @property
    def clear(self) -> bool:
        """Whether every aircraft meets its times and no separation is lost."""
        return not self.losses and not self.unflown

    @property
    def findings(self) -> list[str]:
        """A sentence for each loss of separation, and then for each entry of `unflown`."""
        losses = [loss.text(self.scenario.start) for loss in self.losses]
        return [*losses, *self.unflown.values()]

    @property
    def headline(self) -> str:
        """A summary such as "2 losses of separation in flight"; empty if the plan is clear."""
        if self.losses:
            noun = "loss" if len(self.losses) == 1 else "losses"
            headline = f"{len(self.losses):,} {noun} of separation in flight"
            if at_entry := sum(loss.at_entry for loss in self.losses):
                return f"{headline} ({at_entry:,} already on entry)"
            return headline
        if self.unflown:
            return f"{len(self.unflown):,} cannot be flown on the chart"
        return ""

    @property
    def warning(self) -> str:
        """The headline followed by the first few findings; empty if the plan is clear."""
        if self.clear:
            return ""
        named = "; ".join(self.findings[:_MAX_FINDINGS_IN_WARNING])
        more = "; and more" if len(self.findings) > _MAX_FINDINGS_IN_WARNING else ""
        return f"{self.headline}: {named}{more}."

    def findings_of(self, callsign: str) -> list[str]:
        """Return the findings that concern the aircraft `callsign`."""
        losses = [each.text(self.scenario.start) for each in self.losses if callsign in each.ids]
        return losses + ([self.unflown[callsign]] if callsign in self.unflown else [])

    def spoken_to(self, callsign: str) -> tuple[Spoken, ...]:
        """Return the clearances of `callsign` as (time, text) pairs; empty if it has no flight."""
        return spoken(self.flights[callsign]) if callsign in self.flights else ()

    def at(self, time: float) -> dict[str, State]:
        """Return, by callsign, the state of every aircraft that is in the air at second `time`."""
        states = ((callsign, flight.at(time)) for callsign, flight in self.flights.items())
        return {callsign: state for callsign, state in states if state is not None}


def entering(scenario: Scenario, index: int, path: BranchPath | None = None) -> Flight:
    """Return the flight of one aircraft as it enters the area, before any clearance.

    Parameters
    ----------
    scenario
        A scenario with a chart.
    index
        The aircraft's index in `scenario.aircraft`.
    path
        The branch to fly, one of `scenario.paths_of(index)`; by default the first.

    Returns
    -------
    Flight
        The flight at the usual speeds, with no delay scheme.

    Raises
    ------
    ScenarioError
        If the scenario has no chart, or the aircraft has no route.
    """
    aircraft = scenario.aircraft[index]
    route = scenario.route_of(index)
    chart = _require_chart(scenario)
    if route is None:
        raise ScenarioError(f"aircraft {quote(aircraft.id)} has no route, so it has no track")
    path = path or scenario.paths_of(index)[0]
    courses = [derive(chart).courses[k] for k in chart.keys_from(TrackKey(route.name, path.first))]
    entry = aircraft.nominal + path.offsets[0] - allowance_of(courses[0]).seconds
    return Flight.entering(
        aircraft.id, entry, courses, route.hold, scenario.start, aircraft.wake, chart.area
    )


def fly(
    scenario: Scenario,
    passes: Sequence[Passes],
    stop: Callable[[], bool] | None = None,
    *,
    levels: bool = False,
) -> Plan:
    """Choose clearances that meet a schedule, fly them, and monitor the flights.

    In order of arrival, each aircraft gets the simplest clearances that keep it separated from
    those ahead. If it finds none, the aircraft in its way choose theirs again. No time of the
    schedule is changed. This is a heuristic, so a reported loss may be avoidable.

    Parameters
    ----------
    scenario
        A scenario with a chart.
    passes
        For each aircraft, its time in seconds at each point, as in `Result.passes`.
    stop
        Called before each aircraft is cleared. Once it returns true, the aircraft that have no
        flight yet are listed in `Plan.unflown`.
    levels
        Whether any aircraft may be cleared to a level above its track, to pass over another. By
        default only those that hold are.

    Returns
    -------
    Plan
        The flights and the problems found.

    Raises
    ------
    ScenarioError
        If the scenario has no chart.
    """
    traffic = ClearedTraffic(_require_chart(scenario), levels=levels)
    for scheduled in in_order_of_arrival(scenario, passes):
        if stop is not None and stop():
            break
        traffic.accept(traffic.propose(arrival_of(scenario, scheduled)))
    return monitored_plan(scenario, passes, traffic.flights)


def in_order_of_arrival(scenario: Scenario, passes: Sequence[Passes]) -> list[TimedPath]:
    """Return the paths and times in `passes`, by final time, of the aircraft that have a track."""
    paths = (_charted_path(scenario, index, each) for index, each in enumerate(passes))
    return sorted((each for each in paths if each is not None), key=lambda each: each.times[-1])


def arrival_of(scenario: Scenario, scheduled: TimedPath) -> Arrival:
    """Return an aircraft of a schedule as it enters the area, with the times that it must meet."""
    return Arrival(entering(scenario, scheduled.aircraft, scheduled.path), scheduled.passes)


def monitored_plan(
    scenario: Scenario, passes: Sequence[Passes], flights: Mapping[str, Flight]
) -> Plan:
    """Return the plan of `flights`, with its losses and the aircraft that miss their `passes`."""
    chart = _require_chart(scenario)
    unflown = {}
    for index, callsign in enumerate(scenario.ids):
        if _charted_path(scenario, index, passes[index]) is None:
            unflown[callsign] = f"{callsign} is on no track of the chart"
        elif reason := _why_unflown(callsign, flights.get(callsign), passes[index]):
            unflown[callsign] = reason
    in_order = sorted(flights.values(), key=lambda each: each.end)
    losses = tuple(
        dataclasses.replace(loss, at_entry=is_conflict_at_entry(chart, loss, flights))
        for loss in monitor(chart, in_order)
    )
    return Plan(scenario, {each.callsign: each for each in in_order}, losses, unflown)


def is_conflict_at_entry(chart: Chart, loss: Loss, flights: Mapping[str, Flight]) -> bool:
    """Return whether `loss` begins as one of its `flights` enters, and would with no clearance."""
    pair = [flights[callsign] for callsign in loss.ids]
    too_soon = max(each.entry for each in pair) + _FIRST_EFFECT_S
    if loss.first > too_soon:
        return False
    one, other = (each.until(-math.inf) for each in pair)
    return any(losses_of(chart, one, [other], until=too_soon))


def _charted_path(scenario: Scenario, index: int, passes: Passes) -> TimedPath | None:
    return None if scenario.aircraft[index].route is None else flight_of(scenario, index, passes)


def _why_unflown(name: str, flight: Flight | None, times: Passes) -> str | None:
    if flight is None:
        return f"{name} was not flown, as the work was stopped"
    for point, time in times.items():
        miss_s = flight.passes[point] - time
        if abs(miss_s) > MAX_MISS_S:
            side = "late" if miss_s > 0 else "early"
            return f"{name} passes {point} {abs(miss_s):,.0f} s {side} at best"
    return None


def _require_chart(scenario: Scenario) -> Chart:
    if scenario.chart is None:
        raise ScenarioError("the scenario has no chart, so there is nothing to fly on")
    return scenario.chart
