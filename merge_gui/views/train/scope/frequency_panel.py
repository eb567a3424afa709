"""The panel beside the radar that shows the frequency: whether it is busy, and what was said."""

import html
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QTextBrowser, QWidget

from merge_gui.training.exercises.scope import PILOT_DELAY_S
from merge_gui.training.scope.check_in import CheckIn
from merge_gui.training.scope.frequency import RadioCall
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.views.train.scope.radar import scope_look
from merge_gui.views.train.widgets.controls import with_accessible_name
from merge_gui.views.train.widgets.layouts import column
from merge_gui.views.widgets.text import tooltip
from merge_gui.views.widgets.theme import DARK
from merge_gui.wording import format_count

_MAX_CALLS_SHOWN = 60


class _Paragraph(NamedTuple):
    """One entry of the transcript, at the second `at`. A call may have a reply under it."""

    at: int
    text: str
    colour: str
    reply: str = ""
    reply_colour: str = DARK.safe


class FrequencyPanel(QWidget):
    """The state of the frequency, over the transcript of calls and news with the newest first."""

    def __init__(self) -> None:
        super().__init__()
        font = scope_look(self.font()).font
        self.status = QLabel(textFormat=Qt.TextFormat.PlainText, margin=3)
        self.status.setFont(font)
        self.status.setToolTip(
            tooltip("A call and its read-back take time. A call that is given meanwhile waits.")
        )
        self.transcript = with_accessible_name(QTextBrowser(), "Frequency")
        self.transcript.setStyleSheet(f"QTextBrowser {{ background: {DARK.canvas}; border: 0 }}")
        self.transcript.setFont(font)
        self._paragraphs: list[_Paragraph] | None = None
        self._is_busy: bool | None = None
        layout = column(self.status, self.transcript)
        layout.setSpacing(0)
        self.setLayout(layout)

    def begin(self) -> None:
        """Forget the transcript of the previous exercise."""
        self._paragraphs = None

    def show_picture(self, picture: TrafficPicture) -> None:
        self._show_status(picture)
        paragraphs = _paragraphs_of(picture)
        if paragraphs != self._paragraphs:
            self._paragraphs = paragraphs
            text = "".join(_paragraph_html(picture, each) for each in paragraphs)
            self.transcript.setHtml(text or _coloured_html("Calls appear here.", DARK.muted))

    def _show_status(self, picture: TrafficPicture) -> None:
        busy_s = picture.free_at - picture.now
        words = f"Frequency busy for {busy_s} s" if busy_s else "Frequency free"
        if picture.waiting:
            words += f" · {format_count(len(picture.waiting), 'call')} waiting"
        self.status.setText(words)
        is_busy = busy_s > 0
        if is_busy != self._is_busy:
            self._is_busy = is_busy
            ink, plate = (DARK.canvas, DARK.caution) if is_busy else (DARK.muted, DARK.window)
            self.status.setStyleSheet(f"QLabel {{ color: {ink}; background: {plate} }}")


def is_read_back(call: RadioCall, now: int) -> bool:
    """Whether the pilot has answered a call by the second `now`."""
    return now >= call.sent + PILOT_DELAY_S


def _paragraphs_of(picture: TrafficPicture) -> list[_Paragraph]:
    """Return the calls that wait, and then the recent calls and the news, newest first."""
    paragraphs = [_Paragraph(each.at, each.text, DARK.caution) for each in picture.news]
    for each in picture.transcript[-_MAX_CALLS_SHOWN:]:
        if isinstance(each, CheckIn):
            paragraphs.append(_Paragraph(each.sent, each.text, DARK.hues.blue))
        elif is_read_back(each, picture.now):
            reply_colour = DARK.safe if each.taken else DARK.unsafe
            paragraphs.append(_Paragraph(each.sent, each.call, DARK.text, each.reply, reply_colour))
        else:
            paragraphs.append(_Paragraph(each.sent, each.call, DARK.text))
    paragraphs += (
        _Paragraph(each.sent, f"Waiting: {each.call}", DARK.muted) for each in picture.waiting
    )
    paragraphs.sort(key=lambda each: each.at)
    return paragraphs[::-1]


def _paragraph_html(picture: TrafficPicture, paragraph: _Paragraph) -> str:
    clock = _coloured_html(picture.sky.world.clock(paragraph.at), DARK.muted)
    words = _coloured_html(paragraph.text, paragraph.colour)
    if paragraph.reply:
        words += f"<br>{_coloured_html(paragraph.reply, paragraph.reply_colour)}"
    return f'<p style="margin: 0 0 4px 0">{clock} {words}</p>'


def _coloured_html(text: str, colour: str) -> str:
    return f'<span style="color: {colour}">{html.escape(text)}</span>'
