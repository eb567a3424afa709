"""Clearances, which are a controller's instructions to a pilot, and the pilot's refusal."""

from dataclasses import KW_ONLY, dataclass
from enum import StrEnum

from solvers.airspace.chart.schemes import Side


class Kind(StrEnum):
    """The kinds of clearance. Each says which fields of `Clearance` it uses."""

    REDUCE = "reduce"
    """Slow to `knots`, within each segment's limits, until 4 NM before the next merge point."""
    INCREASE = "increase"
    """Speed up to `knots`, within each segment's limits, until 4 NM before the next merge point."""
    RESUME = "resume"
    """Return to the track's usual speeds."""
    EXTEND = "extend"
    """Fly the delay scheme that starts at `fix` (by default the next) to its end, unless turned in.
    """
    TURN_BASE = "turn base"
    """Turn in from the extended trombone at `fix`. Before the trombone, cancel the extension."""
    DIRECT = "direct"
    """Turn in from the point merge or dog-leg at `fix`. Before it, cancel the extension."""
    HOLD = "hold"
    """Hold for `laps` in all (by default the most allowed), at `altitude` (by default the track's).
    """
    LEVEL = "level"
    """Climb or descend to `altitude` in the stack."""
    LEAVE = "leave"
    """Leave the hold when next over its fix. Before the hold, cancel the clearance to hold."""
    MAINTAIN = "maintain"
    """Climb or descend to `altitude`, and stay there. Only on a heading can it lead below the
    track.
    """
    DESCEND_VIA = "descend via"
    """Return from a level to the heights of the track."""
    DESCEND = "descend"
    """Descend at once to `altitude`, even below the track, and stay there."""
    HEADING = "heading"
    """Leave the track on `heading`, turning to the side `turn` (by default the shorter way).

    It cancels extensions and holding. An aircraft in its hold first completes the lap.
    """
    DIRECT_TO = "direct to"
    """Fly straight to `fix`, which is ahead on this track, and follow the track from there."""


SPEEDS = (Kind.REDUCE, Kind.INCREASE, Kind.RESUME)
IN_THE_STACK = (Kind.HOLD, Kind.LEVEL, Kind.LEAVE)
ASSIGNED_LEVELS = (Kind.MAINTAIN, Kind.DESCEND, Kind.DESCEND_VIA)
"""The kinds that assign a level outside a stack, or end one."""
LEVELS = (Kind.LEVEL, *ASSIGNED_LEVELS)
VECTORS = (Kind.HEADING, Kind.DIRECT_TO)


@dataclass(frozen=True)
class Clearance:
    """One instruction to a pilot. It applies to the track that is being flown at its time."""

    time: int
    """The second at which it is given."""
    kind: Kind
    """The kind of instruction, which decides which of the other fields are used."""
    _: KW_ONLY
    knots: int | None = None
    """The indicated airspeed, a multiple of 10."""
    fix: str | None = None
    """The fix at which the delay scheme or hold starts, or to which to go direct. `Flight.given`
    fills it in if it is None.
    """
    laps: int | None = None
    """The total number of laps to hold, including those already flown."""
    altitude: int | None = None
    """The level, in feet."""
    heading: int | None = None
    """The heading, from 1 to 360 degrees clockwise from the map's north."""
    turn: Side | None = None
    """The side to which to turn onto the heading. `Flight.given` fills it in if it is None."""


class Unable(Exception):
    """Raised when a pilot cannot follow a clearance.

    The message is the pilot's answer, such as "unable, in the hold". The attribute `reason` holds
    the part after "unable, ".
    """

    def __init__(self, reason: str) -> None:
        super().__init__(f"unable, {reason}")
        self.reason = reason
