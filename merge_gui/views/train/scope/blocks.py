"""Draws an aircraft on the radar: its symbol, trail, speed vector and data block."""

import cmath

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from merge_gui.training.scope.aids.advice import ON_TIME_S
from merge_gui.training.scope.aids.alerts import Alert
from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.sky import Sky
from merge_gui.views.traffic.chart import ChartLabel, LabelLine, Projection
from merge_gui.views.traffic.chart.labels import nearest_in
from merge_gui.views.traffic.look import Look, faded, pen
from merge_gui.views.widgets.theme import Theme
from solvers.airspace import Flight
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.flight.path import Places
from solvers.model.clock import format_duration

LEGEND = (
    "A data block has the callsign and wake class, and then the level in hundreds of feet and the "
    "ground speed. In blue is what you have assigned: a heading (H090), a level (A050 or F080), a "
    "speed (S210), EXT or HOLD. Last are the seconds to lose. A red block warns of something "
    "that would fail you, and an amber one of short spacing, which costs points. The small ring "
    "near an aircraft is where it would be at exactly the least interval."
)
_PATH_STEP_S = 3
# The speed vector ends where the aircraft will be in half a minute.
_VECTOR_HOURS = 0.5 / 60
_CLIMB_ARROWS = {1: "↑", 0: "", -1: "↓"}


def alert_colour(alert: Alert, theme: Theme) -> str:
    """Return red for what fails the session, and amber for what only costs points."""
    return theme.unsafe if alert.fails else theme.caution


def target_colour(target: Target, theme: Theme, chosen: bool) -> str:
    """Return an aircraft's colour: in alert, selected, not yet entered, or ordinary."""
    if target.alert:
        return alert_colour(target.alert, theme)
    if chosen:
        return theme.selection
    return theme.muted if target.enters_in else theme.text


def data_block(
    target: Target, sky: Sky, projection: Projection, look: Look, chosen: bool
) -> ChartLabel:
    """Return an aircraft's data block. It names the runway if there are several."""
    theme = look.theme
    state = target.state
    ink_colour = target_colour(target, theme, chosen)
    with_final = len(sky.world.finals) > 1
    lines = [
        LabelLine(target.alert.tag if target.alert else "", ink_colour, bold=True, inverse=True),
        LabelLine(_identity_text(target, with_final), ink_colour, bold=True),
        LabelLine(_motion_text(target), ink_colour),
        LabelLine(_clearances_text(target, sky.chart.transition_altitude), theme.hues.blue),
    ]
    if (advice := target.advice) is not None:
        on_time = abs(advice.to_lose) <= ON_TIME_S and not advice.urgent and not target.awaits_turn
        colour = theme.safe if on_time and not target.alert else theme.caution
        lines.append(LabelLine(advice.text, colour, advice.urgent))
    shown = tuple(each for each in lines if each.text)
    anchor = projection.pixel(state.place)
    return ChartLabel(target.callsign, anchor, shown, gap=look.line * 0.9, rings=5, needed=True)


def symbol_box(target: Target, projection: Projection, look: Look) -> QRectF:
    """Return the square of an aircraft's symbol, in pixels."""
    box = QRectF(0, 0, look.line * 0.5, look.line * 0.5)
    box.moveCenter(projection.pixel(target.state.place))
    return box


def vector_end(target: Target) -> complex:
    """Return the end of an aircraft's speed vector, as a place on the chart."""
    state = target.state
    return state.place + cmath.rect(state.groundspeed * _VECTOR_HOURS, angle_of(state.course))


def covered_places(target: Target) -> Places:
    """Return places along an aircraft's trail and speed vector, which data blocks should avoid."""
    here = target.state.place
    trail_end = target.trail[-1] if target.trail else here
    return np.concatenate([np.linspace(here, end, 12) for end in (trail_end, vector_end(target))])


def cleared_path(flight: Flight, now: int) -> Places:
    """Return places along the path that a flight will take from `now`, if nothing more is said.

    The path of a heading ends at the edge of the area.
    """
    ends = min((time for time in flight.edge_times if time > now), default=flight.end)
    first = max(now - flight.entry, 0)
    return flight.seconds.place[first : round(ends) - flight.entry + 1 : _PATH_STEP_S]


def paint_target(
    painter: QPainter, target: Target, projection: Projection, look: Look, chosen: bool
) -> None:
    """Paint an aircraft's trail, spacing mark, speed vector and symbol."""
    theme = look.theme
    state = target.state
    ink_colour = target_colour(target, theme, chosen)
    here = projection.pixel(state.place)
    painter.setPen(Qt.PenStyle.NoPen)
    for age, place in enumerate(target.trail):
        painter.setBrush(faded(ink_colour, 0.8 - 0.11 * age))
        painter.drawEllipse(projection.pixel(place), 1.7, 1.7)
    if target.mark is not None:
        colour = theme.caution if target.too_close else theme.safe
        mark = projection.pixel(target.mark)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(pen(faded(colour, 0.55), 1, Qt.PenStyle.DotLine))
        painter.drawLine(here, mark)
        painter.setPen(pen(colour, 1.5))
        painter.drawEllipse(mark, look.line * 0.33, look.line * 0.33)
    painter.setPen(pen(ink_colour, 1.3))
    if not target.enters_in:
        painter.drawLine(here, projection.pixel(vector_end(target)))
    painter.setBrush(QColor(theme.canvas if target.enters_in else ink_colour))
    painter.drawRect(symbol_box(target, projection, look))


def paint_leader(painter: QPainter, label: ChartLabel, box: QRectF) -> None:
    """Paint the line from an aircraft to its data block, which shows whose block it is."""
    painter.setPen(pen(faded(label.lines[0].colour, 0.55)))
    painter.drawLine(label.anchor, nearest_in(box, label.anchor))


def _identity_text(target: Target, with_final: bool) -> str:
    words = [target.callsign, target.wake]
    if target.priority:
        words.append("★")
    if with_final:
        words.append(target.final)
    return " ".join(filter(None, words))


def _motion_text(target: Target) -> str:
    if target.enters_in:
        return f"in {format_duration(target.enters_in)}"
    level = round(target.state.altitude / 100)
    return f"{level:03}{_CLIMB_ARROWS[target.climb]} {target.state.groundspeed:.0f}"


def _clearances_text(target: Target, transition_altitude_ft: float) -> str:
    words = []
    if target.heading:
        words.append(f"H{target.heading:03}")
    if target.level:
        letter = "F" if target.level > transition_altitude_ft else "A"
        words.append(f"{letter}{target.level // 100:03}")
    if target.assigned:
        words.append(f"S{target.assigned}")
    if target.doing:
        words.append(target.doing)
    return " ".join(words)
