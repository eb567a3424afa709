"""The Explore workspace: the criterion on the left, and its effect on the schedule on the right."""

from functools import partial

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import ExportTable, schedules_table
from merge_gui.state.document import Document
from merge_gui.state.live import LiveSolver
from merge_gui.state.settings import Settings
from merge_gui.views.explore.kept import KeptPanel
from merge_gui.views.explore.slot_price import SlotPricePanel
from merge_gui.views.explore.sweep import SweepPanel
from merge_gui.views.panels.banner import Banner
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.plots.criterion.panel import CriterionPanel
from merge_gui.views.plots.data_export import DataButton, DataExportEntry
from merge_gui.views.plots.landscape.panel import LandscapePanel
from merge_gui.views.traffic.binding import bind
from merge_gui.views.traffic.timeline.widget import Timeline
from merge_gui.views.widgets.splitters import divide, split
from merge_gui.views.widgets.tabs import LazyTabs, Page
from merge_gui.views.widgets.text import plain_label

_CRITERION_WIDTH_PERCENT = 32
_LANDSCAPE_HEIGHT_PERCENT = 60
_CHART_NOTE = (
    "These studies separate aircraft at the merge points only. The banner's schedule is also "
    "checked in flight, so it can cost more than theirs."
)


class ExploreWorkspace(Workspace):
    """The criterion panel beside the tabs Landscape, Sweep, Price of a slot and Kept criteria."""

    def __init__(self, document: Document, solver: LiveSolver, settings: Settings) -> None:
        super().__init__(document)
        self._settings = settings
        self.banner = Banner(document, solver)
        self.chart_note = plain_label(_CHART_NOTE, wrap=True, muted=True)
        self.criterion = CriterionPanel(document)
        self.landscape = LandscapePanel(document)
        self.timeline = Timeline()
        bind(self.timeline, document)
        self.tabs = LazyTabs(self._pages())
        self.tabs.enlarge.hide()
        self.export = DataButton(self)
        self.tabs.setCornerWidget(self.export)
        DataExportEntry(self.timeline, "Schedule", self._schedule_table)
        self._columns = self._lay_out()
        self._columns.restoreState(settings.get("explore/columns", QByteArray()))
        self.tabs.open(settings.get("explore/tab", ""))
        document.scenario_changed.connect(self._show_note_if_charted)
        self._show_note_if_charted()

    def before_close(self) -> None:
        self._settings.set("explore/columns", self._columns.saveState())
        self._settings.set("explore/tab", self.tabs.title)

    def focus_criterion(self) -> None:
        """Put the keyboard focus on the criterion's first control, and suggest what to try."""
        sliders = [each.slider for each in self.criterion.sliders.values()]
        (sliders[0] if sliders else self.criterion.kind_box).setFocus()
        self.announce.emit("Move a slider, or drag a handle on the plot: the schedule follows.")

    def _show_note_if_charted(self) -> None:
        self.chart_note.setVisible(self.document.scenario.chart is not None)

    def _schedule_table(self) -> ExportTable | None:
        result = self.document.current_result
        return None if result is None else schedules_table([(result.method, result)])

    def _pages(self) -> tuple[Page, ...]:
        document = self.document
        return (
            Page(
                "Landscape", "The cost as two aircraft move, and the schedule", self._landscape_page
            ),
            Page(
                "Sweep",
                "How the best schedule changes with a parameter of the criterion",
                partial(SweepPanel, document, self._settings),
            ),
            Page(
                "Price of a slot",
                "The best total cost for each possible time of one aircraft",
                partial(SlotPricePanel, document),
            ),
            Page(
                "Kept criteria",
                "Compare the current criterion with others stored in the file",
                partial(KeptPanel, document, self.criterion),
            ),
        )

    def _landscape_page(self) -> QWidget:
        pictures = split(Qt.Orientation.Vertical, self.landscape, self.timeline)
        divide(pictures, _LANDSCAPE_HEIGHT_PERCENT)
        return pictures

    def _lay_out(self) -> QSplitter:
        column = QVBoxLayout(right := QWidget())
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.banner)
        column.addWidget(self.tabs, 1)
        column.addWidget(self.chart_note)
        columns = split(Qt.Orientation.Horizontal, self.criterion, right)
        divide(columns, _CRITERION_WIDTH_PERCENT)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(columns)
        return columns
