"""Headings and levels on the radar scope: the way back to the route, and what can go wrong."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from merge_gui.training.scope.stack import without_planned_levels
from solvers.airspace import Clearance, Flight, Kind
from solvers.airspace.flight.altitudes import feet_regained
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, VECTORS
from solvers.airspace.flight.vectors import natural_corner

_MOST_FEET_HIGH_AT_THE_END = 200


class TroubleKind(StrEnum):
    """What goes wrong. The value completes a sentence that begins with the callsign."""

    LEAVES_THE_AREA = "leaves the area"
    TOO_HIGH_TO_LAND = "is too high to land"


class Trouble(NamedTuple):
    """A fault in one aircraft's flight that is no loss of separation."""

    kind: TroubleKind
    callsign: str
    at: int
    """The second at which it reaches the edge, or from which it can no longer get down in time."""


def best_fix(flight: Flight, time: int) -> str:
    """Return the first fix of its route that an aircraft can rejoin without a sharp turn.

    The aircraft must have a fix ahead at `time`; see `Flight.direct_fixes`.
    """
    track = flight.tracks[flight.track_at(time)]
    return track.course.fix_at(natural_corner(track, flight.unheld(time)))


def sent_direct(flight: Flight, time: int) -> Flight:
    """Return the flight sent direct to its best fix at `time`; unchanged unless on a heading."""
    if flight.heading_at(time) is None:
        return flight
    return without_planned_levels(flight, time).given(Clearance(time, Kind.DIRECT_TO))


def flight_troubles(flight: Flight) -> list[Trouble]:
    """Return the troubles that a flight has had, or will have if nothing more is said."""
    troubles = [
        Trouble(TroubleKind.LEAVES_THE_AREA, flight.callsign, round(time))
        for time in flight.edge_times
    ]
    if (too_high_from := _too_high_from(flight)) is not None:
        troubles.append(Trouble(TroubleKind.TOO_HIGH_TO_LAND, flight.callsign, too_high_from))
    return sorted(troubles, key=lambda each: each.at)


def _too_high_from(flight: Flight) -> int | None:
    """Return the second from which a flight cannot get down to its final point; None if it does."""
    own_times = [c.time for c in flight.clearances if c.kind in (*ASSIGNED_LEVELS, *VECTORS)]
    if not own_times:
        # The levels of a stack are kept for the trainee, who does not answer for them.
        return None
    flown = flight.seconds
    track_ft = flight.track_motion.at(flown.time).altitude
    allowed_ft = track_ft[-1] + _MOST_FEET_HIGH_AT_THE_END
    if flown.altitude[-1] <= allowed_ft:
        return None
    regained_ft = feet_regained(flown.time, track_ft)
    losable_ft = track_ft - track_ft[-1] + regained_ft[-1] - regained_ft
    if any(each.kind in VECTORS for each in flight.clearances):
        miles_to_go = flight.miles_flown[-1] - flight.miles_flown
        losable_ft = np.minimum(losable_ft, flight.steepest_descent * miles_to_go)
    is_too_high = flown.altitude > allowed_ft + losable_ft
    return int(flown.time[np.argmax(is_too_high & (flown.time >= own_times[0]))])
