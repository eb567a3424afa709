"""Giving clearances with the keyboard: the command line under the radar."""

from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from merge_gui.training.exercises.running_time import SPEEDS
from merge_gui.training.scope.commands import COMMANDS, parse, split_callsign
from merge_gui.training.scope.typed_words import NotUnderstood
from merge_gui.views.train.scope.position import ControllerPosition
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.widgets.text import tooltip

KEYS_HELP = "\n".join(
    (
        "Type a callsign, or a unique part of it, then orders, then Enter.",
        *(f"{typed}: {meaning}" for typed, meaning in COMMANDS),
        "↑ ↓ choose an aircraft. Space runs the clock; Page Up and Page Down set its speed.",
        "Drag out of an aircraft’s symbol to give it a heading, or onto a fix to send it direct.",
        "Drag with Shift to measure; Esc clears. The wheel zooms, and any other drag pans.",
    )
)
_MAX_COMMAND_LENGTH = 120


class CommandLine(QLineEdit):
    """Parses typed clearances, and handles the scope's keys.

    The line always keeps the keyboard focus, so that the trainee can type at any moment.
    """

    error_changed = Signal(str)
    """Carries the reason why a command was not understood, or an empty string to clear it."""

    def __init__(self, session: ScopeSession, position: ControllerPosition) -> None:
        super().__init__(maxLength=_MAX_COMMAND_LENGTH)
        self._session = session
        self._position = position
        self.setAccessibleName("Command")
        self.setToolTip(tooltip(KEYS_HELP))
        self.setPlaceholderText("Type a callsign and an order, such as S210, H090, D, A5000 or E")
        self.returnPressed.connect(self._transmit)
        self.textEdited.connect(self._select_typed_callsign)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        session = self._session
        key = event.key()
        if key == Qt.Key.Key_Space and not self.text():
            session.set_running(not session.running)
        elif key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._position.choose_next(1 if key == Qt.Key.Key_Up else -1)
        elif key in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            index = SPEEDS.index(session.speed) + (1 if key == Qt.Key.Key_PageUp else -1)
            session.speed = SPEEDS[min(max(index, 0), len(SPEEDS) - 1)]
            session.changed.emit()
        elif key == Qt.Key.Key_Escape:
            self.clear()
            self._position.radar.clear_lines()
            self.error_changed.emit("")
        else:
            super().keyPressEvent(event)

    def _select_typed_callsign(self, text: str) -> None:
        """Select the aircraft whose callsign has been typed.

        Only a finished word counts. Otherwise typing `DIRECT` would select DIR12 on the way.
        """
        self.error_changed.emit("")
        with suppress(NotUnderstood):
            if text.endswith(" ") and (name := split_callsign(self._session.picture, text)[0]):
                self._position.choose(name)

    def _transmit(self) -> None:
        picture = self._session.picture
        text = self.text()
        if not text.strip():
            return
        try:
            instructions = parse(picture, text, self._position.chosen)
        except NotUnderstood as error:
            self.selectAll()
            self.error_changed.emit(str(error))
            return
        self.clear()
        self._position.choose(split_callsign(picture, text)[0] or self._position.chosen)
        for each in instructions:
            self._session.instruct(each)
