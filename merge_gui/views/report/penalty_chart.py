"""The report's drawing of the criterion's penalty curve, with a dot for each aircraft."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from merge_gui.views.report.pages import font
from merge_gui.views.widgets.theme import LIGHT
from merge_gui.wording import format_cost
from solvers import Criterion
from solvers.arrays import Ints
from solvers.criteria.user_defined import MAX_PENALTY
from solvers.rounding import round_up

_MIN_REACH_S = 90


def paint_penalty(criterion: Criterion, deviations: Ints, painter: QPainter, area: QRectF) -> None:
    """Paint the penalty curve in `area`, and a dot at each of `deviations`, in seconds.

    The longest tenth of the delays may be left out, since it would flatten the shape near zero.
    """
    long_delay = np.quantile(deviations, 0.9) if len(deviations) else 0
    reach = max(_MIN_REACH_S, 2 * criterion.values().get("delta", 0), 1.1 * float(long_delay))
    xs = np.linspace(min(-_MIN_REACH_S * 2 / 3, deviations.min(initial=0)), reach, 600)
    # A step may lie beside any aircraft, and a formula may be undefined outside the windows.
    xs = np.union1d(xs, [-1, 0, 1, *deviations[deviations <= reach]])
    xs = xs[(np.abs(criterion(xs)) < MAX_PENALTY) | (xs == 0) | (xs == 1)]
    ys = criterion(xs)
    low, high = min(ys.min(), 0), max(ys.max(), 1) * 1.05
    plot = area.adjusted(64, 20, -12, -34)

    def to_page(x: float, y: float) -> QPointF:
        across, up = (x - xs[0]) / (xs[-1] - xs[0]), (y - low) / (high - low)
        return QPointF(plot.left() + across * plot.width(), plot.bottom() - up * plot.height())

    def label(text: str, box: QRectF, side: Qt.AlignmentFlag) -> None:
        painter.setPen(QColor(LIGHT.muted))
        painter.drawText(box, side | Qt.AlignmentFlag.AlignVCenter, text)

    painter.setFont(font(small=True))
    for x in _round_ticks(xs[0], xs[-1], 10):
        painter.setPen(QColor(LIGHT.grid))
        painter.drawLine(to_page(x, low), to_page(x, high))
        box = QRectF(to_page(x, low).x() - 30, plot.bottom() + 2, 60, 14)
        label(format_cost(x), box, Qt.AlignmentFlag.AlignHCenter)
    for y in _round_ticks(low, high, 5):
        painter.setPen(QColor(LIGHT.grid))
        painter.drawLine(to_page(xs[0], y), to_page(xs[-1], y))
        label(
            format_cost(y),
            QRectF(area.left(), to_page(0, y).y() - 7, 60, 14),
            Qt.AlignmentFlag.AlignRight,
        )
    label("Cost f(x)", QRectF(area.left(), area.top(), 120, 14), Qt.AlignmentFlag.AlignLeft)
    shown = deviations[deviations <= reach]
    beyond = (
        f", {len(deviations) - len(shown)} more lie beyond" if len(shown) < len(deviations) else ""
    )
    caption = f"Deviation x from the nominal time (s); each dot is an aircraft{beyond}"
    label(
        caption,
        QRectF(plot.left(), area.bottom() - 16, plot.width(), 16),
        Qt.AlignmentFlag.AlignHCenter,
    )

    painter.setPen(QPen(QColor(LIGHT.text), 1.5))
    painter.drawPolyline(QPolygonF(list(map(to_page, xs, ys))))
    painter.setPen(QPen(QColor(LIGHT.canvas), 0.5))
    painter.setBrush(QColor(LIGHT.series[1]))
    for x in np.unique(shown):
        painter.drawEllipse(to_page(x, float(criterion(x))), 3.5, 3.5)


def _round_ticks(low: float, high: float, most: int) -> list[float]:
    step = round_up((high - low) / most)
    return [step * k for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
