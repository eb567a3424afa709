"""The ladder widget, which scrolls, zooms and follows the selection or a clock."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

from merge_gui.views.traffic.display import Display, Mode
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.traffic.gestures.interactive import InteractiveView
from merge_gui.views.traffic.gestures.scaled_view import Grip
from merge_gui.views.traffic.ladder import picture
from merge_gui.views.traffic.ladder.layout import LadderLayout, shown_sequence
from merge_gui.views.traffic.time_range import EMPTY_SPAN_S, TimeRange
from merge_gui.views.traffic.zoom_buttons import ZoomButtons
from solvers.arrays import Ints

_SPAN_SHARE_PER_NOTCH = 0.15
_MIN_FIT_SPAN_S = 480
# The fitted view holds at least this many labels in a column, if there is room for them.
_MIN_FITTED_LABELS = 12
# The share of the fitted span that lies before the first aircraft or the clock.
_PAST_SHARE = 0.06
_FIT_HEADROOM_FACTOR = 1.08
_REVEAL_MARGIN_SHARE = 0.15


class Ladder(InteractiveView):
    """A vertical time scale with a label for each aircraft.

    Dragging a label pins the aircraft, or in `Mode.ASSIGN` assigns it a time.
    """

    time_direction = Qt.Orientation.Vertical

    def __init__(self, mode: Mode = Mode.EDIT, parent: QWidget | None = None) -> None:
        super().__init__("Ladder", mode, parent)
        self._times = TimeRange(0, EMPTY_SPAN_S)
        self._cached_layout: tuple[tuple[object, ...], LadderLayout] | None = None
        self._buttons = ZoomButtons(self)

    @property
    def current_layout(self) -> LadderLayout:
        """The layout for the current display, size and times. It is cached until they change."""
        display = self.editor.shown()
        key = (display, self.look, self.size(), self._times)
        if self._cached_layout is None or self._cached_layout[0] != key:
            layout = LadderLayout(display, self.look, QRectF(self.rect()), self._times)
            layout.heading.setRight(self.width() - self._buttons.sizeHint().width())
            self._cached_layout = key, layout
        return self._cached_layout[1]

    def sizeHint(self) -> QSize:
        return QSize(22, 22) * self.look.line

    def minimumSizeHint(self) -> QSize:
        return QSize(16, 5) * self.look.line

    def fit(self) -> None:
        now = self.display.now
        seconds = self._passing_times()
        coming = seconds if now is None else seconds[seconds >= now]
        # A full ladder would push its labels far from their times.
        capacity = self.current_layout.capacity
        labels_per_column = max(min(capacity - 2, _MIN_FITTED_LABELS), capacity * 3 // 5, 1)
        shown = coming[: labels_per_column * (len(self.display.lanes) + 1) // 2]
        first_passing = float(shown[0]) if len(shown) else 0.0
        first = first_passing if now is None else now
        span: float = EMPTY_SPAN_S
        if len(shown):
            span = max(float(shown[-1]) - first, _MIN_FIT_SPAN_S) * _FIT_HEADROOM_FACTOR
        span = self.horizon or span
        self._set_times(TimeRange(first - span * _PAST_SHARE, first + span))
        self.auto_fit = True

    def show_all(self) -> None:
        seconds = self._passing_times()
        if len(seconds):
            self._set_times(
                TimeRange(float(seconds.min()), float(seconds.max())).padded(_PAST_SHARE)
            )

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        display = self.display
        times = self._times
        selected_times = [
            display.passage.seconds[i] for i in display.indices(display.selection[-1:])
        ]
        anchors = (display.now, *selected_times) if about is None else (self.time_at(about),)
        anchor = next((t for t in anchors if t is not None and t in times), times.first)
        self._set_times(times.zoomed(factor, float(anchor)))

    def pan(self, pixels: QPointF) -> None:
        self._set_times(
            self._times.shifted(pixels.y() * self._times.span / self.current_layout.body.height())
        )

    def scroll_by(self, notches: QPointF) -> None:
        seconds = (notches.y() - notches.x()) * _SPAN_SHARE_PER_NOTCH * self._times.span
        self._set_times(self._times.shifted(seconds).near(self.display))

    def reveal(self, index: int, time: float | None = None) -> None:
        time = float(self.display.passage.seconds[index]) if time is None else time
        if time not in self._times:
            self._set_times(self._times.including(time, time, _REVEAL_MARGIN_SHARE))

    def time_at(self, point: QPointF) -> float:
        return self.current_layout.time_at(point.y())

    def point_of(self, index: int, time: float) -> QPointF:
        return QPointF(self.current_layout.column_of(index).scale_x, self.current_layout.y_of(time))

    def grip_at(self, point: QPointF) -> Grip | None:
        layout = self.current_layout
        for label in layout.labels:
            if label.box.adjusted(0, -1, 0, 1).contains(point):
                return Grip(label.aircraft, TimeHandle.ASSIGNED)
        column = layout.column_at(point.x())
        visible = layout.visible_in(column)
        near_scale = abs(point.x() - column.scale_x) <= self.look.gap
        if len(visible) and near_scale:
            distances_s = np.abs(layout.display.passage.seconds[visible] - self.time_at(point))
            if distances_s.min() * layout.body.height() / layout.times.span <= self.look.gap:
                return Grip(int(visible[distances_s.argmin()]), TimeHandle.ASSIGNED)
        return None

    def final_at(self, point: QPointF) -> str | None:
        layout = self.current_layout
        return layout.column_at(point.x()).lane.point if len(layout.columns) > 1 else None

    def aircraft_in(self, box: QRectF) -> list[int]:
        return [label.aircraft for label in self.current_layout.labels if label.box.intersects(box)]

    def listed(self) -> Ints:
        return shown_sequence(self.display)[::-1]

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        painter.save()
        painter.translate(area.topLeft())
        painter.scale(area.width() / self.width(), area.height() / self.height())
        picture.paint(painter, self.current_layout, self.placeholder())
        painter.restore()

    def display_changed(self, before: Display) -> None:
        display = self.display
        previous_now = before.now
        got_first_schedule = display.assigned.present.any() and not before.assigned.present.any()
        if display.now is not None and previous_now is not None:
            self._times = self._times.shifted(display.now - previous_now)
        elif display.now != previous_now:
            self.fit()
        elif got_first_schedule or display.point != before.point:
            self.refit()
        if display.cursor is not None and display.cursor != before.cursor:
            self._times = self._times.including(display.cursor, display.cursor, _PAST_SHARE)
        super().display_changed(before)

    def resizeEvent(self, event: QResizeEvent) -> None:
        size = self._buttons.sizeHint()
        self._buttons.setGeometry(self.width() - size.width() - 2, 1, size.width(), size.height())
        self.refit()

    def _passing_times(self) -> Ints:
        return self.display.passage.seconds[shown_sequence(self.display)]

    def _set_times(self, times: TimeRange) -> None:
        self._times = times
        self.auto_fit = False
        self.update()
