"""The Qt model of the separation matrix, for any of the three forms of separation."""

from collections.abc import Sequence

from merge_gui.state.document import Document
from merge_gui.state.editing.separation_edits import change_at_point, rename_class, set_interval
from merge_gui.views.editors.chart_locks import spacing_lock_reason
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_duration
from merge_gui.views.widgets.theme import themes
from solvers import ClassSeparation, PairSeparation, Scenario
from solvers.model.separation import Separation

_CLASS_NAME_HEADING = ColumnHeading(
    "Leader", "The class of the aircraft in front. Type here to rename it."
)


class SeparationModel(GridModel):
    """Shows a row for each leader and a column for each follower.

    A separation by wake class has an extra first column, in which the classes can be renamed.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.point: str | None = None
        """The point whose separation is shown, or None for the scenario's."""

    def separation_in(self, scenario: Scenario) -> Separation:
        """Return the separation that applies at `point`."""
        rules = None if self.point is None else scenario.rules_at.get(self.point)
        return scenario.separation if rules is None else rules.separation

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        names = self._names(scenario, "Any follower")
        headings = [
            ColumnHeading(name, f"Follower: {name}", "0000 s", numeric=True) for name in names
        ]
        if isinstance(self.separation_in(scenario), ClassSeparation):
            headings.insert(0, _CLASS_NAME_HEADING)
        return len(names), headings

    def row_title(self, row: int) -> str:
        return self._names(self.scenario, "Any leader")[row]

    def make_cell(self, row: int, column: int) -> Cell:
        separation = self.separation_in(self.scenario)
        follower = self._follower(column)
        if follower < 0:
            return editable(self.row_title(row))
        if follower == row and isinstance(separation, PairSeparation):
            return Cell("–", colour=themes.current.muted, tip="No aircraft follows itself.")
        seconds = separation.table[row, follower]
        tip = f"{self.headings[column].title} must pass {seconds} s or more after "
        return Cell(f"{seconds} s", str(seconds), tip=f"{tip}{self.row_title(row)}.")

    def lock_reason(self, row: int, column: int) -> str:
        return spacing_lock_reason(self.scenario, self.point)

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        if (follower := self._follower(column)) < 0:
            return rename_class(scenario, self.row_title(row), text)
        seconds = parse_duration(text)
        return change_at_point(
            scenario, self.point, lambda current: set_interval(current, row, follower, seconds)
        )

    def undo_label(self, row: int, column: int) -> str:
        return "edit separation"

    def _follower(self, column: int) -> int:
        """Return the follower's index in the matrix, or -1 for the column of class names."""
        has_name_column = isinstance(self.separation_in(self.scenario), ClassSeparation)
        return column - 1 if has_name_column else column

    def _names(self, scenario: Scenario, uniform_name: str) -> tuple[str, ...]:
        if isinstance(separation := self.separation_in(scenario), ClassSeparation):
            return separation.classes
        return scenario.ids if isinstance(separation, PairSeparation) else (uniform_name,)
