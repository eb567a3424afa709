"""A text field that opens over a handle of the timeline or the ladder, for typing its time."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QToolTip

from merge_gui.files.times import parse_typed_time
from merge_gui.views.traffic.gestures.gesture import Gesture, TimeHandle, time_of
from merge_gui.views.traffic.gestures.scaled_view import ScaledView
from merge_gui.views.widgets.text import tooltip
from solvers import ScenarioError
from solvers.model.intervals import piece_containing


class TimeEntry(QLineEdit):
    """A field for one time. Enter applies it; Esc or a click elsewhere discards it."""

    def __init__(self, view: ScaledView) -> None:
        super().__init__(view)
        self._view = view
        self._identity = ""
        self._handle = TimeHandle.ASSIGNED

    def ask(self, index: int, handle: TimeHandle) -> None:
        """Open the field over an aircraft's handle, filled with the handle's time."""
        view = self._view
        scenario = self._view.display.scenario
        self._identity = scenario.ids[index]
        self._handle = handle
        time = time_of(view.display, index, handle)
        view.reveal(index, time)
        self.setAccessibleName(f"{self._identity} {handle.value}")
        self.setToolTip("")
        self.setText(scenario.clock(time))
        self.resize(round(view.look.width("00:00:00 +00d")), self.sizeHint().height())
        corner = view.point_of(index, time).toPoint() - self.rect().center()
        self.move(
            max(min(corner.x(), view.width() - self.width()), 0),
            max(min(corner.y(), view.height() - self.height()), 0),
        )
        self.show()
        self.selectAll()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._apply()
        elif event.key() == Qt.Key.Key_Escape:
            self._dismiss()
        else:
            super().keyPressEvent(event)
        # A key that the field ignores must not reach the view, where it would move an aircraft.
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self.hide()

    def _apply(self) -> None:
        display = self._view.display
        editor = self._view.editor
        if (index := display.scenario.index_of.get(self._identity)) is None:
            self._dismiss()
            return
        try:
            time = self._typed_time(Gesture(display, editor.mode, index, self._handle))
        except ScenarioError as error:
            self.setToolTip(tooltip(str(error)))
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), self.toolTip(), self)
            return
        self._dismiss()
        editor.begin(index, self._handle)
        editor.move_to(time)
        editor.finish()
        for index in self._view.display.indices([self._identity]):
            self._view.reveal(index, time)

    def _typed_time(self, gesture: Gesture) -> int:
        scenario = gesture.before.scenario
        time = parse_typed_time(self.text(), scenario.start, gesture.origin)
        if piece_containing(gesture.allowed(), time) is None:
            raise ScenarioError(
                f"The {self._handle.value} of {self._identity} cannot be {scenario.clock(time)}. "
                f"The nearest possible time is {scenario.clock(gesture.nearest(time))}."
            )
        return time

    def _dismiss(self) -> None:
        self._view.setFocus()
        self.hide()
