"""The state of an attempt that is being played on the timeline: moves, undo and hints."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from merge_gui.state.tasks import TaskRunner
from merge_gui.training.play.attempt import Attempt, HintTaken
from merge_gui.training.play.hints import Hint, find_hint, first_step
from merge_gui.training.play.in_progress import Play, before_latest_news
from merge_gui.training.play.relief import relief_for
from merge_gui.training.play.situation import MoveRefused, Relief, Situation
from merge_gui.views.train.board.play_session import PlaySession
from merge_gui.views.train.planner_work import planner_work

MoveStack = list[tuple[str, int]]
"""An undo or redo stack. Each entry is an aircraft's id and the time to move it to."""


class TimelineSession(PlaySession):
    """A timeline attempt in play, with the background solves that it needs.

    `hint_runner` searches for hints. `relief_runner` checks, when new traffic or an event brings a
    conflict, that a safe plan still exists, and finds a `Relief` that restores one if not.
    """

    refused = Signal(str)
    """Carries the reason why a move was refused."""

    def __init__(
        self, parent: QObject | None = None, real_time: Callable[[], float] = time.monotonic
    ) -> None:
        super().__init__(parent, real_time)
        self.relief_runner = TaskRunner(self)
        self.hint_runner = TaskRunner(self)
        self.relief_runner.finished.connect(self._apply_relief)
        self.hint_runner.finished.connect(self._on_hint_found)

    def begin(self, attempt: Attempt) -> None:
        """Start or resume an attempt. Raises `MoveRefused` if its log breaks the rules."""
        self.close()
        self._play = Play(attempt)
        super().begin(attempt)
        self.undoable: MoveStack = []
        self.redoable: MoveStack = []
        self.hint: Hint | None = None
        last = attempt.log[-1] if attempt.log else None
        self.hint_step = last.step if isinstance(last, HintTaken) else 0
        self.hint_text = last.text if isinstance(last, HintTaken) else ""
        if (before := before_latest_news(attempt)) is not None:
            self._check_solvable(before)

    def close(self) -> None:
        super().close()
        self.relief_runner.cancel()
        self.hint_runner.cancel()

    @property
    def played(self) -> Attempt:
        return self._play.attempt

    @property
    def situation(self) -> Situation:
        return self._play.situation

    @property
    def over(self) -> bool:
        return self.situation.over

    @property
    def waiting(self) -> bool:
        return self.relief_runner.busy or (self.hint_runner.busy and not self.in_exam)

    @property
    def next_hint_step(self) -> int:
        """The step, counted from 1, that the next request for a hint would buy."""
        return max(self.hint_step + 1, first_step(self.situation))

    def move(self, identity: str, time: int) -> None:
        """Assign an aircraft a new time, in seconds. Emits `refused` if the rules forbid it."""
        if self._move(identity, time, self.undoable):
            self.redoable.clear()
        self.changed.emit()

    def undo(self) -> None:
        self._replay_last(self.undoable, self.redoable)

    def redo(self) -> None:
        self._replay_last(self.redoable, self.undoable)

    def ask_hint(self) -> None:
        """Pause the clock and search for a hint in the background, if hints are allowed."""
        situation = self.situation
        if situation.exercise.aids.hints and not self.relief_runner.busy:
            self.hint_runner.start(planner_work(lambda planner: find_hint(situation, planner)))
            self.set_running(False)

    def run_clock(self, seconds: int) -> None:
        situation = self.situation
        until = situation.now + seconds
        if situation.now >= max(situation.times) and situation.next_news is not None:
            until = situation.next_news  # All aircraft have passed, so skip to the next news.
        if (before := self._play.run(until)) is not None:
            self._forget_hint()
            after = self.situation
            if len(after.news) > len(before.news):
                self.call_attention(pause=True)
            elif self.exercise.aids.conflicts and len(after.violations) > len(before.violations):
                self.call_attention(pause=False)
            self._check_solvable(before)

    def _check_solvable(self, before: Situation) -> None:
        after = self.situation
        if after.violations:
            self.relief_runner.start(
                planner_work(lambda planner: relief_for(before, after, planner))
            )

    def _apply_relief(self, relief: object) -> None:
        if isinstance(relief, Relief):
            self._play.grant(relief)
            self.call_attention(pause=True)
            self.changed.emit()

    def _replay_last(self, stack: MoveStack, opposite_stack: MoveStack) -> None:
        if stack:
            self._move(*stack.pop(), opposite_stack)
            self.changed.emit()

    def _move(self, identity: str, time: int, opposite_stack: MoveStack) -> bool:
        """Make a move and push its inverse on `opposite_stack`.

        Returns whether anything changed.
        """
        before = self.situation
        try:
            self._play.move(identity, time)
        except MoveRefused as refusal:
            self.refused.emit(str(refusal))
        if self.situation is before:
            return False
        opposite_stack.append((identity, before.flights[identity].time))
        self._forget_hint()
        return True

    def _forget_hint(self) -> None:
        self.hint_runner.cancel()
        self.hint = None
        self.hint_step = 0
        self.hint_text = ""

    def _on_hint_found(self, hint: object) -> None:
        if not isinstance(hint, Hint):
            return
        self.hint = hint
        step = min(self.next_hint_step, len(hint.texts))
        if hint.free:
            self.hint_text = hint.texts[0]
        elif step > self.hint_step:
            self.hint_step = step
            self.hint_text = hint.texts[step - 1]
            self._play.take_hint(step, self.hint_text, hint.named_at(step))
        self.changed.emit()
