"""Methods: the comparison, its settings, and the studies of a criterion."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from merge_gui.views.explore.reference import ReferencePanel
from merge_gui.views.explore.slot_price import SlotPricePanel
from merge_gui.views.explore.sweep import SweepPanel
from merge_gui.views.methods.comparison import ComparisonPanel
from merge_gui.views.methods.settings import SettingsPanel
from merge_gui.views.shared.tabs import LazyTabs, Page
from merge_gui.views.shared.workspace import Workspace


class MethodsWorkspace(Workspace):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.settings = SettingsPanel(document)
        self.comparison = ComparisonPanel(document, self.settings.options)
        self.settings.changed.connect(self.comparison.reconsider)
        self.tabs = LazyTabs(
            (
                Page("Compare", "Every method beside the proved optimum", lambda: self.comparison),
                Page("Barriers", "The settings of the descents", lambda: self.settings),
                Page(
                    "Price of a slot",
                    "What each time of one aircraft costs",
                    partial(SlotPricePanel, document),
                ),
                Page("Sweep", "How the optimum follows a parameter", partial(SweepPanel, document)),
                Page(
                    "Reference",
                    "A kept criterion beside the current one",
                    partial(ReferencePanel, document),
                ),
            )
        )
        self.tabs.enlarge.hide()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.tabs)

    def stop(self) -> None:
        for runner in self.findChildren(TaskRunner):
            runner.stop()
