"""The descents of a flight: each ends at a lowest point, in a landing or in a climb."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solvers.studies.recordings.tracks.cleaning import AirTrack
from solvers.studies.recordings.tracks.geometry import offset_nm

APPROACH_SPEEDS_KT = (50, 260)
"""The ground speeds that a step between two reports can have on a final approach."""

_MIN_HEIGHT_CHANGE_FT = 400
_MIN_REPORTS_OF_A_CLIMB = 2
_MIN_STOP_S = 240
_MAX_STOP_MOVE_NM = 3
_MAX_ALTITUDE_FT = 16_000
_LAST_PART_S = 360
_GLIDE_FT_PER_NM = (170, 750)
_MAX_LEVEL_END_S = 130
_STRAIGHT_LENGTHS_NM = (1, 6)
_ENOUGH_LENGTH_NM = 2
_MAX_BEND_NM = 0.1


@dataclass(frozen=True, eq=False)
class Descent:
    """A flight's way down to a lowest point."""

    flight: AirTrack
    """The whole flight, up to that point."""
    last_part: AirTrack
    """Its last six minutes, with at least two reports."""
    climbs_away: bool
    """Whether the flight is seen to climb again, with no stop on the ground."""


class Glide(NamedTuple):
    """The end of a descent that is straight and as steep as a final approach."""

    position: complex
    direction: complex
    """A unit vector, east and north."""
    altitude_ft: float
    speed_kt: float


def descents_of(flight: AirTrack) -> list[Descent]:
    """Return the descents of `flight` that end low enough to be at an airport."""
    descents = []
    for lowest, climbs in _lowest_points(flight.altitudes_ft.tolist()):
        climbs_away = climbs and not _stays_put(flight[lowest : lowest + 2])
        if flight.altitudes_ft[lowest] < _MAX_ALTITUDE_FT:
            down = flight[: _end_of_glide(flight[: lowest + 1]) + 1]
            first = int(np.searchsorted(down.times, down.times[-1] - _LAST_PART_S))
            descents.append(Descent(down, down[min(first, len(down) - 2) :], climbs_away))
    return descents


def glide_of(descent: Descent) -> Glide | None:
    """Return the straight end of `descent`, or None if it does not end as a final approach does."""
    part = descent.last_part[::-1]
    places = offset_nm(part.positions[0], part.positions)
    miles = np.abs(places)
    shortest_nm, longest_nm = _STRAIGHT_LENGTHS_NM
    start = min(
        int(np.searchsorted(np.maximum.accumulate(miles), _ENOUGH_LENGTH_NM)), len(part) - 1
    )
    # With sparse reports, the one before may still be in the turn to final.
    if start > 1 and miles[start - 1] > shortest_nm:
        start -= 1
    if not shortest_nm < miles[start] < longest_nm:
        return None
    direction = complex(-places[start] / miles[start])
    gradient = (part.altitudes_ft[start] - part.altitudes_ft[0]) / miles[start]
    speed_kt = 3600 * miles[start] / (part.times[0] - part.times[start])
    is_straight = np.abs((places[:start] / direction).imag).max() < _MAX_BEND_NM
    if not (is_straight and _is_gliding(gradient, speed_kt)):
        return None
    return Glide(complex(part.positions[0]), direction, part.altitudes_ft[0], speed_kt)


def _lowest_points(altitudes_ft: list[float]) -> list[tuple[int, bool]]:
    """Return the index of the bottom of each descent, and whether a climb follows it."""
    bottoms = []
    top_ft = altitudes_ft[0]
    lowest = None
    reports_above = 0
    for index, altitude_ft in enumerate(altitudes_ft):
        if lowest is None:
            top_ft = max(top_ft, altitude_ft)
            if altitude_ft < top_ft - _MIN_HEIGHT_CHANGE_FT:
                lowest = index
                reports_above = 0
        elif altitude_ft > altitudes_ft[lowest] + _MIN_HEIGHT_CHANGE_FT:
            reports_above += 1
            if reports_above == _MIN_REPORTS_OF_A_CLIMB:
                bottoms.append((lowest, True))
                top_ft = altitude_ft
                lowest = None
        else:
            reports_above = 0
            if altitude_ft <= altitudes_ft[lowest]:
                lowest = index
    if lowest is not None:
        bottoms.append((lowest, False))
    return bottoms


def _stays_put(pair: AirTrack) -> bool:
    """Return whether two reports are so long apart, and so near, that there was a stop between."""
    seconds = pair.times[1] - pair.times[0]
    return bool(seconds > _MIN_STOP_S and pair.steps_nm()[0] < _MAX_STOP_MOVE_NM)


def _end_of_glide(down: AirTrack) -> int:
    """Return the index of the last report that was reached in a glide, if that is near the end.

    This leaves out a landing roll, and a last report that is faulty. Otherwise it is the last.
    """
    first = max(int(np.searchsorted(down.times, down.times[-1] - _MAX_LEVEL_END_S)) - 1, 0)
    end = down[first:]
    steps = zip(end.steps_nm(), -np.diff(end.altitudes_ft), np.diff(end.times), strict=True)
    for step, (miles, feet, seconds) in reversed(list(enumerate(steps))):
        if miles and _is_gliding(feet / miles, 3600 * miles / seconds):
            return int(first + step + 1)
    return len(down) - 1


def _is_gliding(gradient_ft_per_nm: float, speed_kt: float) -> bool:
    flattest, steepest = _GLIDE_FT_PER_NM
    slowest_kt, fastest_kt = APPROACH_SPEEDS_KT
    return flattest < gradient_ft_per_nm < steepest and slowest_kt < speed_kt < fastest_kt
