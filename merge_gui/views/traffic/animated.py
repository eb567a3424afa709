"""Base class of the views that show where the aircraft are at one moment: the map and the chart."""

from abc import abstractmethod

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget

from merge_gui.views.traffic.time_range import TimeRange
from merge_gui.views.traffic.view import TrafficView


class AnimatedView(TrafficView):
    """A view of the traffic at the time given to `set_cursor` or `set_now`.

    It has no clock of its own. `MapPlayer` supplies one.
    """

    traffic_changed = Signal()
    """Another schedule is shown, so `period` may have changed."""
    fitted = Signal()
    """`fit` was called, so playback should start again."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(name, parent)
        self._nominal = False

    def set_nominal(self, nominal: bool) -> None:
        """Fly the nominal times instead of the assigned, to show the conflicts."""
        self._nominal = nominal
        self.update()

    @property
    def time(self) -> float:
        """The moment that is shown, in scenario seconds."""
        given = self.display.now if self.display.cursor is None else self.display.cursor
        return float(self.opening_time() if given is None else given)

    @abstractmethod
    def period(self) -> TimeRange:
        """Return the times from the first entry to the last exit, nominal or assigned."""

    @abstractmethod
    def opening_time(self) -> float:
        """Return the moment to show until a cursor or a clock is set."""

    def fit(self) -> None:
        self.fitted.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            index = self.aircraft_at(event.position())
            adding = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            clicked = [] if index is None else [self.display.scenario.ids[index]]
            self.select([*(self.display.selection if adding else ()), *clicked])
