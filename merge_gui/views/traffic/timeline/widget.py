"""The timeline widget, which scrolls, zooms and follows the selection or a clock."""

import dataclasses
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QWidget

from merge_gui.views.traffic.display import Display, Mode
from merge_gui.views.traffic.gestures.gesture import TimeHandle
from merge_gui.views.traffic.gestures.interactive import InteractiveView
from merge_gui.views.traffic.gestures.scaled_view import Grip
from merge_gui.views.traffic.layer import CachedLayer
from merge_gui.views.traffic.time_range import EMPTY_SPAN_S, TimeRange
from merge_gui.views.traffic.timeline import grips, picture
from merge_gui.views.traffic.timeline.layout import (
    ASSIGNED_STRIP,
    FIT_PADDING_SHARE,
    TimelineLayout,
    TimelineViewport,
)
from merge_gui.views.traffic.timeline.scroll_bars import ScrollBars
from merge_gui.views.traffic.zoom_buttons import ZoomButtons
from solvers.arrays import Ints

_ROWS_PER_NOTCH = 3
_SPAN_SHARE_PER_NOTCH = 0.1
# Each share is a fraction of the visible span. This much of it lies before the clock.
_PAST_SHARE = 0.06
_REVEAL_MARGIN_SHARE = 0.15
_ROW_SCROLL_MARGIN_SHARE = 0.05
# The view scrolls on when the clock, or the playback cursor, has crossed this much of it.
_CLOCK_SCROLL_SHARE = 0.2
_CURSOR_SCROLL_SHARE = 0.6
# A step longer than this is a jump, and not ordinary playback.
_JUMP_SHARE = 0.02


class Timeline(InteractiveView):
    """A row for each aircraft, in nominal order, with time running to the right.

    Time and rows scroll together, so that the traffic stays visible.
    """

    handles = (TimeHandle.NOMINAL, TimeHandle.ASSIGNED, TimeHandle.EARLIEST, TimeHandle.LATEST)

    def __init__(self, mode: Mode = Mode.EDIT, parent: QWidget | None = None) -> None:
        super().__init__("Timeline", mode, parent)
        self._viewport = TimelineViewport()
        self._cached_layout: tuple[tuple[object, ...], TimelineLayout] | None = None
        self._lower_layer = CachedLayer()
        self._full_layer = CachedLayer()
        self._buttons = ZoomButtons(self)
        self._bars = ScrollBars(self)
        self._bars.row_chosen.connect(self._scroll_to_row)
        self._bars.time_chosen.connect(self._scroll_to_time)

    @property
    def current_layout(self) -> TimelineLayout:
        """The layout for the current display, size and viewport. It is cached until they change."""
        display = self.editor.shown()
        gesture = self.editor.gesture
        size = self.size()
        # Rows keep their places during a drag, or the bar would jump away from the pointer.
        order_source = gesture.before if gesture else display
        key = (display.key_without_cursor, self.look, size, self._viewport, gesture is None)
        if self._cached_layout is None or self._cached_layout[0] != key:
            bar = self._bars.thickness
            area = QRectF(0, 0, size.width() - bar, size.height() - bar)
            order = (
                order_source.windows.order
                if len(order_source.scenario) == len(display.scenario)
                else None
            )
            self._cached_layout = (
                key,
                TimelineLayout(display, self.look, area, self._viewport, order),
            )
        return self._cached_layout[1]

    def sizeHint(self) -> QSize:
        return QSize(50, 22) * self.look.line

    def minimumSizeHint(self) -> QSize:
        line = self.look.line
        extra_strips = len(self.display.lanes) - 1
        return QSize(16 * line, 9 * line + extra_strips * (line + self.look.gap))

    def fit(self) -> None:
        now = self.display.now
        self._change_viewport(row_scale=1)
        self._change_viewport(top_row=0 if now is None else self._first_row_from(now))
        times = self.current_layout.readable_times()
        if now is not None:
            ahead = self.horizon or max(times.last - now, EMPTY_SPAN_S / 2)
            times = TimeRange(now - ahead * _PAST_SHARE, now + ahead)
        self._change_viewport(times=times)
        self.auto_fit = True

    def show_all(self) -> None:
        self._change_viewport(top_row=0, row_scale=0)
        times = TimeRange.of_traffic(self.display).padded(FIT_PADDING_SHARE)
        self._change_viewport(times=times, row_scale=self.current_layout.row_scale)

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        before = self.current_layout
        if about is None:
            selected = self.display.indices(self.display.selection[-1:])
            marks = [self.point_of(each, self.display.passage.seconds[each]) for each in selected]
            about = next((each for each in marks if before.rows.contains(each)), None)
        about = about or before.rows.center()
        times = before.times.zoomed(factor, before.time_at(about.x()))
        self._change_viewport(
            times=times, row_scale=min(self._viewport.row_scale * max(factor, 1), 1)
        )
        if self.current_layout.row_height != before.row_height:
            # The rows have grown, so keep the traffic of the pointer's time under the pointer.
            above = (about.y() - before.rows.top()) / self.current_layout.row_height
            self._change_viewport(top_row=self._first_row_from(before.time_at(about.x())) - above)

    def pan(self, pixels: QPointF) -> None:
        layout = self.current_layout
        self._change_viewport(
            times=layout.times.shifted(-pixels.x() * layout.times.span / layout.rows.width()),
            top_row=self._viewport.top_row - pixels.y() / layout.row_height,
        )

    def scroll_by(self, notches: QPointF) -> None:
        layout = self.current_layout
        if abs(notches.x()) > abs(notches.y()) or layout.last_top_row == 0:
            seconds = -(notches.x() + notches.y()) * _SPAN_SHARE_PER_NOTCH * layout.times.span
            self._show_times(layout.times.shifted(seconds).near(self.display))
        else:
            rows = _ROWS_PER_NOTCH * max(self.look.line / layout.row_height, 1)
            self._scroll_to_row(self._viewport.top_row - notches.y() * rows)

    def reveal(self, index: int, time: float | None = None) -> None:
        layout = self.current_layout
        row = int(layout.row_of[index])
        times = layout.times
        if row < 0:
            return
        if row not in layout.visible_rows:
            below = layout.visible_row_count - 1 if row > layout.top_row else 0
            near = abs(row - below - layout.top_row) < layout.visible_row_count
            self._scroll_to_row(row - (below if near else layout.visible_row_count // 2))
            times = self._viewport.times
        time = float(self.display.passage.seconds[index]) if time is None else time
        if time not in times:
            self._change_viewport(times=times.including(time, time, _REVEAL_MARGIN_SHARE))

    def time_at(self, point: QPointF) -> float:
        return self.current_layout.time_at(point.x())

    def point_of(self, index: int, time: float) -> QPointF:
        layout = self.current_layout
        return QPointF(layout.x_of(time), layout.y_of(int(layout.row_of[index])))

    def grip_at(self, point: QPointF) -> Grip | None:
        grip = grips.grip_at(self.current_layout, point)
        if grip is not None and grip.handle is not None and self.editor.mode is Mode.ASSIGN:
            # There is only one thing to move, so the whole bar moves it.
            return Grip(grip.aircraft, TimeHandle.ASSIGNED)
        return grip

    def menu_target_at(self, point: QPointF) -> int | None:
        in_row = grips.aircraft_of_row_at(self.current_layout, point)
        return self.aircraft_at(point) if in_row is None else in_row

    def final_at(self, point: QPointF) -> str | None:
        strip = grips.strip_at(self.current_layout, point)
        if strip is None or strip.schedule_index != ASSIGNED_STRIP or len(self.display.lanes) == 1:
            return None
        return strip.passage.point

    def aircraft_in(self, box: QRectF) -> list[int]:
        return grips.aircraft_in(self.current_layout, box)

    def listed(self) -> Ints:
        return self.current_layout.order

    def tip_at(self, point: QPointF) -> str:
        return grips.tooltip_at(self.current_layout, point) or super().tip_at(point)

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        painter.save()
        painter.translate(area.topLeft())
        painter.scale(area.width() / self.width(), area.height() / self.height())
        layout = self.current_layout
        size = self.size().toSizeF()
        placeholder = self.placeholder()
        key = picture.lower_layer_key(layout)

        def draw_lower_layer(target: QPainter) -> None:
            target.fillRect(self.rect(), QColor(self.look.theme.canvas))
            picture.paint_lower_layer(target, layout)

        def draw_both_layers(target: QPainter) -> None:
            self._lower_layer.paint(target, size, key, draw_lower_layer)
            picture.paint_upper_layer(target, layout, placeholder)

        self._full_layer.paint(
            painter, size, (key, picture.upper_layer_key(layout), placeholder), draw_both_layers
        )
        picture.paint_moment(painter, layout, self.display.cursor, self.look.theme.selection)
        painter.restore()

    def display_changed(self, before: Display) -> None:
        display = self.display
        reshaped = display.point != before.point or len(display.lanes) != len(before.lanes)
        if reshaped:
            self.updateGeometry()
        if reshaped or (display.scenario is before.scenario and self._row_area_changed(before)):
            self.refit()
        elif display.assigned is not before.assigned and self._has_lost_the_traffic():
            self.fit()
        super().display_changed(before)
        for moment, previous in ((display.now, before.now), (display.cursor, before.cursor)):
            if moment is not None and moment != previous and not self.is_dragging:
                self._follow_moment(moment, previous)
        became_stale = display.assigned.stale and not before.assigned.stale
        only_dimmed = became_stale and display.nominal is before.nominal
        if not only_dimmed:
            self._place_controls()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refit()
        self._place_controls()

    def _has_lost_the_traffic(self) -> bool:
        """Return whether all the traffic is out of view, as after typing times hours away."""
        display = self.display
        if self.is_dragging or display.now is not None or len(display.scenario) == 0:
            return False
        traffic = TimeRange.of_traffic(display)
        shown = self._viewport.times
        return traffic.first > shown.last or traffic.last < shown.first

    def _row_area_changed(self, before: Display) -> bool:
        """Return whether a new look or another strip has changed the room for rows."""
        old_look = self._cached_layout is not None and self._cached_layout[1].look is not self.look
        return old_look or len(before.overlays) != len(self.display.overlays)

    def _follow_moment(self, moment: float, previous: float | None) -> None:
        """Scroll to keep the clock or the cursor visible, unless the user has scrolled away."""
        times = self._viewport.times
        traffic = TimeRange.of_traffic(self.display)
        is_now = moment == self.display.now
        if previous is None:
            if is_now:
                self.refit()
            return
        if not is_now and (moment not in traffic or self._shows_all(traffic)):
            return
        scroll_share = _CLOCK_SCROLL_SHARE if is_now else _CURSOR_SCROLL_SHARE
        runs_out = previous <= times.last and moment > times.first + times.span * scroll_share
        jumped_out = abs(moment - previous) > times.span * _JUMP_SHARE and moment not in times
        if runs_out or jumped_out:
            self._show_times(times.shifted(moment - times.span * _PAST_SHARE - times.first))

    def _shows_all(self, traffic: TimeRange) -> bool:
        times = self._viewport.times
        return (
            self.current_layout.last_top_row == 0
            and traffic.first in times
            and traffic.last in times
        )

    def _first_row_from(self, time: float) -> int:
        """Return the first row whose aircraft has not passed by this time."""
        waiting = self.display.passage.seconds[self.current_layout.order] >= time
        return int(waiting.argmax()) if waiting.any() else len(waiting)

    def _show_times(self, times: TimeRange) -> None:
        if self.editor.gesture is None:
            self._change_viewport(top_row=self._first_row_from(times.first))
        self._change_viewport(times=times)

    def _scroll_to_time(self, first: float) -> None:
        times = self._viewport.times
        self._show_times(times.shifted(first - times.first))

    def _scroll_to_row(self, row: float) -> None:
        self._change_viewport(top_row=row)
        layout = self.current_layout
        if self.editor.gesture is None and layout.visible_rows:
            shown = layout.order[layout.visible_rows.start : layout.visible_rows.stop]
            first = float(np.min(self.display.windows.nominal[shown]))
            last = layout.times_for(layout.visible_rows).last
            self._change_viewport(
                times=layout.times.including(first, last, _ROW_SCROLL_MARGIN_SHARE)
            )

    def _change_viewport(self, **changes: Any) -> None:
        if "top_row" in changes:
            changes["top_row"] = min(max(changes["top_row"], 0), self.current_layout.last_top_row)
        self._viewport = dataclasses.replace(self._viewport, **changes)
        self.auto_fit = False
        self._place_controls()
        self.update()

    def _place_controls(self) -> None:
        self._bars.follow(self.current_layout)
        size = self._buttons.sizeHint().boundedTo(QSize(self.current_layout.gutter, self.height()))
        self._buttons.setGeometry(2, self.height() - size.height() - 2, size.width(), size.height())
