"""Message boxes for unexpected exceptions and for the solvers' notes. Work goes on after both."""

import logging
import sys
import threading
import traceback
from types import TracebackType
from typing import Self

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from merge_gui.log import last_record_was_written, log_file
from merge_gui.views.widgets.text import message_box, show_error

_MAX_SUMMARY_CHARACTERS = 300

_logger = logging.getLogger(__name__)


class FaultReporter(QObject):
    """A context manager that logs the uncaught exceptions of all threads, and shows each once."""

    _caught = Signal(str, str, bool)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._box: QMessageBox | None = None
        self._seen_origins: set[str] = set()
        self._previous_hooks = sys.excepthook, threading.excepthook
        # Queued, because the fault may come from another thread or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def __enter__(self) -> Self:
        sys.excepthook = self._catch
        threading.excepthook = lambda e: self._catch(e.exc_type, e.exc_value, e.exc_traceback)
        return self

    def __exit__(self, *_: object) -> None:
        sys.excepthook, threading.excepthook = self._previous_hooks

    def _catch(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        _logger.error("Unexpected exception\n%s", details)
        # A fault in painting recurs on every frame; a box each time would keep the user from Save.
        origin = kind.__name__ + "".join(traceback.format_tb(trace))
        if origin not in self._seen_origins:
            self._seen_origins.add(origin)
            summary = f"{kind.__name__}: {error}"[:_MAX_SUMMARY_CHARACTERS]
            self._caught.emit(summary, details, last_record_was_written())

    def _show(self, summary: str, details: str, logged: bool) -> None:
        if self._box is not None:
            return
        log = f"The details are in {log_file()}." if logged else "The log could not be written."
        text = (
            f"Something went wrong inside Mergepoint.\n\n{summary}\n\n"
            f"Your scenario is intact, and you can still save it. {log}"
        )
        self._box = show_error(self._window, "Unexpected error", text, details)
        self._box.finished.connect(self._forget_box)

    def _forget_box(self) -> None:
        self._box = None


class NoteReporter(QObject):
    """Shows notes from any thread, each in a message box over the window."""

    _reported = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._reported.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, note: str) -> None:
        self._reported.emit(note)

    def _show(self, note: str) -> None:
        if not self._window.isVisible():
            return
        box = message_box(self._window, QMessageBox.Icon.Information, "Note", note)
        box.addButton(QMessageBox.StandardButton.Ok)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        # A note can arrive during a drag or while the user types, so it must not take the input.
        box.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        box.setModal(False)
        box.show()
