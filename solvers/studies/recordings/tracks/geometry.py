"""Distances and directions between whole arrays of positions, on a spherical Earth.

The sphere errs by up to 0.5 %, alike for all flights of one place, so it cancels in their gaps and
additional times. A chart's `Plane` is exact, but takes one position at a time.
"""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.studies.recordings.recording import Places

_EARTH_RADIUS_NM = 3440.065

Positions = NDArray[np.complex128]
"""Positions on the Earth, each as its longitude plus i times its latitude, in degrees."""


def offset_nm(origin: ArrayLike, position: ArrayLike) -> Places:
    """Return the NM east plus i times the NM north from `origin` to `position`.

    Both are `Positions`, and are broadcast against each other.
    """
    start = np.asarray(origin) * (math.pi / 180)
    end = np.asarray(position) * (math.pi / 180)
    longitude = end.real - start.real
    sin_start, cos_start = np.sin(start.imag), np.cos(start.imag)
    sin_end, cos_end = np.sin(end.imag), np.cos(end.imag)
    toward_meridian = cos_end * np.cos(longitude)
    east = cos_end * np.sin(longitude)
    north = cos_start * sin_end - sin_start * toward_meridian
    up = sin_start * sin_end + cos_start * toward_meridian
    angle = np.arctan2(np.hypot(east, north), up)
    return np.asarray(_EARTH_RADIUS_NM * angle * np.exp(1j * np.arctan2(north, east)))


def moved(origin: complex, offset: complex) -> complex:
    """Return the position at a short `offset`, in NM east and north, from the position `origin`."""
    degrees = offset * math.degrees(1 / _EARTH_RADIUS_NM)
    longitude = origin.real + degrees.real / math.cos(math.radians(origin.imag))
    return complex((longitude + 180) % 360 - 180, origin.imag + degrees.imag)


def course_deg(direction: complex) -> float:
    """Return the course of a `direction` east and north, in degrees clockwise from north."""
    return math.degrees(math.atan2(direction.real, direction.imag)) % 360
