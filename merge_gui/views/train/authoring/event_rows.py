"""The list of events in the exercise dialog.

Each event is a row of input fields, one for each field of the event's data class.
"""

import dataclasses
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLineEdit, QMenu, QPushButton, QWidget

from merge_gui.files.times import parse_typed_time
from merge_gui.training.authoring.event_defaults import suggested_event
from merge_gui.training.exercises.events import EVENTS, Event
from merge_gui.training.exercises.horizons import LiveTiming
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.widgets.card import close_button
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Scenario, ScenarioError
from solvers.validation import MAX_WINDOW


class _FieldText(NamedTuple):
    """The words that go with one input field: its label, its unit and its tooltip."""

    label: str
    unit: str | None
    """The suffix of a number; None for a clock time or a callsign."""
    meaning: str


_FIELDS = {
    "at": _FieldText("told at", None, "When the trainee learns of the event"),
    "start": _FieldText("from", None, "When the merge point closes"),
    "end": _FieldText("to", None, "When the merge point opens again"),
    "id": _FieldText("", None, "The aircraft"),
    "rejoin": _FieldText(
        "back after",
        " s",
        "The time from the go-around until the aircraft is due again, or re-enters the scope",
    ),
    "weight": _FieldText("delay costs", " ×", "The factor on the cost of the aircraft’s delay"),
    "shift": _FieldText("moves by", " s", "Later if positive, earlier if negative"),
    "change": _FieldText("changes by", " s", "Added to every interval; negative shortens them"),
}

_Field = QComboBox | QLineEdit | QDoubleSpinBox


class EventRow(QWidget):
    """The input fields of one event, between its numbered title and a button that removes it."""

    def __init__(self, event: Event, scenario: Scenario) -> None:
        super().__init__()
        self._event = event
        self._scenario = scenario
        self.heading = HeadingLabel()
        self.remove_button = close_button("Remove this event")
        self.fields = {
            name: self._make_field(name, value) for name, value in dataclasses.asdict(event).items()
        }
        layout = row(self.heading, None)
        for name, field in self.fields.items():
            label, _, meaning = _FIELDS[name]
            field.setToolTip(tooltip(meaning))
            field.setAccessibleName(f"{event.title}: {meaning}")
            layout.addWidget(plain_label(label))
            layout.addWidget(field)
        layout.addWidget(self.remove_button)
        self.setLayout(layout)

    def set_number(self, number: int) -> None:
        self.heading.setText(f"{number}. {self._event.title}")

    def value(self) -> Event:
        """Return the event as it is entered. Raises `ScenarioError` if a field is invalid."""
        try:
            entered = {name: self._read(name) for name in self.fields}
            return dataclasses.replace(self._event, **entered)
        except ValueError as error:
            raise ScenarioError(f"event {self.heading.text().lower()}: {error}") from None

    def last_valid(self) -> Event:
        try:
            return self.value()
        except ScenarioError:
            return self._event

    def _make_field(self, name: str, value: str | float) -> _Field:
        if isinstance(value, str):
            box = QComboBox()
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.setMinimumContentsLength(7)
            box.addItems(self._scenario.ids)
            box.setCurrentText(value)
            return box
        if (unit := _FIELDS[name].unit) is not None:
            decimals = 1 if isinstance(value, float) else 0
            return QDoubleSpinBox(
                minimum=-MAX_WINDOW, maximum=MAX_WINDOW, decimals=decimals, suffix=unit, value=value
            )
        line = QLineEdit(self._scenario.clock(int(value)))
        line.setFixedWidth(self.fontMetrics().horizontalAdvance("00:00:00 +0d"))
        return line

    def _read(self, name: str) -> Any:
        field = self.fields[name]
        if isinstance(field, QComboBox):
            return field.currentText()
        if isinstance(field, QDoubleSpinBox):
            return field.value()
        return parse_typed_time(field.text(), self._scenario.start, getattr(self._event, name))


class EventRows(QWidget):
    """An editable list of events, with a menu that adds an event of any kind."""

    def __init__(self, scenario: Scenario, events: Sequence[Event]) -> None:
        super().__init__()
        self.timing: LiveTiming | None = LiveTiming()
        """The horizons that a newly suggested event must fit; None on the scope."""
        self.rows: list[EventRow] = []
        self._scenario = scenario
        self._column = column()
        self.add_button = QPushButton("Add an event", autoDefault=False)
        self.menu = QMenu(self)
        for kind in EVENTS.values():
            self.menu.addAction(kind.title, partial(self._add_suggested, kind))
        self.add_button.setMenu(self.menu)
        self.setLayout(column(self._column, row(self.add_button, None)))
        for event in events:
            self._add(event)

    def value(self) -> tuple[Event, ...]:
        """Return the events as they are entered. Raises `ScenarioError` if one is invalid."""
        return tuple(each.value() for each in self.rows)

    def last_valid(self) -> tuple[Event, ...]:
        """Return the events as they are entered, but a mistyped one as it was first shown."""
        return tuple(each.last_valid() for each in self.rows)

    def set_traffic(self, scenario: Scenario, events: Sequence[Event]) -> None:
        """Replace the traffic that the events concern, and the events with it."""
        self._scenario = scenario
        for each in list(self.rows):
            self._remove(each)
        for event in events:
            self._add(event)

    def _add_suggested(self, kind: type[Event]) -> None:
        self._add(suggested_event(kind, self._scenario, self.timing, len(self.rows)))

    def _add(self, event: Event) -> None:
        added = EventRow(event, self._scenario)
        added.remove_button.clicked.connect(lambda: self._remove(added))
        self.rows.append(added)
        self._column.addWidget(added)
        added.set_number(len(self.rows))

    def _remove(self, removed: EventRow) -> None:
        self.rows.remove(removed)
        removed.hide()
        removed.deleteLater()
        for number, each in enumerate(self.rows, 1):
            each.set_number(number)
