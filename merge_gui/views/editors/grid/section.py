"""A table under a title, with the buttons that act on it."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.widgets.text import plain_label


class Section(QWidget):
    """A `GridView` under a row that holds its title and its commands."""

    def __init__(self, title: str, table: GridView) -> None:
        super().__init__()
        self.table = table
        self.title = plain_label(title, bold=True)
        self.title.setMinimumWidth(1)
        self._title_row = QHBoxLayout()
        self._title_row.addWidget(self.title, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addLayout(self._title_row)
        column.addWidget(table, 1)

    def add_controls(self, *controls: QWidget) -> None:
        """Insert widgets at the start of the title row."""
        for index, control in enumerate(controls):
            self._title_row.insertWidget(index, control)
        for before, after in pairwise((*controls, *self.findChildren(QToolButton), self.table)):
            self.setTabOrder(before, after)

    def add_command(
        self, text: str, tip: str, run: Callable[[], object], row_text: str = ""
    ) -> QAction:
        """Add a button, and the same entry in the table's context menu. Returns their action.

        `row_text` is for a command that acts on the selected row; see `GridView.add_command`.
        """
        action = self.table.new_command(text, tip, run, row_text)
        button = QToolButton()
        button.setDefaultAction(action)
        self._title_row.addWidget(button)
        action.visibleChanged.connect(lambda: button.setVisible(action.isVisible()))
        return action

    def set_commands_visible(self, offered: bool) -> None:
        """Show or hide all the commands."""
        for action in self.table.actions():
            action.setVisible(offered)

    @property
    def row(self) -> int | None:
        """The first selected row, on which the commands act; None if no row is selected."""
        return next(iter(self.table.selected_rows()), None)
