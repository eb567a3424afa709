"""The chart designer's widget, which passes mouse and key input to the current tool."""

from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu

from merge_gui.state.document import Document
from merge_gui.state.editing import edits
from merge_gui.state.editing.chart import holds
from merge_gui.state.editing.chart.charting import part_name, remove_part
from merge_gui.state.editing.chart.fixes import place_fix
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.views.traffic.binding import bind
from merge_gui.views.traffic.chart.canvas import ChartCanvas
from merge_gui.views.traffic.chart.design.descriptions import describe_part, marks_for
from merge_gui.views.traffic.chart.design.drawing_tools import drawing_tools
from merge_gui.views.traffic.chart.design.select_tool import SelectTool
from merge_gui.views.traffic.chart.design.tool import Tool, ToolContext
from merge_gui.views.traffic.chart.features import ChartMarks
from merge_gui.views.traffic.chart.usage import Tracks
from merge_gui.views.widgets.text import menu_text
from solvers.airspace import Chart

# Opposite corners of the area that a chart with no routes shows, to leave room for drawing one.
_DRAWING_AREA_NM = (-35 - 35j, 45 + 35j)

_NUDGE_NM = 0.5
_NUDGE_DIRECTIONS = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Up: 1j,
    Qt.Key.Key_Down: -1j,
}


class ChartDesigner(ChartCanvas):
    """Shows the document's chart with its flights, and lets the user edit it with `tools`."""

    tool_changed = Signal()

    def __init__(self, document: Document, selection: ChartSelection) -> None:
        super().__init__()
        self._document = document
        self._selection = selection
        self._context = ToolContext(self, document, selection, lambda: self.use(self.tools[0]))
        self.tools: tuple[Tool, ...] = (SelectTool(self._context), *drawing_tools(self._context))
        self.tool = self.tools[0]
        self._pointer: QPointF | None = None
        self._pressed = False
        bind(self, document)
        selection.changed.connect(self._show_chosen)
        document.loaded.connect(self._reset)

    def marks_to_paint(self) -> ChartMarks:
        return ChartMarks() if self.chart is None else marks_for(self.chart, self._selection.chosen)

    def tracks_shown(self, chart: Chart) -> Tracks:
        """Add the tracks of the selected part. While a tool draws, show all that it could join."""
        if not isinstance(self.tool, SelectTool):
            return frozenset(chart.tracks)
        shown = super().tracks_shown(chart)
        if (chosen := self._selection.chosen) is None:
            return shown
        if chosen.track in chart.tracks and chosen.track is not None:
            return shown | {chosen.track}
        hold = holds.selected_hold(chart, chosen)
        if hold and shown.isdisjoint(holds.tracks_with(chart, hold)):
            return shown.union(holds.tracks_with(chart, hold))
        return shown

    def use(self, tool: Tool) -> None:
        """Switch to a tool, cancelling whatever the previous tool had half done."""
        self.tool.cancel()
        self.tool = tool
        self._track_pointer(None)
        self.update()
        self.tool_changed.emit()

    def places_to_fit(self) -> list[complex]:
        places = super().places_to_fit()
        if self.chart is not None and not self.chart.routes:
            places += _DRAWING_AREA_NM
        return places

    def sizeHint(self) -> QSize:
        return QSize(44, 30) * self.look.line

    def minimumSizeHint(self) -> QSize:
        return QSize(14, 6) * self.look.line

    def can_pan(self, point: QPointF) -> bool:
        return self.chart is None or not self.tool.grabs(point)

    def controls(self) -> list[QRectF]:
        return list(self.tool.handles().values())

    def tip_at(self, point: QPointF) -> str:
        if self.chart is None or self.tool.busy:
            return ""
        part = self._context.picker.part_at(point)
        return super().tip_at(point) or (describe_part(self.chart, part) if part else "")

    def fill_menu(self, menu: QMenu, point: QPointF) -> None:
        self.tool.cancel()
        if self.chart is not None and (part := self._context.picker.part_at(point)):
            self._selection.choose(part)
            name = menu_text(part_name(self.chart, part))
            menu.addAction(f"Type the figures of {name}", self._selection.opened.emit)
            menu.addAction(f"Remove {name}\tDelete", self._remove_chosen)
            if part.kind == "track" and part.track and (route := part.track.route):
                menu.addAction(
                    menu_text(f"Add an aircraft on {route}"), partial(self._add_aircraft_on, route)
                )
            menu.addSeparator()
        super().fill_menu(menu, point)

    def paint_controls(self, painter: QPainter) -> None:
        if self.chart is not None:
            self.tool.paint(painter, self._pointer)
        super().paint_controls(painter)

    def event(self, event: QEvent) -> bool:
        # Accepting ShortcutOverride keeps Esc from reaching the window, where it stops the solver.
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and event.type() == QEvent.Type.ShortcutOverride and self._handles_escape():
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.chart is None:
            super().keyPressEvent(event)
        elif key == Qt.Key.Key_Escape and self._handles_escape():
            self._escape()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.tool.finish()
        elif key in (Qt.Key.Key_Backspace, Qt.Key.Key_Delete):
            if self.tool.busy:
                self.tool.step_back()
            else:
                self._remove_chosen()
        elif key in _NUDGE_DIRECTIONS and not self.tool.busy:
            self._nudge(_NUDGE_DIRECTIONS[key])
        else:
            super().keyPressEvent(event)
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.chart is not None:
            self._pressed = True
            self.tool.press(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.chart is None:
            return
        if self._pressed and event.buttons() & Qt.MouseButton.LeftButton:
            self.tool.drag(event.position())
        super().mouseMoveEvent(event)
        self._track_pointer(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            pressed = self._pressed
            self._pressed = False
            if pressed and self.chart is not None:
                self.tool.click(event.position(), event.modifiers())
                self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._pressed = False
        if event.button() == Qt.MouseButton.LeftButton and self.chart is not None:
            self.tool.finish()
            self.update()

    def leaveEvent(self, event: QEvent) -> None:
        super().leaveEvent(event)
        self._track_pointer(None)

    def hideEvent(self, event: QHideEvent) -> None:
        self.tool.cancel()

    def _track_pointer(self, point: QPointF | None) -> None:
        self._pointer = point
        shape = Qt.CursorShape.CrossCursor
        if not isinstance(self.tool, SelectTool):
            self.update()
        elif point is not None and (self.tool.busy or self.tool.grabs(point)):
            shape = Qt.CursorShape.SizeAllCursor
        else:
            shape = Qt.CursorShape.ArrowCursor
        self.setCursor(shape)

    def _handles_escape(self) -> bool:
        return (
            self.tool.busy or self.tool is not self.tools[0] or self._selection.chosen is not None
        )

    def _escape(self) -> None:
        if self.tool.busy:
            self.tool.cancel()
        elif self.tool is not self.tools[0]:
            self.use(self.tools[0])
        else:
            self._selection.choose(None)

    def _nudge(self, direction: complex) -> None:
        chosen = self._selection.chosen
        chart = self._context.chart
        if chosen is not None and chosen.kind == "fix" and chosen.name in chart.fix_named:
            place = chart.place_of(chosen.name) + direction * _NUDGE_NM
            self._context.edit(
                f"move {chosen.name}", partial(place_fix, name=chosen.name, place=place)
            )

    def _remove_chosen(self) -> None:
        if (part := self._selection.chosen) is None or self.chart is None:
            return
        if self._context.edit(
            f"remove {part_name(self.chart, part)}", partial(remove_part, chosen=part)
        ):
            self._selection.choose(None)

    def _add_aircraft_on(self, route: str) -> None:
        if self._document.edit("add aircraft", partial(edits.add_after_last, route=route)):
            self._document.select(self._document.scenario.ids[-1:])

    def _show_chosen(self) -> None:
        chosen = self._selection.chosen
        chart = self.chart
        if chart and chosen and chosen.name in chart.fix_named and not self.hasFocus():
            self.viewport.reveal(chart.place_of(chosen.name))
        self.update()

    def _reset(self) -> None:
        self.use(self.tools[0])
        self._selection.choose(None)
