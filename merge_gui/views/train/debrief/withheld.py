"""The page that is shown after an exam, until its debrief is released."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.flags import rename_flags
from merge_gui.training.records.progress import EARLIER_RULES
from merge_gui.training.scoring.debrief import circumstances
from merge_gui.views.train.widgets.controls import MainButton, button, with_accessible_name
from merge_gui.views.train.widgets.labels import HeadingLabel
from merge_gui.views.train.widgets.layouts import column, row, widget_with
from merge_gui.views.widgets.text import plain_label, shorten

_EXPORT_NOTE = "The export also carries every other sitting of this exam on this computer."
_EXPLANATION = (
    "The debrief shows the answer, so it stays closed until the instructor gives out the release "
    "code. You can come back to it from My progress."
)


class WithheldPage(QWidget):
    """Shows an exam's score without the answer, and asks for the release code."""

    left = Signal()
    export_requested = Signal(object)
    """Carries the attempt whose trainee wants to export their attempts."""
    released = Signal(object)
    """Carries the attempt, once the right release code has been entered."""

    attempt: Attempt

    def __init__(self) -> None:
        super().__init__()
        self.marks = HeadingLabel(scale=2.2)
        self.title = HeadingLabel(scale=1.2, wrap=True)
        self.facts = plain_label(wrap=True)
        self.refusal = HeadingLabel()
        self.refusal.tint(lambda theme: theme.unsafe)
        self.code = with_accessible_name(QLineEdit(placeholderText="Release code"), "Release code")
        self.code.setEchoMode(QLineEdit.EchoMode.Password)
        self.code.returnPressed.connect(self._try_code)
        self.open_button = button("Open the debrief", "Check the release code", self._try_code)
        self.back_button = button("‹ Back", "Back to the lessons", self.left.emit)
        self.export_button = MainButton(
            "Export my attempts…",
            "Write the file that you hand to your instructor",
            lambda: self.export_requested.emit(self.attempt),
        )
        words = column(
            None,
            self.title,
            self.marks,
            self.facts,
            row(self.back_button, self.export_button, None),
            plain_label(_EXPORT_NOTE, wrap=True, muted=True),
            plain_label(_EXPLANATION, wrap=True, muted=True),
            row(self.code, self.open_button),
            self.refusal,
            None,
        )
        words.setSpacing(12)
        page = row(None, widget_with(words), None)
        page.setStretch(1, 2)
        self.setLayout(page)

    def show_attempt(self, attempt: Attempt) -> None:
        self.attempt = attempt
        exercise = attempt.exercise
        passed = attempt.passed
        score = attempt.score
        points = score.points if score else 0
        self.title.setText(shorten(f"{attempt.trainee} · {exercise.title}", 160))
        self.marks.setText(f"{points} / {FULL_MARKS} · {'Passed' if passed else 'Failed'}")
        self.marks.tint(lambda theme: theme.safe if passed else theme.unsafe)
        facts = [f"The exam is handed in. Its pass mark is {exercise.pass_mark}."]
        if score and score.under_earlier_rules:
            facts.append(f"It was scored under {EARLIER_RULES}.")
        if score and not score.safe:
            facts.append("The plan was unsafe.")
        facts += [each.explanation for each in rename_flags([attempt])]
        self.facts.setText(" ".join([*facts, *circumstances(attempt)]))
        self.code.clear()
        self.refusal.clear()

    def _try_code(self) -> None:
        exam = self.attempt.exercise.exam
        if exam is not None and exam.accepts(self.code.text()):
            self.released.emit(self.attempt)
        else:
            self.refusal.setText("That is not this exam’s release code.")
            self.code.selectAll()
