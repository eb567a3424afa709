"""A legend in its own row above a plot. pyqtgraph's legend covers the curves and cannot wrap."""

from collections.abc import Iterator

import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter
from PySide6.QtWidgets import QApplication, QSizePolicy, QStyleOptionGraphicsItem, QWidget

from merge_gui.views.widgets.theme import themes

# The width of a curve's sample, and the gap before its name, in heights of a text line.
_SAMPLE_WIDTH_LINES = 1.8
_GAP_LINES = 0.4


class PlotLegend(pg.GraphicsWidget):
    """Lists the named curves of a plot; pyqtgraph calls `addItem` and `removeItem`."""

    def __init__(self, plot: pg.PlotItem) -> None:
        self._names: dict[pg.PlotDataItem, str] = {}
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        plot.layout.removeItem(plot.titleLabel)
        plot.layout.addItem(self, 0, 1)
        plot.legend = self
        plot.vb.sigResized.connect(self.fit)
        self._area = plot.vb

    def addItem(self, item: pg.PlotDataItem, name: str) -> None:
        self._names[item] = name
        self.fit()

    def removeItem(self, item: pg.PlotDataItem) -> None:
        self._names.pop(item, None)
        self.update()

    def fit(self) -> None:
        """Set the legend's height to as many lines as the names need at the plot's width."""
        height = max((box.bottom() + 2 for _, box in self._entry_boxes()), default=0)
        self.parentItem().layout.setRowFixedHeight(0, height)
        self.setPreferredHeight(height)
        self.update()

    def paint(
        self, painter: QPainter, _option: QStyleOptionGraphicsItem, _widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(QApplication.font())
        for item, box in self._entry_boxes():
            line, middle = box.height(), box.center().y()
            sample = QLineF(box.left(), middle, box.left() + _SAMPLE_WIDTH_LINES * line, middle)
            _paint_sample(painter, item, sample, line)
            painter.setPen(QColor(themes.current.text))
            words = box.adjusted((_SAMPLE_WIDTH_LINES + _GAP_LINES) * line, 0, 0, 0)
            painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, self._names[item])

    def _entry_boxes(self) -> Iterator[tuple[pg.PlotDataItem, QRectF]]:
        metrics = QFontMetricsF(QApplication.font())
        line, x, y = metrics.height(), 0.0, 0.0
        for item, name in self._names.items():
            width = (_SAMPLE_WIDTH_LINES + _GAP_LINES) * line + metrics.horizontalAdvance(name) + 1
            if x > 0 and x + width > self._area.width():
                x, y = 0, y + line
            yield item, QRectF(x, y, width, line)
            x += width + line


def _paint_sample(painter: QPainter, item: pg.PlotDataItem, sample: QLineF, line: float) -> None:
    style = item.opts
    painter.save()
    painter.setPen(pg.mkPen(style["pen"]))
    painter.drawLine(sample)
    if style["symbol"] is not None:
        painter.translate(sample.center())
        outline, fill = pg.mkPen(style["symbolPen"]), pg.mkBrush(style["symbolBrush"])
        drawSymbol(painter, style["symbol"], 0.55 * line, outline, fill)
    painter.restore()
