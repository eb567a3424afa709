"""The one way in which a window exports files: in the background, with progress and Stop.

The main window shows the progress, the Stop button and the outcome in its status bar.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.storage.stopping import WritingStopped, stoppable
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.widgets import text

TABLE_FILTERS = "Comma-separated values (*.csv);;Excel workbooks (*.xlsx)"
PDF_FILTER = "PDF documents (*.pdf)"

WriteFile = Callable[[Task], object]
"""A function that writes one file. It runs in another thread, so it must not touch a widget.

It may pass a sentence about its progress to `Task.report`.
"""


class FileExporter(QObject):
    """Writes the exports of one window, one file at a time. Find it with `FileExporter.of`.

    If the user presses Stop or the writing fails, an existing file of that name is left unchanged.
    """

    announce = Signal(str)
    """A sentence for the status bar: the progress, where the file went, or that it was stopped."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.runner = TaskRunner(self)
        self.runner.finished.connect(self._report_outcome)
        self.runner.progressed.connect(self.announce.emit)

    @staticmethod
    def of(widget: QWidget) -> "FileExporter":
        """Return the exporter of the outermost window around `widget`, creating it if needed.

        A dialog therefore uses the main window's exporter, and its export survives the dialog.
        """
        window = widget
        while (parent := window.parentWidget()) is not None:
            window = parent
        existing = window.findChild(FileExporter, options=Qt.FindChildOption.FindDirectChildrenOnly)
        return existing or FileExporter(window)

    def ask_for_path(self, title: str, filters: str, suggestion: Path | str) -> Path | None:
        """Ask the user where to write. Return None on Cancel, or while another export runs."""
        if self.runner.busy:
            self.announce.emit("Another export is being written. Wait for it, or stop it.")
            return None
        return text.pick_file_to_save(self._dialog_parent(), title, filters, suggestion)

    def start(self, path: Path, write: WriteFile) -> None:
        """Run `write` in the background. `path` is the file that it writes."""
        self.runner.start(partial(_run_export, path, write))

    def _dialog_parent(self) -> QWidget:
        return QApplication.activeModalWidget() or self._window

    def _report_outcome(self, outcome: str | FileError) -> None:
        if isinstance(outcome, FileError):
            self.announce.emit("")
            text.show_error(self._window, "Nothing was exported", str(outcome))
        else:
            self.announce.emit(outcome)


def page_counter(task: Task) -> Callable[[int], None]:
    """Return an `on_page` callback for a PDF, which reports each page as the task's progress."""
    return lambda number: task.report(f"Writing page {number:,}…")


def _run_export(path: Path, write: WriteFile, task: Task) -> str | FileError:
    """Write the file, and return the sentence to announce or the error to show."""
    try:
        # Closing the window also stops the task, but clears `wanted`: the export then finishes.
        with stoppable(lambda: task.stopped() and task.wanted):
            write(task)
    except FileError as error:
        return error
    except WritingStopped:
        return "Stopped; nothing was written."
    return f"Exported {path}"
