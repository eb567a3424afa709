"""The chart itself on any painter: all that does not move as the traffic does."""

import dataclasses
from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.views.traffic.chart import furniture
from merge_gui.views.traffic.chart.features import Marks, corners, lines_of, names, ranks
from merge_gui.views.traffic.chart.furniture import shape
from merge_gui.views.traffic.chart.labels import Placer, write_label
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.layer import Layer
from merge_gui.views.traffic.look import Colour, Look, faded, pen
from solvers import Action
from solvers.airspace import Chart, TrackKey, outlines, runway_ends
from solvers.airspace.flight.path import Places

NO_MARKS = Marks()
_TRIANGLE = (-1j, 0.9 + 0.6j, -0.9 + 0.6j)
_DIAMOND = (-1j, 1, 1j, -1)
_CHEVRON = (-1 + 0.7j, 0.4, -1 - 0.7j)
_ARROW_AFTER_LINES = 1.6
_CENTRE_LINE_MILES = 10


class Ground:
    """Keeps its layers as pixmaps, so a frame in which only the traffic moves is one copy.

    On paper or in an SVG it draws shapes and text instead.
    """

    def __init__(self) -> None:
        self.written: list[QRectF] = []
        """Where the last picture has text, for data blocks to avoid."""
        self._placer = Placer()
        self._placed_for: tuple[float, Look, Marks] | None = None
        self._backdrop, self._whole = Layer(), Layer()

    def paint(
        self,
        painter: QPainter,
        chart: Chart,
        projection: Projection,
        look: Look,
        marks: Marks = NO_MARKS,
        *,
        heading_px: float = 0,
    ) -> None:
        """Fill the projection's area with the chart. No label is put in the top `heading_px`."""
        centre, size = ring_centre(chart), projection.area.size()

        def backdrop(on: QPainter) -> None:
            on.fillRect(projection.area, QColor(look.theme.canvas))
            furniture.paint_rings(on, projection, look, centre)

        def whole(on: QPainter) -> None:
            self._backdrop.paint(on, size, (projection, look, centre), backdrop)
            _Features(on, chart, projection, look, marks).paint()
            self._write(on, chart, projection, look, marks, heading_px)

        self._whole.paint(painter, size, (projection, look, chart, marks, heading_px), whole)

    def _write(
        self,
        painter: QPainter,
        chart: Chart,
        projection: Projection,
        look: Look,
        marks: Marks,
        heading_px: float,
    ) -> None:
        # The note's figures change at each step of a drag, which is no reason to move the labels.
        setting = projection.scale, look, dataclasses.replace(marks, note="")
        if self._placed_for != setting:
            self._placed_for = setting
            self._placer.forget()
        key = furniture.paint_key(painter, projection, look, chart.wind)
        labels = names(chart, projection, look, marks)
        labels += furniture.ring_names(projection, look, ring_centre(chart))
        used = [chart.place_of(fix) for fix, rank in ranks(chart).items() if rank < 4]
        half = look.line * 0.2
        symbols = [
            QRectF(at.real - half, at.imag - half, 2 * half, 2 * half)
            for at in projection.pixels(used).tolist()
        ]
        ink = projection.pixels(np.concatenate([used, *lines_of(chart)]))
        heading = QRectF(0, 0, projection.width, heading_px)
        keep_off = [key, heading, *symbols]
        boxes = self._placer.place(labels, look, projection.area, keep_off=keep_off, ink=ink)
        for label in labels:
            if label.key in boxes:
                write_label(painter, look, label, boxes[label.key])
        self.written = [key, *boxes.values()]


def ring_centre(chart: Chart) -> complex:
    """The first runway's threshold, or else the first final point."""
    if chart.runways:
        return runway_ends(chart, chart.runways[0])[0]
    return chart.place_of(next(each.at.fix for each in chart.points if each.leg is None))


class _Features:
    def __init__(
        self, painter: QPainter, chart: Chart, projection: Projection, look: Look, marks: Marks
    ) -> None:
        self._painter, self._chart, self._projection = painter, chart, projection
        self._look, self._marks = look, marks
        self._outlines = outlines(chart)

    def paint(self) -> None:
        look, chart = self._look, self._chart
        self._paint_schemes()
        self._paint_runways()
        self._paint_tracks(
            (k for k in chart.tracks if k.route), look.tint(look.theme.muted, 0.7), 1
        )
        self._paint_tracks((k for k in chart.tracks if not k.route), look.theme.muted, 1.8)
        colour = self._marks.colour or look.theme.selection
        self._paint_tracks(self._marks.tracks_on(chart), colour, 2.4)
        self._paint_fixes(colour)

    def _paint_schemes(self) -> None:
        painter, theme = self._painter, self._look.theme
        # Routes share schemes and holds, and a tint laid twice would look like another colour.
        areas: dict[object, tuple[Action, Places, Places]] = {}
        for key, outline in self._outlines.items():
            for each in outline.schemes:
                first, last = (
                    int(np.abs(outline.usual - e).argmin()) for e in each.longest[[0, -1]]
                )
                back = outline.usual[first : last + 1][::-1]
                areas[each.scheme.fix, each.handle] = Action.STRETCH, each.longest, back
            if (lap := outline.hold) is not None:
                far = np.round(lap[len(lap) // 2])
                areas[self._chart.tracks[key].hold, far] = Action.HOLD, lap, lap[:0]
        for action, line, back in areas.values():
            colour = action_colour(theme, action)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colour, 0.13))
            painter.drawPolygon(self._projection.polygon(corners(np.concatenate((line, back)))))
            painter.setPen(pen(colour, 1.5))
            painter.drawPolyline(self._projection.polygon(corners(line)))

    def _paint_runways(self) -> None:
        painter, look, pixel = self._painter, self._look, self._projection.pixel
        for runway in self._chart.runways:
            threshold, end = runway_ends(self._chart, runway)
            way = (end - threshold) / runway.miles
            painter.setPen(pen(look.tint(look.theme.muted, 0.6), 1, Qt.PenStyle.DashLine))
            painter.drawLine(pixel(threshold - way * _CENTRE_LINE_MILES), pixel(threshold))
            painter.setPen(pen(look.theme.text, max(3, 0.04 * self._projection.scale)))
            miles = max(runway.miles, 0.8 * look.line / self._projection.scale)
            painter.drawLine(pixel(threshold), pixel(threshold + way * miles))

    def _paint_tracks(self, keys: Iterable[TrackKey], colour: Colour, width: float) -> None:
        painter, projection = self._painter, self._projection
        painter.setPen(pen(colour, width))
        for key in keys:
            line = self._outlines[key].usual
            painter.drawPolyline(projection.polygon(corners(line)))
            pixels = projection.pixels(line)
            along = np.abs(np.diff(pixels)).cumsum()
            at = int(along.searchsorted(_ARROW_AFTER_LINES * self._look.line))
            if at < len(along) and along[-1] > 2 * _ARROW_AFTER_LINES * self._look.line:
                step = complex(pixels[at + 1] - pixels[at])
                size = step / abs(step) * self._look.line * 0.3
                painter.drawPolyline(shape(complex(pixels[at]), size, _CHEVRON))

    def _paint_fixes(self, marking: Colour) -> None:
        painter, look, chart = self._painter, self._look, self._chart
        theme, line = look.theme, look.line
        for fix in self._marks.fixes_on(chart):
            painter.setPen(pen(marking, 2))
            painter.setBrush(faded(marking, 0.18))
            painter.drawEllipse(self._projection.pixel(chart.place_of(fix)), line * 0.7, line * 0.7)
        styles: tuple[tuple[tuple[complex, ...], float, Colour, Colour], ...] = (
            (_DIAMOND, 0.36, theme.canvas, theme.text),
            (_TRIANGLE, 0.3, theme.text, theme.canvas),
            (_TRIANGLE, 0.24, theme.muted, theme.canvas),
            (_TRIANGLE, 0.17, theme.muted, theme.canvas),
            (_TRIANGLE, 0.22, look.tint(theme.muted, 0.6), theme.canvas),
        )
        rank_of = ranks(chart)
        for rank, (outline, size, edge, fill) in reversed(list(enumerate(styles))):
            painter.setPen(pen(edge))
            painter.setBrush(QColor(fill))
            symbol = shape(0, size * line, outline)
            for place in (chart.place_of(fix) for fix in rank_of if rank_of[fix] == rank):
                painter.drawPolygon(symbol.translated(self._projection.pixel(place)))
