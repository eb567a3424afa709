"""Hit testing on the timeline: finds the aircraft, handle or explanation at a pixel."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from merge_gui.views.traffic.gestures.gesture import TimeHandle, time_of
from merge_gui.views.traffic.gestures.scaled_view import Grip
from merge_gui.views.traffic.timeline.layout import (
    ASSIGNED_STRIP,
    NOMINAL_STRIP,
    Strip,
    TimelineLayout,
)

_NOMINAL_STRIP_TIP = "When each aircraft would pass the merge point with no instructions."
_SCHEDULE_STRIP_TIP = (
    "When each aircraft passes. The box behind it is the safe interval τ, which the next must keep."
)
_STRIP_HANDLES = {NOMINAL_STRIP: TimeHandle.NOMINAL, ASSIGNED_STRIP: TimeHandle.ASSIGNED}


def strip_at(layout: TimelineLayout, point: QPointF) -> Strip | None:
    """Return the strip at a pixel's height, whether the pixel is on the strip or on its label."""
    return next((s for s in layout.strips if s.box.top() <= point.y() < s.box.bottom()), None)


def aircraft_of_row_at(layout: TimelineLayout, point: QPointF) -> int | None:
    """Return the index of the aircraft whose row is at a pixel's height, or None."""
    row = layout.row_at(point.y())
    on_a_row = layout.rows.top() <= point.y() < layout.rows.bottom() and row in layout.visible_rows
    return int(layout.order[row]) if on_a_row else None


def grip_at(layout: TimelineLayout, point: QPointF) -> Grip | None:
    """Return the aircraft and the handle at a pixel, in a row or in a strip."""
    if (strip := strip_at(layout, point)) is not None and strip.box.contains(point):
        return _grip_in_strip(layout, strip, point.x())
    if (index := aircraft_of_row_at(layout, point)) is None:
        return None
    if point.x() < layout.rows.left():
        return Grip(index, None)
    handle = _handle_in_row(layout, index, point.x())
    return None if handle is None else Grip(index, handle)


def tooltip_at(layout: TimelineLayout, point: QPointF) -> str:
    """Return the tooltip of the strip label or legend entry at a pixel, or "" if there is none."""
    strip = strip_at(layout, point)
    if strip is None or point.x() >= strip.box.left():
        return layout.legend.meaning_at(point)
    is_nominal = strip.schedule_index == NOMINAL_STRIP
    text = _NOMINAL_STRIP_TIP if is_nominal else _SCHEDULE_STRIP_TIP
    conflicts = int(strip.schedule.unsafe_in(strip.passage).sum())
    if conflicts and layout.display.mark_conflicts:
        text += f"\n{conflicts:,} aircraft break a rule at these times, such as by being too close."
        if is_nominal and layout.display.resolved:
            text += " The assigned times resolve that."
    return text


def aircraft_in(layout: TimelineLayout, box: QRectF) -> list[int]:
    """Return the indices of the visible aircraft whose label or window a box touches."""
    windows = layout.display.windows
    visible = layout.visible_rows
    first, last = layout.time_at(box.left()), layout.time_at(box.right())
    top = max(layout.row_at(box.top()), visible.start)
    rows = layout.order[top : max(min(layout.row_at(box.bottom()) + 1, visible.stop), top)]
    if box.left() >= layout.rows.left():
        rows = rows[(windows.latest[rows] >= first) & (windows.earliest[rows] <= last)]
    return [int(each) for each in rows]


def _handle_in_row(layout: TimelineLayout, index: int, x: float) -> TimeHandle | None:
    """Return the nearest mark or end of the bar within reach, or else the bar's own handle."""
    display = layout.display
    reach = layout.look.line * 0.45
    handle_x = {handle: layout.x_of(time_of(display, index, handle)) for handle in TimeHandle}
    has_assigned_mark = (
        display.assigned.present[index] or display.scenario.aircraft[index].pinned is not None
    )
    has_assigned_mark = has_assigned_mark and display.point is None
    # An end can be taken from outside the bar even when the assigned mark sits on it.
    distances = (
        {TimeHandle.ASSIGNED: abs(x - handle_x[TimeHandle.ASSIGNED])} if has_assigned_mark else {}
    )
    distances[TimeHandle.EARLIEST] = abs(x - handle_x[TimeHandle.EARLIEST] + 1)
    distances[TimeHandle.LATEST] = abs(x - handle_x[TimeHandle.LATEST] - 1)
    nearest = min(distances, key=distances.__getitem__)
    if has_assigned_mark and distances[TimeHandle.ASSIGNED] <= reach * 0.6:
        return TimeHandle.ASSIGNED
    if distances[nearest] <= reach:
        return nearest
    # A slot that opens late leaves the nominal mark outside its bar.
    first = min(handle_x[TimeHandle.EARLIEST], handle_x[TimeHandle.NOMINAL] - reach)
    return TimeHandle.NOMINAL if first <= x <= handle_x[TimeHandle.LATEST] else None


def _grip_in_strip(layout: TimelineLayout, strip: Strip, x: float) -> Grip | None:
    passage = strip.passage
    handle = _STRIP_HANDLES.get(strip.schedule_index)
    passing = passage.passing
    if len(passing) == 0:
        return None
    xs = layout.xs_of(passage.times[passing])
    nearest = int(np.abs(xs - x).argmin())
    if abs(xs[nearest] - x) <= layout.look.line * 0.3:
        return Grip(int(passing[nearest]), handle)
    ahead = int(np.searchsorted(xs, x)) - 1
    if strip.schedule_index != NOMINAL_STRIP and ahead >= 0 and layout.display.mark_conflicts:
        end = passage.times[passing[ahead]] + passage.intervals[ahead]
        if x <= layout.x_of(end):
            return Grip(int(passing[ahead]), handle)
    return None
