"""The drop-down list that chooses the kind of criterion."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QComboBox

from merge_gui.state.document import Document
from merge_gui.views.widgets.text import tooltip
from solvers import CRITERIA, Criterion, Scenario
from solvers.criteria import Drawn, Formula
from solvers.criteria.copies import drawn_copy, written_copy

_CUSTOM_KIND_TOOLTIPS: dict[type[Criterion], str] = {
    Drawn: "Your own curve, drawn through points. It starts as a copy of the one on show.",
    Formula: "Your own formula, with a slider for each name in it.",
}
_STARTER_FORMULA = Formula("where(x < 0, 2*u, min(u, d))", {"d": 120})


class KindBox(QComboBox):
    """Switches the document's criterion. Each kind returns with the values that it last had."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._last_used = document.findChild(_LastUsedCriteria) or _LastUsedCriteria(document)
        self.setAccessibleName("Criterion")
        for row, criterion in enumerate([*CRITERIA.values(), *_CUSTOM_KIND_TOOLTIPS]):
            self.addItem(criterion.title, criterion.kind)
            self.setItemData(row, _kind_tooltip(criterion), Qt.ItemDataRole.ToolTipRole)
        self._show_current_kind()
        self.activated.connect(self._choose)
        document.scenario_changed.connect(self._show_current_kind)

    def _show_current_kind(self) -> None:
        criterion = self._document.scenario.criterion
        self.setCurrentIndex(self.findData(criterion.kind))
        self.setToolTip(_kind_tooltip(type(criterion)))

    def start_afresh(self, kind: str) -> None:
        """Switch to a kind, ignoring its last values.

        A drawing or a formula copies the current curve.
        """
        self._use(_initial_criterion(kind, self._document.scenario))

    def _choose(self) -> None:
        kind = self.currentData()
        self._use(
            self._last_used.criteria.get(kind) or _initial_criterion(kind, self._document.scenario)
        )

    def _use(self, criterion: Criterion) -> None:
        self._document.edit(
            f"Use the {criterion.title.lower()} criterion",
            lambda scenario: scenario.replace(criterion=criterion),
        )
        # The edit may have been refused.
        self._show_current_kind()


class _LastUsedCriteria(QObject):
    """The last criterion of each kind. The document owns it, so that all `KindBox`es share it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.criteria: dict[str, Criterion] = {}
        self._remember_current()
        document.scenario_changed.connect(self._remember_current)
        document.loaded.connect(self._reset)

    def _remember_current(self) -> None:
        criterion = self._document.scenario.criterion
        self.criteria[criterion.kind] = criterion

    def _reset(self) -> None:
        self.criteria.clear()
        self._remember_current()


def _initial_criterion(kind: str, scenario: Scenario) -> Criterion:
    if kind == Drawn.kind:
        return drawn_copy(scenario.criterion, *scenario.deviation_span)
    if kind == Formula.kind:
        return written_copy(scenario.criterion) or _STARTER_FORMULA
    return CRITERIA[kind]()


def _kind_tooltip(criterion: type[Criterion]) -> str:
    return tooltip(
        _CUSTOM_KIND_TOOLTIPS.get(criterion)
        or f"{criterion.summary}\n{criterion.paper} in the paper."
    )
