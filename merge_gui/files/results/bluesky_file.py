"""Export of a flown plan as a scenario for the BlueSky air traffic simulator.

The file gives each aircraft one route, which holds all its turns, and timed speed and altitude
commands. It has no required times of arrival, so a run in BlueSky is an independent check of the
plan's timing.
"""

import cmath
import math
import re
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from merge_gui.files.storage.atomic import write_atomically
from merge_gui.files.storage.stopping import until_stopped
from solvers.airspace import Flight, Plan, Plane
from solvers.airspace.chart.plane import METRES_PER_MILE, course_of
from solvers.airspace.flight.air import heading_for, true_airspeed
from solvers.airspace.flight.motion import Motion
from solvers.arrays import Floats

# In the plan all types fly the track's speeds, so BlueSky is given one type that can fly them.
_AIRCRAFT_TYPE = "A320"
# BlueSky turns at its own radius, so a turn is given as corners that are too slight to cut.
_MAX_CORNER_RAD = math.radians(15)
# The plan's turns take up to 25°, and following them from corner to corner needs some reserve.
_BANK_LIMIT_DEG = 35
_MIN_TURN_RAD = math.radians(0.5)
_STRAIGHT_TOLERANCE_RAD = 1e-5
_MIN_SAMPLE_INTERVAL_S = 1e-3
_SPEED_STEP_S = 10
_SPEED_COMMAND_DELAY_S = 2
_ALTITUDE_TOLERANCE_FT = 40
_DELETE_AFTER_S = 60
_BLUESKY_EARTH_RADIUS_NM = 6_371_000 / METRES_PER_MILE
_LENGTH_SAMPLE_S = 30

TimedCommand = tuple[float, str]
"""A time in the scenario's seconds, and the BlueSky command to give then."""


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
    for callsign, name in until_stopped(bluesky_names(plan).items()):
        flight = plan.flights[callsign]
        scale = _scale_on_sphere(plan.chart.plane, flight)
        commands += _route_commands(plan, flight, name, scale)
        commands += _speed_commands(flight, name, scale)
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


def _scale_on_sphere(plane: Plane, flight: Flight) -> float:
    """Return a flight's length on BlueSky's earth, a sphere, divided by its length on WGS 84.

    They differ by up to 0.6 %, which is several seconds, so speeds are multiplied by this.
    """
    places = np.append(flight.seconds.place[::_LENGTH_SAMPLE_S], flight.motion.place[-1])
    latitude, longitude = np.radians([plane.locate(each)[:2] for each in places]).T
    east = np.diff(np.unwrap(longitude)) * np.cos((latitude[1:] + latitude[:-1]) / 2)
    on_sphere_nm = _BLUESKY_EARTH_RADIUS_NM * np.hypot(east, np.diff(latitude)).sum()
    return float(on_sphere_nm / np.abs(np.diff(places)).sum())


def _route_commands(plan: Plan, flight: Flight, name: str, scale: float) -> Iterator[TimedCommand]:
    """Create the aircraft and give it its route. Holds are waypoints, as HOLD pauses BlueSky."""
    motion = flight.motion
    plane = plan.chart.plane
    state = (
        f"{_format_position(plane, motion.place[0])},{_heading_at(plan, flight, flight.entry)},"
        f"{motion.altitude[0]:.0f},{motion.airspeed[0] * scale:.1f}"
    )
    yield flight.entry, f"CRE {name},{_AIRCRAFT_TYPE},{state}"
    yield flight.entry, f"BANK {name},{_BANK_LIMIT_DEG}"
    for place in (*_corners(motion), complex(motion.place[-1])):
        yield flight.entry, f"ADDWPT {name},{_format_position(plane, place)}"


def _corners(motion: Motion) -> Iterator[complex]:
    """Yield the corners of a line of straight segments that touches each turn from the outside."""
    for start_s, end_s in _turns(motion):
        turn = motion.between(start_s, end_s)
        turned_rad = np.abs(turn.direction - turn.direction[0])
        if turned_rad[-1] < _MIN_TURN_RAD:
            continue
        corner_count = math.ceil(turned_rad[-1] / _MAX_CORNER_RAD)
        angles_rad = np.linspace(0, turned_rad[-1], corner_count + 1)
        touches = turn.at(np.interp(angles_rad, turned_rad, turn.time))
        for first, last in pairwise(range(corner_count + 1)):
            chord_nm = abs(touches.place[last] - touches.place[first])
            to_corner_nm = chord_nm / 2 / math.cos(angles_rad[1] / 2)
            yield touches.place[first] + cmath.rect(to_corner_nm, touches.direction[first])


def _turns(motion: Motion) -> Iterator[tuple[float, float]]:
    """Yield the first and last second of each unbroken turn to one side."""
    steps = np.flatnonzero(np.diff(motion.time) > _MIN_SAMPLE_INTERVAL_S).tolist()
    direction_changes = np.diff(motion.direction).tolist()
    for side, run in groupby(steps, lambda step: _turn_side(direction_changes[step])):
        if side is not None:
            samples = list(run)
            yield motion.time[samples[0]], motion.time[samples[-1] + 1]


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


def _speed_commands(flight: Flight, name: str, scale: float) -> Iterator[TimedCommand]:
    """BlueSky changes speed faster than the plan does, so a long change is given in steps."""
    speeds_kt = flight.seconds.airspeed.round(1).tolist()
    last_second = len(speeds_kt) - 1
    selected_kt = speeds_kt[0]
    step_end = 0
    for second in range(last_second):
        if second >= step_end and speeds_kt[second + 1] != selected_kt:
            step_end = second + _SPEED_STEP_S
            selected_kt = speeds_kt[min(step_end, last_second)]
            time = flight.entry + second + _SPEED_COMMAND_DELAY_S
            yield time, f"SPD {name},{selected_kt * scale:.1f}"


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
