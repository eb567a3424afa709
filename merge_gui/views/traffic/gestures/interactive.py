"""Base class of the timeline and the ladder, which connects them to the mouse and the keyboard."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QPainter
from PySide6.QtWidgets import QMenu, QWidget

from merge_gui.views.traffic.display import Display, Mode
from merge_gui.views.traffic.gestures.context_menu import (
    add_aircraft_commands,
    add_general_commands,
)
from merge_gui.views.traffic.gestures.gesture import Gesture, TimeHandle, time_of
from merge_gui.views.traffic.gestures.keyboard import KeyboardHandler
from merge_gui.views.traffic.gestures.pointer import MouseHandler
from merge_gui.views.traffic.gestures.scaled_view import ScaledView
from merge_gui.views.traffic.look import pen
from merge_gui.views.traffic.point_chooser import PointChooser
from solvers import Scenario

_USER_INPUT_EVENTS = (QEvent.Type.MouseButtonPress, QEvent.Type.KeyPress, QEvent.Type.Wheel)
_DRAG_HINTS = {
    TimeHandle.NOMINAL: "Drag the bar to move the nominal time.",
    TimeHandle.ASSIGNED: "Drag to pin it at another time.",
    TimeHandle.EARLIEST: "Drag this end to change how much time it can gain (t acc).",
    TimeHandle.LATEST: "Drag this end to change how much time it can lose (t dec).",
}


class InteractiveView(ScaledView):
    """Lets the user select and move aircraft with the mouse and the keyboard.

    In `Mode.EDIT`, give the view to `binding.bind`. In `Mode.ASSIGN`, connect `assigned` and
    answer with `show_schedule`; the view shows the move itself until it is complete.
    """

    assigned = Signal(str, object)
    """An id and the whole second that the user gave it."""

    def __init__(self, name: str, mode: Mode, parent: QWidget | None = None) -> None:
        super().__init__(name, mode, parent)
        self.horizon: float | None = None
        self.auto_fit = True
        """True from `fit` until the user interacts. While true, a resize fits the view again."""
        self.editor.assigned.connect(self.assigned)
        self._pointer = MouseHandler(self)
        self._keyboard = KeyboardHandler(self)
        self.point_chooser = PointChooser(self)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.set_mode(mode)

    def set_mode(self, mode: Mode) -> None:
        self.editor.cancel()
        self.editor.mode = mode
        self.setAccessibleDescription(self._keyboard.summary())

    def set_horizon(self, seconds: float | None) -> None:
        """Set how far beyond the clock the fitted view reaches. None fills the available room."""
        self.horizon = seconds
        self.fit()

    @property
    def is_dragging(self) -> bool:
        """Whether a button is down or a handle is being moved, so the picture must not jump."""
        return self._pointer.is_down or self.editor.gesture is not None

    def handle_point(self, aircraft_id: str, handle: TimeHandle) -> QPointF:
        """Return the pixel at which an aircraft's handle is drawn."""
        index = self.display.scenario.index_of[aircraft_id]
        return self.point_of(index, time_of(self.editor.shown(), index, handle))

    def tip_at(self, point: QPointF) -> str:
        facts = super().tip_at(point)
        grip = self.grip_at(point)
        if (
            grip is None
            or grip.handle is None
            or not self.editor.can_move(grip.aircraft, grip.handle)
        ):
            return facts
        if self.editor.mode is not Mode.EDIT:
            hint = "Drag to give it another time."
        elif grip.handle is TimeHandle.ASSIGNED and len(self.display.lanes) > 1:
            hint = "Drag to pin it at another time, or onto another runway."
        else:
            hint = _DRAG_HINTS[grip.handle]
        return f"{facts}\n{hint}"

    def refit(self) -> None:
        """Fit again and keep the selection visible, unless the user has moved the view."""
        if self.auto_fit:
            self.fit()
            self._reveal_ids(self.display.selection[-1:] or self._first_at_fault())
            self.auto_fit = True

    def placeholder(self) -> str:
        """Return the placeholder text that is shown while there are no aircraft."""
        hint = " Double-click here to add one." if self.editor.mode is Mode.EDIT else ""
        return f"No aircraft yet.{hint}"

    def read_out(self) -> str:
        """Return the text beside the handle that is being moved, or "" if there is none."""
        gesture = self._active_gesture()
        if gesture is None:
            return ""
        text = gesture.read_out(self.editor.shown())
        return text if self._pointer.is_down else f"{text}\n{self._keyboard.reminder()}"

    def display_changed(self, before: Display) -> None:
        self.editor.follow_display()
        self.point_chooser.follow()
        added = [each for each in self.display.selection[-2:] if each not in before.selection]
        if added and not self._pointer.is_down and not self._keyboard.selecting_all:
            self._reveal_ids(added)
        elif self.auto_fit and self.display.at_fault != before.at_fault:
            self._reveal_ids(self._first_at_fault())

    def _first_at_fault(self) -> list[str]:
        scenario = self.display.scenario
        at_fault = [each for each in scenario.aircraft if each.id in self.display.at_fault]
        return [each.id for each in sorted(at_fault, key=lambda each: each.nominal)[:1]]

    def _reveal_ids(self, ids: Sequence[str]) -> None:
        auto_fit = self.auto_fit
        for index in self.display.indices(ids):
            self.reveal(index)
        self.auto_fit = auto_fit

    def fill_menu(self, menu: QMenu, point: QPointF) -> None:
        self.editor.cancel()
        if (index := self.menu_target_at(point)) is not None:
            clicked = self.display.scenario.ids[index]
            selection = self.display.selection if clicked in self.display.selection else ()
            # The clicked aircraft goes last, because a typed time is for the last one selected.
            self.select([*(each for each in selection if each != clicked), clicked])
            self._keyboard.add_typing_command(menu)
            add_aircraft_commands(self, menu)
        add_general_commands(self, menu, self.time_at(point), self.final_at(point))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        selected = self.display.selection[-1:]
        if event.reason() == QContextMenuEvent.Reason.Keyboard and selected:
            # Qt would open the menu in the middle of the view, on whichever aircraft is there.
            self._reveal_ids(selected)
            point = self.handle_point(selected[0], TimeHandle.ASSIGNED).toPoint()
            event = QContextMenuEvent(event.reason(), point, self.mapToGlobal(point))
        super().contextMenuEvent(event)

    def shows_edit_at_once(self, edited: Scenario) -> bool:
        return self.editor.gesture is not None

    def event(self, event: QEvent) -> bool:
        if event.type() in _USER_INPUT_EVENTS:
            self.auto_fit = False
        if event.type() == QEvent.Type.MouseButtonPress:
            self._keyboard.deactivate()
        # Events arrive while the base class is still being built.
        if hasattr(self, "_keyboard") and (
            self._pointer.handle_event(event) or self._keyboard.handle_event(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def paint_controls(self, painter: QPainter) -> None:
        look, theme = self.look, self.look.theme
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self.hasFocus():
            painter.setPen(pen(look.tint(theme.selection, 0.6)))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))
        if (band := self._pointer.band) is not None:
            painter.setPen(pen(theme.selection, 1, Qt.PenStyle.DashLine))
            painter.drawRect(band)
        if (gesture := self._active_gesture()) is not None:
            point = self.handle_point(gesture.aircraft_id, gesture.handle)
            painter.setPen(pen(theme.selection, 2))
            painter.drawEllipse(point, look.line * 0.6, look.line * 0.6)
            self._paint_read_out(
                painter, self._pointer.position if self._pointer.is_down else point
            )

    def _active_gesture(self) -> Gesture | None:
        return self.editor.gesture or self._keyboard.pending_gesture()

    def _paint_read_out(self, painter: QPainter, beside: QPointF) -> None:
        look = self.look
        theme = self.look.theme
        lines = self.read_out().splitlines()
        widest = max(look.width(each, bold=each is lines[0]) for each in lines)
        width = min(widest + 2 * look.gap, self.width() - 2)
        box = QRectF(0, 0, width, len(lines) * look.line + look.gap)
        above = beside.y() - look.line - box.height()
        box.moveTo(
            max(min(beside.x() + look.line, self.width() - width - 1), 1),
            above if above > 0 else beside.y() + look.line,
        )
        painter.setPen(pen(theme.selection))
        painter.setBrush(QColor(theme.canvas))
        painter.drawRoundedRect(box, 3, 3)
        row = QRectF(box.x() + look.gap, box.y() + look.gap / 2, width - 2 * look.gap, look.line)
        for number, text in enumerate(lines):
            place = row.translated(0, number * look.line)
            look.write(painter, place, text, theme.text, bold=number == 0)
