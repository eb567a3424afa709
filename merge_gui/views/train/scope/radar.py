"""The radar picture: the chart, with the traffic on it."""

from collections.abc import Hashable, Sequence

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFont, QMouseEvent, QPainter

from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import Picture
from merge_gui.views.traffic.chart import ChartCanvas, Placer, write_label
from merge_gui.views.traffic.look import Look, faded, pen
from merge_gui.views.train.scope import blocks
from merge_gui.views.train.scope.ruler import Ruler
from merge_gui.views.widgets.theme import DARK

_SMALLER = 0.88


def scope_look(font: QFont) -> Look:
    """A scope is dark in either theme."""
    small = QFont(font)
    small.setPointSizeF(font.pointSizeF() * _SMALLER)
    return Look(DARK, small)


class Radar(ChartCanvas):
    picked = Signal(str)

    menu_requested = Signal(str, QPoint)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Radar")
        self.offers_menu = False
        self.targets: Sequence[Target] = ()
        self.chosen: str | None = None
        self.boxes: dict[Hashable, QRectF] = {}
        """Where each data block was last drawn."""
        self._picture: Picture | None = None
        self._placer, self.ruler = Placer(), Ruler(self, self._symbol_at)

    def begin(self, picture: Picture) -> None:
        self._placer.forget()
        self.ruler.clear()
        self.show_chart(picture.sky.chart)
        self.viewport.fit()

    def show_targets(self, picture: Picture, targets: Sequence[Target], chosen: str | None) -> None:
        self._picture, self.targets, self.chosen = picture, targets, chosen
        self.ruler.places = {each.callsign: each.state.place for each in targets}
        self.update()

    def callsign_at(self, at: QPointF) -> str | None:
        """By its symbol, or else by its data block."""
        within = (str(name) for name, box in self.boxes.items() if box.contains(at))
        return self._symbol_at(at) or next(within, None)

    def paint_over(self, painter: QPainter) -> None:
        if self._picture is None:
            return
        projection, look, chosen = self.viewport.projection, self.look, self.chosen
        self._paint_intentions(painter, self._picture)
        with_final = len(self._picture.sky.world.finals) > 1
        labels = [
            blocks.block_of(each, projection, look, each.callsign == chosen, with_final)
            for each in self.targets
        ]
        pad = look.line * 0.25
        symbols = [
            blocks.symbol_box(each, projection, look).adjusted(-pad, -pad, pad, pad)
            for each in self.targets
        ]
        ink = projection.pixels([at for each in self.targets for at in blocks.ink_of(each)])
        self.boxes = self._placer.place(
            labels,
            look,
            projection.area,
            keep_off=[*symbols, *self.ruler.written],
            avoid=self.ground.written,
            ink=ink,
        )
        for each in self.targets:
            blocks.paint_target(painter, each, projection, look, each.callsign == chosen)
        for label in labels:
            if (box := self.boxes.get(label.key)) is not None:
                blocks.paint_leader(painter, label, box)
                painter.fillRect(box, faded(look.theme.canvas, 0.6))
                write_label(painter, look, label, box)
        if (box := self.boxes.get(chosen)) is not None:
            painter.setPen(pen(look.theme.selection))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(box.adjusted(-2, -1, 2, 1))
        self.ruler.paint(painter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """On the press, since a moving aircraft may be gone by the release."""
        if (name := self.callsign_at(event.position())) is not None:
            self.picked.emit(name)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        name = self.callsign_at(QPointF(event.pos()))
        if name is not None and self.offers_menu:
            self.menu_requested.emit(name, event.globalPos())
        else:
            super().contextMenuEvent(event)

    def make_look(self) -> Look:
        return scope_look(self.font())

    def _symbol_at(self, at: QPointF) -> str | None:
        """Of several at one place, the one that flies comes before those that are announced."""
        projection = self.viewport.projection
        near = [
            (
                abs(each.state.place - projection.place(at)) * projection.scale,
                each.enters_in,
                each.callsign,
            )
            for each in self.targets
        ]
        pixels, _, name = min(near, default=(0, 0, None))
        return name if pixels <= self.look.line * 0.7 else None

    def _paint_intentions(self, painter: QPainter, picture: Picture) -> None:
        """The way that the chosen aircraft is cleared to fly, and a line for each alert."""
        projection, theme, places = self.viewport.projection, self.look.theme, self.ruler.places
        if self.chosen in places and self.chosen is not None:
            flight = picture.sky.flights[self.chosen]
            ahead = flight.seconds.place[max(picture.now - flight.entry, 0) :: 3]
            painter.setPen(pen(faded(theme.selection, 0.75), 2))
            painter.drawPolyline(projection.polygon(ahead))
        painter.setPen(pen(theme.unsafe, 1.3, Qt.PenStyle.DashLine))
        alerted = {each.callsign for each in self.targets if each.alert}
        for each in picture.alerts:
            if len(ends := [places[name] for name in each.ids if name in alerted]) > 1:
                painter.drawPolyline(projection.polygon(ends))
