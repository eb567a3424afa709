"""Panning and zooming of a chart with the mouse and the keyboard."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from merge_gui.views.traffic.chart.projection import Projection
from solvers.airspace.flight.path import Places

_WHEEL_ZOOM_STEP = 1.25
_KEY_ZOOM_STEP = _WHEEL_ZOOM_STEP**2
_WHEEL_UNITS_PER_NOTCH = 120
_MARGIN_LINES = 2.2


class ChartViewport(QObject):
    """Holds a widget's `Projection`, and changes it by filtering the widget's events.

    The wheel and the keys + and − zoom, and a drag pans. F fits the places that `usual_extent`
    returns, and A those of `whole_extent`.

    The left button pans only from where `can_pan` allows; the widget still receives the press,
    and the release of a click. The middle button pans from anywhere.
    """

    changed = Signal()

    def __init__(
        self,
        widget: QWidget,
        usual_extent: Callable[[], Places | Sequence[complex]],
        whole_extent: Callable[[], Places | Sequence[complex]],
        can_pan: Callable[[QPointF], bool] = lambda _: True,
    ) -> None:
        super().__init__(widget)
        self._widget = widget
        self._usual_extent = usual_extent
        self._whole_extent = whole_extent
        self._can_pan = can_pan
        self._projection = Projection(widget.width(), widget.height())
        self._fitted_places: Places | Sequence[complex] | None = None
        self._drag_position: QPointF | None = None
        self._panning = False
        widget.installEventFilter(self)

    @property
    def projection(self) -> Projection:
        """The current projection. A fitted view stays fitted on resizing, until it is moved."""
        size = (self._widget.width(), self._widget.height())
        shown = self._projection
        if size != (shown.width, shown.height):
            self._projection = self._refit(shown.resized(*size))
        return self._projection

    @property
    def is_fitted(self) -> bool:
        """Whether the view is as it was last fitted, and the user has not panned or zoomed it."""
        return self._fitted_places is not None

    def fit(self) -> None:
        self._fitted_places = self._usual_extent()
        self._show(self._refit(self.projection))

    def show_all(self) -> None:
        self._fitted_places = self._whole_extent()
        self._show(self._refit(self.projection))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        self.move_to(self.projection.zoomed(factor, about))

    def reveal(self, place: complex) -> None:
        """Centre the view on a place, unless the place is already clearly visible."""
        shown = self.projection
        edge = self._margin
        if not shown.area.adjusted(edge, edge, -edge, -edge).contains(shown.pixel(place)):
            self.move_to(shown.centred(place))

    def move_to(self, projection: Projection) -> None:
        self._fitted_places = None
        self._show(projection)

    def fill_menu(self, menu: QMenu) -> None:
        menu.addAction("Zoom in\t+", lambda: self.zoom(_KEY_ZOOM_STEP))
        menu.addAction("Zoom out\t−", lambda: self.zoom(1 / _KEY_ZOOM_STEP))
        menu.addAction("Fit the view\tF", self.fit)
        menu.addAction("Show the whole chart\tA", self.show_all)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent):
            self.zoom(
                _WHEEL_ZOOM_STEP ** (event.angleDelta().y() / _WHEEL_UNITS_PER_NOTCH),
                event.position(),
            )
            event.accept()
            return True
        if isinstance(event, QMouseEvent):
            return self._handle_mouse(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._handle_key(event)
        return False

    @property
    def _margin(self) -> float:
        return self._widget.fontMetrics().height() * _MARGIN_LINES

    def _refit(self, shown: Projection) -> Projection:
        return (
            shown
            if self._fitted_places is None
            else shown.fitting(self._fitted_places, self._margin)
        )

    def _show(self, projection: Projection) -> None:
        self._projection = projection
        self._widget.update()
        self.changed.emit()

    def _handle_key(self, event: QKeyEvent) -> bool:
        if event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        ):
            return False
        if event.key() in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            zoom_out = event.key() == Qt.Key.Key_Minus
            self.zoom(1 / _KEY_ZOOM_STEP if zoom_out else _KEY_ZOOM_STEP)
        elif event.key() == Qt.Key.Key_F:
            self.fit()
        elif event.key() == Qt.Key.Key_A:
            self.show_all()
        else:
            return False
        return True

    def _handle_mouse(self, event: QMouseEvent) -> bool:
        at = event.position()
        button = event.button()
        if event.type() == QEvent.Type.MouseButtonPress:
            left_pans = button == Qt.MouseButton.LeftButton and self._can_pan(at)
            self._drag_position = at if left_pans or button == Qt.MouseButton.MiddleButton else None
            self._panning = False
        elif event.type() == QEvent.Type.MouseButtonRelease:
            panned = self._panning
            self._panning = False
            self._drag_position = None
            return panned
        elif (
            event.type() == QEvent.Type.MouseMove
            and self._drag_position is not None
            and event.buttons()
        ):
            step = at - self._drag_position
            if self._panning or step.manhattanLength() >= QApplication.startDragDistance():
                self._panning = True
                self._drag_position = at
                self.move_to(self.projection.panned(step))
            return True
        return False
