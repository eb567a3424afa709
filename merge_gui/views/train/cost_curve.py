"""A small plot of an aircraft's cost against its deviation from the nominal time."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QVBoxLayout, QWidget

from merge_gui.views.plots.legend import ANY_POINT, KeySign
from merge_gui.views.plots.sketch import Dots, SketchLine
from merge_gui.views.plots.themed_plot import Plot
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import describe_criterion
from solvers import Criterion, Ravine, Scenario
from solvers.criteria.user_defined import UserCriterion

# How far the plot extends on each side of the nominal time, unless an aircraft lies further out.
_RAVINE_REACH_IN_DELTAS = 1.8
_OWN_CRITERION_REACH_S = 300
_CURVE_POINTS = 400


class CostCurve(QWidget):
    """Plots the criterion, with a dot for each aircraft.

    The plot is visible only for criteria that are hard to put in words: the ravine, and a criterion
    that the user has drawn or written as a formula. It is slow to build, so that waits until then.
    """

    def __init__(self) -> None:
        super().__init__()
        self._plot: _CostPlot | None = None
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self.hide()

    def show_plan(self, scenario: Scenario, times: tuple[int, ...] = ()) -> None:
        """Plot the scenario's criterion, and mark the aircraft at `times` if any are given."""
        if not isinstance(scenario.criterion, Ravine | UserCriterion):
            self.hide()
            return
        if self._plot is None:
            self._plot = _CostPlot()
            self._column.addWidget(self._plot)
        self.show()
        self._plot.show_plan(scenario, times)


class _CostPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Cost curve", bottom="Seconds early (−) or late (+)", left="Cost")
        self._shown: tuple[Criterion, tuple[int, ...], tuple[float, float]] | None = None
        self.setFixedHeight(self.fontMetrics().height() * 10)
        self.setMinimumWidth(1)
        self.restyled.connect(self._draw)

    def show_plan(self, scenario: Scenario, times: tuple[int, ...]) -> None:
        deviations = tuple((times - scenario.nominal).tolist()) if times else ()
        shown = scenario.criterion, deviations, _plotted_span(scenario, deviations)
        if self._shown != shown:
            self._shown = shown
            self._draw()

    def picture_caption(self) -> str:
        return "" if self._shown is None else f"Criterion: {describe_criterion(self._shown[0])}."

    def _draw(self) -> None:
        if self._shown is None:
            return
        (criterion, deviations, span) = self._shown
        theme = themes.current
        dots = np.array(deviations, dtype=float)
        seconds = np.union1d(np.linspace(*span, _CURVE_POINTS), [0, *dots])
        self.clear()
        self.plot(seconds, criterion.value(seconds), pen=pg.mkPen(theme.series[0], width=2))
        style = {"symbol": "o", "symbolSize": 8, "symbolBrush": theme.text, "symbolPen": None}
        costs = criterion.value(dots)
        self.plot(dots, costs, pen=None, **style)
        key: dict[str, KeySign] = {
            "cost of one aircraft": SketchLine(ANY_POINT, theme.series[0], 2),
            "aircraft in the plan": Dots(
                np.column_stack([dots, costs]), "o", 0.5, theme.text, theme.text
            ),
        }
        self.set_key(key, on_screen=False)


def _plotted_span(scenario: Scenario, deviations: tuple[int, ...]) -> tuple[float, float]:
    """Return the least and the greatest deviation to plot, in seconds."""
    furthest = max(map(abs, deviations), default=0)
    if isinstance(scenario.criterion, Ravine):
        reach = max(scenario.criterion.delta * _RAVINE_REACH_IN_DELTAS, furthest)
        return -reach, reach
    reach = max(_OWN_CRITERION_REACH_S, furthest)
    # A formula may be undefined outside the aircraft's windows.
    low, high = scenario.deviation_span
    return max(low, -reach), min(high, reach)
