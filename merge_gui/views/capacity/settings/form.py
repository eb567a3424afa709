"""Forms of labelled fields for the settings of a capacity study."""

from operator import attrgetter

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers.model.clock import DAY_S
from solvers.model.study.study import Study

MAX_DURATION_MIN = 31 * 24 * 60

_PATTERN_TITLES = {"poisson": "At random", "regular": "Regular", "banks": "In banks"}
# For each setting: its label, its tooltip, and the kind of pattern that has it (None for all).
_PATTERN_SETTINGS = {
    "jitter": (
        "Jitter",
        "The most that an aircraft is early or late on its regular time.",
        "regular",
    ),
    "bank_period": ("A bank every", "From the start of one wave to the next.", "banks"),
    "bank_length": ("Bank lasts", "Each wave arrives within this time.", "banks"),
    "least_spacing": ("Route spacing", "The least time between two aircraft of one route.", None),
}


class SettingsForm(QWidget):
    """Shows a study's settings and reports the user's edits. The owner applies them.

    A setting is identified by its path of attributes in the study, such as `limits.delay`.
    """

    edited = Signal(str, object)
    """Emitted with the setting's path and its new value."""

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.fields: dict[str, NumberField] = {}
        self.choices: dict[str, QComboBox] = {}
        self._scales: dict[str, float] = {}
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(2)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        if title:
            self.rows.addRow(plain_label(title, bold=True))

    def add_number(
        self,
        path: str,
        label: str,
        tip: str,
        limits: tuple[float, float],
        unit: str = "",
        *,
        decimals: int = 0,
        scale: float = 1,
    ) -> None:
        """Add a row for a number. The stored value is the field's value times `scale`."""
        field = NumberField(label, *limits, unit, decimals=decimals)
        field.setToolTip(tooltip(tip))
        field.valueChanged.connect(lambda value: self.edited.emit(path, round(value * scale, 9)))
        self.fields[path], self._scales[path] = field, scale
        self.rows.addRow(label, field)

    def add_choice(self, path: str, label: str, tip: str, titles: dict[object, str]) -> None:
        """Add a row with a drop-down list. `titles` maps each value to its text."""
        box = self.choices[path] = QComboBox()
        box.setAccessibleName(label)
        box.setToolTip(tooltip(tip))
        for value, title in titles.items():
            box.addItem(title, value)
        box.currentIndexChanged.connect(lambda _: self.edited.emit(path, box.currentData()))
        self.rows.addRow(label, box)

    def show_study(self, study: Study) -> None:
        """Show the study's values without emitting `edited`."""
        for path, field in self.fields.items():
            show_unless_same(field, attrgetter(path)(study) / self._scales[path])
        for path, box in self.choices.items():
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(attrgetter(path)(study)))


class PatternForm(SettingsForm):
    """A form with rows for the arrival pattern: at random, regular or in banks."""

    def add_pattern(self) -> None:
        tip = "How the arrivals are spread over time."
        self.add_choice("pattern.kind", "Pattern", tip, dict(_PATTERN_TITLES.items()))
        for name, (label, tip, kind) in _PATTERN_SETTINGS.items():
            least = 1 if kind == "banks" else 0
            self.add_number(f"pattern.{name}", label, tip, (least, DAY_S), "s")
        self.add_number("seed", "Seed", "The same seed gives the same traffic.", (0, 999_999_999))

    def show_pattern_rows(self, kind: str | None) -> None:
        """Show only the rows that this kind of pattern has, or hide them all for None."""
        self.rows.setRowVisible(self.choices["pattern.kind"], kind is not None)
        for name, (_, _, owner) in _PATTERN_SETTINGS.items():
            shown = kind is not None and owner in (None, kind)
            self.rows.setRowVisible(self.fields[f"pattern.{name}"], shown)


def show_unless_same(field: NumberField, value: float) -> None:
    """Set a field's value only if it differs, because setting it discards what is being typed."""
    if abs(field.value() - value) > 0.5 * 10 ** -field.decimals():
        field.show_value(value)
