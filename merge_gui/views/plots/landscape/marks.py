"""The marks on the landscape plot: the schedule, the nominal times, minima and a method's path."""

import numpy as np

from merge_gui.views.plots.heat import INK, PAPER
from merge_gui.views.plots.sketch import NO_POINTS, Dots, SketchLine, Stroke
from merge_gui.views.widgets.theme import LIGHT, STALE_OPACITY

KEY = "◆ schedule  ○ nominal  ☆ lowest  ▽ local minimum"


class LandscapeMarks:
    """The positions of the marks, each as rows of the two aircraft's deviations in seconds.

    `here` is the current schedule, and `cursor` the point under the pointer. `minima` is sorted
    from the lowest.
    """

    def __init__(self) -> None:
        self.here = self.minima = self.path = self.cursor = NO_POINTS
        self.lowest = 0
        """How many of the minima, from the first, tie for the lowest."""
        self.safe, self.stale = True, False

    def strokes(self) -> list[Stroke]:
        opacity = STALE_OPACITY if self.stale else 1
        ends = self.path[[0, -1]] if len(self.path) else NO_POINTS
        return [
            SketchLine(self.path, PAPER, 4, opacity=opacity),
            SketchLine(self.path, INK, 2, opacity=opacity),
            Dots(np.zeros((1, 2)), "o", 0.7, None, INK, 1.3),
            Dots(self.minima[self.lowest :], "t", 0.75, PAPER, INK, 1, opacity),
            Dots(self.minima[: self.lowest], "star", 1.7, PAPER, INK, 1, opacity),
            Dots(self.here, "d", 1, INK if self.safe else LIGHT.unsafe, PAPER, 1, opacity),
            Dots(ends, "o", 0.6, INK, PAPER, 1, opacity),
            Dots(self.cursor, "crosshair", 0.7, None, INK),
        ]
