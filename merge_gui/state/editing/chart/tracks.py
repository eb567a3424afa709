"""Edits of a chart's tracks.

A track is a line of fixes that ends at a merge point. It is either a branch of a route, which
starts at an entry fix, or a leg, which starts at another merge point.
"""

import cmath
from collections.abc import Sequence
from itertools import pairwise

from merge_gui.state.editing.chart import profile
from merge_gui.state.editing.chart.fixes import next_fix_name, place_fix
from merge_gui.state.editing.chart.invention import is_imported
from merge_gui.state.editing.chart.points import USUAL_SPACING, change_point, make_point
from merge_gui.state.editing.chart.rebuilding import (
    drop_invalid_schemes,
    fixes_of,
    points_at,
    rebuild_chart,
    tracks_along,
    waypoint_index,
)
from merge_gui.state.editing.route_edits import unused_name
from solvers import ScenarioError
from solvers.airspace import Chart, Track, TrackKey, Waypoint
from solvers.airspace.chart.plane import course_of
from solvers.validation import quote

_COMPASS = ("NORTH", "NORTHEAST", "EAST", "SOUTHEAST", "SOUTH", "SOUTHWEST", "WEST", "NORTHWEST")


def draw_track(chart: Chart, corners: Sequence[str | complex]) -> Chart:
    """Add a track through `corners`, each a fix's name or the position of a new fix.

    The last fix becomes a merge point if it is not one. A track that starts at a merge point
    becomes that point's leg. One that starts where a route starts, and ends at a point to which
    that route has no branch, becomes a branch. Any other becomes a new route.
    """
    if len(corners) < 2:
        raise ScenarioError("a track needs at least two fixes")
    fixes = []
    for corner in corners:
        if isinstance(corner, str):
            fixes.append(corner)
        else:
            fixes.append(next_fix_name(chart))
            chart = place_fix(chart, fixes[-1], corner)
    if not points_at(chart, fixes[-1]):
        chart = make_point(chart, fixes[-1])
    end = points_at(chart, fixes[-1])[0]
    waypoints = profile.descent_waypoints(chart, fixes[:-1], end.at)
    if not (starts := points_at(chart, fixes[0])):
        key = TrackKey(_route_name_for(chart, fixes[0], end.name), end.name)
        return rebuild_chart(chart, {key: Track(end.name, tuple(waypoints))})
    start = starts[0]
    if start.leg is None:
        # The point was final, so it still has the height and speed of a runway threshold.
        spacing = (start.separation or USUAL_SPACING).replace(covers_wake=True)
        chart = change_point(chart, start.name, at=waypoints[0], separation=spacing)
    return rebuild_chart(chart, {TrackKey(None, start.name): Track(end.name, tuple(waypoints[1:]))})


def insert_fix(chart: Chart, first: str, second: str, name: str, place: complex) -> Chart:
    """Insert a new fix at `place` on every track that goes straight from `first` to `second`."""
    chart = place_fix(chart, name, place)
    tracks = {}
    for key, fix_index in tracks_along(chart, first, second).items():
        waypoints = list(chart.tracks[key].waypoints)
        new = profile.waypoint_between(
            chart, name, *chart.waypoints_of(key)[fix_index : fix_index + 2]
        )
        waypoints.insert(waypoint_index(key, fix_index) + 1, new)
        tracks[key] = chart.tracks[key].replace(waypoints=waypoints)
    return rebuild_chart(chart, tracks)


def reroute(chart: Chart, key: TrackKey, fixes: Sequence[str], to: str) -> Chart:
    """Lead a track through `fixes` to the point `to`.

    `fixes` excludes the merge points at its ends. Fixes that the track already had keep their
    heights and speeds.
    """
    track = chart.tracks[key]
    end = chart.point_named[to].at
    known = {each.fix: each for each in track.waypoints}
    waypoints = [end]
    for fix in reversed(fixes):
        waypoints.insert(
            0, known.get(fix) or profile.descent_waypoints(chart, [fix], waypoints[0])[0]
        )
    start = [chart.point_named[key.point].at.fix] if key.route is None else []
    old_segments = set(pairwise(fixes_of(chart, key)))
    invented = is_imported(chart)
    kept = [
        each if (each.fix, following.fix) in old_segments else each.replace(invented=invented)
        for each, following in pairwise(waypoints)
    ]
    changed = track.replace(to=to, waypoints=kept)
    return rebuild_chart(chart, {key: drop_invalid_schemes(changed, [*start, *fixes, end.fix])})


def set_waypoint(chart: Chart, key: TrackKey, fix_index: int, waypoint: Waypoint) -> Chart:
    """Replace the waypoint at `fix_index` in `fixes_of(chart, key)`.

    The waypoint of a merge point is shared, so it changes for all the tracks that meet there.
    """
    track = chart.tracks[key]
    index = waypoint_index(key, fix_index)
    if index < 0:
        return change_point(chart, key.point, at=waypoint)
    if index >= len(track.waypoints):
        return change_point(chart, track.to, at=waypoint)
    waypoints = (*track.waypoints[:index], waypoint, *track.waypoints[index + 1 :])
    return chart.with_track(key, track.replace(waypoints=waypoints))


def remove_track(chart: Chart, key: TrackKey) -> Chart:
    """Remove a track, but not its fixes. A point that loses its leg becomes final."""
    return rebuild_chart(chart, {key: None})


def add_branch(chart: Chart, route: str) -> Chart:
    """Add a branch from a route's first fix straight to the first point that it does not pass."""
    keys = [key for key in chart.tracks if key.route == route]
    passed = {chart.tracks[each].to for key in keys for each in chart.keys_from(key)}
    if not (others := [each.name for each in chart.points if each.name not in passed]):
        raise ScenarioError(f"route {quote(route)} already passes every point")
    first = chart.tracks[keys[0]].waypoints[0].replace(invented=is_imported(chart))
    return rebuild_chart(chart, {TrackKey(route, others[0]): Track(others[0], (first,))})


def prefer(chart: Chart, key: TrackKey) -> Chart:
    """Make the branch `key` the first branch of its route."""
    routes = [
        route.replace(branches=sorted(route.branches, key=lambda each: each.to != key.point))
        if route.name == key.route
        else route
        for route in chart.routes
    ]
    return chart.replace(routes=routes)


def _route_name_for(chart: Chart, start: str, to: str) -> str:
    """The route that a new track from `start` to `to` can join, or else a name for a new one."""
    for route in chart.routes:
        keys = [TrackKey(route.name, each.to) for each in route.branches]
        if fixes_of(chart, keys[0])[0] == start and all(key.point != to for key in keys):
            return route.name
    taken = [each.name for each in chart.routes]
    bearing_deg = course_of(cmath.phase(chart.place_of(start)))
    sector_deg = 360 / len(_COMPASS)
    name = _COMPASS[round(bearing_deg / sector_deg) % len(_COMPASS)]
    return name if name not in taken else unused_name(f"{name}-", taken)
