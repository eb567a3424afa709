"""The Qt model of the separation matrix at one point, in seconds or in NM."""

from collections.abc import Sequence

import numpy as np

from merge_gui.state.document import Document
from merge_gui.state.editing import distance_edits
from merge_gui.state.editing.separation_edits import change_at_point, rename_class, set_interval
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_duration, parse_number
from merge_gui.views.widgets.theme import themes
from solvers import ClassSeparation, PairSeparation, Scenario
from solvers.airspace import Spacing
from solvers.airspace.spacing import separation_at
from solvers.model.study.approach import FinalApproach

_CLASS_NAME_HEADING = ColumnHeading(
    "Leader", "The class of the aircraft in front. Type here to rename it."
)
_SPEED_HEADING = ColumnHeading(
    "Speed", "The ground speed of this class on the final approach.", "000 kt", numeric=True
)


class SeparationModel(GridModel):
    """Shows a row for each leader and a column for each follower.

    A separation by wake class starts with a column in which the classes can be renamed. One that
    follows from approach speeds has a column for those too.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.point: str | None = None
        """The point whose separation is shown, or None for the scenario's."""
        self._shown_point: str | None = None
        self._wake_distances: dict[tuple[str, str], float] = {}
        self._separation = self.scenario.separation
        self._distances: Spacing | FinalApproach | None = None

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        distances = distance_edits.distances_at(scenario, self.point)
        sample = "0000 s"
        if distances is not None:
            sample = "0.0 NM, 000 s" if isinstance(distances, Spacing) else "0.00 NM, 000 s"
        names = _names(scenario, self.point, "Any follower")
        headings = [ColumnHeading(name, f"Follower: {name}", sample, True) for name in names]
        if isinstance(distances, FinalApproach):
            headings.insert(0, _SPEED_HEADING)
        if isinstance(separation_at(scenario, self.point), ClassSeparation):
            headings.insert(0, _CLASS_NAME_HEADING)
        return len(names), headings

    def prepare_cells(self) -> None:
        self._shown_point = self.point
        self._separation = separation_at(self.scenario, self.point)
        self._distances = distance_edits.distances_at(self.scenario, self.point)
        self._wake_distances = distance_edits.deciding_wake_distances(self.scenario, self.point)

    def row_title(self, row: int) -> str:
        return _names(self.scenario, self._shown_point, "Any leader")[row]

    def make_cell(self, row: int, column: int) -> Cell:
        heading = self.headings[column]
        if heading == _CLASS_NAME_HEADING:
            return editable(self.row_title(row))
        if heading == _SPEED_HEADING and isinstance(self._distances, FinalApproach):
            knots = self._distances.knots[row]
            return Cell(f"{knots:g} kt", f"{knots:g}")
        follower = self._follower(column)
        if follower == row and isinstance(self._separation, PairSeparation):
            return Cell("–", colour=themes.current.muted, tip="No aircraft follows itself.")
        seconds = self._separation.table[row, follower]
        tip = f"{heading.title} must pass {seconds} s or more after {self.row_title(row)}."
        if self._distances is None:
            return Cell(f"{seconds} s", str(seconds), tip=tip)
        all_miles = np.broadcast_to(self._distances.miles, self._separation.table.shape)
        typed = f"{all_miles[row, follower]:g}"
        wake_nm = self._wake_distances.get((self.row_title(row), heading.title))
        if wake_nm is None:
            return Cell(f"{typed} NM, {seconds} s", typed, tip=tip)
        return Cell(
            f"{wake_nm:g} NM*, {seconds} s",
            typed if self._distances.classes else None,
            colour=themes.current.muted,
            tip=f"{tip} That keeps the runway's wake distance of {wake_nm:g} NM as they slow down.",
        )

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        heading = self.headings[column]
        leader = self.row_title(row)
        if heading == _CLASS_NAME_HEADING:
            return rename_class(scenario, leader, text)
        if heading == _SPEED_HEADING and isinstance(self._distances, FinalApproach):
            knots = list(self._distances.knots)
            knots[row] = parse_number(text.lower().removesuffix("kt"))
            return distance_edits.change_approach(scenario, self.point, knots=knots)
        if self._distances is not None:
            miles = parse_number(text.lower().removesuffix("nm"))
            return distance_edits.set_distance(scenario, self.point, leader, heading.title, miles)
        follower = self._follower(column)
        seconds = parse_duration(text)
        return change_at_point(
            scenario, self.point, lambda current: set_interval(current, row, follower, seconds)
        )

    def undo_label(self, row: int, column: int) -> str:
        return "edit separation"

    def _follower(self, column: int) -> int:
        """Return the follower's index in the matrix, whose columns are the table's last."""
        return column - (len(self.headings) - self.rowCount())


def _names(scenario: Scenario, point: str | None, uniform_name: str) -> tuple[str, ...]:
    if isinstance(separation := separation_at(scenario, point), ClassSeparation):
        return separation.classes
    return scenario.ids if isinstance(separation, PairSeparation) else (uniform_name,)
