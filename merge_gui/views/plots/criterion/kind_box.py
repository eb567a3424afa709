"""The controls that choose the kind of criterion: a drop-down list, and a shortcut button."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QComboBox, QToolButton

from merge_gui.state.document import Document
from merge_gui.views.widgets.text import tooltip
from solvers import CRITERIA, Asymmetric, Criterion, Ravine, Scenario, ThreeZone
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
            self.addItem(_kind_title(criterion), criterion.kind)
            self.setItemData(row, _kind_tooltip(criterion), Qt.ItemDataRole.ToolTipRole)
        self._show_current_kind()
        self.activated.connect(lambda: self.choose(self.currentData()))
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

    def choose(self, kind: str) -> None:
        """Switch to a kind, with its last values, or else with those kept in the scenario."""
        scenario = self._document.scenario
        kept = (each.criterion for each in scenario.kept_criteria if each.criterion.kind == kind)
        known = self._last_used.criteria.get(kind) or next(kept, None)
        self._use(known or _initial_criterion(kind, scenario))

    def _use(self, criterion: Criterion) -> None:
        self._document.edit(
            f"Use the {criterion.title.lower()} criterion",
            lambda scenario: scenario.replace(criterion=criterion),
        )
        # The edit may have been refused.
        self._show_current_kind()


class CoefficientsButton(QToolButton):
    """Switches in one click to the criterion with K coefficients, and from there to the ravine."""

    def __init__(self, kind_box: KindBox) -> None:
        super().__init__()
        self._kind_box = kind_box
        self.clicked.connect(lambda: kind_box.choose(self._target().kind))
        kind_box.currentIndexChanged.connect(self._name_target)
        self._name_target()

    def _target(self) -> type[Criterion]:
        has_coefficients = self._kind_box.currentData() in (Asymmetric.kind, ThreeZone.kind)
        return Ravine if has_coefficients else ThreeZone

    def _name_target(self) -> None:
        target = self._target()
        self.setText("Use the ravine" if target is Ravine else "Use K coefficients")
        self.setToolTip(_kind_tooltip(target))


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


def _place_in_paper(criterion: type[Criterion]) -> str:
    return f"eq. {criterion.paper}" if criterion.paper.startswith("(") else criterion.paper


def _kind_title(criterion: type[Criterion]) -> str:
    return " · ".join(filter(None, (criterion.title, _place_in_paper(criterion))))


def _kind_tooltip(criterion: type[Criterion]) -> str:
    source = f"\nSee {_place_in_paper(criterion)} in the paper." if criterion.paper else ""
    return tooltip(_CUSTOM_KIND_TOOLTIPS.get(criterion) or criterion.summary + source)
