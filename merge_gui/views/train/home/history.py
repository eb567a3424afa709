"""The history of one trainee's attempts, as a table and a plot of the scores."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QWidget

from merge_gui.training.exercises.scoring_rules import FULL_MARKS
from merge_gui.training.play.attempt import Attempt
from merge_gui.training.records.progress import (
    EARLIER_RULES,
    outcome_text,
    points_text,
    running_mean,
    started_text,
)
from merge_gui.views.plots.themed_plot import Plot
from merge_gui.views.train.widgets.controls import button
from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.train.widgets.table import ReadOnlyTable
from merge_gui.views.widgets.theme import themes
from solvers.model.clock import format_duration

_RUNNING_MEAN_LENGTH = 5
_MAX_AXIS_TICKS = 8


class AttemptHistory(QWidget):
    """Lists attempts beside a plot of their scores.

    `guidance` is shown in the plot while there is no score. `buttons` are placed under the table.
    """

    reviewed = Signal(object)
    """Carries the `Attempt` whose debrief is to be opened."""

    def __init__(self, guidance: str, *buttons: QWidget) -> None:
        super().__init__()
        self._guidance = guidance
        self._attempts: list[Attempt] = []
        self.table = ReadOnlyTable("Attempts")
        self.plot = Plot("Progress", bottom="Attempt, oldest first", left="Score (points)")
        self.plot.add_legend()
        self.plot.setYRange(-5, FULL_MARKS + 5, padding=0)
        self.plot.getAxis("left").setTicks(
            [[(number, str(number)) for number in range(0, FULL_MARKS + 1, 25)]]
        )
        self.review_button = button("Open debrief", "Review the chosen attempt", self._review)
        self.table.itemActivated.connect(self._review)
        self.table.itemSelectionChanged.connect(self._enable_review_button)
        self.plot.restyled.connect(self._draw)
        page = row(column(self.table, row(self.review_button, *buttons, None)), self.plot)
        page.setStretch(0, 3)
        page.setStretch(1, 2)
        self.setLayout(page)

    def picture_caption(self) -> str:
        return f"Scores of the finished attempts, out of {FULL_MARKS}."

    def show_attempts(self, attempts: Sequence[Attempt]) -> None:
        """Show attempts, given oldest first. The table lists them newest first."""
        self._attempts = list(attempts)
        rows = [
            [
                started_text(each),
                each.exercise.title,
                outcome_text(each),
                points_text(each),
                len(each.hints),
                format_duration(each.spent),
            ]
            for each in reversed(self._attempts)
        ]
        headers = ["Started", "Exercise", "Result", "Score", "Hints", "Time"]
        self.table.fill(headers, rows, text_columns=3)
        self.table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.table.selectRow(0)
        self._enable_review_button()
        self._draw()

    def _draw(self) -> None:
        theme = themes.current
        plot = self.plot
        scores = [each.score for each in self._attempts if each.score]
        points = [each.points for each in scores]
        numbers = list(range(1, len(points) + 1))
        plot.clear()
        plot.set_message("" if points else self._guidance)
        plot.setXRange(0.5, max(len(points), _RUNNING_MEAN_LENGTH) + 0.5, padding=0)
        step = len(points) // _MAX_AXIS_TICKS + 1
        plot.getAxis("bottom").setTicks([[(number, str(number)) for number in numbers[::step]]])
        if not points:
            return
        trend = pg.mkPen(theme.series[0], width=2)
        plot.plot(
            numbers,
            running_mean(points, _RUNNING_MEAN_LENGTH),
            pen=trend,
            name=f"Mean of last {_RUNNING_MEAN_LENGTH}",
        )
        for name, safe, symbol, colour in (
            ("Safe", True, "o", theme.safe),
            ("Unsafe", False, "x", theme.unsafe),
        ):
            chosen = [number for number in numbers if scores[number - 1].safe == safe]
            style = {"symbol": symbol, "symbolBrush": colour, "symbolPen": None, "pen": None}
            plot.plot(chosen, [points[number - 1] for number in chosen], name=name, **style)
        if earlier := [number for number in numbers if scores[number - 1].under_earlier_rules]:
            box = {"symbol": "s", "symbolSize": 16, "symbolBrush": None, "symbolPen": theme.muted}
            heights = [points[number - 1] for number in earlier]
            plot.plot(earlier, heights, name=EARLIER_RULES.capitalize(), pen=None, **box)

    def _selected_attempt(self) -> Attempt | None:
        """Return the selected attempt, or None if it has no score and so no debrief."""
        row_index = self.table.currentRow()
        attempt = self._attempts[-1 - row_index] if 0 <= row_index < len(self._attempts) else None
        return attempt if attempt and attempt.score else None

    def _enable_review_button(self) -> None:
        self.review_button.setEnabled(self._selected_attempt() is not None)

    def _review(self) -> None:
        if (attempt := self._selected_attempt()) is not None:
            self.reviewed.emit(attempt)
