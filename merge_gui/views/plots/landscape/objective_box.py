"""The list that chooses what a landscape shows: the cost, or a descent method's objective.

Objectives (7) and (8) of the paper add terms to the cost that stand in for the constraints.
"""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QWidget

from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Scenario
from solvers.classic.descent.stages import stages
from solvers.classic.descent.terms import SOFT, SOFT_UNBOUNDED, STRICT, ConstraintTerms

# The form of the constraints, the title and the tooltip of each entry.
_OBJECTIVES = (
    (None, "Cost", "The total cost under the criterion, and nothing else."),
    (
        STRICT,
        "Cost + barriers",
        "The paper's objective (7): the cost plus barriers that rise to infinity at every limit.",
    ),
    (
        SOFT,
        "Cost + penalty",
        "The paper's objective (8): the cost plus barriers at the ends of "
        "the windows, and a finite penalty for passing too close.",
    ),
    (
        SOFT_UNBOUNDED,
        "Cost + steep penalty",
        "The paper's objective (8) with a penalty for passing too close that "
        "rises to infinity where the two times are equal.",
    ),
)


class ObjectiveBox(QComboBox):
    """Chooses the objective, and the stage of the descent at which to show it.

    The owner must add `stage_row`, which holds the slider of stages, to a layout.
    """

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._options: Mapping[str, object] = {}
        self.setAccessibleName("What the landscape shows")
        # The list gives way to the buttons beside it in a narrow panel.
        self.setMinimumWidth(5 * self.fontMetrics().height())
        for place, (constraints, title, about) in enumerate(_OBJECTIVES):
            self.addItem(title, constraints)
            self.setItemData(place, tooltip(about), Qt.ItemDataRole.ToolTipRole)
        self.stage = QSlider(Qt.Orientation.Horizontal)
        self.stage.setPageStep(1)
        self.stage.setAccessibleName("Stage of the descent")
        self._stage_label = plain_label(muted=True)
        self.stage_row = QWidget()
        self.stage_row.setToolTip(
            tooltip(
                "A descent works in stages. With each stage the barriers get thinner, "
                "and the penalty gets steeper."
            )
        )
        row = QHBoxLayout(self.stage_row)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.stage, 1)
        row.addWidget(self._stage_label)
        self._on_objective_changed()
        self.currentIndexChanged.connect(self._on_objective_changed)
        self.stage.valueChanged.connect(self.changed)

    def set_options(self, options: Mapping[str, object]) -> None:
        """Set the options of the descent methods, from which the objectives are built."""
        if options != self._options:
            self._options = dict(options)
            self.changed.emit()

    def terms(self, scenario: Scenario) -> ConstraintTerms | None:
        """Return the terms added to the cost at the chosen stage, or None for the plain cost.

        This also updates the controls. The descents support only one merge point, so with several
        points the list is reset to the plain cost and disabled.
        """
        self.setEnabled(len(scenario.points) <= 1)
        if len(scenario.points) > 1 and self.currentIndex():
            with QSignalBlocker(self):
                self.setCurrentIndex(0)
                self._on_objective_changed()
        if (constraints := self.currentData()) is None:
            return None
        all_stages = stages(scenario, {**self._options, "constraints": constraints})
        with QSignalBlocker(self.stage):
            self.stage.setRange(1, len(all_stages))
        self._stage_label.setText(
            f"Stage {self.stage.value():\N{FIGURE SPACE}>2} of {len(all_stages)}"
        )
        return all_stages[self.stage.value() - 1]

    def description(self) -> str:
        """Name the objective and its stage, for a caption."""
        return f"{self.currentText()} at stage {self.stage.value()} of {self.stage.maximum()}"

    def _on_objective_changed(self) -> None:
        constraints, _, about = _OBJECTIVES[self.currentIndex()]
        self.setToolTip(tooltip(about))
        # Showing the row before it has a parent would open it as a window.
        if constraints is None or self.stage_row.parent() is not None:
            self.stage_row.setVisible(constraints is not None)
        self.changed.emit()
