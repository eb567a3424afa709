"""The dots that mark each aircraft's deviation on the penalty curve."""

from collections.abc import Collection

import numpy as np

from merge_gui.views.plots.criterion.framing import CurveFrame
from merge_gui.views.plots.sketch import NO_POINTS, Dots
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from merge_gui.wording import format_cost
from solvers import Criterion, Result
from solvers.arrays import Floats

_MAX_AIRCRAFT_IN_TOOLTIP = 8


class AircraftDots:
    """A dot on the curve for each aircraft of a result.

    An aircraft outside the visible frame is shown as a triangle at the end of the curve.
    """

    def __init__(
        self, result: Result | None = None, selected: Collection[str] = (), *, stale: bool = False
    ) -> None:
        self.stale = stale
        self.ids: tuple[str, ...] = ()
        self.deviations = self._costs = np.empty(0)
        self.points = NO_POINTS
        self.inside = np.empty(0, dtype=np.bool_)
        self._selected: list[int] = []
        self._safe = result is not None and result.safe
        if result is not None and result.times is not None:
            scenario = result.scenario
            self.ids, self._costs = scenario.ids, scenario.costs(result.times)
            self.deviations = np.array(result.times, dtype=np.float64) - scenario.nominal
            self._selected = [scenario.index_of[i] for i in selected if i in scenario.index_of]

    def place(self, criterion: Criterion, curve: Floats, frame: CurveFrame) -> None:
        """Compute the marks' positions. `curve` holds the sampled points of the criterion."""
        heights = criterion(self.deviations)
        self.points = np.column_stack([self.deviations, heights])
        self.inside = frame.contains(self.deviations, heights)
        visible_curve = curve[frame.contains(*curve.T)]
        if len(visible_curve):
            outside = ~self.inside
            first_or_last = np.where(self.deviations[outside] < 0, 0, -1)
            self.points[outside] = visible_curve[first_or_last]

    def strokes(self) -> list[Dots]:
        theme, opacity = themes.current, STALE_OPACITY if self.stale else 1
        fill = theme.series[1] if self._safe else theme.unsafe
        return [
            Dots(self.points[self.inside], "o", 0.5, fill, theme.canvas, 1, opacity),
            Dots(self.points[~self.inside], "t1", 0.7, fill, theme.canvas, 1, opacity),
            Dots(self.points[self._selected], "o", 1, None, theme.selection, 2, opacity),
        ]

    def describe(self, index: int) -> str:
        """Return the tooltip for an aircraft's mark, listing all aircraft at the same position."""
        sharing = np.flatnonzero((self.points == self.points[index]).all(axis=1))
        lines = [
            f"{self.ids[at]}: {self.deviations[at]:+.0f} s, cost {format_cost(self._costs[at])}"
            for at in sharing[:_MAX_AIRCRAFT_IN_TOOLTIP]
        ]
        if len(sharing) > _MAX_AIRCRAFT_IN_TOOLTIP:
            lines.append(f"and {len(sharing) - _MAX_AIRCRAFT_IN_TOOLTIP} more")
        return "\n".join([*lines, "(before the last change)"] if self.stale else lines)
