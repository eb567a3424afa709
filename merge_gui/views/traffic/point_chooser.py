"""The drop-down list that chooses which merge point the timeline or the ladder shows."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from merge_gui.views.traffic.display import Display
from merge_gui.views.traffic.look import Look
from merge_gui.views.traffic.view import TrafficView
from merge_gui.views.traffic.wording import point_title

_MAX_NAME_WIDTH_LINES = 10


def point_title_width(display: Display, look: Look) -> float:
    """Return the pixels reserved for the shown point's name, which the chooser covers."""
    if len(selectable_points := display.selectable_points) == 1:
        return 0
    widest = max(
        look.width(point_title(display.scenario, each), bold=True) for each in selectable_points
    )
    return min(widest, _MAX_NAME_WIDTH_LINES * look.line) + 2 * look.line


class PointChooser(QComboBox):
    """A drop-down list of points. It is hidden unless the scenario has an upstream point."""

    def __init__(self, view: TrafficView) -> None:
        super().__init__(view)
        self._view = view
        self._items: list[tuple[str, str | None]] = []
        self.setAccessibleName("Point shown")
        self.setToolTip("The point whose times are shown (V)")
        # The V key does the same job, so Tab goes straight on to the next panel.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hide()
        self.activated.connect(self._choose)

    def follow(self) -> None:
        """Update the list from the view's display, and move to the view's top left corner."""
        view = self._view
        display = self._view.display
        width = point_title_width(display, view.look)
        self.setVisible(width > 0)
        if width == 0:
            return
        items = [(point_title(display.scenario, each), each) for each in display.selectable_points]
        if items != self._items:
            self._items = items
            self.clear()
            self.addItems([text for text, _ in items])
        self.setCurrentIndex(display.selectable_points.index(display.point))
        self.setGeometry(2, 1, round(width), view.look.line + view.look.gap - 1)

    def _choose(self, row: int) -> None:
        self._view.set_point(self._items[row][1])
