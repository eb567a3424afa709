"""The seconds that an aircraft can gain and lose on one track of a chart.

The track is flown at its usual, lowest and highest speeds, and along each delay scheme. Gains and
delays are rounded down, so that every time in a window can be flown.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solvers.airspace.chart.schemes import PointMerge
from solvers.airspace.flight.course import Course, Detour
from solvers.airspace.flight.holding import usual_lap
from solvers.airspace.flight.leaps import last_turn_before_leap
from solvers.airspace.flight.motion import SpeedLimit
from solvers.airspace.flight.progress import (
    TrackProgress,
    cached_with_detour,
    clearable_speeds,
    usual_progress,
)
from solvers.model.routes import Hold, Stretch

# A leg starts between two whole seconds, so its first clearance may be this late.
_FIRST_CLEARANCE_S = 1
# A scheme this near the start of its track is sensitive to the time of that first clearance.
_NEAR_TRACK_START_S = 10
ROUNDING_S = 1e-6
"""Seconds by which a flight time may be off through floating-point error."""


class TrackAllowance(NamedTuple):
    """The usual flight time of one track, and the time that can be gained or lost on it."""

    seconds: int
    """The flight time at the usual speeds."""
    accelerate: int
    """The most seconds gained by flying faster."""
    slow_down: int
    """The most seconds lost by flying slower."""
    stretches: tuple[Stretch, ...]
    """The delay of each path-stretching scheme, in the order of the course's detours."""
    hold: Hold | None

    @property
    def continuous_delay(self) -> int:
        """The most seconds that can be lost without holding."""
        return self.slow_down + sum(each.up_to for each in self.stretches)


@lru_cache(maxsize=1024)
def allowance_of(course: Course) -> TrackAllowance:
    """Return the flight time of `course`, and the seconds that can be gained and lost on it."""
    usual = usual_progress(course)
    slowest = _at_extreme_speed(usual, _FIRST_CLEARANCE_S, faster=False)
    fastest = _at_extreme_speed(usual, _FIRST_CLEARANCE_S, faster=True)
    slow_down = _round_down(slowest.end - usual.end)
    delays = _scheme_delays(usual)
    if slow_down and any(delays):
        # The two kinds of delay are added up, so deduct whatever the schemes lose at low speed.
        lost_when_slow = max(sum(delays) - sum(_scheme_delays(slowest)), 0)
        slow_down = max(slow_down - lost_when_slow, 0)
    return TrackAllowance(
        seconds=round(usual.end),
        accelerate=_round_down(usual.end - fastest.end),
        slow_down=slow_down,
        stretches=tuple(
            _stretch(course, detour, delay)
            for detour, delay in zip(course.detours, delays, strict=True)
        ),
        hold=_hold(course),
    )


def _scheme_delays(progress: TrackProgress) -> list[int]:
    """Return the seconds of delay that each scheme adds when those before it are fully used."""
    detours = progress.course.detours
    delays = _scheme_delays_from(progress, _FIRST_CLEARANCE_S)
    if detours and progress.time_of(detours[0].start) < _NEAR_TRACK_START_S:
        return min(delays, _scheme_delays_from(progress, 0), key=sum)
    return delays


def _scheme_delays_from(progress: TrackProgress, now: int) -> list[int]:
    detours = progress.course.detours
    delays = [0] * len(detours)
    # A scheme whose length jumps is usable only up to the jump, so it counts only if no later
    # scheme does. This holds its index and its delay.
    cut_short: tuple[int, int] | None = None
    for index, detour in enumerate(detours):
        if not progress.can_extend(detour, now):
            continue
        moment = progress.extends_at(detour, now)
        extended = cached_with_detour(progress, moment, detour)
        delay = _round_down(extended.end - progress.end)
        if delay == 0:
            continue
        last_turn = last_turn_before_leap(extended, detour, moment, progress)
        if last_turn is None:
            delays[index] = delay
            progress = extended
            now = moment
            cut_short = None
        elif last_turn >= moment:
            before_jump = _round_down(extended.turned_in(last_turn, detour).end - progress.end)
            cut_short = index, min(before_jump, delay)
    if cut_short is not None:
        index, delay = cut_short
        delays[index] = delay
    return delays


def _at_extreme_speed(progress: TrackProgress, now: float, *, faster: bool) -> TrackProgress:
    speeds = clearable_speeds(progress.corners_after(now), faster)
    if not speeds or now >= progress.settles:
        return progress
    return progress.with_limit(now, SpeedLimit(speeds[-1], faster))


def _stretch(course: Course, detour: Detour, seconds: int) -> Stretch:
    scheme = detour.scheme
    if isinstance(scheme, PointMerge):
        miles = float(np.abs(np.diff(course.places[detour.start : detour.rejoin])).sum())
    else:
        miles = scheme.miles
    knots = course.waypoints[detour.start].speed
    name = scheme.name or ("point-merge leg" if isinstance(scheme, PointMerge) else scheme.shape)
    return Stretch(seconds, name, shape=scheme.shape, miles=round(miles, 1), knots=knots)


def _hold(course: Course) -> Hold | None:
    hold = course.hold
    order = course.hold_order
    lap = usual_lap(course)
    if hold is None or order is None or lap is None:
        return None
    return Hold(
        round(lap.time[-1]),
        hold.laps,
        f"hold at {hold.fix}",
        leg_seconds=hold.leg_seconds,
        knots=course.waypoints[order].speed,
        levels=hold.levels,
    )


def _round_down(seconds: float) -> int:
    return max(math.floor(seconds + ROUNDING_S), 0)
