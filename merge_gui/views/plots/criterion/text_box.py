"""The text field for typing a formula, or the points of a drawn curve."""

import re

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from merge_gui.state.document import Document
from merge_gui.views.widgets.text import plain_label, set_colour, tooltip
from merge_gui.views.widgets.theme import themes
from solvers import Criterion, ScenarioError
from solvers.criteria import Drawn, Formula
from solvers.criteria.formula.parser import FUNCTIONS, FormulaError
from solvers.validation import quote

_FORMULA_TOOLTIP = (
    "x is the deviation in seconds, and u = |x|. Any other name becomes a slider.\n"
    f"Use + - * / ^, comparisons, and {', '.join(FUNCTIONS)}(test, if so, if not).\n"
    "Enter applies it, and Esc takes back what was typed."
)
_POINTS_TOOLTIP = "Each point is x in seconds and then its cost. Enter applies them."
_MAX_POINTS_AS_TEXT = 200


class TextBox(QWidget):
    """Edits a formula or a drawn curve as text. It is hidden for other criteria.

    Invalid text stays in the field with the reason below it, and the criterion is left unchanged.
    """

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._criterion_text: str | None = None
        self.label, self.field = plain_label(bold=True), QLineEdit()
        self.fault = plain_label(wrap=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.label, 0, 0)
        grid.addWidget(self.field, 0, 1)
        grid.addWidget(self.fault, 1, 0, 1, 2)
        self.fault.hide()
        self.field.installEventFilter(self)
        self.field.editingFinished.connect(self._apply)

    def show_criterion(self, criterion: Criterion) -> None:
        set_colour(self.fault, themes.current.unsafe)
        text = _text_of(criterion)
        self.setVisible(text is not None)
        if text is None or text == self._criterion_text:
            self._criterion_text = text
            return
        self._criterion_text = text
        is_formula = isinstance(criterion, Formula)
        self.label.setText("f(x) =" if is_formula else "Points")
        self.field.setAccessibleName("Formula" if is_formula else "Points of the curve")
        self.field.setToolTip(tooltip(_FORMULA_TOOLTIP if is_formula else _POINTS_TOOLTIP))
        self._discard_typing()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if not escape or self.field.text() == self._criterion_text:
            return False
        # Accepting the shortcut-override event keeps Esc from triggering the window's actions.
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self._discard_typing()
        return True

    def _discard_typing(self) -> None:
        if self.field.text() != self._criterion_text:
            self.field.setText(self._criterion_text or "")
            self.field.setCursorPosition(0)
        self.fault.hide()

    def _apply(self) -> None:
        text, scenario = self.field.text(), self._document.scenario
        if self._criterion_text is None or text == self._criterion_text:
            self.fault.hide()
            return
        was = scenario.criterion
        try:
            typed = was.rewritten(text) if isinstance(was, Formula) else Drawn(_parse_points(text))
            changed = scenario.replace(criterion=typed)
        except ScenarioError as error:
            cause = re.sub(r"^(criterion \w+:|formula,) ", "", str(error))
            if not cause.startswith("f(x)"):
                cause = cause[:1].upper() + cause[1:]
            self.fault.setText(f"{cause}. The last good curve stays.")
            self.fault.show()
            if isinstance(error, FormulaError):
                self.field.setCursorPosition(error.position)
            return
        self._document.edit("Type the criterion", lambda _: changed)
        self._discard_typing()


def _text_of(criterion: Criterion) -> str | None:
    if isinstance(criterion, Drawn) and len(criterion.points) <= _MAX_POINTS_AS_TEXT:
        return "; ".join(f"{x:.15g} {f:.15g}" for x, f in criterion.points)
    return criterion.text if isinstance(criterion, Formula) else None


def _parse_points(text: str) -> list[list[float]]:
    points = []
    for number, entry in enumerate(filter(str.strip, text.split(";")), start=1):
        try:
            x, height = map(float, entry.replace("−", "-").replace(",", " ").split())
        except ValueError:
            raise ScenarioError(
                f"point {number} must be two numbers, not {quote(entry.strip())}"
            ) from None
        points.append([x, height])
    return points
