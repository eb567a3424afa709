"""The base class of an attempt in play: its clocks, its time limit and the rules of an exam."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.running_time import DEFAULT_SPEED, REAL_TIME_SPEED
from merge_gui.training.play.attempt import Attempt

_TICK_MS = 100
# A longer gap between two ticks means that the computer slept. Only an exam counts that time.
_LONGEST_TICK_S = 2.0


class PlaySession(QObject):
    """Runs the two clocks of an attempt: the exercise's, and the trainee's time spent.

    A subclass implements `played`, `over`, `waiting` and `run_clock`.

    `real_time` returns the time in seconds. Tests pass a function that stands still, and call
    `elapse` to let time pass.
    """

    changed = Signal()
    """Something that the page shows has changed."""
    ended = Signal()
    """The last aircraft has passed, or the time limit is reached."""

    exercise: Exercise

    def __init__(
        self, parent: QObject | None = None, real_time: Callable[[], float] = time.monotonic
    ) -> None:
        super().__init__(parent)
        self.speed = DEFAULT_SPEED
        self.open = False
        """Whether an attempt is in play."""
        self.running = False
        """Whether the exercise's clock runs."""
        self._real_time = real_time
        self._last_tick = 0.0
        self._spent_s = 0.0
        self._carried_s = 0.0
        """The fraction of a simulated second that is carried over to the next tick."""
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)

    def begin(self, attempt: Attempt) -> None:
        """Start or resume an attempt. Its clock is paused, unless it is an exam."""
        self.exercise = attempt.exercise
        self.open = True
        self._spent_s = float(attempt.spent)
        self._carried_s = 0.0
        self.running = self.in_exam and self.exercise.live
        if self.in_exam:
            self.speed = REAL_TIME_SPEED
            self._start_timer()

    def close(self) -> None:
        self.open = False
        self._timer.stop()

    @property
    def in_exam(self) -> bool:
        return self.open and self.exercise.exam is not None

    @property
    def attempt(self) -> Attempt:
        """The attempt as it would be saved now, including the time spent."""
        timed_out = self.time_left == 0 and not self.over
        return self.played.replace(spent=int(self._spent_s), timed_out=timed_out)

    @property
    def time_left(self) -> int | None:
        """Real seconds until the time limit, or None if there is no limit."""
        limit = self.exercise.time_limit
        return None if limit is None else max(limit - int(self._spent_s), 0)

    def set_on_screen(self, on_screen: bool) -> None:
        """Say whether the exercise is on screen. Outside an exam, both clocks stop if not."""
        if not self.open or self.in_exam:
            return
        if on_screen:
            self._start_timer()
        else:
            self._timer.stop()
            self.running = False
        self.changed.emit()

    def set_running(self, running: bool) -> None:
        """Run or pause the exercise's clock. An exam cannot be paused."""
        self.running = (running or self.in_exam) and self.exercise.live
        self.changed.emit()

    def call_attention(self, *, pause: bool) -> None:
        """Give the trainee time to react, by pausing the clock or by slowing it.

        An exam's clock cannot stop, so it drops to real time in both cases.
        """
        if self.in_exam:
            self.speed = REAL_TIME_SPEED
        elif pause:
            self.running = False
        else:
            self.speed = min(self.speed, DEFAULT_SPEED)

    def elapse(self, seconds: float) -> None:
        """Let `seconds` of real time pass. Time spent waiting for a solve is not counted."""
        if not self.open or self.waiting:
            return
        before = self.played, int(self._spent_s)
        self._spent_s += seconds
        if self.running:
            whole_seconds, self._carried_s = divmod(self._carried_s + seconds * self.speed, 1)
            self.run_clock(int(whole_seconds))
        if before != (self.played, int(self._spent_s)):
            self.changed.emit()
        if self.time_left == 0 or self.over:
            self.ended.emit()

    def _start_timer(self) -> None:
        self._last_tick = self._real_time()
        self._timer.start()

    def _tick(self) -> None:
        now = self._real_time()
        elapsed_s = now - self._last_tick
        self._last_tick = now
        if self.in_exam:
            self._spent_s += max(elapsed_s - _LONGEST_TICK_S, 0)
        self.elapse(min(elapsed_s, _LONGEST_TICK_S))

    @property
    def played(self) -> Attempt:
        """The attempt with its current log and clock. Its time spent is not up to date."""
        raise NotImplementedError

    @property
    def over(self) -> bool:
        """Whether the exercise has been played to its end."""
        raise NotImplementedError

    @property
    def waiting(self) -> bool:
        """Whether the clocks must wait for a background solve."""
        raise NotImplementedError

    def run_clock(self, seconds: int) -> None:
        """Advance the exercise by this many simulated seconds."""
        raise NotImplementedError
