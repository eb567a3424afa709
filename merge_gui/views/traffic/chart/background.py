"""Paints the static part of a chart: rings, tracks, schemes, runways, fixes and their labels."""

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.state.editing.chart.invention import has_invented_parts
from merge_gui.views.traffic.chart import reading_aids
from merge_gui.views.traffic.chart.features import ChartMarks, FixRank, chart_labels, fix_ranks
from merge_gui.views.traffic.chart.labels import LabelPlacer, write_label
from merge_gui.views.traffic.chart.lines import lines_of, pieces_of, simplify_line
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.chart.reading_aids import (
    TRIANGLE,
    idle_colour,
    place_outline,
    track_colour,
)
from merge_gui.views.traffic.chart.usage import Tracks
from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.layer import CachedLayer
from merge_gui.views.traffic.look import Colour, Look, faded, pen
from solvers import Action
from solvers.airspace import Chart, TrackKey, outlines, runway_ends
from solvers.airspace.derivation import derive
from solvers.airspace.flight.path import Places

NO_MARKS = ChartMarks()
_DIAMOND = (-1j, 1, 1j, -1)
_CHEVRON = (-1 + 0.7j, 0.4, -1 - 0.7j)
_ARROW_OFFSET_LINES = 1.6
_CENTRE_LINE_NM = 10
_IDLE_TINT = 0.35


class _DelayArea(NamedTuple):
    """The drawing of a delay scheme or a hold."""

    action: Action
    line: Places
    return_line: Places
    """The part of the track that closes the area."""
    invented: bool


class ChartBackground:
    """Paints a chart without its traffic.

    The picture is cached as a pixmap, so a frame in which only the traffic moves costs one copy. On
    paper or in an SVG, shapes and text are drawn instead.
    """

    def __init__(self) -> None:
        self.text_boxes: list[QRectF] = []
        """The boxes of all text in the last picture, for data blocks to avoid."""
        self.key_box = QRectF()
        """The box of the scale bar, the wind and the legend in the last picture."""
        self._placer = LabelPlacer()
        self._placement_key: tuple[float, Look, ChartMarks] | None = None
        self._rings_layer = CachedLayer()
        self._full_layer = CachedLayer()

    def paint(
        self,
        painter: QPainter,
        chart: Chart,
        projection: Projection,
        look: Look,
        marks: ChartMarks = NO_MARKS,
        *,
        in_use: Tracks | None = None,
        heading_px: float = 0,
    ) -> None:
        """Fill the projection's area with the chart. No label is put in the top `heading_px`.

        Tracks that are neither `in_use` nor marked are faint and unnamed. None means all.
        """
        shown = frozenset(chart.tracks) if in_use is None else in_use.union(marks.tracks_on(chart))
        centre = ring_centre(chart)
        size = projection.area.size()

        def draw_rings(target: QPainter) -> None:
            target.fillRect(projection.area, QColor(look.theme.canvas))
            reading_aids.paint_rings(target, projection, look, centre)

        def draw_everything(target: QPainter) -> None:
            self._rings_layer.paint(target, size, (projection, look, centre), draw_rings)
            _FeaturePainter(target, chart, projection, look, marks, shown).paint()
            self._paint_text(target, chart, projection, look, marks, shown, heading_px)

        self._full_layer.paint(
            painter, size, (projection, look, chart, marks, shown, heading_px), draw_everything
        )

    def _paint_text(
        self,
        painter: QPainter,
        chart: Chart,
        projection: Projection,
        look: Look,
        marks: ChartMarks,
        in_use: Tracks,
        heading_px: float,
    ) -> None:
        # The note's figures change at each step of a drag, which is no reason to move the labels.
        placement_key = projection.scale, look, dataclasses.replace(marks, note="")
        if self._placement_key != placement_key:
            self._placement_key = placement_key
            self._placer.forget()
        key = reading_aids.paint_key(painter, projection, look, chart.wind)
        legend = reading_aids.paint_legend(
            painter,
            look,
            key,
            invented=has_invented_parts(chart),
            idle=not in_use.issuperset(chart.tracks),
        )
        key = key.united(legend)
        labels = chart_labels(chart, projection, look, marks, in_use)
        labels += reading_aids.ring_labels(projection, look, ring_centre(chart))
        used = [
            chart.place_of(fix)
            for fix, rank in fix_ranks(chart, in_use).items()
            if rank < FixRank.UNUSED
        ]
        half = look.line * 0.2
        symbols = [
            QRectF(at.real - half, at.imag - half, 2 * half, 2 * half)
            for at in projection.pixels(used).tolist()
        ]
        ink = projection.pixels(np.concatenate([used, *lines_of(chart, in_use)]))
        heading = QRectF(0, 0, projection.width, heading_px)
        keep_off = [key, heading, *symbols]
        boxes = self._placer.place(labels, look, projection.area, keep_off=keep_off, ink=ink)
        for label in labels:
            if label.key in boxes:
                write_label(painter, look, label, boxes[label.key])
        self.key_box = key
        self.text_boxes = [key, *boxes.values()]


def ring_centre(chart: Chart) -> complex:
    """Return the centre of the rings: the first runway's threshold, or the first final point."""
    if chart.runways:
        return runway_ends(chart, chart.runways[0])[0]
    return chart.place_of(next(each.at.fix for each in chart.points if each.leg is None))


class _FeaturePainter:
    """Paints the schemes, runways, tracks and fixes of a chart, without text."""

    def __init__(
        self,
        painter: QPainter,
        chart: Chart,
        projection: Projection,
        look: Look,
        marks: ChartMarks,
        in_use: Tracks,
    ) -> None:
        self._painter = painter
        self._chart = chart
        self._projection = projection
        self._look = look
        self._marks = marks
        self._in_use = in_use
        self._outlines = outlines(chart)

    def paint(self) -> None:
        look = self._look
        chart = self._chart
        idle = [key for key in chart.tracks if key not in self._in_use]
        busy = [key for key in chart.tracks if key in self._in_use]
        for area in self._delay_areas(idle):
            faint = look.tint(action_colour(look.theme, area.action), _IDLE_TINT)
            self._paint_line(simplify_line(area.line), faint, 1, invented=area.invented)
        self._paint_tracks(idle, idle_colour(look), 1)
        self._paint_delay_areas(self._delay_areas(busy))
        self._paint_tracks([key for key in busy if key.route], track_colour(look), 1.2)
        self._paint_tracks([key for key in busy if not key.route], look.theme.muted, 1.8)
        self._paint_runways()
        colour = self._marks.colour or look.theme.selection
        self._paint_tracks(self._marks.tracks_on(chart), colour, 2.4)
        self._paint_fixes(colour)

    def _delay_areas(self, keys: Iterable[TrackKey]) -> list[_DelayArea]:
        # Routes share schemes and holds, and a tint laid twice would look like another colour.
        areas: dict[object, _DelayArea] = {}
        for key in keys:
            outline = self._outlines[key]
            for each in outline.schemes:
                first = int(np.abs(outline.usual - each.longest[0]).argmin())
                last = int(np.abs(outline.usual - each.longest[-1]).argmin())
                return_line = outline.usual[first : last + 1][::-1]
                areas[each.scheme.fix, each.handle] = _DelayArea(
                    Action.STRETCH, each.longest, return_line, each.scheme.invented
                )
            hold = self._chart.hold_of(self._chart.tracks[key])
            if hold is not None and (lap := outline.hold) is not None:
                far = np.round(lap[len(lap) // 2])
                areas[hold.fix, far] = _DelayArea(Action.HOLD, lap, lap[:0], hold.invented)
        return list(areas.values())

    def _paint_delay_areas(self, areas: list[_DelayArea]) -> None:
        painter = self._painter
        for area in areas:
            colour = action_colour(self._look.theme, area.action)
            edge = simplify_line(np.concatenate((area.line, area.return_line)))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(colour, 0.13))
            painter.drawPolygon(self._projection.polygon(edge))
            self._paint_line(simplify_line(area.line), colour, 1.5, invented=area.invented)

    def _paint_line(self, line: Places, colour: Colour, width: float, *, invented: bool) -> None:
        painter = self._painter
        polyline = self._projection.polygon(line)
        if invented:
            # Where routes share a segment, the dashes of one would fill the gaps of another.
            painter.setPen(pen(self._look.theme.canvas, width + 0.5))
            painter.drawPolyline(polyline)
        painter.setPen(reading_aids.line_pen(colour, width, invented=invented))
        painter.drawPolyline(polyline)

    def _paint_runways(self) -> None:
        painter = self._painter
        look = self._look
        pixel = self._projection.pixel
        for runway in self._chart.runways:
            threshold, end = runway_ends(self._chart, runway)
            direction = (end - threshold) / runway.miles
            painter.setPen(pen(look.tint(look.theme.muted, 0.6), 1, Qt.PenStyle.DotLine))
            painter.drawLine(pixel(threshold - direction * _CENTRE_LINE_NM), pixel(threshold))
            painter.setPen(pen(look.theme.text, max(3, 0.04 * self._projection.scale)))
            miles = max(runway.miles, 0.8 * look.line / self._projection.scale)
            painter.drawLine(pixel(threshold), pixel(threshold + direction * miles))

    def _paint_tracks(self, keys: list[TrackKey], colour: Colour, width: float) -> None:
        painter = self._painter
        projection = self._projection
        courses = derive(self._chart).courses
        pieces = [piece for key in keys for piece in pieces_of(courses[key])]
        # Where an invented and a published line coincide, the published one is seen.
        for piece in sorted(pieces, key=lambda each: not each.invented):
            self._paint_line(piece.line, colour, width, invented=piece.invented)
        painter.setPen(pen(colour, width))
        for key in keys:
            pixels = projection.pixels(self._outlines[key].usual)
            along = np.abs(np.diff(pixels)).cumsum()
            at = int(along.searchsorted(_ARROW_OFFSET_LINES * self._look.line))
            if at < len(along) and along[-1] > 2 * _ARROW_OFFSET_LINES * self._look.line:
                step = complex(pixels[at + 1] - pixels[at])
                size = step / abs(step) * self._look.line * 0.3
                painter.drawPolyline(place_outline(complex(pixels[at]), size, _CHEVRON))

    def _paint_fixes(self, mark_colour: Colour) -> None:
        painter = self._painter
        look = self._look
        chart = self._chart
        theme = look.theme
        line = look.line
        for fix in self._marks.fixes_on(chart):
            painter.setPen(pen(mark_colour, 2))
            painter.setBrush(faded(mark_colour, 0.18))
            painter.drawEllipse(self._projection.pixel(chart.place_of(fix)), line * 0.7, line * 0.7)
        # Outline, size in lines, edge colour and fill. The most important are painted last.
        styles: dict[FixRank, tuple[tuple[complex, ...], float, Colour, Colour]] = {
            FixRank.IDLE: (TRIANGLE, 0.17, idle_colour(look), theme.canvas),
            FixRank.UNUSED: (TRIANGLE, 0.22, look.tint(theme.muted, 0.6), theme.canvas),
            FixRank.ON_ARC: (TRIANGLE, 0.17, theme.muted, theme.canvas),
            FixRank.WAYPOINT: (TRIANGLE, 0.24, theme.muted, theme.canvas),
            FixRank.ENTRY_OR_HOLD: (TRIANGLE, 0.3, theme.text, theme.canvas),
            FixRank.MERGE_POINT: (_DIAMOND, 0.36, theme.canvas, theme.text),
        }
        rank_of = fix_ranks(chart, self._in_use)
        for rank, (outline, size, edge, fill) in styles.items():
            painter.setPen(pen(edge))
            painter.setBrush(QColor(fill))
            symbol = place_outline(0, size * line, outline)
            for fix in (name for name in rank_of if rank_of[name] == rank):
                at = self._projection.pixel(chart.place_of(fix))
                if chart.fix_named[fix].invented:
                    painter.drawEllipse(at, size * line * 0.75, size * line * 0.75)
                else:
                    painter.drawPolygon(symbol.translated(at))
