"""Helpers that the chart edits share, for looking up tracks and building the changed chart.

A chart is validated when it is built, so an edit must make its related changes all at once.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from solvers import ScenarioError
from solvers.airspace import Chart, ChartPoint, ChartRoute, Track, TrackKey
from solvers.airspace.allowance import allowance_of
from solvers.airspace.chart.tracks import check_schemes
from solvers.airspace.derivation import derive
from solvers.validation import quote


def rebuild_chart(
    chart: Chart,
    tracks: Mapping[TrackKey, Track | None],
    points: Sequence[ChartPoint] | None = None,
    **fields: Any,
) -> Chart:
    """Return a copy of the chart with `tracks` added or replaced. None as a track removes it.

    A route is removed with its last branch, and a hold with the last track that uses it. `points`
    and `fields`, if given, replace those of the chart.
    """
    kept = {key: track for key, track in {**chart.tracks, **tracks}.items() if track is not None}
    branches: dict[str, list[Track]] = {}
    for key, track in kept.items():
        if key.route is not None:
            branches.setdefault(key.route, []).append(track)
    unused_holds = {each.hold for each in chart.tracks.values()} - {
        each.hold for each in kept.values()
    }
    holds = [each for each in fields.pop("holds", chart.holds) if each.fix not in unused_holds]
    return chart.replace(
        routes=[ChartRoute(name, tuple(each)) for name, each in branches.items()],
        points=[
            point.replace(leg=kept.get(TrackKey(None, point.name)))
            for point in (chart.points if points is None else points)
        ],
        holds=holds,
        **fields,
    )


def fixes_of(chart: Chart, key: TrackKey) -> list[str]:
    """List the names of a track's fixes in order, including the merge points at its ends."""
    return [each.fix for each in chart.waypoints_of(key)]


def route_seconds(chart: Chart) -> dict[str, int]:
    """Return each route's flight time by its first branch, from its entry to its final point."""
    courses = derive(chart).courses
    seconds = {}
    for route in chart.routes:
        keys = chart.keys_from(TrackKey(route.name, route.branches[0].to))
        seconds[route.name] = sum(allowance_of(courses[key]).seconds for key in keys)
    return seconds


def tracks_along(chart: Chart, first: str, second: str) -> dict[TrackKey, int]:
    """Find the tracks that go straight from fix `first` to fix `second`.

    Each is mapped to the index of `first` in its `fixes_of`.
    """
    found: dict[TrackKey, int] = {}
    for key in chart.tracks:
        for index, segment in enumerate(pairwise(fixes_of(chart, key))):
            if segment == (first, second):
                found.setdefault(key, index)
    return found


def waypoint_index(key: TrackKey, fix_index: int) -> int:
    """Convert an index into `fixes_of` to an index into the track's `waypoints`.

    They differ for a leg, whose `waypoints` leave out the merge point at which it starts.
    """
    is_leg = key.route is None
    return fix_index - 1 if is_leg else fix_index


def drop_invalid_schemes(track: Track, fixes: Sequence[str]) -> Track:
    """Return the track without any hold or scheme that is not valid on this list of fixes."""
    kept = track.replace(schemes=(), hold=track.hold if track.hold in fixes else None)
    for scheme in track.schemes:
        try:
            extended = kept.replace(schemes=(*kept.schemes, scheme))
            check_schemes(extended, fixes)
        except ScenarioError:
            continue
        kept = extended
    return kept


def known_fix(chart: Chart, name: str) -> str:
    """Return the chart's spelling of a typed fix name, ignoring case, or raise `ScenarioError`."""
    if name in chart.fix_named:
        return name
    if alike := [each for each in chart.fix_named if each.casefold() == name.casefold()]:
        return alike[0]
    raise ScenarioError(f"there is no fix {quote(name)}: add it under Fixes first")


def points_at(chart: Chart, fix: str) -> list[ChartPoint]:
    """List the merge points that lie at `fix`."""
    return [each for each in chart.points if each.at.fix == fix]
