"""The playback controls that the timeline's replay and the scope's replay share."""

from abc import abstractmethod

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSlider, QWidget

from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.views.train.widgets.controls import button, with_accessible_name


class Playback(QWidget):
    """Base class of a replay panel: a slider, with buttons to play, step and take over.

    A subclass lays out the controls and sets the timer's interval. `play_tip` is the Play button's
    tooltip, and `step_name` says in the Step buttons' tooltips where a step leads.
    """

    play_on_requested = Signal(object)
    """Carries the `AttemptMoment` of the replay from which the user wants to play on."""

    def __init__(self, play_tip: str, step_name: str) -> None:
        super().__init__()
        self.slider = with_accessible_name(
            QSlider(Qt.Orientation.Horizontal), "Place in the replay"
        )
        self.play_button = button("▶ Play", play_tip, self._toggle)
        self.back_button = button(
            "‹ Step", f"Go to the previous {step_name}", lambda: self._step(-1)
        )
        self.next_button = button("Step ›", f"Go to the next {step_name}", lambda: self._step(1))
        self.play_on_button = button(
            "Play on from here",
            "Take over at this moment. It is not scored, and your attempt stays as it is.",
            lambda: self.play_on_requested.emit(self._moment_shown()),
        )
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)

    def set_playing(self, playing: bool) -> None:
        self.play_button.setText("Pause" if playing else "▶ Play")
        if playing:
            self._timer.start()
        else:
            self._timer.stop()

    def hideEvent(self, event: QHideEvent) -> None:
        self.set_playing(False)

    @abstractmethod
    def _moment_shown(self) -> AttemptMoment:
        """Return the moment of the replay that is on screen."""

    @abstractmethod
    def _step(self, direction: int) -> None:
        """Pause, and go to the next (1) or the previous (-1) notable moment."""

    def _stride(self) -> int:
        """How far the slider moves at each tick."""
        return 1

    def _toggle(self) -> None:
        if self.slider.value() == self.slider.maximum():
            self.slider.setValue(self.slider.minimum())
        self.set_playing(not self._timer.isActive())

    def _tick(self) -> None:
        self.slider.setValue(self.slider.value() + self._stride())
        if self.slider.value() == self.slider.maximum():
            self.set_playing(False)
