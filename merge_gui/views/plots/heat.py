"""Heat maps: a scale from values to colours, the coloured image, and its colour bar.

The value at a point of a heat map is called its height.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Self

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter
from PySide6.QtWidgets import QApplication, QGraphicsWidget, QStyleOptionGraphicsItem, QWidget

from merge_gui.views.plots.themed_plot import Plot
from merge_gui.views.widgets.theme import LIGHT, themes
from solvers.arrays import Floats
from solvers.rounding import round_up

# A heat map looks the same in both themes, so the marks on it have fixed colours too.
INK = LIGHT.text
PAPER = LIGHT.canvas

# An image has 256 colours. The last is transparent, for heights that are not finite.
_SHADE_COUNT = 255
# A logarithmic scale is roughly linear over this fraction of the heights, the lowest ones.
_KNEE_QUANTILE = 0.15
_MAX_BAR_TICKS = 8
_MAX_DECIMALS = 6
_EXPONENTS_FROM = 1e12


@dataclass(frozen=True)
class HeatScale:
    """Maps heights from `low` to `high` onto shares from 0 to 1.

    The scale is roughly linear up to `knee` above `low`, and logarithmic beyond. The ravine
    criterion needs this: its tail is a hundred times as high as its ridge, which a linear scale
    would show in a single colour.
    """

    low: float
    high: float
    knee: float = math.inf
    """Without a knee, the whole scale is linear."""

    @classmethod
    def over(cls, heights: Floats, *, logarithmic: bool = True) -> Self | None:
        """Return a scale that spans the finite heights, or None if there are none."""
        finite = heights[np.isfinite(heights)]
        if len(finite) == 0:
            return None
        low, high = float(finite.min()), float(finite.max())
        span = high - low or 1.0
        if not logarithmic:
            return cls(low, high)
        # A prime stride samples a grid evenly, whatever the length of its rows.
        sample = finite[::7] - low
        rank = int(_KNEE_QUANTILE * len(sample))
        return cls(low, high, max(float(np.partition(sample, rank)[rank]), 1e-5 * span))

    def share(self, heights: Floats) -> Floats:
        """Return the position of each height on the scale, from 0 to 1. Lower heights give 0."""
        above: Floats = np.maximum(heights - self.low, 0)
        if not self.is_logarithmic:
            return above / (self.high - self.low or 1)
        shares: Floats = np.log1p(above / self.knee) / self._log_range
        return shares

    def height(self, share: float) -> float:
        """Return the height at a position on the scale. This is the inverse of `share`."""
        if not self.is_logarithmic:
            return self.low + share * (self.high - self.low)
        return self.low + self.knee * float(np.expm1(share * self._log_range))

    def ticks(self, count: int) -> list[tuple[float, float]]:
        """Return up to `count` pairs of share and height: `low`, then evenly spaced round
        heights.
        """
        heights = [self.low]
        if self.high > self.low:
            marks = [self.height(share) for share in np.linspace(0, 1, count).tolist()]
            for below, mark in pairwise(marks):
                if mark > below:
                    heights.append(round(mark, -math.floor(math.log10((mark - below) / 2))))
        return list(zip(self.share(np.array(heights)).tolist(), heights, strict=True))

    def round_heights(self, count: int, least_step: float = 0) -> list[float]:
        """Return about `count` round heights on the scale, at least `least_step` apart."""
        if self.high == self.low:
            return [self.low]
        if self.is_logarithmic:
            heights = [height for _, height in self.ticks(count + 1)[1:]]
        else:
            step = round_up(max((self.high - self.low) / count, least_step))
            first, last = math.ceil(self.low / step), math.floor(self.high / step)
            heights = [step * multiple for multiple in range(first, last + 1)]
        inside = [height for height in heights if self.low <= height <= self.high]
        return inside if len(inside) >= 2 else [self.low, self.high]

    @property
    def is_logarithmic(self) -> bool:
        return self.knee < self.high - self.low

    @property
    def _log_range(self) -> float:
        return float(np.log1p((self.high - self.low) / self.knee))


class HeatImage(pg.ImageItem):
    """The image of a heat map."""

    def __init__(self) -> None:
        super().__init__(axisOrder="row-major")
        self._area = QRectF()

    def show_shares(self, shares: Floats, area: QRectF) -> None:
        """Fill `area` with shares from 0 to 1, one row for each y.

        Shares beyond that range get the colour of its end. NaN and infinity are transparent.
        """
        levels = shares.clip(0, 1) * (_SHADE_COUNT - 1)
        shades = np.where(np.isfinite(shares), levels, _SHADE_COUNT).astype(np.uint8)
        resized = self.image is None or self.image.shape != shades.shape
        self.setImage(np.ascontiguousarray(shades), autoLevels=False)
        if resized or area != self._area:
            self._area = QRectF(area)
            self.setRect(area)

    def render(self) -> None:
        # Overridden for speed: pyqtgraph would convert the colour table again for each image.
        rows, columns = self.image.shape
        self.qimage = QImage(self.image.data, columns, rows, columns, QImage.Format.Format_Indexed8)
        self.qimage.setColorTable(_colour_table())


class ColourBar(QGraphicsWidget):
    """The key to a heat map's colours, with a title. It sits to the right of the plot."""

    def __init__(self, plot: Plot) -> None:
        super().__init__()
        self.scale_shown: HeatScale | None = None
        self.title = ""
        self.labels: dict[float, str] = {}
        """The text at each tick, by its share of the bar."""
        self._least_step = 0.0
        plot.plotItem.layout.addItem(self, 2, 3)
        plot.plotItem.layout.setContentsMargins(2, 4, 0, 2)
        plot.restyled.connect(self._relabel)
        self.geometryChanged.connect(self._relabel)
        self._relabel()

    def show_scale(self, scale: HeatScale | None, title: str, *, least_step: float = 0) -> None:
        """Label the bar with this scale, or hide it for None. Counts need a `least_step` of 1."""
        if scale is not None and scale.is_logarithmic:
            title = f"{title}, log scale"
        if (scale, title) != (self.scale_shown, self.title):
            self.scale_shown = scale
            self.title = title
            self._least_step = least_step
            self._relabel()

    def paint(
        self, painter: QPainter, _option: QStyleOptionGraphicsItem, _widget: QWidget | None = None
    ) -> None:
        if self.scale_shown is None:
            return
        metrics = QFontMetricsF(QApplication.font())
        line = metrics.height()
        width = self.size().width()
        height = self.size().height()
        bar = QRectF(0.4 * line, 0, 0.6 * line, height)
        painter.drawImage(bar, _gradient_image())
        painter.setFont(QApplication.font())
        painter.setPen(QColor(themes.current.muted))
        for share, text in self.labels.items():
            y = (1 - share) * height
            painter.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 2, y))
            top = min(max(y - line / 2, 0), height - line)
            place = QRectF(bar.right() + 4, top, width, line)
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, text)
        painter.translate(width - line - 2, height)
        painter.rotate(-90)
        title = metrics.elidedText(self.title, Qt.TextElideMode.ElideRight, height)
        painter.drawText(QRectF(0, 0, height, line), Qt.AlignmentFlag.AlignCenter, title)

    def _relabel(self) -> None:
        metrics = QFontMetricsF(QApplication.font())
        self.labels = {}
        if (scale := self.scale_shown) is not None:
            count = min(max(int(self.size().height() / metrics.height() / 1.6), 2), _MAX_BAR_TICKS)
            heights = scale.round_heights(count, self._least_step)
            shares = scale.share(np.array(heights)).tolist()
            self.labels = dict(zip(shares, _format_alike(heights), strict=True))
        self.update()
        # Room for five digits is always kept, so that the plot seldom changes its width.
        widest = max(map(metrics.horizontalAdvance, ["00,000", *self.labels.values()]))
        width = 2 * metrics.height() + widest + 10
        if width != self.minimumWidth():
            self.setMinimumWidth(width)
            self.setMaximumWidth(width)


def _format_alike(heights: list[float]) -> list[str]:
    """Write rising numbers in one format, with just enough decimals to tell them apart."""
    if max(map(abs, heights)) >= _EXPONENTS_FROM:
        texts = [f"{height:.3e}" for height in heights]
    else:
        step = min((b - a for a, b in pairwise(heights) if b > a), default=1)
        decimals = min(max(-math.floor(math.log10(step) + 1e-9), 0), _MAX_DECIMALS)
        texts = [f"{height:,.{decimals}f}" for height in heights]
    return [text.replace("-", "−") for text in texts]


def format_brief(value: float) -> str:
    """Format a number to three significant digits, with k, M or G if large: `12.5k`."""
    value = float(f"{value:.3g}")
    divisor, suffix = 1.0, ""
    for size, letter in ((1e3, "k"), (1e6, "M"), (1e9, "G")):
        if abs(value) >= size:
            divisor, suffix = size, letter
    return f"{round(value / divisor, 2):g}{suffix}".replace("-", "−")


@cache
def _gradient_image() -> QImage:
    """A column of pixels with the highest shade on top."""
    shades = _colours()[_SHADE_COUNT - 1 :: -1].tobytes()
    return QImage(shades, 1, _SHADE_COUNT, QImage.Format.Format_RGBA8888).copy()


@cache
def _colour_table() -> list[int]:
    return [QColor(*each).rgba() for each in _colours().tolist()]


@cache
def _colours() -> NDArray[np.uint8]:
    """Return the RGBA rows of viridis, bright for low values, and then a transparent row.

    Viridis keeps its order when printed in grey, and for people with colour blindness.
    """
    table = pg.colormap.get("viridis").getLookupTable(1.0, 0.05, _SHADE_COUNT, alpha=True)
    return np.vstack([table, np.zeros(4, dtype=np.uint8)])
