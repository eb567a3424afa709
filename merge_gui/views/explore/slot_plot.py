"""The plot in the Price of a slot tab: the best total cost for each time of one aircraft."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QWheelEvent

from merge_gui.views.plots.heat import HeatScale
from merge_gui.views.plots.legend import KeySign
from merge_gui.views.plots.marking_plot import MarkingPlot
from merge_gui.views.plots.sketch import (
    Dots,
    Hatch,
    Sketch,
    SketchLine,
    Stroke,
    strips,
    translucent,
)
from merge_gui.views.plots.themed_plot import ClockAxis
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from merge_gui.wording import format_cost
from solvers import Scenario
from solvers.arrays import Bools, Floats
from solvers.studies.landscape.room import true_runs
from solvers.studies.slot_price import SlotPrices

# One notch of the wheel has a delta of 120.
_ZOOM_PER_WHEEL_DELTA = 0.8 ** (1 / 120)
_MIN_SPAN_S = 20
_VERTICAL_MARGIN = 0.06
_COST_TICKS = 7
_ARROWS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class SlotPlot(MarkingPlot[int]):
    """Draws proved costs as a line, unproved ones as dots, and impossible times as hatching.

    The wheel zooms in time and a drag pans. The cost axis fits what is in view. `marked` is a
    scenario second.
    """

    def __init__(self) -> None:
        self._clock = ClockAxis()
        super().__init__("Price of a slot", left="Best total cost", axes={"bottom": self._clock})
        self.prices: SlotPrices | None = None
        self.time: int | None = None
        """The scenario second under the cursor, or None."""
        self._zoomed_span: tuple[float, float] | None = None
        self._pan_anchor = 0.0
        self._logarithmic = False
        self._nominal = 0
        self._assigned: list[int] = []
        self.stale = False
        self._sketch, self._cursor = Sketch(self), pg.InfiniteLine()
        self.addItem(self._cursor)
        self._cursor.hide()
        self.restyled.connect(self._repaint)

    def show_aircraft(self, scenario: Scenario, index: int, assigned: int | None) -> None:
        """Label the time axis for an aircraft, and note its nominal and assigned times."""
        self._clock.set_start(scenario.start)
        finals = dict.fromkeys(path.final[:20] for path in scenario.paths_of(index))
        where = " or ".join(finals) if len(finals) < 4 else "any final point"
        self.set_labels(
            bottom=f"Time of {scenario.ids[index][:40]} at {where or 'the merge point'}"
        )
        self._nominal = int(scenario.nominal[index])
        self._assigned = [] if assigned is None else [assigned]

    def show_prices(self, prices: SlotPrices | None, *, stale: bool) -> None:
        if prices is None or not self._same_window(prices):
            self._zoomed_span = self.time = self.marked = None
            self._cursor.hide()
        self.prices, self.stale = prices, stale
        self._repaint()

    def set_logarithmic(self, logarithmic: bool) -> None:
        self._logarithmic = logarithmic
        self.set_labels(left="Best total cost, log scale" if logarithmic else "Best total cost")
        self._repaint()

    def fit(self) -> None:
        """Reset the zoom."""
        self._zoomed_span = None
        self._repaint()

    def on_hover(self, position: QPointF | None) -> None:
        self._move_cursor(None if position is None else round(self.to_values(position)[0]))

    def on_press(self, position: QPointF) -> None:
        self._pan_anchor = self.to_values(position)[0]

    def on_drag(self, position: QPointF) -> None:
        if self._zoomed_span is not None:
            shift = self._pan_anchor - self.to_values(position)[0]
            self._set_span(
                self._zoomed_span[0] + shift, self._zoomed_span[1] - self._zoomed_span[0]
            )

    def on_click(self, position: QPointF) -> None:
        self.on_hover(position)
        self.chosen.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        centre, (left, right) = self.to_values(event.position())[0], self.viewRange()[0]
        width = max((right - left) * _ZOOM_PER_WHEEL_DELTA ** event.angleDelta().y(), _MIN_SPAN_S)
        self._set_span(centre - (centre - left) * width / (right - left), width)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            seconds = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            start = self._nominal if self.time is None else self.time
            self._move_cursor(start + _ARROWS[event.key()] * seconds)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit()
        elif event.key() == Qt.Key.Key_Escape and self.marked is not None:
            self.mark(None)
        elif event.key() == Qt.Key.Key_Home:
            self.fit()
        else:
            event.ignore()

    def _same_window(self, prices: SlotPrices) -> bool:
        return self.prices is not None and np.array_equal(prices.seconds, self.prices.seconds)

    def _move_cursor(self, time: int | None) -> None:
        self.time = None
        if time is not None and self.prices is not None:
            self.time = int(np.clip(time, *self.prices.seconds[[0, -1]]))
            self._cursor.setPos(self.time)
        self._cursor.setVisible(self.time is not None)
        self.pointed.emit()

    def _set_span(self, left: float, width: float) -> None:
        if self.prices is not None:
            first, last = _whole_span(self.prices)
            width = min(width, last - first)
            left = min(max(left, first), last - width)
            self._zoomed_span = left, left + width
            self._repaint()

    def _repaint(self) -> None:
        self._cursor.setPen(QColor(themes.current.muted))
        if self.prices is None:
            self._sketch.draw(())
            return
        key, others = self._strokes(self.prices)
        self.set_key(key)
        self._sketch.draw([*key.values(), *others])

    def _strokes(self, prices: SlotPrices) -> tuple[dict[str, KeySign], list[Stroke]]:
        """Return the strokes that the legend explains, by their texts, and then the others."""
        theme, opacity = themes.current, STALE_OPACITY if self.stale else 1
        view, heights = self._fit_axes(prices)
        impossible = prices.reachable & prices.proved & np.isinf(prices.cost)
        key: dict[str, KeySign] = {}
        for text, times, pattern, colour in (
            ("gap or closure", ~prices.reachable, Qt.BrushStyle.FDiagPattern, theme.closure),
            ("no safe schedule", impossible, Qt.BrushStyle.BDiagPattern, theme.unsafe),
        ):
            area = strips(view, _marked_ranges(prices, times))
            key[text] = Hatch(area, pattern, colour, translucent(colour, 0.06), 0.5 * opacity)
        points, shown = np.column_stack([prices.seconds, heights]), np.isfinite(heights)
        exact = shown & prices.proved
        blue, grey, ink = theme.series[0], theme.muted, theme.text
        nominal = points[shown & (prices.seconds == self._nominal)]
        assigned = points[shown & np.isin(prices.seconds, self._assigned)]
        curve = np.where(exact[:, np.newaxis], points, np.nan)
        key["at most this much"] = Dots(points[shown & ~exact], "t", 0.3, grey, grey, 0.5, opacity)
        key["proved best"] = SketchLine(curve, blue, 2, opacity=opacity)
        key["nominal"] = Dots(nominal, "o", 0.8, None, ink, 1.5, opacity)
        key["assigned"] = Dots(assigned, "d", 0.8, ink, ink, 1.5, opacity)
        # A single proved second has no neighbour to draw a line to.
        lone = [first for first, last in true_runs(exact) if first == last]
        others: list[Stroke] = [Dots(points[lone], "o", 0.25, blue, blue, 0.5, opacity)]
        if self.marked is not None:
            ends = np.array([(self.marked, view.top()), (self.marked, view.bottom())])
            others.append(SketchLine(ends, theme.selection, 2))
        return key, others

    def _fit_axes(self, prices: SlotPrices) -> tuple[QRectF, Floats]:
        """Fit the axes to the visible span. Return the view, and each cost scaled to 0 to 1."""
        left, right = self._zoomed_span or _whole_span(prices)
        in_view = (prices.seconds >= left - 1) & (prices.seconds <= right + 1)
        costs = np.where(in_view, prices.cost, np.inf)
        scale = HeatScale.over(costs, logarithmic=self._logarithmic)
        ticks = [] if scale is None else scale.ticks(_COST_TICKS)
        self.getAxis("left").setTicks([[(share, format_cost(cost)) for share, cost in ticks]])
        view = QRectF(left, -_VERTICAL_MARGIN, right - left, 1 + 2 * _VERTICAL_MARGIN)
        self.setRange(view, padding=0)
        return view, costs if scale is None else scale.share(costs)


def _whole_span(prices: SlotPrices) -> tuple[float, float]:
    return float(prices.seconds[0]) - 0.5, float(prices.seconds[-1]) + 0.5


def _marked_ranges(prices: SlotPrices, marked: Bools) -> list[tuple[float, float]]:
    start = float(prices.seconds[0])
    return [(start + first - 0.5, start + last + 0.5) for first, last in true_runs(marked)]
