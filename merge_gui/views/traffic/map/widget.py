"""The map as a widget, at one moment."""

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QWidget

from merge_gui.views.traffic.animated import AnimatedView
from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import RIGHT
from merge_gui.views.traffic.map.airspace import Airspace
from merge_gui.views.traffic.map.flight import LEAVING_SECONDS, Fix
from merge_gui.views.traffic.map.picture import MapPainter, point
from merge_gui.views.traffic.map.plans import History, entry_times, revised
from merge_gui.views.traffic.map.scene import Scene
from merge_gui.views.traffic.schedule import Schedule
from merge_gui.views.traffic.time_range import TimeRange

_LEAD_IN = 60
_CLEARANCE = 1.1


class RouteMap(AnimatedView):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Map", parent)
        self._history: History = {}
        self._built: tuple[tuple[object, ...], Scene] | None = None

    @property
    def flown(self) -> Schedule:
        assigned = self.display.assigned
        return self.display.nominal if self._nominal or not assigned.present.any() else assigned

    def opening_time(self) -> float:
        """Just before the first aircraft passes."""
        scenario = self.display.scenario
        return float(scenario.nominal.min() - _LEAD_IN) if scenario.aircraft else 0

    def period(self) -> TimeRange:
        if not self.display.scenario.aircraft:
            return TimeRange(0, 0)
        both = self.display.nominal, self.display.assigned
        first = min(entry_times(each).min() for each in both)
        return TimeRange(float(first), float(max(e.seconds.max() for e in both) + LEAVING_SECONDS))

    def places(self) -> dict[str, QPointF]:
        """Where each aircraft on the map is drawn."""
        ids, corner = self.display.scenario.ids, self._field().topLeft()
        return {ids[index]: point(fix.place) + corner for index, fix in self._fixes().items()}

    def caption(self) -> str:
        """Which times are flown, and whether they are safe."""
        display, flown = self.display, self.flown
        words = f"{flown.label} times" if flown.label in ("Nominal", "Assigned") else flown.label
        if flown is display.nominal and not self._nominal:
            words = "No schedule: nominal times"
        if flown.stale:
            words += ", out of date"
        if count := int(display.conflicts(flown).sum()):
            words += f" · {count} in conflict"
        if (hidden := len(self._scene().flying(self.time)) - len(self._fixes())) > 0:
            words += f" · {hidden} not drawn"
        return words

    def sizeHint(self) -> QSize:
        return QSize(44, 16) * self.look.line

    def minimumSizeHint(self) -> QSize:
        return QSize(14, 5) * self.look.line

    def aircraft_at(self, point: QPointF) -> int | None:
        away = {name: (place - point).manhattanLength() for name, place in self.places().items()}
        nearest = min(away, key=away.__getitem__, default=None)
        if nearest is None or away[nearest] > self.look.line:
            return None
        return self.display.scenario.index_of[nearest]

    def display_changed(self, before: Display) -> None:
        display = self.display
        if display.now is None or before.now is None or display.now < before.now:
            self._history = {}
        elif display.assigned is not before.assigned:
            self._history = revised(self._history, before.assigned, display.assigned, display.now)
        if display.assigned is not before.assigned:
            self.traffic_changed.emit()

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        look, display, field = self.look, self.display, self._field()
        painter.fillRect(area, QColor(look.theme.canvas))
        painter.save()
        painter.translate(area.topLeft())
        painter.scale(area.width() / self.width(), area.height() / self.height())
        if display.scenario.aircraft or display.scenario.routes:
            self._paint_heading(painter)
            painter.translate(field.topLeft())
            bounds = QRectF(QPointF(-look.gap, 0), field.size()).adjusted(0, 0, 2 * look.gap, 4)
            MapPainter(painter, look, display, self._scene(), bounds).paint(
                self.time, self._fixes()
            )
        else:
            look.guide(painter, field, "Add routes or aircraft to see them flown here.")
        painter.restore()

    def _paint_heading(self, painter: QPainter) -> None:
        look, field = self.look, self._field()
        box = QRectF(field.left(), 2, field.width(), look.line)
        clock = self.display.scenario.clock(int(self.time // 1))
        look.write(painter, box, clock, look.theme.text, RIGHT, bold=True)
        box.setWidth(box.width() - look.width(clock, bold=True) - look.gap)
        unsafe = self.display.conflicts(self.flown).any()
        caption = self.caption()
        look.write(painter, box, caption, look.theme.unsafe if unsafe else look.theme.muted)
        box.adjust(look.width(caption) + look.line, 0, -look.gap, 0)
        where = "between the points" if self.display.viewpoints[1:] else "before the merge point"
        notes = (f"Not to scale. Levels are assumed to part aircraft {where}.", "Levels assumed")
        if fitting := [each for each in notes if look.width(each) <= box.width()]:
            look.write(painter, box, fitting[0], look.theme.muted, RIGHT)

    def _field(self) -> QRectF:
        line, gap = self.look.line, self.look.gap
        width, height = self.width() - 4 * gap, self.height() - line - 2 - gap
        return QRectF(2 * gap, line + 2, max(width, line), max(height, line))

    def _fixes(self) -> dict[int, Fix]:
        return self._scene().fixes(self.time)

    def _scene(self) -> Scene:
        field, flown = self._field(), self.flown
        history = self._history if flown is self.display.assigned else {}
        if self._built is None or self._built[0] != (field, flown, history):
            line, key = self.look.line, (field, flown, history)
            airspace = Airspace(flown.scenario, field.width(), field.height(), line)
            scene = Scene(
                airspace, flown, history, clearance=line * _CLEARANCE, height=field.height()
            )
            self._built = key, scene
        return self._built[1]
