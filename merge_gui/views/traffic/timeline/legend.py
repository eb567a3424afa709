"""The timeline's legend, which lists the colours and marks that the scenario can show."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import Look, Symbol
from merge_gui.views.traffic.point_chooser import point_title_width
from merge_gui.views.traffic.timeline.bars import paint_band
from merge_gui.views.traffic.wording import point_title
from solvers import Action

_MEANINGS = {
    Action.SPEED_UP: "Time gained by flying faster",
    Action.SLOW_DOWN: "Time lost by flying slower",
    Action.STRETCH: "Time lost on a longer path: a trombone, a point-merge leg or a dog-leg",
    Action.HOLD: "Time lost in whole laps of a holding pattern; the gaps cannot be flown",
    Action.DELAY: "Time that the aircraft can lose, by whatever means",
}
_TEXTS_WITH_SYMBOLS = {Action.SPEED_UP: "speed up (t acc)", Action.DELAY: "delay (t dec)"}


class LegendEntry(NamedTuple):
    """One item of the legend: its text, its tooltip, and the band or symbol that it explains."""

    text: str
    meaning: str
    sign: Action | Symbol
    colour: str = ""


def overlay_style(look: Look, number: int) -> tuple[Symbol, str]:
    """Return the symbol and the colour of an overlaid schedule, numbered from 0."""
    if number % 2 == 0:
        return Symbol.UP, look.theme.reference
    return Symbol.DOWN, look.theme.muted


class Legend:
    """The legend, wrapped to a width. Its entries stay the same during a drag.

    If the scenario has upstream points, the name of the shown point comes first.
    """

    def __init__(self, display: Display, look: Look, corner: QPointF, width: float) -> None:
        self._look = look
        self._placed: list[tuple[QRectF, LegendEntry]] = []
        has_upstream_points = len(display.selectable_points) > 1
        self.point_name = (
            point_title(display.scenario, display.point) if has_upstream_points else ""
        )
        self.point_name_box = QRectF(
            corner.x(), corner.y(), point_title_width(display, look), look.line
        )
        x, y = self.point_name_box.width(), 0.0
        for entry in _entries(display, look):
            entry_width = min(self._sign_width(entry) + look.width(entry.text) + 1, width)
            if x > self.point_name_box.width() and x + entry_width > width:
                # Later lines are indented too, because the point chooser is taller than a line.
                x, y = self.point_name_box.width(), y + look.line
            self._placed.append(
                (QRectF(corner.x() + x, corner.y() + y, entry_width, look.line), entry)
            )
            x += entry_width + 2 * look.gap
        self.height = y + look.line

    def meaning_at(self, point: QPointF) -> str:
        return next((entry.meaning for box, entry in self._placed if box.contains(point)), "")

    def paint(self, painter: QPainter) -> None:
        look = self._look
        if self.point_name:
            look.write(painter, self.point_name_box, self.point_name, look.theme.text, bold=True)
        for box, entry in self._placed:
            sign = QRectF(box.x(), box.y(), self._sign_width(entry) - look.gap * 0.7, box.height())
            if isinstance(entry.sign, Action):
                margin = round(look.line * 0.2)
                paint_band(painter, look, entry.sign, sign.adjusted(0, margin, 0, -margin))
            else:
                radius = look.line * 0.36
                lift = {Symbol.UP: -0.6, Symbol.DOWN: 0.6}.get(entry.sign, 0) * radius
                centre = sign.center() + QPointF(0, lift)
                look.mark(painter, entry.sign, centre, radius, entry.colour)
            text = box.adjusted(self._sign_width(entry), 0, 0, 0)
            look.write(painter, text, entry.text, look.theme.muted)

    def _sign_width(self, entry: LegendEntry) -> float:
        return round(self._look.line * (1.6 if isinstance(entry.sign, Action) else 1))


def _entries(display: Display, look: Look) -> list[LegendEntry]:
    theme = look.theme
    scenario = display.scenario
    label = display.assigned.label
    routes = scenario.routes
    used = {
        Action.SPEED_UP: True,
        Action.SLOW_DOWN: bool(routes),
        Action.STRETCH: any(route.stretches for route in routes)
        or any(point.leg and point.leg.schemes for point in scenario.points),
        Action.HOLD: any(route.hold for route in routes),
        Action.DELAY: not routes or any(each.decelerate is not None for each in scenario.aircraft),
    }
    # On a route, t dec is shared among several kinds of delay.
    texts = {} if routes else _TEXTS_WITH_SYMBOLS
    entries = [
        LegendEntry(texts.get(each, each.value), _MEANINGS[each], each)
        for each in used
        if used[each]
    ]
    entries += [
        LegendEntry("nominal", "When it would pass if left alone", Symbol.NOMINAL, theme.text),
        LegendEntry(
            "assigned" if label == "Assigned" else label,
            "When it is to pass the merge point",
            Symbol.ASSIGNED,
            theme.text,
        ),
    ]
    if display.recorded:
        entries.append(
            LegendEntry("recorded", "When it really landed", Symbol.RECORDED, theme.reference)
        )
    for number, overlay in enumerate(display.overlays):
        entries.append(LegendEntry(overlay.label, "Shown to compare", *overlay_style(look, number)))
    entries.append(LegendEntry("pinned", "A time that you have fixed", Symbol.PINNED, theme.text))
    if display.priority:
        entries.append(
            LegendEntry("priority", "Its delay costs more", Symbol.PRIORITY, theme.caution)
        )
    if display.now is not None or display.frozen:
        entries.append(LegendEntry("frozen", "Too near to be moved", Symbol.FROZEN, theme.muted))
    if display.mark_conflicts:
        entries.append(
            LegendEntry(
                "conflict",
                "Too close to another aircraft, or breaks another rule",
                Symbol.CONFLICT,
                theme.unsafe,
            )
        )
    return entries
