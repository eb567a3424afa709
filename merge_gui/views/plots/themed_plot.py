"""The base class of all plots, and an axis of clock times. Both build on pyqtgraph."""

import html
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QApplication, QGraphicsItem, QMenu, QWidget

from merge_gui.views.plots.legend import KeySign, PlotLegend
from merge_gui.views.widgets.picture_export import add_export_actions, open_menu
from merge_gui.views.widgets.theme import themes
from merge_gui.views.widgets.ticks import clock_step, clock_ticks, tick_label

_SIDES = ("left", "bottom", "right", "top")
# A plot in a narrow panel is enlarged to this for saving, in heights of a text line.
_MIN_PICTURE_SIZE_LINES = QSize(40, 27)


class ClockAxis(pg.AxisItem):
    """An axis that shows scenario seconds as clock times. Use `Plot(axes={"bottom": axis})`."""

    def __init__(self, orientation: str = "bottom", start: datetime | None = None) -> None:
        super().__init__(orientation)
        self._start = start

    def set_start(self, start: datetime | None) -> None:
        """Set the clock time of second 0."""
        if start != self._start:
            self._start = start
            self.picture = None
            self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[int]]]:
        low, high = sorted((low, high))
        metrics = QFontMetricsF(QApplication.font())
        # Try labels in whole minutes first, then the longer ones with seconds.
        for unit in (60, 1):
            label = tick_label(round(high), unit, self._start)
            horizontal = self.orientation in ("bottom", "top")
            room = metrics.horizontalAdvance(label) * 1.5 if horizontal else metrics.height() * 2
            step = clock_step((high - low) * room / max(size, 1))
            if step >= unit:
                break
        return [(step, list(clock_ticks(low, high, step, self._start)))]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [tick_label(round(value), spacing, self._start) for value in values]


class Plot(pg.PlotWidget):
    """A plot that follows the theme, and whose context menu can save it as a picture.

    The background and axes change with the theme; the owner recolours the curves on `restyled`.
    `name` is read by screen readers and names an exported file. The mouse pans and zooms only if
    `zoomable`. Labels, legend entries and the message are plain text.
    """

    restyled = Signal()
    menu_opening = Signal(QMenu)
    """Emitted with the empty context menu, so that listeners can add entries at its top."""

    def __init__(
        self,
        name: str = "Plot",
        *,
        bottom: str = "",
        left: str = "",
        axes: dict[str, pg.AxisItem] | None = None,
        zoomable: bool = False,
        grid: bool = True,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent, axisItems=axes, enableMenu=False)
        self._message = ""
        self._zoomable = zoomable
        self._painting_picture = False
        self.setAccessibleName(name)
        self.setAntialiasing(True)
        self.plotItem.hideButtons()
        self.plotItem.setMouseEnabled(zoomable, zoomable)
        self.plotItem.showGrid(grid, grid, 0.15)
        self.plotItem.layout.setContentsMargins(2, 8, 10, 2)
        for side in _SIDES:
            self.plotItem.getAxis(side).enableAutoSIPrefix(False)
            self.plotItem.getAxis(side).setStyle(maxTickLevel=0, maxTextLevel=0)
        self.set_labels(bottom=bottom, left=left)
        self._restyle()
        themes.changed.connect(self._restyle)

    def set_labels(self, **labels: str) -> None:
        """Name axes by side, with their units: `set_labels(bottom="Deviation (s)")`."""
        for side, text in labels.items():
            self.plotItem.getAxis(side).setLabel(html.escape(text))
            self.plotItem.getAxis(side).showLabel(bool(text))

    def add_legend(self) -> None:
        """List the named curves added from now on."""
        if self.plotItem.legend is None:
            self.restyled.connect(PlotLegend(self.plotItem).fit)

    def set_key(self, key: Mapping[str, KeySign], *, on_screen: bool = True) -> None:
        """Explain strokes in the legend, each by its text.

        A saved picture lists those that draw anything. The screen lists all of them, or none
        unless `on_screen`.
        """
        self.add_legend()
        self.plotItem.legend.set_key(key, on_screen=on_screen)

    @contextmanager
    def posed(self) -> Iterator[None]:
        """Give the plot the size and the legend of a saved picture, for a while."""
        size = self.size()
        limit = self.maximumSize()
        legend = self.plotItem.legend
        picture_size = size.expandedTo(_MIN_PICTURE_SIZE_LINES * self.fontMetrics().height())
        self.setMaximumSize(limit.expandedTo(picture_size))
        if legend is not None:
            legend.set_on_paper(True)
        self._resize_now(picture_size)
        try:
            yield
        finally:
            if legend is not None:
                legend.set_on_paper(False)
            self.setMaximumSize(limit)
            self._resize_now(size)

    def set_message(self, text: str) -> None:
        """Show a message over the middle of the plot. An empty text removes it."""
        if text != self._message:
            self._message = text
            self.viewport().update()

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        """Paint the plot into `area`, as vector shapes if the painter's device supports them."""
        theme = themes.current
        # pyqtgraph's SVG exporter fails with this Qt, so use only the items' export mode.
        items = [item for item in self.scene().items() if hasattr(item, "setExportMode")]
        options = {"antialias": True, "background": QColor(theme.canvas), "painter": painter}
        for item in items:
            item.setExportMode(True, options)
        self._painting_picture = True
        try:
            with _wider_pens(self.scene().items(), painter.device().devicePixelRatioF()):
                self.render(painter, area, self.rect())
        finally:
            self._painting_picture = False
            for item in items:
                item.setExportMode(False)

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:
        super().drawBackground(painter, exposed)
        if self._painting_picture:
            # Within an outer clipping area, Qt's SVG writer applies one item's clip to the next.
            painter.setClipping(False)

    def drawForeground(self, painter: QPainter, _exposed: QRectF) -> None:
        if not self._message:
            return
        area = self.plotItem.vb.sceneBoundingRect().adjusted(12, 0, -12, 0)
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.setFont(self.font())
        backing = painter.boundingRect(area, flags, self._message).adjusted(-8, -4, 8, 4)
        painter.fillRect(backing, QColor(themes.current.canvas))
        painter.setPen(QColor(themes.current.muted))
        painter.drawText(area, flags, self._message)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        self.menu_opening.emit(menu)
        if self._zoomable:
            menu.addAction("Show everything", lambda: self.plotItem.enableAutoRange())
        menu.addSeparator()
        add_export_actions(menu, self)
        open_menu(menu, event.globalPos())

    def _resize_now(self, size: QSize) -> None:
        self.resize(size)
        # A hidden widget learns its size, and an axis its width, only when they are painted.
        self.grab()
        if self.plotItem.legend is not None:
            self.plotItem.legend.fit()
        self.plotItem.layout.activate()

    def _restyle(self) -> None:
        theme, font = themes.current, QApplication.font()
        self.setBackground(theme.canvas)
        for side in _SIDES:
            axis = self.plotItem.getAxis(side)
            axis.setPen(theme.muted)
            axis.setTextPen(theme.muted)
            axis.setTickFont(font)
            axis.label.setFont(font)
        self.restyled.emit()


@contextmanager
def _wider_pens(items: Iterable[QGraphicsItem], factor: float) -> Iterator[None]:
    """Widen pyqtgraph's lines for a while. Their widths are in pixels, whatever the resolution."""
    pens: dict[pg.GraphicsItem, QPen] = {}
    for item in items:
        if isinstance(item, pg.PlotCurveItem) and item.opts["pen"] is not None:
            pens[item] = item.opts["pen"]
        elif isinstance(item, pg.InfiniteLine):
            pens[item] = item.pen
        elif isinstance(item, pg.AxisItem):
            pens[item] = item.pen()
    for item, pen in pens.items():
        wider = QPen(pen)
        wider.setWidthF(pen.widthF() * factor)
        item.setPen(wider)
    try:
        yield
    finally:
        for item, pen in pens.items():
            item.setPen(pen)
