"""The table in the Compare tab, with a row of figures for each method."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from merge_gui.views.methods.race import Race
from merge_gui.views.widgets.figures_table import FiguresTable
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes
from solvers import METHODS, Result, Status
from solvers.studies.comparison import COLUMNS, only_at_the_points, row_of

_STATUS_COLUMN = 1
# The window has room for two lines, so it spells out what the command line abbreviates.
_LONG_HEADINGS = {"Small": "Small\ncorrections"}
_TOOLTIPS_BY_HEADING = {_LONG_HEADINGS.get(name, name): tip for name, tip in COLUMNS.items()}


class ResultsTable(FiguresTable):
    """Shows each method's status and figures, and marks the method that is running."""

    def __init__(self) -> None:
        super().__init__("Methods", _TOOLTIPS_BY_HEADING)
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
        rows = []
        for place, (entrant, result) in enumerate(zip(race.entrants, results, strict=True)):
            cells = list(self._formatted_rows[place][1]) if result else [""] * len(COLUMNS)
            if result is None and race.runner.busy and place == len(race.results):
                cells[0] = "running…"
            rows.append((entrant.title, *cells))
        if (rows, stale, themes.current, self.width()) == self._shown_state:
            return
        self._shown_state = rows, stale, themes.current, self.width()
        self.show_rows(("Method", *_TOOLTIPS_BY_HEADING), rows)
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


def _cell_colour(race: Race, result: Result | None, column: int) -> str:
    theme = themes.current
    if result is None or result.status is Status.NOT_FOUND:
        return theme.muted
    if column != _STATUS_COLUMN:
        return theme.text
    if only_at_the_points(result, race.plan_of(result)):
        return theme.caution
    return theme.safe if result.safe else theme.unsafe
