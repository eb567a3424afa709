"""The convergence plot: the cost of each iterative method against its iteration number."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import Qt

from merge_gui.views.methods.race import Race
from merge_gui.views.plots.axes import BriefAxis
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import NO_POINTS, Dots, Sketch, SketchLine
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from solvers import Iterate
from solvers.arrays import Floats

_VERTICAL_MARGIN = 0.08


class ConvergencePlot(PointerPlot):
    """Draws a line for each method, with the chosen one highlighted and the optimum dashed.

    A method with soft constraints can start below the optimum, because its first points are unsafe.
    """

    def __init__(self) -> None:
        super().__init__(
            "Convergence",
            bottom="Iteration",
            left="Cost",
            axes={side: BriefAxis(side) for side in ("left", "bottom")},
        )
        self.plotItem.setLogMode(x=True)
        self._lines: list[SketchLine] = []
        self._marked = NO_POINTS
        self._sketch = Sketch(self)

    def show_race(self, race: Race, chosen: int, *, stale: bool) -> None:
        """Draw the results so far. `chosen` is the index of the method to highlight."""
        theme = themes.current
        opacity = STALE_OPACITY if stale else 1
        paths = {at: _plot_points(r.iterates) for at, r in enumerate(race.results) if r.iterates}
        self.set_message(
            "" if paths else "The methods that work step by step draw their costs here."
        )
        self._lines = [
            SketchLine(p, theme.muted, opacity=0.45 * opacity)
            for at, p in paths.items()
            if at != chosen
        ]
        key: dict[str, SketchLine] = {"Other methods": self._lines[0]} if self._lines else {}
        costs = [path[-1, 1] for path in paths.values()]
        longest = max((path[-1, 0] for path in paths.values()), default=0) + 0.05
        if chosen in paths:
            costs = paths[chosen][:, 1].tolist()
            line = SketchLine(paths[chosen], theme.reference, 2, opacity=opacity)
            self._lines.append(line)
            key = {race.entrants[chosen].title: line, **key}
        if paths and race.optimum is not None and (least := race.optimum.cost) is not None:
            costs.append(least)
            level = np.array([(0, least), (longest, least)])
            line = SketchLine(level, theme.safe, 1.5, Qt.PenStyle.DashLine, opacity)
            self._lines.append(line)
            key["Optimum"] = line
        self.set_key(key)
        if paths:
            low, span = min(costs), (max(costs) - min(costs)) or 1
            heights = low - _VERTICAL_MARGIN * span, low + (1 + _VERTICAL_MARGIN) * span
            self.setRange(xRange=(0, longest), yRange=heights, padding=0.01)
        self._draw()

    def mark(self, iterate: Iterate | None) -> None:
        """Put a dot on one iterate, or remove it for None."""
        self._marked = _plot_points([] if iterate is None else [iterate])
        self._draw()

    @contextmanager
    def posed(self) -> Iterator[None]:
        """Leave the replay's dot out of a saved picture."""
        marked = self._marked
        self.mark(None)
        try:
            with super().posed():
                yield
        finally:
            self._marked = marked
            self._draw()

    def _draw(self) -> None:
        colour = themes.current.reference
        self._sketch.draw([*self._lines, Dots(self._marked, "o", 0.6, colour, colour)])


def _plot_points(iterates: Sequence[Iterate]) -> Floats:
    """Return rows of log10(iteration + 1) and cost. Adding 1 puts the start on the log axis."""
    numbers = [each.iteration + 1 for each in iterates]
    costs = [each.cost for each in iterates]
    return np.column_stack([np.log10(numbers), costs])
