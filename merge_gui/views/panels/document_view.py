"""The base class of the panels that display the document."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from merge_gui.state.document import Document
from merge_gui.views.widgets.theme import themes


class DocumentView(QWidget):
    """A widget that calls its `refresh` when the document changes, but only while it is visible.

    It follows the scenario and the theme. With `follows_result`, it also follows the result, the
    flight check and the selection. With `paced_as_table`, it hears of new scenarios and results
    only when the document's pacer has the aircraft table redrawn.
    """

    def __init__(
        self, document: Document, *, follows_result: bool = False, paced_as_table: bool = False
    ) -> None:
        super().__init__()
        self.document = document
        self._outdated = True
        themes.changed.connect(self.mark_outdated)
        if paced_as_table:
            document.pacer.table_due.connect(self.mark_outdated)
        else:
            document.scenario_changed.connect(self.mark_outdated)
            if follows_result:
                document.result_changed.connect(self.mark_outdated)
        if follows_result:
            document.monitor.changed.connect(self.mark_outdated)
            document.selection_changed.connect(self.mark_outdated)

    def refresh(self) -> None:
        """Bring the widget up to date with the document. Subclasses implement this."""
        raise NotImplementedError

    def mark_outdated(self) -> None:
        """Refresh now if the widget is visible, and otherwise when it is next shown."""
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self.mark_outdated()
