"""The note under the table of methods that explains why the chosen one missed the optimum."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton

from merge_gui.state.document import Document
from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.text import plain_label, tooltip
from solvers import Result
from solvers.studies.shortfall import in_the_papers_setting, shortfall_text


class ShortfallNote(Card):
    """Names a cause other than the criterion, and offers to remove any gaps from the windows.

    It is hidden when there is no such cause.
    """

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._explained: tuple[Result | None, ...] = (None, None)
        self.cause, self.button = plain_label(wrap=True), QPushButton("Use the paper's setting")
        self.button.setToolTip(
            tooltip(
                "Give each aircraft one unbroken window: turn each hold into a stretch of the "
                "same length, and drop any closures and chart. Undo takes it back."
            )
        )
        self.tint(lambda theme: theme.caution)
        row = QHBoxLayout(self)
        row.setContentsMargins(8, 3, 6, 3)
        row.addWidget(self.cause, 1)
        row.addWidget(self.button)
        self.button.clicked.connect(self._use_papers_setting)
        self.hide()

    def explain(self, result: Result | None, optimum: Result | None) -> None:
        """Show or hide the note for a method's result, given the proved optimum."""
        if result is not self._explained[0] or optimum is not self._explained[1]:
            self._explained = result, optimum
            self.cause.setText("" if result is None else shortfall_text(result, optimum))
            self.setVisible(bool(self.cause.text()))
            if result is not None and self.cause.text():
                windows = map(result.scenario.allowed_times, range(len(result.scenario)))
                self.button.setVisible(any(len(pieces) > 1 for pieces in windows))

    def _use_papers_setting(self) -> None:
        self._document.edit("Use the paper's setting", in_the_papers_setting)
