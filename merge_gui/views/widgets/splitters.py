"""Helpers for two panels with a divider between them that the user can drag."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget


def split(orientation: Qt.Orientation, first: QWidget, second: QWidget) -> QSplitter:
    """Return a splitter of two panels, of which only the second can be collapsed."""
    splitter = QSplitter(orientation, handleWidth=6)
    splitter.addWidget(first)
    splitter.addWidget(second)
    splitter.setCollapsible(0, False)
    return splitter


def divide(splitter: QSplitter, first_percent: int) -> None:
    """Give the first panel this percentage of the splitter's size."""
    # Qt raises each size to the panel's minimum before it scales them, so they must be large.
    splitter.setSizes([100 * first_percent, 100 * (100 - first_percent)])
