"""A clickable heading that expands or collapses a group of advanced controls."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton

from merge_gui.views.widgets.text import bold_font


class Disclosure(QToolButton):
    """A checkable heading with an arrow. Its owner shows the controls while it is checked."""

    def __init__(self, title: str) -> None:
        super().__init__(autoRaise=True, arrowType=Qt.ArrowType.RightArrow)
        self.setText(title)
        self.setFont(bold_font())
        self.setCheckable(True)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.toggled.connect(self._point_arrow)

    def _point_arrow(self, opened: bool) -> None:
        self.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
