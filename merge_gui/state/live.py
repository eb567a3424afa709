"""The live solver, which solves the document's scenario in the background as it is edited."""

import math
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from merge_gui.state.document import Document, differ_in_study_alone
from merge_gui.state.pacing import MAX_BLOCKING_WAIT_MS, BlockingWait, SolveState
from merge_gui.state.solving import solve_in_task
from merge_gui.state.tasks import Task, TaskRunner
from solvers import BlockMemory, Progress, Result, Scenario, Status

DEFAULT_TIME_LIMIT_S = 30.0


class LiveSolver(QObject):
    """Solves the document on request and, while `live` is on, after each edit.

    It runs the solves and gives their results to the document. The document's `Pacer` decides when
    a solve starts and stops, and when an interim schedule is shown.
    """

    changed = Signal()
    """The settings, the progress, `busy` or `has_work_to_stop` have changed."""
    _wait_queued = Signal(BlockingWait)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.method = "exact"
        self.live = True
        self.time_limit_s = DEFAULT_TIME_LIMIT_S
        self.progress: Progress | None = None
        self.has_answered = False
        """Whether the latest solve has produced a result to show yet."""
        self._document = document
        self._pacer = document.pacer
        self._last_scenario = document.scenario
        self._memory = BlockMemory()
        self._interim: Result | None = None
        """The newest interim result that the document has not been given."""
        self._runner = TaskRunner(self)
        self._runner.progressed.connect(self._on_progress)
        self._runner.finished.connect(self._on_finished)
        self._runner.busy_changed.connect(self._on_busy_changed)
        self._pacer.solve_due.connect(self._start)
        self._pacer.solve_postponed.connect(self.changed)
        self._pacer.stop_due.connect(self._runner.stop)
        self._pacer.interim_due.connect(self._publish_interim)
        document.scenario_changed.connect(self._on_edit)
        document.monitor.searching_changed.connect(self.changed)
        document.loaded.connect(self.solve)
        # Queued, so that the views take in the edit while it is solved, and paint only afterwards.
        self._wait_queued.connect(self._block_briefly, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Whether a solve is running or about to start."""
        return self._runner.busy or self._pacer.state is SolveState.POSTPONED

    @property
    def has_work_to_stop(self) -> bool:
        """Whether it is `busy`, or the monitor is searching for a plan to fly."""
        return self.busy or self._document.monitor.searching

    def set_method(self, method: str) -> None:
        """Choose a method by its name in `METHODS`. If live or busy, solve again with it."""
        if method != self.method:
            self.method = method
            if self.live or self.busy:
                self.solve()
            self.changed.emit()

    def set_live(self, live: bool) -> None:
        """Turn solving after each edit on or off. Turning it on solves an unsolved scenario."""
        self.live = live
        if live and self._document.current_result is None:
            self.solve()
        self.changed.emit()

    def set_time_limit(self, seconds: float) -> None:
        """Set the time limit of later solves. `math.inf` means no limit."""
        self.time_limit_s = seconds
        self.changed.emit()

    def solve(self) -> None:
        """Solve the current scenario, in place of any solve that is running."""
        self._pacer.solve_now()

    def stop(self) -> None:
        """End the solve, and keep its best schedule so far."""
        self._pacer.stop_solving()
        self.changed.emit()

    def _on_edit(self) -> None:
        previous = self._last_scenario
        self._last_scenario = self._document.scenario
        solved = not self.busy and self._document.current_result is not None
        if solved and differ_in_study_alone(previous, self._last_scenario):
            return
        if self.live:
            self._pacer.solve_after_edit()
        else:
            self._pacer.forget_solve()
            self._runner.cancel()

    def _start(self, wait: BlockingWait) -> None:
        if wait is not BlockingWait.NOTHING:
            self._wait_queued.emit(wait)
        self.has_answered = False
        self.progress = None
        self._interim = None
        scenario = self._document.scenario
        self._runner.start(partial(_solve, scenario, self.method, self.time_limit_s, self._memory))

    def _block_briefly(self, wait: BlockingWait) -> None:
        until_first_report = wait is BlockingWait.FIRST_SCHEDULE
        self._runner.wait(MAX_BLOCKING_WAIT_MS / 1000, until_first_report=until_first_report)

    def _on_progress(self, progress: Progress) -> None:
        self.progress = progress
        if (interim := progress.best or progress.verdict) is not None:
            self._interim = interim
            self._pacer.on_interim_result(urgent=progress.verdict is not None)
        self.changed.emit()

    def _on_finished(self, result: Result) -> None:
        if result.status is not Status.NOT_FOUND:
            self._publish(result)
        else:
            self._publish_interim()
            # "Not found" must not replace a schedule from this solve. Nor is it worth showing if
            # an edit cut the solve short.
            if not self.has_answered and self._pacer.state is not SolveState.OUTDATED:
                self._publish(result)
        self._pacer.on_solve_finished(1000 * result.seconds, answered=self.has_answered)

    def _on_busy_changed(self) -> None:
        if not self.busy:
            # A solve that raises an exception ends without `_on_finished`.
            self._pacer.forget_solve()
        self.changed.emit()

    def _publish_interim(self) -> None:
        if self._interim is not None:
            self._publish(self._interim)

    def _publish(self, result: Result) -> None:
        self.has_answered = True
        self._interim = None
        current = self._document.current_result
        # Undo can make the displayed result current again while a later scenario is being solved.
        # The result of that later scenario must not replace it.
        if current is None or result.scenario is current.scenario:
            self._document.set_result(result)


def _solve(
    scenario: Scenario, method: str, time_limit_s: float, memory: BlockMemory, task: Task
) -> Result:
    options = {"memory": memory} if method == "exact" else {}
    limit_s = time_limit_s if math.isfinite(time_limit_s) else None
    return solve_in_task(
        task, scenario, method, time_limit=limit_s, on_progress=task.report, **options
    )
