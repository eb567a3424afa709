"""The base class of a review's plots, and the shape of their bars."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath

from merge_gui.views.plots.sketch import Sketch, Tint
from merge_gui.views.plots.themed_plot import Plot
from merge_gui.views.widgets.theme import themes
from solvers.studies.recordings.review import Review

HEADROOM = 1.08
"""An axis reaches this many times the greatest value on it."""
_REPORT_SCALE = 2


class ReviewPlot(Plot):
    """A plot of a review, or of one of its days. Subclasses implement `draw`.

    The arguments are those of `Plot`.
    """

    def __init__(self, name: str, **options: Any) -> None:
        super().__init__(name, **options)
        self.sketch = Sketch(self)
        self._shown: tuple[Review, date] | None = None
        self.restyled.connect(self._redraw)

    def show_review(self, review: Review, day: date) -> None:
        """Draw `review`. A plot of a single day shows `day`."""
        self._shown = (review, day)
        self._redraw()

    def draw(self, review: Review, day: date) -> None:
        """Set the strokes, the key and the ranges, in the colours of the current theme."""
        raise NotImplementedError

    def image_for_report(self, size: QSize) -> QImage:
        """Paint the plot at exactly `size`, even below the minimum size of a saved picture."""
        self.plotItem.legend.set_on_paper(True)
        self._resize_now(size)
        image = QImage(size * _REPORT_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_REPORT_SCALE)
        with QPainter(image) as painter:
            self.paint_picture(painter, QRectF(self.rect()))
        image.setDevicePixelRatio(1)
        return image

    def _redraw(self) -> None:
        if self._shown is not None:
            self.draw(*self._shown)


def bars(boxes: Iterable[QRectF], colour: str) -> Tint:
    """Return a stroke that fills `boxes`, which are in the units of the axes."""
    area = QPainterPath()
    for box in boxes:
        area.addRect(box)
    return Tint(area, QColor(colour), QColor(themes.current.canvas))
