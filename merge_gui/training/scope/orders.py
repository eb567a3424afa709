"""Chooses the instruction for what a trainee asks of an aircraft, by typing or with the mouse."""

from merge_gui.training.play.attempt import RadioInstruction
from merge_gui.training.scope.picture import TrafficPicture
from merge_gui.training.scope.sky import state_at
from merge_gui.training.scope.vectoring import best_fix
from solvers.airspace import Flight, Kind
from solvers.airspace.chart.plane import angle_of, course_of
from solvers.airspace.chart.schemes import Side
from solvers.airspace.flight.air import heading_for, true_airspeed
from solvers.airspace.flight.course import Detour
from solvers.airspace.flight.pilot import is_open, turn_for


def speed_instruction(picture: TrafficPicture, callsign: str, knots: int) -> RadioInstruction:
    """Return the instruction to fly at `knots`.

    It is a reduction, an increase or a return to normal, depending on the track's own speed there.
    """
    clearance = picture.sky.flights[callsign].speed_clearance(picture.acts_at(callsign), knots)
    return RadioInstruction(picture.now, callsign, clearance.kind.value, clearance.knots)


def level_instruction(picture: TrafficPicture, callsign: str, feet: int) -> RadioInstruction:
    """Return the instruction to climb or descend to `feet` at once, and to stay there."""
    state = picture.sky.flights[callsign].at(picture.acts_at(callsign))
    order = Kind.DESCEND if state is not None and feet < state.altitude else Kind.MAINTAIN
    return RadioInstruction(picture.now, callsign, order.value, feet)


def heading_instruction(
    picture: TrafficPicture, callsign: str, degrees: int, side: Side | None = None
) -> RadioInstruction:
    """Return the instruction to turn onto a heading, to `side` or else the shorter way."""
    return RadioInstruction(picture.now, callsign, Kind.HEADING.value, degrees or 360, side)


def present_heading(picture: TrafficPicture, callsign: str) -> int:
    """Return the heading in degrees that an aircraft has, or turns to, when it acts on a call."""
    flight = picture.sky.flights[callsign]
    time = picture.acts_at(callsign)
    if (assigned := flight.heading_at(time)) is not None:
        return assigned
    state = state_at(flight, time)
    true_kt = float(true_airspeed(state.airspeed, state.altitude))
    heading = heading_for(true_kt, angle_of(state.course), picture.sky.chart.wind)
    return round(course_of(heading)) % 360 or 360


def direct_instruction(
    picture: TrafficPicture, callsign: str, fix: str | None = None
) -> RadioInstruction:
    """Return the instruction to proceed direct to `fix`.

    With no fix, an aircraft on a heading goes to its best fix, and any other turns in from its
    sequencing leg or dog-leg.
    """
    flight = picture.sky.flights[callsign]
    time = picture.acts_at(callsign)
    if fix is None and flight.heading_at(time) is not None:
        fix = best_fix(flight, time)
    if fix is None:
        return RadioInstruction(picture.now, callsign, Kind.DIRECT.value)
    course = flight.tracks[flight.track_at(time)].course
    for detour in open_schemes(flight, time):
        ends_at_the_fix = course.waypoints[detour.rejoin].fix == fix
        if ends_at_the_fix and turn_for(detour) is Kind.DIRECT:
            return RadioInstruction(
                picture.now, callsign, Kind.DIRECT.value, name=detour.scheme.fix
            )
    return RadioInstruction(picture.now, callsign, Kind.DIRECT_TO.value, name=fix)


def turn_order(flight: Flight, time: int) -> Kind:
    """Return the order that ends the flight's extension or heading: turn base, or go direct."""
    if flight.heading_at(time) is not None:
        return Kind.DIRECT_TO
    detours = open_schemes(flight, time) or flight.tracks[flight.track_at(time)].course.detours
    return turn_for(detours[0]) if detours else Kind.DIRECT


def open_schemes(flight: Flight, time: int) -> list[Detour]:
    """Return the schemes on which the flight is cleared to extend, and not yet to turn in."""
    track = flight.tracks[flight.track_at(time)]
    return [each for each in track.course.detours if is_open(track, each, flight.unheld(time))]
