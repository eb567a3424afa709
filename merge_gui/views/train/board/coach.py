"""The side panel of a timeline exercise: the plan's status, the hints and the rules."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QWidget

from merge_gui.training.play.hints import HINT_STEPS
from merge_gui.training.play.rule_sentences import cost_rule, score_rule, spacing_rule
from merge_gui.training.play.situation import Situation
from merge_gui.views.train.board.session import TimelineSession
from merge_gui.views.train.cost_curve import CostCurve
from merge_gui.views.train.widgets.controls import button
from merge_gui.views.train.widgets.labels import HeadingLabel, Notice
from merge_gui.views.train.widgets.layouts import column, widget_with
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.scrolling import ScrollingColumn
from merge_gui.views.widgets.text import plain_label
from merge_gui.wording import format_cost, format_count

_MAX_CONFLICTS_LISTED = 3
_KEYS_HELP = (
    "Drag a bar on the timeline, or a label on the ladder. Or choose with ↑ ↓ and move with ← → "
    "(Shift: 10 s; Ctrl: to the next tight fit). Enter types a time."
)


class CoachPanel(QWidget):
    """Shows whether the plan is safe, offers hints, and states the rules of the exercise."""

    def __init__(self, session: TimelineSession) -> None:
        super().__init__()
        self._session = session
        self.status = Notice()
        self.follow_button = button(
            "Do as it says", "Make the hint’s moves, at no further charge", self._follow_hint
        )
        self.hint = Notice(below=[self.follow_button])
        prices = "\n".join(f"{step.title}: {step.points} points" for step in HINT_STEPS)
        self.hint_button = button("", f"Hints come in three steps.\n{prices}", session.ask_hint)
        self._spacing, self._cost, self._news = (plain_label(wrap=True) for _ in range(3))
        self._score = plain_label(wrap=True)
        self.curve = CostCurve()
        self._news_heading = HeadingLabel("News so far")
        contents = column(
            self.hint_button,
            TaskBar(session.hint_runner),
            self.hint,
            self.status,
            self.curve,
            self._news_heading,
            self._news,
            HeadingLabel("Separation"),
            self._spacing,
            HeadingLabel("Cost"),
            self._cost,
            HeadingLabel("Score"),
            self._score,
            HeadingLabel("Moving aircraft"),
            plain_label(_KEYS_HELP, wrap=True, muted=True),
            None,
        )
        self.setLayout(column(ScrollingColumn(widget_with(contents))))

    def sizeHint(self) -> QSize:
        return QSize(19, 20) * self.fontMetrics().height()

    def refresh(self) -> None:
        situation = self._session.situation
        self._show_status(situation)
        self._show_hint()
        self._spacing.setText(spacing_rule(situation.exercise.scenario))
        self._cost.setText(cost_rule(situation.traffic))
        self._score.setText(score_rule(situation.exercise))
        marked_times = situation.times if situation.exercise.aids.cost else ()
        self.curve.show_plan(situation.traffic, marked_times)
        self._news.setText("\n".join(each.text for each in reversed(situation.news)))
        for label in (self._news, self._news_heading):
            label.setVisible(bool(situation.news))

    def _show_status(self, situation: Situation) -> None:
        aids = situation.exercise.aids
        violations = situation.violations
        cost = f" · cost {format_cost(situation.cost)}" if aids.cost else ""
        if not aids.conflicts:
            text = "Check every interval yourself."
            self.status.say(f"Conflicts are not marked{cost}", text, lambda theme: theme.muted)
        elif violations:
            lines = [f"• {each.message}." for each in violations[:_MAX_CONFLICTS_LISTED]]
            if len(violations) > _MAX_CONFLICTS_LISTED:
                lines.append("…")
            text = "\n".join(lines)
            heading = f"✖ {format_count(len(violations), 'conflict')}{cost}"
            self.status.say(heading, text, lambda theme: theme.unsafe)
        else:
            if not situation.exercise.live:
                next_step = "submit"
            elif self._session.running:
                next_step = "speed the clock up"
            else:
                next_step = "let the clock run"
            text = f"When you are content with the plan, {next_step}."
            self.status.say(f"✔ Safe{cost}", text, lambda theme: theme.safe)

    def _show_hint(self) -> None:
        session = self._session
        step = session.hint_step
        hint = session.hint
        has_next_step = step < len(HINT_STEPS) and (hint is None or bool(hint.moves))
        next_hint = HINT_STEPS[min(session.next_hint_step, len(HINT_STEPS)) - 1]
        label = (
            f"Hint: {next_hint.title.lower()} (−{next_hint.points})"
            if has_next_step
            else "No further hint"
        )
        self.hint_button.setText(label)
        self.hint_button.setEnabled(has_next_step)
        self.hint_button.setVisible(session.situation.exercise.aids.hints)
        self.follow_button.setVisible(step == len(HINT_STEPS) and bool(hint and hint.moves))
        self.hint.say("", session.hint_text, lambda theme: theme.reference)

    def _follow_hint(self) -> None:
        for move in self._session.hint.moves if self._session.hint else ():
            self._session.move(*move)
