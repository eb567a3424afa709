"""The Qt model of the aircraft table, with one row for each aircraft."""

import math
from collections.abc import Iterable, Sequence
from functools import partial

from PySide6.QtCore import Qt

from merge_gui.state.document import Document
from merge_gui.views.editors.aircraft.columns import (
    CALLSIGN,
    CLOCK_SAMPLE,
    COLUMNS,
    NOMINAL,
    ROUTE,
    ResultColumn,
    ScenarioColumn,
    columns_for,
    find_scheduled,
)
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, Index
from merge_gui.views.traffic.display import troubled_in
from merge_gui.views.widgets.theme import blend, themes
from solvers import Result, Scenario

_MAX_NAME_LETTERS = 16


class AircraftModel(GridModel):
    """Supplies the aircraft table's cells, and sorts its rows.

    The rows are at first sorted by nominal time. Equal values keep the order of the file.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.order: list[int] = []
        """The index in the scenario of each row's aircraft."""
        self.columns = columns_for(self.scenario)
        self._sorted_by: ScenarioColumn | ResultColumn = NOMINAL
        self._descending = False
        self._result: Result | None = None
        self._plan = document.monitor.plan
        self._at_fault: frozenset[str] = frozenset()

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        ends = scenario.earliest.min(initial=0), scenario.latest.max(initial=0)
        one_day = all(len(scenario.clock(time)) == len(CLOCK_SAMPLE) for time in ends)
        clock = CLOCK_SAMPLE if one_day else f"{CLOCK_SAMPLE} +00d"
        columns = columns_for(scenario)
        # The headings show the paper's symbols only if no routes or extra columns need the room.
        shows_symbols = not scenario.routes and len(columns) == len(COLUMNS)
        headings = []
        for column in columns:
            heading = column.heading
            if column is ROUTE:
                heading = _widened_for(heading, (route.name for route in scenario.routes))
            elif column is CALLSIGN:
                heading = _widened_for(heading, scenario.ids)
            elif heading.sample == CLOCK_SAMPLE:
                heading = heading._replace(sample=clock)
            if not shows_symbols:
                heading = heading._replace(symbol="")
            headings.append(heading)
        return len(scenario), headings

    @property
    def sorting(self) -> tuple[int, Qt.SortOrder]:
        """The index of the column by which the rows are sorted, and the direction."""
        order = Qt.SortOrder.DescendingOrder if self._descending else Qt.SortOrder.AscendingOrder
        return self.columns.index(self._sorted_by), order

    def prepare_cells(self) -> None:
        self._result = self.document.result
        self._plan = self.document.monitor.plan
        self._at_fault = self._find_aircraft_at_fault()
        self.columns = columns_for(self.scenario)
        title = self._sorted_by.heading.title
        same_title = (each for each in self.columns if each.heading.title == title)
        self._sorted_by = next(same_title, NOMINAL)
        order = self._sorted_order()
        if len(order) != len(self.order):
            self.order = order
        elif order != self.order:
            self._rearrange(order)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = self.columns[column]
        self._descending = order == Qt.SortOrder.DescendingOrder
        self.refresh()

    def make_cell(self, row: int, column: int) -> Cell:
        index = self.order[row]
        spec = self.columns[column]
        theme = themes.current
        identity = self.scenario.ids[index]
        if isinstance(spec, ScenarioColumn):
            cell = spec.cell(self.scenario, index)
            if spec is CALLSIGN and identity in self._at_fault:
                tip = "One of the aircraft that keep the schedule from being safe."
                tip = "\n".join(self._plan.findings_of(identity)) if self._plan else tip
                return cell._replace(text=f"✖ {identity}", colour=theme.unsafe, tip=tip)
            return cell
        if (
            self._result is None
            or (found := find_scheduled(self._result, identity, self._plan)) is None
        ):
            return Cell("")
        cell = spec.cell(found)
        if self._result.scenario is not self.scenario:
            swatch = theme.grid if cell.swatch else None
            faded = blend(theme.muted, theme.canvas, 0.35).name()
            return cell._replace(colour=faded, swatch=swatch, tip="From before the last change.")
        if not self._result.safe:
            return cell._replace(colour=theme.unsafe, tip="Part of an unsafe schedule.")
        return cell

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        spec = self.columns[column]
        return (
            spec.change(scenario, self.order[row], text)
            if isinstance(spec, ScenarioColumn)
            else scenario
        )

    def setData(self, index: Index, value: object, role: int = Qt.ItemDataRole.EditRole) -> bool:
        aircraft = self.order[index.row()]
        renaming = self.columns[index.column()] is CALLSIGN
        accepted = super().setData(index, value, role)
        if accepted and renaming:
            # The selection is a list of ids, so the renamed aircraft has dropped out of it.
            self.document.select([*self.document.selection, self.document.scenario.ids[aircraft]])
        return accepted

    def row_name(self, row: int) -> str:
        return self.scenario.ids[self.order[row]]

    def undo_label(self, row: int, column: int) -> str:
        return f"edit {self.scenario.ids[self.order[row]]}"

    def _find_aircraft_at_fault(self) -> frozenset[str]:
        if self._plan:
            return frozenset(troubled_in(self._plan))
        result = self.document.current_result
        return frozenset(result.conflict if result else ())

    def _sorted_order(self) -> list[int]:
        scenario = self.scenario
        spec = self._sorted_by
        if spec is NOMINAL and not self._descending:
            return list(scenario.nominal_order.tolist())
        indices = range(len(scenario))
        if isinstance(spec, ScenarioColumn):
            return sorted(indices, key=partial(spec.key, scenario), reverse=self._descending)
        found = (find_scheduled(self._result, identity, self._plan) for identity in scenario.ids)
        keys = [math.inf if each is None else spec.key(each) for each in found]
        return sorted(indices, key=keys.__getitem__, reverse=self._descending)

    def _rearrange(self, order: list[int]) -> None:
        """Move the rows, and with them the cursor, the selection and any open editor."""
        self.layoutAboutToBeChanged.emit()
        row_of = {index: row for row, index in enumerate(order)}
        persistent = self.persistentIndexList()
        moved = [self.index(row_of[self.order[each.row()]], each.column()) for each in persistent]
        self.order = order
        self._cells.clear()
        self.changePersistentIndexList(persistent, moved)
        self.layoutChanged.emit()


def _widened_for(heading: ColumnHeading, names: Iterable[str]) -> ColumnHeading:
    longest = max((heading.sample, *names), key=len)
    return heading._replace(sample=longest[:_MAX_NAME_LETTERS])
