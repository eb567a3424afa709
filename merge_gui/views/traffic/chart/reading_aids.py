"""The aids for reading a chart: range rings, the scale bar, and the north and wind arrows."""

import cmath
import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.look import Colour, Look, pen
from solvers.airspace import Wind

_MIN_RING_SPACING_LINES = 3.5
_MIN_SCALE_BAR_LINES = 3.5
# At most this many rings lie between the rings' centre and the middle of the view.
_MAX_RINGS_TO_MIDDLE = 6
_MAX_RINGS = 9


def round_up_nm(at_least: float) -> float:
    """Return the smallest round distance (1, 2 or 5 times a power of ten) from `at_least` up."""
    decade = 10.0 ** math.floor(math.log10(at_least))
    return next(each * decade for each in (1, 2, 5, 10) if each * decade >= at_least)


def ring_radii_nm(projection: Projection, look: Look, centre: complex) -> list[float]:
    """Return the radii, in NM, of the range rings that may be visible."""
    distance_nm = abs(projection.centre - centre)
    step = round_up_nm(
        max(
            _MIN_RING_SPACING_LINES * look.line / projection.scale,
            distance_nm / _MAX_RINGS_TO_MIDDLE,
        )
    )
    reach = math.hypot(projection.width, projection.height) / 2 / projection.scale
    first, last = (
        max(math.ceil((distance_nm - reach) / step), 1),
        math.floor((distance_nm + reach) / step),
    )
    return [step * each for each in range(first, last + 1)[:_MAX_RINGS]]


def paint_rings(painter: QPainter, projection: Projection, look: Look, centre: complex) -> None:
    painter.setPen(pen(look.tint(look.theme.grid, 0.8)))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for miles in ring_radii_nm(projection, look, centre):
        radius = miles * projection.scale
        painter.drawEllipse(projection.pixel(centre), radius, radius)


def ring_labels(projection: Projection, look: Look, centre: complex) -> list[ChartLabel]:
    """Return the rings' labels, on the line to the farthest corner, which crosses most rings."""
    edge = 2 * look.line
    inner_area = projection.area.adjusted(edge, edge, -edge, -edge)
    ends = (
        inner_area.bottomRight(),
        inner_area.topRight(),
        inner_area.bottomLeft(),
        inner_area.topLeft(),
    )
    direction = max(
        (projection.place(each) - centre for each in ends), key=lambda s: round(abs(s), 3)
    )
    ink = look.tint(look.theme.muted, 0.75)
    return [
        ChartLabel(
            ("ring", miles),
            projection.pixel(centre + cmath.rect(miles, cmath.phase(direction))),
            (LabelLine(f"{miles:g} NM", ink),),
            gap=1,
            minor=True,
        )
        for miles in ring_radii_nm(projection, look, centre)
    ]


def paint_key(painter: QPainter, projection: Projection, look: Look, wind: Wind) -> QRectF:
    """Paint north, the scale bar and the wind in the bottom left corner, and return their box."""
    line = look.line
    gap = look.gap
    ink = look.theme.muted
    miles = round_up_nm(_MIN_SCALE_BAR_LINES * line / projection.scale)
    bar_px = miles * projection.scale
    scale_text = f"{miles:g} NM"
    wind_text = "calm"
    if wind.speed:
        wind_text = f"wind {round(wind.direction) or 360:03}° {wind.speed:g} kt"

    north_arrow_x = gap + look.width("N")
    bar_x = north_arrow_x + line
    scale_text_x = bar_x + bar_px + gap
    wind_arrow_x = scale_text_x + look.width(scale_text) + line
    wind_text_x = wind_arrow_x + 1.2 * line if wind.speed else wind_arrow_x
    width = wind_text_x + look.width(wind_text) + gap
    box = QRectF(0, projection.height - line - gap, width, line + gap)
    y = box.center().y()

    painter.fillRect(box, QColor(look.theme.canvas))
    for x, text in ((gap, "N"), (scale_text_x, scale_text), (wind_text_x, wind_text)):
        look.write(painter, QRectF(x, box.top(), look.width(text), box.height()), text, ink)
    _paint_arrow(painter, complex(north_arrow_x + line * 0.3, y), -1j * line * 0.4, ink)
    if wind.speed:
        downwind = cmath.rect(line * 0.4, math.radians(wind.direction + 90))
        _paint_arrow(painter, complex(wind_arrow_x + line * 0.4, y), downwind, ink)
    bar_end = bar_x + bar_px
    painter.setPen(pen(ink, 1.5))
    bracket = ((bar_x, y - 3), (bar_x, y + 3), (bar_end, y + 3), (bar_end, y - 3))
    painter.drawPolyline(QPolygonF([QPointF(*each) for each in bracket]))
    return box


def place_outline(centre: complex, size: complex, outline: tuple[complex, ...]) -> QPolygonF:
    """Return an outline centred on a pixel, scaled and rotated by the complex factor `size`."""
    corners = (centre + size * each for each in outline)
    return QPolygonF([QPointF(each.real, each.imag) for each in corners])


def _paint_arrow(painter: QPainter, centre: complex, half: complex, ink: Colour) -> None:
    painter.setPen(pen(ink, 1.2))
    painter.drawPolyline(place_outline(centre, half, (-1, 1, 0.3 + 0.5j, 1, 0.3 - 0.5j)))
