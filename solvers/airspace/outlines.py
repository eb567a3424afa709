"""Tracks and their schemes as lines to draw, on the plane and as they are flown."""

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
from solvers.airspace.flight.progress import left_alone, opened

_LONGEST_TURN = 90


class SchemeOutline(NamedTuple):
    scheme: Scheme
    longest: Places
    """The way at its full length, from where it leaves the usual one to where it rejoins."""
    handle: complex
    """Its far corner, by which it can be dragged."""


class Outline(NamedTuple):
    usual: Places
    schemes: tuple[SchemeOutline, ...]
    hold: Places | None


def outlines(chart: Chart) -> dict[TrackKey, Outline]:
    """A track that an edit left alone keeps the very same outline."""
    return {key: _outline(course) for key, course in derive(chart).courses.items()}


def runway_ends(chart: Chart, runway: Runway) -> tuple[complex, complex]:
    threshold = chart.plane.place(runway.latitude, runway.longitude)
    return threshold, threshold + runway.miles * complex(np.exp(1j * angle_of(runway.course)))


@lru_cache(maxsize=1024)
def _outline(course: Course) -> Outline:
    schemes, lap = tuple(_scheme(course, each) for each in course.detours), usual_lap(course)
    return Outline(left_alone(course).path.place, schemes, None if lap is None else lap.place)


def _scheme(course: Course, detour: Detour) -> SchemeOutline:
    usual = left_alone(course)
    longest = opened(usual, usual.extends_at(detour, 0), detour)
    parts = min(usual.time_of(detour.start), longest.time_of(detour.start))
    rejoins = longest.time_of(detour.rejoin)
    # At the fix it is only halfway round the turn that brings it back.
    turning = longest.ahead.between(rejoins, min(rejoins + _LONGEST_TURN, longest.end)).place
    aside = np.abs(turning[:, None] - usual.path.place).min(axis=1)
    back = int(np.argmax(aside <= max(aside.min(), STEP_MILES / 2)))
    line = np.concatenate((longest.ahead.between(parts, rejoins).place, turning[1 : back + 1]))
    far = detour.outer[0 if isinstance(detour.scheme, Trombone) else -1]
    return SchemeOutline(detour.scheme, line, far.place)
