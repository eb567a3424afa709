"""The features of a chart that are drawn: the ranks of its fixes, its labels and highlights."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from PySide6.QtCore import QPointF

from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.look import Look
from solvers.airspace import Chart, PointMerge, TrackKey, Waypoint, outlines, runway_ends
from solvers.airspace.chart.tracks import span_of

_MAX_ROUTES_IN_LABEL = 2
_MAJOR_LABEL_RINGS = 3
# A route that starts out of sight is named this far inside the edge of the view.
_EDGE_INSET_LINES = 2
_SAME_ENTRY_LINES = 5
# Nobody knows the names of invented waypoints, so below this zoom they are only clutter.
_INVENTED_NAMES_PX_PER_NM = 15


class FixRank(IntEnum):
    """How important a fix is, with the most important first. It sets the symbol and the label."""

    MERGE_POINT = 0
    ENTRY_OR_HOLD = 1
    WAYPOINT = 2
    ON_ARC = 3
    UNUSED = 4
    """On no track."""
    IDLE = 5
    """Only on tracks without traffic."""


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


def fix_ranks(chart: Chart, in_use: Collection[TrackKey]) -> dict[str, FixRank]:
    """Return the rank of every fix, by name, when the tracks `in_use` have traffic."""
    rank: dict[str, FixRank] = {}
    for key, track in chart.tracks.items():
        fixes = [each.fix for each in chart.waypoints_of(key)]
        arcs = [span_of(each, fixes) for each in track.schemes if isinstance(each, PointMerge)]
        for at, fix in enumerate(fixes):
            if key not in in_use:
                rank_on_track = FixRank.IDLE
            elif at == 0 or fix == track.hold:
                rank_on_track = FixRank.ENTRY_OR_HOLD
            elif any(start < at < rejoin for start, rejoin in arcs):
                rank_on_track = FixRank.ON_ARC
            else:
                rank_on_track = FixRank.WAYPOINT
            rank[fix] = min(rank.get(fix, rank_on_track), rank_on_track)
    for point in chart.points:
        if point.leg is None or TrackKey(None, point.name) in in_use:
            rank[point.at.fix] = FixRank.MERGE_POINT
    return dict.fromkeys(chart.fix_named, FixRank.UNUSED) | rank


def chart_labels(
    chart: Chart,
    projection: Projection,
    look: Look,
    marks: ChartMarks,
    in_use: Collection[TrackKey],
) -> list[ChartLabel]:
    """Return the labels of the fixes, routes and runways, with the most important first.

    What lies only on tracks that are not `in_use` has no label, unless it is marked. No label is
    bold, so that the callsigns stand out.
    """
    labeller = _FixLabeller(chart, projection, look, marks, in_use)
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
    return [*major, *_edge_labels(chart, projection, look, in_use), *runway_labels, *minor]


def route_list(routes: list[str]) -> str:
    """Return the names of the first few routes, and the number of the others."""
    text = ", ".join(routes[:_MAX_ROUTES_IN_LABEL])
    if len(routes) > _MAX_ROUTES_IN_LABEL:
        text += f" +{len(routes) - _MAX_ROUTES_IN_LABEL}"
    return text


def _edge_labels(
    chart: Chart, projection: Projection, look: Look, in_use: Collection[TrackKey]
) -> list[ChartLabel]:
    """Name the routes that start out of sight, at the places where they come into view."""
    inset = _EDGE_INSET_LINES * look.line
    outline_of = outlines(chart)
    routes_at: dict[complex, list[str]] = defaultdict(list)
    for route in chart.routes:
        branch = TrackKey(route.name, route.branches[0].to)
        start = projection.pixel(complex(outline_of[branch].usual[0]))
        if branch not in in_use or projection.area.contains(start):
            continue
        path = np.concatenate([outline_of[key].usual for key in chart.keys_from(branch)])
        pixels = projection.pixels(path)
        visible = (inset < pixels.real) & (pixels.real < projection.width - inset)
        visible &= (inset < pixels.imag) & (pixels.imag < projection.height - inset)
        if visible.any():
            entry = complex(pixels[visible.argmax()])
            nearby = (at for at in routes_at if abs(at - entry) < _SAME_ENTRY_LINES * look.line)
            routes_at[next(nearby, entry)].append(route.name)
    return [
        ChartLabel(
            ("route", routes[0]),
            QPointF(at.real, at.imag),
            (LabelLine(f"via {route_list(routes)}", look.theme.muted),),
            rings=_MAJOR_LABEL_RINGS,
        )
        for at, routes in routes_at.items()
    ]


class _FixLabeller:
    """Builds the label of each fix: its name, its routes, and any highlighted details."""

    def __init__(
        self,
        chart: Chart,
        projection: Projection,
        look: Look,
        marks: ChartMarks,
        in_use: Collection[TrackKey],
    ) -> None:
        self._chart = chart
        self._projection = projection
        self._look = look
        self._note = marks.note
        self._mark_colour = marks.colour or look.theme.selection
        self._rank = fix_ranks(chart, in_use)
        self._marked = marks.fixes_on(chart)

        self._marked_waypoints: dict[str, Waypoint] = {}
        for key in marks.tracks_on(chart):
            if key in marks.tracks:
                self._marked_waypoints |= {each.fix: each for each in chart.waypoints_of(key)}

        # Marked routes come first, so that a label with room for only a few names has theirs.
        self._routes_from: dict[str, list[str]] = defaultdict(list)
        used_routes = {key.route for key in in_use}
        named_routes = [route for route in chart.routes if route.name in used_routes]
        for route in sorted(named_routes, key=lambda each: each.name not in marks.routes):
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
        named = filter(self._is_named, self._rank)
        return sorted(named, key=lambda fix: (fix not in self._placed_first, self._rank[fix]))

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

    def _is_named(self, fix: str) -> bool:
        rank = self._rank[fix]
        if fix in self._placed_first or rank <= FixRank.ENTRY_OR_HOLD or rank is FixRank.UNUSED:
            return True
        if rank is FixRank.IDLE:
            return False
        zoomed_in = self._projection.scale >= _INVENTED_NAMES_PX_PER_NM
        return zoomed_in or not self._chart.fix_named[fix].invented

    def _lines(self, fix: str) -> list[LabelLine]:
        colour = self._colour(fix)
        lines = [LabelLine(self._title(fix), colour)]
        routes = self._routes_from[fix]
        if routes and routes != [fix]:
            route_colour = colour if fix in self._highlighted else self._look.theme.muted
            lines.append(LabelLine(route_list(routes), route_colour))
        if fix in self._marked_waypoints:
            lines.append(
                LabelLine(height_and_speed(self._marked_waypoints[fix]), self._mark_colour)
            )
        if self._highlighted and fix == self._highlighted[0]:
            lines += [LabelLine(each, self._mark_colour) for each in self._note.splitlines()]
        return lines

    def _title(self, fix: str) -> str:
        """Return the names of a fix and of its merge points, without saying one name twice."""
        points = self._points_at[fix]
        if all(name.startswith(fix) for name in points):
            return fix
        if [fix] == [f"RW{name}" for name in points]:
            return f"RWY {points[0]}"
        return f"{', '.join(points)} ({fix})"

    def _colour(self, fix: str) -> str:
        if fix in self._highlighted:
            return self._mark_colour
        if self._rank[fix] <= FixRank.ENTRY_OR_HOLD:
            return self._look.theme.text
        return self._look.theme.muted


def height_and_speed(waypoint: Waypoint) -> str:
    return f"{waypoint.altitude:,.0f} ft {waypoint.speed:g} kt"
