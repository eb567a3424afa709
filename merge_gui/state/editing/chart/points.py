"""Edits of a chart's merge points, which split and join the tracks through them as needed."""

from typing import Any, NamedTuple

from merge_gui.state.editing.chart.fixes import THRESHOLD_FEET, THRESHOLD_KNOTS
from merge_gui.state.editing.chart.rebuilding import (
    drop_invalid_schemes,
    fixes_of,
    points_at,
    rebuild_chart,
    waypoint_index,
)
from merge_gui.state.editing.route_edits import unused_name
from solvers import ScenarioError
from solvers.airspace import Chart, ChartPoint, Spacing, Track, TrackKey, Waypoint
from solvers.validation import quote

# In nautical miles. It is more than the minimum in flight, because
# aircraft close up as they slow down after the point.
USUAL_SPACING = Spacing(5, covers_wake=True)


class _SplitTrack(NamedTuple):
    """A track that has been cut in two at a new merge point."""

    before: Track
    waypoint: Waypoint
    after: Track


def make_point(chart: Chart, fix: str) -> Chart:
    """Make `fix` a merge point. If no track passes the fix, the point is final.

    Otherwise the commonest way onward from the fix becomes the point's leg, and the tracks that go
    that way now end at the point. Tracks that go another way are not sequenced there.
    """
    if points_at(chart, fix):
        raise ScenarioError(f"{quote(fix)} is a merge point already")
    name = fix if fix not in chart.point_named else unused_name(f"{fix}-", chart.point_named)
    all_tracks = {key: fixes_of(chart, key) for key in chart.tracks}
    passing = {key: fixes for key, fixes in all_tracks.items() if fix in fixes}
    if not passing:
        final = ChartPoint(name, Waypoint(fix, THRESHOLD_FEET, THRESHOLD_KNOTS))
        return chart.replace(points=(*chart.points, final))
    onward = {key: fixes[fixes.index(fix) :] for key, fixes in passing.items() if fixes[0] != fix}
    if not onward:
        raise ScenarioError(f"a route starts at {quote(fix)}, so nothing merges there")
    commonest = max(onward, key=lambda key: list(onward.values()).count(onward[key]))
    splits = {
        key: _split_track(chart, key, fix, name)
        for key in onward
        if onward[key] == onward[commonest] and chart.tracks[key].to == chart.tracks[commonest].to
    }
    tracks = {key: split.before for key, split in splits.items()}
    with_most_schemes = max(splits.values(), key=lambda split: len(split.after.schemes))
    tracks[TrackKey(None, name)] = with_most_schemes.after
    point = ChartPoint(name, with_most_schemes.waypoint, separation=USUAL_SPACING)
    return rebuild_chart(chart, tracks, (*chart.points, point))


def remove_point(chart: Chart, name: str) -> Chart:
    """Remove a merge point. Tracks into it take over its leg, or are removed if it has none."""
    point = chart.point_named[name]
    tracks: dict[TrackKey, Track | None] = {}
    for key, track in chart.tracks.items():
        if track.to != name:
            continue
        if point.leg is None:
            tracks[key] = None
        else:
            tracks[key] = track.replace(
                to=point.leg.to,
                waypoints=(*track.waypoints, point.at, *point.leg.waypoints),
                schemes=track.schemes + point.leg.schemes,
            )
    others = [each for each in chart.points if each is not point]
    return rebuild_chart(chart, tracks | {TrackKey(None, name): None}, others)


def change_point(chart: Chart, name: str, /, **fields: Any) -> Chart:
    """Change fields of the merge point called `name`."""
    return chart.replace(
        points=[p.replace(**fields) if p.name == name else p for p in chart.points]
    )


def lead_to(chart: Chart, name: str, to: str | None) -> Chart:
    """Make the leg of point `name` end at point `to`. With None, the point becomes final."""
    key = TrackKey(None, name)
    if to is None:
        return rebuild_chart(chart, {key: None})
    leg = chart.tracks.get(key, Track(to)).replace(to=to)
    start = chart.point_named[name].at
    end = chart.point_named[to].at
    fixes = [waypoint.fix for waypoint in (start, *leg.waypoints, end)]
    return rebuild_chart(chart, {key: drop_invalid_schemes(leg, fixes)})


def _split_track(chart: Chart, key: TrackKey, fix: str, name: str) -> _SplitTrack:
    track = chart.tracks[key]
    fixes = fixes_of(chart, key)
    fix_index = fixes.index(fix)
    if track.hold is not None and fixes.index(track.hold) > fix_index:
        raise ScenarioError(
            f"the hold at {quote(track.hold)} comes after {quote(fix)}, and there can be none "
            "after a merge point: merge at or after the hold"
        )
    schemes_before = tuple(each for each in track.schemes if fixes.index(each.fix) < fix_index)
    schemes_after = tuple(each for each in track.schemes if each not in schemes_before)
    index = waypoint_index(key, fix_index)
    return _SplitTrack(
        before=track.replace(to=name, waypoints=track.waypoints[:index], schemes=schemes_before),
        waypoint=track.waypoints[index],
        after=Track(track.to, track.waypoints[index + 1 :], schemes_after),
    )
