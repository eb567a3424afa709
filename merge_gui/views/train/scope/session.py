"""The state of an attempt that is being played on the radar scope: clearances, advice and hints."""

import dataclasses
import time
from collections.abc import Callable

from PySide6.QtCore import QObject

from merge_gui.state.tasks import TaskRunner
from merge_gui.training.exercises.running_time import DEFAULT_SPEED
from merge_gui.training.play.attempt import Attempt, RadioInstruction
from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.scope.aids.advice import advised_sequence
from merge_gui.training.scope.aids.hint import ScopeHint, find_hint
from merge_gui.training.scope.aids.targets import Target, targets
from merge_gui.training.scope.in_progress import ScopePlay
from merge_gui.training.scope.optimal.sequencing import TargetSequence
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.board.play_session import PlaySession
from merge_gui.views.train.planner_work import planner_work

# These are simulated seconds.
_ADVICE_INTERVAL_S = 15
"""The arrival manager's sequence is worked out again when it is this old."""
_TURN_WARNING_S = 40
"""An aircraft that awaits its turn needs attention once it has less than this left to lose."""
_NOTABLE_DELAY_S = 20
"""Any other aircraft needs attention if it has more than this to lose or to gain."""
_HINT_SHOWN_AFTER_DUE_S = 30
"""A hint stays on screen for this long after the time to act on it."""


class ScopeSession(PlaySession):
    """A scope attempt in play, with the background solves that it needs.

    `sequence_runner` runs the arrival manager, which advises how much time each aircraft should
    lose. `hint_runner` searches for hints.
    """

    def __init__(
        self, parent: QObject | None = None, real_time: Callable[[], float] = time.monotonic
    ) -> None:
        super().__init__(parent, real_time)
        self.sequence_runner = TaskRunner(self)
        self.hint_runner = TaskRunner(self)
        self.sequence_runner.finished.connect(self._on_sequence_found)
        self.hint_runner.finished.connect(self._on_hint_found)

    def begin(self, attempt: Attempt) -> None:
        """Start or resume an attempt. Raises `MoveRefused` if its log breaks the rules."""
        self.close()
        self._play = ScopePlay(attempt)
        super().begin(attempt)
        self.speed = min(self.speed, DEFAULT_SPEED)
        self.sequence: TargetSequence | None = None
        last_entry_is_hint = bool(attempt.hints) and attempt.log[-1] == attempt.hints[-1]
        self.hint = attempt.hints[-1].text if last_entry_is_hint else ""
        self._hint_due = attempt.clock
        self._update_targets()
        self._request_sequence()

    def close(self) -> None:
        super().close()
        self.sequence_runner.cancel()
        self.hint_runner.cancel()

    @property
    def played(self) -> Attempt:
        return self._play.attempt

    @property
    def picture(self) -> TrafficPicture:
        return self._play.picture

    @property
    def over(self) -> bool:
        return self.picture.over

    @property
    def waiting(self) -> bool:
        return self.hint_runner.busy and not self.in_exam

    def instruct(self, instruction: RadioInstruction) -> None:
        """Transmit a clearance at the current time, whatever time the instruction carries."""
        if self.open and instruction.id in self.picture.active:
            self._play.instruct(dataclasses.replace(instruction, at=self.picture.now))
            self.hint_runner.cancel()
            self._update_targets()
            self._request_sequence()
            self.changed.emit()

    def ask_hint(self) -> None:
        """Pause the clock and search for a hint in the background, if hints are allowed."""
        picture = self.picture
        if picture.exercise.aids.hints:
            self.hint_runner.start(planner_work(lambda planner: find_hint(picture, planner)))
            self.set_running(False)

    def run_clock(self, seconds: int) -> None:
        before = self.picture
        needs = self._needing_attention()
        until = before.now + seconds
        if not before.active and before.next_news is not None:
            until = before.next_news  # No aircraft is flying, so skip to the next news.
        if until == before.now:
            return
        news = self._play.run(until)
        self._update_targets()
        if self.picture.now > self._hint_due + _HINT_SHOWN_AFTER_DUE_S:
            self.hint = ""
        if len(self.picture.news) > len(before.news):
            self.hint = ""
            self.call_attention(pause=True)
        elif self._needing_attention() - needs:
            self.call_attention(pause=False)
        advice_is_old = self.picture.now >= self._sequence_requested_at + _ADVICE_INTERVAL_S
        if news or (advice_is_old and not self.sequence_runner.busy):
            self._request_sequence()

    def _needing_attention(self) -> set[tuple[str, str]]:
        """Return the callsign and the reason for each aircraft that needs attention.

        A fast clock slows down when this set gains a member.
        """
        needs = {(each.callsign, each.alert.tag) for each in self.targets if each.alert}
        for each in self.targets:
            if (advice := each.advice) is None:
                continue
            if advice.urgent or (each.awaits_turn and advice.to_lose < _TURN_WARNING_S):
                needs.add((each.callsign, "turn"))
            elif each.enters_in == 0 and abs(advice.to_lose) > _NOTABLE_DELAY_S and not each.doing:
                needs.add((each.callsign, "delay"))
        return needs

    def _update_targets(self) -> None:
        self.targets: list[Target] = targets(self.picture, self.sequence)

    def _request_sequence(self) -> None:
        picture = self.picture
        before = self.sequence
        self._sequence_requested_at = self.picture.now
        if picture.scope.time_to_lose:
            self.sequence_runner.start(
                planner_work(lambda planner: advised_sequence(picture, before, planner))
            )

    def _on_sequence_found(self, found: TargetSequence | None) -> None:
        if found is not None:
            needs = self._needing_attention()
            self.sequence = found
            self._update_targets()
            if self._needing_attention() - needs:
                self.call_attention(pause=False)
            self.changed.emit()

    def _on_hint_found(self, hint: object) -> None:
        if isinstance(hint, ScopeHint):
            self.hint = hint.text
            self._hint_due = hint.until or self.picture.now
            if hint.ids:
                self._play.take_hint(len(HINT_STEPS), hint.text, hint.ids)
            self.changed.emit()
