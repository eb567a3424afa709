"""A study's figures, a row for each demand."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from merge_gui.views.shared.text import tooltip

_TIPS = {
    "Safe": "The share of samples that have a safe schedule.",
    "Undecided": "Samples with neither a schedule nor a proof. They do not count as safe.",
    "First come": "The share of samples that are safe with no reordering.",
    "95th pct": "One aircraft in twenty is delayed more than this.",
    "Speed": "The share of aircraft that need a change of speed and no more.",
    "Stretch": "The share of aircraft that need a stretch, but no hold.",
    "Hold": "The share of aircraft that hold.",
}


class FiguresTable(QTableWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def show_rows(self, headers: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.setColumnCount(len(headers))
        self.setRowCount(len(rows))
        for column, header in enumerate(headers):
            heading = _item(header)
            heading.setToolTip(tooltip(_TIPS.get(header, "")))
            self.setHorizontalHeaderItem(column, heading)
            for place, row in enumerate(rows):
                self.setItem(place, column, _item(row[column]))
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.resizeColumnsToContents()


def _item(text: str) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item
