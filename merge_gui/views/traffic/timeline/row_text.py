"""The text in a row of the timeline: the label on the left, and the delays beside the bar."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from merge_gui.views.traffic.look import LEFT, RIGHT, Symbol, faded
from merge_gui.views.traffic.timeline.layout import TimelineLayout
from merge_gui.views.traffic.wording import delay_breakdown, format_deviation
from merge_gui.views.widgets.theme import STALE_OPACITY


class RowText:
    """Paints the text of rows. Each method takes an aircraft's index and the y of its row."""

    def __init__(self, painter: QPainter, layout: TimelineLayout) -> None:
        self._painter = painter
        self._layout = layout
        self._look = layout.look
        self._display = layout.display
        self._passage = layout.display.passage

    def paint_name(self, index: int, y: float, *, troubled: bool, emphasis: bool) -> None:
        """Paint the first part of the label: marks, callsign, wake class and route."""
        painter = self._painter
        layout = self._layout
        look = self._look
        theme = self._look.theme
        aircraft = self._display.scenario.aircraft[index]
        sign = QPointF(layout.area.left() + look.line * 0.6, y)
        colour = theme.muted if aircraft.id in self._display.frozen else theme.text
        if troubled:
            colour = theme.unsafe
            look.mark(painter, Symbol.CONFLICT, sign, look.line * 0.28, colour)
        top = y - look.line / 2
        name = QRectF(layout.area.left() + look.line, top, layout.name_width, look.line)
        look.write(painter, name, aircraft.id, colour, bold=emphasis)
        if aircraft.id in self._display.priority:
            star = QPointF(name.right() + look.line * 0.3, y)
            look.mark(painter, Symbol.PRIORITY, star, look.line * 0.4, theme.caution)
        cell = QRectF(name.right() + layout.star_width, top, layout.wake_width, look.line)
        look.write(painter, cell, aircraft.wake or "", theme.muted)
        if layout.route_width:
            cell = QRectF(cell.right() + look.gap, top, layout.route_width - look.gap, look.line)
            look.write(painter, cell, aircraft.route or "", theme.muted)

    def paint_outcome(self, index: int, y: float) -> None:
        """Paint the part of the label that depends on the result: runway and deviation."""
        painter = self._painter
        layout = self._layout
        look = self._look
        theme = self._look.theme
        assigned = self._display.assigned
        top = y - look.line / 2
        names_width = layout.name_width + layout.star_width + layout.wake_width + layout.route_width
        cell = QRectF(layout.area.left() + look.line, top, names_width, look.line)
        if layout.final_width:
            cell = QRectF(cell.right() + look.gap, top, layout.final_width - look.gap, look.line)
            self._paint_final(index, cell)
        if self._passage.present[index]:
            box = QRectF(cell.right(), top, layout.rows.left() - look.gap - cell.right(), look.line)
            deviation = self._passage.deviation(index)
            colour = theme.text if deviation else theme.muted
            ink = faded(colour, STALE_OPACITY if assigned.stale else 1)
            look.write(painter, box, format_deviation(deviation), ink, RIGHT)

    def _paint_final(self, index: int, cell: QRectF) -> None:
        """Paint the aircraft's runway, with a pin if it is fixed there."""
        look = self._look
        assigned = self._display.assigned
        fixed = assigned.scenario.aircraft[index].final
        ink = faded(look.theme.text, STALE_OPACITY if assigned.stale and not fixed else 1)
        text_box = cell.adjusted(0, 0, -look.line * 0.7, 0)
        look.write(self._painter, text_box, fixed or assigned.final_of(index), ink)
        if fixed:
            centre = QPointF(cell.right() - look.line * 0.3, cell.center().y())
            look.mark(self._painter, Symbol.PINNED, centre, look.line * 0.3, ink)

    def paint_delay_breakdown(self, index: int, y: float) -> None:
        """Write where the delay is taken, on the side of the bar that has more room."""
        layout = self._layout
        look = self._look
        assigned = self._display.assigned
        if not (parts := delay_breakdown(assigned, index)):
            return
        nominal, earliest, latest, _ = self._display.windows
        rows = layout.rows.adjusted(look.gap, 0, -look.gap, 0)
        top = y - look.line / 2
        left = min(layout.x_of(min(earliest[index], nominal[index])) - look.line / 2, rows.right())
        right = max(layout.x_of(latest[index]) + look.line / 2, rows.left())
        before = QRectF(rows.left(), top, left - rows.left(), look.line)
        after = QRectF(right, top, rows.right() - right, look.line)
        box, align = (after, LEFT) if after.width() >= before.width() else (before, RIGHT)
        for count in range(len(parts), 0, -1):
            shown = parts if count == len(parts) else [*parts[:count], "…"]
            text = " · ".join(shown)
            if look.width(text) <= box.width():
                ink = faded(look.theme.muted, STALE_OPACITY if assigned.stale else 1)
                look.write(self._painter, box, text, ink, align)
                return
