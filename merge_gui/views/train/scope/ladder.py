"""The ladder beside the radar scope, which shows the landing order on each runway."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.traffic.look import RIGHT, horizontal_line, pen, vertical_line
from merge_gui.views.traffic.spreading import spread
from merge_gui.views.train.scope.blocks import target_colour
from merge_gui.views.train.scope.radar import scope_look

_TICK_S = 300
_MAX_LABEL_WIDTH_LINES = 9


class ScopeLadder(QWidget):
    """A time scale for each runway, with a label at each aircraft's estimated landing time.

    A label also gives the aircraft's margin in seconds over the minimum interval behind its leader.
    """

    picked = Signal(str)
    """The callsign of the label that was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Ladder")
        self.setToolTip(
            "When each aircraft will land if it is turned in on time. The number is its seconds "
            "above (+) or below (−) the minimum interval behind the aircraft ahead, at the "
            "tightest point."
        )
        self.boxes: dict[str, QRectF] = {}
        self._look = scope_look(self.font())
        self._span_s = _TICK_S
        self._shown: tuple[TrafficPicture, Sequence[Target], str | None] | None = None

    def begin(self) -> None:
        """Reset the scale for a new exercise."""
        self._span_s = _TICK_S

    def show_targets(
        self, picture: TrafficPicture, targets: Sequence[Target], chosen: str | None
    ) -> None:
        """Show the next frame. The scale only ever grows, so that it does not jump about."""
        self._shown = picture, targets, chosen
        last = max((each.estimate - picture.now for each in targets), default=0)
        self._span_s = max(self._span_s, (last // _TICK_S + 1) * _TICK_S)
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(17, 24) * self._look.line

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._look = scope_look(self.font())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for name, box in self.boxes.items():
            if box.contains(event.position()):
                self.picked.emit(name)
                return

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(self._look.theme.canvas))
            if self._shown is not None:
                self._paint(painter, *self._shown)

    def _y_of(self, seconds: float) -> float:
        top, bottom = self._look.line * 1.8, self.height() - self._look.line * 0.7
        return bottom - (bottom - top) * min(max(seconds / self._span_s, 0), 1)

    def _paint(
        self,
        painter: QPainter,
        picture: TrafficPicture,
        targets: Sequence[Target],
        chosen: str | None,
    ) -> None:
        look = self._look
        world = picture.sky.world
        now = picture.now
        left = look.width("00:00") + 2 * look.gap
        first_tick = math.ceil(now / _TICK_S) * _TICK_S
        for time in range(first_tick, now + self._span_s, _TICK_S):
            y = self._y_of(time - now)
            painter.fillRect(horizontal_line(y, left, self.width()), QColor(look.theme.grid))
            box = QRectF(0, y - look.line / 2, left - look.gap, look.line)
            look.write(painter, box, world.clock(time).rsplit(":", 1)[0], look.theme.muted, RIGHT)
        self.boxes = {}
        width = (self.width() - left) / len(world.finals)
        for number, final in enumerate(world.finals):
            column = QRectF(left + number * width, 0, width, self.height())
            heading = QRectF(column.left(), look.gap / 2, width, look.line)
            look.write(painter, heading, final, look.theme.text, bold=True)
            for start, end in world.rules_at[final].closures:
                top, bottom = self._y_of(end - now), self._y_of(start - now)
                closed = QRectF(column.left(), top, width, bottom - top)
                look.closure(painter, closed)
                look.label_closure(painter, closed)
            queue = sorted((t for t in targets if t.final == final), key=lambda t: t.estimate)
            self._paint_queue(painter, picture, queue, column, chosen)

    def _paint_queue(
        self,
        painter: QPainter,
        picture: TrafficPicture,
        queue: Sequence[Target],
        column: QRectF,
        chosen: str | None,
    ) -> None:
        look = self._look
        x = column.left() + 2
        painter.fillRect(
            vertical_line(x, self._y_of(self._span_s), self._y_of(0)), QColor(look.theme.muted)
        )
        exact_ys = [self._y_of(each.estimate - picture.now) for each in queue]
        # The queue runs up the screen, and `spread` takes ascending places.
        label_ys = spread(exact_ys[::-1], look.line, self._y_of(self._span_s), self._y_of(0))[::-1]
        for at, (each, y, label_y) in enumerate(zip(queue, exact_ys, label_ys, strict=True)):
            ink = target_colour(each, look.theme, each.callsign == chosen)
            box = QRectF(
                x + look.line * 0.7,
                label_y - look.line / 2,
                min(column.width() - look.line * 1.2, _MAX_LABEL_WIDTH_LINES * look.line),
                look.line,
            )
            painter.setPen(pen(ink))
            painter.drawLine(QPointF(x, y), QPointF(box.left() - 2, label_y))
            painter.fillRect(box, QColor(look.theme.canvas))
            margin_width = 0.0
            if at > 0:
                margin_s = _margin_behind(picture, queue[at - 1], each)
                margin_text = f"{margin_s:+}".replace("-", "−")
                too_close = margin_s < 0
                colour = look.theme.caution if too_close else look.theme.muted
                look.write(painter, box, margin_text, colour, RIGHT, bold=too_close)
                margin_width = look.width(margin_text, bold=True) + 2
            name = f"{each.callsign} {each.wake}"
            look.write(
                painter,
                box.adjusted(0, 0, -margin_width, 0),
                name,
                ink,
                bold=each.callsign == chosen,
            )
            self.boxes[each.callsign] = box


def _margin_behind(picture: TrafficPicture, leader: Target, follower: Target) -> int:
    """Return the follower's seconds above the minimum interval, at the tightest shared point."""
    passes = {
        leader.callsign: {**picture.estimates[leader.callsign], **leader.expected},
        follower.callsign: follower.expected,
    }
    return picture.sky.room(leader.callsign, follower.callsign, passes)
