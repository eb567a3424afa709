"""Replays a scope attempt, so that its traffic picture can be looked up at any moment."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

from merge_gui.training.play.attempt import Attempt, HintTaken
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.frequency import RadioCall
from merge_gui.training.scope.picture import TrafficPicture


@dataclass(frozen=True)
class ScopeFrame:
    """The traffic picture just after an entry of the log, or just after news."""

    picture: TrafficPicture
    step: int
    """How many entries of the log have been played."""
    caption: str

    @property
    def moment(self) -> AttemptMoment:
        return AttemptMoment(self.picture.now, self.step)


class ScopeAttemptReplay:
    """A scope attempt as a list of frames. Between two frames, only the clock changes.

    `outcome` is the picture at the attempt's last second.
    """

    def __init__(self, attempt: Attempt) -> None:
        self.attempt = attempt
        self.frames = [
            ScopeFrame(TrafficPicture.opening(attempt.exercise), 0, "The traffic is handed over.")
        ]
        for played, entry in enumerate(attempt.log, 1):
            self._add_news_frames(entry.at)
            after = self.frames[-1].picture.after([entry])
            if isinstance(entry, HintTaken):
                caption = f"Hint: {entry.text}"
            else:
                call = RadioCall(after.radio[-1:])
                caption = f"{call.call}." if call.taken else f"{call.call}. {call.reply}."
            self.frames.append(ScopeFrame(after, played, caption))
        self._add_news_frames(attempt.clock)
        self.outcome = self.frames[-1].picture.advanced(attempt.clock)

    def at(self, moment: AttemptMoment) -> ScopeFrame:
        """Return the latest frame at `moment`, with its clock advanced to that moment."""
        frames_so_far = bisect_right(self.frames, moment, key=lambda each: each.moment)
        frame = self.frames[max(frames_so_far - 1, 0)]
        now = max(moment.at, frame.picture.now)
        return ScopeFrame(frame.picture.advanced(now), frame.step, frame.caption)

    def before(self, time: int) -> AttemptMoment:
        """Return the moment at the second `time`, before anything was said in that second."""
        time = min(max(time, self.attempt.exercise.opening), self.attempt.clock)
        return AttemptMoment(time, bisect_left(self.attempt.log, time, key=lambda each: each.at))

    def after(self, time: int) -> AttemptMoment:
        """Return the moment at the second `time`, after all that was said in that second."""
        return AttemptMoment(time, bisect_right(self.attempt.log, time, key=lambda each: each.at))

    def _add_news_frames(self, end: int) -> None:
        """Add a frame for each piece of news up to the second `end`."""
        while True:
            last = self.frames[-1]
            due = last.picture.next_news
            if due is None or due > end:
                return
            picture = last.picture.advanced(due)
            news = [each.text for each in picture.news[len(last.picture.news) :]]
            newcomers = [n for n in picture.sky.flights if n not in last.picture.sky.flights]
            caption = " ".join(news or [f"{name} is announced." for name in newcomers])
            self.frames.append(ScopeFrame(picture, last.step, caption))
