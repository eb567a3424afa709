"""The numbers behind a plot or a table, written as CSV or XLSX in the background."""

import math
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtWidgets import QMenu, QProgressDialog, QTableWidget, QToolButton, QWidget

from merge_gui.files.errors import FileError
from merge_gui.files.results.study_tables import Table
from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.plots.themed_plot import Plot
from merge_gui.views.widgets.export import open_menu
from merge_gui.views.widgets.exporter import outcome_of
from merge_gui.views.widgets.text import (
    file_stem,
    menu_text,
    pick_file_to_save,
    show_error,
    tooltip,
)

_FILTERS = "Comma-separated values (*.csv);;Excel workbooks (*.xlsx)"
_PATIENCE_MS = 400


class DataExport(QObject):
    """Puts Export data in the context menu of a plot or a table, and in the workspace's button.

    `table` gives what is on show, or None while that is nothing or out of date.
    """

    def __init__(self, view: QWidget, name: str, table: Callable[[], Table | None]) -> None:
        super().__init__(view)
        self.view, self.name, self.table = view, name, table
        self.runner = TaskRunner(self)
        self.runner.finished.connect(self._tell)
        self._dialog: QProgressDialog | None = None
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self._offer_stop)
        if isinstance(view, Plot):
            view.menu_opening.connect(self.add_to)
        elif isinstance(view, QTableWidget):
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(self._open_menu)

    def add_to(self, menu: QMenu, text: str = "Export data") -> None:
        action = menu.addAction(f"{menu_text(text)}…", self.ask)
        action.setEnabled(not self.runner.busy and self.table() is not None)

    def ask(self) -> None:
        suggestion = f"{file_stem(self.name.lower(), 'data')}.csv"
        before = self.table()
        path = pick_file_to_save(self.view, "Export data", _FILTERS, suggestion)
        # A study may have found more while the dialog was open.
        if path is not None and (table := self.table() or before) is not None:
            self.runner.start(partial(outcome_of, path, partial(_write, path, table)))
            self._patience.start()

    def _open_menu(self, position: QPoint) -> None:
        self.add_to(menu := QMenu(self.view))
        open_menu(menu, self.view.mapToGlobal(position))

    def _offer_stop(self) -> None:
        self._dialog = QProgressDialog(f"Exporting {self.name.lower()}…", "Stop", 0, 0, self.view)
        self._dialog.setWindowTitle("Export data")
        self._dialog.canceled.connect(self.runner.stop)
        self._dialog.show()

    def _tell(self, outcome: str | FileError) -> None:
        self._patience.stop()
        if self._dialog is not None:
            self._dialog.deleteLater()
            self._dialog = None
        if isinstance(outcome, FileError):
            show_error(self.view, "Nothing was exported", str(outcome))
        elif (button := DataButton.around(self.view)) is not None:
            button.announce.emit(outcome)


class DataButton(QToolButton):
    """A menu of all the data that is on show in a workspace."""

    announce = Signal(str)

    def __init__(self, workspace: QWidget) -> None:
        super().__init__(autoRaise=True)
        self._workspace = workspace
        self.setText("Export data")
        self.setToolTip(tooltip("Write the numbers behind a table or a plot as CSV or XLSX."))
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(self._fill)

    @classmethod
    def around(cls, view: QWidget) -> "DataButton | None":
        """That of the workspace which holds this view."""
        return next(
            (b for b in view.window().findChildren(cls) if b._workspace.isAncestorOf(view)), None
        )

    def _fill(self) -> None:
        self.menu().clear()
        shown = (each for each in self._workspace.findChildren(DataExport) if each.view.isVisible())
        for name, export in {each.name: each for each in shown}.items():
            export.add_to(self.menu(), name)


def _finite(cell: object) -> object:
    """A spreadsheet has no number for infinity or NaN."""
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _write(path: Path, table: Table, _: Task) -> None:
    write_table(path, table.headers, ([_finite(cell) for cell in row] for row in table.rows))
