"""The separation monitor, which compares the flown positions of aircraft at every second.

Two aircraft lose separation when they are closer than both the horizontal and the vertical minimum.
Aircraft that are both established on parallel final approaches are exempt from that. An aircraft
also loses separation when it flies in another's trail at less than the wake distance.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from solvers.airspace.chart.chart import Chart
from solvers.airspace.control.encounters import Encounter, encounters_of, unbroken_periods
from solvers.airspace.flight.flight import Flight
from solvers.arrays import Ints
from solvers.model.clock import format_clock


@dataclass(frozen=True)
class Loss:
    """A loss of separation: an unbroken period in which two aircraft break one rule."""

    ids: tuple[str, str]
    """The two callsigns. First comes the aircraft that makes the wake or, under the radar rule, the
    one that reaches its final point sooner.
    """
    first: int
    """The first second of the loss."""
    last: int
    """The last second of the loss."""
    time: int
    """The second at which the two are closest horizontally."""
    miles: float
    """The horizontal distance at `time`, in NM; under the wake rule, along the trail."""
    feet: float
    """The vertical distance at `time`, in feet; under the wake rule, from the trail."""
    place: complex
    """The place on the map midway between the two at `time`."""
    near: str
    """The fix on either aircraft's tracks that is nearest to `place`."""
    wake_miles: float | None = None
    """The wake distance in NM that is not kept; None for a loss of radar separation."""
    at_entry: bool = False
    """Whether the two are in conflict as the later enters, before it can be given a clearance.
    Only the losses of a `Plan` are marked.
    """

    def text(self, start: datetime | None = None) -> str:
        """Describe the loss in a sentence. `start` is the date and time of second 0, if known.

        Distances are rounded down, so that a loss never reads as the minimum itself.
        """
        leader, follower = self.ids
        miles = math.floor(self.miles * 10) / 10
        if self.wake_miles is None:
            feet = math.floor(self.feet / 10) * 10
            what = f"{leader} and {follower} are {miles} NM and {feet:,} ft apart"
        else:
            needed = f"whose wake needs {self.wake_miles:g} NM"
            what = f"{follower} is {miles} NM behind {leader}, {needed},"
        text = f"{what} at {format_clock(self.time, start)}, near {self.near}"
        if self.at_entry:
            return f"{text} (in conflict on entry, before any clearance can be given)"
        return text


def monitor(chart: Chart, flights: Sequence[Flight]) -> tuple[Loss, ...]:
    """Find every loss of separation among some flights.

    Parameters
    ----------
    chart
        The chart, whose `minima` and wake distances apply.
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
    chart: Chart,
    flight: Flight,
    others: Iterable[Flight],
    until: float = math.inf,
    *,
    margin_s: int = 0,
) -> Iterator[Loss]:
    """Yield the losses between `flight` and each of `others`. See `encounters_of`."""
    for encounter in encounters_of(chart, flight, others, until, margin_s=margin_s):
        lost = np.flatnonzero(encounter.lost(flight.seconds.altitude))
        for period in unbroken_periods(lost):
            yield _loss(flight, encounter, lost[period])


def seconds_lost(losses: Iterable[Loss]) -> int:
    """Return the total duration of `losses`, in seconds."""
    return sum(loss.last - loss.first + 1 for loss in losses)


def _loss(flight: Flight, encounter: Encounter, lost: Ints) -> Loss:
    """Describe the loss at the consecutive indices `lost` of an encounter's arrays."""
    other = encounter.other
    closest = lost[encounter.miles[lost].argmin()]
    time = int(encounter.time[closest])
    place = complex(sum(each.seconds.place[time - each.entry] for each in (flight, other))) / 2
    if encounter.wake_miles is None:
        leader, follower = sorted((flight, other), key=lambda each: each.end)
    else:
        leader, follower = (other, flight) if encounter.other_makes_wake else (flight, other)
    own_ft = flight.seconds.altitude[encounter.sample[closest]]
    return Loss(
        ids=(leader.callsign, follower.callsign),
        first=int(encounter.time[lost[0]]),
        last=int(encounter.time[lost[-1]]),
        time=time,
        miles=float(encounter.miles[closest]),
        feet=float(abs(own_ft - encounter.other_ft[closest])),
        place=place,
        near=_nearest_fix(place, (flight, other)),
        wake_miles=encounter.wake_miles,
    )


def _nearest_fix(place: complex, flights: Iterable[Flight]) -> str:
    courses = [track.course for flight in flights for track in flight.tracks]
    _, name = min(
        (abs(fix_place - place), waypoint.fix)
        for course in courses
        for waypoint, fix_place in zip(course.waypoints, course.places, strict=True)
    )
    return name
