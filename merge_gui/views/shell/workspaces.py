"""The stack of the main window's workspaces."""

from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

from merge_gui.state.document import Document
from merge_gui.state.live import LiveSolver
from merge_gui.state.settings import Settings
from merge_gui.views.panels.workspace import Workspace
from merge_gui.views.plan.workspace import PlanWorkspace
from solvers import Result

if TYPE_CHECKING:
    from merge_gui.training.exercises.exercise import Exercise
    from merge_gui.views.capacity.review.panel import ReviewPanel
    from merge_gui.views.capacity.workspace import CapacityWorkspace
    from merge_gui.views.explore.workspace import ExploreWorkspace
    from merge_gui.views.methods.workspace import MethodsWorkspace
    from merge_gui.views.train.workspace import TrainWorkspace

W = TypeVar("W", bound=Workspace)


class Workspaces(QStackedWidget):
    """Shows one workspace at a time, and passes on the signals of all.

    Each workspace but Plan is imported and built when it is first needed, to keep the start quick.
    """

    open_in_plan = Signal(object)
    announce = Signal(str)
    scenario_wanted = Signal(object)
    """Asks the window to open a scenario of the user's choice, and then to call this function."""
    import_wanted = Signal(object)
    """Asks the window to import the table at this path as an arrival list."""
    switched = Signal()
    shown_result_changed = Signal()

    def __init__(self, document: Document, solver: LiveSolver, settings: Settings) -> None:
        super().__init__()
        self._document = document
        self._solver = solver
        self._settings = settings
        self.built: dict[str, Workspace] = {}
        """The workspaces that have been built so far, by name."""
        self.name = "plan"
        """The name of the visible workspace."""
        self.plan = self._add("plan", PlanWorkspace(document, solver, settings))

    @cached_property
    def explore(self) -> "ExploreWorkspace":
        from merge_gui.views.explore.workspace import ExploreWorkspace

        return self._add("explore", ExploreWorkspace(self._document, self._solver, self._settings))

    @cached_property
    def methods(self) -> "MethodsWorkspace":
        from merge_gui.views.methods.workspace import MethodsWorkspace

        methods = self._add("methods", MethodsWorkspace(self._document, self._settings))
        methods.shown_result_changed.connect(self.shown_result_changed)
        return methods

    @cached_property
    def capacity(self) -> "CapacityWorkspace":
        from merge_gui.views.capacity.workspace import CapacityWorkspace

        capacity = self._add("capacity", CapacityWorkspace(self._document, self._settings))
        review = capacity.review
        review.exercise_drafted.connect(self._edit_exercise)
        review.import_wanted.connect(self.import_wanted)
        review.other_scenario_wanted.connect(
            lambda: self.scenario_wanted.emit(review.use_operation)
        )
        return capacity

    @cached_property
    def train(self) -> "TrainWorkspace":
        from merge_gui.views.train.workspace import TrainWorkspace

        train = self._add("train", TrainWorkspace(self._document))
        train.page_changed.connect(self._on_train_page_changed)
        return train

    @property
    def in_exam(self) -> bool:
        return "train" in self.built and self.train.in_exam

    @property
    def shown_result(self) -> Result | None:
        """The result to export: the selected row's in Methods, and otherwise the document's."""
        return (
            self.methods.shown_result if self.name == "methods" else self._document.current_result
        )

    def switch_to(self, name: str) -> None:
        """Show the workspace `name`. During an exam, Train is shown whatever the name."""
        name = "train" if self.in_exam else name
        try:
            self.setCurrentWidget(getattr(self, name))
            self.name = name
        finally:
            self.switched.emit()

    def show_review(self) -> "ReviewPanel":
        """Show the tab of Capacity that reviews recordings, and return it."""
        # The tab comes first, so that the study on another one is not started.
        self.capacity.show_review()
        self.switch_to("capacity")
        return self.capacity.review

    def _edit_exercise(self, draft: "Exercise") -> None:
        self.switch_to("train")
        self.train.edit_exercise(draft)

    def _on_train_page_changed(self) -> None:
        self.switch_to(self.name)

    def _add(self, name: str, workspace: W) -> W:
        self.built[name] = workspace
        self.addWidget(workspace)
        workspace.open_in_plan.connect(self.open_in_plan)
        workspace.announce.connect(self.announce)
        return workspace
