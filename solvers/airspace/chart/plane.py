"""The projection between latitude and longitude and the flat map on which aircraft fly.

A place on the map is a complex number: NM east of the centre, plus i times NM north. A direction is
an angle in radians, anticlockwise from east. A course is in degrees, clockwise from north.
"""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

from geographiclib.geodesic import Geodesic

from solvers.airspace.chart.parts import Position

METRES_PER_MILE = 1852.0
FEET_PER_METRE = 1 / 0.3048
FEET_PER_MILE = 6076.12


def angle_of(course: float) -> float:
    """Convert a course (degrees clockwise from north) to radians anticlockwise from east."""
    return math.radians(90 - course)


def course_of(angle: float) -> float:
    """Convert an angle (radians anticlockwise from east) to a course from 0 to 360 degrees."""
    return (90 - math.degrees(angle)) % 360


@dataclass(frozen=True)
class Plane:
    """A flat map in the azimuthal equidistant projection about `centre`.

    Within 150 NM of the centre, lengths are true to 0.04 %.
    """

    centre: Position

    def place(self, latitude: float, longitude: float) -> complex:
        """Return the place on the map, in NM, of a `latitude` and `longitude` in degrees."""
        return _project(self.centre.latitude, self.centre.longitude, latitude, longitude)

    def position(self, place: complex) -> Position:
        """Return the latitude and longitude of `place`, which is in NM on the map."""
        return Position(*self.locate(place)[:2])

    def locate(self, place: complex) -> tuple[float, float, float]:
        """Return the latitude, longitude and grid convergence at `place`, all in degrees.

        Add the convergence to a course on the map to get the true course at that place.
        """
        course, metres = course_of(cmath.phase(place)), abs(place) * METRES_PER_MILE
        return _locate(self.centre.latitude, self.centre.longitude, course, metres)


# Aircraft on one route pass the very same places, until they get different clearances.
@lru_cache(maxsize=16384)
def _locate(*centre_course_and_metres: float) -> tuple[float, float, float]:
    line = Geodesic.WGS84.Direct(*centre_course_and_metres)
    return line["lat2"], line["lon2"], line["azi2"] - line["azi1"]


@lru_cache(maxsize=8192)
def _project(*centre_and_place: float) -> complex:
    line = Geodesic.WGS84.Inverse(*centre_and_place)
    return cmath.rect(line["s12"] / METRES_PER_MILE, angle_of(line["azi1"]))
