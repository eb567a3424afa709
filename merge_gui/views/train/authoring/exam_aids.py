"""Switches off, in the exercise dialog, the aids that would give away the answer to an exam."""

from collections.abc import Sequence

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QCheckBox


class ExamAids(QObject):
    """Unticks `aids` when `is_exam` is ticked, and ticks the same ones again when it is unticked.

    The boxes stay enabled, so that an instructor can still allow an aid on purpose.
    """

    def __init__(self, is_exam: QCheckBox, aids: Sequence[QCheckBox]) -> None:
        super().__init__(is_exam)
        self._aids = aids
        self._switched_off: list[QCheckBox] = []
        is_exam.toggled.connect(self._follow)

    def _follow(self, is_exam: bool) -> None:
        if is_exam:
            self._switched_off = [box for box in self._aids if box.isChecked()]
        for box in self._switched_off:
            box.setChecked(not is_exam)
