"""The timeline's two scroll bars, which show only while there is something to scroll to."""

from PySide6.QtCore import QObject, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QScrollBar, QWidget

from merge_gui.views.traffic.time_range import TimeRange
from merge_gui.views.traffic.timeline.layout import TimelineLayout

# A scroll bar's values are 32-bit integers.
_MAX_BAR_VALUE = 2**30


class ScrollBars(QObject):
    """A vertical scroll bar for the rows, and a horizontal one for time."""

    row_chosen = Signal(int)
    time_chosen = Signal(float)
    """The time wanted at the left edge."""

    def __init__(self, view: QWidget) -> None:
        super().__init__(view)
        self._origin = 0.0
        self._rows = QScrollBar(Qt.Orientation.Vertical, view)
        self._rows.setAccessibleName("Visible aircraft")
        self._rows.valueChanged.connect(self.row_chosen)
        self._time = QScrollBar(Qt.Orientation.Horizontal, view)
        self._time.setAccessibleName("Visible times")
        self._time.valueChanged.connect(self._choose_time)

    @property
    def thickness(self) -> int:
        return self._rows.sizeHint().width()

    def follow(self, layout: TimelineLayout) -> None:
        """Move the bars to the layout's right and lower edges, and update their values."""
        area = layout.area.toRect()
        plot = layout.plot.toRect()
        self._rows.setGeometry(area.width() - 1, plot.top(), self.thickness, plot.height())
        self._time.setGeometry(plot.left(), area.height() - 1, plot.width(), self.thickness)
        _configure(self._rows, layout.top_row, layout.last_top_row, layout.visible_row_count)
        if not self._time.isSliderDown():
            times = layout.times
            traffic = TimeRange.of_traffic(layout.display)
            self._origin = min(traffic.first, times.first)
            reach = max(traffic.last, times.last) - times.span - self._origin
            _configure(self._time, times.first - self._origin, reach, times.span)

    def _choose_time(self, seconds: int) -> None:
        self.time_chosen.emit(self._origin + seconds)


def _configure(bar: QScrollBar, value: float, maximum: float, page: float) -> None:
    with QSignalBlocker(bar):
        bar.setRange(0, round(min(maximum, _MAX_BAR_VALUE)))
        bar.setPageStep(round(min(page, _MAX_BAR_VALUE)))
        bar.setSingleStep(max(bar.pageStep() // 10, 1))
        bar.setValue(round(min(value, _MAX_BAR_VALUE)))
    bar.setVisible(bar.maximum() > 0)
