"""Paints the flights on a chart at one moment: symbols, data blocks and losses of separation."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.views.traffic.chart.labels import ChartLabel, LabelLine, LabelPlacer, write_label
from merge_gui.views.traffic.chart.lines import simplify_line
from merge_gui.views.traffic.chart.projection import Projection
from merge_gui.views.traffic.chart.reading_aids import place_outline
from merge_gui.views.traffic.look import Look, Symbol, faded, pen
from merge_gui.views.traffic.map.picture import AIRCRAFT_OUTLINE
from solvers.airspace import Flight, Loss, State
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.flight.words import Spoken

_CLEARANCE_SHOWN_S = 60
"""How long a clearance stays in its aircraft's data block."""
_MAX_BLOCKS = 60
_BLOCK_RINGS = 4
_LOSS_LABEL_RINGS = 3
# Below this zoom, a data block has only the callsign, unless its aircraft needs attention.
_FULL_BLOCK_PX_PER_NM = 4.5


class Airborne(NamedTuple):
    """An aircraft in the air: its state, the clearances spoken to it, and how it is marked."""

    state: State
    spoken: Sequence[Spoken]
    selected: bool
    troubled: bool
    cleared_ft: int | None = None
    """The level to which it is cleared, or None while it follows the heights of its track."""


def paint_loss_sites(
    painter: QPainter, projection: Projection, look: Look, losses: Iterable[Loss]
) -> None:
    """Paint a cross at the place of each loss of separation."""
    for loss in losses:
        at = projection.pixel(loss.place)
        look.mark(painter, Symbol.CONFLICT, at, look.line * 0.4, look.theme.unsafe)


def paint_flight_path(
    painter: QPainter, projection: Projection, look: Look, flight: Flight
) -> None:
    """Paint the whole path of a flight, with a dot where each clearance is given."""
    painter.setPen(pen(faded(look.theme.selection, 0.8), 1.5))
    painter.drawPolyline(projection.polygon(simplify_line(flight.motion.place)))
    painter.setBrush(QColor(look.theme.canvas))
    times = np.array([each.time for each in flight.clearances], np.float64)
    for place in flight.motion.at(times).place.tolist():
        painter.drawEllipse(projection.pixel(place), 3, 3)


class TrafficPainter:
    """Paints aircraft with data blocks, and keeps each block in its place between frames."""

    def __init__(self) -> None:
        self.blocks: dict[str, QRectF] = {}
        """Where each aircraft's data block was last drawn."""
        self._placer = LabelPlacer()

    def paint(
        self,
        painter: QPainter,
        projection: Projection,
        look: Look,
        time: float,
        airborne: Mapping[str, Airborne],
        *,
        losses: Iterable[Loss],
        keep_off: Sequence[QRectF],
        avoid: Sequence[QRectF],
    ) -> None:
        """Paint one frame. Data blocks stay out of `keep_off`, and if possible out of `avoid`."""
        theme = look.theme
        size = look.line * 0.5
        current_losses = [
            loss
            for loss in losses
            if loss.first <= time < loss.last + 1 and all(name in airborne for name in loss.ids)
        ]
        labels = [_paint_loss(painter, projection, look, loss, airborne) for loss in current_losses]
        zoomed_in = projection.scale >= _FULL_BLOCK_PX_PER_NM
        alarmed = {name for loss in current_losses for name in loss.ids}
        symbols = []
        # The aircraft nearest to landing are placed first, so a new one displaces no block.
        for name, each in airborne.items():
            at = projection.pixel(each.state.place)
            alarm = name in alarmed or each.troubled
            if alarm:
                ink = theme.unsafe
            elif each.selected:
                ink = theme.selection
            else:
                ink = theme.text
            if each.selected:
                painter.setPen(pen(theme.selection, 1.5))
                painter.setBrush(faded(theme.selection, 0.15))
                painter.drawEllipse(at, size * 1.4, size * 1.4)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(ink))
            heading = cmath.rect(size, -angle_of(each.state.course))
            painter.drawPolygon(place_outline(complex(at.x(), at.y()), heading, AIRCRAFT_OUTLINE))
            symbols.append(QRectF(at - QPointF(size, size) / 2, at + QPointF(size, size) / 2))
            clearance_lines = tuple(_recent_clearance_lines(each.spoken, time, theme.reference))
            needed = alarm or each.selected or bool(clearance_lines)
            lines = [LabelLine(name, ink, bold=True, inverse=True)]
            if needed or zoomed_in:
                lines.append(_level_and_speed(each, ink))
            lines += clearance_lines
            if needed or len(labels) < _MAX_BLOCKS:
                labels.append(
                    ChartLabel(
                        name,
                        at,
                        tuple(lines),
                        gap=size * 1.5,
                        rings=_BLOCK_RINGS,
                        needed=needed,
                        lines_hug_anchor=True,
                    )
                )
        boxes = self._placer.place(
            labels, look, projection.area, keep_off=[*keep_off, *symbols], avoid=avoid
        )
        for label in labels:
            if (box := boxes.get(label.key)) is not None:
                write_label(painter, look, label, box)
        self.blocks = {name: boxes[name] for name in airborne if name in boxes}


def _level_and_speed(aircraft: Airborne, ink: str) -> LabelLine:
    """Return the line with the height in hundreds of feet and the indicated airspeed in knots.

    On the way to a cleared level, an arrow and that level follow the height.
    """
    height = round(aircraft.state.altitude / 100)
    cleared = height if aircraft.cleared_ft is None else round(aircraft.cleared_ft / 100)
    text = f"{height:03}"
    if cleared != height:
        arrow = "↑" if cleared > height else "↓"
        text += f"{arrow}{cleared:03}"
    return LabelLine(f"{text} {round(aircraft.state.airspeed)}", ink)


def _recent_clearance_lines(
    spoken: Iterable[Spoken], time: float, colour: str
) -> Iterator[LabelLine]:
    for each in spoken:
        if each.time <= time < each.time + _CLEARANCE_SHOWN_S:
            yield from (LabelLine(part, colour) for part in each.text.split(", "))


def _paint_loss(
    painter: QPainter,
    projection: Projection,
    look: Look,
    loss: Loss,
    airborne: Mapping[str, Airborne],
) -> ChartLabel:
    one, other = (airborne[name].state for name in loss.ids)
    middle = projection.pixel((one.place + other.place) / 2)
    miles = abs(one.place - other.place)
    radius = miles / 2 * projection.scale + look.line * 0.8
    painter.setPen(pen(look.theme.unsafe, 2))
    painter.setBrush(faded(look.theme.unsafe, 0.14))
    painter.drawEllipse(middle, radius, radius)
    if loss.wake_miles is None:
        rounded_ft = abs(one.altitude - other.altitude) // 10 * 10
        text = f"{_round_down_nm(miles):g} NM, {rounded_ft:,.0f} ft"
    else:
        # The wake distance is measured along the trail, and the monitor keeps only its least value.
        text = f"wake: down to {_round_down_nm(loss.miles):g} NM, needs {loss.wake_miles:g}"
    line = LabelLine(text, look.theme.unsafe, bold=True)
    # One pair can break both rules at once.
    key = loss.ids, loss.wake_miles
    return ChartLabel(key, middle, (line,), gap=radius, rings=_LOSS_LABEL_RINGS, needed=True)


def _round_down_nm(miles: float) -> float:
    """Round down to a tenth, as the banner does, so that a loss never reads as the minimum."""
    return math.floor(miles * 10) / 10
