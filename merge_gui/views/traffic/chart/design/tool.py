"""The base class of the chart designer's tools, and the context that they work in."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.charting import ChartEdit, chart_of, redraw
from merge_gui.state.editing.chart.selection import ChartSelection, SelectedPart
from merge_gui.views.traffic.chart.canvas import PICK_RADIUS_LINES, ChartCanvas
from merge_gui.views.traffic.chart.design.picker import Picker
from merge_gui.views.traffic.chart.projection import Projection
from solvers.airspace import Chart


class ToolContext:
    """Gives a tool access to the view, the document and the selection.

    A tool that makes a single change calls `done` afterwards, which returns to the Select tool.
    """

    def __init__(
        self,
        view: ChartCanvas,
        document: Document,
        selection: ChartSelection,
        done: Callable[[], None],
    ) -> None:
        self.view = view
        self.document = document
        self.selection = selection
        self.done = done

    @property
    def chart(self) -> Chart:
        return chart_of(self.document.scenario)

    @property
    def projection(self) -> Projection:
        return self.view.viewport.projection

    @property
    def picker(self) -> Picker:
        reach_px = PICK_RADIUS_LINES * self.view.look.line
        return Picker(self.chart, self.projection, reach_px, self.view.tracks_shown(self.chart))

    def edit(self, label: str, change: ChartEdit) -> bool:
        """Change the chart as one undo step named `label`. Return whether that succeeded."""
        return self.document.edit(label, partial(redraw, change=change))

    def refuse(self, cause: str) -> None:
        """Tell the user why an edit cannot be made."""
        self.document.edit_refused.emit(cause)


class Tool:
    """A mode of the designer, which receives its mouse and key input. Points are in pixels."""

    title = ""
    hint = ""
    size: float | None = None
    """The size of the next part that is added, in `unit`. None if the tool has no size."""
    unit = "NM"

    def __init__(self, context: ToolContext) -> None:
        self.context = context

    @property
    def busy(self) -> bool:
        """Whether an action is half done, which Esc would cancel."""
        return False

    def grabs(self, point: QPointF) -> bool:
        """Return whether the tool uses a drag from this pixel. If not, the drag pans the chart."""
        return False

    def handles(self) -> dict[SelectedPart, QRectF]:
        """Return the boxes of the drag handles that the tool draws."""
        return {}

    def press(self, point: QPointF) -> None:
        """Handle a press of the left button."""

    def drag(self, point: QPointF) -> None:
        """Handle a move with the left button down."""

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        """Handle a release of the left button. It is not called if the drag panned the chart."""

    def finish(self) -> None:
        """Handle a double click or Enter."""

    def step_back(self) -> None:
        """Handle Backspace or Delete while the tool is `busy`."""

    def cancel(self) -> None:
        """Abandon any half-done action."""

    def paint(self, painter: QPainter, pointer: QPointF | None) -> None:
        """Draw the tool's handles or preview. `pointer` is None while the mouse is elsewhere."""
