"""The base class of the Qt table models that show and edit a part of the scenario."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from merge_gui.state.document import Document
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes
from solvers import Scenario

Index = QModelIndex | QPersistentModelIndex

# Plain integers compare faster than enums, and Qt asks for seven roles of every visible cell at
# each step of a drag.
_TEXT_ROLE = int(Qt.ItemDataRole.DisplayRole)
_EDIT_ROLE = int(Qt.ItemDataRole.EditRole)
_COLOUR_ROLE = int(Qt.ItemDataRole.ForegroundRole)
_SWATCH_ROLE = int(Qt.ItemDataRole.DecorationRole)
_ALIGNMENT_ROLE = int(Qt.ItemDataRole.TextAlignmentRole)
_TIP_ROLE = int(Qt.ItemDataRole.ToolTipRole)
_LEFT = int(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
_RIGHT = int(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_NO_PARENT = QModelIndex()
# With more cached cells than this, most are out of view, and repainting beats comparing them.
_MAX_CELLS_COMPARED = 400


class ColumnHeading(NamedTuple):
    """A column's title and tooltip, and what decides its width and alignment."""

    title: str
    tip: str = ""
    sample: str = ""
    """The widest text that the column is likely to hold."""
    numeric: bool = False
    symbol: str = ""
    """The paper's symbol for the quantity, if it has one."""

    @property
    def label(self) -> str:
        """The text of the heading: the title, and the symbol."""
        return f"{self.title} ({self.symbol})" if self.symbol else self.title

    @property
    def margin(self) -> str:
        """A trailing space that keeps a right-aligned number clear of the next column."""
        return "\N{EN SPACE}" if self.numeric else ""


class Cell(NamedTuple):
    """The contents and the look of one cell."""

    text: str
    typed: str | None = None
    """The text with which editing starts; None if the cell cannot be edited."""
    choices: tuple[str, ...] = ()
    """If there are any, the cell is edited with a drop-down list of these."""
    colour: str | None = None
    swatch: str | None = None
    """The colour of a small square in front of the text."""
    tip: str = ""


def editable(value: object) -> Cell:
    """Return a cell that shows `value`, and whose editing starts from the same text."""
    text = "" if value is None else str(value)
    return Cell(text, text)


class GridModel(QAbstractTableModel):
    """A table whose cells come from the document's scenario, and whose edits can be undone.

    A subclass implements `shape`, `make_cell` and `apply_edit`. Cells are made only when they come
    into view, so a table of thousands of rows stays fast.
    """

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.scenario = document.scenario
        self.headings: Sequence[ColumnHeading] = ()
        self._rows = 0
        self._cells: dict[tuple[int, int], Cell] = {}

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        """Return the number of rows, and the heading of each column."""
        raise NotImplementedError

    def make_cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        """Return the scenario with `text` entered in a cell. Raises `ScenarioError` if invalid."""
        raise NotImplementedError

    def lock_reason(self, row: int, column: int) -> str:
        """Return why a normally editable cell is locked now, or an empty string if it is not."""
        return ""

    def undo_label(self, row: int, column: int) -> str:
        return f"change {self.headings[column].title.lower()}"

    def row_title(self, row: int) -> str:
        return ""

    def row_name(self, row: int) -> str:
        """Return what a context menu calls a row: by default, the text of its first cell."""
        return self._cell_at((row, 0)).text

    def refresh(self) -> None:
        """Update the table to show the document's current scenario."""
        scenario = self.document.scenario
        rows, headings = self.shape(scenario)
        reshaped = rows != self._rows or headings != self.headings
        if reshaped:
            self.beginResetModel()
        self.scenario = scenario
        self._rows = rows
        self.headings = headings
        old_cells = self._cells
        self._cells = {}
        self.prepare_cells()
        if reshaped:
            self.endResetModel()
        elif rows:
            self._announce_changes(old_cells)

    def _announce_changes(self, old_cells: dict[tuple[int, int], Cell]) -> None:
        """Tell the view to repaint the cached cells that have changed."""
        if 0 < len(old_cells) <= _MAX_CELLS_COMPARED:
            changed = [place for place, old in old_cells.items() if self._cell_at(place) != old]
        else:
            # The two corners stand for the whole table.
            changed = [(0, 0), (self._rows - 1, len(self.headings) - 1)]
        if changed:
            rows, columns = zip(*changed, strict=True)
            first = self.index(min(rows), min(columns))
            last = self.index(max(rows), max(columns))
            self.dataChanged.emit(first, last)

    def prepare_cells(self) -> None:
        """Compute whatever `make_cell` needs. Called at each refresh, once `scenario` is set."""

    def cell(self, index: Index) -> Cell:
        return self._cell_at((index.row(), index.column()))

    def _cell_at(self, place: tuple[int, int]) -> Cell:
        if place not in self._cells:
            cell = self.make_cell(*place)
            if cell.typed is not None and (reason := self.lock_reason(*place)):
                cell = cell._replace(typed=None, colour=themes.current.muted, tip=reason)
            self._cells[place] = cell
        return self._cells[place]

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self._rows

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        return _READ_ONLY if self.cell(index).typed is None else _EDITABLE

    def data(self, index: Index, role: int = _TEXT_ROLE) -> object:
        if role == _TEXT_ROLE:
            return self.cell(index).text + self.headings[index.column()].margin
        if role == _ALIGNMENT_ROLE:
            return _RIGHT if self.headings[index.column()].numeric else _LEFT
        if role in (_COLOUR_ROLE, _SWATCH_ROLE):
            cell = self.cell(index)
            colour = cell.colour if role == _COLOUR_ROLE else cell.swatch
            return QColor(colour) if colour else None
        if role == _EDIT_ROLE:
            return self.cell(index).typed
        if role == _TIP_ROLE:
            cell = self.cell(index)
            return tooltip(cell.tip or cell.text)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _TEXT_ROLE
    ) -> object:
        if role not in (_TEXT_ROLE, _TIP_ROLE, _ALIGNMENT_ROLE):
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.row_title(section) if role == _TEXT_ROLE and section < self._rows else None
        if section >= len(self.headings):
            return None
        heading = self.headings[section]
        if role == _ALIGNMENT_ROLE:
            return _RIGHT if heading.numeric else _LEFT
        return heading.label + heading.margin if role == _TEXT_ROLE else tooltip(heading.tip)

    def setData(self, index: Index, value: object, role: int = _EDIT_ROLE) -> bool:
        row = index.row()
        column = index.column()
        typed = self.cell(index).typed
        if role != _EDIT_ROLE or typed is None or value == typed:
            return False
        return self.document.edit(
            self.undo_label(row, column),
            lambda scenario: self.apply_edit(scenario, row, column, str(value).strip()),
        )
