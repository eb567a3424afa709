"""The base class of interactive plots. It turns mouse events into hovers, clicks and drags."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QKeyEvent, QMouseEvent, QTransform
from PySide6.QtWidgets import QApplication

from merge_gui.views.plots.sketch import in_pixels
from merge_gui.views.plots.themed_plot import Plot
from solvers.arrays import Floats


class PointerPlot(Plot):
    """A plot whose subclasses override the gesture methods that they need.

    Positions are in the widget's pixels. Esc cancels a drag.
    """

    _press_position: QPointF | None = None
    _dragging = False

    def on_hover(self, position: QPointF | None) -> None:
        """Handle a move with no button down. `position` is None outside the plotting area."""

    def on_press(self, position: QPointF) -> None:
        """Handle a press of the left button. Either `on_release` or `on_cancel` will follow."""

    def on_drag(self, position: QPointF) -> None:
        """Handle a move with the left button down."""

    def on_release(self) -> None:
        """Handle the release of the left button."""

    def on_cancel(self) -> None:
        """Handle Esc while the left button is down."""

    def on_click(self, position: QPointF) -> None:
        """Handle a press and release without a drag, within the plotting area."""

    @contextmanager
    def posed(self) -> Iterator[None]:
        self.on_hover(None)
        with super().posed():
            yield

    def to_pixels(self, x: float, y: float) -> QPointF:
        """Convert values on the axes to a position in the widget."""
        return self._pixel_transform().map(QPointF(x, y))

    def to_values(self, position: QPointF) -> tuple[float, float]:
        """Convert a position in the widget to values on the axes."""
        point = self._pixel_transform().inverted()[0].map(position)
        return point.x(), point.y()

    def nearest(self, position: QPointF, points: Floats) -> int | None:
        """Return the index of the point nearest to `position`, or None if none is close to it."""
        distances = np.hypot(
            *(in_pixels(points, self._pixel_transform()) - (position.x(), position.y())).T
        )
        if distances.min(initial=np.inf) > 0.6 * self.fontMetrics().height():
            return None
        return int(distances.argmin())

    def compact_bottom_axis(self) -> None:
        """Close the gap between the bottom axis's numbers and its label; call when restyled."""
        self.plotItem.getAxis("bottom").setHeight(2 * QFontMetrics(QApplication.font()).height())

    def sizeHint(self) -> QSize:
        return QSize(20, 10) * int(self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(10, 6) * int(self.fontMetrics().height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setFocus(Qt.FocusReason.MouseFocusReason)
            self._press_position = event.position()
            self._dragging = False
            self.on_press(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        position = event.position()
        if self._press_position is None:
            self.on_hover(position if self._is_in_plot_area(position) else None)
            return
        # A very small movement during a click does not start a drag.
        distance = (position - self._press_position).manhattanLength()
        if distance >= QApplication.startDragDistance() / 2:
            self._dragging = True
        if self._dragging:
            self.on_drag(position)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self._press_position is not None:
            press = self._press_position
            self._press_position = None
            self.on_release()
            if not self._dragging and self._is_in_plot_area(press):
                self.on_click(press)

    def leaveEvent(self, event: QEvent) -> None:
        self.on_hover(None)

    def event(self, event: QEvent) -> bool:
        escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if not escape or self._press_position is None:
            return bool(super().event(event))
        # Accepting the shortcut-override event keeps Esc from triggering the window's actions.
        event.accept()
        if event.type() == QEvent.Type.KeyPress:
            self._press_position = None
            self.on_cancel()
        return True

    def _pixel_transform(self) -> QTransform:
        box = self.plotItem.vb
        box.updateMatrix()
        transform: QTransform = box.childGroup.sceneTransform() * self.viewportTransform()
        return transform

    def _is_in_plot_area(self, position: QPointF) -> bool:
        area = self.plotItem.vb.sceneBoundingRect()
        return bool(area.contains(self.mapToScene(position.toPoint())))
