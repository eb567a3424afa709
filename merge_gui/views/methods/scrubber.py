"""The slider and Replay button that step through a method's iterates."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSlider, QWidget

from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.wording import format_cost
from solvers import Iterate

_REPLAY_DURATION_MS = 6000
_MIN_FRAME_MS = 40
_MAX_FRAME_MS = 400


class Scrubber(QWidget):
    """Chooses one iterate of a method, by hand or as an animation.

    The slider's last position is the method's answer: the last iterate, rounded and checked.
    """

    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._iterates: Sequence[Iterate] = ()
        self.play = QPushButton("Replay")
        self.play.setCheckable(True)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Step of the method")
        self.caption = ReadOut("Step shown", muted=True)
        self._frame_timer = QTimer(self)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.play)
        row.addWidget(self.slider, 1)
        row.addWidget(self.caption, 1)
        self.play.toggled.connect(self._set_playing)
        self.slider.valueChanged.connect(self._update_caption)
        self.slider.valueChanged.connect(self.moved)
        self._frame_timer.timeout.connect(self._step)
        self.offer(())

    @property
    def iterate(self) -> Iterate | None:
        """The iterate at the slider's position, or None at the last position."""
        place = self.slider.value()
        return self._iterates[place] if place < len(self._iterates) else None

    def offer(self, iterates: Sequence[Iterate]) -> None:
        """Set the iterates to step through. New ones move the slider to its end."""
        if iterates is not self._iterates:
            self._iterates = iterates
            self.play.setChecked(False)
        elif iterates:
            return
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(iterates))
            self.slider.setValue(len(iterates))
        for control in (self.play, self.slider):
            control.setEnabled(bool(iterates))
        self._update_caption()

    def hideEvent(self, event: QHideEvent) -> None:
        self.play.setChecked(False)

    def _set_playing(self, playing: bool) -> None:
        self.play.setText("Pause" if playing else "Replay")
        if not playing:
            self._frame_timer.stop()
            return
        if self.iterate is None:
            self.slider.setValue(0)
        frame_ms = _REPLAY_DURATION_MS // len(self._iterates)
        self._frame_timer.start(min(max(frame_ms, _MIN_FRAME_MS), _MAX_FRAME_MS))

    def _step(self) -> None:
        self.slider.setValue(self.slider.value() + 1)
        self.play.setChecked(self.iterate is not None)

    def _update_caption(self) -> None:
        if (iterate := self.iterate) is not None:
            step = f"Iteration {iterate.iteration:,}" if iterate.iteration else "The start"
            self.caption.setText(f"{step}: cost {format_cost(iterate.cost)}, not yet an answer")
        else:
            self.caption.setText("The answer" if self._iterates else "No steps to replay")
