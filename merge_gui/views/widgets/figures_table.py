"""A read-only table of numbers that are already formatted as text."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from merge_gui.views.widgets.text import tooltip


class FiguresTable(QTableWidget):
    """A compact, read-only table with right-aligned cells and a tooltip for each column."""

    def __init__(self, name: str, tips: Mapping[str, str] | None = None) -> None:
        """`name` is read by screen readers. `tips` maps a column's header to its tooltip."""
        super().__init__()
        self._tips = tips or {}
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def show_rows(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        """Replace the content, and share any spare width among the columns."""
        self.setColumnCount(len(headers))
        self.setRowCount(len(rows))
        for column, header in enumerate(headers):
            heading = _right_aligned_item(header)
            heading.setToolTip(tooltip(self._tips.get(header, "")))
            self.setHorizontalHeaderItem(column, heading)
            for place, row in enumerate(rows):
                self.setItem(place, column, _right_aligned_item(row[column]))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 3)
        self.resizeColumnsToContents()
        spare = self.viewport().width() - self.horizontalHeader().length()
        line = self.fontMetrics().height()
        padding = min(max(spare // max(len(headers), 1), line // 3), 2 * line)
        for column in range(len(headers)):
            self.setColumnWidth(column, self.columnWidth(column) + padding)


def _right_aligned_item(text: str) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item
