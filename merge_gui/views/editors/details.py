"""The editor of the scenario's title, description and start time."""

import re
from datetime import UTC, date, datetime, time
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit

from merge_gui.state.document import Document
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.text import tooltip
from solvers import Scenario, ScenarioError
from solvers.validation import quote

_START_TIP = (
    "The clock time of the scenario's second 0. Changing it shifts every clock time alike, "
    "and leaves the schedule as it is."
)


class DetailsEditor(DocumentView):
    """A form of three text fields.

    A change is applied, as one undo step, when the user leaves the field or presses Enter. Esc
    restores the scenario's values.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.title = QLineEdit(placeholderText="Shown in the title bar and in reports")
        self.start = QLineEdit(placeholderText="2026-06-01 07:00:00+00:00, or just 07:00")
        self.start.setToolTip(tooltip(_START_TIP))
        self.description = QPlainTextEdit(tabChangesFocus=True)
        self.description.setPlaceholderText(
            "What this scenario shows; it appears under the timeline"
        )
        self.description.setMinimumHeight(2 * self.fontMetrics().height())
        form = QFormLayout(self)
        for label, field in (
            ("Title", self.title),
            ("Start", self.start),
            ("Description", self.description),
        ):
            form.addRow(label, field)
            field.setAccessibleName(label)
            field.installEventFilter(self)
        self.title.editingFinished.connect(self._commit)
        self.start.editingFinished.connect(self._commit)

    def refresh(self) -> None:
        scenario = self.document.scenario
        self.title.setText(scenario.title)
        self.start.setText(scenario.start.isoformat(" ") if scenario.start else "")
        self.description.setPlainText(scenario.description)
        self.description.document().setModified(False)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and watched is self.description:
            self._commit()
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self.refresh()
            return True
        return False

    def _commit(self) -> None:
        if self.title.isModified():
            self.document.edit(
                "change title", lambda scenario: scenario.replace(title=self.title.text())
            )
        elif self.start.isModified():
            self.document.edit("change start", partial(_with_start, text=self.start.text().strip()))
        elif self.description.document().isModified():
            text = self.description.toPlainText()
            self.document.edit(
                "change description", lambda scenario: scenario.replace(description=text)
            )
        else:
            return
        self.refresh()


def _with_start(scenario: Scenario, text: str) -> Scenario:
    """Return the scenario with the typed start. A bare time of day keeps the date and offset."""
    if not text:
        return scenario.replace(start=None)
    current_start = scenario.start or datetime.combine(date.today(), time(), UTC)
    try:
        if clock := re.fullmatch(r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))?", text):
            hour, minute, second = map(int, clock.groups("0"))
            start = current_start.replace(hour=hour, minute=minute, second=second)
        else:
            start = datetime.fromisoformat(text)
    except ValueError:
        raise ScenarioError(
            f"{quote(text)} is not a start time: type 07:00, or 2026-06-01 07:00:00+00:00"
        ) from None
    return scenario.replace(start=start.replace(microsecond=0))
