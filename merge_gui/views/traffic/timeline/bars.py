"""The bar that shows an aircraft's window on the timeline, split into bands by action."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPolygonF

from merge_gui.views.traffic.colours import action_colour
from merge_gui.views.traffic.look import Look, faded, pen
from merge_gui.views.traffic.time_windows import cut_at
from solvers import Action, Leg, Route, Scenario
from solvers.model.points import BranchPath
from solvers.validation import MAX_SPAN

_MIN_BAND_WIDTH_PX = 2


def bands(
    scenario: Scenario, index: int, path: BranchPath | None = None, point: str | None = None
) -> Iterator[tuple[Action, int, int]]:
    """Yield an aircraft's reachable times as (action, first, last), leaving out gaps and closures.

    If `path` is given, the times are those on that path, at `point` or else at the path's end. The
    action of a band is the mildest one that reaches its times.
    """
    nominal = scenario.aircraft[index].nominal
    route = scenario.route_of(index)
    if path is None:
        pieces = scenario.reachable_times(index)
        zones = _zones(route, ())
    else:
        part = cut_at(path, point or path.final)
        pieces = scenario.reachable_along(index, part)[-1]
        zones = _zones(route, part.legs)
        nominal += part.longer
    for first, last in pieces:
        only_nominal = first == nominal and last == nominal
        if only_nominal:
            yield Action.NONE, first, last
        for action, after, until in zones:
            start, end = max(first, nominal + after), min(last, nominal + until)
            # The first second of a zone is still reached by the milder action before it.
            single_second = start == end and end != nominal and end > nominal + after
            if start < end or single_second:
                yield action, start, end


def paint_band(painter: QPainter, look: Look, action: Action, box: QRectF) -> None:
    """Paint one band of a bar, in a shape that tells its action even without colour.

    Speeding up is an arrow, slowing down a plain bar, stretching a hatched bar, holding a
    racetrack, and any other delay a thin bar.
    """
    colour = QColor(action_colour(look.theme, action))
    height = box.height()
    if box.width() < _MIN_BAND_WIDTH_PX:
        box = QRectF(box.center().x() - _MIN_BAND_WIDTH_PX / 2, box.y(), _MIN_BAND_WIDTH_PX, height)
    if box.width() < 2 * _MIN_BAND_WIDTH_PX:
        painter.fillRect(box, colour)
        return
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    if action is Action.SPEED_UP:
        neck = box.left() + min(height / 2, box.width() / 2)
        tip = QPointF(box.left(), box.center().y())
        top, bottom = QPointF(neck, box.top()), QPointF(neck, box.bottom())
        painter.drawPolygon(QPolygonF([tip, top, box.topRight(), box.bottomRight(), bottom]))
    elif action is Action.HOLD:
        rim = height / 4
        painter.setPen(pen(colour, rim))
        painter.setBrush(look.tint(action_colour(look.theme, action), 0.4))
        track = box.adjusted(rim / 2, rim / 2, -rim / 2, -rim / 2)
        radius = min(track.height(), track.width()) / 2
        painter.drawRoundedRect(track, radius, radius)
    elif action is Action.DELAY:
        painter.fillRect(box.adjusted(0, round(height / 5), 0, -round(height / 5)), colour)
    else:
        painter.fillRect(box, colour)
        if action is Action.STRETCH:
            hatch = QBrush(faded(look.theme.canvas, 0.8), Qt.BrushStyle.BDiagPattern)
            painter.fillRect(box, hatch)


def _zones(route: Route | None, legs: Sequence[Leg]) -> list[tuple[Action, int, int]]:
    """Return the range of deviations, in seconds, that each action covers."""
    zones = [(Action.SPEED_UP, -MAX_SPAN, 0)]
    if route is not None:
        slowing = route.slow_down + sum(leg.slow_down for leg in legs)
        on_legs = sum(leg.most - leg.seconds for leg in legs)
        zones += [
            (Action.SLOW_DOWN, 0, slowing),
            (Action.STRETCH, slowing, route.continuous_delay + on_legs),
            (Action.HOLD, route.continuous_delay + on_legs, route.decelerate + on_legs),
        ]
    return [*zones, (Action.DELAY, zones[-1][2], MAX_SPAN)]
