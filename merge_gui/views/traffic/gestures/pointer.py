"""Mouse handling for the timeline and the ladder."""

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from merge_gui.views.traffic.display import Mode
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.traffic.gestures.scaled_view import Grip, ScaledView, rows_between

_SNAP_PX = 4
ZOOM_STEP = 1.3
_WHEEL_UNITS_PER_NOTCH = 120
# A drag to another runway drifts sideways, so it keeps its time within this many snap distances.
_LANE_CHANGE_SLACK = 3
_EDGE_SCROLL_MS = 40
# Each tick of edge scrolling pans by the pointer's distance outside the view, divided by this.
_EDGE_SCROLL_DIVISOR = 3
_Modifier = Qt.KeyboardModifier


class MouseHandler(QObject):
    """Handles the mouse events of one view.

    A drag that starts on a handle moves that handle. Any other drag pans, or with Shift or Ctrl
    draws a selection rectangle (`band`).
    """

    def __init__(self, view: ScaledView) -> None:
        super().__init__(view)
        self._view = view
        self.position = QPointF()
        self.is_down = False
        self.band: QRectF | None = None
        self._start = QPointF()
        self._start_time = 0.0
        self._grip: Grip | None = None
        self._pressed_id = ""
        self._modifiers = _Modifier.NoModifier
        self._dragging = False
        self._extending_selection = False
        self._edge_timer = QTimer(self, interval=_EDGE_SCROLL_MS)
        self._edge_timer.timeout.connect(self._scroll_at_edge)

    def handle_event(self, event: QEvent) -> bool:
        """Handle an event, and return whether it was consumed."""
        kind = event.type()
        if isinstance(event, QWheelEvent):
            self._turn_wheel(event)
        elif isinstance(event, QMouseEvent) and kind == QEvent.Type.MouseMove:
            self._move(event)
        elif isinstance(event, QMouseEvent) and event.button() == Qt.MouseButton.LeftButton:
            self._on_left_button(event)
        elif self.is_down and isinstance(event, QKeyEvent):
            # No shortcut may fire during a drag: Undo would change the scenario under it.
            if kind == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self._cancel_drag()
        else:
            if self.is_down and kind in (QEvent.Type.FocusOut, QEvent.Type.Hide):
                self._cancel_drag()
            return False
        return True

    def _on_left_button(self, event: QMouseEvent) -> None:
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._release(event)
            return
        double_click = event.type() == QEvent.Type.MouseButtonDblClick
        if double_click and self._can_add_at(event.position()):
            self._view.editor.add(self._view.time_at(event.position()))
        else:
            self._press(event)

    def _press(self, event: QMouseEvent) -> None:
        view = self._view
        point = event.position()
        view.editor.finish()
        view.setFocus(Qt.FocusReason.MouseFocusReason)
        self.position = point
        self._start = point
        self._start_time = view.time_at(point)
        self._grip = view.grip_at(point)
        self.is_down = True
        self._dragging = False
        self._extending_selection = bool(
            event.modifiers() & (_Modifier.ControlModifier | _Modifier.ShiftModifier)
        )
        if self._grip is not None and not self._extending_selection:
            aircraft_id = view.display.scenario.ids[self._grip.aircraft]
            # Kept by id, because a live exercise may renumber its aircraft before the next move.
            self._pressed_id = aircraft_id
            if aircraft_id not in view.display.selection:
                view.select([aircraft_id])

    def _move(self, event: QMouseEvent) -> None:
        view = self._view
        point = event.position()
        if not self.is_down:
            view.setCursor(self._cursor_for(view.grip_at(point)))
            return
        if not self._dragging:
            if (point - self._start).manhattanLength() < QApplication.startDragDistance() / 2:
                return
            self._start_drag()
        step = point - self.position
        self.position = point
        self._modifiers = event.modifiers()
        if self._extending_selection:
            self.band = QRectF(self._start, point).normalized()
            view.update()
        elif view.editor.gesture is not None:
            self._drag_handle()
        elif not self._edge_timer.isActive():
            view.pan(step)

    def _start_drag(self) -> None:
        view = self._view
        grip = self._grip
        self._dragging = True
        if grip is None or grip.handle is None or self._extending_selection:
            return
        index = view.display.scenario.index_of.get(self._pressed_id)
        if index is not None and view.editor.begin(index, grip.handle) is not None:
            self._edge_timer.start()

    def _drag_handle(self) -> None:
        view = self._view
        if (gesture := view.editor.gesture) is None:
            return
        # Counted in time and not in pixels, so that scrolling or zooming cannot misplace it.
        pointer_time = view.time_at(self.position)
        snap_s = abs(view.time_at(self.position + QPointF(_SNAP_PX, _SNAP_PX)) - pointer_time)
        snapping_off = self._modifiers & _Modifier.AltModifier
        wanted = gesture.origin + pointer_time - self._start_time
        lane_changed = gesture.set_target_lane(view.final_at(self.position))
        keeps_time = gesture.keeps_time(wanted, snap_s * _LANE_CHANGE_SLACK)
        if keeps_time:
            time = gesture.origin
        else:
            time = gesture.nearest(wanted, 0 if snapping_off else snap_s)
        view.editor.move_to(time, lane_changed=lane_changed)
        view.update()

    def _release(self, event: QMouseEvent) -> None:
        if not self.is_down:
            return
        view = self._view
        if self.band is not None:
            ids = view.display.scenario.ids
            view.select([*view.display.selection, *(ids[i] for i in view.aircraft_in(self.band))])
        elif not self._dragging:
            self._click(event)
        view.editor.finish()
        self._end_press()

    def _click(self, event: QMouseEvent) -> None:
        view = self._view
        index = self._view.aircraft_at(self._start)
        scenario = view.display.scenario
        selection = view.display.selection
        if index is None:
            view.select(selection if self._extending_selection else ())
        elif event.modifiers() & _Modifier.ShiftModifier and selection:
            listed = view.listed().tolist()
            last = scenario.index_of[selection[-1]]
            start = listed.index(last if last in listed else index)
            run = rows_between(listed, start, listed.index(index))
            view.select([*selection, *(scenario.ids[each] for each in run)])
        elif self._extending_selection and scenario.ids[index] in selection:
            view.select(each for each in selection if each != scenario.ids[index])
        else:
            view.select([*(selection if self._extending_selection else ()), scenario.ids[index]])

    def _can_add_at(self, point: QPointF) -> bool:
        return self._view.editor.mode is Mode.EDIT and self._view.grip_at(point) is None

    def _cancel_drag(self) -> None:
        self._view.editor.cancel()
        self._end_press()

    def _end_press(self) -> None:
        self.is_down = False
        self.band = None
        self._edge_timer.stop()
        self._view.update()

    def _turn_wheel(self, event: QWheelEvent) -> None:
        view = self._view
        notches = QPointF(event.angleDelta()) / _WHEEL_UNITS_PER_NOTCH
        if event.modifiers() & _Modifier.ControlModifier:
            view.zoom(ZOOM_STEP ** notches.y(), event.position())
        elif event.modifiers() & _Modifier.ShiftModifier:
            view.scroll_by(QPointF(notches.x() + notches.y(), 0))
        else:
            view.scroll_by(notches)
        if self._dragging and self.is_down:
            self._drag_handle()

    def _scroll_at_edge(self) -> None:
        view = self._view
        x = self.position.x()
        y = self.position.y()
        if view.time_direction is Qt.Orientation.Horizontal:
            beyond = QPointF(x - min(max(x, 0), view.width()), 0)
        else:
            beyond = QPointF(0, y - min(max(y, 0), view.height()))
        if not beyond.isNull():
            view.pan(-beyond / _EDGE_SCROLL_DIVISOR)
            self._drag_handle()

    def _cursor_for(self, grip: Grip | None) -> Qt.CursorShape:
        view = self._view
        if (
            grip is None
            or grip.handle is None
            or not view.editor.can_move(grip.aircraft, grip.handle)
        ):
            return Qt.CursorShape.ArrowCursor
        if grip.handle in (TimeHandle.EARLIEST, TimeHandle.LATEST):
            return Qt.CursorShape.SplitHCursor
        if grip.handle is TimeHandle.NOMINAL:
            return Qt.CursorShape.OpenHandCursor
        horizontal = view.time_direction is Qt.Orientation.Horizontal
        return Qt.CursorShape.SizeHorCursor if horizontal else Qt.CursorShape.SizeVerCursor
