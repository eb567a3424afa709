"""Finds when two flights are so near on the map that only their heights can separate them.

There are two rules. Under the radar rule, two aircraft within the chart's miles must keep its feet.
Under the wake rule, an aircraft that is on another's trail, and less than the wake distance behind,
must be well above or below that trail. The monitor reports the encounters in which the heights do
not suffice, and `levels` changes heights until they do.
"""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.airspace.chart.chart import Chart
from solvers.airspace.flight.flight import Flight
from solvers.airspace.flight.turns import wrap_angle
from solvers.airspace.wake import wake_distances
from solvers.arrays import Floats, Ints

_MAX_PARALLEL_ANGLE_RAD = math.radians(15)
_MAX_ANGLE_OFF_FINAL_RAD = math.radians(10)
_MAX_FINAL_LENGTH_NM = 30
_MAX_OFF_CENTRELINE_NM = 0.3

_TRAIL_HALF_WIDTH_NM = 0.25
_WAKE_TOLERANCE_NM = 0.2
_WAKE_ABOVE_TRAIL_FT = 100
_WAKE_BELOW_TRAIL_FT = 1000
# No aircraft covers more than twice this in a second, the step at which a trail is sampled.
_HALF_TRAIL_STEP_NM = 0.12

# Rounding must not turn a distance of exactly the minimum into a loss.
_TOLERANCE_NM = 0.005
TOLERANCE_FT = 1.0


class Encounter(NamedTuple):
    """An unbroken period in which one rule asks a flight to keep a height from another flight.

    Each array has an entry for each second of the period.
    """

    other: Flight
    time: Ints
    miles: Floats
    """The distance between the two in NM; under the wake rule, along the trail."""
    sample: Ints
    """The index in the flight's `seconds` at which its height counts. For a flight that makes the
    wake, that is when it was at the place where the other is now.
    """
    other_ft: Floats
    """The height of the other flight, or of its trail."""
    under_ft: float
    """The flight is separated if it is this far under `other_ft`."""
    over_ft: float
    """The flight is separated if it is this far over `other_ft`."""
    wake_miles: float | None = None
    """The wake distance in NM; None under the radar rule."""
    other_makes_wake: bool = False

    def lost(self, altitude: Floats) -> NDArray[np.bool_]:
        """Return whether separation is lost at each second, given all the flight's altitudes."""
        above_ft = altitude[self.sample] - self.other_ft
        return (above_ft > TOLERANCE_FT - self.under_ft) & (above_ft < self.over_ft - TOLERANCE_FT)


def encounters_of(
    chart: Chart,
    flight: Flight,
    others: Iterable[Flight],
    until: float = math.inf,
    *,
    margin_nm: float = 0.0,
    margin_s: int = 0,
) -> Iterator[Encounter]:
    """Yield the encounters between `flight` and each of `others`.

    Parameters
    ----------
    chart
        The chart, whose minima and wake distances apply.
    flight, others
        The flight from whose side the encounters are described, and the flights that it may meet.
    until
        The last second to look at.
    margin_nm
        Miles that are added to every distance of the rules.
    margin_s
        Seconds by which the exemption on parallel finals is put off.
    """
    radar_nm = chart.minima.miles - _TOLERANCE_NM + margin_nm
    for other in others:
        first = max(flight.entry, other.entry)
        last = round(min(flight.end, other.end, until))
        if first > last:
            continue
        own_places = flight.seconds.place[first - flight.entry : last + 1 - flight.entry]
        other_places = other.seconds.place[first - other.entry : last + 1 - other.entry]
        miles = np.abs(own_places - other_places)
        closest_nm = miles.min()
        if closest_nm < radar_nm:
            near = np.flatnonzero(miles < radar_nm)
            yield from _radar_encounters(
                flight, other, first + near, miles[near], chart.minima.feet, margin_s
            )
        for leader, follower in ((other, flight), (flight, other)):
            wake_nm = wake_distance(chart, leader, follower)
            reach_nm = wake_nm - _WAKE_TOLERANCE_NM + _TRAIL_HALF_WIDTH_NM + margin_nm
            if wake_nm and closest_nm < reach_nm:
                time = first + np.flatnonzero(miles < reach_nm)
                on_trail = _on_trail(leader, follower, time, wake_nm, margin_nm)
                yield from _wake_encounters(flight, other, on_trail, wake_nm, leader is other)


def stack_encounters(chart: Chart, flight: Flight, others: Iterable[Flight]) -> Iterator[Encounter]:
    """Yield the periods in which `flight` is in one stack with each of `others`.

    The monitor does not ask for it, but each aircraft is given a level of its own, even while two
    are on opposite sides of the pattern.
    """
    hold = flight.tracks[0].course.hold
    if hold is None or not flight.laps:
        return
    for other in others:
        other_hold = other.tracks[0].course.hold
        if other_hold is None or other_hold.fix != hold.fix or not other.laps:
            continue
        first = math.ceil(max(flight.joins, other.joins))
        time = np.arange(first, math.floor(min(flight.leaves, other.leaves)) + 1)
        if len(time):
            samples, other_samples = time - flight.entry, time - other.entry
            miles = np.abs(flight.seconds.place[samples] - other.seconds.place[other_samples])
            feet = chart.minima.feet
            other_ft = other.seconds.altitude[other_samples]
            yield Encounter(other, time, miles, samples, other_ft, feet, feet)


def wake_distance(chart: Chart, leader: Flight, follower: Flight) -> float:
    """Return the NM that `follower` must keep behind `leader` on its trail; 0 if there are none."""
    if leader.wake is None or follower.wake is None:
        return 0
    distances = wake_distances(chart, follower.tracks[-1].course.to)
    return distances.get((leader.wake, follower.wake), 0)


def unbroken_periods(time: Ints) -> list[slice]:
    """Return the slices of the increasing seconds `time` in which no second is missing."""
    if len(time) == 0:
        return []
    breaks = (np.flatnonzero(np.diff(time) > 1) + 1).tolist()
    return [slice(a, b) for a, b in zip([0, *breaks], [*breaks, len(time)], strict=True)]


def _radar_encounters(
    flight: Flight, other: Flight, time: Ints, miles: Floats, feet: float, margin_s: int
) -> Iterator[Encounter]:
    if _on_parallel_finals(flight, other):
        established = max(_established_time(flight), _established_time(other))
        not_exempt = time < established + margin_s
        time, miles = time[not_exempt], miles[not_exempt]
    for period in unbroken_periods(time):
        seconds = time[period]
        other_ft = other.seconds.altitude[seconds - other.entry]
        yield Encounter(other, seconds, miles[period], seconds - flight.entry, other_ft, feet, feet)


class _OnTrail(NamedTuple):
    """The seconds at which a follower is too close behind a leader, on the leader's trail."""

    time: Ints
    passed: Ints
    """The second at which the leader was nearest to where the follower is."""
    behind_nm: Floats


def _on_trail(
    leader: Flight, follower: Flight, time: Ints, wake_nm: float, margin_nm: float
) -> _OnTrail:
    """Return those of the seconds `time` at which `follower` is in the wake, ignoring heights."""
    trail, flown_nm = leader.seconds, leader.miles_flown
    now = time - leader.entry
    oldest = flown_nm.searchsorted(flown_nm[now] - wake_nm)
    # A row for each second, and a column for each sample of the trail, from the leader backwards.
    samples = np.maximum(now[:, None] - np.arange((now - oldest).max() + 1), oldest[:, None])
    places = follower.seconds.place[time - follower.entry]
    columns = np.abs(places[:, None] - trail.place[samples]).argmin(axis=1)
    nearest = samples[np.arange(len(time)), columns]
    # The real part is along the trail, and the imaginary part is across it.
    offset = (places - trail.place[nearest]) * np.exp(-1j * trail.direction[nearest])
    behind_nm = flown_nm[now] - flown_nm[nearest] - offset.real
    in_wake = (
        (np.abs(offset.imag) <= _TRAIL_HALF_WIDTH_NM + margin_nm)
        & (np.abs(offset.real) <= _HALF_TRAIL_STEP_NM)
        & (behind_nm > 0)
        & (behind_nm < wake_nm - _WAKE_TOLERANCE_NM + margin_nm)
    )
    return _OnTrail(time[in_wake], nearest[in_wake] + leader.entry, behind_nm[in_wake])


def _wake_encounters(
    flight: Flight, other: Flight, on_trail: _OnTrail, wake_nm: float, other_makes_wake: bool
) -> Iterator[Encounter]:
    time, passed, behind_nm = on_trail
    # Exactly 100 ft above the trail is still in the wake.
    above_trail_ft = _WAKE_ABOVE_TRAIL_FT + 2 * TOLERANCE_FT
    if other_makes_wake:
        own_time, other_time = time, passed
        under_ft, over_ft = float(_WAKE_BELOW_TRAIL_FT), above_trail_ft
    else:
        own_time, other_time = passed, time
        under_ft, over_ft = above_trail_ft, float(_WAKE_BELOW_TRAIL_FT)
    for period in unbroken_periods(time):
        yield Encounter(
            other,
            time[period],
            behind_nm[period],
            own_time[period] - flight.entry,
            other.seconds.altitude[other_time[period] - other.entry],
            under_ft,
            over_ft,
            wake_nm,
            other_makes_wake,
        )


def _on_parallel_finals(one: Flight, other: Flight) -> bool:
    if one.tracks[-1].course.to == other.tracks[-1].course.to:
        return False
    return (
        abs(wrap_angle(one.motion.direction[-1] - other.motion.direction[-1]))
        <= _MAX_PARALLEL_ANGLE_RAD
    )


def _established_time(flight: Flight) -> int:
    """Return the second from which a flight stays on its final course, near its final point.

    A vector can have that course anywhere, even on the other runway's final approach. Until it is
    back on its track, a vectored aircraft must therefore be on its own centreline too.
    """
    flown = flight.seconds
    off_course = np.abs(flown.direction - flown.direction[-1]) > _MAX_ANGLE_OFF_FINAL_RAD
    too_far = np.abs(flown.place - flown.place[-1]) > _MAX_FINAL_LENGTH_NM
    aside_nm = ((flown.place - flown.place[-1]) * np.exp(-1j * flown.direction[-1])).imag
    vectored_aside = (flown.time < flight.rejoins) & (np.abs(aside_nm) > _MAX_OFF_CENTRELINE_NM)
    not_established = np.flatnonzero(off_course | too_far | vectored_aside)
    if len(not_established) == 0:
        return flight.entry
    return flight.entry + int(not_established[-1]) + 1
