"""Puts clearances into standard radio phraseology."""

from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.plane import course_of
from solvers.airspace.chart.schemes import DogLeg, Trombone
from solvers.airspace.flight.air import heading_for, true_airspeed
from solvers.airspace.flight.clearances import Clearance, Kind
from solvers.airspace.flight.course import Course, Detour
from solvers.airspace.flight.flight import Flight
from solvers.model.clock import format_clock

AT_LEVEL_FT = 50
"""An aircraft within this many feet of a level is told to maintain it."""


class Spoken(NamedTuple):
    """The `text` of a clearance, and the second `time` at which it is given."""

    time: int
    text: str


def spoken(flight: Flight) -> tuple[Spoken, ...]:
    """Return all the clearances of `flight` as (time, text) pairs, in order of time."""
    return tuple(Spoken(each.time, words(flight, each)) for each in flight.clearances)


def words(flight: Flight, clearance: Clearance) -> str:
    """Return a clearance as a controller says it, such as "reduce speed to 210 knots".

    Parameters
    ----------
    flight
        The flight that was given the clearance.
    clearance
        One of `flight.clearances`. Those have their fix and laps filled in, which the text needs.

    Returns
    -------
    str
        The phrase, without the callsign.
    """
    now = flight.motion.at(np.array([clearance.time], dtype=np.float64))
    kind = clearance.kind
    course = flight.tracks[flight.track_at(clearance.time)].course
    if clearance.knots is not None and kind in (Kind.REDUCE, Kind.INCREASE):
        change = clearance.knots - round(float(now.airspeed[0]))
        if kind is Kind.REDUCE and change < 0:
            return f"reduce speed to {clearance.knots} knots"
        if kind is Kind.INCREASE and change > 0:
            return f"increase speed to {clearance.knots} knots"
        return f"maintain {clearance.knots} knots or {'less' if kind is Kind.REDUCE else 'greater'}"
    if kind is Kind.RESUME:
        return "resume normal speed"
    if kind is Kind.HOLD:
        leaves = flight.joins + (clearance.laps or 0) * (flight.hold.lap if flight.hold else 0)
        clock = format_clock(round(leaves / 60) * 60, flight.start, with_day=False)[:5]
        text = f"hold at {clearance.fix}, expect approach {clock}"
        if clearance.altitude is None:
            return text
        climbs = clearance.altitude > now.altitude[0] + AT_LEVEL_FT
        verb = "climb and maintain" if climbs else "maintain"
        return f"{text}, {verb} {level_words(course, clearance.altitude)}"
    if kind is Kind.DESCEND_VIA:
        return "descend via the arrival"
    if kind is Kind.DIRECT_TO:
        return f"proceed direct {clearance.fix}"
    if kind is Kind.HEADING:
        if course.hold and flight.is_holding(clearance.time):
            return f"leave {course.hold.fix} heading {clearance.heading:03}"
        verb = f"turn {clearance.turn}" if clearance.turn else "fly"
        return f"{verb} heading {clearance.heading:03}"
    if clearance.altitude is not None:
        level = level_words(course, clearance.altitude)
        climb_ft = clearance.altitude - float(now.altitude[0])
        if abs(climb_ft) <= AT_LEVEL_FT:
            return f"maintain {level}"
        return f"climb to {level}" if climb_ft > 0 else f"descend to {level}"
    if kind is Kind.LEAVE:
        return f"leave the hold at {clearance.fix}"
    detour = next(each for each in course.detours if each.scheme.fix == clearance.fix)
    if kind is Kind.EXTEND:
        return _extension_words(course, detour)
    if kind is Kind.TURN_BASE:
        return "turn base"
    return f"proceed direct {course.waypoints[detour.rejoin].fix}"


def level_words(course: Course, feet: int) -> str:
    """Return a level as it is spoken on `course`: in feet, or as a flight level."""
    if feet > course.transition_altitude:
        return f"flight level {round(feet / 100)}"
    return f"{feet:,} feet"


def _extension_words(course: Course, detour: Detour) -> str:
    scheme = detour.scheme
    if isinstance(scheme, Trombone):
        return "extend downwind"
    if not isinstance(scheme, DogLeg):
        return f"after {scheme.fix} follow the sequencing leg"
    start = course.waypoints[detour.start]
    direction = float(np.angle(detour.outer[0].place - course.places[detour.start]))
    heading = heading_for(float(true_airspeed(start.speed, start.altitude)), direction, course.wind)
    # Headings are given to the nearest 5°, and north is 360.
    degrees = round(course_of(heading) / 5) * 5 % 360
    return f"leave {scheme.fix} heading {degrees or 360:03}"
