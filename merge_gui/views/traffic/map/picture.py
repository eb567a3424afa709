"""Paints the schematic map, on the screen or into an exported picture."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import CENTRE, Look, faded, pen
from merge_gui.views.traffic.map.airspace import Lane
from merge_gui.views.traffic.map.figures import SchemeFigure, SchemeForm, form_of
from merge_gui.views.traffic.map.flight import MapPosition
from merge_gui.views.traffic.map.scene import MapScene
from merge_gui.views.traffic.passage import NO_AIRCRAFT
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers import Action, Hold
from solvers.model.clock import format_duration

# An aircraft's outline, with the nose at +1. The second half mirrors the first.
_HALF_PLANE = (1, 0.75 + 0.14j, 0.25 + 0.14j, -0.25 + 0.95j, -0.45 + 0.95j, -0.2 + 0.14j)
_HALF_TAIL = (-0.65 + 0.1j, -0.9 + 0.42j, -1 + 0.42j, -0.9)
AIRCRAFT_OUTLINE = (
    *_HALF_PLANE,
    *_HALF_TAIL,
    *(p.conjugate() for p in (*_HALF_PLANE, *_HALF_TAIL)[::-1]),
)
_TRIANGLE = (-1j, 0.9 + 0.6j, -0.9 + 0.6j)
# A stretch is also drawn faintly at these shares of its full length.
_GUIDE_SHARES = (0.25, 0.5, 0.75)


def to_qpoint(place: complex) -> QPointF:
    """Convert a complex position to a Qt point."""
    return QPointF(place.real, place.imag)


class MapPainter:
    """Paints one frame of the map, in the coordinates of its `MapAirspace`.

    A label that would overlap an earlier one is left out.
    """

    def __init__(
        self, painter: QPainter, look: Look, display: Display, scene: MapScene, bounds: QRectF
    ) -> None:
        self._painter = painter
        self._look = look
        self._display = display
        self._scene = scene
        self._bounds = bounds
        self._occupied: list[QRectF] = []
        self._aircraft_size = look.line * 0.6
        self._selected = set(display.indices(display.selection))
        self._conflicts = display.conflicts(scene.schedule)

    def paint(self, time: float, positions: Mapping[int, MapPosition]) -> None:
        airspace = self._scene.airspace
        schedule = self._scene.schedule
        for lane in airspace.lanes:
            self._paint_lane(lane)
        for lane in airspace.legs.values():
            self._paint_leg(lane)
        for name in airspace.places:
            self._paint_point(name, time, positions)
        for lane in (*airspace.lanes, *airspace.legs.values()):
            self._label_figures(lane)
        self._painter.setOpacity(STALE_OPACITY if schedule.stale else 1)
        for index in self._selected.intersection(positions):
            self._painter.setPen(pen(self._look.theme.selection, 1.5))
            self._painter.drawPolyline(_polygon(self._scene.flight(index).points))
        for index in reversed(list(positions)):
            self._paint_aircraft(index, positions[index])
        for index in sorted(positions, key=lambda each: each not in self._selected):
            self._label_aircraft(index, positions[index])
        self._painter.setOpacity(1)

    def _paint_lane(self, lane: Lane) -> None:
        painter = self._painter
        look = self._look
        airspace = self._scene.airspace
        for figure in lane.figures:
            self._paint_figure(figure)
        ink = look.tint(look.theme.muted, 0.55)
        dashed = Qt.PenStyle.DashLine
        line = pen(ink, 1.5, Qt.PenStyle.SolidLine if lane.route else dashed)
        for branch, path in enumerate(airspace.paths_from(lane)):
            turn_in = lane.turn, airspace.places[path.first]
            if branch == 0:
                painter.setPen(line)
                painter.drawPolyline(_polygon((lane.entry, *turn_in)))
            else:
                painter.setPen(pen(ink, 1, dashed))
                painter.drawPolyline(_polygon(turn_in))
        room = min((f.start.real for f in lane.figures), default=lane.turn.real) - look.gap
        box = QRectF(0, lane.entry.imag + 1, max(room, lane.turn.real * 0.4), look.line)
        name = lane.route.name if lane.route else "no route"
        if lane.route or lane is airspace.lanes[-1]:
            self._write_if_free(
                name, [box], look.theme.muted, bold=lane.route is not None, from_left=True
            )

    def _paint_leg(self, lane: Lane) -> None:
        for figure in lane.figures:
            self._paint_figure(figure)
        if lane.route is not None:
            self._painter.setPen(pen(self._look.tint(self._look.theme.muted, 0.55), 1.5))
            end = self._scene.airspace.places[lane.route.name]
            self._painter.drawPolyline(_polygon((lane.entry, lane.turn, end)))

    def _label_figures(self, lane: Lane) -> None:
        look = self._look
        for figure in lane.figures:
            middle = (figure.start + figure.end) / 2
            width = (figure.end - figure.start).real * 1.25
            box = QRectF(middle.real - width / 2, middle.imag + 1, width, look.line)
            name, size = _caption(figure)
            for text in (f"{name} {size}", size):
                if look.width(text) < width and self._write_if_free(text, [box], look.theme.muted):
                    break

    def _paint_figure(self, figure: SchemeFigure) -> None:
        painter = self._painter
        form = form_of(figure.scheme)
        colour = action_colour(
            self._look.theme, Action.HOLD if form is SchemeForm.HOLD else Action.STRETCH
        )
        if form is not SchemeForm.HOLD:
            painter.setPen(pen(faded(colour, 0.45)))
            for share in _GUIDE_SHARES:
                painter.drawPolyline(_polygon(figure.detour(share)))
        painter.setPen(pen(colour, 2))
        painter.setBrush(faded(colour, 0.1))
        painter.drawPolygon(_polygon(figure.lap() if form is SchemeForm.HOLD else figure.detour(1)))

    def _paint_point(self, name: str, time: float, positions: Mapping[int, MapPosition]) -> None:
        painter = self._painter
        look = self._look
        airspace = self._scene.airspace
        theme = look.theme
        merge = airspace.places[name]
        size = look.line * 0.45
        if name not in airspace.legs:
            painter.setPen(pen(look.tint(theme.muted, 0.55), 1.5))
            painter.drawLine(to_qpoint(merge), to_qpoint(airspace.exit_from(name)))
        text, ink = (name, theme.text) if name else ("merge point", theme.muted)
        if any(start < time < end for start, end in airspace.scenario.rules_at[name].closures):
            look.closure(painter, _square(merge, 2.2 * size))
            text = f"{name} closed".strip()
            ink = theme.text
        if breach := self._describe_breach(name, time, positions):
            text = f"{name}: {breach}" if name else breach
            ink = theme.unsafe
        painter.setPen(pen(ink if breach else theme.text, 1.5))
        painter.setBrush(QColor(theme.canvas))
        painter.drawPolygon(_polygon(merge + size * each for each in _TRIANGLE))
        self._occupied.append(_square(merge, size * 0.6))
        bold = ink != theme.muted
        width = look.width(text, bold=bold) + 2
        left = min(merge.real - look.line, self._bounds.right() - width)
        box = QRectF(left, merge.imag + 2.2 * size, width, look.line)
        above = box.translated(0, -4.4 * size - look.line)
        below = box.translated(0, -size) if name else box
        self._write_if_free(text, [below, above], ink, bold=bold)

    def _describe_breach(self, name: str, time: float, positions: Mapping[int, MapPosition]) -> str:
        """Describe the separation lost by the last aircraft to pass a point, or return ""."""
        passage = self._scene.schedule.at(name)
        passed = [each for each in positions if passage.times[each] <= time]
        follower = max(reversed(passed), key=passage.seconds.__getitem__, default=None)
        if follower is None or not self._conflicts[follower]:
            return ""
        if (leader := int(passage.too_close_behind[follower])) == NO_AIRCRAFT:
            return ""
        apart = passage.seconds[follower] - passage.seconds[leader]
        return f"{apart} s apart, needs {passage.scenario.tau(leader, follower, name)} s"

    def _paint_aircraft(self, index: int, position: MapPosition) -> None:
        painter = self._painter
        theme = self._look.theme
        size = self._aircraft_size
        merging = position.place.real >= self._scene.airspace.lane_of(index).turn.real
        in_conflict = merging and self._conflicts[index]
        for ringed, colour in (
            (index in self._selected, theme.selection),
            (self._display.scenario.ids[index] in self._display.hinted, theme.caution),
            (in_conflict, theme.unsafe),
        ):
            if ringed:
                painter.setPen(pen(colour, 1.5))
                painter.setBrush(faded(colour, 0.15))
                painter.drawEllipse(to_qpoint(position.place), size * 1.25, size * 1.25)
        ink = theme.unsafe if in_conflict else theme.text
        painter.setPen(pen(ink, 0.8))
        painter.setBrush(
            QColor(ink if position.action is Action.NONE else action_colour(theme, position.action))
        )
        painter.drawPolygon(
            _polygon(position.place + size * position.heading * each for each in AIRCRAFT_OUTLINE)
        )
        self._occupied.append(_square(position.place, size * 0.7))

    def _label_aircraft(self, index: int, position: MapPosition) -> None:
        look = self._look
        conflict = self._conflicts[index]
        size = self._aircraft_size * 1.2
        name = self._display.scenario.ids[index]
        suffix = " ★" if name in self._display.priority else ""
        prefix = "× " if conflict else ""
        name = f"{prefix}{name}{suffix}"
        width = min(look.width(name) + 2, 8 * look.line)
        x, y = position.place.real, position.place.imag
        above = y - size - look.line
        below = y + size
        beside = y - look.line / 2
        corners = [(x - width / 2, above), (x - width / 2, below), (x + size, beside)]
        corners += [(x - size - width, beside), (x, above), (x - width, above)]
        boxes = [QRectF(left, top, width, look.line) for left, top in corners]
        self._write_if_free(name, boxes, look.theme.unsafe if conflict else look.theme.text)

    def _write_if_free(
        self,
        text: str,
        boxes: list[QRectF],
        ink: str,
        *,
        bold: bool = False,
        from_left: bool = False,
    ) -> bool:
        """Write a text in the first of the boxes that is free. Return False if none is."""
        look = self._look
        for box in boxes:
            spare = max(box.width() - look.width(text, bold=bold) - 1, 0)
            used = box.adjusted(0, 1, -spare, -1).translated(0 if from_left else spare / 2, 0)
            if self._bounds.contains(used) and not any(map(used.intersects, self._occupied)):
                self._occupied.append(used)
                self._painter.fillRect(used, faded(look.theme.canvas, 0.7))
                look.write(self._painter, used, text, ink, CENTRE, bold=bold)
                return True
        return False


def _caption(figure: SchemeFigure) -> tuple[str, str]:
    scheme = figure.scheme
    if isinstance(scheme, Hold):
        return scheme.name or "hold", f"{scheme.laps} × {format_duration(scheme.lap)}"
    return scheme.name or "stretch", f"≤ {format_duration(scheme.up_to)}"


def _square(centre: complex, half: float) -> QRectF:
    return QRectF(centre.real - half, centre.imag - half, 2 * half, 2 * half)


def _polygon(places: Iterable[complex]) -> QPolygonF:
    return QPolygonF([to_qpoint(each) for each in places])
