"""The `Chart` class: the fixes, routes, merge points and holds of one terminal area."""

from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import NamedTuple

from solvers import validation
from solvers.airspace.chart.area import Area
from solvers.airspace.chart.parts import (
    ChartPart,
    Fix,
    Minima,
    Position,
    Runway,
    Wind,
    checked_tuple,
)
from solvers.airspace.chart.plane import Plane
from solvers.airspace.chart.schemes import DogLeg, Holding, Trombone
from solvers.airspace.chart.tracks import ChartPoint, ChartRoute, Track, Waypoint, check_schemes
from solvers.model.points import Leg, Point, check_forest
from solvers.validation import ScenarioError, quote

MAX_MILES_FROM_CENTRE = 1000
# Every airspeed must exceed the wind by this much, so that an aircraft always makes headway.
_MIN_HEADWAY_KT = 20
_MIN_TRACK_SPAN_NM = 0.1
_AT_THRESHOLD_NM = 1.0
_CALM = Wind()
_RADAR_MINIMA = Minima()


class TrackKey(NamedTuple):
    """Identifies one track of a chart: a branch of a route, or a leg between two points."""

    route: str | None
    """The route's name, or None for a leg."""
    point: str
    """The name of the point at which the branch ends, or from which the leg starts."""

    def __str__(self) -> str:
        if self.route is None:
            return f"the leg of point {quote(self.point)}"
        return f"route {quote(self.route)} to {quote(self.point)}"


@dataclass(frozen=True)
class Chart(ChartPart):
    """An immutable description of a terminal area. Use `replace` to make a changed copy.

    Raises
    ------
    ScenarioError
        If a name is repeated or unknown, the legs form a circle, or a track is invalid: for
        example, its schemes overlap, or a speed on it is too low for the wind.
    """

    fixes: tuple[Fix, ...]
    """The named positions to which waypoints and holds refer."""
    points: tuple[ChartPoint, ...]
    """The merge points, at least one."""
    routes: tuple[ChartRoute, ...] = ()
    """The arrival routes."""
    _: KW_ONLY
    holds: tuple[Holding, ...] = ()
    """The holding patterns. Those at one fix have different names, and share one stack."""
    runways: tuple[Runway, ...] = ()
    """The runways, which are only drawn."""
    wind: Wind = _CALM
    minima: Minima = _RADAR_MINIMA
    """The separation that aircraft must keep in flight."""
    centre: Position | None = None
    """The centre of the flat map; by default, the first final point. A copy keeps it, so that
    moving one fix does not move the others on the map.
    """
    assumptions: tuple[str, ...] = ()
    """Sentences that list what an import had to assume because its source did not say."""
    transition_altitude: float = 18_000
    """The highest level that is spoken in feet. Those above it are flight levels."""

    def __getstate__(self) -> dict[str, object]:
        # A copy, as another thread may fill a cached property while this one pickles.
        return vars(self).copy()

    def __post_init__(self) -> None:
        item_types = {
            "fixes": Fix,
            "points": ChartPoint,
            "routes": ChartRoute,
            "holds": Holding,
            "runways": Runway,
            "assumptions": str,
        }
        for field, kind in item_types.items():
            validation.set_fields(self, **{field: checked_tuple(getattr(self, field), kind, field)})
        for field, allowed in (("wind", Wind), ("minima", Minima), ("centre", Position | None)):
            checked_tuple([getattr(self, field)], allowed, field)
        for assumption in self.assumptions:
            validation.text(assumption, "an assumption")
        self._check_numbers("the chart", transition_altitude=(0, 45_000))
        self._check_names()
        validation.set_fields(self, centre=self.plane.centre)
        for key, track in self.tracks.items():
            try:
                self._check_track(key, track)
            except ScenarioError as error:
                raise ScenarioError(f"{key}: {error}") from None

    @cached_property
    def fix_named(self) -> Mapping[str, Fix]:
        """The fixes by name."""
        return {fix.name: fix for fix in self.fixes}

    @cached_property
    def point_named(self) -> Mapping[str, ChartPoint]:
        """The merge points by name."""
        return {point.name: point for point in self.points}

    @cached_property
    def hold_at(self) -> Mapping[str, Holding]:
        """The first holding pattern at each fix, by the fix's name. See also `hold_of`."""
        first: dict[str, Holding] = {}
        for hold in self.holds:
            first.setdefault(hold.fix, hold)
        return first

    def hold_of(self, track: Track) -> Holding | None:
        """Return the holding pattern that `track` flies, or None if it has no hold."""
        at_its_fix = [hold for hold in self.holds if hold.fix == track.hold]
        named = [hold for hold in at_its_fix if hold.name == track.pattern]
        return next(iter(named or at_its_fix), None)

    @cached_property
    def tracks(self) -> Mapping[TrackKey, Track]:
        """All tracks by key: first the branches of the routes, then the legs."""
        branches = {TrackKey(r.name, track.to): track for r in self.routes for track in r.branches}
        return branches | {TrackKey(None, p.name): p.leg for p in self.points if p.leg is not None}

    @cached_property
    def plane(self) -> Plane:
        """The projection between latitude and longitude and the chart's flat map."""
        fix = next(self.fix_named[point.at.fix] for point in self.points if point.leg is None)
        return Plane(self.centre or Position(fix.latitude, fix.longitude))

    @cached_property
    def area(self) -> Area:
        """The rectangle around all tracks and their extensions, within which aircraft stay."""
        places = [self.place_of(point.at.fix) for point in self.points]
        for track in self.tracks.values():
            places += [self.place_of(each.fix) for each in track.waypoints]
            for scheme in track.schemes:
                if isinstance(scheme, Trombone | DogLeg):
                    reach = complex(scheme.miles, scheme.miles)
                    places += [self.place_of(scheme.fix) - reach, self.place_of(scheme.fix) + reach]
        return Area.around(places)

    def is_on_runway(self, point: str) -> bool:
        """Return whether the merge point named `point` is a final point at a runway's threshold."""
        place = self.place_of(self.point_named[point].at.fix)
        thresholds = (self.plane.place(each.latitude, each.longitude) for each in self.runways)
        is_final = self.point_named[point].leg is None
        return is_final and any(abs(each - place) <= _AT_THRESHOLD_NM for each in thresholds)

    def place_of(self, fix: str) -> complex:
        """Return the place of the fix named `fix` on the flat map, in NM.

        Raises
        ------
        KeyError
            If there is no such fix.
        """
        return self.plane.place(self.fix_named[fix].latitude, self.fix_named[fix].longitude)

    def waypoints_of(self, key: TrackKey) -> tuple[Waypoint, ...]:
        """Return all waypoints of the track `key`, including the merge points at its ends."""
        track = self.tracks[key]
        start = (self.point_named[key.point].at,) if key.route is None else ()
        return (*start, *track.waypoints, self.point_named[track.to].at)

    def keys_from(self, branch: TrackKey) -> Iterator[TrackKey]:
        """Yield the key `branch`, and then the key of each leg from there to the final point."""
        yield branch
        point = self.point_named[branch.point]
        while point.leg is not None:
            yield TrackKey(None, point.name)
            point = self.point_named[point.leg.to]

    def fix_at(self, name: str, place: complex) -> Fix:
        """Return a new fix called `name` at `place` (NM on the flat map), without adding it."""
        latitude, longitude, _ = self.plane.locate(place)
        return Fix(name, round(latitude, 6), round(longitude, 6))

    def with_fix_at(self, name: str, place: complex) -> "Chart":
        """Return a copy with the fix `name` moved to `place` (NM on the flat map), or added there.

        Raises
        ------
        ScenarioError
            If the changed chart is invalid.
        """
        moved = self.fix_at(name, place)
        return self.replace(fixes=tuple({**self.fix_named, name: moved}.values()))

    def with_track(self, key: TrackKey, track: Track) -> "Chart":
        """Return a copy with `track` in place of the track `key`.

        Raises
        ------
        ScenarioError
            If the changed chart is invalid.
        """
        if key.route is None:
            points = [p.replace(leg=track) if p.name == key.point else p for p in self.points]
            return self.replace(points=points)
        return self.replace(
            routes=[
                route.replace(branches=[track if t.to == key.point else t for t in route.branches])
                if route.name == key.route
                else route
                for route in self.routes
            ]
        )

    def _check_names(self) -> None:
        validation.require_distinct([fix.name for fix in self.fixes], "fix name")
        validation.require_distinct([route.name for route in self.routes], "route name")
        patterns = [f"{hold.fix} {hold.name}".strip() for hold in self.holds]
        validation.require_distinct(patterns, "the hold at")
        if not self.points:
            raise ScenarioError("a chart needs at least one point")
        check_forest([Point(p.name, leg=Leg(p.leg.to, 1) if p.leg else None) for p in self.points])
        users = [(f"point {quote(point.name)}", point.at.fix) for point in self.points]
        for user, fix in users + [("a hold", hold.fix) for hold in self.holds]:
            if fix not in self.fix_named:
                raise ScenarioError(f"{user} is at the unknown fix {quote(fix)}")

    def _check_track(self, key: TrackKey, track: Track) -> None:
        if track.to not in self.point_named:
            raise ScenarioError("there is no such point")
        hold = self.hold_of(track)
        if track.hold is not None and hold is None:
            raise ScenarioError(f"the chart has no hold at {quote(track.hold)}")
        waypoints = self.waypoints_of(key)
        for each in waypoints:
            if each.fix not in self.fix_named:
                raise ScenarioError(f"the fix {quote(each.fix)} is unknown")
            if (miles := abs(self.place_of(each.fix))) > MAX_MILES_FROM_CENTRE:
                raise ScenarioError(
                    f"the fix {quote(each.fix)} is {miles:,.0f} NM from the chart's centre; "
                    f"the limit is {MAX_MILES_FROM_CENTRE:,}"
                )
            slowest = min(each.least or each.speed, hold.speed if hold else each.speed)
            if slowest < self.wind.speed + _MIN_HEADWAY_KT:
                raise ScenarioError(
                    f"{slowest:g} kt is too slow for a wind of {self.wind.speed:g} kt"
                )
        places = [self.place_of(each.fix) for each in waypoints]
        if abs(places[0] - places[-1]) < _MIN_TRACK_SPAN_NM:
            raise ScenarioError(
                f"it must start at least {_MIN_TRACK_SPAN_NM} NM from where it ends"
            )
        check_schemes(track, [each.fix for each in waypoints])
