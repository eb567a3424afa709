"""The first call of a pilot on entering the area of the radar scope."""

from typing import NamedTuple

from solvers import Scenario
from solvers.airspace import Flight
from solvers.airspace.flight.words import level_words

_WAKE_WORDS = {"J": "super", "A": "super", "H": "heavy", "B": "heavy", "C": "heavy"}
"""The word that follows the callsign, by wake class of ICAO or RECAT-EU. Others have none."""
_TREND_TIME_S = 3
_LEVEL_WITHIN_FT = 5


class CheckIn(NamedTuple):
    """A pilot's first call. It needs no answer, and never delays a call of the controller."""

    sent: int
    """The second at which it is heard, which is when the aircraft enters."""
    callsign: str
    text: str


def check_in(world: Scenario, flight: Flight) -> CheckIn:
    """Return the call with which a flight enters: its callsign, wake, level and route."""
    name = flight.callsign
    if flight.wake in _WAKE_WORDS:
        name = f"{name} {_WAKE_WORDS[flight.wake]}"
    route = world.aircraft[world.index_of[flight.callsign]].route
    fix = flight.tracks[0].course.waypoints[0].fix
    text = f"Approach, {name}, over {fix}, {_level_report(flight)}, {route} arrival"
    return CheckIn(flight.entry, flight.callsign, text)


def _level_report(flight: Flight) -> str:
    altitudes_ft = flight.seconds.altitude[: _TREND_TIME_S + 1]
    feet = round(float(altitudes_ft[0]) / 100) * 100
    level = level_words(flight.tracks[0].course, feet)
    is_descending = altitudes_ft[0] - altitudes_ft[-1] > _LEVEL_WITHIN_FT
    return f"descending through {level}" if is_descending else level
