"""The pacer, which decides when to solve and when to redraw while the scenario is edited.

A drag edits the scenario at every mouse move, which can be faster than it is solved or painted.
The document and the live solver tell the pacer what has happened, and the pacer answers with
signals that say what is due. It does none of the work itself.
"""

import math
import time
from collections.abc import Callable
from enum import Enum, auto

from PySide6.QtCore import QObject, Qt, QTimer, Signal

LARGE_SCENARIO_AIRCRAFT = 100
"""From this size on, solving and painting at every step of a drag would make the drag jerk."""
RESULT_WAIT_MS = 120
"""How long a redraw of a small scenario waits for the result, so that one redraw shows both."""
MIN_GRACE_MS = 60
MAX_GRACE_MS = 1000
"""The range of the grace period: the total time that an outdated solve may run."""
MAX_BLOCKING_WAIT_MS = 40
"""How long the main thread may wait for a solve. A dimmed frame this short would only flicker."""
LARGE_PAUSE_MS = 100
"""The time left free for painting the timeline after each result of a large scenario."""
LARGE_REDRAW_INTERVAL_MS = 250
"""The time between a large scenario's interim schedules, and between redraws of its plots."""
TABLE_REST_MS = 150
"""How long changes must pause before the aircraft table catches up."""


class SolveState(Enum):
    """The state of the live solver, as the pacer sees it."""

    IDLE = auto()
    """No solve is running or needed."""
    POSTPONED = auto()
    """A solve is needed, and starts when the present pause or suspension ends."""
    SOLVING = auto()
    """The current scenario is being solved."""
    OUTDATED = auto()
    """An earlier scenario is being solved. The current one is solved next."""
    STOPPING = auto()
    """The user has stopped the solve, whose result is still to come. No solve follows."""


class BlockingWait(Enum):
    """What the main thread waits for, up to `MAX_BLOCKING_WAIT_MS`, after it starts a solve."""

    NOTHING = auto()
    FIRST_SCHEDULE = auto()
    RESULT = auto()


class _Deadline(Enum):
    """The ends of the pacer's waits. Those that pass together are handled in this order."""

    GRACE = auto()
    PAUSE = auto()
    INTERIM = auto()
    TRAFFIC = auto()
    FRAME = auto()
    PLOTS = auto()
    TABLE = auto()


def _monotonic_ms() -> float:
    return 1000 * time.monotonic()


class Pacer(QObject):
    """A state machine that paces the solves and the redraws of one document.

    The newest scenario is always solved in the end. But if each step of a drag cancelled the solve
    before it, no schedule would appear until the mouse stopped. So an outdated solve gets a grace
    period to find a schedule, which the views dim. The period doubles whenever it proves too short.

    A view that draws the dragged object itself does not wait for the pacer.
    """

    solve_due = Signal(BlockingWait)
    """Start to solve the current scenario, in place of any running solve."""
    solve_postponed = Signal()
    """The state has become `POSTPONED`."""
    stop_due = Signal()
    """Stop the running solve, and keep its best schedule."""
    interim_due = Signal()
    """Give the document the newest interim schedule of the running solve."""
    banner_due = Signal()
    traffic_due = Signal()
    """Redraw the pictures of traffic: the timeline, the ladder, the map and the chart."""
    plots_due = Signal()
    """Redraw the landscape plots."""
    table_due = Signal()
    """Redraw the aircraft table."""
    _banner_queued = Signal()

    def __init__(
        self,
        is_dragging: Callable[[], bool],
        aircraft_count: Callable[[], int],
        parent: QObject | None = None,
        clock_ms: Callable[[], float] = _monotonic_ms,
    ) -> None:
        super().__init__(parent)
        self.state = SolveState.IDLE
        self.suspended = False
        self._is_dragging = is_dragging
        self._aircraft_count = aircraft_count
        self._clock_ms = clock_ms
        self._solve_started_ms = 0.0
        self._grace_ms = MIN_GRACE_MS
        self._last_solve_was_quick = False
        self._interim_pending = False
        self._banner_pending = False
        self._plots_lag_a_result = False
        self._table_is_dimmed = False
        self._deadlines_ms: dict[_Deadline, float] = {}
        self._timer = QTimer(self, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self.check_deadlines)
        self._banner_queued.connect(self._redraw_banner, Qt.ConnectionType.QueuedConnection)

    # When to solve.

    def solve_now(self, wait: BlockingWait = BlockingWait.NOTHING) -> None:
        """Start a solve at once, unless the pacer is suspended."""
        if self.suspended:
            self._postpone_solve()
            return
        self._enter(SolveState.SOLVING)
        self._solve_started_ms = self._clock_ms()
        if self._in_small_drag():
            # Painting a first schedule would only delay the proof, which is expected shortly.
            self._set(_Deadline.INTERIM, RESULT_WAIT_MS)
        self.solve_due.emit(wait)

    def solve_after_edit(self) -> None:
        """Have the edited scenario solved, as soon as the running solve and the drag allow."""
        if self.state is SolveState.SOLVING:
            self.state = SolveState.OUTDATED
            elapsed_ms = self._clock_ms() - self._solve_started_ms
            self._set(_Deadline.GRACE, self._grace_ms - elapsed_ms)
        elif self.state is not SolveState.OUTDATED:
            self._solve_or_postpone()

    def stop_solving(self) -> None:
        """Stop at the user's request. The running solve still gives its result."""
        if self.state in (SolveState.SOLVING, SolveState.OUTDATED):
            self.state = SolveState.STOPPING
        elif self.state is SolveState.POSTPONED:
            self.state = SolveState.IDLE
        self.stop_due.emit()

    def forget_solve(self) -> None:
        """Expect no result, because the solve was cancelled or has failed."""
        self._enter(SolveState.IDLE)

    def suspend(self) -> None:
        """Postpone every new solve until `resume` is called."""
        self.suspended = True

    def resume(self) -> None:
        self.suspended = False
        self._start_postponed_solve()

    def on_interim_result(self, *, urgent: bool = False) -> None:
        """Take note of a result found on the way. An urgent one is never held back."""
        self._interim_pending = True
        if urgent or _Deadline.INTERIM not in self._deadlines_ms:
            self._release_interim()

    def on_solve_finished(self, duration_ms: float, *, answered: bool) -> None:
        """Take note of a solve's end. `answered` says whether it produced any result to show."""
        was_outdated = self.state is SolveState.OUTDATED
        if self.state is not SolveState.POSTPONED:
            self._enter(SolveState.IDLE)
        self._last_solve_was_quick = not was_outdated and duration_ms < MAX_BLOCKING_WAIT_MS
        if self._is_large():
            self._set(_Deadline.PAUSE, LARGE_PAUSE_MS)
        if was_outdated:
            if not answered:
                self._grace_ms = min(2 * self._grace_ms, MAX_GRACE_MS)
            self._solve_or_postpone()
        else:
            self._grace_ms = MIN_GRACE_MS

    def _solve_or_postpone(self) -> None:
        if self._is_dragging() and _Deadline.PAUSE in self._deadlines_ms:
            self._postpone_solve()
        elif self._is_large():
            dragging = self._is_dragging()
            self.solve_now(BlockingWait.NOTHING if dragging else BlockingWait.FIRST_SCHEDULE)
        else:
            quick = self._last_solve_was_quick
            self.solve_now(BlockingWait.RESULT if quick else BlockingWait.NOTHING)

    def _postpone_solve(self) -> None:
        if self.state is not SolveState.POSTPONED:
            self._enter(SolveState.POSTPONED)
            self.solve_postponed.emit()

    def _start_postponed_solve(self) -> None:
        if self.state is SolveState.POSTPONED:
            self.solve_now()

    def _release_interim(self) -> None:
        if self._interim_pending:
            self._interim_pending = False
            if self._is_large():
                self._set(_Deadline.INTERIM, LARGE_REDRAW_INTERVAL_MS)
            self.interim_due.emit()

    def _enter(self, state: SolveState) -> None:
        """Change the state, and drop the waits that belong to the previous solve."""
        self.state = state
        self._interim_pending = False
        self._clear(_Deadline.GRACE, _Deadline.INTERIM)

    # When to redraw.

    def on_scenario_changed(self) -> None:
        """Take note of an edit. If it is to be solved, call `solve_after_edit` first."""
        result_is_coming = self.state in (SolveState.SOLVING, SolveState.OUTDATED)
        if self._in_small_drag() and result_is_coming:
            self._set_unless_pending(_Deadline.TRAFFIC, RESULT_WAIT_MS)
        else:
            self._redraw_traffic()

        self._clear(_Deadline.FRAME)
        self.redraw_plots_soon()

        # The table costs as much to paint as the timeline, and nobody reads it during a drag.
        # So it is redrawn once, to dim its times, and catches up when the mouse rests.
        if not (self._is_dragging() and self._table_is_dimmed):
            self._redraw_table()
        if self._is_dragging():
            self._table_is_dimmed = True
            self._set(_Deadline.TABLE, TABLE_REST_MS)

    def on_result_changed(self, *, may_improve: bool = False) -> None:
        """Take note of the document's new result. `may_improve` marks an unproved schedule."""
        self._redraw_traffic()

        if self._is_large():
            self._set(_Deadline.PLOTS, LARGE_PAUSE_MS)
        elif self._is_dragging() and not self._plots_lag_a_result:
            # The traffic gets this frame to itself, and the plots follow in the next. If another
            # edit comes first, they skip this result and are redrawn together with the next one.
            self._plots_lag_a_result = True
            self._set(_Deadline.FRAME, 0)
        else:
            self._redraw_plots()

        if (self._is_dragging() and self._table_is_dimmed) or (self._is_large() and may_improve):
            self._set(_Deadline.TABLE, TABLE_REST_MS)
        else:
            self._redraw_table()

    def on_drag_ended(self) -> None:
        self._redraw_traffic()

    def redraw_plots_soon(self) -> None:
        """Have the plots redrawn with the next result, or after a short wait if none comes."""
        wait_ms = LARGE_REDRAW_INTERVAL_MS if self._is_large() else RESULT_WAIT_MS
        self._set_unless_pending(_Deadline.PLOTS, wait_ms)

    def redraw_banner_soon(self) -> None:
        """Have the banner redrawn now or, in a drag, once before the next frame is painted."""
        if not self._is_dragging():
            self._redraw_banner()
        elif not self._banner_pending:
            self._banner_pending = True
            self._banner_queued.emit()

    def _redraw_banner(self) -> None:
        self._banner_pending = False
        self.banner_due.emit()

    def _redraw_traffic(self) -> None:
        self._clear(_Deadline.TRAFFIC)
        self.traffic_due.emit()

    def _redraw_plots(self) -> None:
        self._clear(_Deadline.FRAME, _Deadline.PLOTS)
        self._plots_lag_a_result = False
        self.plots_due.emit()

    def _redraw_table(self) -> None:
        self._clear(_Deadline.TABLE)
        self._table_is_dimmed = False
        self.table_due.emit()

    def _is_large(self) -> bool:
        return self._aircraft_count() >= LARGE_SCENARIO_AIRCRAFT

    def _in_small_drag(self) -> bool:
        return self._is_dragging() and not self._is_large()

    # Deadlines.

    def check_deadlines(self) -> None:
        """Act on each deadline that has passed. The pacer's own timer calls this."""
        actions: dict[_Deadline, Callable[[], None]] = {
            _Deadline.GRACE: self.stop_due.emit,
            _Deadline.PAUSE: self._start_postponed_solve,
            _Deadline.INTERIM: self._release_interim,
            _Deadline.TRAFFIC: self._redraw_traffic,
            _Deadline.FRAME: self._redraw_plots,
            _Deadline.PLOTS: self._redraw_plots,
            _Deadline.TABLE: self._redraw_table,
        }
        now_ms = self._clock_ms()
        for deadline in _Deadline:
            if self._deadlines_ms.get(deadline, math.inf) <= now_ms:
                self._clear(deadline)
                actions[deadline]()
        self._restart_timer()

    def _set(self, deadline: _Deadline, after_ms: float) -> None:
        self._deadlines_ms[deadline] = self._clock_ms() + after_ms
        self._restart_timer()

    def _set_unless_pending(self, deadline: _Deadline, after_ms: float) -> None:
        if deadline not in self._deadlines_ms:
            self._set(deadline, after_ms)

    def _clear(self, *deadlines: _Deadline) -> None:
        # The timer is left running: if it fires with nothing due, it is simply set again.
        for deadline in deadlines:
            self._deadlines_ms.pop(deadline, None)

    def _restart_timer(self) -> None:
        if self._deadlines_ms:
            remaining_ms = min(self._deadlines_ms.values()) - self._clock_ms()
            self._timer.start(max(0, math.ceil(remaining_ms)))
