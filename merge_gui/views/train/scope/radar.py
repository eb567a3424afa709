"""The radar picture of the training scope: the chart, with targets and their data blocks."""

from collections.abc import Hashable, Sequence

import numpy as np
from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFont, QMouseEvent, QPainter

from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.traffic.chart import (
    ChartCanvas,
    LabelPlacer,
    extent,
    routes_with_traffic,
    tracks_in_use,
    write_label,
)
from merge_gui.views.traffic.look import RIGHT, Look, faded, pen
from merge_gui.views.train.scope import blocks
from merge_gui.views.train.scope.out_of_view import paint_arrow, pinned_to_border
from merge_gui.views.train.scope.ruler import Ruler
from merge_gui.views.train.scope.vector_line import VectorLine
from merge_gui.views.widgets.theme import DARK
from merge_gui.wording import describe_problem
from solvers.airspace.chart.area import Area

_FONT_SCALE = 0.88
_PICK_RADIUS_LINES = 0.7
_ROOM_AROUND_A_STRAY_NM = 10
_WIDEST_VIEW_NM = 130
_TALLEST_VIEW_NM = 80
_EDGE_TEXT = "edge of the area"


def _corners_of(area: Area) -> tuple[complex, complex]:
    return complex(area.west, area.north), complex(area.east, area.south)


def scope_look(font: QFont) -> Look:
    """Return the scope's look, which has a smaller font and is dark in either theme."""
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * _FONT_SCALE)
    return Look(DARK, small)


class Radar(ChartCanvas):
    """A chart with live targets, which the trainee can select, vector and measure between."""

    picked = Signal(str)
    """The callsign of the aircraft that was clicked."""
    menu_requested = Signal(str, QPoint)
    """A right-clicked callsign and the screen position. Emitted only if `takes_clearances`."""
    vector_drawn = Signal(RadioInstruction)
    """A heading or a direct that was dragged out. Emitted only if `takes_clearances`."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Radar")
        self.takes_clearances = False
        self.targets: Sequence[Target] = ()
        self.chosen: str | None = None
        self.boxes: dict[Hashable, QRectF] = {}
        """Where each data block was last drawn."""
        self._picture: TrafficPicture | None = None
        self._placer = LabelPlacer()
        self._vector: VectorLine | None = None
        self._places_added: list[complex] = []
        """Places off the routes that the view has been widened to show."""
        self.ruler = Ruler(self, self._symbol_at)

    def begin(self, picture: TrafficPicture) -> None:
        """Show the chart of a new exercise, and forget the previous one's blocks and ruler."""
        self._placer.forget()
        self.clear_lines()
        self._places_added = []
        self.busy_routes = routes_with_traffic(picture.sky.world)
        self.show_chart(picture.sky.chart)
        self.viewport.fit()

    def clear_lines(self) -> None:
        """Remove the ruler's line, and abandon a vector that is being dragged."""
        self._vector = None
        self.ruler.clear()

    def can_pan(self, point: QPointF) -> bool:
        return not self.takes_clearances or self._symbol_at(point) is None

    def places_to_fit(self) -> list[complex]:
        """Return the whole of each route in use, or the terminal area if they are too long."""
        places = self._routes_in_use() if self._fits_whole_routes() else super().places_to_fit()
        return [*places, *self._places_added]

    def all_places(self) -> list[complex]:
        return [] if self.chart is None else list(_corners_of(self.chart.area))

    def show_targets(
        self, picture: TrafficPicture, targets: Sequence[Target], chosen: str | None
    ) -> None:
        """Show the next frame. `chosen` is the selected callsign."""
        if self._picture is None or picture.sky.world is not self._picture.sky.world:
            self.busy_routes = routes_with_traffic(picture.sky.world)
        self._picture = picture
        self.targets = targets
        self.chosen = chosen
        self.ruler.places = {each.callsign: each.state.place for each in targets}
        if self._vector is not None and self._vector.callsign not in picture.active:
            self._vector = None
        self._keep_traffic_in_view()
        self.update()

    def reveal_chosen(self) -> None:
        """Move the view to the selected aircraft, if that is outside it."""
        place = self.ruler.places.get(self.chosen or "")
        projection = self.viewport.projection
        if place is not None and not projection.area.contains(projection.pixel(place)):
            self.viewport.reveal(place)

    def callsign_at(self, at: QPointF) -> str | None:
        """Return the aircraft whose symbol, or else whose data block, is at a pixel."""
        within = (str(name) for name, box in self.boxes.items() if box.contains(at))
        return self._symbol_at(at) or next(within, None)

    def paint_over(self, painter: QPainter) -> None:
        if self._picture is None:
            return
        projection = self.viewport.projection
        look = self.look
        chosen = self.chosen
        self._paint_edge(painter, self._picture)
        self._paint_path_and_alerts(painter, self._picture)
        data_blocks = [
            blocks.data_block(each, self._picture.sky, projection, look, each.callsign == chosen)
            for each in self.targets
        ]
        labels = [pinned_to_border(each, projection, look) for each in data_blocks]
        pad = look.line * 0.25
        symbols = [
            blocks.symbol_box(each, projection, look).adjusted(-pad, -pad, pad, pad)
            for each in self.targets
        ]
        ink = projection.pixels([at for each in self.targets for at in blocks.covered_places(each)])
        self.boxes = self._placer.place(
            labels,
            look,
            projection.area,
            keep_off=[*symbols, *self.ruler.text_boxes],
            avoid=self.background.text_boxes,
            ink=ink,
        )
        for each in self.targets:
            blocks.paint_target(painter, each, projection, look, each.callsign == chosen)
        for label, data_block in zip(labels, data_blocks, strict=True):
            if label is not data_block:
                paint_arrow(painter, label, projection, look)
            if (box := self.boxes.get(label.key)) is not None:
                blocks.paint_leader(painter, label, box)
                painter.fillRect(box, faded(look.theme.canvas, 0.6))
                write_label(painter, look, label, box)
        if (box := self.boxes.get(chosen)) is not None:
            painter.setPen(pen(look.theme.selection))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(-2, -1, 2, 1))
        self.ruler.paint(painter)
        if self._vector is not None:
            self._vector.paint(painter, self._picture, self.ruler.places[self._vector.callsign])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """Select on the press, because the aircraft may have moved away by the release."""
        at = event.position()
        self._vector = None
        if (name := self.callsign_at(at)) is not None:
            self.picked.emit(name)
            if event.button() == Qt.MouseButton.LeftButton and not self.can_pan(at):
                self._vector = VectorLine(self, name, at)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Let a drag begin straight after the click that selected the aircraft."""
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._vector is not None:
            self._vector.pointer = event.position()
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        vector = self._vector
        self._vector = None
        if vector is None or self._picture is None:
            return
        vector.pointer = event.position()
        offered = vector.offer(self._picture, self.ruler.places[vector.callsign])
        if offered is not None and not offered.refusal:
            self.vector_drawn.emit(offered.instruction)
        self.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        name = self.callsign_at(QPointF(event.pos()))
        if name is not None and self.takes_clearances:
            self.menu_requested.emit(name, event.globalPos())
        else:
            super().contextMenuEvent(event)

    def picture_caption(self) -> str:
        return "" if self._picture is None else describe_problem(self._picture.sky.world)

    def make_look(self) -> Look:
        return scope_look(self.font())

    def _routes_in_use(self) -> list[complex]:
        if self.chart is None:
            return []
        return list(extent(self.chart, tracks_in_use(self.chart, self.busy_routes)).tolist())

    def _fits_whole_routes(self) -> bool:
        """Whether the routes in use are short enough to leave room for the terminal area."""
        places = np.array(self._routes_in_use() or [0j])
        is_narrow = np.ptp(places.real) <= _WIDEST_VIEW_NM
        return bool(is_narrow and np.ptp(places.imag) <= _TALLEST_VIEW_NM)

    def _keep_traffic_in_view(self) -> None:
        """Widen a view of whole routes when an aircraft is vectored out of it.

        A view that the user chose is left alone.
        """
        if not (self.viewport.is_fitted and self.isVisible()) or self._vector is not None:
            return
        projection = self.viewport.projection
        margin = self.look.line
        visible = projection.area.adjusted(margin, margin, -margin, -margin)
        places = self.ruler.places.values()
        strays = [each for each in places if not visible.contains(projection.pixel(each))]
        if strays and self._fits_whole_routes():
            room = complex(_ROOM_AROUND_A_STRAY_NM, _ROOM_AROUND_A_STRAY_NM)
            self._places_added += [each + step for each in strays for step in (room, -room)]
            self.viewport.fit()

    def _symbol_at(self, at: QPointF) -> str | None:
        """Return the nearest callsign in reach. At one place, the first to enter is preferred."""
        if not self.targets:
            return None
        projection = self.viewport.projection
        place = projection.place(at)
        nearest = min(
            self.targets,
            key=lambda each: (abs(each.state.place - place), each.enters_in, each.callsign),
        )
        distance_px = abs(nearest.state.place - place) * projection.scale
        return nearest.callsign if distance_px <= self.look.line * _PICK_RADIUS_LINES else None

    def _paint_edge(self, painter: QPainter, picture: TrafficPicture) -> None:
        """Paint the edge of the area, at which an aircraft on a heading turns back."""
        look = self.look
        projection = self.viewport.projection
        north_west, south_east = _corners_of(picture.sky.chart.area)
        edge = QRectF(projection.pixel(north_west), projection.pixel(south_east))
        painter.setPen(pen(faded(look.theme.muted, 0.6), 1, Qt.PenStyle.DashLine))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(edge)
        if edge.right() > projection.width:
            return
        for top in (max(edge.top(), 0), edge.bottom() - look.line):
            box = QRectF(edge.left(), top, edge.width() - look.gap, look.line)
            look.write(painter, box, _EDGE_TEXT, faded(look.theme.muted, 0.8), RIGHT)

    def _paint_path_and_alerts(self, painter: QPainter, picture: TrafficPicture) -> None:
        """Paint the selected aircraft's cleared path, and a dashed line for each alert."""
        projection = self.viewport.projection
        theme = self.look.theme
        places = self.ruler.places
        if self.chosen in places and self.chosen is not None:
            ahead = blocks.cleared_path(picture.sky.flights[self.chosen], picture.now)
            painter.setPen(pen(faded(theme.selection, 0.75), 2))
            painter.drawPolyline(projection.polygon(ahead))
        for alert in {each.alert for each in self.targets if each.alert}:
            ends = [places[name] for name in alert.ids if name in places]
            painter.setPen(pen(blocks.alert_colour(alert, theme), 1.3, Qt.PenStyle.DashLine))
            painter.drawPolyline(projection.polygon(ends))
