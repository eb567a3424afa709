"""The solver that keeps the document's result up with its scenario."""

import math
from functools import partial

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from merge_gui.state.document import Document, differ_in_study_alone
from merge_gui.state.solving import solve_in_task
from merge_gui.state.tasks import Task, TaskRunner
from solvers import BlockMemory, Progress, Result, Scenario, Status

DEFAULT_TIME_LIMIT = 30.0
_LEAST_PATIENCE_MS = 60
_MOST_PATIENCE_MS = 1000
# With this many aircraft, solving at every step of a drag would make the drag itself jerk.
_MANY_AIRCRAFT = 100
_BREATHER_MS = 100
# A dimmed frame during a solve this short would only flicker, and hold the solve up.
_WORTH_WAITING = 0.04
# In a drag, painting a first schedule would only delay a proof that comes within this time.
_PROOF_EXPECTED_MS = 120
# Many aircraft take long to paint, so of the schedules on the way only the newest is shown.
_BETWEEN_SCHEDULES_MS = 250


class LiveSolver(QObject):
    """Solves the document on request and, while `live`, after each change.

    The newest scenario always wins. But if every step of a drag cancelled the solve before it,
    nothing would be shown until the hand stopped. So an overtaken solve gets a short while to
    hand in a schedule, which the views dim, and the while grows if it proves too short.
    """

    changed = Signal()
    """The settings, the progress or `busy` are different."""
    _begun = Signal()

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.method = "exact"
        self.live = True
        self.time_limit = DEFAULT_TIME_LIMIT
        self.progress: Progress | None = None
        self._document = document
        self._followed = document.scenario
        self._memory = BlockMemory()
        self._overtaken = self._delivered = self._stopped = False
        self._patience_ms = _LEAST_PATIENCE_MS
        self._running_for = QElapsedTimer()
        self._runner = TaskRunner(self)
        self._runner.progressed.connect(self._progressed)
        self._runner.finished.connect(self._finished)
        self._runner.busy_changed.connect(self.changed)
        self._deadline = QTimer(self, singleShot=True)
        self._deadline.timeout.connect(self._runner.stop)
        self._owed = self._quick = self.suspended = False
        self._breather = QTimer(self, singleShot=True, interval=_BREATHER_MS)
        self._breather.timeout.connect(self._catch_up)
        self._withheld: Result | None = None
        self._quiet = QTimer(self, singleShot=True)
        self._quiet.timeout.connect(self._deliver_withheld)
        document.scenario_changed.connect(self._follow_edit)
        document.loaded.connect(self.solve)
        # Queued, so that the views take in the edit while it is solved, and paint only afterwards.
        self._begun.connect(self._wait_briefly, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._runner.busy or self._owed

    @property
    def has_answered(self) -> bool:
        """Whether the latest solve has given the document a result yet."""
        return self._delivered

    def set_method(self, method: str) -> None:
        if method != self.method:
            self.method = method
            if self.live or self.busy:
                self.solve()
            self.changed.emit()

    def set_live(self, live: bool) -> None:
        self.live = live
        if live and self._document.current_result is None:
            self.solve()
        self.changed.emit()

    def set_time_limit(self, seconds: float) -> None:
        self.time_limit = seconds
        self.changed.emit()

    def suspend(self) -> None:
        """Start no solve until `resume` is called."""
        self.suspended = True

    def resume(self) -> None:
        self.suspended = False
        self._catch_up()

    def solve(self) -> None:
        """Solve the scenario as it is now, in place of whatever is running."""
        if self.suspended:
            self._owed = True
            self.changed.emit()
            return
        self._deadline.stop()
        self._overtaken = self._delivered = self._stopped = self._owed = False
        self.progress = self._withheld = None
        self._running_for.start()
        scenario = self._document.scenario
        self._quiet.stop()
        if self._proof_expected:
            self._quiet.start(_PROOF_EXPECTED_MS)
        self._runner.start(partial(_work, scenario, self.method, self.time_limit, self._memory))

    def stop(self) -> None:
        """End the solve, keeping the best that it has."""
        self._overtaken, self._owed, self._stopped = False, False, True
        self._runner.stop()
        self.changed.emit()

    @property
    def _few(self) -> bool:
        return len(self._document.scenario) < _MANY_AIRCRAFT

    @property
    def _proof_expected(self) -> bool:
        return self._few and self._document.in_gesture

    def _follow_edit(self) -> None:
        before, self._followed = self._followed, self._document.scenario
        answered = not self.busy and self._document.current_result is not None
        if answered and differ_in_study_alone(before, self._followed):
            return
        if not self.live:
            self._owed, self._withheld = False, None
            self._runner.cancel()
            return
        if self._proof_expected:
            self._document.expect_result(_PROOF_EXPECTED_MS)
        if not self._runner.busy or self._stopped:
            self._solve_soon()
        elif not self._overtaken:
            self._overtaken = True
            self._deadline.start(max(0, self._patience_ms - self._running_for.elapsed()))

    def _solve_soon(self) -> None:
        if not (self._breather.isActive() and self._document.in_gesture):
            if self._worth_waiting():
                self._begun.emit()
            self.solve()
        elif not self._owed:
            self._owed = True
            self.changed.emit()

    def _worth_waiting(self) -> bool:
        """For the proof with few aircraft; with many, for the first schedule after one edit."""
        if self._few:
            return self._quick
        return self.method == "exact" and not self._document.in_gesture

    def _wait_briefly(self) -> None:
        self._runner.wait(_WORTH_WAITING, for_any_news=not self._few)

    def _catch_up(self) -> None:
        if self._owed:
            self.solve()

    def _progressed(self, progress: Progress) -> None:
        self.progress = progress
        self._withheld = progress.best or progress.verdict or self._withheld
        if progress.verdict is not None or not self._quiet.isActive():
            self._deliver_withheld()

    def _deliver_withheld(self) -> None:
        if (news := self._withheld) is not None:
            self._deliver(news)
            if len(news.scenario) >= _MANY_AIRCRAFT:
                self._quiet.start(_BETWEEN_SCHEDULES_MS)
        self.changed.emit()

    def _finished(self, result: Result) -> None:
        self._deadline.stop()
        self._quiet.stop()
        if len(result.scenario) >= _MANY_AIRCRAFT:
            self._breather.start()
        self._quick = not self._overtaken and result.seconds < _WORTH_WAITING
        empty = result.status is Status.NOT_FOUND
        if empty and self._withheld is not None:
            self._deliver(self._withheld)
        # Having been cut short is no news, and must not displace a schedule from this solve.
        if not (empty and (self._overtaken or self._delivered)):
            self._deliver(result)
        if not self._overtaken:
            self._patience_ms = _LEAST_PATIENCE_MS
            return
        if not self._delivered:
            self._patience_ms = min(2 * self._patience_ms, _MOST_PATIENCE_MS)
        self._solve_soon()

    def _deliver(self, result: Result) -> None:
        self._delivered, self._withheld = True, None
        shown = self._document.current_result
        # Undo can bring back the scenario of the result on show while a later one is solved.
        if shown is None or result.scenario is shown.scenario:
            self._document.set_result(result)


def _work(
    scenario: Scenario, method: str, time_limit: float, memory: BlockMemory, task: Task
) -> Result:
    options = {"memory": memory} if method == "exact" else {}
    limit = time_limit if math.isfinite(time_limit) else None
    return solve_in_task(
        task, scenario, method, time_limit=limit, on_progress=task.report, **options
    )
