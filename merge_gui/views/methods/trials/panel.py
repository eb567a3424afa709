"""The base class of the Many flows and Many starts tabs."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from merge_gui.state.document import Document
from merge_gui.state.solving import solve_in_task
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label
from solvers import Result, Scenario, ScenarioError
from solvers.studies.trials.runner import Solve
from solvers.studies.workers import available_cores

_REDRAW_INTERVAL_MS = 200
# Fewer jobs than this finish sooner than worker processes can start.
_MIN_JOBS_FOR_WORKERS = 8

Terms = TypeVar("Terms")
News = TypeVar("News")
Trial = Callable[..., Iterator[News]]
"""A function that yields results one by one. Its keywords are `workers`, `stop` and `solver`."""


class TrialPanel(DocumentView, Generic[Terms, News]):
    """A form with a Run button, beside the results of a batch of independent jobs.

    The jobs run on all cores, and Stop keeps the results so far. `Terms` is the type of a run's
    inputs, and `News` the type of one result. Subclasses implement `terms`, `trial` and `draw`.
    """

    def __init__(
        self, document: Document, options: Callable[[], Mapping[str, Any]], introduction: str
    ) -> None:
        super().__init__(document)
        self.options = options
        self.ran: Terms | None = None
        """The inputs that the results in `found` belong to, or None before a run."""
        self.found: list[News] = []
        self._introduction = introduction
        self._refusal = ""
        self._refused: Terms | None = None
        self._job_count = 0
        self.runner = TaskRunner(self)
        self.run, self.task_bar = QPushButton("Run"), TaskBar(self.runner)
        self.headline = plain_label(wrap=True)
        self.form, self.findings = QFormLayout(), QVBoxLayout()
        self._redraw_timer = QTimer(self, singleShot=True, interval=_REDRAW_INTERVAL_MS)
        self._lay_out()
        self.run.clicked.connect(self._start)
        self._redraw_timer.timeout.connect(self.mark_outdated)
        self.runner.progressed.connect(self._receive)
        self.runner.busy_changed.connect(self.mark_outdated)
        document.loaded.connect(self.runner.cancel)

    def terms(self) -> Terms:
        """Return everything that a run depends on, from the document and the form."""
        raise NotImplementedError

    def trial(self, terms: Terms) -> tuple[Trial[News], int]:
        """Return the work to run and its number of jobs. Raise `ScenarioError` if it cannot run."""
        raise NotImplementedError

    def take(self, news: News) -> None:
        """Store one result."""
        self.found.append(news)

    def draw(self) -> str:
        """Show the results, dimmed if `stale`, and return a sentence that sums them up."""
        raise NotImplementedError

    @property
    def stale(self) -> bool:
        """Whether the inputs have changed since the run."""
        return self.ran is not None and self.ran != self.terms()

    def refresh(self) -> None:
        summary = self.draw()
        if self.ran is None:
            summary = self._introduction
        elif self.stale:
            summary = "Out of date: the scenario or the settings have changed. Run it again."
        elif not self.runner.busy and len(self.found) < self._job_count:
            summary = f"Stopped after {len(self.found):,} of {self._job_count:,}. {summary}"
        if self._refused is not None and self._refused == self.terms():
            summary = self._refusal
        self.headline.setText(summary)
        self.task_bar.set_progress(len(self.found) / max(self._job_count, 1) or None)

    def _start(self) -> None:
        self.runner.cancel()
        self.ran = None
        self.found = []
        self._refused = None
        terms = self.terms()
        try:
            trial, self._job_count = self.trial(terms)
        except ScenarioError as error:
            self._refuse(terms, error)
        else:
            self.ran = terms
            self.runner.start(partial(_run_trial, trial, self._job_count))
        self.mark_outdated()

    def _receive(self, news: News | ScenarioError) -> None:
        if isinstance(news, ScenarioError):
            self._refuse(self.ran, news)
            self.runner.cancel()
        else:
            self.take(news)
        if not self._redraw_timer.isActive():
            self._redraw_timer.start()

    def _refuse(self, terms: Terms | None, error: ScenarioError) -> None:
        """Say why `terms` cannot be run, until the user changes them."""
        self.ran = None
        self.found = []
        self._refused = terms
        self._refusal = f"This cannot be run: {error}"

    def _lay_out(self) -> None:
        side = QVBoxLayout(sheet := QWidget())
        sheet.setMaximumWidth(18 * self.fontMetrics().height())
        side.setContentsMargins(0, 0, 0, 0)
        side.addLayout(self.form, 1)
        side.addWidget(self.task_bar)
        side.addWidget(self.run)
        self.findings.addWidget(self.headline)
        row = QHBoxLayout(self)
        row.setSpacing(12)
        row.addWidget(sheet, 1)
        row.addLayout(self.findings, 3)


def solver_in(task: Task) -> Solve:
    """Return a stand-in for `solve` that keeps the window fluid, and stops with `task`."""

    def solver(
        scenario: Scenario, method: str, *, stop: object, at_points: bool, **options: Any
    ) -> Result:
        # `solve_in_task` already stops with the task, and solves at the points only.
        return solve_in_task(task, scenario, method, **options)

    return solver


def _run_trial(trial: Trial[News], jobs: int, task: Task) -> None:
    workers = available_cores() if jobs >= _MIN_JOBS_FOR_WORKERS else 1
    try:
        for news in trial(workers=workers, stop=task.stopped, solver=solver_in(task)):
            task.report(news)
    except ScenarioError as error:
        task.report(error)
