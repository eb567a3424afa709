"""Courses and distances between geographic positions, on the WGS 84 ellipsoid."""

from geographiclib.geodesic import Geodesic

from solvers.airspace import Position, Runway
from solvers.airspace.chart.plane import METRES_PER_MILE


def course_and_miles(start: Position, end: Position) -> tuple[float, float]:
    """Return the initial course from `start` to `end` in degrees true, and the distance in NM."""
    line = Geodesic.WGS84.Inverse(start.latitude, start.longitude, end.latitude, end.longitude)
    return line["azi1"] % 360, line["s12"] / METRES_PER_MILE


def position_from(start: Position, course: float, miles: float) -> Position:
    """Return the position `miles` NM from `start` on the initial `course`, in degrees true."""
    line = Geodesic.WGS84.Direct(start.latitude, start.longitude, course, miles * METRES_PER_MILE)
    return Position(line["lat2"], line["lon2"])


def runway_between(name: str, threshold: Position, far_end: Position) -> Runway:
    """Return the runway `name`, with the course and length from `threshold` to `far_end`."""
    course, miles = course_and_miles(threshold, far_end)
    return Runway(name, threshold.latitude, threshold.longitude, round(course, 2), round(miles, 2))
