"""The dialog that previews the import of an arrival list."""

from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from merge_gui.files.opening import Opened
from merge_gui.files.tables.options import ImportOptions
from merge_gui.files.tables.preview import Preview, preview
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.importing.choices import FIELD_TITLES, ImportChoices
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import plain_label, set_colour, shorten, wait_for_answer
from merge_gui.views.widgets.theme import themes
from solvers import make_criterion

_ROWS_SHOWN = 40
_COLUMNS_SHOWN = 60
_MAX_CELL_LETTERS = 40
_MAX_VERDICT_LETTERS = 300


class ImportDialog(QDialog):
    """Shows a table's first rows, the import options, and a summary of the result.

    `source` is a file, or pasted text. The table is read again in the background after each change
    of the options, and Import is enabled only while the preview is up to date.
    """

    def __init__(self, parent: QWidget | None, source: Path | str) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {source.name if isinstance(source, Path) else 'pasted cells'}")
        self.preview = Preview()
        self._source = source
        self._previewed_options = ImportOptions()
        self._requested_options = ImportOptions()
        self.runner = TaskRunner(self)
        self.rows = FiguresTable("The table's first rows")
        self.choices = ImportChoices()
        self.verdict = plain_label(wrap=True, bold=True)
        self.summary = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.summary.setAccessibleName("Import summary")
        self.summary.setPlaceholderText("All that is assumed or left out will be listed here.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go_ahead = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.choices.changed.connect(self._read)
        self.runner.finished.connect(self._show)
        self.finished.connect(self.runner.cancel)
        self._read()

    def opened(self) -> Opened | None:
        """Return the previewed scenario with the chosen criterion, or None if there is none."""
        if (scenario := self.preview.scenario) is None:
            return None
        criterion = make_criterion(self.choices.criterion.currentData())
        return Opened(scenario.replace(criterion=criterion), self.preview.notes)

    def _read(self) -> None:
        source = self._source
        before = self._previewed_options
        self._requested_options = options = self.choices.options()
        # Reuse the cells that were already read, unless the encoding or the sheet has changed.
        grid = self.preview.grid
        if grid is not None and (
            options.encoding != before.encoding or options.sheet != grid.sheet
        ):
            grid = None
        self.go_ahead.setEnabled(False)
        self._show_verdict("Reading…", themes.current.muted)
        self.runner.start(lambda task: preview(source, options, grid))

    def _show(self, result: Preview) -> None:
        self.preview = result
        self._previewed_options = self._requested_options
        self.choices.show_preview(result)
        self._show_rows(result)
        # The importer's note about the criterion is true only for the default one.
        default_criterion = self.choices.criterion.currentData() == "absolute"
        notes = [
            note for note in result.notes if default_criterion or not note.startswith("Criterion")
        ]
        self.summary.setPlainText("\n".join(notes))
        self.go_ahead.setEnabled(result.scenario is not None)
        self.go_ahead.setDefault(result.scenario is not None)
        if result.scenario is None or result.kept is None:
            opening = "Please choose" if result.open_option else "Not readable"
            self._show_verdict(f"{opening}: {result.error_message}.", themes.current.caution)
            return
        verb = "is" if len(result.scenario) == 1 else "are"
        verdict = f"{len(result.scenario):,} aircraft {verb} ready"
        options = self._previewed_options
        if result.excluded and not options.keep_excluded:
            verdict += f"; cancelled, diverted, departing or surface transport: {result.excluded:,}"
        doubts = {
            "unreadable rows": len(result.kept.rows) - len(result.scenario),
            "likely code-shares among them": 0 if options.drop_code_shares else result.code_shares,
            "likely repeats among them": 0 if options.drop_repeats else result.repeats,
        }
        verdict += "".join(f"; {name}: {count:,}" for name, count in doubts.items() if count)
        in_doubt = any(doubts.values()) or result.warnings
        self._show_verdict(
            " ".join([f"{verdict}.", *result.warnings]),
            themes.current.caution if in_doubt else themes.current.text,
        )

    def _show_rows(self, result: Preview) -> None:
        if (table := result.kept or result.whole) is None:
            self.rows.show_rows((), ())
            return
        uses = {column: FIELD_TITLES[field] for field, column in result.columns.items()}
        uses |= {column: f"unused {kind}" for column, kind in result.unused.items()}
        # The columns that were recognised come first.
        others = [column for column in range(len(table.headers)) if column not in uses]
        shown = [*uses, *others][:_COLUMNS_SHOWN]
        headers = [
            f"{shorten(table.headers[column], _MAX_CELL_LETTERS)}\n{uses.get(column, '–')}"
            for column in shown
        ]
        rows = [
            [
                str(row.number),
                *(shorten(row.cells[column], _MAX_CELL_LETTERS) for column in shown),
            ]
            for row in table.rows[:_ROWS_SHOWN]
        ]
        self.rows.show_rows(["Row\nused as", *headers], rows)

    def _show_verdict(self, text: str, colour: str) -> None:
        self.verdict.setText(shorten(text, _MAX_VERDICT_LETTERS))
        set_colour(self.verdict, colour)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        footer = QHBoxLayout()
        footer.addWidget(self.verdict, 1)
        footer.addWidget(buttons)
        column = QVBoxLayout(self)
        column.addWidget(self.rows, 3)
        column.addWidget(self.choices)
        column.addWidget(self.summary, 2)
        column.addLayout(footer)
        wanted = QSize(76, 44) * self.fontMetrics().height()
        self.resize(wanted.boundedTo(self.screen().availableSize() * 0.92))


def import_table(parent: QWidget | None, source: Path | str) -> Opened | None:
    """Show the preview of a file, or of pasted cells. None if the user cancels."""
    dialog = ImportDialog(parent, source)
    opened = dialog.opened() if wait_for_answer(dialog) else None
    dialog.deleteLater()
    return opened
