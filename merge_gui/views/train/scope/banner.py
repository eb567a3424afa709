"""Chooses the one message that the banner over the radar shows."""

from functools import partial
from typing import NamedTuple

from merge_gui.training.scope.aids.advice import beyond_help_text
from merge_gui.training.scope.aids.alerts import Alert, current_alerts
from merge_gui.training.scope.frequency import RadioCall
from merge_gui.views.train.board.play_page import NEWS_SHOWN_FOR_S
from merge_gui.views.train.scope.blocks import alert_colour
from merge_gui.views.train.scope.frequency_panel import is_read_back
from merge_gui.views.train.scope.session import ScopeSession
from merge_gui.views.train.widgets.labels import Colouring

_CALL_SHOWN_FOR_S = 20
_REFUSAL_HIDES_ALERT_FOR_S = 5


class BannerMessage(NamedTuple):
    """A sentence for the banner, and its colour."""

    text: str
    pick_colour: Colouring


def banner_message(session: ScopeSession) -> BannerMessage:
    """Return the most urgent message. It tells nothing that an aid which is off would tell."""
    picture = session.picture
    now = picture.now
    has_alert = picture.exercise.aids.conflicts
    alerts = current_alerts(picture) if has_alert else []
    news = " ".join(each.text for each in picture.news if now - each.at < NEWS_SHOWN_FOR_S)
    call = picture.calls[-1] if picture.calls else None
    if call is not None and now - call.sent >= _CALL_SHOWN_FOR_S:
        call = None
    if call and not call.taken and (not alerts or now - call.at < _REFUSAL_HIDES_ALERT_FOR_S):
        return _call_message(call, now)
    if news and picture.news[-1].at == now:
        return BannerMessage(news, lambda theme: theme.caution)
    if alerts:
        return _alert_message(alerts)
    if news:
        return BannerMessage(news, lambda theme: theme.caution)
    if call:
        return _call_message(call, now)
    if has_alert and any(each.happens <= now for each in picture.sky.losses):
        return BannerMessage(
            "Separation was lost, so this scores 0. Fly on, or finish.", lambda theme: theme.unsafe
        )
    return _quiet_message(session)


def _alert_message(alerts: list[Alert]) -> BannerMessage:
    """Return the first of the alerts: in red if it fails the session, and otherwise in amber."""
    first, *others = alerts
    text = f"{first.text} ({len(others)} more.)" if others else first.text
    return BannerMessage(text, partial(alert_colour, first))


def _call_message(call: RadioCall, now: int) -> BannerMessage:
    """Say how far a call has got. A refusal is told at once, since the clock may be paused."""
    if not call.taken:
        return BannerMessage(f"{call.reply}.", lambda theme: theme.unsafe)
    if call.sent > now:
        text = f"The frequency is busy. In {call.sent - now} s: {call.call}."
        return BannerMessage(text, lambda theme: theme.caution)
    words = call.reply if is_read_back(call, now) else call.call
    return BannerMessage(f"{words}.", lambda theme: theme.selection)


def _quiet_message(session: ScopeSession) -> BannerMessage:
    if session.sequence and (text := beyond_help_text(session.picture, session.sequence)):
        return BannerMessage(text, lambda theme: theme.caution)
    if session.sequence is None and session.sequence_runner.busy:
        text = "The arrival manager is working out the times to lose…"
    else:
        text = "Click an aircraft, or type its callsign, to give it a clearance."
    return BannerMessage(text, lambda theme: theme.muted)
