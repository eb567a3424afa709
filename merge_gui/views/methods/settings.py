"""The Barriers tab: the descent methods' settings, and plots of the terms that they shape.

The numbers (7) and (8) are those of the objectives in the paper.
"""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from merge_gui.files.results.study_tables import ExportTable
from merge_gui.state.document import Document
from merge_gui.views.panels.document_view import DocumentView
from merge_gui.views.plots.axes import BriefAxis
from merge_gui.views.plots.data_export import DataExportEntry
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.widgets.fields import ParameterSlider
from merge_gui.views.widgets.scrolling import scroll_area
from merge_gui.views.widgets.text import plain_label, shorten
from merge_gui.views.widgets.theme import themes
from solvers import METHODS
from solvers.arrays import Floats
from solvers.classic.descent.stages import stages, typical_interval
from solvers.classic.descent.terms import SOFT, SOFT_UNBOUNDED, STRICT
from solvers.parameters import Parameter

_INTRODUCTION = (
    "A descent method can only move towards a lower cost; it cannot enforce rules. So the rules "
    "are added to the cost as barriers or penalties, which get sharper stage by stage. The plots "
    "show them for a typical pair, and for the selected aircraft's window. The equations "
    "are the paper's."
)
_PAIR_AXIS_LABEL = "Time between the two aircraft (s)"
_PAIR_PLOT_TITLES = {
    STRICT: "Strict: a barrier at the safe interval, equation (7)",
    SOFT: "Soft: a penalty for passing too close, equation (8)",
    SOFT_UNBOUNDED: "Soft and steep: an infinite penalty at equal times, equation (8)",
}
_STAGE_LINE_STYLES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine)
_CURVE_SAMPLES = 1201
_EXAMPLE_WINDOW_S = (-60, 600)
_STAGE_NAMES = ("First stage", "Next stage", "Last stage")


class TermPlot(PointerPlot):
    """A plot of one barrier or penalty at the first two stages of a descent and at the last."""

    def __init__(self, title: str, bottom: str) -> None:
        super().__init__(title, bottom=bottom, left="Added cost", axes={"left": BriefAxis("left")})
        self.add_legend()
        self.curves = [self.plot(name=name, antialias=True) for name in _STAGE_NAMES]
        self._bottom = bottom
        DataExportEntry(self, title, self._table)

    def show_term(self, x: Floats, heights: list[Floats], top: float | None = None) -> None:
        """Draw a curve for each stage. `top` ends the cost axis, which otherwise fits the first."""
        # Shift each curve to start at zero: a constant does not affect a descent.
        heights = [y - y.min() for y in heights]
        for curve, y, colour, style in zip(
            self.curves, heights, themes.current.series, _STAGE_LINE_STYLES, strict=False
        ):
            curve.setData(
                x,
                np.where(np.isfinite(y), y, np.nan),
                connect="finite",
                pen=pg.mkPen(colour, width=1.5, style=style),
            )
        finite = heights[0][np.isfinite(heights[0])]
        self.setRange(
            xRange=(x[0], x[-1]),
            yRange=(0, top or finite.max()),
            padding=0.04,
        )

    def _table(self) -> ExportTable:
        columns = self.curves[0].xData, *(curve.yData for curve in self.curves)
        return ExportTable((self._bottom, *_STAGE_NAMES), np.column_stack(columns).tolist())


class SettingsPanel(DocumentView):
    """A slider for each numeric option of the methods, beside plots that follow the sliders."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        document.selection_changed.connect(self.mark_outdated)
        options = (option for method in METHODS.values() for option in method.options)
        parameters = {each.name: each for each in options if isinstance(each, Parameter)}
        self.sliders = {
            name: ParameterSlider(parameter, wrap=True) for name, parameter in parameters.items()
        }
        self.reset = QPushButton("Back to the defaults")
        self.window_plot = TermPlot(
            "All forms: a barrier at each end of the window", "Deviation from nominal (s)"
        )
        self.pair_plots = {
            form: TermPlot(title, _PAIR_AXIS_LABEL) for form, title in _PAIR_PLOT_TITLES.items()
        }
        for slider in self.sliders.values():
            slider.moved.connect(self._on_settings_changed)
            slider.cancelled.connect(self._on_settings_changed)
        self.reset.clicked.connect(self._reset)
        self._lay_out()

    def options(self) -> dict[str, Any]:
        """Return the sliders' values by option name, as `solve` takes them."""
        return {name: slider.value for name, slider in self.sliders.items()}

    def refresh(self) -> None:
        scenario = self.document.scenario
        tau = typical_interval(scenario)
        apart = np.linspace(-2.5 * tau, 2.5 * tau, _CURVE_SAMPLES)
        for form, plot in self.pair_plots.items():
            first, second, *_, last = stages(scenario, self.options() | {"constraints": form})
            heights = [terms.pair(apart, tau, tau) for terms in (first, second, last)]
            plot.show_term(apart, heights, None if form == STRICT else 4 * first.height)
        ends, aircraft_name = _window_to_plot(self.document)
        window = np.linspace(*ends, _CURVE_SAMPLES)[1:-1]
        self._align_sliders()
        self.window_plot.set_labels(bottom=f"Deviation of {aircraft_name} (s)")
        self.window_plot.show_term(
            window, [terms.window(window, *ends) for terms in (first, second, last)]
        )

    def _align_sliders(self) -> None:
        labels = [slider.symbol for slider in self.sliders.values()]
        widest = max(label.fontMetrics().horizontalAdvance(label.text()) for label in labels)
        for label in labels:
            label.setMinimumWidth(widest)

    def _on_settings_changed(self) -> None:
        self.mark_outdated()
        self.changed.emit()

    def _reset(self) -> None:
        for slider in self.sliders.values():
            slider.set_value(slider.parameter.default)
            slider.finished.emit(slider.value)
        self._on_settings_changed()

    def _lay_out(self) -> None:
        controls = QVBoxLayout(sheet := QWidget())
        controls.setContentsMargins(0, 0, 4, 0)
        controls.addWidget(plain_label(_INTRODUCTION, wrap=True))
        for slider in self.sliders.values():
            controls.addWidget(slider)
        controls.addWidget(self.reset, 0, Qt.AlignmentFlag.AlignLeft)
        controls.addStretch()
        plots = QGridLayout()
        for place, plot in enumerate((self.window_plot, *self.pair_plots.values())):
            down, across = divmod(place, 2)
            plots.addWidget(
                plain_label(plot.accessibleName(), bold=True, wrap=True), 2 * down, across
            )
            plots.addWidget(plot, 2 * down + 1, across)
            plots.setRowStretch(2 * down + 1, 1)
        row = QHBoxLayout(self)
        row.setSpacing(14)
        row.addWidget(scroll_area(sheet), 3)
        row.addLayout(plots, 7)


def _window_to_plot(document: Document) -> tuple[tuple[int, int], str]:
    """Return the window to plot, as deviations in seconds, and the name of its aircraft.

    The aircraft is the selected one, or else the first that can move. If its window has several
    pieces, the piece nearest to its nominal time is used.
    """
    scenario = document.scenario
    selected = [scenario.index_of[each] for each in reversed(document.selection)]
    for index in (*selected, *range(len(scenario))):
        nominal = scenario.aircraft[index].nominal
        pieces = [(a - nominal, b - nominal) for a, b in scenario.reachable_times(index) if a < b]
        if pieces:
            nearest = min(pieces, key=lambda ends: max(ends[0], -ends[1]))
            return nearest, shorten(scenario.ids[index], 20)
    return _EXAMPLE_WINDOW_S, "a typical aircraft"
