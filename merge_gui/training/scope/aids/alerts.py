"""The conflict alert of the radar scope: what will go wrong soon if nothing more is said."""

from typing import NamedTuple

from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import Breach, BreachKind

_TAGS = {
    BreachKind.RADAR: "CONFLICT",
    BreachKind.WAKE: "WAKE",
    BreachKind.CLOSURE: "CLOSED",
    BreachKind.STAGGER: "CONFLICT",
    BreachKind.INTERVAL: "SPACING",
}


class Alert(NamedTuple):
    """One warning of the conflict alert."""

    ids: tuple[str, ...]
    happens: int
    """The second at which the problem begins."""
    is_loss: bool
    """Whether it fails the session. Any other problem only costs points."""
    tag: str
    """The word for it in a data block."""
    text: str
    """The sentence for it, which says how soon it begins."""


def current_alerts(picture: TrafficPicture) -> list[Alert]:
    """Return the alerts of this moment: losses first, and among equals the soonest first."""
    alerts = [_breach_alert(picture, each) for each in picture.alerts]
    return sorted(alerts, key=lambda each: (not each.is_loss, each.happens))


def _breach_alert(picture: TrafficPicture, breach: Breach) -> Alert:
    seconds_ahead = breach.happens - picture.now
    if seconds_ahead > 0:
        problem = "Conflict" if breach.is_loss else "Short spacing"
        heading = f"{problem} in {seconds_ahead} s, as cleared"
    else:
        heading = "Separation lost" if breach.is_loss else "Short spacing"
    text = f"{heading}: {_description(picture, breach)}."
    if not breach.is_loss and _ends_in_a_loss(picture, breach):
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
        spacing = picture.sky.spacing(leader, follower, breach.point)
        return (
            f"{follower} is {spacing.miles_text} behind {leader} at {breach.point}, "
            f"and needs {spacing.needed_miles:.1f} NM"
        )
    return breach.message


def _ends_in_a_loss(picture: TrafficPicture, breach: Breach) -> bool:
    losses = (each for each in picture.sky.losses if each.last >= picture.now)
    return any({*each.ids} == {*breach.ids} for each in losses)
