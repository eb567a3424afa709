"""The part of the exercise dialog that describes the traffic, and makes new traffic on a chart."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from merge_gui.training.authoring.event_defaults import suggested_event
from merge_gui.training.authoring.scope_traffic import (
    FEWEST_AIRCRAFT,
    TRAFFIC_DIFFICULTIES,
    MadeTraffic,
    make_traffic,
)
from merge_gui.training.exercises.events import Event
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scope import LARGEST_SEED, MOST_AIRCRAFT, Scope
from merge_gui.training.exercises.scoring_rules import ScoringRules
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.views.train.authoring.event_rows import EventRows
from merge_gui.views.train.widgets.controls import button, with_accessible_name
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Scenario

_USUAL_COUNT = 10
_USUAL_LEVEL = 1


class TrafficFields(QWidget):
    """A line about the present traffic and, if it has a chart, the settings for new traffic."""

    make_requested = Signal()
    changed = Signal()
    """`scenario` has been replaced, and the events with it."""

    def __init__(self, scenario: Scenario, events: EventRows) -> None:
        super().__init__()
        self.scenario = scenario
        self._events = events
        self._earlier: list[tuple[Scenario, tuple[Event, ...]]] = []
        """The traffic and the events from before each replacement, oldest first."""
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
            "Undo", "Bring back the previous traffic and its events", self._undo
        )
        settings = widget_with(
            row(self.difficulty, self.count, self.seed, self.make_button, self.undo_button, None)
        )
        self.setLayout(column(self.summary, settings))
        settings.setHidden(scenario.chart is None)
        self._describe()

    def job(self, scope: Scope, rules: ScoringRules) -> Callable[[TrainingPlanner], MadeTraffic]:
        """Return the background work that makes the entered traffic, for these settings."""
        difficulty = TRAFFIC_DIFFICULTIES[self.difficulty.currentIndex()]
        count = self.count.value()
        seed = self.seed.value()
        # The first traffic gives the mix of wake classes, so that a seed always has one result.
        area = self._earlier[0][0] if self._earlier else self.scenario

        def exercise_with(traffic: Scenario) -> Exercise:
            return Exercise("New traffic", traffic, scope=scope, scoring=rules)

        return lambda planner: make_traffic(area, difficulty, count, seed, exercise_with, planner)

    def take(self, scenario: Scenario) -> None:
        """Adopt new traffic. Each event gives way to one of its kind about the new aircraft."""
        old_events = self._events.last_valid()
        self._earlier.append((self.scenario, old_events))
        events = [
            suggested_event(type(each), scenario, self._events.timing, number)
            for number, each in enumerate(old_events)
        ]
        self._set(scenario, events)

    def _undo(self) -> None:
        self._set(*self._earlier.pop())

    def _set(self, scenario: Scenario, events: Sequence[Event]) -> None:
        self.scenario = scenario
        self._events.set_traffic(scenario, events)
        self._describe()
        self.changed.emit()

    def _describe(self) -> None:
        scenario = self.scenario
        first = scenario.clock(scenario.nominal.min())
        last = scenario.clock(scenario.nominal.max())
        self.summary.setText(f"{len(scenario)} aircraft, due from {first} to {last}")
        self.undo_button.setEnabled(bool(self._earlier))
