"""The editor of the scenario's separation, and of each merge point's own."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import (
    QComboBox,
    QMenu,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
)

from merge_gui.files.presets import Preset, presets, with_preset
from merge_gui.state.document import Change, Document
from merge_gui.state.editing import edits, separation_edits
from merge_gui.views.editors.chart_locks import spacing_lock_reason
from merge_gui.views.editors.grid.section import Section
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.editors.separation.model import SeparationModel
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.text import menu_text, plain_label, tooltip
from solvers import ClassSeparation, PairSeparation, Point, Scenario, UniformSeparation
from solvers.explain.wording import join_names

_FORMS = {
    UniformSeparation: ("One interval", separation_edits.as_uniform),
    ClassSeparation: ("By wake class", separation_edits.as_classes),
    PairSeparation: ("For each pair", separation_edits.as_pairs),
}
_MEANING = "The minimum time from the leader (row) to any later follower (column)."
_NO_PAIRS = "No aircraft yet, so there are no pairs."


class SeparationEditor(DocumentView):
    """Shows the separation as a matrix, with a choice of its form and a menu of presets.

    `announce` is called with a message for the user after some commands.
    """

    def __init__(self, document: Document, announce: Callable[[str], None]) -> None:
        super().__init__(document)
        self._announce = announce
        self._model = SeparationModel(document)
        table = GridView(self._model, "Separation", _NO_PAIRS)
        table.setSelectionMode(GridView.SelectionMode.SingleSelection)
        table.setSelectionBehavior(GridView.SelectionBehavior.SelectItems)
        self.matrix = Section("", table)
        self._class_actions = (
            self.matrix.add_command("Add class", "Add a wake class", self._add_class),
            self.matrix.add_command(
                "Remove class", "Remove the chosen row's class", self._remove_class
            ),
        )
        self._follow_action = self.matrix.add_command(
            "Follow scenario", "Drop this point's own separation", self._follow_scenario
        )
        self.place = QComboBox()
        self.place.setAccessibleName("Whose separation")
        self.place.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.place.activated.connect(self._choose_point)
        self._meaning = plain_label(wrap=True, muted=True)
        self.forms = {form: QRadioButton(text) for form, (text, _) in _FORMS.items()}
        self.presets = QPushButton("Presets")
        self.presets.setMenu(self._preset_menu())
        for form, button in self.forms.items():
            button.clicked.connect(partial(self._set_form, form))
        self.matrix.add_controls(self.place, *self.forms.values(), self.presets)
        column = QVBoxLayout(self)
        column.setSpacing(2)
        column.addWidget(self.matrix, 1)
        column.addWidget(self._meaning)

    def refresh(self) -> None:
        self._list_points()
        locked = spacing_lock_reason(self.document.scenario, self._model.point)
        form = type(self._model.separation_in(self.document.scenario))
        self.forms[form].setChecked(True)
        self.matrix.table.grid.refresh()
        self.matrix.table.verticalHeader().setVisible(form is not ClassSeparation)
        for action in self._class_actions:
            action.setEnabled(form is ClassSeparation and not locked)
        for control in (*self.forms.values(), self.presets):
            control.setEnabled(not locked)
        self._follow_action.setEnabled(not locked)

    def _list_points(self) -> None:
        points = {each.name: each for each in self.document.scenario.points}
        point = points.get(self._model.point or "")
        self._model.point = point.name if point else None
        self.place.clear()
        self.place.addItems(["Scenario", *(f"At {name}" for name in points)])
        self.place.setCurrentIndex(list(points).index(point.name) + 1 if point else 0)
        self.place.setVisible(bool(points))
        self._follow_action.setVisible(point is not None and point.separation is not None)
        self._meaning.setText(f"{_MEANING} {self._where_it_applies(point)}".strip())

    def _where_it_applies(self, point: Point | None) -> str:
        """Return the sentences that say where the separation on show applies."""
        scenario = self.document.scenario
        if point is not None:
            if lock_reason := spacing_lock_reason(scenario, point.name):
                return lock_reason
            if point.separation is None:
                return "This is the scenario's; a change makes it the point's own."
            return ""
        if not scenario.points:
            return ""
        text = "It holds at each point that has none of its own."
        in_miles = [
            each.name for each in scenario.points if spacing_lock_reason(scenario, each.name)
        ]
        if in_miles:
            text += f" The chart gives NM at {join_names(in_miles)}: see Chart ▸ Spacing."
        return text

    def _choose_point(self, place: int) -> None:
        self._model.point = self.document.scenario.points[place - 1].name if place else None
        self.refresh()

    def _edit(self, label: str, change: Change) -> bool:
        point = self._model.point
        return self.document.edit(
            label, lambda current: separation_edits.change_at_point(current, point, change)
        )

    def _follow_scenario(self) -> None:
        if (name := self._model.point) is not None:
            self.document.edit(
                "change separation",
                lambda current: edits.change_point(current, name, separation=None),
            )

    def _preset_menu(self) -> QMenu:
        menu = QMenu(self, toolTipsVisible=True)
        for preset in presets():
            action = menu.addAction(menu_text(preset.title), partial(self._apply_preset, preset))
            action.setToolTip(tooltip(preset.summary))
        menu.addSeparator()
        menu.addAction("For training only").setEnabled(False)
        return menu

    def _apply_preset(self, preset: Preset) -> None:
        notes: list[str] = []

        def change(scenario: Scenario) -> Scenario:
            changed, preset_notes = with_preset(scenario, preset)
            notes[:] = preset_notes
            return changed

        if self._edit("use a separation preset", change):
            self._announce(" ".join(notes) or preset.summary)

    def _set_form(self, form: type, _checked: bool = False) -> None:
        before = self.document.scenario
        if isinstance(self._model.separation_in(before), form):
            return
        _, convert = _FORMS[form]
        unclassified = sum(each.wake is None for each in before.aircraft)
        if not self._edit("change separation", convert):
            self.refresh()
        elif form is ClassSeparation and unclassified:
            self._announce(f"{unclassified:,} aircraft had no wake class, and were given M.")

    def _add_class(self) -> None:
        self._edit("add class", separation_edits.add_class)

    def _remove_class(self) -> None:
        if (place := self.matrix.row) is None:
            self._announce("Choose the row of the class to remove.")
        else:
            self._edit("remove class", partial(separation_edits.remove_class, place=place))
