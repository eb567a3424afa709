"""The features of a chart that are drawn: its lines in NM, its labels, and its highlights."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np

from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.look import Look
from solvers.airspace import Chart, PointMerge, TrackKey, Waypoint, outlines, runway_ends
from solvers.airspace.chart.tracks import span_of
from solvers.airspace.flight.path import Places

_MIN_TURN_RAD = 1e-3
_MAX_ROUTES_IN_LABEL = 2
_MAJOR_LABEL_RINGS = 3


class FixRank(IntEnum):
    """How important a fix is, with the most important first. It sets the symbol and the label."""

    MERGE_POINT = 0
    ENTRY_OR_HOLD = 1
    WAYPOINT = 2
    ON_ARC = 3
    UNUSED = 4


@dataclass(frozen=True)
class ChartMarks:
    """The parts of a chart to highlight, by name.

    A route is highlighted all the way to its final point. A highlighted track shows its heights and
    speeds. `note` is written at the first highlighted point or fix, or else at the start of the
    first highlighted route. `colour` defaults to the selection colour.
    """

    points: tuple[str, ...] = ()
    routes: tuple[str, ...] = ()
    tracks: tuple[TrackKey, ...] = ()
    fixes: tuple[str, ...] = ()
    note: str = ""
    colour: str | None = None

    def tracks_on(self, chart: Chart) -> list[TrackKey]:
        """Return the highlighted tracks that a chart has, including those of highlighted routes."""
        branches = [key for key in chart.tracks if key.route in self.routes]
        along = [key for branch in branches for key in chart.keys_from(branch)]
        return list(dict.fromkeys([*along, *(key for key in self.tracks if key in chart.tracks)]))

    def fixes_on(self, chart: Chart) -> list[str]:
        """Return the highlighted fixes that a chart has, including those of highlighted points."""
        points = [chart.point_named[name] for name in self.points if name in chart.point_named]
        return [p.at.fix for p in points] + [name for name in self.fixes if name in chart.fix_named]


def lines_of(chart: Chart) -> Iterator[Places]:
    """Yield the line of every track, scheme, hold and runway."""
    for outline in outlines(chart).values():
        yield outline.usual
        yield from (each.longest for each in outline.schemes)
        if outline.hold is not None:
            yield outline.hold
    yield from (np.array(runway_ends(chart, each)) for each in chart.runways)


def extent(chart: Chart) -> Places:
    """Return the places that a view of the whole chart must show.

    Fixes that no track uses count only while the chart has no routes.
    """
    fixes = [each.at.fix for each in chart.points] if chart.routes else list(chart.fix_named)
    return np.concatenate([*lines_of(chart), [chart.place_of(each) for each in fixes]])


def simplify_line(line: Places) -> Places:
    """Return a line without the samples that lie straight between their neighbours."""
    # The result is cached by content, because a drag leaves most of a chart's lines unchanged.
    return _cached_corners(np.asarray(line, np.complex128).tobytes())


@lru_cache(256)
def _cached_corners(samples: bytes) -> Places:
    line = np.frombuffer(samples, np.complex128)
    line = line[np.abs(np.diff(line, prepend=np.inf)) > 0]
    steps = np.diff(line)
    turns = np.abs(np.angle(steps[1:] * steps[:-1].conj())) > _MIN_TURN_RAD
    return line[np.concatenate(([True], turns, [True]))] if len(line) > 2 else line


def fix_ranks(chart: Chart) -> dict[str, FixRank]:
    """Return the rank of every fix, by name."""
    rank = dict.fromkeys(chart.fix_named, FixRank.UNUSED)
    for key, track in chart.tracks.items():
        fixes = [each.fix for each in chart.waypoints_of(key)]
        arcs = [span_of(each, fixes) for each in track.schemes if isinstance(each, PointMerge)]
        for at, fix in enumerate(fixes):
            if at == 0 or fix == track.hold:
                rank_on_track = FixRank.ENTRY_OR_HOLD
            elif any(start < at < rejoin for start, rejoin in arcs):
                rank_on_track = FixRank.ON_ARC
            else:
                rank_on_track = FixRank.WAYPOINT
            rank[fix] = min(rank[fix], rank_on_track)
    return rank | {point.at.fix: FixRank.MERGE_POINT for point in chart.points}


def chart_labels(
    chart: Chart, projection: Projection, look: Look, marks: ChartMarks
) -> list[ChartLabel]:
    """Return the labels of the fixes and runways, with the most important first."""
    labeller = _FixLabeller(chart, projection, look, marks)
    labels = [labeller.label(fix) for fix in labeller.fixes_by_importance()]
    runway_labels = [
        ChartLabel(
            ("runway", index),
            projection.pixel(runway_ends(chart, runway)[1]),
            (LabelLine(f"RWY {runway.name}", look.theme.muted),),
        )
        for index, runway in enumerate(chart.runways)
        if runway.name not in chart.point_named
    ]
    major = [label for label in labels if not label.minor]
    minor = [label for label in labels if label.minor]
    return [*major, *runway_labels, *minor]


class _FixLabeller:
    """Builds the label of each fix: its name, its routes, and any highlighted details."""

    def __init__(self, chart: Chart, projection: Projection, look: Look, marks: ChartMarks) -> None:
        self._chart = chart
        self._projection = projection
        self._look = look
        self._note = marks.note
        self._mark_colour = marks.colour or look.theme.selection
        self._rank = fix_ranks(chart)
        self._marked = marks.fixes_on(chart)

        self._marked_waypoints: dict[str, Waypoint] = {}
        for key in marks.tracks_on(chart):
            if key in marks.tracks:
                self._marked_waypoints |= {each.fix: each for each in chart.waypoints_of(key)}

        # Marked routes come first, so that a label with room for only a few names has theirs.
        self._routes_from: dict[str, list[str]] = defaultdict(list)
        for route in sorted(chart.routes, key=lambda each: each.name not in marks.routes):
            for fix in {track.waypoints[0].fix for track in route.branches}:
                self._routes_from[fix].append(route.name)

        self._points_at: dict[str, list[str]] = defaultdict(list)
        for point in chart.points:
            self._points_at[point.at.fix].append(point.name)

        marked_starts = [
            fix for fix, routes in self._routes_from.items() if routes[0] in marks.routes
        ]
        self._highlighted = [*self._marked, *marked_starts]
        self._placed_first = {*self._highlighted, *self._marked_waypoints}

    def fixes_by_importance(self) -> list[str]:
        return sorted(self._rank, key=lambda fix: (fix not in self._placed_first, self._rank[fix]))

    def label(self, fix: str) -> ChartLabel:
        lines = self._lines(fix)
        major = fix in self._placed_first or self._rank[fix] <= FixRank.ENTRY_OR_HOLD
        if fix in self._marked:
            gap_lines = 0.8
        elif self._rank[fix] is FixRank.MERGE_POINT:
            gap_lines = 0.5
        else:
            gap_lines = 0.4
        return ChartLabel(
            (fix, len(lines)),
            self._projection.pixel(self._chart.place_of(fix)),
            tuple(lines),
            gap=self._look.line * gap_lines,
            rings=_MAJOR_LABEL_RINGS if major else 1,
            needed=fix in self._marked,
            minor=not major,
        )

    def _lines(self, fix: str) -> list[LabelLine]:
        colour = self._colour(fix)
        points = ", ".join(self._points_at[fix])
        title = fix if points in ("", fix) else f"{points} ({fix})"
        bold = self._rank[fix] is FixRank.MERGE_POINT or fix in self._marked
        lines = [LabelLine(title, colour, bold)]
        routes = self._routes_from[fix]
        if routes and routes != [fix]:
            text = ", ".join(routes[:_MAX_ROUTES_IN_LABEL])
            if len(routes) > _MAX_ROUTES_IN_LABEL:
                text += f" +{len(routes) - _MAX_ROUTES_IN_LABEL}"
            lines.append(LabelLine(text, colour, bold=True))
        if fix in self._marked_waypoints:
            lines.append(
                LabelLine(height_and_speed(self._marked_waypoints[fix]), self._mark_colour)
            )
        if self._highlighted and fix == self._highlighted[0]:
            lines += [LabelLine(each, self._mark_colour) for each in self._note.splitlines()]
        return lines

    def _colour(self, fix: str) -> str:
        if fix in self._highlighted:
            return self._mark_colour
        if self._rank[fix] <= FixRank.ENTRY_OR_HOLD:
            return self._look.theme.text
        return self._look.theme.muted


def height_and_speed(waypoint: Waypoint) -> str:
    return f"{waypoint.altitude:,.0f} ft {waypoint.speed:g} kt"
