"""The chart designer's Select tool, which also moves fixes and resizes schemes and holds."""

import cmath
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QApplication

from merge_gui.state.editing.chart import holds, schemes
from merge_gui.state.editing.chart.charting import redraw
from merge_gui.state.editing.chart.fixes import place_fix
from merge_gui.state.editing.chart.rebuilding import fixes_of
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.traffic.chart.design.tool import Tool, ToolContext
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.look import pen
from solvers import Action
from solvers.airspace import Chart, DogLeg, PointMerge
from solvers.airspace.flight.course import unit

_MIN_SIZE_NM = 0.5
_MAX_SIZE_NM = 100


class SelectTool(Tool):
    """Selects a part or an aircraft on a click, and drags a fix or a handle."""

    title = "Select"
    hint = "Drag a fix or a square. Double-click to type."

    def __init__(self, context: ToolContext) -> None:
        super().__init__(context)
        self._grip: SelectedPart | None = None
        self._press_pixel = QPointF()
        self._press_place = 0j
        self._moved = False
        self._cancelled = False

    @property
    def busy(self) -> bool:
        return self._grip is not None

    def grabs(self, point: QPointF) -> bool:
        return self.context.picker.grip_at(point) is not None

    def handles(self) -> dict[SelectedPart, QRectF]:
        half = QPointF(1, 1) * self.context.view.look.line / 5
        pixel = self.context.projection.pixel
        places = self.context.picker.handles()
        return {each: QRectF(pixel(at) - half, pixel(at) + half) for each, at in places.items()}

    def press(self, point: QPointF) -> None:
        self._grip = self.context.picker.grip_at(point)
        self._moved = False
        self._cancelled = False
        self._press_pixel = point
        self._press_place = self.context.projection.place(point)
        if self._grip is not None:
            self.context.selection.choose(self._grip)

    def drag(self, point: QPointF) -> None:
        document = self.context.document
        if self._moved and not document.in_gesture:
            # Undo, or another edit, has ended the drag.
            self.cancel()
        if self._grip is None:
            return
        distance_px = (point - self._press_pixel).manhattanLength()
        far_enough = distance_px >= QApplication.startDragDistance() / 2
        if not (self._moved or far_enough):
            return
        offset = self.context.projection.place(point) - self._press_place
        change = partial(_apply_drag, grip=self._grip, start=self._press_place, offset=offset)
        if document.preview(partial(redraw, change=change)):
            self._moved = True

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        context = self.context
        grip = self._grip
        self._grip = None
        if grip is not None:
            context.document.end_gesture(
                f"move {grip.name}" if grip.kind == "fix" else f"resize {grip.kind}"
            )
        elif self._cancelled:
            return
        elif (index := context.view.aircraft_at(point)) is not None:
            adding = modifiers & Qt.KeyboardModifier.ControlModifier
            kept = context.view.display.selection if adding else ()
            context.view.select([*kept, context.view.display.scenario.ids[index]])
            context.selection.choose(None)
        else:
            context.selection.choose(context.picker.part_at(point))
            if context.selection.chosen is None:
                context.view.select(())

    def finish(self) -> None:
        if self.context.selection.chosen is not None:
            self.context.selection.opened.emit()

    def cancel(self) -> None:
        if self._grip is not None:
            self._grip = None
            self._cancelled = True
            self.context.document.cancel_gesture()

    def paint(self, painter: QPainter, pointer: QPointF | None) -> None:
        look = self.context.view.look
        chosen = self.context.selection.chosen
        # The selected handle is painted last, on top of any at the same place.
        for handle, box in sorted(self.handles().items(), key=lambda each: each[0] == chosen):
            action = Action.HOLD if handle.kind == "hold" else Action.STRETCH
            fill = look.theme.selection if handle == chosen else action_colour(look.theme, action)
            painter.setPen(pen(look.theme.muted))
            painter.setBrush(QColor(fill))
            painter.drawRect(box)


def _apply_drag(chart: Chart, grip: SelectedPart, start: complex, offset: complex) -> Chart:
    """Return the chart after a fix or a handle is dragged from `start` by `offset` NM."""
    if grip.kind == "fix":
        return place_fix(chart, grip.name, chart.place_of(grip.name) + offset)
    if hold := holds.selected_hold(chart, grip):
        return holds.drag_outer_end(chart, hold, start, offset)
    if grip.track is None or (scheme := schemes.scheme_at(chart, grip.track, grip.name)) is None:
        return chart
    fixes = fixes_of(chart, grip.track)
    here = chart.place_of(grip.name)
    at = fixes.index(grip.name)
    if isinstance(scheme, DogLeg):
        end = chart.place_of(fixes[at + 1])
        apex = start + offset
        added_nm = abs(apex - here) + abs(end - apex) - abs(end - here)
        return schemes.change_scheme(
            chart, scheme, miles=_clamp_and_round(added_nm), side=schemes.side_from(here, end, apex)
        )
    if isinstance(scheme, PointMerge):
        before, last, centre = schemes.arc_places(chart, scheme)[-3:]
        turn = cmath.phase((start + offset - centre) * (start - centre).conjugate())
        turn_sign = 1 if schemes.side_from(centre, before, last) == "left" else -1
        extra_nm = turn_sign * turn * abs(last - centre)
    else:
        # A trombone grows by the part of the drag that lies along its downwind.
        downwind = unit(here - chart.place_of(fixes[at - 1]))
        extra_nm = (offset / downwind).real
    return schemes.resize(
        chart, scheme, _clamp_and_round(schemes.miles_of(chart, scheme) + extra_nm)
    )


def _clamp_and_round(miles: float) -> float:
    return round(min(max(miles, _MIN_SIZE_NM), _MAX_SIZE_NM), 1)
