"""The flights that the scope's aids predict with: as if each open-ended delay were ended now.

An aircraft that extends, flies a heading or holds until advised goes on until it is told to stop.
The trainee needs to know where it would fit if it were told now, as soon as the frequency is free.
"""

from merge_gui.training.scope.orders import open_schemes
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.stack import without_planned_levels
from merge_gui.training.scope.vectoring import sent_direct
from solvers.airspace import Clearance, Flight, Kind, Unable
from solvers.airspace.flight.pilot import turn_for


def turned_in(flight: Flight, time: int, *, leaving_hold: bool = False) -> Flight:
    """Return the flight with its heading or extension ended at `time`.

    With `leaving_hold`, its hold is ended too.
    """
    if flight.heading_at(time) is not None:
        return sent_direct(flight, time)
    orders = [Clearance(time, turn_for(d), fix=d.scheme.fix) for d in open_schemes(flight, time)]
    if leaving_hold:
        orders.append(Clearance(time, Kind.LEAVE))
    try:
        return without_planned_levels(flight, time).following(orders) if orders else flight
    except Unable:
        return flight


def holds_until_advised(picture: TrafficPicture, name: str) -> bool:
    """Whether the aircraft is cleared to hold until advised, and has not yet left the hold."""
    flight = picture.sky.flights[name]
    own = (e.instruction for e in reversed(picture.radio) if e.taken and e.callsign == name)
    last_hold = next((each for each in own if each.order == Kind.HOLD), None)
    if last_hold is None or last_hold.number is not None:
        return False
    # A vector also ends the hold, and then only the flight has the clearance to leave.
    holding = [each.kind for each in flight.clearances if each.kind in (Kind.HOLD, Kind.LEAVE)]
    return holding[-1] is Kind.HOLD and picture.acts_at(name) <= flight.leaves
