"""The editor of the scenario's closures and its order rule."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QRadioButton, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.editing import edits
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_clock_time, parse_duration
from merge_gui.views.editors.grid.section import Section
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Scenario, ScenarioError
from solvers.model.clock import format_duration
from solvers.model.definition import ORDER_RULES
from solvers.model.intervals import Interval

_NEW_CLOSURE_S = 180
_NO_CLOSURES = "No closures. Add one to keep all aircraft from passing for a while."
_HEADINGS = (
    ColumnHeading("From", "The last moment at which an aircraft may pass.", "00:00:00 +1d"),
    ColumnHeading("To", "The first moment at which an aircraft may pass again.", "00:00:00 +1d"),
    ColumnHeading("Length", "In minutes and seconds."),
)
_FROM_COLUMN, _TO_COLUMN, _LENGTH_COLUMN, _POINT_COLUMN = range(4)
_EVERY_FINAL = "(every final)"
_POINT_HEADING = ColumnHeading("At", "The point that is closed.", _EVERY_FINAL)
_ORDER_TEXTS = {
    "free": ("Free", "Any aircraft may overtake any other."),
    "route": ("No overtaking within a route", "Aircraft on one route keep their nominal order."),
    "nominal": ("No overtaking at all", "All aircraft keep their nominal order."),
}


class _Closure(NamedTuple):
    """One row of the table. `point` is None for a closure of the whole scenario."""

    point: str | None
    place: int
    """The index in that point's or the scenario's list of closures."""
    period: Interval


def _closures(scenario: Scenario) -> list[_Closure]:
    """List the scenario's own closures, and then those of each point."""
    return [
        _Closure(point, place, period)
        for point in (None, *(each.name for each in scenario.points))
        for place, period in enumerate(edits.closures_of(scenario, point))
    ]


class ClosuresModel(GridModel):
    """The table of closures. The column of points appears only if the scenario has points."""

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        headings = (*_HEADINGS, _POINT_HEADING) if scenario.points else _HEADINGS
        return len(_closures(scenario)), headings

    def prepare_cells(self) -> None:
        self._closure_rows = _closures(self.scenario)

    def make_cell(self, row: int, column: int) -> Cell:
        point, _, (start, end) = self._closure_rows[row]
        if column == _POINT_COLUMN:
            choices = _EVERY_FINAL, *(each.name for each in self.scenario.points)
            return editable(point or _EVERY_FINAL)._replace(choices=choices)
        texts = self.scenario.clock(start), self.scenario.clock(end), format_duration(end - start)
        return editable(texts[column])

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        point, place, (start, end) = self._closure_rows[row]
        if column == _POINT_COLUMN:
            without_closure = edits.set_closure(scenario, place, None, point)
            return edits.add_closure(
                without_closure, (start, end), None if text == _EVERY_FINAL else text
            )
        if column == _FROM_COLUMN:
            new_start = parse_clock_time(scenario, text, start)
            if new_start >= end:
                # A start past the end moves the whole closure.
                end += new_start - start
            start = new_start
        elif column == _TO_COLUMN:
            end = parse_clock_time(scenario, text, end)
        else:
            end = start + parse_duration(text)
        if end <= start:
            raise ScenarioError(f"a closure must end after it starts, at {scenario.clock(start)}")
        return edits.set_closure(scenario, place, (start, end), point)

    def undo_label(self, row: int, column: int) -> str:
        return "edit closure"


class RulesEditor(DocumentView):
    """Shows the table of closures beside a radio button for each order rule."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        table = GridView(ClosuresModel(document), "Closures", _NO_CLOSURES)
        table.setSelectionMode(GridView.SelectionMode.SingleSelection)
        self.closures = Section("Closures", table)
        self.closures.add_command("Add", "Close the merge point for a while", self._add)
        self._remove_action = self.closures.add_command(
            "Remove", "Remove the closure", self._remove, "Remove the closure from {}"
        )
        self.orders = QButtonGroup(self)
        self._explanation = plain_label(wrap=True, muted=True)
        choices = QVBoxLayout()
        choices.setSpacing(2)
        choices.addWidget(plain_label("Overtaking", bold=True))
        for number, rule in enumerate(ORDER_RULES):
            title, explanation = _ORDER_TEXTS[rule]
            button = QRadioButton(title)
            button.setToolTip(tooltip(explanation))
            self.orders.addButton(button, number)
            choices.addWidget(button)
        choices.addWidget(self._explanation)
        choices.addStretch()
        row = QHBoxLayout(self)
        row.setSpacing(self.fontMetrics().height())
        row.addWidget(self.closures, 3)
        row.addLayout(choices, 2)
        self.orders.idClicked.connect(self._set_order)

    def refresh(self) -> None:
        scenario = self.document.scenario
        self.closures.table.grid.refresh()
        if (count := len(_closures(scenario))) and self.closures.row is None:
            self.closures.table.choose_row(count - 1)
        self._remove_action.setEnabled(count > 0)
        self.orders.button(ORDER_RULES.index(scenario.order)).setChecked(True)
        _, explanation = _ORDER_TEXTS[scenario.order]
        self._explanation.setText(explanation)

    def _add(self) -> None:
        scenario = self.document.scenario
        if closures := _closures(scenario):
            start = max(each.period[1] for each in closures) + _NEW_CLOSURE_S
        else:
            start = int(np.median(scenario.nominal)) // 60 * 60 if len(scenario) else 0
        closure = start, start + _NEW_CLOSURE_S
        self.document.edit("add closure", lambda current: edits.add_closure(current, closure))
        self.closures.table.choose_row(len(self.document.scenario.closures) - 1)

    def _remove(self) -> None:
        if (row := self.closures.row) is not None:
            point, place, _ = _closures(self.document.scenario)[row]
            self.document.edit(
                "remove closure", lambda current: edits.set_closure(current, place, None, point)
            )

    def _set_order(self, number: int) -> None:
        self.document.edit(
            "change the overtaking rule", lambda current: current.replace(order=ORDER_RULES[number])
        )
