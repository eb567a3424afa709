"""The scoring and exam settings in the exercise dialog."""

import dataclasses

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QSpinBox

from merge_gui.training.exercises.exam import Exam
from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.scoring_rules import FULL_MARKS, LARGEST_TOLERANCE, ScoringRules
from merge_gui.views.train.widgets.controls import MAX_ANSWER_LENGTH, with_accessible_name
from merge_gui.views.train.widgets.layouts import row
from merge_gui.views.widgets.text import plain_label, tooltip


class ScoringFields:
    """The input fields for the tolerance, the pass mark, and an exam's release code."""

    def __init__(self, draft: Exercise) -> None:
        self._rules = draft.scoring or ScoringRules()
        self._exam = draft.exam
        self.tolerance = with_accessible_name(
            QSpinBox(maximum=LARGEST_TOLERANCE, suffix=" s"), "Tolerance"
        )
        self.tolerance.setValue(self._rules.tolerance)
        self.tolerance.setToolTip(
            tooltip("A margin over each minimum interval that costs no points")
        )
        self.pass_mark = with_accessible_name(QSpinBox(minimum=1, maximum=FULL_MARKS), "Pass mark")
        self.pass_mark.setValue(self._rules.pass_mark)
        self.is_exam = QCheckBox("One attempt, no pause, debrief withheld")
        self.is_exam.setToolTip(tooltip("It also switches off the hints and the time to lose"))
        self.is_exam.setChecked(draft.exam is not None)
        self.code = with_accessible_name(QLineEdit(maxLength=MAX_ANSWER_LENGTH), "Release code")
        self.code.setPlaceholderText("As before" if draft.exam else "Write it down")
        self.code.setToolTip(
            tooltip("The code opens the debriefs. It cannot be read from the file.")
        )
        self.code.setEnabled(draft.exam is not None)
        self.is_exam.toggled.connect(self.code.setEnabled)

    def add_to(self, form: QFormLayout) -> None:
        form.addRow(
            "Tolerance", row(self.tolerance, plain_label("Pass mark"), self.pass_mark, None)
        )
        form.addRow("Exam", row(self.is_exam, plain_label("Release code"), self.code))

    def rules(self) -> ScoringRules:
        return dataclasses.replace(
            self._rules, tolerance=self.tolerance.value(), pass_mark=self.pass_mark.value()
        )

    def exam(self) -> Exam | None:
        """Return the exam's settings, or None if the exercise is not an exam.

        An empty or unchanged code keeps the existing exam, so that its attempts still belong to it.
        Raises `ScenarioError` if a new code is not acceptable.
        """
        if not self.is_exam.isChecked():
            return None
        code = self.code.text()
        if self._exam is not None and (not code or self._exam.accepts(code)):
            return self._exam
        return Exam.released_by(code)
