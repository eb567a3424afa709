"""The buttons and the text prompt that Train's pages use."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import (
    QApplication,
    QInputDialog,
    QLineEdit,
    QPushButton,
    QWidget,
)

from merge_gui.views.widgets.buttons import push_button
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import blend, themes

Widget = TypeVar("Widget", bound=QWidget)
MAX_ANSWER_LENGTH = 60


def button(text: str, tip: str, action: Callable[[], object]) -> QPushButton:
    """Return a push button that calls `action` with no arguments."""
    new_button = push_button(text, tip)
    new_button.setAutoDefault(False)
    new_button.clicked.connect(lambda: action())
    return new_button


def with_accessible_name(widget: Widget, name: str) -> Widget:
    """Give a widget the name that a screen reader announces, and return the widget."""
    widget.setAccessibleName(name)
    return widget


def ask_text(
    parent: QWidget, title: str, question: str, text: str = "", *, secret: bool = False
) -> str | None:
    """Ask for one line of text. Returns None if the user cancels.

    Qt interprets markup in `question`, so it must not contain text from a user or a file. With
    `secret`, the typed text is hidden.
    """
    echo = QLineEdit.EchoMode.Password if secret else QLineEdit.EchoMode.Normal
    answer, given = QInputDialog.getText(parent, title, question, echo, text)
    return answer[:MAX_ANSWER_LENGTH] if given else None


class MainButton(QPushButton):
    """A highlighted button for the main action of a page."""

    def __init__(self, text: str, tip: str, action: Callable[[], object]) -> None:
        super().__init__(text, autoDefault=False)
        self.setToolTip(tooltip(tip))
        self.clicked.connect(lambda: action())
        self._restyle()
        themes.changed.connect(self._restyle)

    def _restyle(self) -> None:
        theme = themes.current
        font = QApplication.font()
        darker = blend(theme.selection, theme.text, 0.25).name()
        self.setStyleSheet(
            f"MainButton {{ background: {theme.selection}; color: {theme.canvas}; "
            f"font-weight: bold; font-size: {font.pointSizeF():g}pt; padding: 0.25em 1.1em; "
            f"border: 1px solid {theme.selection}; border-radius: 3px }}"
            f"MainButton:hover, MainButton:focus {{ background: {darker}; "
            f"border-color: {theme.text} }}"
            f"MainButton:disabled {{ background: {theme.grid}; color: {theme.muted}; "
            f"border-color: {theme.grid} }}"
        )
