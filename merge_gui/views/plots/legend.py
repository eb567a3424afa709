"""A legend in its own row above a plot. pyqtgraph's legend covers the curves and cannot wrap."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QTransform
from PySide6.QtWidgets import (
    QApplication,
    QGraphicsItem,
    QSizePolicy,
    QStyleOptionGraphicsItem,
    QWidget,
)

from merge_gui.views.plots.sketch import Dots, Hatch, SketchLine, Tint
from merge_gui.views.widgets.theme import themes

KeySign = Dots | SketchLine | Hatch | Tint
"""A stroke that a legend can explain."""
ANY_POINT = np.zeros((1, 2))
"""The points for a sign that stands for one of pyqtgraph's items, and is drawn only in a legend."""
_Sign: TypeAlias = KeySign | pg.PlotDataItem

# Lengths in heights of a text line.
_LINE_SAMPLE_LINES = 1.8
_MARK_SAMPLE_LINES = 0.95
_GAP_LINES = 0.3
_SPACING_LINES = 0.8
_MAX_DOT_SIZE_LINES = 1.0
# The legend spans both side axes, the plotting area and a colour bar.
_COLUMN_COUNT = 4


class PlotLegend(pg.GraphicsWidget):
    """Lists a plot's named curves, and then its key of strokes.

    pyqtgraph calls `addItem` and `removeItem` for the curves.
    """

    def __init__(self, plot: pg.PlotItem) -> None:
        self._names: dict[pg.PlotDataItem, str] = {}
        self._key: Mapping[str, KeySign] = {}
        self._key_on_screen = True
        self._on_paper = False
        self._placed: list[tuple[str, _Sign, QRectF]] = []
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        plot.layout.removeItem(plot.titleLabel)
        plot.layout.addItem(self, 0, 0, 1, _COLUMN_COUNT)
        plot.legend = self
        self._cache_unless_on_paper()
        # Queued, because a layout that is in progress would ignore a new height.
        plot.vb.sigResized.connect(self.fit, Qt.ConnectionType.QueuedConnection)
        self._area = plot.vb

    def addItem(self, item: pg.PlotDataItem, name: str) -> None:
        self._names[item] = name
        self.fit()

    def removeItem(self, item: pg.PlotDataItem) -> None:
        if self._names.pop(item, None) is not None:
            self._place_entries()

    def set_key(self, key: Mapping[str, KeySign], *, on_screen: bool) -> None:
        """Explain each stroke by its text. Unless `on_screen`, only a saved picture shows them."""
        # A plot sets its key on every redraw, but seldom changes it.
        looks_the_same = _appearance(key) == _appearance(self._key)
        self._key = key
        self._key_on_screen = on_screen
        if not looks_the_same or self._on_paper:
            self.fit()

    def set_on_paper(self, on_paper: bool) -> None:
        """Switch to or from a saved picture's legend, which lists just the strokes in use."""
        self._on_paper = on_paper
        self._cache_unless_on_paper()
        self.fit()

    def fit(self) -> None:
        """Set the legend's height to as many lines as the entries need at the plot's width."""
        self._place_entries()
        height = max((box.bottom() + 4 for _, _, box in self._placed), default=0)
        if height != self.preferredHeight():
            self.parentItem().layout.setRowFixedHeight(0, height)
            self.setPreferredHeight(height)

    def paint(
        self, painter: QPainter, _option: QStyleOptionGraphicsItem, _widget: QWidget | None = None
    ) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(QApplication.font())
        for text, sign, box in self._placed:
            line = box.height()
            sample = QRectF(box.left(), box.top(), _sample_lines(sign) * line, line)
            painter.save()
            _paint_sample(painter, sign, sample)
            painter.restore()
            painter.setPen(QColor(themes.current.text))
            words = box.adjusted(sample.width() + _GAP_LINES * line, 0, 0, 0)
            painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, text)

    def _cache_unless_on_paper(self) -> None:
        # Qt repaints the legend with every frame of the plot beside it. An SVG needs it as text.
        modes = QGraphicsItem.CacheMode
        self.setCacheMode(modes.NoCache if self._on_paper else modes.DeviceCoordinateCache)

    def _entries(self) -> list[tuple[str, _Sign]]:
        entries: list[tuple[str, _Sign]] = [(name, item) for item, name in self._names.items()]
        if self._on_paper:
            entries += [(text, sign) for text, sign in self._key.items() if _is_in_use(sign)]
        elif self._key_on_screen:
            entries += self._key.items()
        return entries

    def _place_entries(self) -> None:
        metrics = QFontMetricsF(QApplication.font())
        line = metrics.height()
        spacing = _SPACING_LINES * line
        entries = self._entries()
        widths = [
            (_sample_lines(sign) + _GAP_LINES) * line + metrics.horizontalAdvance(text) + 1
            for text, sign in entries
        ]
        right = self.parentItem().size().width() - spacing
        # Entries line up with the plotting area if they fit on one line that way.
        indent = self._area.x() - self.x()
        left = indent if indent + sum(widths) + spacing * (len(widths) - 1) <= right else 0.0
        x, y = left, 0.0
        self._placed = []
        for (text, sign), width in zip(entries, widths, strict=True):
            if x > left and x + width > right:
                x, y = left, y + line
            self._placed.append((text, sign, QRectF(x, y, width, line)))
            x += width + spacing
        self.update()


def _appearance(key: Mapping[str, KeySign]) -> list[tuple[object, ...]]:
    """Return all that the legend shows of a key. A stroke's first field is only its position."""
    return [(text, *sign._replace(opacity=1)[1:]) for text, sign in key.items()]


def _is_in_use(sign: KeySign) -> bool:
    return not sign.area.isEmpty() if isinstance(sign, Hatch | Tint) else len(sign.points) > 0


def _sample_lines(sign: _Sign) -> float:
    return _MARK_SAMPLE_LINES if isinstance(sign, Dots | Hatch | Tint) else _LINE_SAMPLE_LINES


def _paint_sample(painter: QPainter, sign: _Sign, box: QRectF) -> None:
    centre, in_pixels = box.center(), QTransform()
    if isinstance(sign, Dots):
        size = min(sign.size, _MAX_DOT_SIZE_LINES)
        sign._replace(points=np.array([centre.toTuple()]), size=size, opacity=1).paint(
            painter, in_pixels
        )
    elif isinstance(sign, SketchLine):
        ends = np.array([(box.left(), centre.y()), (box.right(), centre.y())])
        sign._replace(points=ends, opacity=1).paint(painter, in_pixels)
    elif isinstance(sign, Hatch | Tint):
        swatch = QPainterPath()
        swatch.addRect(box.adjusted(0, 2, 0, -2))
        sign._replace(area=swatch).paint(painter, in_pixels)
    else:
        _paint_curve_sample(painter, sign, box)


def _paint_curve_sample(painter: QPainter, item: pg.PlotDataItem, box: QRectF) -> None:
    style, middle = item.opts, box.center().y()
    pen = pg.mkPen(style["pen"])
    pen.setCosmetic(False)
    painter.setPen(pen)
    painter.drawLine(QLineF(box.left(), middle, box.right(), middle))
    if style["symbol"] is not None:
        painter.translate(box.center())
        outline, fill = pg.mkPen(style["symbolPen"]), pg.mkBrush(style["symbolBrush"])
        drawSymbol(painter, style["symbol"], 0.55 * box.height(), outline, fill)
