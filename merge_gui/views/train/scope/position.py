"""The controller's working position: the radar, the ladder and the radio transcript."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTextBrowser

from merge_gui.training.scope.aids.targets import Target
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.scope.ladder import ScopeLadder
from merge_gui.views.train.scope.radar import Radar, scope_look
from merge_gui.views.train.widgets.controls import with_accessible_name
from merge_gui.views.widgets.theme import DARK

_MAX_CALLS_SHOWN = 60


class ControllerPosition(QSplitter):
    """Shows one `TrafficPicture` in all three views, and holds the selected aircraft."""

    chosen_changed = Signal()

    def __init__(self) -> None:
        super().__init__(childrenCollapsible=False)
        self.radar = Radar()
        self.ladder = ScopeLadder()
        self.frequency = with_accessible_name(QTextBrowser(), "Frequency")
        self.frequency.setStyleSheet(f"QTextBrowser {{ background: {DARK.canvas}; border: 0 }}")
        self.frequency.setFont(scope_look(self.font()).font)
        self.chosen: str | None = None
        """The callsign of the selected aircraft."""
        self._shown: tuple[TrafficPicture, Sequence[Target]] | None = None
        self._transcribed: object = None
        side = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        side.addWidget(self.ladder)
        side.addWidget(self.frequency)
        side.setSizes([6800, 3200])
        self.addWidget(self.radar)
        self.addWidget(side)
        self.setSizes([7700, 2300])
        self.radar.picked.connect(self.choose)
        self.ladder.picked.connect(self.choose)

    def begin(self, picture: TrafficPicture) -> None:
        """Reset the views for a new attempt or replay."""
        self.chosen = self._transcribed = self._shown = None
        self.radar.begin(picture)
        self.ladder.begin()
        self.ladder.setVisible(picture.scope.ladder)

    def show_targets(self, picture: TrafficPicture, targets: Sequence[Target]) -> None:
        self._shown = picture, targets
        if self.chosen not in picture.active:
            self.chosen = None
        self.radar.show_targets(picture, targets, self.chosen)
        self.ladder.show_targets(picture, targets, self.chosen)
        if self._transcribed != (picture.radio, picture.news):
            self._transcribed = picture.radio, picture.news
            self.frequency.setHtml(_transcript(picture))

    def choose(self, callsign: str | None) -> None:
        """Select an aircraft, or none."""
        self.chosen = callsign
        if self._shown is not None:
            self.show_targets(*self._shown)
        self.chosen_changed.emit()

    def choose_next(self, step: int) -> None:
        """Select the next (1) or previous (-1) aircraft in the ladder's order, in a cycle."""
        queue = sorted(self.radar.targets, key=lambda each: each.estimate)
        callsigns = [each.callsign for each in queue]
        if not callsigns:
            return
        if self.chosen in callsigns:
            index = (callsigns.index(self.chosen) + step) % len(callsigns)
        else:
            index = 0 if step >= 0 else -1
        self.choose(callsigns[index])


def _transcript(picture: TrafficPicture) -> str:
    """Return the news and the recent radio calls as HTML, newest first."""
    lines = [(each.at, _coloured_html(each.text, DARK.caution)) for each in picture.news]
    for each in picture.radio[-_MAX_CALLS_SHOWN:]:
        reply = _coloured_html(each.reply, DARK.safe if each.taken else DARK.unsafe)
        lines.append((each.at, f"{_coloured_html(each.call, DARK.text)}<br>{reply}"))
    lines.sort(key=lambda each: each[0])
    clock = picture.sky.world.clock
    paragraphs = (
        f'<p style="margin: 0 0 4px 0">{_coloured_html(clock(at), DARK.muted)} {words}</p>'
        for at, words in reversed(lines)
    )
    return "".join(paragraphs) or _coloured_html(
        "Clearances and read-backs appear here.", DARK.muted
    )


def _coloured_html(text: str, colour: str) -> str:
    return f'<span style="color: {colour}">{html.escape(text)}</span>'
