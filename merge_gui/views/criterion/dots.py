"""The aircraft on the penalty curve."""

from collections.abc import Collection

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF

from merge_gui.views.criterion.framing import Frame
from merge_gui.views.shared.pointer_plot import STALE_OPACITY, PointerPlot
from merge_gui.views.shared.text import format_cost
from merge_gui.views.shared.theme import themes
from solvers import Criterion, Result
from solvers.arrays import Floats

_MOST_NAMED = 8


class AircraftDots:
    """A dot at each aircraft's deviation; a triangle at the edge for one beyond the frame."""

    def __init__(self, plot: PointerPlot) -> None:
        self._plot = plot
        self._result: Result | None = None
        self._selected: list[int] = []
        self.deviations: Floats = np.empty(0)
        self._x = self._y = self.deviations
        self.inside = pg.ScatterPlotItem(symbol="o")
        self.beyond = pg.ScatterPlotItem(symbol="t1")
        self._rings = pg.ScatterPlotItem(symbol="o", brush=None)
        for item in (self.inside, self.beyond, self._rings):
            plot.addItem(item)

    def take(self, result: Result | None, selected: Collection[str], *, stale: bool) -> None:
        self._result, self.deviations, self._selected = result, np.empty(0), []
        if result is not None and result.times is not None:
            scenario = result.scenario
            self.deviations = np.array(result.times, dtype=np.float64) - scenario.nominal
            self._selected = [scenario.index_of[i] for i in selected if i in scenario.index_of]
        for item in (self.inside, self.beyond, self._rings):
            item.setOpacity(STALE_OPACITY if stale else 1)

    def draw(self, criterion: Criterion, frame: Frame) -> None:
        theme, size = themes.current, 0.5 * self._plot.fontMetrics().height()
        inside = frame.holds(self.deviations, criterion(self.deviations))
        along = np.linspace(frame.left, frame.right, 400)
        in_sight = along[frame.holds(along, criterion(along))]
        ends = in_sight.min(initial=0), in_sight.max(initial=0)
        self._x = np.where(inside, self.deviations, self.deviations.clip(*ends))
        self._y = criterion(self._x).clip(frame.bottom, frame.top)
        unsafe = self._result is not None and not self._result.safe
        brush = pg.mkBrush(theme.unsafe if unsafe else theme.series[1])
        for item, chosen, scale in ((self.inside, inside, 1), (self.beyond, ~inside, 1.4)):
            # Many aircraft share a deviation, and one dot does for them all.
            x, places = np.unique(self._x[chosen], return_index=True)
            pen = pg.mkPen(theme.canvas)
            item.setData(x, self._y[chosen][places], size=scale * size, pen=pen, brush=brush)
        ring = pg.mkPen(theme.selection, width=2)
        self._rings.setData(
            self._x[self._selected], self._y[self._selected], size=2 * size, pen=ring, brush=None
        )

    def at(self, position: QPointF) -> str | None:
        """The id of the aircraft under the pointer."""
        index = self._plot.nearest(position, self._x, self._y)
        return None if index is None or self._result is None else self._result.scenario.ids[index]

    def describe(self, identity: str) -> str:
        """That aircraft and those that share its mark."""
        assert self._result is not None
        scenario = self._result.scenario
        sharing = np.flatnonzero(self._x == self._x[scenario.index_of[identity]])
        costs = scenario.costs(self.deviations + scenario.nominal)
        lines = [
            f"{scenario.ids[at]}: {self.deviations[at]:+.0f} s, cost {format_cost(costs[at])}"
            for at in sharing[:_MOST_NAMED]
        ]
        if len(sharing) > _MOST_NAMED:
            lines.append(f"and {len(sharing) - _MOST_NAMED} more")
        return "\n".join(lines)
