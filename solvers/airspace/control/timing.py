"""Finds the speed and path clearances with which an aircraft ends one track at a given time.

Speeds are cleared in steps of 10 kt, and a delay scheme is either extended or not. Neither is fine
enough, so the exact time is met by choosing the second at which the last clearance is given. All
times in this module are seconds that leave out holding.
"""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.airspace.allowance import allowance_of
from solvers.airspace.flight.clearances import Clearance, Kind, Unable
from solvers.airspace.flight.course import Detour
from solvers.airspace.flight.leaps import last_turn_before_leap
from solvers.airspace.flight.pilot import apply_clearance, is_open, turn_for
from solvers.airspace.flight.progress import TrackProgress, clearable_speeds

TOLERANCE_S = 1.5
"""The most by which a manoeuvre may miss its time. It exceeds 1 s because turning base one second
later arrives two seconds later.
"""

NEGLIGIBLE_MISS_S = 1.0
"""No clearance is given to correct a miss as small as this."""

# Tuning stops once a manoeuvre is this near its time.
_ON_TIME_S = 0.5
# A speed change followed by less path stretching than this is tried only after the others.
_MIN_WORTHWHILE_STRETCH_S = 15


class Manoeuvre(NamedTuple):
    """Some clearances for one track, and the flight along the track that results from them."""

    progress: TrackProgress
    clearances: tuple[Clearance, ...] = ()

    @property
    def end(self) -> float:
        """The second at which the track ends."""
        return self.progress.end

    def then(self, clearance: Clearance) -> "Manoeuvre":
        """Return this manoeuvre with one more clearance. Raises `Unable` if it cannot be flown."""
        progress = apply_clearance(self.progress, clearance, clearance.time)
        return Manoeuvre(progress, (*self.clearances, clearance))


def manoeuvres(progress: TrackProgress, now: int, target: float) -> Iterator[Manoeuvre]:
    """Yield manoeuvres that aim to end a track at second `target`, simplest first.

    Their clearances come at second `now` or later. A manoeuvre that cannot meet the time comes as
    near as it can, so the caller must check its `end`.
    """
    unchanged = Manoeuvre(progress)
    yield unchanged
    if abs(progress.end - target) <= NEGLIGIBLE_MISS_S or now >= progress.end:
        return

    # Speed alone.
    yield from _by_speed(unchanged, now, target)
    detours = _available_detours(progress, now)
    if not detours:
        return

    # Path stretching alone.
    yield from _by_stretch(unchanged, now, target, detours)

    # The shortest path, with a speed.
    shortest = _with_turns_in(unchanged, now, detours)
    if shortest.clearances:
        yield from _by_speed(shortest, now, target)

    # A speed at once, with stretching for the delay that remains.
    needing_little_stretch = []
    for speed in _speed_clearances(progress, now, faster=shortest.end > target):
        with_speed = unchanged.then(speed)
        remaining_s = target - _with_turns_in(with_speed, now, detours).end
        if remaining_s >= _MIN_WORTHWHILE_STRETCH_S:
            yield from _by_stretch(with_speed, now, target, detours)
        elif remaining_s > 0:
            needing_little_stretch.append(with_speed)
    for with_speed in needing_little_stretch:
        yield from _by_stretch(with_speed, now, target, detours)

    # The longest path, with a speed.
    longest = unchanged
    for detour in _delaying_detours(progress, detours):
        if not is_open(progress, detour, now) and longest.progress.can_extend(detour, now):
            longest = longest.then(Clearance(now, Kind.EXTEND, fix=detour.scheme.fix))
    yield from _by_speed(longest, now, target)


def end_time_range(progress: TrackProgress, now: int) -> tuple[float, float]:
    """Return the earliest and latest second at which clearances from `now` on can end a track."""
    if now >= progress.end:
        return progress.end, progress.end
    detours = _available_detours(progress, now)
    earliest = _with_turns_in(_at_extreme_speed(progress, now, faster=True), now, detours)
    latest = _at_extreme_speed(progress, now, faster=False)
    for detour in _delaying_detours(progress, detours):
        latest = _with_extension(latest, now, detour)
    return min(earliest.end, progress.end), max(latest.end, progress.end)


def _at_extreme_speed(progress: TrackProgress, now: int, *, faster: bool) -> Manoeuvre:
    speeds = _speed_clearances(progress, now, faster)
    return Manoeuvre(progress).then(speeds[-1]) if speeds else Manoeuvre(progress)


def _speed_clearances(progress: TrackProgress, now: int, faster: bool) -> list[Clearance]:
    """Return the clearances that make the aircraft faster, or else slower, the mildest first."""
    if now >= progress.settles:
        return []
    limit = progress.limit
    speeds = clearable_speeds(progress.corners_after(now), faster)
    clearances = []
    if limit is not None:
        if limit.faster != faster:
            clearances.append(Clearance(now, Kind.RESUME))
        elif faster:
            speeds = [knots for knots in speeds if knots > limit.knots]
        else:
            speeds = [knots for knots in speeds if knots < limit.knots]
    kind = Kind.INCREASE if faster else Kind.REDUCE
    return clearances + [Clearance(now, kind, knots=knots) for knots in speeds]


def _by_speed(base: Manoeuvre, now: int, target: float) -> Iterator[Manoeuvre]:
    """Yield `base` with each speed that can meet the time, or else with the most extreme speed."""
    faster = base.end > target
    speeds = _speed_clearances(base.progress, now, faster)
    if not speeds:
        return

    def is_enough(changed: Manoeuvre) -> bool:
        shortfall_s = changed.end - target if faster else target - changed.end
        return shortfall_s <= _ON_TIME_S

    extreme = base.then(speeds[-1])
    if not is_enough(extreme):
        yield extreme
        return
    for speed in speeds:
        at_once = base.then(speed)
        if is_enough(at_once):
            yield _tune_last_clearance(
                base, at_once, (math.ceil(base.progress.settles), base), target
            )


def _by_stretch(
    base: Manoeuvre, now: int, target: float, detours: Sequence[Detour]
) -> Iterator[Manoeuvre]:
    """Yield `base` with each scheme alone, and then with several schemes together.

    The last scheme is tried first, because a late delay disturbs the aircraft behind least. In a
    combination, all but the last scheme are flown in full.
    """
    useful = _delaying_detours(base.progress, detours)
    singles = [[each] for each in reversed(detours)]
    combinations = [useful[:count] for count in range(2, len(useful) + 1)]
    for used in singles + combinations:
        longest = _with_turns_in(base, now, [each for each in detours if each not in used])
        for detour in used:
            longest = _with_extension(longest, now, detour)
        detour = used[-1]
        first = max([now, *(each.time for each in longest.clearances)])
        if longest.end <= target + _ON_TIME_S or not is_open(longest.progress, detour, first):
            yield longest
            continue
        at_once = longest.then(Clearance(first, turn_for(detour), fix=detour.scheme.fix))
        if at_once.end >= target:
            yield at_once
            continue
        too_late = math.ceil(longest.progress.last_turn(detour))
        tuned = _tune_last_clearance(longest, at_once, (too_late, longest), target)
        yield tuned
        if abs(tuned.end - target) > TOLERANCE_S:
            # The search may have ended at a jump in path length. Search before the first jump.
            last = last_turn_before_leap(longest.progress, detour, first, at_once.progress)
            if last is not None and last > first:
                latest = longest.then(dataclasses.replace(at_once.clearances[-1], time=last))
                yield _tune_last_clearance(longest, at_once, (last, latest), target)


def _tune_last_clearance(
    without: Manoeuvre, at_once: Manoeuvre, latest: tuple[int, Manoeuvre], target: float
) -> Manoeuvre:
    """Find the second at which to give a clearance so that the track ends nearest to `target`.

    `at_once` is `without` plus the clearance at its earliest second. `latest` holds the latest
    second and the manoeuvre that results then. The search is by false position.
    """
    clearance = at_once.clearances[-1]
    low, early = clearance.time, at_once
    high, late = latest
    bisect = False
    while high - low > 1:
        best_miss_s = min(abs(early.end - target), abs(late.end - target))
        if best_miss_s <= _ON_TIME_S:
            break
        width = high - low
        share = 0.5 if bisect else (target - early.end) / (late.end - early.end or 1)
        moment = min(max(round(low + share * width), low + 1), high - 1)
        try:
            tried = without.then(dataclasses.replace(clearance, time=moment))
        except Unable:
            tried = without
        on_same_side_as_early = (tried.end > target) == (early.end > target)
        if on_same_side_as_early:
            low, early = moment, tried
        else:
            high, late = moment, tried
        # Interpolation is slow where the end time hardly depends on the moment. Bisect once then.
        little_progress = high - low > width / 2 and abs(tried.end - target) > best_miss_s / 2
        bisect = little_progress and not bisect
    return min(late, early, key=lambda each: abs(each.end - target))


def _available_detours(progress: TrackProgress, now: int) -> list[Detour]:
    """Return the detours that the aircraft is cleared along, or can still be cleared along."""
    detours = progress.course.detours
    return [d for d in detours if is_open(progress, d, now) or progress.can_extend(d, now)]


def _delaying_detours(progress: TrackProgress, detours: Sequence[Detour]) -> list[Detour]:
    """Return those of `detours` that add delay to the track's derived window."""
    gains = zip(progress.course.detours, allowance_of(progress.course).stretches, strict=True)
    return [detour for detour, stretch in gains if stretch.up_to and detour in detours]


def _with_extension(manoeuvre: Manoeuvre, now: int, detour: Detour) -> Manoeuvre:
    """Add a clearance to extend along `detour`, if that is possible and not already cleared."""
    now = max([now, *(each.time for each in manoeuvre.clearances)])
    if is_open(manoeuvre.progress, detour, now) or not manoeuvre.progress.can_extend(detour, now):
        return manoeuvre
    moment = manoeuvre.progress.extends_at(detour, now)
    return manoeuvre.then(Clearance(moment, Kind.EXTEND, fix=detour.scheme.fix))


def _with_turns_in(manoeuvre: Manoeuvre, now: int, detours: Sequence[Detour]) -> Manoeuvre:
    """Add a clearance to turn in from each of `detours` that the aircraft is cleared along."""
    for detour in detours:
        if is_open(manoeuvre.progress, detour, now):
            manoeuvre = manoeuvre.then(Clearance(now, turn_for(detour), fix=detour.scheme.fix))
    return manoeuvre
