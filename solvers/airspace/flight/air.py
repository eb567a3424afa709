"""Flight physics: airspeed conversion, the wind triangle and the radius of a turn.

Speeds are in knots and altitudes in feet. Directions are in radians, anticlockwise from east.
"""

import cmath
import math

import numpy as np
from numpy.typing import ArrayLike

from solvers.airspace.chart.parts import Wind
from solvers.airspace.chart.plane import METRES_PER_MILE, angle_of
from solvers.arrays import Floats

KNOTS_PER_SECOND = 1.0
"""How fast the indicated airspeed changes."""

_RATE_ONE_RAD_PER_S = math.radians(3)
_MAX_BANK_RAD = math.radians(25)
_GRAVITY_M_PER_S2 = 9.80665

# The ICAO standard atmosphere.
_SEA_LEVEL_SOUND_KT = 661.4786
_TROPOPAUSE_FT = 36_089.24
_COOLING_PER_FOOT = 6.875586e-6
_PRESSURE_EXPONENT = 5.255880
_STRATOSPHERE_SCALE_HEIGHT_FT = 20_805.8


def true_airspeed(indicated: ArrayLike, altitude: ArrayLike) -> Floats:
    """Convert `indicated` airspeed to true airspeed (kt) at `altitude` (ft).

    It uses the standard atmosphere with compressibility, and takes indicated airspeed as
    calibrated.
    """
    temperature, pressure = _atmosphere(altitude)
    mach = _mach_number(
        _impact_pressure_ratio(np.asarray(indicated) / _SEA_LEVEL_SOUND_KT) / pressure
    )
    return _SEA_LEVEL_SOUND_KT * mach * np.sqrt(temperature)


def indicated_airspeed(true: ArrayLike, altitude: ArrayLike) -> Floats:
    """Convert `true` airspeed to indicated airspeed (kt) at `altitude` (ft)."""
    temperature, pressure = _atmosphere(altitude)
    mach = np.asarray(true) / (_SEA_LEVEL_SOUND_KT * np.sqrt(temperature))
    return _SEA_LEVEL_SOUND_KT * _mach_number(_impact_pressure_ratio(mach) * pressure)


def ground_speed(true: ArrayLike, direction: ArrayLike, wind: Wind) -> Floats:
    """Return the ground speed (kt) at `true` airspeed along the ground track `direction`."""
    airspeed: Floats = np.asarray(true, dtype=np.float64)
    if not wind.speed:
        return airspeed
    wind_angle = np.asarray(direction) - angle_of(wind.direction)
    crosswind, headwind = wind.speed * np.sin(wind_angle), wind.speed * np.cos(wind_angle)
    made_good: Floats = np.sqrt(airspeed**2 - crosswind**2) - headwind
    return made_good


def heading_for(true: float, direction: float, wind: Wind) -> float:
    """Return the heading (radians) that keeps the ground track `direction` at `true` airspeed."""
    over_ground = cmath.rect(float(ground_speed(true, direction, wind)), direction)
    return cmath.phase(over_ground + cmath.rect(wind.speed, angle_of(wind.direction)))


def turn_radius(knots: float) -> float:
    """Return the turn radius in NM at `knots`: at rate one or 25° of bank, whichever is wider."""
    speed = knots * METRES_PER_MILE / 3600
    rate = min(_RATE_ONE_RAD_PER_S, _GRAVITY_M_PER_S2 * math.tan(_MAX_BANK_RAD) / speed)
    return speed / rate / METRES_PER_MILE


def _atmosphere(altitude: ArrayLike) -> tuple[Floats, Floats]:
    """Return the temperature and pressure, as fractions of those at sea level."""
    below = np.minimum(altitude, _TROPOPAUSE_FT)
    temperature = 1 - _COOLING_PER_FOOT * below
    thinning = np.exp((below - np.asarray(altitude)) / _STRATOSPHERE_SCALE_HEIGHT_FT)
    return temperature, temperature**_PRESSURE_EXPONENT * thinning


def _impact_pressure_ratio(mach: Floats) -> Floats:
    """Return the ratio of impact pressure to static pressure in subsonic flow."""
    return (1 + 0.2 * mach**2) ** 3.5 - 1


def _mach_number(impact: Floats) -> Floats:
    """Invert `_impact_pressure_ratio`."""
    return np.sqrt(5 * ((impact + 1) ** (2 / 7) - 1))
