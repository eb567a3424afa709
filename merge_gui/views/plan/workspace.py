"""The Plan workspace, which lays out the panels for editing a scenario and viewing its schedule.

The timeline and the tabs of editors are on the left, and the criterion and its landscape on the
right. If the scenario has a chart, the user chooses an `Arrangement`: by default the chart is on
the left and the criterion is hidden.
"""

from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.state.editing.edits import time_after_last
from merge_gui.state.live import LiveSolver
from merge_gui.state.settings import Settings
from merge_gui.views.editors.aircraft.editor import AircraftEditor
from merge_gui.views.panels.banner import Banner
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.plan.arrangement import Arrangement, ArrangementSwitch
from merge_gui.views.plan.notes import DescriptionNote, ReasonNote
from merge_gui.views.plan.pages import plan_pages
from merge_gui.views.plan.repairs import RepairList
from merge_gui.views.plots.criterion.panel import CriterionPanel
from merge_gui.views.plots.landscape.panel import LandscapePanel
from merge_gui.views.traffic.binding import bind
from merge_gui.views.traffic.timeline.widget import Timeline
from merge_gui.views.widgets.splitters import divide, split
from merge_gui.views.widgets.tabs import LazyTabs

if TYPE_CHECKING:
    from merge_gui.views.plan.chart_panel import ChartPanel
    from solvers.airspace import Loss

# The percentage of each splitter that its first panel gets by default.
_DEFAULT_SPLIT_PERCENT = {"chart": 54, "columns": 69, "left": 72, "right": 52}
# The percentage of the left column that the timeline keeps when a tab needs more height.
_SPLIT_FOR_TALL_TAB_PERCENT = 50
_SPLIT_FOR_ENLARGED_TAB_PERCENT = 25


class PlanWorkspace(Workspace):
    """Builds Plan's panels, connects them, and remembers their layout between starts."""

    description_toggled = Signal()
    _playback_time_changed = Signal(object)

    def __init__(self, document: Document, solver: LiveSolver, settings: Settings) -> None:
        super().__init__(document)
        self._solver = solver
        self._settings = settings
        self.banner = Banner(document, solver)
        self.description = DescriptionNote(document)
        self.timeline = Timeline()
        bind(self.timeline, document)
        self.reason = ReasonNote(document)
        self.repairs = RepairList(document)
        self.aircraft = AircraftEditor(document)
        self.chosen = ChartSelection(self)
        self.tabs = LazyTabs(
            plan_pages(
                self.aircraft,
                self.timeline,
                self.chosen,
                self._playback_time_changed,
                self.announce.emit,
            )
        )
        self.arrangement = ArrangementSwitch()
        self._has_chart: bool | None = None
        self.criterion = CriterionPanel(document)
        self.landscape = LandscapePanel(document)
        self._sizes_to_restore: list[int] = []
        self._lay_out()
        self.tabs.enlarge.toggled.connect(self._fit_tab_height)
        self.tabs.currentChanged.connect(self._fit_tab_height)
        self._follow_chart()
        self._update_points_tab()
        self._restore_layout()
        self.arrangement.changed.connect(self._apply_arrangement)
        self.repairs.grown.connect(self._fit_tab_height)
        self.chosen.opened.connect(self._edit_selected_chart_part)
        document.scenario_changed.connect(self._follow_chart)
        for signal in (document.scenario_changed, self.tabs.currentChanged):
            signal.connect(self._update_points_tab)
        document.loaded.connect(self._reset_points_tab)
        document.monitor.pointed_out.connect(self._show_loss)
        self.description.dismissed.connect(partial(self.show_description, False))
        document.loaded.connect(partial(self.show_description, True))

    @cached_property
    def chart(self) -> "ChartPanel":
        """The chart panel, which is imported and built when a scenario first has a chart."""
        from merge_gui.views.plan.chart_panel import ChartPanel

        panel = ChartPanel(self.document, self.chosen)
        self._chart_holder.addWidget(panel)
        panel.player.time_changed.connect(self.timeline.set_cursor)
        panel.player.time_changed.connect(self._forward_playback_time)
        return panel

    def show_chart(self) -> None:
        """Show the chart, if there is one, and zoom it and the timeline to fit."""
        if self._has_chart:
            self._ensure_visible(Arrangement.CHART)
            self.chart.view.fit()
        self.timeline.fit()

    def play_chart(self) -> None:
        """Show the chart, and start playback once the flights have been computed."""
        self._ensure_visible(Arrangement.CHART)
        self.chart.play_once_flown()

    def show_points(self) -> None:
        """Open the Points tab, which is otherwise hidden for a scenario with one merge point."""
        self._ensure_visible(Arrangement.TIMES)
        self.tabs.offer("Points", True)
        self.tabs.open("Points")

    def stop(self) -> None:
        self.document.monitor.stop()
        self._solver.stop()
        self.repairs.runner.stop()

    def before_close(self) -> None:
        self._restore_tab_height()
        for name, splitter in self.splitters.items():
            self._settings.set(f"plan/{name}", splitter.saveState())
        self._settings.set("plan/tab", self.tabs.title)
        self._settings.set("plan/arrangement", self.arrangement.chosen.value)

    def add_aircraft(self) -> None:
        self.timeline.editor.add(time_after_last(self.document.scenario))

    def show_description(self, shown: bool) -> None:
        self.description.setVisible(shown)
        self.description_toggled.emit()

    def reset_layout(self) -> None:
        self.tabs.enlarge.setChecked(False)
        self.arrangement.choose(Arrangement.BOTH)
        self._restore_tab_height()
        for name, percent in _DEFAULT_SPLIT_PERCENT.items():
            divide(self.splitters[name], percent)
        self._fit_tab_height()

    def event(self, event: QEvent) -> bool:
        # Esc stops the solver. As a QShortcut it would be taken from the fields and drags that it
        # cancels. A ShortcutOverride event gets here only if all of those have declined the key.
        is_override = event.type() == QEvent.Type.ShortcutOverride
        escape = is_override and isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if escape and QApplication.mouseButtons() == Qt.MouseButton.NoButton:
            self.stop()
        return super().event(event)

    def _lay_out(self) -> None:
        top = QWidget()
        self._above_timeline = column = QVBoxLayout(top)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        for widget in (self.banner, self.timeline, self.description, self.reason, self.repairs):
            column.addWidget(widget, stretch=1 if widget is self.timeline else 0)
        left = split(Qt.Orientation.Vertical, top, self.tabs)
        right = split(Qt.Orientation.Vertical, self.criterion, self.landscape)
        columns = split(Qt.Orientation.Horizontal, left, right)
        self._chart_holder = QStackedWidget()
        whole = split(Qt.Orientation.Horizontal, self._chart_holder, columns)
        whole.setChildrenCollapsible(False)
        self.splitters = {"chart": whole, "columns": columns, "left": left, "right": right}
        self._top_row = QHBoxLayout()
        self._top_row.addWidget(self.arrangement)
        page = QVBoxLayout(self)
        page.setContentsMargins(0, 0, 0, 0)
        page.setSpacing(4)
        page.addLayout(self._top_row)
        page.addWidget(whole, 1)

    def _forward_playback_time(self, time: float | None) -> None:
        # The ladder scrolls to its cursor, so it gets none until the user has set one.
        self._playback_time_changed.emit(None if time is None else self.chart.view.display.cursor)

    def _follow_chart(self) -> None:
        has_chart = self.document.scenario.chart is not None
        if has_chart == self._has_chart:
            return
        self._has_chart = has_chart
        self.arrangement.setVisible(has_chart)
        self.tabs.offer("Chart", has_chart)
        self.tabs.offer("Map", not has_chart)
        if has_chart:
            # The banner must stay visible when the chart has the whole window.
            self._top_row.insertWidget(0, self.banner, stretch=1)
        else:
            self._above_timeline.insertWidget(0, self.banner)
        self._apply_arrangement()
        if has_chart:
            self.chart.view.fit()
        self._fit_tab_height()

    def _update_points_tab(self) -> None:
        self.tabs.offer(
            "Points", bool(self.document.scenario.points) or self.tabs.title == "Points"
        )

    def _reset_points_tab(self) -> None:
        self.tabs.offer("Points", bool(self.document.scenario.points))

    def _apply_arrangement(self) -> None:
        shown = self.arrangement.chosen if self._has_chart else Arrangement.TIMES
        self._chart_holder.setVisible(shown is not Arrangement.TIMES)
        self.splitters["columns"].setVisible(shown is not Arrangement.CHART)
        self.splitters["right"].setVisible(shown is Arrangement.TIMES)

    def _ensure_visible(self, panel: Arrangement) -> None:
        """Unless `panel` is already shown alone, show the chart and the times side by side."""
        if self.arrangement.chosen is not panel:
            self.arrangement.choose(Arrangement.BOTH)

    def _edit_selected_chart_part(self) -> None:
        from merge_gui.views.editors.chart.editor import ChartEditor

        self._ensure_visible(Arrangement.TIMES)
        if isinstance(editor := self.tabs.open("Chart"), ChartEditor):
            editor.show_chosen()
            editor.page.table.setFocus()

    def _show_loss(self, loss: "Loss") -> None:
        self._ensure_visible(Arrangement.CHART)
        self.chart.show_loss(loss)

    def _restore_layout(self) -> None:
        self.reset_layout()
        for name, splitter in self.splitters.items():
            splitter.restoreState(self._settings.get(f"plan/{name}", QByteArray()))
        if (last := self._settings.get("plan/arrangement", "")) in list(Arrangement):
            self.arrangement.choose(Arrangement(last))
        # The set of tabs depends on the scenario, so the last tab is reopened once one is loaded.
        reopen = partial(self.tabs.open, self._settings.get("plan/tab", ""))
        self.document.loaded.connect(reopen, Qt.ConnectionType.SingleShotConnection)

    def _fit_tab_height(self) -> None:
        """Give a tall or enlarged tab some of the timeline's height, for as long as it is open."""
        self._restore_tab_height()
        left = self.splitters["left"]
        enlarged = self.tabs.enlarge.isChecked()
        above, below = left.sizes()
        needs_height = self.tabs.page.tall and above > below and not self.repairs.offers
        if enlarged or needs_height:
            self._sizes_to_restore = [above, below]
            divide(
                left, _SPLIT_FOR_ENLARGED_TAB_PERCENT if enlarged else _SPLIT_FOR_TALL_TAB_PERCENT
            )

    def _restore_tab_height(self) -> None:
        if self._sizes_to_restore:
            self.splitters["left"].setSizes(self._sizes_to_restore)
            self._sizes_to_restore = []
