"""The exports of the Train workspace: attempts, the class table and a debrief."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.files.storage.stopping import WritingStopped, stop_requested, until_stopped
from merge_gui.training.play.planner import TrainingStopped
from merge_gui.training.records.attempts_file import save_attempts
from merge_gui.training.records.class_table import class_table
from merge_gui.training.records.sittings import attempts_to_hand_in
from merge_gui.training.scoring.debrief import Debrief
from merge_gui.views.train.archive import Archive, Snapshot
from merge_gui.views.train.debrief.earlier import EarlierDebrief
from merge_gui.views.widgets.exporter import PDF_FILTER, FileExporter
from merge_gui.views.widgets.text import file_stem

_JSON_FILTER = "Mergepoint files (*.json);;All files (*)"


class TrainExports:
    """Asks for a file and writes it, with a method for each of Train's exports."""

    def __init__(self, archive: Archive, workspace: QWidget) -> None:
        self._archive = archive
        self._workspace = workspace

    @property
    def exporter(self) -> FileExporter:
        """The window's exporter. It is looked up each time, as Train is built outside a window."""
        return FileExporter.of(self._workspace)

    def attempts_of(self, trainee: str) -> None:
        """Export a trainee's attempts, and every sitting of their exams, as a JSON file."""

        def write(known: Snapshot, path: Path) -> None:
            chosen = attempts_to_hand_in(trainee, known.attempts, known.viewings)
            save_attempts(until_stopped(chosen), path)

        name = f"{file_stem(trainee, 'trainee')}-attempts.json"
        self._export_records("the attempts", _JSON_FILTER, name, write)

    def all_attempts(self) -> None:
        """Export everyone's attempts as a JSON file."""
        self._export_records(
            "the attempts",
            _JSON_FILTER,
            "class-attempts.json",
            lambda known, path: save_attempts(until_stopped(known.attempts), path),
        )

    def class_table(self) -> None:
        """Export the instructor's table as XLSX or CSV."""
        self._export_records(
            "the class table",
            "Excel workbooks (*.xlsx);;Comma-separated values (*.csv)",
            "class.xlsx",
            lambda known, path: write_table(path, *class_table(known.attempts).for_export()),
        )

    def debrief(self, debrief: Debrief | EarlierDebrief) -> None:
        """Export the debrief of one attempt as a PDF."""
        from merge_gui.views.train.debrief.pdf import write_debrief

        attempt = debrief.attempt
        self._export(
            "the debrief",
            PDF_FILTER,
            file_stem(f"{attempt.trainee} {attempt.exercise.title}", "debrief") + ".pdf",
            partial(write_debrief, debrief),
        )

    def _export_records(
        self, what: str, filters: str, name: str, write: Callable[[Snapshot, Path], None]
    ) -> None:
        """Read the records again first: the window's copy may be partial or out of date."""
        snapshot = self._archive.snapshot()

        def read_and_write(path: Path) -> None:
            try:
                known = snapshot.refreshed(stop_requested)
            except TrainingStopped:
                raise WritingStopped from None
            write(known, path)

        self._export(what, filters, name, read_and_write)

    def _export(self, what: str, filters: str, name: str, write: Callable[[Path], None]) -> None:
        if (path := self.exporter.ask_for_path(f"Export {what}", filters, name)) is not None:
            self.exporter.start(path, lambda _: write(path))
