"""The flights that the scope's aids predict with: as if each open-ended delay were ended now.

An aircraft that extends, or holds until advised, goes on until it is told to stop. What the trainee
needs to know is where it would fit if it were told now, as soon as the frequency is free.
"""

from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.stack import without_planned_levels
from solvers.airspace import Clearance, Flight, Kind, Unable
from solvers.airspace.flight.course import Detour
from solvers.airspace.flight.pilot import is_open, turn_for


def turned_in(flight: Flight, time: int, *, leaving_hold: bool = False) -> Flight:
    """Return the flight with every extension ended at `time`, and its hold if `leaving_hold`."""
    orders = [Clearance(time, turn_for(d), fix=d.scheme.fix) for d in open_schemes(flight, time)]
    if leaving_hold:
        orders.append(Clearance(time, Kind.LEAVE))
    try:
        return without_planned_levels(flight, time).following(orders) if orders else flight
    except Unable:
        return flight


def open_schemes(flight: Flight, time: int) -> list[Detour]:
    """Return the schemes on which the flight is cleared to extend, and not yet to turn in."""
    track = flight.tracks[flight.track_at(time)]
    return [each for each in track.course.detours if is_open(track, each, flight.unheld(time))]


def holds_until_advised(picture: TrafficPicture, name: str) -> bool:
    """Whether the aircraft is cleared to hold until advised, and has not yet left the hold."""
    own = (e.instruction for e in reversed(picture.radio) if e.taken and e.callsign == name)
    last = next((each for each in own if each.order in (Kind.HOLD, Kind.LEAVE)), None)
    return (
        last is not None
        and (last.order, last.number) == (Kind.HOLD, None)
        and picture.acts_at(name) <= picture.sky.flights[name].leaves
    )
