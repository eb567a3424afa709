"""The editor that holds the aircraft table."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.views.editors.aircraft.columns import ScenarioColumn
from merge_gui.views.editors.aircraft.model import AircraftModel
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.panels.document_view import DocumentView

_GUIDANCE = "No aircraft yet. Right-click here to add one, or to paste cells from a spreadsheet."


class AircraftEditor(DocumentView):
    """Shows the aircraft table, and keeps its selection equal to the document's.

    Columns that hold nothing for the scenario are hidden, unless the user asks for them.
    """

    removal_requested = Signal()
    """The user has pressed Delete in the table."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_result=True, paced_as_table=True)
        self.model = AircraftModel(document)
        self.table = GridView(self.model, "Aircraft", _GUIDANCE)
        self.shows_empty_columns = False
        self._refreshing = False
        header = self.table.horizontalHeader()
        header.setSortIndicator(*self.model.sorting)
        self.table.setSortingEnabled(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table)
        delete = QShortcut(QKeySequence.StandardKey.Delete, self.table)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        delete.activated.connect(self.removal_requested)
        self.table.selectionModel().selectionChanged.connect(self._select_in_document)

    def refresh(self) -> None:
        self._refreshing = True
        try:
            self.model.refresh()
            self._hide_empty_columns()
            header = self.table.horizontalHeader()
            if header.sortIndicatorSection() != self.model.sorting[0]:
                # A change to the points has added or removed columns.
                header.setSortIndicator(*self.model.sorting)
            if set(self._selected_ids()) != set(self.document.selection):
                self._show_selection()
        finally:
            self._refreshing = False

    def show_empty_columns(self, shown: bool) -> None:
        self.shows_empty_columns = shown
        self.mark_outdated()

    def _hide_empty_columns(self) -> None:
        for place, column in enumerate(self.model.columns):
            empty = isinstance(column, ScenarioColumn) and not column.in_use(self.model.scenario)
            self.table.setColumnHidden(place, empty and not self.shows_empty_columns)

    def _selected_ids(self) -> list[str]:
        ids = self.model.scenario.ids
        order = self.model.order
        return [ids[order[row]] for row in self.table.selected_rows()]

    def _select_in_document(self) -> None:
        if not self._refreshing:
            chosen = dict.fromkeys(self._selected_ids())
            # Aircraft that were already selected stay first, because the order of selection
            # decides which pair other views show.
            still_chosen = [each for each in self.document.selection if each in chosen]
            self.document.select([*still_chosen, *chosen])

    def _show_selection(self) -> None:
        model = self.model
        selection = self.table.selectionModel()
        row_of = {model.scenario.ids[index]: row for row, index in enumerate(model.order)}
        rows = [row_of[identity] for identity in self.document.selection]
        runs = QItemSelection()
        for first_row, last_row in _consecutive_runs(rows):
            runs.select(model.index(first_row, 0), model.index(last_row, model.columnCount() - 1))
        selection.select(runs, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        if rows:
            last = model.index(rows[-1], max(self.table.currentIndex().column(), 0))
            selection.setCurrentIndex(last, QItemSelectionModel.SelectionFlag.NoUpdate)
            self.table.scrollTo(last)


def _consecutive_runs(rows: list[int]) -> list[tuple[int, int]]:
    """Return the first and the last row of each run of consecutive rows."""
    runs: list[tuple[int, int]] = []
    for row in sorted(rows):
        if runs and runs[-1][1] == row - 1:
            runs[-1] = (runs[-1][0], row)
        else:
            runs.append((row, row))
    return runs
