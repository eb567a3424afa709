"""The lines with which a chart is drawn: its tracks, delay schemes, holds and runways.

The lines follow the paths that aircraft really fly, with their turns. Each is an array of places on
the flat map, in NM.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.chart import Chart, TrackKey
from solvers.airspace.chart.parts import Runway
from solvers.airspace.chart.plane import angle_of
from solvers.airspace.chart.schemes import Scheme, Trombone
from solvers.airspace.derivation import derive
from solvers.airspace.flight.course import Course, Detour
from solvers.airspace.flight.holding import usual_lap
from solvers.airspace.flight.path import STEP_MILES, Places
from solvers.airspace.flight.progress import cached_with_detour, usual_progress

_LONGEST_TURN_S = 90


class SchemeOutline(NamedTuple):
    """The line that shows one delay scheme."""

    scheme: Scheme
    longest: Places
    """The path at full extension, from where it leaves the usual path to where it rejoins."""
    handle: complex
    """The scheme's far corner, by which an editor lets the user drag it."""


class Outline(NamedTuple):
    """The lines that show one track. Each is an array of places on the map, in NM."""

    usual: Places
    """The path of an aircraft that gets no clearance."""
    schemes: tuple[SchemeOutline, ...]
    """The outline of each delay scheme, in the order of flight."""
    hold: Places | None
    """One lap of the track's holding pattern, if it has one."""


def outlines(chart: Chart) -> dict[TrackKey, Outline]:
    """Return the outline of every track of `chart`, by key.

    Outlines are cached: a track that an edit did not change keeps the same object.
    """
    return {key: _outline(course) for key, course in derive(chart).courses.items()}


def runway_ends(chart: Chart, runway: Runway) -> tuple[complex, complex]:
    """Return the places of the threshold and the far end of `runway` on the map, in NM."""
    threshold = chart.plane.place(runway.latitude, runway.longitude)
    return threshold, threshold + runway.miles * complex(np.exp(1j * angle_of(runway.course)))


@lru_cache(maxsize=1024)
def _outline(course: Course) -> Outline:
    schemes = tuple(_scheme_outline(course, each) for each in course.detours)
    lap = usual_lap(course)
    return Outline(usual_progress(course).path.place, schemes, None if lap is None else lap.place)


def _scheme_outline(course: Course, detour: Detour) -> SchemeOutline:
    usual = usual_progress(course)
    longest = cached_with_detour(usual, usual.extends_at(detour, 0), detour)
    diverges = min(usual.time_of(detour.start), longest.time_of(detour.start))
    rejoins = longest.time_of(detour.rejoin)
    # At the rejoining fix the aircraft is still turning. Follow it back onto the usual path.
    turning = longest.ahead.between(rejoins, min(rejoins + _LONGEST_TURN_S, longest.end)).place
    off_path_nm = np.abs(turning[:, None] - usual.path.place).min(axis=1)
    back_on_path = int(np.argmax(off_path_nm <= max(off_path_nm.min(), STEP_MILES / 2)))
    line = np.concatenate(
        (longest.ahead.between(diverges, rejoins).place, turning[1 : back_on_path + 1])
    )
    far = detour.outer[0 if isinstance(detour.scheme, Trombone) else -1]
    return SchemeOutline(detour.scheme, line, far.place)
