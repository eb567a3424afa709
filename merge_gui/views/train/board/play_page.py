"""The base class of the pages on which an exercise is played."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QWidget

from merge_gui.training.exercises.running_time import SPEEDS
from merge_gui.views.train.board.play_session import PlaySession
from merge_gui.views.train.widgets.controls import MainButton, button, with_accessible_name
from merge_gui.views.train.widgets.labels import HeadingLabel, Notice
from merge_gui.views.train.widgets.layouts import row
from merge_gui.views.widgets.text import confirm, show_note, tooltip
from solvers.model.clock import format_duration

NEWS_SHOWN_FOR_S = 90
"""How long an event stays in the banner, in simulated seconds."""
_LOW_TIME_WARNING_S = 60
_REST_IS_FLOWN = "The rest of the traffic will be flown as it stands, without you."
_ONE_ATTEMPT = "This is your one attempt at the exam."


class PlayPage(QWidget):
    """The controls that every exercise has: title, clocks, briefing, Leave and Submit.

    A subclass places `make_toolbar` and `banner` in its layout, and implements `submit_warnings`.
    """

    left = Signal()
    """The trainee wants to leave the attempt and resume it later."""
    submitted = Signal()
    """The trainee has handed the attempt in."""

    def __init__(self, session: PlaySession) -> None:
        super().__init__()
        self._play_session = session
        self.banner = Notice()
        self._title = HeadingLabel(scale=1.2)
        self.clock = HeadingLabel(scale=1.2)
        self.time_left = HeadingLabel()
        self._title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.clock.setAccessibleName("Exercise clock")
        self.leave_button = button("‹ Leave", "Go back. You can resume later.", self.left.emit)
        self.run_button = MainButton("", "Run or pause the clock (Space)", self.toggle_clock)
        self.speed = with_accessible_name(QComboBox(), "Speed of the clock")
        self.speed.setToolTip(tooltip("Simulated seconds for each real second"))
        self.speed.addItems([f"× {each}" for each in SPEEDS])
        self.speed.setCurrentIndex(SPEEDS.index(session.speed))
        self.speed.currentIndexChanged.connect(self._set_speed)
        self.briefing_button = button("Briefing", "Read the briefing again", self._show_briefing)
        self.submit_button = MainButton("Submit", "Hand in the plan (Ctrl+Enter)", self._submit)
        self.finish_button = button(
            "Finish now", "Fly the rest as it stands, and see the score", self._submit
        )
        # A click must not take the focus from the traffic, where the arrows and Space act.
        for widget in (self.run_button, self.speed):
            widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.bind(["Ctrl+Return", "Ctrl+Enter"], self, self._submit)
        session.changed.connect(self.refresh)

    def make_toolbar(self, status: Sequence[QWidget], tools: Sequence[QWidget]) -> QHBoxLayout:
        """Lay out the top row, with the subclass's `status` widgets and `tools` in it."""
        bar = row(
            self.leave_button,
            self._title,
            *status,
            self.time_left,
            self.clock,
            self.run_button,
            self.speed,
            *tools,
            self.briefing_button,
            self.submit_button,
            self.finish_button,
        )
        bar.setStretch(1, 1)
        bar.setSpacing(8)
        return bar

    def bind(self, keys: Sequence[str], owner: QWidget, action: Callable[[], object]) -> None:
        """Run `action` when one of `keys` is pressed while the focus is within `owner`."""
        shortcut = QShortcut(owner)
        shortcut.setKeys([QKeySequence(each) for each in keys])
        shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        shortcut.activated.connect(action)

    def begin(self) -> None:
        """Set the page up for the attempt that the session has just begun."""
        attempt = self._play_session.attempt
        in_exam = self._play_session.in_exam
        exercise = attempt.exercise
        if attempt.rehearsal:
            prefix = "Not scored · "
        elif in_exam:
            prefix = f"Exam · {attempt.trainee} · "
        else:
            prefix = ""
        self._title.setText(prefix + " ".join(exercise.title.split()))
        self.leave_button.setVisible(not in_exam)
        self.submit_button.setVisible(not exercise.live)
        for widget in (self.clock, self.speed, self.finish_button):
            widget.setVisible(exercise.live)
        self.run_button.setVisible(exercise.live and not in_exam)
        self.time_left.setVisible(exercise.time_limit is not None)
        self.refresh()

    def refresh(self) -> None:
        session = self._play_session
        self.speed.setCurrentIndex(SPEEDS.index(session.speed))
        self.clock.setText(session.exercise.scenario.clock(session.played.clock))
        self.run_button.setText("Pause" if session.running else "▶ Run")
        if (left := session.time_left) is not None:
            self.time_left.setText(f"{format_duration(left)} left")
            self.time_left.tint(
                lambda theme: theme.unsafe if left <= _LOW_TIME_WARNING_S else theme.muted
            )

    @property
    def pause_note(self) -> str:
        """A sentence to append to the banner while the clock is paused; otherwise empty."""
        return "" if self._play_session.running else " The clock is paused: Space runs it."

    def toggle_clock(self) -> None:
        self._play_session.set_running(not self._play_session.running)

    def submit_warnings(self) -> list[str]:
        """Return the reasons not to hand in yet, as sentences. An exam shows none of them."""
        raise NotImplementedError

    def briefing(self) -> str:
        return self._play_session.exercise.briefing or "This exercise has no briefing."

    def showEvent(self, event: QShowEvent) -> None:
        self._play_session.set_on_screen(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._play_session.set_on_screen(False)

    def _set_speed(self, index: int) -> None:
        self._play_session.speed = SPEEDS[index]

    def _show_briefing(self) -> None:
        self._play_session.set_running(False)
        show_note(self, "Briefing", self.briefing())

    def _submit(self) -> None:
        session = self._play_session
        live = session.exercise.live
        if session.in_exam:
            # The question can be cancelled, so its words must not depend on the traffic.
            warnings = [_REST_IS_FLOWN, _ONE_ATTEMPT] if live else [_ONE_ATTEMPT]
            verb = "Hand in"
        else:
            warnings = self.submit_warnings()
            verb = "Finish anyway" if live else "Submit anyway"
        session.set_on_screen(False)
        if not warnings or confirm(self, "Hand in the plan?", " ".join(warnings), verb):
            self.submitted.emit()
        else:
            session.set_on_screen(True)
