"""The main window's status bar."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QStatusBar

from merge_gui.state.tasks import TaskRunner
from merge_gui.views.widgets.progress import TaskBar
from merge_gui.views.widgets.text import plain_label, set_colour, tooltip
from merge_gui.views.widgets.theme import themes

_MESSAGE_DURATION_MS = 12_000


class StatusBar(QStatusBar):
    """Shows one message for a while, and the progress of reading and writing files."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeGripEnabled(False)
        self.label = plain_label()
        self.label.setContentsMargins(6, 0, 6, 0)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.addWidget(self.label, 1)
        self._showing_refusal = False
        self._expiry = QTimer(self, singleShot=True, interval=_MESSAGE_DURATION_MS)
        self._expiry.timeout.connect(self.label.clear)

    def announce(self, text: str) -> None:
        """Show an ordinary message."""
        self._show(text, themes.current.text)
        self._showing_refusal = False

    def warn(self, text: str) -> None:
        """Show a message about a failure, in the warning colour."""
        self._show(f"✖ {text}", themes.current.unsafe)
        self._showing_refusal = False

    def refuse(self, cause: str) -> None:
        """Show why an edit was refused."""
        self.warn(f"Not changed: {cause}")
        self._showing_refusal = True

    def withdraw_refusal(self) -> None:
        """Clear the message about a refused edit, which would mislead after a later edit."""
        if self._showing_refusal:
            self.announce("")

    def watch(self, runner: TaskRunner, text: str) -> None:
        """Show a progress bar labelled `text` whenever `runner` is busy."""
        bar = TaskBar(runner, text)
        self.addPermanentWidget(bar)
        bar.hide()

    def _show(self, text: str, colour: str) -> None:
        self.clearMessage()
        self.label.setText(" ".join(text.split()))
        self.label.setToolTip(tooltip(text))
        set_colour(self.label, colour)
        self._expiry.start()
