"""The points on a landscape: the schedule, the nominal times, the minima and a method's path."""

import numpy as np
import pyqtgraph as pg

from merge_gui.views.landscape.layers import INK, PAPER
from merge_gui.views.shared.plots import Plot
from merge_gui.views.shared.theme import LIGHT
from solvers.arrays import Floats

KEY = "◆ schedule  ○ nominal  ☆ lowest  ▽ local minimum"


class Marks:
    """Points are given as rows of two deviations."""

    def __init__(self, plot: Plot) -> None:
        self._plot = plot
        self._halo = pg.PlotCurveItem(pen=pg.mkPen(PAPER, width=4))
        self.path = pg.PlotCurveItem(pen=pg.mkPen(INK, width=2))
        self._steps = _scatter("o", INK, PAPER)
        self.nominal = _scatter("o", None, INK)
        self.minima = _scatter("t", PAPER, INK)
        self.lowest = _scatter("star", PAPER, INK)
        self.here = _scatter("d", INK, PAPER)
        self.cursor = _scatter("crosshair", None, INK)
        for item in (self._halo, self.path, self._steps, self.nominal, self.minima):
            plot.addItem(item)
        for item in (self.lowest, self.here, self.cursor):
            plot.addItem(item)

    def show_points(self, here: Floats, minima: Floats, *, safe: bool) -> None:
        self._place(self.nominal, np.zeros((len(here), 2)), 0.7)
        self._place(self.lowest, minima[:1], 1.5)
        self._place(self.minima, minima[1:], 0.75)
        self.here.setBrush(INK if safe else LIGHT.unsafe)
        self._place(self.here, here, 1.0)

    def show_path(self, points: Floats) -> None:
        for curve in (self._halo, self.path):
            curve.setData(points[:, 0], points[:, 1], antialias=True)
        self._place(self._steps, points[[0, -1]] if len(points) else points, 0.6)

    def show_cursor(self, points: Floats) -> None:
        self._place(self.cursor, points, 0.7)

    def set_opacity(self, opacity: float) -> None:
        for item in (self.here, self.minima, self.lowest, self.path, self._steps):
            item.setOpacity(opacity)

    def _place(self, item: pg.ScatterPlotItem, points: Floats, size: float) -> None:
        item.setData(points[:, 0], points[:, 1], size=size * self._plot.fontMetrics().height())


def _scatter(symbol: str, fill: str | None, outline: str) -> pg.ScatterPlotItem:
    return pg.ScatterPlotItem(symbol=symbol, brush=fill, pen=pg.mkPen(outline, width=1.3))
