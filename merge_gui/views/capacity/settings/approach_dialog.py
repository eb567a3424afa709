"""The dialog that derives time intervals from separation distances and approach speeds."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from merge_gui.state.document import Document
from merge_gui.state.editing.study_edits import derive_intervals, final_classes, study_of
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import plain_label, shorten, show_note
from solvers import Scenario, ScenarioError
from solvers.model.study.approach import FinalApproach
from solvers.traffic.source import TrafficSource

_DEFAULT_SPEED_KT = 140
_DEFAULT_DISTANCE_NM = 3
_DEFAULT_COMMON_PATH_NM = 6
_MAX_CLASSES = 12
_EXPLANATION = (
    "A row is the leader and a column the follower. A faster follower keeps its distance at the "
    "threshold; a slower one keeps it where the common path begins, and falls back from there."
)


class ApproachDialog(QDialog):
    """A speed for each wake class and a distance for each pair, with the resulting intervals."""

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Intervals from distances")
        self._document, self._classes = document, final_classes(document.scenario)
        self.path = NumberField("Common final path", 0, 50, "NM", decimals=2)
        self.knots = [NumberField(f"Speed of {c}", 30, 400, "kt") for c in self._classes]
        self.miles = [
            [NumberField(f"{b} behind {a}", 0.1, 50, "NM", decimals=2) for b in self._classes]
            for a in self._classes
        ]
        self.seconds = [[plain_label(muted=True) for _ in self._classes] for _ in self._classes]
        self.outcome = plain_label(wrap=True, bold=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.use = buttons.addButton("Use these intervals", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._use)
        buttons.rejected.connect(self.reject)
        self._lay_out(buttons)
        self._fill(study_of(document.scenario).approach)
        for field in self.findChildren(NumberField):
            field.valueChanged.connect(self._show_intervals)
        self._show_intervals()

    @property
    def approach(self) -> FinalApproach:
        """The final approach that the fields describe."""
        miles = tuple(tuple(field.value() for field in row) for row in self.miles)
        knots = tuple(field.value() for field in self.knots)
        return FinalApproach(self._classes, knots, miles, self.path.value())

    def _fill(self, saved: FinalApproach | None) -> None:
        """Show the saved values, and the defaults for classes that have none."""
        saved_knots: dict[str, float] = {}
        saved_miles: dict[tuple[str, str], float] = {}
        if saved:
            saved_knots = dict(zip(saved.classes, saved.knots, strict=True))
            for leader, distances in zip(saved.classes, saved.miles, strict=True):
                for follower, miles in zip(saved.classes, distances, strict=True):
                    saved_miles[leader, follower] = miles
        self.path.show_value(saved.path if saved else _DEFAULT_COMMON_PATH_NM)
        for leader, field, row in zip(self._classes, self.knots, self.miles, strict=True):
            field.show_value(saved_knots.get(leader, _DEFAULT_SPEED_KT))
            for follower, cell in zip(self._classes, row, strict=True):
                cell.show_value(saved_miles.get((leader, follower), _DEFAULT_DISTANCE_NM))

    def _show_intervals(self) -> None:
        approach = self.approach
        for labels, row in zip(self.seconds, approach.separation.seconds, strict=True):
            for label, seconds in zip(labels, row, strict=True):
                label.setText(f"{seconds} s")
        try:
            changed = derive_intervals(self._document.scenario, approach)
        except ScenarioError as error:
            self.outcome.setText(f"These cannot be used: {error}.")
            self.use.setEnabled(False)
        else:
            self.outcome.setText(_mean_interval_text(changed, approach))
            self.use.setEnabled(True)

    def _use(self) -> None:
        change = partial(derive_intervals, approach=self.approach)
        if self._document.edit("derive the intervals", change):
            self.accept()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        path, grid = QHBoxLayout(), QGridLayout()
        path.addWidget(plain_label("Common final path"))
        path.addWidget(self.path)
        path.addStretch()
        grid.addWidget(plain_label("Speed", bold=True), 0, 1, Qt.AlignmentFlag.AlignHCenter)
        for at, name in enumerate(shorten(each, 14) for each in self._classes):
            grid.addWidget(plain_label(name, bold=True), at + 1, 0)
            grid.addWidget(self.knots[at], at + 1, 1)
            heading = plain_label(f"{name} behind", bold=True)
            grid.addWidget(heading, 0, 2 * at + 2, Qt.AlignmentFlag.AlignHCenter)
            for behind in range(len(self._classes)):
                grid.addWidget(self.miles[at][behind], at + 1, 2 * behind + 2)
                grid.addWidget(self.seconds[at][behind], at + 1, 2 * behind + 3)
        column = QVBoxLayout(self)
        column.addWidget(plain_label(_EXPLANATION, wrap=True))
        column.addLayout(path)
        column.addLayout(grid)
        column.addWidget(self.outcome)
        column.addWidget(buttons)


def ask_for_intervals(parent: QWidget, document: Document) -> None:
    """Open the dialog, or explain why the scenario's wake classes do not allow it."""
    if not 0 < len(final_classes(document.scenario)) <= _MAX_CLASSES:
        need = f"This needs from 1 to {_MAX_CLASSES} wake classes. Set them up under Separation."
        show_note(parent, "Intervals from distances", need)
        return
    dialog = ApproachDialog(parent, document)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def _mean_interval_text(scenario: Scenario, approach: FinalApproach) -> str:
    try:
        mix = dict(TrafficSource.of_study(scenario, study_of(scenario)).wakes)
        shares = [mix.get(name, 0) for name in approach.classes]
        exact, rounded = (approach.mean_interval(shares, rounded=up) for up in (False, True))
    except ScenarioError:
        return ""
    return (
        f"In the study's mix the mean interval is {exact:.2f} s, or {3600 / exact:.2f} an hour; "
        f"rounded up to whole seconds, {rounded:.2f} s and {3600 / rounded:.2f}."
    )
