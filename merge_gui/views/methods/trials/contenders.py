"""The check list of contenders: the methods and criteria to compare in the Many flows tab."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QScrollArea, QVBoxLayout, QWidget

from merge_gui.state.settings import Settings
from merge_gui.views.methods.form_switch import FormSwitch
from merge_gui.views.widgets.text import menu_text, shorten, tooltip
from solvers import CRITERIA, METHODS, Scenario
from solvers.classic.descent.options import CONSTRAINTS
from solvers.classic.descent.terms import SOFT_UNBOUNDED, STRICT
from solvers.studies.comparison import FORM_TITLES, Entrant, entrants
from solvers.studies.trials.flows import Contender

_TICKED_BY_DEFAULT = {"Greedy", "Newton, strict", "Successive LP"}


def update_stored_titles(stored: Settings, key: str) -> None:
    """Rewrite the titles of methods under `key`, where release 1.1.0 named a form by its option."""
    titles = stored.get(key, "")
    if f", {SOFT_UNBOUNDED}" in titles:
        stored.set(key, titles.replace(f", {SOFT_UNBOUNDED}", f", {FORM_TITLES[SOFT_UNBOUNDED]}"))


class ContenderList(QScrollArea):
    """A check box for each contender. The ticked names are stored in the settings under `key`.

    `form_switch` chooses the form in which the descents are listed. The owner lays it out.
    """

    changed = Signal()

    def __init__(self, stored: Settings, key: str) -> None:
        super().__init__(widgetResizable=True)
        self._stored, self._key = stored, key
        update_stored_titles(stored, key)
        self._ticked = set(stored.get(key, "\n".join(_TICKED_BY_DEFAULT)).split("\n"))
        self._offered: dict[str, Contender] = {}
        self.boxes: dict[str, QCheckBox] = {}
        self.form_switch = FormSwitch()
        self.form_switch.addItem("All three, to compare them", None)
        self.form_switch.show_form(self._form_of_ticks())
        self.form_switch.currentIndexChanged.connect(self._move_ticks_to_form)
        self.setAccessibleName("Methods and criteria to compare")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def chosen(self) -> dict[str, Contender]:
        """The ticked contenders, by name."""
        return {name: each for name, each in self._offered.items() if self.boxes[name].isChecked()}

    def offer(self, scenario: Scenario, options: Mapping[str, Any]) -> None:
        """List every method but the exact one, then the kept and the built-in criteria."""
        form = self.form_switch.currentData()
        methods = entrants(options, every_form=True)[1:]
        if form is not None:
            methods = [each for each in methods if each.constraints in (None, form)]
        offered: dict[str, Contender] = {
            **{each.title: each for each in methods},
            **{f"Kept: {each.name}": each.criterion for each in scenario.kept_criteria},
            **{f"Criterion: {each.title}": each() for each in CRITERIA.values()},
        }
        if list(offered) != list(self._offered):
            self._build_check_boxes(offered)
        self._offered = offered

    def _ticked_descents(self) -> list[Entrant]:
        every = entrants({}, every_form=True)
        return [each for each in every if each.constraints and each.title in self._ticked]

    def _form_of_ticks(self) -> str | None:
        """Return the form that the ticked descents share, or None if they have several."""
        forms = {each.constraints for each in self._ticked_descents()} or {STRICT}
        return forms.pop() if len(forms) == 1 else None

    def _move_ticks_to_form(self) -> None:
        if (form := self.form_switch.currentData()) is not None:
            ticked = self._ticked_descents()
            self._ticked -= {each.title for each in ticked}
            self._ticked |= {
                Entrant(each.method, {CONSTRAINTS.name: form}).title for each in ticked
            }
        self._store_ticks()

    def _build_check_boxes(self, offered: Mapping[str, Contender]) -> None:
        self.boxes = {name: QCheckBox(menu_text(shorten(name, 34))) for name in offered}
        column = QVBoxLayout(sheet := QWidget())
        column.setContentsMargins(4, 2, 0, 2)
        column.setSpacing(0)
        for name, box in self.boxes.items():
            box.setChecked(name in self._ticked)
            each = offered[name]
            summary = METHODS[each.method].summary if isinstance(each, Entrant) else each.summary
            box.setToolTip(tooltip(summary))
            box.toggled.connect(self._take_ticks)
            column.addWidget(box)
        column.addStretch()
        self.setWidget(sheet)

    def _take_ticks(self) -> None:
        # A kept criterion of another scenario stays ticked, for when that is opened again.
        self._ticked = (self._ticked - set(self.boxes)) | set(self.chosen)
        self._store_ticks()

    def _store_ticks(self) -> None:
        self._stored.set(self._key, "\n".join(sorted(self._ticked)))
        self.changed.emit()
