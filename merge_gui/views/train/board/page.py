"""The page on which an exercise is played on the timeline."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scoring_rules import REACTION_TIME_S
from merge_gui.training.play.situation import Situation
from merge_gui.views.traffic.timeline import Mode
from merge_gui.views.train.board.coach import CoachPanel
from merge_gui.views.train.board.play_page import NEWS_SHOWN_FOR_S, PlayPage
from merge_gui.views.train.board.session import TimelineSession
from merge_gui.views.train.board.situation_views import SituationViews
from merge_gui.views.train.widgets.controls import button
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.wording import format_count
from solvers.model.clock import format_duration

# The banner warns this long before an aircraft that is still in conflict freezes.
_FREEZE_WARNING_S = 150


class BoardPage(PlayPage):
    """Shows a `TimelineSession` in the traffic views, and passes the trainee's moves to it."""

    def __init__(self, session: TimelineSession) -> None:
        super().__init__(session)
        self._session = session
        self.views = SituationViews(Mode.ASSIGN)
        self.coach = CoachPanel(session)
        self.undo_button = button("Undo", "Take back the last move (Ctrl+Z)", session.undo)
        self.redo_button = button("Redo", "Make the undone move again (Ctrl+Y)", session.redo)
        check_bar = TaskBar(session.relief_runner, "Checking that this can be solved…")
        # If this check were stopped, the exercise might go on although no safe plan exists. The
        # trainee can still end the wait with Leave.
        check_bar.stop_button.hide()
        self._check_progress = widget_with(row(check_bar))
        self._refusal = ""
        """Why the last move was refused; empty if it was accepted."""
        self._lay_out()
        self._connect()

    def begin(self) -> None:
        situation = self._session.situation
        self._refusal = ""
        self.views.begin(situation, mark_conflicts=situation.exercise.aids.conflicts)
        # The check runs only when there is a conflict, so its bar would point one out.
        self._check_progress.setVisible(situation.exercise.aids.conflicts)
        super().begin()

    def refresh(self) -> None:
        super().refresh()
        session = self._session
        situation = self._session.situation
        self.views.show_situation(situation)
        self.views.highlight(session.hint.named_at(session.hint_step) if session.hint else ())
        self.coach.refresh()
        self.undo_button.setEnabled(bool(session.undoable))
        self.redo_button.setEnabled(bool(session.redoable))
        self._show_banner(situation)

    def toggle_clock(self) -> None:
        self._refusal = ""
        super().toggle_clock()

    def submit_warnings(self) -> list[str]:
        situation = self._session.situation
        warnings = []
        if situation.exercise.aids.conflicts and situation.violations:
            warnings.append(
                f"The plan has {format_count(len(situation.violations), 'conflict')} "
                "and would score 0."
            )
        if situation.next_news is not None:
            warnings.append("The exercise is not over: the rest would be flown without you.")
        return warnings

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.views.timeline.setFocus()

    def _lay_out(self) -> None:
        body = row(self.views, self.coach)
        body.setStretch(0, 1)
        page = column(
            self.make_toolbar([self._check_progress], [self.undo_button, self.redo_button]),
            self.banner,
            body,
        )
        page.setStretch(2, 1)
        self.setLayout(page)

    def _connect(self) -> None:
        session = self._session
        coach = self.coach
        session.refused.connect(self._note_refusal)
        self.views.assigned.connect(self._assign)
        for widget in (self.undo_button, self.redo_button, coach.hint_button, coach.follow_button):
            widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.bind(["Space"], self.views, self.toggle_clock)
        self.bind(["H"], self.views, coach.hint_button.click)
        self.bind(["Ctrl+Z"], self, session.undo)
        self.bind(["Ctrl+Y", "Ctrl+Shift+Z"], self, session.redo)

    def _show_banner(self, situation: Situation) -> None:
        """Show the most urgent message.

        The banner is never hidden, because the traffic would jump under the pointer when it
        appeared again.
        """
        paused = self.pause_note
        news = [each.text for each in situation.news if situation.now - each.at < NEWS_SHOWN_FOR_S]
        if self._refusal:
            self.banner.say(self._refusal, "", lambda theme: theme.caution)
        elif not situation.exercise.live:
            task = (
                "Drag the aircraft along their bars until the plan is safe and cheap, then submit."
            )
            self.banner.say("", task, lambda theme: theme.selection)
        elif news:
            self.banner.say(" ".join(news) + paused, "", lambda theme: theme.caution)
        elif urgent := _freeze_warning(situation):
            self.banner.say(urgent + paused, "", lambda theme: theme.unsafe)
        elif situation.violations and _charges_for_unresolved_conflicts(situation.exercise):
            task = f"Resolve each conflict within {REACTION_TIME_S} s, or it costs points."
            self.banner.say(task + paused, "", lambda theme: theme.caution)
        else:
            task = "Keep the plan safe and cheap as aircraft appear."
            self.banner.say("", task + paused, lambda theme: theme.selection)

    def _assign(self, identity: str, time: int) -> None:
        self._refusal = ""
        self._session.move(identity, time)

    def _note_refusal(self, reason: str) -> None:
        self._refusal = reason


def _charges_for_unresolved_conflicts(exercise: Exercise) -> bool:
    """Whether a conflict that is left unresolved for too long costs points."""
    return bool(exercise.aids.conflicts and exercise.scoring and exercise.scoring.standing)


def _freeze_warning(situation: Situation) -> str:
    """Return a warning if an aircraft in conflict will freeze soon, or else an empty string."""
    timing = situation.exercise.timing
    if timing is None or not situation.exercise.aids.conflicts:
        return ""
    movable = {name for each in situation.violations for name in each.ids} - situation.frozen
    if not movable:
        return ""
    time, name = min((situation.flights[name].time, name) for name in movable)
    seconds_left = time - timing.freeze - situation.now
    if seconds_left > _FREEZE_WARNING_S:
        return ""
    return f"{name} is still in conflict, and freezes in {format_duration(seconds_left)}."
