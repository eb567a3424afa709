"""The settings of the radar scope in the exercise dialog."""

from PySide6.QtWidgets import QCheckBox, QGroupBox, QSpinBox

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import AIDS, LARGEST_DRIFT, LARGEST_SEED, Scope
from merge_gui.views.train.widgets.controls import with_accessible_name
from merge_gui.views.train.widgets.layouts import row
from merge_gui.views.widgets.text import plain_label, tooltip


class ScopeFields(QGroupBox):
    """A group box with the scope's aids and the errors of its estimates.

    The box can be unchecked only for a scenario with one point, which the timeline can play too.
    """

    def __init__(self, draft: Exercise) -> None:
        super().__init__("On the radar scope")
        scope = draft.scope or Scope()
        self.setCheckable(len(draft.scenario.points) == 1)
        self.aids = {name: QCheckBox(title) for name, title in AIDS.items()}
        for name, box in self.aids.items():
            box.setChecked(getattr(scope, name))
        self.drift = with_accessible_name(
            QSpinBox(maximum=LARGEST_DRIFT, suffix=" s", value=scope.drift), "Drift"
        )
        self.drift.setToolTip(
            tooltip("The largest error of an aircraft’s first estimate, apart from the wind")
        )
        self.seed = with_accessible_name(
            QSpinBox(maximum=LARGEST_SEED, value=scope.seed), "Seed of the drift"
        )
        self.seed.setToolTip(tooltip("The seed of the random errors"))
        fields = row(
            *self.aids.values(),
            None,
            plain_label("Drift"),
            self.drift,
            plain_label("Seed of the drift"),
            self.seed,
        )
        fields.setContentsMargins(8, 8, 8, 8)
        self.setLayout(fields)
        self._offered = draft.scope is not None

    @property
    def chosen(self) -> bool:
        """Whether the exercise is to be played on the scope."""
        return self._offered and (self.isChecked() or not self.isCheckable())

    def scope(self) -> Scope | None:
        """Return the settings as they are entered, or None if the scope is not chosen."""
        if not self.chosen:
            return None
        aids = {name: box.isChecked() for name, box in self.aids.items()}
        return Scope(**aids, drift=self.drift.value(), seed=self.seed.value())
