"""Building blocks for the chart's tables.

Each table is declared as a `Sheet` of rows, columns and commands, and is shown by a `SheetModel`. A
row can be any value that identifies a part of the chart.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.charting import chart_of, part_name, redraw
from merge_gui.state.editing.chart.selection import SelectedPart
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_number
from merge_gui.views.widgets.theme import themes
from solvers import Scenario
from solvers.airspace import Chart

Row = TypeVar("Row")


@dataclass(frozen=True)
class SheetColumn(Generic[Row]):
    """One column of a sheet. An editable column has either `redraw` or `change`."""

    heading: ColumnHeading
    cell: Callable[[Chart, Row], Cell]
    redraw: Callable[[Chart, Row, str], Chart] | None = None
    """Applies typed text to the chart."""
    change: Callable[[Scenario, Row, str], Scenario] | None = None
    """Applies typed text to the whole scenario, for an edit such as a renaming that reaches beyond
    the chart.
    """


@dataclass(frozen=True)
class SheetCommand(Generic[Row]):
    """A button above a sheet. It has either `on_row` or `adding`, which returns the new chart."""

    text: str
    tip: str
    on_row: Callable[[Chart, Row], Chart] | None = None
    """Acts on the selected row. The button is disabled while no row is selected."""
    adding: Callable[[Scenario, SelectedPart | None], Chart] | None = None
    """Adds a part. It is given the part that is selected on the chart, if any."""


@dataclass(frozen=True)
class Sheet(Generic[Row]):
    """The declaration of one table of the chart."""

    title: str
    rows: Callable[[Chart], Sequence[Row]]
    columns: tuple[SheetColumn[Row], ...]
    commands: tuple[SheetCommand[Row], ...] = ()
    part: Callable[[Chart, Row], SelectedPart | None] = lambda chart, row: None
    """Returns the part of the drawn chart that a row stands for, so that both are selected
    together.
    """
    guidance: str = ""
    """The text that is shown while there are no rows."""


class SheetModel(GridModel):
    """The Qt model that shows a `Sheet` for the document's chart."""

    def __init__(self, document: Document, sheet: Sheet[Any]) -> None:
        super().__init__(document)
        self.sheet = sheet
        self.row_items: Sequence[Any] = ()

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        return len(self._rows_in(scenario)), [each.heading for each in self.sheet.columns]

    def prepare_cells(self) -> None:
        self.row_items = self._rows_in(self.scenario)

    def make_cell(self, row: int, column: int) -> Cell:
        return self.sheet.columns[column].cell(chart_of(self.scenario), self.row_items[row])

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        spec = self.sheet.columns[column]
        subject = self.row_items[row]
        if spec.change is not None:
            return spec.change(scenario, subject, text)
        if (change := spec.redraw) is None:
            return scenario
        return redraw(scenario, lambda chart: change(chart, subject, text))

    def row_name(self, row: int) -> str:
        part = self.part(row)
        return super().row_name(row) if part is None else part_name(chart_of(self.scenario), part)

    def undo_label(self, row: int, column: int) -> str:
        return f"edit {self.sheet.title.lower()}"

    def part(self, row: int) -> SelectedPart | None:
        """Return the part of the drawn chart that a row stands for, if any."""
        return self.sheet.part(chart_of(self.scenario), self.row_items[row])

    def _rows_in(self, scenario: Scenario) -> Sequence[Any]:
        return () if scenario.chart is None else self.sheet.rows(scenario.chart)


def number_cell(value: float | None) -> Cell:
    """Return an editable cell for a number. None gives an empty cell."""
    return editable(None if value is None else f"{value:.10g}")


def choice_cell(value: str, choices: Sequence[str]) -> Cell:
    """Return a cell that is edited by choosing from a list."""
    return editable(value)._replace(choices=tuple(choices))


def derived_cell(text: object, tip: str = "") -> Cell:
    """Return a read-only, muted cell for a value that follows from others."""
    return Cell(str(text), colour=themes.current.muted, tip=tip)


def origin_column(invented: Callable[[Chart, Row], bool], what: str = "It") -> SheetColumn[Row]:
    """Return a read-only column that marks the rows whose part is invented."""
    heading = ColumnHeading("Origin", f"{what} is invented if it is not as published.", "invented")
    return SheetColumn(
        heading, lambda chart, row: derived_cell("invented" if invented(chart, row) else "")
    )


def number_column(
    heading: ColumnHeading,
    field: str,
    part: Callable[[Chart, Row], object],
    change: Callable[..., Chart],
    *,
    optional: bool = False,
) -> SheetColumn[Row]:
    """Return a column for the numeric attribute `field` of `part(chart, row)`.

    An edit calls `change(chart, row, field=value)`. With `optional`, empty text sets None.
    """

    def edit(chart: Chart, row: Row, text: str) -> Chart:
        value = None if optional and not text else parse_number(text)
        return change(chart, row, **{field: value})

    return SheetColumn(
        heading._replace(numeric=True),
        lambda chart, row: number_cell(getattr(part(chart, row), field)),
        edit,
    )
