"""Turns a schedule into clearances for all aircraft, flies them, and reports the outcome."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.control.monitor import Loss, losses_of, monitor
from solvers.airspace.control.reach import MAX_MISS_S, options_for_track
from solvers.airspace.control.stacks import with_levels
from solvers.airspace.derivation import allowance_of, derive
from solvers.airspace.flight.flight import Flight, State
from solvers.airspace.flight.words import Spoken, spoken
from solvers.model import passing
from solvers.model.points import BranchPath, Passes
from solvers.model.scenario import Scenario
from solvers.validation import ScenarioError, quote

_MAX_OPTIONS_PER_TRACK = 8
_MAX_REPLANNING_ROUNDS = 2
_MAX_FINDINGS_IN_WARNING = 3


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
            return f"{len(self.losses):,} {noun} of separation in flight"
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


class _Task(NamedTuple):
    """An aircraft to be cleared: its final time, its flight so far, and its time at each point."""

    final: int
    flight: Flight
    times: Passes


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
    return Flight.entering(aircraft.id, entry, courses, route.hold, scenario.start)


def fly(
    scenario: Scenario, passes: Sequence[Passes], stop: Callable[[], bool] | None = None
) -> Plan:
    """Choose clearances that meet a schedule, fly them, and monitor the flights.

    In order of arrival, each aircraft gets the simplest clearances that keep it separated from
    those ahead. Aircraft that still lose separation are then cleared again, considering all the
    others. This is a heuristic, so a reported loss may be avoidable.

    Parameters
    ----------
    scenario
        A scenario with a chart.
    passes
        For each aircraft, its time in seconds at each point, as in `Result.passes`.
    stop
        Called before each aircraft is cleared. Once it returns true, the aircraft that have no
        flight yet are listed in `Plan.unflown`.

    Returns
    -------
    Plan
        The flights and the problems found.

    Raises
    ------
    ScenarioError
        If the scenario has no chart.
    """
    chart = _require_chart(scenario)
    unflown = {}
    tasks = []
    for index, callsign in enumerate(scenario.ids):
        scheduled = passing.flight_of(scenario, index, passes[index])
        if scenario.aircraft[index].route is None or scheduled is None:
            unflown[callsign] = f"{callsign} is on no track of the chart"
        else:
            flight = entering(scenario, index, scheduled.path)
            tasks.append(_Task(scheduled.times[-1], flight, scheduled.passes))
    tasks.sort(key=lambda each: each.final)

    everyone = {each.flight.callsign for each in tasks}
    flights = _choose_clearances(chart, tasks, {}, everyone, stop)
    losses = monitor(chart, list(flights.values()))
    for _ in range(_MAX_REPLANNING_ROUNDS):
        if not losses:
            break
        in_conflict = {callsign for loss in losses for callsign in loss.ids}
        new_flights = _choose_clearances(chart, tasks, flights, in_conflict, stop)
        new_losses = monitor(chart, list(new_flights.values()))
        if seconds_lost(new_losses) >= seconds_lost(losses):
            break
        flights, losses = new_flights, new_losses

    for _, flight, times in tasks:
        if reason := _why_unflown(flight.callsign, flights.get(flight.callsign), times):
            unflown[flight.callsign] = reason
    return Plan(scenario, flights, losses, unflown)


def _choose_clearances(
    chart: Chart,
    tasks: Sequence[_Task],
    previous: Mapping[str, Flight],
    callsigns: Collection[str],
    stop: Callable[[], bool] | None,
) -> dict[str, Flight]:
    """Return the `previous` flights, with the aircraft in `callsigns` cleared anew, one by one."""
    flights = dict(previous)
    final_times = [each.final for each in tasks]
    names = [each.flight.callsign for each in tasks]
    longest_flight_s = max((final - flight.entry for final, flight, _ in tasks), default=0)
    for final, flight, times in tasks:
        if flight.callsign not in callsigns:
            continue
        if stop is not None and stop():
            break
        # Only aircraft that may be in the air at the same time matter.
        low = bisect_left(final_times, flight.entry)
        high = bisect_right(final_times, final + longest_flight_s)
        others = [
            flights[name] for name in names[low:high] if name in flights and name != flight.callsign
        ]
        flights[flight.callsign] = _clear_from_entry(chart, flight, times, others)
    return flights


def clear_around_traffic(
    chart: Chart,
    flight: Flight,
    times: Passes,
    others: Sequence[Flight],
    now: int,
    finished: Callable[[Flight, int], Flight],
) -> Flight:
    """Add the simplest clearances that meet the given times and avoid other aircraft.

    Parameters
    ----------
    chart
        The chart, whose `minima` apply.
    flight
        The flight to clear.
    times
        The second at which it should pass each point ahead.
    others
        The flights to stay separated from.
    now
        The first second at which a clearance may be given.
    finished
        Completes an option before it is judged, for example by assigning its levels in a stack. It
        is called with the option and the index of the track being cleared.

    Returns
    -------
    Flight
        The cleared flight. Where every option tried loses separation, the one that loses it for the
        fewest seconds is taken.
    """
    for index in range(flight.track_at(now), len(flight.tracks)):
        time = times[flight.tracks[index].course.to]
        tried = []
        for draft in islice(options_for_track(flight, index, now, time), _MAX_OPTIONS_PER_TRACK):
            option = finished(draft, index)
            # The choice for this track cannot affect a loss that ends before the track, or now.
            track_start = option.tracks[index - 1].end + option.held if index > 0 else -math.inf
            ignored_until = max(track_start, now - 1)
            all_losses = losses_of(chart, option, others, until=time)
            losses = [loss for loss in all_losses if loss.last > ignored_until]
            tried.append((seconds_lost(losses), option))
            if not losses:
                break
        _, flight = min(tried, key=lambda each: each[0])
    return flight


def _clear_from_entry(
    chart: Chart, flight: Flight, times: Passes, others: Sequence[Flight]
) -> Flight:
    def assign_levels(option: Flight, track_index: int) -> Flight:
        # Only the first track can have a hold.
        return with_levels(chart, option, others, flight.entry) if track_index == 0 else option

    return clear_around_traffic(chart, flight, times, others, flight.entry, assign_levels)


def seconds_lost(losses: Sequence[Loss]) -> int:
    """Return the total duration of `losses`, in seconds."""
    return sum(loss.last - loss.first + 1 for loss in losses)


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
