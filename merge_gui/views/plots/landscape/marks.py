"""The marks on the landscape plot: the schedule, the nominal times, minima and a method's path."""

from merge_gui.views.plots.heat import INK, PAPER
from merge_gui.views.plots.legend import KeySign
from merge_gui.views.plots.sketch import NO_POINTS, Dots, SketchLine, Stroke
from merge_gui.views.widgets.theme import LIGHT, STALE_OPACITY, themes


class LandscapeMarks:
    """The positions of the marks, each as rows of the two aircraft's deviations in seconds.

    `here` is the current schedule, `cursor` the point under the pointer, and `marked` the one that
    was clicked. `minima` is sorted from the lowest.
    """

    def __init__(self) -> None:
        self.here = self.minima = self.path = self.cursor = self.marked = NO_POINTS
        self.nominal = NO_POINTS
        """The origin, if it is in view."""
        self.lowest = 0
        """How many of the minima, from the first, tie for the lowest."""
        self.safe = True
        self.stale = False

    def key(self) -> dict[str, KeySign]:
        """Return the marks that need explaining, each by its text in the legend."""
        key: dict[str, KeySign] = {
            "schedule": self._schedule(),
            "nominal": self._nominal(),
            "lowest": self._lowest(),
            "local minimum": self._other_minima(),
        }
        if len(self.path):
            key["method's path"] = SketchLine(self.path, themes.current.text, 2)
        return key

    def strokes(self) -> list[Stroke]:
        ends = self.path[[0, -1]] if len(self.path) else NO_POINTS
        return [
            SketchLine(self.path, PAPER, 4, opacity=self._opacity),
            SketchLine(self.path, INK, 2, opacity=self._opacity),
            self._nominal(),
            self._other_minima(),
            self._lowest(),
            self._schedule(),
            Dots(ends, "o", 0.6, INK, PAPER, 1, self._opacity),
            Dots(self.marked, "+", 1.2, LIGHT.selection, PAPER),
            Dots(self.cursor, "+", 0.8, INK, PAPER),
        ]

    @property
    def _opacity(self) -> float:
        return STALE_OPACITY if self.stale else 1

    def _schedule(self) -> Dots:
        return Dots(
            self.here, "d", 0.9, INK if self.safe else LIGHT.unsafe, PAPER, 1, self._opacity
        )

    def _nominal(self) -> Dots:
        return Dots(self.nominal, "o", 0.6, PAPER, INK, 1.3)

    def _lowest(self) -> Dots:
        return Dots(self.minima[: self.lowest], "star", 1.7, PAPER, INK, 1, self._opacity)

    def _other_minima(self) -> Dots:
        return Dots(self.minima[self.lowest :], "t", 0.75, PAPER, INK, 1, self._opacity)
