"""Paints the strips under the timeline's rows, which show each schedule as one line of ticks."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.views.traffic.look import (
    CENTRE,
    RIGHT,
    Colour,
    Symbol,
    faded,
    horizontal_line,
)
from merge_gui.views.traffic.passage import NO_AIRCRAFT
from merge_gui.views.traffic.timeline.layout import (
    FIRST_OVERLAY_STRIP,
    NOMINAL_STRIP,
    Strip,
    TimelineLayout,
    conflict_count_text,
)
from merge_gui.views.traffic.timeline.legend import overlay_style
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers.arrays import Bools, Floats

# Ticks are drawn thinner when there are fewer pixels than this for each.
_DENSE_TICK_SPACING_PX = 5


class StripPainter:
    """Paints one strip: its label, a tick for each aircraft, the intervals and the conflicts."""

    def __init__(self, painter: QPainter, layout: TimelineLayout, strip: Strip) -> None:
        self._painter = painter
        self._layout = layout
        self._look = layout.look
        self._schedule_index, self._schedule, self._passage, self._label, self._box = strip
        self._passing = self._passage.passing
        self._xs = layout.xs_of(self._passage.times[self._passing])
        self._conflicts = self._schedule.unsafe_in(self._passage) & layout.display.mark_conflicts
        theme = self._look.theme
        # Nominal conflicts that the plan has resolved are no danger, so they are grey.
        resolved = self._schedule_index == NOMINAL_STRIP and layout.display.resolved
        self._conflict_colour = theme.muted if resolved else theme.unsafe
        self._colour = theme.text
        if self._schedule_index >= FIRST_OVERLAY_STRIP:
            _, self._colour = overlay_style(self._look, self._schedule_index - FIRST_OVERLAY_STRIP)

    def paint(self) -> None:
        painter = self._painter
        layout = self._layout
        theme = self._look.theme
        display = layout.display
        box = self._box
        painter.fillRect(
            horizontal_line(box.top(), layout.area.left(), box.right()), QColor(theme.grid)
        )
        self._paint_label()
        painter.save()
        painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
        self._paint_own_closures()
        if display.scenario.aircraft and not self._schedule.present.any():
            self._look.write(painter, box, "No schedule", theme.muted, CENTRE)
        painter.setOpacity(STALE_OPACITY if self._schedule.stale else 1)
        if display.mark_conflicts:
            if self._schedule_index != NOMINAL_STRIP:
                self._paint_intervals()
            self._paint_breaches()
        unsafe = self._conflicts[self._passing]
        self._paint_ticks(~unsafe, self._colour, 2)
        self._paint_ticks(unsafe, self._conflict_colour, 2)
        self._paint_ticks(display.flags(display.selection)[self._passing], theme.selection, 3)
        painter.restore()

    def _paint_own_closures(self) -> None:
        """Paint the closures of this strip's point only. Shared ones cross the whole picture."""
        layout = self._layout
        shared = self._layout.display.passage.closures
        for start, end in set(self._passage.closures).difference(shared):
            left, right = layout.x_of(start), layout.x_of(end)
            box = QRectF(left, self._box.top(), max(right - left, 1), self._box.height())
            self._look.closure(self._painter, box)
            # Keep the word "closed" clear of the interval of the last aircraft before the closure.
            times = self._passage.times[self._passing]
            free_from = (times + self._passage.intervals)[times < end].max(initial=start)
            if free_from < end:
                box.setLeft(layout.x_of(free_from))
                self._look.label_closure(self._painter, box & self._box)

    def _paint_label(self) -> None:
        painter = self._painter
        look = self._look
        area = self._layout.area
        left, right = area.left() + look.gap, self._box.left() - look.gap
        box = QRectF(left, self._box.top(), right - left, self._box.height())
        if count := int(self._conflicts.sum()):
            text = conflict_count_text(count)
            if look.width(self._label) + look.gap + look.width(text) <= box.width():
                look.write(painter, box, text, self._conflict_colour, RIGHT)
            else:
                # The legend explains the cross, and the tooltip gives the number.
                box.setRight(right - look.line * 0.85)
                centre = QPointF(box.right() + look.line * 0.4, box.center().y())
                look.mark(painter, Symbol.CONFLICT, centre, look.line * 0.28, self._conflict_colour)
        ink = faded(self._colour, 0.5 if self._schedule.stale else 1)
        look.write(painter, box, self._label, ink)

    def _paint_intervals(self) -> None:
        """Paint a box behind each aircraft for the time that its follower must leave free."""
        look = self._look
        passage = self._passage
        ids = self._layout.display.scenario.ids
        ends = self._layout.xs_of(passage.times[self._passing] + passage.intervals)
        inset = look.gap // 2 + 1
        self._paint_spans(self._xs, ends, look.tint(look.theme.closure, 0.25), inset)
        room = np.minimum(ends, np.append(self._xs[1:], np.inf))
        room = np.minimum(room, self._box.right()) - self._xs
        for at in np.flatnonzero((room > 2 * look.line) & (self._xs >= self._box.left())):
            name = ids[self._passing[at]]
            if look.width(name) + look.gap <= room[at]:
                box = QRectF(self._xs[at] + 1, self._box.top(), room[at], self._box.height())
                look.write(self._painter, box, name, look.theme.text, CENTRE)

    def _paint_breaches(self) -> None:
        """Join each pair that is too close with a band, and add a cross where there is room."""
        look = self._look
        passage = self._passage
        layout = self._layout
        if self._schedule.stale:
            return
        followers = self._passing[passage.too_close_behind[self._passing] != NO_AIRCRAFT]
        lefts = layout.xs_of(passage.times[passage.too_close_behind[followers]])
        rights = layout.xs_of(passage.times[followers])
        self._paint_spans(lefts, rights, look.tint(self._conflict_colour, 0.3), look.gap // 2 + 1)
        radius = look.line * 0.26
        free_from = self._box.left()
        for x in np.unique(np.round((lefts + rights) / 2)).tolist():
            if free_from <= x <= self._box.right():
                centre = QPointF(x, self._box.center().y())
                look.mark(self._painter, Symbol.CONFLICT, centre, radius, self._conflict_colour)
                free_from = x + 2.5 * radius

    def _paint_ticks(self, chosen: Bools, colour: Colour, width: int) -> None:
        # Once the ticks are dense, thinner ones keep the lulls visible.
        if (
            np.count_nonzero(self._visible(self._xs, self._xs)) * _DENSE_TICK_SPACING_PX
            > self._box.width()
        ):
            width -= 1
        lefts = np.round(self._xs[chosen] - width / 2)
        self._paint_spans(lefts, lefts + width, colour, 2)

    def _paint_spans(self, lefts: Floats, rights: Floats, colour: Colour, inset: int) -> None:
        """Paint boxes, merging those that touch so that dense traffic takes few draw calls."""
        visible = self._visible(lefts, rights)
        if not visible.any():
            return
        order = np.argsort(lefts[visible])
        lefts, rights = lefts[visible][order], np.maximum.accumulate(rights[visible][order])
        apart = lefts[1:] > rights[:-1] + 0.5
        starts, ends = lefts[np.append(True, apart)], rights[np.append(apart, True)]
        top = self._box.top() + inset
        height = self._box.height() - 2 * inset
        spans = zip(starts.tolist(), (ends - starts).tolist(), strict=True)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(colour))
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._painter.drawRects([QRectF(left, top, width, height) for left, width in spans])
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _visible(self, lefts: Floats, rights: Floats) -> Bools:
        return (rights >= self._box.left()) & (lefts <= self._box.right())
