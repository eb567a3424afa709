"""Paints the rows of the timeline: each aircraft's label, bar and marks."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.look import (
    Symbol,
    faded,
    horizontal_line,
    pen,
    vertical_line,
)
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.views.traffic.timeline.bars import bands, paint_band
from merge_gui.views.traffic.timeline.layout import TimelineLayout
from merge_gui.views.traffic.timeline.legend import overlay_style
from merge_gui.views.traffic.timeline.row_text import RowText
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers import Action

_MIN_ROW_HEIGHT_PX = 2


class RowPainter:
    """Paints the visible rows, in two layers: `paint_lower_layer` and then `paint_upper_layer`."""

    def __init__(self, painter: QPainter, layout: TimelineLayout) -> None:
        self._painter = painter
        self._layout = layout
        self._look = layout.look
        self._display = layout.display
        display = self._display
        self._passage = display.passage
        self._selected = display.flags(display.selection)
        self._hinted = display.flags(display.hinted)
        self._troubled = display.flag_troubled()
        self._highlighted = self._selected | self._hinted | self._troubled
        self._height = max(layout.row_height, _MIN_ROW_HEIGHT_PX)
        self._radius = min(self._height * 0.42, layout.look.line * 0.5)
        # An overview of thousands has more rows than pixels, and shows a sample of them.
        rows = layout.visible_rows[:: math.ceil(_MIN_ROW_HEIGHT_PX / layout.row_height)]
        self._row_positions = [(int(layout.order[row]), layout.y_of(row)) for row in rows]
        self._text = RowText(painter, layout)

    def paint_lower_layer(self) -> None:
        """Paint what does not depend on the assigned times: highlights, names and bars."""
        for index, y in self._row_positions:
            self._paint_highlight(index, y)
        for index, y in self._labelled_rows():
            emphasis = bool(self._selected[index] or self._hinted[index])
            self._text.paint_name(index, y, troubled=self._troubled[index], emphasis=emphasis)
        if self._layout.labelled:
            with self._clipped_to_rows():
                for index, y in self._row_positions:
                    self._paint_bar(index, y)

    def paint_upper_layer(self) -> None:
        """Paint what depends on the assigned times: deviations, runways and marks."""
        for index, y in self._labelled_rows():
            self._text.paint_outcome(index, y)
        with self._clipped_to_rows():
            if not self._layout.labelled:
                self._paint_overview(self._row_positions)
                return
            if self._display.scenario.points:
                for index, y in self._row_positions:
                    self._text.paint_delay_breakdown(index, y)
            for index, y in self._row_positions:
                self._paint_marks(index, y)

    def _labelled_rows(self) -> Iterator[tuple[int, float]]:
        """Yield the index and y of each row whose label clears the previous label."""
        rows = self._layout.rows
        line = self._look.line
        free_from = rows.top() - 0.5
        lowest = rows.bottom() - line + 0.5
        for index, y in self._row_positions:
            if free_from <= y - line / 2 <= lowest:
                yield index, y
                free_from = y + line / 2 - 0.5

    @contextmanager
    def _clipped_to_rows(self) -> Iterator[None]:
        self._painter.save()
        clip = self._layout.rows.adjusted(0, -2, 0, 2)
        self._painter.setClipRect(clip, Qt.ClipOperation.IntersectClip)
        yield
        self._painter.restore()

    def _paint_overview(self, row_positions: list[tuple[int, float]]) -> None:
        """Paint rows too thin for symbols, as plain bars with a dot at the assigned time."""
        painter = self._painter
        layout = self._layout
        passage = self._passage
        theme = self._look.theme
        height = max(self._height * 0.75, _MIN_ROW_HEIGHT_PX)
        colours = {action: QColor(action_colour(theme, action)) for action in Action}
        dot = faded(theme.text, STALE_OPACITY if self._display.assigned.stale else 1)
        for index, y in row_positions:
            top = y - height / 2
            for action, first, last in self._bands(index):
                left = layout.x_of(first)
                painter.fillRect(
                    QRectF(left, top, layout.x_of(last) - left, height), colours[action]
                )
            if (recorded := self._display.recorded.get(index)) is not None:
                mark = QRectF(layout.x_of(recorded) - 1, top, 2, height)
                painter.fillRect(mark, QColor(theme.reference))
            if passage.present[index]:
                painter.fillRect(QRectF(layout.x_of(passage.times[index]) - 1, top, 2, height), dot)

    def _bands(self, index: int) -> list[tuple[Action, int, int]]:
        display = self._display
        path = display.path_of(index) if display.scenario.points else None
        return list(bands(display.scenario, index, path, display.point))

    def _paint_highlight(self, index: int, y: float) -> None:
        if not self._highlighted[index]:
            return
        theme = self._look.theme
        area = self._layout.area
        row = QRectF(area.left(), y - self._height / 2, area.width(), self._height)
        for flags, colour in (
            (self._troubled, theme.unsafe),
            (self._hinted, theme.caution),
            (self._selected, theme.selection),
        ):
            if flags[index]:
                self._painter.fillRect(row, faded(colour, 0.13))
                self._painter.fillRect(QRectF(row.x(), row.y(), 3, row.height()), QColor(colour))

    def _paint_bar(self, index: int, y: float) -> None:
        painter = self._painter
        layout = self._layout
        look = self._look
        scenario = self._display.scenario
        windows = self._display.windows
        earliest, latest = int(windows.earliest[index]), int(windows.latest[index])
        if latest < layout.times.first or earliest > layout.times.last:
            self._paint_offscreen_arrow(y, later=earliest > layout.times.last)
            return
        top = round(y - min(self._height * 0.6, look.line * 0.9) / 2)
        height = 2 * round(y - top)
        painter.setOpacity(0.45 if scenario.ids[index] in self._display.frozen else 1)
        if scenario.points and self._display.point is None and len(scenario.paths_of(index)) > 1:
            # A thin line shows the times that only the aircraft's other branches reach.
            for first, last in scenario.reachable_times(index):
                line = horizontal_line(y, layout.x_of(first), layout.x_of(last), 3)
                painter.fillRect(line, look.tint(look.theme.muted, 0.4))
        parts = self._bands(index)
        for action, first, last in parts:
            left, right = layout.x_of(first), layout.x_of(last)
            if right >= layout.rows.left() and left <= layout.rows.right():
                paint_band(painter, look, action, QRectF(left, top, right - left, height))
        selected = bool(self._selected[index])
        colour = QColor(look.theme.selection if selected else look.theme.muted)
        for end in (earliest, latest):
            # Under a running clock an end may be out of reach, and would stand apart from its bar.
            if self._display.now is not None and not any(a <= end <= b for _, a, b in parts):
                continue
            tick = vertical_line(layout.x_of(end), top - 1, top + height + 1, 2 if selected else 1)
            painter.fillRect(tick, colour)
        painter.setOpacity(1)

    def _paint_offscreen_arrow(self, y: float, *, later: bool) -> None:
        """Paint a small arrow at the edge beyond which the row's bar lies."""
        rows = self._layout.rows
        size = self._look.line * 0.2
        tip, back = (rows.right() - size, -size) if later else (rows.left() + size, size)
        self._painter.setPen(pen(self._look.theme.muted))
        self._painter.drawPolyline(
            [QPointF(tip + back, y - size), QPointF(tip, y), QPointF(tip + back, y + size)]
        )

    def _paint_marks(self, index: int, y: float) -> None:
        painter = self._painter
        layout = self._layout
        look = self._look
        theme = self._look.theme
        display = self._display
        radius = self._radius
        aircraft = display.scenario.aircraft[index]
        assigned = display.assigned
        passage = self._passage
        nominal_time = int(display.windows.nominal[index])
        pinned = aircraft.pinned if display.point is None else None
        nominal = QPointF(layout.x_of(nominal_time), y)
        colour = theme.unsafe if self._troubled[index] else theme.text
        if passage.times[index] != nominal_time or assigned.stale:
            if passage.present[index]:
                ends = sorted((nominal.x(), layout.x_of(passage.times[index])))
                link = faded(theme.text, 0.6 * (STALE_OPACITY if assigned.stale else 1))
                painter.fillRect(horizontal_line(y, ends[0], ends[1]), link)
            look.mark(painter, Symbol.NOMINAL, nominal, radius * 0.85, theme.text)
        if (recorded := display.recorded.get(index)) is not None:
            landed = QPointF(layout.x_of(recorded), y)
            look.mark(painter, Symbol.RECORDED, landed, radius, theme.reference)
        for number, overlay in enumerate(display.overlays):
            symbol, own_colour = overlay_style(look, number)
            unsafe = display.mark_conflicts and overlay.unsafe[index]
            self._paint_time(overlay, index, y, symbol, theme.unsafe if unsafe else own_colour)
        if aircraft.id in display.frozen:
            frozen_colour = theme.unsafe if self._troubled[index] else theme.muted
            self._paint_time(assigned, index, y, Symbol.FROZEN, frozen_colour)
            return
        if pinned != passage.times[index]:
            self._paint_time(assigned, index, y, Symbol.ASSIGNED, colour)
        if pinned is not None:
            pin = QPointF(layout.x_of(pinned), y)
            look.mark(painter, Symbol.PINNED, pin, radius, colour)
        if self._hinted[index]:
            painter.setPen(pen(theme.caution, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            centre = QPointF(layout.x_of(passage.seconds[index]), y)
            painter.drawEllipse(centre, radius * 1.5, radius * 1.5)

    def _paint_time(
        self, schedule: DrawnSchedule, index: int, y: float, symbol: Symbol, colour: str
    ) -> None:
        if (passage := schedule.at(self._display.point)).present[index]:
            centre = QPointF(self._layout.x_of(passage.times[index]), y)
            ink = faded(colour, STALE_OPACITY if schedule.stale else 1)
            self._look.mark(self._painter, symbol, centre, self._radius, ink)
