"""Headings and notices whose colours follow the theme."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QWidget,
)

from merge_gui.views.train.widgets.layouts import column, row
from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.text import bold_font, plain_label, set_colour
from merge_gui.views.widgets.theme import Theme, themes

Colouring = Callable[[Theme], str]
"""A function that picks a colour from the current theme."""


class HeadingLabel(QLabel):
    """A label in bold plain text, `scale` times the size of the application's font."""

    def __init__(self, text: str = "", scale: float = 1.0, *, wrap: bool = False) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self._scale = scale
        self._pick_colour: Colouring = lambda theme: theme.text
        if wrap:
            self.setMinimumWidth(1)
        self._restyle()
        themes.changed.connect(self._restyle)

    def tint(self, pick_colour: Colouring) -> None:
        """Set the text's colour. It is picked again whenever the theme changes."""
        self._pick_colour = pick_colour
        set_colour(self, pick_colour(themes.current))

    def _restyle(self) -> None:
        font = QFont(bold_font())
        font.setPointSizeF(QApplication.font().pointSizeF() * self._scale)
        self.setFont(font)
        self.tint(self._pick_colour)


class Notice(Card):
    """A coloured card with a heading and a text, and optional widgets beside or below them."""

    def __init__(self, *beside: QWidget, below: Sequence[QWidget] = ()) -> None:
        super().__init__()
        self.heading = HeadingLabel(wrap=True)
        self.text = plain_label(wrap=True)
        words = column(self.heading, self.text, *below)
        words.setSpacing(3)
        layout = row(words, *beside)
        layout.setStretch(0, 1)
        layout.setContentsMargins(9, 6, 9, 6)
        self.setLayout(layout)

    def say(self, heading: str, text: str, pick_colour: Colouring) -> None:
        """Set the heading, the text and the colour. The card is hidden if both texts are empty."""
        for label, words in ((self.heading, heading), (self.text, text)):
            label.setText(words)
            label.setVisible(bool(words))
        self.heading.tint(pick_colour)
        self.tint(pick_colour)
        self.setVisible(bool(heading or text))
