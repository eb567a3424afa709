"""Converts between places on a chart and pixels, with north up.

A place is a complex number: NM east of the chart's centre, plus i times NM north of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from pyqtgraph.functions import create_qpolygonf, ndarray_from_qpolygonf
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from solvers.airspace.chart.chart import MAX_MILES_FROM_CENTRE
from solvers.airspace.flight.path import Places

_MIN_PX_PER_NM = 0.05
_MAX_PX_PER_NM = 200.0
_MIN_FITTED_SPAN_NM = 20


@dataclass(frozen=True)
class Projection:
    """A view of `width` by `height` pixels around the place `centre`, at `scale` pixels per NM."""

    width: float
    height: float
    centre: complex = 0j
    scale: float = 5.0

    @property
    def area(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    def pixel(self, place: complex) -> QPointF:
        step = (place - self.centre) * self.scale
        return QPointF(self.width / 2 + step.real, self.height / 2 - step.imag)

    def place(self, pixel: QPointF) -> complex:
        step = complex(pixel.x() - self.width / 2, self.height / 2 - pixel.y())
        return self.centre + step / self.scale

    def pixels(self, places: Places | Sequence[complex]) -> Places:
        """Convert many places at once. Each pixel is returned as x + iy."""
        steps = (np.asarray(places, dtype=np.complex128) - self.centre) * self.scale
        return steps.conj() + complex(self.width, self.height) / 2

    def polygon(self, places: Places | Sequence[complex]) -> QPolygonF:
        pixels = self.pixels(places)
        polygon: QPolygonF = create_qpolygonf(len(pixels))
        ndarray_from_qpolygonf(polygon)[:] = np.column_stack((pixels.real, pixels.imag))
        return polygon

    def fit_painter(self, painter: QPainter, area: QRectF) -> None:
        """Transform and clip a painter so that the whole picture fills `area`."""
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        painter.translate(area.topLeft())
        painter.scale(area.width() / self.width, area.height() / self.height)

    def resized(self, width: float, height: float) -> "Projection":
        return replace(self, width=width, height=height)

    def centred(self, place: complex) -> "Projection":
        """Return the view centred on a place, but no farther out than a chart can extend."""
        return replace(self, centre=place / max(abs(place) / MAX_MILES_FROM_CENTRE, 1))

    def panned(self, by: QPointF) -> "Projection":
        """Return the view with the picture moved by a distance in pixels."""
        return self.centred(self.centre - complex(by.x(), -by.y()) / self.scale)

    def zoomed(self, factor: float, about: QPointF | None = None) -> "Projection":
        """Return the view magnified by `factor`, keeping the place at the pixel `about` still."""
        scale = min(max(self.scale * factor, _MIN_PX_PER_NM), _MAX_PX_PER_NM)
        fixed = self.centre if about is None else self.place(about)
        return replace(self, scale=scale).centred(
            fixed + (self.centre - fixed) * self.scale / scale
        )

    def fitting(self, places: Places | Sequence[complex], margin: float) -> "Projection":
        """Return the view that shows all these places, with `margin` pixels free on each side."""
        places = np.asarray(places, dtype=np.complex128)
        if len(places) == 0:
            return self
        low = complex(places.real.min(), places.imag.min())
        span = complex(places.real.max(), places.imag.max()) - low
        scale = min(
            max(room - 2 * margin, room / 2) / max(miles, _MIN_FITTED_SPAN_NM)
            for room, miles in ((self.width, span.real), (self.height, span.imag))
        )
        return replace(self, centre=low + span / 2, scale=max(scale, _MIN_PX_PER_NM))
