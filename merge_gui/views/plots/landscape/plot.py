"""The plot of a landscape, with zooming, panning and a cursor for reading values."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent

from merge_gui.views.plots.heat import ColourBar
from merge_gui.views.plots.landscape import captions, framing
from merge_gui.views.plots.landscape.layers import CostSurface
from merge_gui.views.plots.landscape.marks import LandscapeMarks
from merge_gui.views.plots.marking_plot import MarkingPlot
from merge_gui.views.plots.sketch import NO_POINTS, Sketch
from merge_gui.views.widgets.theme import STALE_OPACITY
from solvers import Iterate
from solvers.arrays import Floats
from solvers.studies.landscape.highlights import safe_share
from solvers.studies.landscape.minima import Minimum, local_minima
from solvers.studies.landscape.surface import Landscape, PairTimes

# Optima often lie at the end of a window, where their marks would be cut in half.
_PADDING = 0.04
# A view that follows a slider is chosen anew when less of it than this is safe.
_MIN_SAFE_SHARE = 0.15
_ZOOM_PER_NOTCH = 0.8
_WHEEL_DELTA_PER_NOTCH = 120
_MAX_MARKED_MINIMA = 100
_MAX_NAME_LENGTH = 12
_ARROWS: dict[int, QPointF] = {
    Qt.Key.Key_Left: QPointF(-1, 0),
    Qt.Key.Key_Right: QPointF(1, 0),
    Qt.Key.Key_Up: QPointF(0, 1),
    Qt.Key.Key_Down: QPointF(0, -1),
}
_ZOOM_KEYS: dict[int, int] = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}


class LandscapePlot(MarkingPlot[PairTimes]):
    """Draws a landscape. The wheel zooms, a drag pans, arrows move the cursor, and Enter clicks.

    `point` holds the pair's times at the cursor, and `marked` those that the owner has marked.
    `minima` lists the local minima in view, or is None if the view is too large to search.
    `pointed` is also emitted when they change.
    """

    def __init__(self) -> None:
        super().__init__("Pair landscape", grid=False)
        self.landscape: Landscape | None = None
        self.view = QRectF()
        self.point: PairTimes | None = None
        self.minima: list[Minimum] | None = []
        self._show_whole_windows = self._zoomed = False
        self._iterates: Sequence[Iterate] = ()
        self._last_iterate = 0
        self._pan_anchor, self._view_before_pan = QPointF(), QRectF()
        self.ground, self.marks = CostSurface(), LandscapeMarks()
        self.addItem(self.ground.image)
        self._sketch, self.bar = Sketch(self), ColourBar(self)
        self.compact_bottom_axis()
        self.restyled.connect(self.compact_bottom_axis)
        self.restyled.connect(self._repaint)

    def show_landscape(
        self, landscape: Landscape | None, *, safe: bool = True, stale: bool = False
    ) -> None:
        """Draw a landscape, or nothing for None.

        `safe` says whether the marked schedule keeps every rule. A `stale` landscape is dimmed.
        """
        same_pair = _pair_identity(landscape) == _pair_identity(self.landscape)
        self.landscape = landscape
        self.marks.safe = safe
        self.marks.stale = stale
        self.ground.image.setVisible(landscape is not None)
        self.ground.image.setOpacity(STALE_OPACITY if stale else 1)
        if not same_pair:
            self._label_axes()
            self.point = self.marked = None
        if same_pair and (self._zoomed or self._view_still_suits()):
            self._set_view(self.view)
        else:
            self.fit()

    def show_path(self, iterates: Sequence[Iterate], upto: int) -> None:
        """Draw the iterates up to and including number `upto`, in a view that holds them all."""
        is_new_path = iterates is not self._iterates
        self._iterates, self._last_iterate = iterates, upto
        if is_new_path and not self._zoomed:
            self.fit()
        else:
            self.marks.path = self._path()[: upto + 1]
            self._repaint()

    def set_whole(self, whole: bool) -> None:
        """Show the whole windows, or else the neighbourhood of the schedule."""
        self._show_whole_windows = whole
        self.fit()

    def fit(self) -> None:
        """Reset the zoom."""
        self._zoomed = False
        if (landscape := self.landscape) is None:
            self._draw()
        elif self._show_whole_windows:
            self._set_view(framing.whole_windows(landscape))
        else:
            self._set_view(framing.neighbourhood(landscape, self._path()))

    def on_hover(self, position: QPointF | None) -> None:
        if position is None or self.landscape is None:
            self._move_cursor(None)
            return
        # Snap to a nearby minimum, because one second is too small a target for the mouse.
        near = self.nearest(position, self.marks.minima)
        under = framing.nearest_seconds(self.landscape, QPointF(*self.to_values(position)))
        self._move_cursor(under if near is None or not self.minima else self.minima[near].point)

    def on_press(self, position: QPointF) -> None:
        self._pan_anchor, self._view_before_pan = QPointF(*self.to_values(position)), self.view

    def on_drag(self, position: QPointF) -> None:
        self._zoomed = True
        self._set_view(self.view.translated(self._pan_anchor - QPointF(*self.to_values(position))))

    def on_cancel(self) -> None:
        self._set_view(self._view_before_pan)

    def on_click(self, position: QPointF) -> None:
        self.on_hover(position)
        if self.point is not None:
            self.chosen.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(
            QPointF(*self.to_values(event.position())),
            event.angleDelta().y() / _WHEEL_DELTA_PER_NOTCH,
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.landscape is None:
            event.ignore()
            return
        place, key = self._plot_position(self.point or self.landscape.here), event.key()
        if key in _ARROWS:
            seconds = 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            step = _ARROWS[key] * seconds
            if not self.view.contains(place + step):
                self._set_view(self.view.translated(step))
            self._move_cursor(framing.nearest_seconds(self.landscape, place + step))
        elif key in _ZOOM_KEYS:
            self._zoom(place, _ZOOM_KEYS[key])
        elif key == Qt.Key.Key_Home:
            self.fit()
        elif key == Qt.Key.Key_Escape and self.marked is not None:
            self.mark(None)
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.point is not None:
            self.chosen.emit()
        else:
            event.ignore()

    def _view_still_suits(self) -> bool:
        """Return whether the view can stay as it is, which makes a change easier to follow."""
        landscape = self.landscape
        if landscape is None or self._show_whole_windows:
            return False
        if not self.view.contains(self._plot_position(landscape.here)):
            return False
        share = safe_share(landscape, framing.spans(landscape, self.view))
        return self.marks.stale or share >= _MIN_SAFE_SHARE

    def _zoom(self, centre: QPointF, notches: float) -> None:
        if self.landscape is not None:
            self._zoomed = True
            self._set_view(framing.zoom_view(self.view, centre, _ZOOM_PER_NOTCH**notches))

    def _set_view(self, view: QRectF) -> None:
        if self.landscape is not None:
            view = framing.clamp_view(view, framing.whole_windows(self.landscape))
            if view != self.view:
                self.view = view
                self.setRange(view, padding=_PADDING)
        self._draw()

    def _draw(self) -> None:
        landscape = self.landscape
        marks = self.marks
        self.minima = []
        if landscape is not None:
            self.ground.sample_view(landscape, self.view)
            self.minima = local_minima(landscape, framing.spans(landscape, self.view))
            marks.here = self._deviations(landscape.here)
            marks.nominal = np.zeros((1, 2)) if self.view.contains(0, 0) else NO_POINTS
            shown = (self.minima or [])[:_MAX_MARKED_MINIMA]
            marks.minima = self._deviations([each.point for each in shown])
            marks.lowest = sum(math.isclose(m.value, shown[0].value, rel_tol=1e-12) for m in shown)
            marks.path = self._path()[: self._last_iterate + 1]
            if self.point is not None:
                self.point = framing.nearest_seconds(landscape, self._plot_position(self.point))
            if self.marked is not None:
                self.marked = framing.nearest_seconds(landscape, self._plot_position(self.marked))
            self.bar.show_scale(self.ground.scale, captions.height_name(landscape))
        else:
            self.bar.show_scale(None, "")
        self._repaint()
        self.pointed.emit()

    def _repaint(self) -> None:
        self.marks.cursor = self._deviations(self.point or ())
        self.marks.marked = self._deviations(self.marked or ())
        if self.landscape is None:
            self.set_key({})
            self._sketch.draw(())
            return
        unsafe_areas = self.ground.key()
        self.set_key({**self.marks.key(), **unsafe_areas})
        clash, blocked = unsafe_areas.values()
        self._sketch.draw([blocked, clash, self.ground.contour_lines(), *self.marks.strokes()])

    def _move_cursor(self, point: PairTimes | None) -> None:
        if point != self.point:
            self.point = point
            self._repaint()
            self.pointed.emit()

    def _label_axes(self) -> None:
        landscape = self.landscape
        rooms = (None, None) if landscape is None else landscape.rooms
        for side, room in zip(("bottom", "left"), rooms, strict=True):
            label = ""
            if room is not None:
                where = ""
                if len(room.scenario.finals) > 1:
                    where = f" at {_shorten_name(room.path.final)}"
                label = f"{_shorten_name(room.scenario.ids[room.index])}{where} deviation (s)"
            self.set_labels(**{side: label})
            self.plotItem.showAxis(side, room is not None)

    def _path(self) -> Floats:
        if self.landscape is None:
            return np.empty((0, 2))
        pair, count = list(self.landscape.pair), len(self.landscape.scenario)
        return self._deviations([i.times[pair] for i in self._iterates if len(i.times) == count])

    def _deviations(self, times: ArrayLike) -> Floats:
        origin = (0, 0) if self.landscape is None else framing.origin(self.landscape)
        return np.asarray(times, dtype=np.float64).reshape(-1, 2) - origin

    def _plot_position(self, times: tuple[float, float]) -> QPointF:
        return QPointF(*self._deviations(times)[0])


def _shorten_name(name: str) -> str:
    return name if len(name) <= _MAX_NAME_LENGTH else name[: _MAX_NAME_LENGTH - 1] + "…"


def _pair_identity(landscape: Landscape | None) -> list[tuple[str, str]]:
    """Return the callsign and the final point of each of the two aircraft."""
    rooms = () if landscape is None else landscape.rooms
    return [(room.scenario.ids[room.index], room.path.final) for room in rooms]
