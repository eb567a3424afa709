"""The plots of a sweep: curves for one parameter, and a heat map for two."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from merge_gui.files.results.study_tables import COST, FIGURES, ScheduleMetric
from merge_gui.views.explore.sweep_findings import SweepFindings
from merge_gui.views.plots.axes import BriefAxis
from merge_gui.views.plots.heat import INK, PAPER, ColourBar, HeatImage, HeatScale
from merge_gui.views.plots.legend import ANY_POINT, KeySign
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import Dots, SketchLine
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import STALE_OPACITY, themes
from solvers.arrays import Floats
from solvers.studies.sweeps import Axis, Place

_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
# Steps are uneven once rounded, so a heat map is resampled to this many pixels a side.
_HEAT_MAP_SIZE_PX = 600
# A shorter axis would be ticked in fractions of an aircraft.
_MIN_AXIS_TOP = 5
_ORDER_CHANGES = "the order changes"
_UNPROVED = "not proved optimal"


class SweepPlot(PointerPlot):
    """The base class of the sweep's plots.

    `pointed` gives the grid place under the pointer or the arrow keys, and `chosen` the clicked
    one.
    """

    pointed = Signal(object)
    chosen = Signal(object)

    axes: Sequence[Axis] = ()
    place: Place | None = None

    def show_findings(
        self, findings: SweepFindings, current: Sequence[float], *, stale: bool
    ) -> None:
        """Draw the findings. `current` holds the document's value of each swept parameter."""
        self.axes = findings.axes
        sides = zip(("bottom", "left"), findings.axes, strict=False)
        self.set_labels(**{side: _axis_label(axis) for side, axis in sides})
        self.draw(findings, current)
        for item in self.plotItem.items:
            item.setOpacity(STALE_OPACITY if stale else 1)

    def draw(self, findings: SweepFindings, current: Sequence[float]) -> None:
        raise NotImplementedError

    def show_place(self, place: Place | None) -> None:
        """Move the cursor to a grid place, or hide it for None."""
        self.place = place

    def on_hover(self, position: QPointF | None) -> None:
        self.pointed.emit(None if position is None else self._place_at(position))

    def on_click(self, position: QPointF) -> None:
        self.chosen.emit(self._place_at(position))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS and self.axes:
            moves = zip(self.place or (0, 0), _ARROWS[event.key()], self.axes, strict=False)
            self.pointed.emit(
                tuple(min(max(at + step, 0), len(axis.values) - 1) for at, step, axis in moves)
            )
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.chosen.emit(self.place)
        else:
            event.ignore()

    def _place_at(self, position: QPointF) -> Place | None:
        along = zip(self.axes, self.to_values(position), strict=False)
        return tuple(int(np.abs(np.array(a.values) - value).argmin()) for a, value in along) or None


class SweepCurves(SweepPlot):
    """Curves of one figure, or of two with the same unit, against the swept parameter."""

    def __init__(self, heading: str, figures: Sequence[ScheduleMetric]) -> None:
        super().__init__(
            f"Sweep of {heading.lower()}", left=heading, axes={"left": BriefAxis("left")}
        )
        self._figures = figures
        self.setToolTip(tooltip("\n".join(f"{f.title}: {f.explanation}" for f in figures)))
        self.plotItem.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance("0" * 9))
        self.changes = pg.PlotCurveItem()
        self._current, self._cursor = pg.InfiniteLine(), pg.InfiniteLine()
        self.curves = [pg.PlotDataItem() for _ in figures]
        self._unproved = pg.ScatterPlotItem()
        for item in (self.changes, self._current, self._cursor, *self.curves, self._unproved):
            self.addItem(item)
        self._cursor.hide()

    def draw(self, findings: SweepFindings, current: Sequence[float]) -> None:
        theme, size = themes.current, self.fontMetrics().height() / 3
        x = np.array(findings.axes[0].values)
        tables = np.array([findings.table(each) for each in self._figures])
        for curve, y, colour, symbol in zip(self.curves, tables, theme.series, "os", strict=False):
            known = np.isfinite(y)
            curve.setData(x[known], y[known], pen=pg.mkPen(colour, width=1.5), antialias=True)
            curve.setSymbol(symbol)
            curve.setSymbolSize(size)
            curve.setSymbolBrush(colour)
            curve.setSymbolPen(None)
        unproved = [place[0] for place in findings.unproved()]
        self._unproved.setData(
            np.tile(x[unproved], len(tables)),
            tables[:, unproved].ravel(),
            size=2 * size,
            brush=theme.canvas,
            pen=theme.caution,
        )
        low, high = _padded_range(tables[np.isfinite(tables)])
        between = [(x[lower[0]] + x[upper[0]]) / 2 for lower, upper in findings.changes]
        pen = pg.mkPen(theme.reference, width=1, style=Qt.PenStyle.DashLine)
        heights = np.tile([low, high], len(between))
        self.changes.setData(np.repeat(between, 2), heights, connect="pairs", pen=pen)
        self._current.setPen(pg.mkPen(theme.text, width=1.5))
        self._current.setPos(current[0])
        self._cursor.setPen(theme.muted)
        key: dict[str, KeySign] = {}
        if len(self._figures) > 1:
            for figure, colour, symbol in zip(self._figures, theme.series, "os", strict=False):
                name = figure.title if figure.unit else figure.heading_with(findings.small)
                key[name.lower()] = Dots(ANY_POINT, symbol, 0.5, colour, colour)
        key[_current_text(findings, current)] = SketchLine(ANY_POINT, theme.text, 1.5)
        if findings.changes:
            key[_ORDER_CHANGES] = SketchLine(ANY_POINT, theme.reference, 1, Qt.PenStyle.DashLine)
        if unproved:
            key[_UNPROVED] = Dots(ANY_POINT, "o", 0.66, theme.canvas, theme.caution)
        self.set_key(key)
        self.setRange(xRange=_cell_edges(findings.axes[0])[[0, -1]], yRange=(low, high), padding=0)

    def show_place(self, place: Place | None) -> None:
        super().show_place(place)
        self._cursor.setVisible(place is not None)
        if place is not None:
            self._cursor.setPos(self.axes[0].values[place[0]])


class SweepMap(SweepPlot):
    """A heat map of one figure over two swept parameters."""

    def __init__(self) -> None:
        super().__init__("Sweep of two parameters", grid=False)
        self.figure = FIGURES[0]
        self.image, self._bar = HeatImage(), ColourBar(self)
        self._halo = pg.PlotCurveItem(pen=pg.mkPen(PAPER, width=4))
        self.changes = pg.PlotCurveItem(pen=pg.mkPen(INK, width=2))
        self._unproved = pg.ScatterPlotItem(symbol="o", brush=PAPER, pen=INK)
        self._current = pg.ScatterPlotItem(symbol="d", brush=INK, pen=PAPER)
        self._cursor = pg.ScatterPlotItem(symbol="crosshair", brush=None, pen=INK)
        for item in (self.image, self._halo, self.changes, self._unproved):
            self.addItem(item)
        self.addItem(self._current)
        self.addItem(self._cursor)

    def draw(self, findings: SweepFindings, current: Sequence[float]) -> None:
        table, line = findings.table(self.figure), self.fontMetrics().height()
        x, y = edges = [_cell_edges(axis) for axis in findings.axes]
        scale = HeatScale.over(table, logarithmic=False)
        shares = table if scale is None else scale.share(table)
        cells = [
            np.searchsorted(e[1:-1], np.linspace(e[0], e[-1], _HEAT_MAP_SIZE_PX)) for e in edges
        ]
        area = QRectF(QPointF(x[0], y[0]), QPointF(x[-1], y[-1]))
        self.image.show_shares(shares[np.ix_(*cells)].T, area)
        is_count = self.figure is not COST and not self.figure.unit
        title = self.figure.heading_with(findings.small)
        self._bar.show_scale(scale, title, least_step=1 if is_count else 0)
        # The border of two neighbouring cells runs from the upper cell's low corner to the lower
        # cell's high corner.
        borders = [
            (x[upper[0]], y[upper[1]], x[lower[0] + 1], y[lower[1] + 1])
            for lower, upper in findings.changes
        ]
        for curve in (self._halo, self.changes):
            curve.setData(*np.reshape(borders, (-1, 2)).T, connect="pairs")
        self._unproved.setData(*self._cell_centres(findings.unproved()), size=line / 2)
        self._current.setData([current[0]], [current[1]], size=1.1 * line)
        key: dict[str, KeySign] = {
            _current_text(findings, current): Dots(ANY_POINT, "d", 1, INK, PAPER)
        }
        if findings.changes:
            key[_ORDER_CHANGES] = SketchLine(ANY_POINT, themes.current.text, 2)
        if findings.unproved():
            key[_UNPROVED] = Dots(ANY_POINT, "o", 0.5, PAPER, INK)
        self.set_key(key)
        self.setRange(area, padding=0)

    def show_place(self, place: Place | None) -> None:
        super().show_place(place)
        centres = self._cell_centres([] if place is None else [place])
        self._cursor.setData(*centres, size=self.fontMetrics().height())

    def _cell_centres(self, places: Sequence[Place]) -> list[list[float]]:
        return [[self.axes[side].values[place[side]] for place in places] for side in (0, 1)]


def _current_text(findings: SweepFindings, current: Sequence[float]) -> str:
    """Name the criterion's present values of the swept parameters: `δ = 35 s`."""
    parameters = (axis.parameter for axis in findings.axes)
    return "now " + ", ".join(
        f"{each.symbol} = {value:g} {each.unit}".strip()
        for each, value in zip(parameters, current, strict=True)
    )


def _axis_label(axis: Axis) -> str:
    parameter = axis.parameter
    name = f"{parameter.title} {parameter.symbol}".strip()
    return f"{name} ({parameter.unit})" if parameter.unit else name


def _cell_edges(axis: Axis) -> Floats:
    """Return the boundaries of the cells that surround an axis's values."""
    values = np.array(axis.values)
    steps = np.diff(values) if len(values) > 1 else np.array([axis.parameter.step])
    middles = (values[:-1] + values[1:]) / 2
    return np.concatenate([[values[0] - steps[0] / 2], middles, [values[-1] + steps[-1] / 2]])


def _padded_range(values: Floats) -> tuple[float, float]:
    low, high = float(values.min(initial=0)), float(values.max(initial=_MIN_AXIS_TOP))
    margin = 0.06 * (high - low)
    return low - margin, high + margin
