"""The ladder beside the radar scope, which shows the landing order on each runway."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from merge_gui.training.scope.aids.rungs import Rung, rungs
from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.traffic.look import RIGHT, horizontal_line, pen, vertical_line
from merge_gui.views.traffic.spreading import spread
from merge_gui.views.train.scope.blocks import target_colour
from merge_gui.views.train.scope.radar import scope_look
from merge_gui.views.widgets.text import tooltip

_TICK_S = 300
_MAX_LABEL_WIDTH_LINES = 10
_FIGURE_HEADING = "NM/needed"
_TIP = (
    "When each aircraft will land if it is turned in on time. The figures are the miles that it "
    "will be behind the aircraft ahead, and the miles that it needs, where it is first short or "
    "else tightest. Amber is short of spacing, and red is unsafe."
)


class ScopeLadder(QWidget):
    """A time scale for each runway, with a label at each aircraft's estimated landing time.

    A label also gives the aircraft's spacing in miles behind its leader.
    """

    picked = Signal(str)
    """The callsign of the label that was clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Ladder")
        self.boxes: dict[str, QRectF] = {}
        self._look = scope_look(self.font())
        self._span_s = _TICK_S
        self._shown: tuple[TrafficPicture, str | None] | None = None
        self.rungs: Sequence[Rung] = ()
        self.marks_faults = True
        """Whether short spacing, losses and closures are coloured."""

    def begin(self) -> None:
        """Reset the scale for a new exercise."""
        self._span_s = _TICK_S

    def show_targets(
        self, picture: TrafficPicture, targets: Sequence[Target], chosen: str | None
    ) -> None:
        """Show the next frame. The scale only ever grows, so that it does not jump about."""
        self._shown = picture, chosen
        self.rungs = rungs(picture, targets)
        last = max((each.estimate - picture.now for each in targets), default=0)
        self._span_s = max(self._span_s, (last // _TICK_S + 1) * _TICK_S)
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(17, 24) * self._look.line

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._look = scope_look(self.font())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            rung = self._rung_at(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(rung.sentence if rung else _TIP), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (rung := self._rung_at(event.position())) is not None:
            self.picked.emit(rung.target.callsign)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.rect(), QColor(self._look.theme.canvas))
            if self._shown is not None:
                self._paint(painter, *self._shown)

    def _rung_at(self, at: QPointF) -> Rung | None:
        names = [name for name, box in self.boxes.items() if box.contains(at)]
        return next((each for each in self.rungs if each.target.callsign in names), None)

    def _y_of(self, seconds: float) -> float:
        top, bottom = self._look.line * 1.8, self.height() - self._look.line * 0.7
        return bottom - (bottom - top) * min(max(seconds / self._span_s, 0), 1)

    def _paint(self, painter: QPainter, picture: TrafficPicture, chosen: str | None) -> None:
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
            self._paint_heading(painter, final, column)
            for start, end in world.rules_at[final].closures:
                top, bottom = self._y_of(end - now), self._y_of(start - now)
                closed = QRectF(column.left(), top, width, bottom - top)
                look.closure(painter, closed)
                labels_end = self._label_box(column, top).right()
                look.label_closure(painter, closed.adjusted(labels_end - closed.left(), 0, 0, 0))
            queue = [each for each in self.rungs if each.target.final == final]
            self._paint_queue(painter, now, queue, column, chosen)

    def _label_box(self, column: QRectF, y: float) -> QRectF:
        line = self._look.line
        width = min(column.width() - line * 0.9, _MAX_LABEL_WIDTH_LINES * line)
        return QRectF(column.left() + line * 0.6, y - line / 2, width, line)

    def _paint_heading(self, painter: QPainter, final: str, column: QRectF) -> None:
        look = self._look
        box = self._label_box(column, (look.gap + look.line) / 2)
        look.write(painter, box, final, look.theme.text, bold=True)
        if look.width(f"{final} {_FIGURE_HEADING}", bold=True) <= box.width():
            look.write(painter, box, _FIGURE_HEADING, look.theme.muted, RIGHT)

    def _paint_queue(
        self, painter: QPainter, now: int, queue: Sequence[Rung], column: QRectF, chosen: str | None
    ) -> None:
        look = self._look
        x = column.left() + 2
        top, bottom = self._y_of(self._span_s), self._y_of(0)
        painter.fillRect(vertical_line(x, top, bottom), QColor(look.theme.muted))
        exact_ys = [self._y_of(each.target.estimate - now) for each in queue]
        # The queue runs up the screen, and `spread` takes ascending places.
        label_ys = spread(exact_ys[::-1], look.line, top, bottom)[::-1]
        for rung, y, label_y in zip(queue, exact_ys, label_ys, strict=True):
            target = rung.target
            is_chosen = target.callsign == chosen
            ink = target_colour(target, look.theme, is_chosen)
            if rung.closed_point and self.marks_faults:
                ink = look.theme.unsafe
            box = self._label_box(column, label_y)
            painter.setPen(pen(ink))
            painter.drawLine(QPointF(x, y), QPointF(box.left() - 2, label_y))
            painter.fillRect(box, QColor(look.theme.canvas))
            look.write(painter, box, rung.figure, self._figure_colour(rung), RIGHT)
            name_box = box.adjusted(0, 0, -look.width(rung.figure) - 2, 0)
            name = f"{target.callsign} {target.wake}"
            if look.width(name, bold=is_chosen) > name_box.width():
                name = target.callsign
            look.write(painter, name_box, name, ink, bold=is_chosen)
            self.boxes[target.callsign] = box

    def _figure_colour(self, rung: Rung) -> str:
        theme = self._look.theme
        if not self.marks_faults:
            return theme.muted
        if rung.is_unsafe:
            return theme.unsafe
        return theme.caution if rung.gap and rung.gap.is_short else theme.muted
