"""Files written off the main thread, with a Stop that leaves nothing behind."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.storage.stopping import WritingStopped, stoppable
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.widgets import text

Write = Callable[[Task], object]
"""Writes one file, and may report its progress in a sentence. It must not touch a widget."""


class FileExporter(QObject):
    """Writes one file at a time, and says how it went."""

    announce = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._widget = parent
        self.runner = TaskRunner(self)
        self.runner.finished.connect(self._tell)
        self.runner.progressed.connect(self.announce.emit)

    @staticmethod
    def of(widget: QWidget) -> "FileExporter":
        """That of the widget's window. The main window shows its Stop in the status bar."""
        window, own = widget.window(), Qt.FindChildOption.FindDirectChildrenOnly
        return window.findChild(FileExporter, options=own) or FileExporter(window)

    def ask(self, title: str, filters: str, suggestion: Path | str) -> Path | None:
        """Where to write; None if the user cancels, or must wait for the file before."""
        if self.runner.busy:
            self.announce.emit("Another export is being written. Wait for it, or stop it.")
            return None
        return text.pick_file_to_save(self._widget, title, filters, suggestion)

    def start(self, path: Path, write: Write) -> None:
        self.runner.start(partial(outcome_of, path, write))

    def _tell(self, outcome: str | FileError) -> None:
        self.announce.emit(outcome if isinstance(outcome, str) else "")
        if isinstance(outcome, FileError):
            text.show_error(self._widget, "Nothing was exported", str(outcome))


def page_counter(task: Task) -> Callable[[int], None]:
    """A report's `on_page`."""
    return lambda number: task.report(f"Writing page {number:,}…")


def outcome_of(path: Path, write: Write, task: Task) -> str | FileError:
    """Write so that Stop leaves nothing behind. Gives the sentence to announce, or the error."""
    try:
        # Only Stop gives an export up. Closing the window lets it finish.
        with stoppable(lambda: task.stopped() and task.wanted):
            write(task)
    except FileError as error:
        return error
    except WritingStopped:
        return "Stopped; nothing was written."
    return f"Exported {path}"
