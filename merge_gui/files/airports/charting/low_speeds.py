"""Keeps an imported chart to 250 kt below 10,000 ft along the paths that are really flown.

The profile is worked out from straight lines. Sharp turns can shorten the path, and the steeper
descent then begins before its fix, on a segment that the profile took to be high.
"""

from solvers.airspace import Chart, TrackKey, Waypoint
from solvers.airspace.chart.speed_limit import LOW_LEVEL_CEILING_FT, LOW_LEVEL_LIMIT_KT
from solvers.airspace.flight.course import lay_out
from solvers.airspace.flight.path import path_through

_ROUNDING_FT = 1


def limit_low_speeds(chart: Chart) -> Chart:
    """Return `chart` with at most 250 kt on each segment that is flown below 10,000 ft."""
    for key in chart.tracks:
        for waypoint in _too_fast(chart, key):
            chart = _slowed(chart, key, waypoint)
    return chart


def _too_fast(chart: Chart, key: TrackKey) -> list[Waypoint]:
    course = lay_out(chart, key)
    path = path_through(course.start, course.waypoints[0].altitude, course.usual, course.exit)
    low_stages = set(path.stage[path.altitude < LOW_LEVEL_CEILING_FT - _ROUNDING_FT].tolist())
    corners = (path.corners[stage] for stage in low_stages)
    return [
        chart.waypoints_of(key)[int(corner.order) - 1]
        for corner in corners
        if corner.greatest > LOW_LEVEL_LIMIT_KT
    ]


def _slowed(chart: Chart, key: TrackKey, waypoint: Waypoint) -> Chart:
    """Limit the speed from `waypoint`, which is on the track `key` or is the point at its start."""
    slower = waypoint.at_most(LOW_LEVEL_LIMIT_KT)
    track = chart.tracks[key]
    if waypoint in track.waypoints:
        waypoints = [slower if each == waypoint else each for each in track.waypoints]
        return chart.with_track(key, track.replace(waypoints=waypoints))
    points = [each.replace(at=slower) if each.name == key.point else each for each in chart.points]
    return chart.replace(points=points)
