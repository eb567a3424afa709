"""The card at the top of a capacity study, which shows the capacity in large type."""

from collections.abc import Sequence
from itertools import zip_longest

from PySide6.QtWidgets import QApplication, QHBoxLayout, QLabel, QVBoxLayout

from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import bold_font, plain_label, set_colour
from merge_gui.views.widgets.theme import themes

_FIGURE_FONT_SCALE = 2.1


class Headline(Card):
    """A capacity figure, beside three lines: comparisons, the limiting factor and the assumptions.

    With `second_name` there is a second figure, and a title above the lines.
    """

    def __init__(self, name: str, second_name: str = "") -> None:
        super().__init__()
        self.figure, self.second_figure = plain_label(), plain_label()
        self.title = ReadOut("Operation")
        self.lines = (
            ReadOut("Beside the capacity"),
            ReadOut("What limits the capacity"),
            ReadOut("Basis of the capacity", muted=True),
        )
        details, row = QVBoxLayout(), QHBoxLayout(self)
        row.setContentsMargins(10, 4, 10, 4)
        row.setSpacing(18)
        details.setSpacing(1)
        row.addLayout(_captioned(self.figure, name))
        if second_name:
            row.addLayout(_captioned(self.second_figure, second_name))
            details.addWidget(self.title)
        for line in self.lines:
            details.addWidget(line)
        row.addLayout(details, 1)

    def show_figure(self, rate: str, lines: Sequence[str], *, final: bool) -> None:
        """Show a rate in aircraft an hour. It is greyed unless `final`."""
        self._show(f"{rate.capitalize()} an hour", lines, final=final)

    def show_second(self, rate: str, title: str, *, final: bool) -> None:
        """Show the second figure, greyed unless `final`, and the title of both."""
        _show_large(self.second_figure, rate, final=final)
        self.title.setFont(bold_font())
        self.title.setText(title)

    def show_waiting(self, reason: str) -> None:
        """Show the reason why there is no figure yet."""
        self._show("…", ("", reason), final=False)

    def _show(self, figure: str, lines: Sequence[str], *, final: bool) -> None:
        _show_large(self.figure, figure, final=final)
        # Cards above one another keep their columns in line.
        self.figure.setMinimumWidth(self.figure.fontMetrics().horizontalAdvance("00.0 an hour"))
        self.tint(lambda theme: theme.selection if final else theme.muted)
        for read_out, line in zip_longest(self.lines, lines):
            read_out.setText(line or "")


def _captioned(figure: QLabel, name: str) -> QVBoxLayout:
    figure.setAccessibleName(name)
    column = QVBoxLayout()
    column.setSpacing(0)
    column.addStretch()
    column.addWidget(plain_label(name, muted=True))
    column.addWidget(figure)
    column.addStretch()
    return column


def _show_large(label: QLabel, text: str, *, final: bool) -> None:
    font = bold_font()
    font.setPointSizeF(_FIGURE_FONT_SCALE * QApplication.font().pointSizeF())
    label.setFont(font)
    label.setText(text)
    set_colour(label, themes.current.text if final else themes.current.muted)
