"""The base class of plots on which the user points at a value, and the owner marks one."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, TypeVar

from PySide6.QtCore import Signal

from merge_gui.views.plots.pointer_plot import PointerPlot

Value = TypeVar("Value")


class MarkingPlot(PointerPlot, Generic[Value]):
    """A plot with one marked value, which a saved picture leaves out."""

    pointed = Signal()
    """Emitted when the cursor or the mark moves."""
    chosen = Signal()
    """Emitted on a click or Enter, which chooses the value at the cursor."""

    marked: Value | None = None

    def mark(self, value: Value | None) -> None:
        """Mark a value, or remove the mark for None."""
        self.marked = value
        self._repaint()
        self.pointed.emit()

    @contextmanager
    def posed(self) -> Iterator[None]:
        marked = self.marked
        self.mark(None)
        try:
            with super().posed():
                yield
        finally:
            self.mark(marked)

    def _repaint(self) -> None:
        """Draw the plot again, with the present mark."""
        raise NotImplementedError
