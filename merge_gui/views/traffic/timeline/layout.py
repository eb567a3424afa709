"""The geometry of the timeline: where each part lies, and the time and row at each pixel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import Look
from merge_gui.views.traffic.passage import Passage
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.views.traffic.time_range import EMPTY_SPAN_S, TimeRange
from merge_gui.views.traffic.timeline.legend import Legend
from solvers.arrays import Floats, Ints

# Values of `Strip.schedule_index`.
NOMINAL_STRIP = 0
ASSIGNED_STRIP = 1
FIRST_OVERLAY_STRIP = 2

FIT_PADDING_SHARE = 0.025

_USUAL_ROW_LINES = 1.3
_MAX_ROW_LINES = 2.2
# The callsign column takes at most this share of the width.
_MAX_NAME_SHARE = 0.22
# In a fitted view, the median window takes at least this share of the span.
_MIN_WINDOW_SHARE = 1 / 16


@dataclass(frozen=True)
class TimelineViewport:
    """The part of the timeline to which the user has scrolled and zoomed."""

    times: TimeRange = field(default=TimeRange(0, EMPTY_SPAN_S))
    top_row: float = 0
    row_scale: float = 1
    """The height of a row as a share of the usual one; below 1 in an overview."""


class Strip(NamedTuple):
    """The band under the rows that shows one schedule at one point.

    `schedule_index` is an index into `TimelineLayout.schedules`, which holds the nominal schedule,
    the assigned one, and then the overlays.
    """

    schedule_index: int
    schedule: DrawnSchedule
    passage: Passage
    label: str
    box: QRectF


def conflict_count_text(count: int) -> str:
    """Return the words after a strip's label that say how many aircraft break a rule."""
    return f"{count:,} in conflict"


class TimelineLayout:
    """The position of everything on the timeline, for one display, area and viewport.

    From the top come `legend`, `rows`, `strips` and `axis`. `gutter` is the width of the labels on
    the left. `order` lists the aircraft index of each row; by default the order is nominal.
    """

    def __init__(
        self,
        display: Display,
        look: Look,
        area: QRectF,
        viewport: TimelineViewport,
        order: Ints | None = None,
    ) -> None:
        self.display = display
        self.look = look
        self.area = area
        self.times = viewport.times
        self.order = display.windows.order if order is None else order
        line = look.line
        gap = look.gap
        count = len(self.order)
        self.legend = Legend(
            display, look, area.topLeft() + QPointF(gap, gap // 2), area.width() - 2 * gap
        )
        self.schedules: tuple[DrawnSchedule, ...] = (
            display.nominal,
            display.assigned,
            *display.overlays,
        )
        strip_contents = []
        for schedule_index, schedule in enumerate(self.schedules):
            passages = (
                display.lanes if schedule_index == ASSIGNED_STRIP else (schedule.at(display.point),)
            )
            for passage in passages:
                strip_contents.append(
                    (schedule_index, schedule, passage, self._strip_label(schedule, passage))
                )
        self._measure_gutter([label for *_, label in strip_contents])
        left = area.left() + self.gutter
        strip_height = line + gap
        width = max(area.right() - left, 1)
        self.axis = QRectF(left, area.bottom() - strip_height, width, strip_height)
        self.strips = [
            Strip(*each, self.axis.translated(0, strip_height * (at - len(strip_contents))))
            for at, each in enumerate(strip_contents)
        ]
        top = area.top() + self.legend.height + gap
        self.rows = QRectF(left, top, width, max(self.strips[0].box.top() - gap // 2 - top, 1))
        self.plot = QRectF(self.rows.topLeft(), self.axis.topRight())
        self._left = left
        self._px_per_s = width / self.times.span
        self._leftmost = area.left() - 4 * line
        self._rightmost = area.right() + 4 * line
        height_to_fit_all = min(self.rows.height() / max(count, 1), line * _MAX_ROW_LINES)
        if height_to_fit_all >= line:
            self.row_height = height_to_fit_all
        else:
            self.row_height = max(height_to_fit_all, line * _USUAL_ROW_LINES * viewport.row_scale)
        self.row_scale = min(self.row_height / (line * _USUAL_ROW_LINES), 1)
        if self.labelled:
            self.row_height = math.floor(self.row_height)
        self.visible_row_count = max(math.floor(self.rows.height() / self.row_height + 1e-6), 1)
        self.last_top_row = max(count - self.visible_row_count, 0)
        self.top_row = round(min(max(viewport.top_row, 0), self.last_top_row))

    @property
    def labelled(self) -> bool:
        """Whether the rows are tall enough for each to have its label."""
        return self.row_height >= self.look.line

    @property
    def visible_rows(self) -> range:
        return range(self.top_row, min(self.top_row + self.visible_row_count, len(self.order)))

    @cached_property
    def row_of(self) -> Ints:
        """Each aircraft's row, or −1 if it cannot pass the shown point."""
        rows = np.full(len(self.display.scenario), -1)
        rows[self.order] = np.arange(len(self.order))
        return rows

    def x_of(self, time: float) -> float:
        """Return the x of a time. Far times are clamped to just outside the area, for Qt's sake."""
        x = self._left + (float(time) - self.times.first) * self._px_per_s
        return min(max(x, self._leftmost), self._rightmost)

    def xs_of(self, times: Floats | Ints) -> Floats:
        """Return the x of each time in an array, clamped as in `x_of`."""
        xs = self._left + (times - self.times.first) * self._px_per_s
        return np.asarray(np.clip(xs, self._leftmost, self._rightmost), np.float64)

    def time_at(self, x: float) -> float:
        return self.times.first + (x - self._left) / self._px_per_s

    def y_of(self, row: int) -> float:
        """Return the y of the middle of a row."""
        return self.rows.top() + (row - self.top_row + 0.5) * self.row_height

    def row_at(self, y: float) -> int:
        return self.top_row + math.floor((y - self.rows.top()) / self.row_height)

    def times_for(self, rows: range) -> TimeRange:
        """Return the times that show these rows well: whole windows, unless they are very long."""
        windows = self.display.windows
        indices = self.order[rows.start : rows.stop]
        if len(indices) == 0:
            return TimeRange.of_traffic(self.display)
        recorded = self.display.recorded
        marks = np.concatenate(
            [
                *(each.at(self.display.point).seconds[indices] for each in self.schedules),
                [recorded[index] for index in indices.tolist() if index in recorded],
            ]
        )
        # A diverging method can give times far outside the windows, which must not set the scale.
        opens, closes = float(windows.earliest[indices].min()), float(windows.latest[indices].max())
        marks = np.clip(marks, opens - EMPTY_SPAN_S, closes + EMPTY_SPAN_S)
        first, last = float(marks.min()), float(marks.max())
        reach = max(3 * (last - first), EMPTY_SPAN_S)
        first = max(min(first, opens), first - reach)
        last = min(max(last, closes), last + reach)
        return TimeRange(first, last).padded(FIT_PADDING_SHARE)

    def readable_times(self) -> TimeRange:
        """Return the times for the visible rows, cut short if a long gap would shrink the bars."""
        times = self.times_for(self.visible_rows)
        windows = self.display.windows
        if self.last_top_row == 0:
            return times
        window = float(np.median(windows.latest - windows.earliest))
        longest = max(window / _MIN_WINDOW_SHARE, 2 * EMPTY_SPAN_S)
        return TimeRange(times.first, min(times.last, times.first + longest))

    def _strip_label(self, schedule: DrawnSchedule, passage: Passage) -> str:
        several = len(self.display.scenario.points) > 1
        named = several and schedule is self.display.assigned and passage.point
        return f"{schedule.label} {passage.point}" if named else schedule.label

    def _measure_gutter(self, strip_labels: list[str]) -> None:
        """Measure the columns of a row's label: signs, callsign, wake, route, runway, deviation."""
        look = self.look
        display = self.display
        scenario = self.display.scenario
        longest_id = max(scenario.ids, key=len, default="TST101")
        longest_wake = max({each.wake or "" for each in scenario.aircraft}, key=len, default="")
        max_name_width = self.area.width() * _MAX_NAME_SHARE
        self.name_width = min(look.width("W" + longest_id, bold=True), max_name_width)
        self.wake_width = min(look.width("W" * len(longest_wake)), max_name_width / 3)
        self.deviation_width = look.width("+0:00:00") * 0.9
        self.star_width = look.line if display.priority else 0
        routes = [route.name for route in scenario.routes] if display.show_routes else []
        self.route_width = self._column_width(routes)
        self.final_width = self._column_width(scenario.finals if len(scenario.finals) > 1 else ())
        if self.final_width:
            pin_width = look.line * 0.7
            self.final_width += pin_width
        columns = look.line + self.name_width + self.wake_width + self.deviation_width
        columns += self.star_width + self.route_width + self.final_width
        longest_count = conflict_count_text(len(scenario))
        labels = max(map(look.width, strip_labels)) + look.width(longest_count) + 3 * look.gap
        self.gutter = math.ceil(max(columns + look.gap, min(labels, max_name_width)))

    def _column_width(self, names: Sequence[str]) -> float:
        widest = max((self.look.width(name) + self.look.gap for name in names), default=0)
        return min(widest, self.area.width() * _MAX_NAME_SHARE / 2)
