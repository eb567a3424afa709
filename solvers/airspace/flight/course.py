"""Lays a chart's track out on the flat map, as the corners that an aircraft flies to."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.parts import Wind
from solvers.airspace.chart.schemes import DogLeg, Holding, PointMerge, Scheme, Trombone
from solvers.airspace.chart.tracks import Track, Waypoint, span_of
from solvers.airspace.flight.air import true_airspeed, turn_radius
from solvers.airspace.flight.turns import Pose

_SAME_PLACE_NM = 0.01
_LOWEST_LEVEL_OVER_RUNWAY_FT = 1500


class Vertex(NamedTuple):
    """A corner of a path, with the speeds that apply on the segment that leads to it."""

    order: float
    """The waypoint's index on the track. A corner that a scheme adds has a fractional index."""
    place: complex
    altitude: float
    """The altitude at the corner, in feet."""
    speed: float
    """The usual indicated airspeed in knots. `least` and `greatest` bound the cleared speeds."""
    least: float
    greatest: float
    radius: float
    """The radius in NM of the turn onto the segment."""
    fly_over: bool


class Detour(NamedTuple):
    """The geometry of a delay scheme at its full extension."""

    scheme: Scheme
    start: int
    """The index of the waypoint at which the detour leaves the usual path."""
    rejoin: int
    """The index of the waypoint at which it is back on the usual path."""
    outer: tuple[Vertex, ...]
    """The corners that replace the usual ones between `start` and `rejoin`."""


@dataclass(frozen=True, eq=False)
class Course:
    """A track laid out on the flat map, with everything that is needed to fly it.

    Courses compare by identity, which makes them cheap cache keys. `lay_out` returns the same
    object for equal tracks.
    """

    to: str
    """The name of the merge point at which the track ends."""
    waypoints: tuple[Waypoint, ...]
    """All waypoints, including the merge points at the ends."""
    places: tuple[complex, ...]
    """The place of each waypoint on the map, in NM."""
    start: Pose
    usual: tuple[Vertex, ...]
    """The corners after the start, for an aircraft that gets no clearance."""
    exit: float | None
    """The direction in which the next leg leaves the merge point; None at a final point."""
    detours: tuple[Detour, ...]
    """The delay schemes, in the order of flight."""
    hold: Holding | None
    wind: Wind
    transition_altitude: float
    """Levels above this altitude, in feet, are spoken as flight levels."""
    ends_on_runway: bool

    @property
    def lowest_level(self) -> int:
        """The lowest level, in whole hundreds of feet, to which an aircraft may be cleared."""
        feet = self.waypoints[-1].altitude
        if self.ends_on_runway:
            feet += _LOWEST_LEVEL_OVER_RUNWAY_FT
        return math.ceil(feet / 100) * 100

    def fix_at(self, corner: Vertex) -> str:
        """Return the name of the fix at one of the `usual` corners."""
        return self.waypoints[int(corner.order)].fix

    @property
    def hold_order(self) -> int | None:
        """The index of the holding fix in `waypoints`; None without a hold."""
        fixes = [each.fix for each in self.waypoints]
        return None if self.hold is None else fixes.index(self.hold.fix)

    @property
    def hold_altitude(self) -> float:
        """The track's altitude in feet at the holding fix, or at its start if it has no hold."""
        return self.waypoints[self.hold_order or 0].altitude


def lay_out(chart: Chart, key: TrackKey) -> Course:
    """Return the course of the track `key` of `chart`."""
    track = chart.tracks[key]
    following = TrackKey(None, track.to)
    own_hold = chart.hold_of(track)
    own_holds = [] if own_hold is None else [own_hold]
    all_holds = [hold for each in chart.tracks.values() if (hold := chart.hold_of(each))]
    waypoints = list(chart.waypoints_of(key))
    for at, each in enumerate(waypoints):
        # Tracks that meet at a point must agree in speed, whichever of them has the hold.
        at_a_point = at == len(waypoints) - 1 or (at == 0 and key.route is None)
        holds = all_holds if at_a_point else own_holds
        if limits_kt := [hold.speed for hold in holds if hold.fix == each.fix]:
            waypoints[at] = each.at_most(min(limits_kt)).replace(fly_over=True)
    return _build_course(
        track,
        tuple(waypoints),
        tuple(chart.place_of(each.fix) for each in waypoints),
        _first_direction(chart, key),
        _first_direction(chart, following) if following in chart.tracks else None,
        own_hold,
        chart.wind,
        chart.transition_altitude,
        chart.is_on_runway(track.to),
    )


def _first_direction(chart: Chart, key: TrackKey) -> float:
    fixes = [each.fix for each in chart.waypoints_of(key)]
    second = 1
    for scheme in chart.tracks[key].schemes:
        if isinstance(scheme, PointMerge) and scheme.fix == fixes[0]:
            # The usual path skips the sequencing leg.
            _, second = span_of(scheme, fixes)
    steps = (chart.place_of(fix) - chart.place_of(fixes[0]) for fix in fixes[second:])
    return cmath.phase(next(step for step in steps if abs(step) > _SAME_PLACE_NM))


@lru_cache(maxsize=1024)
def _build_course(
    track: Track,
    waypoints: tuple[Waypoint, ...],
    places: tuple[complex, ...],
    direction: float,
    exit: float | None,
    hold: Holding | None,
    wind: Wind,
    transition_altitude: float,
    ends_on_runway: bool,
) -> Course:
    # Turns are sized for the highest speed with a tailwind, so a speed change never moves the path.
    fastest = true_airspeed(
        [each.greatest or each.speed for each in waypoints], [each.altitude for each in waypoints]
    )
    corners = {
        order: Vertex(
            order,
            places[order],
            to.altitude,
            previous.speed,
            previous.least or previous.speed,
            previous.greatest or previous.speed,
            turn_radius(float(fastest[order - 1]) + wind.speed),
            to.fly_over,
        )
        for order, (previous, to) in enumerate(pairwise(waypoints), start=1)
    }
    detours = []
    for scheme in track.schemes:
        start, rejoin = span_of(scheme, [each.fix for each in waypoints])
        if isinstance(scheme, PointMerge):
            outer = tuple(corners.pop(order) for order in range(start + 1, rejoin))
        elif isinstance(scheme, Trombone):
            outer = trombone_corners(
                places, corners[start + 1], waypoints[start].altitude, scheme.miles
            )
        else:
            outer = (
                _dog_leg_apex(scheme, places[start], waypoints[start].altitude, corners[rejoin]),
            )
        detours.append(Detour(scheme, start, rejoin, outer))
    detours.sort(key=lambda each: each.start)
    pose = Pose(places[0], direction)
    usual = tuple(corners.values())
    return Course(
        track.to,
        waypoints,
        places,
        pose,
        usual,
        exit,
        tuple(detours),
        hold,
        wind,
        transition_altitude,
        ends_on_runway,
    )


def unit(step: complex) -> complex:
    """Return the vector of length 1 in the direction of `step`; east if `step` is zero."""
    return cmath.rect(1, cmath.phase(step))


def trombone_corners(
    places: tuple[complex, ...], base: Vertex, altitude: float, miles: float
) -> tuple[Vertex, ...]:
    """Return the corners of an extended trombone.

    Parameters
    ----------
    places
        The places of the track's waypoints.
    base
        The corner at which the base leg usually ends.
    altitude
        The altitude at the end of the downwind, in feet.
    miles
        The extension of the downwind, in NM.

    Returns
    -------
    tuple[Vertex, ...]
        The new end of the downwind and, unless the track ends at `base`, the new end of the base
        leg.
    """
    start = int(base.order) - 1
    far, *turn = trombone_places(places, start, miles)
    downwind = base._replace(order=start + 0.5, place=far, altitude=altitude, fly_over=False)
    return downwind, *(base._replace(place=each) for each in turn)


def trombone_places(places: Sequence[complex], start: int, miles: float) -> tuple[complex, ...]:
    """Return the places of `trombone_corners`, for a downwind that ends at `places[start]`."""
    far = places[start] + miles * unit(places[start] - places[start - 1])
    if start + 2 == len(places):
        return (far,)
    base, final = places[start + 1 : start + 3]
    return far, base - miles * unit(final - base)


def _dog_leg_apex(scheme: DogLeg, start: complex, altitude: float, end: Vertex) -> Vertex:
    """Return the tip of the isosceles triangle that lengthens a segment by `scheme.miles`."""
    midway = (altitude + end.altitude) / 2
    return end._replace(
        order=end.order - 0.5, place=scheme.apex(start, end.place), altitude=midway, fly_over=False
    )
