"""The base of the views that have a time scale: the timeline and the ladder."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QMenu, QWidget

from merge_gui.views.traffic.display import Display, Mode
from merge_gui.views.traffic.gestures.context_menu import offer_commands
from merge_gui.views.traffic.gestures.gesture import Gesture, Handle, time_of
from merge_gui.views.traffic.gestures.keyboard import Keyboard
from merge_gui.views.traffic.gestures.pointer import Pointer
from merge_gui.views.traffic.gestures.scaled_view import ScaledView
from merge_gui.views.traffic.look import pen
from merge_gui.views.traffic.point_chooser import PointChooser
from solvers import Scenario

_TOUCHES = (QEvent.Type.MouseButtonPress, QEvent.Type.KeyPress, QEvent.Type.Wheel)
_GESTURES = {
    Handle.NOMINAL: "Drag the bar to move the nominal time.",
    Handle.ASSIGNED: "Drag to pin it at another time.",
    Handle.EARLIEST: "Drag this end to change how much time it can gain.",
    Handle.LATEST: "Drag this end to change how much time it can lose.",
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
        self.untouched = True
        """While the user leaves a fitted view alone, it fits itself to each new size."""
        self.editor.assigned.connect(self.assigned)
        self._pointer, self._keyboard = Pointer(self), Keyboard(self)
        self.point_chooser = PointChooser(self)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.set_mode(mode)

    def set_mode(self, mode: Mode) -> None:
        self.editor.cancel()
        self.editor.mode = mode
        self.setAccessibleDescription(self._keyboard.summary())

    def set_horizon(self, seconds: float | None) -> None:
        """How far beyond now the fitted view looks; by default as far as there is room."""
        self.horizon = seconds
        self.fit()

    @property
    def in_hand(self) -> bool:
        """Whether the user is holding something, so that the picture must not jump."""
        return self._pointer.is_down or self.editor.gesture is not None

    def handle_point(self, identity: str, handle: Handle) -> QPointF:
        index = self.display.scenario.index_of[identity]
        return self.point_of(index, time_of(self.editor.shown(), index, handle))

    def tip_at(self, point: QPointF) -> str:
        facts, grip = super().tip_at(point), self.grip_at(point)
        if grip is None or grip.handle is None or not self.editor.can_move(grip[0], grip.handle):
            return facts
        editing = self.editor.mode is Mode.EDIT
        if editing and grip.handle is Handle.ASSIGNED and len(self.display.lanes) > 1:
            return f"{facts}\nDrag to pin it at another time, or onto another runway."
        return f"{facts}\n{_GESTURES[grip.handle] if editing else 'Drag to give it another time.'}"

    def refit(self) -> None:
        """Fit an untouched view again, keeping the selection in sight."""
        if self.untouched:
            self.fit()
            self._bring_into_sight(self.display.selection[-1:] or self._first_at_fault())
            self.untouched = True

    def guidance(self) -> str:
        """What the view says while there are no aircraft."""
        hint = " Double-click here to add one." if self.editor.mode is Mode.EDIT else ""
        return f"No aircraft yet.{hint}"

    def read_out(self) -> str:
        """The words beside the handle that is being moved; empty if there is none."""
        gesture = self._active_gesture()
        if gesture is None:
            return ""
        words = gesture.read_out(self.editor.shown())
        return words if self._pointer.is_down else f"{words}\n{self._keyboard.reminder()}"

    def display_changed(self, before: Display) -> None:
        self.editor.keep_up()
        self.point_chooser.follow()
        added = [each for each in self.display.selection[-2:] if each not in before.selection]
        if added and not self._pointer.is_down and not self._keyboard.selecting_all:
            self._bring_into_sight(added)
        elif self.untouched and self.display.at_fault != before.at_fault:
            self._bring_into_sight(self._first_at_fault())

    def _first_at_fault(self) -> list[str]:
        scenario = self.display.scenario
        at_fault = [each for each in scenario.aircraft if each.id in self.display.at_fault]
        return [each.id for each in sorted(at_fault, key=lambda each: each.nominal)[:1]]

    def _bring_into_sight(self, ids: Sequence[str]) -> None:
        untouched = self.untouched
        for index in self.display.indices(ids):
            self.reveal(index)
        self.untouched = untouched

    def fill_menu(self, menu: QMenu, point: QPointF) -> None:
        self.editor.cancel()
        index, ids = self.aircraft_at(point), self.display.scenario.ids
        if index is not None and ids[index] not in self.display.selection:
            self.select([ids[index]])
        self._keyboard.offer_typing(menu)
        offer_commands(self, menu, self.time_at(point), self.final_at(point))

    def shows_edit_at_once(self, edited: Scenario) -> bool:
        return self.editor.gesture is not None

    def event(self, event: QEvent) -> bool:
        if event.type() in _TOUCHES:
            self.untouched = False
        if event.type() == QEvent.Type.MouseButtonPress:
            self._keyboard.put_down()
        # Events arrive while the base class is still being built.
        if hasattr(self, "_keyboard") and (self._pointer.take(event) or self._keyboard.take(event)):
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
            point = self.handle_point(gesture.identity, gesture.handle)
            painter.setPen(pen(theme.selection, 2))
            painter.drawEllipse(point, look.line * 0.6, look.line * 0.6)
            self._paint_read_out(painter, self._pointer.place if self._pointer.is_down else point)

    def _active_gesture(self) -> Gesture | None:
        return self.editor.gesture or self._keyboard.poised()

    def _paint_read_out(self, painter: QPainter, beside: QPointF) -> None:
        look, theme, lines = self.look, self.look.theme, self.read_out().splitlines()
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
        for number, words in enumerate(lines):
            place = row.translated(0, number * look.line)
            look.write(painter, place, words, theme.text, bold=number == 0)
