"""The Instructor tab: making exercises, and the records of a class."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.class_table import class_table
from merge_gui.training.records.flags import LIMITS_OF_RECORDS
from merge_gui.training.records.progress import by_trainee, name_key, tidy_name
from merge_gui.views.train.archive import Archive
from merge_gui.views.train.exports import TrainExports
from merge_gui.views.train.home.history import AttemptHistory
from merge_gui.views.train.importer import TrainingImporter
from merge_gui.views.train.widgets.controls import ask_text, button, with_accessible_name
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.train.widgets.table import ReadOnlyTable
from merge_gui.views.widgets.text import confirm, plain_label, shorten

_NO_ATTEMPTS_NOTE = (
    "No attempts yet. Have each trainee export theirs from My progress, and merge the files."
)
_TABLE_NOTE = "Choose a row to see its attempts. In an exam only the first attempt counts."
_FLAG_LINES = 5


class InstructorPage(QWidget):
    """Shows the class table and the selected trainee's history, under the instructor's buttons."""

    make_requested = Signal()
    """The user wants to make an exercise from the scenario that is open in Plan."""
    adapt_requested = Signal()
    """The user wants to adapt the exercise that is selected under Lessons."""

    def __init__(self, archive: Archive, importer: TrainingImporter, exports: TrainExports) -> None:
        super().__init__()
        self._archive = archive
        self._stale = True
        archive.changed.connect(self._refresh)
        self._attempts: Sequence[Attempt] = ()
        self.table = ReadOnlyTable("Class table")
        self.note = plain_label(wrap=True, muted=True)
        self._notes: list[list[str]] = []
        self.flags = with_accessible_name(QPlainTextEdit(readOnly=True), "What the flags mean")
        self.flags.setFixedHeight(round((_FLAG_LINES + 0.7) * self.fontMetrics().lineSpacing()))
        self.limits = plain_label(LIMITS_OF_RECORDS, wrap=True, muted=True)
        self.history = AttemptHistory("A trainee’s progress appears here.")
        make = button(
            "Make from the scenario in Plan…",
            "Add a briefing, events, a time limit and aids to the open scenario",
            self.make_requested.emit,
        )
        adapt = button(
            "Adapt the chosen lesson…",
            "Start from the lesson or exercise that is chosen under Lessons",
            self.adapt_requested.emit,
        )
        merge = button(
            "Merge attempts…",
            "Add the trainees’ exported files to the records",
            importer.ask_attempts,
        )
        self._export_all = button(
            "Export all attempts…",
            "Write everyone’s attempts to one file",
            exports.all_attempts,
        )
        self.export_button = button(
            "Export table…",
            "Write the class table as XLSX or CSV",
            exports.class_table,
        )
        self.rename_button = button(
            "Correct the name…",
            "Put the chosen trainee’s attempts under another name",
            self._rename,
        )
        self.table.itemSelectionChanged.connect(self._show_trainee)
        page = column(
            row(HeadingLabel("Exercises", 1.2), make, adapt, None),
            row(
                HeadingLabel("Class", 1.2),
                merge,
                self._export_all,
                self.export_button,
                self.rename_button,
                None,
            ),
            self.note,
            self.table,
            self.flags,
            self.limits,
            self.history,
        )
        page.setStretch(3, 1)
        page.setStretch(6, 1)
        page.setContentsMargins(6, 6, 6, 6)
        self.setLayout(page)

    def showEvent(self, event: QShowEvent) -> None:
        if self._stale:
            self._refresh()

    def _refresh(self) -> None:
        """Rebuild the table. While the tab is hidden this is put off until it is shown."""
        self._stale = not self.isVisible()
        if self._stale:
            return
        self._attempts = self._archive.attempts
        chosen = max(self.table.currentRow(), 0)
        table = class_table(self._attempts)
        self._notes = table.notes
        self.limits.setVisible(any(each.exercise.exam for each in self._attempts))
        self.table.fill(*table.for_screen(), text_columns=0)
        # As headers, the names stay in sight while the exercises scroll.
        self.table.setVerticalHeaderLabels([shorten(name, 40) for name in table.trainees])
        self.table.verticalHeader().show()
        self.table.selectRow(min(chosen, len(table.trainees) - 1))
        self.note.setText(_TABLE_NOTE if self._attempts else _NO_ATTEMPTS_NOTE)
        for each in (self._export_all, self.export_button, self.rename_button):
            each.setEnabled(bool(self._attempts))
        self._show_trainee()

    def _selected_trainees_attempts(self) -> list[Attempt]:
        trainees = list(by_trainee(self._attempts).values())
        row_index = self.table.currentRow()
        return trainees[row_index] if 0 <= row_index < len(trainees) else []

    def _show_trainee(self) -> None:
        self.history.show_attempts(self._selected_trainees_attempts())
        row_index = self.table.currentRow()
        notes = self._notes[row_index] if 0 <= row_index < len(self._notes) else []
        self.flags.setPlainText("\n".join(notes) or "Nothing is flagged for this trainee.")
        self.flags.setVisible(any(self._notes))

    def _rename(self) -> None:
        if not (attempts := self._selected_trainees_attempts()):
            return
        old = attempts[-1].trainee
        title = "Correct the name"
        question = "The right name. The present one stays on record:"
        new = tidy_name(ask_text(self, title, question, old) or "")
        other_names = {name_key(each.trainee) for each in self._attempts} - {name_key(old)}
        warning = (
            f"{new} has attempts already. Those of {old} will be joined with them permanently."
        )
        if new and (name_key(new) not in other_names or confirm(self, title, warning, "Join")):
            self._archive.rename(attempts, new)
