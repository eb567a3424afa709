"""Grouping of final approaches into airports, and the names of their runways."""

import math
from collections.abc import Sequence

import numpy as np

from solvers.studies.recordings.tracks.finals import GLIDE_PATH_FT_PER_NM, FinalLine
from solvers.studies.recordings.tracks.geometry import course_deg, moved, offset_nm

_HALF_RUNWAY_NM = 1
_MAX_UNSEEN_NM = 4
_MAX_RUNWAYS_APART_NM = 2.5
_SAMPLES_ALONG_RUNWAY = 6
_PARALLEL_COS_ANGLE = math.cos(math.radians(5))
_SIDES = {1: [""], 2: ["L", "R"], 3: ["L", "C", "R"]}


def group_by_airport(finals: Sequence[FinalLine]) -> list[list[FinalLine]]:
    """Return `finals` in groups whose runways lie together, each in the order given."""
    runways = np.array([_possible_runway_positions(final) for final in finals])
    airport_of = np.arange(len(finals))
    for index, own in enumerate(runways):
        miles = np.abs(offset_nm(own[:, None, None], runways)).min(axis=(0, 2))
        linked = airport_of[miles < _MAX_RUNWAYS_APART_NM]
        airport_of[np.isin(airport_of, linked)] = airport_of[index]
    return [
        [finals[index] for index in np.flatnonzero(airport_of == airport).tolist()]
        for airport in dict.fromkeys(airport_of.tolist())
    ]


def centre_of(finals: Sequence[FinalLine]) -> complex:
    """Return the position of the middle of the runways to which `finals` lead."""
    origin = finals[0].position
    middles = [
        offset_nm(origin, final.position) + _HALF_RUNWAY_NM * final.direction for final in finals
    ]
    return moved(origin, complex(np.mean(middles)))


def name_of_position(position: complex) -> str:
    """Return a name like `51.47°N 0.46°W` for an airport at `position`."""
    north_or_south = "N" if position.imag >= 0 else "S"
    east_or_west = "E" if position.real >= 0 else "W"
    return f"{abs(position.imag):.2f}°{north_or_south} {abs(position.real):.2f}°{east_or_west}"


def runway_names(finals: Sequence[FinalLine]) -> dict[FinalLine, str]:
    """Name one airport's `finals` by their true course, with L, C and R for parallel ones."""
    by_number: dict[int, list[FinalLine]] = {}
    for final in finals:
        # Parallel runways share a number, even if their courses are rounded differently.
        first_parallel = next(
            other
            for other in finals
            if (other.direction / final.direction).real > _PARALLEL_COS_ANGLE
        )
        number = round(course_deg(first_parallel.direction) / 10) % 36 or 36
        by_number.setdefault(number, []).append(final)
    names = {}
    for number, parallel in by_number.items():
        left_nm = parallel[0].locate([final.position for final in parallel]).imag
        sides = _SIDES.get(len(parallel)) or [f"-{n + 1}" for n in range(len(parallel))]
        for index, side in zip(np.argsort(-left_nm), sides, strict=True):
            names[parallel[index]] = f"{number:02}{side}"
    return names


def _possible_runway_positions(final: FinalLine) -> list[complex]:
    """Return positions ahead of a final. The higher it ends, the further its runway may be."""
    unseen_nm = min(max(final.altitude_ft / GLIDE_PATH_FT_PER_NM, 0), _MAX_UNSEEN_NM)
    ahead_nm = np.linspace(0, unseen_nm + _HALF_RUNWAY_NM, _SAMPLES_ALONG_RUNWAY)
    return [moved(final.position, miles * final.direction) for miles in ahead_nm]
