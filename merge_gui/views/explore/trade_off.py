"""The Trade-off tab: a scatter plot of two figures of several schedules.

A schedule is non-dominated if no other is as good in both figures and better in one.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import (
    LARGEST_DELAY,
    TOTAL_DELAY,
    TRADE_OFF_METRICS,
    ExportTable,
    ScheduleMetric,
)
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import NO_POINTS, Dots, Sketch, SketchLabel, SketchLine, Stroke
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import plain_label, shorten
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from solvers import Criterion, Figures, Ravine
from solvers.arrays import Floats
from solvers.model.figures import SmallCorrection
from solvers.studies.trade_off import non_dominated

_HINT = "Point at a dot to read its figures. Click it to use its criterion."
_MAX_LABELS = 12
_ARROW_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class Candidate(NamedTuple):
    """One point of the plot: a criterion, and the figures of the schedule that it gives."""

    name: str
    criterion: Criterion
    figures: Figures
    proved: bool
    """Whether that schedule is proved optimal."""


class TradeOff(QWidget):
    """The trade-off plot with the lists that choose its two figures."""

    chosen = Signal(object)
    """Emitted with the `Candidate` that was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.candidates: Sequence[Candidate] = ()
        self.front = non_dominated(NO_POINTS)
        self._current: Criterion | None = None
        self._small = SmallCorrection.under(Ravine())
        self._stale = False
        self.across, self.up = _figure_box("Across", TOTAL_DELAY), _figure_box("Up", LARGEST_DELAY)
        self.plot, self.read_out = TradeOffPlot(), ReadOut("Candidate under the pointer")
        row = QHBoxLayout()
        for widget in (self.up, plain_label("against"), self.across):
            row.addWidget(widget)
        row.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.plot, 1)
        column.addWidget(self.read_out)
        for box in (self.across, self.up):
            box.currentIndexChanged.connect(self._draw)
        self.plot.restyled.connect(self._draw)
        self.plot.pointed.connect(self._update_read_out)
        self.plot.chosen.connect(self._choose)
        DataExportEntry(self.plot, "Trade-off", self._table)

    def show_candidates(
        self, candidates: Sequence[Candidate], current: Criterion, *, stale: bool
    ) -> None:
        self.candidates = candidates
        self._current = current
        self._stale = stale
        self._small = SmallCorrection.under(current)
        self._draw()

    @property
    def _figures(self) -> tuple[ScheduleMetric, ScheduleMetric]:
        across = TRADE_OFF_METRICS[self.across.currentIndex()]
        up = TRADE_OFF_METRICS[self.up.currentIndex()]
        return across, up

    def _draw(self) -> None:
        theme = themes.current
        opacity = STALE_OPACITY if self._stale else 1
        across, up = self._figures
        points = np.reshape(
            [(across.value_in(c.figures), up.value_in(c.figures)) for c in self.candidates], (-1, 2)
        )
        self.front = front = non_dominated(points)
        unproved = [at for at, each in enumerate(self.candidates) if not each.proved]
        current = [at for at, each in enumerate(self.candidates) if each.criterion == self._current]
        blue = theme.series[0]
        key = {
            "best trade-off": Dots(points[front], "o", 0.7, blue, theme.canvas, 1, opacity),
            "beaten by another": Dots(points[~front], "o", 0.55, None, theme.muted, 1.3, opacity),
            "current criterion": Dots(points[current], "d", 1.5, None, theme.text, 1.5, opacity),
            "not proved optimal": Dots(
                points[unproved], "t1", 1.3, None, theme.caution, 1.3, opacity
            ),
        }
        line = SketchLine(np.unique(points[front], axis=0), blue, 1, Qt.PenStyle.DashLine, opacity)
        strokes: list[Stroke] = [line, *key.values(), *self._labels(points)]
        self.plot.set_key(key)
        self.plot.set_labels(
            bottom=across.heading_with(self._small), left=up.heading_with(self._small)
        )
        self.plot.show_points(points, strokes)
        self._update_read_out()

    def _labels(self, points: Floats) -> list[SketchLabel]:
        """Label every point if there are few, else only the non-dominated if those are few."""
        places, firsts, counts = np.unique(points, axis=0, return_index=True, return_counts=True)
        named = self.front[firsts] | (len(places) <= _MAX_LABELS)
        if named.sum() > _MAX_LABELS:
            return []
        labels = []
        for place, first, count in zip(places[named], firsts[named], counts[named], strict=True):
            text = shorten(self.candidates[first].name, 24)
            if count > 1:
                text += f" and {count - 1} more"
            labels.append(SketchLabel(place, f" {text}", themes.current.text, (1, 1)))
        return labels

    def _update_read_out(self) -> None:
        if (at := self.plot.place) is None or self._stale:
            self.read_out.setText(_HINT)
            return
        each, points = self.candidates[at], self.plot.points
        alike = int((points == points[at]).all(axis=1).sum()) - 1
        figures = " · ".join(
            f"{f.title.lower()} {f.format_value(f.value_in(each.figures))}"
            for f in TRADE_OFF_METRICS
        )
        others = f" (and {alike} more here)" if alike else ""
        self.read_out.setText(f"{each.name}{others}: {figures}")

    def _choose(self) -> None:
        if self.plot.place is not None and not self._stale:
            self.chosen.emit(self.candidates[self.plot.place])

    def _table(self) -> ExportTable | None:
        if self._stale or not self.candidates:
            return None
        across, up = self._figures
        verdict = f"Non-dominated in {across.title.lower()} and {up.title.lower()}"
        rows = [
            [
                c.name,
                "optimal" if c.proved else "feasible",
                *(getattr(c.figures, f.field) for f in TRADE_OFF_METRICS),
                "yes" if best else "no",
            ]
            for c, best in zip(self.candidates, self.front, strict=True)
        ]
        headings = [each.heading_with(self._small) for each in TRADE_OFF_METRICS]
        return ExportTable(["Criterion", "Status", *headings, verdict], rows)


class TradeOffPlot(PointerPlot):
    """The scatter plot. The arrow keys step through the points, and Enter acts as a click.

    `place` is the index of the point under the cursor, or None.
    """

    pointed = Signal()
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__("Trade-off")
        self.points = NO_POINTS
        self.place: int | None = None
        self._strokes: Sequence[Stroke] = ()
        self._sketch = Sketch(self)

    def show_points(self, points: Floats, strokes: Sequence[Stroke]) -> None:
        self.place = self.place if len(points) == len(self.points) else None
        self.points, self._strokes = points, strokes
        if len(points):
            low, high = points.min(axis=0), points.max(axis=0)
            # A shorter axis would be ticked in fractions of an aircraft.
            span = np.maximum(high - low, 5)
            # The labels need room on the right.
            start, end = low - 0.06 * span, low + span * (1.25, 1.12)
            self.setRange(xRange=(start[0], end[0]), yRange=(start[1], end[1]), padding=0)
        self._move_cursor(self.place)

    def on_hover(self, position: QPointF | None) -> None:
        self._move_cursor(None if position is None else self.nearest(position, self.points))

    def on_click(self, position: QPointF) -> None:
        self.on_hover(position)
        self.chosen.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROW_STEPS and len(self.points):
            step = _ARROW_STEPS[event.key()]
            self._move_cursor(0 if self.place is None else (self.place + step) % len(self.points))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit()
        else:
            event.ignore()

    def _move_cursor(self, place: int | None) -> None:
        self.place = place
        cursor = self.points[[] if place is None else [place]]
        self._sketch.draw(
            [*self._strokes, Dots(cursor, "o", 1.1, None, themes.current.selection, 2)]
        )
        self.pointed.emit()


def _figure_box(name: str, first: ScheduleMetric) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(f"Figure {name.lower()}")
    box.addItems([each.title for each in TRADE_OFF_METRICS])
    box.setCurrentIndex(TRADE_OFF_METRICS.index(first))
    return box
