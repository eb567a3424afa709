"""The exports of the Train workspace: attempts, the class table and a debrief."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.files.storage.stopping import until_stopped
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.attempts_file import save_attempts
from merge_gui.training.records.class_table import class_table
from merge_gui.training.scoring.debrief import Debrief
from merge_gui.views.widgets.exporter import PDF_FILTER, FileExporter
from merge_gui.views.widgets.text import file_stem


class TrainExports:
    """Asks for a file and writes it, with a method for each of Train's exports."""

    def __init__(self, workspace: QWidget) -> None:
        self._workspace = workspace

    @property
    def exporter(self) -> FileExporter:
        """The window's exporter. It is looked up each time, as Train is built outside a window."""
        return FileExporter.of(self._workspace)

    def attempts(self, attempts: Sequence[Attempt], owner: str) -> None:
        """Export attempts as a JSON file.

        The name of their `owner` goes in the suggested file name.
        """
        self._export(
            "the attempts",
            "Mergepoint files (*.json);;All files (*)",
            f"{file_stem(owner, 'trainee')}-attempts.json",
            partial(save_attempts, until_stopped(attempts)),
        )

    def class_table(self, attempts: Sequence[Attempt]) -> None:
        """Export the instructor's table of these attempts as XLSX or CSV."""
        self._export(
            "the class table",
            "Excel workbooks (*.xlsx);;Comma-separated values (*.csv)",
            "class.xlsx",
            lambda path: write_table(path, *class_table(attempts).for_export()),
        )

    def debrief(self, debrief: Debrief) -> None:
        """Export the debrief of one attempt as a PDF."""
        from merge_gui.views.train.debrief.pdf import write_debrief

        attempt = debrief.attempt
        self._export(
            "the debrief",
            PDF_FILTER,
            file_stem(f"{attempt.trainee} {attempt.exercise.title}", "debrief") + ".pdf",
            partial(write_debrief, debrief),
        )

    def _export(self, what: str, filters: str, name: str, write: Callable[[Path], None]) -> None:
        if (path := self.exporter.ask_for_path(f"Export {what}", filters, name)) is not None:
            self.exporter.start(path, lambda _: write(path))
