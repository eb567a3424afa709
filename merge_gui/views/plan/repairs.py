"""Ways out of a scenario that has no safe schedule, each one click and one undo step."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label, shortened, tooltip
from solvers import Scenario, Status
from solvers.explain.repairs import Repair, find_repairs

# A drag passes through many scenarios; only one on which it rests is worth the search.
_SETTLE_MS = 250
_LONGEST_TITLE, _LONGEST_DETAIL = 70, 150


class RepairList(DocumentView):
    """Takes no room unless the current result is a proof that nothing fits."""

    grown = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_result=True)
        self.offers: list[tuple[Repair, QPushButton]] = []
        self.runner = TaskRunner(self)
        self._scenario: Scenario | None = None
        self._bar = TaskBar(self.runner, "Looking for repairs…")
        self._nothing = plain_label(wrap=True, muted=True)
        self._nothing.hide()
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
        column.addWidget(self._nothing)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._search)
        self.runner.progressed.connect(self._offer)
        self.runner.finished.connect(self._searched)

    def refresh(self) -> None:
        result = self.document.current_result
        stuck = result.scenario if result and result.status is Status.INFEASIBLE else None
        if stuck is self._scenario:
            return
        self._scenario = stuck
        self.runner.cancel()
        self._clear()
        if stuck is None:
            self._settle.stop()
        else:
            self._settle.start()

    def _search(self) -> None:
        if self._scenario is not None and self.isVisible():
            self.runner.start(partial(_find, self._scenario))
        else:
            self._scenario = None
            self.outdate()

    def _offer(self, repair: Repair) -> None:
        button = QPushButton("Apply")
        button.setAccessibleName(f"Apply: {repair.title}")
        button.clicked.connect(partial(self._apply, repair))
        standing = "proved least" if repair.proved_least else "not proved least"
        summary = f"{shortened(repair.title, _LONGEST_TITLE)} · {standing}"
        detail = shortened(repair.detail, _LONGEST_DETAIL)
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

    def _searched(self, stopped: bool) -> None:
        cause = "Stopped before a repair was found." if stopped else "No simple repair was found."
        self._nothing.setText(f"{cause} Try moving or removing one of the marked aircraft.")
        self._nothing.setVisible(not self.offers)

    def _apply(self, repair: Repair, *_: object) -> None:
        self.document.edit("repair", lambda _: repair.scenario)

    def _clear(self) -> None:
        self.offers = []
        self._nothing.hide()
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()


def _find(scenario: Scenario, task: Task) -> bool:
    for repair in find_repairs(scenario, stop=task.stopped):
        task.report(repair)
    return task.stopped()
