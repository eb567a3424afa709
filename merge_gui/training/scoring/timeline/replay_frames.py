"""Replays a timeline attempt as a series of frames, for the debrief's playback."""

from bisect import bisect_right
from dataclasses import dataclass

from merge_gui.training.play.attempt import Attempt, Entry, HintTaken, Move, replay_entries
from merge_gui.training.play.situation import Relief, Situation
from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.wording import clearance_text, shift_text

_MIN_FRAME_INTERVAL_S = 15
_MOST_CLOCK_FRAMES = 400


@dataclass(frozen=True)
class TimelineFrame:
    """The situation at one moment of a replay, with a caption."""

    situation: Situation
    step: int
    """How many entries of the log have been played."""
    caption: str
    moved: str | None = None
    """The aircraft that was moved in this frame, if any."""
    notable: bool = True
    """False if only the clock has moved since the previous frame."""

    @property
    def moment(self) -> AttemptMoment:
        return AttemptMoment(self.situation.now, self.step)


class TimelineAttemptReplay:
    """The frames of a timeline attempt: one for each log entry, and more as the clock runs."""

    def __init__(self, attempt: Attempt) -> None:
        opening = Situation.opening(attempt.exercise)
        self.frames = [TimelineFrame(opening, 0, "The traffic as it was handed over.")]
        span = attempt.clock - opening.now
        step = max(_MIN_FRAME_INTERVAL_S, span // _MOST_CLOCK_FRAMES)
        self._ticks = range(opening.now + step, attempt.clock, step)
        for played, entry in enumerate(attempt.log, 1):
            self._add_clock_frames(entry.at)
            before = self.frames[-1].situation
            moved = entry.id if isinstance(entry, Move) else None
            after = replay_entries(before, [entry])
            self.frames.append(TimelineFrame(after, played, _caption(before, entry), moved))
        self._add_clock_frames(attempt.clock)

    def _add_clock_frames(self, end: int) -> None:
        """Add a frame at each tick and each piece of news, up to the second `end`."""
        while self.frames[-1].situation.now < end:
            last = self.frames[-1]
            situation = last.situation.advanced(self._next_frame_time(last.situation, end))
            news = [each.text for each in situation.news[len(last.situation.news) :]]
            newcomers = [each for each in situation.flights if each not in last.situation.flights]
            caption = " ".join(news or [f"{name} comes in sight." for name in newcomers])
            self.frames.append(
                TimelineFrame(situation, last.step, caption or last.caption, notable=bool(caption))
            )

    def _next_frame_time(self, situation: Situation, end: int) -> int:
        times = [end]
        next_tick = bisect_right(self._ticks, situation.now)
        if next_tick < len(self._ticks):
            times.append(self._ticks[next_tick])
        if situation.next_news is not None:
            times.append(situation.next_news)
        return min(times)


def _caption(before: Situation, entry: Entry) -> str:
    if isinstance(entry, Move):
        index = before.traffic.index_of[entry.id]
        change = entry.time - before.flights[entry.id].time
        new_time = clearance_text(before.traffic, index, entry.time)
        return f"{entry.id} {shift_text(change)}, to {new_time}."
    if isinstance(entry, HintTaken):
        return f"Hint: {' '.join(entry.text.splitlines())}"
    return entry.describe() if isinstance(entry, Relief) else ""
