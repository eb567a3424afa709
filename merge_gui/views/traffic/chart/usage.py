"""Which tracks of a chart carry traffic, and which of the others the user is pointing at."""

from collections.abc import Collection

import numpy as np

from merge_gui.views.traffic.chart.lines import distance_to_line, lines_along
from solvers import Scenario
from solvers.airspace import Chart, TrackKey, outlines

Tracks = frozenset[TrackKey]
# Lines that differ by less than this share of the pointer's reach look like one line.
_SAME_LINE_SHARE = 0.2


def routes_with_traffic(scenario: Scenario) -> frozenset[str]:
    """Return the routes that the scenario's aircraft fly, or to which its study gives a share."""
    shares = scenario.study.route_shares if scenario.study else ()
    routes = [each.route for each in scenario.aircraft]
    routes += [name for name, share in shares if share > 0]
    return frozenset(name for name in routes if name is not None)


def tracks_in_use(chart: Chart, routes: Collection[str]) -> Tracks:
    """Return the branches and legs of the routes with traffic. If there is none, return all."""
    return tracks_of(chart, routes) or frozenset(chart.tracks)


def tracks_of(chart: Chart, routes: Collection[str]) -> Tracks:
    """Return the branches of some routes, and the legs from there to their final points."""
    branches = (key for key in chart.tracks if key.route in routes)
    return frozenset(key for branch in branches for key in chart.keys_from(branch))


def idle_routes_at(chart: Chart, in_use: Tracks, place: complex, reach_nm: float) -> list[str]:
    """Return the routes without traffic whose track, scheme or hold is the nearest to a place.

    There are none if no line is within `reach_nm`, or if a line that is in use is as near.
    """
    if in_use.issuperset(chart.tracks):
        return []
    distances_nm = {}
    for key, outline in outlines(chart).items():
        handles = (np.array([each.handle, each.handle]) for each in outline.schemes)
        lines = (*lines_along(outline), *handles)
        distances_nm[key] = min(distance_to_line(line, place) for line in lines)
    limit_nm = min(min(distances_nm.values()) + _SAME_LINE_SHARE * reach_nm, reach_nm)
    nearest = {key for key, miles in distances_nm.items() if miles <= limit_nm}
    if nearest & in_use:
        return []
    return [route.name for route in chart.routes if nearest & tracks_of(chart, [route.name])]
