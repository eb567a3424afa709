"""Short ways to build Qt box layouts."""

from collections.abc import Sequence
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLayout,
    QVBoxLayout,
    QWidget,
)

Box = TypeVar("Box", bound=QBoxLayout)
LayoutPart = QWidget | QLayout | None
TOP = Qt.AlignmentFlag.AlignTop


def row(*parts: LayoutPart) -> QHBoxLayout:
    """Lay out widgets and layouts from left to right. None adds stretchable space."""
    return _fill_layout(QHBoxLayout(), parts)


def column(*parts: LayoutPart) -> QVBoxLayout:
    """Lay out widgets and layouts from top to bottom. None adds stretchable space."""
    return _fill_layout(QVBoxLayout(), parts)


def widget_with(layout: QLayout, margin: int = 0) -> QWidget:
    """Return a new widget that has this layout, with a margin in pixels on every side."""
    widget = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    widget.setLayout(layout)
    return widget


def clear_layout(layout: QLayout) -> None:
    """Remove everything from a layout, and delete its widgets."""
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()


def _fill_layout(layout: Box, parts: Sequence[LayoutPart]) -> Box:
    layout.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout
