"""The separation monitor, which compares the flown positions of aircraft at every second.

Two aircraft lose separation when they are closer than both the horizontal and the vertical minimum.
Aircraft that are both established on parallel final approaches are exempt from each other.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from solvers.airspace.chart.chart import Chart
from solvers.airspace.flight.flight import Flight
from solvers.airspace.flight.path import Places
from solvers.airspace.flight.turns import wrap_angle
from solvers.arrays import Floats
from solvers.model.clock import format_clock

_MAX_PARALLEL_ANGLE_RAD = math.radians(15)
_MAX_ANGLE_OFF_FINAL_RAD = math.radians(10)
_MAX_FINAL_LENGTH_NM = 30
# Rounding must not turn a distance of exactly the minimum into a loss.
_TOLERANCE_NM = 0.005
_TOLERANCE_FT = 1.0


@dataclass(frozen=True)
class Loss:
    """A loss of separation: an unbroken period in which two aircraft are within both minima."""

    ids: tuple[str, str]
    """The two callsigns. The aircraft that reaches its final point sooner comes first."""
    first: int
    """The first second of the loss."""
    last: int
    """The last second of the loss."""
    time: int
    """The second at which the two are closest horizontally."""
    miles: float
    """The horizontal distance at `time`, in NM."""
    feet: float
    """The vertical distance at `time`, in feet."""
    place: complex
    """The place on the map midway between the two at `time`."""
    near: str
    """The fix on either aircraft's tracks that is nearest to `place`."""

    def text(self, start: datetime | None = None) -> str:
        """Describe the loss in a sentence. `start` is the date and time of second 0, if known.

        Distances are rounded down, so that a loss never reads as the minimum itself.
        """
        return (
            f"{self.ids[0]} and {self.ids[1]} are {math.floor(self.miles * 10) / 10} NM and "
            f"{math.floor(self.feet / 10) * 10:,} ft apart at {format_clock(self.time, start)}, "
            f"near {self.near}"
        )


def monitor(chart: Chart, flights: Sequence[Flight]) -> tuple[Loss, ...]:
    """Find every loss of separation among some flights.

    Parameters
    ----------
    chart
        The chart, whose `minima` apply.
    flights
        The flights, in any order.

    Returns
    -------
    tuple[Loss, ...]
        The losses, in order of their first second.
    """
    airborne: list[Flight] = []
    losses: list[Loss] = []
    for flight in sorted(flights, key=lambda each: each.entry):
        airborne = [other for other in airborne if round(other.end) >= flight.entry]
        losses += losses_of(chart, flight, airborne)
        airborne.append(flight)
    return tuple(sorted(losses, key=lambda each: (each.first, each.ids)))


def losses_of(
    chart: Chart, flight: Flight, others: Iterable[Flight], until: float = math.inf
) -> Iterator[Loss]:
    """Yield the losses between `flight` and each of `others`, up to the second `until`."""
    minima = chart.minima
    for other in others:
        first = max(flight.entry, other.entry)
        last = round(min(flight.end, other.end, until))
        if first > last:
            continue
        own_places, own_altitudes = _positions(flight, first, last)
        other_places, other_altitudes = _positions(other, first, last)
        miles = np.abs(own_places - other_places)
        if miles.min() >= minima.miles:
            continue
        feet = np.abs(own_altitudes - other_altitudes)
        lost = (miles < minima.miles - _TOLERANCE_NM) & (feet < minima.feet - _TOLERANCE_FT)
        if lost.any() and _on_parallel_finals(flight, other):
            exempt_from = max(_established_time(flight), _established_time(other), first)
            lost[exempt_from - first :] = False
        # The indices at which `lost` changes are, in turn, the start and the end of a loss.
        edges = np.flatnonzero(np.diff(lost, prepend=False, append=False)).tolist()
        for begins, ends in zip(edges[::2], edges[1::2], strict=True):
            closest = begins + int(miles[begins:ends].argmin())
            place = complex(own_places[closest] + other_places[closest]) / 2
            leader, follower = sorted((flight, other), key=lambda each: each.end)
            yield Loss(
                ids=(leader.callsign, follower.callsign),
                first=first + begins,
                last=first + ends - 1,
                time=first + closest,
                miles=float(miles[closest]),
                feet=float(feet[closest]),
                place=place,
                near=_nearest_fix(place, (flight, other)),
            )


def _positions(flight: Flight, first: int, last: int) -> tuple[Places, Floats]:
    """Return a flight's places and altitudes at each second from `first` to `last` inclusive."""
    period = slice(first - flight.entry, last + 1 - flight.entry)
    return flight.seconds.place[period], flight.seconds.altitude[period]


def _on_parallel_finals(one: Flight, other: Flight) -> bool:
    if one.tracks[-1].course.to == other.tracks[-1].course.to:
        return False
    return (
        abs(wrap_angle(one.motion.direction[-1] - other.motion.direction[-1]))
        <= _MAX_PARALLEL_ANGLE_RAD
    )


def _established_time(flight: Flight) -> int:
    """Return the second from which a flight stays on its final course, near its final point."""
    flown = flight.seconds
    off_course = np.abs(flown.direction - flown.direction[-1]) > _MAX_ANGLE_OFF_FINAL_RAD
    too_far = np.abs(flown.place - flown.place[-1]) > _MAX_FINAL_LENGTH_NM
    not_established = np.flatnonzero(off_course | too_far)
    if len(not_established) == 0:
        return flight.entry
    return flight.entry + int(not_established[-1]) + 1


def _nearest_fix(place: complex, flights: Iterable[Flight]) -> str:
    courses = [track.course for flight in flights for track in flight.tracks]
    _, name = min(
        (abs(fix_place - place), waypoint.fix)
        for course in courses
        for waypoint, fix_place in zip(course.waypoints, course.places, strict=True)
    )
    return name
