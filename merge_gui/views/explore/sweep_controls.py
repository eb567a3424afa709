"""The controls that choose a parameter to sweep, and the range of its values."""

import math
from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QGroupBox

from merge_gui.state.settings import Settings
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.remembering import remember, stored_number
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers.parameters import Parameter
from solvers.studies.sweeps import Axis

_MAX_VALUES = 201


class AxisControls(QGroupBox):
    """The controls for one axis of a sweep: the parameter, its range and the number of values.

    The choices are stored in the settings under `key`, separately for each kind of criterion. An
    `optional` axis also offers "Nothing".
    """

    changed = Signal()

    def __init__(
        self, title: str, points: int, stored: Settings, key: str, *, optional: bool
    ) -> None:
        super().__init__(title)
        self._stored = stored
        self._key = key
        self._kind = ""
        self._optional = optional
        self._offered: tuple[Parameter | None, ...] = ()
        self.parameter = QComboBox()
        self.parameter.setAccessibleName(title)
        self.low = NumberField(f"{title}: from", 0, 1, decimals=6)
        self.high = NumberField(f"{title}: to", 0, 1, decimals=6)
        self.points = NumberField(f"{title}: values", 2, _MAX_VALUES)
        self.points.show_value(points)
        self.points.setToolTip(
            tooltip("The most values to try. They are rounded to the slider's steps.")
        )
        self._explanation = plain_label(wrap=True, muted=True)
        self._form = QFormLayout(self)
        self._form.addRow(self.parameter)
        self._form.addRow(self._explanation)
        for label, field in (("From", self.low), ("To", self.high), ("Values", self.points)):
            self._form.addRow(label, field)
            field.valueChanged.connect(self.changed)
        remember(stored, key, values=self.points)
        for field in (self.low, self.high):
            field.valueChanged.connect(self._store_range)
        self.parameter.activated.connect(self._on_parameter_chosen)

    @property
    def chosen(self) -> Parameter | None:
        return self._offered[self.parameter.currentIndex()] if self._offered else None

    def axis(self) -> Axis | None:
        """Return the values to sweep, or None if no parameter is chosen."""
        if (parameter := self.chosen) is None:
            return None
        low = self.low.value()
        high = self.high.value()
        points = round(self.points.value())
        # Only a formula's parameters have no explanation. They have no steps of their own either.
        if not parameter.explanation:
            parameter = replace(parameter, default=0, usual=(0, 0), step=_round_step(low, high))
        return Axis.between(parameter, low, high, points)

    def offer(self, kind: str, parameters: tuple[Parameter, ...]) -> None:
        """List the parameters of a criterion. The choice and its range are kept if still
        offered.
        """
        self._kind = kind
        offered = (None, *parameters) if self._optional else parameters
        self.setEnabled(bool(parameters))
        # A formula's slider range follows its value, but that must not reset the sweep's range.
        if _identities(offered) == _identities(self._offered) and offered:
            self._offered = offered
            return
        (before,) = _identities([self.chosen])
        self._offered = offered
        self.parameter.clear()
        for row, each in enumerate(offered):
            self.parameter.addItem("Nothing" if each is None else _parameter_title(each))
            about = tooltip("" if each is None else each.explanation)
            self.parameter.setItemData(row, about, Qt.ItemDataRole.ToolTipRole)
        if before is not None and before in _identities(offered):
            self.parameter.setCurrentIndex(_identities(offered).index(before))
        else:
            stored = self._stored.get(f"{self._key}/{kind}/chosen", "")
            keys = [_stored_name(each) for each in offered]
            if stored in keys:
                self.parameter.setCurrentIndex(keys.index(stored))
            self._reset_range()

    def forget(self) -> None:
        """Make the next `offer` start from the stored choice and range."""
        self._offered = ()

    def _on_parameter_chosen(self) -> None:
        self._stored.set(f"{self._key}/{self._kind}/chosen", _stored_name(self.chosen))
        self._reset_range()
        self.changed.emit()

    def _reset_range(self) -> None:
        parameter = self.chosen
        for row in range(1, self._form.rowCount()):
            self._form.setRowVisible(row, parameter is not None)
        if parameter is None:
            return
        self._explanation.setText(parameter.explanation)
        for (key, field), usual in zip(self._range_fields(parameter), parameter.usual, strict=True):
            typed = stored_number(self._stored, key)
            with QSignalBlocker(field):
                field.setRange(*parameter.allowed)
                field.setSingleStep(parameter.step)
                field.setSuffix(f" {parameter.unit}" if parameter.unit else "")
                field.setValue(usual if typed is None else typed)

    def _store_range(self) -> None:
        if (parameter := self.chosen) is not None:
            for key, field in self._range_fields(parameter):
                self._stored.set(key, field.value())

    def _range_fields(self, parameter: Parameter) -> list[tuple[str, NumberField]]:
        key = f"{self._key}/{self._kind}/{parameter.name}"
        return [(f"{key}-from", self.low), (f"{key}-to", self.high)]


def _identities(parameters: Sequence[Parameter | None]) -> list[tuple[str, str] | None]:
    """Identify parameters by name and explanation, since two criteria may share a name."""
    return [None if each is None else (each.name, each.explanation) for each in parameters]


def _round_step(low: float, high: float) -> float:
    """Return a power of ten that divides the range into at least a hundred steps."""
    return 10.0 ** math.floor(math.log10(abs(high - low) / 100 or 1))


def _stored_name(parameter: Parameter | None) -> str:
    """Return the text under which a choice is stored in the settings. It must never change."""
    if parameter is None:
        return "None"
    name, symbol = parameter.name, parameter.symbol
    return name if symbol == name else f"{symbol}  ({name})"


def _parameter_title(parameter: Parameter) -> str:
    name, symbol = parameter.name, parameter.symbol
    return symbol if symbol == name else f"{symbol}  {parameter.title or name}"
