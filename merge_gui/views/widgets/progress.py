"""A progress bar with a Stop button, for work that runs in the background."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from merge_gui.state.tasks import TaskRunner
from merge_gui.views.widgets.text import plain_label

_BAR_STEPS = 1000
# Work that ends sooner than this would only make the bar flicker.
_SHOW_DELAY_MS = 150


class TaskBar(QWidget):
    """A label, a progress bar and a Stop button, visible only while `runner` is busy."""

    visibility_changed = Signal()

    def __init__(self, runner: TaskRunner, text: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._runner = runner
        self._inner: TaskBar | None = None
        self.label = plain_label(text, muted=True)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setAccessibleName("Progress")
        self.stop_button = QPushButton("Stop")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.label)
        row.addWidget(self.bar, 1)
        row.addWidget(self.stop_button)
        self._show_timer = QTimer(self, singleShot=True, interval=_SHOW_DELAY_MS)
        self._show_timer.timeout.connect(self._update_visibility)
        self.stop_button.clicked.connect(runner.stop)
        runner.busy_changed.connect(self._on_busy_changed)
        self._on_busy_changed(False)
        if runner.busy:
            self._on_busy_changed(True)

    def set_progress(self, fraction: float | None, text: str | None = None) -> None:
        """Show the fraction done, from 0 to 1, or a busy indicator for None.

        If `text` is given, it replaces the label.
        """
        self.bar.setRange(0, 0 if fraction is None else _BAR_STEPS)
        self.bar.setValue(round(min(max(fraction or 0, 0), 1) * _BAR_STEPS))
        if text is not None:
            self.label.setText(text)

    def give_way_to(self, inner: "TaskBar") -> None:
        """Hide while the bar `inner` is on show, and let its Stop button stop this work too."""
        self._inner = inner
        inner.visibility_changed.connect(self._update_visibility)
        inner.stop_button.clicked.connect(self._runner.stop)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.visibility_changed.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.visibility_changed.emit()

    def _update_visibility(self) -> None:
        is_due = self._runner.busy and not self._show_timer.isActive()
        gives_way = self._inner is not None and self._inner.isVisible()
        self.setVisible(is_due and not gives_way)

    def _on_busy_changed(self, busy: bool) -> None:
        if busy:
            self._show_timer.start()
        else:
            self._show_timer.stop()
            self.hide()
            self.set_progress(None)
