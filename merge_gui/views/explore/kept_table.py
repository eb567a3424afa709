"""The table in the Kept criteria tab, with the figures of each criterion's optimal schedule."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QHeaderView, QSizePolicy

from merge_gui.files.results.study_tables import (
    SMALL_CORRECTIONS,
    TRADE_OFF_METRICS,
    ExportTable,
    ScheduleMetric,
)
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import shorten, tooltip
from solvers import Criterion, Figures, Result
from solvers.model.figures import SmallCorrection

# Costs under different criteria cannot be compared, so each schedule is costed under both.
_COSTS = (
    ScheduleMetric(
        "cost", "Cost by current", "", "The schedule's cost under the current criterion."
    ),
    ScheduleMetric(
        "cost", "Cost by chosen", "", "The schedule's cost under the chosen row's criterion."
    ),
)
_COLUMNS = (*_COSTS, *TRADE_OFF_METRICS)
_MAX_VISIBLE_ROWS = 8


class KeptEntry(NamedTuple):
    """One row of the table: a criterion, and what is known of its optimal schedule."""

    name: str
    criterion: Criterion
    status: str
    about: str
    """The row's tooltip: the criterion's parameters, or why it does not apply."""
    result: Result | None
    figures: Figures | None


class KeptTable(FiguresTable):
    """A row for each criterion, and a last row for the current one minus the chosen one.

    `numbers` holds the unformatted figures for export.
    """

    def __init__(self) -> None:
        super().__init__("Figures of the current and the kept criteria")
        self.numbers: ExportTable | None = None
        self.setSelectionMode(FiguresTable.SelectionMode.SingleSelection)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        rows = min(self.rowCount(), _MAX_VISIBLE_ROWS) * self.verticalHeader().defaultSectionSize()
        return QSize(0, self.horizontalHeader().sizeHint().height() + rows + 4)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def show_entries(self, entries: Sequence[KeptEntry], chosen: int) -> None:
        """Fill the table. The first entry is the current criterion; `chosen` is 0 if none is
        kept.
        """
        costed_under = (entries[0].result, entries[chosen].result if chosen else None)
        values = [_row_values(each, costed_under) for each in entries]
        labels = [(each.name, each.status) for each in entries]
        known = [[*label, *row] for label, row in zip(labels, values, strict=True)]
        small = SmallCorrection.under(entries[0].criterion)
        headers = ["Criterion", "Status", *(each.heading_with(small) for each in _COLUMNS)]
        self.numbers = (
            ExportTable(headers, known) if any(each.figures for each in entries) else None
        )
        rows = [
            [shorten(name, 28), status, *_format_row(row)]
            for (name, status), row in zip(labels, values, strict=True)
        ]
        if chosen:
            pairs = zip(values[0], values[chosen], strict=True)
            differences = [None if a is None or b is None else a - b for a, b in pairs]
            rows.append(["Current minus chosen", "", *_format_row(differences, signed=True)])
        with QSignalBlocker(self):
            self.show_rows(("Criterion", "Status", *(_two_lines(c, small) for c in _COLUMNS)), rows)
            self.clearSelection()
            if chosen:
                self.selectRow(chosen)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        if (heading := self.horizontalHeaderItem(0)) is not None:
            heading.setTextAlignment(Qt.AlignmentFlag.AlignVCenter)
        for column, metric in enumerate(_COLUMNS, start=2):
            if (heading := self.horizontalHeaderItem(column)) is not None:
                heading.setToolTip(tooltip(metric.explanation))
        for row in range(len(rows)):
            if (item := self.item(row, 0)) is not None:
                item.setTextAlignment(Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(tooltip(entries[row].about if row < len(entries) else ""))
        self.updateGeometry()


def _two_lines(metric: ScheduleMetric, small: SmallCorrection) -> str:
    if metric is SMALL_CORRECTIONS:
        return f"{metric.title}\n({small})"
    return "\n".join(metric.title.rsplit(" ", 1))


def _row_values(entry: KeptEntry, costed_under: Sequence[Result | None]) -> list[float | None]:
    if entry.result is None or entry.figures is None:
        return [None] * len(_COLUMNS)
    times = entry.result.times or ()
    costs = [None if each is None else each.scenario.cost(times) for each in costed_under]
    return [*costs, *(getattr(entry.figures, each.field) for each in TRADE_OFF_METRICS)]


def _format_row(values: Sequence[float | None], *, signed: bool = False) -> list[str]:
    cells = []
    for figure, value in zip(_COLUMNS, values, strict=True):
        if value is None:
            cells.append("–")
        elif signed and value > 0:
            cells.append(f"+{figure.format_value(value)}")
        else:
            cells.append(figure.format_value(value))
    return cells
