"""The "Export data" menu entries, which write the numbers of a plot or table as CSV or XLSX."""

import math
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtWidgets import QMenu, QTableWidget, QToolButton, QWidget

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.files.storage.spreadsheets import write_table
from merge_gui.views.plots.themed_plot import Plot
from merge_gui.views.widgets.exporter import TABLE_FILTERS, FileExporter
from merge_gui.views.widgets.picture_export import open_menu
from merge_gui.views.widgets.text import file_stem, menu_text, tooltip


class DataExportEntry(QObject):
    """The menu entry that exports the numbers of one view through the window's `FileExporter`.

    Creating it is enough: `view` owns it. The entry appears in the context menu of a plot or a
    table, and under `name` in the workspace's `DataButton`. `table` returns the numbers on show,
    or None while there are none or they are out of date.
    """

    def __init__(self, view: QWidget, name: str, table: Callable[[], ExportTable | None]) -> None:
        super().__init__(view)
        self.view = view
        self.name = name
        self.table = table
        if isinstance(view, Plot):
            view.menu_opening.connect(self.add_to)
        elif isinstance(view, QTableWidget):
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            view.customContextMenuRequested.connect(self._open_menu)

    def add_to(self, menu: QMenu, text: str = "Export data") -> None:
        """Add the entry to `menu`. It is disabled if there is nothing to export."""
        action = menu.addAction(f"{menu_text(text)}…", self.export)
        action.setEnabled(self.table() is not None)

    def export(self) -> None:
        """Ask the user for a file, and write the numbers to it."""
        exporter = FileExporter.of(self.view)
        table_before_dialog = self.table()
        suggestion = f"{file_stem(self.name.lower(), 'data')}.csv"
        path = exporter.ask_for_path("Export data", TABLE_FILTERS, suggestion)
        if path is None:
            return
        # A study may have found more while the dialog was open.
        table = self.table() or table_before_dialog
        if table is not None:
            exporter.start(path, lambda _: _write(path, table))

    def _open_menu(self, position: QPoint) -> None:
        menu = QMenu(self.view)
        self.add_to(menu)
        open_menu(menu, self.view.mapToGlobal(position))


class DataButton(QToolButton):
    """A workspace's "Export data" button. Its menu lists every visible plot and table."""

    def __init__(self, workspace: QWidget) -> None:
        super().__init__(autoRaise=True)
        self._workspace = workspace
        self.setText("Export data")
        self.setToolTip(tooltip("Write the numbers behind a table or a plot as CSV or XLSX."))
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(self)
        self.setMenu(menu)
        menu.aboutToShow.connect(self._fill_menu)

    def _fill_menu(self) -> None:
        self.menu().clear()
        entries = self._workspace.findChildren(DataExportEntry)
        # Several plots of the same numbers share a name, and get one entry.
        visible_by_name = {entry.name: entry for entry in entries if entry.view.isVisible()}
        for name, entry in visible_by_name.items():
            entry.add_to(self.menu(), name)


def _blank_if_not_finite(cell: object) -> object:
    """Replace infinity and NaN with an empty cell, because a spreadsheet cannot hold them."""
    return None if isinstance(cell, float) and not math.isfinite(cell) else cell


def _write(path: Path, table: ExportTable) -> None:
    rows = ([_blank_if_not_finite(cell) for cell in row] for row in table.rows)
    write_table(path, table.headers, rows)
