"""The panel that replays a timeline attempt, frame by frame."""

from bisect import bisect_right

from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scoring.timeline.replay_frames import TimelineFrame
from merge_gui.views.traffic.timeline import Mode
from merge_gui.views.train.board.situation_views import SituationViews
from merge_gui.views.train.playback import Playback
from merge_gui.views.train.widgets.labels import Notice
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.wording import format_cost, format_count

# How long playback shows a frame with a move or an event, and one in which only the clock ran.
_NOTABLE_FRAME_MS = 1100
_PLAIN_FRAME_MS = 110


class TimelineReplayPanel(Playback):
    """Shows the frames of a timeline replay in read-only traffic views, with a caption."""

    def __init__(self) -> None:
        super().__init__("Play the attempt back", "move or event")
        self._frames: tuple[TimelineFrame, ...] = ()
        self._judged = True
        self.views = SituationViews(Mode.READ_ONLY)
        self.caption = Notice()
        self.slider.valueChanged.connect(self._show_frame)
        controls = row(
            self.play_button, self.back_button, self.next_button, self.slider, self.play_on_button
        )
        page = column(controls, self.caption, self.views)
        page.setStretch(2, 1)
        page.setContentsMargins(6, 6, 6, 6)
        self.setLayout(page)

    def show_frames(self, frames: tuple[TimelineFrame, ...], *, judged: bool = True) -> None:
        """Load a replay, and show its first frame. Safety and cost are shown only if `judged`."""
        self._judged = judged
        self.set_playing(False)
        self._frames = frames
        self.slider.setValue(0)
        self.slider.setRange(0, len(frames) - 1)
        self.views.begin(frames[0].situation, mark_conflicts=judged)
        self._show_frame(0)

    def go_to(self, moment: AttemptMoment, reason: str) -> None:
        """Pause at the last frame that is not after `moment`, and show `reason` in the caption."""
        index = bisect_right(self._frames, moment, key=lambda frame: frame.moment) - 1
        self.set_playing(False)
        self.slider.setValue(max(index, 0))
        self.caption.text.setText(f"You are just before this decision. {reason}")

    def _show_frame(self, index: int) -> None:
        frame = self._frames[index]
        situation = frame.situation
        conflicts = len(frame.situation.violations)
        self.views.show_situation(situation)
        self.play_on_button.setEnabled(not situation.over)
        self.views.highlight([frame.moved] if frame.moved else [])
        clock = f"{situation.traffic.clock(situation.now)} · " if situation.exercise.live else ""
        state = f"✖ {format_count(conflicts, 'conflict')}" if conflicts else "✔ Safe"
        if self._judged:
            self.caption.say(
                f"{clock}{state} · cost {format_cost(situation.cost)}",
                frame.caption,
                lambda theme: theme.unsafe if conflicts else theme.safe,
            )
        else:
            self.caption.say(f"{clock}Replay", frame.caption, lambda theme: theme.selection)
        self._timer.setInterval(_NOTABLE_FRAME_MS if frame.notable else _PLAIN_FRAME_MS)

    def _step(self, direction: int) -> None:
        self.set_playing(False)
        index = self.slider.value() + direction
        while 0 < index < len(self._frames) - 1 and not self._frames[index].notable:
            index += direction
        self.slider.setValue(index)

    def _moment_shown(self) -> AttemptMoment:
        return self._frames[self.slider.value()].moment
