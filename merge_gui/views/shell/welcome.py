"""The welcome row, which suggests to a new user where to start."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton

from merge_gui.views.widgets.card import Card, close_button
from merge_gui.views.widgets.text import plain_label

_CHOICES = (
    ("train", "Play a first lesson", "Sequence traffic yourself, against the optimum."),
    ("explore", "Explore a criterion", "Move a slider, and watch the safe schedule follow."),
    ("capacity", "Study capacity", "Find how much traffic a design can carry."),
    ("chart", "Watch a charted area", "See a schedule flown, in miles and knots."),
)


class Welcome(Card):
    """A row of buttons under the workspace. It does not block the rest of the window."""

    chosen = Signal(str)
    """Carries the name of the pressed button, or an empty string if the row was closed."""

    def __init__(self) -> None:
        super().__init__()
        self.buttons: dict[str, QPushButton] = {}
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 4, 4, 4)
        row.setSpacing(10)
        row.addWidget(plain_label("New to Mergepoint?", bold=True))
        for name, title, explanation in _CHOICES:
            self.buttons[name] = button = QPushButton(title)
            button.setAccessibleDescription(explanation)
            button.setToolTip(explanation)
            button.clicked.connect(partial(self.choose, name))
            row.addWidget(button, 1)
        close = close_button("Close this; Help ▸ Getting started brings it back")
        close.clicked.connect(partial(self.choose, ""))
        row.addWidget(close)
        self.tint(lambda theme: theme.selection)

    def choose(self, name: str, *_: object) -> None:
        """Hide the row, and emit `chosen` with `name`."""
        self.hide()
        self.chosen.emit(name)
