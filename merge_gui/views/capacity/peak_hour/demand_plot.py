"""A plot of curves against demand, in aircraft an hour."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent

from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import translucent
from merge_gui.views.widgets.theme import STALE_OPACITY, themes

_ARROW_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


@dataclass(frozen=True)
class Series:
    """One curve: its value at each demand, or None where unknown, and how it is drawn."""

    name: str
    values: Mapping[float, float | None]
    colour: str
    symbol: str | None
    _: KW_ONLY
    width: float = 1.5
    style: Qt.PenStyle = Qt.PenStyle.SolidLine
    band: Mapping[float, tuple[float, float]] | None = None
    """The low and high end of a shaded band, at each demand."""


class DemandPlot(PointerPlot):
    """Draws series against demand. `top`, if given, fixes the top of the vertical axis.

    `pointed` gives the demand under the pointer or the arrow keys, and `chosen` the clicked one.
    """

    pointed = Signal(object)
    chosen = Signal(float)

    def __init__(self, name: str, left: str, *, top: float | None = None) -> None:
        super().__init__(name, bottom="Demand (aircraft an hour)", left=left)
        self.rate: float | None = None
        self._rates: Sequence[float] = ()
        self._fixed_top = top
        self._cursor = pg.InfiniteLine()
        self.add_legend()
        if top:
            self.plotItem.getAxis("left").setTicks(
                [[(y, f"{y:g}") for y in np.linspace(0, top, 6)]]
            )

    def show_series(
        self,
        rates: Sequence[float],
        series: Sequence[Series],
        ceiling: float | None = None,
        *,
        stale: bool,
    ) -> None:
        """Replace the curves. `rates` are the demands studied; `ceiling` gets a dashed line."""
        self.plotItem.clear()
        self._rates = rates
        highest = 1.0
        for each in series:
            known = {rate: value for rate, value in each.values.items() if value is not None}
            highest = max(highest, *known.values(), 0)
            self._add_series(each, known)
        if ceiling is not None:
            self._add_ceiling(ceiling)
        for item in self.plotItem.items:
            item.setOpacity(STALE_OPACITY if stale else 1)
        self._cursor.setPen(themes.current.selection)
        self.addItem(self._cursor, ignoreBounds=True)
        self._show_cursor()
        ends = [*rates, *filter(None, [ceiling])] or [0]
        margin = 0.03 * (max(ends) - min(ends)) or 1
        top = 1.06 * (self._fixed_top or highest)
        self.setRange(
            xRange=(min(ends) - margin, max(ends) + margin),
            yRange=(-0.03 * top, top),
            padding=0,
        )

    def on_hover(self, position: QPointF | None) -> None:
        self._move_cursor(None if position is None else self._rate_at(position))

    def on_click(self, position: QPointF) -> None:
        if (rate := self._rate_at(position)) is not None:
            self.chosen.emit(rate)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROW_STEPS and self._rates:
            place = (
                self._rates.index(self.rate) + _ARROW_STEPS[event.key()]
                if self.rate in self._rates
                else 0
            )
            self._move_cursor(self._rates[min(max(place, 0), len(self._rates) - 1)])
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.rate is not None:
            self.chosen.emit(self.rate)
        else:
            event.ignore()

    def _add_series(self, series: Series, known: Mapping[float, float]) -> None:
        if series.band and len(series.band) > 1:
            edges = (
                pg.PlotCurveItem(list(series.band), y)
                for y in np.array(list(series.band.values())).T
            )
            self.addItem(pg.FillBetweenItem(*edges, brush=translucent(series.colour, 0.15)))
        self.plot(
            list(known),
            list(known.values()),
            name=series.name,
            pen=pg.mkPen(series.colour, width=series.width, style=series.style),
            symbol=series.symbol,
            symbolSize=self.fontMetrics().height() * (0.25 + 0.1 * series.width),
            symbolBrush=series.colour,
            symbolPen=None,
            antialias=True,
        )

    def _add_ceiling(self, rate: float) -> None:
        muted = themes.current.muted
        # The curves fall to the right, so there is most often room above them there.
        options = {"color": muted, "position": 0.85, "anchors": [(1, 0)] * 2}
        pen = pg.mkPen(muted, style=Qt.PenStyle.DashLine)
        line = pg.InfiniteLine(rate, 90, pen, label=f"ceiling {rate:.1f}", labelOpts=options)
        line.label.setFont(self.font())
        self.addItem(line, ignoreBounds=True)

    def _rate_at(self, position: QPointF) -> float | None:
        demand = self.to_values(position)[0]
        return min(self._rates, key=lambda rate: abs(rate - demand), default=None)

    def _move_cursor(self, rate: float | None) -> None:
        if rate != self.rate:
            self.rate = rate
            self._show_cursor()
            self.pointed.emit(rate)

    def _show_cursor(self) -> None:
        self._cursor.setVisible(self.rate is not None)
        self._cursor.setPos(self.rate or 0)
