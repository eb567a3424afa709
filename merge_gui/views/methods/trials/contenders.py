"""The check list of contenders: the methods and criteria to compare in the Many flows tab."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QScrollArea, QVBoxLayout, QWidget

from merge_gui.state.settings import Settings
from merge_gui.views.widgets.text import menu_text, shorten, tooltip
from solvers import CRITERIA, METHODS, Scenario
from solvers.classic.descent.terms import SOFT_UNBOUNDED
from solvers.studies.comparison import FORM_TITLES, Entrant, entrants
from solvers.studies.trials.flows import Contender

_TICKED_BY_DEFAULT = {"Greedy", "Newton, strict", "Successive LP"}


def update_stored_titles(stored: Settings, key: str) -> None:
    """Rewrite the titles of methods under `key`, where release 1.1.0 named a form by its option."""
    titles = stored.get(key, "")
    if f", {SOFT_UNBOUNDED}" in titles:
        stored.set(key, titles.replace(f", {SOFT_UNBOUNDED}", f", {FORM_TITLES[SOFT_UNBOUNDED]}"))


class ContenderList(QScrollArea):
    """A check box for each contender. The ticked names are stored in the settings under `key`."""

    changed = Signal()

    def __init__(self, stored: Settings, key: str) -> None:
        super().__init__(widgetResizable=True)
        self._stored, self._key = stored, key
        update_stored_titles(stored, key)
        self._ticked = set(stored.get(key, "\n".join(_TICKED_BY_DEFAULT)).split("\n"))
        self._offered: dict[str, Contender] = {}
        self.boxes: dict[str, QCheckBox] = {}
        self.setAccessibleName("Methods and criteria to compare")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def chosen(self) -> dict[str, Contender]:
        """The ticked contenders, by name."""
        return {name: each for name, each in self._offered.items() if self.boxes[name].isChecked()}

    def offer(self, scenario: Scenario, options: Mapping[str, Any]) -> None:
        """List every method but the exact one, the scenario's kept criteria, and the built-in
        ones.
        """
        offered: dict[str, Contender] = {
            **{each.title: each for each in entrants(options, every_form=True)[1:]},
            **{f"Kept: {each.name}": each.criterion for each in scenario.kept_criteria},
            **{f"Criterion: {each.title}": each() for each in CRITERIA.values()},
        }
        if list(offered) != list(self._offered):
            self._build_check_boxes(offered)
        self._offered = offered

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
            box.toggled.connect(self._store_ticks)
            column.addWidget(box)
        column.addStretch()
        self.setWidget(sheet)

    def _store_ticks(self) -> None:
        # A kept criterion of another scenario stays ticked, for when that is opened again.
        self._ticked = (self._ticked - set(self.boxes)) | set(self.chosen)
        self._stored.set(self._key, "\n".join(sorted(self._ticked)))
        self.changed.emit()
