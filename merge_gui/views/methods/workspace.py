"""The Methods workspace, with the tabs Compare, Many flows, Many starts and Barriers."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout

from merge_gui.state.document import Document
from merge_gui.state.settings import Settings
from merge_gui.views.methods.comparison import ComparisonPanel
from merge_gui.views.methods.settings import SettingsPanel
from merge_gui.views.methods.trials.flows import FlowsPanel
from merge_gui.views.methods.trials.starts import StartsPanel
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.plots.data_export import DataButton
from merge_gui.views.widgets.remembering import remember
from merge_gui.views.widgets.tabs import LazyTabs, Page
from solvers import Result


class MethodsWorkspace(Workspace):
    """Holds the four tabs, and passes the settings from Barriers to the other three."""

    shown_result_changed = Signal()

    def __init__(self, document: Document, stored: Settings) -> None:
        super().__init__(document)
        self._stored = stored
        self.settings = SettingsPanel(document)
        remember(stored, "methods/barriers", **self.settings.sliders)
        self.comparison = ComparisonPanel(document, self.settings.options)
        remember(
            stored,
            "methods",
            time_limit=self.comparison.time_limit,
            constraints=self.comparison.form,
        )
        self.settings.changed.connect(self.comparison.restart_if_changed)
        self.tabs = LazyTabs(
            (
                Page("Compare", "Every method beside the proved optimum", lambda: self.comparison),
                Page(
                    "Many flows",
                    "Methods or criteria compared over random traffic",
                    self._build_flows_panel,
                ),
                Page(
                    "Many starts",
                    "Where a descent ends, from many different starts",
                    self._build_starts_panel,
                ),
                Page(
                    "Barriers",
                    "How the descents keep to the rules, and their settings",
                    lambda: self.settings,
                ),
            )
        )
        self.tabs.enlarge.hide()
        self.export = DataButton(self)
        self.tabs.setCornerWidget(self.export)
        self.comparison.chosen_changed.connect(self.shown_result_changed)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.tabs)

    @property
    def shown_result(self) -> Result | None:
        """The result of the method chosen in the table, if it is for the current scenario."""
        result = self.comparison.chosen
        return result if result is not None and result.scenario is self.document.scenario else None

    def _build_flows_panel(self) -> FlowsPanel:
        panel = FlowsPanel(self.document, self.settings.options, self._stored)
        panel.open_in_plan.connect(self.open_in_plan)
        self.settings.changed.connect(panel.mark_outdated)
        return panel

    def _build_starts_panel(self) -> StartsPanel:
        panel = StartsPanel(self.document, self.settings.options, self._stored)
        self.settings.changed.connect(panel.mark_outdated)
        return panel
