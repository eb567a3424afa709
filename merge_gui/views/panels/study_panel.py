"""The base class of the panels that run a long study in the background and plot its findings."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from merge_gui.state.document import Document
from merge_gui.state.tasks import Task, TaskRunner
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.wording import describe_problem

# Long enough for a drag or a run of key presses to count as one change.
_START_DELAY_MS = 150
_REDRAW_INTERVAL_MS = 120

Question = TypeVar("Question")
News = TypeVar("News")
Study = Callable[[Callable[[], bool]], Iterator[News]]
"""A generator function that yields findings. Its argument returns True once it should stop."""


class StudyPanel(QWidget, Generic[Question, News]):
    """A panel that reruns its study whenever the study's inputs change.

    The inputs, taken from the document and the panel's controls, are called the question. A new
    question cancels the running study and marks its findings as stale. The next study starts only
    while the panel is visible. Subclasses implement `question`, `begin`, `take`, `progress` and
    `draw`, and add `footer` to their layout.
    """

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.asked: Question | None = None
        """The question that the displayed findings answer."""
        self.stale = False
        """Whether the findings are out of date, so that the study will be run again."""
        self.runner = TaskRunner(self)
        self.status = ReadOut("Progress of the study")
        self.task_bar = TaskBar(self.runner)
        self.again = QPushButton("Run again")
        self.again.hide()
        self.footer = QHBoxLayout()
        self.footer.addWidget(self.status, 3)
        self.footer.addWidget(self.task_bar, 1)
        self.footer.addWidget(self.again)
        self.footer.addStrut(self.again.sizeHint().height())
        self._start_timer = QTimer(self, singleShot=True, interval=_START_DELAY_MS)
        self._redraw_timer = QTimer(self, singleShot=True, interval=_REDRAW_INTERVAL_MS)
        self._start_timer.timeout.connect(self._start)
        self._redraw_timer.timeout.connect(self._show_status_and_findings)
        self.again.clicked.connect(self._start)
        self.runner.progressed.connect(self._receive)
        self.runner.busy_changed.connect(self._show_status_and_findings)
        document.scenario_changed.connect(self.restart_if_changed)

    def question(self) -> Question | None:
        """Return all the inputs of the study, or None if there is nothing to study."""
        raise NotImplementedError

    def begin(self, question: Question | None) -> Study[News] | None:
        """Clear the findings, and return the study that answers `question`, if any."""
        raise NotImplementedError

    def take(self, news: News) -> None:
        """Store one finding that the study has yielded."""
        raise NotImplementedError

    def progress(self) -> tuple[float, str]:
        """Return the completed share of the study, from 0 to 1, and a sentence about it."""
        raise NotImplementedError

    def draw(self) -> None:
        """Show the findings, dimmed if `stale`."""
        raise NotImplementedError

    def describe_study(self) -> str:
        """Say what was studied, for the caption of a saved picture."""
        return describe_problem(self.document.scenario)

    def picture_caption(self) -> str:
        if self.stale:
            return "Out of date: the scenario has changed since this was drawn."
        is_unfinished = self.asked is not None and self.progress()[0] < 1
        return self.describe_study() + (" The study is unfinished." if is_unfinished else "")

    def stop(self) -> None:
        """Stop the study, and keep its findings so far."""
        self.runner.stop()

    def restart_if_changed(self) -> None:
        """Restart the study if the question has changed. Call it when a control changes."""
        if not self.isVisible() and not self.runner.busy:
            return
        changed = self.question() != self.asked
        # If the question has changed back, the old findings are good again, unless incomplete.
        self.stale = changed or (self.stale and self.progress()[0] < 1)
        if self.stale:
            self.runner.cancel()
            self._start_timer.start()
        else:
            self._start_timer.stop()
        self._show_status_and_findings()

    def showEvent(self, event: QShowEvent) -> None:
        self.restart_if_changed()
        super().showEvent(event)

    def _start(self) -> None:
        if not self.isVisible():
            return
        self.asked = self.question()
        self.stale = False
        if (study := self.begin(self.asked)) is not None:
            self.runner.start(partial(_run_study, study))
        self._show_status_and_findings()

    def _receive(self, finding: News) -> None:
        self.take(finding)
        if not self._redraw_timer.isActive():
            self._redraw_timer.start()

    def _show_status_and_findings(self) -> None:
        if not self.isVisible():
            return
        share, sentence = (1.0, "") if self.asked is None else self.progress()
        stopped_early = share < 1 and not self.runner.busy and not self.stale
        if self.stale and self.asked is not None:
            sentence = "Out of date. Starting again…"
        self.status.setText(f"Stopped. {sentence}" if stopped_early else sentence)
        self.task_bar.set_progress(share or None)
        self.again.setVisible(stopped_early)
        self.draw()


def _run_study(study: Study[News], task: Task) -> None:
    for finding in study(task.stopped):
        task.report(finding)
