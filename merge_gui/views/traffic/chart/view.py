"""The scenario's chart with its traffic on it, at one moment."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QMenu, QWidget

from merge_gui.views.traffic.animated import AnimatedView
from merge_gui.views.traffic.chart.aircraft import (
    Airborne,
    TrafficPainter,
    paint_loss_sites,
    paint_way,
)
from merge_gui.views.traffic.chart.features import Marks, extent
from merge_gui.views.traffic.chart.flights import Planned, Unplanned
from merge_gui.views.traffic.chart.ground import NO_MARKS, Ground
from merge_gui.views.traffic.chart.viewport import Viewport
from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import faded
from merge_gui.views.traffic.time_range import TimeRange
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers import Scenario
from solvers.airspace import Chart


class ChartView(AnimatedView):
    """It flies the plan that `show_result` is given; until that comes, the last one, dimmed."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Chart", parent)
        self.viewport = Viewport(self, self._extent, self.can_pan)
        self._ground, self._traffic = Ground(heading_lines=1.2), TrafficPainter()
        self._planned: Planned | None = None
        self._unplanned = Unplanned(self.display.scenario)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    @property
    def chart(self) -> Chart | None:
        return self.display.scenario.chart

    @property
    def marks(self) -> Marks:
        return NO_MARKS

    def can_pan(self, point: QPointF) -> bool:
        return True

    def controls(self) -> list[QRectF]:
        """Where `paint_controls` draws, which data blocks keep off."""
        return []

    def period(self) -> TimeRange:
        seconds = self.display.assigned.seconds, self.display.nominal.seconds
        if not (entries := self._unplanned.entries):
            return TimeRange(0, 0)
        return TimeRange(min(entries.values()), float(max(each.max() for each in seconds)) + 1)

    def opening_time(self) -> float:
        return self.period().first

    def airborne(self) -> dict[str, Airborne]:
        """Those in the air at the moment on show."""
        display, time, planned = self.display, self.time, self._flown
        if planned is None:
            flights, troubled = self._unplanned.flights_at(time), display.conflicts(display.nominal)
            marked = {name for name in flights if troubled[display.scenario.index_of[name]]}
        else:
            flights, marked = dict(planned.plan.flights), set(planned.plan.unflown)
        return {
            name: Airborne(
                state,
                planned.spoken_to(name) if planned else (),
                name in display.selection,
                name in marked,
            )
            for name, flight in flights.items()
            if (state := flight.at(time)) is not None
        }

    def caption(self) -> str:
        """The moment, and which times are flown."""
        clock, planned = self.display.scenario.clock(int(self.time // 1)), self._flown
        if not self.display.scenario.aircraft:
            return ""
        if planned is None:
            return f"{clock} · nominal times, with no clearances"
        return f"{clock} · out of date" if self.display.plan is None else clock

    def fit(self) -> None:
        self.viewport.fit()
        self._planned = self._planned if self.display.plan else None
        super().fit()

    def aircraft_at(self, point: QPointF) -> int | None:
        pixel, reach = self.viewport.projection.pixel, self.look.line * 0.8
        away = {
            n: (pixel(e.state.place) - point).manhattanLength() for n, e in self.airborne().items()
        }
        near = [name for name in sorted(away, key=away.__getitem__) if away[name] <= reach]
        near += [name for name, box in self._traffic.blocks.items() if box.contains(point)]
        return next(iter(self.display.indices(near)), None)

    def shows_edit_at_once(self, edited: Scenario) -> bool:
        return edited.chart is not self.chart

    def fill_menu(self, menu: QMenu, point: QPointF) -> None:
        self.viewport.fill_menu(menu)

    def display_changed(self, before: Display) -> None:
        display = self.display
        if display.scenario is not before.scenario:
            self._unplanned = Unplanned(display.scenario)
        if display.plan is not None:
            if self._planned is None or self._planned.plan is not display.plan:
                self._planned = Planned(display.plan)
        elif not display.assigned.present.any() or display.at_fault or self.chart is None:
            self._planned = None
        if display.assigned is not before.assigned:
            self.traffic_changed.emit()

    def sizeHint(self) -> QSize:
        return QSize(44, 30) * self.look.line

    def minimumSizeHint(self) -> QSize:
        return QSize(14, 6) * self.look.line

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        painter.save()
        self.viewport.projection.aim(painter, area)
        if self.chart is None:
            painter.fillRect(self.rect(), QColor(self.look.theme.canvas))
        else:
            self._ground.paint(painter, self.chart, self.viewport.projection, self.look, self.marks)
            self._paint_traffic(painter)
        painter.restore()

    @property
    def _flown(self) -> Planned | None:
        return None if self._nominal else self._planned

    def _extent(self) -> list[complex]:
        if self.chart is None:
            return []
        # Until there is a route, there must be room to draw one.
        room = [] if self.chart.routes else [-35 - 35j, 45 + 35j]
        return [*extent(self.chart).tolist(), *room]

    def _paint_traffic(self, painter: QPainter) -> None:
        look, projection, planned = self.look, self.viewport.projection, self._flown
        heading = self._paint_heading(painter)
        losses = planned.plan.losses if planned else ()
        if planned is not None:
            painter.setOpacity(STALE_OPACITY if self.display.plan is None else 1)
            for name in planned.plan.flights.keys() & self.display.selection[-3:]:
                paint_way(painter, projection, look, planned.plan.flights[name])
        now = self.time
        paint_loss_sites(
            painter, projection, look, (e for e in losses if not e.first <= now <= e.last)
        )
        self._traffic.paint(
            painter,
            projection,
            look,
            now,
            self.airborne(),
            losses=losses,
            keep_off=[*heading, *self.controls(), *self._ground.written[:1]],
            avoid=self._ground.written,
        )

    def _paint_heading(self, painter: QPainter) -> list[QRectF]:
        """The clock, and the clearances last given, which pass too quickly in fast play."""
        look, planned = self.look, self._flown
        given = planned.given_by(self.time) if planned and self.display.plan else []
        boxes, left = list[QRectF](), float(look.gap)
        for text in filter(None, (self.caption(), *given)):
            bold, ink = not boxes, look.theme.reference if boxes else look.theme.text
            box = QRectF(left, 2, look.width(text, bold=bold) + 2, look.line)
            if len(boxes) > 1 and box.right() > self.width():
                break
            boxes.append(box := box & QRectF(self.rect()))
            painter.fillRect(box, faded(look.theme.canvas, 0.9))
            look.write(painter, box, text, ink, bold=bold)
            left = box.right() + look.line
        return boxes
