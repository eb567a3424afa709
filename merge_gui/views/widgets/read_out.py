"""A line or two of text that can change often without disturbing the layout."""

import re

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QSizePolicy, QWidget

from merge_gui.views.widgets.text import tooltip


class ReadOut(QWidget):
    """Plain text, `lines` high. What does not fit is cut short, and the tooltip has all of it.

    Unlike a `QLabel`, it never changes size with its text, so its neighbours do not move.
    """

    def __init__(self, name: str, *, muted: bool = False, lines: int = 1) -> None:
        super().__init__()
        self._lines = lines
        self._text = ""
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        role = QPalette.ColorRole
        self.setForegroundRole(role.PlaceholderText if muted else role.WindowText)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setToolTip(tooltip(text))
            self.setAccessibleDescription(text)
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, self._lines * self.fontMetrics().height())

    def shown_lines(self) -> list[str]:
        """Return the text as it is drawn: broken between sentences, and cut short to fit."""
        metrics = self.fontMetrics()
        first, *later = re.split(r"(?<=\.) ", self._text)
        lines = [first]
        for sentence in later:
            joined = f"{lines[-1]} {sentence}"
            if len(lines) < self._lines and metrics.horizontalAdvance(joined) > self.width():
                lines.append(sentence)
            else:
                lines[-1] = joined
        return [
            metrics.elidedText(line, Qt.TextElideMode.ElideRight, self.width()) for line in lines
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = "\n".join(self.shown_lines())
        with QPainter(self) as painter:
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)
