"""The dialog in which a delay scheme is given in seconds, or as a leg's length and speed."""

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from merge_gui.views.editors.routes.geometry import HOLDS, STRETCHES, SchemeGeometry, geometry_of
from merge_gui.views.widgets.fields import NumberField
from merge_gui.views.widgets.text import plain_label
from solvers import Hold, Stretch
from solvers.validation import MAX_WINDOW

_DEFAULT_SPEED_KT = 220


class SchemeDialog(QDialog):
    """Edits a stretch or a hold. Changing the leg updates the time, and the reverse."""

    def __init__(self, parent: QWidget, scheme: Stretch | Hold) -> None:
        super().__init__(parent)
        self._original = scheme
        self._is_hold = isinstance(scheme, Hold)
        self._shapes = HOLDS if self._is_hold else STRETCHES
        self.setWindowTitle("Hold" if self._is_hold else "Stretch")
        self.name = QLineEdit(scheme.name)
        self.shapes = QComboBox()
        self.shapes.addItems([shape.name for shape in self._shapes])
        self.shapes.setCurrentText(geometry_of(scheme).name)
        self._explanation = plain_label(self._shape.explanation, wrap=True, muted=True)
        self.miles = NumberField("Leg length", 0, 6000, "NM", decimals=1)
        self.knots = NumberField("Ground speed", 40, 1000, "kt")
        self.knots.setSingleStep(10)
        self.knots.show_value(scheme.knots or _DEFAULT_SPEED_KT)
        self.seconds = NumberField("Time", 1 if self._is_hold else 0, MAX_WINDOW, "s")
        self.seconds.show_value(scheme.lap if isinstance(scheme, Hold) else scheme.up_to)
        self.laps = NumberField("Most laps", 0, MAX_WINDOW)
        self.laps.show_value(scheme.laps if isinstance(scheme, Hold) else 0)
        self._lay_out()
        self._update_length()
        if isinstance(scheme, Stretch) and scheme.miles is not None:
            self.miles.show_value(scheme.miles)
        self._initial_dimensions = self._dimensions()
        self.shapes.activated.connect(self._on_shape_changed)
        self.miles.valueChanged.connect(self._update_time)
        self.knots.valueChanged.connect(self._update_time)
        self.seconds.valueChanged.connect(self._update_length)

    def scheme(self) -> Stretch | Hold:
        """Return the scheme as it is entered. Unchanged dimensions keep their exact values."""
        scheme = self._original.replace(name=self.name.text().strip())
        if isinstance(scheme, Hold):
            scheme = scheme.replace(laps=int(self.laps.value()))
        if self._dimensions() == self._initial_dimensions:
            return scheme
        shape, miles, knots, seconds = self._dimensions()
        if isinstance(scheme, Hold):
            leg = max(seconds - shape.turning_s, 0) / shape.passes
            return scheme.replace(lap=seconds, leg_seconds=leg, knots=knots)
        return scheme.replace(up_to=seconds, shape=shape.kind, miles=miles, knots=knots)

    def _dimensions(self) -> tuple[SchemeGeometry, float, float, int]:
        return self._shape, self.miles.value(), self.knots.value(), int(self.seconds.value())

    @property
    def _shape(self) -> SchemeGeometry:
        return self._shapes[self.shapes.currentIndex()]

    def _lay_out(self) -> None:
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Name in advice", self.name)
        form.addRow("S&hape", self.shapes)
        form.addRow(self._explanation)
        form.addRow("&Leg length", self.miles)
        form.addRow("Ground &speed", self.knots)
        form.addRow("&Time for a lap" if self._is_hold else "Most &time lost", self.seconds)
        form.addRow("&Most laps", self.laps)
        form.addRow(buttons)
        form.setRowVisible(self.shapes, not self._is_hold)
        form.setRowVisible(self.laps, self._is_hold)
        self.setMinimumWidth(24 * self.fontMetrics().height())

    def _on_shape_changed(self) -> None:
        self._explanation.setText(self._shape.explanation)
        if self.name.text() in ("", *(shape.name for shape in self._shapes)):
            self.name.setText(self._shape.name)
        self._update_time()

    def _update_time(self) -> None:
        self.seconds.show_value(self._shape.seconds(self.miles.value(), self.knots.value()))

    def _update_length(self) -> None:
        self.miles.show_value(self._shape.miles(int(self.seconds.value()), self.knots.value()))
