"""The panel that replays an exercise on the radar scope."""

from collections.abc import Mapping, Sequence

from PySide6.QtWidgets import QComboBox, QSizePolicy

from merge_gui.training.play.stored_score import AttemptMoment
from merge_gui.training.scope.aids.targets import targets
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.views.train.playback import Playback
from merge_gui.views.train.scope.position import ControllerPosition
from merge_gui.views.train.widgets.controls import with_accessible_name
from merge_gui.views.train.widgets.labels import HeadingLabel, Notice
from merge_gui.views.train.widgets.layouts import column, row

_TICK_MS = 100
# How long the caption still reports a breach after it has ended.
_BREACH_SHOWN_FOR_S = 20
_SPEEDS = (10, 30, 60)


class ScopeReplayPanel(Playback):
    """Replays the trainee's or the optimal controller's play.

    The slider is the exercise's clock.
    """

    def __init__(self) -> None:
        super().__init__("Play it back", "clearance or event")
        self._replays: list[ScopeAttemptReplay] = []
        self._moment = AttemptMoment(0, 0)
        self._judged = True
        self.position = ControllerPosition()
        self.caption = Notice()
        self.clock = HeadingLabel()
        self.whose = with_accessible_name(QComboBox(), "Whose play")
        self.speed = with_accessible_name(QComboBox(), "Speed")
        self.whose.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.speed.addItems([f"× {each}" for each in _SPEEDS])
        self._timer.setInterval(_TICK_MS)
        self.slider.setPageStep(60)
        self.slider.valueChanged.connect(self._show_time)
        self.whose.activated.connect(self._change_play)
        self.caption.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        controls = row(
            self.whose,
            self.play_button,
            self.speed,
            self.back_button,
            self.next_button,
            self.slider,
            self.clock,
            self.play_on_button,
        )
        page = column(controls, self.caption, self.position)
        page.setStretch(2, 1)
        page.setSpacing(4)
        page.setContentsMargins(4, 4, 4, 4)
        self.setLayout(page)

    def show_replays(
        self, replays: Mapping[str, ScopeAttemptReplay], *, own: bool, judged: bool = True
    ) -> None:
        """Load replays, given by the name of their player, and show the start of the first.

        With `own`, the first is the trainee's, who can then take over from any moment of it.
        Without `judged`, no breach is marked, as for an attempt that was scored under other rules.
        """
        self.set_playing(False)
        self._judged = judged
        self.position.ladder.marks_faults = judged
        self._replays = list(replays.values())
        self.whose.clear()
        self.whose.addItems(list(replays))
        self.whose.setVisible(len(replays) > 1)
        self.play_on_button.setVisible(own)
        self.position.begin(self._replay.frames[0].picture)
        self._show(self._replay.frames[0].moment)

    def go_to(self, moment: AttemptMoment, reason: str, ids: Sequence[str] = ()) -> None:
        """Pause the first replay at `moment`, show `reason`, and select the first of `ids`."""
        self.set_playing(False)
        self.whose.setCurrentIndex(0)
        self._show(moment, f"You are just before this decision. {reason}")
        self.position.choose(ids[0] if ids else None)
        self.position.radar.reveal_chosen()

    @property
    def _replay(self) -> ScopeAttemptReplay:
        return self._replays[self.whose.currentIndex()]

    def _show(self, moment: AttemptMoment, caption: str = "") -> None:
        replay = self._replay
        self._moment = moment
        frame = replay.at(moment)
        picture = frame.picture
        self.slider.blockSignals(True)
        self.slider.setRange(replay.attempt.exercise.opening, replay.attempt.clock)
        self.slider.setValue(moment.at)
        self.slider.blockSignals(False)
        self.position.show_targets(picture, targets(picture, alert=self._judged))
        self.clock.setText(picture.sky.world.clock(picture.now))
        self.play_on_button.setEnabled(self.whose.currentIndex() == 0 and not picture.over)
        recent = [
            each
            for each in (picture.sky.breaches if self._judged else ())
            if each.happens <= picture.now <= each.last + _BREACH_SHOWN_FOR_S
        ]
        if losses := [each for each in recent if each.is_loss]:
            words = caption or f"Separation lost: {losses[0].message}."
            self.caption.say(words, "", lambda theme: theme.unsafe)
        elif recent:
            words = caption or f"Short spacing: {recent[0].message}."
            self.caption.say(words, "", lambda theme: theme.caution)
        else:
            self.caption.say(caption or frame.caption, "", lambda theme: theme.selection)

    def _show_time(self, time: int) -> None:
        self._show(self._replay.after(time))

    def _change_play(self) -> None:
        self._show_time(min(self._moment.at, self._replay.attempt.clock))

    def _step(self, direction: int) -> None:
        self.set_playing(False)
        moments = [each.moment for each in self._replay.frames]
        if direction > 0:
            end = self._replay.after(self._replay.attempt.clock)
            self._show(min((each for each in moments if each > self._moment), default=end))
        else:
            self._show(max((each for each in moments if each < self._moment), default=moments[0]))

    def _moment_shown(self) -> AttemptMoment:
        return self._moment

    def _stride(self) -> int:
        return _SPEEDS[self.speed.currentIndex()] * _TICK_MS // 1000
