"""The widget that shows a chart to scale, with or without flights on it."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu, QWidget

from merge_gui.views.traffic.animated import AnimatedView
from merge_gui.views.traffic.chart.aircraft import (
    Airborne,
    TrafficPainter,
    paint_flight_path,
    paint_loss_sites,
)
from merge_gui.views.traffic.chart.background import NO_MARKS, ChartBackground
from merge_gui.views.traffic.chart.features import ChartMarks, route_list
from merge_gui.views.traffic.chart.flights import NominalFlights, PlannedFlights, cleared_level
from merge_gui.views.traffic.chart.framing import extent, terminal_area
from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine, LabelPlacer, write_label
from merge_gui.views.traffic.chart.usage import (
    Tracks,
    idle_routes_at,
    routes_with_traffic,
    tracks_in_use,
    tracks_of,
)
from merge_gui.views.traffic.chart.viewport import ChartViewport
from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import faded
from merge_gui.views.traffic.time_range import TimeRange
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers import Scenario
from solvers.airspace import Chart

_HEADING_LINES = 1.2
_MAX_SELECTED_PATHS = 3
PICK_RADIUS_LINES = 0.55


class ChartCanvas(AnimatedView):
    """A chart that the user can pan, zoom and export.

    `show_chart` shows a chart alone. `show_result` shows a scenario's chart with its flights at one
    moment. While a new plan is being computed, the previous flights stay, dimmed. A subclass can
    draw other traffic on the chart by overriding `paint_over`.

    Routes without traffic are faint and unnamed until the user points at them.
    """

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__("Chart", parent)
        self.chart: Chart | None = None
        self.background = ChartBackground()
        self.viewport = ChartViewport(self, self.places_to_fit, self.all_places, self.can_pan)
        self.marks = NO_MARKS
        self.busy_routes: frozenset[str] = frozenset()
        """The routes that have traffic. If there are none, no route is faint."""
        self._pointed_routes: list[str] = []
        self._pointed_place = 0j
        self._placeholder = ""
        self._traffic_painter = TrafficPainter()
        self._planned: PlannedFlights | None = None
        self._nominal_flights = NominalFlights(self.display.scenario)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)

    def show_chart(self, chart: Chart | None) -> None:
        """Show a chart, and fit the view if it is a new one. For None, say that there is none."""
        changed = chart != self.chart
        self.chart = chart
        self._placeholder = "There is no chart."
        if changed:
            self.viewport.fit()
        self.update()

    def mark(
        self,
        points: Iterable[str] = (),
        routes: Iterable[str] = (),
        note: str = "",
        colour: str | None = None,
    ) -> None:
        """Highlight points and routes, as `ChartMarks` describes. With no arguments, clear them."""
        self.marks = ChartMarks(tuple(points), tuple(routes), note=note, colour=colour)
        self.update()

    def marks_to_paint(self) -> ChartMarks:
        """Return the parts of the chart to highlight. By default these are `marks`."""
        return self.marks

    def places_to_fit(self) -> list[complex]:
        """Return the places, in NM, that the fitted view must show: the terminal area."""
        if self.chart is None:
            return []
        return list(terminal_area(self.chart, tracks_in_use(self.chart, self.busy_routes)).tolist())

    def all_places(self) -> list[complex]:
        """Return the places, in NM, that a view of the whole chart must show."""
        return [] if self.chart is None else [*extent(self.chart).tolist(), *self.places_to_fit()]

    def tracks_shown(self, chart: Chart) -> Tracks:
        """Return the tracks that are drawn in full: those with traffic, and those pointed at."""
        return tracks_in_use(chart, self.busy_routes) | tracks_of(chart, self._pointed_routes)

    def point_at(self, point: QPointF | None) -> None:
        """Bring out and name the faint routes at a pixel. None means that the pointer has left."""
        routes = []
        projection = self.viewport.projection
        if point is not None and self.chart is not None:
            in_use = tracks_in_use(self.chart, self.busy_routes)
            reach_nm = PICK_RADIUS_LINES * self.look.line / projection.scale
            self._pointed_place = projection.place(point)
            routes = idle_routes_at(self.chart, in_use, self._pointed_place, reach_nm)
        if routes or self._pointed_routes:
            self._pointed_routes = routes
            self.update()

    def can_pan(self, point: QPointF) -> bool:
        """Return whether a left-button drag that starts at this pixel pans the chart."""
        return True

    def controls(self) -> list[QRectF]:
        """Return the boxes in which `paint_controls` draws, which data blocks must not cover."""
        return []

    def period(self) -> TimeRange:
        seconds = self.display.assigned.seconds, self.display.nominal.seconds
        if not (entries := self._nominal_flights.entries):
            return TimeRange(0, 0)
        return TimeRange(min(entries.values()), float(max(each.max() for each in seconds)) + 1)

    def opening_time(self) -> float:
        return self.period().first

    def airborne(self) -> dict[str, Airborne]:
        """Return the aircraft that are in the air at the shown moment, by id."""
        display = self.display
        time = self.time
        planned = self._shown_plan
        if planned is None:
            flights = self._nominal_flights.flights_at(time)
            troubled = display.conflicts(display.nominal)
            marked = {name for name in flights if troubled[display.scenario.index_of[name]]}
        else:
            flights = dict(planned.plan.flights)
            marked = set(planned.plan.unflown)
        airborne = {}
        for name, flight in flights.items():
            if (state := flight.at(time)) is not None:
                spoken = planned.spoken_to(name) if planned else ()
                airborne[name] = Airborne(
                    state,
                    spoken,
                    selected=name in display.selection,
                    troubled=name in marked,
                    cleared_ft=cleared_level(flight, time),
                )
        return airborne

    def caption(self) -> str:
        """Return the clock time, with a note if the flights are nominal or out of date."""
        clock = self.display.scenario.clock(int(self.time // 1))
        planned = self._shown_plan
        if not self.display.scenario.aircraft:
            return ""
        if planned is None:
            return f"{clock} · nominal times, with no clearances"
        return f"{clock} · out of date" if self.display.plan is None else clock

    def fit(self) -> None:
        self.viewport.fit()
        if self.display.plan is None:
            self._planned = None
        super().fit()

    def aircraft_at(self, point: QPointF) -> int | None:
        pixel = self.viewport.projection.pixel
        reach = self.look.line * 0.8
        distances = {
            name: (pixel(each.state.place) - point).manhattanLength()
            for name, each in self.airborne().items()
        }
        near = [
            name
            for name in sorted(distances, key=distances.__getitem__)
            if distances[name] <= reach
        ]
        near += [name for name, box in self._traffic_painter.blocks.items() if box.contains(point)]
        return next(iter(self.display.indices(near)), None)

    def shows_edit_at_once(self, edited: Scenario) -> bool:
        return edited.chart is not self.chart

    def fill_menu(self, menu: QMenu, point: QPointF) -> None:
        self.viewport.fill_menu(menu)

    def display_changed(self, before: Display) -> None:
        display = self.display
        if display.scenario is not before.scenario:
            self.chart = display.scenario.chart
            self.busy_routes = routes_with_traffic(display.scenario)
            self._nominal_flights = NominalFlights(display.scenario)
        if display.plan is not None:
            if self._planned is None or self._planned.plan is not display.plan:
                self._planned = PlannedFlights(display.plan)
        elif not display.assigned.present.any() or display.at_fault or self.chart is None:
            self._planned = None
        if display.assigned is not before.assigned:
            self.traffic_changed.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons():
            self.point_at(event.position())

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def sizeHint(self) -> QSize:
        return QSize(36, 24) * self.look.line

    def minimumSizeHint(self) -> QSize:
        return QSize(14, 8) * self.look.line

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        look = self.look
        projection = self.viewport.projection
        painter.save()
        projection.fit_painter(painter, area)
        if self.chart is None:
            painter.fillRect(self.rect(), QColor(look.theme.canvas))
            look.guide(painter, QRectF(self.rect()), self._placeholder)
        else:
            heading_px = _HEADING_LINES * look.line if self._shows_scenario else 0
            self.background.paint(
                painter,
                self.chart,
                projection,
                look,
                self.marks_to_paint(),
                in_use=self.tracks_shown(self.chart),
                heading_px=heading_px,
            )
            self.paint_over(painter)
        painter.restore()

    def paint_controls(self, painter: QPainter) -> None:
        if self._pointed_routes:
            look = self.look
            projection = self.viewport.projection
            line = LabelLine(route_list(self._pointed_routes), look.theme.selection)
            anchor = projection.pixel(self._pointed_place)
            label = ChartLabel("pointed", anchor, (line,), gap=look.gap, needed=True)
            for box in LabelPlacer().place([label], look, projection.area).values():
                painter.fillRect(box, QColor(look.theme.canvas))
                write_label(painter, look, label, box)

    def paint_over(self, painter: QPainter) -> None:
        """Draw on top of the chart, through `viewport.projection`. By default, the flights."""
        if self._shows_scenario:
            self._paint_traffic(painter)

    @property
    def _shows_scenario(self) -> bool:
        return self.display.scenario.chart is not None

    @property
    def _shown_plan(self) -> PlannedFlights | None:
        return None if self._nominal else self._planned

    def _paint_traffic(self, painter: QPainter) -> None:
        look = self.look
        projection = self.viewport.projection
        planned = self._shown_plan
        airborne = self.airborne()
        heading = self._paint_heading(painter, airborne)
        losses = planned.plan.losses if planned else ()
        if planned is not None:
            painter.setOpacity(STALE_OPACITY if self.display.plan is None else 1)
            for name in planned.plan.flights.keys() & self.display.selection[-_MAX_SELECTED_PATHS:]:
                paint_flight_path(painter, projection, look, planned.plan.flights[name])
        now = self.time
        losses_at_other_times = [loss for loss in losses if not loss.first <= now <= loss.last]
        paint_loss_sites(painter, projection, look, losses_at_other_times)
        self._traffic_painter.paint(
            painter,
            projection,
            look,
            now,
            airborne,
            losses=losses,
            keep_off=[*heading, *self.controls(), self.background.key_box],
            avoid=self.background.text_boxes,
        )

    def _paint_heading(self, painter: QPainter, airborne: Mapping[str, Airborne]) -> list[QRectF]:
        """Paint the clock and the latest clearances, and return the boxes that they take.

        In fast playback, a clearance leaves its data block too soon to be read there.
        """
        look = self.look
        planned = self._shown_plan
        clearances = planned.latest_clearances(self.time) if planned and self.display.plan else []
        caption = self.caption()
        projection = self.viewport.projection
        pixels = (projection.pixel(each.state.place) for each in airborne.values())
        if out_of_sight := sum(not projection.area.contains(each) for each in pixels):
            caption += f" · {out_of_sight} out of view"
        boxes: list[QRectF] = []
        left = float(look.gap)
        for text in filter(None, (caption, *clearances)):
            ink = look.theme.reference if boxes else look.theme.text
            box = QRectF(left, 2, look.width(text) + 2, look.line)
            if len(boxes) > 1 and box.right() > self.width():
                break
            box = box.intersected(QRectF(self.rect()))
            boxes.append(box)
            painter.fillRect(box, faded(look.theme.canvas, 0.9))
            look.write(painter, box, text, ink)
            left = box.right() + look.line
        return boxes
