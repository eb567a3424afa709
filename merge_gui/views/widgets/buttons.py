"""Buttons with a tooltip."""

from PySide6.QtWidgets import QPushButton

from merge_gui.views.widgets.text import tooltip


def push_button(text: str, tip: str) -> QPushButton:
    """Return a push button with the plain text `tip` as its tooltip."""
    button = QPushButton(text)
    button.setToolTip(tooltip(tip))
    return button
