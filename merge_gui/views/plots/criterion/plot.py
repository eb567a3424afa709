"""The plot of the penalty curve, with handles to drag and a dot for each aircraft."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QWheelEvent

from merge_gui.views.plots.criterion.dots import AircraftDots
from merge_gui.views.plots.criterion.framing import (
    MARGIN,
    CurveFrame,
    best_label_side,
    frame_between,
    frame_for,
    frame_with_reference,
    heights_of,
    round_height,
)
from merge_gui.views.plots.legend import KeySign
from merge_gui.views.plots.pointer_plot import PointerPlot
from merge_gui.views.plots.sketch import NO_POINTS, Dots, Sketch, SketchLabel, SketchLine, Stroke
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import themes
from merge_gui.wording import describe_criterion, format_cost
from solvers import Absolute, Criterion
from solvers.arrays import Floats
from solvers.criteria import Drawn, Handle
from solvers.criteria.user_defined import UserCriterion
from solvers.validation import MAX_WINDOW

_CURVE_SAMPLES = 120
# More handles than this would cover the curve.
_MAX_VISIBLE_HANDLES = 150
_WHEEL_DELTA_PER_NOTCH = 120
_ZOOM_PER_NOTCH = 0.7
_MIN_WIDTH_S = 8


class CriterionPlot(PointerPlot):
    """Draws a criterion, and reports the user's gestures as signals. It edits nothing itself."""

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
        self._reference_divisor = 1
        self.limits = CurveFrame(-1, 1, 0, 1)
        self._show_all = self._steady = False
        self._zoomed_span: tuple[float, float] | None = None
        self.pointer = QPointF()
        """The last known position of the pointer, in pixels."""
        self._grabbed: tuple[Handle, QPointF] | None = None
        self.curve = self.reference_curve = self._handle_points = NO_POINTS
        self.dots = AircraftDots()
        self._curve_key: tuple[object, ...] = ()
        self._curve_strokes: list[Stroke] = []
        self._sketch = Sketch(self)
        self.compact_bottom_axis()
        self.restyled.connect(self.compact_bottom_axis)
        self.restyled.connect(self._draw)

    def show_state(self, criterion: Criterion, dots: AircraftDots) -> None:
        self.criterion, self.dots = criterion, dots
        self._draw()

    def set_show_all(self, show_all: bool) -> None:
        self._show_all = show_all
        self.fit()

    def fit(self) -> None:
        """Reset the zoom."""
        self._zoomed_span = None
        self._draw()

    def set_steady(self, steady: bool) -> None:
        """Hold the axes still during a gesture, so that the user sees the curve move.

        While they are held, the axes only grow, and only to keep the handles in view.
        """
        self._steady = steady

    def picture_caption(self) -> str:
        lines = [f"Current criterion: {describe_criterion(self.criterion)}."]
        if self.reference is not None:
            lines.append(f"Kept criterion: {describe_criterion(self.reference)}.")
        return "\n".join(lines)

    @contextmanager
    def posed(self) -> Iterator[None]:
        """Also leave out the rings around the selected aircraft."""
        *aircraft, _ = self.dots.strokes()
        with super().posed():
            self._sketch.draw([*self._curve_strokes, *aircraft])
            try:
                yield
            finally:
                self._draw()

    def handle_position(self, handle: Handle) -> QPointF:
        return self.to_pixels(handle.x, float(self.criterion(handle.x)))

    def handle_at(self, position: QPointF) -> Handle | None:
        place = self.nearest(position, self._handle_points)
        return None if place is None else self.criterion.handles()[place]

    def point_at(self, position: QPointF) -> tuple[float, float]:
        """Return the deviation in whole seconds, and the rounded cost, at a pixel position."""
        x, height = self.to_values(position)
        return float(round(x)), round_height(height, self.limits)

    def on_press(self, position: QPointF) -> None:
        if (handle := self.handle_at(position)) is not None:
            self._grabbed = handle, self.handle_position(handle) - position

    def on_drag(self, position: QPointF) -> None:
        if self._grabbed is not None:
            handle, offset = self._grabbed
            read = self.point_at if isinstance(self.criterion, Drawn) else self.to_values
            self.handle_moved.emit(handle, *read(position + offset))

    def on_release(self) -> None:
        if self._release_handle():
            self.handle_dropped.emit()

    def on_cancel(self) -> None:
        if self._release_handle():
            self.drag_cancelled.emit()

    def on_click(self, position: QPointF) -> None:
        if (index := self.nearest(position, self.dots.points)) is not None:
            self.aircraft_clicked.emit(self.dots.ids[index])

    def on_hover(self, position: QPointF | None) -> None:
        cursor, text = Qt.CursorShape.ArrowCursor, ""
        self.pointer = position or QPointF()
        if position is not None:
            if (handle := self.handle_at(position)) is not None:
                cursor, text = _handle_cursor(handle), self._handle_tooltip(handle)
            elif (index := self.nearest(position, self.dots.points)) is not None:
                cursor, text = Qt.CursorShape.PointingHandCursor, self.dots.describe(index)
        self.viewport().setCursor(cursor)
        self.setToolTip(tooltip(text))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        position = event.position()
        if not isinstance(self.criterion, Drawn) or event.button() != Qt.MouseButton.LeftButton:
            super().mouseDoubleClickEvent(event)
        elif (handle := self.handle_at(position)) is not None:
            self.point_removed.emit(handle.x)
        elif self._is_in_plot_area(position):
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
        zoom = _ZOOM_PER_NOTCH ** (event.angleDelta().y() / _WHEEL_DELTA_PER_NOTCH)
        centre, _ = self.to_values(event.position())
        span = self._zoomed_span or (self.limits.left, self.limits.right)
        left, right = (centre + (end - centre) * zoom for end in span)
        if right - left >= _MIN_WIDTH_S:
            self._zoomed_span = max(left, -MAX_WINDOW), min(right, MAX_WINDOW)
            self._draw()

    def _release_handle(self) -> bool:
        """Release the grabbed handle, and tell whether there was one."""
        grabbed = self._grabbed
        self._grabbed = None
        return grabbed is not None

    def _handle_tooltip(self, handle: Handle) -> str:
        if not isinstance(self.criterion, Drawn):
            return f"Drag to change {self._symbols(handle)}"
        height = format_cost(float(self.criterion(handle.x)))
        return f"{handle.x:+g} s costs {height}. Drag to move it, double-click to delete it."

    def _symbols(self, handle: Handle) -> str:
        symbols = {each.name: each.symbol for each in self.criterion.parameters}
        return ", ".join(symbols[name] for name in (handle.sideways, handle.upward) if name)

    def _draw(self) -> None:
        if self._curve_key[:1] != (self.criterion,):
            self._handle_points = _points_on_curve(
                self.criterion, [e.x for e in self.criterion.handles()]
            )
        self._update_limits()
        wanted = (
            self.criterion,
            self.reference,
            self._reference_divisor,
            self.limits,
            themes.current,
        )
        if wanted != self._curve_key:
            self._curve_key, self._curve_strokes = wanted, self._make_curve_strokes()
        self.dots.place(self.criterion, self.curve, self.limits)
        self._sketch.draw([*self._curve_strokes, *self.dots.strokes()])
        self._update_key()

    def _update_key(self) -> None:
        theme = themes.current
        key: dict[str, KeySign] = {"current criterion": SketchLine(self.curve, theme.text, 1.8)}
        if self.reference is not None:
            scaled = f" ÷ {self._reference_divisor:,}" if self._reference_divisor > 1 else ""
            dashes = SketchLine(self.reference_curve, theme.reference, 2, Qt.PenStyle.DashLine)
            key[f"kept criterion{scaled}"] = dashes
        key["aircraft"], key["aircraft farther out"], _ = self.dots.strokes()
        self.set_key(key, on_screen=self.reference is not None)

    def _make_curve_strokes(self) -> list[Stroke]:
        theme, frame = themes.current, self.limits
        self.curve = _sample_curve(self.criterion, frame)
        self.reference_curve = NO_POINTS
        if self.reference is not None:
            divisor = self._reference_divisor
            undivided = frame._replace(bottom=frame.bottom * divisor, top=frame.top * divisor)
            self.reference_curve = _sample_curve(self.reference, undivided) / (1, divisor)
        labels = (
            SketchLabel(
                point,
                self._symbols(handle),
                theme.selection,
                best_label_side(self.curve, point, frame),
            )
            for handle, point in zip(self.criterion.handles(), self._handle_points, strict=True)
            if handle.sideways or handle.upward
        )
        in_view = self._handle_points[frame.contains(self._handle_points[:, 0], 0)]
        return [
            SketchLine(self.reference_curve, theme.reference, 2, Qt.PenStyle.DashLine),
            SketchLine(self.curve, theme.text, 1.8),
            Dots(
                in_view if len(in_view) <= _MAX_VISIBLE_HANDLES else NO_POINTS,
                "s",
                0.7,
                theme.canvas,
                theme.selection,
                2,
            ),
            *labels,
        ]

    def _update_limits(self) -> None:
        if self._grabbed is not None:
            return
        if self._steady and self.limits.contains(*self._handle_points.T).all():
            return
        if self._zoomed_span is None:
            frame = frame_for([self.criterion], self.dots.deviations, show_all=self._show_all)
        else:
            frame = frame_between([self.criterion], self._zoomed_span)
        if self.reference is not None:
            frame, self._reference_divisor = frame_with_reference(frame, self.reference)
        frame = self.limits.joined(frame) if self._steady else frame
        if frame != self.limits:
            self.limits = frame
            left, right, bottom, top = frame
            margin = (top - bottom) * MARGIN
            self.setRange(xRange=(left, right), padding=0.02)
            self.setRange(yRange=(bottom - margin, top + margin), padding=0)


def _points_on_curve(criterion: Criterion, x: ArrayLike) -> Floats:
    return np.column_stack([x, heights_of(criterion, np.asarray(x, dtype=np.float64))])


def _sample_curve(criterion: Criterion, frame: CurveFrame) -> Floats:
    corners = np.array([0, *(each.x for each in criterion.handles())])
    # Sample densely between the handles too, since a ridge may be far narrower than the frame.
    ridges = np.linspace(-corners.max(), corners.max(), _CURVE_SAMPLES // 2)
    x = np.concatenate(
        [np.linspace(frame.left, frame.right, _CURVE_SAMPLES), ridges, corners, -corners]
    )
    if isinstance(criterion, UserCriterion):
        # A drawn curve is straight between its handles, so those are enough.
        x = np.concatenate([corners, [frame.left, frame.right]])
        if len(corners) == 1:
            # A formula has no handles, and may jump between any two whole seconds.
            stride = max((frame.right - frame.left) // 600, 1)
            seconds = np.arange(np.floor(frame.left), frame.right + stride, stride)
            x = np.concatenate([x, [-1, 1], seconds])
    curve = _points_on_curve(criterion, np.unique(x.clip(frame.left, frame.right)))
    # A steep tail would otherwise be drawn for thousands of pixels beyond the plot.
    if not isinstance(criterion, Drawn):
        curve[:, 1] = curve[:, 1].clip(2 * frame.bottom - frame.top, 2 * frame.top - frame.bottom)
    return curve


def _handle_cursor(handle: Handle) -> Qt.CursorShape:
    if bool(handle.sideways) == bool(handle.upward):
        return Qt.CursorShape.SizeAllCursor
    return Qt.CursorShape.SizeHorCursor if handle.sideways else Qt.CursorShape.SizeVerCursor
