"""The penalty curve, with handles to drag and a dot for each aircraft."""

from collections.abc import Collection

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal

from merge_gui.views.criterion.dots import AircraftDots
from merge_gui.views.criterion.framing import MARGIN, Frame, frame_for, label_anchor
from merge_gui.views.shared.pointer_plot import PointerPlot
from merge_gui.views.shared.text import tooltip
from merge_gui.views.shared.theme import themes
from solvers import Absolute, Criterion, Result
from solvers.arrays import Floats
from solvers.criteria import Handle

_SAMPLES = 300
_SHORT_DASH = (3, 2)


class CriterionPlot(PointerPlot):
    """Shows what it is given and reports drags; it changes nothing itself."""

    handle_moved = Signal(object, float, float)
    """The handle as it was when it was grabbed, and the deviation and height asked for."""
    handle_dropped = Signal()
    drag_cancelled = Signal()
    aircraft_clicked = Signal(str)

    def __init__(self) -> None:
        super().__init__("Penalty curve", bottom="Deviation x from nominal (s)", left="Cost f(x)")
        self.criterion: Criterion = Absolute()
        self.reference: Criterion | None = None
        self.limits = Frame(-1, 1, 0, 1)
        self._show_all = self._steady = False
        self._grabbed: tuple[Handle, QPointF] | None = None
        self.curve, self.reference_curve = pg.PlotCurveItem(), pg.PlotCurveItem()
        self._handles = pg.ScatterPlotItem(symbol="s")
        self._labels: list[pg.TextItem] = []
        for item in (self.reference_curve, self.curve, self._handles):
            self.addItem(item)
        self.dots = AircraftDots(self)
        self._recolour()
        self.restyled.connect(self._recolour)

    def show_state(
        self, criterion: Criterion, result: Result | None, selected: Collection[str], *, stale: bool
    ) -> None:
        self.criterion = criterion
        self.dots.take(result, selected, stale=stale)
        self._draw()

    def show_reference(self, criterion: Criterion | None) -> None:
        self.reference = criterion
        self._draw()

    def set_show_all(self, show_all: bool) -> None:
        self._show_all = show_all
        self._draw()

    def set_steady(self, steady: bool) -> None:
        """While steady the axes move only to keep the handles in sight, so the curve is seen to."""
        self._steady = steady

    def handle_position(self, handle: Handle) -> QPointF:
        return self.to_pixels(handle.x, float(self.criterion(handle.x)))

    def pressed(self, position: QPointF) -> None:
        if (handle := self._handle_at(position)) is not None:
            self._grabbed = handle, self.handle_position(handle) - position

    def dragged(self, position: QPointF) -> None:
        if self._grabbed is not None:
            handle, offset = self._grabbed
            self.handle_moved.emit(handle, *self.to_values(position + offset))

    def released(self) -> None:
        if self._let_go():
            self.handle_dropped.emit()

    def cancelled(self) -> None:
        if self._let_go():
            self.drag_cancelled.emit()

    def clicked(self, position: QPointF) -> None:
        if (identity := self.dots.at(position)) is not None:
            self.aircraft_clicked.emit(identity)

    def hovered(self, position: QPointF | None) -> None:
        cursor, text = Qt.CursorShape.ArrowCursor, ""
        if position is not None and (handle := self._handle_at(position)) is not None:
            cursor, text = _cursor(handle), f"Drag to change {self._symbols(handle)}"
        elif position is not None and (identity := self.dots.at(position)) is not None:
            cursor, text = Qt.CursorShape.PointingHandCursor, self.dots.describe(identity)
        self.viewport().setCursor(cursor)
        self.setToolTip(tooltip(text))

    def _let_go(self) -> bool:
        grabbed, self._grabbed = self._grabbed, None
        return grabbed is not None

    def _handle_at(self, position: QPointF) -> Handle | None:
        handles = self.criterion.handles()
        x = np.array([each.x for each in handles])
        place = self.nearest(position, x, self.criterion(x))
        return None if place is None else handles[place]

    def _symbols(self, handle: Handle) -> str:
        symbols = {each.name: each.symbol for each in self.criterion.parameters}
        return ", ".join(symbols[name] for name in (handle.sideways, handle.upward) if name)

    def _recolour(self) -> None:
        theme = themes.current
        self.tighten()
        self.curve.setPen(pg.mkPen(theme.text, width=2))
        self.reference_curve.setPen(pg.mkPen(theme.reference, width=2, dash=_SHORT_DASH))
        self._handles.setPen(pg.mkPen(theme.selection, width=2))
        self._handles.setBrush(theme.canvas)
        self._handles.setSize(0.65 * self.fontMetrics().height())
        for label in self._labels:
            self.removeItem(label)
        self._labels = []
        self._draw()

    def _draw(self) -> None:
        handles = self.criterion.handles()
        corners = np.array([each.x for each in handles])
        self._reframe(corners)
        x = np.union1d(np.linspace(*self.limits[:2], _SAMPLES), [0, *corners, *-corners])
        # A steep tail would otherwise be drawn for thousands of pixels beyond the plot.
        ceiling = 2 * self.limits.top
        self.curve.setData(x, np.minimum(self.criterion(x), ceiling), antialias=True)
        self.reference_curve.setVisible(self.reference is not None)
        if self.reference is not None:
            self.reference_curve.setData(x, np.minimum(self.reference(x), ceiling), antialias=True)
        self._handles.setData(corners, self.criterion(corners))
        self._label(handles)
        self.dots.draw(self.criterion, self.limits)

    def _reframe(self, corners: Floats) -> None:
        if self._grabbed is not None:
            return
        shown = [self.criterion] if self.reference is None else [self.criterion, self.reference]
        frame = frame_for(shown, self.dots.deviations, show_all=self._show_all)
        if self._steady:
            in_sight = self.limits.holds(corners, self.criterion(corners)).all()
            frame = self.limits if in_sight else self.limits.joined(frame)
        if frame != self.limits:
            self.limits = frame
            left, right, bottom, top = frame
            margin = (top - bottom) * MARGIN
            self.setRange(xRange=(left, right), padding=0.02)
            self.setRange(yRange=(bottom - margin, top + margin), padding=0)

    def _label(self, handles: tuple[Handle, ...]) -> None:
        while len(self._labels) > len(handles):
            self.removeItem(self._labels.pop())
        while len(self._labels) < len(handles):
            self._labels.append(pg.TextItem(color=themes.current.selection))
            self._labels[-1].setFont(self.font())
            self.addItem(self._labels[-1], ignoreBounds=True)
        for label, handle in zip(self._labels, handles, strict=True):
            label.setText(self._symbols(handle))
            label.setAnchor(label_anchor(self.criterion, handle.x, self.limits))
            label.setPos(handle.x, float(self.criterion(handle.x)))


def _cursor(handle: Handle) -> Qt.CursorShape:
    if handle.sideways and handle.upward:
        return Qt.CursorShape.SizeAllCursor
    return Qt.CursorShape.SizeHorCursor if handle.sideways else Qt.CursorShape.SizeVerCursor
