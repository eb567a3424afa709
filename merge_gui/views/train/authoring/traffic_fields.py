"""The part of the exercise dialog that describes the traffic, and makes new traffic on a chart."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from merge_gui.training.authoring.scope_traffic import FEWEST_AIRCRAFT, TRAFFIC_DIFFICULTIES
from merge_gui.training.exercises.scope import LARGEST_SEED, MOST_AIRCRAFT
from merge_gui.views.train.widgets.controls import button, with_accessible_name
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Scenario

_USUAL_COUNT = 10
_USUAL_LEVEL = 1


class TrafficFields(QWidget):
    """A line about the present traffic and, if it has a chart, the settings for new traffic."""

    make_requested = Signal()
    undo_requested = Signal()

    def __init__(self, scenario: Scenario) -> None:
        super().__init__()
        self.summary = plain_label(wrap=True)
        self.difficulty = with_accessible_name(QComboBox(), "Difficulty of new traffic")
        self.difficulty.addItems([f"{each.name}: {each.summary}" for each in TRAFFIC_DIFFICULTIES])
        self.difficulty.setCurrentIndex(_USUAL_LEVEL)
        self.difficulty.setToolTip(
            tooltip("The mean time that even the optimal controller has an aircraft lose or gain")
        )
        self.count = with_accessible_name(
            QSpinBox(minimum=FEWEST_AIRCRAFT, maximum=MOST_AIRCRAFT, suffix=" aircraft"),
            "Number of new aircraft",
        )
        self.count.setValue(_USUAL_COUNT)
        self.seed = with_accessible_name(
            QSpinBox(minimum=1, maximum=LARGEST_SEED, prefix="Seed "), "Seed of new traffic"
        )
        self.seed.setToolTip(tooltip("Another seed gives other traffic of the same difficulty"))
        self.make_button = button(
            "Make traffic", "Replace the aircraft with new ones", self.make_requested.emit
        )
        self.undo_button = button(
            "Undo", "Bring back the previous traffic and its events", self.undo_requested.emit
        )
        settings = widget_with(
            row(self.difficulty, self.count, self.seed, self.make_button, self.undo_button, None)
        )
        self.setLayout(column(self.summary, settings))
        settings.setHidden(scenario.chart is None)

    def show_traffic(self, scenario: Scenario, *, can_undo: bool) -> None:
        first = scenario.clock(scenario.nominal.min())
        last = scenario.clock(scenario.nominal.max())
        self.summary.setText(f"{len(scenario)} aircraft, due from {first} to {last}")
        self.undo_button.setEnabled(can_undo)
