"""The editor of the separation that each point uses, in seconds or in NM."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QMenu,
    QPushButton,
    QRadioButton,
    QToolBar,
    QVBoxLayout,
)

from merge_gui.files.presets import Preset, presets, with_preset
from merge_gui.state.document import Document
from merge_gui.state.editing import distance_edits, separation_edits
from merge_gui.views.editors.grid.section import Section
from merge_gui.views.editors.grid.view import GridView
from merge_gui.views.editors.separation import wording
from merge_gui.views.editors.separation.model import SeparationModel
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import menu_text, plain_label, tooltip
from solvers import ClassSeparation, PairSeparation, Scenario, UniformSeparation
from solvers.airspace.spacing import (
    separation_at,
    spacing_at,
    uses_default_separation,
    with_separation_at,
    with_wake_covered,
)

_FORMS = {
    UniformSeparation: "One interval τ",
    ClassSeparation: "By wake class",
    PairSeparation: "For each pair",
}
_UNITS = {"in seconds": distance_edits.in_seconds, "in NM": distance_edits.in_miles}
_NO_PAIRS = "No aircraft yet, so there are no pairs."


class SeparationEditor(DocumentView):
    """Shows one point's separation as a matrix, with its form, its unit and a menu of presets.

    `announce` is called with a message for the user after some commands.
    """

    def __init__(self, document: Document, announce: Callable[[str], None]) -> None:
        super().__init__(document)
        self._announce = announce
        self._model = SeparationModel(document)
        self._places: list[str | None] = []
        table = GridView(self._model, "Separation", _NO_PAIRS)
        table.setSelectionMode(GridView.SelectionMode.SingleSelection)
        table.setSelectionBehavior(GridView.SelectionBehavior.SelectItems)
        self.matrix = Section("", table)
        self._add_commands()
        self.place = _combo_box("Whose separation", self._choose_point)
        self.unit = _combo_box("Unit", self._set_unit)
        self.unit.addItems(list(_UNITS))
        self.path = NumberField("Common final path", 0, 50, "NM", decimals=2)
        self._path_label = plain_label("Common final path")
        self.path.valueChanged.connect(self._set_path)
        self.forms = {form: QRadioButton(text) for form, text in _FORMS.items()}
        for form, button in self.forms.items():
            button.clicked.connect(partial(self._set_form, form))
        self.presets = QPushButton("Presets")
        self.presets.setMenu(self._preset_menu())
        self.meaning = plain_label(wrap=True, muted=True)
        self.mean_interval = plain_label(wrap=True, muted=True)
        self.warning = plain_label(wrap=True, bold=True)
        self.cover_wake = QPushButton("Lengthen them")
        self.cover_wake.clicked.connect(lambda: document.edit("cover wake", with_wake_covered))
        self._lay_out()

    def refresh(self) -> None:
        scenario = self.document.scenario
        self._list_places(scenario)
        point = self._model.point
        self.matrix.table.grid.refresh()
        by_class = isinstance(separation_at(scenario, point), ClassSeparation)
        self.matrix.table.verticalHeader().setVisible(not by_class)
        form = separation_edits.form_at(scenario, point)
        self.forms[form].setChecked(True)
        for action in self._class_actions:
            action.setVisible(form is ClassSeparation)
        has_own = any(p.name == point and p.separation is not None for p in scenario.points)
        self._follow_action.setVisible(has_own and scenario.chart is None)
        self._copy_action.setVisible(bool(separation_edits.points_like(scenario, point)))
        self._show_unit(scenario, point)
        self.meaning.setText(wording.explanation(scenario, point))
        self.mean_interval.setText(wording.mean_interval_text(scenario, point))
        self.mean_interval.setVisible(bool(self.mean_interval.text()))
        self.warning.setText(wording.wake_warning(scenario))
        for widget in (self.warning, self.cover_wake):
            widget.setVisible(bool(self.warning.text()))

    def _add_commands(self) -> None:
        add = self.matrix.table.new_command
        self._class_actions = (
            add("Add class", "Add a wake class to every matrix", self._add_class),
            add(
                "Remove class",
                "Remove the chosen row's class",
                self._remove_class,
                "Remove class {}",
            ),
        )
        self._follow_action = add(
            "Follow scenario",
            "Drop this point's own separation",
            lambda: self._edit("change separation", partial(with_separation_at, value=None)),
        )
        self._copy_action = add(
            "Copy to all",
            "Give a runway's separation to all runways, or a merge point's to all merge points",
            lambda: self._edit("copy separation", separation_edits.copy_to_points_like),
        )

    def _lay_out(self) -> None:
        self.matrix.add_controls(self.place, *self.forms.values(), self.unit, self.presets)
        notes = QHBoxLayout()
        notes.addWidget(self.meaning, 1)
        # The row above the matrix has no room left for the commands.
        commands = QToolBar()
        commands.addActions(self.matrix.table.actions())
        notes.addWidget(commands)
        approach = QHBoxLayout()
        approach.addWidget(self.mean_interval, 1)
        approach.addWidget(self._path_label)
        approach.addWidget(self.path)
        warning = QHBoxLayout()
        warning.addWidget(self.warning, 1)
        warning.addWidget(self.cover_wake)
        column = QVBoxLayout(self)
        column.setSpacing(2)
        column.setContentsMargins(6, 4, 6, 0)
        column.addWidget(self.matrix, 1)
        column.addLayout(notes)
        column.addLayout(approach)
        column.addLayout(warning)

    def _list_places(self, scenario: Scenario) -> None:
        """Offer each point and, without a chart, the scenario's separation if it is in use."""
        merge_points = [each.name for each in scenario.points if each.leg is not None]
        self._places = [*scenario.finals, *merge_points]
        if scenario.chart is None and uses_default_separation(scenario):
            self._places.insert(0, None)
        if self._model.point not in self._places:
            self._model.point = self._places[0]
        self.place.clear()
        self.place.addItems([wording.place_text(scenario, each) for each in self._places])
        self.place.setCurrentIndex(self._places.index(self._model.point))
        self.place.setVisible(bool(scenario.points))

    def _show_unit(self, scenario: Scenario, point: str | None) -> None:
        in_miles = distance_edits.distances_at(scenario, point) is not None
        self.unit.setCurrentText("in NM" if in_miles else "in seconds")
        self.unit.setVisible(in_miles or distance_edits.can_be_in_miles(scenario, point))
        on_chart = spacing_at(scenario, point) is not None
        self.forms[UniformSeparation].setText(
            "One distance" if on_chart else _FORMS[UniformSeparation]
        )
        self.forms[PairSeparation].setVisible(not on_chart)
        approach = distance_edits.approach_at(scenario, point)
        # The common path matters only to a follower that is slower than its leader.
        for widget in (self._path_label, self.path):
            widget.setVisible(approach is not None and len(set(approach.knots)) > 1)
        if approach is not None:
            self.path.show_value(approach.path)

    def _choose_point(self, index: int) -> None:
        self._model.point = self._places[index]
        self.refresh()

    def _edit(self, label: str, change: Callable[[Scenario, str | None], Scenario]) -> bool:
        """Apply `change` at the point on show. If it is refused, reset the controls."""
        accepted = self.document.edit(label, lambda current: change(current, self._model.point))
        if not accepted:
            self.refresh()
        return accepted

    def _set_unit(self, _index: int) -> None:
        in_miles = distance_edits.distances_at(self.document.scenario, self._model.point)
        if (self.unit.currentText() == "in NM") != (in_miles is not None):
            self._edit("change the separation's unit", _UNITS[self.unit.currentText()])

    def _set_path(self, miles: float) -> None:
        self._edit("edit separation", partial(distance_edits.change_approach, path=miles))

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

        def change(scenario: Scenario, point: str | None) -> Scenario:
            changed, notes[:] = with_preset(scenario, preset, None if scenario.chart else point)
            return changed

        if not self._edit("use a separation preset", change):
            return
        self._announce(" ".join(notes) or preset.summary)
        scenario = self.document.scenario
        if scenario.chart is not None and self._model.point not in scenario.finals:
            self._choose_point(0)

    def _set_form(self, form: type, _checked: bool = False) -> None:
        before = self.document.scenario
        if separation_edits.form_at(before, self._model.point) is form:
            return
        unclassified = sum(each.wake is None for each in before.aircraft)
        accepted = self._edit("change separation", partial(separation_edits.set_form, form=form))
        if accepted and form is ClassSeparation and unclassified:
            self._announce(f"{unclassified:,} aircraft had no wake class, and were given M.")

    def _add_class(self) -> None:
        self._edit("add class", separation_edits.add_class)

    def _remove_class(self) -> None:
        if (row := self.matrix.row) is None:
            self._announce("Choose the row of the class to remove.")
        else:
            name = self._model.row_title(row)
            self._edit("remove class", partial(separation_edits.remove_class, name=name))


def _combo_box(name: str, on_choice: Callable[[int], None]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.activated.connect(on_choice)
    return box
