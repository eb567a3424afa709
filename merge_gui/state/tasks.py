"""Long work in a thread, where the newest request wins."""

import sys
import threading
import weakref
from collections.abc import Callable
from queue import SimpleQueue
from typing import ClassVar

from PySide6.QtCore import QObject, Qt, Signal


class Task:
    """What a piece of work sees of its runner. Work must not touch widgets."""

    def __init__(self, work: "Work", post: Callable[["Task", str, object], None]) -> None:
        self._work, self._post = work, post
        self._stop = threading.Event()
        self.wanted = True

    def stopped(self) -> bool:
        return self._stop.is_set()

    def stop(self) -> None:
        self._stop.set()

    def report(self, news: object) -> None:
        """Hand an immutable value to the runner's `progressed` signal."""
        self._post(self, "progressed", news)

    def run(self) -> None:
        try:
            self._post(self, "finished", self._work(self))
        except Exception as error:
            self._post(self, "failed", error)


Work = Callable[[Task], object]


class TaskRunner(QObject):
    """Runs one task at a time. Starting another cancels it, so a stale result never arrives."""

    progressed = Signal(object)
    finished = Signal(object)
    busy_changed = Signal(bool)
    _posted = Signal()

    _runners: ClassVar["weakref.WeakSet[TaskRunner]"] = weakref.WeakSet()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._running: Task | None = None
        self._waiting: Task | None = None
        self._thread: threading.Thread | None = None
        self._mail: SimpleQueue[tuple[Task, str, object]] = SimpleQueue()
        self._news = threading.Event()
        self._was_busy = False
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._runners.add(self)

    @property
    def busy(self) -> bool:
        return self._waiting is not None or (self._running is not None and self._running.wanted)

    def start(self, work: Work) -> None:
        """Run `work(task)`; its return value goes to `finished`, an exception to the excepthook."""
        self._abandon()
        self._waiting = Task(work, self._post)
        self._advance()

    def stop(self) -> None:
        """Ask the work to end now. What it returns still arrives."""
        for task in (self._running, self._waiting):
            if task is not None:
                task.stop()

    def wait(self, seconds: float, *, until_first_report: bool = False) -> None:
        """Block until the running work ends, but for no longer than this, and pass on its news."""
        if until_first_report:
            self._news.clear()
            if self.busy and self._mail.empty():
                self._news.wait(seconds)
        elif self._thread is not None:
            self._thread.join(seconds)
        for _ in range(self._mail.qsize()):
            self._deliver()

    def cancel(self) -> None:
        """Ask the work to end now, and hear no more of it."""
        self._abandon()
        self._advance()

    @classmethod
    def shut_down_all(cls) -> None:
        """Cancel every runner's work and wait for it, so that no thread outlives its window."""
        runners = list(cls._runners)
        for runner in runners:
            runner._abandon()
        for runner in runners:
            if runner._thread is not None:
                runner._thread.join()

    def _abandon(self) -> None:
        self._waiting = None
        if self._running is not None:
            self._running.wanted = False
            self._running.stop()

    def _advance(self) -> None:
        if self._running is None and self._waiting is not None:
            self._running, self._waiting = self._waiting, None
            self._thread = threading.Thread(target=self._running.run, name="task", daemon=True)
            self._thread.start()
        if self.busy != self._was_busy:
            self._was_busy = self.busy
            self.busy_changed.emit(self._was_busy)

    def _post(self, task: Task, kind: str, value: object) -> None:
        self._mail.put((task, kind, value))
        self._news.set()
        try:
            self._posted.emit()
        except RuntimeError:
            # Qt has deleted the runner with its widget, so nobody is listening.
            task.stop()

    def _deliver(self) -> None:
        if self._mail.empty():
            return
        task, kind, value = self._mail.get_nowait()
        if kind == "progressed":
            if task.wanted:
                self.progressed.emit(value)
            return
        self._running = None
        if task.wanted and kind == "finished":
            self.finished.emit(value)
        self._advance()
        if kind == "failed" and isinstance(value, Exception):
            sys.excepthook(type(value), value, value.__traceback__)
