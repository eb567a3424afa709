"""The table in the Compare tab, with a row of figures for each method."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor

from merge_gui.views.methods.race import Race
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes
from solvers import METHODS, Result, Status
from solvers.model.figures import SmallCorrection
from solvers.studies.comparison import COLUMNS, excess_text, only_at_the_points, row_of

_STATUS_COLUMN = 1
_PLAIN_STATUSES = {
    Status.FEASIBLE.value: "safe",
    Status.NOT_FOUND.value: "none found",
    Status.INFEASIBLE.value: "none exists",
}
_QUADRATIC = "Excess if\nquadratic"
_QUADRATIC_TIP = (
    "The same method on the same traffic, but under the quadratic criterion: how much more its "
    "schedule costs than that criterion's optimum."
)


class ResultsTable(FiguresTable):
    """Shows each method's status and figures, and marks the method that is running."""

    def __init__(self) -> None:
        super().__init__("Methods")
        self.setSelectionMode(FiguresTable.SelectionMode.SingleSelection)
        self._formatted_rows: list[tuple[Result, tuple[str, ...]]] = []
        self._shown_state: object = None

    def show_race(self, race: Race, *, stale: bool) -> None:
        results: list[Result | None] = [
            *race.results,
            *[None] * (len(race.entrants) - len(race.results)),
        ]
        # Measuring a schedule takes time, so each result is formatted only once.
        known = {id(result): cells for result, cells in self._formatted_rows}
        self._formatted_rows = [
            (r, known.get(id(r)) or row_of(r, race.optimum, race.plan_of(r))) for r in race.results
        ]
        columns = _columns(race)
        rows = []
        for place, (entrant, result) in enumerate(zip(race.entrants, results, strict=True)):
            texts = self._formatted_rows[place][1] if result else [""] * len(COLUMNS)
            cells = dict(zip(COLUMNS, texts, strict=True))
            cells["Status"] = _PLAIN_STATUSES.get(cells["Status"], cells["Status"])
            if result is None and race.runner.busy and place == len(race.results):
                cells["Status"] = "running…"
            cells[_QUADRATIC] = _quadratic_cell(race, place)
            # The switch above the table names the form of the constraints.
            own_start = ", your start" if "start" in entrant.options else ""
            rows.append(
                (METHODS[entrant.method].title + own_start, *(cells[name] for name in columns))
            )
        state = rows, columns, stale, themes.current, self.width()
        if state == self._shown_state:
            return
        self._shown_state = state
        self.show_rows(("Method", *columns.values()), rows)
        # A column that has just appeared is not yet part of the selected row.
        if self.currentRow() >= 0:
            with QSignalBlocker(self):
                self.selectRow(self.currentRow())
        for column, name in enumerate(columns, start=1):
            if (heading := self.horizontalHeaderItem(column)) is not None:
                heading.setToolTip(tooltip(COLUMNS.get(name, _QUADRATIC_TIP)))
        for heading in filter(None, map(self.horizontalHeaderItem, (0, 1))):
            heading.setTextAlignment(Qt.AlignmentFlag.AlignVCenter)
        for place, (entrant, result) in enumerate(zip(race.entrants, results, strict=True)):
            tips = (METHODS[entrant.method].summary, race.remark_on(result) if result else "")
            for column in range(self.columnCount()):
                if (item := self.item(place, column)) is not None:
                    item.setForeground(
                        QColor(_cell_colour(race, None if stale else result, column))
                    )
                    if column < len(tips):
                        item.setToolTip(tooltip(tips[column]))
                        item.setTextAlignment(Qt.AlignmentFlag.AlignVCenter)


def _columns(race: Race) -> dict[str, str]:
    """Return the heading of each column after the method's, by the column's name."""
    headings = {}
    for name in COLUMNS:
        headings[name] = name
        if name == "Excess" and race.has_quadratic_contrast:
            headings[_QUADRATIC] = _QUADRATIC
    headings["Excess"] = "Excess over\noptimum"
    headings["Max delay"] = "Max\ndelay"
    if race.terms is not None:
        small = SmallCorrection.under(race.terms.scenario.criterion)
        headings["Small corrections"] = f"Small\ncorrections\n({small})"
    return headings


def _quadratic_cell(race: Race, row: int) -> str:
    results = race.quadratic_results
    if row >= len(results):
        return ""
    return (
        "unsafe" if results[row].status is Status.UNSAFE else excess_text(results[row], results[0])
    )


def _cell_colour(race: Race, result: Result | None, column: int) -> str:
    theme = themes.current
    if result is None or result.status is Status.NOT_FOUND:
        return theme.muted
    if column != _STATUS_COLUMN:
        return theme.text
    if only_at_the_points(result, race.plan_of(result)):
        return theme.caution
    return theme.safe if result.safe else theme.unsafe
