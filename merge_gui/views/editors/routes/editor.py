"""The editor of the routes, and of the selected route's delay schemes."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.editing import route_edits
from merge_gui.views.editors.chart_locks import ChartNote
from merge_gui.views.editors.grid.section import Section
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.editors.routes.models import RoutesModel, SchemesModel
from merge_gui.views.editors.routes.scheme_dialog import SchemeDialog
from merge_gui.views.panels.document_view import DocumentView
from solvers import Hold, Stretch

_NEW_STRETCH = Stretch.measured("trombone", 4, 220, "trombone")
_NEW_HOLD = Hold(lap=240, laps=3)
_NO_ROUTES = (
    "No routes: each aircraft has a window of its own. Add a route, give it stretches or a hold, "
    "and assign aircraft to it."
)
_NO_SCHEMES = "No delay schemes: time is lost by speed alone."


class RoutesEditor(DocumentView):
    """Shows the table of routes beside the table of the selected route's schemes."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._schemes = SchemesModel(document)
        self.routes = Section("Routes", GridView(RoutesModel(document), "Routes", _NO_ROUTES))
        self.schemes = Section("Schemes", GridView(self._schemes, "Delay schemes", _NO_SCHEMES))
        self.routes.add_command("Add", "Add a route", self._add_route)
        self._remove_route_action = self.routes.add_command(
            "Remove",
            "Remove the route; its aircraft keep their windows",
            self._remove_route,
            "Remove route {}",
        )
        self._assign_action = self.routes.add_command(
            "Assign aircraft",
            "Put every aircraft that has no route on this one, which then sets its window",
            self._assign_aircraft,
            "Put aircraft without a route on {}",
        )
        self._add_stretch_action = self.schemes.add_command(
            "Add stretch…",
            "A trombone, point-merge leg or dog-leg: any delay up to a limit",
            partial(self._add_scheme, _NEW_STRETCH),
        )
        self._add_hold_action = self.schemes.add_command(
            "Add hold…",
            "A holding pattern: whole laps only. A route can have one",
            partial(self._add_scheme, _NEW_HOLD),
        )
        self._scheme_actions = (
            self.schemes.add_command(
                "Design…",
                "Give the scheme as a leg in NM and a speed in knots",
                self._edit_scheme,
                "Design the {}…",
            ),
            self.schemes.add_command(
                "Remove", "Remove the scheme", self._remove_scheme, "Remove the {}"
            ),
        )
        self._note = ChartNote("Routes and schemes follow from the chart")
        column = QVBoxLayout(self)
        row = QHBoxLayout()
        column.addLayout(row, 1)
        column.addWidget(self._note)
        for section, share in ((self.routes, 6), (self.schemes, 5)):
            section.table.setSelectionMode(GridView.SelectionMode.SingleSelection)
            row.addWidget(section, share)
        self.routes.table.selectionModel().selectionChanged.connect(self._show_schemes)
        self.schemes.table.selectionModel().selectionChanged.connect(self._enable_commands)

    def refresh(self) -> None:
        self._note.follow(self.document.scenario, self.routes, self.schemes)
        self.routes.table.grid.refresh()
        if self.routes.row is None and (count := len(self.document.scenario.routes)):
            self.routes.table.choose_row(min(self._schemes.route or 0, count - 1))
        self._show_schemes()

    def _show_schemes(self) -> None:
        route_index = self.routes.row
        self._schemes.route = route_index
        self._schemes.refresh()
        if self.schemes.row is None and self._schemes.schemes:
            self.schemes.table.choose_row(0)
        name = "" if route_index is None else self.document.scenario.routes[route_index].name
        self.schemes.title.setText(name or "Delay schemes")
        self._enable_commands()

    def _enable_commands(self) -> None:
        route_selected = self._schemes.route is not None
        has_hold = any(isinstance(scheme, Hold) for scheme in self._schemes.schemes)
        self._remove_route_action.setEnabled(route_selected)
        any_without_route = any(each.route is None for each in self.document.scenario.aircraft)
        self._assign_action.setEnabled(route_selected and any_without_route)
        self._add_stretch_action.setEnabled(route_selected)
        self._add_hold_action.setEnabled(route_selected and not has_hold)
        for action in self._scheme_actions:
            action.setEnabled(self.schemes.row is not None)

    def _add_route(self) -> None:
        if self.document.edit("add route", route_edits.add_route):
            self.routes.table.choose_row(len(self.document.scenario.routes) - 1)

    def _remove_route(self) -> None:
        if (route_index := self.routes.row) is not None:
            self.document.edit("remove route", partial(route_edits.remove_route, place=route_index))

    def _assign_aircraft(self) -> None:
        if (route_index := self.routes.row) is not None:
            scenario = self.document.scenario
            name = scenario.routes[route_index].name
            indices = [index for index, each in enumerate(scenario.aircraft) if each.route is None]
            self.document.edit(
                f"put aircraft on {name}",
                partial(route_edits.put_on_route, indices=indices, name=name),
            )

    def _add_scheme(self, scheme: Stretch | Hold) -> None:
        self._open_scheme_dialog("add scheme", len(self._schemes.schemes), scheme)

    def _edit_scheme(self) -> None:
        if (scheme_index := self.schemes.row) is not None:
            self._open_scheme_dialog(
                "edit scheme", scheme_index, self._schemes.schemes[scheme_index]
            )

    def _remove_scheme(self) -> None:
        if (scheme_index := self.schemes.row) is not None:
            self._set_scheme("remove scheme", scheme_index, None)

    def _open_scheme_dialog(self, label: str, scheme_index: int, scheme: Stretch | Hold) -> None:
        dialog = SchemeDialog(self, scheme)
        dialog.accepted.connect(lambda: self._set_scheme(label, scheme_index, dialog.scheme()))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _set_scheme(self, label: str, scheme_index: int, scheme: Stretch | Hold | None) -> None:
        if (route_index := self._schemes.route) is not None:
            self.document.edit(
                label,
                lambda current: route_edits.set_scheme(current, route_index, scheme_index, scheme),
            )
