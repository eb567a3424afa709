"""A softly tinted panel for a message, and a button that closes such a panel."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from merge_gui.views.widgets.theme import Theme, blend, themes


class Card(QWidget):
    """A rounded panel with a tinted background. Subclasses add the content."""

    def __init__(self) -> None:
        super().__init__()
        self._colour_in: Callable[[Theme], str] = lambda theme: theme.muted
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def tint(self, colour_in: Callable[[Theme], str]) -> None:
        """Set the tint. `colour_in` picks a colour from the theme, so it follows a theme change."""
        self._colour_in = colour_in
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = themes.current
        colour = self._colour_in(theme)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(blend(theme.canvas, colour, 0.35))
            painter.setBrush(blend(theme.canvas, colour, 0.08))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)


def close_button(name: str) -> QToolButton:
    """Return a small × button. `name` is its tooltip and its name for screen readers."""
    button = QToolButton(autoRaise=True)
    button.setText("×")
    button.setToolTip(name)
    button.setAccessibleName(name)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button
