"""The landing order: a scale of minutes for each runway, with the room that each aircraft has."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import Picture
from merge_gui.views.traffic.look import RIGHT, level, pen, upright
from merge_gui.views.traffic.spreading import spread
from merge_gui.views.train.scope.blocks import colour_of
from merge_gui.views.train.scope.radar import scope_look

_STEP = 300
_WIDEST = 9


class ScopeLadder(QWidget):
    picked = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Ladder")
        self.setToolTip(
            "When each aircraft lands if it is turned in as due, and its seconds over (+) or "
            "under (−) the least interval behind the one before, at the tightest point."
        )
        self.boxes: dict[str, QRectF] = {}
        self._look, self._span = scope_look(self.font()), _STEP
        self._shown: tuple[Picture, Sequence[Target], str | None] | None = None

    def begin(self) -> None:
        self._span = _STEP

    def show_targets(self, picture: Picture, targets: Sequence[Target], chosen: str | None) -> None:
        """The scale only ever grows, so that it does not jump about."""
        self._shown = picture, targets, chosen
        last = max((each.estimate - picture.now for each in targets), default=0)
        self._span = max(self._span, (last // _STEP + 1) * _STEP)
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

    def _y(self, seconds: float) -> float:
        top, bottom = self._look.line * 1.8, self.height() - self._look.line * 0.7
        return bottom - (bottom - top) * min(max(seconds / self._span, 0), 1)

    def _paint(
        self, painter: QPainter, picture: Picture, targets: Sequence[Target], chosen: str | None
    ) -> None:
        look, world, now = self._look, picture.sky.world, picture.now
        left = look.width("00:00") + 2 * look.gap
        for time in range(-(-now // _STEP) * _STEP, now + self._span, _STEP):
            y = self._y(time - now)
            painter.fillRect(level(y, left, self.width()), QColor(look.theme.grid))
            box = QRectF(0, y - look.line / 2, left - look.gap, look.line)
            look.write(painter, box, world.clock(time).rsplit(":", 1)[0], look.theme.muted, RIGHT)
        self.boxes, width = {}, (self.width() - left) / len(world.finals)
        for place, final in enumerate(world.finals):
            column = QRectF(left + place * width, 0, width, self.height())
            head = QRectF(column.left(), look.gap / 2, width, look.line)
            look.write(painter, head, final, look.theme.text, bold=True)
            for start, end in world.rules_at[final].closures:
                top, bottom = self._y(end - now), self._y(start - now)
                look.closure(painter, closed := QRectF(column.left(), top, width, bottom - top))
                look.name_closure(painter, closed)
            own = sorted((t for t in targets if t.final == final), key=lambda t: t.estimate)
            self._paint_queue(painter, picture, own, column, chosen)

    def _paint_queue(
        self,
        painter: QPainter,
        picture: Picture,
        queue: Sequence[Target],
        column: QRectF,
        chosen: str | None,
    ) -> None:
        look, x = self._look, column.left() + 2
        painter.fillRect(upright(x, self._y(self._span), self._y(0)), QColor(look.theme.muted))
        exact = [self._y(each.estimate - picture.now) for each in queue]
        # The queue runs up the screen, and `spread` takes ascending places.
        rows = spread(exact[::-1], look.line, self._y(self._span), self._y(0))[::-1]
        for at, (each, y, row) in enumerate(zip(queue, exact, rows, strict=True)):
            ink = colour_of(each, look.theme, each.callsign == chosen)
            box = QRectF(
                x + look.line * 0.7,
                row - look.line / 2,
                min(column.width() - look.line * 1.2, _WIDEST * look.line),
                look.line,
            )
            painter.setPen(pen(ink))
            painter.drawLine(QPointF(x, y), QPointF(box.left() - 2, row))
            painter.fillRect(box, QColor(look.theme.canvas))
            taken = 0.0
            if at:
                leader = queue[at - 1]
                passes = {
                    leader.callsign: {**picture.estimates[leader.callsign], **leader.expected},
                    each.callsign: each.expected,
                }
                room = picture.sky.room(leader.callsign, each.callsign, passes)
                words, colour = (
                    f"{room:+}".replace("-", "−"),
                    look.theme.caution if room < 0 else look.theme.muted,
                )
                look.write(painter, box, words, colour, RIGHT, bold=room < 0)
                taken = look.width(words, bold=True) + 2
            name = f"{each.callsign} {each.wake}"
            look.write(
                painter, box.adjusted(0, 0, -taken, 0), name, ink, bold=each.callsign == chosen
            )
            self.boxes[each.callsign] = box
