"""The controller's working position: the radar, the ladder and the radio transcript."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter

from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.scope.frequency_panel import FrequencyPanel
from merge_gui.views.train.scope.ladder import ScopeLadder
from merge_gui.views.train.scope.radar import Radar
from merge_gui.views.train.widgets.labels import Notice
from merge_gui.views.train.widgets.layouts import column, widget_with


class ControllerPosition(QSplitter):
    """Shows one `TrafficPicture` in all three views, and holds the selected aircraft."""

    chosen_changed = Signal()

    def __init__(self) -> None:
        super().__init__(childrenCollapsible=False)
        self.radar = Radar()
        self.ladder = ScopeLadder()
        self.frequency_panel = FrequencyPanel()
        self.frequency = self.frequency_panel.transcript
        self.hint = Notice()
        self.hint.hide()
        self.chosen: str | None = None
        """The callsign of the selected aircraft."""
        self._shown: tuple[TrafficPicture, Sequence[Target]] | None = None
        side = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        side.addWidget(self.ladder)
        side.addWidget(self.frequency_panel)
        side.setSizes([6200, 3800])
        self.addWidget(self.radar)
        beside = column(self.hint, side)
        beside.setStretch(1, 1)
        self.addWidget(widget_with(beside))
        self.setSizes([7700, 2300])
        self.radar.picked.connect(self.choose)
        self.ladder.picked.connect(self.choose)

    def begin(self, picture: TrafficPicture) -> None:
        """Reset the views for a new attempt or replay."""
        self.chosen = None
        self._shown = None
        self.frequency_panel.begin()
        self.radar.begin(picture)
        self.ladder.begin()
        self.ladder.setVisible(picture.scope.ladder)

    def show_targets(self, picture: TrafficPicture, targets: Sequence[Target]) -> None:
        self._shown = picture, targets
        if self.chosen not in picture.active:
            self.chosen = None
        self.radar.show_targets(picture, targets, self.chosen)
        if picture.scope.ladder:
            self.ladder.show_targets(picture, targets, self.chosen)
        self.frequency_panel.show_picture(picture)

    def show_hint(self, text: str) -> None:
        """Show a hint beside the radar, where no alert can hide it. An empty text removes it."""
        if text != self.hint.text.text():
            self.hint.say("Hint" if text else "", text, lambda theme: theme.reference)

    def choose(self, callsign: str | None) -> None:
        """Select an aircraft, or none."""
        self.chosen = callsign
        if self._shown is not None:
            self.show_targets(*self._shown)
        self.chosen_changed.emit()

    def choose_next(self, step: int) -> None:
        """Select the next (1) or previous (-1) aircraft, in a cycle.

        The order is the ladder's. Without that aid it is alphabetical, which gives nothing away.
        """
        if self.ladder.isHidden():
            callsigns = sorted(each.callsign for each in self.radar.targets)
        else:
            callsigns = [each.target.callsign for each in self.ladder.rungs]
        if not callsigns:
            return
        if self.chosen in callsigns:
            index = (callsigns.index(self.chosen) + step) % len(callsigns)
        else:
            index = 0 if step >= 0 else -1
        self.choose(callsigns[index])
