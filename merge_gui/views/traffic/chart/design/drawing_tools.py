"""The chart designer's tools that add fixes, routes, runways, merge points, schemes and holds."""

import cmath
from functools import partial

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from merge_gui.state.editing.chart import fixes, holds, points, schemes, tracks
from merge_gui.state.editing.chart.charting import ChartEdit
from merge_gui.state.editing.chart.rebuilding import fixes_of, points_at
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.traffic.chart.design.picker import Segment
from merge_gui.views.traffic.chart.design.tool import Tool, ToolContext
from merge_gui.views.traffic.look import pen
from solvers.airspace import Chart
from solvers.airspace.chart.plane import course_of
from solvers.model.routes import Shape

_SCHEME_REACH_FACTOR = 6
"""A scheme's tool picks from this many times farther away, so that a click can choose a side."""
_DEFAULT_RUNWAY_COURSE_DEG = 270


class PlaceFix(Tool):
    """Adds a fix, which becomes part of a track if it is placed on one."""

    title = "Fix"
    hint = "Click to place a fix, or on a track to bend it there."

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        context = self.context
        if (name := context.picker.fix_at(point)) is None:
            name = fixes.next_fix_name(context.chart)
            place = context.projection.place(point)
            segment = context.picker.segment_at(point)
            if not context.edit("add fix", lambda chart: _with_fix(chart, name, place, segment)):
                return
        context.selection.choose(SelectedPart("fix", name))


class DrawTrack(Tool):
    """Draws a track corner by corner. A corner is an existing fix's name, or a new place."""

    title = "Route"
    hint = "Click each fix; end on the runway or on a track to join."

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._corners: list[str | complex] = []

    @property
    def busy(self) -> bool:
        return bool(self._corners)

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        context = self.context
        corners = self._prune_corners()
        fix = context.picker.fix_at(point)
        place = context.projection.place(point)
        joining = bool(corners) and not modifiers & Qt.KeyboardModifier.ShiftModifier
        if fix is not None and fix in corners:
            return
        if joining and fix is not None and self._can_join_at(fix):
            self._add_track([*corners, fix])
        elif joining and fix is None and (segment := context.picker.segment_at(point)):
            name = fixes.next_fix_name(context.chart)
            self._add_track(
                [*corners, name], partial(_with_fix, name=name, place=place, segment=segment)
            )
        else:
            corners.append(place if fix is None else fix)

    def finish(self) -> None:
        if self._prune_corners():
            self._add_track(self._corners)

    def step_back(self) -> None:
        del self._corners[-1:]

    def cancel(self) -> None:
        self._corners = []

    def paint(self, painter: QPainter, pointer: QPointF | None) -> None:
        context = self.context
        places = (
            context.chart.place_of(corner) if isinstance(corner, str) else corner
            for corner in self._prune_corners()
        )
        pixels = [context.projection.pixel(each) for each in places]
        painter.setPen(pen(context.view.look.theme.selection, 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPolyline(QPolygonF(pixels if pointer is None else [*pixels, pointer]))
        for each in pixels:
            painter.drawEllipse(each, 3, 3)

    def _prune_corners(self) -> list[str | complex]:
        """Drop the corners whose fix has been removed by Undo, and return the rest."""
        known = self.context.chart.fix_named
        self._corners = [
            corner for corner in self._corners if not isinstance(corner, str) or corner in known
        ]
        return self._corners

    def _can_join_at(self, fix: str) -> bool:
        """Return whether a new track can end at a fix: a merge point, or a later fix of a track."""
        chart = self.context.chart
        return bool(points_at(chart, fix)) or any(
            fix in fixes_of(chart, key)[1:] for key in chart.tracks
        )

    def _add_track(
        self, corners: list[str | complex], prepare: ChartEdit = lambda chart: chart
    ) -> None:
        """Add the track and select it. `prepare` changes the chart first, in the same undo step."""
        context = self.context
        before = context.chart
        if not context.edit("draw route", lambda chart: tracks.draw_track(prepare(chart), corners)):
            return
        self._corners = []
        for key, track in context.chart.tracks.items():
            if before.tracks.get(key) == track:
                continue
            first_fix = fixes_of(context.chart, key)[0]
            if first_fix == corners[0] or first_fix not in before.fix_named:
                context.selection.choose(SelectedPart("track", track=key))
                return
        context.selection.choose(None)


class AddRunway(Tool):
    """Adds a runway along a drag, or on a click parallel to the first runway."""

    title = "Runway"
    hint = "Drag from the threshold, or click for a parallel runway."

    _press_pixel: QPointF | None = None

    @property
    def busy(self) -> bool:
        return self._press_pixel is not None

    def grabs(self, point: QPointF) -> bool:
        return True

    def press(self, point: QPointF) -> None:
        self._press_pixel = point

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        context = self.context
        start = self._press_pixel
        self._press_pixel = None
        if start is None:
            return
        threshold = context.projection.place(start)
        course = (
            context.chart.runways[0].course if context.chart.runways else _DEFAULT_RUNWAY_COURSE_DEG
        )
        if (point - start).manhattanLength() > context.view.look.line:
            course = round(course_of(cmath.phase(context.projection.place(point) - threshold)))
        if context.edit("add runway", lambda chart: fixes.add_runway(chart, threshold, course)):
            context.selection.choose(SelectedPart("runway", context.chart.runways[-1].name))
            context.done()

    def cancel(self) -> None:
        self._press_pixel = None

    def paint(self, painter: QPainter, pointer: QPointF | None) -> None:
        if self._press_pixel is not None and pointer is not None:
            painter.setPen(pen(self.context.view.look.theme.selection, 3))
            painter.drawLine(self._press_pixel, pointer)


class MakePoint(Tool):
    """Makes a fix a merge point."""

    title = "Merge point"
    hint = "Click a fix at which aircraft are to be spaced."

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (fix := self.context.picker.fix_at(point)) is None:
            self.context.refuse("a merge point is at a fix, so click one")
        elif self.context.edit("add point", lambda chart: points.make_point(chart, fix)):
            self.context.selection.choose(SelectedPart("fix", fix))
            self.context.done()


class AddScheme(Tool):
    """Adds a trombone, a point merge or a dog-leg to the segment nearest to a click."""

    def __init__(self, context: ToolContext, shape: Shape, title: str, hint: str) -> None:
        super().__init__(context)
        self._shape = shape
        self.title = title
        self.hint = hint
        self.size = schemes.USUAL_MILES[shape]

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        context = self.context
        shape = self._shape
        miles = self.size or 0
        if (segment := context.picker.segment_at(point, _SCHEME_REACH_FACTOR)) is None:
            context.refuse(f"a {self.title.lower()} goes on a track, so click near one")
            return
        first, second, side = segment
        change = partial(
            schemes.add_scheme, shape=shape, first=first, second=second, miles=miles, side=side
        )
        if context.edit(f"add {self.title.lower()}", change):
            fix = second if shape == "trombone" else first
            key = next(
                key for key in context.chart.tracks if schemes.scheme_at(context.chart, key, fix)
            )
            context.selection.choose(SelectedPart("scheme", fix, key))
            context.done()

    def paint(self, painter: QPainter, pointer: QPointF | None) -> None:
        context = self.context
        if pointer is not None and (
            segment := context.picker.segment_at(pointer, _SCHEME_REACH_FACTOR)
        ):
            ends = [context.chart.place_of(segment.first), context.chart.place_of(segment.second)]
            painter.setPen(pen(context.view.look.theme.hues.orange, 4))
            painter.drawPolyline(context.projection.polygon(ends))


class AddHold(Tool):
    """Adds a holding pattern at a fix."""

    title = "Hold"
    hint = "Click a fix of a route. The time is that of each straight leg."
    size = 60
    unit = "s"

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        if (fix := self.context.picker.fix_at(point)) is None:
            self.context.refuse("a hold is at a fix, so click one")
        elif self.context.edit(
            "add hold", lambda chart: holds.add_hold(chart, fix, self.size or 0)
        ):
            self.context.selection.choose(SelectedPart("hold", fix))
            self.context.done()


def drawing_tools(context: ToolContext) -> tuple[Tool, ...]:
    """Create the tools that add to the chart, in the order of the toolbar."""
    return (
        PlaceFix(context),
        DrawTrack(context),
        AddRunway(context),
        MakePoint(context),
        AddScheme(
            context,
            "trombone",
            "Trombone",
            "Click the downwind that is to be extended.",
        ),
        AddScheme(
            context,
            "point-merge",
            "Point merge",
            "Click beside the way to the merge fix, on the arc's side.",
        ),
        AddScheme(
            context,
            "dog-leg",
            "Dog-leg",
            "Click beside a segment, on the side of the bend.",
        ),
        AddHold(context),
    )


def _with_fix(chart: Chart, name: str, place: complex, segment: Segment | None) -> Chart:
    if segment is None:
        return fixes.place_fix(chart, name, place)
    return tracks.insert_fix(chart, segment.first, segment.second, name, place)
