"""The radar scope's ruler, which measures range and bearing between aircraft or places."""

import cmath
from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter

from merge_gui.views.traffic.chart import ChartCanvas
from merge_gui.views.traffic.look import CENTRE, pen
from solvers.airspace.chart.plane import course_of

# An end of the line is a callsign, which follows that aircraft, or a fixed place on the chart.
_End = str | complex


class Ruler(QObject):
    """A range and bearing line on a chart.

    A drag draws the line while Shift is held, or once after `arm`. The owner keeps `places` up to
    date with the position of each callsign.
    """

    armed_changed = Signal(bool)

    def __init__(self, canvas: ChartCanvas, aircraft_at: Callable[[QPointF], str | None]) -> None:
        super().__init__(canvas)
        self.places: Mapping[str, complex] = {}
        self._canvas = canvas
        self._aircraft_at = aircraft_at
        self._ends: tuple[_End, _End] | None = None
        self._armed = False
        self._dragging = False
        canvas.installEventFilter(self)

    def arm(self, armed: bool) -> None:
        """Choose whether the next drag measures, even without Shift."""
        self._armed = armed
        self._canvas.setCursor(Qt.CursorShape.CrossCursor if armed else Qt.CursorShape.ArrowCursor)
        self.armed_changed.emit(armed)

    def clear(self) -> None:
        self._ends = None
        self.arm(False)
        self._canvas.update()

    @property
    def line(self) -> tuple[complex, complex] | None:
        """The places of both ends, or None if there is no line or its aircraft has landed."""
        if self._ends is None:
            return None
        first, last = (self.places.get(end) if isinstance(end, str) else end for end in self._ends)
        if first is None or last is None or first == last:
            return None
        return first, last

    @property
    def reading(self) -> str:
        """The range and bearing as text, or "" if there is no line."""
        if (line := self.line) is None:
            return ""
        step = line[1] - line[0]
        return f"{abs(step):.1f} NM {round(course_of(cmath.phase(step))) or 360:03}°"

    @property
    def text_boxes(self) -> list[QRectF]:
        """The box of the reading, if there is one, which data blocks must not cover."""
        if (line := self.line) is None:
            return []
        look = self._canvas.look
        middle = self._canvas.viewport.projection.pixel(sum(line) / 2)
        box = QRectF(0, 0, look.width(self.reading, bold=True) + look.gap, look.line)
        box.moveCenter(middle - QPointF(0, look.line * 0.8))
        return [box]

    def paint(self, painter: QPainter) -> None:
        if (line := self.line) is None:
            return
        look = self._canvas.look
        first, last = map(self._canvas.viewport.projection.pixel, line)
        painter.setPen(pen(look.theme.reference, 1.5))
        painter.drawLine(first, last)
        (box,) = self.text_boxes
        painter.fillRect(box, QColor(look.theme.canvas))
        look.write(painter, box, self.reading, look.theme.reference, CENTRE, bold=True)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        if event.type() == QEvent.Type.MouseButtonPress:
            measuring = self._armed or bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self._dragging = measuring and event.button() == Qt.MouseButton.LeftButton
            if self._dragging:
                self._ends = self._end_at(event), self._end_at(event)
            return self._dragging
        if not self._dragging or self._ends is None:
            return False
        self._ends = self._ends[0], self._end_at(event)
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._dragging = False
            self.arm(False)
        self._canvas.update()
        return True

    def _end_at(self, event: QMouseEvent) -> _End:
        at = event.position()
        return self._aircraft_at(at) or self._canvas.viewport.projection.place(at)
