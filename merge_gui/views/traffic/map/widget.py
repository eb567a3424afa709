"""The widget that shows the schematic map at one moment."""

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from merge_gui.views.traffic.animated import AnimatedView
from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import RIGHT
from merge_gui.views.traffic.map.airspace import MapAirspace
from merge_gui.views.traffic.map.flight import LEAVING_S, MapPosition
from merge_gui.views.traffic.map.picture import MapPainter, to_qpoint
from merge_gui.views.traffic.map.plans import PlanHistory, entry_times, revise_history
from merge_gui.views.traffic.map.scene import MapScene
from merge_gui.views.traffic.schedule import DrawnSchedule
from merge_gui.views.traffic.time_range import TimeRange

_LEAD_IN_S = 60
_AIRCRAFT_SPACING_LINES = 1.1


class RouteMap(AnimatedView):
    """A schematic of the routes, not to scale, with the aircraft flying their advice."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Map", parent)
        self._history: PlanHistory = {}
        self._cached_scene: tuple[tuple[object, ...], MapScene] | None = None

    @property
    def flown(self) -> DrawnSchedule:
        """The schedule that is animated: the assigned one, unless there is none or it is off."""
        assigned = self.display.assigned
        return self.display.nominal if self._nominal or not assigned.present.any() else assigned

    def opening_time(self) -> float:
        """Return a moment just before the first aircraft passes."""
        scenario = self.display.scenario
        return float(scenario.nominal.min() - _LEAD_IN_S) if scenario.aircraft else 0

    def period(self) -> TimeRange:
        if not self.display.scenario.aircraft:
            return TimeRange(0, 0)
        both = self.display.nominal, self.display.assigned
        first = min(entry_times(each).min() for each in both)
        return TimeRange(float(first), float(max(e.seconds.max() for e in both) + LEAVING_S))

    def places(self) -> dict[str, QPointF]:
        """Return the pixel at which each aircraft on the map is drawn, by id."""
        ids = self.display.scenario.ids
        corner = self._map_area().topLeft()
        return {
            ids[index]: to_qpoint(fix.place) + corner for index, fix in self._positions().items()
        }

    def caption(self) -> str:
        """Return the heading, which says which times are flown and counts their conflicts."""
        display = self.display
        flown = self.flown
        text = f"{flown.label} times" if flown.label in ("Nominal", "Assigned") else flown.label
        if flown is display.nominal and not self._nominal:
            text = "No schedule: nominal times"
        if flown.stale:
            text += ", out of date"
        if count := int(display.conflicts(flown).sum()):
            text += f" · {count} in conflict"
        if (hidden := len(self._scene().flying(self.time)) - len(self._positions())) > 0:
            text += f" · {hidden} not drawn"
        return text

    def sizeHint(self) -> QSize:
        return QSize(44, 16) * self.look.line

    def minimumSizeHint(self) -> QSize:
        return QSize(14, 5) * self.look.line

    def aircraft_at(self, point: QPointF) -> int | None:
        distances = {
            name: (place - point).manhattanLength() for name, place in self.places().items()
        }
        nearest = min(distances, key=distances.__getitem__, default=None)
        if nearest is None or distances[nearest] > self.look.line:
            return None
        return self.display.scenario.index_of[nearest]

    def display_changed(self, before: Display) -> None:
        display = self.display
        if display.now is None or before.now is None or display.now < before.now:
            self._history = {}
        elif display.assigned is not before.assigned:
            self._history = revise_history(
                self._history, before.assigned, display.assigned, display.now
            )
        if display.assigned is not before.assigned:
            self.traffic_changed.emit()

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        look = self.look
        display = self.display
        map_area = self._map_area()
        painter.fillRect(area, QColor(look.theme.canvas))
        painter.save()
        painter.translate(area.topLeft())
        painter.scale(area.width() / self.width(), area.height() / self.height())
        if display.scenario.aircraft or display.scenario.routes:
            self._paint_heading(painter)
            painter.translate(map_area.topLeft())
            bounds = QRectF(QPointF(-look.gap, 0), map_area.size()).adjusted(0, 0, 2 * look.gap, 4)
            MapPainter(painter, look, display, self._scene(), bounds).paint(
                self.time, self._positions()
            )
        else:
            look.guide(painter, map_area, "Add routes or aircraft to see them flown here.")
        painter.restore()

    def _paint_heading(self, painter: QPainter) -> None:
        look = self.look
        map_area = self._map_area()
        box = QRectF(map_area.left(), 2, map_area.width(), look.line)
        clock = self.display.scenario.clock(int(self.time // 1))
        look.write(painter, box, clock, look.theme.text, RIGHT, bold=True)
        box.setWidth(box.width() - look.width(clock, bold=True) - look.gap)
        unsafe = self.display.conflicts(self.flown).any()
        caption = self.caption()
        look.write(painter, box, caption, look.theme.unsafe if unsafe else look.theme.muted)
        box.adjust(look.width(caption) + look.line, 0, -look.gap, 0)
        has_upstream_points = len(self.display.selectable_points) > 1
        where = "between the points" if has_upstream_points else "before the merge point"
        notes = (
            f"Not to scale. Aircraft are taken to be at different levels {where}.",
            "Not to scale",
        )
        if fitting := [each for each in notes if look.width(each) <= box.width()]:
            look.write(painter, box, fitting[0], look.theme.muted, RIGHT)

    def _map_area(self) -> QRectF:
        line, gap = self.look.line, self.look.gap
        width, height = self.width() - 4 * gap, self.height() - line - 2 - gap
        return QRectF(2 * gap, line + 2, max(width, line), max(height, line))

    def _positions(self) -> dict[int, MapPosition]:
        return self._scene().positions(self.time)

    def _scene(self) -> MapScene:
        map_area = self._map_area()
        flown = self.flown
        history = self._history if flown is self.display.assigned else {}
        if self._cached_scene is None or self._cached_scene[0] != (map_area, flown, history):
            line = self.look.line
            key = (map_area, flown, history)
            airspace = MapAirspace(flown.scenario, map_area.width(), map_area.height(), line)
            scene = MapScene(
                airspace,
                flown,
                history,
                clearance=line * _AIRCRAFT_SPACING_LINES,
                height=map_area.height(),
            )
            self._cached_scene = key, scene
        return self._cached_scene[1]
