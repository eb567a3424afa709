"""What the panels of long studies have in common."""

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

# Long enough for a drag or a run of key presses to count as one change.
_SETTLE_MS = 150
_REDRAW_MS = 120

Question = TypeVar("Question")
News = TypeVar("News")
Study = Callable[[Callable[[], bool]], Iterator[News]]
"""Given a way to ask whether to stop, it yields what it finds. It runs in another thread."""


class StudyPanel(QWidget, Generic[Question, News]):
    """Keeps a study up with the question that the document and the panel's controls pose.

    A new question cancels the study and makes its findings stale at once. The next study starts
    only while the panel is on show.
    """

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.asked: Question | None = None
        """What the findings on show are about."""
        self.stale = False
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
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._redraw = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._settle.timeout.connect(self._start)
        self._redraw.timeout.connect(self._show)
        self.again.clicked.connect(self._start)
        self.runner.progressed.connect(self._receive)
        self.runner.busy_changed.connect(self._show)
        document.scenario_changed.connect(self.reconsider)

    def question(self) -> Question | None:
        """Everything that the study depends on; None if there is nothing to study."""
        raise NotImplementedError

    def begin(self, question: Question | None) -> Study[News] | None:
        """Forget the findings, and give the study that answers this question."""
        raise NotImplementedError

    def take(self, news: News) -> None:
        """Store one finding."""
        raise NotImplementedError

    def progress(self) -> tuple[float, str]:
        """The share that is proved, and a sentence that says so."""
        raise NotImplementedError

    def draw(self) -> None:
        """Show the findings, dimmed if `stale`."""
        raise NotImplementedError

    def stop(self) -> None:
        self.runner.stop()

    def reconsider(self) -> None:
        """Call after anything that may have changed the question."""
        if not self.isVisible() and not self.runner.busy:
            return
        changed = self.question() != self.asked
        self.stale = changed or (self.stale and self.progress()[0] < 1)
        if self.stale:
            self.runner.cancel()
            self._settle.start()
        else:
            self._settle.stop()
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self.reconsider()
        super().showEvent(event)

    def _start(self) -> None:
        if not self.isVisible():
            return
        self.asked, self.stale = self.question(), False
        if (study := self.begin(self.asked)) is not None:
            self.runner.start(partial(_work, study))
        self._show()

    def _receive(self, news: News) -> None:
        self.take(news)
        if not self._redraw.isActive():
            self._redraw.start()

    def _show(self) -> None:
        if not self.isVisible():
            return
        share, sentence = (1.0, "") if self.asked is None else self.progress()
        cut_short = share < 1 and not self.runner.busy and not self.stale
        if self.stale and self.asked is not None:
            sentence = "Out of date. Starting again…"
        self.status.setText(f"Stopped. {sentence}" if cut_short else sentence)
        self.task_bar.set_progress(share or None)
        self.again.setVisible(cut_short)
        self.draw()


def _work(study: Study[News], task: Task) -> None:
    for news in study(task.stopped):
        task.report(news)
