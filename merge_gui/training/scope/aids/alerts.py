"""The conflict alert of the radar scope: what will go wrong soon if nothing more is said."""

from collections.abc import Iterator
from typing import NamedTuple

from merge_gui.training.scope.picture import ALERT_LOOK_AHEAD_S, TrafficPicture
from merge_gui.training.scope.sky import Breach, BreachKind
from merge_gui.training.scope.stack_losses import stack_explanation
from merge_gui.training.scope.vectoring import Trouble, TroubleKind

_TAGS = {
    BreachKind.RADAR: "CONFLICT",
    BreachKind.WAKE: "WAKE",
    BreachKind.CLOSURE: "CLOSED",
    BreachKind.STAGGER: "CONFLICT",
    BreachKind.INTERVAL: "SPACING",
}
_LEAVING_SHOWN_AFTER_S = 30


class Alert(NamedTuple):
    """One warning of the conflict alert."""

    ids: tuple[str, ...]
    happens: int
    """The second at which the problem begins."""
    fails: bool
    """Whether it fails the session. Any other problem only costs points."""
    tag: str
    """The word for it in a data block."""
    text: str
    """The sentence for it, which says how soon it begins."""


def current_alerts(picture: TrafficPicture) -> list[Alert]:
    """Return the alerts of this moment: those that fail first, and then by time."""
    alerts = [_breach_alert(picture, each) for each in picture.alerts]
    alerts += (_trouble_alert(picture, each) for each in _troubles_in_sight(picture))
    return sorted(alerts, key=lambda each: (not each.fails, each.happens))


def _troubles_in_sight(picture: TrafficPicture) -> Iterator[Trouble]:
    """Yield the troubles that come soon. An aircraft that is too high stays so until it lands."""
    for trouble in picture.sky.troubles:
        seconds_ahead = trouble.at - picture.now
        is_over = (
            trouble.kind is TroubleKind.LEAVES_THE_AREA and seconds_ahead < -_LEAVING_SHOWN_AFTER_S
        )
        is_near = trouble.callsign in picture.active and seconds_ahead <= ALERT_LOOK_AHEAD_S
        if is_near and not is_over:
            yield trouble


def _trouble_alert(picture: TrafficPicture, trouble: Trouble) -> Alert:
    name = trouble.callsign
    seconds_ahead = trouble.at - picture.now
    if trouble.kind is TroubleKind.LEAVES_THE_AREA:
        tag = "LEAVING"
        coming = f"{name} leaves the area in {seconds_ahead} s. Turn it, or send it direct."
        come = f"{name} has reached the edge of the area, and turns back by itself."
    else:
        tag = "TOO HIGH"
        has_level = picture.sky.flights[name].assigned_level(picture.acts_at(name)) is not None
        remedy = "Resume its descent." if has_level else "It needs a longer way."
        coming = f"{name} will be too high to land in {seconds_ahead} s. {remedy}"
        come = f"{name} is too high to land. Give it a longer way"
        come += ", and resume its descent." if has_level else "."
    return Alert((name,), trouble.at, True, tag, coming if seconds_ahead > 0 else come)


def _breach_alert(picture: TrafficPicture, breach: Breach) -> Alert:
    seconds_ahead = breach.happens - picture.now
    if seconds_ahead > 0:
        problem = "Conflict" if breach.is_loss else "Short spacing"
        heading = f"{problem} in {seconds_ahead} s, as cleared"
    else:
        heading = "Separation lost" if breach.is_loss else "Short spacing"
    text = f"{heading}: {_description(picture, breach)}."
    if explanation := stack_explanation(picture.sky, breach):
        text += f" {explanation}"
    if not breach.is_loss and picture.has_loss_between(*breach.ids):
        text += " Left alone, it becomes a conflict."
    return Alert(breach.ids, breach.happens, breach.is_loss, _TAGS[breach.kind], text)


def _description(picture: TrafficPicture, breach: Breach) -> str:
    """Describe a breach as it begins, in miles, so that the data block has the only seconds.

    The message of a loss in flight is about its closest moment, which can be minutes later.
    """
    if breach.kind is BreachKind.RADAR:
        minima = picture.sky.chart.minima
        pair = " and ".join(breach.ids)
        return f"{pair} have less than {minima.miles:g} NM and {minima.feet:,.0f} ft between them"
    if breach.kind is BreachKind.WAKE:
        leader, follower = breach.ids
        return f"{follower} is too close in the wake of {leader}"
    if breach.kind is BreachKind.INTERVAL and breach.point is not None:
        leader, follower = breach.ids
        # The miles are those of the ladder. A drifting estimate may not show the problem yet.
        spacing = picture.sky.spacing(leader, follower, breach.point, picture.estimates)
        estimates_show_it = 0 <= spacing.seconds < spacing.needed_s
        how_far = spacing.miles_text if estimates_show_it else "too close"
        return (
            f"{follower} is {how_far} behind {leader} at {breach.point}, "
            f"and needs {spacing.needed_miles:.1f} NM"
        )
    return breach.message
