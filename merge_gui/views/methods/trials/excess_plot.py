"""A plot whose horizontal axis is the excess over the optimum, from 0 to thousands of per cent."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal

from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import NO_POINTS, Dots, Sketch, SketchLine
from merge_gui.views.widgets.text import tooltip
from solvers.arrays import Floats
from solvers.studies.comparison import MISS_PERCENT

_MIN_DECADES = 2


def excess_to_x(percent: float) -> float:
    """Return the x position of an excess. The axis is linear near 0, and logarithmic beyond."""
    return math.log10(1 + percent / MISS_PERCENT)


def format_excess(percent: float | None) -> str:
    """Format an excess in per cent, or a dash for None."""
    return "–" if percent is None else f"{percent:,.2f} %"


class ExcessPlot(PointerPlot):
    """Draws marks against the excess axis, with a tooltip for each, and reports clicks on them."""

    chosen = Signal(int)
    """Emitted with the index of the point that was clicked."""

    def __init__(
        self,
        name: str,
        left: str = "",
        bottom: str = "Excess: how much more a schedule costs than the proved optimum",
    ) -> None:
        super().__init__(name, bottom=bottom, left=left)
        self.points = NO_POINTS
        self._tips: Sequence[str] = ()
        self._sketch = Sketch(self)

    def show_marks(
        self,
        points: Floats,
        tips: Sequence[str],
        strokes: Mapping[str, Dots | SketchLine],
        heights: tuple[float, float],
    ) -> None:
        """Draw `strokes`, by their names in the legend, with `heights` as the vertical range.

        `points` are the clickable positions, with x from `excess_to_x`, and `tips` holds their
        tooltips.
        """
        self.points, self._tips = points, tips
        decades = max(math.ceil(points[:, 0].max(initial=0)) - 1, _MIN_DECADES)
        percents = [0, *np.logspace(-1, decades, decades + 2).tolist()]
        labels = (f"{each:,g} %" for each in percents)
        self.getAxis("bottom").setTicks(
            [list(zip(map(excess_to_x, percents), labels, strict=True))]
        )
        self.setRange(xRange=(-0.1, excess_to_x(percents[-1]) + 0.25), yRange=heights, padding=0)
        self._sketch.draw(list(strokes.values()))
        self.set_key(strokes)

    def on_hover(self, position: QPointF | None) -> None:
        at = None if position is None else self.nearest(position, self.points)
        shape = Qt.CursorShape
        self.viewport().setCursor(shape.ArrowCursor if at is None else shape.PointingHandCursor)
        self.setToolTip("" if at is None else tooltip(self._tips[at]))

    def on_click(self, position: QPointF) -> None:
        if (at := self.nearest(position, self.points)) is not None:
            self.chosen.emit(at)
