"""The Qt model of the table that lists the branches of every route."""

from collections.abc import Sequence
from typing import NamedTuple

from merge_gui.state.editing.point_edits import set_branches
from merge_gui.views.editors.chart_locks import chart_lock_reason
from merge_gui.views.editors.grid.model import Cell, ColumnHeading, GridModel, editable
from merge_gui.views.editors.grid.parsing import parse_signed_duration
from merge_gui.views.widgets.theme import themes
from solvers import Branch, Scenario

ANY_FINAL = "(any final)"
_ROUTE_COLUMN, _INTO_COLUMN, _LONGER_COLUMN = range(3)
_HEADINGS = (
    ColumnHeading("Route", "Among equal costs, a route's first branch is taken.", "NORTHWEST"),
    ColumnHeading("Into", "The first point that the branch passes.", ANY_FINAL),
    ColumnHeading(
        "Longer, s", "How much later than nominal it reaches its final point.", numeric=True
    ),
)


class BranchRow(NamedTuple):
    """One row of the table: an index in the scenario's `routes`, and one in that route's `to`."""

    route: int
    branch: int


def branch_rows(scenario: Scenario) -> list[BranchRow]:
    """List the table's rows. A route without branches has one; a scenario without points, none."""
    if not scenario.points:
        return []
    return [
        BranchRow(route_index, branch_index)
        for route_index, route in enumerate(scenario.routes)
        for branch_index in range(max(len(route.to), 1))
    ]


class BranchesModel(GridModel):
    """Shows for each branch its route, the point that it enters, and its extra flying time."""

    def shape(self, scenario: Scenario) -> tuple[int, Sequence[ColumnHeading]]:
        return len(branch_rows(scenario)), _HEADINGS

    def prepare_cells(self) -> None:
        self._branch_rows = branch_rows(self.scenario)

    def row_name(self, row: int) -> str:
        route, into = (self.make_cell(row, column).text for column in (_ROUTE_COLUMN, _INTO_COLUMN))
        return f"{route} → {into}"

    def make_cell(self, row: int, column: int) -> Cell:
        route_index, branch_index = self._branch_rows[row]
        route = self.scenario.routes[route_index]
        muted = themes.current.muted
        if column == _ROUTE_COLUMN:
            return Cell(route.name, colour=muted if branch_index else None)
        names = tuple(point.name for point in self.scenario.points)
        if not route.to:
            into = Cell(ANY_FINAL, ANY_FINAL, (*names, ANY_FINAL), muted)
            return into if column == _INTO_COLUMN else Cell("")
        if column == _LONGER_COLUMN:
            return editable(route.to[branch_index].longer)
        tip = " → ".join(self.scenario.paths_by_route[route.name][branch_index].points)
        return editable(route.to[branch_index].point)._replace(choices=(*names, ANY_FINAL), tip=tip)

    def lock_reason(self, row: int, column: int) -> str:
        return chart_lock_reason(self.scenario, "Tracks")

    def apply_edit(self, scenario: Scenario, row: int, column: int, text: str) -> Scenario:
        route_index, branch_index = self._branch_rows[row]
        branches = list(scenario.routes[route_index].to)
        if column == _LONGER_COLUMN:
            branches[branch_index] = Branch(
                branches[branch_index].point, parse_signed_duration(text or "0")
            )
        elif text == ANY_FINAL:
            branches = []
        elif branches:
            branches[branch_index] = Branch(text, branches[branch_index].longer)
        else:
            branches = [Branch(text, 0)]
        return set_branches(scenario, route_index, branches)

    def undo_label(self, row: int, column: int) -> str:
        return "edit branch"
