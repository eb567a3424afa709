"""The briefing panel, which describes an exercise before the trainee starts it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QGridLayout

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.running_time import running_time_text
from merge_gui.training.play.rule_sentences import conditions
from merge_gui.views.train.cost_curve import CostCurve
from merge_gui.views.train.widgets.controls import MainButton, button
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import TOP, clear_layout, column, row, widget_with
from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.views.widgets.text import plain_label, shorten


class BriefingPanel(QFrame):
    """Shows an exercise's title, briefing and rules, with its Start and Watch buttons."""

    started = Signal(object)
    """Carries the `Exercise` to play."""
    watched = Signal(object)
    """Carries the `Exercise` whose best play is to be shown."""

    def __init__(self) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.exercise: Exercise | None = None
        self.title = HeadingLabel(scale=1.6, wrap=True)
        self.text = plain_label(wrap=True)
        self._kind = plain_label(muted=True, wrap=True)
        self.start_button = MainButton(
            "Start", "Begin this exercise", lambda: self.started.emit(self.exercise)
        )
        self.watch_button = button(
            "Watch",
            "See how it is best played",
            lambda: self.watched.emit(self.exercise),
        )
        self._conditions = QGridLayout()
        self._conditions.setColumnStretch(1, 1)
        self._conditions.setHorizontalSpacing(16)
        divider = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Sunken)
        self.curve = CostCurve()
        words = column(self.text, self.curve, divider, self._conditions, None)
        words.setSpacing(12)
        area = scroll_area(widget_with(words))
        area.setBackgroundRole(QPalette.ColorRole.Base)
        area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        top = row(column(self.title, self._kind), self.watch_button, self.start_button)
        top.setStretch(0, 1)
        page = column(top, area)
        page.setSpacing(10)
        page.setContentsMargins(20, 14, 20, 12)
        self.setLayout(page)

    def show_exercise(self, exercise: Exercise) -> None:
        kind = _kind_text(exercise)
        self._show(exercise, exercise.title, kind, exercise.briefing or exercise.summary)
        self.curve.show_plan(exercise.scenario)
        rows = conditions(exercise)
        if exercise.live:
            rows.insert(0, ("Running time", running_time_text(exercise)))
        for row_index, (heading, words) in enumerate(rows):
            self._conditions.addWidget(HeadingLabel(heading), row_index, 0, TOP)
            self._conditions.addWidget(plain_label(words, wrap=True), row_index, 1)

    def show_message(self, title: str, text: str) -> None:
        """Show a message in place of an exercise, and disable Start."""
        self._show(None, title, "", text)

    def _show(self, exercise: Exercise | None, title: str, kind: str, text: str) -> None:
        self.exercise = exercise
        self.title.setText(shorten(" ".join(title.split()), 120))
        self._kind.setText(kind)
        self.text.setText(text)
        self.start_button.setEnabled(exercise is not None)
        self.start_button.setText("Sit the exam…" if exercise and exercise.exam else "Start")
        self.watch_button.setVisible(bool(exercise and not exercise.exam))
        self.curve.hide()
        clear_layout(self._conditions)


def _kind_text(exercise: Exercise) -> str:
    if exercise.scope:
        kind = "On the radar scope: you give the clearances"
    elif exercise.live:
        kind = "Live: a clock runs"
    else:
        kind = "Planning: no clock runs"
    return f"Exam · {kind}" if exercise.exam else kind
