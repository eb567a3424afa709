"""A plot axis with short labels for large numbers."""

import math

import pyqtgraph as pg

from merge_gui.views.plots.heat import format_brief


class BriefAxis(pg.AxisItem):
    """An axis that writes 12,500 as `12.5k`. In logarithmic mode it ticks only powers of ten."""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [format_brief(10**value if self.logMode else value) for value in values]

    def logTickValues(self, low: float, high: float, *_: object) -> list[tuple[int, list[int]]]:
        return [(1, list(range(math.ceil(low), math.floor(high) + 1)))]
