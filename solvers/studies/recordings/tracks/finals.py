"""Final approaches, found as bundles of straight, low descents that lie on one line."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from solvers.arrays import Bools, Floats
from solvers.studies.recordings.progress import Stage
from solvers.studies.recordings.recording import Places
from solvers.studies.recordings.tracks.descents import Glide
from solvers.studies.recordings.tracks.geometry import Positions, moved, offset_nm

GLIDE_PATH_FT_PER_NM = 318
FINAL_LENGTH_NM = 10
"""A flight that is last seen on a final, at most this far from its end, counts as a landing."""

_BEYOND_END_NM = 2.5
_BUNDLE_HALF_WIDTH_NM = 0.08
_BUNDLE_WIDENING = math.tan(math.radians(1))
_BUNDLE_LENGTH_NM = 6
_BUNDLE_COS_ANGLE = math.cos(math.radians(8))
_CORRIDOR_HALF_WIDTH_NM = 0.3
_CORRIDOR_WIDENING = math.tan(math.radians(2))
_CORRIDOR_HALF_HEIGHT_FT = 900
_CORRIDOR_COS_ANGLE = math.cos(math.radians(35))
_END_PERCENTILE = 90
_SAMPLE_GLIDES = 300
_REFITS = 3
_MIN_BUNDLE = 3
_MAX_LANDING_SPEED_KT = 190
# True airspeed grows by about 2 % in each 1,000 ft, so aircraft land faster at a high airport.
_SPEED_GAIN_PER_FT = 0.02 / 1000
_LOW_ALTITUDE_FT = 1500
_NEIGHBOURHOOD_NM = 15
_MAX_HEIGHT_OVER_NEIGHBOUR_FT = 1500
_MAX_LONE_HEIGHT_OVER_NEIGHBOUR_FT = 600
# A bundle in the corridor of a larger one is a close parallel runway only if it is clearly apart.
_PARALLEL_MIN_SHARE = 0.03
_PARALLEL_MIN_SCATTERS = 10
_PARALLEL_MIN_APART_NM = 0.1


@dataclass(frozen=True, eq=False)
class FinalLine:
    """The line of one runway's final approach.

    Attributes
    ----------
    position, altitude_ft
        Its end: the place that the best-covered tenth of its flights are seen to reach.
    direction
        The direction of flight, as a unit vector east and north.
    glides
        The number of descents in its bundle.
    scatter_nm
        Their median distance from the line.
    speed_kt
        Their median ground speed.
    """

    position: complex
    direction: complex
    altitude_ft: float
    glides: int = 1
    scatter_nm: float = 0
    speed_kt: float = 0

    @property
    def is_well_used(self) -> bool:
        """Whether it has too many descents to come from a faulty report."""
        return self.glides >= _MIN_BUNDLE

    def locate(self, positions: ArrayLike) -> Places:
        """Return the NM past the end, plus i times the NM left of the line, of `positions`."""
        return offset_nm(self.position, positions) / self.direction

    def holds(self, places: Places, headings: Places, altitudes_ft: Floats) -> Bools:
        """Return which aircraft are in the corridor about this final, and flying along it.

        `places` are from `locate`, and `headings` are vectors of any length in the same frame.
        """
        to_go_nm = np.maximum(-places.real, 0)
        above_path_ft = altitudes_ft - self.altitude_ft - GLIDE_PATH_FT_PER_NM * to_go_nm
        return np.asarray(
            (places.real < _BEYOND_END_NM)
            & (to_go_nm < FINAL_LENGTH_NM)
            & (np.abs(places.imag) < _CORRIDOR_HALF_WIDTH_NM + _CORRIDOR_WIDENING * to_go_nm)
            & (np.abs(above_path_ft) < _CORRIDOR_HALF_HEIGHT_FT)
            & (headings.real > _CORRIDOR_COS_ANGLE * np.abs(headings))
        )


def find_finals(glides: Sequence[Glide], lowest_ft: float, stage: Stage) -> list[FinalLine]:
    """Return the final approaches that `glides` show, with the most used first.

    `lowest_ft` is the lowest altitude at which any aircraft of the recording is seen.
    """
    if not glides:
        return []
    bundles = sorted(_bundles(glides, stage), key=lambda each: -each.glides)
    slow = [each for each in bundles if _is_at_landing_speed(each)]
    distinct: list[FinalLine] = []
    for bundle in slow:
        stage.check()
        if not any(_is_part_of(bundle, final) for final in _near(bundle, distinct)):
            distinct.append(bundle)
    well_used = [each for each in distinct if each.is_well_used]
    return [each for each in distinct if _is_low(each, well_used, lowest_ft)]


def _bundles(glides: Sequence[Glide], stage: Stage) -> list[FinalLine]:
    """Grow a bundle from each glide that is in none yet, beginning where they are densest."""
    positions, directions, altitudes_ft, speeds_kt = map(np.array, zip(*glides, strict=True))
    lines = [FinalLine(each.position, each.direction, each.altitude_ft) for each in glides]
    sample = slice(None, None, max(len(glides) // _SAMPLE_GLIDES, 1))
    density = [
        np.count_nonzero(_lie_on(line, positions[sample], directions[sample]))
        for line in stage.each(lines)
    ]
    free = np.ones(len(glides), dtype=np.bool_)
    bundles = []
    for seed in np.lexsort((altitudes_ft, np.negative(density))):
        if not free[seed]:
            continue
        stage.check()
        line = lines[seed]
        is_near = np.abs(positions.imag - line.position.imag) < _NEIGHBOURHOOD_NM / 60
        candidates = np.flatnonzero(free & is_near)
        for _ in range(_REFITS):
            members = candidates[_lie_on(line, positions[candidates], directions[candidates])]
            if not len(members):
                break
            line = _fit(
                line,
                positions[members],
                directions[members],
                altitudes_ft[members],
                speeds_kt[members],
            )
        free[members] = False
        bundles.append(line)
    return bundles


def _lie_on(line: FinalLine, positions: Positions, directions: Places) -> Bools:
    places = line.locate(positions)
    apart_nm = np.abs(places.real)
    return np.asarray(
        (apart_nm < _BUNDLE_LENGTH_NM)
        & (np.abs(places.imag) < _BUNDLE_HALF_WIDTH_NM + _BUNDLE_WIDENING * apart_nm)
        & ((directions / line.direction).real > _BUNDLE_COS_ANGLE)
    )


def _fit(
    guess: FinalLine,
    positions: Positions,
    directions: Places,
    altitudes_ft: Floats,
    speeds_kt: Floats,
) -> FinalLine:
    turn = np.median(np.angle(directions / guess.direction))
    direction = complex(guess.direction * np.exp(1j * turn))
    places = offset_nm(guess.position, positions) / direction
    end = complex(np.percentile(places.real, _END_PERCENTILE), np.median(places.imag))
    end_altitudes_ft = altitudes_ft - GLIDE_PATH_FT_PER_NM * (end.real - places.real)
    return FinalLine(
        position=moved(guess.position, end * direction),
        direction=direction,
        altitude_ft=float(np.median(end_altitudes_ft)),
        glides=len(positions),
        scatter_nm=float(np.median(np.abs(places.imag - end.imag))),
        speed_kt=float(np.median(speeds_kt)),
    )


def _is_at_landing_speed(bundle: FinalLine) -> bool:
    return bundle.speed_kt < _MAX_LANDING_SPEED_KT * (1 + _SPEED_GAIN_PER_FT * bundle.altitude_ft)


def _near(line: FinalLine, others: Sequence[FinalLine]) -> list[FinalLine]:
    miles = np.abs(line.locate([other.position for other in others]))
    return [others[index] for index in np.flatnonzero(miles < _NEIGHBOURHOOD_NM).tolist()]


def _is_part_of(bundle: FinalLine, larger: FinalLine) -> bool:
    """Return whether `bundle` is only some stray flights of the `larger` one."""
    place = larger.locate(bundle.position)
    heading = np.asarray(bundle.direction / larger.direction)
    if not larger.holds(place, heading, np.asarray(bundle.altitude_ft)):
        return False
    scatter_nm = max(bundle.scatter_nm, larger.scatter_nm)
    min_apart_nm = max(_PARALLEL_MIN_APART_NM, _PARALLEL_MIN_SCATTERS * scatter_nm)
    is_close_parallel = (
        bundle.glides >= max(_MIN_BUNDLE, _PARALLEL_MIN_SHARE * larger.glides)
        and abs(place.real) < _BEYOND_END_NM
        and abs(place.imag) > min_apart_nm
        and heading.real > _BUNDLE_COS_ANGLE
    )
    return not is_close_parallel


def _is_low(bundle: FinalLine, well_used: Sequence[FinalLine], lowest_ft: float) -> bool:
    """Return whether `bundle` ends near the ground, whose level only other flights can show."""
    neighbours_ft = [each.altitude_ft for each in _near(bundle, well_used)]
    if bundle.is_well_used:
        return bundle.altitude_ft < min(neighbours_ft) + _MAX_HEIGHT_OVER_NEIGHBOUR_FT
    if neighbours_ft:
        return bundle.altitude_ft < min(neighbours_ft) + _MAX_LONE_HEIGHT_OVER_NEIGHBOUR_FT
    # A recording of one or two arrivals may be of a high airport, but then nothing flies far lower.
    ground_ft = 0 if well_used else max(lowest_ft, 0)
    return bundle.altitude_ft < ground_ft + _LOW_ALTITUDE_FT
