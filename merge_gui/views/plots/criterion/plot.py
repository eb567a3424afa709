"""The penalty curve, with handles to drag and a dot for each aircraft."""

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QWheelEvent

from merge_gui.views.plots.criterion.dots import AircraftDots
from merge_gui.views.plots.criterion.framing import (
    MARGIN,
    Frame,
    clear_side,
    frame_beside,
    frame_between,
    height_in_steps,
    heights_of,
)
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import NO_POINTS, Dots, Label, Line, Sketch, Stroke
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import format_cost
from solvers import Absolute, Criterion
from solvers.arrays import Floats
from solvers.criteria import Drawn, Handle
from solvers.criteria.own import OwnCriterion
from solvers.validation import MAX_WINDOW

_SAMPLES = 120
# More handles than this would cover the curve.
_MOST_HANDLES = 150
_WHEEL_NOTCH, _ZOOM_STEP, _LEAST_WIDTH = 120, 0.7, 8


class CriterionPlot(PointerPlot):
    """Shows what it is given and reports drags; it changes nothing itself."""

    handle_moved = Signal(object, float, float)
    """The handle as it was when it was grabbed, and the deviation and height asked for."""
    handle_dropped = Signal()
    drag_cancelled = Signal()
    aircraft_clicked = Signal(str)
    point_added = Signal(float, float)
    point_removed = Signal(float)

    def __init__(self) -> None:
        super().__init__("Penalty curve", bottom="Deviation x from nominal (s)", left="Cost f(x)")
        self.criterion: Criterion = Absolute()
        self.reference: Criterion | None = None
        self.limits = Frame(-1, 1, 0, 1)
        self._show_all = self._steady = False
        self._span: tuple[float, float] | None = None
        self.pointer = QPointF()
        """Where the pointer was last seen."""
        self._grabbed: tuple[Handle, QPointF] | None = None
        self.curve = self.reference_curve = self._corners = NO_POINTS
        self.dots = AircraftDots()
        self._drawn: tuple[object, ...] = ()
        self._shape: list[Stroke] = []
        self._sketch = Sketch(self)
        self.tighten()
        self.restyled.connect(self.tighten)
        self.restyled.connect(self._draw)

    def show_state(self, criterion: Criterion, dots: AircraftDots) -> None:
        self.criterion, self.dots = criterion, dots
        self._draw()

    def set_show_all(self, show_all: bool) -> None:
        self._show_all = show_all
        self.fit()

    def fit(self) -> None:
        self._span = None
        self._draw()

    def set_steady(self, steady: bool) -> None:
        """While steady the axes move only to keep the handles in sight, so the curve is seen to."""
        self._steady = steady

    def handle_position(self, handle: Handle) -> QPointF:
        return self.to_pixels(handle.x, float(self.criterion(handle.x)))

    def handle_at(self, position: QPointF) -> Handle | None:
        place = self.nearest(position, self._corners)
        return None if place is None else self.criterion.handles()[place]

    def point_at(self, position: QPointF) -> tuple[float, float]:
        """The whole second and the round cost under a position."""
        x, height = self.to_values(position)
        return float(round(x)), height_in_steps(height, self.limits)

    def pressed(self, position: QPointF) -> None:
        if (handle := self.handle_at(position)) is not None:
            self._grabbed = handle, self.handle_position(handle) - position

    def dragged(self, position: QPointF) -> None:
        if self._grabbed is not None:
            handle, offset = self._grabbed
            read = self.point_at if isinstance(self.criterion, Drawn) else self.to_values
            self.handle_moved.emit(handle, *read(position + offset))

    def released(self) -> None:
        if self._let_go():
            self.handle_dropped.emit()

    def cancelled(self) -> None:
        if self._let_go():
            self.drag_cancelled.emit()

    def clicked(self, position: QPointF) -> None:
        if (index := self.nearest(position, self.dots.points)) is not None:
            self.aircraft_clicked.emit(self.dots.ids[index])

    def hovered(self, position: QPointF | None) -> None:
        cursor, text = Qt.CursorShape.ArrowCursor, ""
        self.pointer = position or QPointF()
        if position is not None and (handle := self.handle_at(position)) is not None:
            cursor, text = _cursor(handle), self._about(handle)
        elif (
            position is not None and (index := self.nearest(position, self.dots.points)) is not None
        ):
            cursor, text = Qt.CursorShape.PointingHandCursor, self.dots.describe(index)
        self.viewport().setCursor(cursor)
        self.setToolTip(tooltip(text))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        position = event.position()
        if not isinstance(self.criterion, Drawn) or event.button() != Qt.MouseButton.LeftButton:
            super().mouseDoubleClickEvent(event)
        elif (handle := self.handle_at(position)) is not None:
            self.point_removed.emit(handle.x)
        elif self._in_area(position):
            self.point_added.emit(*self.point_at(position))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.pointer = QPointF(event.pos())
        super().contextMenuEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Home:
            self.fit()
        else:
            event.ignore()

    def wheelEvent(self, event: QWheelEvent) -> None:
        notches, centre = event.angleDelta().y() / _WHEEL_NOTCH, self.to_values(event.position())[0]
        left, right = (
            centre + (end - centre) * _ZOOM_STEP**notches for end in self._span or self.limits[:2]
        )
        if right - left >= _LEAST_WIDTH:
            self._span = max(left, -MAX_WINDOW), min(right, MAX_WINDOW)
            self._draw()

    def _let_go(self) -> bool:
        grabbed, self._grabbed = self._grabbed, None
        return grabbed is not None

    def _about(self, handle: Handle) -> str:
        if not isinstance(self.criterion, Drawn):
            return f"Drag to change {self._symbols(handle)}"
        height = format_cost(float(self.criterion(handle.x)))
        return f"{handle.x:+g} s costs {height}. Drag to move it, double-click to delete it."

    def _symbols(self, handle: Handle) -> str:
        symbols = {each.name: each.symbol for each in self.criterion.parameters}
        return ", ".join(symbols[name] for name in (handle.sideways, handle.upward) if name)

    def _draw(self) -> None:
        if self._drawn[:1] != (self.criterion,):
            self._corners = _on_curve(self.criterion, [e.x for e in self.criterion.handles()])
        self._reframe()
        wanted = self.criterion, self.reference, self.limits, themes.current
        if wanted != self._drawn:
            self._drawn, self._shape = wanted, self._trace()
        self.dots.place(self.criterion, self.curve, self.limits)
        self._sketch.draw([*self._shape, *self.dots.strokes()])

    def _trace(self) -> list[Stroke]:
        theme, frame = themes.current, self.limits
        self.curve = _sampled(self.criterion, frame)
        self.reference_curve = _sampled(self.reference, frame) if self.reference else NO_POINTS
        labels = (
            Label(
                point, self._symbols(handle), theme.selection, clear_side(self.curve, point, frame)
            )
            for handle, point in zip(self.criterion.handles(), self._corners, strict=True)
            if handle.sideways or handle.upward
        )
        in_view = self._corners[frame.holds(self._corners[:, 0], 0)]
        return [
            Line(self.reference_curve, theme.reference, 2, Qt.PenStyle.DashLine),
            Line(self.curve, theme.text, 1.8),
            Dots(
                in_view if len(in_view) <= _MOST_HANDLES else NO_POINTS,
                "s",
                0.7,
                theme.canvas,
                theme.selection,
                2,
            ),
            *labels,
        ]

    def _reframe(self) -> None:
        if self._grabbed is not None or (
            self._steady and self.limits.holds(*self._corners.T).all()
        ):
            return
        if self._span is None:
            frame = frame_beside(
                self.criterion, self.reference, self.dots.deviations, show_all=self._show_all
            )
        else:
            frame = frame_between([self.criterion], self._span)
        frame = self.limits.joined(frame) if self._steady else frame
        if frame != self.limits:
            self.limits = frame
            left, right, bottom, top = frame
            margin = (top - bottom) * MARGIN
            self.setRange(xRange=(left, right), padding=0.02)
            self.setRange(yRange=(bottom - margin, top + margin), padding=0)


def _on_curve(criterion: Criterion, x: ArrayLike) -> Floats:
    return np.column_stack([x, heights_of(criterion, np.asarray(x, dtype=np.float64))])


def _sampled(criterion: Criterion, frame: Frame) -> Floats:
    corners = np.array([0, *(each.x for each in criterion.handles())])
    # A ridge may be far narrower than the frame.
    ridges = np.linspace(-corners.max(), corners.max(), _SAMPLES // 2)
    x = np.concatenate([np.linspace(frame.left, frame.right, _SAMPLES), ridges, corners, -corners])
    if isinstance(criterion, OwnCriterion):
        # Whole seconds are all that count, and a step may lie between any two.
        stride = max((frame.right - frame.left) // 600, 1)
        seconds = np.arange(np.floor(frame.left), frame.right + stride, stride)
        x = np.concatenate(
            [corners, [frame.left, frame.right], [] if len(corners) > 1 else [-1, 1, *seconds]]
        )
    curve = _on_curve(criterion, np.unique(x.clip(frame.left, frame.right)))
    # A steep tail would otherwise be drawn for thousands of pixels beyond the plot.
    if not isinstance(criterion, Drawn):
        curve[:, 1] = curve[:, 1].clip(2 * frame.bottom - frame.top, 2 * frame.top - frame.bottom)
    return curve


def _cursor(handle: Handle) -> Qt.CursorShape:
    if bool(handle.sideways) == bool(handle.upward):
        return Qt.CursorShape.SizeAllCursor
    return Qt.CursorShape.SizeHorCursor if handle.sideways else Qt.CursorShape.SizeVerCursor
