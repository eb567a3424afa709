"""A timeline attempt in progress: applies the trainee's actions and writes them to the log."""

from merge_gui.training.play.attempt import Attempt, Entry, HintTaken, Move, replay_entries
from merge_gui.training.play.planner import TrainingPlanner
from merge_gui.training.play.relief import relief_for
from merge_gui.training.play.situation import Relief, Situation

NUDGE_S = 10
"""Steps of up to this many seconds, as the arrow keys make, count as part of the previous move."""


class Play:
    """Holds a timeline attempt and its present situation, and updates the two together.

    It is mutable, so only one thread may use it.
    """

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.situation = attempt.situation()

    def move(self, identity: str, time: int) -> None:
        """Assign a time to an aircraft. Raises `MoveRefused`, and then nothing has changed."""
        before = self.situation
        after = before.moved(identity, time)
        previous = before.flights[identity].time
        if time == previous:
            return
        log = self.attempt.log
        just_moved = bool(log) and log[-1] == Move(before.now, identity, previous)
        if just_moved and abs(time - previous) <= NUDGE_S:
            log = log[:-1]
        self.situation = after
        self.attempt = self.attempt.replace(log=(*log, Move(before.now, identity, time)))

    def take_hint(self, step: int, text: str, ids: tuple[str, ...] = ()) -> None:
        """Log that a hint was shown. `ids` are the aircraft that it says to move."""
        self._apply_and_log(HintTaken(self.situation.now, step, text, ids))

    def grant(self, relief: Relief | None) -> None:
        """Apply and log a relief, if there is one."""
        if relief is not None:
            self._apply_and_log(relief)

    def run(self, until: int) -> Situation | None:
        """Run the clock to the second `until`, but not past the next news or the end.

        If it stops at news, it returns the situation just before the news, and the caller must then
        ask `relief_for` whether a relief is needed. Otherwise it returns None.
        """
        situation = self.situation
        due = situation.next_news
        stop = max(situation.now, *situation.times) if due is None else due
        before = situation.waited(max(min(until, stop), situation.now))
        self.situation = before.with_news() if before.now == due else before
        self.attempt = self.attempt.replace(clock=before.now)
        return None if self.situation is before else before

    def run_to_news(self, planner: TrainingPlanner) -> bool:
        """Run to the next news and grant any relief. Return False if the end came first."""
        due = self.situation.next_news
        before = self.run(max(self.situation.times) if due is None else due)
        if before is not None:
            self.grant(relief_for(before, self.situation, planner))
        return before is not None

    def finish(self, planner: TrainingPlanner) -> Attempt:
        """Submit the attempt. In a live exercise, the remaining traffic flies the present plan."""
        while self.attempt.exercise.live and self.run_to_news(planner):
            pass
        self.attempt = self.attempt.replace(submitted=True)
        return self.attempt

    def _apply_and_log(self, entry: Entry) -> None:
        self.situation = replay_entries(self.situation, [entry])
        self.attempt = self.attempt.replace(log=(*self.attempt.log, entry))


def before_latest_news(attempt: Attempt) -> Situation | None:
    """Return the situation just before the news at the attempt's present second.

    Return None if that second has no news, or if something has already been logged in it.
    """
    opening = Situation.opening(attempt.exercise)
    if attempt.clock == opening.now or any(each.at == attempt.clock for each in attempt.log):
        return None
    earlier = replay_entries(opening, attempt.log).advanced(attempt.clock - 1)
    return earlier.waited(attempt.clock) if earlier.next_news == attempt.clock else None
