"""Runs long work in a background thread, and delivers its results as Qt signals.

A new request cancels the one before it, so only the newest request's results arrive.
"""

import sys
import threading
import weakref
from collections.abc import Callable
from enum import Enum, auto
from queue import SimpleQueue
from typing import ClassVar

from PySide6.QtCore import QObject, Qt, Signal


class _Message(Enum):
    """The kinds of message that a task posts to its runner."""

    PROGRESSED = auto()
    FINISHED = auto()
    FAILED = auto()


class Task:
    """One run of a function in a background thread.

    The function receives its task, through which it reports progress and learns that it should
    stop. It must not touch widgets.
    """

    def __init__(
        self, work: "TaskFunction", post: Callable[["Task", _Message, object], None]
    ) -> None:
        self._work = work
        self._post = post
        self._stop = threading.Event()
        self.wanted = True
        """False once the task is cancelled: the runner then discards all that it sends."""

    def stopped(self) -> bool:
        """Whether the function has been asked to stop. It should check this often."""
        return self._stop.is_set()

    def stop(self) -> None:
        self._stop.set()

    def report(self, value: object) -> None:
        """Send an immutable value to the runner's `progressed` signal, on the main thread."""
        self._post(self, _Message.PROGRESSED, value)

    def run(self) -> None:
        """Call the function, and post its return value or its exception to the runner."""
        try:
            self._post(self, _Message.FINISHED, self._work(self))
        except Exception as error:
            self._post(self, _Message.FAILED, error)


TaskFunction = Callable[[Task], object]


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
        self._messages: SimpleQueue[tuple[Task, _Message, object]] = SimpleQueue()
        self._message_posted = threading.Event()
        self._was_busy = False
        self._posted.connect(self._deliver_next_message, Qt.ConnectionType.QueuedConnection)
        self._runners.add(self)

    @property
    def busy(self) -> bool:
        """Whether a task that has not been cancelled is running or waiting to run."""
        running = self._running is not None and self._running.wanted
        return running or self._waiting is not None

    def start(self, work: TaskFunction) -> None:
        """Cancel any current task, and run `work(task)` once that task has ended.

        The return value is emitted by `finished`. An exception is passed to `sys.excepthook`.
        """
        self._discard_tasks()
        self._waiting = Task(work, self._post)
        self._start_waiting_task()

    def stop(self) -> None:
        """Ask the task to stop. Its reports and its return value are still delivered."""
        for task in (self._running, self._waiting):
            if task is not None:
                task.stop()

    def wait(self, seconds: float, *, until_first_report: bool = False) -> None:
        """Block for at most `seconds` until the task ends, then deliver its messages.

        With `until_first_report`, any message from the task ends the wait.
        """
        if until_first_report:
            self._message_posted.clear()
            if self.busy and self._messages.empty():
                self._message_posted.wait(seconds)
        elif self._thread is not None:
            self._thread.join(seconds)
        for _ in range(self._messages.qsize()):
            self._deliver_next_message()

    def cancel(self) -> None:
        """Ask the task to stop, and discard its reports and its return value."""
        self._discard_tasks()
        self._start_waiting_task()

    @classmethod
    def shut_down_all(cls) -> None:
        """Cancel every runner's work and wait for it, so that no thread outlives its window."""
        runners = list(cls._runners)
        for runner in runners:
            runner._discard_tasks()
        for runner in runners:
            if runner._thread is not None:
                runner._thread.join()

    def _discard_tasks(self) -> None:
        self._waiting = None
        if self._running is not None:
            self._running.wanted = False
            self._running.stop()

    def _start_waiting_task(self) -> None:
        if self._running is None and self._waiting is not None:
            self._running = self._waiting
            self._waiting = None
            self._thread = threading.Thread(target=self._running.run, name="task", daemon=True)
            self._thread.start()
        if self.busy != self._was_busy:
            self._was_busy = self.busy
            self.busy_changed.emit(self._was_busy)

    def _post(self, task: Task, kind: _Message, value: object) -> None:
        self._messages.put((task, kind, value))
        self._message_posted.set()
        try:
            self._posted.emit()
        except RuntimeError:
            # Qt has deleted the runner with its widget, so nobody is listening.
            task.stop()

    def _deliver_next_message(self) -> None:
        if self._messages.empty():
            return
        task, kind, value = self._messages.get_nowait()
        if kind is _Message.PROGRESSED:
            if task.wanted:
                self.progressed.emit(value)
            return
        self._running = None
        if task.wanted and kind is _Message.FINISHED:
            self.finished.emit(value)
        self._start_waiting_task()
        if kind is _Message.FAILED and isinstance(value, Exception):
            sys.excepthook(type(value), value, value.__traceback__)
