"""Converts between a delay scheme's time and its dimensions: a leg's length and speed."""

import math
from typing import NamedTuple

from merge_gui.views.traffic.map.figures import form_of
from solvers import Hold, Stretch
from solvers.model import routes

_ROUNDING_TOLERANCE_S = 1e-9


class SchemeGeometry(NamedTuple):
    """The geometry of one kind of delay scheme."""

    name: str
    explanation: str
    passes: int
    """How many times the leg is flown."""
    turning_s: int = 0
    """The time spent in turns, in seconds."""
    kind: routes.Shape | None = None
    """The shape that a `Stretch` stores; None for a hold."""

    def seconds(self, miles: float, knots: float) -> int:
        """Return the time that the scheme takes with a leg of `miles` NM flown at `knots`."""
        exact = self.passes * 3600 * miles / knots
        if self.kind is None:
            return round(exact) + self.turning_s
        # A stretch's time is rounded down, as it is when a scenario file is read.
        return math.floor(exact + _ROUNDING_TOLERANCE_S)

    def miles(self, seconds: int, knots: float) -> float:
        """Return the length in NM of the leg that takes `seconds` in all at `knots`."""
        return max(seconds - self.turning_s, 0) * knots / 3600 / self.passes


STRETCHES = (
    SchemeGeometry(
        "trombone",
        "The downwind leg is extended, so its length is flown out and back.",
        passes=2,
        kind="trombone",
    ),
    SchemeGeometry(
        "point-merge leg",
        "The sequencing leg is an arc round the merge point, flown once.",
        passes=1,
        kind="point-merge",
    ),
    SchemeGeometry(
        "dog-leg",
        "A detour; give the distance that it adds to the direct track.",
        passes=1,
        kind="dog-leg",
    ),
)
HOLDS = (
    SchemeGeometry(
        "hold", "A lap is two legs and two half turns of one minute each.", passes=2, turning_s=120
    ),
)


def geometry_of(scheme: Stretch | Hold) -> SchemeGeometry:
    """Return the geometry with which the map draws a scheme."""
    if isinstance(scheme, Hold):
        return HOLDS[0]
    return next(each for each in STRETCHES if each.kind == form_of(scheme).replace(" ", "-"))


def stretched_to(stretch: Stretch, seconds: int) -> Stretch:
    """Return a stretch with a new time. Its length is recomputed, or dropped if it has no speed."""
    if seconds == stretch.up_to:
        return stretch
    if stretch.knots is None:
        return stretch.replace(up_to=seconds, miles=None)
    return stretch.replace(
        up_to=seconds, miles=round(geometry_of(stretch).miles(seconds, stretch.knots), 2)
    )


def with_lap(hold: Hold, seconds: int) -> Hold:
    """Return a hold with a new lap time. The time of its legs, if it has one, is recomputed."""
    if seconds == hold.lap or hold.leg_seconds is None:
        return hold.replace(lap=seconds)
    return hold.replace(lap=seconds, leg_seconds=max(seconds - HOLDS[0].turning_s, 0) / 2)
