"""Waypoints and tracks, and the arrival routes and merge points that are made of them.

Each class raises `ScenarioError` when it is built with a bad value.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from solvers import validation
from solvers.airspace.chart.parts import (
    MAX_SPEED_KT,
    MIN_SPEED_KT,
    ChartPart,
    Spacing,
    checked_tuple,
)
from solvers.airspace.chart.schemes import PointMerge, Scheme, Trombone
from solvers.validation import ScenarioError, quote

MAX_WAYPOINTS = 200


@dataclass(frozen=True)
class Waypoint(ChartPart):
    """A fix on a track, with the altitude there and the speeds from there to the next waypoint."""

    fix: str
    """The name of the fix."""
    altitude: float
    """The altitude at the fix, in feet."""
    speed: float
    """The usual indicated airspeed, in knots."""
    least: float | None = None
    """The lowest speed that may be cleared, in knots. None means that it cannot be reduced."""
    greatest: float | None = None
    """The highest speed that may be cleared, in knots. None means that it cannot be increased."""
    fly_over: bool = False
    """Whether aircraft must cross the fix before they turn, instead of cutting the corner."""
    invented: bool = False
    """Whether an import made up the segment from here to the next waypoint."""

    def __post_init__(self) -> None:
        place = f"waypoint {quote(validation.name(self.fix, 'a waypoint: fix'))}"
        self._check_numbers(place, altitude=(-1500, 45_000), speed=(MIN_SPEED_KT, MAX_SPEED_KT))
        if self.least is not None:
            self._check_numbers(place, least=(MIN_SPEED_KT, self.speed))
        if self.greatest is not None:
            self._check_numbers(place, greatest=(self.speed, MAX_SPEED_KT))
        self._check_flags(place, "fly_over", "invented")

    def at_most(self, knots: float) -> "Waypoint":
        """Return a copy with no speed above `knots`, and none above its usual speed."""
        speed = min(self.speed, knots)
        return self.replace(speed=speed, least=min(self.least or speed, speed), greatest=None)


@dataclass(frozen=True)
class Track(ChartPart):
    """The lateral and vertical path to a merge point: a branch of a route, or a leg."""

    to: str
    """The name of the merge point at which the track ends."""
    waypoints: tuple[Waypoint, ...] = ()
    """The waypoints in order, without the merge points at the ends. Each merge point has its own
    waypoint, so tracks that meet there agree in place, altitude and speed.
    """
    schemes: tuple[Scheme, ...] = ()
    """The delay schemes. They may also name the fixes of the merge points at the ends."""
    hold: str | None = None
    """The fix of the holding pattern that this track uses, if any. It must be on the track."""
    pattern: str = ""
    """The name of its holding pattern. If none at its fix has that name, it flies the first."""

    def __post_init__(self) -> None:
        place = f"the track to {quote(validation.name(self.to, 'a track: to'))}"
        validation.set_fields(
            self,
            waypoints=checked_tuple(self.waypoints, Waypoint, f"{place}: waypoints"),
            schemes=checked_tuple(self.schemes, Scheme, f"{place}: schemes"),
        )
        if len(self.waypoints) > MAX_WAYPOINTS:
            raise ScenarioError(f"{place} has more than {MAX_WAYPOINTS} waypoints")
        if self.hold is not None:
            validation.name(self.hold, f"{place}: hold")
        validation.text(self.pattern, f"{place}: pattern")


@dataclass(frozen=True)
class ChartRoute(ChartPart):
    """An arrival route on a chart."""

    name: str
    branches: tuple[Track, ...]
    """One track for each merge point to which the route can lead. The first is preferred, and the
    aircraft's nominal times refer to it.
    """

    def __post_init__(self) -> None:
        place = f"route {quote(validation.name(self.name, 'a route name'))}"
        validation.set_fields(
            self, branches=checked_tuple(self.branches, Track, f"{place}: branches")
        )
        if not self.branches or not all(track.waypoints for track in self.branches):
            raise ScenarioError(f"{place} needs a track with at least one waypoint on each branch")
        validation.require_distinct([track.to for track in self.branches], f"{place}: the point")


@dataclass(frozen=True)
class ChartPoint(ChartPart):
    """A merge point on a chart: a place where the solvers keep aircraft separated."""

    name: str
    at: Waypoint
    """The point's fix, with the altitude and speed at which all aircraft cross it."""
    leg: Track | None = None
    """The track to the next merge point, which cannot have a hold. None makes this a final point.
    """
    separation: Spacing | None = None
    """The required spacing in NM. With None, the scenario's separation in seconds applies."""

    def __post_init__(self) -> None:
        place = f"point {quote(validation.name(self.name, 'a point name'))}"
        checked_tuple([self.at], Waypoint, f"{place}: at")
        checked_tuple([self.leg], Track | None, f"{place}: leg")
        checked_tuple([self.separation], Spacing | None, f"{place}: separation")
        if self.leg is not None and self.leg.hold is not None:
            raise ScenarioError(f"{place}: a leg has no hold")


def span_of(scheme: Scheme, fixes: Sequence[str]) -> tuple[int, int]:
    """Find the part of a track that a delay scheme replaces.

    Parameters
    ----------
    scheme
        The delay scheme.
    fixes
        The names of all the track's fixes, including the merge points at its ends.

    Returns
    -------
    tuple[int, int]
        The indices in `fixes` at which the scheme leaves the usual path, and rejoins it.

    Raises
    ------
    ScenarioError
        If the scheme does not fit on the track.
    """
    place = f"the {scheme.shape} at {quote(scheme.fix)}"
    end = len(fixes) - 1
    if scheme.fix not in fixes[:end]:
        raise ScenarioError(f"{place} must start at a fix of its track, before the last")
    start = fixes.index(scheme.fix)
    if isinstance(scheme, Trombone):
        if start == 0:
            raise ScenarioError(f"{place} needs a fix before it, to make a downwind")
        return start, min(start + 2, end)
    if isinstance(scheme, PointMerge):
        if scheme.last not in fixes[start + 1 : end]:
            raise ScenarioError(
                f"{place} must end at a later fix of its track, before the last, "
                f"and not at {quote(scheme.last)}"
            )
        return start, fixes.index(scheme.last, start + 1) + 1
    return start, start + 1


def check_schemes(track: Track, fixes: Sequence[str]) -> None:
    """Raise `ScenarioError` if the schemes or hold of `track` overlap, or are not on it.

    `fixes` holds the names of all the track's fixes, including the merge points at its ends.
    """
    if track.hold is not None and track.hold not in fixes:
        raise ScenarioError(f"the hold at {quote(track.hold)} is not on its track")
    previous_rejoin = 0
    for scheme in sorted(track.schemes, key=lambda each: span_of(each, fixes)):
        start, rejoin = span_of(scheme, fixes)
        place = f"the {scheme.shape} at {quote(scheme.fix)}"
        if start < previous_rejoin:
            raise ScenarioError(f"{place} starts before the scheme ahead of it has ended")
        if track.hold is not None and start < fixes.index(track.hold) < rejoin:
            raise ScenarioError(f"the hold at {quote(track.hold)} lies within {place}")
        previous_rejoin = rejoin
