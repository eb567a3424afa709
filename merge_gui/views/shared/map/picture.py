"""The map on any painter."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from merge_gui.views.shared.map.airspace import Lane
from merge_gui.views.shared.map.figures import Figure, Form, form_of
from merge_gui.views.shared.map.flight import Fix
from merge_gui.views.shared.map.scene import Scene
from merge_gui.views.shared.traffic.display import Display
from merge_gui.views.shared.traffic.look import CENTRE, STALE_OPACITY, Look, Symbol, faded, pen
from solvers import Action, Hold
from solvers.model.clock import format_duration

_HALF_PLANE = (1, 0.75 + 0.14j, 0.25 + 0.14j, -0.25 + 0.95j, -0.45 + 0.95j, -0.2 + 0.14j)
_HALF_TAIL = (-0.65 + 0.1j, -0.9 + 0.42j, -1 + 0.42j, -0.9)
_PLANE = (*_HALF_PLANE, *_HALF_TAIL, *(p.conjugate() for p in (*_HALF_PLANE, *_HALF_TAIL)[::-1]))
_PARTLY_USED = (0.25, 0.5, 0.75)


def point(place: complex) -> QPointF:
    return QPointF(place.real, place.imag)


class MapPainter:
    """Paints in the airspace's own coordinates. A label that would overlap another is left out."""

    def __init__(
        self, painter: QPainter, look: Look, display: Display, scene: Scene, bounds: QRectF
    ) -> None:
        self._painter, self._look, self._display, self._scene = painter, look, display, scene
        self._bounds = bounds
        self._taken: list[QRectF] = []

    def paint(self, time: float, fixes: Mapping[int, Fix]) -> None:
        airspace, schedule = self._scene.airspace, self._scene.schedule
        for lane in airspace.lanes:
            self._paint_lane(lane)
        self._paint_merge_point(time)
        self._painter.setOpacity(STALE_OPACITY if schedule.stale else 1)
        size = self._look.line * 0.55
        selected = set(self._display.indices(self._display.selection))
        conflicts = self._display.conflicts(schedule)
        for index in selected.intersection(fixes):
            self._painter.setPen(pen(self._look.theme.selection, 1.5))
            self._painter.drawPolyline(_polygon(self._scene.flight(index).points))
        for index, fix in reversed(list(fixes.items())):
            self._paint_aircraft(index, fix, size, bool(conflicts[index]), index in selected)
        for index in sorted(fixes, key=lambda each: each not in selected):
            self._name_aircraft(index, fixes[index], size, bool(conflicts[index]))
        self._painter.setOpacity(1)

    def _paint_lane(self, lane: Lane) -> None:
        painter, look, airspace = self._painter, self._look, self._scene.airspace
        for figure in lane.figures:
            self._paint_figure(figure)
        style = Qt.PenStyle.SolidLine if lane.route else Qt.PenStyle.DashLine
        painter.setPen(pen(look.tint(look.theme.muted, 0.55), 1.5, style))
        painter.drawPolyline(_polygon((lane.entry, lane.turn, airspace.merge)))
        room = (lane.figures[0].start if lane.figures else lane.turn).real - look.gap
        box = QRectF(0, lane.entry.imag + 1, room, look.line)
        name = lane.route.name if lane.route else "no route"
        self._label(name, [box], look.theme.muted, bold=lane.route is not None, from_left=True)
        for figure in lane.figures:
            middle, width = (figure.start + figure.end) / 2, (figure.end - figure.start).real * 1.25
            box = QRectF(middle.real - width / 2, middle.imag + 1, width, look.line)
            self._label(_caption(figure), [box], look.theme.muted)

    def _paint_figure(self, figure: Figure) -> None:
        painter, form = self._painter, form_of(figure.scheme)
        colour = self._look.theme.actions[Action.HOLD if form is Form.HOLD else Action.STRETCH]
        if form is not Form.HOLD:
            painter.setPen(pen(faded(colour, 0.45)))
            for share in _PARTLY_USED:
                painter.drawPolyline(_polygon(figure.detour(share)))
        painter.setPen(pen(colour, 2))
        painter.setBrush(faded(colour, 0.1))
        painter.drawPolygon(_polygon(figure.lap() if form is Form.HOLD else figure.detour(1)))

    def _paint_merge_point(self, time: float) -> None:
        painter, look, airspace = self._painter, self._look, self._scene.airspace
        theme, merge, size = look.theme, airspace.merge, look.line * 0.45
        painter.setPen(pen(look.tint(theme.muted, 0.55), 1.5))
        painter.drawLine(point(merge), point(airspace.exit))
        closed = any(start < time < end for start, end in airspace.scenario.closures)
        if closed:
            look.closure(
                painter, QRectF(point(merge - size * (2 + 2j)), point(merge + size * (2 + 2j)))
            )
        painter.setPen(pen(theme.text, 1.5))
        painter.setBrush(QColor(theme.text if closed else theme.canvas))
        painter.drawPolygon(
            _polygon(merge + size * each for each in (-1j, 0.9 + 0.6j, -0.9 + 0.6j))
        )
        words = "closed" if closed else "merge point"
        left = min(
            merge.real - look.line, self._bounds.right() - look.width(words, bold=closed) - 2
        )
        box = QRectF(left, merge.imag + 2 * size, self._bounds.right() - left, look.line)
        self._label(words, [box], theme.muted, bold=closed, from_left=True)

    def _paint_aircraft(
        self, index: int, fix: Fix, size: float, conflict: bool, selected: bool
    ) -> None:
        painter, look, theme = self._painter, self._look, self._look.theme
        hinted = self._display.scenario.ids[index] in self._display.hinted
        if selected or conflict or hinted:
            ring = theme.selection if selected else theme.unsafe if conflict else theme.caution
            painter.setPen(pen(ring, 1.5))
            painter.setBrush(faded(ring, 0.15))
            painter.drawEllipse(point(fix.place), size * 1.3, size * 1.3)
        plain = fix.action is Action.NONE
        painter.setPen(pen(theme.unsafe if conflict else theme.text, 0.8))
        painter.setBrush(QColor(theme.text if plain else theme.actions[fix.action]))
        if conflict:
            painter.setBrush(QColor(theme.unsafe))
            look.mark(
                painter,
                Symbol.CONFLICT,
                point(fix.place + size * (1.3 - 1j)),
                size / 2,
                theme.unsafe,
            )
        painter.drawPolygon(_polygon(fix.place + size * fix.heading * each for each in _PLANE))
        self._taken.append(
            QRectF(point(fix.place - size * (0.7 + 0.7j)), point(fix.place + size * (0.7 + 0.7j)))
        )

    def _name_aircraft(self, index: int, fix: Fix, size: float, conflict: bool) -> None:
        look, name = self._look, self._display.scenario.ids[index]
        width = min(look.width(name) + 2, 8 * look.line)
        x, y = fix.place.real, fix.place.imag
        above, below, beside = y - size - look.line, y + size, y - look.line / 2
        corners = [(x - width / 2, above), (x - width / 2, below), (x + size, beside)]
        corners += [(x - size - width, beside), (x, above), (x - width, above)]
        boxes = [QRectF(left, top, width, look.line) for left, top in corners]
        self._label(name, boxes, look.theme.unsafe if conflict else look.theme.text)

    def _label(
        self,
        text: str,
        boxes: list[QRectF],
        ink: str,
        *,
        bold: bool = False,
        from_left: bool = False,
    ) -> None:
        """Write in the first of the boxes that is free."""
        look = self._look
        for box in boxes:
            spare = max(box.width() - look.width(text, bold=bold) - 1, 0)
            used = box.adjusted(0, 1, -spare, -1).translated(0 if from_left else spare / 2, 0)
            if self._bounds.contains(used) and not any(map(used.intersects, self._taken)):
                self._taken.append(used)
                self._painter.fillRect(used, faded(look.theme.canvas, 0.7))
                look.write(self._painter, used, text, ink, CENTRE, bold=bold)
                return


def _caption(figure: Figure) -> str:
    scheme = figure.scheme
    if isinstance(scheme, Hold):
        return f"{scheme.name or 'hold'} {scheme.laps} × {format_duration(scheme.lap)}"
    return f"{scheme.name or 'stretch'} ≤ {format_duration(scheme.up_to)}"


def _polygon(places: Iterable[complex]) -> QPolygonF:
    return QPolygonF([point(each) for each in places])
