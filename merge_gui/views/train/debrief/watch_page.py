"""The page that the Watch button opens: a replay of the best known play of an exercise."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSizePolicy, QWidget

from merge_gui.training.scoring.demonstration import Demonstration
from merge_gui.training.scoring.scope.replay import ScopeAttemptReplay
from merge_gui.views.train.debrief.replay_panel import TimelineReplayPanel
from merge_gui.views.train.debrief.scope.replay_panel import ScopeReplayPanel
from merge_gui.views.train.widgets.controls import MainButton, button
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row


class WatchPage(QWidget):
    """Plays a `Demonstration` on the scope or on the timeline, whichever the exercise uses."""

    left = Signal()
    started = Signal(object)
    """Carries the `Exercise`, which the user now wants to play."""

    def __init__(self) -> None:
        super().__init__()
        self.title = HeadingLabel(scale=1.2)
        self.replay = ScopeReplayPanel()
        self.timeline_replay = TimelineReplayPanel()
        self.timeline_replay.play_on_button.hide()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.back_button = button("‹ Back", "Back to the briefing", self.left.emit)
        self.start_button = MainButton(
            "Try it myself", "Begin this exercise", lambda: self.started.emit(self._exercise)
        )
        bar = row(self.back_button, self.title, self.start_button)
        bar.setStretch(1, 1)
        self.setLayout(column(bar, self.replay, self.timeline_replay))

    def show_demonstration(self, shown: Demonstration) -> None:
        """Load a demonstration, and start playing it at once."""
        self._exercise = shown.exercise
        replay = shown.replay
        self.title.setText(f"{shown.player} · {' '.join(shown.exercise.title.split())}")
        self.replay.setVisible(isinstance(replay, ScopeAttemptReplay))
        self.timeline_replay.setHidden(isinstance(replay, ScopeAttemptReplay))
        if isinstance(replay, ScopeAttemptReplay):
            self.replay.show_replays({shown.player: replay}, own=False)
            self.replay.set_playing(True)
        else:
            self.timeline_replay.show_frames(tuple(replay.frames))
            self.timeline_replay.set_playing(True)
