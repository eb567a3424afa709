"""The base of the panels that follow the document."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from merge_gui.state.document import Document
from merge_gui.views.widgets.theme import themes


class DocumentView(QWidget):
    """Refreshes itself when the document changes, but does no work while it is hidden."""

    def __init__(
        self, document: Document, *, follows_result: bool = False, paced_as_table: bool = False
    ) -> None:
        super().__init__()
        self.document = document
        self._outdated = True
        themes.changed.connect(self.outdate)
        if paced_as_table:
            document.pacer.table_due.connect(self.outdate)
        else:
            document.scenario_changed.connect(self.outdate)
            if follows_result:
                document.result_changed.connect(self.outdate)
        if follows_result:
            document.monitor.changed.connect(self.outdate)
            document.selection_changed.connect(self.outdate)

    def refresh(self) -> None:
        raise NotImplementedError

    def outdate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._outdated:
            self.outdate()
