"""Computes an aircraft's speeds and times along a path over the ground."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.parts import Wind
from solvers.airspace.flight.air import KNOTS_PER_SECOND, ground_speed, true_airspeed
from solvers.airspace.flight.course import Course
from solvers.airspace.flight.path import STEP_MILES, GroundPath, Places, lower_envelope
from solvers.arrays import Floats

SETTLED_MILES = 4.0
"""Within this distance of a merge point, aircraft resume the usual speed and accept no other."""


class SpeedLimit(NamedTuple):
    """A cleared speed. It applies on each segment only as far as the segment's limits allow."""

    knots: float
    """The indicated airspeed."""
    faster: bool
    """True for "at least `knots`", and false for "at most `knots`"."""


class Motion(NamedTuple):
    """A flight as arrays of samples in order of time. Values between samples are interpolated."""

    time: Floats
    """Seconds."""
    place: Places
    """Places on the map, in NM."""
    direction: Floats
    """Directions over the ground in radians, anticlockwise from east, with no jumps of 2π."""
    altitude: Floats
    """Feet."""
    airspeed: Floats
    """Indicated airspeeds in knots."""
    groundspeed: Floats
    """Ground speeds in knots."""

    def at(self, times: Floats) -> "Motion":
        """Return the motion sampled at the seconds `times`."""
        return Motion(times, *(np.interp(times, self.time, each) for each in self[1:]))  # type: ignore[arg-type]

    def between(self, first: float, last: float) -> "Motion":
        """Return the part from second `first` to second `last`, with a sample at each end."""
        inner = self.time[(self.time > first) & (self.time < last)]
        return self.at(np.concatenate(([first], inner, [last])))

    def later(self, seconds: float) -> "Motion":
        """Return the same motion, `seconds` later."""
        return self._replace(time=self.time + seconds)


def join_motions(parts: Sequence[Motion]) -> Motion:
    """Concatenate `parts`, each of which starts when the previous one ends."""
    whole = Motion(*map(np.concatenate, zip(*parts, strict=True)))
    direction = whole.direction
    # Unwrapping is slow, and most flights have no jump to remove.
    if (np.abs(direction[1:] - direction[:-1]) >= np.pi).any():
        direction = np.unwrap(direction)
    return whole._replace(time=np.maximum.accumulate(whole.time), direction=direction)


def fly_path(course: Course, path: GroundPath, knots: float, limit: SpeedLimit | None) -> Motion:
    """Fly a path from time 0, and end it at the usual speed of the merge point.

    Parameters
    ----------
    course
        The track, which gives the wind and the final speed.
    path
        The path to fly.
    knots
        The indicated airspeed at the start.
    limit
        The cleared speed, or None for the usual speeds.
    """
    speeds = np.array([(each.speed, each.least, each.greatest) for each in path.corners])
    usual, least, greatest = speeds[path.stage].T
    wanted = usual
    if limit is not None:
        lowest, highest = (usual, greatest) if limit.faster else (least, usual)
        cleared = np.clip(limit.knots, lowest, highest)
        # The cleared speed fades out over one sample, so that the flight time is a continuous
        # function of the path's length.
        to_go = path.miles[-1] - path.miles
        cleared_weight = np.clip(1 + (to_go - SETTLED_MILES) / STEP_MILES, 0, 1)
        wanted = usual + (cleared - usual) * cleared_weight
    # At constant acceleration, the square of the speed changes in proportion to distance.
    # `max_change` is the most by which that square can have changed since the start.
    airspeed_per_groundspeed = usual / ground_speed(
        true_airspeed(usual, path.altitude), path.direction, course.wind
    )
    max_change = _integrate(2 * 3600 * KNOTS_PER_SECOND * airspeed_per_groundspeed, path.miles)
    first, last = knots**2, course.waypoints[-1].speed ** 2
    # If the track is too short for its change of speed, accelerate harder to avoid a jump.
    max_change *= max(abs(last - first) / max_change[-1], 1)
    squared = lower_envelope(wanted**2, max_change)
    squared = np.clip(
        squared, last - (max_change[-1] - max_change), last + (max_change[-1] - max_change)
    )
    return motion_along(
        path, np.sqrt(np.clip(squared, first - max_change, first + max_change)), course.wind
    )


def motion_along(path: GroundPath, airspeed: Floats, wind: Wind) -> Motion:
    """Return the motion along `path` from time 0, given the indicated `airspeed` at each sample."""
    over_ground = ground_speed(true_airspeed(airspeed, path.altitude), path.direction, wind)
    time = _integrate(3600 / over_ground, path.miles)
    return Motion(time, path.place, path.direction, path.altitude, airspeed, over_ground)


def _integrate(per_mile: Floats, miles: Floats) -> Floats:
    """Return the running integral of `per_mile` over `miles`, by the trapezoidal rule."""
    total = np.zeros(len(miles))
    np.cumsum((per_mile[1:] + per_mile[:-1]) * (miles[1:] - miles[:-1]) / 2, out=total[1:])
    return total
