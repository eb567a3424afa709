"""Playback controls for the map or the chart: play, pause, speed and a time slider."""

from PySide6.QtCore import QElapsedTimer, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QSlider,
    QVBoxLayout,
    QWidget,
)

from merge_gui.views.traffic.animated import AnimatedView
from merge_gui.views.traffic.map.widget import RouteMap

SPEEDS = (1, 5, 10, 30, 60, 120, 300)
_DEFAULT_SPEED = 30
_FRAME_MS = 16
# A slider's values are 32-bit integers.
_MAX_SLIDER_S = 2**30


class MapPlayer(QWidget):
    """An animated view with its playback controls.

    Give the traffic to the view `map`, and connect `time_changed` to a timeline's `set_cursor`.
    """

    time_changed = Signal(object)
    """The moment that is shown, or None when the player is hidden or has no traffic."""

    def __init__(self, parent: QWidget | None = None, view: AnimatedView | None = None) -> None:
        """Play `view`, or by default a new schematic map."""
        super().__init__(parent)
        self.map = view or RouteMap(self)
        self.play_button = QPushButton("Play")
        self.play_button.setCheckable(True)
        self.scrubber = QSlider(Qt.Orientation.Horizontal)
        self.scrubber.setAccessibleName("Time on the map")
        self.scrubber.setSingleStep(5)
        self.scrubber.setPageStep(60)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed of play")
        self.speed.setToolTip("Seconds of traffic for each second of playback")
        for speed in SPEEDS:
            self.speed.addItem(f"{speed}× speed", speed)
        self.speed.setCurrentIndex(SPEEDS.index(_DEFAULT_SPEED))
        self.nominal_switch = QCheckBox("Nominal times")
        self.nominal_switch.setToolTip("Fly the traffic with no instructions, to see its conflicts")
        self._frame_timer = QTimer(self, interval=_FRAME_MS)
        self._since_frame = QElapsedTimer()
        self._frame_timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._lay_out()

        self._frame_timer.timeout.connect(self._next_frame)
        self.play_button.toggled.connect(self._set_playing)
        self.scrubber.valueChanged.connect(self._scrub)
        self.nominal_switch.toggled.connect(self.map.set_nominal)
        self.map.traffic_changed.connect(self._follow_traffic)
        self.map.fitted.connect(self._rewind)
        self._follow_traffic()

    def seek(self, time: float) -> None:
        """Show a moment, limited to the period in which there is traffic."""
        period = self.map.period()
        self.map.set_cursor(min(max(time, period.first), period.last))
        self._publish_time()

    def advance(self, real_seconds: float) -> None:
        """Move on by `real_seconds` times the playback speed, and pause at the end."""
        self.seek(self.map.time + real_seconds * self.speed.currentData())
        if self.map.time >= self.map.period().last:
            self.play_button.setChecked(False)

    def showEvent(self, event: QShowEvent) -> None:
        self._publish_time()

    def hideEvent(self, event: QHideEvent) -> None:
        self.play_button.setChecked(False)
        self.time_changed.emit(None)

    def _lay_out(self) -> None:
        controls = QHBoxLayout()
        controls.setContentsMargins(6, 3, 6, 3)
        controls.setSpacing(8)
        controls.addWidget(self.play_button)
        controls.addWidget(self.speed)
        controls.addWidget(self.scrubber, 1)
        controls.addWidget(self.nominal_switch)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.map, 1)
        column.addLayout(controls)

    def _set_playing(self, playing: bool) -> None:
        self.play_button.setText("Pause" if playing else "Play")
        if not playing:
            self._frame_timer.stop()
            return
        if self.map.time >= self.map.period().last:
            self.seek(self.map.period().first)
        self._since_frame.start()
        self._frame_timer.start()

    def _next_frame(self) -> None:
        elapsed = self._since_frame.restart() / 1000
        if not self.scrubber.isSliderDown():
            self.advance(elapsed)

    def _scrub(self, seconds: int) -> None:
        self.seek(self.map.period().first + seconds)

    def _rewind(self) -> None:
        self.play_button.setChecked(False)
        self.map.set_cursor(None)
        self._publish_time()

    def _follow_traffic(self) -> None:
        for control in (self.play_button, self.scrubber, self.speed, self.nominal_switch):
            control.setEnabled(bool(self.map.display.scenario.aircraft))
        self._publish_time()

    def _publish_time(self) -> None:
        period = self.map.period()
        with QSignalBlocker(self.scrubber):
            self.scrubber.setRange(0, min(round(period.span), _MAX_SLIDER_S))
            self.scrubber.setValue(round(min(max(self.map.time - period.first, 0), _MAX_SLIDER_S)))
        if self.isVisible():
            self.time_changed.emit(self.map.time if period.span else None)
