"""Controls for entering numbers: a typed field, and a slider with such a field."""

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent, QValidator, QWheelEvent
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QSlider, QWidget

from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers.parameters import Parameter

_TYPED_DECIMALS = 9


class NumberField(QDoubleSpinBox):
    """A field for a number. Enter or leaving the field applies it; Esc discards the typing."""

    def __init__(
        self, name: str, low: float, high: float, unit: str = "", *, decimals: int = 0
    ) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSuffix(f" {unit}" if unit else "")
        self.setKeyboardTracking(False)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def show_value(self, value: float) -> None:
        """Set the value without emitting `valueChanged`."""
        with QSignalBlocker(self):
            self.setValue(value)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        text = text.rstrip("0").rstrip(".") if "." in text else text
        return text.replace(".", self.locale().decimalPoint())

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        # Accept a comma or a full stop as the decimal point, whichever the keyboard offers.
        number = text.removesuffix(self.suffix())
        point = self.locale().decimalPoint()
        text = number.replace(",", point).replace(".", point) + text[len(number) :]
        return super().validate(text, position)

    def sizeHint(self) -> QSize:
        # Qt makes room for the longest allowed number, which may have ten digits and nine decimals.
        hint, metrics = super().sizeHint(), self.fontMetrics()
        usual = metrics.horizontalAdvance("000000" + self.suffix()) + 2 * metrics.height()
        return QSize(usual, hint.height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.lineEdit().isModified():
            self.show_value(self.value())
            self.lineEdit().setModified(False)
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        # Scrolling a panel must not change the numbers that pass under the pointer.
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()


class ParameterSlider(QWidget):
    """A parameter's symbol, title, slider and number field, with its explanation below.

    The explanation is cut to one line unless `wrap` is set. Every change by the user emits `moved`.
    `finished` follows at once, or at the end of a drag; Esc during a drag emits `cancelled`
    instead.
    """

    moved = Signal(float)
    finished = Signal(float)
    cancelled = Signal()

    def __init__(self, parameter: Parameter, *, wrap: bool = False) -> None:
        super().__init__()
        self.parameter = parameter
        self._value = self._value_before_drag = float(parameter.default)
        self._dragging = self._drag_cancelled = False
        name = f"{parameter.symbol} ({parameter.name})"
        low, high = parameter.usual
        self.symbol = plain_label(parameter.symbol, bold=True)
        self.title = plain_label(parameter.title)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName(f"{name} slider")
        self.slider.setRange(0, round((high - low) / parameter.step))
        self.slider.setPageStep(max(1, self.slider.maximum() // 10))
        self.slider.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.slider.installEventFilter(self)
        self.field = NumberField(name, *parameter.allowed, parameter.unit, decimals=_TYPED_DECIMALS)
        self.field.setSingleStep(parameter.step)
        self.explanation = (
            plain_label(wrap=True, muted=True) if wrap else ReadOut(f"About {name}", muted=True)
        )
        self.explanation.setText(parameter.explanation)
        self.setToolTip(tooltip(f"{name}: {parameter.explanation}"))
        self._lay_out()
        self.set_value(parameter.default)
        self.slider.valueChanged.connect(self._on_slider_moved)
        self.slider.sliderPressed.connect(self._start_drag)
        self.slider.sliderReleased.connect(self._end_drag)
        self.field.valueChanged.connect(self._apply_value)

    @property
    def value(self) -> float:
        return self._value

    def set_value(self, value: float) -> None:
        """Show a value in the slider and the field without emitting a signal."""
        self._value = float(value)
        self.field.show_value(value)
        position = (value - self.parameter.usual[0]) / self.parameter.step
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(min(max(position, 0), self.slider.maximum())))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and not self.slider.hasFocus():
            event.ignore()
            return True
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if not (escape and self._dragging):
            return False
        # Accepting the shortcut-override event keeps Esc from triggering the window's actions.
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self._dragging = False
            self._drag_cancelled = True
            self.set_value(self._value_before_drag)
            self.cancelled.emit()
        return True

    def resizeEvent(self, event: QResizeEvent) -> None:
        # Fixed column widths align stacked sliders, whatever their symbols and units.
        metrics = self.fontMetrics()
        self._grid.setColumnMinimumWidth(
            0, metrics.horizontalAdvance("K₊²") + metrics.height() // 3
        )
        self._grid.setColumnMinimumWidth(
            3, metrics.horizontalAdvance("000000 /s") + 2 * metrics.height()
        )
        super().resizeEvent(event)

    def _lay_out(self) -> None:
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.setColumnStretch(2, 1)
        grid.addWidget(self.symbol, 0, 0)
        if self.parameter.title:
            grid.addWidget(self.title, 0, 1)
        grid.addWidget(self.slider, 0, 2)
        grid.addWidget(self.field, 0, 3)
        grid.addWidget(self.explanation, 1, 1 if self.parameter.title else 2, 1, -1)

    def _on_slider_moved(self, position: int) -> None:
        if self._drag_cancelled:
            self.set_value(self._value)
        else:
            value = self.parameter.usual[0] + position * self.parameter.step
            self._apply_value(round(value, _TYPED_DECIMALS))

    def _apply_value(self, value: float) -> None:
        self.set_value(value)
        self.moved.emit(value)
        if not self._dragging:
            self.finished.emit(self._value)

    def _start_drag(self) -> None:
        self._dragging = True
        self._value_before_drag = self._value

    def _end_drag(self) -> None:
        was_dragging = self._dragging
        self._dragging = self._drag_cancelled = False
        if was_dragging:
            self.finished.emit(self._value)
