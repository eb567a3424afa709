"""The editor of the merge points, and of the branches by which the routes reach them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing import point_edits
from merge_gui.views.editors.chart_locks import ChartNote
from merge_gui.views.editors.grid.section import Section
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.editors.points.branches_model import BranchesModel, BranchRow, branch_rows
from merge_gui.views.editors.points.points_model import PointsModel
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Branch
from solvers.validation import MAX_WINDOW

_NO_POINTS = (
    "All aircraft pass one merge point. Add a runway for a choice of two, "
    "or a point upstream where some routes join first."
)
_NO_ROUTES = "No routes: every aircraft goes straight to any final point."
_BETWEEN_FINALS_TIP = (
    "The least time between two aircraft at different final points; 0 if they are independent."
)


class PointsEditor(DocumentView):
    """Shows the table of points beside the table of branches.

    `announce` is called with a message for the user after some commands.
    """

    def __init__(self, document: Document, announce: Callable[[str], None]) -> None:
        super().__init__(document)
        self._announce = announce
        self.points = Section("Points", GridView(PointsModel(document), "Points", _NO_POINTS))
        self.branches = Section(
            "Branches", GridView(BranchesModel(document), "Branches", _NO_ROUTES)
        )
        self.points.add_command("Add runway", "Add a final point", self._add_final)
        self.points.add_command(
            "Add upstream",
            "Add a point ahead of the chosen one",
            self._add_upstream,
            "Add a point upstream of {}",
        )
        self._point_actions = (
            self.points.add_command(
                "Remove", "Remove the point; its traffic goes on", self._remove_point, "Remove {}"
            ),
            self.points.add_command(
                "One point",
                "Keep only the first final point, as a plain merge point",
                self._keep_one_point,
            ),
        )
        self._add_action = self.branches.add_command(
            "Add", "Give the route another branch", self._add_branch, "Add a branch beside {}"
        )
        self._prefer_action = self.branches.add_command(
            "Prefer", "Make it the route's first branch", self._prefer_branch, "Prefer {}"
        )
        self._remove_action = self.branches.add_command(
            "Remove", "Remove the branch", self._remove_branch, "Remove the branch {}"
        )
        self.between = NumberField("Between final points", 0, MAX_WINDOW, "s")
        self._between_row = QWidget(toolTip=tooltip(_BETWEEN_FINALS_TIP))
        self._note = ChartNote("Points, legs and branches follow from the chart")
        self._lay_out()
        self._last_rows = {self.points: 0, self.branches: 0}
        """The last selected row of each table, which is selected again after a refresh."""
        for section in self._last_rows:
            section.table.setSelectionMode(GridView.SelectionMode.SingleSelection)
            section.table.selectionModel().selectionChanged.connect(self._on_selection_changed)
        self.between.valueChanged.connect(self._set_between)

    def refresh(self) -> None:
        scenario = self.document.scenario
        self._note.follow(scenario, self.points, self.branches)
        for section, last in list(self._last_rows.items()):
            section.table.grid.refresh()
            if section.row is None and (count := section.table.grid.rowCount()):
                section.table.choose_row(min(last, count - 1))
        self.points.table.horizontalHeader().setVisible(bool(scenario.points))
        self.branches.setVisible(bool(scenario.points))
        self._between_row.setVisible(len(scenario.finals) > 1)
        self.between.show_value(scenario.between_finals)
        self._on_selection_changed()

    def _lay_out(self) -> None:
        line = QHBoxLayout(self._between_row)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(plain_label("Between final points"))
        line.addWidget(self.between)
        line.addWidget(plain_label("0 for independent runways", muted=True), 1)
        left = QVBoxLayout()
        left.addWidget(self.points, 1)
        left.addWidget(self._between_row)
        left.addWidget(self._note)
        row = QHBoxLayout(self)
        row.addLayout(left, 2)
        row.addWidget(self.branches, 1)

    def _on_selection_changed(self) -> None:
        for section in self._last_rows:
            if section.row is not None:
                self._last_rows[section] = section.row
        for action in self._point_actions:
            action.setEnabled(self.points.row is not None)
        row = self._selected_branch()
        self._add_action.setEnabled(row is not None)
        self._prefer_action.setEnabled(row is not None and row.branch > 0)
        self._remove_action.setEnabled(row is not None and bool(self._branches_of(row)))

    def _selected_point(self) -> str | None:
        row = self.points.row
        return None if row is None else self.document.scenario.points[row].name

    def _selected_branch(self) -> BranchRow | None:
        rows = branch_rows(self.document.scenario)
        row = self.branches.row
        return rows[row] if row is not None and row < len(rows) else None

    def _branches_of(self, row: BranchRow) -> list[Branch]:
        return list(self.document.scenario.routes[row.route].to)

    def _add_final(self) -> None:
        if self.document.edit("add runway", point_edits.add_final):
            self._announce(f"Every route can reach {self._choose_newest()}.")

    def _add_upstream(self) -> None:
        if self.document.edit(
            "add point", partial(point_edits.add_upstream, before=self._selected_point())
        ):
            name = self._choose_newest()
            routes = self.document.scenario.routes
            joined = [route.name for route in routes if name in {each.point for each in route.to}]
            self._announce(
                f"{name} is passed by {' and '.join(joined)}. Change that under Branches."
                if joined
                else f"No route passes {name} yet. Lead one into it under Branches."
            )

    def _choose_newest(self) -> str:
        points = self.document.scenario.points
        self.points.table.choose_row(len(points) - 1)
        return points[-1].name

    def _remove_point(self) -> None:
        if (name := self._selected_point()) is not None:
            self.document.edit("remove point", partial(point_edits.remove_point, name=name))

    def _keep_one_point(self) -> None:
        self.document.edit("keep one point", point_edits.as_one_point)

    def _set_between(self, seconds: float) -> None:
        self.document.edit(
            "change spacing", lambda current: current.replace(between_finals=int(seconds))
        )

    def _add_branch(self) -> None:
        if (row := self._selected_branch()) is None:
            return
        scenario = self.document.scenario
        branches = self._branches_of(row) or [Branch(name) for name in scenario.finals]
        entered = {branch.point for branch in branches}
        unused = [point.name for point in scenario.points if point.name not in entered]
        # If no point is unused, the only change is that the implied branches are now listed.
        if unused:
            branches.append(Branch(unused[0]))
        if branches == self._branches_of(row):
            self._announce("This route already has a branch into every point.")
        else:
            self._set_branches("add branch", row, branches, len(branches) - 1)

    def _prefer_branch(self) -> None:
        if (row := self._selected_branch()) is not None:
            branches = self._branches_of(row)
            self._set_branches("prefer branch", row, [branches.pop(row.branch), *branches], 0)

    def _remove_branch(self) -> None:
        if (row := self._selected_branch()) is not None:
            branches = self._branches_of(row)
            del branches[row.branch]
            self._set_branches("remove branch", row, branches, 0)

    def _set_branches(
        self, label: str, row: BranchRow, branches: list[Branch], select: int
    ) -> None:
        if self.document.edit(
            label, lambda current: point_edits.set_branches(current, row.route, branches)
        ):
            rows = branch_rows(self.document.scenario)
            self.branches.table.choose_row(rows.index(BranchRow(row.route, select)))
