"""Base class of the widgets that draw traffic, with the setters that choose what they show."""

import dataclasses
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolTip, QWidget

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import Look
from merge_gui.views.traffic.schedule import AnyPasses, AnyTimes, DrawnSchedule, same_traffic
from merge_gui.views.traffic.wording import describe_aircraft
from merge_gui.views.widgets.picture_export import add_export_actions, open_menu
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import describe_problem
from solvers import Result, Scenario, UniformSeparation

if TYPE_CHECKING:
    from solvers.airspace import Plan

_NO_TRAFFIC = Scenario((), UniformSeparation(1))


class TrafficView(QWidget):
    """A widget that shows a scenario with its times. Every setting lasts until it is set again.

    The state is one immutable `Display`. A subclass draws it in `paint_picture`, and can react to
    changes in `display_changed`.
    """

    selection_requested = Signal(object)
    """The user selected this tuple of ids. This view already shows the new selection."""
    menu_opening = Signal(QMenu)
    """The context menu is about to open, and a listener may add entries to it."""

    def __init__(self, name: str, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.display = Display.of(DrawnSchedule.of(_NO_TRAFFIC, None))
        self.look = self.make_look()
        self.setAccessibleName(name)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        themes.changed.connect(self._restyle)

    def show_schedule(
        self,
        scenario: Scenario,
        times: AnyTimes = None,
        *,
        label: str = "Assigned",
        stale: bool = False,
        passes: AnyPasses = None,
    ) -> None:
        """Show any times. They are checked here, and those that break a rule are marked.

        With several points, give `passes` too. Without them, an aircraft's branch is unknown, and
        the aircraft cannot be fully checked.
        """
        schedule = dataclasses.replace(
            DrawnSchedule.of(scenario, times, label, passes), stale=stale
        )
        self._show(schedule, at_fault=())

    def show_result(
        self, scenario: Scenario, result: Result | None, plan: "Plan | None" = None
    ) -> None:
        """Show a result; one that belongs to another scenario is matched by id and dimmed.

        With its `plan`, clearances and losses in flight are shown too.
        """
        if result is None:
            self.show_schedule(scenario)
            return
        schedule = DrawnSchedule.of_result(result).matched_to(scenario)
        self._show(schedule, () if schedule.stale else result.conflict, plan)

    def set_overlays(
        self, overlays: Mapping[str, AnyTimes], passes: Mapping[str, AnyPasses] | None = None
    ) -> None:
        """Show up to two more schedules on the timeline. Both mappings are keyed by label."""
        scenario = self.display.scenario
        passes_by_label = passes or {}
        schedules = (
            DrawnSchedule.of(scenario, t, name, passes_by_label.get(name))
            for name, t in overlays.items()
        )
        self._change(overlays=tuple(schedules))

    def set_point(self, point: str | None) -> None:
        """Show the times at an upstream point. None, or any other name, shows the final points."""
        point = point if point in self.display.selectable_points else None
        if point != self.display.point:
            self._change(point=point)
            self.fit()

    def set_selection(self, ids: Iterable[str]) -> None:
        self._change(selection=tuple(ids))

    def set_frozen(self, ids: Iterable[str]) -> None:
        """Mark the aircraft whose times the user cannot move."""
        self._change(frozen=frozenset(ids))

    def set_hinted(self, ids: Iterable[str]) -> None:
        """Highlight the aircraft that a hint refers to."""
        self._change(hinted=frozenset(ids))

    def set_priority(self, ids: Iterable[str]) -> None:
        """Mark priority flights with a star."""
        self._change(priority=frozenset(ids))

    def set_show_routes(self, show: bool) -> None:
        """Name each aircraft's route in its label."""
        self._change(show_routes=show)

    def set_mark_conflicts(self, mark: bool) -> None:
        """Show or hide conflict marks, required intervals, and snapping to those intervals."""
        self._change(mark_conflicts=mark)

    def set_now(self, time: float | None) -> None:
        """Set a running clock. The view follows it, shades the past and allows no move into it."""
        self._change(now=time)

    def set_cursor(self, time: float | None) -> None:
        """Point out a moment, such as the one that the map is playing."""
        if time != self.display.cursor:
            self._change(cursor=time)

    def fit(self) -> None:
        """Scroll and zoom to suit the traffic. Call this after showing another scenario."""

    def make_look(self) -> Look:
        """Return the colours and fonts to paint with. Called when the theme or font changes."""
        return Look(themes.current, self.font())

    def picture_caption(self) -> str:
        scenario = self.display.scenario
        return describe_problem(scenario) if len(scenario) else ""

    @contextmanager
    def posed(self) -> Iterator[None]:
        """Leave out the selection and the playback cursor, and use paper colours, for a while."""
        display, look = self.display, self.look
        # The subclasses are not told, because they would scroll to follow the change.
        self.display = display.replace(selection=(), cursor=None)
        self.look = Look(themes.current, look.font)
        try:
            yield
        finally:
            self.display = display
            self.look = look

    @abstractmethod
    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        """Draw the traffic on any painter, without controls."""

    @abstractmethod
    def aircraft_at(self, point: QPointF) -> int | None:
        """Return the index of the aircraft drawn at a pixel, or None."""

    def tip_at(self, point: QPointF) -> str:
        """Return the tooltip for a pixel, or "" if there is none."""
        index = self.aircraft_at(point)
        return "" if index is None else describe_aircraft(self.display, index)

    def select(self, ids: Iterable[str]) -> None:
        """Select aircraft as the user would, and emit `selection_requested`."""
        if (selection := tuple(dict.fromkeys(ids))) != self.display.selection:
            self.set_selection(selection)
            self.selection_requested.emit(selection)

    def shows_edit_at_once(self, edited: Scenario) -> bool:
        """Return whether this view draws what is being dragged, so cannot wait for the result."""
        return False

    def fill_menu(self, menu: QMenu, point: QPointF) -> None:
        """Add the view's own entries for a context menu opened at a point."""

    def display_changed(self, before: Display) -> None:
        """Called when the display or the look has changed."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        if event.type() == QEvent.Type.FontChange:
            self._restyle()
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_picture(painter, QRectF(self.rect()))
            self.paint_controls(painter)

    def paint_controls(self, painter: QPainter) -> None:
        """Draw what belongs on the screen but not in an exported picture."""

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        self.fill_menu(menu, QPointF(event.pos()))
        self.menu_opening.emit(menu)
        menu.addSeparator()
        add_export_actions(menu, self)
        open_menu(menu, event.globalPos())

    def _show(
        self, assigned: DrawnSchedule, at_fault: Iterable[str], plan: "Plan | None" = None
    ) -> None:
        display = self.display
        scenario = assigned.scenario
        is_first_scenario = display.scenario is _NO_TRAFFIC
        traffic_unchanged = same_traffic(scenario, display.scenario)
        point_still_exists = any(p.name == display.point and p.leg for p in scenario.points)
        self._change(
            assigned=assigned,
            point=display.point if point_still_exists else None,
            nominal=display.nominal if traffic_unchanged else DrawnSchedule.nominal(scenario),
            overlays=tuple(each.matched_to(scenario) for each in display.overlays),
            selection=tuple(each for each in display.selection if each in scenario.index_of),
            at_fault=frozenset(at_fault),
            plan=plan,
        )
        if is_first_scenario:
            self.fit()

    def _change(self, **changes: Any) -> None:
        before = self.display
        self.display = self.display.replace(**changes)
        self.display_changed(before)
        self.update()

    def _restyle(self) -> None:
        self.look = self.make_look()
        self._change()
