"""The two notes under Plan's timeline: the scenario's description, and why a time was given."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy

from merge_gui.state.document import Document
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.card import close_button
from merge_gui.views.widgets.text import plain_label, set_colour, shorten
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import clearances_to
from solvers import Result
from solvers.explain.reasons import why

_MAX_DESCRIPTION_CHARACTERS = 400
_HINT = "Select an aircraft to see why it has its time. Drag a bar, its ends or its ◆ to change it."


class DescriptionNote(DocumentView):
    """Shows the scenario's description, and takes no space if there is none."""

    dismissed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.label = plain_label(wrap=True)
        self._close = close_button("Hide the description")
        self._close.clicked.connect(self.dismissed)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 0, 0)
        row.addWidget(self.label, 1)
        row.addWidget(self._close)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def refresh(self) -> None:
        description = " ".join(self.document.scenario.description.split())
        self.label.setText(shorten(description, _MAX_DESCRIPTION_CHARACTERS))
        self.label.setVisible(bool(description))
        self._close.setVisible(bool(description))


class ReasonNote(DocumentView):
    """Explains why the aircraft selected last has its time, or which rule it breaks."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_result=True)
        self.label = plain_label(wrap=True)
        self.label.setAccessibleName("Why the selected aircraft has its time")
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 0)
        row.addWidget(self.label)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def refresh(self) -> None:
        document = self.document
        result = document.result
        selected = document.selection[-1] if document.selection else ""
        reason = None
        if result is not None and selected in result.scenario.index_of:
            reason = _reason(result, selected)
        plan = document.monitor.plan
        if reason and plan is not None and (clearances := clearances_to(plan, selected)):
            reason += f" Clearances: {' · '.join(clearances)}."
        is_current = reason is not None and document.current_result is not None
        hint_applies = result is None or result.safe
        self.label.setText(reason or _HINT)
        self.label.setVisible(len(document.scenario) > 0 and (reason is not None or hint_applies))
        set_colour(self.label, themes.current.text if is_current else themes.current.muted)


def _reason(result: Result, name: str) -> str | None:
    if result.safe and result.times is not None:
        index = result.scenario.index_of[name]
        return why(result.scenario, result.times, index, passes=result.passes).text
    violation = next((each for each in result.violations if name in each.ids), None)
    return None if violation is None else f"{violation.message}."
