"""The aids for reading a chart: range rings, the scale bar, north, the wind and the legend."""

import cmath
import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.look import Colour, Look, pen
from solvers.airspace import Wind
from solvers.rounding import round_up

_MIN_RING_SPACING_LINES = 4
_MIN_SCALE_BAR_LINES = 3.5
# At most this many rings lie between the rings' centre and the middle of the view.
_MAX_RINGS_TO_MIDDLE = 6
_MAX_RINGS = 9
_LEGEND_SAMPLE_LINES = 1.8
TRIANGLE = (-1j, 0.9 + 0.6j, -0.9 + 0.6j)
"""The outline of a published fix. An invented one is round."""


def track_colour(look: Look) -> QColor:
    """Return the colour of a route that has traffic."""
    return look.tint(look.theme.muted, 0.85)


def idle_colour(look: Look) -> QColor:
    """Return the faint colour of a track or a fix that has no traffic."""
    return look.tint(look.theme.muted, 0.33)


def line_pen(colour: Colour, width: float, *, invented: bool) -> QPen:
    """Return the pen for a line of the chart: dashed if it is invented, and otherwise solid."""
    return pen(colour, width, Qt.PenStyle.DashLine if invented else Qt.PenStyle.SolidLine)


def ring_radii_nm(projection: Projection, look: Look, centre: complex) -> list[float]:
    """Return the radii, in NM, of the range rings that may be visible."""
    distance_nm = abs(projection.centre - centre)
    step = round_up(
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
    miles = round_up(_MIN_SCALE_BAR_LINES * line / projection.scale)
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


def paint_legend(
    painter: QPainter, look: Look, key: QRectF, *, invented: bool, idle: bool
) -> QRectF:
    """Paint a row above the box `key` that explains the kinds of line, and return its box.

    `invented` and `idle` say whether the chart has invented parts, and tracks without traffic. With
    neither, there is nothing to explain and the box is empty.
    """
    # The text, the colour, and whether the sample is drawn as invented.
    entries = []
    if invented:
        entries += [
            ("published", track_colour(look), False),
            ("invented", track_colour(look), True),
        ]
    if idle:
        entries.append(("no traffic", idle_colour(look), False))
    box = QRectF(0, key.top() - look.line, 0, look.line)
    y = box.center().y()
    sample_px = _LEGEND_SAMPLE_LINES * look.line
    symbol_px = 0.24 * look.line
    for text, colour, is_invented in entries:
        left = box.right() + look.gap
        text_box = QRectF(left + sample_px + look.gap, box.top(), look.width(text), look.line)
        entry_box = QRectF(box.topRight(), text_box.bottomRight() + QPointF(look.gap, 0))
        painter.fillRect(entry_box, QColor(look.theme.canvas))
        painter.setPen(line_pen(colour, 1.5, invented=is_invented))
        painter.drawLine(QPointF(left, y), QPointF(left + sample_px, y))
        painter.setPen(pen(colour))
        painter.setBrush(QColor(look.theme.canvas))
        if is_invented:
            painter.drawEllipse(QPointF(left + symbol_px, y), symbol_px * 0.75, symbol_px * 0.75)
        else:
            painter.drawPolygon(place_outline(complex(left + symbol_px, y), symbol_px, TRIANGLE))
        look.write(painter, text_box, text, look.theme.muted)
        box.setRight(entry_box.right())
    return box if entries else QRectF()


def place_outline(centre: complex, size: complex, outline: tuple[complex, ...]) -> QPolygonF:
    """Return an outline centred on a pixel, scaled and rotated by the complex factor `size`."""
    corners = (centre + size * each for each in outline)
    return QPolygonF([QPointF(each.real, each.imag) for each in corners])


def _paint_arrow(painter: QPainter, centre: complex, half: complex, ink: Colour) -> None:
    painter.setPen(pen(ink, 1.2))
    painter.drawPolyline(place_outline(centre, half, (-1, 1, 0.3 + 0.5j, 1, 0.3 - 0.5j)))
