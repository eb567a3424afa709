"""The lines of a chart, in NM, prepared for drawing and for finding what is under the pointer.

A place is a complex number: NM east, plus i times NM north. A line is an array of places.
"""

import math
from collections.abc import Collection, Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.airspace import Chart, Outline, TrackKey, outlines, runway_ends
from solvers.airspace.flight.course import Course
from solvers.airspace.flight.path import Places
from solvers.airspace.flight.progress import usual_progress

_MIN_TURN_RAD = 1e-3


class TrackPiece(NamedTuple):
    """A stretch of a track that is either all published or all invented.

    An invented stretch is one that the import of an airport added, such as vectors to the final.
    """

    line: Places
    invented: bool


def lines_along(outline: Outline) -> Iterator[Places]:
    """Yield the lines of one track: its usual path, its schemes and its hold."""
    yield outline.usual
    yield from (each.longest for each in outline.schemes)
    if outline.hold is not None:
        yield outline.hold


def lines_of(chart: Chart, tracks: Collection[TrackKey]) -> Iterator[Places]:
    """Yield the lines of some of a chart's tracks, and of all its runways."""
    for key, outline in outlines(chart).items():
        if key in tracks:
            yield from lines_along(outline)
    yield from (np.array(runway_ends(chart, each)) for each in chart.runways)


@lru_cache(1024)
def pieces_of(course: Course) -> tuple[TrackPiece, ...]:
    """Split a track's usual path where it changes between published and invented."""
    path = usual_progress(course).path
    segment_starts = [0, *(int(corner.order) for corner in path.corners)]
    invented = np.array([course.waypoints[each].invented for each in segment_starts])[path.stage]
    changes = np.flatnonzero(invented[1:] != invented[:-1]) + 1
    return tuple(
        TrackPiece(simplify_line(path.place[first : last + 1]), bool(invented[first]))
        for first, last in pairwise([0, *changes.tolist(), len(invented)])
    )


def distance_to_line(line: Places, place: complex) -> float:
    """Return the distance in NM from a place to the nearest point of a line."""
    steps = np.diff(line)
    offsets = place - line[:-1]
    shares = np.clip((offsets * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-12), 0, 1)
    return float(np.abs(offsets - shares * steps).min(initial=math.inf))


def simplify_line(line: Places) -> Places:
    """Return a line without the samples that lie straight between their neighbours."""
    # The result is cached by content, because a drag leaves most of a chart's lines unchanged.
    return _cached_corners(np.asarray(line, np.complex128).tobytes())


@lru_cache(256)
def _cached_corners(samples: bytes) -> Places:
    line = np.frombuffer(samples, np.complex128)
    line = line[np.abs(np.diff(line, prepend=np.inf)) > 0]
    steps = np.diff(line)
    turns = np.abs(np.angle(steps[1:] * steps[:-1].conj())) > _MIN_TURN_RAD
    return line[np.concatenate(([True], turns, [True]))] if len(line) > 2 else line
