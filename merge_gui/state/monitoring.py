"""The flight check of a charted scenario, run in the background.

A schedule that is safe at the merge points can still lose separation between them. So it is flown
in simulation, which gives the clearances and any losses of separation. If there are losses, a plan
without them is searched for.
"""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from merge_gui.state.tasks import Task, TaskRunner
from solvers import Result, Status
from solvers.in_flight import as_flown, is_searched_in_flight, search_in_flight

if TYPE_CHECKING:
    from solvers.airspace import Plan
    from solvers.airspace.control.search import FlownSchedule

# The simulation holds the GIL, so it starts only once the edits pause.
_START_DELAY_MS = 100
_START_DELAY_IN_DRAG_MS = 500


class Monitor(QObject):
    """Flies the document's current schedule, if it is safe and its scenario has a chart.

    If a schedule of the exact method loses separation, its plan is shown while the search for a
    better one goes on.
    """

    changed = Signal()
    """The plan has changed, or the work has ended or was stopped."""
    found = Signal()
    """The search has ended, so `as_flown` gives a new result. `changed` follows."""
    searching_changed = Signal()
    pointed_out = Signal(object)
    """The user asks to be shown this `Loss`."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        """The flights of the current result; None until the check has finished."""
        self.was_stopped = False
        """Whether the check or the search was stopped before its end."""
        self._result: Result | None = None
        self._flown: FlownSchedule | None = None
        self._losses_shown = 0
        self._runner = TaskRunner(self)
        self._runner.finished.connect(self._on_flown)
        self._searcher = TaskRunner(self)
        self._searcher.finished.connect(self._on_searched)
        self._searcher.busy_changed.connect(self.searching_changed)
        self._start_timer = QTimer(self, singleShot=True)
        self._start_timer.timeout.connect(self._start_flying)

    @property
    def busy(self) -> bool:
        """Whether a check or a search is running or about to start."""
        if self.plan is None:
            return self._start_timer.isActive() or self._runner.busy
        return self.searching

    @property
    def searching(self) -> bool:
        """Whether a plan with no loss is being searched for."""
        return self._searcher.busy

    @property
    def searched(self) -> bool:
        """Whether the search for a plan with no loss has run to its end."""
        return self._flown is not None

    @property
    def follows_optimum(self) -> bool:
        """Whether the schedule that is followed is proved optimal at the points."""
        return self._result is not None and self._result.status is Status.OPTIMAL

    def follow(self, result: Result | None, *, dragging: bool = False) -> None:
        """Start to check `result`, the solver's current result, unless its schedule is unchanged.

        `changed` is not emitted: the document notifies the views once all its state is up to date.
        """
        if result is not None and (not result.safe or result.scenario.chart is None):
            result = None
        before = self._result
        self._result = result
        if _same_schedule(before, result) and (self.plan or self.busy) and not self.was_stopped:
            return
        self.plan = None
        self.was_stopped = False
        self._flown = None
        self._losses_shown = 0
        if result is None:
            self._start_timer.stop()
        else:
            self._start_timer.start(_START_DELAY_IN_DRAG_MS if dragging else _START_DELAY_MS)
        self._runner.cancel()
        self._searcher.cancel()

    def as_flown(self, result: Result) -> Result:
        """Return `result`, the one that is followed, with what the search has found from it."""
        return result if self._flown is None else as_flown(result, self._flown)

    def stop(self) -> None:
        """Cancel the check or the search. Neither starts again until the next solve."""
        if self.busy:
            self.was_stopped = True
            self._start_timer.stop()
            self._runner.cancel()
            self._searcher.cancel()
            self.changed.emit()

    def point_out_a_loss(self) -> None:
        """Emit `pointed_out` with the next loss of separation, starting over after the last."""
        if self.plan is not None and (losses := self.plan.losses):
            loss = losses[self._losses_shown % len(losses)]
            self._losses_shown += 1
            self.pointed_out.emit(loss)

    def _start_flying(self) -> None:
        if self._result is not None:
            self._runner.start(partial(_fly_schedule, self._result))

    def _on_flown(self, plan: "Plan") -> None:
        self.plan = plan
        result = self._result
        if result and not plan.clear and is_searched_in_flight(result.scenario, result.method):
            self._searcher.start(lambda task: search_in_flight(result, task.stopped))
        self.changed.emit()

    def _on_searched(self, flown: "FlownSchedule | None") -> None:
        if flown is not None:
            self._flown = flown
            self.plan = flown.plan
            self._losses_shown = 0
            self.found.emit()
        self.changed.emit()


def _same_schedule(one: Result | None, other: Result | None) -> bool:
    if one is None or other is None:
        return False
    same_problem = one.scenario is other.scenario and one.method == other.method
    return same_problem and one.passes == other.passes


def _fly_schedule(result: Result, task: Task) -> "Plan":
    from solvers.airspace import fly

    return fly(result.scenario, result.passes or (), task.stopped)
