"""The list of repairs that Plan offers when a scenario has no safe schedule.

A repair is a small change, such as releasing a pin, after which a safe schedule exists.
"""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label, shorten, tooltip
from solvers import Scenario, Status
from solvers.explain.repairs import Repair, find_repairs

# A drag passes through many scenarios; the search starts only when the mouse rests on one.
_SEARCH_DELAY_MS = 250
_MAX_TITLE_CHARACTERS = 70
_MAX_DETAIL_CHARACTERS = 150


class RepairList(DocumentView):
    """Searches for repairs in the background, and shows each with a button that applies it.

    It is empty unless the current result proves that the scenario is infeasible.
    """

    grown = Signal()
    """A repair was added, so the list needs more height."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_result=True)
        self.offers: list[tuple[Repair, QPushButton]] = []
        self.runner = TaskRunner(self)
        self._scenario: Scenario | None = None
        self._bar = TaskBar(self.runner, "Looking for repairs…")
        self._no_repair_label = plain_label(wrap=True, muted=True)
        self._no_repair_label.hide()
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 2)
        self._grid.setColumnStretch(2, 3)
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(2)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addLayout(self._grid)
        column.addWidget(self._bar)
        column.addWidget(self._no_repair_label)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._search_timer = QTimer(self, singleShot=True, interval=_SEARCH_DELAY_MS)
        self._search_timer.timeout.connect(self._search)
        self.runner.progressed.connect(self._add_offer)
        self.runner.finished.connect(self._on_search_finished)

    def refresh(self) -> None:
        result = self.document.current_result
        infeasible = result.scenario if result and result.status is Status.INFEASIBLE else None
        if infeasible is self._scenario:
            return
        self._scenario = infeasible
        self.runner.cancel()
        self._clear()
        if infeasible is None:
            self._search_timer.stop()
        else:
            self._search_timer.start()

    def _search(self) -> None:
        if self._scenario is not None and self.isVisible():
            self.runner.start(partial(_search_for_repairs, self._scenario))
        else:
            self._scenario = None
            self.mark_outdated()

    def _add_offer(self, repair: Repair) -> None:
        button = QPushButton("Apply")
        button.setAccessibleName(f"Apply: {repair.title}")
        button.clicked.connect(partial(self._apply, repair))
        proof = "nothing less will do" if repair.proved_least else "less may be enough"
        summary = f"{shorten(repair.title, _MAX_TITLE_CHARACTERS)} · {proof}"
        detail = shorten(repair.detail, _MAX_DETAIL_CHARACTERS)
        row: tuple[QWidget, ...] = (
            button,
            plain_label(summary, wrap=True, bold=True),
            plain_label(detail, wrap=True, muted=True),
        )
        for column, widget in enumerate(row):
            widget.setToolTip(tooltip(f"{repair.title}\n{repair.detail}"))
            self._grid.addWidget(widget, len(self.offers), column)
        self.offers.append((repair, button))
        self.grown.emit()

    def _on_search_finished(self, stopped: bool) -> None:
        cause = "Stopped before a repair was found." if stopped else "No simple repair was found."
        self._no_repair_label.setText(f"{cause} Try moving or removing one of the marked aircraft.")
        self._no_repair_label.setVisible(not self.offers)

    def _apply(self, repair: Repair, *_: object) -> None:
        self.document.edit("repair", lambda _: repair.scenario)

    def _clear(self) -> None:
        self.offers = []
        self._no_repair_label.hide()
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()


def _search_for_repairs(scenario: Scenario, task: Task) -> bool:
    """Report each repair as it is found. Return whether the search was stopped."""
    for repair in find_repairs(scenario, stop=task.stopped):
        task.report(repair)
    return task.stopped()
