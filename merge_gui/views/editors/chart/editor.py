"""The editor that shows the chart's tables, one at a time.

The selected row and the part that is selected on the drawn chart follow each other.
"""

from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QListWidget, QStackedWidget, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.charting import redraw
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.views.editors.chart.conditions import ASSUMPTIONS, WIND_AND_MINIMA
from merge_gui.views.editors.chart.fixes_and_runways import FIXES, RUNWAYS
from merge_gui.views.editors.chart.points import POINTS
from merge_gui.views.editors.chart.schemes import HOLDS, SCHEMES
from merge_gui.views.editors.chart.sheet import Sheet, SheetCommand, SheetModel
from merge_gui.views.editors.chart.tracks import HEIGHTS, TRACKS
from merge_gui.views.editors.grid.section import Section
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.text import plain_label, set_colour, shorten
from merge_gui.views.widgets.theme import themes
from solvers.airspace.chart.speed_limit import speed_limit_notes

SHEETS: tuple[Sheet[Any], ...] = (
    FIXES,
    TRACKS,
    HEIGHTS,
    SCHEMES,
    HOLDS,
    POINTS,
    RUNWAYS,
    WIND_AND_MINIMA,
    ASSUMPTIONS,
)
_MAX_NOTE_CHARS = 160
_SHEET_FOR_PART = {
    "fix": "Fixes",
    "track": "Heights",
    "scheme": "Schemes",
    "hold": "Holds",
    "runway": "Runways",
}


class SheetPage(Section):
    """One table of the chart, with its buttons."""

    def __init__(self, document: Document, selection: ChartSelection, sheet: Sheet[Any]) -> None:
        self.model = SheetModel(document, sheet)
        super().__init__(sheet.title, GridView(self.model, sheet.title, sheet.guidance))
        self._document = document
        self._selection = selection
        self._refreshing = False
        self._row_actions: list[QAction] = []
        for command in sheet.commands:
            row_text = "" if command.on_row is None else f"{command.text}: {{}}"
            run = partial(self._run, command)
            action = self.add_command(command.text, command.tip, run, row_text)
            if command.on_row is not None:
                self._row_actions.append(action)
        self.table.setSelectionMode(GridView.SelectionMode.SingleSelection)
        self.table.selectionModel().selectionChanged.connect(self._select_on_chart)
        if sheet is ASSUMPTIONS:
            self.table.setWordWrap(True)
            self.table.verticalHeader().setSectionResizeMode(
                QHeaderView.ResizeMode.ResizeToContents
            )

    def refresh(self) -> None:
        self._refreshing = True
        try:
            row = self.row
            self.model.refresh()
            if self.row is None and row is not None and self.model.row_items:
                self.table.choose_row(min(row, len(self.model.row_items) - 1))
        finally:
            self._refreshing = False
        self._enable_commands()

    def show_chosen(self) -> bool:
        """Select the row of the part that is selected on the chart.

        False if there is no such row.
        """
        chosen = self._selection.chosen
        model = self.model
        rows = [
            index for index in range(len(model.row_items)) if chosen and model.part(index) == chosen
        ]
        if rows and self.row not in rows:
            self.table.scrollTo(model.index(rows[-1], 0))
            self.table.choose_row(rows[0])
        return bool(rows)

    def _select_on_chart(self) -> None:
        self._enable_commands()
        if not self._refreshing and self.row is not None:
            self._selection.choose(self.model.part(self.row))

    def _enable_commands(self) -> None:
        for action in self._row_actions:
            action.setEnabled(self.row is not None)

    def _run(self, command: SheetCommand[Any]) -> None:
        rows_before = list(self.model.row_items)
        row = self.row
        chosen = self._selection.chosen
        scenario = self._document.scenario
        label = f"edit {self.model.sheet.title.lower()}"
        if (adding := command.adding) is not None:
            self._document.edit(label, partial(redraw, change=lambda _: adding(scenario, chosen)))
        elif (on_row := command.on_row) is not None and row is not None:
            self._document.edit(
                label, partial(redraw, change=lambda chart: on_row(chart, rows_before[row]))
            )
        if new_rows := [
            index for index, each in enumerate(self.model.row_items) if each not in rows_before
        ]:
            self.table.choose_row(new_rows[-1])


class ChartEditor(DocumentView):
    """A list of the chart's tables, beside the table that is selected in the list."""

    def __init__(self, document: Document, selection: ChartSelection) -> None:
        super().__init__(document)
        self._selection = selection
        self.pages = {each.title: SheetPage(document, selection, each) for each in SHEETS}
        self.contents = QListWidget()
        self._stack = QStackedWidget()
        self.contents.setAccessibleName("Tables of the chart")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems(list(self.pages))
        self.contents.setCurrentRow(0)
        for page in self.pages.values():
            self._stack.addWidget(page)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 4, 0, 0)
        row.addWidget(self.contents)
        self.speed_note = plain_label(wrap=True)
        column = QVBoxLayout()
        column.addWidget(self._stack, 1)
        column.addWidget(self.speed_note)
        row.addLayout(column, 1)
        self._fit_contents()
        self.contents.currentRowChanged.connect(self._show_page)
        selection.changed.connect(self._on_chart_selection_changed)

    @property
    def page(self) -> SheetPage:
        """The table that is shown."""
        return self.pages[SHEETS[self._stack.currentIndex()].title]

    def refresh(self) -> None:
        self.page.refresh()
        chart = self.document.scenario.chart
        notes = [] if chart is None else speed_limit_notes(chart)
        self.speed_note.setText(shorten(" ".join(notes), _MAX_NOTE_CHARS))
        self.speed_note.setVisible(bool(notes))
        set_colour(self.speed_note, themes.current.caution)

    def open(self, title: str) -> SheetPage:
        """Show the table with this title, and return it."""
        self.contents.setCurrentRow(list(self.pages).index(title))
        return self.page

    def show_chosen(self) -> None:
        """Show the part that is selected on the chart, changing table if this one lacks it."""
        chosen = self._selection.chosen
        self.page.refresh()
        if chosen is not None and not self.page.show_chosen():
            self.open(_SHEET_FOR_PART[chosen.kind])

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._fit_contents()

    def _on_chart_selection_changed(self) -> None:
        if self.isVisible() and not self.page.table.hasFocus():
            self.show_chosen()

    def _fit_contents(self) -> None:
        metrics = self.fontMetrics()
        self.contents.setFixedWidth(
            max(map(metrics.horizontalAdvance, self.pages)) + metrics.height()
        )

    def _show_page(self, index: int) -> None:
        self._stack.setCurrentIndex(index)
        self.page.refresh()
        self.page.show_chosen()
