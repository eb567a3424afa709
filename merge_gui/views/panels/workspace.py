"""The base class of the workspaces: Plan, Explore, Methods, Capacity and Train."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from merge_gui.state.document import Document
from merge_gui.state.tasks import TaskRunner
from merge_gui.wording import describe_problem


class Workspace(QWidget):
    """A page of the main window. It is built when first shown, and idles while hidden."""

    open_in_plan = Signal(object)
    """Asks the window to open this scenario, once the user has dealt with any unsaved changes."""
    announce = Signal(str)
    """A sentence for the status bar."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document

    def picture_caption(self) -> str:
        """Return the caption of the pictures in this workspace that do not write their own."""
        return describe_problem(self.document.scenario)

    def stop(self) -> None:
        """Stop all of this workspace's background tasks."""
        for runner in self.findChildren(TaskRunner):
            runner.stop()

    def before_close(self) -> None:
        """Store any state that should be remembered. The window calls this as it closes."""
