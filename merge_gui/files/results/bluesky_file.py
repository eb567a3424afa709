"""Export of a flown plan as a scenario for the BlueSky air traffic simulator.

The file gives each aircraft a route and timed speed, altitude and heading commands. It has no
required times of arrival, so a run in BlueSky is an independent check of the plan's timing.
"""

import cmath
import math
import re
from collections.abc import Iterator
from itertools import count, groupby, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.stopping import until_stopped
from solvers.airspace import Flight, Kind, Plan, Plane
from solvers.airspace.chart.plane import course_of
from solvers.airspace.flight.air import heading_for, true_airspeed
from solvers.arrays import Floats

# In the plan all types fly the track's speeds, so BlueSky is given one type that can fly them.
_AIRCRAFT_TYPE = "A320"
_MAX_WAYPOINT_TURN_RAD = math.radians(60)
_MIN_TURN_RAD = math.radians(0.5)
_STRAIGHT_TOLERANCE_RAD = 1e-5
_MIN_SAMPLE_INTERVAL_S = 1e-3
_MIN_TIME_BETWEEN_TURNS_S = 15
_HEADING_STEP_S = 4
# Before a turn by headings, the route runs this far past the turn, so that it does not end early.
_OVERRUN_NM = 6
_SPEED_STEP_S = 10
_SPEED_COMMAND_DELAY_S = 2
_ALTITUDE_TOLERANCE_FT = 40
_DELETE_AFTER_S = 60

TimedCommand = tuple[float, str]
"""A time in the scenario's seconds, and the BlueSky command to give then."""


class _Turn(NamedTuple):
    """A turn between the samples `first` and `last` of a flight's motion."""

    first: int
    last: int
    by_waypoint: bool
    """True if BlueSky can fly it as a corner of a route; false if it needs heading commands."""


def save_bluesky(plan: Plan, path: Path | str) -> None:
    """Write `plan` to `path` as a BlueSky scenario. Raises `FileError` if it cannot be written."""
    write_atomically(path, bluesky_text(plan).encode("ascii"))


def bluesky_text(plan: Plan) -> str:
    """Return the text of the BlueSky scenario for `plan`: one timed command on each line."""
    zero = first_second(plan)
    centre = plan.chart.plane.centre
    centre_text = f"{centre.latitude:.6f},{centre.longitude:.6f}"
    commands: list[TimedCommand] = [(zero, f"PAN {centre_text}")]
    wind = plan.chart.wind
    if wind.speed:
        commands.append((zero, f"WIND {centre_text},{wind.direction:g},{wind.speed:g}"))
    for number, (callsign, name) in enumerate(until_stopped(bluesky_names(plan).items()), start=1):
        flight = plan.flights[callsign]
        commands += _route_commands(plan, flight, name, f"MP{number}W")
        commands += _speed_commands(flight, name)
        commands += _altitude_commands(flight, name)
        commands.append((flight.end + _DELETE_AFTER_S, f"DEL {name}"))
    commands.sort(key=lambda each: each[0])
    lines = (f"{_format_clock(time - zero)}>{text}\n" for time, text in commands)
    return f"# Written by Mergepoint. 00:00:00 is second {zero} of the scenario.\n" + "".join(lines)


def first_second(plan: Plan) -> int:
    """Return the scenario's second at which BlueSky's clock starts: the first entry in `plan`."""
    return min((flight.entry for flight in plan.flights.values()), default=0)


def bluesky_names(plan: Plan) -> dict[str, str]:
    """Return the BlueSky name for each callsign in `plan`: distinct, of letters and digits only."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for callsign in plan.flights:
        name = re.sub("[^A-Z0-9]", "", callsign.upper())
        # With no digit it could be read as a command, and with no letter as a number.
        if not re.fullmatch(r"[A-Z]+\d\w*", name):
            name = f"AC{len(names) + 1}{name}"
        while name in taken:
            name += "X"
        names[callsign] = name
        taken.add(name)
    return names


def _route_commands(
    plan: Plan, flight: Flight, name: str, waypoint_prefix: str
) -> Iterator[TimedCommand]:
    """Create the aircraft and steer it. After each turn by headings it gets a new route."""
    motion = flight.motion
    plane = plan.chart.plane
    route_start: float = flight.entry
    numbers = count(1)

    def add_waypoint(place: complex) -> Iterator[TimedCommand]:
        label = f"{waypoint_prefix}{next(numbers)}"
        yield route_start, f"DEFWPT {label},{_format_position(plane, place)}"
        yield route_start, f"ADDWPT {name},{label}"

    state = (
        f"{_format_position(plane, motion.place[0])},{_heading_at(plan, flight, route_start)},"
        f"{motion.altitude[0]:.0f},{motion.airspeed[0]:.0f}"
    )
    yield route_start, f"CRE {name},{_AIRCRAFT_TYPE},{state}"
    for first, last, by_waypoint in _find_turns(flight):
        place, direction = motion.place[first], motion.direction[first]
        if by_waypoint:
            # The corner is where the straight lines before and after the turn meet.
            half_angle = (motion.direction[last] - direction) / 2
            to_corner_nm = abs(motion.place[last] - place) / 2 / math.cos(half_angle)
            yield from add_waypoint(place + cmath.rect(to_corner_nm, direction))
            continue
        yield from add_waypoint(place + cmath.rect(_OVERRUN_NM, direction))
        yield motion.time[first], f"DELRTE {name}"
        selected = None
        for time in np.arange(motion.time[first], motion.time[last], _HEADING_STEP_S).tolist():
            heading = _heading_at(plan, flight, time + _HEADING_STEP_S)
            if heading != selected:
                selected = heading
                yield time, f"HDG {name},{heading}"
        route_start = motion.time[last] + _HEADING_STEP_S
    if route_start < flight.end - _HEADING_STEP_S:
        yield from add_waypoint(complex(motion.place[-1]))


def _find_turns(flight: Flight) -> list[_Turn]:
    """List a flight's turns.

    BlueSky cuts across corners that are sharp or close together, and its HOLD command pauses the
    simulator. Such turns, holds, and turns that a clearance starts are flown by headings.
    """
    motion = flight.motion
    clearance_times = [
        each.time for each in flight.clearances if each.kind in (Kind.TURN_BASE, Kind.DIRECT)
    ]
    steps = np.flatnonzero(np.diff(motion.time) > _MIN_SAMPLE_INTERVAL_S).tolist()
    direction_changes = np.diff(motion.direction).tolist()
    turns: list[_Turn] = []
    for side, run in groupby(steps, lambda step: _turn_side(direction_changes[step])):
        samples = list(run)
        first, last = samples[0], samples[-1] + 1
        start_time = motion.time[first]
        angle = abs(motion.direction[last] - motion.direction[first])
        if side is None or angle < _MIN_TURN_RAD:
            continue
        if turns and start_time - motion.time[turns[-1].last] < _MIN_TIME_BETWEEN_TURNS_S:
            turns[-1] = _Turn(turns[-1].first, last, by_waypoint=False)
        else:
            follows_clearance = any(abs(start_time - time) < 1 for time in clearance_times)
            by_waypoint = (
                angle <= _MAX_WAYPOINT_TURN_RAD
                and not follows_clearance
                and not flight.is_holding(start_time + 1)
            )
            turns.append(_Turn(first, last, by_waypoint))
    return turns


def _turn_side(direction_change: float) -> str | None:
    if abs(direction_change) <= _STRAIGHT_TOLERANCE_RAD:
        return None
    return "left" if direction_change > 0 else "right"


def _heading_at(plan: Plan, flight: Flight, time: float) -> str:
    """Format the true heading, in degrees, that holds the flight's track against the wind."""
    now = flight.motion.at(np.array([time]))
    true_airspeed_kt = float(true_airspeed(now.airspeed[0], now.altitude[0]))
    heading = course_of(heading_for(true_airspeed_kt, float(now.direction[0]), plan.chart.wind))
    _, _, to_true_deg = plan.chart.plane.locate(now.place[0])
    return f"{(heading + to_true_deg) % 360:.1f}"


def _speed_commands(flight: Flight, name: str) -> Iterator[TimedCommand]:
    """BlueSky changes speed faster than the plan does, so a long change is given in steps."""
    speeds_kt = flight.seconds.airspeed.round().tolist()
    last_second = len(speeds_kt) - 1
    selected_kt = speeds_kt[0]
    step_end = 0
    for second in range(last_second):
        if second >= step_end and speeds_kt[second + 1] != selected_kt:
            step_end = second + _SPEED_STEP_S
            selected_kt = speeds_kt[min(step_end, last_second)]
            yield flight.entry + second + _SPEED_COMMAND_DELAY_S, f"SPD {name},{selected_kt:.0f}"


def _altitude_commands(flight: Flight, name: str) -> Iterator[TimedCommand]:
    altitudes_ft = flight.seconds.altitude
    for first, last in pairwise([0, *_segment_ends(altitudes_ft, 0, len(altitudes_ft) - 1)]):
        change_ft = abs(altitudes_ft[last] - altitudes_ft[first])
        if change_ft >= 1:
            feet_per_minute = math.ceil(change_ft / (last - first) * 60)
            yield flight.entry + first, f"ALT {name},{altitudes_ft[last]:.0f},{feet_per_minute}"


def _segment_ends(altitudes_ft: Floats, first: int, last: int) -> list[int]:
    """Fit the altitudes with a few straight lines (Douglas–Peucker), and return where each ends."""
    line = np.linspace(altitudes_ft[first], altitudes_ft[last], last - first + 1)
    errors_ft = np.abs(altitudes_ft[first : last + 1] - line)
    if errors_ft.max() <= _ALTITUDE_TOLERANCE_FT:
        return [last]
    worst = first + int(errors_ft.argmax())
    return _segment_ends(altitudes_ft, first, worst) + _segment_ends(altitudes_ft, worst, last)


def _format_position(plane: Plane, place: complex) -> str:
    latitude, longitude, _ = plane.locate(place)
    return f"{latitude:.6f},{longitude:.6f}"


def _format_clock(seconds: float) -> str:
    minutes, hundredths = divmod(round(seconds * 100), 6000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{hundredths / 100:05.2f}"
