"""Finds the moments at which an aircraft can enter the area without being in conflict at once."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.chart import Chart
from solvers.airspace.derivation import derive
from solvers.airspace.flight.flight import Flight
from solvers.airspace.wake import wake_distances
from solvers.model.intervals import Interval

_TIME_TO_ACT_S = 75
"""After entering, an aircraft must be clear for this long: enough to climb one level."""
_MARGIN_NM = 0.5


class _Entered(NamedTuple):
    time: int
    route: str


class EntryGates:
    """Admits aircraft to the routes of a chart, each at the first second at which it is clear.

    Aircraft that enter at one fix are `miles` (NM) in trail. One that enters at another fix is
    clear of those that pass nearby, if all fly their first branch with no clearance.
    """

    def __init__(self, chart: Chart, miles: float) -> None:
        self._miles = miles
        self._feet = chart.minima.feet
        finals = (point.name for point in chart.points if point.leg is None)
        wake_nm = [each for final in finals for each in wake_distances(chart, final).values()]
        self._clear_nm = max([chart.minima.miles, *wake_nm]) + _MARGIN_NM
        self._usual = {route.name: _usual_flight(chart, route.name) for route in chart.routes}
        self._longest_s = max((each.end for each in self._usual.values()), default=0)
        self._fix_free_at: dict[str, int] = {}
        self._recent: list[_Entered] = []
        self._too_near = cache(self._offsets_too_near)

    def flight_seconds(self, route: str) -> int:
        """Return the usual seconds from the entry fix of `route` to its final point."""
        return round(self._usual[route].end)

    def admit(self, route: str, wanted: int) -> int:
        """Return the second, from `wanted` on, at which an aircraft enters on `route`.

        Aircraft must be admitted in order of `wanted`.
        """
        fix = self._fix_of(route)
        self._recent = [each for each in self._recent if each.time + self._longest_s >= wanted]
        time = max(wanted, self._fix_free_at.get(fix, wanted))
        for first, last in sorted(self._blocked_periods(route, time)):
            if first <= time <= last:
                time = last + 1
        entry_speed_kt = self._usual[route].motion.groundspeed[0]
        self._fix_free_at[fix] = time + math.ceil(3600 * self._miles / entry_speed_kt)
        self._recent.append(_Entered(time, route))
        return time

    def _fix_of(self, route: str) -> str:
        return self._usual[route].tracks[0].course.waypoints[0].fix

    def _blocked_periods(self, route: str, earliest: int) -> list[Interval]:
        periods = []
        for time, other in self._recent:
            if time + self._longest_s < earliest:
                continue
            if offsets := self._too_near(other, route):
                periods.append((time + offsets[0], time + offsets[1]))
            if offsets := self._too_near(route, other):
                periods.append((time - offsets[1], time - offsets[0]))
        return periods

    def _offsets_too_near(self, passing: str, entering: str) -> Interval | None:
        """Return the seconds after an entry on `passing` at which none can enter on `entering`."""
        if self._fix_of(passing) == self._fix_of(entering):
            return None
        whole = self._usual[passing].seconds
        start = self._usual[entering].seconds
        places, altitudes = start.place[:_TIME_TO_ACT_S], start.altitude[:_TIME_TO_ACT_S]
        reach_nm = self._clear_nm + np.abs(places - places[0]).max()
        nearby = np.flatnonzero(np.abs(whole.place - places[0]) < reach_nm)
        is_near = np.abs(whole.place[nearby, None] - places) < self._clear_nm
        is_level = np.abs(whole.altitude[nearby, None] - altitudes) < self._feet
        rows, seconds_after_entry = np.nonzero(is_near & is_level)
        offsets = nearby[rows] - seconds_after_entry
        return (int(offsets.min()), int(offsets.max())) if len(offsets) else None


def _usual_flight(chart: Chart, route: str) -> Flight:
    """Return the flight along a route's first branch that enters at second 0."""
    first_branch = next(key for key in chart.tracks if key.route == route)
    keys = chart.keys_from(first_branch)
    return Flight.entering(route, 0, [derive(chart).courses[key] for key in keys])
