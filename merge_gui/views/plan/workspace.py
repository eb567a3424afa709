"""The Plan workspace, which lays out the panels for editing a scenario and viewing its schedule.

The timeline and the tabs of editors are on the left, and the criterion and its landscape on the
right. If the scenario has a chart, the user chooses an `Arrangement`: by default the chart is on
the left and the criterion is hidden.
"""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from merge_gui.state.document import Document
from merge_gui.state.editing import separation_edits
from merge_gui.state.editing.chart.selection import ChartSelection
from merge_gui.state.editing.edits import time_after_last
from merge_gui.state.live import LiveSolver
from merge_gui.state.settings import Settings
from merge_gui.views.editors.aircraft.editor import AircraftEditor
from merge_gui.views.panels.banner import Banner
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.plan.arrangement import Arrangement, ArrangementSwitch
from merge_gui.views.plan.notes import NoteLine
from merge_gui.views.plan.pages import OPTIONAL_TABS, plan_pages
from merge_gui.views.plan.repairs import RepairList
from merge_gui.views.plots.criterion.panel import CriterionPanel
from merge_gui.views.plots.landscape.panel import LandscapePanel
from merge_gui.views.traffic.binding import bind
from merge_gui.views.traffic.timeline.widget import Timeline
from merge_gui.views.widgets.splitters import divide, split
from merge_gui.views.widgets.tabs import LazyTabs
from solvers import UniformSeparation

if TYPE_CHECKING:
    from merge_gui.views.plan.chart_panel import ChartPanel
    from solvers.airspace import Loss

# The percentage of each splitter that its first panel gets by default.
_DEFAULT_SPLIT_PERCENT = {"chart": 54, "columns": 69, "left": 72, "right": 49}
# The percentage of the left column that the timeline keeps when a tab needs more height.
_SPLIT_FOR_TALL_TAB_PERCENT = 50
_SPLIT_FOR_ENLARGED_TAB_PERCENT = 25


class PlanWorkspace(Workspace):
    """Builds Plan's panels, connects them, and remembers their layout between starts."""

    _playback_time_changed = Signal(object)

    def __init__(self, document: Document, solver: LiveSolver, settings: Settings) -> None:
        super().__init__(document)
        self._solver = solver
        self._settings = settings
        self.banner = Banner(document, solver)
        self.timeline = Timeline()
        bind(self.timeline, document)
        self.note = NoteLine(document)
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
        self.more = QToolButton(autoRaise=True)
        """Its menu, which the window fills, offers whatever the scenario does not use yet."""
        self.more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setToolTip("Add routes, holds, wake classes, closures or runways")
        self.tabs.add_corner_button(self.more)
        self.arrangement = ArrangementSwitch()
        self._has_chart: bool | None = None
        self.criterion = CriterionPanel(document, compact=True)
        self.landscape = LandscapePanel(document)
        self._sizes_to_restore: list[int] = []
        self._lay_out()
        self.tabs.enlarge.toggled.connect(self._fit_tab_height)
        self.tabs.currentChanged.connect(self._fit_tab_height)
        self._follow_chart()
        self._offer_tabs()
        document.loaded.connect(self._leave_empty_tab)
        self._restore_layout()
        self.arrangement.changed.connect(self._apply_arrangement)
        self.repairs.grown.connect(self._fit_tab_height)
        self.chosen.opened.connect(self._edit_selected_chart_part)
        document.scenario_changed.connect(self._follow_chart)
        for signal in (document.scenario_changed, self.tabs.currentChanged):
            signal.connect(self._offer_tabs)
        document.monitor.pointed_out.connect(self._show_loss)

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

    def show_tab(self, title: str) -> None:
        """Bring a tab into view, even one that is hidden because it holds nothing yet."""
        self._ensure_visible(Arrangement.TIMES)
        self._open_tab(title)

    def use_wake_classes(self) -> None:
        """Open the Separation tab, and turn a single safe interval into a table by wake class."""
        from solvers.airspace.spacing import uses_default_separation

        self.show_tab("Separation")
        scenario = self.document.scenario
        is_single = isinstance(scenario.separation, UniformSeparation)
        if not (is_single and uses_default_separation(scenario)):
            return
        if self.document.edit("use wake classes", separation_edits.as_classes):
            self.announce.emit(
                "Type the intervals here, or choose a preset. "
                "Each aircraft's class is in the Wake column under Aircraft."
            )

    def stop(self) -> None:
        self.document.monitor.stop()
        self._solver.stop()
        self.repairs.runner.stop()

    def before_close(self) -> None:
        self._restore_tab_height()
        for name, splitter in self.splitters.items():
            self._settings.set(f"plan/{name}", splitter.saveState())
        self._settings.set("plan/tab", self.tabs.title)
        self._settings.set("plan/empty_columns", self.aircraft.shows_empty_columns)
        self._settings.set("plan/arrangement", self.arrangement.chosen.value)

    def add_aircraft(self) -> None:
        self.timeline.editor.add(time_after_last(self.document.scenario))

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
        for widget in (self.banner, self.timeline, self.note, self.repairs):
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

    def _open_tab(self, title: str) -> None:
        if title in OPTIONAL_TABS:
            self.tabs.offer(title, True)
        self.tabs.open(title)

    def _offer_tabs(self) -> None:
        """Hide the tabs that hold nothing, except the one that is open."""
        scenario = self.document.scenario
        for title, in_use in OPTIONAL_TABS.items():
            self.tabs.offer(title, in_use(scenario) or title == self.tabs.title)
        # Routes bring more tabs, which need the room, and beside a chart the tabs need all of it.
        self.more.setVisible(scenario.chart is None)
        self.more.setText("More" if scenario.routes else "Routes, wake classes and more")

    def _leave_empty_tab(self) -> None:
        if in_use := OPTIONAL_TABS.get(self.tabs.title):
            self.tabs.offer(self.tabs.title, in_use(self.document.scenario))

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
        self.document.loaded.connect(self._reopen_last_tab, Qt.ConnectionType.SingleShotConnection)
        self.aircraft.show_empty_columns(self._settings.get("plan/empty_columns", False))

    def _reopen_last_tab(self) -> None:
        self._open_tab(self._settings.get("plan/tab", ""))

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
