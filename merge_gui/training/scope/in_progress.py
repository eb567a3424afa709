"""A scope attempt in progress: applies the trainee's actions and writes them to the log."""

from merge_gui.training.play.attempt import Attempt, HintTaken, RadioInstruction
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.radio import Exchange
from solvers.validation import MAX_TIME


class ScopePlay:
    """Holds a scope attempt and its present traffic picture, and updates the two together.

    It is mutable, so only one thread may use it.
    """

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.picture = TrafficPicture.of(attempt)

    def instruct(self, instruction: RadioInstruction) -> Exchange:
        """Run the clock to the instruction's time, queue it, and return the radio exchange.

        Raises `MoveRefused`, and then nothing has changed.
        """
        self._apply_and_log(self.picture.advanced(instruction.at).queued(instruction))
        return self.picture.radio[-1]

    def take_hint(self, step: int, text: str, ids: tuple[str, ...]) -> None:
        """Log that a hint was shown. `ids` are the aircraft that it says to call."""
        self._apply_and_log(HintTaken(self.picture.now, step, text, ids))

    def run(self, until: int) -> bool:
        """Run the clock to `until`, but not past the next news or the end. Return True at news."""
        due = self.picture.next_news
        stop = max(min(until, self.picture.end if due is None else due), self.picture.now)
        self.picture = self.picture.advanced(stop)
        self.attempt = self.attempt.replace(clock=stop)
        return due is not None and due <= stop

    def finish(self) -> Attempt:
        """Submit the attempt. The remaining traffic flies as it is cleared."""
        while not self.picture.over:
            self.run(MAX_TIME)
        self.attempt = self.attempt.replace(submitted=True)
        return self.attempt

    def _apply_and_log(self, entry: RadioInstruction | HintTaken) -> None:
        self.picture = self.picture.after([entry])
        self.attempt = self.attempt.replace(log=(*self.attempt.log, entry), clock=entry.at)
