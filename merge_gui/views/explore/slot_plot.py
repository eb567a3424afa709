"""The curve of slot prices, in which what is proved and what is not look different."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QWheelEvent

from merge_gui.views.landscape.layers import Hatching, strips, translucent
from merge_gui.views.shared.plots import ClockAxis
from merge_gui.views.shared.pointer_plot import STALE_OPACITY, PointerPlot
from merge_gui.views.shared.theme import themes
from solvers import Scenario
from solvers.arrays import Bools
from solvers.studies.landscape_room import runs
from solvers.studies.slot_price import SlotPrices

_ZOOM_STEP = 0.8 ** (1 / 120)
_LEAST_SECONDS = 20
_ARROWS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class SlotPlot(PointerPlot):
    """The wheel zooms in time and a drag pans; the cost axis follows what is in view."""

    pointed = Signal()
    chosen = Signal()

    def __init__(self) -> None:
        self._clock = ClockAxis()
        super().__init__("Price of a slot", left="Best total cost", axes={"bottom": self._clock})
        self.prices: SlotPrices | None = None
        self.time: int | None = None
        """The second being read out."""
        self._span: tuple[float, float] | None = None
        self._grip = 0.0
        self._nominal, self._assigned = 0, list[int]()
        self.unreachable = Hatching(Qt.BrushStyle.FDiagPattern)
        self.impossible = Hatching(Qt.BrushStyle.BDiagPattern)
        self.curve, self.at_most = pg.PlotCurveItem(), pg.ScatterPlotItem(symbol="t")
        self._lone, self._marks = pg.ScatterPlotItem(pen=None), pg.ScatterPlotItem()
        self._cursor = pg.InfiniteLine()
        self._drawn = (self.unreachable, self.impossible, self.at_most, self.curve, self._lone)
        for item in (*self._drawn, self._marks, self._cursor):
            self.addItem(item)
        self._cursor.hide()
        self.restyled.connect(self._draw)

    def show_aircraft(self, scenario: Scenario, index: int, assigned: int | None) -> None:
        self._clock.set_start(scenario.start)
        self.set_labels(bottom=f"Time of {scenario.ids[index][:40]} at the merge point")
        self._nominal = int(scenario.nominal[index])
        self._assigned = [] if assigned is None else [assigned]

    def show_prices(self, prices: SlotPrices | None, *, stale: bool) -> None:
        if prices is not None and not self._same_window(prices):
            self._span = self.time = None
            self._cursor.hide()
        self.prices = prices
        for item in (*self._drawn, self._marks):
            item.setVisible(prices is not None)
            item.setOpacity(STALE_OPACITY if stale else 1)
        self._draw()

    def fit(self) -> None:
        self._span = None
        self._draw()

    def hovered(self, position: QPointF | None) -> None:
        self._point_at(None if position is None else round(self.to_values(position)[0]))

    def pressed(self, position: QPointF) -> None:
        self._grip = self.to_values(position)[0]

    def dragged(self, position: QPointF) -> None:
        if self._span is not None:
            shift = self._grip - self.to_values(position)[0]
            self._look(self._span[0] + shift, self._span[1] - self._span[0])

    def clicked(self, position: QPointF) -> None:
        self.hovered(position)
        self.chosen.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        centre, (left, right) = self.to_values(event.position())[0], self.viewRange()[0]
        width = max((right - left) * _ZOOM_STEP ** event.angleDelta().y(), _LEAST_SECONDS)
        self._look(centre - (centre - left) * width / (right - left), width)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            seconds = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            start = self._nominal if self.time is None else self.time
            self._point_at(start + _ARROWS[event.key()] * seconds)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit()
        elif event.key() == Qt.Key.Key_Home:
            self.fit()
        else:
            event.ignore()

    def _same_window(self, prices: SlotPrices) -> bool:
        return self.prices is not None and np.array_equal(prices.seconds, self.prices.seconds)

    def _point_at(self, time: int | None) -> None:
        self.time = None
        if time is not None and self.prices is not None:
            self.time = int(np.clip(time, *self.prices.seconds[[0, -1]]))
            self._cursor.setPos(self.time)
        self._cursor.setVisible(self.time is not None)
        self.pointed.emit()

    def _look(self, left: float, width: float) -> None:
        if self.prices is not None:
            first, last = _whole_span(self.prices)
            width = min(width, last - first)
            left = min(max(left, first), last - width)
            self._span = left, left + width
            self._draw()

    def _draw(self) -> None:
        if (prices := self.prices) is None:
            return
        theme, line = themes.current, self.fontMetrics().height()
        seconds, cost, priced = prices.seconds, prices.cost, np.isfinite(prices.cost)
        view = self._frame(prices)
        exact, bounded = priced & prices.proved, priced & ~prices.proved
        pen = pg.mkPen(theme.series[0], width=2)
        self.curve.setData(
            seconds, np.where(exact, cost, np.nan), connect="finite", pen=pen, antialias=True
        )
        lone = [first for first, last in runs(exact) if first == last]
        self._lone.setData(
            seconds[lone], cost[lone], size=line / 4, brush=theme.series[0], pen=None
        )
        self.at_most.setData(
            seconds[bounded], cost[bounded], size=line / 4, pen=None, brush=theme.muted
        )
        for hatching, marked, colour in (
            (self.unreachable, ~prices.reachable, theme.closure),
            (self.impossible, prices.reachable & prices.proved & ~priced, theme.unsafe),
        ):
            area = strips(view, _stretches(prices, marked))
            hatching.show_area(area, translucent(colour, 0.08), translucent(colour, 0.6))
        self._cursor.setPen(QColor(theme.muted))
        self._mark(prices, line)

    def _frame(self, prices: SlotPrices) -> QRectF:
        left, right = self._span or _whole_span(prices)
        in_view = (prices.seconds >= left) & (prices.seconds <= right) & np.isfinite(prices.cost)
        costs = prices.cost[in_view] if in_view.any() else np.zeros(1)
        margin = 0.06 * float(np.ptp(costs)) or 1
        view = QRectF(QPointF(left, costs.min() - margin), QPointF(right, costs.max() + margin))
        self.setRange(view, padding=0)
        return view

    def _mark(self, prices: SlotPrices, line: int) -> None:
        theme, spots = themes.current, []
        for times, symbol, fill in (
            ([self._nominal], "o", None),
            (self._assigned, "d", theme.text),
        ):
            for cost in prices.cost[np.isin(prices.seconds, times) & np.isfinite(prices.cost)]:
                spots.append({"pos": (times[0], cost), "symbol": symbol, "brush": pg.mkBrush(fill)})
        self._marks.setData(spots, size=0.8 * line, pen=pg.mkPen(theme.text, width=1.5))


def _whole_span(prices: SlotPrices) -> tuple[float, float]:
    return float(prices.seconds[0]) - 0.5, float(prices.seconds[-1]) + 0.5


def _stretches(prices: SlotPrices, marked: Bools) -> list[tuple[float, float]]:
    start = float(prices.seconds[0])
    return [(start + first - 0.5, start + last + 0.5) for first, last in runs(marked)]
