"""What a tool works on, and what every tool can be asked."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from merge_gui.state.document import Document
from merge_gui.state.editing.chart.charting import Redrawing, chart_of, redraw
from merge_gui.state.editing.chart.selection import ChartSelection, Chosen
from merge_gui.views.traffic.chart.canvas import ChartCanvas
from merge_gui.views.traffic.chart.design.picking import Picker
from merge_gui.views.traffic.chart.projection import Projection
from solvers.airspace import Chart

_REACH_LINES = 0.55


class Desk:
    """`done` is called by a tool that has made its one change."""

    def __init__(
        self,
        view: ChartCanvas,
        document: Document,
        selection: ChartSelection,
        done: Callable[[], None],
    ) -> None:
        self.view, self.document, self.selection, self.done = view, document, selection, done

    @property
    def chart(self) -> Chart:
        return chart_of(self.document.scenario)

    @property
    def projection(self) -> Projection:
        return self.view.viewport.projection

    @property
    def picker(self) -> Picker:
        return Picker(self.chart, self.projection, _REACH_LINES * self.view.look.line)

    def edit(self, label: str, change: Redrawing) -> bool:
        return self.document.edit(label, partial(redraw, change=change))

    def refuse(self, cause: str) -> None:
        self.document.edit_refused.emit(cause)


class Tool:
    """A press and release that do not pan the chart are a `click`."""

    title = ""
    hint = ""
    size: float | None = None
    """The dimension that the next part gets, in `unit`, where the tool has one."""
    unit = "NM"

    def __init__(self, desk: Desk) -> None:
        self.desk = desk

    @property
    def busy(self) -> bool:
        """Whether there is something half done, for Esc to cancel."""
        return False

    def grabs(self, point: QPointF) -> bool:
        """Whether a drag from here is the tool's, and so does not pan."""
        return False

    def handles(self) -> dict[Chosen, QRectF]:
        return {}

    def press(self, point: QPointF) -> None:
        pass

    def drag(self, point: QPointF) -> None:
        pass

    def click(self, point: QPointF, modifiers: Qt.KeyboardModifier) -> None:
        pass

    def finish(self) -> None:
        """A double click, or Enter."""

    def step_back(self) -> None:
        """Backspace."""

    def cancel(self) -> None:
        pass

    def paint(self, painter: QPainter, pointer: QPointF | None) -> None:
        pass
