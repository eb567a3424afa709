"""Edits of a chart's delay schemes (trombones, dog-legs and point merges).

A scheme that several tracks share is changed on all of them. Lengths are in nautical miles.
"""

import cmath
import math
from itertools import pairwise
from typing import Any

from merge_gui.state.editing.chart.invention import is_imported
from merge_gui.state.editing.chart.rebuilding import (
    fixes_of,
    rebuild_chart,
    tracks_along,
    waypoint_index,
)
from merge_gui.state.editing.route_edits import unused_name
from solvers import ScenarioError, validation
from solvers.airspace import Chart, DogLeg, PointMerge, Track, TrackKey, Trombone
from solvers.airspace.allowance import allowance_of
from solvers.airspace.chart.schemes import Scheme, Side
from solvers.airspace.chart.tracks import span_of
from solvers.airspace.derivation import derive
from solvers.model.routes import Shape
from solvers.validation import quote

USUAL_MILES: dict[Shape, float] = {"trombone": 10, "point-merge": 20, "dog-leg": 8}
_WIDEST_ARC_RAD = math.radians(170)
# The most that a new sequencing leg turns about its centre from one fix to the next.
_ARC_STEP_RAD = math.radians(20)
# The straight segments of a sequencing leg are a little shorter than the arc through their ends.
_CHORD_TO_ARC_RATIO = 0.99
_MIN_SEQUENCING_LEG_NM = 0.1
_MAX_SEQUENCING_LEG_NM = 100
_BISECTION_TOLERANCE = 1e-6


def add_scheme(
    chart: Chart, shape: Shape, first: str, second: str, miles: float, side: Side = "left"
) -> Chart:
    """Add a scheme to every track that goes straight from fix `first` to fix `second`.

    For a trombone, that segment is the downwind leg, and `side` is not used. A point merge gets a
    sequencing leg that starts at `first` and curves round `second`.
    """
    if shape == "point-merge":
        return _add_point_merge(chart, first, second, miles, side)
    scheme = Trombone(second, miles) if shape == "trombone" else DogLeg(first, side, miles)
    scheme = scheme.replace(invented=is_imported(chart))
    tracks = {
        key: _append_scheme(chart.tracks[key], scheme) for key in tracks_along(chart, first, second)
    }
    return rebuild_chart(chart, tracks)


def scheme_at(chart: Chart, key: TrackKey | None, fix: str) -> Scheme | None:
    """Return the scheme at `fix` on the track `key`, or None if there is none."""
    schemes = chart.tracks[key].schemes if key and key in chart.tracks else ()
    return next((each for each in schemes if each.fix == fix), None)


def tracks_with(chart: Chart, scheme: Scheme) -> list[TrackKey]:
    """List the tracks that have this scheme."""
    return [key for key, track in chart.tracks.items() if scheme in track.schemes]


def change_scheme(chart: Chart, scheme: Scheme, **fields: Any) -> Chart:
    """Change fields of a scheme."""
    new = scheme.replace(**fields)
    reshaped = new.replace(name=scheme.name) != scheme
    if reshaped and is_imported(chart):
        new = new.replace(invented=True)
    tracks = {
        key: _replace_scheme(chart.tracks[key], scheme, new) for key in tracks_with(chart, scheme)
    }
    return rebuild_chart(chart, tracks)


def remove_scheme(chart: Chart, scheme: Scheme) -> Chart:
    """Remove a scheme. For a point merge, also remove the fixes that only its arc uses."""
    tracks = {}
    dropped_fixes: set[str] = set()
    for key in tracks_with(chart, scheme):
        track = _replace_scheme(chart.tracks[key], scheme, None)
        if isinstance(scheme, PointMerge):
            arc = _arc_on_track(chart, key, scheme)[1:-1]
            track = track.replace(waypoints=[w for w in track.waypoints if w.fix not in arc])
            dropped_fixes.update(arc)
        tracks[key] = track
    chart = rebuild_chart(chart, tracks)
    used_fixes = {fix for key in chart.tracks for fix in fixes_of(chart, key)}
    used_fixes.update(chart.hold_at, (point.at.fix for point in chart.points))
    unused_fixes = dropped_fixes - used_fixes
    return chart.replace(fixes=[each for each in chart.fixes if each.name not in unused_fixes])


def miles_of(chart: Chart, scheme: Scheme) -> float:
    """Return a scheme's size: its `miles` or, for a point merge, its sequencing leg's length."""
    if not isinstance(scheme, PointMerge):
        return scheme.miles
    return sum(abs(b - a) for a, b in pairwise(arc_places(chart, scheme)[:-1]))


def resize(chart: Chart, scheme: Scheme, miles: float) -> Chart:
    """Set a scheme's size. A point merge's fixes move round its centre, at the same radius."""
    if not isinstance(scheme, PointMerge):
        return change_scheme(chart, scheme, miles=miles)
    validation.number(
        miles, "the length of a sequencing leg", _MIN_SEQUENCING_LEG_NM, _MAX_SEQUENCING_LEG_NM
    )
    *places, centre = arc_places(chart, scheme)
    spokes = [each - centre for each in places]
    turns = [cmath.phase(b * a.conjugate()) for a, b in pairwise(spokes)]
    if not (sweep := sum(map(abs, turns))):
        raise ScenarioError("this sequencing leg is not an arc, so move its fixes instead")

    def spread(factor: float) -> list[complex]:
        """The positions of the leg's fixes, with the angles between them scaled by `factor`."""
        first_angle = cmath.phase(spokes[0])
        return [
            centre + cmath.rect(abs(spoke), first_angle + factor * sum(turns[:index]))
            for index, spoke in enumerate(spokes)
        ]

    def length(factor: float) -> float:
        return sum(abs(b - a) for a, b in pairwise(spread(factor)))

    # Find by bisection the factor that gives the wanted length.
    low = 0.0
    high = max(_WIDEST_ARC_RAD / sweep, 1)
    if miles > length(high):
        raise ScenarioError(
            f"at this radius a sequencing leg is at most {length(high):.0f} NM long"
        )
    while high - low > _BISECTION_TOLERANCE:
        middle = (low + high) / 2
        if length(middle) < miles:
            low = middle
        else:
            high = middle
    names = arc_fixes(chart, scheme)[1:-1]
    fixes = dict(chart.fix_named)
    invented = is_imported(chart)
    for name, place in zip(names, spread(high)[1:], strict=True):
        fixes[name] = chart.fix_at(name, place).replace(invented=invented)
    resized = chart.replace(fixes=tuple(fixes.values()))
    return change_scheme(resized, scheme, invented=scheme.invented or invented)


def move_scheme(chart: Chart, scheme: Scheme, fix: str, side: Side) -> Chart:
    """Rebuild a scheme, with the same size and name, at `fix` and on `side`."""
    miles = miles_of(chart, scheme)
    own_tracks = tracks_with(chart, scheme)
    without = remove_scheme(chart, scheme)
    own_tracks_first = sorted(without.tracks, key=lambda key: key not in own_tracks)
    segment = _segment_for(without, own_tracks_first, scheme, fix)
    moved = add_scheme(without, scheme.shape, *segment, miles, side)
    new = scheme_at(moved, next(iter(tracks_along(without, *segment))), fix)
    if new is None:
        return moved
    return change_scheme(moved, new, name=scheme.name, invented=scheme.invented or new.invented)


def side_of(chart: Chart, scheme: Scheme) -> Side:
    """Return the side of the track on which a scheme lies. A trombone counts as left."""
    if isinstance(scheme, PointMerge):
        first, *_, last, centre = arc_places(chart, scheme)
        return side_from(first, centre, last)
    return scheme.side if isinstance(scheme, DogLeg) else "left"


def side_from(start: complex, end: complex, place: complex) -> Side:
    """Return the side on which `place` lies, looking from `start` towards `end`."""
    return "left" if cmath.phase((place - start) * (end - start).conjugate()) >= 0 else "right"


def seconds_of(chart: Chart, key: TrackKey, scheme: Scheme) -> int:
    """Return the longest delay, in seconds, that a scheme gives on the track `key`."""
    course = derive(chart).courses[key]
    index = [each.scheme for each in course.detours].index(scheme)
    return allowance_of(course).stretches[index].up_to


def arc_fixes(chart: Chart, scheme: PointMerge) -> list[str]:
    """List the names of a point merge's fixes: those of its sequencing leg, then its centre."""
    return _arc_on_track(chart, tracks_with(chart, scheme)[0], scheme)


def arc_places(chart: Chart, scheme: PointMerge) -> list[complex]:
    """List the positions of the fixes in `arc_fixes`, on the chart's plane."""
    return [chart.place_of(each) for each in arc_fixes(chart, scheme)]


def _segment_for(chart: Chart, keys: list[TrackKey], scheme: Scheme, fix: str) -> tuple[str, str]:
    """The first segment of these tracks that puts a scheme of this kind at `fix`."""
    for key in keys:
        for start, end in pairwise(fixes_of(chart, key)):
            scheme_fix = end if isinstance(scheme, Trombone) else start
            if scheme_fix == fix:
                return start, end
    raise ScenarioError(f"a {scheme.shape} cannot be at {quote(fix)}")


def _append_scheme(track: Track, scheme: Scheme) -> Track:
    return track.replace(schemes=[*track.schemes, scheme])


def _replace_scheme(track: Track, old: Scheme, new: Scheme | None) -> Track:
    schemes = [new if each == old else each for each in track.schemes]
    return track.replace(schemes=[each for each in schemes if each is not None])


def _arc_on_track(chart: Chart, key: TrackKey, scheme: PointMerge) -> list[str]:
    fixes = fixes_of(chart, key)
    start, rejoin = span_of(scheme, fixes)
    return fixes[start : rejoin + 1]


def _add_point_merge(chart: Chart, first: str, second: str, miles: float, side: Side) -> Chart:
    centre = chart.place_of(second)
    spoke = chart.place_of(first) - centre
    if miles > _WIDEST_ARC_RAD * abs(spoke) * _CHORD_TO_ARC_RATIO:
        raise ScenarioError(
            f"{quote(first)} is {abs(spoke):.1f} NM from {quote(second)}, which is too near for a "
            f"sequencing leg of {miles:g} NM round it"
        )
    count = math.ceil(miles / abs(spoke) / _ARC_STEP_RAD)
    step = 2 * math.asin(miles / count / 2 / abs(spoke))
    if side == "left":
        # To the left of the inbound direction is clockwise about the centre.
        step = -step
    fixes = dict(chart.fix_named)
    invented = is_imported(chart)
    names = []
    for number in range(1, count + 1):
        name = unused_name("ARC", fixes)
        names.append(name)
        fixes[name] = chart.fix_at(name, centre + spoke * cmath.rect(1, step * number)).replace(
            invented=invented
        )
    tracks = {}
    for key, fix_index in tracks_along(chart, first, second).items():
        track = chart.tracks[key]
        start = chart.waypoints_of(key)[fix_index]
        arc = [start.replace(fix=name, fly_over=False) for name in names]
        split = waypoint_index(key, fix_index) + 1
        track = track.replace(waypoints=(*track.waypoints[:split], *arc, *track.waypoints[split:]))
        tracks[key] = _append_scheme(track, PointMerge(first, names[-1], invented=invented))
    return rebuild_chart(chart, tracks, fixes=tuple(fixes.values()))
