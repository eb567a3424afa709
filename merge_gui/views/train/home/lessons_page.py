"""The Lessons tab: the list of lessons and opened exercises, beside the selected one's briefing."""

from collections.abc import Sequence

from PySide6.QtCore import (
    QModelIndex,
    QPersistentModelIndex,
    QRectF,
    QSignalBlocker,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from merge_gui.training.exercises.exercise import Exercise
from merge_gui.training.exercises.lessons import lessons
from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.progress import best_attempt, points_text
from merge_gui.views.traffic.look import CENTRE, RIGHT, Look
from merge_gui.views.train.home.briefing import BriefingPanel
from merge_gui.views.train.score_colour import score_colour
from merge_gui.views.train.widgets.controls import button, with_accessible_name
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes

_Index = QModelIndex | QPersistentModelIndex


class LessonsPage(QWidget):
    """Lists the bundled lessons, then the exercises opened from files, with the best scores."""

    removed = Signal(object)
    """Carries the opened `Exercise` that the user wants to take off the list."""

    def __init__(self) -> None:
        super().__init__()
        self.exercises = list(lessons())
        self.best: dict[Exercise, Attempt | None] = {}
        self._chosen_by_hand = False
        self.remove_button = button(
            "Remove from the list",
            "Its file and its attempts are kept",
            lambda: self.removed.emit(self.briefing.exercise),
        )
        self.list = with_accessible_name(QListWidget(), "Lessons")
        self.briefing = BriefingPanel()
        self.list.setItemDelegate(_LessonDelegate(self))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._show_briefing)
        self.list.itemActivated.connect(lambda: self.briefing.start_button.setFocus())
        for exercise in self.exercises:
            self._add(exercise)
        page = row(column(self.list, self.remove_button), self.briefing)
        page.setStretch(0, 2)
        page.setStretch(1, 3)
        page.setContentsMargins(6, 6, 6, 6)
        self.setLayout(page)
        self._suggest(self.exercises[0])

    def show_opened(self, opened: Sequence[Exercise]) -> None:
        """List the opened exercises after the lessons, keeping the selection if possible."""
        if (exercises := [*lessons(), *opened]) == self.exercises:
            return
        chosen = self.briefing.exercise
        self.exercises = exercises
        with QSignalBlocker(self.list):
            self.list.clear()
            for exercise in exercises:
                self._add(exercise)
        self._suggest(chosen if chosen and chosen in exercises else exercises[0])

    def show_attempts(self, attempts: Sequence[Attempt]) -> None:
        """Show beside each exercise the best score among one trainee's attempts."""
        self.best = {each: best_attempt(each, attempts) for each in self.exercises}
        self.list.viewport().update()

    def suggest_next(self) -> None:
        """Select the first lesson that is not yet passed, unless the user has selected one."""
        if not self._chosen_by_hand:
            remaining = (each for each in lessons() if not self._is_passed(each))
            self._suggest(next(remaining, self.exercises[0]))

    def choose(self, exercise: Exercise) -> None:
        """Select an exercise as if the user had, so that `suggest_next` leaves it selected."""
        self.list.setCurrentRow(self.exercises.index(exercise))
        self._chosen_by_hand = True

    def _is_passed(self, exercise: Exercise) -> bool:
        best = self.best[exercise]
        return best is not None and best.passed

    def _suggest(self, exercise: Exercise) -> None:
        """Select an exercise without counting that as the user's choice."""
        by_hand = self._chosen_by_hand
        self.choose(exercise)
        self._chosen_by_hand = by_hand

    def _add(self, exercise: Exercise) -> None:
        QListWidgetItem(exercise.title, self.list).setToolTip(tooltip(exercise.summary))

    def _show_briefing(self, row_index: int) -> None:
        if row_index >= 0:
            self._chosen_by_hand = True
            self.briefing.show_exercise(self.exercises[row_index])
            self.remove_button.setVisible(row_index >= len(lessons()))


def score_badge(attempt: Attempt) -> str:
    """Return an attempt's points behind a symbol for full marks, a pass or a failure."""
    points = attempt.score.points if attempt.score else 0
    if points == FULL_MARKS:
        return f"★ {points_text(attempt)}"
    return f"{'✔' if attempt.passed else '✖'} {points_text(attempt)}"


def _subtitle(exercise: Exercise) -> str:
    parts = []
    if exercise.exam:
        parts.append("Exam")
    if exercise.scope:
        parts.append("Scope")
    elif exercise.live:
        parts.append("Live")
    return " · ".join([*parts, exercise.summary]).strip(" ·")


class _LessonDelegate(QStyledItemDelegate):
    """Paints a list entry: the lesson's number, its title over its summary, and the best score."""

    def __init__(self, page: LessonsPage) -> None:
        super().__init__(page)
        self._page = page

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(1, round(self._page.fontMetrics().height() * 2.55))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        theme = themes.current
        row_index = index.row()
        look = Look(theme, self._page.font())
        exercise = self._page.exercises[row_index]
        box = QRectF(option.rect)
        line_height = look.line
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(box, look.tint(theme.selection, 0.16))
            painter.fillRect(QRectF(box.x(), box.y(), 3, box.height()), theme.selection)
        number = str(row_index + 1) if row_index < len(lessons()) else "+"
        number_box = QRectF(box.x(), box.y(), 2.4 * line_height, box.height())
        look.write(painter, number_box, number, theme.muted, CENTRE, bold=True)
        title_box = QRectF(
            number_box.right(),
            box.center().y() - line_height,
            box.width() - 3 * line_height,
            line_height,
        )
        subtitle_box = title_box.translated(0, line_height)
        best = self._page.best.get(exercise)
        score_width = look.width(f" {score_badge(best)} ", bold=True) if best else 0
        look.write(
            painter,
            title_box.adjusted(0, 0, -score_width, 0),
            exercise.title,
            theme.text,
            bold=True,
        )
        look.write(painter, subtitle_box, _subtitle(exercise), theme.muted)
        if best and best.score:
            colour = score_colour(theme, passed=best.passed, safe=best.score.safe)
            look.write(painter, title_box, score_badge(best), colour, RIGHT, bold=True)
        painter.restore()
