"""Edits that give a scenario a chart or change its chart, and adjust its aircraft to match."""

import cmath
import math
from collections.abc import Callable
from itertools import cycle

import numpy as np

from merge_gui.state.editing.chart import fixes, holds, points, schemes, tracks
from merge_gui.state.editing.chart.rebuilding import points_at, rebuild_chart
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.state.editing.route_edits import release_unreachable_finals, take_off_route
from merge_gui.wording import track_name
from solvers import Aircraft, Scenario, ScenarioError
from solvers.airspace import Chart, ChartPoint, Fix, Runway, Track, TrackKey, Waypoint
from solvers.airspace.derivation import derive
from solvers.airspace.spacing import with_wake_covered

ChartEdit = Callable[[Chart], Chart]

# Latitude and longitude in the open sea, so that a new chart is not mistaken for a real airport.
_NEW_CHART_POSITION = 44, -35
_NEW_RUNWAY_COURSE_DEG = 270
_ENTRY_DISTANCE_NM = 50
# The entry fixes of a new chart are spread over this angle, as seen from the runway.
_ENTRY_SPREAD_RAD = math.radians(150)


def chart_of(scenario: Scenario) -> Chart:
    """Return the scenario's chart, or raise `ScenarioError` if it has none."""
    if scenario.chart is None:
        raise ScenarioError("the scenario has no chart")
    return scenario.chart


def redraw(scenario: Scenario, change: ChartEdit) -> Scenario:
    """Apply the chart edit `change` to a scenario.

    Aircraft whose route is removed keep their windows, and join the next route that is drawn. An
    aircraft that is fixed to a final point which it can no longer reach is released from it.
    """
    before = chart_of(scenario)
    chart = change(before)
    old_routes = [route.name for route in before.routes]
    routes = [route.name for route in chart.routes]
    without_route = [
        index
        for index, each in enumerate(scenario.aircraft)
        if each.route is not None and each.route not in routes
    ]
    aircraft = list(scenario.aircraft)
    if without_route:
        aircraft = list(take_off_route(scenario, without_route).aircraft)
    if new_routes := [name for name in routes if name not in old_routes]:
        aircraft = [each if each.route else _put_on_route(each, new_routes[0]) for each in aircraft]
    if any(each.final for each in aircraft):
        derived = derive(chart)
        aircraft = release_unreachable_finals(aircraft, derived.points, derived.routes)
    return scenario.replace(chart=chart, aircraft=aircraft)


def start_chart(scenario: Scenario) -> Scenario:
    """Give the scenario a new chart with one runway, and a track to it for each route in use."""
    end = Waypoint("RW27", fixes.THRESHOLD_FEET, fixes.THRESHOLD_KNOTS)
    runway = Runway("27", *_NEW_CHART_POSITION, _NEW_RUNWAY_COURSE_DEG)
    chart = Chart(
        (Fix(end.fix, *_NEW_CHART_POSITION),), (ChartPoint("27", end),), runways=(runway,)
    )
    final = fixes.final_fix(chart, runway.name, 0, runway.course)
    chart = fixes.put_fix(chart, final)
    names = list(dict.fromkeys(each.route or "ARRIVAL" for each in scenario.aircraft))
    for index in range(len(names)):
        share_of_spread = (index + 0.5) / len(names)
        entry = cmath.rect(_ENTRY_DISTANCE_NM, _ENTRY_SPREAD_RAD * (0.5 - share_of_spread))
        chart = tracks.draw_track(chart, [entry, final.name, end.fix])
    routes = [route.replace(name=name) for route, name in zip(chart.routes, names, strict=True)]
    return with_wake_covered(adopt(scenario, chart.replace(routes=routes)))


def adopt(scenario: Scenario, chart: Chart) -> Scenario:
    """Put the scenario's traffic on another chart.

    Aircraft keep a route whose name the chart has. The other flows are shared out among the chart's
    routes. If the order was free, overtaking on a route becomes forbidden.
    """
    names = [route.name for route in chart.routes]
    missing = dict.fromkeys(each.route for each in scenario.aircraft if each.route not in names)
    wakes = {each.wake for each in scenario.aircraft}
    for point in chart.points:
        spacing = point.separation
        if spacing and spacing.classes and not wakes.issubset(spacing.classes):
            # The matrix lacks some aircraft's class, so its longest distance applies to all.
            longest = spacing.replace(miles=float(np.max(spacing.miles)), classes=())
            chart = points.change_point(chart, point.name, separation=longest)
    replacements = dict(zip(missing, cycle(names)))
    routes_in_turn = cycle(names)

    def route_for(one: Aircraft) -> str | None:
        if one.route in names:
            return one.route
        # A single flow is spread over all the chart's routes, rather than put on the first.
        return replacements[one.route] if len(replacements) > 1 else next(routes_in_turn)

    aircraft = [_put_on_route(each, route_for(each)) for each in scenario.aircraft]
    order = "route" if scenario.order == "free" else scenario.order
    return scenario.replace(chart=chart, aircraft=aircraft, points=(), order=order)


def rename_route(scenario: Scenario, old: str, new: str) -> Scenario:
    """Rename a route of the chart. Its aircraft stay on it."""
    chart = chart_of(scenario)
    routes = [each.replace(name=new) if each.name == old else each for each in chart.routes]
    aircraft = [a.replace(route=new) if a.route == old else a for a in scenario.aircraft]
    return scenario.replace(chart=chart.replace(routes=routes), aircraft=aircraft)


def rename_point(scenario: Scenario, old: str, new: str) -> Scenario:
    """Rename a merge point of the chart, and update the tracks and aircraft that refer to it."""
    chart = chart_of(scenario)
    new_tracks: dict[TrackKey, Track | None] = {
        key: track.replace(to=new) if track.to == old else track
        for key, track in chart.tracks.items()
    }
    if new != old and new in chart.point_named:
        raise ScenarioError(f"there is a point {new} already")
    # A point's own leg is stored under the point's name.
    new_tracks[TrackKey(None, new)] = new_tracks.get(TrackKey(None, old))
    new_points = [each.replace(name=new) if each.name == old else each for each in chart.points]
    return scenario.replace(
        chart=rebuild_chart(chart, new_tracks, new_points),
        points=[each.replace(name=new) if each.name == old else each for each in scenario.points],
        aircraft=[a.replace(final=new) if a.final == old else a for a in scenario.aircraft],
    )


def remove_part(chart: Chart, chosen: SelectedPart) -> Chart:
    """Remove the selected part. At a fix with a merge point, only the merge point is removed."""
    if chosen.kind == "fix" and chosen.name in chart.fix_named:
        if points_here := points_at(chart, chosen.name):
            return points.remove_point(chart, points_here[0].name)
        return fixes.remove_fix(chart, chosen.name)
    if chosen.kind == "track" and chosen.track is not None:
        return tracks.remove_track(chart, chosen.track)
    if chosen.kind == "scheme" and (scheme := schemes.scheme_at(chart, chosen.track, chosen.name)):
        return schemes.remove_scheme(chart, scheme)
    if hold := holds.selected_hold(chart, chosen):
        return holds.remove_hold(chart, hold)
    if chosen.kind == "runway":
        return fixes.remove_runway(chart, chosen.name)
    return chart


def part_name(chart: Chart, chosen: SelectedPart) -> str:
    """Return what a menu or an undo step calls the selected part, such as "fix ALPHA"."""
    if chosen.kind == "track" and chosen.track is not None:
        return track_name(chosen.track)
    if chosen.kind == "scheme" and (scheme := schemes.scheme_at(chart, chosen.track, chosen.name)):
        return f"{scheme.shape} at {scheme.fix}"
    if hold := holds.selected_hold(chart, chosen):
        return f"hold at {holds.hold_title(hold)}"
    if chosen.kind == "fix" and points_at(chart, chosen.name):
        return f"merge point {chosen.name}"
    return f"{chosen.kind} {chosen.name}"


def _put_on_route(aircraft: Aircraft, route: str | None) -> Aircraft:
    """Assign a route, and clear the aircraft's own limits, which the track may not allow."""
    return aircraft.replace(route=route, accelerate=None, decelerate=None, final=None)
