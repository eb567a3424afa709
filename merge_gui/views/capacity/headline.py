"""The card at the top of a capacity study, which shows the capacity in large type."""

from collections.abc import Sequence
from itertools import zip_longest

from PySide6.QtWidgets import QApplication, QHBoxLayout, QVBoxLayout

from merge_gui.views.widgets.card import Card
from merge_gui.views.widgets.read_out import ReadOut
from merge_gui.views.widgets.text import bold_font, plain_label, set_colour
from merge_gui.views.widgets.theme import themes

_FIGURE_FONT_SCALE = 2.1


class Headline(Card):
    """A capacity figure, beside three lines: comparisons, the limiting factor and the
    assumptions.
    """

    def __init__(self, name: str) -> None:
        super().__init__()
        self.figure = plain_label()
        self.figure.setAccessibleName(name)
        self.lines = (
            ReadOut("Beside the capacity"),
            ReadOut("What limits the capacity"),
            ReadOut("Basis of the capacity", muted=True),
        )
        large, details, row = QVBoxLayout(), QVBoxLayout(), QHBoxLayout(self)
        large.setSpacing(0)
        large.addWidget(plain_label(name, muted=True))
        large.addWidget(self.figure)
        details.setSpacing(1)
        for line in self.lines:
            details.addWidget(line)
        row.setContentsMargins(10, 4, 10, 4)
        row.setSpacing(18)
        row.addLayout(large)
        row.addLayout(details, 1)

    def show_figure(self, rate: str, lines: Sequence[str], *, final: bool) -> None:
        """Show a rate in aircraft an hour. It is greyed unless `final`."""
        self._show(f"{rate.capitalize()} an hour", lines, final=final)

    def show_waiting(self, reason: str) -> None:
        """Show the reason why there is no figure yet."""
        self._show("…", ("", reason), final=False)

    def _show(self, figure: str, lines: Sequence[str], *, final: bool) -> None:
        font = bold_font()
        font.setPointSizeF(_FIGURE_FONT_SCALE * QApplication.font().pointSizeF())
        self.figure.setFont(font)
        self.figure.setText(figure)
        set_colour(self.figure, themes.current.text if final else themes.current.muted)
        self.tint(lambda theme: theme.selection if final else theme.muted)
        for read_out, line in zip_longest(self.lines, lines):
            read_out.setText(line or "")
