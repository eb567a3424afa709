"""The line that the trainee drags out of an aircraft, to give it a heading or send it direct."""

import cmath
from collections.abc import Mapping

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter

from merge_gui.training.scope.aids.offers import Offer, direct_offer, heading_offer
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.traffic.chart import (
    ChartCanvas,
    ChartLabel,
    LabelLine,
    LabelPlacer,
    write_label,
)
from merge_gui.views.traffic.chart.labels import nearest_in
from merge_gui.views.traffic.look import faded, pen
from merge_gui.views.train.scope.blocks import cleared_path
from solvers.airspace.chart.plane import course_of

_SHORTEST_LINES = 1.5
"""A shorter drag gives nothing, so that a slip is only a click, and dragging back cancels."""
_FIX_RADIUS_LINES = 0.6


class VectorLine:
    """A drag from one aircraft to the pointer. The aircraft may fly on meanwhile."""

    def __init__(self, canvas: ChartCanvas, callsign: str, pressed_at: QPointF) -> None:
        self.callsign = callsign
        self.pointer = pressed_at
        self._pressed_at = pressed_at
        self._canvas = canvas

    def offer(self, picture: TrafficPicture, place: complex) -> Offer | None:
        """Return the clearance that the line stands for; None if it is too short.

        `place` is where the aircraft is. A line that ends on a fix ahead on its route stands for
        "proceed direct", and any other for a heading.
        """
        if not self._is_drawn_out(place):
            return None
        if (fix := self._fix_at_pointer(picture)) is not None:
            return direct_offer(picture, self.callsign, fix)
        step = self._canvas.viewport.projection.place(self.pointer) - place
        return heading_offer(picture, self.callsign, course_of(cmath.phase(step)))

    def paint(self, painter: QPainter, picture: TrafficPicture, place: complex) -> None:
        """Paint the line and its clearance, the path that would be flown, and the fixes ahead."""
        if (offered := self.offer(picture, place)) is None:
            return
        look = self._canvas.look
        projection = self._canvas.viewport.projection
        colour = look.theme.unsafe if offered.refusal else look.theme.reference
        radius_px = look.line * _FIX_RADIUS_LINES
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(look.theme.reference, 1.3))
        for pixel in self._fix_pixels(picture).values():
            painter.drawEllipse(pixel, radius_px, radius_px)
        if not offered.refusal:
            ahead = cleared_path(offered.flight, picture.now)
            painter.setPen(pen(faded(colour, 0.8), 1.3, Qt.PenStyle.DotLine))
            painter.drawPolyline(projection.polygon(ahead))
        painter.setPen(pen(colour, 2))
        painter.drawLine(projection.pixel(place), self.pointer)
        lines = [LabelLine(offered.label, colour, bold=True)]
        if offered.refusal:
            lines.append(LabelLine(offered.refusal, colour))
        # An aircraft near the border is turned outward by dragging past the border.
        anchor = nearest_in(projection.area, self.pointer)
        label = ChartLabel("vector", anchor, tuple(lines), gap=look.line, needed=True)
        for box in LabelPlacer().place([label], look, projection.area).values():
            painter.fillRect(box, faded(look.theme.canvas, 1))
            write_label(painter, look, label, box)

    def _is_drawn_out(self, place: complex) -> bool:
        """Whether the pointer is well away from the aircraft and the press."""
        projection = self._canvas.viewport.projection
        starts = projection.pixel(place), self._pressed_at
        length_px = min(QLineF(start, self.pointer).length() for start in starts)
        return length_px >= self._canvas.look.line * _SHORTEST_LINES

    def _fix_pixels(self, picture: TrafficPicture) -> Mapping[str, QPointF]:
        fixes = picture.sky.flights[self.callsign].direct_fixes(picture.acts_at(self.callsign))
        projection = self._canvas.viewport.projection
        return {fix: projection.pixel(picture.sky.chart.place_of(fix)) for fix in fixes}

    def _fix_at_pointer(self, picture: TrafficPicture) -> str | None:
        reach_px = self._canvas.look.line * _FIX_RADIUS_LINES
        distances_px = {
            fix: QLineF(pixel, self.pointer).length()
            for fix, pixel in self._fix_pixels(picture).items()
        }
        near = (fix for fix, distance in distances_px.items() if distance <= reach_px)
        return min(near, key=distances_px.__getitem__, default=None)
