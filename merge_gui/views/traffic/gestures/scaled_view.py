"""The interface that mouse and keyboard handling need from a view with a time scale."""

from abc import abstractmethod
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtWidgets import QWidget

from merge_gui.views.traffic.display import Mode
from merge_gui.views.traffic.gestures.editor import EditRequester
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.traffic.view import TrafficView
from solvers.arrays import Ints


class Grip(NamedTuple):
    """An aircraft under the pointer, and the handle there if there is one."""

    aircraft: int
    handle: TimeHandle | None


class ScaledView(TrafficView):
    """A traffic view that converts between pixels and times, and can scroll and zoom."""

    handles: tuple[TimeHandle, ...] = (TimeHandle.ASSIGNED,)
    """The handles that the keyboard can move in `Mode.EDIT`. It starts with the first."""
    time_direction = Qt.Orientation.Horizontal

    def __init__(self, name: str, mode: Mode, parent: QWidget | None = None) -> None:
        super().__init__(name, parent)
        self.editor = EditRequester(self, mode)

    @abstractmethod
    def time_at(self, point: QPointF) -> float:
        """Return the time at a pixel, even one outside the scale."""

    @abstractmethod
    def point_of(self, index: int, time: float) -> QPointF:
        """Return the pixel at which an aircraft's mark for this time is, or would be, drawn."""

    @abstractmethod
    def grip_at(self, point: QPointF) -> Grip | None:
        """Return the aircraft and the handle that a press at a pixel would grab."""

    @abstractmethod
    def aircraft_in(self, box: QRectF) -> list[int]:
        """Return the indices of the visible aircraft that a box touches."""

    @abstractmethod
    def listed(self) -> Ints:
        """Return the aircraft indices in order, from the top of the view to its bottom."""

    @abstractmethod
    def reveal(self, index: int, time: float | None = None) -> None:
        """Scroll, if necessary, to show an aircraft at `time`, by default its assigned time."""

    @abstractmethod
    def pan(self, pixels: QPointF) -> None:
        """Move the picture by a distance in pixels, as a drag does."""

    @abstractmethod
    def scroll_by(self, notches: QPointF) -> None:
        """Move the picture by a number of notches of the mouse wheel."""

    @abstractmethod
    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        """Magnify time, keeping a point (by default the selection or the middle) in its place."""

    @abstractmethod
    def show_all(self) -> None:
        """Show all the traffic at once, however small that makes it."""

    @abstractmethod
    def final_at(self, point: QPointF) -> str | None:
        """Return the final point whose lane is at a pixel, if several are shown side by side."""

    def aircraft_at(self, point: QPointF) -> int | None:
        grip = self.grip_at(point)
        return None if grip is None else grip.aircraft

    def menu_target_at(self, point: QPointF) -> int | None:
        """Return the index of the aircraft on which a context menu at a pixel acts, or None."""
        return self.aircraft_at(point)


def rows_between(listed: list[int], start: int, end: int) -> list[int]:
    """Return the aircraft from row `start` to row `end` inclusive, going up or down."""
    if start <= end:
        return listed[start : end + 1]
    return listed[end : start + 1][::-1]
