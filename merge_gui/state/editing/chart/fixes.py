"""Edits of a chart's fixes (its named positions) and runways."""

import cmath
from typing import Any

from merge_gui.state.editing.chart.invention import is_imported
from merge_gui.state.editing.chart.rebuilding import (
    drop_invalid_schemes,
    fixes_of,
    points_at,
    rebuild_chart,
)
from merge_gui.state.editing.route_edits import unused_name
from solvers import ScenarioError
from solvers.airspace import Chart, ChartPoint, Fix, PointMerge, Runway, Track, TrackKey, Waypoint
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.chart.schemes import Scheme
from solvers.validation import quote

THRESHOLD_FEET = 50
THRESHOLD_KNOTS = 140
_FINAL_APPROACH_NM = 10
_SAME_PLACE_NM = 0.01


def next_fix_name(chart: Chart) -> str:
    """Return an unused name for a new fix."""
    return unused_name("FIX", chart.fix_named)


def put_fix(chart: Chart, fix: Fix) -> Chart:
    """Add a fix, or move the fix of that name. A runway with its threshold there moves too."""
    if fix != chart.fix_named.get(fix.name):
        fix = fix.replace(invented=is_imported(chart))
    runways = list(chart.runways)
    for index, runway in enumerate(runways):
        if threshold_fix(chart, runway) == fix.name:
            runways[index] = runway.replace(latitude=fix.latitude, longitude=fix.longitude)
    fixes = {**chart.fix_named, fix.name: fix}
    return chart.replace(fixes=tuple(fixes.values()), runways=runways)


def place_fix(chart: Chart, name: str, place: complex) -> Chart:
    """Add or move the fix `name`, given its position on the chart's plane."""
    return put_fix(chart, chart.fix_at(name, place))


def rename_fix(chart: Chart, old: str, new: str) -> Chart:
    """Rename a fix, and update the tracks, schemes, points and holds that refer to it."""

    def rename_in(part: Any, *fields: str) -> Any:
        return part.replace(**{each: new for each in fields if getattr(part, each, None) == old})

    tracks = {
        key: rename_in(track, "hold").replace(
            waypoints=[rename_in(each, "fix") for each in track.waypoints],
            schemes=[rename_in(each, "fix", "last") for each in track.schemes],
        )
        for key, track in chart.tracks.items()
    }
    return rebuild_chart(
        chart,
        tracks,
        [point.replace(at=rename_in(point.at, "fix")) for point in chart.points],
        fixes=[rename_in(each, "name") for each in chart.fixes],
        holds=[rename_in(each, "fix") for each in chart.holds],
    )


def remove_fix(chart: Chart, name: str) -> Chart:
    """Remove a fix, with its hold and the schemes that need it. Tracks go straight past it."""
    if points := points_at(chart, name):
        raise ScenarioError(f"point {quote(points[0].name)} is at this fix: remove the point first")
    tracks: dict[TrackKey, Track | None] = {}
    for key, track in chart.tracks.items():
        if name in (fixes := fixes_of(chart, key)):
            remaining = track.replace(
                waypoints=[each for each in track.waypoints if each.fix != name],
                schemes=[_shorten_point_merge(each, name, fixes) for each in track.schemes],
            )
            remaining = drop_invalid_schemes(remaining, [each for each in fixes if each != name])
            # A leg may go straight from point to point, but a route needs a fix to start from.
            is_leg = key.route is None
            tracks[key] = remaining if remaining.waypoints or is_leg else None
    return rebuild_chart(
        chart,
        tracks,
        fixes=[each for each in chart.fixes if each.name != name],
        holds=[each for each in chart.holds if each.fix != name],
    )


def add_runway(chart: Chart, threshold: complex, course: float) -> Chart:
    """Add a runway with a final point at its threshold and a final approach fix.

    `threshold` is a position on the plane, and `course` is in degrees.
    """
    # A runway is named by its course in tens of degrees, with 36 and not 00 for north.
    tens = round(course / 10) % 36 or 36
    number = f"{tens:02}"
    taken = {each.name for each in chart.runways} | set(chart.point_named)
    taken |= {each.removeprefix("RW").removeprefix("FAF") for each in chart.fix_named}
    free = (each for each in (number, f"{number}B", f"{number}C") if each not in taken)
    name = next(free, unused_name(f"{number}-", taken))
    fix = chart.fix_at(f"RW{name}", threshold)
    new_fixes = (fix, final_fix(chart, name, threshold, course))
    return chart.replace(
        fixes=(*chart.fixes, *(each.replace(invented=is_imported(chart)) for each in new_fixes)),
        points=(
            *chart.points,
            ChartPoint(name, Waypoint(fix.name, THRESHOLD_FEET, THRESHOLD_KNOTS)),
        ),
        runways=(*chart.runways, Runway(name, fix.latitude, fix.longitude, course)),
    )


def final_fix(chart: Chart, runway: str, threshold: complex, course: float) -> Fix:
    """Make the final approach fix of a runway, on its extended centre line."""
    return chart.fix_at(
        f"FAF{runway}", threshold - cmath.rect(_FINAL_APPROACH_NM, angle_of(course))
    )


def change_runway(chart: Chart, index: int, **fields: Any) -> Chart:
    """Change fields of the runway at `index`. If it moves, the fix at its threshold moves too."""
    fix = threshold_fix(chart, chart.runways[index])
    runway = chart.runways[index].replace(**fields)
    runways = list(chart.runways)
    runways[index] = runway
    if fix is not None and {"latitude", "longitude"} & fields.keys():
        chart = put_fix(chart, Fix(fix, runway.latitude, runway.longitude))
    return chart.replace(runways=runways)


def remove_runway(chart: Chart, name: str) -> Chart:
    """Remove a runway. Its final point and its fixes stay."""
    return chart.replace(runways=[each for each in chart.runways if each.name != name])


def threshold_fix(chart: Chart, runway: Runway) -> str | None:
    """Return the name of the fix of the merge point at the runway's threshold, if there is one."""
    threshold = chart.plane.place(runway.latitude, runway.longitude)
    for point in chart.points:
        if abs(chart.place_of(point.at.fix) - threshold) < _SAME_PLACE_NM:
            return point.at.fix
    return None


def _shorten_point_merge(scheme: Scheme, removed_fix: str, fixes: list[str]) -> Scheme:
    """If a sequencing leg ends at the removed fix, end it at the fix before."""
    if isinstance(scheme, PointMerge) and scheme.last == removed_fix:
        return scheme.replace(last=fixes[fixes.index(removed_fix) - 1])
    return scheme
