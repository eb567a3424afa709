"""Painting the three diagrams of the operated capacity study.

They use no widget, so the window and the PDF report share them.
"""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from merge_gui.views.traffic.look import CENTRE, LEFT, RIGHT, Look
from solvers.rounding import round_up
from solvers.studies.capacity.operated.performance import Performance
from solvers.studies.capacity.operated.search import OperatedCapacity
from solvers.studies.capacity.operated.study import OperatedFindings
from solvers.studies.capacity.operated.tables import capacities_by_design
from solvers.studies.capacity.operated.wording import rate_text

_RATE_LABEL = "Aircraft an hour"


class _LinearScale(NamedTuple):
    """Maps values from 0 to `top` onto pixel positions from `start` to `end`."""

    top: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (self.end - self.start) * value / self.top

    def ticks(self, room: float) -> list[float]:
        """Return round values that are at least `room` pixels apart."""
        step = round_up(self.top * room / max(abs(self.end - self.start), 1))
        return [step * at for at in range(int(self.top / step) + 1)]


class _Bar(NamedTuple):
    """A bar of the waterfall chart, from `start` to `end` aircraft an hour."""

    name: str
    start: float
    end: float
    label: str
    colour: str


class _DelayCurve(NamedTuple):
    name: str
    points: Sequence[Performance]
    capacity: OperatedCapacity | None
    colour: str
    style: Qt.PenStyle


def paint_costs(painter: QPainter, area: QRectF, look: Look, findings: OperatedFindings) -> None:
    """Paint a waterfall chart from the theoretical ceiling down to the operated capacity.

    Each step is the capacity lost to one cause. Until the causes are known there is a single step.
    """
    if (found := findings.capacity or findings.rough) is None:
        return
    theme, level = look.theme, findings.study.ceiling
    bars = [_Bar("Ceiling", 0.0, level, f"{level:.1f}", theme.muted)]
    if not findings.costs:
        rate = found.rate or 0
        bars.append(_Bar("Causes not yet known", level, rate, "", theme.grid))
        level = rate
    for cause, amount in findings.costs:
        words = f"{-amount:+.1f}".replace("-", "−") if round(amount, 1) else "0"
        colour = theme.hues.orange if amount > 0 else theme.hues.green
        bars.append(_Bar(cause, level, level - amount, words, colour))
        level -= amount
    is_estimate = findings.capacity is None and bool(found.rate)
    about = "about " if is_estimate else ""
    bars.append(_Bar("Operated", 0, level, about + rate_text(found), theme.selection))
    frame = area.adjusted(3 * look.line, 1.6 * look.line, -look.line, -1.6 * look.line)
    y = _LinearScale(
        1.1 * max(max(bar.start, bar.end) for bar in bars), frame.bottom(), frame.top()
    )
    _paint_left_axis(painter, frame, look, y, _RATE_LABEL)
    width = frame.width() / len(bars)
    for place, (name, start, end, words, colour) in enumerate(bars):
        left, top = frame.left() + place * width, y(max(start, end))
        height = max(y(min(start, end)) - top, 1.5)
        painter.fillRect(QRectF(left + 0.18 * width, top, 0.64 * width, height), QColor(colour))
        if place < len(bars) - 1:
            painter.setPen(QColor(theme.muted))
            painter.drawLine(QLineF(left + 0.82 * width, y(end), left + 1.18 * width, y(end)))
        label = QRectF(left, top - 1.1 * look.line, width, look.line)
        look.write(painter, label, words, theme.text, CENTRE, bold=True)
        label.moveTop(frame.bottom() + 0.3 * look.line)
        look.write(painter, label, name, theme.text, CENTRE)


def paint_gain(painter: QPainter, area: QRectF, look: Look, findings: OperatedFindings) -> None:
    """Paint mean delay against demand, for optimised and for first-come, first-served operation."""
    theme, limit = look.theme, findings.study.trial.limits.delay
    curves = [
        _DelayCurve(
            "Optimised",
            findings.points(),
            findings.capacity,
            theme.selection,
            Qt.PenStyle.SolidLine,
        ),
        _DelayCurve(
            "First come, first served",
            findings.points(in_turn=True),
            findings.in_turn,
            theme.hues.orange,
            Qt.PenStyle.DashLine,
        ),
    ]
    if not (points := [point for curve in curves for point in curve.points]):
        return
    frame = area.adjusted(3 * look.line, 1.6 * look.line, -look.line, -2.5 * look.line)
    longest = max(max(point.delay.value for point in points), 1)
    # Include the delay limit if it is near the curves, and cut off delays far above it.
    top = 1.1 * min(max(longest, min(limit, 3 * longest)), max(2 * limit, 1))
    x = _LinearScale(1.05 * max(point.rate for point in points), frame.left(), frame.right())
    y = _LinearScale(top, frame.bottom(), frame.top())
    _paint_left_axis(painter, frame, look, y, "Mean delay (s)")
    _paint_bottom_axis(painter, frame, look, x, "Demand (aircraft an hour)")
    if limit < top:
        painter.setPen(QPen(QColor(theme.unsafe), 1, Qt.PenStyle.DashLine))
        painter.drawLine(QLineF(frame.left(), y(limit), frame.right(), y(limit)))
        box = QRectF(frame.left() + look.gap, y(limit) - look.line, frame.width(), look.line)
        look.write(painter, box, f"limit {limit:g} s", theme.unsafe)
    key = QRectF(frame.right(), area.top() + 0.2 * look.line, 0, look.line)
    for name, flown, found, colour, style in reversed(curves):
        pen = QPen(QColor(colour), 2, style)
        places = {point.rate: QPointF(x(point.rate), y(point.delay.value)) for point in flown}
        at_capacity = places.get(found.rate) if found and found.rate else None
        _paint_curve(painter, frame, pen, list(places.values()), at_capacity)
        words = f"{name}: {rate_text(found)} an hour" if found else name
        key.setRect(key.left() - look.width(words) - 2, key.top(), look.width(words) + 2, look.line)
        look.write(painter, key, words, theme.text)
        painter.setPen(pen)
        middle = key.center().y()
        painter.drawLine(QLineF(key.left() - 2 * look.line, middle, key.left() - look.gap, middle))
        key.translate(-3 * look.line, 0)


def designs_height(look: Look, findings: OperatedFindings) -> float:
    """Return the height in pixels that `paint_designs` needs."""
    return look.line * (3 + 1.6 * len(capacities_by_design(findings)))


def paint_designs(painter: QPainter, area: QRectF, look: Look, findings: OperatedFindings) -> None:
    """Paint a bar for each design's capacity, with its 95 % confidence interval."""
    theme, rows = look.theme, capacities_by_design(findings)
    if not (known := [found for _, found in rows if isinstance(found, OperatedCapacity)]):
        return
    names = min(max(look.width(name) for name, _ in rows) + look.line, area.width() / 3)
    frame = area.adjusted(names, 0.3 * look.line, -look.line, -2.5 * look.line)
    x = _LinearScale(1.2 * max(found.high or 1 for found in known), frame.left(), frame.right())
    _paint_bottom_axis(painter, frame, look, x, f"{_RATE_LABEL}, with the 95 % interval")
    height = min(frame.height() / len(rows), 2.4 * look.line)
    for place, (name, found) in enumerate(rows):
        middle = frame.top() + (place + 0.5) * frame.height() / len(rows)
        box = QRectF(area.left(), middle - look.line / 2, names - look.gap, look.line)
        look.write(painter, box, name, theme.text, RIGHT)
        words, end = "no figure" if found else "…", frame.left()
        if isinstance(found, OperatedCapacity):
            rate, low, end = (x(each or 0) for each in (found.rate, found.low, found.high))
            bar = QRectF(frame.left(), middle - 0.32 * height, rate - frame.left(), 0.64 * height)
            painter.fillRect(
                bar,
                QColor(theme.selection if name == findings.study.present_name else theme.hues.grey),
            )
            painter.setPen(QPen(QColor(theme.text), 1.5))
            painter.drawLine(QLineF(low, middle, end, middle))
            for at in (low, end):
                painter.drawLine(QLineF(at, middle - 0.15 * height, at, middle + 0.15 * height))
            words = rate_text(found)
        box.setRect(end + look.gap, box.top(), area.right() - end - look.gap, look.line)
        look.write(painter, box, words, theme.text, LEFT, bold=True)


def _paint_curve(
    painter: QPainter, frame: QRectF, pen: QPen, places: Sequence[QPointF], ringed: QPointF | None
) -> None:
    painter.save()
    painter.setClipRect(frame, Qt.ClipOperation.IntersectClip)
    painter.setPen(pen)
    painter.drawPolyline(places)
    painter.setPen(QPen(pen.color(), 2))
    painter.setBrush(pen.color())
    for place in places:
        painter.drawEllipse(place, 1.5, 1.5)
    if ringed is not None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(ringed, 7, 7)
    painter.restore()


def _paint_left_axis(
    painter: QPainter, frame: QRectF, look: Look, y: _LinearScale, title: str
) -> None:
    left, line = frame.left() - 3 * look.line, look.line
    for tick in y.ticks(1.8 * line):
        painter.setPen(QColor(look.theme.grid))
        painter.drawLine(QLineF(frame.left(), y(tick), frame.right(), y(tick)))
        box = QRectF(left, y(tick) - line / 2, 3 * line - look.gap, line)
        look.write(painter, box, f"{tick:g}", look.theme.muted, RIGHT)
    box = QRectF(left + look.gap, frame.top() - 1.4 * line, frame.width(), line)
    look.write(painter, box, title, look.theme.muted)


def _paint_bottom_axis(
    painter: QPainter, frame: QRectF, look: Look, x: _LinearScale, title: str
) -> None:
    top, line = frame.bottom() + 0.2 * look.line, look.line
    for tick in x.ticks(3 * line):
        painter.setPen(QColor(look.theme.grid))
        painter.drawLine(QLineF(x(tick), frame.top(), x(tick), frame.bottom()))
        box = QRectF(x(tick) - 1.5 * line, top, 3 * line, line)
        look.write(painter, box, f"{tick:g}", look.theme.muted, CENTRE)
    box = QRectF(frame.left(), top + line, frame.width(), line)
    look.write(painter, box, title, look.theme.muted, CENTRE)
