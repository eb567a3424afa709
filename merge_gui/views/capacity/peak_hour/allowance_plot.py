"""The heat map of the Allowance tab: the share of failing samples, by demand and extra stretch."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Signal

from merge_gui.views.plots.heat import INK, PAPER, ColourBar, HeatImage, HeatScale
from merge_gui.views.plots.legend import ANY_POINT
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import Dots
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers.studies.capacity.allowance import ALLOWANCE_STEP_S, AllowanceMap

_MIN_AXIS_TOP_S = 120
_PERCENT_SCALE = HeatScale(0, 100)


class AllowancePlot(PointerPlot):
    """The heat map, bright where few samples fail, with a line at the least sufficient allowance.

    `pointed` and `chosen` give the demand and the allowance under the pointer and at a click.
    """

    pointed = Signal(object)
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(
            "Failing share by demand and allowance",
            bottom="Demand (aircraft an hour)",
            left="Added stretch (s)",
            grid=False,
        )
        self._rates: list[float] = []
        self._image, self._bar = HeatImage(), ColourBar(self)
        self._halo = pg.PlotCurveItem(pen=pg.mkPen(PAPER, width=4), antialias=True)
        self.least = pg.PlotDataItem(
            pen=pg.mkPen(INK, width=2),
            symbol="o",
            symbolBrush=PAPER,
            symbolPen=INK,
            symbolSize=7,
            antialias=True,
        )
        for item in (self._image, self._halo, self.least):
            self.addItem(item)

    def show_map(self, found: AllowanceMap | None, level: float, *, stale: bool) -> None:
        """Draw the map. `level` is the share of samples, from 0 to 1, that must be safe."""
        self._rates = rates = list(found.needs) if found else []
        for item in self.plotItem.items:
            item.setVisible(bool(rates))
            item.setOpacity(STALE_OPACITY if stale else 1)
        self._bar.show_scale(_PERCENT_SCALE if rates else None, "Samples that fail (%)")
        if found is None or not rates:
            return
        least = {rate: found.least_allowance(rate, level).seconds for rate in rates}
        carried = {rate: seconds for rate, seconds in least.items() if seconds < math.inf}
        allowances = np.arange(
            0, max(_MIN_AXIS_TOP_S, *carried.values(), 0) * 1.2, ALLOWANCE_STEP_S
        )
        ranked = [np.sort([need.seconds for need in found.needs[rate].values()]) for rate in rates]
        shares = [np.searchsorted(needs, allowances, side="right") / len(needs) for needs in ranked]
        half = (rates[1] - rates[0]) / 2 if len(rates) > 1 else 0.5
        area = QRectF(
            QPointF(rates[0] - half, 0),
            QPointF(rates[-1] + half, allowances[-1] + ALLOWANCE_STEP_S),
        )
        self._image.show_shares(1 - np.array(shares).T, area)
        for curve in (self._halo, self.least):
            curve.setData(list(carried), list(carried.values()))
        sign = Dots(ANY_POINT, "o", 0.5, PAPER, INK)
        self.set_key({f"least stretch that makes {100 * level:g} % of the samples safe": sign})
        self.setRange(area, padding=0)

    def on_hover(self, position: QPointF | None) -> None:
        self.pointed.emit(None if position is None else self._cell_at(position))

    def on_click(self, position: QPointF) -> None:
        self.chosen.emit(self._cell_at(position))

    def _cell_at(self, position: QPointF) -> tuple[float, int] | None:
        demand, allowance = self.to_values(position)
        rate = min(self._rates, key=lambda each: abs(each - demand), default=None)
        return (
            None
            if rate is None
            else (rate, max(int(allowance // ALLOWANCE_STEP_S) * ALLOWANCE_STEP_S, 0))
        )
