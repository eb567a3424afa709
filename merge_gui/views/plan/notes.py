"""The line under Plan's timeline: the scenario's description, or why a time was given."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QStackedLayout, QWidget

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


class NoteLine(DocumentView):
    """Shows why the selected aircraft has its time, or else the description, or else a hint.

    It keeps the description's height meanwhile, so that a click does not resize the timeline.
    """

    description_toggled = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_result=True)
        self.description_wanted = True
        self.description = plain_label(wrap=True)
        self.reason = plain_label(wrap=True)
        self.reason.setAccessibleName("Why the selected aircraft has its time")
        self.reason.setContentsMargins(4, 0, 4, 0)
        close = close_button("Hide the description; View ▸ Description brings it back")
        close.clicked.connect(lambda: self.want_description(False))
        self._description_row = QWidget()
        row = QHBoxLayout(self._description_row)
        row.setContentsMargins(4, 0, 0, 0)
        row.addWidget(self.description, 1)
        row.addWidget(close)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._description_row)
        self._stack.addWidget(self.reason)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        document.loaded.connect(lambda: self.want_description(True))

    def want_description(self, wanted: bool) -> None:
        """Show or hide the description. Showing it clears the selection, which would cover it."""
        self.description_wanted = wanted
        if wanted:
            self.document.select(())
        self.mark_outdated()
        self.description_toggled.emit()

    def refresh(self) -> None:
        document = self.document
        description = document.scenario.description if self.description_wanted else ""
        description = shorten(" ".join(description.split()), _MAX_DESCRIPTION_CHARACTERS)
        self.description.setText(description)
        reason = self._reason_for_selected()
        hint_applies = len(document.scenario) > 0 and (not document.result or document.result.safe)
        self.reason.setText(reason or (_HINT if hint_applies else ""))
        is_current = reason is not None and document.current_result is not None
        set_colour(self.reason, themes.current.text if is_current else themes.current.muted)
        shows_description = bool(description) and reason is None
        self._stack.setCurrentWidget(self._description_row if shows_description else self.reason)

    def _reason_for_selected(self) -> str | None:
        document = self.document
        result = document.result
        selected = document.selection[-1] if document.selection else ""
        if result is None or selected not in result.scenario.index_of:
            return None
        reason = _reason(result, selected)
        plan = document.monitor.plan
        if reason and plan is not None and (clearances := clearances_to(plan, selected)):
            reason += f" Clearances: {' · '.join(clearances)}."
        return reason


def _reason(result: Result, name: str) -> str | None:
    if result.safe and result.times is not None:
        index = result.scenario.index_of[name]
        return why(result.scenario, result.times, index, passes=result.passes).text
    violation = next((each for each in result.violations if name in each.ids), None)
    return None if violation is None else f"{violation.message}."
