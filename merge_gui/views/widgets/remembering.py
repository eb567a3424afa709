"""Storing the values of controls in the settings, so that they survive a restart."""

import math

from PySide6.QtWidgets import QAbstractButton, QComboBox

from merge_gui.state.settings import Settings
from merge_gui.views.widgets.fields import NumberField, ParameterSlider

Control = NumberField | ParameterSlider | QAbstractButton | QComboBox


def remember(settings: Settings, group: str, **controls: Control) -> None:
    """Restore each control from the settings key `group/name`, and store every later change.

    `name` is the keyword under which the control is passed, so it must not be renamed.
    """
    for name, control in controls.items():
        _remember(settings, f"{group}/{name}", control)


def stored_number(settings: Settings, key: str) -> float | None:
    """Return the number stored under `key`, or None if there is no finite one."""
    value = settings.get(key, math.nan)
    return value if math.isfinite(value) else None


def _remember(settings: Settings, key: str, control: Control) -> None:
    def store(value: str | bool | float) -> None:
        settings.set(key, value)

    if isinstance(control, QAbstractButton):
        control.setChecked(settings.get(key, control.isChecked()))
        control.toggled.connect(store)
    elif isinstance(control, QComboBox):
        control.setCurrentText(settings.get(key, control.currentText()))
        control.currentTextChanged.connect(store)
    elif isinstance(control, NumberField):
        if (value := stored_number(settings, key)) is not None:
            control.show_value(value)
        control.valueChanged.connect(store)
    else:
        low, high = control.parameter.allowed
        if (value := stored_number(settings, key)) is not None and low <= value <= high:
            control.set_value(value)
        control.finished.connect(store)
