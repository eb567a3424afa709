"""Paints the ladder, on the screen or into an exported picture."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.ladder.layout import (
    LadderColumn,
    LadderLabel,
    LadderLayout,
    shown_sequence,
)
from merge_gui.views.traffic.look import (
    RIGHT,
    Symbol,
    faded,
    horizontal_line,
    pen,
    vertical_line,
)
from merge_gui.views.traffic.point_chooser import point_title_width
from merge_gui.views.traffic.time_windows import reachable_times_at
from merge_gui.views.traffic.wording import point_title
from merge_gui.views.widgets.theme import STALE_OPACITY
from merge_gui.views.widgets.ticks import clock_step, clock_ticks, tick_label

_MIN_TICK_SPACING_PX = 4
_MIN_ADVICE_WIDTH_LINES = 7


def paint(painter: QPainter, layout: LadderLayout, placeholder: str = "No aircraft") -> None:
    """Paint the whole ladder. `placeholder` is the text shown if there are no aircraft."""
    look = layout.look
    display = layout.display
    painter.save()
    painter.fillRect(layout.area, QColor(look.theme.canvas))
    _paint_headings(painter, layout)
    painter.setClipRect(layout.body, Qt.ClipOperation.IntersectClip)
    _paint_backdrop(painter, layout)
    _paint_scale(painter, layout)
    for column in layout.columns:
        _paint_times(painter, layout, column)
    labeller = _LabelPainter(painter, layout)
    for label in layout.labels:
        labeller.paint(label)
    if not display.scenario.aircraft:
        look.guide(painter, layout.body.adjusted(layout.scale_x, 0, 0, 0), placeholder)
    painter.restore()


def note(layout: LadderLayout) -> str:
    """Return the heading's note, which counts the aircraft that are off the scale or unlabelled."""
    display = layout.display
    assigned = layout.display.assigned
    times = layout.times
    seconds = display.passage.seconds[shown_sequence(display)]
    to_pass = seconds >= (-np.inf if display.now is None else display.now)
    counts = {
        "later": np.count_nonzero(seconds > times.last),
        "earlier": np.count_nonzero(to_pass & (seconds < times.first)),
        "unlabelled": len(layout.visible) - len(layout.labels),
    }
    parts = [f"{count} {text}" for text, count in counts.items() if count]
    if len(assigned.times) and not assigned.present.any():
        parts.insert(0, "No schedule: nominal times")
    return " · ".join(parts)


def _paint_headings(painter: QPainter, layout: LadderLayout) -> None:
    look = layout.look
    display = layout.display
    box = layout.heading.adjusted(look.gap, 0, 0, 0)
    if width := point_title_width(display, look):
        place = QRectF(box.x(), box.y(), width, box.height())
        look.write(
            painter, place, point_title(display.scenario, display.point), look.theme.text, bold=True
        )
    look.write(painter, box.adjusted(width, 0, 0, 0), note(layout), look.theme.muted)
    if len(layout.columns) == 1:
        return
    for column in layout.columns:
        title = QRectF(column.labels_x, layout.titles.top(), column.label_width, look.line)
        look.write(painter, title, column.lane.point, look.theme.text, bold=True)


def _paint_backdrop(painter: QPainter, layout: LadderLayout) -> None:
    look = layout.look
    theme = layout.look.theme
    display = layout.display
    body = layout.body
    left, right = layout.scale_x, layout.columns[-1].right
    for column in layout.columns:
        for start, end in column.lane.closures:
            top, bottom = max(layout.y_of(end), body.top()), min(layout.y_of(start), body.bottom())
            if top <= bottom:
                box = QRectF(
                    column.scale_x, top, column.right - column.scale_x, max(bottom - top, 1)
                )
                look.closure(painter, box)
                if not any(
                    label.box.intersects(look.closure_label_box(box)) for label in layout.labels
                ):
                    look.label_closure(painter, box)
    if display.now is not None:
        past = QRectF(QPointF(body.left(), layout.y_of(display.now)), body.bottomRight())
        painter.fillRect(past.normalized() & body, faded(theme.closure, 0.18))
    for time, colour in ((display.now, theme.text), (display.cursor, theme.selection)):
        if time is not None and time in layout.times:
            painter.fillRect(
                horizontal_line(layout.y_of(time), left - look.gap, right, 2), QColor(colour)
            )


def _paint_scale(painter: QPainter, layout: LadderLayout) -> None:
    look = layout.look
    times = layout.times
    body = layout.body
    x = layout.scale_x
    display = layout.display
    ink = QColor(layout.look.theme.muted)
    start = display.scenario.start
    seconds_per_px = times.span / body.height()
    for column in layout.columns:
        painter.fillRect(vertical_line(column.scale_x, body.top(), body.bottom()), ink)
    minor = clock_step(max(seconds_per_px * _MIN_TICK_SPACING_PX, 60))
    for time in clock_ticks(times.first, times.last, minor, start):
        painter.fillRect(horizontal_line(layout.y_of(time), x - look.gap * 0.6, x), ink)
    major = clock_step(max(seconds_per_px * look.line * 1.6, 60))
    box = QRectF(body.left(), 0, x - body.left() - 1.7 * look.gap, look.line)
    now_y = -np.inf if display.now is None else layout.y_of(display.now)
    for time in clock_ticks(times.first, times.last, major, start):
        y = layout.y_of(time)
        painter.fillRect(horizontal_line(y, x - look.gap * 1.3, x), ink)
        box.moveTop(y - look.line / 2)
        if body.contains(box) and abs(y - now_y) >= look.line:
            look.write(painter, box, tick_label(time, major, start), ink, RIGHT)
    if display.now is not None and display.now in times:
        box.moveTop(now_y - look.line / 2)
        look.write(painter, box, "now", look.theme.text, RIGHT, bold=True)


def _paint_times(painter: QPainter, layout: LadderLayout, column: LadderColumn) -> None:
    """Paint a notch for every aircraft, labelled or not, and the selected one's reachable times."""
    look = layout.look
    theme = layout.look.theme
    display = layout.display
    x = column.scale_x
    for index in display.indices(display.selection[-1:]):
        for first, last in reachable_times_at(display.scenario, index, column.lane.point):
            reach = vertical_line(x + 3, layout.y_of(last) - 1, layout.y_of(first) + 1, 5)
            painter.fillRect(reach, faded(theme.selection, 0.45))
    visible = layout.visible_in(column)
    body = layout.body
    times = layout.times
    heights = (display.passage.seconds[visible] - times.first) * body.height() / times.span
    troubled = display.flag_troubled()[visible]
    for chosen, colour in ((~troubled, theme.text), (troubled, theme.unsafe)):
        ink = faded(colour, STALE_OPACITY if display.assigned.stale else 1)
        for height in np.unique(np.round(heights[chosen])).tolist():
            painter.fillRect(horizontal_line(body.bottom() - height, x, x + look.gap, 2), ink)


class _LabelPainter:
    """Paints labels: time, callsign, wake class, deviation and, if there is room, the advice.

    The constructor measures the width of each cell, so that the cells of all labels line up.
    """

    def __init__(self, painter: QPainter, layout: LadderLayout) -> None:
        self._painter = painter
        self._layout = layout
        look = layout.look
        display = layout.display
        self._troubled = display.flag_troubled()
        self._selection = set(display.selection)
        shown = [display.scenario.aircraft[label.aircraft] for label in layout.labels]
        name = max((look.width(each.id, bold=True) for each in shown), default=0)
        wake = max((look.width(each.wake or "") for each in shown), default=0)
        deviations = ("+00:00", *(label.deviation for label in layout.labels))
        self._clock_width = look.width("00:00:00")
        self._wake_width = min(wake, 3 * look.line)
        self._deviation_width = max(map(look.width, deviations)) + look.gap
        routes = (look.width(each.route or "") for each in shown if display.show_routes)
        self._route_width = min(max(routes, default=0), 5 * look.line)
        room = layout.columns[0].label_width - self._deviation_width - look.line - 2 * look.gap
        # A narrow column drops these cells. The scale gives the time, and the tooltip the rest.
        if (
            room < name + self._clock_width + self._wake_width + look.gap
            and len(layout.columns) > 1
        ):
            self._clock_width = 0
            self._wake_width = 0
            self._route_width = 0
        # The advice matters more than the route, which the timeline gives too.
        if (
            room
            < name
            + self._clock_width
            + self._wake_width
            + self._route_width
            + _MIN_ADVICE_WIDTH_LINES * look.line
        ):
            self._route_width = 0
        room -= sum(
            each + look.gap
            for each in (self._clock_width, self._wake_width, self._route_width)
            if each
        )
        self._name_width = max(min(name, room + look.gap, 12 * look.line), look.line)

    def paint(self, label: LadderLabel) -> None:
        painter = self._painter
        layout = self._layout
        look = self._layout.look
        theme = look.theme
        display = layout.display
        index = label.aircraft
        aircraft = display.scenario.aircraft[index]
        assigned = display.assigned
        dimmed = assigned.stale or not (assigned.present[index] or self._troubled[index])
        painter.setOpacity(STALE_OPACITY + 0.15 if dimmed else 1)
        colour = action_colour(theme, label.action)
        border = self._border_colour(index)
        painter.setPen(pen(border or theme.muted, 1.5 if border else 1))
        point_on_scale = QPointF(
            layout.column_of(index).scale_x + look.gap, layout.y_of(display.passage.seconds[index])
        )
        painter.drawLine(point_on_scale, QPointF(label.box.left(), label.box.center().y()))
        painter.setPen(pen(border, 2) if border else pen(look.tint(colour, 0.5)))
        painter.setBrush(look.tint(colour, 0.16))
        painter.drawRoundedRect(label.box, 3, 3)

        ink = theme.muted if aircraft.id in display.frozen else theme.text
        cell = QRectF(label.box.x(), label.box.y(), 0, label.box.height())
        for text, width, bold in (
            (label.clock, self._clock_width, False),
            (aircraft.id, self._name_width, True),
            (aircraft.wake or "", self._wake_width, False),
            (aircraft.route or "", self._route_width, False),
        ):
            if width:
                cell = _next_cell(cell, look.gap, width)
                look.write(painter, cell, text, ink, bold=bold)
        cell = _next_cell(cell, look.gap, self._deviation_width)
        painter.fillRect(cell.adjusted(0, 1, 0, -1), look.tint(colour, 0.7))
        look.write(
            painter, cell.adjusted(0, 0, -look.gap / 2, 0), label.deviation, theme.text, RIGHT
        )
        cell = _next_cell(cell, 0, look.line)
        self._paint_status_symbol(index, cell.center())
        if aircraft.id in display.priority:
            cell = _next_cell(cell, 0, look.line)
            look.mark(painter, Symbol.PRIORITY, cell.center(), look.line * 0.4, theme.caution)
        cell = _next_cell(cell, 0, label.box.right() - look.gap - cell.right())
        if cell.width() > 3 * look.line:
            look.write(painter, cell, label.advice, ink)
        painter.setOpacity(1)

    def _border_colour(self, index: int) -> str:
        """Return the colour of a label's highlighted border, or "" for the ordinary border."""
        theme = self._layout.look.theme
        display = self._layout.display
        aircraft_id = display.scenario.ids[index]
        if aircraft_id in self._selection:
            return theme.selection
        if aircraft_id in display.hinted:
            return theme.caution
        return theme.unsafe if self._troubled[index] else ""

    def _paint_status_symbol(self, index: int, centre: QPointF) -> None:
        look = self._layout.look
        display = self._layout.display
        aircraft = display.scenario.aircraft[index]
        for applies, symbol, colour in (
            (self._troubled[index], Symbol.CONFLICT, look.theme.unsafe),
            (aircraft.id in display.frozen, Symbol.FROZEN, look.theme.muted),
            (aircraft.pinned is not None, Symbol.PINNED, look.theme.text),
            (aircraft.final is not None, Symbol.PINNED, look.theme.muted),
        ):
            if applies:
                look.mark(self._painter, symbol, centre, look.line * 0.33, colour)
                return


def _next_cell(cell: QRectF, gap: float, width: float) -> QRectF:
    return QRectF(cell.right() + gap, cell.y(), width, cell.height())
