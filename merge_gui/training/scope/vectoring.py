"""Headings and levels on the radar scope: the way back to the route, and what can go wrong."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from merge_gui.training.scope.stack import without_planned_levels
from solvers.airspace import Clearance, Flight, Kind
from solvers.airspace.flight.altitudes import feet_regained
from solvers.airspace.flight.clearances import ASSIGNED_LEVELS, VECTORS
from solvers.airspace.flight.progress import usual_progress
from solvers.airspace.flight.vectors import natural_corner, usual_altitude

_HEADING_STEP_DEG = 5
_MOST_FEET_HIGH = 200
_STABLE_APPROACH_NM = 3.0
"""An aircraft must be on the glide path this far from a runway, about 1,000 ft above it."""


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

    @property
    def message(self) -> str:
        """What goes wrong, such as `ALF12 leaves the area`."""
        return f"{self.callsign} {self.kind}"


def spoken_heading(degrees: float) -> int:
    """Round a heading to the nearest 5°. North is 360."""
    return round(degrees / _HEADING_STEP_DEG) * _HEADING_STEP_DEG % 360 or 360


def best_fix(flight: Flight, time: int) -> str:
    """Return the first fix of its route that an aircraft can rejoin without a sharp turn.

    If that way is too short for its descent, the result is the last fix before it that leaves
    enough miles, if there is one. The aircraft must have a fix ahead at `time`; see
    `Flight.direct_fixes`.
    """
    track = flight.tracks[flight.track_at(time)]
    natural = track.course.fix_at(natural_corner(track, flight.unheld(time)))
    fixes = flight.direct_fixes(time)
    candidates = fixes[: fixes.index(natural) + 1]
    if len(candidates) == 1:
        return natural
    return next((fix for fix in reversed(candidates) if _gets_down_by(flight, time, fix)), natural)


def sent_direct(flight: Flight, time: int) -> Flight:
    """Return the flight sent direct to its best fix at `time`; unchanged unless on a heading."""
    if flight.heading_at(time) is None:
        return flight
    direct = Clearance(time, Kind.DIRECT_TO, fix=best_fix(flight, time))
    return without_planned_levels(flight, time).given(direct)


def flight_troubles(flight: Flight) -> list[Trouble]:
    """Return the troubles that a flight has had, or will have if nothing more is said."""
    troubles = [
        Trouble(TroubleKind.LEAVES_THE_AREA, flight.callsign, round(time))
        for time in flight.edge_times
    ]
    if (too_high_from := _too_high_from(flight)) is not None:
        troubles.append(Trouble(TroubleKind.TOO_HIGH_TO_LAND, flight.callsign, too_high_from))
    return sorted(troubles, key=lambda each: each.at)


def _gets_down_by(flight: Flight, time: int, fix: str) -> bool:
    """Whether a flight can land if it is sent direct to `fix` at `time`, and descends at once."""
    clearances = [Clearance(time, Kind.DIRECT_TO, fix=fix), Clearance(time, Kind.DESCEND_VIA)]
    return _too_high_from(without_planned_levels(flight, time).following(clearances)) is None


def _too_high_from(flight: Flight) -> int | None:
    """Return the second from which a flight cannot get down in time to land; None if it does."""
    level_times = [each.time for each in flight.clearances if each.kind in ASSIGNED_LEVELS]
    vector_times = [each.time for each in flight.clearances if each.kind in VECTORS]
    if not level_times and not vector_times:
        # The levels of a stack are kept for the trainee, who does not answer for them.
        return None
    # Before its last vector, an aircraft could still have been given a longer way.
    earliest = vector_times[-1] if vector_times else level_times[0]
    too_high = _seconds_too_high(flight, 0)
    if flight.tracks[-1].course.ends_on_runway:
        too_high += _seconds_too_high(flight, _STABLE_APPROACH_NM)
    return min((time for time in too_high if time >= earliest), default=None)


def _seconds_too_high(flight: Flight, gate_nm: float) -> list[int]:
    """Return the seconds at which it is too late to be down by `gate_nm` before the final point.

    There are none if the flight is at its usual height there.
    """
    last_track = flight.tracks[-1]
    gate_nm = min(gate_nm, float(usual_progress(last_track.course).path.miles[-1]))
    allowed_ft = usual_altitude(last_track.course, gate_nm) + _MOST_FEET_HIGH
    miles_to_gate = flight.miles_flown[-1] - flight.miles_flown - gate_nm
    is_before_gate = miles_to_gate >= 0
    time = flight.seconds.time[is_before_gate]
    flown_ft = flight.seconds.altitude[is_before_gate]
    if len(time) == 0 or flown_ft[-1] <= allowed_ft:
        return []
    track_ft = flight.track_motion.at(time).altitude
    regained_ft = feet_regained(time, track_ft)
    losable_ft = track_ft - track_ft[-1] + regained_ft[-1] - regained_ft
    if any(each.kind in VECTORS for each in flight.clearances):
        losable_ft = np.minimum(losable_ft, flight.steepest_descent * miles_to_gate[is_before_gate])
    return [int(each) for each in time[flown_ft > allowed_ft + losable_ft]]
