"""The table widget that shows and edits a `GridModel`."""

import re
from collections.abc import Callable
from decimal import Decimal

from PySide6.QtCore import QAbstractItemModel, QEvent, QItemSelectionModel, QSize, Qt
from PySide6.QtGui import QAction, QContextMenuEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from merge_gui.files.storage import spreadsheets
from merge_gui.views.editors.grid.model import GridModel, Index
from merge_gui.views.widgets.picture_export import open_menu
from merge_gui.views.widgets.text import menu_text, name_targets, tooltip


class GridView(QTableView):
    """A table view with copying, editing by Enter, and column widths from the headings.

    `name` is for screen readers, and `guidance` is shown while there are no rows. The commands
    from `add_command` make up its context menu.
    """

    def __init__(self, grid: GridModel, name: str, guidance: str = "") -> None:
        super().__init__()
        self.grid = grid
        self.guidance = guidance
        self._row_texts: dict[QAction, str] = {}
        grid.setParent(self)
        self.setModel(grid)
        self.setAccessibleName(name)
        self.setItemDelegate(_CellDelegate(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        # If the header shared the table's selection, it would ask for the flags of every selected
        # cell, which is slow.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(grid, self))
        self._fitted_to: object = None
        grid.modelReset.connect(self._fit_columns)

    def add_command(self, action: QAction, row_text: str = "") -> None:
        """Add an entry to the context menu.

        A command that acts on the selected rows has a `row_text`, such as "Remove route {}". It is
        offered only on a row, with the names of the rows in place of the braces.
        """
        self.addAction(action)
        if row_text:
            self._row_texts[action] = row_text

    def new_command(
        self, text: str, tip: str, run: Callable[[], object], row_text: str = ""
    ) -> QAction:
        """Make an action that calls `run`, add it as `add_command` does, and return it."""
        action = QAction(text, self, iconText=text, toolTip=tooltip(tip))
        action.triggered.connect(lambda: run())
        self.add_command(action, row_text)
        return action

    def selected_rows(self) -> list[int]:
        # `selectedRows` would ask the model for the flags of every cell.
        ranges = self.selectionModel().selection().toList()
        return sorted({row for each in ranges for row in range(each.top(), each.bottom() + 1)})

    def choose_row(self, row: int, column: int = 0) -> None:
        """Select one row, and move the cursor to its cell in `column`."""
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(
            self.grid.index(row, column), flag.ClearAndSelect | flag.Rows
        )

    def copy(self) -> None:
        """Copy the selected rows and the headings to the clipboard, as tab-separated text."""
        grid = self.grid
        columns = range(self.grid.columnCount())
        rows = [
            [_clipboard_value(grid, row, column) for column in columns]
            for row in self.selected_rows()
        ]
        text = spreadsheets.delimited_text([heading.title for heading in grid.headings], rows, "\t")
        QApplication.clipboard().setText(text)

    def minimumSizeHint(self) -> QSize:
        line = self.fontMetrics().height()
        return QSize(6 * line, 3 * line)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        rows = self.selected_rows()
        if event.reason() != QContextMenuEvent.Reason.Keyboard:
            clicked = self.indexAt(event.pos())
            if not clicked.isValid():
                rows = []
            elif clicked.row() not in rows:
                self.choose_row(clicked.row(), clicked.column())
                rows = [clicked.row()]
        targets = name_targets([self.grid.row_name(row) for row in rows])
        menu = QMenu(self)
        for action in filter(QAction.isVisible, self.actions()):
            if action not in self._row_texts:
                menu.addAction(action)
            elif rows:
                text = menu_text(self._row_texts[action].format(targets))
                menu.addAction(text, action.trigger).setEnabled(action.isEnabled())
        if menu.isEmpty():
            menu.deleteLater()
        else:
            open_menu(menu, event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        editing = self.state() == QTableView.State.EditingState
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and not editing:
            self.edit(self.currentIndex(), QTableView.EditTrigger.EditKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange:
            self._fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.grid.rowCount() == 0:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = int(Qt.AlignmentFlag.AlignCenter) | int(Qt.TextFlag.TextWordWrap)
                painter.drawText(self.viewport().rect().adjusted(8, 0, -8, 0), flags, self.guidance)

    def _fit_columns(self) -> None:
        """Size the columns from the headings' samples; measuring cells would visit every row."""
        metrics = self.fontMetrics()
        fit = (self.grid.headings, metrics.height())
        if fit == self._fitted_to:
            return
        self._fitted_to = fit
        self.verticalHeader().setMinimumSectionSize(metrics.height())
        self.verticalHeader().setDefaultSectionSize(round(1.45 * metrics.height()))
        self.setIconSize(QSize(3, 3) * (metrics.height() // 4))
        last_column_is_text = any(not heading.numeric for heading in self.grid.headings[-1:])
        self.horizontalHeader().setStretchLastSection(last_column_is_text)
        for column, heading in enumerate(self.grid.headings):
            widest = max(map(metrics.horizontalAdvance, (heading.label, heading.sample)))
            self.setColumnWidth(column, widest + round(1.4 * metrics.height()))


def _clipboard_value(grid: GridModel, row: int, column: int) -> str | Decimal:
    """Return a cell's value for the clipboard.

    Text that starts with a minus sign would be escaped as a possible formula, so a negative number
    is returned as a number.
    """
    text = grid.make_cell(row, column).text
    is_negative_number = grid.headings[column].numeric and re.fullmatch(r"-[0-9]+(\.[0-9]+)?", text)
    return Decimal(text) if is_negative_number else text


class _CellDelegate(QStyledItemDelegate):
    """Edits a cell in a text field or a drop-down list, and hands the text to the model."""

    def __init__(self, view: GridView) -> None:
        super().__init__(view)
        self._grid = view.grid

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        cell = self._grid.cell(index)
        if not cell.choices:
            line = QLineEdit(cell.typed or "", parent)
            line.setPlaceholderText(cell.text)
            return line
        box = QComboBox(parent)
        box.addItems(cell.choices)
        box.setCurrentText(cell.typed or "")
        box.activated.connect(self._commit_choice)
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Qt calls this whenever a result arrives, which would wipe what is being typed.
        pass

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        elif isinstance(editor, QLineEdit):
            model.setData(index, editor.text())

    def _commit_choice(self) -> None:
        if isinstance(editor := self.sender(), QWidget):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)
